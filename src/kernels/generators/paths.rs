//! The paths that share work between samples, for the generators that have them.

use super::generator::{Generator, Octave};
use super::region::Region;
use super::sheet::{RowAxis, Space};
use super::warped::sum::{TooFar, Warped};
use crate::kernels::lanes::prelude::*;

/// Which paths a generator has. The plan takes no other, and no other is compiled.
///
/// Each count of dimensions is the most in which there is such a path, or 0.
#[derive(Clone, Copy)]
pub struct Offer {
    /// Sheets of values.
    pub values: usize,
    /// Sheets with slopes. Only tuned kernels have them.
    pub slopes: usize,
    /// Whether sheets of values in 3D can run along z, for a slice across y.
    pub along_z: bool,
    /// Whether only tuned kernels have sheets of values.
    pub needs_tuning: bool,
    /// With fewer rows than this to a cell, too few of them share their work.
    pub least_rows: f64,
    /// Values on a warped grid. Only tuned kernels have them.
    pub kept_cells: usize,
}

impl Offer {
    /// Whether sheets pay for so many rows, each so many cells from the last.
    #[inline]
    pub fn rows_share_cells(self, rows: usize, cells: f64) -> bool {
        rows as f64 >= self.least_rows.max(2.0) && cells.abs() * self.least_rows <= 1.0
    }

    pub const NONE: Offer =
        Offer { values: 0, slopes: 0, along_z: false, needs_tuning: false, least_rows: 0.0, kept_cells: 0 };

    #[inline]
    pub const fn has_sheets(
        self,
        is_tuned: bool,
        dimensions: usize,
        has_slopes: bool,
        along: RowAxis,
    ) -> bool {
        match (has_slopes, along) {
            (true, RowAxis::Y) => is_tuned && dimensions <= self.slopes && (dimensions == 2 || !COMPACT),
            (true, RowAxis::Z) => false,
            (false, RowAxis::Y) => (is_tuned || !self.needs_tuning) && dimensions <= self.values,
            (false, RowAxis::Z) => is_tuned && self.along_z && dimensions == 3,
        }
    }

    #[inline]
    pub const fn keeps_cells(self, is_tuned: bool, dimensions: usize) -> bool {
        is_tuned && dimensions <= self.kept_cells
    }
}

pub trait Paths: Generator {
    const OFFER: Offer;

    /// Writes one octave for a whole region, sheet by sheet.
    #[inline(always)]
    fn sheets<L: Lanes, const D: usize, const SLOPES: bool>(self, _: L, _: &Octave, _: &Region, _: Space) {
        const { assert!(Self::OFFER.values == 0, "a generator must have the sheets that it offers") };
    }

    /// Sums octaves over a warped grid, as [`Warped::fill`] does.
    #[inline(always)]
    fn warped<L: Lanes, const D: usize>(self, _: L, _: Warped) -> Result<(), TooFar> {
        const { assert!(Self::OFFER.kept_cells == 0, "a generator must keep cells if it offers to") };
        Ok(())
    }
}
