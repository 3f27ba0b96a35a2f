//! Computes one node of a graph for a block's samples, once its inputs are there.

use super::block::{Address, Block, Held, Strip};
use super::call::Outputs;
use super::inputs::{Inputs, MOST_INPUTS, OtherRegisters, Results, pad};
use super::routines::Routines;
use super::sources::SourceRun;
use super::watcher::Watcher;
use crate::compiler::analysis::Analysis;
use crate::compiler::axes::{Arrangement, Axes};
use crate::graph::ids::{CoordinateId, Id, Position, ValueId, all_of};
use crate::graph::nodes::{Move, Node};
use crate::graph::source::FurtherResults;
use crate::kernels::generators::points::CHUNK;
use crate::kernels::lanes::inline::each;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::layers::block_jobs::Workspace;
use crate::kernels::layers::cells::Cells;
use crate::kernels::layers::layer::Layer;
use crate::kernels::layers::over_block::{Domain, LayerSum, WarpedGrid};
use crate::kernels::operators::known::Wanted;
use crate::kernels::operators::wide::RowLayout;
use crate::kernels::planes::{Planes, View, ZEROS};

pub struct Runner<'a> {
    pub routines: &'a dyn Routines,
    pub analysis: &'a Analysis,
    pub watcher: Option<&'a dyn Watcher>,
    pub out: &'a mut dyn Outputs,
    pub workspace: Workspace<'a>,
    /// Where each node's result is.
    pub places: &'a mut [Held],
    pub registers: &'a mut [f32],
    /// For inputs that are spread out, and for what a layer needs beside its result.
    pub scratch: &'a mut [f32],
    pub spare: &'a mut [f32],
    /// The most samples in a strip.
    pub strip: usize,
    /// While a source is computed for a mask, a bit for each sample that shows. Otherwise it is empty.
    pub shown: Vec<u64>,
}

/// Where a result goes.
#[derive(Clone, Copy)]
pub enum Destination {
    Register(Address),
    /// The strip must [fit it](Runner::fits_output).
    Output(usize),
}

impl Runner<'_> {
    /// Computes all of a node's samples along the register's axes.
    #[inline]
    pub fn compute_whole(&mut self, block: &Block, id: Id, address: Address) {
        let is_small = self.analysis.graph.nodes[id].is_small();
        let whole = Strip::whole(address.class.axes, block);
        for strip in whole.parts(if is_small { self.strip } else { whole.samples.len() }) {
            self.compute(block, id, &strip, Destination::Register(address));
        }
    }

    /// Whether the caller's memory can stand in for a register: the strip is whole vectors that lie end to end in it.
    #[inline(always)]
    pub fn fits_output(&self, block: &Block, strip: &Strip) -> bool {
        self.analysis.wanted == Wanted::Values
            && block.in_outputs.is_one_row()
            && strip.samples.len() == strip.padded_len()
    }

    /// For a layer or a point, the strip must be a whole one.
    pub fn compute(&mut self, block: &Block, id: Id, strip: &Strip, target: Destination) {
        let (routines, analysis, len) = (self.routines, self.analysis, strip.padded_len());
        let slopes = if analysis.facts[id].has_slopes { analysis.slopes } else { 0 };
        // The result's floats, the distance between its planes, and the strip's start in them.
        let (floats, registers, stride, first) = match target {
            Destination::Register(address) => {
                let (own, others) = OtherRegisters::around(self.registers, address.floats(analysis.slopes));
                (own, others, address.stride as usize, address.first_of(strip))
            }
            Destination::Output(number) => {
                let others = OtherRegisters::around(self.registers, 0..0).1;
                (self.out.planes(number).values(), others, len, block.first + strip.samples.start)
            }
        };
        let results = Results { routines, block, places: self.places, registers };
        let mut inputs = Inputs { results, strip, scratch: self.scratch };
        let planes = |floats| Planes::strided(floats, 1 + slopes, len, stride);
        match analysis.graph.nodes[id] {
            Node::Apply { ref operator, ref operands } => {
                let views = views(&mut inputs, operands, slopes);
                operator.fill(
                    self.workspace.kernel,
                    &views[..operands.len()],
                    &mut planes(&mut floats[first..]),
                );
            }
            Node::Layer { ref layer, ref position } => {
                self.workspace.dimensions = layer.dimensions_for(analysis.dimensions);
                let (workspace, out) = (&mut self.workspace, planes(&mut floats[first..]));
                LayerRun { workspace, inputs, spare: self.spare }.fill(layer, position, out);
            }
            Node::ApplyWide { ref rule, ref operands } => {
                let rows = RowLayout { width: strip.width(block), start: strip.samples.start };
                let out = &mut planes(&mut floats[first..]);
                with_views(&mut inputs, operands, slopes, &mut |views| {
                    rule.fill(self.workspace.kernel, views, rows, self.workspace.work, out)
                });
            }
            Node::Derivative { of, axis, slopes: ref own } => {
                let mut out = planes(&mut floats[first..]);
                routines.finite(inputs.value(of, analysis.slopes).plane(1 + axis, len), out.slices[0]);
                for (axis, plane) in out.slopes().iter_mut().enumerate() {
                    match own.get(axis) {
                        Some(&slope) => plane.copy_from_slice(inputs.value(slope, 0).plane(0, len)),
                        None => routines.level(0.0, plane),
                    }
                }
            }
            Node::Source { ref placed, ref position, input } => {
                let (wanted, apart) = (analysis.facts[id].further, (1 + slopes) * stride);
                let (own, floats) = floats.split_at_mut(if wanted == 0 { floats.len() } else { apart });
                let mut further = FurtherResults { wanted, floats, apart, planes: 1 + slopes, len, stride };
                let run = SourceRun {
                    kernel: self.workspace.kernel,
                    inputs,
                    most: self.strip,
                    dimensions: analysis.dimensions,
                    shown: &self.shown,
                };
                run.fill(placed, (position, input), planes(&mut own[first..]), further.part(first, len));
            }
            Node::Further(of, number) => {
                let Held::In(all) = self.places[of.id()] else { unreachable!("a source is never level") };
                let wanted = analysis.facts[of.id()].further;
                let apart = all.floats(analysis.slopes).len() / (1 + wanted.count_ones() as usize);
                let start = (1 + FurtherResults::place(wanted, number)) * apart + all.first_of(strip);
                let result = &registers.from(all)[start..];
                for (plane, from) in
                    planes(&mut floats[first..]).all().iter_mut().zip(result.chunks(all.stride as usize))
                {
                    plane.copy_from_slice(&from[..len]);
                }
            }
            Node::Chain { ref chain, value, ref pushes, .. } => {
                let (there, views) = (inputs.value(value, slopes), views(&mut inputs, pushes, slopes));
                routines.chain(**chain, there, &views[..pushes.len()], &mut planes(&mut floats[first..]));
            }
            Node::Coordinate { of, axis, scale, .. } => {
                let mut out = planes(&mut floats[first..]);
                routines.coordinate(inputs.coordinates(of), scale, out.slices[0]);
                for (along, slopes) in out.slopes().iter_mut().enumerate() {
                    routines.level(if along == axis { scale as f32 } else { 0.0 }, slopes);
                }
            }
            Node::NearestPoint { ref cells, ref position } => {
                self.workspace.dimensions = cells.dimensions.unwrap_or(analysis.dimensions);
                let run = LayerRun { workspace: &mut self.workspace, inputs, spare: self.spare };
                run.nearest_points(cells, position, bytemuck::cast_slice_mut(floats));
            }
            ref node => coordinate(inputs, node, &mut bytemuck::cast_slice_mut(floats)[first..]),
        }
        if let Some(watcher) = self.watcher {
            watcher.computed(id, strip.samples.len(), std::mem::take(&mut self.workspace.paths));
        }
    }

    /// Hands a strip of a value to the caller.
    pub fn deliver(&mut self, block: &Block, value: ValueId, output: usize, strip: &Strip) {
        let held = self.places[value.id()];
        if let Held::Delivered = held {
            return;
        }
        let (routines, samples, mut planes) = (self.routines, strip.samples.clone(), self.out.planes(output));
        let mut planes = planes.part(block.first, planes.len() - block.first);
        if let Held::Level(value) = held {
            return routines.deliver_level(block.in_outputs, samples, value, &mut planes);
        }
        let results = Results {
            routines,
            block,
            places: self.places,
            registers: OtherRegisters::around(self.registers, 0..0).1,
        };
        let slopes = if planes.has_slopes() { self.analysis.slopes } else { 0 };
        let view = Inputs { results, strip, scratch: self.scratch }.value(value, slopes);
        routines.deliver(block.in_outputs, samples, view, &mut planes);
    }
}

#[inline(always)]
fn views<'a>(inputs: &mut Inputs<'a>, values: &[ValueId], slopes: usize) -> [View<'a>; MOST_INPUTS - 1] {
    let mut views = [View::default(); MOST_INPUTS - 1];
    for (view, &value) in views.iter_mut().zip(values) {
        *view = inputs.value(value, slopes);
    }
    views
}

/// For any number of values. Their list is long, so it is kept out of the frame that waits while a source samples a program within it.
#[inline(never)]
fn with_views(inputs: &mut Inputs, values: &[ValueId], slopes: usize, take: &mut dyn FnMut(&[View])) {
    take(&all_of(values, |value| inputs.value(value, slopes))[..values.len()]);
}

/// Computes a node that gives a coordinate.
fn coordinate(mut inputs: Inputs, node: &Node, out: &mut [f64]) {
    let (Results { block, places, registers, .. }, strip) = (inputs.results, inputs.strip);
    let len = strip.padded_len();
    match (node, node.inputs().next().map(|input| places[input])) {
        (&Node::Move { step, from, push }, _) => displace(&mut inputs, step, from, push, out),
        (Node::Mix { weights, position }, _) => mix(&mut inputs, weights, position, out),
        (&Node::PointAxis { axis, .. }, Some(Held::In(point))) => {
            let list =
                &registers.from(point)[2 * axis * point.stride as usize..][..2 * point.stride as usize];
            out[..len].copy_from_slice(&bytemuck::cast_slice(list)[strip.samples.start..][..len]);
        }
        _ => unreachable!("{node} is no coordinate that is computed"),
    }
    if strip.samples.end == strip.axes.samples(block.size) {
        pad(&mut out[..len + MAX_LANES], strip.samples.len());
    }
}

fn displace(
    inputs: &mut Inputs,
    step: Move,
    from: Option<CoordinateId>,
    push: Option<ValueId>,
    out: &mut [f64],
) {
    let (results, strip) = (inputs.results, inputs.strip);
    let (push, size) = (push.map(|push| inputs.value(push, 0).values), strip.axes.of(results.block.size));
    if let (Some(from), Some(push)) = (from, push)
        && let Some(axis) = (0..4).find(|&axis| results.places[from.id()].axes() == Axes::only(axis))
        && size[0] >= MAX_LANES
        && size[0] < strip.axes.samples(results.block.size)
    {
        return results.routines.displace_axis(
            step,
            (axis, results.list(from)),
            push,
            size,
            strip.samples.clone(),
            out,
        );
    }
    let from = from.map_or(Coordinates::Double(&ZEROS), |from| inputs.coordinates(from));
    results.routines.displace(step, from, push, &mut out[..strip.padded_len()]);
}

fn mix(inputs: &mut Inputs, weights: &[f64; 4], position: &Position, out: &mut [f64]) {
    let (results, strip) = (inputs.results, inputs.strip);
    if let ([Some(_), Some(_), _, None], Some(grid)) = (position, results.region(position))
        && grid.size[0] >= MAX_LANES
        && grid.samples() == strip.axes.samples(results.block.size)
    {
        // An absent coordinate is listed as 0, and adding 0 × -0 changes nothing.
        let terms = each!(axis in 3 => (grid.axes[axis], position[axis].map_or(-0.0, |_| weights[axis])));
        return results.routines.mix_axes(terms, grid.size, strip.samples.clone(), out);
    }
    let mut terms = [(Coordinates::Double(&ZEROS), 0.0); 4];
    let present = (0..4).filter_map(|axis| Some((inputs.coordinates(position[axis]?), weights[axis])));
    let count = terms.iter_mut().zip(present).map(|(to, term)| *to = term).count();
    results.routines.mix(&terms[..count], &mut out[..strip.padded_len()]);
}

/// The work on a layer, or on a look-up.
struct LayerRun<'a, 'w> {
    workspace: &'a mut Workspace<'w>,
    inputs: Inputs<'a>,
    spare: &'a mut [f32],
}

// These stay out of the runner's frame, which waits on the stack while a source samples a program within it.
impl LayerRun<'_, '_> {
    /// `out` has four lists of one length.
    #[inline(never)]
    fn nearest_points(self, cells: &Cells, position: &Position, out: &mut [f64]) {
        let LayerRun { workspace, inputs: Inputs { results, strip: whole, scratch }, mut spare } = self;
        let (stride, mut finds) =
            (out.len() / 4, Planes::cut(&mut spare, 1 + workspace.dimensions, whole.padded_len()));
        let is_searched =
            results.region(position).is_some_and(|region| cells.search_grid(workspace, &region, &mut finds));
        if is_searched {
            // Whatever lay in the padding could pass for a far point.
            finds.all().iter_mut().for_each(|plane| plane[whole.samples.end..].fill(0.0));
        }
        for strip in whole.parts(CHUNK) {
            let (first, len) = (strip.samples.start, strip.padded_len());
            let (lists, finds) =
                (Inputs { results, strip: &strip, scratch }.position(position), &mut finds.part(first, len));
            if !is_searched {
                cells.search(workspace, &lists, finds);
            }
            let mut parts = out.chunks_mut(stride).map(|list| &mut list[first..][..len]);
            let mut parts = [(); 4].map(|()| parts.next().unwrap_or_default());
            cells.points(workspace.kernel, &lists, finds, &mut parts[..workspace.dimensions]);
        }
    }

    /// Finds how the layer's samples lie: on a grid, on a warped one, or anywhere.
    #[inline(never)]
    fn fill(self, layer: &Layer, position: &Position, mut out: Planes) {
        let LayerRun { workspace, inputs: Inputs { results, strip: whole, scratch }, spare } = self;
        let own_planes = out.count.min(1 + workspace.dimensions);
        out.all()[own_planes..].iter_mut().for_each(|slopes| results.routines.level(0.0, slopes));
        out.count = own_planes;
        let mut sum = LayerSum { workspace, layer };
        if let Some(region) = results.region(position) {
            return sum.fill(Domain::Grid(&region), &mut out, spare);
        }
        let is_whole = position.iter().flatten().all(|it| results.places[it.id()].axes() == whole.axes);
        if is_whole && results.block.arrangement != Arrangement::Points {
            let coordinates = each!(axis in 4 => position[axis].map_or(&[][..], |it| results.list(it)));
            let width = whole.width(results.block);
            if sum.warped(WarpedGrid { coordinates, width, rows: whole.samples.len() / width }, &mut out) {
                return;
            }
        }
        for strip in whole.parts(CHUNK) {
            let lists = Inputs { results, strip: &strip, scratch }.position(position);
            sum.fill(Domain::Points(&lists), &mut out.part(strip.samples.start, strip.padded_len()), spare);
        }
    }
}
