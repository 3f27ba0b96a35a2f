//! Fills on `rayon`'s threads.

use super::field::Field;
use super::fields::{Fields, Slices};
use super::grid::Grid;
use super::sampler::Coordinate;
use crate::engine::call::{Call, Outputs};
use crate::engine::grid_axis::GridAxis;
use crate::engine::{grid, ordering};
use crate::error::Error;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::planes::Planes;

/// Smaller pieces of work are not worth handing to another thread.
const LEAST_POINTS: usize = 8 * 1024;
const LEAST_SAMPLES: usize = 64 * 1024;
/// Pieces for each thread, so that one that is held up does not hold up the rest.
const PIECES: usize = 8;

/// # On several threads
///
/// With the `rayon` feature, `fill_grid` and `fill_points` have twins that run on the current `rayon` pool. They give
/// the same bits on any number of threads, and the same errors.
impl Field {
    /// [`fill_grid`](Field::fill_grid), on several threads.
    ///
    /// ```
    /// use lanenoise::{Grid, Noise};
    ///
    /// let hills = Noise::perlin(1).frequency(0.01).build()?;
    /// let mut heights = vec![0.0; 257 * 257];
    /// hills.par_fill_grid(&Grid::new([257, 257]), &mut heights)?;
    /// assert_eq!(heights[4 * 257 + 3], hills.at([3.0, 4.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn par_fill_grid<const D: usize>(&self, grid: &Grid<D>, out: &mut [f32]) -> Result<(), Error> {
        self.sampler.grid(grid, &mut Planes::new(out, []), fill_grid)
    }

    /// [`fill_grid_with_gradient`](Field::fill_grid_with_gradient), on several threads.
    ///
    /// ```
    /// use lanenoise::{Grid, Noise};
    ///
    /// let ramp = (Noise::coordinate(0) * 2.0 - Noise::coordinate(1)).build()?;
    /// let [mut values, mut dx, mut dy] = [[0.0; 4]; 3];
    /// ramp.par_fill_grid_with_gradient(&Grid::new([2, 2]), &mut values, [&mut dx, &mut dy])?;
    /// assert_eq!((values[3], dx[3], dy[3]), (1.0, 2.0, -1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn par_fill_grid_with_gradient<const D: usize>(
        &self,
        grid: &Grid<D>,
        out: &mut [f32],
        gradient: [&mut [f32]; D],
    ) -> Result<(), Error> {
        self.sampler.grid(grid, &mut Planes::new(out, gradient.map(|slope| &mut *slope)), fill_grid)
    }

    /// [`fill_points`](Field::fill_points), on several threads.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let ramp = (Noise::coordinate(0) * 2.0 - Noise::coordinate(1)).build()?;
    /// let mut values = [0.0; 2];
    /// ramp.par_fill_points([&[1.0, 3.0], &[0.0, 1.0]], &mut values)?;
    /// assert_eq!(values, [2.0, 5.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn par_fill_points<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [f32],
    ) -> Result<(), Error> {
        self.sampler.points(points, &mut Planes::new(out, []), fill_points)
    }

    /// [`fill_points_with_gradient`](Field::fill_points_with_gradient), on several threads.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let ramp = (Noise::coordinate(0) * 2.0 - Noise::coordinate(1)).build()?;
    /// let [mut values, mut dx, mut dy] = [[0.0; 2]; 3];
    /// ramp.par_fill_points_with_gradient([&[1.0, 3.0], &[0.0, 1.0]], &mut values, [&mut dx, &mut dy])?;
    /// assert_eq!((values[1], dx[1], dy[1]), (5.0, 2.0, -1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn par_fill_points_with_gradient<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [f32],
        gradient: [&mut [f32]; D],
    ) -> Result<(), Error> {
        self.sampler.points(points, &mut Planes::new(out, gradient.map(|slope| &mut *slope)), fill_points)
    }
}

/// # On several threads
///
/// With the `rayon` feature, `fill_grid` and `fill_points` have twins that run on the current `rayon` pool.
impl Fields {
    /// [`fill_grid`](Fields::fill_grid), on several threads.
    ///
    /// ```
    /// use lanenoise::{Fields, Grid, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let [mut a, mut b] = [[0.0; 4]; 2];
    /// both.par_fill_grid(&Grid::new([2, 2]), &mut [&mut a, &mut b])?;
    /// assert_eq!([a, b], [[0.0, 1.0, 0.0, 1.0], [0.0, 0.0, 2.0, 2.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn par_fill_grid<const D: usize>(&self, grid: &Grid<D>, out: &mut [&mut [f32]]) -> Result<(), Error> {
        self.sampler.grid(grid, &mut apart(self.listed::<D>(out, None)?), fill_grid)
    }

    /// [`fill_grid_with_gradient`](Fields::fill_grid_with_gradient), on several threads.
    ///
    /// ```
    /// use lanenoise::{Fields, Grid, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let [mut a, mut b, mut a_dx, mut a_dy, mut b_dx, mut b_dy] = [[0.0]; 6];
    /// let gradients = &mut [[&mut a_dx[..], &mut a_dy], [&mut b_dx, &mut b_dy]];
    /// both.par_fill_grid_with_gradient(&Grid::new([1, 1]), &mut [&mut a, &mut b], gradients)?;
    /// assert_eq!([a_dx, b_dy], [[1.0], [2.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn par_fill_grid_with_gradient<const D: usize>(
        &self,
        grid: &Grid<D>,
        out: &mut [&mut [f32]],
        gradients: &mut [[&mut [f32]; D]],
    ) -> Result<(), Error> {
        self.sampler.grid(grid, &mut apart(self.listed(out, Some(gradients))?), fill_grid)
    }

    /// [`fill_points`](Fields::fill_points), on several threads.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let [mut a, mut b] = [[0.0]; 2];
    /// both.par_fill_points([&[3.0], &[4.0]], &mut [&mut a, &mut b])?;
    /// assert_eq!([a, b], [[3.0], [8.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn par_fill_points<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [&mut [f32]],
    ) -> Result<(), Error> {
        self.sampler.points(points, &mut apart(self.listed::<D>(out, None)?), fill_points)
    }

    /// [`fill_points_with_gradient`](Fields::fill_points_with_gradient), on several threads.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let [mut a, mut b, mut a_dx, mut a_dy, mut b_dx, mut b_dy] = [[0.0]; 6];
    /// let gradients = &mut [[&mut a_dx[..], &mut a_dy], [&mut b_dx, &mut b_dy]];
    /// both.par_fill_points_with_gradient([&[3.0], &[4.0]], &mut [&mut a, &mut b], gradients)?;
    /// assert_eq!([a_dx, b_dy], [[1.0], [2.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn par_fill_points_with_gradient<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [&mut [f32]],
        gradients: &mut [[&mut [f32]; D]],
    ) -> Result<(), Error> {
        self.sampler.points(points, &mut apart(self.listed(out, Some(gradients))?), fill_points)
    }
}

fn apart<'a, const D: usize>(Slices { values, gradients }: Slices<'a, '_, '_, D>) -> Vec<Planes<'a>> {
    let mut gradients = gradients.iter_mut();
    let planes = values.iter_mut().map(|values| match gradients.next() {
        Some(slopes) => Planes::new(values, slopes.each_mut().map(|slope| &mut **slope)),
        None => Planes::new(values, []),
    });
    planes.collect()
}

/// Outputs that can be shared out among threads.
trait Divisible: Outputs + Send + Sized {
    /// Takes off the first `len` samples.
    fn split_off(&mut self, len: usize) -> Self;
}

impl Divisible for Planes<'_> {
    fn split_off(&mut self, len: usize) -> Self {
        Planes {
            slices: self.slices.each_mut().map(|slice| slice.split_off_mut(..len).unwrap_or_default()),
            count: self.count,
        }
    }
}

impl Divisible for Vec<Planes<'_>> {
    fn split_off(&mut self, len: usize) -> Self {
        self.iter_mut().map(|planes| planes.split_off(len)).collect()
    }
}

fn fill_grid<O: Divisible>(call: &Call, axes: &[GridAxis; 4], out: &mut O) {
    // Halves along the outermost axis lie apart in memory.
    fn split<O: Divisible>(call: &Call, axes: [GridAxis; 4], out: &mut O, most: usize) {
        let len = out.planes(0).len();
        let Some(axis) = axes.iter().rposition(|axis| axis.size > 1).filter(|_| len > most) else {
            return grid::fill(call, &axes, out);
        };
        let (size, mut first, mut second) = (axes[axis].size, axes, axes);
        first[axis].size = size / 2;
        (second[axis].size, second[axis].start) = (size - size / 2, axes[axis].start + (size / 2) as i64);
        let early = &mut out.split_off(len / size * (size / 2));
        rayon::join(|| split(call, first, early, most), || split(call, second, out, most));
    }
    let most = LEAST_SAMPLES.max(out.planes(0).len() / PIECES / rayon::current_num_threads());
    split(call, *axes, out, most);
}

fn fill_points<O: Divisible>(call: &Call, lists: &[Coordinates], out: &mut O) {
    fn split<O: Divisible>(call: &Call, lists: &[Coordinates], out: &mut O, most: usize) {
        let len = lists[0].len();
        if len <= most {
            return ordering::fill(call, lists, out);
        }
        let middle = (len / 2).next_multiple_of(LEAST_POINTS);
        let half = |first, len, out: &mut O| {
            let part: [_; 4] = std::array::from_fn(|axis| lists[axis % lists.len()].part(first, len));
            split(call, &part[..lists.len()], out, most);
        };
        let early = &mut out.split_off(middle);
        rayon::join(|| half(0, middle, early), || half(middle, len - middle, out));
    }
    // Each piece may visit every place, so then there should be no more pieces than there are threads.
    let is_slow_to_start = call.program.own_graph().is_slow_to_start;
    let most = if is_slow_to_start { lists[0].len() / rayon::current_num_threads() } else { 0 };
    split(call, lists, out, most + 2 * LEAST_POINTS);
}
