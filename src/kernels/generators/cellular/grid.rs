//! The nearest points on a grid, in 2D and 3D.

use super::candidates::{GROUP, Stretch};
use super::kinds::{Keep, Metric};
use super::nearest::{Cellular, Found, farthest_offset};
use crate::kernels::generators::generator::{Octave, Sample};
use crate::kernels::generators::paths::{Offer, Paths};
use crate::kernels::generators::region::Region;
use crate::kernels::generators::sheet::{ColumnWriter, Space};
use crate::kernels::generators::warped::sum::{TooFar, Warped};
use crate::kernels::lanes::prelude::*;

impl<M: Metric, K: Keep> Paths for Cellular<M, K> {
    /// The 27 points of 3D are too many for a warped grid to keep in hand.
    const OFFER: Offer =
        Offer { values: 3, slopes: 3, along_z: true, needs_tuning: false, least_rows: 3.0, kept_cells: 2 };

    #[inline(never)]
    fn sheets<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        region: &Region,
        space: Space,
    ) {
        self.stretches::<L, D>(
            lanes,
            octave,
            region,
            space,
            #[inline(always)]
            move |octave, stretch, writer| {
                self.rows::<L, D, SLOPES>(
                    lanes,
                    octave,
                    stretch,
                    writer,
                    #[inline(always)]
                    |found| self.result::<L, D, SLOPES>(lanes, octave, found),
                )
            },
        )
    }

    #[inline(always)]
    fn warped<L: Lanes, const D: usize>(self, lanes: L, warped: Warped) -> Result<(), TooFar> {
        warped.fill::<L, Self, 2>(lanes, self)
    }
}

impl<M: Metric, K: Keep> Cellular<M, K> {
    /// Writes what `result` makes of the points that each row finds.
    #[inline(always)]
    pub fn rows<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        stretch: Stretch<L>,
        writer: &mut ColumnWriter<L>,
        result: impl Fn(&Found<L, D>) -> Sample<L, D>,
    ) {
        let Stretch { candidates, shortlist, offsets, sheet, column, rows } = stretch;
        for first in rows.clone().step_by(GROUP) {
            let offsets = &offsets[first..first + GROUP];
            let mut found = [Found::<L, D>::none(lanes); GROUP];
            self.offer_to_group(
                lanes,
                &mut found,
                each!(i in GROUP => lanes.splat(offsets[i])),
                candidates,
                shortlist.kept,
                sheet.along,
            );
            // No offset is over ½, so one test clears nearly every group.
            let worst =
                each!(i in 2 => self.to_beat(lanes, &found[i]).max(self.to_beat(lanes, &found[2 + i])));
            if shortlist.is_open && self.could_beat(lanes, 2, lanes.splat(0.5), worst[0].max(worst[1])) {
                // A copy, so that the usual case keeps its own in registers.
                let mut wider = found;
                for (row, found) in (first..rows.end).zip(&mut wider) {
                    let spots = sheet.spots::<D>(lanes, column, row);
                    if self.could_beat(lanes, 2, farthest_offset(&spots), self.to_beat(lanes, found)) {
                        self.search_wider(lanes, octave, &{ spots }, found);
                    }
                }
                found = wider;
            }
            each!(i in GROUP => if first + i < rows.end {
                writer.write::<D, SLOPES>(lanes, result(&found[i]));
            });
        }
    }
}
