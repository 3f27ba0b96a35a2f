//! Lists of lines and of stamps: spelt out in a recipe, or in a CSV or GeoJSON file.

#[cfg(feature = "list-files")]
mod columns;
#[cfg(feature = "list-files")]
mod flaw;
#[cfg(feature = "list-files")]
mod geojson;
#[cfg(feature = "list-files")]
mod sheet;

use super::entry::{Entry, Read, Table};
use super::spelling::shown;
use super::value::Value;
use crate::vocabulary::{Argument, Kind};

/// What a file is read for.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "list-files"), allow(dead_code))]
pub enum ListOf {
    Lines {
        are_closed: bool,
    },
    /// With their dimensions, if the recipe says.
    Stamps(Option<usize>),
}

impl ListOf {
    /// From the other keys of the word's table.
    pub fn new(kind: Kind, table: &Table) -> Read<ListOf> {
        Ok(match kind {
            Kind::Lines => ListOf::Lines { are_closed: table.get("closed").map_or(Ok(false), Entry::flag)? },
            _ => ListOf::Stamps(
                table
                    .get("dimensions")
                    .map(Entry::number)
                    .transpose()?
                    .map(|it| if it == 3.0 { 3 } else { 2 }),
            ),
        })
    }
}

/// A list of numbers, or of such lists to any depth.
pub fn spelt_out(entry: &Entry) -> Read<Argument> {
    const FORMS: &str = "a list of points such as [[0, 0], [400, 90]], or a file's name in quotes";
    match entry.value {
        Value::List(items) if items.first().is_some_and(|first| !matches!(first, Value::List(_))) => {
            entry.list(0..=usize::MAX, FORMS, Entry::number).map(Argument::Numbers)
        }
        _ => entry.list(0..=usize::MAX, FORMS, spelt_out).map(Argument::List),
    }
}

#[cfg(not(feature = "list-files"))]
pub fn read(name: &str, _: &[u8], _: ListOf) -> Result<Argument, String> {
    Err(format!(
        "cannot read the list {}: {}",
        shown(name),
        crate::error::Error::Feature { feature: "list-files" }
    ))
}

/// A mistake is given with the file's name and line.
#[cfg(feature = "list-files")]
pub fn read(name: &str, bytes: &[u8], wanted: ListOf) -> Result<Argument, String> {
    let text = encoding_rs::UTF_8.decode(bytes).0;
    let extension = name.rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase());
    let found = match (&extension[..], wanted) {
        ("geojson" | "json", ListOf::Lines { are_closed }) => geojson::lines(&text, are_closed),
        ("csv" | "tsv" | "txt", ListOf::Lines { are_closed }) => columns::lines(&text, are_closed),
        ("csv" | "tsv" | "txt", ListOf::Stamps(dimensions)) => columns::stamps(&text, dimensions),
        (_, ListOf::Lines { .. }) => {
            return Err(format!(
                "cannot tell the format of {}; paths are read from .geojson and .csv files",
                shown(name)
            ));
        }
        (_, ListOf::Stamps(_)) => {
            return Err(format!(
                "cannot tell the format of {}; stamps are read from .csv files",
                shown(name)
            ));
        }
    };
    found.map_err(|(byte, message)| {
        let before = &text.as_bytes()[..byte.min(text.len())];
        let ends_a_line = |&(at, &byte): &(usize, &u8)| {
            byte == b'\n' || byte == b'\r' && text.as_bytes().get(at + 1) != Some(&b'\n')
        };
        format!("{}:{}: {message}", shown(name), 1 + before.iter().enumerate().filter(ends_a_line).count())
    })
}
