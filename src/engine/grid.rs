//! Fills a grid, a block at a time.

use super::block::Start;
use super::block_walk::{BlockSides, BlockWalk, Listed, Portion};
use super::call::{Call, Outputs};
use super::grid_axis::GridAxis;
use super::lazy::{self, Full};
use super::memory::{COORDINATES, Filling, LARGE, LEAST_SAMPLES, USUAL};
use super::passes::with_routines;
use super::plan::{self, DIRECT, FEW, GridPlan, MOST_SAMPLES};
use super::routines::Routines;
use super::scheduled::{self, Scheduled};
use super::storage::{Storage, with_storage};
use super::watcher::Reader;
use super::{faults, points, single};
use crate::compiler::program::Arranged;
use crate::graph::source::{Placed, Positions, SourceCall};
use crate::kernels::lanes::inline::each;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::layers::block_jobs::SweepOutput;
use crate::kernels::layers::layer::Layer;
use crate::kernels::layers::over_block::{Domain, LayerSum};
use crate::kernels::planes::ZEROS;

const MOST_SIDES: BlockSides = BlockSides([2048; 4]);
// A block with one side that long has room for only a few samples along the others.
const _: () =
    assert!((MOST_SIDES.0[0] + 2 * MOST_SAMPLES / MOST_SIDES.0[0]) * 5 / 4 + 8 * MAX_LANES <= COORDINATES);
/// How readily each axis is cut. Large blocks share the most work between their samples, most of all down their
/// rows. Small and compact ones can skip the most.
const FOR_SHARING: [usize; 4] = [1, 6, 32, 256];
const FOR_SKIPPING: [usize; 4] = [2, 3, 4, 64];

/// The grid must not be empty, and must have as many samples as each output.
pub fn fill(call: &Call, axes: &[GridAxis; 4], out: &mut dyn Outputs) {
    let samples = Portion::all_of(axes).samples();
    let position = |mut sample: usize| {
        axes.each_ref().map(|axis| {
            let index = sample % axis.size;
            sample /= axis.size;
            axis.position(index)
        })
    };
    match plan::for_grid(call, axes) {
        GridPlan::OneByOne => return single::fill(call, samples, &position, out),
        GridPlan::AsPoints => return fill_as_points(call, axes, samples, out),
        plan => with_routines(call.kernel, |routines| match plan {
            GridPlan::Sweep(layer) => sweep_directly(routines, call, layer, axes, out),
            GridPlan::OneBlock(layer) => fill_directly(routines, call, layer, axes, out),
            GridPlan::OneSource(placed) => fill_from_source(routines, call, placed, axes, out),
            GridPlan::Blocks(reader) => {
                fill_blocks(&mut Filling::new(call, routines, out, None), axes, reader)
            }
            GridPlan::OneByOne | GridPlan::AsPoints => unreachable!("these need no routines"),
        }),
    }
    if plan::farthest(call, axes) > call.program.safe_distance {
        faults::mark(call, 0..samples, position, out);
    }
}

/// Fills every combination of these coordinates, on a kernel that has vectors. A sample that overflows gets any number.
pub fn fill_listed(call: &Call, listed: Listed, out: &mut dyn Outputs) {
    let axes = listed.map(|list| GridAxis { size: list.len(), ..GridAxis::ABSENT });
    let are_ordinary =
        listed.iter().all(|list| list.iter().all(|x| x.abs() <= plan::ordinary_distance(call)));
    let reader =
        plan::reader(call, plan::arranged_for(call, &axes), Portion::all_of(&axes).samples(), are_ordinary);
    with_routines(call.kernel, |routines| {
        fill_blocks(&mut Filling::new(call, routines, out, Some(listed)), &axes, reader)
    });
}

/// A schedule's set-up takes as long as one octave does on a chunk of 16².
fn fill_directly(
    routines: &dyn Routines,
    call: &Call,
    layer: &Layer,
    axes: &[GridAxis; 4],
    out: &mut dyn Outputs,
) {
    let mut planes = out.planes(0);
    with_storage(|coordinates, storage| {
        let (mut workspace, spare) = storage.memory.workspace(call, USUAL);
        let region = BlockWalk::new(axes, Portion::all_of(axes), DIRECT, 0).region(
            routines,
            call.dimensions,
            coordinates,
        );
        LayerSum { workspace: &mut workspace, layer }.fill(Domain::Grid(&region), &mut planes, spare);
        planes.slopes().iter_mut().for_each(|slopes| routines.tidy(slopes));
        call.report_lone_node(planes.len(), workspace.paths);
    });
}

#[inline(never)]
fn fill_as_points(call: &Call, axes: &[GridAxis; 4], samples: usize, out: &mut dyn Outputs) {
    let (mut lists, mut stride) = ([[0.0; FEW]; 4], 1);
    for (list, axis) in lists.iter_mut().zip(&axes[..call.dimensions]) {
        for (index, run) in (0..axis.size).cycle().zip(list[..samples].chunks_mut(stride)) {
            run.fill(axis.position(index));
        }
        stride *= axis.size;
    }
    points::fill(
        call,
        &each!(axis in 4 => Coordinates::Double(&lists[axis][..samples]))[..call.dimensions],
        out,
    );
}

fn sweep_directly(
    routines: &dyn Routines,
    call: &Call,
    layer: &Layer,
    axes: &[GridAxis; 4],
    out: &mut dyn Outputs,
) {
    let mut planes = out.planes(0);
    with_storage(|coordinates, storage| {
        let mut workspace = storage.memory.only_workspace(call);
        let mut walk = BlockWalk::new(axes, Portion::all_of(axes), DIRECT, 0);
        loop {
            let (region, first) = (walk.region(routines, workspace.dimensions, coordinates), walk.first());
            for (plane, floats) in planes.all().iter_mut().enumerate() {
                let rows = SweepOutput { floats: &mut floats[first..], strides: walk.strides() };
                LayerSum { workspace: &mut workspace, layer }.sweep(
                    &layer.octaves,
                    layer.quantity(plane),
                    &region,
                    rows,
                );
            }
            if walk.advance().is_none() {
                break;
            }
        }
        call.report_lone_node(planes.len(), workspace.paths);
    });
}

fn fill_blocks(filling: &mut Filling, axes: &[GridAxis; 4], reader: Reader) {
    let (all, variant) = (Portion::all_of(axes), filling.variant);
    let arranged = plan::arranged_for(filling.call, axes);
    with_storage(|coordinates, storage| {
        if reader == Reader::Lazy {
            let most = lazy::tuning::block_samples(variant, arranged);
            let sides = MOST_SIDES.shrunk(all.size, FOR_SKIPPING, |block| has_about(block, most));
            Skipping { filling, arranged, axes, sides, coordinates, storage }.fill(all);
        } else {
            fill_scheduled(filling, arranged, axes, coordinates, storage);
        }
    });
}

/// Writes a source that is all of a call's work straight to the caller's memory.
fn fill_from_source(
    routines: &dyn Routines,
    call: &Call,
    placed: &Placed,
    axes: &[GridAxis; 4],
    out: &mut dyn Outputs,
) {
    let (mut planes, dimensions) = (out.planes(0), call.dimensions.max(2));
    with_storage(|coordinates, _| {
        let mut walk = BlockWalk::new(axes, Portion::all_of(axes), DIRECT, 0);
        loop {
            let (mut region, first) = (walk.region(routines, dimensions, coordinates), walk.first());
            region.axes[dimensions..].fill(&ZEROS);
            let (positions, out) = (Positions::Grid(&region), planes.part(first, planes.len() - first));
            let Placed { source, scales, .. } = placed;
            source.fill(SourceCall {
                kernel: call.kernel,
                scales,
                positions,
                strides: walk.strides(),
                out,
                further: Default::default(),
                input: None,
                shown: Default::default(),
            });
            if walk.advance().is_none() {
                break;
            }
        }
        call.report_lone_node(planes.len(), Default::default());
    });
}

/// Whether a block has no more than so many samples, but for its slivers.
#[inline(always)]
fn has_about(block: [usize; 4], samples: usize) -> bool {
    block.into_iter().fold(1, usize::saturating_mul) < samples + samples / 2
}

#[inline]
fn fill_scheduled(
    filling: &mut Filling,
    arranged: &Arranged,
    axes: &[GridAxis; 4],
    lists: &mut [f64],
    storage: &mut Storage,
) {
    let (all, variant, routines) = (Portion::all_of(axes), filling.variant, filling.routines);
    let (schedule, hoisting) = (arranged.schedule(&variant.analysis), &arranged.hoisting);
    let sides = MOST_SIDES.shrunk(all.size, FOR_SHARING, |block| {
        let most_floats = if has_about(block, 8 * LEAST_SAMPLES) { LARGE } else { USUAL };
        has_about(block, LEAST_SAMPLES)
            || has_about(block, MOST_SAMPLES) && scheduled::floats(variant, schedule, block) <= most_floats
    });
    let (room, Storage { memory, layout, .. }) = (sides.largest_block(all.size), storage);
    let mut walk = BlockWalk::new(axes, all, sides, hoisting.inner_axis).listing(filling.listed);
    let mut reader = Scheduled::new(filling, hoisting.arrangement, room, memory, layout);
    let mut next = Some(Start::Afresh);
    while let Some(start) = next {
        let region = walk.region(routines, variant.analysis.dimensions, lists);
        reader.fill(&walk.block(region, hoisting.arrangement), start);
        next = walk.advance();
    }
}

/// A fill by the reader that skips. How many registers that needs shows only as it goes.
struct Skipping<'a, 't> {
    filling: &'a mut Filling<'t>,
    arranged: &'a Arranged,
    axes: &'a [GridAxis; 4],
    /// They shrink when a block does not fit.
    sides: BlockSides,
    coordinates: &'a mut [f64],
    storage: &'a mut Storage,
}

impl Skipping<'_, '_> {
    fn fill(&mut self, part: Portion) {
        let (hoisting, sides) = (&self.arranged.hoisting, self.sides);
        let (mut walk, room) = (
            BlockWalk::new(self.axes, part, sides, hoisting.inner_axis).listing(self.filling.listed),
            sides.largest_block(part.size),
        );
        let mut next = Some(Start::Afresh);
        while let Some(start) = next {
            if self.sides.0 != sides.0 {
                self.fill(walk.at);
            } else if self.fill_block(&walk, room, start).is_err() {
                let half = room.into_iter().product::<usize>() / 2;
                self.sides = sides.shrunk(part.size, FOR_SKIPPING, |block| has_about(block, half));
                self.fill(walk.at);
            }
            next = walk.advance();
        }
    }

    fn fill_block(&mut self, walk: &BlockWalk, room: [usize; 4], start: Start) -> Result<(), Full> {
        let region =
            walk.region(self.filling.routines, self.filling.variant.analysis.dimensions, self.coordinates);
        let block = walk.block(region, self.arranged.hoisting.arrangement);
        lazy::fill(self.filling, &mut self.storage.memory, &mut self.storage.walk, &block, room, start)
    }
}
