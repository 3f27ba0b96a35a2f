//! Adds one octave to a batch's sums, and hashes its cells once for each run of rows.

use super::batch::TILE;
use super::locate::{Located, Runs};
use crate::kernels::generators::generator::{Generator, Octave};
use crate::kernels::generators::points::add_located;
use crate::kernels::generators::region::runs;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::near;
use crate::kernels::lattice::spot::Spot;

/// A generator whose work on a cell can be kept.
pub trait CachesCells<L: Lanes, const D: usize>: Copy {
    type Generator: Generator;
    type Cell;
    /// Whether picking a cell from a table is much quicker than hashing it.
    const HAS_TABLES: bool = false;

    fn generator(self) -> Self::Generator;

    fn cell(self, lanes: L, octave: &Octave, spots: &[Spot<L>; D]) -> Self::Cell;

    /// Each lane's own cell, from a table whose lanes repeat four cells. See [`Lanes::pick`].
    #[inline(always)]
    fn pick(self, _: L, _table: &Self::Cell, _entries: L::U) -> Self::Cell {
        const { assert!(!Self::HAS_TABLES, "a generator must have the tables that it offers") };
        unreachable!("this generator has no tables")
    }

    /// As [`Generator::sample`].
    fn value(self, lanes: L, octave: &Octave, cell: &Self::Cell, offsets: [L::F; D], sum: L::F) -> L::F;
}

/// One octave's work on a batch.
pub struct Addition<'a, L: Lanes, const D: usize> {
    pub octave: &'a Octave,
    pub runs: Runs,
    pub located: &'a [Located<'a, L>; D],
    /// One for each row, as are the sums.
    pub picks: &'a [L::Floats],
    pub sums: &'a mut [L::Floats],
}

impl<L: Lanes, const D: usize> Addition<'_, L, D> {
    #[inline(always)]
    pub fn add<G: CachesCells<L, D>>(&mut self, lanes: L, generator: G) {
        vectorized!(lanes, {
            let (octave, Runs { starts, loose, tabled, as_points }, sums) =
                (&{ *self.octave }, self.runs, &mut *self.sums);
            let rows = each!(axis in D => &self.located[axis].tiles.as_flattened()[..sums.len()]);
            let picks = &self.picks[..sums.len()];
            for run in runs(starts, sums.len()) {
                if const { G::HAS_TABLES } && as_points >> run.start & 1 == 1 {
                    add_located(
                        lanes,
                        generator.generator(),
                        self.octave,
                        each!(axis in D => &rows[axis][run.start..]),
                        &mut sums[run],
                    );
                    continue;
                }
                let spots = each!(axis in D => {
                    let from = if loose >> run.start & 1 == 1 { &rows[axis][run.start] } else { &self.located[axis].entries[run.start / TILE] };
                    let [offset, cell] = each!(i in 2 => lanes.load(&from[i]));
                    match G::Generator::axis::<D>(octave, axis) {
                        axis if axis.period == 0 => near::spot::<L, <G::Generator as Generator>::Reach, false>(lanes, &axis, cell.bits(), 0, offset),
                        axis => near::spot::<L, <G::Generator as Generator>::Reach, true>(lanes, &axis, cell.bits(), 0, offset),
                    }
                });
                // It stays in memory. In registers it would crowd out the constants, and be shuffled among them.
                let cell = generator.cell(lanes, octave, &spots);
                let cell = std::hint::black_box(&cell);
                let is_tabled = tabled >> run.start & 1 == 1;
                let (rows, picks) = (each!(axis in D => &rows[axis][run.clone()]), &picks[run.clone()]);
                let sums = &mut sums[run];
                let add = std::convert::identity(
                    #[inline(always)]
                    |cell: &G::Cell, row: usize, sum: &mut L::Floats| {
                        let offsets = each!(axis in D => lanes.load(&rows[axis][row][0]));
                        *sum = generator.value(lanes, octave, cell, offsets, lanes.load(sum)).store();
                    },
                );
                if const { G::HAS_TABLES } && is_tabled {
                    for row in 0..sums.len() {
                        add(
                            &generator.pick(lanes, cell, lanes.load(&picks[row]).bits()),
                            row,
                            &mut sums[row],
                        );
                    }
                } else {
                    for row in 0..sums.len() {
                        add(cell, row, &mut sums[row]);
                    }
                }
            }
        })
    }
}
