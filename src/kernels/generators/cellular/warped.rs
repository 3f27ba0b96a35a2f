//! Cellular noise in 2D, for a cell whose nine candidate points are in hand.

use super::kinds::{Keep, Metric};
use super::nearest::{Cellular, Found, STEPS, neighbours};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::warped::add::CachesCells;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::Spot;

#[derive(Clone, Copy)]
struct KeptCandidate<L: Lanes> {
    hash: L::U,
    point: [L::F; 2],
}

pub struct Neighbourhood<L: Lanes> {
    /// In the order in which a search visits them.
    candidates: [[KeptCandidate<L>; 3]; 3],
    spots: [Spot<L>; 2],
}

impl<L: Lanes, M: Metric, K: Keep> CachesCells<L, 2> for Cellular<M, K> {
    type Generator = Self;
    type Cell = Neighbourhood<L>;

    #[inline(always)]
    fn generator(self) -> Self {
        self
    }

    #[inline(always)]
    fn cell(self, lanes: L, octave: &Octave, spots: &[Spot<L>; 2]) -> Self::Cell {
        let hashes = each!(axis in 2 => neighbours(&spots[axis]));
        let candidates = each!(y in 3 => each!(x in 3 => {
            let hash = lanes.word(octave.key) ^ hashes[1][y] ^ hashes[0][x];
            KeptCandidate { hash, point: each!(axis in 2 => self.point(lanes, hash, axis, lanes.splat(STEPS[[x, y][axis]]))) }
        }));
        Neighbourhood { candidates, spots: *spots }
    }

    #[inline(always)]
    fn value(self, lanes: L, octave: &Octave, cell: &Self::Cell, offsets: [L::F; 2], sum: L::F) -> L::F {
        let mut found = Found::none(lanes);
        for KeptCandidate { hash, point } in cell.candidates.as_flattened() {
            let way = each!(axis in 2 => point[axis] - offsets[axis]);
            self.offer(lanes, &mut found, self.measure::<L, 2>(lanes, way), way, *hash);
        }
        let spots = each!(axis in 2 => Spot { offset: offsets[axis], ..cell.spots[axis] });
        sum + self.result::<L, 2, false>(lanes, octave, &self.widened(lanes, octave, &spots, found)).0
    }
}
