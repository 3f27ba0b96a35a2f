//! The list of generators.

use std::sync::Arc;

use super::generator::Octave;
use super::paths::{Offer, Paths};
use super::{cellular, classic, perlin, simplex, smooth, white};
use crate::lattice::table::Table;
use crate::settings::Feature;

/// A generator with its settings, chosen at run time.
#[derive(Clone, Debug)]
pub enum Source {
    Perlin,
    Classic(Arc<Table>),
    Simplex,
    Value,
    Cellular(cellular::settings::Settings),
    Smooth,
    White,
}

impl Source {
    /// Whether it interpolates between corners, one axis at a time.
    #[inline(always)]
    pub fn is_separable(&self) -> bool {
        matches!(self, Source::Perlin | Source::Classic(_) | Source::Value)
    }

    #[inline(always)]
    pub fn offer(&self) -> Offer {
        match self {
            Source::Perlin | Source::Classic(_) | Source::Value => perlin::Perlin::OFFER,
            Source::Simplex => simplex::point::Simplex::OFFER,
            Source::Smooth => smooth::point::Smooth::OFFER,
            Source::White => white::White::OFFER,
            Source::Cellular(settings) => cellular::specialised::offer(*settings),
        }
    }

    /// The cells in a unit along an axis. Where it is a sum of bumps, a 2D cell is two units tall.
    #[inline(always)]
    pub fn lattice_frequency(&self, octave: &Octave, dimensions: usize, axis: usize) -> f32 {
        let is_tall = matches!(self, Source::Simplex | Source::Smooth) && (dimensions, axis) == (2, 1);
        octave.axes[axis].frequency * if is_tall { 0.5 } else { 1.0 }
    }

    /// Whether it is level but where it jumps.
    pub fn is_stepped(&self) -> bool {
        matches!(
            self,
            Source::White | Source::Cellular(cellular::settings::Settings { feature: Feature::Value, .. })
        )
    }

    /// The greatest slope of one octave of amplitude 1 along any axis, per cell. It is infinite where
    /// there are jumps. Those of Perlin, classic, simplex and smooth noise were found as their peaks were, by
    /// giving every corner its best gradient, and rounded up; `tests/quality/range.rs` repeats that. They are
    /// pinned, as a part of the bounds of slopes.
    pub fn steepness(&self, dimensions: usize) -> f32 {
        match self {
            Source::Perlin => [3.2, 3.7, 3.7][dimensions - 2],
            Source::Classic(_) => [3.0, 3.8, 3.8][dimensions - 2],
            Source::Simplex => [5.6, 4.9, 6.0][dimensions - 2],
            Source::Smooth => [4.3, 4.8, 3.8][dimensions - 2],
            Source::White => f32::INFINITY,
            // From -1 to 1, by a quintic whose greatest slope is 15/8.
            Source::Value => 3.8,
            Source::Cellular(settings) => settings.steepness(dimensions),
        }
    }

    /// Likewise the greatest second derivative along any axis, where there are no creases or jumps.
    pub fn curvature(&self, dimensions: usize) -> Option<f32> {
        match self {
            Source::Perlin => Some([11.8, 11.7, 11.7][dimensions - 2]),
            Source::Classic(_) => Some([11.7, 12.2, 12.2][dimensions - 2]),
            Source::Simplex => Some([32.8, 42.2, 32.6][dimensions - 2]),
            Source::Smooth => Some([21.1, 28.2, 18.7][dimensions - 2]),
            // From -1 to 1, by a quintic whose greatest second derivative is 10/√3.
            Source::Value => Some(11.6),
            Source::White | Source::Cellular(_) => None,
        }
    }

    /// The numbers that tell it from another of its kind.
    pub fn settings(&self) -> Vec<u32> {
        match self {
            Source::Perlin | Source::Simplex | Source::Value | Source::Smooth | Source::White => Vec::new(),
            Source::Classic(table) => table
                .permutation
                .values()
                .map(u32::from)
                .into_iter()
                .chain([table.gradients as u32])
                .collect(),
            Source::Cellular(settings) => {
                vec![settings.feature as u32, settings.distance as u32, settings.jitter.to_bits()]
            }
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Source::Perlin => "perlin",
            Source::Classic(_) => "classic",
            Source::Simplex => "simplex",
            Source::Value => "value",
            Source::Cellular(_) => "cellular",
            Source::Smooth => "smooth",
            Source::White => "white",
        }
    }

    /// The range of one octave of amplitude 1, with room for the rounding of a sum of octaves.
    pub fn bounds(&self, dimensions: usize) -> (f32, f32) {
        match self {
            Source::Perlin | Source::Simplex | Source::Value | Source::Smooth | Source::White => (-1.0, 1.0),
            Source::Classic(table) => classic::bounds(table, dimensions),
            Source::Cellular(settings) => settings.bounds(dimensions.max(2)),
        }
    }
}
