//! One sample of a program, in scalar code.
//!
//! A node is computed when another asks for it. An operator asks for its leading operand first, and
//! with that value in hand may find that it can do without another.

use super::call::{Call, Outputs, tell};
use super::watcher::{Event, Watcher};
use super::{plan, positions, sources};
use crate::basics::local::{Local, room, with_local};
use crate::compiler::analysis::Analysis;
use crate::graph::ids::{CoordinateId, Id, Position, all_of, three};
use crate::graph::nodes::{Graph, Node};
use crate::graph::source::Visited;
use crate::kernels::dispatch::{Proof, on_one_lane};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::{OneLane, Scalar};
use crate::kernels::layers::at_position::Sloped;
use crate::kernels::layers::layer::Layer;
use crate::kernels::operators::known::{Caution, Known, Range, Shortcut, Wanted};
use crate::kernels::operators::wide::{MOST_OPERANDS, RowLayout, WideRule};
use crate::kernels::planes::{NAN, Planes, View, cut, tidy};

/// One node's result.
#[derive(Clone, Copy, Default)]
struct Slot {
    sloped: Sloped,
    coordinate: f64,
    is_done: bool,
}

#[derive(Default)]
struct Scratch {
    slots: Vec<Slot>,
    rare: Rare,
    /// The nodes that wait for others, outermost first.
    open: Vec<Id>,
}

/// What only a few kinds of node need.
#[derive(Default)]
struct Rare {
    /// The results of the nodes that give points, by their ids.
    points: Vec<[f64; 4]>,
    /// Sources' second results, likewise.
    seconds: Vec<Sloped>,
    /// For wide operators.
    floats: Vec<f32>,
}

impl Rare {
    /// A wide operator has only code for vectors, so it gets the sample in every lane.
    #[inline(never)]
    fn apply_wide(
        &mut self,
        kernel: Proof,
        rule: &dyn WideRule,
        operands: &[Sloped],
        slopes: usize,
    ) -> Sloped {
        const PLANES: usize = 5 * MAX_LANES;
        self.floats.resize(self.floats.len().max((operands.len() + 1) * PLANES + rule.work()), 0.0);
        let (mut floats, mut views) = (&mut self.floats[..], [View::default(); MOST_OPERANDS]);
        for (view, operand) in views.iter_mut().zip(operands) {
            let planes = cut(&mut floats, PLANES);
            let numbers = [operand.value].into_iter().chain(operand.slopes);
            planes.chunks_mut(MAX_LANES).zip(numbers).for_each(|(plane, number)| plane.fill(number));
            *view = View::strided(planes, MAX_LANES);
        }
        let mut out = Planes::cut(&mut floats, 1 + slopes, MAX_LANES);
        let rows = RowLayout { width: 1, start: 0 };
        rule.fill(kernel.with_vectors(), &views[..operands.len()], rows, floats, &mut out);
        let [value, slopes @ ..] = out.slices.map(|plane| plane.first().copied().unwrap_or(0.0));
        Sloped { value, slopes }
    }
}

thread_local! {
    static SCRATCH: Local<Scratch> = const { Local::new(Scratch { slots: Vec::new(), rare: Rare { points: Vec::new(), seconds: Vec::new(), floats: Vec::new() }, open: Vec::new() }) };
}

/// A position with zeros for the axes that it lacks.
pub fn padded(position: &[f64]) -> [f64; 4] {
    std::array::from_fn(|axis| position.get(axis).copied().unwrap_or(0.0))
}

/// Calls `take` with each output's number and result. A later call for an output overrules an earlier one.
pub fn sample(call: &Call, position: [f64; 4], take: &mut dyn FnMut(usize, Sloped)) {
    let analysis = &call.variant().analysis;
    let is_ordinary = position.iter().all(|x| x.abs() <= plan::ordinary_distance(call));
    with_local(&SCRATCH, |scratch| {
        let mut caution =
            if is_ordinary && analysis.has_finite_slopes { Caution::Bold } else { Caution::Thorough };
        while !on_one_lane!(call.kernel, lane => Attempt { kernel: call.kernel, watcher: call.watcher, analysis, position, caution, scratch }.run(lane))
        {
            tell(call.watcher, Event::RepeatedAlone);
            caution = Caution::Exact;
        }
        for (number, output) in analysis.graph.outputs.iter().enumerate() {
            let Sloped { value, slopes } = scratch.slots[output.id()].sloped;
            take(number, Sloped { value, slopes: slopes.map(tidy) });
        }
    });
    if !is_ordinary {
        faults(call, position, &mut |output| take(output, Sloped { value: NAN, slopes: [NAN; 4] }));
    }
}

/// Fills the caller's memory one sample at a time, as the scalar kernel does.
pub fn fill(call: &Call, samples: usize, position: &dyn Fn(usize) -> [f64; 4], out: &mut dyn Outputs) {
    for index in 0..samples {
        sample(call, position(index), &mut |output, Sloped { value, slopes }| {
            let mut planes = out.planes(output);
            planes
                .all()
                .iter_mut()
                .zip([value].into_iter().chain(slopes))
                .for_each(|(plane, number)| plane[index] = number);
        });
    }
}

/// Calls `mark` with each output in which a coordinate overflows.
pub fn faults(call: &Call, position: [f64; 4], mark: &mut dyn FnMut(usize)) {
    faults_within(call, position, &mut Visited::new(), mark);
}

/// The same, as a part of a search that has already been to some positions.
pub fn faults_within(call: &Call, position: [f64; 4], visited: &mut Visited, mark: &mut dyn FnMut(usize)) {
    if !position.iter().all(|x| x.is_finite()) {
        return (0..call.program.outputs).for_each(mark);
    }
    if position.iter().all(|x| x.abs() <= call.program.safe_distance) {
        return;
    }
    let (graph, dimensions) = (call.program.faults(call.dimensions), call.dimensions.max(2));
    with_local(&SCRATCH, |Scratch { slots, rare, .. }| {
        Computer { lane: Scalar, kernel: call.kernel, dimensions, position, rare }
            .all_that_is_sound(graph, slots, visited);
        let unsound = graph.outputs.iter().enumerate().filter(|(_, output)| !slots[output.id()].is_done);
        unsound.for_each(|(number, _)| mark(number));
    });
}

struct Attempt<'a> {
    kernel: Proof,
    watcher: Option<&'a dyn Watcher>,
    analysis: &'a Analysis,
    position: [f64; 4],
    caution: Caution,
    scratch: &'a mut Scratch,
}

impl Attempt<'_> {
    /// False if an output is a zero whose sign may be wrong.
    fn run<S: OneLane>(self, lane: S) -> bool {
        let Attempt { kernel, watcher, analysis, position, caution, scratch: Scratch { slots, rare, open } } =
            self;
        let Analysis { graph, dimensions, facts, .. } = analysis;
        let mut computer = Computer { lane, kernel, dimensions: *dimensions, position, rare };
        slots.clear();
        slots.resize(graph.nodes.len(), Slot::default());
        // A panic in a user's source may have left some.
        open.clear();
        open.extend(graph.outputs.iter().map(|output| output.id()));
        vectorized!(lane, {
            let mut has_guessed = false;
            while let Some(&id) = open.last() {
                let (node, inputs) = (&graph.nodes[id], analysis.inputs(id));
                let mut missing = inputs.iter().copied().find(|&input| !slots[input].is_done);
                let mut shortcut = None;
                if let (Node::Apply { operator, operands }, Some(_), true) =
                    (node, missing, facts[id].may_skip)
                    && slots[inputs[0]].is_done
                {
                    let known = |input: Id| match slots[input] {
                        Slot { is_done: false, .. } => Known::varied(facts[input].outline.range),
                        Slot { sloped, .. } if sloped.slopes == [0.0; 4] => Known::flat(sloped.value),
                        Slot { sloped, .. } => Known::varied(Range::point(sloped.value)),
                    };
                    shortcut = operator.shortcut(
                        three(operands, Known::flat(0.0), known),
                        facts[id].wanted,
                        caution,
                    );
                    if let Some(shortcut) = shortcut {
                        tell(watcher, Event::SkippedAlone);
                        missing = shortcut
                            .operand()
                            .map(|place| operands[place].id())
                            .filter(|&it| !slots[it].is_done);
                    }
                }
                if let Some(input) = missing {
                    open.push(input);
                    continue;
                }
                // Once all its inputs are there, an operator is quicker to compute than to ask.
                let done = |sloped| Slot { sloped, coordinate: 0.0, is_done: true };
                let slopes = if facts[id].has_slopes { analysis.slopes } else { 0 };
                slots[id] = match (shortcut, node) {
                    (Some(Shortcut::Flat(value)), _) => done(Sloped::flat(value)),
                    (Some(Shortcut::SomeZero), _) => done(Sloped::flat(0.0)),
                    (
                        Some(Shortcut::Take(place) | Shortcut::TakeButForZeros(place)),
                        Node::Apply { operands, .. },
                    ) => slots[operands[place].id()],
                    _ if const { S::FUSES } => computer.compute(id, node, slopes, slots),
                    _ => computer.compute_apart(id, node, slopes, slots),
                };
                has_guessed |= matches!(shortcut, Some(Shortcut::SomeZero | Shortcut::TakeButForZeros(_)))
                    && slots[id].sloped.value == 0.0;
                open.pop();
            }
            !has_guessed || graph.outputs.iter().all(|output| slots[output.id()].sloped.value != 0.0)
        })
    }
}

impl Computer<'_, Scalar> {
    /// Computes every node that it can. One that overflows, or needs one that does, is left undone.
    fn all_that_is_sound(&mut self, graph: &Graph, slots: &mut Vec<Slot>, visited: &mut Visited) {
        slots.clear();
        for (id, node) in graph.nodes.iter().enumerate() {
            let fits = |coordinate, scale: f64| (coordinate_of(coordinate, slots) * scale).is_finite();
            let is_sound = node.inputs().all(|input| slots[input].is_done)
                && match node {
                    Node::Coordinate { of, scale, .. } => fits(Some(*of), *scale),
                    Node::Layer { layer, position } => {
                        let own = layer.dimensions_for(self.dimensions);
                        (0..own).all(|axis| fits(position[axis], lattice_frequency(layer, own, axis).into()))
                    }
                    Node::NearestPoint { cells, position } => {
                        (0..4).all(|axis| fits(position[axis], cells.frequency(axis)))
                    }
                    Node::Source { placed, position } => {
                        let scaled =
                            each!(axis in 4 => coordinate_of(position[axis], slots) * placed.scales[axis]);
                        scaled.iter().all(|x| x.is_finite())
                            && !placed.source.overflows(self.kernel, scaled, visited)
                    }
                    _ => true,
                };
            let slot = if is_sound { self.compute_apart(id, node, 0, slots) } else { Slot::default() };
            slots.push(Slot { is_done: slot.is_done && slot.coordinate.is_finite(), ..slot });
        }
    }
}

#[inline(always)]
fn coordinate_of(coordinate: Option<CoordinateId>, slots: &[Slot]) -> f64 {
    coordinate.map_or(0.0, |coordinate| slots[coordinate.id()].coordinate)
}

/// The most that a layer multiplies a coordinate by.
fn lattice_frequency(layer: &Layer, dimensions: usize, axis: usize) -> f32 {
    let frequencies =
        layer.octaves.iter().map(|octave| layer.generator.lattice_frequency(octave, dimensions, axis));
    frequencies.fold(0.0, |most, frequency| frequency.abs().max(most))
}

struct Computer<'a, S> {
    lane: S,
    kernel: Proof,
    /// The caller's.
    dimensions: usize,
    position: [f64; 4],
    rare: &'a mut Rare,
}

impl<S: OneLane> Computer<'_, S> {
    /// In one copy, for the callers that are in no hurry. It needs no instruction set.
    #[inline(never)]
    fn compute_apart(&mut self, id: Id, node: &Node, slopes: usize, slots: &[Slot]) -> Slot {
        self.compute(id, node, slopes, slots)
    }

    /// With so many slopes. All the node's inputs must be done.
    #[inline(always)]
    fn compute(&mut self, id: Id, node: &Node, slopes: usize, slots: &[Slot]) -> Slot {
        let (lane, coordinate) = (self.lane, |coordinate| coordinate_of(coordinate, slots));
        let coordinates = |position: &Position| each!(axis in 4 => coordinate(position[axis]));
        let mut slot = Slot { is_done: true, ..Slot::default() };
        match *node {
            Node::Axis(axis) => slot.coordinate = self.position[axis],
            Node::Move { step, from, push } => {
                let push = push.map(|push| slots[push.id()].sloped.value);
                [slot.coordinate] = Double::<S>::store(step.apply(lane, lane.double(coordinate(from)), push));
            }
            Node::Mix { ref weights, position } => {
                let terms =
                    (0..4).filter(|&j| position[j].is_some()).map(|j| coordinate(position[j]) * weights[j]);
                slot.coordinate = terms.fold(-0.0, |sum, term| sum + term);
            }
            Node::NearestPoint { ref cells, ref position } => {
                let position = &coordinates(position)[..cells.dimensions.unwrap_or(self.dimensions)];
                room(&mut self.rare.points, id + 1)[id] = cells.nearest_point(self.kernel, position);
            }
            Node::PointAxis { point, axis } => slot.coordinate = self.rare.points[point.id()][axis],
            Node::Constant(value) => slot.sloped.value = value,
            Node::Coordinate { of, axis, scale, .. } => {
                slot.sloped.value = positions::coordinate(lane, lane.double(coordinate(Some(of))), scale);
                slot.sloped.slopes[axis] = if slopes > 0 { scale as f32 } else { 0.0 };
            }
            Node::Layer { ref layer, ref position } => {
                let wanted = if slopes > 0 { Wanted::Slopes } else { Wanted::Values };
                slot.sloped = layer.at(
                    self.kernel,
                    &coordinates(position)[..layer.dimensions_for(self.dimensions)],
                    wanted,
                );
            }
            Node::Apply { ref operator, ref operands } => {
                // An operand that it lacks is ignored, so the first will do in its place.
                let operands = each!(i in 3 => &slots[operands.get(i).unwrap_or(&operands[0]).id()].sloped);
                let values @ [a, b, c] = each!(i in 3 => operands[i].value);
                slot.sloped.value = operator.value_at(self.kernel, a, b, c);
                if slopes > 0 {
                    let of_operands = each!(i in 3 => &operands[i].slopes);
                    operator.slopes_at(self.kernel, values, of_operands, &mut slot.sloped.slopes[..slopes]);
                }
            }
            Node::ApplyWide { ref rule, ref operands } => {
                let operands = &all_of(operands, |operand| slots[operand.id()].sloped)[..operands.len()];
                slot.sloped = self.rare.apply_wide(self.kernel, &**rule, operands, slopes);
            }
            Node::Derivative { of, axis, slopes: ref own } => {
                slot.sloped.value = positions::finite(lane, slots[of.id()].sloped.slopes[axis]);
                slot.sloped.slopes =
                    each!(i in 4 => own.get(i).map_or(0.0, |slope| slots[slope.id()].sloped.value));
            }
            Node::Source { ref placed, ref position } => {
                let slopes = slopes.min(placed.dimensions.unwrap_or(self.dimensions));
                [slot.sloped, room(&mut self.rare.seconds, id + 1)[id]] =
                    sources::at(self.kernel, placed, coordinates(position), slopes);
            }
            Node::Second(of) => {
                let sloped = self.rare.seconds[of.id()];
                slot.sloped = if slopes > 0 { sloped } else { Sloped::flat(sloped.value) };
            }
            Node::Chain { ref chain, value, ref pushes, .. } => {
                let there = slots[value.id()].sloped;
                slot.sloped.value = there.value;
                for axis in 0..slopes {
                    let push = |i: usize| slots[pushes[i].id()].sloped.slopes[axis];
                    slot.sloped.slopes[axis] = chain.slope(lane, axis, &there.slopes, pushes.len(), push);
                }
            }
        }
        slot
    }
}
