//! Samples a field into the shared memory.
//!
//! That starts with a header of [`HEADER`] numbers of 8 bytes. Then come the coordinates of any points, an axis
//! at a time. Then come the results: for each output, a plane of values and perhaps one of slopes for each axis.

use std::array::from_fn;

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use lanenoise::{Coordinate, Fields, Grid};

use crate::words::{Result, malformed};

/// Four for each axis. A grid has its size, start, origin and step there, and a box its two ends.
pub const HEADER: usize = 16;

/// In the order of `Task` in `src/module.ts`.
#[derive(Clone, Copy)]
pub enum Task {
    Bounds,
    Range,
    /// Fails if the grid in the header could not be filled.
    Check,
    Grid,
    Singles,
    Doubles,
    At,
    /// Writes the four sides of the boxes that a cursor fills.
    BrickSize,
}

impl Task {
    pub const ALL: [Task; 8] = [
        Task::Bounds,
        Task::Range,
        Task::Check,
        Task::Grid,
        Task::Singles,
        Task::Doubles,
        Task::At,
        Task::BrickSize,
    ];
}

pub struct Call<'a> {
    pub fields: &'a Fields,
    pub task: Task,
    pub samples: usize,
    pub has_slopes: bool,
}

impl Call<'_> {
    pub fn run(&self, dimensions: usize, memory: &mut [f64]) -> Result<()> {
        match dimensions {
            1 => self.run_in::<1>(memory),
            2 => self.run_in::<2>(memory),
            3 => self.run_in::<3>(memory),
            4 => self.run_in::<4>(memory),
            _ => Err(self.fields.bounds(dimensions).map_or_else(Into::into, |_| malformed())),
        }
    }

    fn run_in<const D: usize>(&self, memory: &mut [f64]) -> Result<()> {
        let (header, rest) = memory.split_at_mut(HEADER);
        let (fields, outputs) = (self.fields, self.fields.noises().len());
        let column = |column: usize| -> [f64; D] { from_fn(|axis| header[4 * axis + column]) };
        let grid = || {
            let start = column(1).map(|start| start.to_bits() as i64);
            let step: [f64; 4] = from_fn(|axis| header[4 * axis + 3]);
            Grid::new(column(0).map(|size| size as usize)).start(start).origin(column(2)).step(step)
        };
        match self.task {
            Task::Bounds => write_ranges(&fields.bounds(D)?, rest),
            Task::Range => {
                let mut ranges = vec![(0.0, 0.0); outputs];
                fields.range(column(0), column(1), &mut ranges)?;
                write_ranges(&ranges, rest);
            }
            Task::Check => drop((grid().samples()?, fields.bounds(D)?)),
            Task::Grid => match self.planes::<D>(cast_slice_mut(rest)) {
                (mut values, mut slopes) if self.has_slopes => {
                    fields.fill_grid_with_gradient(&grid(), &mut values, &mut slopes)?
                }
                (mut values, _) => fields.fill_grid(&grid(), &mut values)?,
            },
            Task::BrickSize => {
                cast_slice_mut(rest)[..4].copy_from_slice(&fields.brick_size(D)?.map(|side| side as f32))
            }
            Task::Singles => self.points::<f32, D>(cast_slice_mut(rest))?,
            Task::Doubles => self.points::<f64, D>(cast_slice_mut(rest))?,
            // All the values, and then all the gradients.
            Task::At => match cast_slice_mut(rest).split_at_mut(outputs) {
                (values, slopes) if self.has_slopes => {
                    fields.at_with_gradient(column(0), values, &mut slopes.as_chunks_mut().0[..outputs])?;
                }
                (values, _) => fields.at(column(0), values)?,
            },
        }
        Ok(())
    }

    fn points<T: Coordinate + Pod, const D: usize>(&self, memory: &mut [f32]) -> Result<()> {
        let (coordinates, results) = memory.split_at_mut(D * self.samples * size_of::<T>() / 4);
        let points: [&[T]; D] =
            from_fn(|axis| &cast_slice(coordinates)[axis * self.samples..][..self.samples]);
        match self.planes::<D>(results) {
            (mut values, mut slopes) if self.has_slopes => {
                self.fields.fill_points_with_gradient(points, &mut values, &mut slopes)?
            }
            (mut values, _) => self.fields.fill_points(points, &mut values)?,
        }
        Ok(())
    }

    fn planes<'m, const D: usize>(
        &self,
        mut memory: &'m mut [f32],
    ) -> (Vec<&'m mut [f32]>, Vec<[&'m mut [f32]; D]>) {
        let mut plane = || memory.split_off_mut(..self.samples).unwrap_or_default();
        let (mut values, mut slopes) = (Vec::new(), Vec::new());
        for _ in self.fields.noises() {
            values.push(plane());
            if self.has_slopes {
                slopes.push(from_fn(|_| plane()));
            }
        }
        (values, slopes)
    }
}

fn write_ranges(ranges: &[(f32, f32)], to: &mut [f64]) {
    for (to, &(low, high)) in cast_slice_mut::<_, [f32; 2]>(to).iter_mut().zip(ranges) {
        *to = [low, high];
    }
}
