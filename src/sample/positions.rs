//! Fills for lists of whole positions, such as a mesh's vertices. The engine wants one list for each axis, so they are
//! taken apart a chunk at a time.

use std::array::from_fn;

use super::field::Field;
use super::fields::Fields;
use super::sampler::{Coordinate, Sampler, check_length};
use crate::basics::local::{Local, room, with_local};
use crate::error::Error;
use crate::kernels::planes::MOST_ZEROS;

/// As many as the engine takes in one block.
const CHUNK: usize = MOST_ZEROS;
/// For a program that is slow to start in a new place. The engine sorts each chunk, and comes to each of its places once.
const SORTED_CHUNK: usize = 1 << 20;

thread_local! {
    static LISTS: Local<Vec<f64>> = const { Local::new(Vec::new()) };
    static SLOPES: Local<Vec<f32>> = const { Local::new(Vec::new()) };
}

/// Calls `fill` for each chunk, with the place of its first position and a list for each axis. With no positions it is
/// called once, so that it can still fail.
fn in_chunks<T: Coordinate, const D: usize>(
    sampler: &Sampler,
    positions: &[impl Copy + Into<[T; D]>],
    mut fill: impl FnMut(usize, [&[T]; D]) -> Result<(), Error>,
) -> Result<(), Error> {
    let most = if sampler.program.own_graph().is_slow_to_start { SORTED_CHUNK } else { CHUNK };
    with_local(&LISTS, |lists| {
        (0..positions.len().max(1)).step_by(most).try_for_each(|first| {
            let chunk = &positions[first..positions.len().min(first + most)];
            let lists: &mut [T] = bytemuck::cast_slice_mut(room(lists, D * chunk.len()));
            for (sample, &position) in chunk.iter().enumerate() {
                position
                    .into()
                    .into_iter()
                    .enumerate()
                    .for_each(|(axis, x)| lists[axis * chunk.len() + sample] = x);
            }
            fill(first, from_fn(|axis| &lists[axis * chunk.len()..][..chunk.len()]))
        })
    })
}

/// # Lists of positions
///
/// A position is an array of `f32` or `f64`, or anything that converts into one, such as glam's `Vec3` and `DVec2`.
/// The values and the errors are those of [`fill_points`](Field::fill_points).
impl Field {
    /// Writes the value at each position.
    ///
    /// ```
    /// let field = lanenoise::Noise::perlin(1).build()?;
    /// let vertices = [[0.1f32, 2.0, 0.0], [7.5, -3.25, 1.0]];
    /// let mut values = [0.0; 2];
    /// field.fill_at(&vertices, &mut values)?;
    /// assert_eq!(values[1], field.at([7.5, -3.25, 1.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_at<T: Coordinate, const D: usize>(
        &self,
        positions: &[impl Copy + Into<[T; D]>],
        out: &mut [f32],
    ) -> Result<(), Error> {
        check_length("output", out.len(), positions.len())?;
        in_chunks(&self.sampler, positions, |first, lists| {
            self.fill_points(lists, &mut out[first..][..lists[0].len()])
        })
    }

    /// As [`fill_at`](Field::fill_at), with the [gradient](Field#gradients) at each position.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let ramp = (Noise::coordinate(0) * 2.0 - Noise::coordinate(1)).build()?;
    /// let (mut values, mut gradients) = ([0.0], [[0.0; 2]]);
    /// ramp.fill_at_with_gradient(&[[3.0f32, 1.0]], &mut values, &mut gradients)?;
    /// assert_eq!((values, gradients), ([5.0], [[2.0, -1.0]]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_at_with_gradient<T: Coordinate, const D: usize>(
        &self,
        positions: &[impl Copy + Into<[T; D]>],
        out: &mut [f32],
        gradients: &mut [impl From<[f32; D]>],
    ) -> Result<(), Error> {
        check_length("output", out.len(), positions.len())?;
        check_length("gradient", gradients.len(), positions.len())?;
        with_local(&SLOPES, |slopes| {
            in_chunks(&self.sampler, positions, |first, lists| {
                let len = lists[0].len();
                let mut planes = room(slopes, D * len).chunks_mut(len.max(1));
                let planes = from_fn(|_| planes.next().unwrap_or_default());
                self.fill_points_with_gradient(lists, &mut out[first..][..len], planes)?;
                for (sample, gradient) in gradients[first..][..len].iter_mut().enumerate() {
                    *gradient = from_fn(|axis| slopes[axis * len + sample]).into();
                }
                Ok(())
            })
        })
    }

    /// As [`fill_at`](Field::fill_at), into a new `Vec`.
    ///
    /// ```
    /// let height = lanenoise::Noise::coordinate(1).build()?;
    /// assert_eq!(height.values_at(&[[0.0, 5.0], [1.0, 8.0]])?, [5.0, 8.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn values_at<T: Coordinate, const D: usize>(
        &self,
        positions: &[impl Copy + Into<[T; D]>],
    ) -> Result<Vec<f32>, Error> {
        let mut values = vec![0.0; positions.len()];
        self.fill_at(positions, &mut values).map(|()| values)
    }
}

impl Fields {
    /// Writes each output's value at each of a [list of positions](Field#lists-of-positions).
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let (both, [mut xs, mut ys]) = (Fields::new([0, 1].map(Noise::coordinate))?, [[0.0; 2]; 2]);
    /// both.fill_at(&[[1.0f32, 2.0], [3.0, 4.0]], &mut [&mut xs, &mut ys])?;
    /// assert_eq!([xs, ys], [[1.0, 3.0], [2.0, 4.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_at<T: Coordinate, const D: usize>(
        &self,
        positions: &[impl Copy + Into<[T; D]>],
        out: &mut [&mut [f32]],
    ) -> Result<(), Error> {
        out.iter().try_for_each(|values| check_length("output", values.len(), positions.len()))?;
        in_chunks(&self.sampler, positions, |first, lists| {
            let mut parts: Vec<&mut [f32]> =
                out.iter_mut().map(|values| &mut values[first..][..lists[0].len()]).collect();
            self.fill_points(lists, &mut parts)
        })
    }
}
