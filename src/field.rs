//! A built field, and the ways to sample it.

use std::sync::Arc;

use crate::engine::{self, Outputs, Program};
use crate::error::AXES;
use crate::kernel::Proof;
use crate::lattice::locate::Coordinates;
use crate::{Error, Grid, Kernel, Noise};

/// A function from positions to `f32` values, made by [`Noise::build`].
///
/// It is cheap to clone and can be shared between threads. Each thread that samples keeps up to
/// 1 MiB of work space, so repeated calls allocate nothing.
///
/// # Gradients
///
/// The `_with_gradient` methods also give the analytic partial derivatives, per unit of position.
/// The value has the same bits as without them. On a crease, the gradient is that of one side:
/// the positive side for `abs`, `ridged` and `billow`; the first operand for `min` and `max`; the
/// unclamped side for `clamp` and `blend`; one of the equally near points for `cellular`. It is 0
/// at a cellular point itself under `Euclidean`, and it ignores the jumps of `Feature::Value`.
/// Where the value is NaN, so is the gradient; a gradient beyond `f32` is infinite or NaN.
#[derive(Clone)]
pub struct Field {
    noise: Noise,
    program: Arc<Program>,
    kernel: Proof,
}

/// The types that a list of coordinates can have: `f32` and `f64`.
pub trait Coordinate: Copy + Send + Sync + sealed::Listed {}

impl Coordinate for f32 {}
impl Coordinate for f64 {}

mod sealed {
    use super::Coordinates;

    pub trait Listed: Sized {
        fn listed(values: &[Self]) -> Coordinates<'_>;
    }

    impl Listed for f32 {
        fn listed(values: &[f32]) -> Coordinates<'_> {
            Coordinates::Single(values)
        }
    }

    impl Listed for f64 {
        fn listed(values: &[f64]) -> Coordinates<'_> {
            Coordinates::Double(values)
        }
    }
}

impl Noise {
    /// Checks the description and picks the fastest kernel for this CPU.
    ///
    /// # Errors
    /// The first mistake in the description.
    pub fn build(&self) -> Result<Field, Error> {
        Ok(Field { noise: self.clone(), program: Arc::new(Program::new(self)?), kernel: Proof::best() })
    }
}

impl Field {
    /// The description that this was built from.
    pub fn noise(&self) -> &Noise {
        &self.noise
    }

    /// The kernel that it runs on.
    pub fn kernel(&self) -> Kernel {
        self.kernel.kernel()
    }

    /// The same field on another kernel.
    ///
    /// # Errors
    /// [`Error::KernelUnavailable`] if this CPU cannot run it.
    pub fn with_kernel(self, kernel: Kernel) -> Result<Field, Error> {
        Ok(Field { kernel: Proof::of(kernel).ok_or(Error::KernelUnavailable(kernel))?, ..self })
    }

    /// The least and the greatest value that the field can take in so many dimensions. Either may
    /// be infinite. Sums of many octaves stay well inside them.
    ///
    /// # Errors
    /// [`Error::Dimensions`] if the noise does not exist in that many.
    pub fn bounds(&self, dimensions: usize) -> Result<(f32, f32), Error> {
        self.program.check(dimensions)?;
        let (low, high) = self.program.plan.bounds(dimensions);
        let open = |bound: f32, end: f32| if bound == end { end * 2.0 } else { bound + 0.0 };
        Ok((open(low, f32::MIN), open(high, f32::MAX)))
    }

    /// The value at one position of one to four coordinates. It is NaN if the noise does not
    /// exist in that many dimensions. For many positions, the fills are much faster.
    #[inline]
    pub fn at<const D: usize>(&self, position: [f64; D]) -> f32 {
        const { assert!(D >= 1 && D <= 4, "a position has one to four coordinates") };
        engine::single::value(&self.program, self.kernel, position)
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
        let (mut value, mut gradient) = ([engine::NAN], [[engine::NAN]; D]);
        let slopes = gradient.each_mut().map(|slope| &mut slope[..]);
        // An error leaves the NaNs in place.
        let _ =
            self.fill_points_with_gradient(position.each_ref().map(std::slice::from_ref), &mut value, slopes);
        (value[0], gradient.map(|[slope]| slope))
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
        self.points(points, &mut Outputs::new(out, []), engine::points::fill)
    }

    /// As [`fill_points`](Field::fill_points), with the [gradient](Field#gradients) in one slice per axis.
    pub fn fill_points_with_gradient<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut [f32],
        gradient: [&mut [f32]; D],
    ) -> Result<(), Error> {
        self.points(points, &mut Outputs::new(out, gradient.map(|slope| &mut *slope)), engine::points::fill)
    }

    /// Writes the value at each sample of a grid, x fastest. This is the fastest way to sample.
    ///
    /// # Errors
    /// [`Error::Length`] unless `out` has one entry per sample, [`Error::GridOverflow`] and
    /// [`Error::Dimensions`].
    pub fn fill_grid<const D: usize>(&self, grid: &Grid<D>, out: &mut [f32]) -> Result<(), Error> {
        self.grid(grid, &mut Outputs::new(out, []), engine::grid::fill)
    }

    /// As [`fill_grid`](Field::fill_grid), with the [gradient](Field#gradients) in one slice per axis.
    pub fn fill_grid_with_gradient<const D: usize>(
        &self,
        grid: &Grid<D>,
        out: &mut [f32],
        gradient: [&mut [f32]; D],
    ) -> Result<(), Error> {
        self.grid(grid, &mut Outputs::new(out, gradient.map(|slope| &mut *slope)), engine::grid::fill)
    }

    pub(crate) fn points<T: Coordinate, const D: usize>(
        &self,
        points: [&[T]; D],
        out: &mut Outputs,
        fill: engine::points::Fill,
    ) -> Result<(), Error> {
        const { assert!(D >= 1 && D <= 4, "a point has one to four coordinates") };
        self.check(D, points[0].len(), out)?;
        for (axis, coordinates) in points.iter().enumerate() {
            check_length(AXES[axis], coordinates.len(), points[0].len())?;
        }
        fill(&self.program, self.kernel, &points.map(T::listed), out);
        Ok(())
    }

    pub(crate) fn grid<const D: usize>(
        &self,
        grid: &Grid<D>,
        out: &mut Outputs,
        fill: engine::grid::Fill,
    ) -> Result<(), Error> {
        self.check(D, grid.samples()?, out)?;
        if out.len() > 0 {
            fill(&self.program, self.kernel, &grid.four_axes(), D, out);
        }
        Ok(())
    }

    #[inline]
    fn check(&self, dimensions: usize, samples: usize, out: &Outputs) -> Result<(), Error> {
        const NAMES: [&str; 5] = ["output", "x gradient", "y gradient", "z gradient", "w gradient"];
        self.program.check(dimensions)?;
        out.all().iter().zip(NAMES).try_for_each(|(slice, name)| check_length(name, slice.len(), samples))
    }
}

#[inline]
fn check_length(slice: &'static str, got: usize, expected: usize) -> Result<(), Error> {
    if got == expected { Ok(()) } else { Err(Error::Length { slice, got, expected }) }
}

impl std::fmt::Debug for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Field").field("noise", &self.noise).field("kernel", &self.kernel()).finish()
    }
}
