//! The rows of a grid, or its slices, prepared for one octave.

use super::Along;
use crate::generators::region::{BAND, cell_changes, runs};
use crate::lanes::prelude::*;
use crate::lanes::vectors_mut;
use crate::lattice::Spots;

/// Up to `BAND` samples along y or z, and the lattice lines that they lie between.
#[repr(align(64))]
pub struct Band {
    /// For each sample: its distance from the low corner, its fade and the fade's slope.
    along: [[f32; BAND]; 3],
    /// The hash of each lattice line. The entry after the last may be read, and is ignored.
    pub(super) hashes: [u32; 2 * BAND + 1],
    /// The samples between line `i` and line `i + 1` end at `ends[i]`. There are none where the
    /// grid steps over a whole cell.
    ends: [u8; 2 * BAND],
    pub(super) lines: usize,
}

impl Band {
    pub const EMPTY: Band =
        Band { along: [[0.0; BAND]; 3], hashes: [0; 2 * BAND + 1], ends: [0; 2 * BAND], lines: 0 };

    #[inline(always)]
    pub(super) fn prepare<L: Lanes>(&mut self, lanes: L, spots: &[Spots<L>], len: usize) {
        vectorized!(lanes, {
            for (index, spots) in spots.iter().enumerate() {
                let Along::<L> { t, fades } = Along::new(lanes, lanes.load(&spots[0]));
                for (to, value) in self.along.iter_mut().zip([t, fades[0], fades[1]]) {
                    vectors_mut::<L>(to)[index] = value.store();
                }
            }
            let hash =
                |sample: usize, field: usize| spots[sample / L::N][field].as_ref()[sample % L::N].to_bits();
            let (mut last, mut top) = (0, hash(0, 1));
            self.hashes[0] = top;
            for run in runs(cell_changes(lanes, spots, len), len) {
                if hash(run.start, 1) != top {
                    (self.ends[last], self.hashes[last + 1]) = (run.start as u8, hash(run.start, 1));
                    last += 1;
                }
                top = hash(run.start, 2);
                (self.ends[last], self.hashes[last + 1]) = (run.end as u8, top);
                last += 1;
            }
            self.lines = last + 1;
        })
    }

    #[inline(always)]
    pub(super) fn ends(&self) -> &[u8] {
        &self.ends[..self.lines - 1]
    }

    /// One sample's position, in every lane. It has no second derivative.
    #[inline(always)]
    pub(super) fn along<L: Lanes>(&self, lanes: L, sample: usize) -> Along<L> {
        let [t, fade, slope] = each!(i in 3 => lanes.splat(self.along[i][sample]));
        Along { t, fades: [fade, slope, slope] }
    }
}
