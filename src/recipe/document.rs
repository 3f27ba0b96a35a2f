//! A whole recipe.

use std::fmt::Display;
use std::io;
use std::sync::Arc;

use super::built_in::Edition;
use super::contents::Contents;
use super::entry::{Entry, Mistake, Read, fold};
use super::files::{File, Loader};
use super::formula::{self, Number};
use super::layers::Layers;
use super::opened::{Open, Opened, RecipeFile};
use super::parameters::{self, Parameters, Refusal, Setting};
use super::spelling::shown;
use super::tiling;
use super::value::Value;
use super::warnings::all::all_warnings;
use super::warnings::sampling::{Purpose, Sampling};
use super::warnings::warning::Warning;
use crate::describe::noise::Noise;
use crate::describe::per_axis::PerAxis;
use crate::error::Error;
use crate::sample::grid::Grid;
use crate::steps::image::handle::Image;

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
    file: Arc<File>,
    opened: Opened,
    /// The parameters that have been set from outside.
    given: Vec<(String, Setting)>,
    contents: Contents,
}

/// One of a [`Recipe`]'s parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter<'a> {
    /// In lower case.
    pub name: &'a str,
    /// What it is set to. A whole number above 2^53 is rounded here, though not in the recipe.
    pub value: f64,
    /// The least and the greatest value that it takes, if the recipe says.
    pub range: Option<(f64, f64)>,
}

impl Recipe {
    /// Reads a recipe in TOML or JSON, as UTF-8 or UTF-16, or the one in a manifest of tiles.
    ///
    /// ```
    /// use lanenoise::Recipe;
    ///
    /// let recipe = Recipe::read(r#"
    ///     version = 1
    ///     output = "land"
    ///     parameters.height = 80
    ///     layers.hills = { noise = "perlin", seed = 1, frequency = "1/256" }
    ///     layers.land = { formula = "hills * height" }
    /// "#)?;
    /// assert_eq!(recipe.layer("land")?.build()?.bounds(2)?, (-80.0, 80.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Recipe`], for any mistake that building the output would find as well.
    pub fn read(recipe: impl AsRef<[u8]>) -> Result<Recipe, Error> {
        Recipe::from_text(recipe.as_ref(), &[])?.checked()
    }

    /// As [`read`](Recipe::read), for a recipe that names parts or images. The library opens none by itself, but calls
    /// `open` once for each, with its name from the recipe's own folder. That has `/` between folders, and may lead
    /// anywhere that the recipe says. With the feature `image-files`, `|name| fs::read(folder.join(name))` serves for all.
    ///
    /// ```
    /// use lanenoise::{Image, Recipe, RecipeFile};
    ///
    /// let hill = "version = 1\n[parameters]\nsize = 1\n[layers]\nhill = { image = 'hill.png', span = 'size' }";
    /// let world = "version = 1\n[layers]\nalps = { use = 'hill.toml', with = { size = 200 } }";
    /// let pixels = Image::new([3, 1], [0u8, 255, 0])?;
    /// let recipe = Recipe::read_with_files(world, |name| match name {
    ///     "hill.toml" => Ok(RecipeFile::Bytes(hill.into())),
    ///     "hill.png" => Ok(RecipeFile::Image(pixels.clone())),
    ///     _ => Err(std::io::ErrorKind::NotFound.into()),
    /// })?;
    /// assert_eq!(recipe.layer("alps")?.build()?.at([100.0, 0.0]), 1.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Recipe`]. For a mistake in a part, its message has that one's name and line.
    pub fn read_with_files<F: Into<RecipeFile>>(
        recipe: impl AsRef<[u8]>,
        mut open: impl FnMut(&str) -> io::Result<F>,
    ) -> Result<Recipe, Error> {
        Recipe::read_as(Edition::Current, recipe.as_ref(), &mut |name| open(name).map(Into::into))
    }

    /// The same, as some version did it. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn read_as(edition: Edition, recipe: &[u8], open: Open) -> Result<Recipe, Error> {
        Recipe::new(Arc::new(File::read(recipe)?), Vec::new(), Opened::new(edition, &[]), Some(open))?
            .checked()
    }

    /// The parameters, in the order in which they are written.
    ///
    /// ```
    /// use lanenoise::Recipe;
    ///
    /// let recipe = Recipe::read("version = 1\nparameters.sea = 12\nlayers.depth.formula = 'sea - y'")?;
    /// assert!(recipe.parameters().map(|it| (it.name, it.value)).eq([("sea", 12.0)]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn parameters(&self) -> impl Iterator<Item = Parameter<'_>> {
        self.contents.parameters.0.iter().filter_map(|parameter| match parameter.setting {
            Setting::Number(number) => {
                Some(Parameter { name: &parameter.name, value: number.real(), range: parameter.range })
            }
            Setting::Noise(_) => None,
        })
    }

    /// The recipe with some parameters set, each as if its value had been written there. That may be a number of
    /// any type, or a text such as `"1/3"`. What was set before stays.
    ///
    /// ```
    /// use lanenoise::Recipe;
    ///
    /// let recipe = Recipe::read("version = 1\n[parameters]\nsea = 0\n[layers]\ndepth = { formula = 'sea - y' }")?;
    /// assert_eq!(recipe.with_parameters([("sea", 12)])?.layer("depth")?.build()?.at([0.0, 2.0]), 10.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Recipe`] for an unknown name, a value that is no number or out of its range, and any mistake that the
    /// recipe has with these values.
    pub fn with_parameters(
        &self,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl Display)>,
    ) -> Result<Recipe, Error> {
        let mut given = self.given.clone();
        for (name, value) in values {
            let (name, number) = (fold(name.as_ref()), number_of(name.as_ref(), value.to_string())?);
            given.retain(|earlier| earlier.0 != name);
            given.push((name, Setting::Number(number)));
        }
        if given.is_empty() {
            return Ok(self.clone());
        }
        Recipe::new(self.file.clone(), given, self.opened.clone(), None)?.checked()
    }

    /// The name of the layer that is the result.
    ///
    /// ```
    /// use lanenoise::Recipe;
    ///
    /// let recipe = Recipe::read("version = 1\noutput = 'Land'\nlayers.hills.formula = 'x'\nlayers.land.formula = '2 * hills'")?;
    /// assert_eq!(recipe.output(), "land");
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn output(&self) -> &str {
        &self.layers().all[self.contents.output].name
    }

    /// The layers' names, in lower case. Each comes after those that it uses.
    ///
    /// ```
    /// use lanenoise::Recipe;
    ///
    /// let recipe = Recipe::read("version = 1\noutput = 'Land'\nlayers.hills.formula = 'x'\nlayers.land.formula = '2 * hills'")?;
    /// assert!(recipe.names().eq(["hills", "land"]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.layers().all.iter().map(|layer| &layer.name[..])
    }

    /// The layer of this name, in any letter case: what the recipe would be with it as `output`.
    ///
    /// ```
    /// use lanenoise::Recipe;
    ///
    /// let recipe = Recipe::read("version = 1\noutput = 'Land'\nlayers.hills.formula = 'x'\nlayers.land.formula = '2 * hills'")?;
    /// assert_eq!(recipe.layer("hills")?.build()?.at([3.0, 4.0]), 3.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Recipe`] if there is none, with the nearest names, or if it cannot be built.
    pub fn layer(&self, name: &str) -> Result<Noise, Error> {
        let place = self.find(name)?;
        if place != self.contents.output {
            self.check(place).map_err(|mistake| mistake.placed(&self.file.text))?;
        }
        Ok(self.layers().all[place].noise.clone())
    }

    /// The red, green and blue of its `[colours]`, if it has any. Each is from 0 to 1.
    ///
    /// ```
    /// use lanenoise::{Fields, Recipe};
    ///
    /// let text = "version = 1\nlayers.height.formula = 'x'\ncolours.ramp = [[0, '#00f'], [10, '#fff']]";
    /// let (colours, mut colour) = (Fields::new(Recipe::read(text)?.colours().unwrap())?, [0.0; 3]);
    /// colours.at([5.0, 0.0], &mut colour)?;
    /// assert_eq!(colour, [0.5, 0.5, 1.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn colours(&self) -> Option<[Noise; 3]> {
        self.contents.colours.clone()
    }

    /// The names of the layers that a layer itself refers to, in the order of [`names`](Recipe::names).
    ///
    /// ```
    /// use lanenoise::Recipe;
    ///
    /// let recipe = Recipe::read("version = 1\noutput = 'Land'\nlayers.hills.formula = 'x'\nlayers.land.formula = '2 * hills'")?;
    /// assert_eq!(recipe.inputs("land")?, ["hills"]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Recipe`] if there is no such layer.
    pub fn inputs(&self, layer: &str) -> Result<Vec<&str>, Error> {
        let mut uses = self.layers().all[self.find(layer)?].uses.clone();
        uses.sort_unstable();
        uses.dedup();
        Ok(uses.into_iter().map(|place| &self.layers().all[place].name[..]).collect())
    }

    /// What is valid but probably not meant, for a layer that is to be sampled in so many dimensions.
    /// Each warning starts with its line. [`find_warnings`](Recipe::find_warnings) gives them as data.
    ///
    /// ```
    /// let recipe = lanenoise::Recipe::read("version = 1\n[layers]\nhills = { noise = 'perlin', seed = 1, frequency = [0.1] }")?;
    /// assert!(recipe.warnings("hills", 2)[0].starts_with("line 3: layers.hills.frequency: the list has no entry for y"));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn warnings(&self, layer: &str, dimensions: usize) -> Vec<String> {
        self.find_warnings(layer, dimensions).iter().map(Warning::to_string).collect()
    }

    /// As [`warnings`](Recipe::warnings), as data for an editor or a filter.
    ///
    /// ```
    /// use lanenoise::{Recipe, WarningKind};
    ///
    /// let recipe = Recipe::read("version = 1\n[layers]\nhills = { noise = 'perlin', seed = 1, frequency = [0.1] }")?;
    /// let warning = &recipe.find_warnings("hills", 2)[0];
    /// assert_eq!((warning.kind, warning.line, warning.layer.as_deref()), (WarningKind::MissingFrequency, 3, Some("hills")));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn find_warnings(&self, layer: &str, dimensions: usize) -> Vec<Warning> {
        let noise = self.find(layer).ok().map(|place| &self.layers().all[place].noise);
        self.warnings_of(noise, Sampling { dimensions, grid: None, purpose: Purpose::Values })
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
        self.find_grid_warnings(noise, grid).iter().map(Warning::to_string).collect()
    }

    /// As [`grid_warnings`](Recipe::grid_warnings), as data.
    ///
    /// ```
    /// use lanenoise::{Grid, Recipe, WarningKind};
    ///
    /// let recipe = Recipe::read("version = 1\n[layers]\nhills = { noise = 'perlin', seed = 1 }")?;
    /// let warnings = recipe.find_grid_warnings(&recipe.layer("hills")?, &Grid::new([64, 64]));
    /// assert_eq!(warnings[0].kind, WarningKind::Aliasing);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn find_grid_warnings<const D: usize>(&self, noise: &Noise, grid: &Grid<D>) -> Vec<Warning> {
        self.warnings_for(Purpose::Values, noise, grid)
    }

    /// The same, for samples that have a purpose. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn warnings_for<const D: usize>(
        &self,
        purpose: Purpose,
        noise: &Noise,
        grid: &Grid<D>,
    ) -> Vec<Warning> {
        self.warnings_of(Some(noise), Sampling { dimensions: D, grid: Some(grid.four_axes()), purpose })
    }

    /// Checks that a layer can be [tiled](Noise::tile).
    ///
    /// ```
    /// use lanenoise::Recipe;
    ///
    /// let recipe = Recipe::read("version = 1\nlayers.hills = { noise = 'perlin', seed = 1, frequency = 0.01 }")?;
    /// assert!(recipe.check_tile("hills", 500.0).is_ok());
    /// assert!(recipe.check_tile("hills", 512.0).unwrap_err().to_string().contains("5/512"));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Recipe`] if it cannot, with the layers to change and settings that work.
    pub fn check_tile(&self, layer: &str, size: impl PerAxis<f64>) -> Result<(), Error> {
        let (place, size) = (self.find(layer)?, size.spread(0.0));
        let tiled = |noise: &Noise| noise.clone().tile(size).build().err().map(Error::without_step);
        let Some(error) = tiled(&self.layers().all[place].noise) else { return Ok(()) };
        Err(match tiling::advice(&self.contents, &mut Loader::new(self.opened.clone(), None), place, size) {
            Some(message) => Error::Recipe { line: None, message },
            None => self.blame(place, &error, tiled).placed(&self.file.text),
        })
    }

    /// Each layer's name and description, unchecked.
    pub(crate) fn named_noises(&self) -> impl Iterator<Item = (&str, &Noise)> {
        self.layers().all.iter().map(|layer| (&layer.name[..], &layer.noise))
    }

    fn warnings_of(&self, noise: Option<&Noise>, sampling: Sampling) -> Vec<Warning> {
        all_warnings(&self.file.text, &self.contents, noise, sampling)
    }

    fn layers(&self) -> &Layers {
        &self.contents.layers
    }

    fn find(&self, name: &str) -> Result<usize, Error> {
        self.layers().find(name).map_err(|message| Error::Recipe { line: None, message })
    }

    /// Nothing is built yet.
    pub(super) fn from_text(bytes: &[u8], images: &[Image]) -> Result<Recipe, Error> {
        Recipe::new(Arc::new(File::read(bytes)?), Vec::new(), Opened::new(Edition::Current, images), None)
    }

    /// Likewise. Its mistakes have no lines.
    pub(super) fn from_data(data: Value) -> Result<Recipe, Error> {
        Recipe::new(Arc::new(File { text: String::new(), data }), Vec::new(), Opened::default(), None)
    }

    fn new(
        file: Arc<File>,
        given: Vec<(String, Setting)>,
        opened: Opened,
        open: Option<Open>,
    ) -> Result<Recipe, Error> {
        let mut loader = Loader::new(opened, open);
        match Contents::read(&file.data, &given, &mut loader) {
            Ok(contents) => Ok(Recipe { file, opened: loader.opened, given, contents }),
            Err(Refusal::Own(mistake)) => Err(mistake.placed(&file.text)),
            Err(Refusal::Given(_, message)) => Err(Error::Recipe { line: None, message }),
        }
    }

    /// Fails unless the output can be built.
    pub(super) fn checked(self) -> Result<Recipe, Error> {
        self.check(self.contents.output).map_err(|mistake| mistake.placed(&self.file.text))?;
        Ok(self)
    }

    pub(super) fn into_output(mut self) -> Noise {
        self.contents.layers.all.swap_remove(self.contents.output).noise
    }

    fn check(&self, place: usize) -> Read<()> {
        let built = |noise: &Noise| noise.build().err().map(Error::without_step);
        built(&self.layers().all[place].noise).map_or(Ok(()), |error| Err(self.blame(place, &error, built)))
    }

    /// Blames the innermost layer that fails alone in the same way, as far as is quick to find out.
    fn blame(&self, place: usize, error: &Error, attempt: impl Fn(&Noise) -> Option<Error>) -> Mistake {
        let culprit =
            self.layers().within(place).take(100).find(|layer| attempt(&layer.noise).as_ref() == Some(error));
        culprit.unwrap_or(&self.layers().all[place]).entry().mistake(error)
    }
}

/// The number that a parameter is set to from outside.
fn number_of(name: &str, text: String) -> Result<Number, Error> {
    if parameters::is_a_files_name(&text) {
        return Err(Error::Recipe {
            line: None,
            message: format!("`{}`: {}", shown(name), parameters::NO_FILES),
        });
    }
    let as_formula = formula::read_number(&text, &Parameters::default());
    parameters::number(&Entry::root(&Value::Text(text))).or_else(|mistake| {
        as_formula.map_err(|_| Error::Recipe {
            line: None,
            message: format!("the parameter `{}`: {mistake}", shown(name)),
        })
    })
}

impl std::fmt::Debug for Recipe {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Recipe")
            .field("output", &self.output())
            .field("layers", &self.names().collect::<Vec<_>>())
            .finish()
    }
}
