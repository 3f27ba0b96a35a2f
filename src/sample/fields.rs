//! Several fields that are sampled in one pass.

use std::sync::Arc;

use super::field::Field;
use super::grid::Grid;
use super::sampler::{Coordinate, Sampler, fill_grid, fill_points};
use crate::describe::noise::Noise;
use crate::engine::call::Outputs;
use crate::error::Error;
use crate::kernels::dispatch::Kernel;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Planes;

/// Several fields, such as height, rain and biome, that share their work.
///
/// Each output has the bits that its own [`Field`](crate::Field) would give. The methods are those
/// of `Field`, with one entry for each output, in the order in which the noises were given.
///
/// ```
/// use lanenoise::{Fields, Grid, Noise};
///
/// let land = Noise::perlin(1).frequency(1.0 / 900.0).fbm(8);
/// let rain = Noise::perlin(2).frequency(1.0 / 1400.0).fbm(4) - land.clone();
/// let world = Fields::new([land, rain.clone()])?;
///
/// let (mut heights, mut rains) = (vec![0.0; 64 * 64], vec![0.0; 64 * 64]);
/// world.fill_grid(&Grid::new([64, 64]), &mut [&mut heights, &mut rains])?;
/// assert_eq!(rains[5], rain.build()?.at([5.0, 0.0]));
/// # Ok::<(), lanenoise::Error>(())
/// ```
///
/// # Errors
/// Besides the errors of `Field`'s methods, each fails with [`Error::Setting`] unless it gets one
/// entry for each output, and with [`Error::Dimensions`] unless all the noises exist in that many.
#[derive(Clone)]
pub struct Fields {
    noises: Arc<[Noise]>,
    pub(crate) sampler: Sampler,
}

/// The caller's slices. There are no gradients unless they are wanted.
pub(crate) struct Slices<'a, 'v, 'g, const D: usize> {
    pub values: &'a mut [&'v mut [f32]],
    pub gradients: &'a mut [[&'g mut [f32]; D]],
}

impl<const D: usize> Outputs for Slices<'_, '_, '_, D> {
    fn planes(&mut self, output: usize) -> Planes<'_> {
        match self.gradients.get_mut(output) {
            Some(slopes) => Planes::new(self.values[output], slopes.each_mut().map(|slope| &mut **slope)),
            None => Planes::new(self.values[output], []),
        }
    }
}

impl Fields {
    /// Checks the descriptions and picks the fastest kernel for this CPU.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let height = Noise::perlin(1).frequency(0.01).fbm(6);
    /// let height_and_slope = Fields::new([height.clone(), height.slope()])?;
    /// assert_eq!(height_and_slope.noises().len(), 2);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake in a description, or [`Error::Setting`] if there are none.
    pub fn new(noises: impl IntoIterator<Item = Noise>) -> Result<Fields, Error> {
        let noises: Arc<[Noise]> = noises.into_iter().collect();
        if noises.is_empty() {
            return Err(Error::setting("the number of noises", 0, "at least 1"));
        }
        Ok(Fields { sampler: Sampler::new(&noises)?, noises })
    }

    /// The descriptions that this was built from.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// assert_eq!(both.noises()[0], Noise::coordinate(0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn noises(&self) -> &[Noise] {
        &self.noises
    }

    /// The kernel that it runs on.
    ///
    /// ```
    /// use lanenoise::{Fields, Kernel, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// assert_eq!(both.kernel(), Kernel::available()[0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn kernel(&self) -> Kernel {
        self.sampler.kernel.kernel()
    }

    /// The same fields on another kernel.
    ///
    /// ```
    /// use lanenoise::{Fields, Kernel, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// assert_eq!(both.with_kernel(Kernel::Scalar)?.kernel(), Kernel::Scalar);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn with_kernel(self, kernel: Kernel) -> Result<Fields, Error> {
        Ok(Fields { sampler: self.sampler.with_kernel(kernel)?, ..self })
    }

    /// Each output's [bounds](crate::Field::bounds).
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::perlin(1), Noise::perlin(1).abs()])?;
    /// assert_eq!(both.bounds(2)?, [(-1.0, 1.0), (0.0, 1.0)]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn bounds(&self, dimensions: usize) -> Result<Vec<(f32, f32)>, Error> {
        Ok(self.sampler.bounds(dimensions)?.iter().map(|range| (range.low, range.high)).collect())
    }

    /// Writes each output's [range over a box](crate::Field::range).
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let mut ranges = [(0.0, 0.0); 2];
    /// both.range([0.0, 0.0], [3.0, 4.0], &mut ranges)?;
    /// assert_eq!(ranges, [(0.0, 3.0), (0.0, 8.0)]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn range<const D: usize>(
        &self,
        from: [f64; D],
        to: [f64; D],
        out: &mut [(f32, f32)],
    ) -> Result<(), Error> {
        self.check("the number of outputs", out.len())?;
        self.sampler.range(&from, &to, &mut |output, range| out[output] = (range.low, range.high))
    }

    /// Writes each output's value at one position.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let mut values = [0.0; 2];
    /// both.at([3.0, 4.0], &mut values)?;
    /// assert_eq!(values, [3.0, 8.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn at<const D: usize>(&self, position: [f64; D], out: &mut [f32]) -> Result<(), Error> {
        self.check("the number of outputs", out.len()).and(self.sampler.program.check(D))?;
        self.sampler.sample(&position, Wanted::Values, &mut |output, sloped| out[output] = sloped.value);
        Ok(())
    }

    /// As [`at`](Fields::at), with each output's gradient.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let (mut values, mut gradients) = ([0.0; 2], [[0.0; 2]; 2]);
    /// both.at_with_gradient([3.0, 4.0], &mut values, &mut gradients)?;
    /// assert_eq!(gradients, [[1.0, 0.0], [0.0, 2.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn at_with_gradient<const D: usize>(
        &self,
        position: [f64; D],
        out: &mut [f32],
        gradients: &mut [[f32; D]],
    ) -> Result<(), Error> {
        self.check("the number of outputs", out.len())
            .and(self.check("the number of gradients", gradients.len()))?;
        self.sampler.program.check(D)?;
        self.sampler.sample(&position, Wanted::Slopes, &mut |output, sloped| {
            (out[output], gradients[output]) =
                (sloped.value, std::array::from_fn(|axis| sloped.slopes[axis]));
        });
        Ok(())
    }

    /// Writes each output's value at each point.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let [mut a, mut b] = [[0.0]; 2];
    /// both.fill_points([&[3.0], &[4.0]], &mut [&mut a, &mut b])?;
    /// assert_eq!([a, b], [[3.0], [8.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_points<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [&mut [f32]],
    ) -> Result<(), Error> {
        self.sampler.points(points, &mut self.listed::<D>(out, None)?, fill_points)
    }

    /// As [`fill_points`](Fields::fill_points), with each output's gradient in one slice per axis.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let [mut a, mut b, mut a_dx, mut a_dy, mut b_dx, mut b_dy] = [[0.0]; 6];
    /// let gradients = &mut [[&mut a_dx[..], &mut a_dy], [&mut b_dx, &mut b_dy]];
    /// both.fill_points_with_gradient([&[3.0], &[4.0]], &mut [&mut a, &mut b], gradients)?;
    /// assert_eq!([a_dx, b_dy], [[1.0], [2.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_points_with_gradient<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [&mut [f32]],
        gradients: &mut [[&mut [f32]; D]],
    ) -> Result<(), Error> {
        self.sampler.points(points, &mut self.listed(out, Some(gradients))?, fill_points)
    }

    /// Writes each output's value at each sample of a grid, x fastest.
    ///
    /// ```
    /// use lanenoise::{Fields, Grid, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let [mut a, mut b] = [[0.0; 4]; 2];
    /// both.fill_grid(&Grid::new([2, 2]), &mut [&mut a, &mut b])?;
    /// assert_eq!([a, b], [[0.0, 1.0, 0.0, 1.0], [0.0, 0.0, 2.0, 2.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_grid<const D: usize>(&self, grid: &Grid<D>, out: &mut [&mut [f32]]) -> Result<(), Error> {
        self.sampler.grid(grid, &mut self.listed::<D>(out, None)?, fill_grid)
    }

    /// As [`fill_grid`](Fields::fill_grid), with each output's gradient in one slice per axis.
    ///
    /// ```
    /// use lanenoise::{Fields, Grid, Noise};
    ///
    /// let both = Fields::new([Noise::coordinate(0), Noise::coordinate(1) * 2.0])?;
    /// let [mut a, mut b, mut a_dx, mut a_dy, mut b_dx, mut b_dy] = [[0.0]; 6];
    /// let gradients = &mut [[&mut a_dx[..], &mut a_dy], [&mut b_dx, &mut b_dy]];
    /// both.fill_grid_with_gradient(&Grid::new([1, 1]), &mut [&mut a, &mut b], gradients)?;
    /// assert_eq!([a_dx, b_dy], [[1.0], [2.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_grid_with_gradient<const D: usize>(
        &self,
        grid: &Grid<D>,
        out: &mut [&mut [f32]],
        gradients: &mut [[&mut [f32]; D]],
    ) -> Result<(), Error> {
        self.sampler.grid(grid, &mut self.listed(out, Some(gradients))?, fill_grid)
    }

    /// Its one output as a `Field`, with no new build. For lanenoise's own packages, which hold every field as `Fields`.
    #[doc(hidden)]
    pub fn only(&self) -> Result<Field, Error> {
        self.check("the number of outputs", 1)?;
        Ok(Field { noise: self.noises[0].clone(), sampler: self.sampler.clone() })
    }

    pub(crate) fn listed<'a, 'v, 'g, const D: usize>(
        &self,
        values: &'a mut [&'v mut [f32]],
        gradients: Option<&'a mut [[&'g mut [f32]; D]]>,
    ) -> Result<Slices<'a, 'v, 'g, D>, Error> {
        self.check("the number of outputs", values.len())?;
        gradients.iter().try_for_each(|gradients| self.check("the number of gradients", gradients.len()))?;
        Ok(Slices { values, gradients: gradients.unwrap_or_default() })
    }

    fn check(&self, what: &'static str, count: usize) -> Result<(), Error> {
        let expected = self.noises.len();
        if count == expected {
            Ok(())
        } else {
            Err(Error::setting(what, count, format!("{expected}, one for each noise")))
        }
    }
}

impl std::fmt::Debug for Fields {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Fields").field("noises", &self.noises).field("kernel", &self.kernel()).finish()
    }
}
