//! The other recipes that a recipe uses.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use super::built_in::{BUILT_IN, built_in};
use super::contents::Contents;
use super::entry::{Entry, Read};
use super::layers::Parts;
use super::parameters::{Refusal, Setting};
use super::spelling::shown;
use super::text;
use super::value::Value;
use crate::error::Error;
use crate::noise::node::Noise;

/// Of parts within parts. Each level takes some of the thread's stack.
const MAX_NESTING: usize = 8;
/// The bytes of all the parts, each counted as often as it is used.
const MAX_USED: usize = 8 << 20;
/// The least that one use counts for.
const LEAST_USED: usize = 512;

/// Gives the bytes of the part of this name.
pub type Open<'a> = &'a mut dyn FnMut(&str) -> io::Result<Vec<u8>>;

pub struct File {
    pub text: String,
    pub data: Value,
}

impl File {
    pub fn read(bytes: &[u8]) -> Result<File, Error> {
        let text = text::decode(bytes)?;
        Ok(File { data: text::parse(&text)?, text })
    }
}

/// The parts that have been opened, by their names.
pub type Files = HashMap<String, Arc<File>>;

/// One reading of a recipe's parts.
pub struct Loader<'a> {
    pub files: Files,
    open: Option<Open<'a>>,
    /// The parts that are being read, outermost first.
    within: Vec<String>,
    used: usize,
}

impl<'a> Loader<'a> {
    /// Without a way to open files, there are only these and the built-in recipes.
    pub fn new(files: Files, open: Option<Open<'a>>) -> Self {
        Loader { files, open, within: Vec::new(), used: 0 }
    }

    #[inline(never)]
    fn file(&mut self, name: &str) -> Result<Arc<File>, String> {
        if let Some(file) = self.files.get(name) {
            return Ok(file.clone());
        }
        let bytes = match (built_in(name), &mut self.open) {
            (Some(text), _) => Ok(text.into()),
            (None, Some(open)) => open(name).map_err(|error| error.to_string()),
            (None, None) => Err("no parts were given with the recipe".into()),
        };
        let bytes: Vec<u8> = bytes.map_err(|cause| {
            let names = BUILT_IN.map(|recipe| recipe.0).join(", ");
            let others = if name.contains('.') {
                String::new()
            } else {
                format!("; the built-in recipes are {names}")
            };
            format!("cannot read the part {}: {cause}{others}", shown(name))
        })?;
        let file = Arc::new(File::read(&bytes).map_err(|error| within(name, error))?);
        self.files.insert(name.into(), file.clone());
        Ok(file)
    }

    /// Opens a part for reading, unless that would never end or take too long.
    fn enter(&mut self, written: &str) -> Result<Arc<File>, String> {
        let name = match built_in(written) {
            Some(_) => written.to_lowercase(),
            None => beside(self.within.last().map_or("", String::as_str), written),
        };
        if let Some(start) = self.within.iter().position(|outer| *outer == name) {
            let cycle: Vec<String> =
                self.within[start..].iter().chain([&name]).map(|name| shown(name)).collect();
            return Err(format!("the parts use each other in a cycle: {}", cycle.join(" -> ")));
        }
        if self.within.len() == MAX_NESTING {
            return Err(format!("parts may be used within parts at most {MAX_NESTING} deep"));
        }
        let file = self.file(&name)?;
        self.used += file.text.len().max(LEAST_USED);
        if self.used > MAX_USED {
            return Err(format!(
                "the parts come to more than {} MiB when each use is written out; use fewer",
                MAX_USED >> 20
            ));
        }
        self.within.push(name);
        Ok(file)
    }
}

impl Parts for Loader<'_> {
    fn output(&mut self, part: &Entry, with: Option<&Entry>, given: &[(String, Setting)]) -> Read<Noise> {
        let written = match part.value {
            Value::Text(name) if !name.trim().is_empty() => name.trim(),
            _ => return part.expected("a file's name or a built-in recipe's, in quotes"),
        };
        let file = self.enter(written).map_err(|message| part.mistake(message))?;
        let contents = Contents::read(&file.data, given, self);
        let name = self.within.pop().unwrap_or_default();
        match contents {
            Ok(Contents { mut layers, output, .. }) => Ok(layers.all.swap_remove(output).noise),
            Err(Refusal::Own(mistake)) => Err(part.mistake(within(&name, mistake.placed(&file.text)))),
            Err(Refusal::Given(key, message)) => {
                let table = with.unwrap_or(part).table()?;
                Err(table.need(&key)?.mistake(format!("in {}, {message}", shown(&name))))
            }
        }
    }
}

/// A mistake in a part, with the part's name.
fn within(name: &str, error: Error) -> String {
    match error {
        Error::Recipe { line: Some(line), message } => format!("{}:{line}: {message}", shown(name)),
        error => format!("{}: {error}", shown(name)),
    }
}

/// The name of a file that another names. It has `/` between folders, and `..` only at its start.
fn beside(user: &str, written: &str) -> String {
    let written = written.replace('\\', "/");
    if written.starts_with('/') || written.get(1..2) == Some(":") {
        return written;
    }
    let mut steps: Vec<&str> = user.split('/').collect();
    steps.pop();
    for step in written.split('/').filter(|step| !["", "."].contains(step)) {
        match (step, steps.last()) {
            ("..", Some(&last)) if !["..", ""].contains(&last) => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}
