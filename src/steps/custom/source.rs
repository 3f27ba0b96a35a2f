//! What a user's source must say of itself.

use std::sync::Arc;

use super::defaults::{self, Differences};

/// Your own code as a source of values, for [`Noise::custom`](crate::Noise::custom).
///
/// Only [`bounds`](Source::bounds) and [`fill`](Source::fill) are required. The other methods make it more exact or faster.
///
/// ```
/// use lanenoise::{Noise, Source};
///
/// /// The distance to the nearest well, up to 100.
/// struct Wells(Vec<[f64; 2]>);
///
/// impl Source for Wells {
///     fn bounds(&self) -> (f32, f32) {
///         (0.0, 100.0)
///     }
///
///     fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
///         for (sample, out) in out.iter_mut().enumerate() {
///             let (x, y) = (positions[0][sample], positions[1][sample]);
///             let distances = self.0.iter().map(|well| ((x - well[0]).powi(2) + (y - well[1]).powi(2)).sqrt());
///             *out = distances.fold(100.0, f64::min) as f32;
///         }
///     }
/// }
///
/// let wet = Noise::custom(Wells(vec![[0.0, 0.0], [70.0, 20.0]])).smoothstep(30.0, 10.0);
/// assert_eq!(wet.build()?.at([73.0, 24.0]), 1.0);
/// # Ok::<(), lanenoise::Error>(())
/// ```
///
/// # What your code must do
///
/// Give each position one value, whichever method asks and whichever other positions come with it. The library calls it from
/// any thread, in any order and in batches of any size. It may ask for a position twice, and does not ask where a mask hides
/// the result.
///
/// The field then has the same bits in every chunk and on every kernel. It has them on every machine too if your code does:
/// `+`, `-`, `*`, `/` and `sqrt` do, but the standard library's `sin`, `exp` and `powf` differ between platforms.
///
/// # What the library does
///
/// - Every coordinate that you get is finite, and none is -0. Every slice that you fill starts out as zeros.
/// - A value outside your bounds becomes the nearer bound, and NaN becomes the value within them that is nearest to 0.
///   Such a value has a gradient of 0.
/// - A slope that is NaN becomes 0. Any other is limited to ±10¹², times the width of your bounds if that is more than 1.
/// - A panic passes on to the caller, and may leave the caller's output partly written. The field stays usable.
/// - Your code may sample other fields.
pub trait Source: Send + Sync + 'static {
    /// The least and the greatest value. Either may be infinite, but tighter bounds let more work be skipped.
    fn bounds(&self) -> (f32, f32);

    /// Writes the value at each position. `positions` has one slice for each axis, x first, and each is as long as `out`.
    fn fill(&self, positions: &[&[f64]], out: &mut [f32]);

    /// How many coordinates it reads, from 1 to 4. It then always gets that many, with zeros for any that the caller lacks.
    /// A map that says 2 is computed only once for each column of a 3D grid.
    ///
    /// By default it gets as many as the caller has, but at least two, since one dimension is the slice `y = 0` of two.
    fn dimensions(&self) -> Option<usize> {
        None
    }

    /// About the size of its smallest features, from 1e-15 to 1e15. The default is 1, which suits noise with one cell to the unit.
    ///
    /// Differences are taken over about 1/256 of this. If a source with large values has a noisy gradient, raise it.
    fn feature_size(&self) -> f64 {
        1.0
    }

    /// As [`fill`](Source::fill), and writes the slope along each axis too. By default those are central differences, for
    /// which `fill` is called twice more for each axis.
    fn fill_with_gradient(&self, positions: &[&[f64]], out: &mut [f32], gradient: &mut [&mut [f32]]) {
        let differences = Differences::for_features(self.bounds(), self.feature_size());
        differences.fill(&|positions, out| self.fill(positions, out), positions, out, gradient);
    }

    /// Writes the value at every combination of these coordinates, with x running fastest. There is a list for each axis.
    ///
    /// Implement it if samples in a row or a box can share work. By default it calls [`fill`](Source::fill).
    fn fill_grid(&self, axes: &[&[f64]], out: &mut [f32]) {
        defaults::in_batches(axes, &mut |positions, samples| self.fill(positions, &mut out[samples]));
    }

    /// A range that holds every value in the box from the least corner to the greatest. By default that is the bounds.
    ///
    /// It only tightens [`Field::range`](crate::Field::range). No value depends on it.
    fn range(&self, from: &[f64], to: &[f64]) -> (f32, f32) {
        let _ = (from, to);
        self.bounds()
    }
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        impl<S: Source + ?Sized> Source for $pointer<S> {
            fn bounds(&self) -> (f32, f32) {
                (**self).bounds()
            }

            fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
                (**self).fill(positions, out);
            }

            fn dimensions(&self) -> Option<usize> {
                (**self).dimensions()
            }

            fn feature_size(&self) -> f64 {
                (**self).feature_size()
            }

            fn fill_with_gradient(&self, positions: &[&[f64]], out: &mut [f32], gradient: &mut [&mut [f32]]) {
                (**self).fill_with_gradient(positions, out, gradient);
            }

            fn fill_grid(&self, axes: &[&[f64]], out: &mut [f32]) {
                (**self).fill_grid(axes, out);
            }

            fn range(&self, from: &[f64], to: &[f64]) -> (f32, f32) {
                (**self).range(from, to)
            }
        }
    )*};
}
pointers!(Box, Arc);
