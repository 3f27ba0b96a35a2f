//! Cellular noise at one vector of points.

use super::kinds::{Keep, Metric};
use super::nearest::{Cellular, Found, STEPS, farthest_offset, neighbours};
use crate::kernels::generators::generator::{Generator, Octave, Sample};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::{self, Spot};

/// Gives `visit` the number, the hash and the steps of a cell and of each of its neighbours, x fastest.
#[inline(always)]
pub fn around<L: Lanes, const D: usize>(
    lanes: L,
    octave: &Octave,
    spots: &[Spot<L>; D],
    mut visit: impl FnMut(usize, L::U, [L::F; D]),
) {
    let hashes = each!(axis in D => neighbours(&spots[axis]));
    for plane in 0..3usize.pow(D as u32 - 2) {
        let (z, w) = (plane % 3, plane / 3);
        let mut key = lanes.word(octave.key);
        for axis in 2..D {
            key = key ^ hashes[axis][[z, w][axis - 2]];
        }
        each!(y in 3 => each!(x in 3 => {
            let steps = each!(axis in D => lanes.splat(STEPS[[x, y, z, w][axis]]));
            visit(9 * plane + 3 * y + x, key ^ hashes[1][y] ^ hashes[0][x], steps);
        }));
    }
}

impl<M: Metric, K: Keep> Cellular<M, K> {
    #[inline(always)]
    pub fn search<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        mut found: Found<L, D>,
    ) -> Found<L, D> {
        around(
            lanes,
            octave,
            spots,
            #[inline(always)]
            |_, hash, steps| self.visit(lanes, &mut found, spots, hash, steps),
        );
        self.widened(lanes, octave, spots, found)
    }

    /// Goes on beyond the neighbours, if a point there could still be nearer.
    #[inline(always)]
    pub fn widened<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        found: Found<L, D>,
    ) -> Found<L, D> {
        if self.could_beat(lanes, 2, farthest_offset(spots), self.to_beat(lanes, &found)) {
            let mut wider = found;
            self.search_wider(lanes, octave, &{ *spots }, &mut wider);
            return wider;
        }
        found
    }
}

impl<M: Metric, K: Keep> Generator for Cellular<M, K> {
    type Reach = spot::Neighbours;
    const LEAST_DIMENSIONS: usize = K::DIMENSIONS[0];
    const DIMENSIONS: usize = K::DIMENSIONS[1];
    const CURVED: bool = false;

    #[inline(always)]
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D> {
        let (value, slopes) = self.result::<L, D, SLOPES>(
            lanes,
            octave,
            &self.search(lanes, octave, spots, Found::none(lanes)),
        );
        (sum + value, slopes)
    }
}
