//! A recipe's parameters: its table of them, and the values that it is read with.

use super::entry::{Entry, Numbers, Read};
use super::formula::{self, Named, Number, is_in_name, names_in};
use super::spelling::{shown, suggest};
use super::value::Value;
use crate::describe::noise::Noise;
use crate::error::AXES;

const MAX_PARAMETERS: usize = 1000;

pub const NO_FILES: &str = "a parameter holds a number, so it cannot name a file; write the file's name itself after `image` or `use`";

pub fn is_a_files_name(text: &str) -> bool {
    let extensions =
        ["png", "tif", "tiff", "exr", "npy", "hgt", "raw", "r8", "r16", "r32", "jpg", "toml", "json"];
    text.trim().rsplit_once('.').is_some_and(|(_, end)| extensions.contains(&&end.to_lowercase()[..]))
}

/// What a parameter stands for. Only the user of a part can give it a noise.
#[derive(Clone)]
pub enum Setting {
    Number(Number),
    Noise(Noise),
}

pub struct Declared {
    /// In lower case.
    pub name: String,
    pub setting: Setting,
    pub range: Option<(f64, f64)>,
}

/// In the order in which they were written.
#[derive(Default)]
pub struct Parameters(pub Vec<Declared>);

/// Why a recipe cannot be read with some settings.
pub enum Refusal {
    /// The setting of this name is to blame.
    Given(String, String),
    Own(super::entry::Mistake),
}

impl From<super::entry::Mistake> for Refusal {
    fn from(mistake: super::entry::Mistake) -> Refusal {
        Refusal::Own(mistake)
    }
}

impl Parameters {
    /// A parameter's own value may be a formula of those above it.
    pub fn read(table: Option<&Entry>, given: &[(String, Setting)]) -> Result<Parameters, Refusal> {
        let entries = table.map(Entry::table).transpose()?.map(|table| table.entries).unwrap_or_default();
        let names: Vec<&str> = entries.iter().map(|entry| &entry.0[..]).collect();
        if let Some((name, _)) = given.iter().find(|(name, _)| !names.contains(&&name[..])) {
            let cure = if names.is_empty() { "the recipe has none".into() } else { suggest(name, &names) };
            return Err(Refusal::Given(
                name.clone(),
                format!("there is no parameter \"{}\"; {cure}", shown(name)),
            ));
        }
        let mut parameters = Parameters::default();
        for (name, entry) in &entries {
            check_name(name, entry, parameters.0.len())?;
            let (own, range) = declared(&Entry { numbers: &Above(&parameters, &names), ..entry.clone() })?;
            let given = given.iter().rfind(|given| given.0 == *name).map(|given| given.1.clone());
            let setting = given.clone().unwrap_or(Setting::Number(own));
            if let (Setting::Number(number), Some((low, high))) = (&setting, range)
                && !(low..=high).contains(&number.real())
            {
                let message =
                    format!("`{}` is {}, but it must be from {low} to {high}", shown(name), number.value());
                return Err(if given.is_some() {
                    Refusal::Given(name.clone(), message)
                } else {
                    entry.mistake(message).into()
                });
            }
            parameters.0.push(Declared { name: name.clone(), setting, range });
        }
        Ok(parameters)
    }

    pub fn get(&self, name: &str) -> Option<&Setting> {
        self.0.iter().find(|parameter| parameter.name == name).map(|parameter| &parameter.setting)
    }
}

/// Checks the name of the parameter that comes after so many.
fn check_name(name: &str, entry: &Entry, before: usize) -> Read<()> {
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit());
    match () {
        () if before == MAX_PARAMETERS => {
            Err(entry.mistake(format!("a recipe may have {MAX_PARAMETERS} parameters")))
        }
        () if AXES.contains(&name) || name == "pi" => {
            Err(entry.mistake("formulas have this name already; choose another"))
        }
        () if starts_well && name.chars().all(is_in_name) => Ok(()),
        () => {
            Err(entry.mistake("a parameter's name has only letters, digits and _, and starts with no digit"))
        }
    }
}

/// A parameter's own value, and its range if it has one.
fn declared(entry: &Entry) -> Read<(Number, Option<(f64, f64)>)> {
    let number = |entry: &Entry| match entry.value {
        Value::Text(text) if is_a_files_name(text) => Err(entry.mistake(NO_FILES)),
        _ => number(entry),
    };
    let Value::Table(_) = entry.value else { return Ok((number(entry)?, None)) };
    let table = entry.table()?.only(&["value", "range"])?;
    let range = |range: &Entry| match range.list(2..=2, "two numbers, as in [0, 1]", Entry::number)?[..] {
        [low, high] if low <= high => Ok((low, high)),
        _ => Err(range.mistake("the lower end comes first")),
    };
    Ok((number(table.need("value")?)?, table.get("range").map(range).transpose()?))
}

/// As [`Entry::number`], but a whole number stays exact.
pub fn number(entry: &Entry) -> Read<Number> {
    match entry.worked_out()?.as_ref().unwrap_or(entry.value) {
        Value::Integer(whole) => Ok(Number::Whole(*whole)),
        Value::Text(text) => {
            text.trim().parse().map(Number::Whole).or_else(|_| entry.number().map(Number::Real))
        }
        _ => entry.number().map(Number::Real),
    }
}

impl Named for Parameters {
    fn number(&self, name: &str) -> Option<Result<Number, String>> {
        Some(match self.get(name)? {
            Setting::Number(number) => Ok(*number),
            Setting::Noise(_) => {
                Err(format!("`{}` has been given a layer, but only a number can stand here", shown(name)))
            }
        })
    }

    fn all(&self) -> Vec<&str> {
        self.0.iter().map(|parameter| &parameter.name[..]).collect()
    }
}

/// The parameters that are read already, and the names of all.
struct Above<'a>(&'a Parameters, &'a [&'a str]);

impl Named for Above<'_> {
    fn number(&self, name: &str) -> Option<Result<Number, String>> {
        let later = || format!("a parameter can use only those above it, and `{}` is not", shown(name));
        self.0.number(name).or_else(|| self.1.contains(&name).then(|| Err(later())))
    }

    fn all(&self) -> Vec<&str> {
        self.1.into()
    }
}

impl<T: Named> Numbers for T {
    /// A formula that names no parameter is left to mean what it would in a recipe with none.
    fn work_out(&self, text: &str) -> Option<Result<Value, String>> {
        let names = names_in(text);
        let has_parameter = names.iter().any(|name| self.number(name).is_some());
        if !has_parameter && (names.is_empty() || self.all().is_empty()) {
            return None;
        }
        Some(formula::read_number(text, self).map(Number::value))
            .filter(|result| has_parameter || result.is_err())
    }
}
