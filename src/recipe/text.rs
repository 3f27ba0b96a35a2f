//! From a file's bytes to its data.

use serde::de::DeserializeSeed;

use super::format::layer_name;
use super::hints::{self, Syntax};
use super::nesting::{TOO_DEEP, too_deep_in_toml};
use super::value::{KeyFinder, Reader, Value};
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

/// The line that a byte is on, counted from 1.
pub fn line_at(text: &str, byte: usize) -> usize {
    1 + text.bytes().take(byte).filter(|&byte| byte == b'\n').count()
}

pub fn parse(text: &str) -> Result<Value, Error> {
    read(text).map_err(|(byte, message)| {
        let line = byte.map(|byte| line_at(text, byte));
        match (hints::explain(text, byte.unwrap_or(text.len())), message.contains(TOO_DEEP)) {
            // Brackets that are never closed, or a row of dots, can look deep as well.
            (Some((own, hint)), is_deep) if !is_deep || Some(own) < line => error(Some(own), hint),
            (_, true) => error(line, TOO_DEEP),
            (_, false) => error(line, format!("this is not valid TOML or JSON: {}", message.escape_debug())),
        }
    })
}

/// The text's data, or else the byte at which its parser gave up, and why.
fn read(text: &str) -> Result<Value, (Option<usize>, String)> {
    let finder = &KeyFinder::new(text);
    if Syntax::of(text) == Syntax::Json {
        let mut json = serde_json::Deserializer::from_str(text);
        return Reader::new(finder)
            .deserialize(&mut json)
            .and_then(|value| json.end().map(|()| value))
            .map_err(|error| {
                let before: usize =
                    text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
                (Some(before + error.column().saturating_sub(1)), error.to_string())
            });
    }
    if let Some(start) = too_deep_in_toml(text) {
        return Err((Some(start), TOO_DEEP.into()));
    }
    toml::Deserializer::parse(text)
        .and_then(|toml| Reader::new(finder).deserialize(toml))
        .map_err(|error| (error.span().map(|span| span.start), error.message().trim().to_string()))
}
