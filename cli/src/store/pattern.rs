//! The names of a world's tiles.

use std::io;
use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf, is_separator};

use anyhow::{Context, Result, bail, ensure};

use crate::files::disk::Case;
use crate::files::draft::{directory_of, with_suffix};
use crate::messages::warn;

#[derive(Clone, Debug)]
enum Part {
    Text(String),
    /// A tile's number along an axis, padded with zeros to a width.
    Number {
        axis: usize,
        width: usize,
    },
}

#[derive(Clone)]
pub struct Pattern {
    /// All before the first name that holds a number.
    directory: PathBuf,
    /// The rest, with `/` for each separator.
    pub text: String,
    parts: Vec<Part>,
}

impl Pattern {
    /// The pattern of a world with so many tiles along each axis.
    pub fn new(output: &Path, tiles: [usize; 2]) -> Result<Pattern> {
        let text = output.to_str().context("the pattern must be valid Unicode")?;
        let parts = split(text);
        let first = |wanted| {
            parts.iter().position(|part| matches!(part, Part::Number { axis, .. } if *axis == wanted))
        };
        let (Some(x), Some(y)) = (first(0), first(1)) else {
            bail!(
                "the pattern needs both {{x}} and {{y}}, as in \"world/h_x{{x}}_y{{y}}.r16\"; {{x:03}} pads to three digits"
            );
        };
        let fixed = |part: &Part| matches!(*part, Part::Number { axis, width } if width >= (tiles[axis] - 1).to_string().len());
        let between: String =
            parts[x.min(y) + 1..x.max(y)].iter().map(|part| spell(part, |_, _| String::new())).collect();
        ensure!(
            between.contains(|c: char| !c.is_ascii_digit() && !"{xy}".contains(c))
                || ["x", "y"].contains(&&between[..])
                || fixed(&parts[x]) && fixed(&parts[y]),
            "put a mark such as _ between {{x}} and {{y}}, or two tiles could get one name"
        );
        if parts
            .iter()
            .any(|part| matches!(part, Part::Text(text) if text.contains("{x:") || text.contains("{y:")))
        {
            warn(
                "a part of the pattern such as {x:03} stays as it is, because plain {x} and {y} are there too; pad those as well",
            );
        }
        let texts =
            parts.iter().filter_map(|part| if let Part::Text(text) = part { Some(text) } else { None });
        let names =
            texts.flat_map(|text| text.split('{').skip(1)).filter_map(|rest| Some(rest.split_once('}')?.0));
        // `{layer}` has a warning of its own.
        for name in names.filter(|name| {
            name.starts_with(char::is_alphabetic)
                && !["x", "y", "layer"].contains(&name.split(':').next().unwrap_or(name))
        }) {
            warn(&format!(
                "{{{name}}} stays in the tiles' names as it is, since only {{x}}, {{y}} and {{layer}} are filled in; write a number or a name in its place"
            ));
        }
        let lead = if let Part::Text(lead) = &parts[0] { &lead[..] } else { "" };
        let (directory, text) = text.split_at(lead.rfind(is_separator).map_or(0, |at| at + 1));
        Ok(Pattern::within(directory.into(), &text.replace(is_separator, "/")))
    }

    fn within(directory: PathBuf, text: &str) -> Pattern {
        Pattern { directory, text: text.into(), parts: split(text) }
    }

    /// The pattern that a manifest records, unless the file has been renamed and so stands for no tiles.
    pub fn recorded(manifest: &Path, text: &str, case: Case) -> Option<Pattern> {
        let directory = manifest.parent()?;
        // A backslash is a separator if the manifest was written on Windows.
        let readings = [text, &text.replace('\\', "/")].map(|text| Pattern::within(directory.into(), text));
        readings.into_iter().find(|pattern| case.key(pattern.manifest()) == case.key(manifest))
    }

    /// The same tiles, by the one spelling of their directory that has no links. That directory must exist.
    pub fn canonical(&self) -> io::Result<Pattern> {
        Ok(Pattern::within(directory_of(&self.manifest()).canonicalize()?, &self.text))
    }

    /// Another pattern with the same manifest, which can differ in its padding.
    pub fn sibling(&self, text: &str, case: Case) -> Option<Pattern> {
        let depth = |pattern: &Pattern| pattern.text.matches(is_separator).count();
        Pattern::recorded(&self.manifest(), text, case).filter(|other| depth(other) == depth(self))
    }

    pub fn tile(&self, place: [usize; 2]) -> PathBuf {
        let number = |axis: usize, width: usize| format!("{:0width$}", place[axis]);
        let name: String = self.parts.iter().map(|part| spell(part, number)).collect();
        self.beside(&name)
    }

    pub fn manifest(&self) -> PathBuf {
        let name: String =
            self.parts.iter().map(|part| spell(part, |axis, _| ["X", "Y"][axis].into())).collect();
        with_suffix(&self.beside(&name.replace(is_separator, "_")), ".json")
    }

    /// A name from a manifest may start with a separator, and must not leave the directory for that.
    fn beside(&self, name: &str) -> PathBuf {
        let mut path = self.directory.join("").into_os_string();
        path.push(name.replace(is_separator, MAIN_SEPARATOR_STR));
        path.into()
    }
}

fn spell(part: &Part, number: impl Fn(usize, usize) -> String) -> String {
    match *part {
        Part::Text(ref text) => text.clone(),
        Part::Number { axis, width } => number(axis, width),
    }
}

/// A pattern with a plain `{x}` and `{y}` has always taken all other braces as they are.
fn split(text: &str) -> Vec<Part> {
    let plain = text.contains("{x}") && text.contains("{y}");
    let number = |inside: &str| {
        let (name, width) = match inside.split_once(":0") {
            // No name is longer than a `u8` counts.
            Some((name, width)) if !plain => (name, width.parse::<u8>().ok()?.into()),
            _ => (inside, 0),
        };
        Some(Part::Number { axis: ["x", "y"].iter().position(|axis| *axis == name)?, width })
    };
    let (mut parts, mut done) = (Vec::new(), 0);
    for (open, _) in text.match_indices('{') {
        if let Some((inside, _)) = text[open + 1..].split_once('}')
            && let Some(number) = number(inside)
        {
            parts.extend([Part::Text(text[done..open].into()), number]);
            done = open + inside.len() + 2;
        }
    }
    parts.push(Part::Text(text[done..].into()));
    parts
}
