//! The flags of a box on a map, for the commands that list what lies in one.

use std::array::from_fn;

use anyhow::{Result, ensure};
use clap::Args;

use super::parse::{self, Axes};

#[derive(Args)]
pub struct Area {
    /// The box's size, in steps. It holds its lower edges, but not its upper ones
    #[arg(long, value_name = "WxH", default_value = "1024x1024", value_parser = parse::flat_size)]
    size: [usize; 2],
    /// The box's first corner, in steps
    #[arg(long, value_name = "X,Y", default_value = "0,0", value_parser = parse::wholes::<i64>)]
    start: Axes<i64>,
    /// The length of a step
    #[arg(long, value_name = "S", default_value = "1", value_parser = parse::number)]
    step: f64,
}

impl Area {
    /// The lower one first. Neighbouring boxes work out the edge that they share alike.
    pub fn corners(&self) -> Result<[[f64; 2]; 2]> {
        ensure!(self.start.len() == 2, "--start needs an x and a y, as in 0,0; the box lies on a map");
        ensure!(self.step != 0.0, "--step is 0, which would leave the box no size");
        let edge =
            |axis: usize, steps: usize| (i128::from(self.start[axis]) + steps as i128) as f64 * self.step;
        let [first, last] = [from_fn(|axis| edge(axis, 0)), from_fn(|axis| edge(axis, self.size[axis]))];
        Ok(if self.step > 0.0 { [first, last] } else { [last, first] })
    }

    pub fn sides(&self) -> [f64; 2] {
        self.size.map(|side| side as f64 * self.step.abs())
    }
}
