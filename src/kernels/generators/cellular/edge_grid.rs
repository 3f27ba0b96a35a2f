//! The distance to the nearest border on a grid, in 2D and 3D, for values alone.
//!
//! The points that can be nearest to a cell's rows make most of their borders too. Those borders say how
//! far out another point can matter, which is seldom far enough to reach one.

use super::candidates::{Candidate, GROUP, Stretch};
use super::edge::{Edge, NearPoint};
use super::nearest::Found;
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::paths::{Offer, Paths};
use crate::kernels::generators::region::Region;
use crate::kernels::generators::sheet::{ColumnWriter, RowAxis, Space};
use crate::kernels::lanes::prelude::*;

impl Paths for Edge {
    const OFFER: Offer =
        Offer { values: if COMPACT { 2 } else { 3 }, needs_tuning: true, least_rows: 3.0, ..Offer::NONE };

    #[inline(never)]
    fn sheets<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        region: &Region,
        space: Space,
    ) {
        self.points().stretches::<L, D>(
            lanes,
            octave,
            region,
            space,
            #[inline(always)]
            move |octave, stretch, writer| self.rows::<L, D>(lanes, octave, stretch, writer),
        )
    }
}

impl Edge {
    #[inline(always)]
    fn rows<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        stretch: Stretch<L>,
        writer: &mut ColumnWriter<L>,
    ) {
        let (points, borders) = (self.points(), self.borders());
        let Stretch { candidates, shortlist, offsets, sheet, column, rows } = stretch;
        let spots = sheet.spots::<D>(lanes, column, rows.start);
        // The farthest offset along the axes other than y, which all the rows share.
        let sideways = spots[0].offset.abs().max(spots[2 % D].offset.abs());
        for first in rows.clone().step_by(GROUP) {
            let offsets = each!(i in GROUP => lanes.splat(offsets[(first + i).min(rows.end - 1)]));
            let low = offsets[0].min(offsets[1]).min(offsets[2].min(offsets[3]));
            let high = greatest::<L>(offsets);
            let mut found = [Found::<L, D>::none(lanes); GROUP];
            points.offer_to_group(lanes, &mut found, offsets, candidates, shortlist.kept, RowAxis::Y);
            let (mut next, mut left) = (shortlist.kept, ((1 << candidates.len()) - 1) & !shortlist.kept);
            let reach = loop {
                borders.offer_to_group(lanes, &mut found, offsets, candidates, next, RowAxis::Y);
                let measures =
                    each!(which in 2 => greatest::<L>(each!(i in GROUP => found[i].measures[which])));
                let reach = borders.to_beat(lanes, &Found::<L, D> { measures, ..found[0] });
                next = 0;
                while left != 0 {
                    let Candidate { across, point: y, .. } = candidates[left.trailing_zeros() as usize];
                    let least = points.grow::<L>(across, y - y.max(low).min(high));
                    next |= u32::from(least.lt(reach).any()) << left.trailing_zeros();
                    left &= left - 1;
                }
                if next == 0 {
                    break reach;
                }
            };
            let mut nearest = each!(i in GROUP => found[i].measures[1]);
            if borders.could_beat(lanes, 2, sideways.max(low.abs().max(high.abs())), reach) {
                let mut near = each!(i in GROUP => NearPoint::of(&found[i]));
                for (row, near) in (first..rows.end).zip(&mut near) {
                    self.widen(lanes, octave, &sheet.spots::<D>(lanes, column, row), near);
                }
                nearest = each!(i in GROUP => near[i].measures[1]);
            }
            each!(i in GROUP => if first + i < rows.end {
                let found = Found::<L, D> { measures: [nearest[i]; 2], ..Found::none(lanes) };
                writer.write::<D, false>(lanes, borders.result::<L, D, false>(lanes, octave, &found));
            });
        }
    }
}

#[inline(always)]
fn greatest<L: Lanes>([a, b, c, d]: [L::F; GROUP]) -> L::F {
    a.max(b).max(c.max(d))
}
