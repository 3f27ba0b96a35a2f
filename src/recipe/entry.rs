//! A value that knows where in the recipe it stands, and how to read it as each kind of setting.

use std::collections::HashSet;
use std::fmt;
use std::ops::RangeInclusive;

use super::spelling::{COMMA, EMPTY, odd_character, odd_number, shown, suggest, synonym};
use super::text::line_at;
use super::value::{Member, Value};
use crate::describe::noise::Noise;
use crate::error::Error;

pub struct Mistake {
    /// The keys that lead to it, as they were written.
    pub path: Vec<String>,
    /// The byte at which the last of them stands.
    pub at: Option<usize>,
    message: String,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let path: Vec<String> = self.path.iter().map(|key| shown(key)).collect();
        write!(f, "{}{}{}", path.join("."), if path.is_empty() { "" } else { ": " }, self.message)
    }
}

impl Mistake {
    /// With its line in the text that it was found in.
    pub fn placed(&self, text: &str) -> Error {
        Error::Recipe { line: self.at.map(|at| line_at(text, at)), message: self.to_string() }
    }
}

pub type Read<T> = Result<T, Mistake>;

/// A recipe's parameters, as its numbers see them.
pub trait Numbers {
    /// The number that a text stands for or why it has none, if it is meant as a formula of parameters.
    fn work_out(&self, text: &str) -> Option<Result<Value, String>>;
}

struct NoParameters;

impl Numbers for NoParameters {
    fn work_out(&self, _: &str) -> Option<Result<Value, String>> {
        None
    }
}

#[derive(Clone)]
pub struct Entry<'a> {
    pub path: Vec<&'a str>,
    /// The byte at which the last of those keys stands.
    pub at: Option<usize>,
    pub value: &'a Value,
    pub numbers: &'a dyn Numbers,
}

/// A table's entries by their keys, in lower case.
pub struct Table<'a> {
    pub whole: Entry<'a>,
    pub entries: Vec<(String, Entry<'a>)>,
}

/// Names are compared without regard to letter case or surrounding space.
pub fn fold(name: &str) -> String {
    name.trim().to_lowercase()
}

impl<'a> Entry<'a> {
    pub fn root(value: &'a Value) -> Self {
        Entry { path: Vec::new(), at: None, value, numbers: &NoParameters }
    }

    pub fn mistake(&self, message: impl fmt::Display) -> Mistake {
        Mistake {
            path: self.path.iter().map(|key| key.to_string()).collect(),
            at: self.at,
            message: message.to_string(),
        }
    }

    /// The noise that was read from this entry, unless one of its settings is a mistake.
    pub fn checked(&self, noise: Noise) -> Read<Noise> {
        noise.cause().map_or(Ok(noise), |error| Err(self.mistake(error)))
    }

    pub fn expected<T>(&self, what: &str) -> Read<T> {
        if *self.value == Value::Null {
            return Err(self.mistake(EMPTY));
        }
        let hint = if let Value::Text(text) = self.value { odd_character(text) } else { None };
        let cure = hint.map(|hint| format!(": {hint}")).unwrap_or_default();
        Err(self.mistake(format!("expected {what}, but found {}{cure}", self.value)))
    }

    /// As `expected`, where a number was.
    fn expected_number<T>(&self, what: &str) -> Read<T> {
        match self.value {
            Value::Text(text) if !text.contains('/') && odd_character(text).is_none() => {
                odd_number(text).map_or_else(|| self.expected(what), |hint| Err(self.mistake(hint)))
            }
            _ => self.expected(what),
        }
    }

    pub fn table(&self) -> Read<Table<'a>> {
        let Value::Table(entries) = self.value else { return self.expected("a table") };
        let mut seen = HashSet::new();
        let entries = entries.iter().map(|Member { key, at, value }| {
            let entry =
                Entry { path: [&self.path[..], &[key]].concat(), at: *at, value, numbers: self.numbers };
            if seen.insert(fold(key)) {
                Ok((fold(key), entry))
            } else {
                Err(entry.mistake("this name appears twice; letter case is ignored"))
            }
        });
        Ok(Table { whole: self.clone(), entries: entries.collect::<Read<_>>()? })
    }

    /// The items of a list whose length is within `lengths`.
    pub fn list<T>(
        &self,
        lengths: RangeInclusive<usize>,
        what: &str,
        mut item: impl FnMut(&Entry<'a>) -> Read<T>,
    ) -> Read<Vec<T>> {
        match self.value {
            Value::List(list) if lengths.contains(&list.len()) => {
                list.iter().map(|value| item(&Entry { value, ..self.clone() })).collect()
            }
            _ => self.expected(what),
        }
    }

    pub fn name(&self) -> Read<String> {
        if let Value::Text(name) = self.value { Ok(fold(name)) } else { self.expected("a name in quotes") }
    }

    pub fn flag(&self) -> Read<bool> {
        if let Value::Bool(is_set) = self.value { Ok(*is_set) } else { self.expected("true or false") }
    }

    /// The value that goes with one of some names.
    pub fn choice<T: Clone>(&self, choices: &[(&str, T)]) -> Read<T> {
        let name = self.name()?;
        let found = choices.iter().find(|choice| choice.0 == name).map(|choice| Ok(choice.1.clone()));
        found.unwrap_or_else(|| {
            self.expected(&format!(
                "one of {}",
                choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", ")
            ))
        })
    }

    /// A name that has no character which only looks like a plain one.
    pub fn plain_name(&self) -> Read<String> {
        let name = self.name()?;
        odd_character(&name).map_or(Ok(name), |hint| Err(self.mistake(hint)))
    }

    /// The number that it stands for, if it is a formula of parameters.
    pub fn worked_out(&self) -> Read<Option<Value>> {
        let Value::Text(text) = self.value else { return Ok(None) };
        self.numbers
            .work_out(text)
            .transpose()
            .map_err(|message| self.mistake(format!("in {}, {message}", self.value)))
    }

    pub fn number(&self) -> Read<f64> {
        let number = match self.worked_out()?.as_ref().unwrap_or(self.value) {
            Value::Integer(number) => Some(*number as f64),
            Value::Float(number) => Some(*number),
            Value::Text(text) if text.contains(',') => return Err(self.mistake(COMMA)),
            Value::Text(text) => {
                let (above, below) = text.split_once('/').unwrap_or((text, "1"));
                above
                    .trim()
                    .parse::<f64>()
                    .ok()
                    .zip(below.trim().parse::<f64>().ok())
                    .map(|(above, below)| above / below)
            }
            _ => None,
        };
        number
            .filter(|number| number.is_finite())
            .map_or_else(|| self.expected_number("a finite number, or a fraction such as \"1/256\""), Ok)
    }

    pub fn single(&self) -> Read<f32> {
        self.number().map(|number| number as f32)
    }

    /// Any number that an unsigned `T` holds.
    pub fn whole<T: TryFrom<i128>>(&self) -> Read<T> {
        self.whole_for(0..=u64::MAX >> (64 - 8 * size_of::<T>()))
    }

    /// The same, for a setting that takes only the numbers in `range`. The step itself checks that.
    pub fn whole_for<T: TryFrom<i128>>(&self, range: RangeInclusive<u64>) -> Read<T> {
        if let Some(value) = &self.worked_out()? {
            return Entry { value, ..self.clone() }.whole_for(range);
        }
        let whole = match self.value {
            Value::Integer(number) => Some(*number),
            Value::Float(number) if number.fract() == 0.0 && number.abs() < (1u64 << 53) as f64 => {
                Some(*number as i128)
            }
            Value::Text(text) if text.contains(',') => return Err(self.mistake(COMMA)),
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        };
        let expected =
            || self.expected_number(&format!("a whole number from {} to {}", range.start(), range.end()));
        whole.and_then(|whole| whole.try_into().ok()).map_or_else(expected, Ok)
    }
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<&Entry<'a>> {
        self.entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    pub fn need(&self, key: &str) -> Read<&Entry<'a>> {
        self.get(key).ok_or_else(|| self.whole.mistake(format!("the key `{key}` is missing")))
    }

    /// Fails on any key but these.
    pub fn only(self, keys: &[&str]) -> Read<Self> {
        match self.entries.iter().find(|entry| !keys.contains(&&entry.0[..])) {
            Some((key, entry)) => {
                let cure =
                    odd_character(key).or_else(|| synonym(key, keys)).unwrap_or_else(|| suggest(key, keys));
                Err(entry.mistake(format!("unknown key; {cure}")))
            }
            None => Ok(self),
        }
    }
}
