//! Cuts a graph down to what one kind of call needs.

use std::array::from_fn;

use crate::graph::ids::{Id, Position};
use crate::graph::nodes::{Graph, Node};
use crate::kernels::operators::known::Wanted;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// The results at positions where nothing overflows. A layer reads no coordinate that it multiplies by 0.
    /// A `Chain` is left only where slopes are asked of it, and does not read its moved position. A
    /// `Derivative` has slopes of its own only where they are asked of it.
    Sample(Wanted),
    /// Finding the positions where something overflows, even something that no result depends on.
    Faults,
}

pub fn specialise(graph: &Graph, dimensions: usize, purpose: Goal) -> Graph {
    let narrowed = graph.nodes.iter().map(|node| narrowed(node.clone(), dimensions, purpose));
    let mut graph = Graph { nodes: narrowed.collect(), ..graph.clone() };
    let wanted = if let Goal::Sample(wanted) = purpose { graph.wanted(wanted) } else { Vec::new() };
    for (node, wanted) in graph.nodes.iter_mut().zip(&wanted) {
        if let (Node::Derivative { slopes, .. }, Wanted::Values) = (node, wanted) {
            *slopes = Box::default();
        }
    }
    // The node that can stand in for one.
    let substitute = |id: Id| match graph.nodes[id] {
        Node::Chain { value, .. } if wanted.get(id) == Some(&Wanted::Values) => Some(value.id()),
        _ => None,
    };

    let mut needed = vec![false; graph.nodes.len()];
    graph.outputs.iter().for_each(|output| needed[output.id()] = true);
    for (id, node) in graph.nodes.iter().enumerate().rev() {
        match (needed[id], substitute(id)) {
            (false, _) => {}
            (true, Some(other)) => needed[other] = true,
            (true, None) => node.inputs().for_each(|input| needed[input] = true),
        }
    }

    let (mut new, mut smaller) = (vec![0; graph.nodes.len()], Graph::default());
    for (id, node) in graph.nodes.iter().enumerate().filter(|&(id, _)| needed[id]) {
        new[id] = substitute(id).map_or(smaller.nodes.len(), |other| new[other]);
        if substitute(id).is_none() {
            smaller.nodes.push(node.clone().renumbered(&new));
            smaller.labels.push(graph.labels[id]);
        }
    }
    let outputs = graph.outputs.iter().map(|output| output.renumbered(&new)).collect();
    Graph { outputs, twins: graph.twins, ..smaller }
}

/// A node without the inputs that such a call cannot see.
fn narrowed(node: Node, dimensions: usize, purpose: Goal) -> Node {
    let within = |position: Position, own: Option<usize>, is_read: &dyn Fn(usize) -> bool| -> Position {
        let is_seen = |axis| axis < own.unwrap_or(dimensions) && (purpose == Goal::Faults || is_read(axis));
        from_fn(|axis| position[axis].filter(|_| is_seen(axis)))
    };
    match node {
        Node::Coordinate { axis, is_callers: true, .. } if axis >= dimensions => Node::Constant(0.0),
        Node::Layer { layer, position } => {
            let position = within(position, layer.dimensions, &|axis| layer.frequency(axis) != 0.0);
            Node::Layer { layer, position }
        }
        Node::Source { placed, position, input } => {
            let position = within(position, placed.dimensions, &|axis| {
                placed.scales[axis] != 0.0 && placed.source.reads(axis)
            });
            Node::Source { placed, position, input }
        }
        Node::NearestPoint { cells, position } => {
            let position = within(position, cells.dimensions, &|axis| cells.frequency(axis) != 0.0);
            Node::NearestPoint { cells, position }
        }
        Node::Chain { chain, value, pushes, moved } => {
            let pushes = pushes.iter().copied().take(chain.dimensions.unwrap_or(dimensions)).collect();
            Node::Chain { moved: within(moved, chain.dimensions, &|_| false), chain, value, pushes }
        }
        other => other,
    }
}
