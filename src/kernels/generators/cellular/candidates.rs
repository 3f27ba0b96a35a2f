//! The points that the rows of one cell of a grid share, in 2D and 3D.
//!
//! Those rows share every part of each distance but the one along their own axis. Most candidates can be
//! ruled out for all of them together.
//!
//! ```text
//! for each sheet, each run of its rows in one cell, and each vector of columns:
//!     draw the 9 or 27 candidates, and shortlist those that can matter to any of the rows
//!     for each group of four rows:    offer them the shortlist
//! ```

use std::ops::Range;

use super::kinds::{Keep, Metric};
use super::nearest::{Cellular, Found, STEPS, farthest_offset, neighbours};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::region::{BAND, Region, runs};
use crate::kernels::generators::sheet::{ColumnWriter, RowAxis, Sheet, SheetOutput, Space, sheets};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::Spot;

/// The most rows that share each load of a candidate.
pub const GROUP: usize = 4;

#[derive(Clone, Copy)]
pub struct Candidate<L: Lanes> {
    /// The measure along the axes that come before the rows' own, in the order x, z, y.
    pub across: L::F,
    /// Where it lies along the rows' axis.
    pub point: L::F,
    pub hash: L::U,
    /// The way to it along x and along the slices' axis. Only a search that keeps ways needs both, and one whose
    /// rows run along z the second.
    pub way: [L::F; 2],
}

/// The candidates that can matter to some rows.
#[derive(Clone, Copy)]
pub struct Shortlist {
    /// One bit for each.
    pub kept: u32,
    /// Whether a point beyond the candidates can.
    pub is_open: bool,
}

/// One vector of columns, down the rows that lie in one cell.
pub struct Stretch<'a, L: Lanes> {
    pub candidates: &'a [Candidate<L>],
    pub shortlist: Shortlist,
    /// Each of the sheet's rows' offset, and `GROUP` more numbers.
    pub offsets: &'a [f32],
    pub sheet: &'a Sheet<'a, L>,
    pub column: usize,
    pub rows: Range<usize>,
}

impl<M: Metric, K: Keep> Cellular<M, K> {
    /// Calls `fill` for stretches that cover a region.
    #[inline(always)]
    pub fn stretches<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        region: &Region,
        space: Space,
        fill: impl Fn(&Octave, Stretch<L>, &mut ColumnWriter<L>),
    ) {
        vectorized!(lanes, {
            let (octave, zero) = (&{ *octave }, lanes.splat(0.0));
            let mut candidates =
                [Candidate::<L> { across: zero, point: zero, hash: zero.bits(), way: [zero; 2] }; 27];
            let candidates = &mut candidates[..3usize.pow(D as u32)];
            let mut offsets = [0.0; BAND + GROUP];
            sheets::<L, Self, D>(
                lanes,
                octave,
                region,
                space,
                #[inline(always)]
                |sheet, output| {
                    self.cover::<L, D>(lanes, octave, sheet, (&mut *candidates, &mut offsets), output, &fill)
                },
            )
        })
    }

    /// Calls `fill` for the stretches of one sheet, with room for their candidates and their rows' offsets.
    #[inline(always)]
    fn cover<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        sheet: &Sheet<L>,
        (candidates, offsets): (&mut [Candidate<L>], &mut [f32; BAND + GROUP]),
        output: &mut SheetOutput,
        fill: &impl Fn(&Octave, Stretch<L>, &mut ColumnWriter<L>),
    ) {
        for (to, rows) in vectors_mut::<L>(offsets).iter_mut().zip(sheet.rows) {
            *to = rows[0];
        }
        for rows in runs(sheet.changes, sheet.len) {
            let (mut low, mut high) = (lanes.splat(1.0), lanes.splat(-1.0));
            for &offset in &offsets[rows.clone()] {
                (low, high) = (low.min(lanes.splat(offset)), high.max(lanes.splat(offset)));
            }
            for column in 0..sheet.columns.len() {
                let spots = sheet.spots::<D>(lanes, column, rows.start);
                let shortlist = match sheet.along {
                    RowAxis::Z if const { Self::may_run_along_z::<L, D>() } => {
                        self.gather(lanes, octave, &spots, candidates, RowAxis::Z);
                        self.shortlist(lanes, &spots, candidates, [low, high], RowAxis::Z)
                    }
                    _ => {
                        self.gather(lanes, octave, &spots, candidates, RowAxis::Y);
                        self.shortlist(lanes, &spots, candidates, [low, high], RowAxis::Y)
                    }
                };
                let stretch = Stretch { candidates, shortlist, offsets, sheet, column, rows: rows.clone() };
                (*fill)(octave, stretch, &mut output.column_writer(lanes, column, rows.start));
            }
        }
    }

    const fn may_run_along_z<L: Lanes, const D: usize>() -> bool {
        L::TUNED && D == 3 && K::WAYS == 0 && !K::BORDER
    }

    /// A candidate's measure, for a row that lies this far from it along the rows' axis.
    #[inline(always)]
    fn measure_for_row<L: Lanes>(self, candidate: &Candidate<L>, way: L::F, along: RowAxis) -> L::F {
        let measure = self.grow::<L>(candidate.across, way);
        if along == RowAxis::Y { measure } else { self.grow::<L>(measure, candidate.way[1]) }
    }

    /// Offers the candidates whose bits are set to the rows that have these offsets.
    #[inline(always)]
    pub fn offer_to_group<L: Lanes, const D: usize>(
        self,
        lanes: L,
        found: &mut [Found<L, D>; GROUP],
        offsets: [L::F; GROUP],
        candidates: &[Candidate<L>],
        mut bits: u32,
        along: RowAxis,
    ) {
        let along = if const { Self::may_run_along_z::<L, D>() } { along } else { RowAxis::Y };
        while bits != 0 {
            let candidate @ &Candidate { point, hash, way: [dx, dz], .. } =
                &candidates[bits.trailing_zeros() as usize];
            let ways = each!(i in GROUP => point - offsets[i]);
            let measures = match along {
                RowAxis::Y => each!(i in GROUP => self.measure_for_row(candidate, ways[i], RowAxis::Y)),
                RowAxis::Z => each!(i in GROUP => self.measure_for_row(candidate, ways[i], RowAxis::Z)),
            };
            let ways = each!(i in GROUP => each!(axis in D => [dx, ways[i], dz][axis % 3]));
            each!(i in GROUP => self.offer(lanes, &mut found[i], measures[i], ways[i], hash));
            bits &= bits - 1;
        }
    }

    /// The points of a cell and its neighbours, in the order in which a search visits them.
    #[inline(always)]
    fn gather<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        candidates: &mut [Candidate<L>],
        along: RowAxis,
    ) {
        let hashes = each!(axis in D => neighbours(&spots[axis]));
        for (line, candidates) in candidates.as_chunks_mut::<3>().0.iter_mut().enumerate() {
            let ([y, z], key) = ([line % 3, line / 3], lanes.word(octave.key) ^ hashes[1][line % 3]);
            let key = if D == 2 { key } else { key ^ hashes[D - 1][z] };
            each!(x in 3 => self.draw(lanes, spots, key ^ hashes[0][x], [x, y, z], along, &mut candidates[x]));
        }
    }

    /// The candidate of the neighbour that has this hash, and these places in `STEPS`.
    #[inline(always)]
    fn draw<L: Lanes, const D: usize>(
        self,
        lanes: L,
        spots: &[Spot<L>; D],
        hash: L::U,
        cell: [usize; 3],
        along: RowAxis,
        to: &mut Candidate<L>,
    ) {
        let [own, other] = along.ordered([1, D - 1]);
        let point = each!(axis in D => self.point(lanes, hash, axis, lanes.splat(STEPS[cell[axis % 3]])));
        let (dx, aside) = (point[0] - spots[0].offset, point[other] - spots[other].offset);
        let start = self.start::<L>(dx);
        to.across = if D > 2 && along == RowAxis::Y { self.grow::<L>(start, aside) } else { start };
        (to.point, to.hash) = (point[own], hash);
        if K::WAYS > 0 || along == RowAxis::Z {
            to.way = [dx, aside];
        }
    }

    /// For the rows whose offsets are from `low` to `high`.
    #[inline(always)]
    fn shortlist<L: Lanes, const D: usize>(
        self,
        lanes: L,
        spots: &[Spot<L>; D],
        candidates: &[Candidate<L>],
        [low, high]: [L::F; 2],
        along: RowAxis,
    ) -> Shortlist {
        let mut worst = Found::<L, D>::none(lanes);
        for candidate @ &Candidate { point, hash, .. } in candidates {
            let measure = self.measure_for_row(candidate, (point - low).max(high - point), along);
            self.offer(lanes, &mut worst, measure, [point; D], hash);
        }
        let (to_beat, mut kept) = (self.to_beat(lanes, &worst), 0);
        for (index, candidate @ &Candidate { point, .. }) in candidates.iter().enumerate() {
            let best = self.measure_for_row(candidate, point - point.max(low).min(high), along);
            kept |= u32::from((!to_beat.lt(best)).any()) << index;
        }
        let offset = farthest_offset(spots).max(low.abs().max(high.abs()));
        Shortlist { kept, is_open: self.could_beat(lanes, 2, offset, to_beat) }
    }
}
