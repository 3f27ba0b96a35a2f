//! The noise that a command works on: a recipe, or the one that flags describe.

use std::array::from_fn;
use std::cell::{Cell, RefCell};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use lanenoise::vocabulary::Argument;
use lanenoise::{BUILT_IN, Edition, Field, Fields, Grid, Kernel, Noise, Purpose, Recipe, built_in};

use super::flags::{self, Flags};
use super::parse;
use crate::files::clashes;
use crate::files::formats::Format;
use crate::messages::{shown, warn};

/// A file that is longer than this is taken for a mistake, and is not read to its end.
const MAX_FILE: u64 = 1 << 30;
/// Likewise for an image. The largest that lanenoise writes and reads has 3 GiB of pixels.
const MAX_IMAGE_FILE: u64 = 5 << 30;

pub fn names_a_recipe(word: &str) -> bool {
    built_in(word).is_some() || word.ends_with(".toml") || word.ends_with(".json")
}

/// How a field is to be sampled.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub dimensions: usize,
    /// The size and the step of the samples' grid, unless they are positions that the user has listed.
    pub grid: Option<([usize; 4], f64)>,
    /// The distances after which it must repeat.
    pub tile: Option<[f64; 4]>,
    pub purpose: Purpose,
    /// If the purpose is a density, it is that of only so many of the first layers.
    pub densities: usize,
}

impl Sampling {
    /// The samples of a globe lie on no grid, just as one sample does not.
    pub const GLOBE: Sampling = Sampling { grid: Some(([1; 4], 1.0)), ..Sampling::at_positions(3) };

    pub const fn at_positions(dimensions: usize) -> Sampling {
        Sampling { dimensions, grid: None, tile: None, purpose: Purpose::Values, densities: 1 }
    }

    pub fn on_grid(size: &[usize], dimensions: usize, step: f64) -> Sampling {
        let size = from_fn(|axis| size.get(axis).copied().unwrap_or(1));
        Sampling { grid: Some((size, step)), ..Sampling::at_positions(dimensions) }
    }

    /// For one of the recipe's layers, with any further steps.
    fn warnings(self, recipe: &Recipe, noise: &Noise) -> Vec<String> {
        let (size, step) = self.grid.unwrap_or(([1; 4], 1.0));
        with_dimensions!(self.dimensions, D => {
            recipe.warnings_for(self.purpose, noise, &Grid::<D>::new(from_fn(|axis| size[axis])).step(step))
        })
        .iter()
        .map(ToString::to_string)
        .collect()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Noise")]
pub struct NoiseArguments {
    /// A TOML or JSON recipe, a manifest of tiles, or else a built-in recipe's name, in place of the flags below
    #[arg(long, value_name = "FILE", conflicts_with = flags::GROUP)]
    recipe: Option<PathBuf>,
    /// One of the recipe's layers, in place of its output
    #[arg(long, value_name = "NAME", requires = "recipe")]
    layer: Option<String>,
    /// Sets one of the recipe's parameters, as in sea=12; repeat it for more
    #[arg(long, value_name = "NAME=VALUE", requires = "recipe", value_parser = parse::setting)]
    set: Vec<(String, String)>,
    /// The seed. Without a recipe it is 0 unless given; with one, any seed, 0 too, gives another world than the recipe's own
    #[arg(long, value_name = "N", value_parser = parse::whole::<u64>)]
    seed: Option<u64>,
    /// A level of detail: octaves fade out as their wavelength falls from twice this to this
    #[arg(long, value_name = "W", value_parser = parse::number)]
    finest: Option<f64>,
    #[command(flatten)]
    flags: Flags,
    /// The kernel to run on [default: the best]; all give the same bits
    #[arg(long, value_name = "NAME")]
    kernel: Option<Kernel>,
    /// How the recipe is read.
    #[arg(skip)]
    pub edition: Cell<Edition>,
    /// The files that it has read so far, and those that it has looked for.
    #[arg(skip)]
    inputs: RefCell<Vec<PathBuf>>,
}

impl NoiseArguments {
    /// Fails if any of these is a file that the noise comes from, or if two are one. It must have been read.
    pub fn check_outputs(&self, outputs: impl IntoIterator<Item = PathBuf>) -> Result<()> {
        clashes::check(&self.inputs.borrow(), outputs)
    }

    pub fn field(&self, sampling: Sampling) -> Result<Field> {
        Ok(self.field_and_recipe(sampling)?.0)
    }

    /// There is no recipe if flags describe the field.
    pub fn field_and_recipe(&self, sampling: Sampling) -> Result<(Field, Option<Recipe>)> {
        let (mut noises, recipe) = self.noises(&[self.layer.as_deref()], sampling)?;
        Ok((self.kernel.into_iter().try_fold(noises.remove(0).build()?, Field::with_kernel)?, recipe))
    }

    /// Some of the recipe's layers as densities, or else that field alone; and then some more of its layers.
    pub fn densities_with_layers(
        &self,
        densities: &[String],
        others: &[String],
        sampling: Sampling,
    ) -> Result<Fields> {
        let own = densities.is_empty().then_some(self.layer.as_deref());
        let names: Vec<_> =
            own.into_iter().chain(densities.iter().chain(others).map(|name| Some(&name[..]))).collect();
        self.build(self.noises(&names, Sampling { densities: densities.len().max(1), ..sampling })?.0)
    }

    /// Some of the recipe's layers, or else that field alone; and the recipe.
    pub fn layers(&self, names: &[String], sampling: Sampling) -> Result<(Vec<Noise>, Option<Recipe>)> {
        let names: Vec<_> = names.iter().map(|name| Some(&name[..])).collect();
        match names[..] {
            [] => self.noises(&[self.layer.as_deref()], sampling),
            _ => self.noises(&names, sampling),
        }
    }

    /// The same layers, built; and the recipe's colours, if it has any.
    pub fn layers_and_colours(
        &self,
        names: &[String],
        sampling: Sampling,
    ) -> Result<(Fields, Option<[Noise; 3]>)> {
        let (noises, recipe) = self.layers(names, sampling)?;
        let adjusted = |colour| sampling.tile.into_iter().fold(self.adjusted(colour), Noise::tile);
        Ok((
            self.build(noises)?,
            recipe.and_then(|recipe| recipe.colours()).map(|colours| colours.map(adjusted)),
        ))
    }

    pub fn build(&self, noises: impl IntoIterator<Item = Noise>) -> Result<Fields> {
        Ok(self.kernel.into_iter().try_fold(Fields::new(noises)?, Fields::with_kernel)?)
    }

    /// The one that the recipe's files are named from.
    pub fn folder(&self) -> &Path {
        self.recipe.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    /// One for each name of a layer, where none stands for the output.
    fn noises(&self, names: &[Option<&str>], sampling: Sampling) -> Result<(Vec<Noise>, Option<Recipe>)> {
        let (noises, recipe) = match &self.recipe {
            Some(path) => self.read(path, names, sampling).map(|(noises, recipe)| (noises, Some(recipe)))?,
            None => (vec![self.at_detail(self.of_flags(sampling)?)], None),
        };
        Ok((
            noises.into_iter().map(|noise| sampling.tile.into_iter().fold(noise, Noise::tile)).collect(),
            recipe,
        ))
    }

    /// One of a recipe's noises, in the world and at the detail that the flags ask for.
    fn adjusted(&self, noise: Noise) -> Noise {
        self.at_detail(self.seed.into_iter().fold(noise, Noise::reseed))
    }

    fn at_detail(&self, noise: Noise) -> Noise {
        self.finest.into_iter().fold(noise, Noise::finest)
    }

    fn read(&self, path: &Path, names: &[Option<&str>], sampling: Sampling) -> Result<(Vec<Noise>, Recipe)> {
        let placed = |error| match error {
            lanenoise::Error::Recipe { line: Some(line), message, .. } => {
                anyhow!("{}:{line}: {message}", shown(path))
            }
            error => anyhow!("{}: {error}", shown(path)),
        };
        let edition = self.edition.get();
        let built_in = path.to_str().and_then(|name| edition.built_in(name)).filter(|_| !path.is_file());
        let noted = |path: PathBuf| {
            self.inputs.borrow_mut().push(path.clone());
            path
        };
        let recipe =
            built_in.clone().map_or_else(|| read_file(&noted(path.into())), |text| Ok(text.into()))?;
        let open = &mut |name: &str| read_named(&noted(self.folder().join(name))).map(Into::into);
        let recipe = Recipe::read_as(edition, &recipe, open).map_err(placed)?;
        let recipe = recipe.with_parameters(self.set.iter().cloned()).map_err(placed)?;
        let mut noises = Vec::new();
        for name in names.iter().map(|name| name.unwrap_or(recipe.output())) {
            let noise = recipe.layer(name).map_err(|error| match name.contains(',') {
                true => anyhow!("{}; --layers takes several", placed(error)),
                false => placed(error),
            })?;
            if let Some(Err(error)) = sampling.tile.map(|tile| recipe.check_tile(name, tile)) {
                let copy = built_in.as_ref().map(|_| {
                    format!("; `lanenoise recipes {} > mine.toml` makes a copy to edit", shown(path))
                });
                bail!("--seamless cannot make this wrap: {}{}", placed(error), copy.unwrap_or_default());
            }
            let noise = self.adjusted(noise);
            let is_beside_density =
                sampling.purpose == Purpose::Density && noises.len() >= sampling.densities;
            let purpose = if is_beside_density { Purpose::Values } else { sampling.purpose };
            let mut warnings = Sampling { purpose, ..sampling }.warnings(&recipe, &noise);
            if sampling.grid.is_none() {
                warnings.extend(recipe.warnings(name, sampling.dimensions));
            }
            warnings.iter().for_each(|warning| warn(&format!("{}: {warning}", shown(path))));
            noises.push(noise);
        }
        if self.seed == Some(0) {
            warn(
                "--seed 0 gives another world than the recipe's own, as any seed does; leave it out for that one",
            );
        }
        Ok((noises, recipe))
    }

    fn of_flags(&self, sampling: Sampling) -> Result<Noise> {
        let (seed, Sampling { dimensions, grid, tile, .. }) = (self.seed.unwrap_or(0), sampling);
        let noise = self.flags.noise(seed)?;
        noise.build()?;
        if let Some(tile) = tile
            && let Err(error) = noise.clone().tile(tile).build()
        {
            let cure = self.flags.that_wrap(seed, tile).map(|flags| format!("; it wraps with{flags}"));
            bail!("--seamless cannot make this wrap: {error}{}", cure.unwrap_or_default());
        }
        let listed = |flag| {
            if let Some(Argument::Numbers(list)) = self.flags.get(flag) { Some(list.len()) } else { None }
        };
        if let Some(count) = listed("frequency").filter(|&count| count < listed("axes").unwrap_or(dimensions))
        {
            let axis = ["x", "y", "z", "w"][count];
            warn(&format!("--frequency has no entry for {axis}, which keeps a frequency of 1; add one"));
        }
        if grid.is_some() {
            // The flags are one layer of a recipe. Its warnings about single keys have their own above.
            let recipe = Recipe::read(noise.to_recipe()?)?;
            for warning in sampling.warnings(&recipe, &recipe.layer(recipe.output())?) {
                let of_layer = warning.split_once(": layers.").and_then(|(_, rest)| rest.split_once(": "));
                of_layer
                    .filter(|(path, _)| !path.contains('.'))
                    .iter()
                    .for_each(|(_, message)| warn(message));
            }
        }
        Ok(noise)
    }
}

/// The recipe names it, not the user. So it must not be a pipe or a device, which could wait for ever.
fn read_named(path: &Path) -> io::Result<Vec<u8>> {
    let (file, is_image) = (path.metadata()?, Format::of(path).is_ok());
    match file.len() {
        _ if !file.is_file() => Err(io::Error::other("it is not an ordinary file")),
        ..=MAX_IMAGE_FILE if is_image => std::fs::read(path),
        _ if is_image => Err(io::Error::other("it is longer than any image of up to 16384² pixels")),
        _ => read_bytes(path),
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let names = BUILT_IN.map(|recipe| recipe.0).join(", ");
    read_bytes(path)
        .with_context(|| format!("cannot read the recipe {} (the built-in ones are {names})", shown(path)))
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // What lanenoise wrote itself may be longer than the limit. A device may never end.
    let most = path.metadata().ok().map(|file| file.len()).filter(|&len| len <= MAX_FILE).unwrap_or(0);
    let most = most.max(Noise::MAX_RECIPE_BYTES as u64) + 1;
    std::fs::File::open(path)?.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}
