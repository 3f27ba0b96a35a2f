//! What one file of a recipe holds, once it is read with its parameters' settings.

use std::sync::Arc;

use super::arguments::Files;
use super::colours;
use super::entry::{Entry, Read, Table};
use super::format::VERSION;
use super::layers::Layers;
use super::parameters::{Parameters, Refusal, Setting};
use super::value::Value;
use crate::describe::noise::Noise;

#[derive(Clone)]
pub struct Contents {
    pub parameters: Arc<Parameters>,
    pub layers: Layers,
    pub output: usize,
    pub colours: Option<[Noise; 3]>,
}

impl Contents {
    /// Nothing is built yet.
    pub fn read(
        data: &Value,
        given: &[(String, Setting)],
        files: &mut dyn Files,
    ) -> Result<Contents, Refusal> {
        let top = top_table(data)?;
        let parameters = Arc::new(Parameters::read(top.get("parameters"), given)?);
        let table = Entry { numbers: &*parameters, ..top.need("layers")?.clone() }.table()?;
        let layers = Layers::read(&table, &parameters, files)?;
        Contents::around(layers, parameters.clone(), &top, &table)
    }

    /// Reads the output and the colours, which name the layers of `table`.
    // Inlined, its locals would take up stack at every level of parts.
    #[inline(never)]
    fn around(
        layers: Layers,
        parameters: Arc<Parameters>,
        top: &Table,
        table: &Table,
    ) -> Result<Contents, Refusal> {
        let output = match top.get("output") {
            Some(output) => layers.find(&output.name()?).map_err(|message| output.mistake(message))?,
            None if layers.all.len() == 1 => 0,
            None => {
                let rule =
                    "unless there is exactly one layer, `output = \"name\"` must come before the layers";
                return Err(table.whole.mistake(rule).into());
            }
        };
        let colours = top.get("colours").map(|entry| Entry { numbers: &*parameters, ..entry.clone() });
        let colours = colours.map(|entry| colours::read(&entry, &layers, output)).transpose()?;
        Ok(Contents { parameters, layers, output, colours })
    }
}

/// The recipe's own table, which may lie within a manifest, with its version and keys checked.
// Inlined, its locals would take up stack at every level of parts.
#[inline(never)]
fn top_table(data: &Value) -> Read<Table<'_>> {
    let mut top = Entry::root(data).table()?;
    if let (Some(recipe), Some(_)) = (top.get("recipe"), top.get("tiles")) {
        top = recipe.table()?;
    }
    // First, because a newer version may have keys that this one does not know.
    if let Some(version) =
        top.get("version").filter(|version| version.whole().is_ok_and(|n: u64| n > VERSION))
    {
        let message = format!(
            "this recipe has format {}, but this lanenoise reads up to {VERSION}; update it",
            version.value
        );
        return Err(version.mistake(message));
    }
    let top = top.only(&["version", "output", "parameters", "layers", "colours"])?;
    let version = top
        .get("version")
        .ok_or_else(|| top.whole.mistake(format!("a recipe must start with `version = {VERSION}`")))?;
    if version.whole::<u64>().ok() != Some(1) {
        return version.expected("1");
    }
    Ok(top)
}
