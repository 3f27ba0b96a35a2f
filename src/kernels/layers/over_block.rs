//! Sums a layer's octaves over a block of samples, each by the path that the plan gives it.

use super::block_jobs::{AtPoints, OnGrid, OnWarpedGrid, SumAtPoints, SweepOutput, Sweeping, Workspace};
use super::erosion::{Eroder, Eroding, Weighting};
use super::layer::{Layer, Sum};
use super::plan::{Path, Request, SampleLayout};
use crate::kernels::dispatch::on_vectors;
use crate::kernels::generators::generator::{Joining, Octave, Per, Write};
use crate::kernels::generators::points::CHUNK;
use crate::kernels::generators::region::{BAND, Region};
use crate::kernels::generators::separable::grid::Quantity;
use crate::kernels::generators::warped::sum::Warped;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::operators::known::Wanted;
use crate::kernels::operators::rule::Rule;
use crate::kernels::planes::{Planes, cut};

/// The positions of a block's samples.
#[derive(Clone, Copy)]
pub enum Domain<'a> {
    Grid(&'a Region<'a>),
    /// At most `CHUNK` of them.
    Points(&'a [Coordinates<'a>; 4]),
}

impl Layer {
    /// Whether one sweep for each plane gives all that is wanted, where its path is a sweep.
    #[inline]
    pub fn sweeps_at_once(&self, wanted: Wanted) -> bool {
        matches!((&self.sum, wanted), (Sum::Plain, _) | (Sum::Folded { .. }, Wanted::Values))
    }

    /// How many of some octaves, from the first on, go as points.
    fn count_points(&self, octaves: &[Octave], request: &Request) -> usize {
        octaves.iter().take_while(|octave| self.path(octave, request) == Path::Points).count()
    }

    /// What a swept layer's plane holds.
    #[inline]
    pub fn quantity(&self, plane: usize) -> Quantity {
        match self.sum {
            Sum::Folded { sign } => Quantity::Folded { sign },
            _ => plain_quantity(plane, Per::Unit),
        }
    }
}

#[inline]
fn plain_quantity(plane: usize, per: Per) -> Quantity {
    plane.checked_sub(1).map_or(Quantity::Value, |axis| Quantity::Slope { axis, per })
}

/// A grid whose samples have been moved apart, though not far.
pub struct WarpedGrid<'a> {
    /// Each sample's coordinates, row after row. They are empty along an axis of frequency 0.
    pub coordinates: [&'a [f64]; 4],
    pub width: usize,
    pub rows: usize,
}

pub struct LayerSum<'a, 'b> {
    pub workspace: &'a mut Workspace<'b>,
    pub layer: &'a Layer,
}

/// With fewer, a tile's set-up is shared among too few samples.
const LEAST_WARPED_ROWS: usize = 4;

const ALONE: Joining = Joining { write: Write::Replace, per: Per::Unit };

impl LayerSum<'_, '_> {
    /// The planes' length is the number of samples, rounded up to a multiple of `MAX_LANES`.
    pub fn fill(&mut self, domain: Domain, out: &mut Planes, spare: &mut [f32]) {
        let Layer { octaves, sum, .. } = self.layer;
        if let Domain::Grid(region) = domain {
            let request = self.request(region, out);
            match self.layer.path(&octaves[0], &request) {
                Path::Sweep if self.layer.sweeps_at_once(request.wanted) => {
                    for (plane, floats) in out.all().iter_mut().enumerate() {
                        self.sweep(octaves, self.layer.quantity(plane), region, packed(floats, region));
                    }
                    return;
                }
                Path::Points if self.layer.count_points(octaves, &request) == octaves.len() => {
                    return self.as_points(region, out, spare, &mut |sum, lists, out, spare| {
                        sum.fill(Domain::Points(lists), out, spare)
                    });
                }
                _ => {}
            }
        }
        match (sum, domain) {
            (Sum::Eroded { damping, shares, code }, _) => {
                self.erode(code, *damping, shares, domain, out, spare)
            }
            (Sum::Folded { sign }, _) => self.fold(*sign, domain, out, spare),
            (Sum::Plain, Domain::Points(lists)) => self.plain_at_points(octaves, Write::Replace, lists, out),
            (Sum::Plain, Domain::Grid(region)) => self.plain_on_grid(region, out, spare),
        }
    }

    #[inline]
    fn request(&self, region: &Region, out: &Planes) -> Request {
        self.request_for(SampleLayout::Grid { size: region.size, steps: region.steps() }, out)
    }

    #[inline]
    fn request_for(&self, samples: SampleLayout, out: &Planes) -> Request {
        let wanted = if out.has_slopes() { Wanted::Slopes } else { Wanted::Values };
        Request { kernel: self.workspace.kernel, dimensions: self.workspace.dimensions, wanted, samples }
    }

    #[inline(always)]
    pub fn sweep(
        &mut self,
        octaves: &[Octave],
        quantity: Quantity,
        region: &Region,
        SweepOutput { floats, strides }: SweepOutput,
    ) {
        let (Layer { generator, code, .. }, [width, height, depth, count]) = (self.layer, region.size);
        self.workspace.paths.sweep += region.samples() * octaves.len();
        let kernel = self.workspace.kernel;
        let mut sweep = |region: &Region, floats: &mut [f32]| {
            let out = SweepOutput { floats, strides };
            (code.sweep)(
                kernel,
                generator,
                Sweeping { workspace: self.workspace, octaves, quantity, region, out },
            )
        };
        if count == 1 && depth <= BAND {
            return sweep(region, floats);
        }
        let [xs, ys, zs, ws] = region.axes;
        for (w, z) in (0..count).flat_map(|w| (0..depth).step_by(BAND).map(move |z| (w, z))) {
            let part =
                Region { axes: [xs, ys, &zs[z..], &ws[w..]], size: [width, height, BAND.min(depth - z), 1] };
            sweep(&part, &mut floats[z * strides[2] + w * strides[3]..]);
        }
    }

    /// Returns false if the samples are to be taken as points.
    pub fn warped(&mut self, WarpedGrid { coordinates, width, rows }: WarpedGrid, out: &mut Planes) -> bool {
        let Layer { generator, code, octaves, sum, .. } = self.layer;
        if self.layer.path(&octaves[0], &self.request_for(SampleLayout::Warped { width }, out))
            != Path::KeptCells
        {
            return false;
        }
        // The neighbours of a sample in a line or two lie along its row. So each vector counts as a row, padding and all.
        let (lanes, samples) = (self.workspace.kernel.lanes(), width * rows);
        let (width, rows) =
            if rows < LEAST_WARPED_ROWS { (lanes, samples.div_ceil(lanes)) } else { (width, rows) };
        let sign = if let Sum::Folded { sign } = *sum { Some(sign) } else { None };
        let warped =
            Warped { octaves, sign, coordinates, width, rows, out: out.slices[0], work: self.workspace.work };
        let work = OnWarpedGrid { dimensions: self.workspace.dimensions, warped };
        let is_done = (code.on_warped_grid)(self.workspace.kernel, generator, work).is_ok();
        self.workspace.paths.kept_cells += if is_done { samples * octaves.len() } else { 0 };
        is_done
    }

    /// The coarse octaves go sheet by sheet, and those that are too fine for that as points.
    fn plain_on_grid(&mut self, region: &Region, out: &mut Planes, spare: &mut [f32]) {
        let (layer, request, dimensions) =
            (self.layer, &self.request(region, out), self.workspace.dimensions);
        // A sum at points that turned out to be too far out would spoil what it adds to.
        let is_near = || {
            (0..dimensions).all(|axis| {
                let limit = (1u64 << 50) as f64 / f64::from(layer.frequency(axis));
                region.axes[axis][..region.size[axis]].iter().all(|x| x.abs() < limit)
            })
        };
        let (mut left, mut write) = (&layer.octaves[..], Write::Replace);
        while let [octave, later @ ..] = left {
            let path = layer.path(octave, request);
            if path == Path::Points && is_near() {
                let (octaves, later) = left.split_at(layer.count_points(left, request));
                self.as_points(region, out, spare, &mut |sum, lists, out, _| {
                    sum.plain_at_points(octaves, write, lists, out)
                });
                left = later;
            } else {
                self.octave_by(path, octave, Joining { write, ..ALONE }, region, out, spare);
                left = later;
            }
            write = Write::Add;
        }
    }

    /// To be added to `out`, the points must be near enough for the quick way to find cells.
    #[inline]
    fn plain_at_points(
        &mut self,
        octaves: &[Octave],
        mut write: Write,
        coordinates: &[Coordinates; 4],
        out: &mut Planes,
    ) {
        if let [out] = out.all() {
            let (len, dimensions) = (out.len(), self.workspace.dimensions);
            let work =
                SumAtPoints { dimensions, octaves, write, coordinates, out, work: self.workspace.work };
            if (self.layer.code.sum_at_points)(self.workspace.kernel, &self.layer.generator, work) {
                self.workspace.paths.points += len * octaves.len();
                return;
            }
        }
        for octave in octaves {
            self.at_points(octave, Joining { write, ..ALONE }, coordinates, out, &mut []);
            write = Write::Add;
        }
    }

    /// An octave that is swept cannot be added to `out`.
    fn octave(
        &mut self,
        octave: &Octave,
        joining: Joining,
        domain: Domain,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        let region = match (domain, joining.write, joining.per) {
            (Domain::Points(lists), Write::Replace, Per::Unit) => {
                return self.plain_at_points(std::slice::from_ref(octave), Write::Replace, lists, out);
            }
            (Domain::Points(lists), ..) => return self.at_points(octave, joining, lists, out, &mut []),
            (Domain::Grid(region), ..) => region,
        };
        // An eroded layer's octaves have slopes although it has none.
        let wanted = if out.has_slopes() && !matches!(self.layer.sum, Sum::Eroded { .. }) {
            Wanted::Slopes
        } else {
            Wanted::Values
        };
        let path = self.layer.path(octave, &Request { wanted, ..self.request(region, out) });
        self.octave_by(path, octave, joining, region, out, spare);
    }

    #[inline]
    fn octave_by(
        &mut self,
        path: Path,
        octave: &Octave,
        joining: Joining,
        region: &Region,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        let (Layer { generator, code, .. }, octaves) = (self.layer, std::slice::from_ref(octave));
        match path {
            Path::Sweep => {
                for (plane, floats) in out.all().iter_mut().enumerate() {
                    self.sweep(octaves, plain_quantity(plane, joining.per), region, packed(floats, region));
                }
            }
            Path::Sheets(along) => {
                self.workspace.paths.sheets += region.samples();
                let kernel = self.workspace.kernel;
                (code.on_grid)(
                    kernel,
                    generator,
                    OnGrid { workspace: self.workspace, octave, joining, along, region, out },
                );
            }
            Path::Points | Path::KeptCells => {
                self.as_points(region, out, spare, &mut |sum, lists, out, spare| {
                    sum.octave(octave, joining, Domain::Points(lists), out, spare)
                })
            }
        }
    }

    fn at_points(
        &mut self,
        octave: &Octave,
        joining: Joining,
        coordinates: &[Coordinates; 4],
        out: &mut Planes,
        curvatures: &mut [f32],
    ) {
        let (Layer { generator, code, .. }, workspace) = (self.layer, &mut *self.workspace);
        workspace.paths.points += out.len();
        (code.at_points)(
            workspace.kernel,
            generator,
            AtPoints { workspace, octave, joining, coordinates, out, curvatures },
        );
    }

    /// Runs `work` on a region as lists of points.
    fn as_points(
        &mut self,
        region: &Region,
        out: &mut Planes,
        mut spare: &mut [f32],
        work: &mut ChunkWork<Self>,
    ) {
        let (room, kernel) = (CHUNK.min(out.len()) + MAX_LANES, self.workspace.kernel);
        let lists = [(); 4].map(|()| bytemuck::cast_slice_mut::<f32, f64>(cut(&mut spare, 2 * room)));
        for first in (0..out.len()).step_by(CHUNK) {
            let (len, samples) = (CHUNK.min(out.len() - first), first..region.samples().min(first + CHUNK));
            // A coordinate that all the samples share is listed once.
            for axis in (0..self.workspace.dimensions).filter(|&axis| first == 0 || region.size[axis] > 1) {
                on_vectors!(kernel, lanes => region.list(lanes, axis, samples.clone(), &mut lists[axis][..len + MAX_LANES]));
            }
            work(
                self,
                &each!(axis in 4 => Coordinates::Double(&lists[axis][..len])),
                &mut out.part(first, len),
                spare,
            );
        }
    }

    fn fold(&mut self, sign: f32, domain: Domain, out: &mut Planes, mut spare: &mut [f32]) {
        let mut term = Planes::cut(&mut spare, out.count, out.len());
        // Adding to -0 changes nothing.
        out.level(-0.0);
        for octave in &self.layer.octaves {
            self.octave(octave, ALONE, domain, &mut term, spare);
            on_vectors!(self.workspace.kernel, lanes => add_folded(lanes, Fold::new(sign, octave.amplitude), &term, out));
        }
    }

    fn erode(
        &mut self,
        code: &Eroder,
        damping: f32,
        shares: &[f32],
        domain: Domain,
        out: &mut Planes,
        mut spare: &mut [f32],
    ) {
        let (len, dimensions) = (out.len(), self.workspace.dimensions);
        let matrix = if out.has_slopes() { dimensions * dimensions * len } else { 0 };
        let mut eroding = Eroding {
            term: Planes::cut(&mut spare, 1 + dimensions, len),
            curvatures: cut(&mut spare, matrix),
            slope_sums: Planes::cut(&mut spare, dimensions, len),
            curvature_sums: cut(&mut spare, matrix),
        };
        out.level(0.0);
        eroding.slope_sums.level(0.0);
        eroding.curvature_sums.fill(0.0);
        let joining = Joining { per: Per::Cell, ..ALONE };
        for (index, (octave, &share)) in self.layer.octaves.iter().zip(shares).enumerate() {
            // The last octave's slopes damp nothing.
            if index > 0 && index + 1 == shares.len() && !out.has_slopes() {
                eroding.term.count = 1;
            }
            match domain {
                Domain::Points(coordinates) => {
                    self.at_points(octave, joining, coordinates, &mut eroding.term, eroding.curvatures)
                }
                Domain::Grid(_) => self.octave(octave, joining, domain, &mut eroding.term, spare),
            }
            (code.add)(self.workspace.kernel, &mut eroding, Weighting { octave, share, damping }, out);
        }
    }
}

type ChunkWork<'w, S> = dyn FnMut(&mut S, &[Coordinates; 4], &mut Planes, &mut [f32]) + 'w;

fn packed<'a>(floats: &'a mut [f32], region: &Region) -> SweepOutput<'a> {
    let [width, height, depth, _] = region.size;
    SweepOutput { floats, strides: [1, width, width * height, width * height * depth] }
}

fn add_folded<L: Lanes>(lanes: L, fold: Fold, term: &Planes, out: &mut Planes) {
    vectorized!(lanes, {
        let values = vectors::<L>(term.slices[0]);
        for (sums, slopes) in out.slopes().iter_mut().zip(&term.slices[1..]) {
            for ((sum, slope), value) in
                vectors_mut::<L>(sums).iter_mut().zip(vectors::<L>(slopes)).zip(values)
            {
                *sum = (lanes.load(sum) + fold.slope(lanes, [lanes.load(value); 3], [lanes.load(slope); 3]))
                    .store();
            }
        }
        for (sum, value) in vectors_mut::<L>(out.slices[0]).iter_mut().zip(values) {
            *sum = (lanes.load(sum) + fold.term(lanes, lanes.load(value))).store();
        }
    })
}
