//! White noise: one random level for each cell between whole numbers.

use super::generator::{Generator, Octave, Sample};
use super::paths::{Offer, Paths};
use super::region::{Region, runs};
use super::sheet::{Space, sheets};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::spot::{self, Spot};

#[derive(Clone, Copy)]
pub struct White;

impl Generator for White {
    type Reach = spot::Corners;
    const DIMENSIONS: usize = 4;
    const CURVED: bool = false;

    #[inline(always)]
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D> {
        let (zero, mut hash) = (lanes.splat(0.0), lanes.word(octave.key));
        for spot in spots {
            hash = hash ^ spot.offset.lt(zero).select_word(spot.here, spot.next);
        }
        // Nothing smooths over this hash, so it is mixed further than the others.
        for which in [2, 3] {
            hash = hashed::draw(lanes, hash ^ hash.shr(16), which);
        }
        (
            sum + hash.signed_to_float() * lanes.splat(hashed::LEVEL_SCALE) * lanes.splat(octave.amplitude),
            [zero; D],
        )
    }
}

impl Paths for White {
    const OFFER: Offer = Offer { values: 3, along_z: true, needs_tuning: true, ..Offer::NONE };

    /// The rows in each half of a spot's cell have one level.
    #[inline(never)]
    fn sheets<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        region: &Region,
        space: Space,
    ) {
        vectorized!(lanes, {
            sheets::<L, White, D>(
                lanes,
                octave,
                region,
                space,
                #[inline(always)]
                |sheet, output| {
                    for run in runs(sheet.changes | sheet.half_changes(lanes), sheet.len) {
                        for column in 0..sheet.columns.len() {
                            let spots = sheet.spots::<D>(lanes, column, run.start);
                            let sample = self.sample::<L, D, false>(lanes, octave, &spots, lanes.splat(-0.0));
                            let mut writer = output.column_writer(lanes, column, run.start);
                            for _ in run.clone() {
                                writer.write::<D, false>(lanes, sample);
                            }
                        }
                    }
                },
            )
        })
    }
}
