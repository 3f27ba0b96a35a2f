//! The flags that choose the noise.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Args, ValueEnum};
use lanenoise::{Distance, Feature, Field, Gradients, Kernel, Noise, Permutation};

use crate::parse::{self, Axes};

pub const RECIPES: [(&str, &str); 5] = [
    ("islands", include_str!("../recipes/islands.toml")),
    ("mountains", include_str!("../recipes/mountains.toml")),
    ("canyons", include_str!("../recipes/canyons.toml")),
    ("caves", include_str!("../recipes/caves.toml")),
    ("texture", include_str!("../recipes/texture.toml")),
];

pub fn built_in(name: &str) -> Option<&'static str> {
    RECIPES.iter().find(|recipe| recipe.0.eq_ignore_ascii_case(name)).map(|recipe| recipe.1)
}

#[derive(Args)]
#[command(next_help_heading = "Noise")]
pub struct Source {
    /// A TOML or JSON recipe, or the name of a built-in one, in place of the flags below
    #[arg(long, value_name = "FILE", conflicts_with = "Flags")]
    recipe: Option<PathBuf>,
    /// The seed [default: 0]. With a recipe, it gives another world from the same layers
    #[arg(long, value_name = "N", value_parser = parse::whole::<u64>)]
    seed: Option<u64>,
    #[command(flatten)]
    flags: Flags,
    /// The kernel to run on [default: the best]; all give the same bits
    #[arg(long, value_name = "NAME")]
    kernel: Option<Kernel>,
}

#[derive(Args)]
struct Flags {
    /// The generator
    #[arg(long, default_value = "perlin", ignore_case = true)]
    noise: Generator,
    /// For classic noise: Ken Perlin's own table, in place of a seed
    #[arg(long, value_parser = ["original"], ignore_case = true, conflicts_with = "seed")]
    table: Option<String>,
    /// For classic noise: unit (the default), compass, diagonal or mod12
    #[arg(long, value_name = "NAME")]
    gradients: Option<Gradients>,
    /// For cellular noise: nearest (the default), second, difference or value
    #[arg(long, value_name = "NAME")]
    feature: Option<Feature>,
    /// For cellular noise: euclidean (the default), squared, manhattan or chebyshev
    #[arg(long, value_name = "NAME")]
    distance: Option<Distance>,
    /// For cellular noise: from 0 to 1, the default
    #[arg(long, value_name = "J", value_parser = parse::number)]
    jitter: Option<f64>,
    /// Cells per unit, for all axes or for each
    #[arg(long, value_name = "F[,F...]", default_value = "1/256", value_parser = parse::frequencies)]
    frequency: Axes<f32>,
    /// How the octaves are summed
    #[arg(long, default_value = "fbm", ignore_case = true)]
    fractal: Fractal,
    /// How many octaves there are
    #[arg(long, value_name = "N", default_value = "6", value_parser = parse::whole::<u32>)]
    octaves: u32,
    /// Each octave's frequency over the last one's
    #[arg(long, value_name = "L", default_value = "2", value_parser = parse::number)]
    lacunarity: f64,
    /// Each octave's amplitude over the last one's
    #[arg(long, value_name = "G", default_value = "0.5", value_parser = parse::number)]
    gain: f64,
    /// Repeats after so many cells, for all axes or for each; 0 is never
    #[arg(long, value_name = "P[,P...]", value_parser = parse::wholes::<u32>)]
    period: Option<Axes<u32>>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Generator {
    Perlin,
    Classic,
    Simplex,
    Value,
    Cellular,
}

#[derive(Clone, Copy, ValueEnum)]
enum Fractal {
    Fbm,
    Ridged,
    Billow,
    Eroded,
}

impl Source {
    pub fn noise(&self) -> Result<Noise> {
        match &self.recipe {
            Some(path) => Ok(self.seed.into_iter().fold(read_recipe(path)?, Noise::reseed)),
            None => self.flags.noise(self.seed.unwrap_or(0)),
        }
    }

    pub fn field(&self, noise: Noise) -> Result<Field> {
        Ok(self.kernel.into_iter().try_fold(noise.build()?, Field::with_kernel)?)
    }
}

impl Flags {
    fn noise(&self, seed: u64) -> Result<Noise> {
        ensure!(
            self.table.is_none() || self.noise == Generator::Classic,
            "--table applies only to --noise classic"
        );
        let noise = match self.noise {
            Generator::Perlin => Noise::perlin(seed),
            Generator::Classic if self.table.is_some() => Noise::classic(Permutation::ORIGINAL),
            Generator::Classic => Noise::classic(Permutation::from_seed(seed)),
            Generator::Simplex => Noise::simplex(seed),
            Generator::Value => Noise::value(seed),
            Generator::Cellular => Noise::cellular(seed),
        };
        let noise = self.gradients.into_iter().fold(noise, Noise::gradients);
        let noise = self.feature.into_iter().fold(noise, Noise::feature);
        let noise = self.distance.into_iter().fold(noise, Noise::distance);
        let noise = self.jitter.into_iter().fold(noise, |noise, jitter| noise.jitter(jitter as f32));
        let noise = self.period.iter().fold(noise, |noise, period| noise.period(period.spread(0)));
        let sum = match self.fractal {
            Fractal::Fbm => Noise::fbm,
            Fractal::Ridged => Noise::ridged,
            Fractal::Billow => Noise::billow,
            Fractal::Eroded => Noise::eroded,
        };
        Ok(sum(noise.frequency(self.frequency.spread(1.0)), self.octaves)
            .lacunarity(self.lacunarity as f32)
            .gain(self.gain as f32))
    }
}

/// A file of that name comes before a built-in recipe.
fn read_recipe(path: &Path) -> Result<Noise> {
    let mut bytes = Vec::new();
    match path.to_str().and_then(built_in).filter(|_| !path.is_file()) {
        Some(text) => bytes.extend(text.bytes()),
        None => {
            let read = std::fs::File::open(path)
                .and_then(|file| file.take(Noise::MAX_RECIPE_BYTES as u64 + 1).read_to_end(&mut bytes));
            let names = RECIPES.map(|recipe| recipe.0).join(", ");
            read.with_context(|| {
                format!("cannot read the recipe {} (the built-in ones are {names})", path.display())
            })?;
        }
    }
    Noise::from_recipe(bytes).map_err(|error| match error {
        lanenoise::Error::Recipe { line: Some(line), message, .. } => {
            anyhow!("{}:{line}: {message}", path.display())
        }
        error => anyhow!("{}: {error}", path.display()),
    })
}
