//! Command lines that the parser refuses.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::noise::names_a_recipe;
use crate::files::formats::Format;
use crate::messages::escaped;

/// Parses the arguments, or exits with a message.
pub fn parse_or_exit<P: clap::Parser>(arguments: &[OsString]) -> P {
    P::try_parse_from(arguments).unwrap_or_else(|error| {
        // The parser quotes arguments as they are, so it makes its message from escaped ones.
        let safe = arguments.iter().map(|argument| escaped(&argument.to_string_lossy()));
        let mut error = P::try_parse_from(safe).err().unwrap_or(error);
        if let Some(tip) = quoting_tip(arguments).or_else(|| tip(&error)) {
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
        error.exit()
    })
}

/// For a command line that failed, and looks as if cmd.exe had passed it on.
pub fn quoting_tip(arguments: &[OsString]) -> Option<String> {
    let is_quoted = |word: &str| word.starts_with('\'') || word.starts_with('-') && word.contains("='");
    let found = arguments.iter().any(|argument| is_quoted(&argument.to_string_lossy()));
    found.then(|| {
        "the single quotes became part of an argument, as they do in cmd.exe; write double quotes".into()
    })
}

/// A way on from the refusals that would give none.
fn tip(error: &clap::Error) -> Option<String> {
    let context = |kind| error.get(kind).map(ToString::to_string);
    let word = context(ContextKind::InvalidArg).or(context(ContextKind::InvalidSubcommand))?;
    let is_file = Format::of(Path::new(&word)).is_ok();
    Some(match error.kind() {
        ErrorKind::UnknownArgument if word.starts_with(['–', '—', '−']) => {
            format!("a flag starts with plain hyphens: write --{}", word.trim_start_matches(['–', '—', '−', '-']))
        }
        ErrorKind::UnknownArgument if word.starts_with('-') => return None,
        ErrorKind::UnknownArgument if is_file => format!("to write that file, say -o {word}"),
        ErrorKind::UnknownArgument if word.trim().starts_with(|c: char| c.is_ascii_digit() || ",-".contains(c)) || word == "x" => {
            "write a size or a list without spaces, as in --size 512x256 --start 10,20".into()
        }
        ErrorKind::UnknownArgument => format!("to use that recipe, say --recipe {word}"),
        ErrorKind::InvalidSubcommand if names_a_recipe(&word) => {
            format!("to see that recipe, say lanenoise render --recipe {word} -o picture.png")
        }
        ErrorKind::ValueValidation if word.starts_with("<X") => {
            let value = context(ContextKind::InvalidValue).filter(|value| names_a_recipe(value))?;
            format!("to use that recipe, say --recipe {value}")
        }
        ErrorKind::ArgumentConflict if (word + &context(ContextKind::PriorArg)?).contains("--recipe") => {
            "a recipe has its own settings; `lanenoise recipes NAME > mine.toml` copies a built-in one to edit".into()
        }
        _ => return None,
    })
}
