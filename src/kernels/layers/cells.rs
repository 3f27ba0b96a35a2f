//! Finds the nearest points of cellular noise, for a block's samples or for one.
//!
//! Over a block, a search first writes *finds*: a plane of the cells' hashes, and one of ways for each axis.
//! The points follow from those.

use super::block_jobs::Workspace;
use super::position_jobs::spots;
use crate::kernels::dispatch::{Proof, in_dimensions, on_one_lane, on_vectors};
use crate::kernels::generators::cellular::lookup::{CellSearch, Lookup};
use crate::kernels::generators::generator::{Joining, Per, Write};
use crate::kernels::generators::paths::Paths;
use crate::kernels::generators::points;
use crate::kernels::generators::region::Region;
use crate::kernels::generators::sheet::{RowAxis, Space};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::{OneLane, Scalar};
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::spot::Spot;
use crate::kernels::planes::Planes;
use crate::kernels::span::Span;

/// The cells whose points a look-up finds.
#[derive(Debug)]
pub struct Cells {
    pub lookup: Lookup,
    pub code: &'static PointCode,
    /// 2 to 4, unless they are the caller's.
    pub dimensions: Option<usize>,
}

/// The machine code, behind pointers so that the linker drops it from a program with no cellular noise.
#[derive(Debug)]
pub struct PointCode {
    search_sheets: fn(&Lookup, &mut Workspace, &Region, &mut Planes),
    search: fn(&Lookup, &mut Workspace, &[Coordinates; 4], &mut Planes),
    points: PointsOfFinds,
    at: fn(&Lookup, Proof, &[f64]) -> [f64; 4],
}

/// Turns what a search found for some samples into their nearest points, with a list for each axis.
type PointsOfFinds = fn(&Lookup, Proof, &[Coordinates; 4], &Planes, &mut [&mut [f64]]);

#[cfg(generator = "cellular")]
pub const NEAREST_POINTS: PointCode = PointCode {
    search_sheets: |lookup, workspace, region, finds| {
        let ([hashes, x, y, z, _], joining) =
            (&mut finds.slices, Joining { write: Write::Replace, per: Per::Cell });
        let space = Space { out: [hashes, x, y, z], joining, along: RowAxis::Y, work: workspace.work };
        on_vectors!(workspace.kernel, lanes => in_dimensions!(workspace.dimensions, [2, 3], D => {
            lookup.search_sheets::<_, D>(lanes, region, space)
        }))
    },
    search: |lookup, workspace, lists, finds| {
        on_vectors!(workspace.kernel, lanes => in_dimensions!(workspace.dimensions, [2, 4], D => {
            search::<_, D>(lanes, lookup, workspace, lists, finds)
        }))
    },
    points: |lookup, kernel, lists, finds, out| {
        if !on_vectors!(kernel, lanes => points(lanes, lookup, lists, finds, out)) {
            far_points(lookup, lists, out);
        }
    },
    at: |lookup, kernel, position| on_one_lane!(kernel, lane => at(lane, lookup, position)),
};

impl Cells {
    /// What a look-up counts towards the limit on a description's cost, beside its chain.
    pub const COST: usize = 9;
    /// The nearest point is fewer cells away than this along each axis. A search ends at the fourth ring of cells.
    pub const FARTHEST: f64 = 6.0;

    #[inline]
    pub fn frequency(&self, axis: usize) -> f64 {
        self.lookup.frequency(axis)
    }

    #[inline]
    pub fn width(&self, axis: usize) -> f64 {
        self.lookup.width(axis)
    }

    /// The numbers that tell it from other cells.
    pub fn settings(&self) -> Vec<u32> {
        let Lookup { settings, octave } = self.lookup;
        let own = [self.dimensions.unwrap_or(0) as u32, settings.distance as u32, settings.jitter.to_bits()];
        own.into_iter().chain(octave.settings()).collect()
    }

    /// Where the points that are nearest to some positions lie along an axis.
    pub fn span(&self, axis: usize, positions: Span) -> Span {
        // Far out, each product rounds by a part in 10^16.
        let margin = Cells::FARTHEST * self.width(axis).abs() + positions.times(1e-14).magnitude();
        positions.times(f64::from(self.frequency(axis) != 0.0)).plus(Span::between(-margin, margin))
    }

    /// Writes the finds for a whole grid, and returns true, unless they are to be found as points.
    pub fn search_grid(&self, workspace: &mut Workspace, region: &Region, finds: &mut Planes) -> bool {
        let (offer, [width, height, ..]) = (CellSearch::OFFER, region.size);
        let is_shared = workspace.dimensions <= offer.values
            && width >= workspace.kernel.lanes()
            && offer.rows_share_cells(height, region.steps()[1] * self.lookup.frequency(1));
        if is_shared {
            workspace.paths.sheets += region.samples();
            (self.code.search_sheets)(&self.lookup, workspace, region, finds);
        }
        is_shared
    }

    /// Writes the finds for up to `CHUNK` positions.
    pub fn search(&self, workspace: &mut Workspace, lists: &[Coordinates; 4], finds: &mut Planes) {
        workspace.paths.points += finds.len();
        (self.code.search)(&self.lookup, workspace, lists, finds)
    }

    /// Writes a list of coordinates for each axis, from some positions and their finds.
    pub fn points(&self, kernel: Proof, lists: &[Coordinates; 4], finds: &Planes, out: &mut [&mut [f64]]) {
        (self.code.points)(&self.lookup, kernel, lists, finds, out)
    }

    /// The position has 2 to 4 coordinates. One that overflows gives some point.
    pub fn nearest_point(&self, kernel: Proof, position: &[f64]) -> [f64; 4] {
        (self.code.at)(&self.lookup, kernel, position)
    }
}

#[inline(never)]
fn search<L: Lanes, const D: usize>(
    lanes: L,
    lookup: &Lookup,
    Workspace { work, pass, .. }: &mut Workspace,
    lists: &[Coordinates; 4],
    finds: &mut Planes,
) {
    let spots = points::spots::<L, CellSearch, D>(lanes, &lookup.octave, lists, finds.len(), work, pass);
    vectorized!(lanes, {
        let (lookup, [hashes, planes @ ..]) = (&{ *lookup }, &mut finds.slices);
        for (index, to) in vectors_mut::<L>(hashes).iter_mut().enumerate() {
            let (hash, ways) =
                lookup.search(lanes, &each!(axis in D => Spot::load(lanes, &spots[axis][index])));
            *to = hash.store();
            each!(axis in D => vectors_mut::<L>(planes[axis])[index] = ways[axis].store());
        }
    })
}

/// Returns false if some are too far out for their finds' hashes to count.
fn points<L: Lanes>(
    lanes: L,
    lookup: &Lookup,
    lists: &[Coordinates; 4],
    finds: &Planes,
    out: &mut [&mut [f64]],
) -> bool {
    vectorized!(lanes, {
        let (lookup, mut is_exact) = (&{ *lookup }, lanes.word(0).eq(lanes.word(0)));
        for (axis, out) in out.iter_mut().enumerate() {
            let (width, found) = (
                lanes.double(lookup.width(axis)),
                vectors::<L>(finds.slices[0]).iter().zip(vectors::<L>(finds.slices[1 + axis])),
            );
            for (number, (to, (hash, way))) in double_vectors_mut::<L>(out).iter_mut().zip(found).enumerate()
            {
                let hash = lanes.load(hash).bits();
                let index = lookup.index(lanes, axis, lists[axis].load(lanes, number), lanes.load(way), hash);
                is_exact = is_exact & index.narrow().abs().lt(lanes.splat(Lookup::EXACT));
                *to = lookup.coordinate(lanes, axis, index, width, hash).store();
            }
        }
        is_exact.all()
    })
}

#[cold]
fn far_points(lookup: &Lookup, lists: &[Coordinates; 4], out: &mut [&mut [f64]]) {
    for sample in 0..out[0].len() {
        let point = at(Scalar, lookup, &lists.map(|list| list.get(sample))[..out.len()]);
        out.iter_mut().zip(point).for_each(|(list, coordinate)| list[sample] = coordinate);
    }
}

#[inline(never)]
fn at<S: OneLane>(lane: S, lookup: &Lookup, position: &[f64]) -> [f64; 4] {
    in_dimensions!(position.len(), [2, 4], D => vectorized!(lane, point::<S, D>(lane, lookup, position)))
}

#[inline(always)]
fn point<S: OneLane, const D: usize>(lane: S, lookup: &Lookup, position: &[f64]) -> [f64; 4] {
    let (position, mut point) = (each!(axis in D => position[axis]), [0.0; 4]);
    let (hash, ways) = lookup.search(lane, &spots::<S, CellSearch, D>(lane, &lookup.octave, position));
    let hash = Float::<S>::bits(hash);
    let indices = each!(i in D => lookup.index(lane, i, lane.double(position[i]), ways[i], hash));
    let listed = each!(axis in D => Double::<S>::store(indices[axis])[0]);
    let hash = lookup.hash(lane, &spots::<S, CellSearch, D>(lane, &lookup.of_indices(), listed));
    for axis in 0..D {
        let width = lane.double(lookup.width(axis));
        [point[axis]] = Double::<S>::store(lookup.coordinate(lane, axis, indices[axis], width, hash));
    }
    point
}
