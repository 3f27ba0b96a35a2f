//! The `lanenoise` command.

#![forbid(unsafe_code)]

/// Evaluates `$body` with `$d` as the constant `$dimensions`, from 1 to 4.
macro_rules! with_dimensions {
    ($dimensions:expr, $d:ident => $body:expr) => {
        with_dimensions!(@ $dimensions, $d, $body, 1 1, 2 2, 3 3, _ 4)
    };
    (@ $dimensions:expr, $d:ident, $body:expr, $($pattern:tt $n:literal),*) => {
        match $dimensions {
            $($pattern => {
                const $d: usize = $n;
                $body
            })*
        }
    };
}

mod arguments;
mod commands;
mod files;
mod meshes;
mod messages;
mod pictures;
mod store;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Parser, Subcommand};
use lanenoise::Kernel;

use crate::arguments::noise::{NoiseArguments, Sampling};
use crate::arguments::{parse, usage};
use crate::commands::{explain, mesh, render, rivers, scatter, schema, shader, stats, tiles};

/// Noise for terrain and textures, with the same bits on every CPU.
#[derive(Parser)]
#[command(name = "lanenoise", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Writes a heightmap, a normal map, weights or a picture
    Render(render::Render),
    /// Writes a world as tiles
    Tiles(tiles::Tiles),
    /// Writes the triangles of a height map or a 3D density, for Blender or an engine
    Mesh(mesh::Mesh),
    /// Writes points that keep a least distance, such as trees, with a layer for their density
    Scatter(scatter::Scatter),
    /// Writes the rivers in a box as GeoJSON lines, with their widths and levels
    Rivers(rivers::Rivers),
    /// Writes a field as WGSL, GLSL or HLSL, to include in your own shader
    Shader(shader::Shader),
    /// Prints the value at each position, with digits enough to recover its bits
    Sample {
        #[command(flatten)]
        source: NoiseArguments,
        /// One to four coordinates
        #[arg(required = true, value_name = "X[,Y[,Z[,W]]]", value_parser = parse::position)]
        positions: Vec<parse::Axes<f64>>,
    },
    /// Prints quantiles and a histogram of the values, for placing thresholds
    Stats(stats::Stats),
    /// Fills one grid, and prints how each layer was computed and its share of the time
    Explain(explain::Explain),
    /// Prints a built-in recipe to start from, or lists them
    Recipes {
        #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(lanenoise::BUILT_IN.map(|recipe| recipe.0)))]
        name: Option<String>,
    },
    /// Prints a JSON Schema of recipes, with which editors complete and check them
    Schema,
    /// Prints the kernels that this CPU can run, the best first
    Kernels,
}

/// Does the work, and returns what to print.
fn run(command: Command) -> Result<String> {
    Ok(match command {
        Command::Render(render) => render.run()?,
        Command::Tiles(tiles) => tiles.run()?,
        Command::Mesh(mesh) => mesh.run()?,
        Command::Scatter(scatter) => scatter.run()?,
        Command::Rivers(rivers) => rivers.run()?,
        Command::Shader(shader) => shader.run()?,
        Command::Stats(stats) => stats.run()?,
        Command::Explain(explain) => explain.run()?,
        Command::Sample { source, positions } => {
            let dimensions = positions.iter().map(|position| position.len()).max().unwrap_or(1);
            let field = source.field(Sampling::at_positions(dimensions))?;
            let line = |position: &parse::Axes<f64>| {
                // `at` would give a NaN here, and this names the cause.
                field.bounds(position.len())?;
                Ok(format!(
                    "{}\n",
                    with_dimensions!(position.len(), D => field.at::<D>(std::array::from_fn(|i| position[i])))
                ))
            };
            positions.iter().map(line).collect::<Result<String>>()?
        }
        Command::Recipes { name: Some(name) } => lanenoise::built_in(&name).unwrap_or_default().into(),
        Command::Recipes { name: None } => {
            let summary =
                |text: &'static str| text.lines().next().unwrap_or_default().trim_start_matches("# ");
            lanenoise::BUILT_IN.map(|(name, text)| format!("{name:10} {}\n", summary(text))).concat()
        }
        Command::Schema => format!("{:#}\n", schema::schema()),
        Command::Kernels => Kernel::available().iter().map(|kernel| format!("{kernel}\n")).collect(),
    })
}

fn main() -> ExitCode {
    let print = |text: String| match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    };
    let words: Vec<_> = parse::shield_negatives(std::env::args_os()).collect();
    let arguments: Arguments = usage::parse_or_exit(&words);
    match run(arguments.command).and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            messages::say("error", &messages::with_causes(&error));
            usage::quoting_tip(&words).iter().for_each(|tip| messages::say("tip", tip));
            ExitCode::FAILURE
        }
    }
}
