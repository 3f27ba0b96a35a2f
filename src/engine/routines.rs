//! All that the readers of blocks ask of a kernel. Behind this trait, they are compiled only once.

use std::ops::Range;

use super::grid_axis::GridAxis;
use crate::graph::nodes::{Chain, Move};
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known;
use crate::kernels::planes::{Planes, View};
use crate::kernels::strided::Strided;

pub trait Routines {
    /// Lists the coordinates of a grid's samples from number `first` on.
    fn count(&self, axis: &GridAxis, first: usize, out: &mut [f64]);

    fn displace(&self, step: Move, from: Coordinates, push: Option<&[f32]>, out: &mut [f64]);
    /// The same for `samples` of a grid of this size, from the list of its coordinates along an axis, with no need to spread
    /// them out. It may read and write up to `MAX_LANES` more.
    fn displace_axis(
        &self,
        step: Move,
        from: (usize, &[f64]),
        push: &[f32],
        size: [usize; 4],
        samples: Range<usize>,
        out: &mut [f64],
    );
    /// The sum of coordinates times their weights, which starts from -0.
    fn mix(&self, terms: &[(Coordinates, f64)], out: &mut [f64]);
    /// The same for `samples` of a grid of this size, from a list for each of its first three axes, with no need to spread
    /// them out. It may write up to `MAX_LANES` more.
    fn mix_axes(&self, terms: [(&[f64], f64); 3], size: [usize; 4], samples: Range<usize>, out: &mut [f64]);
    fn coordinate(&self, from: Coordinates, scale: f64, out: &mut [f32]);
    /// `there` is the value at the moved position.
    fn chain(&self, chain: Chain, there: View, pushes: &[View], out: &mut Planes);

    fn spread(&self, over: Strided, samples: Range<usize>, from: &[f32], strip: &mut [f32]);
    fn spread_coordinates(&self, over: Strided, samples: Range<usize>, from: &[f64], strip: &mut [f64]);
    fn deliver(&self, over: Strided, samples: Range<usize>, from: View, out: &mut Planes);
    fn deliver_level(&self, over: Strided, samples: Range<usize>, value: f32, out: &mut Planes);
    fn level(&self, value: f32, out: &mut [f32]);
    fn tidy(&self, slopes: &mut [f32]);
    /// Makes slopes into values.
    fn finite(&self, slopes: &[f32], out: &mut [f32]);

    fn extremes(&self, values: &[f32]) -> known::Range;
    /// Whether any value's bits, under `mask`, are `bits`.
    fn any_match(&self, values: &[f32], mask: u32, bits: u32) -> bool;
    /// Whether every coordinate's magnitude is below `limit`. Their number is a multiple of the lanes'.
    fn all_within(&self, coordinates: Coordinates, limit: f32) -> bool;
    /// Sets a bit for each of `len` samples that is open. A mask is closed within a range, but at its ends only if
    /// its first `slopes` slopes are 0.
    fn openings(
        &self,
        mask: View,
        slopes: usize,
        len: usize,
        closed: known::Range,
        bits: &mut [u64],
    ) -> Openings;
}

/// The samples at which a mask is not closed.
pub struct Openings {
    pub count: usize,
    /// Of neighbours that are all open.
    pub runs: usize,
}
