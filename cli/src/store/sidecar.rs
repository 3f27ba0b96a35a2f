//! The JSON file from which Unreal learns the size of a raw heightmap.

use std::io::{ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

use super::manifest::json_in;
use crate::files::draft::write_whole;
use crate::messages::{shown, warn};
use crate::pictures::pixels::Sample;

pub struct Sidecar {
    path: PathBuf,
    contents: Value,
}

enum State {
    Missing,
    Current,
    OtherSize,
    OtherKind,
}

impl Sidecar {
    pub fn beside(heightmap: &Path, [width, height]: [usize; 2], sample: Sample) -> Sidecar {
        let bits = 8 * sample.bytes();
        // The engine's source reads `bpp`. Other tools write `bbp`, so a sidecar may have either.
        let contents = json!({ "width": width, "height": height, "bpp": bits, "bbp": bits });
        Sidecar { path: heightmap.with_extension("json"), contents }
    }

    /// Fails if writing it would replace a file of another kind.
    pub fn check(&self) -> Result<()> {
        if let State::OtherKind = self.state()? {
            bail!(
                "{} exists, and is not a heightmap's sidecar; move it, or give the heightmap another name",
                shown(&self.path)
            );
        }
        Ok(())
    }

    /// Its path, unless the file there is right already.
    pub fn path_if_needed(self) -> Option<PathBuf> {
        (!matches!(self.state(), Ok(State::Current))).then_some(self.path)
    }

    pub fn write(&self, prefix: &str) -> Result<()> {
        match self.check().and_then(|()| self.state())? {
            State::Current => Ok(()),
            _ => write_whole(&self.path, prefix, |file| Ok(writeln!(file, "{:#}", self.contents)?)),
        }
    }

    /// Warns if an earlier one gives another size, and tells whether it did.
    pub fn warn_if_outdated(&self) -> bool {
        let outdated = matches!(self.state(), Ok(State::OtherSize));
        if outdated {
            warn(&format!("{} gives Unreal another size; pass --sidecar to update it", shown(&self.path)));
        }
        outdated
    }

    fn state(&self) -> Result<State> {
        let mut bytes = Vec::new();
        match std::fs::symlink_metadata(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(State::Missing),
            Ok(_) if !self.path.is_file() => return Ok(State::OtherKind),
            _ => std::fs::File::open(&self.path)
                .and_then(|file| file.take(4096).read_to_end(&mut bytes))
                .with_context(|| format!("cannot read {}", shown(&self.path)))?,
        };
        let old: Value = json_in(&bytes);
        let ours = old.as_object().is_some_and(|old| old.keys().all(|key| self.contents.get(key).is_some()));
        Ok(match () {
            () if !ours || !old["width"].is_number() || !old["height"].is_number() => State::OtherKind,
            () if ["width", "height", "bpp"].iter().all(|key| old[key] == self.contents[key]) => {
                State::Current
            }
            () => State::OtherSize,
        })
    }
}
