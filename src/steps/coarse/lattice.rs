//! A program's samples at the lattice points that a tile needs.

use std::array::from_fn;
use std::fmt;

use super::knot::Knot;
use crate::basics::local::room;
use crate::describe::extension::{InnerLattice, Site};
use crate::engine::call::Outputs;
use crate::engine::{faults, grid, points};
use crate::error::Error;
use crate::graph::source::Visited;
use crate::kernels::dispatch::Proof;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Planes;
use crate::kernels::span::Span;
use crate::kernels::strided::dense_strides;
use crate::steps::inner::InnerProgram;
use crate::steps::resampling::resampler::Resampler;
use crate::steps::resampling::taps::{TapEntries, Taps, place_among};
use crate::steps::resampling::tile::Tile;

/// For one tile.
const MOST_POINTS: usize = 32 * 1024;
/// The most taps that one search for an overflow remembers.
const MOST_VISITED: usize = 1 << 16;

#[derive(PartialEq)]
pub struct Coarse {
    pub inner: InnerProgram,
    /// 0 along an axis that is sampled at the positions themselves.
    pub cells: [f64; 4],
    /// Along each of the other axes.
    pub taps: usize,
}

/// What is asked of a lattice.
#[derive(Clone, Copy)]
pub struct LatticeRequest<'a> {
    pub kernel: Proof,
    pub scales: &'a [f64; 4],
    /// Of the program.
    pub wanted: Wanted,
    /// Whether a sample at a multiple needs the taps around it too.
    pub needs_neighbours: bool,
}

/// What a thread keeps for one lattice.
#[derive(Default)]
pub struct LatticeWork {
    pub resampler: Resampler,
    knots: [Vec<Knot>; 4],
    /// The coordinates at which the program is sampled.
    lists: [Vec<f64>; 4],
    results: LatticeSamples,
}

/// For each output, its values and then any slopes.
#[derive(Default)]
struct LatticeSamples {
    floats: Vec<f32>,
    len: usize,
    planes: usize,
}

impl Outputs for LatticeSamples {
    fn planes(&mut self, output: usize) -> Planes<'_> {
        Planes::cut(&mut &mut self.floats[output * self.planes * self.len..], self.planes, self.len)
    }
}

/// How the lists are to be read.
pub enum Listing {
    /// As every combination of an entry from each.
    Grid,
    Points,
}

impl LatticeWork {
    /// The listed x and y, and the room for one value at each, for a step that works those out itself.
    #[cfg(feature = "blur")]
    pub fn listed(&mut self) -> ([&[f64]; 2], &mut [f32]) {
        ([&self.lists[0], &self.lists[1]], &mut self.results.floats[..self.results.len])
    }

    /// Hands the resampler one plane of one output. Slopes are made finite first.
    pub fn load(&mut self, output: usize, plane: usize) {
        let LatticeSamples { floats, len, planes } = &mut self.results;
        let entries = &mut floats[(output * *planes + plane) * *len..][..*len];
        if plane > 0 {
            entries
                .iter_mut()
                .for_each(|it| *it = if it.is_nan() { 0.0 } else { it.clamp(f32::MIN, f32::MAX) });
        }
        self.resampler.load(TapEntries { entries, outside: 0.0 });
    }
}

impl Coarse {
    /// That of an extension's parts, and their cost.
    pub fn of_parts(site: &mut dyn Site, lattice: InnerLattice) -> Result<(Coarse, usize), Error> {
        let (InnerLattice { dimensions, cells, taps, .. }, (graph, cost)) =
            (lattice, site.graph_of_parts(lattice)?);
        Ok((Coarse { inner: InnerProgram::new(graph, dimensions), cells, taps }, cost))
    }

    /// Equal for equal ones.
    pub fn fingerprint(&self) -> u64 {
        self.cells.iter().fold(self.inner.fingerprint, |so_far, cell| so_far.rotate_left(17) ^ cell.to_bits())
    }

    /// The taps along an axis that can change a result.
    pub fn taps_along(&self, axis: usize) -> usize {
        if self.inner.reads[axis] && self.cells[axis] != 0.0 { self.taps } else { 1 }
    }

    /// Samples the program for a tile, and sets up the resampler. False if the tile is too large.
    pub fn sample(&self, request: LatticeRequest, tile: &Tile, work: &mut LatticeWork) -> bool {
        let Some(listing) = self.list(request, tile, work) else { return false };
        let (call, LatticeWork { lists, results, .. }) =
            (self.inner.call(request.kernel, request.wanted), work);
        match listing {
            Listing::Grid => grid::fill_listed(&call, lists.each_ref().map(Vec::as_slice), results),
            Listing::Points => points::fill(
                &call,
                &lists.each_ref().map(|list| Coordinates::Double(list))[..self.inner.dimensions],
                results,
            ),
        }
        true
    }

    /// Lists the lattice points that a tile needs, makes room for their results, and sets up the resampler. There is no
    /// listing if the tile is too large.
    pub fn list(&self, request: LatticeRequest, tile: &Tile, work: &mut LatticeWork) -> Option<Listing> {
        for axis in 0..4 {
            let ((coordinates, len), cell) = (tile.along(axis), self.cells[axis]);
            let (scale, rate) = (request.scales[axis], 1.0 / cell);
            let (knots, knot) = (&mut work.knots[axis], |x: f64| Knot::new(x * scale, cell, rate));
            knots.clear();
            match coordinates {
                _ if !self.inner.reads[axis] => knots.resize(len, Knot::new(0.0, cell, rate)),
                Coordinates::Single(all) => knots.extend(all[..len].iter().map(|&x| knot(x.into()))),
                Coordinates::Double(all) => knots.extend(all[..len].iter().map(|&x| knot(x))),
            }
            let taps = &mut work.resampler.taps[axis];
            taps.reset(self.taps_along(axis), len);
            taps.t.iter_mut().zip(&work.knots[axis]).for_each(|(t, knot)| *t = knot.t);
            work.lists[axis].clear();
        }
        let lattice = match tile.is_grid() {
            true => self.list_for_grid(request, work),
            false => self.list_box(work).or_else(|| self.list_for_points(request, work)),
        };
        let lattice = lattice.filter(|_| work.resampler.plan(tile))?;
        let LatticeWork { lists, results, .. } = work;
        results.planes = if request.wanted == Wanted::Slopes { 1 + self.inner.dimensions } else { 1 };
        results.len =
            if let Listing::Grid = lattice { lists.iter().map(Vec::len).product() } else { lists[0].len() };
        room(&mut results.floats, self.inner.program.outputs * results.planes * results.len);
        Some(lattice)
    }

    /// Samples a program in 2D at the 4 × 4 taps of one scaled position. Returns the position's share of the way between the
    /// middle ones, and each output's values with y fastest. A vector's room follows them.
    pub fn sample_around<'w>(
        &self,
        kernel: Proof,
        position: [f64; 2],
        work: &'w mut LatticeWork,
    ) -> ([f32; 2], &'w [f32]) {
        let knots: [Knot; 2] =
            from_fn(|axis| Knot::new(position[axis], self.cells[axis], 1.0 / self.cells[axis]));
        let taps: [[f64; 4]; 2] = from_fn(|axis| from_fn(|slot| knots[axis].tap(slot, self.cells[axis])));
        let (xs, ys, results) = (taps[0].map(|x| [x; 4]), [taps[1]; 4], &mut work.results);
        (results.planes, results.len) = (1, 16);
        room(&mut results.floats, self.inner.program.outputs * results.len + MAX_LANES);
        let lists = [&xs, &ys].map(|list| Coordinates::Double(list.as_flattened()));
        points::fill(&self.inner.call(kernel, Wanted::Values), &lists, results);
        (knots.map(|knot| knot.t), &results.floats)
    }

    /// Each axis lists the multiples that its samples need, so a coarse grid skips those between.
    fn list_for_grid(
        &self,
        request: LatticeRequest,
        LatticeWork { resampler, knots, lists, .. }: &mut LatticeWork,
    ) -> Option<Listing> {
        let mut stride = 1;
        for (axis, taps) in resampler.taps.iter_mut().enumerate() {
            for (sample, knot) in knots[axis].iter().enumerate() {
                let needed = needed_slots(request, knot, taps);
                for slot in taps.slots() {
                    let coordinate = knot.tap(slot.clamp(needed.start, needed.end - 1), self.cells[axis]);
                    taps.offsets[slot][sample] = place_among(&mut lists[axis], coordinate) * stride as u32;
                }
            }
            stride = Some(stride * lists[axis].len()).filter(|&points| points <= MOST_POINTS)?;
        }
        Some(Listing::Grid)
    }

    /// Points that lie close together, as under a warp, share the lattice of the box around them.
    fn list_box(&self, LatticeWork { resampler, knots, lists, .. }: &mut LatticeWork) -> Option<Listing> {
        let (mut firsts, mut size) = ([0.0; 4], [1; 4]);
        for axis in (0..4).filter(|&axis| self.inner.reads[axis]) {
            let widen = |[low, high]: [f64; 2], knot: &Knot| {
                knot.is_between.then_some([
                    if knot.number < low { knot.number } else { low },
                    if knot.number > high { knot.number } else { high },
                ])
            };
            let [low, high] = knots[axis].iter().try_fold([f64::MAX, f64::MIN], widen)?;
            (firsts[axis], size[axis]) = (low, (high - low).min(MOST_POINTS as f64) as usize + self.taps);
        }
        let apart: usize = resampler.taps.iter().map(|taps| taps.count).product::<usize>() * knots[0].len();
        if size.into_iter().fold(1, usize::saturating_mul) >= apart.min(MOST_POINTS) {
            return None;
        }
        for (axis, (taps, stride)) in resampler.taps.iter_mut().zip(dense_strides(size)).enumerate() {
            let (first, slots) = (Knot { number: firsts[axis], t: 0.0, is_between: true }, taps.slots());
            lists[axis]
                .extend((slots.start..).take(size[axis]).map(|slot| first.tap(slot, self.cells[axis])));
            if self.inner.reads[axis] {
                let [own, later @ ..] = &mut taps.offsets[slots] else { continue };
                for (offset, knot) in own.iter_mut().zip(&knots[axis]) {
                    *offset = first.cells_to(*knot) * stride as u32;
                }
                for (list, ahead) in later.iter_mut().zip(1..) {
                    let pairs = list.iter_mut().zip(&own[..taps.len]);
                    pairs.for_each(|(offset, own)| *offset = own + ahead * stride as u32);
                }
            }
        }
        Some(Listing::Grid)
    }

    /// Each point has a small box of its own.
    fn list_for_points(
        &self,
        request: LatticeRequest,
        LatticeWork { resampler, knots, lists, .. }: &mut LatticeWork,
    ) -> Option<Listing> {
        for sample in 0..knots[0].len() {
            let needed: [_; 4] =
                from_fn(|axis| needed_slots(request, &knots[axis][sample], &resampler.taps[axis]));
            let size = needed.each_ref().map(|slots| slots.len());
            let (first, points) = (lists[0].len(), size.into_iter().product::<usize>());
            if first + points > MOST_POINTS {
                return None;
            }
            for (axis, (taps, stride)) in resampler.taps.iter_mut().zip(dense_strides(size)).enumerate() {
                let (own, knot) = (&needed[axis], knots[axis][sample]);
                for slot in taps.slots() {
                    let offset = (slot.clamp(own.start, own.end - 1) - own.start) * stride;
                    taps.offsets[slot][sample] = (offset + if axis == 0 { first } else { 0 }) as u32;
                }
                for slot in
                    own.clone().cycle().take(if axis < self.inner.dimensions { points / stride } else { 0 })
                {
                    lists[axis].extend(std::iter::repeat_n(knot.tap(slot, self.cells[axis]), stride));
                }
            }
        }
        Some(Listing::Points)
    }

    /// A span that holds the taps of every coordinate in another.
    pub fn taps_span(&self, axis: usize, span: Span) -> Span {
        let (cell, before) = (self.cells[axis], usize::from(self.taps < 4));
        let [low, high] = [span.low, span.high].map(|end| Knot::new(end, cell, 1.0 / cell));
        // Where multiples end, a tap can lie past the last coordinate that has none.
        let slack = if low.is_between && high.is_between { 0.0 } else { 3.0 * cell };
        Span { low: low.tap(before, cell) - slack, high: high.tap(3 - before, cell) + slack }
    }

    pub fn safe_distance(&self) -> f64 {
        self.inner.program.safe_distance / 2.0 - 3.0 * self.cells.into_iter().fold(0.0, f64::max)
    }

    /// Whether the program overflows at any of a position's taps.
    pub fn overflows(&self, kernel: Proof, position: [f64; 4], visited: &mut Visited) -> bool {
        let knots: [Knot; 4] =
            from_fn(|axis| Knot::new(position[axis], self.cells[axis], 1.0 / self.cells[axis]));
        // Where there are no multiples, the taps are all one.
        let counts =
            from_fn(
                |axis| if axis < self.inner.dimensions && knots[axis].is_between { self.taps } else { 1 },
            );
        let (strides, first_slot) = (dense_strides(counts), usize::from(self.taps < 4));
        (0..counts.into_iter().product()).any(|tap: usize| {
            let slot = |axis: usize| first_slot + tap / strides[axis] % counts[axis];
            let tap: [f64; 4] = from_fn(|axis| knots[axis].tap(slot(axis), self.cells[axis]));
            let (key, mut found) = ((std::ptr::from_ref(self).addr(), tap.map(f64::to_bits)), false);
            if !visited.contains(&key) {
                faults::find(&self.inner.call(kernel, Wanted::Values), tap, visited, &mut |_| found = true);
                if visited.len() == MOST_VISITED {
                    visited.clear();
                }
                visited.extend((!found).then_some(key));
            }
            found
        })
    }
}

fn needed_slots(request: LatticeRequest, knot: &Knot, taps: &Taps) -> std::ops::Range<usize> {
    if knot.is_between && (knot.t != 0.0 || request.needs_neighbours) { taps.slots() } else { 1..2 }
}

impl fmt::Debug for Coarse {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.inner, &self.cells[..self.inner.dimensions])
    }
}
