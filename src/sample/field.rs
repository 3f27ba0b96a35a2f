//! A built field, and the ways to sample it.

use std::sync::Arc;

use super::grid::Grid;
use super::sampler::{Coordinate, Sampler, fill_grid, fill_points};
use crate::describe::noise::Noise;
use crate::engine::watcher::Watcher;
use crate::engine::{lone_layer, single};
use crate::error::Error;
use crate::kernels::dispatch::Kernel;
use crate::kernels::planes::{NAN, Planes, Sloped};

/// A function from positions to `f32` values, made by [`Noise::build`].
///
/// It is cheap to clone and can be shared between threads. Each thread that samples keeps up to
/// 1 MiB of work space, so repeated calls allocate nothing. [`Fields`](crate::Fields) has several outputs.
///
/// # Gradients
///
/// The `_with_gradient` methods also give the analytic partial derivatives, per unit of position.
/// The value has the same bits as without them. On a crease, the gradient is that of one side:
/// the positive side for `abs`, `ridged` and `billow`; the first operand for `min` and `max`; the
/// unclamped side for `clamp` and `blend`; one of the equally near points for `cellular`. It is 0
/// at a cellular point itself under `Euclidean`, and it ignores jumps, such as those of `floor` and `Feature::Value`.
/// Where the value is NaN, so is the gradient; a gradient beyond `f32` is infinite or NaN.
#[derive(Clone)]
pub struct Field {
    pub(super) noise: Noise,
    pub(crate) sampler: Sampler,
}

impl Noise {
    /// Checks the description and picks the fastest kernel for this CPU.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert!(Noise::perlin(1).fbm(6).build().is_ok());
    /// assert!(Noise::perlin(1).fbm(0).build().is_err());
    /// ```
    ///
    /// # Errors
    /// The first mistake in the description.
    pub fn build(&self) -> Result<Field, Error> {
        Ok(Field { noise: self.clone(), sampler: Sampler::new(std::slice::from_ref(self))? })
    }
}

impl Field {
    /// The description that this was built from.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let hills = Noise::perlin(1).frequency(0.01).build()?;
    /// let rougher = hills.noise().clone().fbm(4).build()?;
    /// assert_ne!(rougher.noise(), hills.noise());
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn noise(&self) -> &Noise {
        &self.noise
    }

    /// The kernel that it runs on.
    ///
    /// ```
    /// use lanenoise::{Kernel, Noise};
    ///
    /// let hills = Noise::perlin(1).frequency(0.01).build()?;
    /// assert!(Kernel::available().contains(&hills.kernel()));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn kernel(&self) -> Kernel {
        self.sampler.kernel.kernel()
    }

    /// The same field on another kernel.
    ///
    /// ```
    /// use lanenoise::{Kernel, Noise};
    ///
    /// let hills = Noise::perlin(1).frequency(0.01).build()?;
    /// assert_eq!(hills.clone().with_kernel(Kernel::Scalar)?.at([3.0, 4.0]), hills.at([3.0, 4.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::KernelUnavailable`] if this CPU cannot run it.
    pub fn with_kernel(self, kernel: Kernel) -> Result<Field, Error> {
        Ok(Field { sampler: self.sampler.with_kernel(kernel)?, ..self })
    }

    /// The same field, whose work is watched. For lanenoise's own tests.
    #[doc(hidden)]
    pub fn watched(self, watcher: Arc<dyn Watcher>) -> Field {
        Field { sampler: Sampler { watcher: Some(watcher), ..self.sampler }, ..self }
    }

    /// The least and the greatest value that the field can take in so many dimensions. Either may
    /// be infinite. Sums of many octaves stay well inside them.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!((Noise::perlin(1).frequency(0.01) * 50.0 + 10.0).build()?.bounds(2)?, (-40.0, 60.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Dimensions`] if the noise does not exist in that many.
    pub fn bounds(&self, dimensions: usize) -> Result<(f32, f32), Error> {
        self.sampler.bounds(dimensions).map(|bounds| (bounds[0].low, bounds[0].high))
    }

    /// A range that holds every value but NaN in the box between two opposite corners, borders included.
    ///
    /// It takes about as long as a few dozen single samples, so a voxel game can tell that a chunk is all
    /// air or all rock without filling it. It lies within the [`bounds`](Field::bounds), and is tighter
    /// for a smaller box. Unlike the bounds, it may tighten in a later release.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let density = (Noise::perlin(1).frequency(0.01).fbm(4) - Noise::coordinate(1) * 0.02).build()?;
    /// let (_, highest) = density.range([0.0, 64.0, 0.0], [15.0, 79.0, 15.0])?;
    /// assert!(highest < 0.0, "all air");
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Dimensions`], and [`Error::Setting`] for a corner with a NaN. A corner may be infinite.
    pub fn range<const D: usize>(&self, from: [f64; D], to: [f64; D]) -> Result<(f32, f32), Error> {
        let mut found = (NAN, NAN);
        self.sampler.range(&from, &to, &mut |_, range| found = (range.low, range.high))?;
        Ok(found)
    }

    /// The value at one position of one to four coordinates. It is NaN if the noise does not
    /// exist in that many dimensions. For many positions, the fills are much faster, and so is a
    /// [`cursor`](Field::cursor) for loops over a grid.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let hills = Noise::perlin(1).frequency(0.01).build()?;
    /// assert_eq!(hills.at([3.0]), hills.at([3.0, 0.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[inline]
    pub fn at<const D: usize>(&self, position: [f64; D]) -> f32 {
        const { assert!(D >= 1 && D <= 4, "a position has one to four coordinates") };
        lone_layer::value(&self.sampler.program, self.sampler.kernel, position).unwrap_or_else(|| {
            let [x, y, z, w] = single::padded(&position);
            self.sampler.value(D, x, y, z, w)
        })
    }

    /// As [`at`](Field::at), but with an error that names the cause where that gives NaN.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let map = Noise::perlin(1).frequency(0.01).gullies(50.0, 0.1, 3).build()?;
    /// assert_eq!(map.try_at([3.0, 4.0])?, map.at([3.0, 4.0]));
    /// assert!(map.try_at([3.0, 4.0, 5.0]).unwrap_err().to_string().contains("1 or 2 dimensions"));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Dimensions`], and [`Error::Setting`] for a position that is not finite or that overflows.
    pub fn try_at<const D: usize>(&self, position: [f64; D]) -> Result<f32, Error> {
        Some(self.at(position))
            .filter(|value| !value.is_nan())
            .ok_or_else(|| self.sampler.cause_of_nan(&position))
    }

    /// As [`at`](Field::at), with the [gradient](Field#gradients).
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let ramp = (Noise::coordinate(0) * 2.0 - Noise::coordinate(1)).build()?;
    /// assert_eq!(ramp.at_with_gradient([3.0, 1.0]), (5.0, [2.0, -1.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn at_with_gradient<const D: usize>(&self, position: [f64; D]) -> (f32, [f32; D]) {
        const { assert!(D >= 1 && D <= 4, "a position has one to four coordinates") };
        let [x, y, z, w] = single::padded(&position);
        let Sloped { value, slopes } = self.sampler.sloped(D, x, y, z, w);
        (value, std::array::from_fn(|axis| slopes[axis]))
    }

    /// Writes the value at each point, given as one slice of coordinates per axis.
    ///
    /// ```
    /// let field = lanenoise::Noise::perlin(1).build()?;
    /// let (xs, ys) = ([0.1f32, 7.5], [2.0f32, -3.25]);
    /// let mut values = [0.0; 2];
    /// field.fill_points([&xs[..], &ys[..]], &mut values)?;
    /// assert_eq!(values[1], field.at([7.5, -3.25]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Length`] unless all the slices are equally long, and [`Error::Dimensions`].
    pub fn fill_points<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [f32],
    ) -> Result<(), Error> {
        self.sampler.points(points, &mut Planes::new(out, []), fill_points)
    }

    /// As [`fill_points`](Field::fill_points), with the [gradient](Field#gradients) in one slice per axis.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let ramp = (Noise::coordinate(0) * 2.0 - Noise::coordinate(1)).build()?;
    /// let [mut values, mut dx, mut dy] = [[0.0; 2]; 3];
    /// ramp.fill_points_with_gradient([&[1.0, 3.0], &[0.0, 1.0]], &mut values, [&mut dx, &mut dy])?;
    /// assert_eq!((values[1], dx[1], dy[1]), (5.0, 2.0, -1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_points_with_gradient<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [f32],
        gradient: [&mut [f32]; D],
    ) -> Result<(), Error> {
        self.sampler.points(points, &mut Planes::new(out, gradient.map(|slope| &mut *slope)), fill_points)
    }

    /// Writes the value at each sample of a grid, x fastest. This is the fastest way to sample.
    ///
    /// ```
    /// use lanenoise::{Grid, Noise};
    ///
    /// let hills = Noise::perlin(1).frequency(0.01).build()?;
    /// let mut heights = vec![0.0; 257 * 257];
    /// hills.fill_grid(&Grid::new([257, 257]), &mut heights)?;
    /// assert_eq!(heights[4 * 257 + 3], hills.at([3.0, 4.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Length`] unless `out` has one entry per sample, [`Error::GridOverflow`] and
    /// [`Error::Dimensions`].
    pub fn fill_grid<const D: usize>(&self, grid: &Grid<D>, out: &mut [f32]) -> Result<(), Error> {
        self.sampler.grid(grid, &mut Planes::new(out, []), fill_grid)
    }

    /// As [`fill_grid`](Field::fill_grid), into a new `Vec`.
    ///
    /// ```
    /// use lanenoise::{Grid, Noise};
    ///
    /// let heights = Noise::perlin(1).frequency(0.01).build()?.grid_values(&Grid::new([65, 33]))?;
    /// assert_eq!(heights.len(), 65 * 33);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of `fill_grid`, and [`Error::Setting`] if there is not enough memory.
    pub fn grid_values<const D: usize>(&self, grid: &Grid<D>) -> Result<Vec<f32>, Error> {
        let samples = grid.samples()?;
        let mut values = bytemuck::try_zeroed_vec(samples).map_err(|()| {
            Error::setting(
                "the number of samples",
                samples,
                "small enough to fit in memory; fill the grid in chunks",
            )
        })?;
        self.fill_grid(grid, &mut values).map(|()| values)
    }

    /// As [`fill_grid`](Field::fill_grid), with the [gradient](Field#gradients) in one slice per axis.
    ///
    /// ```
    /// use lanenoise::{Grid, Noise};
    ///
    /// let ramp = (Noise::coordinate(0) * 2.0 - Noise::coordinate(1)).build()?;
    /// let [mut values, mut dx, mut dy] = [[0.0; 4]; 3];
    /// ramp.fill_grid_with_gradient(&Grid::new([2, 2]), &mut values, [&mut dx, &mut dy])?;
    /// assert_eq!((values[3], dx[3], dy[3]), (1.0, 2.0, -1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_grid_with_gradient<const D: usize>(
        &self,
        grid: &Grid<D>,
        out: &mut [f32],
        gradient: [&mut [f32]; D],
    ) -> Result<(), Error> {
        self.sampler.grid(grid, &mut Planes::new(out, gradient.map(|slope| &mut *slope)), fill_grid)
    }
}

impl std::fmt::Debug for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Field").field("noise", &self.noise).field("kernel", &self.kernel()).finish()
    }
}
