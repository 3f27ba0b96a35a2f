//! Chooses how a call is run. All the ways give the same bits, and each is taken only where it is the quickest.
//!
//! Within a layer, `kernels/layers/plan.rs` then chooses a path for each octave.

use std::fmt;

use super::block_walk::{BlockSides, Portion};
use super::call::Call;
use super::grid_axis::GridAxis;
use super::lazy::tuning;
use super::memory::{COORDINATES, USUAL};
use super::watcher::Reader;
use crate::compiler::axes::{Arrangement, Axes};
use crate::compiler::extents::NEAR;
use crate::compiler::program::Arranged;
use crate::graph::nodes::Node;
use crate::graph::source::{Effort, Placed};
use crate::kernels::dispatch::Proof;
use crate::kernels::generators::region::BAND;
use crate::kernels::lanes::inline::each;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::layers::layer::Layer;
use crate::kernels::layers::plan::{Path, Request, SampleLayout};
use crate::kernels::operators::known::Wanted;

/// Up to this many samples of one layer go as a list, unless they can share some work.
pub const FEW: usize = 64;
/// In one block.
pub const MOST_SAMPLES: usize = 32 * 1024;
/// The sides of a block of one layer, which is swept straight to the caller's memory.
pub const DIRECT: BlockSides = BlockSides([2048, 512, BAND, BAND]);
const _: () = assert!((DIRECT.0[0] + DIRECT.0[1] + 2 * BAND) * 5 / 4 + 8 * MAX_LANES <= COORDINATES);

/// How a grid is filled.
#[derive(Clone, Copy)]
pub enum GridPlan<'a> {
    /// As the scalar kernel does all its work.
    OneByOne,
    /// As a list of points, since for so few samples a block's set-up would take longer than they do.
    AsPoints,
    /// The program is one layer, which is swept straight to the caller's memory.
    Sweep(&'a Layer),
    /// The program is one layer, and the caller's memory can stand in for its register.
    OneBlock(&'a Layer),
    /// The program is one source, which writes straight to the caller's memory.
    OneSource(&'a Placed),
    Blocks(Reader),
}

/// How a list of points is filled.
pub enum PointsPlan<'a> {
    /// As the scalar kernel does all its work.
    OneByOne,
    /// The program is one layer, which is written straight to the caller's memory, but for the last few points.
    OneLayer(&'a Layer),
    /// With the [`reader`] that suits each block.
    Blocks,
}

/// The grid must not be empty.
#[inline(always)]
pub fn for_grid<'a>(call: &Call<'a>, axes: &[GridAxis; 4]) -> GridPlan<'a> {
    if let Proof::Scalar = call.kernel {
        return GridPlan::OneByOne;
    }
    let samples = Portion::all_of(axes).samples();
    match call.program.only_layer.as_deref().map(|layer| (layer, first_path(layer, call, axes))) {
        Some((_, Path::Points)) if samples <= FEW => GridPlan::AsPoints,
        Some((layer, Path::Sweep)) if sweeps_give_all(layer, call, axes) => GridPlan::Sweep(layer),
        Some((layer, _)) if is_one_block(layer, call, axes) => GridPlan::OneBlock(layer),
        _ => match lone_source(call, axes) {
            Some(placed) => GridPlan::OneSource(placed),
            None => GridPlan::Blocks(reader(
                call,
                arranged_for(call, axes),
                samples,
                farthest(call, axes) <= ordinary_distance(call),
            )),
        },
    }
}

#[inline(always)]
pub fn for_points<'a>(call: &Call<'a>) -> PointsPlan<'a> {
    match call.program.only_layer.as_deref() {
        _ if matches!(call.kernel, Proof::Scalar) => PointsPlan::OneByOne,
        // In 1D the caller has no room for the slope along y.
        Some(layer) if call.dimensions > 1 || call.wanted == Wanted::Values => PointsPlan::OneLayer(layer),
        _ => PointsPlan::Blocks,
    }
}

/// The reader for so many samples. Nothing is skipped unless they all lie within the [`ordinary_distance`].
#[inline]
pub fn reader(call: &Call, arranged: &Arranged, samples: usize, are_ordinary: bool) -> Reader {
    match call.watcher.and_then(|watcher| watcher.forced_reader()) {
        _ if !are_ordinary => Reader::Scheduled,
        Some(forced) if call.variant().analysis.has_finite_slopes => forced,
        _ if tuning::pays(arranged, samples) => Reader::Lazy,
        _ => Reader::Scheduled,
    }
}

/// Up to this distance along every axis, the analysis holds and nothing overflows.
#[inline]
pub fn ordinary_distance(call: &Call) -> f64 {
    call.program.safe_distance.min(NEAR)
}

/// The greatest magnitude of any sample's coordinates.
#[inline]
pub fn farthest(call: &Call, axes: &[GridAxis; 4]) -> f64 {
    axes[..call.dimensions].iter().fold(0.0, |farthest, axis| axis.farthest().max(farthest))
}

#[inline]
pub fn arranged_for<'a>(call: &Call<'a>, axes: &[GridAxis; 4]) -> &'a Arranged {
    call.variant().arranged(Arrangement::Grid(Axes::those(|axis| axes[axis].size > 1)))
}

#[inline(always)]
fn first_path(layer: &Layer, call: &Call, axes: &[GridAxis; 4]) -> Path {
    let samples = SampleLayout::Grid {
        size: each!(axis in 4 => axes[axis].size),
        steps: each!(axis in 4 => axes[axis].step),
    };
    let request =
        Request { kernel: call.kernel, dimensions: call.dimensions.max(2), wanted: call.wanted, samples };
    layer.path(&layer.octaves[0], &request)
}

/// Whether the layer has no axis to be hoisted out of.
#[inline]
fn varies_throughout(layer: &Layer, axes: &[GridAxis; 4]) -> bool {
    (0..4).all(|axis| axes[axis].size == 1 || layer.octaves[0].axes[axis].frequency != 0.0)
}

/// Whether the layer's sweeps give all that is wanted, with no slope to tidy.
#[inline]
fn sweeps_give_all(layer: &Layer, call: &Call, axes: &[GridAxis; 4]) -> bool {
    layer.sweeps_at_once(call.wanted)
        && varies_throughout(layer, axes)
        && (call.wanted == Wanted::Values || layer.steepness() < 1e33)
}

/// Whether the caller's memory can stand in for the layer's registers: it is one block of whole vectors.
fn is_one_block(layer: &Layer, call: &Call, axes: &[GridAxis; 4]) -> bool {
    let samples = Portion::all_of(axes).samples();
    (0..4).all(|axis| axes[axis].size <= DIRECT.0[axis])
        && samples <= MOST_SAMPLES
        && samples.is_multiple_of(MAX_LANES)
        && call.variant().spare.floats(samples) <= USUAL
        && call.dimensions > 1
        && varies_throughout(layer, axes)
}

/// The source that is all of a call's work, if it varies along each of the grid's axes. It needs no registers.
fn lone_source<'a>(call: &Call<'a>, axes: &[GridAxis; 4]) -> Option<&'a Placed> {
    let graph = &call.variant().analysis.graph;
    let (Some(Node::Source { placed, position, input: None }), 1, Wanted::Values) =
        (graph.nodes.last(), graph.outputs.len(), call.wanted)
    else {
        return None;
    };
    let is_own = |axis: usize| match position[axis] {
        Some(coordinate) => matches!(graph.nodes[coordinate.id()], Node::Axis(own) if own == axis),
        None => axes[axis].size == 1 && (axis >= call.dimensions || !placed.source.reads(axis)),
    };
    (placed.source.effort() != Effort::Slight && (0..4).all(is_own)).then_some(placed)
}

impl fmt::Display for GridPlan<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            GridPlan::OneByOne => "one sample at a time",
            GridPlan::AsPoints => "as a short list of points",
            GridPlan::Sweep(_) | GridPlan::OneBlock(_) => "one layer, written straight to the output",
            GridPlan::OneSource(_) => "one source, written straight to the output",
            GridPlan::Blocks(Reader::Scheduled) => "every layer, a block at a time",
            GridPlan::Blocks(Reader::Lazy) => "a block at a time, with only the layers that show in it",
        })
    }
}
