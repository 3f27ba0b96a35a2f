//! Picks a path by the number of dimensions.

use super::point::Simplex;
use super::warped::InQuarters;
use super::{grid_2d, grid_3d};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::paths::{Offer, Paths};
use crate::kernels::generators::region::Region;
use crate::kernels::generators::sheet::Space;
use crate::kernels::generators::warped::sum::{TooFar, Warped};
use crate::kernels::lanes::prelude::*;

impl Paths for Simplex {
    /// Beyond 2D, the vertices that reach a warped sample change too often to keep.
    const OFFER: Offer =
        Offer { values: 3, slopes: 3, along_z: true, needs_tuning: false, least_rows: 4.0, kept_cells: 2 };

    #[inline(never)]
    fn sheets<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        region: &Region,
        space: Space,
    ) {
        if const { D == 2 } {
            grid_2d::fill::<L, Simplex, SLOPES>(lanes, octave, region, space)
        } else {
            grid_3d::fill::<L, SLOPES>(lanes, octave, region, space)
        }
    }

    #[inline(always)]
    fn warped<L: Lanes, const D: usize>(self, lanes: L, warped: Warped) -> Result<(), TooFar> {
        warped.fill::<L, _, 2>(lanes, InQuarters(self))
    }
}
