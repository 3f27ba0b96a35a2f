//! Recipes: descriptions as TOML or JSON text, and through `serde`. `docs/recipes.md` is the format.

mod entry;
mod read;
mod text;
mod value;
mod write;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use value::Value;

use crate::{Error, Noise};

/// The format that is written, and the newest that is read.
const VERSION: u64 = 1;

/// A layer's steps, in the order in which they apply.
const STEPS: [&str; 14] = [
    "period",
    "frequency",
    "octaves",
    "warp",
    "shift",
    "tile",
    "reseed",
    "abs",
    "remap",
    "curve",
    "terrace",
    "amplitude",
    "offset",
    "clamp",
];

/// # Recipes
///
/// These, and `serde`'s traits, need the `serde` feature.
impl Noise {
    /// The largest recipe file, in bytes.
    pub const MAX_RECIPE_BYTES: usize = 4 << 20;

    /// Reads a recipe in TOML or JSON, as UTF-8 or UTF-16.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let recipe = r#"
    ///     version = 1
    ///     [layers.hills]
    ///     noise = "perlin"
    ///     seed = 7
    ///     frequency = "1/256"
    ///     octaves = 6
    /// "#;
    /// let hills = Noise::from_recipe(recipe)?;
    /// assert_eq!(hills, Noise::perlin(7).frequency(1.0 / 256.0).fbm(6));
    /// assert_eq!(Noise::from_recipe(hills.to_recipe()?)?, hills);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Recipe`], for any mistake that `build` would find as well.
    pub fn from_recipe(recipe: impl AsRef<[u8]>) -> Result<Noise, Error> {
        let text = text::decode(recipe.as_ref())?;
        read::recipe(&text::parse(&text)?).map_err(|mistake| Error::Recipe {
            line: text::line_of(&text, &mistake.path),
            message: mistake.to_string(),
        })
    }

    /// Writes a TOML recipe that gives the same bits.
    ///
    /// # Errors
    /// A mistake in one of the description's steps.
    pub fn to_recipe(&self) -> Result<String, Error> {
        toml::to_string(&write::recipe(self)?)
            .map_err(|error| Error::Recipe { line: None, message: error.to_string() })
    }
}

/// A recipe's tables in a format that people read, and its TOML text in a binary one.
impl Serialize for Noise {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => write::recipe(self).map_err(ser::Error::custom)?.serialize(serializer),
            false => self.to_recipe().map_err(ser::Error::custom)?.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Noise {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Noise, D::Error> {
        let value = match deserializer.is_human_readable() {
            true => Value::deserialize(deserializer)?,
            false => Value::Text(String::deserialize(deserializer)?),
        };
        match value {
            Value::Text(text) => Noise::from_recipe(text).map_err(de::Error::custom),
            tables => read::recipe(&tables).map_err(de::Error::custom),
        }
    }
}
