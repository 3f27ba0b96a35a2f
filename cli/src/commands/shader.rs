//! `lanenoise shader`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use lanenoise::{Language, Precision};

use crate::arguments::noise::{NoiseArguments, Sampling};
use crate::files::draft::{hidden_prefix, write_whole};
use crate::messages::{escaped, shown};

#[derive(Args)]
pub struct Shader {
    /// The file: .wgsl, .glsl or .hlsl
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// exact: the CPU's bits. fused: the same, sooner, on a device that passes the self-test. fast: the same world in plain f32
    #[arg(long, value_name = "NAME", default_value_t)]
    precision: Precision,
    /// The coordinates of a position
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=4))]
    dimensions: u8,
    /// Several of the recipe's layers, which share their work. The function then gives a struct
    #[arg(
        long,
        value_name = "NAME,...",
        value_delimiter = ',',
        requires = "recipe",
        conflicts_with = "layer"
    )]
    layers: Vec<String>,
    /// The function's name, with which all else in the file starts too
    #[arg(long, value_name = "NAME", default_value = "field")]
    name: String,
    /// Adds positions with the CPU's answers, so that a game can check its device
    #[arg(long)]
    self_test: bool,
    #[command(flatten)]
    source: NoiseArguments,
}

impl Shader {
    pub fn run(&self) -> Result<String> {
        let (path, layers) = (&self.output, &self.layers);
        let language: Language = (path.extension().and_then(|extension| extension.to_str()?.parse().ok()))
            .with_context(|| {
                format!("cannot write a shader to {}; end its name with .wgsl, .glsl or .hlsl", shown(path))
            })?;
        for (place, name) in layers.iter().enumerate() {
            ensure!(!layers[..place].contains(name), "--layers has `{}` twice", escaped(name));
        }
        let (noises, recipe) = self.source.layers(layers, Sampling::at_positions(self.dimensions.into()))?;
        self.source.check_outputs([path.clone()])?;

        let shader =
            lanenoise::Shader::new(language).precision(self.precision).dimensions(self.dimensions.into());
        let shader = recipe
            .iter()
            .fold(shader.name(&self.name).self_test(self.self_test), lanenoise::Shader::names_from);
        let source = match layers[..] {
            [] => shader.write(&noises[0])?,
            _ => shader.write_layers(layers.iter().map(String::as_str).zip(noises))?,
        };
        write_whole(path, &hidden_prefix(path), |file| Ok(file.write_all(source.as_bytes())?))?;
        Ok(format!("wrote {} ({} lines)\n", shown(path), source.lines().count()))
    }
}
