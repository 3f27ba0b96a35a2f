//! The generators, each written once over [`Lanes`].

pub mod cellular;
pub mod classic;
mod perlin;
pub mod points;
pub mod region;
pub mod separable;
pub mod sheet;
mod simplex;
mod value;

use std::sync::Arc;

use crate::lanes::prelude::*;
use crate::lattice::locate::Reaches;
use crate::lattice::table::Table;
use crate::lattice::{Axis, Spot};
use region::Region;
use separable::Separable;
use sheet::Space;

/// One octave's lattice and strength.
#[derive(Clone, Copy, Debug)]
pub struct Octave {
    pub axes: [Axis; 4],
    pub key: u32,
    pub amplitude: f32,
}

/// A value, and its slopes per cell.
pub type Sample<L, const D: usize> = (<L as Lanes>::F, [<L as Lanes>::F; D]);

pub trait Generator: Copy {
    type Reach: Reaches;
    /// The most dimensions that it exists in.
    const DIMENSIONS: usize = 4;
    /// Whether it has [`curvature`](Generator::curvature).
    const CURVED: bool = false;

    /// The axis to locate a coordinate on.
    #[inline(always)]
    fn axis<const D: usize>(octave: &Octave, axis: usize) -> Axis {
        octave.axes[axis]
    }

    /// One octave, times its amplitude, plus `sum`. Adding to -0 changes nothing, not even the sign
    /// of a zero. The slopes mean nothing unless `SLOPES` is set.
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D>;

    /// The second derivative along two axes, the lower first.
    #[inline(always)]
    fn curvature<L: Lanes, const D: usize>(
        self,
        lanes: L,
        _: &Octave,
        _: &[Spot<L>; D],
        _axes: [usize; 2],
    ) -> L::F {
        lanes.splat(0.0)
    }

    /// Writes one octave for a whole region, sharing work between its samples.
    /// Returns false, with nothing written, where sampling point by point is faster.
    #[inline(always)]
    fn region<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        _: L,
        _: &Octave,
        _: &Region,
        _: Space,
    ) -> bool {
        false
    }
}

/// A generator with its settings, chosen at run time.
#[derive(Clone, Debug)]
pub enum Source {
    Perlin,
    Classic(Arc<Table>),
    Simplex,
    Value,
    Cellular(cellular::Settings),
}

/// Work that is compiled once for each generator.
pub trait Job: Sized {
    type Output;
    /// Whether to compile cellular noise once for each of its settings, which is faster to run.
    const SPECIALISE: bool;
    /// Whether it needs slopes.
    const SLOPES: bool = false;

    fn run<G: Generator>(self, generator: G) -> Self::Output;

    /// For the generators that interpolate between corners.
    #[inline(always)]
    fn run_separable<G: Separable>(self, generator: G) -> Self::Output {
        self.run(generator)
    }
}

impl Source {
    #[inline(always)]
    pub fn run<J: Job>(&self, job: J) -> J::Output {
        match self {
            Source::Perlin => job.run_separable(perlin::Perlin),
            Source::Classic(table) => job.run_separable(classic::Classic(table)),
            Source::Simplex => job.run(simplex::Simplex),
            Source::Value => job.run_separable(value::Value),
            Source::Cellular(settings) => settings.run(job),
        }
    }

    /// Whether [`Job::run_separable`] is what runs.
    #[inline(always)]
    pub fn is_separable(&self) -> bool {
        matches!(self, Source::Perlin | Source::Classic(_) | Source::Value)
    }

    /// The range of one octave of amplitude 1, with room for the rounding of a sum of octaves.
    pub fn bounds(&self, dimensions: usize) -> (f32, f32) {
        match self {
            Source::Perlin | Source::Simplex | Source::Value => (-1.0, 1.0),
            Source::Classic(table) => classic::bounds(table, dimensions),
            Source::Cellular(settings) => settings.bounds(dimensions.max(2)),
        }
    }
}

/// The axes after x, in the order in which they are combined. Rows run along x and are stacked
/// along y, so with y last a grid can share all the other work between rows.
#[inline(always)]
fn later_axes<const D: usize>() -> impl Iterator<Item = usize> {
    (1..D).rev()
}
