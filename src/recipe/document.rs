//! A whole recipe.

use std::cell::LazyCell;

use super::entry::{Entry, Mistake, Read};
use super::format::VERSION;
use super::layers::Layers;
use super::slips::Slip;
use super::surprises::{Sampling, surprises};
use super::value::Value;
use super::{doubts, text, tiling};
use crate::error::Error;
use crate::grid::Grid;
use crate::limits::MAX_COST;
use crate::noise::node::Noise;
use crate::per_axis::PerAxis;

/// The most warnings of one kind. Finding each one's line means reading the text again.
const MAX_WARNINGS: usize = 10;

/// A recipe with its layers' names. It needs the `serde` feature.
///
/// ```
/// use lanenoise::{Noise, Recipe};
///
/// let recipe = Recipe::read(r#"
///     version = 1
///     output = "world"
///     [layers]
///     rain = { noise = "perlin", seed = 4 }
///     world = { multiply = ["rain", 0,5] }
/// "#)?;
/// assert_eq!(recipe.layer("rain")?, Noise::perlin(4));
/// assert!(recipe.warnings(recipe.output(), 2)[0].starts_with("line 6: `0,5` is read as two numbers"));
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone)]
pub struct Recipe {
    text: String,
    layers: Layers,
    output: usize,
}

impl Recipe {
    /// Reads a recipe in TOML or JSON, as UTF-8 or UTF-16, or the one in a manifest of tiles.
    ///
    /// # Errors
    /// [`Error::Recipe`], for any mistake that building the output would find as well.
    pub fn read(recipe: impl AsRef<[u8]>) -> Result<Recipe, Error> {
        Recipe::from_text(recipe.as_ref())?.checked()
    }

    /// The name of the layer that is the result.
    pub fn output(&self) -> &str {
        &self.layers.all[self.output].name
    }

    /// The layers' names, in lower case. Each comes after those that it uses.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.layers.all.iter().map(|layer| &layer.name[..])
    }

    /// The layer of this name, in any letter case: what the recipe would be with it as `output`.
    ///
    /// # Errors
    /// [`Error::Recipe`] if there is none, with the nearest names, or if it cannot be built.
    pub fn layer(&self, name: &str) -> Result<Noise, Error> {
        let place = self.find(name)?;
        if place != self.output {
            self.check(place).map_err(|mistake| placed(&self.text, mistake))?;
        }
        Ok(self.layers.all[place].noise.clone())
    }

    /// The names of the layers that a layer itself refers to, in the order of [`names`](Recipe::names).
    ///
    /// # Errors
    /// [`Error::Recipe`] if there is no such layer.
    pub fn inputs(&self, layer: &str) -> Result<Vec<&str>, Error> {
        let mut uses = self.layers.all[self.find(layer)?].uses.clone();
        uses.sort_unstable();
        uses.dedup();
        Ok(uses.into_iter().map(|place| &self.layers.all[place].name[..]).collect())
    }

    /// What is valid but probably not meant, for a layer that is to be sampled in so many dimensions.
    /// Each warning starts with its line.
    pub fn warnings(&self, layer: &str, dimensions: usize) -> Vec<String> {
        let noise = self.find(layer).ok().map(|place| &self.layers.all[place].noise);
        self.warnings_of(noise, Sampling { dimensions, grid: None })
    }

    /// As [`warnings`](Recipe::warnings), with those that depend on where the samples lie. `noise` is one of
    /// this recipe's [layers](Recipe::layer), perhaps with further steps such as [`finest`](Noise::finest).
    ///
    /// ```
    /// use lanenoise::{Grid, Recipe};
    ///
    /// let recipe = Recipe::read("version = 1\n[layers]\nhills = { noise = 'perlin', seed = 1 }")?;
    /// let (hills, grid) = (recipe.layer("hills")?, Grid::new([64, 64]));
    /// assert!(recipe.grid_warnings(&hills, &grid)[0].contains("the same place in its cell"));
    /// assert!(recipe.grid_warnings(&hills, &grid.step(0.05)).is_empty());
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn grid_warnings<const D: usize>(&self, noise: &Noise, grid: &Grid<D>) -> Vec<String> {
        self.warnings_of(Some(noise), Sampling { dimensions: D, grid: Some(grid.four_axes()) })
    }

    /// Checks that a layer can be [tiled](Noise::tile).
    ///
    /// # Errors
    /// [`Error::Recipe`] if it cannot, with the layers to change and settings that work.
    pub fn check_tile(&self, layer: &str, size: impl PerAxis<f64>) -> Result<(), Error> {
        let (place, size) = (self.find(layer)?, size.spread(0.0));
        let tiled = |noise: &Noise| noise.clone().tile(size).build().err();
        let Some(error) = tiled(&self.layers.all[place].noise) else { return Ok(()) };
        Err(match tiling::advice(&self.layers, place, size) {
            Some(message) => Error::Recipe { line: None, message },
            None => placed(&self.text, self.blame(place, &error, tiled)),
        })
    }

    /// Each layer's name and description, unchecked.
    pub(crate) fn named_noises(&self) -> impl Iterator<Item = (&str, &Noise)> {
        self.layers.all.iter().map(|layer| (&layer.name[..], &layer.noise))
    }

    fn warnings_of(&self, noise: Option<&Noise>, sampling: Sampling) -> Vec<String> {
        // Most recipes hold no surprise.
        let owners = LazyCell::new(|| self.layers.owners());
        let used = noise.map_or_else(Vec::new, |noise| self.layers.used_by(noise));
        let frequencies =
            used.iter().filter_map(|layer| doubts::missing_frequency(layer, sampling.dimensions));
        let surprises =
            noise.into_iter().flat_map(|noise| surprises(noise, sampling)).filter_map(|surprise| {
                Some(
                    self.layers.all[*owners.get(&surprise.part.address())?].entry().mistake(surprise.message),
                )
            });
        let doubts = frequencies
            .take(MAX_WARNINGS)
            .chain(surprises.take(MAX_WARNINGS))
            .chain(self.unused_mistakes().take(MAX_WARNINGS))
            .filter_map(|doubt| {
                Some(Slip { line: text::line_of(&self.text, &doubt.path)?, message: doubt.to_string() })
            });
        let all = doubts::decimal_commas(&self.text).into_iter().take(MAX_WARNINGS).chain(doubts);
        all.map(|Slip { line, message }| format!("line {line}: {message}")).collect()
    }

    /// The mistakes that only building finds, in layers that the output does not use. Reading accepts those.
    fn unused_mistakes(&self) -> impl Iterator<Item = Mistake> {
        // Each is built, so a file of very many costly ones is looked at only in part.
        let mut budget = 10 * MAX_COST;
        let affordable = move |&place: &usize| {
            budget = budget.saturating_sub(self.layers.all[place].noise.unshared_cost.min(MAX_COST));
            budget > 0
        };
        let unused = self.layers.roots().filter(|&place| place != self.output);
        unused.take_while(affordable).filter_map(|place| {
            let error = self.layers.all[place].noise.build().err()?;
            Some(
                self.layers.all[place]
                    .entry()
                    .mistake(format!("nothing uses this layer, and it cannot be built: {error}")),
            )
        })
    }

    fn find(&self, name: &str) -> Result<usize, Error> {
        self.layers.find(name).map_err(|message| Error::Recipe { line: None, message })
    }

    /// Nothing is built yet.
    pub(super) fn from_text(bytes: &[u8]) -> Result<Recipe, Error> {
        let text = text::decode(bytes)?;
        match Recipe::from_data(&text::parse(&text)?) {
            Ok(recipe) => Ok(Recipe { text, ..recipe }),
            Err(mistake) => Err(placed(&text, mistake)),
        }
    }

    /// Fails unless the output can be built.
    pub(super) fn checked(self) -> Result<Recipe, Error> {
        self.check(self.output).map_err(|mistake| placed(&self.text, mistake))?;
        Ok(self)
    }

    pub(super) fn into_output(mut self) -> Noise {
        self.layers.all.swap_remove(self.output).noise
    }

    pub(super) fn from_data(value: &Value) -> Read<Recipe> {
        let mut top = Entry::root(value).table()?;
        if let (Some(recipe), Some(_)) = (top.get("recipe"), top.get("tiles")) {
            top = recipe.table()?;
        }
        // First, because a newer version may have keys that this one does not know.
        if let Some(version) =
            top.get("version").filter(|version| version.whole().is_ok_and(|n: u64| n > VERSION))
        {
            return Err(version.mistake(format!(
                "this recipe has format {}, but this lanenoise reads up to {VERSION}; update it",
                version.value
            )));
        }
        let top = top.only(&["version", "output", "layers"])?;
        let version = top
            .get("version")
            .ok_or_else(|| top.whole.mistake(format!("a recipe must start with `version = {VERSION}`")))?;
        if version.whole::<u64>().ok() != Some(1) {
            return version.expected("1");
        }
        let table = top.need("layers")?.table()?;
        let layers = Layers::read(&table)?;
        let output = match top.get("output") {
            Some(output) => layers.find(&output.name()?).map_err(|message| output.mistake(message))?,
            None if layers.all.len() == 1 => 0,
            None => {
                let rule =
                    "unless there is exactly one layer, `output = \"name\"` must come before the layers";
                return Err(table.whole.mistake(rule));
            }
        };
        Ok(Recipe { text: String::new(), layers, output })
    }

    fn check(&self, place: usize) -> Read<()> {
        let built = |noise: &Noise| noise.build().err();
        built(&self.layers.all[place].noise).map_or(Ok(()), |error| Err(self.blame(place, &error, built)))
    }

    /// Blames the innermost layer that fails alone in the same way, as far as is quick to find out.
    fn blame(&self, place: usize, error: &Error, attempt: impl Fn(&Noise) -> Option<Error>) -> Mistake {
        let culprit =
            self.layers.within(place).take(100).find(|layer| attempt(&layer.noise).as_ref() == Some(error));
        culprit.unwrap_or(&self.layers.all[place]).entry().mistake(error)
    }
}

fn placed(text: &str, mistake: Mistake) -> Error {
    Error::Recipe { line: text::line_of(text, &mistake.path), message: mistake.to_string() }
}

impl std::fmt::Debug for Recipe {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Recipe")
            .field("output", &self.output())
            .field("layers", &self.names().collect::<Vec<_>>())
            .finish()
    }
}
