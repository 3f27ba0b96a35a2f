//! Refuses a run that would write over a file which it reads, or write one file twice.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::disk::{Case, resolved};
use crate::messages::shown;

/// It looks only at names, links and lengths, and changes nothing. The `inputs` need not all exist.
pub fn check(inputs: &[PathBuf], outputs: impl IntoIterator<Item = PathBuf>) -> Result<()> {
    let mut places = Places::default();
    let inputs = inputs.iter().map(|input| Ok((input, places.of(input)?))).collect::<Result<Vec<_>>>()?;
    let mut written: HashMap<String, PathBuf> = HashMap::new();
    for output in outputs {
        let place = places.of(&output)?;
        if let Some((input, _)) = inputs.iter().find(|(_, input)| input.is(&place)) {
            let alias = if **input == output { String::new() } else { format!(" as {}", shown(input)) };
            bail!(
                "{} is read for this noise{alias}, and writing it would destroy that; write to another name or folder",
                shown(&output)
            );
        }
        match written.insert(place.key, output.clone()) {
            Some(other) if other == output => bail!(
                "two outputs would both be {}; put a mark such as _ between {{layer}} and a tile's numbers",
                shown(&output)
            ),
            Some(other) => bail!(
                "{} and {} are one file, so one output would replace the other; give them names with no `..` or link",
                shown(&other),
                shown(&output)
            ),
            None => {}
        }
    }
    Ok(())
}

/// Where a name leads.
struct Place {
    path: PathBuf,
    /// Equal for all spellings of that path.
    key: String,
    /// That of the file, if there is one.
    length: Option<u64>,
}

impl Place {
    /// A file can have several paths: by hard links, by mounts, and by letter case.
    fn is(&self, other: &Place) -> bool {
        let may_be_linked = self.length.is_some() && self.length == other.length;
        self.key == other.key
            || may_be_linked && same_file::is_same_file(&self.path, &other.path).unwrap_or(false)
    }
}

/// The folders that have been resolved, since a world has many tiles in each.
#[derive(Default)]
struct Places(HashMap<PathBuf, PathBuf>);

impl Places {
    fn of(&mut self, name: &Path) -> Result<Place> {
        let folder = name.parent().unwrap_or(name);
        if !self.0.contains_key(folder) {
            self.0.insert(folder.into(), resolved(folder)?);
        }
        let path = self.0[folder].join(name.file_name().unwrap_or_default());
        let path = if path.is_symlink() { path.canonicalize().unwrap_or(path) } else { path };
        let length = path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        Ok(Place { key: Case::USUAL.key(&path), path, length })
    }
}
