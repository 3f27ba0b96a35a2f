//! The search beyond a cell's neighbours.

use super::kinds::{AnyMetric, Border, Everything, Keep, Metric, Squares};
use super::nearest::{Cellular, Found, farthest_offset};
use crate::kernels::generators::generator::Octave;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::near::{after, before};
use crate::kernels::lattice::spot::Spot;

/// No point that matters is farther than 4, the Manhattan diagonal in 4D or twice the Euclidean one, and
/// ring 5 is at least that far away.
pub const LAST_RING: usize = 4;

/// A cell along one axis: its hash, and the least distance to its point along that axis.
type CellOnAxis<L> = (<L as Lanes>::U, <L as Lanes>::F);

impl<M: Metric, K: Keep> Cellular<M, K> {
    /// Goes on from the neighbours, ring by ring, through the cells that could change the result.
    /// One copy serves all the searches for points, which seldom need it.
    #[inline(always)]
    pub fn search_wider<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        found: &mut Found<L, D>,
    ) {
        if const { K::BORDER } {
            search(lanes, Cellular::<Squares, Border>::new(self.0), octave, spots, found)
        } else {
            search(lanes, Cellular::<AnyMetric, Everything>::new(self.0), octave, spots, found)
        }
    }
}

#[inline(never)]
fn search<L: Lanes, const D: usize, M: Metric, K: Keep>(
    lanes: L,
    cellular: Cellular<M, K>,
    octave: &Octave,
    spots: &[Spot<L>; D],
    found: &mut Found<L, D>,
) {
    vectorized!(lanes, {
        let zero = lanes.splat(0.0);
        let mut steps: [[CellOnAxis<L>; 2 * LAST_RING + 1]; 4] =
            [[(lanes.word(0), zero); 2 * LAST_RING + 1]; 4];
        let mut ends = each!(axis in D => [spots[axis].cell; 2]);
        for ring in 0..=LAST_RING {
            if ring > 2
                && !cellular.could_beat(lanes, ring, farthest_offset(spots), cellular.to_beat(lanes, found))
            {
                break;
            }
            for (axis, (ends, spot)) in ends.iter_mut().zip(spots).enumerate() {
                let lattice = &octave.axes[axis];
                for (cell, index) in ends.iter().zip([LAST_RING - ring, LAST_RING + ring]) {
                    let gap = cellular.gap(lanes, lanes.splat(step(index)), spot.offset);
                    steps[axis][index] = (hashed::along(lanes, lattice, *cell), gap);
                }
                *ends =
                    [before::<L, true>(lanes, lattice, ends[0]), after::<L, true>(lanes, lattice, ends[1])];
            }
            if ring >= 2 {
                visit_ring(lanes, cellular, octave.key, spots, &steps, ring, found);
            }
        }
    })
}

#[inline(always)]
fn step(index: usize) -> f32 {
    index as f32 - LAST_RING as f32
}

#[inline(always)]
fn visit_ring<L: Lanes, const D: usize, M: Metric, K: Keep>(
    lanes: L,
    cellular: Cellular<M, K>,
    key: u32,
    spots: &[Spot<L>; D],
    steps: &[[CellOnAxis<L>; 2 * LAST_RING + 1]; 4],
    ring: usize,
    found: &mut Found<L, D>,
) {
    let (low, high) = (LAST_RING - ring, LAST_RING + ring);
    let along = |axis: usize| if axis < D { low..high + 1 } else { LAST_RING..LAST_RING + 1 };
    let mut to_beat = cellular.to_beat(lanes, found);
    for w in along(3) {
        for z in along(2) {
            for y in along(1) {
                let mut cell = [LAST_RING, y, z, w];
                // A line along x that is inside the ring meets it only at its ends.
                let stride = if cell.contains(&low) || cell.contains(&high) { 1 } else { 2 * ring };
                let gaps = each!(axis in D => steps[axis][cell[axis]].1);
                if !cellular.measure::<L, D>(lanes, gaps).lt(to_beat).any() {
                    continue;
                }
                for x in along(0).step_by(stride) {
                    cell[0] = x;
                    let gaps = each!(axis in D => steps[axis][cell[axis]].1);
                    if cellular.measure::<L, D>(lanes, gaps).lt(to_beat).any() {
                        let [a, b, c, d] = each!(axis in 4 => steps[axis][cell[axis]].0);
                        cellular.visit(
                            lanes,
                            found,
                            spots,
                            lanes.word(key) ^ a ^ b ^ c ^ d,
                            each!(i in D => lanes.splat(step(cell[i]))),
                        );
                        to_beat = cellular.to_beat(lanes, found);
                    }
                }
            }
        }
    }
}
