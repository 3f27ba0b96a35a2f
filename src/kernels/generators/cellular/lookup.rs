//! The nearest point itself, for a look-up.
//!
//! A search gives the way to the point's cell, closely enough for that cell's index to be rounded from it. The
//! point follows from the index alone, so it has the same bits wherever it is the nearest.

use super::kinds::{AnyMetric, Point};
use super::nearest::{Cellular, Found};
use super::settings::Settings;
use crate::kernels::generators::generator::{Octave, Sample};
use crate::kernels::generators::region::Region;
use crate::kernels::generators::sheet::Space;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::near::WIDE_ROUNDER;
use crate::kernels::lattice::spot::{Axis, Spot};
use crate::kernels::operators::rule::round;

/// The search whose lattice a look-up's positions are located on.
pub type CellSearch = Cellular<AnyMetric, Point>;

/// The bits of the nearest point's cell's hash, and the way to the point along each axis.
pub type NearestCell<L, const D: usize> = Sample<L, D>;

#[derive(Clone, Copy, Debug)]
pub struct Lookup {
    pub settings: Settings,
    pub octave: Octave,
}

impl Lookup {
    /// Below this magnitude, a position in cells keeps its sixteenths.
    pub const EXACT: f32 = (1u64 << 48) as f32;

    #[inline(always)]
    pub fn frequency(&self, axis: usize) -> f64 {
        self.octave.axes[axis].frequency.into()
    }

    /// Of a cell. Along an axis of frequency 0 it counts as 0, so that every point lies at 0.
    #[inline(always)]
    pub fn width(&self, axis: usize) -> f64 {
        if self.frequency(axis) == 0.0 { 0.0 } else { 1.0 / self.frequency(axis) }
    }

    /// The lattice on which cells' indices are located, for their hashes.
    pub fn of_indices(&self) -> Octave {
        let axes = self.octave.axes.map(|axis| Axis { frequency: 1.0, shift: 0.0, ..axis });
        Octave { axes, is_staggered: false, ..self.octave }
    }

    /// Searches from some spots.
    #[inline(always)]
    pub fn search<L: Lanes, const D: usize>(&self, lanes: L, spots: &[Spot<L>; D]) -> NearestCell<L, D> {
        cell_of(&CellSearch::new(self.settings).search(lanes, &self.octave, spots, Found::none(lanes)))
    }

    /// Searches from each sample of a region, sheet by sheet. It writes a plane of hashes, and one of ways for each axis.
    #[inline(never)]
    pub fn search_sheets<L: Lanes, const D: usize>(self, lanes: L, region: &Region, space: Space) {
        let search = CellSearch::new(self.settings);
        search.stretches::<L, D>(
            lanes,
            &self.octave,
            region,
            space,
            #[inline(always)]
            move |octave, stretch, writer| {
                search.rows::<L, D, true>(
                    lanes,
                    octave,
                    stretch,
                    writer,
                    #[inline(always)]
                    |found| cell_of(found),
                )
            },
        )
    }

    /// The index of a cell along an axis, from a coordinate, the way from that to the cell's point, and the cell's hash.
    ///
    /// Beyond [`Lookup::EXACT`] it may round to another cell's, whose hash is then the one that counts.
    #[inline(always)]
    pub fn index<L: Lanes>(&self, lanes: L, axis: usize, x: L::D, way: L::F, hash: L::U) -> L::D {
        let to_cell = way - self.jitter(lanes, hash, axis) + lanes.splat(self.octave.axes[axis].shift);
        let halves = round(lanes, to_cell * lanes.splat(2.0));
        let index = x * lanes.double(self.frequency(axis)) + halves.widen() * lanes.double(0.5);
        index + lanes.double(WIDE_ROUNDER) - lanes.double(WIDE_ROUNDER)
    }

    /// The hash of a cell, from the spots of its indices.
    #[inline(always)]
    pub fn hash<L: Lanes>(&self, lanes: L, spots: &[Spot<L>]) -> L::U {
        let mut hash = lanes.word(self.octave.key);
        for spot in spots {
            hash = hash ^ spot.here;
        }
        hash
    }

    /// One coordinate of a cell's point, from the cell's index along that axis, its [width](Lookup::width) and its hash.
    #[inline(always)]
    pub fn coordinate<L: Lanes>(&self, lanes: L, axis: usize, index: L::D, width: L::D, hash: L::U) -> L::D {
        index * width
            + (self.jitter(lanes, hash, axis) - lanes.splat(self.octave.axes[axis].shift)).widen() * width
    }

    #[inline(always)]
    fn jitter<L: Lanes>(&self, lanes: L, hash: L::U, axis: usize) -> L::F {
        hashed::draw(lanes, hash, axis).signed_to_float() * lanes.splat(self.settings.spread())
    }
}

#[inline(always)]
fn cell_of<L: Lanes, const D: usize>(found: &Found<L, D>) -> NearestCell<L, D> {
    (found.owner.as_float(), found.ways[0])
}
