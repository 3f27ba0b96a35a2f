//! The other recipes that a recipe uses, and its images and lists.

use std::collections::HashMap;
use std::sync::Arc;

use super::arguments::Files;
use super::built_in::{BUILT_IN, built_in};
use super::contents::Contents;
use super::entry::{Entry, Read};
use super::lists::{self, ListOf};
use super::opened::{OWN_SOURCE, Open, Opened, OpenedFile};
use super::parameters::{Refusal, Setting};
use super::spelling::shown;
use super::value::Value;
use super::{images, text};
use crate::describe::noise::Noise;
use crate::error::Error;
use crate::steps::image::handle::Image;
use crate::steps::image::pixels::Pixels;
use crate::steps::image::reading::Reading;
use crate::vocabulary::Argument;

/// Of parts within parts. Each level takes some of the thread's stack.
const MAX_NESTING: usize = 8;
/// The bytes of all the parts, each counted as often as it is used.
const MAX_USED: usize = 8 << 20;
/// The least that one use counts for.
const LEAST_USED: usize = 512;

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

/// One reading of a recipe's files.
pub struct Loader<'a> {
    pub opened: Opened,
    open: Option<Open<'a>>,
    /// The parts that have been parsed, by their names.
    parts: HashMap<String, Arc<File>>,
    /// The parts that are being read, outermost first.
    within: Vec<String>,
    used: usize,
}

impl<'a> Loader<'a> {
    /// Without a way to open files, there are only these and the built-in recipes.
    pub fn new(opened: Opened, open: Option<Open<'a>>) -> Self {
        Loader { opened, open, parts: HashMap::new(), within: Vec::new(), used: 0 }
    }

    /// The name of a file that the part which is being read has named.
    fn name_of(&mut self, written: &str) -> String {
        let user = self.within.last().map_or("", String::as_str);
        let [short, long] = [Climb::Shortens, Climb::Stays].map(|climb| beside(user, written, climb));
        let mut exists = |name: &str| self.opened.file(name, &mut self.open).is_ok();
        if short != long && !exists(&short) && exists(&long) { long } else { short }
    }

    #[inline(never)]
    fn file(&mut self, name: &str) -> Result<Arc<File>, String> {
        if let Some(file) = self.parts.get(name) {
            return Ok(file.clone());
        }
        let built_in =
            self.opened.edition.built_in(name).map(|text| Ok(OpenedFile::Bytes(Arc::new(text.into()))));
        let bytes = match built_in.unwrap_or_else(|| self.opened.file(name, &mut self.open)) {
            Ok(OpenedFile::Bytes(bytes)) => Ok(bytes),
            Ok(OpenedFile::Image(_)) => Err("it is an image, which is read with the key `image`".into()),
            Ok(OpenedFile::Custom(_)) => Err(OWN_SOURCE.into()),
            Err(cause) => Err(cause),
        };
        let bytes = bytes.map_err(|cause| {
            let names = BUILT_IN.map(|recipe| recipe.0).join(", ");
            let others = if name.contains('.') {
                String::new()
            } else {
                format!("; the built-in recipes are {names}")
            };
            format!("cannot read the part {}: {cause}{others}", shown(name))
        })?;
        let file = Arc::new(File::read(&bytes).map_err(|error| within(name, error))?);
        self.parts.insert(name.into(), file.clone());
        Ok(file)
    }

    /// Opens a part for reading, unless that would never end or take too long.
    fn enter(&mut self, written: &str) -> Result<Arc<File>, String> {
        let name = match built_in(written) {
            Some(_) => written.to_lowercase(),
            None => self.name_of(written),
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

impl Files for Loader<'_> {
    fn image(&mut self, written: &str, reading: &Reading, hash: Option<&str>) -> Result<Arc<Pixels>, String> {
        let name = self.name_of(written);
        self.opened.pixels(&name, (reading.clone(), hash.map(String::from)), &mut self.open)
    }

    fn list(&mut self, written: &str, wanted: ListOf) -> Result<Argument, String> {
        let name = self.name_of(written);
        let cause = match self.opened.file(&name, &mut self.open) {
            Ok(OpenedFile::Bytes(bytes)) => return lists::read(&name, &bytes, wanted),
            Ok(OpenedFile::Image(_)) => {
                "it was given as an image's samples, and not as a file's bytes".into()
            }
            Ok(OpenedFile::Custom(_)) => OWN_SOURCE.into(),
            Err(cause) => cause,
        };
        Err(format!("cannot read the list {}: {cause}", shown(&name)))
    }

    fn custom(&mut self, entry: &Entry) -> Read<Noise> {
        let name = match entry.value {
            Value::Text(name) if !name.trim().is_empty() => name.trim(),
            _ => return entry.expected("a source's name in quotes"),
        };
        // It is no file, so its name is the same in every part.
        let cause = match self.opened.file(name, &mut self.open) {
            Ok(OpenedFile::Custom(noise)) => {
                return entry.checked(noise);
            }
            Ok(OpenedFile::Bytes(_) | OpenedFile::Image(_)) => "that is a file".into(),
            Err(cause) => cause,
        };
        Err(entry.mistake(format!(
            "the source \"{}\" was not handed over ({cause}); a source is code, which a program in Rust, C or C++ gives with the recipe",
            shown(name)
        )))
    }

    fn image_with_hash(&self, hash: &str) -> Option<Image> {
        self.opened
            .hashed
            .iter()
            .find(|image| image.pixels().is_ok_and(|pixels| images::hash(&pixels) == hash))
            .cloned()
    }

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

/// What becomes of a `..` that follows a folder's name.
#[derive(Clone, Copy, PartialEq)]
enum Climb {
    /// The two cancel.
    Shortens,
    /// They stay, for a folder that is a link. Its parent is not the folder that holds the link.
    Stays,
}

/// The name of a file that another names. It has `/` between folders.
fn beside(user: &str, written: &str, climb: Climb) -> String {
    let written = written.replace('\\', "/");
    if written.starts_with('/') || written.get(1..2) == Some(":") {
        return written;
    }
    let mut steps: Vec<&str> = user.split('/').collect();
    steps.pop();
    for step in written.split('/').filter(|step| !["", "."].contains(step)) {
        match (step, steps.last()) {
            ("..", Some(&last)) if climb == Climb::Shortens && !["..", ""].contains(&last) => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}
