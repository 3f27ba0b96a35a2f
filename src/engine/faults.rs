//! Finds the samples at which something overflows, and turns them to NaN.
//!
//! The readers never look for overflows: they skip and hoist the very work in which one could show. What
//! they write for such a sample is some number, which reaches no other sample's result.

use std::ops::Range;

use super::call::{Call, Outputs};
use super::one_node::{Computer, Rare, Slot, coordinate_of};
use crate::basics::local::{Local, with_local};
use crate::graph::nodes::Node;
use crate::graph::source::Visited;
use crate::kernels::lanes::inline::each;
use crate::kernels::layers::layer::Layer;
use crate::kernels::planes::NAN;

thread_local! {
    static SCRATCH: Local<Box<Scratch>> = Local::default();
}

#[derive(Default)]
struct Scratch {
    slots: Vec<Slot>,
    /// For each node: it does not overflow, and needs none that does.
    are_sound: Vec<bool>,
    rare: Rare,
}

#[cold]
pub fn mark(call: &Call, samples: Range<usize>, position: impl Fn(usize) -> [f64; 4], out: &mut dyn Outputs) {
    for sample in samples {
        find(call, position(sample), &mut Visited::new(), &mut |output| {
            out.planes(output).all().iter_mut().for_each(|plane| plane[sample] = NAN)
        });
    }
}

/// Calls `mark` with each output in which a coordinate overflows. It may be a part of a search that has already been
/// to some positions.
pub fn find(call: &Call, position: [f64; 4], visited: &mut Visited, mark: &mut dyn FnMut(usize)) {
    if !position.iter().all(|x| x.is_finite()) {
        return (0..call.program.outputs).for_each(mark);
    }
    if position.iter().all(|x| x.abs() <= call.program.safe_distance) {
        return;
    }
    let (graph, dimensions) = (call.program.faults(call.dimensions), call.dimensions.max(2));
    with_local(&SCRATCH, |scratch| {
        let Scratch { slots, are_sound, rare } = &mut **scratch;
        let mut computer = Computer { kernel: call.kernel, dimensions, rare };
        slots.clear();
        are_sound.clear();
        for (id, node) in graph.nodes.iter().enumerate() {
            let is_sound =
                node.inputs().all(|input| are_sound[input]) && !overflows(&computer, node, slots, visited);
            let slot = match *node {
                Node::Axis(axis) => Slot { coordinate: position[axis], ..Slot::default() },
                _ if is_sound => computer.compute(id, node, 0, slots),
                _ => Slot::default(),
            };
            are_sound.push(is_sound && slot.coordinate.is_finite());
            slots.push(slot);
        }
        let unsound = graph.outputs.iter().enumerate().filter(|(_, output)| !are_sound[output.id()]);
        unsound.for_each(|(number, _)| mark(number));
    });
}

/// Whether a node overflows when it scales its position.
fn overflows(computer: &Computer, node: &Node, slots: &[Slot], visited: &mut Visited) -> bool {
    let overflows = |coordinate, scale: f64| !(coordinate_of(coordinate, slots) * scale).is_finite();
    match node {
        Node::Coordinate { of, scale, .. } => overflows(Some(*of), *scale),
        Node::Layer { layer, position } => {
            let own = layer.dimensions_for(computer.dimensions);
            (0..own).any(|axis| overflows(position[axis], lattice_frequency(layer, own, axis).into()))
        }
        Node::NearestPoint { cells, position } => {
            (0..4).any(|axis| overflows(position[axis], cells.frequency(axis)))
        }
        Node::Source { placed, position, .. } => {
            let scaled = each!(axis in 4 => coordinate_of(position[axis], slots) * placed.scales[axis]);
            !scaled.iter().all(|x| x.is_finite()) || placed.source.overflows(computer.kernel, scaled, visited)
        }
        _ => false,
    }
}

/// The most that a layer multiplies a coordinate by.
fn lattice_frequency(layer: &Layer, dimensions: usize, axis: usize) -> f32 {
    let frequencies =
        layer.octaves.iter().map(|octave| layer.generator.lattice_frequency(octave, dimensions, axis));
    frequencies.fold(0.0, |most, frequency| frequency.abs().max(most))
}
