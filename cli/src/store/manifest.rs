//! The record of which settings a set of tiles comes from.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lanenoise::{Fields, Image, Noise, apart};
use serde_json::{Value, json};

use super::images;
use super::pattern::Pattern;
use crate::files::disk::Case;
use crate::messages::shown;
use crate::pictures::picture::Picture;
use crate::pictures::pixels::{Map, Sample};

/// The most tiles in a world. Each run looks for every one of them.
pub const MAX_TILES: usize = 1 << 20;

/// The newest. A version is written only where one of its keys is needed. A reader that does not know the key then
/// refuses the world, and does not add tiles that are made in another way.
const VERSION: u64 = 4;
/// Two keys of version 2, three of version 3, and one of version 4.
const OPTIONAL: [&str; 6] = ["overlap", "sphere", "bits", "weight", "layers", "georeference"];

/// How a world is cut into tiles.
#[derive(Clone, Copy)]
pub struct Layout {
    pub tiles: [usize; 2],
    pub size: [usize; 2],
    /// The rows and columns that neighbours share.
    pub overlap: usize,
}

pub fn places([columns, rows]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
    (0..columns * rows).map(move |n| [n % columns, n / columns])
}

pub struct Manifest {
    noise: Noise,
    /// All the weights, or a colour's channels.
    layers: Vec<Noise>,
    images: Vec<Image>,
    pub contents: Value,
}

/// How the manifest on disk compares with a run's own.
pub enum Found {
    Missing,
    Equal,
    /// It is equal, but has other paths to its images.
    Moved,
    /// With what sets it apart, and the names and the number of its tiles if those can be read.
    Other {
        reason: String,
        tiles: Option<(String, [usize; 2])>,
    },
}

impl Manifest {
    /// The recipe's files were named from `folder`.
    pub fn new(pattern: &Pattern, world: &Picture, layout: Layout, folder: &Path) -> Result<Manifest> {
        let (all, pixels) = (world.fields.noises(), &world.pixels);
        let layers = match pixels.map {
            Map::Weights | Map::Colour => all,
            _ => world.colours.as_ref().map_or(&[][..], Fields::noises),
        };
        let noises = [&all[pixels.outputs.start..][..1], layers].concat();
        let (recipes, images) =
            images::recipes(&noises, folder, pattern.manifest().parent().unwrap_or(Path::new("")))?;
        // The shortest decimal of an `f32`, not all the digits of its `f64`.
        let short = |number: f32| number.to_string().parse::<f64>().ok();
        let mut contents = json!({
            "version": 1,
            "pattern": pattern.text,
            "tiles": layout.tiles,
            "size": layout.size,
            "start": world.start[..world.dimensions],
            "step": world.step,
            "flip_y": world.flip,
            "map": format!("{:?}", pixels.map).to_lowercase(),
            "range": pixels.range.map(|(low, high)| [short(low), short(high)]),
            "height_scale": short(pixels.height_scale),
            "green": format!("{:?}", pixels.green).to_lowercase(),
            "recipe": recipes[0],
        });
        if layout.overlap != 1 {
            (contents["version"], contents["overlap"]) = (2.into(), layout.overlap.into());
        }
        if let Some(globe) = world.globe {
            (contents["version"], contents["sphere"]) = (2.into(), globe.radius.into());
        }
        let bits = 8 * pixels.sample.bytes();
        if pixels.sample != Sample::Float && bits != pixels.map.usual_bits() {
            (contents["version"], contents["bits"]) = (3.into(), bits.into());
        }
        if pixels.map == Map::Weights && pixels.outputs.len() == 1 {
            contents["weight"] = pixels.outputs.start.into();
        }
        if !layers.is_empty() {
            (contents["version"], contents["layers"]) = (3.into(), recipes[1..].into());
        }
        if !images.is_empty() {
            contents["version"] = 3.into();
        }
        if let Some(georeference) = &world.georeference {
            (contents["version"], contents["georeference"]) = (4.into(), json!(georeference.to_map.0));
        }
        Ok(Manifest { noise: noises[0].clone(), layers: layers.into(), images, contents })
    }

    pub fn compare(&self, path: &Path, case: Case) -> Result<Found> {
        ensure!(path.is_file() || !path.exists(), "{} exists, and is not an ordinary file", shown(path));
        let old = match read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Found::Missing),
            old => old.with_context(|| format!("cannot read {}", shown(path)))?,
        };
        let described =
            |recipe: &Value| apart::put_together(recipe.to_string().as_bytes(), &self.images).ok();
        let (noise, layers) =
            (described(&old["recipe"]), old["layers"].as_array().map_or(&[][..], Vec::as_slice));
        let has_images = old["recipe"]["layers"]
            .as_object()
            .is_some_and(|all| all.values().any(|it| it.get("hash").is_some()));
        let keys = || self.contents.as_object().into_iter().flat_map(|all| all.keys()).map(String::as_str);
        let spelling = |manifest: &Value| manifest["pattern"].as_str().map(|text| case.key(text));
        // Recipes are compared by what they describe.
        let differs = |key: &&str| match *key {
            "recipe" => noise.as_ref() != Some(&self.noise),
            "layers" => !layers.iter().map(described).eq(self.layers.iter().cloned().map(Some)),
            "pattern" => spelling(&old) != spelling(&self.contents),
            _ => old[key] != self.contents[key],
        };
        let reason = match (
            old["version"].as_u64(),
            OPTIONAL
                .into_iter()
                .chain(keys().filter(|&key| key != "version"))
                .chain(["version"])
                .find(differs),
        ) {
            (_, None) if images::paths(&old) == images::paths(&self.contents) => return Ok(Found::Equal),
            (_, None) => return Ok(Found::Moved),
            (Some(version), _) if version > VERSION => "comes from a newer lanenoise".into(),
            (Some(_), _) if noise.is_none() && has_images => {
                "records other settings: the pixels of an image differ".into()
            }
            (Some(_), Some(key))
                if noise.is_some() && (OPTIONAL.contains(&key) || old.get(key).is_some()) =>
            {
                format!("records other settings: its `{key}` differs")
            }
            _ => "is damaged, so nothing says what the tiles come from".into(),
        };
        Ok(Found::Other { reason: format!("{} {reason}", shown(path)), tiles: tiles_of(&old) })
    }
}

/// A file that is not JSON reads as null.
pub fn read(path: &Path) -> std::io::Result<Value> {
    std::fs::read(path).map(|bytes| json_in(&bytes))
}

/// Likewise, from its bytes.
pub fn json_in(bytes: &[u8]) -> Value {
    serde_json::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)).unwrap_or_default()
}

/// The pattern and the number of a manifest's tiles, if those can be read.
pub fn tiles_of(manifest: &Value) -> Option<(String, [usize; 2])> {
    let count = serde_json::from_value(manifest["tiles"].clone()).ok();
    let count = count.filter(|&[x, y]: &[usize; 2]| x.max(y).max(x.saturating_mul(y)) <= MAX_TILES);
    manifest["pattern"].as_str().map(String::from).zip(count)
}
