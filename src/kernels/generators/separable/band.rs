//! The rows of a grid, or its slices, prepared for one octave.

use super::stages::Along;
use crate::kernels::generators::region::{BAND, cell_changes, runs};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::Spots;

/// Up to `BAND` samples along y or z, and the lattice lines that they lie between.
#[repr(align(64))]
pub struct Band {
    /// For each sample: its distance from the low corner, its fade, their product, and the fade's slope.
    along: [[f32; BAND]; 4],
    /// The hash of each lattice line. The entry after the last may be read, and is ignored.
    pub(super) hashes: [u32; 2 * BAND + 1],
    /// The samples between line `i` and line `i + 1` end at `ends[i]`. There are none where the
    /// grid steps over a whole cell.
    ends: [u8; 2 * BAND],
    pub(super) lines: usize,
}

impl Band {
    pub const EMPTY: Band =
        Band { along: [[0.0; BAND]; 4], hashes: [0; 2 * BAND + 1], ends: [0; 2 * BAND], lines: 0 };

    #[inline(always)]
    pub(super) fn prepare<L: Lanes>(&mut self, lanes: L, spots: &[Spots<L>], len: usize) {
        for (index, spots) in spots.iter().enumerate().take(BAND / L::N) {
            let Along::<L, 1> { t, product, fades } = Along::new(lanes, lanes.load(&spots[0]));
            each!(i in 4 => store_to::<L>(&mut self.along[i][index * L::N..], [t, fades[0], product, fades[1]][i]));
        }
        let hashes =
            |sample: usize| each!(i in 2 => spots[sample / L::N][1 + i].as_ref()[sample % L::N].to_bits());
        let (mut last, mut top) = (0, hashes(0)[0]);
        self.hashes[0] = top;
        for run in runs(cell_changes(lanes, spots, len), len) {
            let [low, high] = hashes(run.start);
            if low != top {
                (self.ends[last], self.hashes[last + 1]) = (run.start as u8, low);
                last += 1;
            }
            (self.ends[last], self.hashes[last + 1]) = (run.end as u8, high);
            (last, top) = (last + 1, high);
        }
        self.lines = last + 1;
    }

    #[inline(always)]
    pub(super) fn ends(&self) -> &[u8] {
        &self.ends[..self.lines - 1]
    }

    /// One sample's position, in every lane.
    #[inline(always)]
    pub(super) fn along<L: Lanes>(&self, lanes: L, sample: usize) -> Along<L, 1> {
        let [t, fade, product, slope] = each!(i in 4 => lanes.splat(self.along[i][sample]));
        Along { t, product, fades: [fade, slope, slope] }
    }
}
