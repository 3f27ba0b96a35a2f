//! One sample of a grid at a time, at nearly a grid's speed.

use std::array::from_fn;

use super::bricks::{Bricks, brick_size};
use super::field::Field;
use super::fields::Fields;
use super::grid::Grid;
use super::sampler::Sampler;
use crate::compiler::axes::{Arrangement, Axes};
use crate::describe::per_axis::PerAxis;
use crate::error::Error;
use crate::kernels::operators::known::Wanted;

/// Gives a field's samples on a grid without end, one at a time. It is made by [`Field::cursor`].
///
/// It is for code that calls `get(x, y, z)` in nested loops, in any order. When calls come close together, it fills a
/// small box of the grid around them, and answers from there. It computes scattered calls one by one, as [`Field::at`] does.
/// Either way, the values are those of [`Field::fill_grid`].
///
/// A cursor keeps up to 2 MiB of samples. Keep it from one chunk to the next, and give each thread its own.
/// A [`Source`](crate::Source) of your own may be sampled at places that you have not asked for.
#[derive(Clone)]
pub struct Cursor<const D: usize> {
    field: Field,
    /// It has a brick's size.
    grid: Grid<D>,
    bricks: Bricks<D>,
}

impl Field {
    /// A [`Cursor`] over the grid whose sample `i` lies at `i * step`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let density = (Noise::perlin(1).frequency(0.02).fbm(4) - Noise::coordinate(1) * 0.05).build()?;
    /// let mut cursor = density.cursor(1.0)?;
    /// let mut solid = 0;
    /// for x in 0..16 {
    ///     for z in 0..16 {
    ///         for y in -32..32 {
    ///             solid += usize::from(cursor.get([x, y, z]) > 0.0);
    ///         }
    ///     }
    /// }
    /// assert!(solid > 0 && solid < 16 * 16 * 64);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Dimensions`] if the noise does not exist in `D` dimensions.
    pub fn cursor<const D: usize>(&self, step: impl PerAxis<f64>) -> Result<Cursor<D>, Error> {
        let size = self.sampler.brick_size(D)?;
        let size = from_fn(|axis| size[axis]);
        Ok(Cursor { field: self.clone(), grid: Grid::new(size).step(step), bricks: Bricks::new(size) })
    }
}

impl<const D: usize> Cursor<D> {
    /// Sets the position of index 0 along each axis, as [`Grid::origin`] does.
    ///
    /// ```
    /// let hills = lanenoise::Noise::perlin(1).frequency(0.01).build()?;
    /// let mut voxel_centres = hills.cursor(1.0)?.origin([0.5, 0.5]);
    /// assert_eq!(voxel_centres.get([3, -4]), hills.at([3.5, -3.5]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[must_use]
    pub fn origin(self, origin: [f64; D]) -> Cursor<D> {
        Cursor { grid: self.grid.origin(origin), bricks: Bricks::new(self.bricks.size()), ..self }
    }

    /// The value of the sample with this index.
    ///
    /// ```
    /// let hills = lanenoise::Noise::perlin(1).frequency(0.01).build()?;
    /// assert_eq!(hills.cursor(0.25)?.get([6, -4]), hills.at([1.5, -1.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[inline]
    pub fn get(&mut self, index: [i64; D]) -> f32 {
        // A copy, so that the caller's index can stay in registers.
        self.bricks.in_current(index).unwrap_or_else(|| self.get_elsewhere(from_fn(|axis| index[axis])))
    }

    #[inline(never)]
    fn get_elsewhere(&mut self, index: [i64; D]) -> f32 {
        let Cursor { field, grid, bricks } = self;
        let fill = |corner, values: &mut [f32]| {
            field
                .fill_grid(&grid.start(corner), values)
                .expect("the dimensions are checked, and no brick overflows")
        };
        bricks.in_any(index, fill).unwrap_or_else(|| field.at(grid.start(index).position([0; D])))
    }
}

impl<const D: usize> std::fmt::Debug for Cursor<D> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (origin, step) = (self.grid.get_origin(), self.grid.get_step());
        f.debug_struct("Cursor")
            .field("field", &self.field)
            .field("origin", &origin)
            .field("step", &step)
            .finish()
    }
}

impl Sampler {
    fn brick_size(&self, dimensions: usize) -> Result<[usize; 4], Error> {
        self.program.check(dimensions)?;
        let variant = self.program.variant(dimensions, Wanted::Values);
        let hoisting = &variant.arranged(Arrangement::Grid(Axes::those(|axis| axis < dimensions))).hoisting;
        Ok(brick_size(dimensions, hoisting.keeps_any.then_some(hoisting.inner_axis)))
    }
}

impl Fields {
    /// The sides of the boxes that a cursor fills. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn brick_size(&self, dimensions: usize) -> Result<[usize; 4], Error> {
        self.sampler.brick_size(dimensions)
    }
}
