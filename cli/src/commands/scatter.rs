//! `lanenoise scatter`.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use lanenoise::{Fields, Purpose, Scattered};

use crate::arguments::area::Area;
use crate::arguments::noise::{NoiseArguments, Sampling};
use crate::arguments::parse::{self, Numbers};
use crate::files::draft::{hidden_prefix, write_whole};
use crate::files::table::{Table, TableFormat};
use crate::messages::{escaped, shown};
use crate::pictures::stream::progress;

#[derive(Args)]
#[command(mut_arg("layer", |layer| layer.help("The layer that gives the chance of keeping a point [default: the recipe's output]")))]
pub struct Scatter {
    /// The file: .csv or .npy
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The least distance between two points, in the units of positions; with --layers, one for each
    #[arg(long, value_name = "D[,D...]", value_parser = parse::numbers)]
    spacing: Numbers,
    /// A kind of point for each of these layers, in one list. They keep the mean of their spacings apart, and earlier kinds win
    #[arg(
        long,
        value_name = "NAME[,NAME...]",
        requires = "recipe",
        conflicts_with = "layer",
        value_delimiter = ','
    )]
    layers: Vec<String>,
    /// Makes the layers and the points wrap around the box
    #[arg(long)]
    seamless: bool,
    #[command(flatten)]
    area: Area,
    /// Layers whose values at each point are written too
    #[arg(long, value_name = "NAME[,NAME...]", requires = "recipe", value_delimiter = ',')]
    with: Vec<String>,
    /// Picks where the points lie. --seed changes only the layers
    #[arg(long, value_name = "N", default_value = "0", value_parser = parse::whole::<u64>)]
    scatter_seed: u64,
    #[command(flatten)]
    source: NoiseArguments,
}

impl Scatter {
    pub fn run(&self) -> Result<String> {
        let (path, format) = (&self.output, TableFormat::of(&self.output)?);
        let [from, to] = self.area.corners()?;
        let [kinds, with] = [&self.layers, &self.with]
            .map(|names| names.iter().map(|name| name.trim().to_lowercase()).collect::<Vec<_>>());
        let spacings = self.spacings(&kinds)?;
        let tile = self.seamless.then(|| self.area.sides());
        let sampling = Sampling {
            purpose: Purpose::Density,
            tile: tile.map(|[x, y]| [x, y, 0.0, 0.0]),
            ..Sampling::at_positions(2)
        };
        let fields: Fields = self.source.densities_with_layers(&kinds, &with, sampling)?;
        self.source.check_outputs([path.clone()])?;

        let pieces: Box<dyn Iterator<Item = Scattered>> = match (&spacings[..], tile) {
            (&[spacing], None) => Box::new(fields.scatter_in_pieces(from, to, spacing, self.scatter_seed)?),
            _ => Box::new(fields.scatter_kinds_in_pieces(from, to, &spacings, self.scatter_seed, tile)?),
        };
        let most: f64 = spacings
            .iter()
            .map(|spacing| (to[0] - from[0]) * (to[1] - from[1]) * 0.57 / (spacing * spacing))
            .sum();
        ensure!(
            most < 1e13,
            "the box has room for {most:.0e} points, which no disk holds; use a wider --spacing"
        );

        let progress = progress(pieces.size_hint().0 as u64);
        let count = write_whole(path, &hidden_prefix(path), |file| {
            let mut table = Table::new(format, &kinds, &with, file)?;
            pieces.inspect(|_| progress.inc(1)).try_for_each(|piece| table.add(&piece))?;
            table.finish()
        })?;
        Ok(format!("wrote {count} points to {}\n", shown(path)))
    }

    /// One for each kind.
    fn spacings(&self, kinds: &[String]) -> Result<Vec<f64>> {
        if let Some(repeat) = (1..kinds.len()).find(|&kind| kinds[..kind].contains(&kinds[kind])) {
            bail!("--layers has `{}` twice; give each kind a layer of its own", escaped(&kinds[repeat]));
        }
        match (&self.spacing.0[..], kinds.len()) {
            (&[spacing], count) => Ok(vec![spacing; count.max(1)]),
            (spacings, count) if spacings.len() == count => Ok(spacings.into()),
            (spacings, 0) => bail!(
                "--spacing has {} numbers, which needs as many --layers; a decimal point is written as in 0.5",
                spacings.len()
            ),
            (spacings, count) => bail!(
                "--spacing has {} numbers, but there are {count} --layers; give one for each, or one for all",
                spacings.len()
            ),
        }
    }
}
