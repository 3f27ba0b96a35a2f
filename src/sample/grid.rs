//! A regular grid of positions.

use crate::describe::per_axis::PerAxis;
use crate::engine::grid_axis::GridAxis;
use crate::error::Error;

/// A box of evenly spaced samples in `D` dimensions, from 1 to 4. In memory x runs fastest.
///
/// Sample `i` of an axis lies at `origin + (start + i) as f64 * step`. Chunks of one world should
/// share their `origin` and `step` and differ in `start`: then their positions, and so their
/// values, agree to the bit.
///
/// ```
/// use lanenoise::Grid;
///
/// // Neighbouring chunks that share a column.
/// let west = Grid::new([65, 65]).step(0.25);
/// let east = west.start([64, 0]);
/// assert_eq!(east.samples()?, 65 * 65);
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Grid<const D: usize> {
    pub(crate) axes: [GridAxis; D],
}

impl<const D: usize> Grid<D> {
    /// A grid with so many samples along each axis, one unit apart, starting at 0.
    ///
    /// ```
    /// use lanenoise::Grid;
    ///
    /// assert_eq!(Grid::new([16, 384, 16]).samples()?, 98_304);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn new(size: [usize; D]) -> Self {
        const { assert!(D >= 1 && D <= 4, "a grid has one to four axes") };
        Grid { axes: size.map(|size| GridAxis { size, ..GridAxis::ABSENT }) }
    }

    /// Sets the index of the first sample along each axis.
    ///
    /// ```
    /// use lanenoise::Grid;
    ///
    /// assert_eq!(Grid::new([65, 65]).start([64, -128]).position([1, 0]), [65.0, -128.0]);
    /// ```
    pub fn start(mut self, start: [i64; D]) -> Self {
        self.axes.iter_mut().zip(start).for_each(|(axis, start)| axis.start = start);
        self
    }

    /// Sets the position of index 0 along each axis.
    ///
    /// ```
    /// use lanenoise::Grid;
    ///
    /// let pixel_centres = Grid::new([64, 64]).origin([0.5, 0.5]);
    /// assert_eq!(pixel_centres.position([1, 0]), [1.5, 0.5]);
    /// ```
    pub fn origin(mut self, origin: [f64; D]) -> Self {
        self.axes.iter_mut().zip(origin).for_each(|(axis, origin)| axis.origin = origin);
        self
    }

    /// Sets the distance between samples. It may be negative.
    ///
    /// ```
    /// use lanenoise::Grid;
    ///
    /// assert_eq!(Grid::new([64, 64]).step([2.0, -0.5]).position([3, 4]), [6.0, -2.0]);
    /// ```
    pub fn step(mut self, step: impl PerAxis<f64>) -> Self {
        self.axes.iter_mut().zip(step.spread(1.0)).for_each(|(axis, step)| axis.step = step);
        self
    }

    /// The number of samples along each axis.
    ///
    /// ```
    /// assert_eq!(lanenoise::Grid::new([65, 33]).size(), [65, 33]);
    /// ```
    pub fn size(&self) -> [usize; D] {
        self.axes.map(|axis| axis.size)
    }

    /// What [`start`](Grid::start) has set.
    ///
    /// ```
    /// assert_eq!(lanenoise::Grid::new([65, 33]).start([64, -32]).get_start(), [64, -32]);
    /// ```
    pub fn get_start(&self) -> [i64; D] {
        self.axes.map(|axis| axis.start)
    }

    /// What [`origin`](Grid::origin) has set.
    ///
    /// ```
    /// assert_eq!(lanenoise::Grid::new([65, 33]).get_origin(), [0.0, 0.0]);
    /// ```
    pub fn get_origin(&self) -> [f64; D] {
        self.axes.map(|axis| axis.origin)
    }

    /// What [`step`](Grid::step) has set.
    ///
    /// ```
    /// assert_eq!(lanenoise::Grid::new([65, 33]).step(0.5).get_step(), [0.5, 0.5]);
    /// ```
    pub fn get_step(&self) -> [f64; D] {
        self.axes.map(|axis| axis.step)
    }

    /// Where a sample lies. Its index is counted from the grid's own first sample, and may lie past the last.
    ///
    /// ```
    /// let chunk = lanenoise::Grid::new([65, 65]).start([64, 0]).step(0.5);
    /// assert_eq!(chunk.position([2, 1]), [33.0, 0.5]);
    /// ```
    pub fn position(&self, index: [usize; D]) -> [f64; D] {
        std::array::from_fn(|axis| self.axes[axis].position(index[axis]))
    }

    /// The number of samples, which is the length that a fill's slices must have.
    ///
    /// ```
    /// use lanenoise::Grid;
    ///
    /// assert_eq!(Grid::new([65, 33]).samples()?, 2145);
    /// assert!(Grid::new([usize::MAX, 2]).samples().is_err());
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::GridOverflow`] if that number, or a sample's index, overflows.
    pub fn samples(&self) -> Result<usize, Error> {
        if self.axes.iter().any(|axis| axis.size == 0) {
            return Ok(0);
        }
        self.axes.iter().enumerate().try_fold(1usize, |samples, (index, axis)| {
            let last = axis.start.checked_add_unsigned(axis.size as u64 - 1);
            match (last, samples.checked_mul(axis.size)) {
                (Some(_), Some(samples)) => Ok(samples),
                _ => Err(Error::GridOverflow { axis: index }),
            }
        })
    }

    #[inline(always)]
    pub(crate) fn four_axes(&self) -> [GridAxis; 4] {
        let mut axes = [GridAxis::ABSENT; 4];
        axes[..D].copy_from_slice(&self.axes);
        axes
    }
}
