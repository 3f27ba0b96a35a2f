//! The list of generators.

use std::sync::Arc;

use super::generator::Octave;
use super::paths::{Offer, Paths};
use super::{cellular, classic, perlin, simplex, smooth, white};
use crate::basics::settings::Feature;
use crate::kernels::lattice::table::ClassicTable;

/// A generator with its settings, chosen at run time.
#[derive(Clone, Debug)]
pub enum AnyGenerator {
    Perlin,
    Classic(Arc<ClassicTable>),
    Simplex,
    Value,
    Cellular(cellular::settings::Settings),
    Smooth,
    White,
}

impl AnyGenerator {
    /// Whether it interpolates between corners, one axis at a time.
    #[inline(always)]
    pub fn is_separable(&self) -> bool {
        matches!(self, AnyGenerator::Perlin | AnyGenerator::Classic(_) | AnyGenerator::Value)
    }

    #[inline(always)]
    pub fn offer(&self) -> Offer {
        match self {
            AnyGenerator::Perlin | AnyGenerator::Classic(_) | AnyGenerator::Value => perlin::Perlin::OFFER,
            AnyGenerator::Simplex => simplex::point::Simplex::OFFER,
            AnyGenerator::Smooth => smooth::point::Smooth::OFFER,
            AnyGenerator::White => white::White::OFFER,
            AnyGenerator::Cellular(settings) => cellular::specialised::offer(*settings),
        }
    }

    /// The cells in a unit along an axis. Where it is a sum of bumps, a 2D cell is two units tall.
    #[inline(always)]
    pub fn lattice_frequency(&self, octave: &Octave, dimensions: usize, axis: usize) -> f32 {
        let is_tall =
            matches!(self, AnyGenerator::Simplex | AnyGenerator::Smooth) && (dimensions, axis) == (2, 1);
        octave.axes[axis].frequency * if is_tall { 0.5 } else { 1.0 }
    }

    /// Whether it is level but where it jumps.
    pub fn is_stepped(&self) -> bool {
        matches!(
            self,
            AnyGenerator::White
                | AnyGenerator::Cellular(cellular::settings::Settings { feature: Feature::Value, .. })
        )
    }

    /// The greatest slope of one octave of amplitude 1 along any axis, per cell. It is infinite where
    /// there are jumps. Those of Perlin, classic, simplex and smooth noise were found as their peaks were, by
    /// giving every corner its best gradient, and rounded up; `tests/quality/range.rs` repeats that. They are
    /// pinned, as a part of the bounds of slopes.
    pub fn steepness(&self, dimensions: usize) -> f32 {
        match self {
            AnyGenerator::Perlin => [3.2, 3.7, 3.7][dimensions - 2],
            AnyGenerator::Classic(_) => [3.0, 3.8, 3.8][dimensions - 2],
            AnyGenerator::Simplex => [5.6, 4.9, 6.0][dimensions - 2],
            AnyGenerator::Smooth => [4.3, 4.8, 3.8][dimensions - 2],
            AnyGenerator::White => f32::INFINITY,
            // From -1 to 1, by a quintic whose greatest slope is 15/8.
            AnyGenerator::Value => 3.8,
            AnyGenerator::Cellular(settings) => settings.steepness(dimensions),
        }
    }

    /// Likewise the greatest second derivative along any axis, where there are no creases or jumps.
    pub fn curvature(&self, dimensions: usize) -> Option<f32> {
        match self {
            AnyGenerator::Perlin => Some([11.8, 11.7, 11.7][dimensions - 2]),
            AnyGenerator::Classic(_) => Some([11.7, 12.2, 12.2][dimensions - 2]),
            AnyGenerator::Simplex => Some([32.8, 42.2, 32.6][dimensions - 2]),
            AnyGenerator::Smooth => Some([21.1, 28.2, 18.7][dimensions - 2]),
            // From -1 to 1, by a quintic whose greatest second derivative is 10/√3.
            AnyGenerator::Value => Some(11.6),
            AnyGenerator::White | AnyGenerator::Cellular(_) => None,
        }
    }

    /// The numbers that tell it from another of its kind.
    pub fn settings(&self) -> Vec<u32> {
        match self {
            AnyGenerator::Perlin
            | AnyGenerator::Simplex
            | AnyGenerator::Value
            | AnyGenerator::Smooth
            | AnyGenerator::White => Vec::new(),
            AnyGenerator::Classic(table) => table
                .permutation
                .values()
                .map(u32::from)
                .into_iter()
                .chain([table.gradients as u32])
                .collect(),
            AnyGenerator::Cellular(settings) => {
                vec![settings.feature as u32, settings.distance as u32, settings.jitter.to_bits()]
            }
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            AnyGenerator::Perlin => "perlin",
            AnyGenerator::Classic(_) => "classic",
            AnyGenerator::Simplex => "simplex",
            AnyGenerator::Value => "value",
            AnyGenerator::Cellular(_) => "cellular",
            AnyGenerator::Smooth => "smooth",
            AnyGenerator::White => "white",
        }
    }

    /// The range of one octave of amplitude 1, with room for the rounding of a sum of octaves.
    pub fn bounds(&self, dimensions: usize) -> (f32, f32) {
        match self {
            AnyGenerator::Perlin
            | AnyGenerator::Simplex
            | AnyGenerator::Value
            | AnyGenerator::Smooth
            | AnyGenerator::White => (-1.0, 1.0),
            AnyGenerator::Classic(table) => classic::bounds(table, dimensions),
            AnyGenerator::Cellular(settings) => settings.bounds(dimensions.max(2)),
        }
    }
}
