//! A [`Noise`] to and from a recipe, as text or through `serde`.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::document::Recipe;
use super::text;
use super::value::Value;
use super::write::{self, Images};
use crate::describe::noise::Noise;
use crate::error::Error;

/// # Recipes
///
/// These, and `serde`'s traits, need the `serde` feature.
impl Noise {
    /// The largest recipe file, in bytes. One that lanenoise wrote itself is read at any length.
    pub const MAX_RECIPE_BYTES: usize = text::MAX_BYTES;

    /// Reads a recipe in TOML or JSON, as UTF-8 or UTF-16. [`Recipe`] also gives its other layers.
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
        Recipe::read(recipe).map(Recipe::into_output)
    }

    /// Reads back what [`to_recipe`](Noise::to_recipe) wrote. Unlike `from_recipe` it does not try to build
    /// the description, so it also takes a part that makes sense only with further steps.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let part = Noise::simplex(1).period(3);
    /// assert!(part.build().is_err());
    /// assert_eq!(Noise::restore(part.to_recipe()?)?, part);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Recipe`], for a mistake in the text or in one step's settings.
    pub fn restore(recipe: impl AsRef<[u8]>) -> Result<Noise, Error> {
        Recipe::from_text(recipe.as_ref(), &[]).map(Recipe::into_output)
    }

    /// Writes a TOML recipe that gives the same bits. It holds the samples of any images.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let hills = Noise::perlin(1).frequency(0.01).fbm(6);
    /// let text = hills.to_recipe()?;
    /// assert!(text.contains("octaves = 6") && Noise::from_recipe(text)? == hills);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// A mistake in one of the description's steps.
    pub fn to_recipe(&self) -> Result<String, Error> {
        toml::to_string(&write::recipe(self, Images::Within)?)
            .map_err(|error| Error::Recipe { line: None, message: error.to_string() })
    }
}

/// A recipe's tables in a format that people read, and its TOML text in a binary one.
impl Serialize for Noise {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => write::recipe(self, Images::Within).map_err(ser::Error::custom)?.serialize(serializer),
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
            tables => {
                let recipe = Recipe::from_data(tables).map_err(de::Error::custom)?;
                recipe.checked().map(Recipe::into_output).map_err(de::Error::custom)
            }
        }
    }
}
