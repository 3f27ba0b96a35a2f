//! Fills on `rayon`'s threads.

use crate::engine::{self, Outputs, Program};
use crate::grid::GridAxis;
use crate::kernel::Proof;
use crate::lattice::locate::Coordinates;
use crate::{Coordinate, Error, Field, Grid};

/// Smaller pieces of work are not worth handing to another thread.
const LEAST_POINTS: usize = 8 * 1024;
const LEAST_SAMPLES: usize = 64 * 1024;
/// Pieces for each thread, so that one that is held up does not hold up the rest.
const PIECES: usize = 8;

/// # On several threads
///
/// With the `rayon` feature, each fill has a twin that runs on the current `rayon` pool. It gives
/// the same bits on any number of threads, and the same errors.
impl Field {
    /// [`fill_grid`](Field::fill_grid), on several threads.
    pub fn par_fill_grid<const D: usize>(&self, grid: &Grid<D>, out: &mut [f32]) -> Result<(), Error> {
        self.grid(grid, &mut Outputs::new(out, []), fill_grid)
    }

    /// [`fill_grid_with_gradient`](Field::fill_grid_with_gradient), on several threads.
    pub fn par_fill_grid_with_gradient<const D: usize>(
        &self,
        grid: &Grid<D>,
        out: &mut [f32],
        gradient: [&mut [f32]; D],
    ) -> Result<(), Error> {
        self.grid(grid, &mut Outputs::new(out, gradient.map(|slope| &mut *slope)), fill_grid)
    }

    /// [`fill_points`](Field::fill_points), on several threads.
    pub fn par_fill_points<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [f32],
    ) -> Result<(), Error> {
        self.points(points, &mut Outputs::new(out, []), fill_points)
    }

    /// [`fill_points_with_gradient`](Field::fill_points_with_gradient), on several threads.
    pub fn par_fill_points_with_gradient<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [f32],
        gradient: [&mut [f32]; D],
    ) -> Result<(), Error> {
        self.points(points, &mut Outputs::new(out, gradient.map(|slope| &mut *slope)), fill_points)
    }
}

fn fill_grid(program: &Program, kernel: Proof, axes: &[GridAxis; 4], dimensions: usize, out: &mut Outputs) {
    // Halves along the outermost axis lie apart in memory.
    fn split(
        axes: [GridAxis; 4],
        out: Outputs,
        most: usize,
        fill: &(impl Fn(&[GridAxis; 4], Outputs) + Sync),
    ) {
        let Some(axis) = axes.iter().rposition(|axis| axis.size > 1).filter(|_| out.len() > most) else {
            return fill(&axes, out);
        };
        let (size, mut first, mut second) = (axes[axis].size, axes, axes);
        first[axis].size = size / 2;
        (second[axis].size, second[axis].start) = (size - size / 2, axes[axis].start + (size / 2) as i64);
        let middle = out.len() / size * (size / 2);
        let (a, b) = out.split_at(middle);
        rayon::join(|| split(first, a, most, fill), || split(second, b, most, fill));
    }
    let most = LEAST_SAMPLES.max(out.len() / PIECES / rayon::current_num_threads());
    split(*axes, out.part(0, out.len()), most, &|axes, mut out| {
        engine::grid::fill(program, kernel, axes, dimensions, &mut out)
    });
}

fn fill_points(program: &Program, kernel: Proof, points: &[Coordinates], out: &mut Outputs) {
    fn split(first: usize, out: Outputs, fill: &(impl Fn(usize, Outputs) + Sync)) {
        if out.len() <= 2 * LEAST_POINTS {
            return fill(first, out);
        }
        let middle = (out.len() / 2).next_multiple_of(LEAST_POINTS);
        let (a, b) = out.split_at(middle);
        rayon::join(|| split(first, a, fill), || split(first + middle, b, fill));
    }
    split(0, out.part(0, out.len()), &|first, mut out| {
        let part: [_; 4] = std::array::from_fn(|axis| points[axis % points.len()].part(first, out.len()));
        engine::points::fill(program, kernel, &part[..points.len()], &mut out);
    });
}
