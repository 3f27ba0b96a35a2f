//! `lanenoise scatter`.

use std::array::from_fn;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use lanenoise::{Fields, Purpose};

use crate::arguments::noise::{NoiseArguments, Sampling};
use crate::arguments::parse::{self, Axes};
use crate::files::draft::{hidden_prefix, write_whole};
use crate::files::table::{Table, TableFormat};
use crate::messages::shown;
use crate::pictures::stream::progress;

#[derive(Args)]
#[command(mut_arg("layer", |layer| layer.help("The layer that gives the chance of keeping a point [default: the recipe's output]")))]
pub struct Scatter {
    /// The file: .csv or .npy
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The least distance between two points, in the units of positions
    #[arg(long, value_name = "D", value_parser = parse::number)]
    spacing: f64,
    /// The box's size, in steps. It holds its lower edges, but not its upper ones
    #[arg(long, value_name = "WxH", default_value = "1024x1024", value_parser = parse::flat_size)]
    size: [usize; 2],
    /// The box's first corner, in steps
    #[arg(long, value_name = "X,Y", default_value = "0,0", value_parser = parse::wholes::<i64>)]
    start: Axes<i64>,
    /// The length of a step
    #[arg(long, value_name = "S", default_value = "1", value_parser = parse::number)]
    step: f64,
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
        ensure!(
            self.start.len() == 2,
            "--start needs an x and a y, as in 0,0; points are scattered on a map"
        );
        ensure!(self.step != 0.0, "--step is 0, which would leave the box no size");
        let names: Vec<String> = self.with.iter().map(|name| name.trim().to_lowercase()).collect();
        let sampling = Sampling { purpose: Purpose::Density, ..Sampling::at_positions(2) };
        let fields: Fields = self.source.with_layers(&names, sampling)?;
        self.source.check_outputs([path.clone()])?;

        // Neighbouring boxes work out the edge that they share alike.
        let edge =
            |axis: usize, steps: usize| (i128::from(self.start[axis]) + steps as i128) as f64 * self.step;
        let [first, last] = [from_fn(|axis| edge(axis, 0)), from_fn(|axis| edge(axis, self.size[axis]))];
        let (from, to) = if self.step > 0.0 { (first, last) } else { (last, first) };
        let pieces = fields.scatter_in_pieces(from, to, self.spacing, self.scatter_seed)?;
        let most = (to[0] - from[0]) * (to[1] - from[1]) * 0.57 / (self.spacing * self.spacing);
        ensure!(
            most < 1e13,
            "the box has room for {most:.0e} points, which no disk holds; use a wider --spacing"
        );

        let progress = progress(pieces.size_hint().0 as u64);
        let count = write_whole(path, &hidden_prefix(path), |file| {
            let mut table = Table::new(format, &names, file)?;
            pieces.inspect(|_| progress.inc(1)).try_for_each(|piece| table.add(&piece))?;
            table.finish()
        })?;
        Ok(format!("wrote {count} points to {}\n", shown(path)))
    }
}
