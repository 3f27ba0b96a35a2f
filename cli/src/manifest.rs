//! The record of which settings a set of tiles comes from.
//!
//! A tile is whole if it exists, and comes from the manifest's settings unless a `.stale` file
//! lies beside it. Overwriting marks the old tiles before it changes the manifest, so a run that is
//! cut short at any moment neither loses a tile nor lets an old one pass for new.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use lanenoise::Noise;
use serde_json::{Value, json};

use crate::formats::write_whole;
use crate::options::shown;
use crate::picture::Picture;
use crate::tiles::MAX_TILES;

const VERSION: u64 = 1;

pub struct Manifest {
    pub path: PathBuf,
    /// The tiles' names, from the manifest's directory.
    pattern: String,
    tiles: [usize; 2],
    noise: Noise,
    contents: Value,
}

pub struct Tile {
    pub place: [usize; 2],
    pub path: PathBuf,
}

impl Tile {
    fn stale_mark(&self) -> PathBuf {
        let mut path = self.path.clone().into_os_string();
        path.push(".stale");
        path.into()
    }

    pub fn is_done(&self) -> bool {
        // In this order, because another run replaces the tile before it removes the mark.
        !self.stale_mark().exists() && self.path.is_file()
    }

    pub fn mark_done(&self) -> Result<()> {
        match std::fs::remove_file(self.stale_mark()) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                Err(error).with_context(|| format!("cannot remove {}", shown(&self.stale_mark())))
            }
            _ => Ok(()),
        }
    }
}

impl Manifest {
    pub fn new(output: &Path, world: &Picture, tiles: [usize; 2], size: [usize; 2]) -> Result<Manifest> {
        let text = output.to_str().context("the pattern must be valid Unicode")?;
        let (Some(x), Some(y)) = (text.find("{x}"), text.find("{y}")) else {
            bail!("the pattern needs both {{x}} and {{y}}, as in 'world/h_x{{x}}_y{{y}}.r16'");
        };
        let between = &text[x.min(y) + 3..x.max(y)];
        ensure!(
            between.contains(|c: char| !c.is_ascii_digit() && !"{xy}".contains(c))
                || between == "x"
                || between == "y",
            "put a mark such as _ between {{x}} and {{y}}, or two tiles could get one name"
        );
        let (directory, pattern) =
            text.split_at(text[..x.min(y)].rfind(std::path::is_separator).map_or(0, |at| at + 1));
        let name = pattern.replace("{x}", "X").replace("{y}", "Y").replace(std::path::is_separator, "_");
        let (noise, pixels) = (world.field.noise().clone(), &world.pixels);
        // The shortest decimal of an `f32`, not all the digits of its `f64`.
        let short = |number: f32| number.to_string().parse::<f64>().ok();
        let contents = json!({
            "version": VERSION,
            "pattern": pattern,
            "tiles": tiles,
            "size": size,
            "start": world.start[..world.dimensions],
            "step": world.step,
            "flip_y": world.flip,
            "map": format!("{:?}", pixels.map).to_lowercase(),
            "range": pixels.range.map(|(low, high)| [short(low), short(high)]),
            "height_scale": short(pixels.height_scale),
            "green": format!("{:?}", pixels.green).to_lowercase(),
            "recipe": serde_json::to_value(&noise)?,
        });
        Ok(Manifest {
            path: format!("{directory}{name}.json").into(),
            pattern: pattern.into(),
            tiles,
            noise,
            contents,
        })
    }

    pub fn tile(&self, place @ [x, y]: [usize; 2]) -> Tile {
        Tile {
            place,
            path: self
                .path
                .with_file_name("")
                .join(self.pattern.replace("{x}", &x.to_string()).replace("{y}", &y.to_string())),
        }
    }

    /// Makes this the manifest of its tiles. Fails if they have other settings, unless `overwrite`.
    pub fn claim(&self, overwrite: bool) -> Result<()> {
        let (old, other) = match self.read()? {
            Some(old) => match self.difference(&old) {
                None => return Ok(()),
                Some(key) => {
                    (old, Some(format!("{} records other settings: its `{key}` differs", shown(&self.path))))
                }
            },
            None => (Value::Null, None),
        };
        // Old tiles outside the new layout are marked too, since no run will replace them.
        let old_tiles = serde_json::from_value(old["tiles"].clone())
            .ok()
            .filter(|&[x, y]: &[usize; 2]| x.max(y).max(x.saturating_mul(y)) <= MAX_TILES);
        let places = [self.tiles, old_tiles.unwrap_or_default()]
            .into_iter()
            .flat_map(|[columns, rows]| (0..columns * rows).map(move |n| [n % columns, n / columns]));
        let existing: Vec<Tile> = places.map(|place| self.tile(place)).filter(Tile::is_done).collect();
        // Another machine of a farm may have started in the meantime.
        if self.read()?.is_some_and(|now| now != old) {
            return self.claim(overwrite);
        }
        let unknown = existing
            .first()
            .map(|tile| format!("{} exists, and no manifest says what it comes from", shown(&tile.path)));
        if let Some(reason) = other.or(unknown).filter(|_| !overwrite) {
            bail!("{reason}; pass --overwrite to replace the tiles, or write them elsewhere");
        }
        for mark in existing.iter().map(Tile::stale_mark) {
            std::fs::write(&mark, "").with_context(|| format!("cannot write {}", shown(&mark)))?;
        }
        write_whole(&self.path, |file| Ok(writeln!(file, "{:#}", self.contents)?))
    }

    /// The manifest on disk. One that is not JSON differs from any other.
    fn read(&self) -> Result<Option<Value>> {
        match std::fs::read(&self.path) {
            Ok(bytes) => Ok(Some(
                serde_json::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes))
                    .unwrap_or(Value::Bool(false)),
            )),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error).with_context(|| format!("cannot read {}", shown(&self.path))),
        }
    }

    /// The first setting in which `old` differs. Recipes are compared by what they describe.
    fn difference(&self, old: &Value) -> Option<&str> {
        let same = |key: &str, value: &Value| match key {
            "recipe" => {
                serde_json::from_value(old[key].clone()).is_ok_and(|noise: Noise| noise == self.noise)
            }
            _ => old[key] == *value,
        };
        self.contents.as_object()?.iter().find(|(key, value)| !same(key, value)).map(|(key, _)| &key[..])
    }
}
