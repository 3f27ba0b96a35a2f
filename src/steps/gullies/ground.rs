//! What gullies know of the map that they carve: its slopes and bends, and their depth, all smoothed over a coarse lattice.

use std::array::from_fn;

use crate::kernels::lanes::prelude::*;
use crate::steps::coarse::lattice::Coarse;
use crate::steps::resampling::curve::TapWeights;

/// The slopes along x and y, the bends along x and y, and the depth.
pub const QUANTITIES: usize = 5;

/// How one quantity comes from the lattice's samples.
#[derive(Clone, Copy)]
pub struct Quantity {
    /// 0 for the map, and 1 for the depth.
    pub output: usize,
    /// For its value, and its slopes along x and y. One that is always 0 has none.
    pub planes: [Option<Blending>; 3],
}

#[derive(Clone, Copy)]
pub struct Blending {
    /// Along x and y.
    pub curves: [TapWeights; 2],
    /// It makes derivatives per `size`.
    pub factor: f32,
}

pub fn quantities(lattice: &Coarse, size: f64) -> [Quantity; QUANTITIES] {
    let rates: [f64; 2] = from_fn(|axis| size / lattice.cells[axis]);
    // Each curve, and how many derivatives that is.
    let (smooth, slope, bend) =
        ((TapWeights::SMOOTH, 0), (TapWeights::SMOOTH.derivative(), 1), (TapWeights::BEND, 2));
    let plane = |mut along: [(TapWeights, usize); 2], plane: usize| {
        if let Some(axis) = plane.checked_sub(1) {
            along[axis] = (along[axis].0.derivative(), along[axis].1 + 1);
        }
        let factor: f64 = (0..2).flat_map(|axis| std::iter::repeat_n(rates[axis], along[axis].1)).product();
        let is_zero = (0..2).any(|axis| along[axis].1 > 0 && !lattice.inner.reads[axis]);
        (!is_zero).then_some(Blending { curves: along.map(|(curve, _)| curve), factor: factor as f32 })
    };
    [
        ([slope, smooth], 0),
        ([smooth, slope], 0),
        ([bend, smooth], 0),
        ([smooth, bend], 0),
        ([smooth, smooth], 1),
    ]
    .map(|(along, output)| Quantity { output, planes: from_fn(|number| plane(along, number)) })
}

impl Blending {
    /// One sample, in every lane. Its 16 taps have y fastest and a vector's room after them, and it lies so far between them.
    #[inline(always)]
    pub fn at<L: Lanes>(&self, lanes: L, taps: &[f32], shares: [f32; 2]) -> L::F {
        const { assert!(L::N >= 4) };
        let [x, y] = each!(axis in 2 => self.curves[axis].weights(lanes, lanes.splat(shares[axis])));
        // The first four lanes take a row each.
        let rows = self.curves[0]
            .blend(
                lanes,
                x,
                4,
                #[inline(always)]
                |column| load_from(lanes, &taps[4 * column..]),
            )
            .store();
        self.curves[1].blend(
            lanes,
            y,
            4,
            #[inline(always)]
            |row| lanes.splat(rows.as_ref()[row]),
        ) * lanes.splat(self.factor)
    }
}
