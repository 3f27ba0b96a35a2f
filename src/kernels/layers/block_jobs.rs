//! The jobs that a generator does over a block: each hands octaves to one of its paths.

use super::tally::Tally;
use crate::kernels::dispatch::{Proof, in_dimensions};
use crate::kernels::generators::generator::{Generator, Joining, Octave, Write};
use crate::kernels::generators::job::{Job, On};
use crate::kernels::generators::paths::Paths;
use crate::kernels::generators::points;
use crate::kernels::generators::region::Region;
use crate::kernels::generators::separable::band::Band;
use crate::kernels::generators::separable::grid::{self, GridFill, Quantity};
use crate::kernels::generators::separable::stages::Separable;
use crate::kernels::generators::sheet::{RowAxis, Space};
use crate::kernels::generators::warped::sum::{TooFar, Warped};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::locate::Pass;
use crate::kernels::lattice::spot::{Reach, Reaches};
use crate::kernels::planes::Planes;

/// What the generators work with.
pub struct Workspace<'a> {
    pub kernel: Proof,
    /// 2 to 4.
    pub dimensions: usize,
    /// At least [`Workspace::WORK`].
    pub work: &'a mut [f32],
    pub bands: &'a mut Vec<[Band; 2]>,
    /// It turns to `Far` when any points need that pass.
    pub pass: Pass,
    pub paths: Tally,
}

impl Workspace<'_> {
    pub const WORK: usize = if grid::WORK > points::WORK { grid::WORK } else { points::WORK };
}

/// Work that is compiled once with slopes and once without.
pub struct WithSlopes<W, const SLOPES: bool>(pub W);

/// One octave at one chunk of points.
pub struct AtPoints<'a, 'b, 'p> {
    pub workspace: &'a mut Workspace<'b>,
    pub octave: &'a Octave,
    pub joining: Joining,
    pub coordinates: &'a [Coordinates<'a>; 4],
    pub out: &'a mut Planes<'p>,
    /// Unless it is empty, a plane for each pair of axes, at `dimensions × lower + higher`.
    pub curvatures: &'a mut [f32],
}

impl<L: Lanes, const SLOPES: bool> Job for On<L, WithSlopes<AtPoints<'_, '_, '_>, SLOPES>> {
    type Output = ();
    const SPECIALISE: bool = L::TUNED && !COMPACT;
    const SLOPES: bool = SLOPES;

    #[inline(always)]
    fn is_4d(&self) -> bool {
        self.1.0.workspace.dimensions == 4
    }

    #[inline(always)]
    fn run<G: Generator>(self, generator: G) {
        let On(lanes, WithSlopes(work)) = self;
        in_dimensions!(work.workspace.dimensions, [G::LEAST_DIMENSIONS, G::DIMENSIONS], D => {
            work.sample::<L, G, D, SLOPES>(lanes, generator)
        })
    }
}

impl AtPoints<'_, '_, '_> {
    #[inline(always)]
    fn sample<L: Lanes, G: Generator, const D: usize, const SLOPES: bool>(self, lanes: L, generator: G) {
        let AtPoints {
            workspace: Workspace { work, pass, .. },
            octave,
            joining,
            coordinates,
            out,
            curvatures,
        } = self;
        let len = out.len();
        let spots = points::spots::<L, G, D>(lanes, octave, coordinates, len, work, pass);
        points::sample::<L, G, D, SLOPES>(lanes, generator, octave, &spots, joining, &mut out.slices);
        if const { SLOPES && G::CURVED } {
            for (pair, plane) in
                curvatures.chunks_mut(len).enumerate().filter(|(pair, _)| pair / D <= pair % D)
            {
                points::curvature::<L, G, D>(lanes, generator, octave, &spots, [pair / D, pair % D], plane);
            }
        }
    }
}

/// The plain sum of octaves' values at one chunk of points, in one loop for each. See [`points::sum`].
pub struct SumAtPoints<'a> {
    pub dimensions: usize,
    pub octaves: &'a [Octave],
    pub write: Write,
    pub coordinates: &'a [Coordinates<'a>; 4],
    pub out: &'a mut [f32],
    pub work: &'a mut [f32],
}

impl<L: Lanes> Job for On<L, SumAtPoints<'_>> {
    type Output = bool;
    const SPECIALISE: bool = false;

    #[inline(always)]
    fn run<G: Generator>(self, generator: G) -> bool {
        let On(lanes, SumAtPoints { dimensions, octaves, write, coordinates, out, work }) = self;
        match dimensions {
            // Beside a search of nine cells or more, the stores that this saves are too few to matter.
            _ if const { !L::TUNED || matches!(<G::Reach>::REACH, Reach::Neighbours) } => false,
            2 => points::sum::<_, G, 2>(lanes.slim(), generator, octaves, write, coordinates, out, work),
            3 if const { !COMPACT } => {
                points::sum::<_, G, 3>(lanes.slim(), generator, octaves, write, coordinates, out, work)
            }
            _ => false,
        }
    }
}

/// One octave of a generator that is not separable, on a grid, sheet by sheet.
pub struct OnGrid<'a, 'b, 'p> {
    pub workspace: &'a mut Workspace<'b>,
    pub octave: &'a Octave,
    pub joining: Joining,
    pub along: RowAxis,
    pub region: &'a Region<'a>,
    pub out: &'a mut Planes<'p>,
}

impl<L: Lanes, const SLOPES: bool> Job for On<L, WithSlopes<OnGrid<'_, '_, '_>, SLOPES>> {
    type Output = ();
    const SPECIALISE: bool = L::TUNED;
    const SLOPES: bool = SLOPES;

    #[inline(always)]
    fn run<G: Paths>(self, generator: G) {
        let On(lanes, WithSlopes(OnGrid { workspace, octave, joining, along, region, out })) = self;
        let [values, x, y, z, _] = &mut out.slices;
        let space = Space { out: [values, x, y, z], joining, along, work: workspace.work };
        in_dimensions!(workspace.dimensions, [G::LEAST_DIMENSIONS, 3], D => {
            match const { G::OFFER.has_sheets(L::TUNED, D, SLOPES, RowAxis::Y) } {
                true => generator.sheets::<L, D, SLOPES>(lanes, octave, region, space),
                false => unreachable!("the plan takes only paths that are offered"),
            }
        })
    }
}

/// Memory for a region's samples, whose rows need not lie end to end.
pub struct SweepOutput<'a> {
    pub floats: &'a mut [f32],
    /// From one sample to the next along each axis.
    pub strides: [usize; 4],
}

/// One quantity of a separable generator's octaves, summed on a grid of at most `BAND` along z, and 1 along w.
pub struct Sweeping<'a, 'b> {
    pub workspace: &'a mut Workspace<'b>,
    pub octaves: &'a [Octave],
    pub quantity: Quantity,
    pub region: &'a Region<'a>,
    pub out: SweepOutput<'a>,
}

impl<L: Lanes> Job for On<L, Sweeping<'_, '_>> {
    type Output = ();
    const SPECIALISE: bool = false;

    fn run<G: Generator>(self, _: G) {
        unreachable!("only separable generators are swept");
    }

    #[inline(always)]
    fn run_separable<G: Separable>(self, generator: G) {
        let On(lanes, Sweeping { workspace, octaves, quantity, region, out }) = self;
        let fill = GridFill {
            lanes,
            generator,
            octaves,
            region,
            quantity,
            strides: [out.strides[1], out.strides[2]],
        };
        in_dimensions!(workspace.dimensions, [2, <G as Generator>::DIMENSIONS], D => fill.run::<D>(out.floats, workspace.work, workspace.bands))
    }
}

/// The sum of octaves' values on a warped grid.
pub struct OnWarpedGrid<'a> {
    pub dimensions: usize,
    pub warped: Warped<'a>,
}

impl<L: Lanes> Job for On<L, OnWarpedGrid<'_>> {
    type Output = Result<(), TooFar>;
    const SPECIALISE: bool = L::TUNED;

    #[inline(always)]
    fn run<G: Paths>(self, generator: G) -> Result<(), TooFar> {
        let On(lanes, OnWarpedGrid { dimensions, warped }) = self;
        in_dimensions!(dimensions, [G::LEAST_DIMENSIONS, 3], D => match const { G::OFFER.keeps_cells(L::TUNED, D) } {
            true => generator.warped::<L, D>(lanes, warped),
            false => unreachable!("the plan takes only paths that are offered"),
        })
    }
}
