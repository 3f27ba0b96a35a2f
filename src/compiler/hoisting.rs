//! Which of a block's axes each node varies along, and which nodes outlast a block.
//!
//! A node is computed only along the axes that it varies along, so a map within a 3D field costs one sample
//! for each column. Blocks follow each other along the *inner* axis, and what does not vary along it need not
//! be computed again.

use super::analysis::Analysis;
use super::axes::{Arrangement, Axes};
use crate::graph::nodes::Node;

/// With more results than this waiting for wider nodes, holding them all would leave room only for tiny blocks.
const MOST_WAITING: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Life {
    /// Each block computes it anew.
    Block,
    /// It goes into a result that is kept.
    Once,
    /// Its result is kept for the blocks that follow along the inner axis.
    Kept,
}

pub struct Hoisting {
    pub arrangement: Arrangement,
    /// For each node.
    pub axes: Vec<Axes>,
    pub lives: Vec<Life>,
    pub keeps_any: bool,
    pub inner_axis: usize,
    /// Whether all the nodes with fewer axes can be computed before any with more.
    pub narrow_go_first: bool,
}

impl Hoisting {
    pub fn new(analysis: &Analysis, arrangement: Arrangement) -> Hoisting {
        let nodes = &analysis.graph.nodes;
        let mut axes: Vec<Axes> = Vec::with_capacity(nodes.len());
        for (id, node) in nodes.iter().enumerate() {
            axes.push(match *node {
                Node::Axis(axis) => arrangement.axes_of(axis),
                _ => analysis.inputs(id).iter().fold(Axes::NONE, |all, &input| all.with(axes[input])),
            });
        }
        let unvarying = |&axis: &usize| -> usize {
            nodes.iter().zip(&axes).filter(|(_, axes)| !axes.has(axis)).map(|(node, _)| node.cost()).sum()
        };
        let inner_axis = (0..4).rev().filter(|&axis| arrangement.axes().has(axis)).max_by_key(unvarying);
        let inner_axis = inner_axis.unwrap_or(0);

        // Each node that needs a register, with the axes of one that reads it.
        let reads = || {
            let outputs = analysis.graph.outputs.iter().map(|output| (output.id(), arrangement.axes()));
            let inputs = axes
                .iter()
                .enumerate()
                .flat_map(|(id, &own)| analysis.inputs(id).iter().map(move |&input| (input, own)));
            inputs
                .chain(outputs)
                .filter(|&(input, _)| !matches!(nodes[input], Node::Constant(_) | Node::Axis(_)))
        };
        let mut waits = vec![false; nodes.len()];
        reads().for_each(|(input, reader)| waits[input] |= reader != axes[input]);
        let narrow_go_first = waits.iter().filter(|&&waits| waits).count() <= MOST_WAITING;

        let can_outlast = |axes: Axes| narrow_go_first && !axes.has(inner_axis);
        let mut lives: Vec<Life> =
            axes.iter().map(|&axes| if can_outlast(axes) { Life::Once } else { Life::Block }).collect();
        for (input, _) in reads().filter(|&(input, reader)| can_outlast(axes[input]) && !can_outlast(reader))
        {
            lives[input] = Life::Kept;
        }
        Hoisting {
            arrangement,
            axes,
            keeps_any: lives.contains(&Life::Kept),
            lives,
            inner_axis,
            narrow_go_first,
        }
    }
}
