//! The work of the provided methods of `Source`. It is not generic, so it is compiled here and not in the user's crate.

use std::array::from_fn;
use std::ops;

use crate::basics::local::{Local, room, with_local};
use crate::describe::slopes::power_of_two_below;
use crate::kernels::operators::known::Range;

/// So many samples' coordinates fit the first-level cache.
const BATCH: usize = 1024;

thread_local! {
    static LISTS: Local<[Vec<f64>; 4]> = Local::default();
    static SIDES: Local<[Vec<f32>; 2]> = Local::default();
}

/// A user's bounds, with `±f32::MAX` for no bound.
pub fn finite((low, high): (f32, f32)) -> Range {
    Range { low, high }.within(Range::ALL)
}

/// A user's value, brought within their bounds.
#[inline(always)]
pub fn held(value: f32, Range { low, high }: Range) -> f32 {
    let value = if value.is_nan() { 0.0 } else { value };
    let value = if value < low { low } else { value };
    if value > high { high } else { value }
}

/// Takes a list of coordinates for each axis, and the places of those samples in a grid.
pub type Batch<'a> = &'a mut dyn FnMut(&[&[f64]], ops::Range<usize>);

/// Lists the positions of a grid, a few whole rows at a time.
pub fn in_batches(axes: &[&[f64]], fill: Batch) {
    let (width, samples) = (axes[0].len(), axes.iter().map(|list| list.len()).product::<usize>());
    if samples == 0 {
        return;
    }
    let most = samples.min((BATCH / width).max(1) * width);
    with_local(&LISTS, |lists| {
        // Every batch has the same x.
        room(&mut lists[0], most).chunks_mut(width).for_each(|row| row.copy_from_slice(axes[0]));
        for first in (0..samples).step_by(most) {
            let (len, mut stride) = (most.min(samples - first), width);
            for (list, own) in lists.iter_mut().zip(axes).skip(1) {
                for (row, to) in room(list, len).chunks_mut(width).enumerate() {
                    to.fill(own[(first + row * width) / stride % own.len()]);
                }
                stride *= own.len();
            }
            fill(
                &lists.each_ref().map(|list| list.get(..len).unwrap_or_default())[..axes.len()],
                first..first + len,
            );
        }
    });
}

/// Does what `Source::fill` does.
type Values<'a> = &'a dyn Fn(&[&[f64]], &mut [f32]);

/// Central differences. The distance to either side is a power of two, so that it is added exactly.
pub struct Differences {
    bounds: Range,
    least_distance: f64,
    /// The least distance as a share of the coordinate, below which the two sides could not be told apart.
    least_share: f64,
}

impl Differences {
    /// For a function of `f64` positions. At 1/256 of a feature, the error from its curvature is about 1e-4 of its slope, and that
    /// from rounding to `f32` is less. The share leaves 12 bits of the distance.
    pub fn for_features(bounds: (f32, f32), feature_size: f64) -> Differences {
        Differences {
            bounds: finite(bounds),
            least_distance: feature_size / 256.0,
            least_share: 1.0 / (1u64 << 40) as f64,
        }
    }

    /// For a function of an `f32`. The share leaves 13 bits of the distance.
    pub fn for_values(bounds: (f32, f32)) -> Differences {
        Differences { bounds: finite(bounds), least_distance: 1.0 / 1024.0, least_share: 1.0 / 1024.0 }
    }

    fn distance(&self, x: f64) -> f64 {
        power_of_two_below(self.least_distance.max(x.abs() * self.least_share))
    }

    pub fn fill(&self, fill: Values, positions: &[&[f64]], out: &mut [f32], gradient: &mut [&mut [f32]]) {
        fill(positions, out);
        with_local(&LISTS, |[moved, ..]| {
            with_local(&SIDES, |sides| {
                for (axis, (own, slopes)) in positions.iter().zip(gradient.iter_mut()).enumerate() {
                    for (side, sign) in sides.iter_mut().zip([-1.0, 1.0]) {
                        moved.clear();
                        moved.extend(
                            own.iter().map(|&x| (x + sign * self.distance(x)).clamp(f64::MIN, f64::MAX)),
                        );
                        side.clear();
                        side.resize(out.len(), 0.0);
                        let lists: [&[f64]; 4] = from_fn(|other| {
                            if other == axis { &moved[..] } else { positions[other % positions.len()] }
                        });
                        fill(&lists[..positions.len()], side);
                    }
                    for (sample, slope) in slopes.iter_mut().enumerate() {
                        let [before, after] =
                            sides.each_ref().map(|side| f64::from(held(side[sample], self.bounds)));
                        *slope = ((after - before) / (2.0 * self.distance(own[sample]))) as f32;
                    }
                }
            })
        });
    }
}
