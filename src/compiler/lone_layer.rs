//! A program that is one layer and then only functions of its value, such as a curve. Single samples of it need no tape.

use crate::graph::nodes::{Graph, Node};
use crate::kernels::layers::prepared::PreparedLayer;
use crate::kernels::operators::known::Wanted;
use crate::kernels::operators::operator::Operator;

pub struct LoneLayer {
    /// In 2D and in 3D.
    pub prepared: [PreparedLayer; 2],
    /// Each takes the result of the one before it.
    pub functions: Box<[Operator]>,
}

impl LoneLayer {
    pub fn of(graph: &Graph) -> Option<LoneLayer> {
        // The first nodes are the four axes.
        const LAYER: usize = 4;
        let ([Node::Layer { layer, .. }, later @ ..], [output]) = (&graph.nodes[LAYER..], &graph.outputs[..])
        else {
            return None;
        };
        let function = |(node, before): (&Node, usize)| match node {
            Node::Apply { operator, operands } if operands.iter().all(|it| it.id() == before) => {
                Some(operator.clone())
            }
            _ => None,
        };
        let functions = later.iter().zip(LAYER..).map(function).collect::<Option<_>>()?;
        let prepared = [2, 3].map(|dimensions| PreparedLayer::new(layer, dimensions, Wanted::Values));
        (output.id() == LAYER + later.len()).then_some(LoneLayer { prepared, functions })
    }
}
