//! From a file's bytes to its data, and from a key back to its line.

use std::fmt;

use serde::de::{self, DeserializeSeed, IgnoredAny};
use serde::{Deserialize, Deserializer};

use super::format::layer_name;
use super::nesting::{TOO_DEEP, too_deep_in_toml};
use super::slips::{Slip, Syntax, first_slip};
use super::value::Value;
use crate::error::Error;

pub const MAX_BYTES: usize = 4 << 20;

fn error(line: Option<usize>, message: impl Into<String>) -> Error {
    Error::Recipe { line, message: message.into() }
}

/// The text of a file as editors save it, with `\n` line ends.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    if bytes.len() > MAX_BYTES && !is_written_by_us(bytes) {
        return Err(error(None, format!("a recipe may be at most {} MiB", MAX_BYTES >> 20)));
    }
    let wide = |unit: fn([u8; 2]) -> u16| {
        let (units, rest) = bytes.as_chunks();
        let text = String::from_utf16(&units.iter().copied().map(unit).collect::<Vec<_>>());
        text.ok()
            .filter(|_| rest.is_empty())
            .ok_or_else(|| error(None, "the file starts as UTF-16, but is damaged"))
    };
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] => {
            return Err(error(None, "the file is UTF-32 or not text; save it as UTF-8"));
        }
        [0xFF, 0xFE, ..] | [_, 0, ..] => wide(u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, ..] => wide(u16::from_be_bytes)?,
        // A legacy code page can matter only in comments and in layers' names, and any
        // one-to-one reading keeps names apart.
        _ => {
            String::from_utf8(bytes.to_vec()).unwrap_or_else(|_| bytes.iter().copied().map(legacy).collect())
        }
    };
    Ok(text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// Whether a long file starts as those do that [`write`](super::write) makes. They spell out every step, so
/// they can be a hundred times as long as the recipe that they came from, and no limit would suit them all.
fn is_written_by_us(bytes: &[u8]) -> bool {
    // A manifest's other keys come first. Without its zeros, UTF-16 reads as ASCII.
    let start: Vec<u8> = bytes.iter().copied().take(1 << 16).filter(|&byte| byte != 0).collect();
    String::from_utf8_lossy(&start).contains(&layer_name(1))
}

/// A byte of a legacy code page: Windows-1252's quotes and dashes, and otherwise Latin-1.
fn legacy(byte: u8) -> char {
    match byte {
        0x82 => '‚',
        0x84 => '„',
        0x91..=0x94 => ['‘', '’', '“', '”'][usize::from(byte - 0x91)],
        0x96 => '–',
        0x97 => '—',
        _ => byte.into(),
    }
}

/// Runs `seed` over the text. An error comes with its line.
fn read<'t, S: DeserializeSeed<'t>>(text: &'t str, seed: S) -> Result<S::Value, (Option<usize>, String)> {
    if Syntax::of(text) == Syntax::Json {
        let mut json = serde_json::Deserializer::from_str(text);
        return seed.deserialize(&mut json).and_then(|value| json.end().map(|()| value)).map_err(|error| {
            let message = error.to_string();
            (
                Some(error.line()),
                message.rsplit_once(" at line ").map_or(&message[..], |(message, _)| message).to_string(),
            )
        });
    }
    let line = |start: usize| 1 + text.bytes().take(start).filter(|&byte| byte == b'\n').count();
    if let Some(start) = too_deep_in_toml(text) {
        return Err((Some(line(start)), TOO_DEEP.into()));
    }
    toml::Deserializer::parse(text)
        .and_then(|toml| seed.deserialize(toml))
        .map_err(|error| (error.span().map(|span| line(span.start)), error.message().trim().to_string()))
}

pub fn parse(text: &str) -> Result<Value, Error> {
    read(text, std::marker::PhantomData::<Value>).map_err(|(line, message)| {
        let says = |words: &str| message.contains(words);
        let ours = match () {
            // Brackets that are never closed, or a row of dots, can look deep as well.
            () if says("recurs") && first_slip(text).is_none_or(|slip| Some(slip.line) >= line) => TOO_DEEP,
            () if says("duplicate") => "this name appears twice; delete or rename one",
            () if says("escape") => "a backslash in quotes starts an escape; write two, or none",
            () if says("out of range") || says("overflow") || says("u128") => "this number is too large",
            () => {
                return match first_slip(text) {
                    Some(Slip { line, message }) => error(Some(line), message),
                    None => {
                        error(line, format!("this is not valid TOML or JSON: {}", message.escape_debug()))
                    }
                };
            }
        };
        error(line, ours)
    })
}

/// The line of the key at `path`. Parsers place only their own errors, so this reads the text
/// again and fails on purpose at that key.
pub fn line_of(text: &str, path: &[String]) -> Option<usize> {
    // Data that came through `serde` has no text.
    read(Some(text).filter(|text| !text.is_empty())?, Search(path)).err()?.0
}

struct Search<'p>(&'p [String]);

impl<'de> DeserializeSeed<'de> for Search<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if self.0.is_empty() {
            IgnoredAny::deserialize(deserializer).map(drop)
        } else {
            deserializer.deserialize_map(self)
        }
    }
}

impl<'de> de::Visitor<'de> for Search<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a table")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut table: A) -> Result<(), A::Error> {
        while let Some(on_path) = table.next_key_seed(Key(self.0))? {
            table.next_value_seed(Search(if on_path { &self.0[1..] } else { &[] }))?;
        }
        Ok(())
    }
}

/// Tells whether a key is the path's first, and fails if it is also its last.
struct Key<'p>(&'p [String]);

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        match String::deserialize(deserializer)? == self.0[0] {
            true if self.0.len() == 1 => Err(de::Error::custom("found")),
            on_path => Ok(on_path),
        }
    }
}
