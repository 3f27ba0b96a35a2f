//! A graph in the making, in which equal work is one node.
//!
//! A node is looked up by its bits and its inputs before it is added, so it does not matter how the
//! user came to ask for it twice.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use super::ids::{CoordinateId, PointId, Position, ValueId};
use super::nodes::{Chain, Graph, Label, Move, Node};
use super::source::Placed;
use crate::kernels::generators::any::AnyGenerator;
use crate::kernels::layers::cells::Cells;
use crate::kernels::layers::layer::Layer;
use crate::kernels::operators::operator::{Identity, Operator};
use crate::kernels::operators::wide::WideRule;

/// Equal only for nodes that give the same bits.
#[derive(PartialEq, Eq, Hash)]
enum NodeKey {
    Axis(usize),
    Move([u64; 2], Option<CoordinateId>, Option<ValueId>),
    Mix([u64; 4], Position),
    NearestPoint(Vec<u32>, Position),
    PointAxis(PointId, usize),
    Constant(u32),
    Coordinate(CoordinateId, usize, u64, bool),
    Layer(Discriminant<AnyGenerator>, Vec<u32>, Position),
    Source(Arc<Placed>, Position, Option<ValueId>),
    Further(ValueId, usize),
    Derivative(ValueId, usize, Box<[ValueId]>),
    Apply(Identity, Box<[ValueId]>),
    Chain(Vec<Option<u32>>, Option<usize>, ValueId, Box<[ValueId]>, Position),
}

impl NodeKey {
    /// Its patterns name every field, so that a new one cannot be left out.
    fn of(node: &Node) -> NodeKey {
        match *node {
            Node::Axis(axis) => NodeKey::Axis(axis),
            Node::Move { step: Move { scale, amount }, from, push } => {
                NodeKey::Move([scale, amount].map(f64::to_bits), from, push)
            }
            Node::Mix { ref weights, position } => NodeKey::Mix(weights.map(f64::to_bits), position),
            Node::NearestPoint { ref cells, position } => NodeKey::NearestPoint(cells.settings(), position),
            Node::PointAxis { point, axis } => NodeKey::PointAxis(point, axis),
            Node::Constant(value) => NodeKey::Constant(value.to_bits()),
            Node::Coordinate { of, axis, scale, is_callers } => {
                NodeKey::Coordinate(of, axis, scale.to_bits(), is_callers)
            }
            Node::Layer { ref layer, position } => {
                NodeKey::Layer(discriminant(&layer.generator), layer.settings(), position)
            }
            Node::Apply { ref operator, ref operands } => {
                NodeKey::Apply(operator.identity(), operands.clone())
            }
            Node::ApplyWide { ref rule, ref operands } => NodeKey::Apply(rule.identity(), operands.clone()),
            Node::Source { ref placed, position, input } => NodeKey::Source(placed.clone(), position, input),
            Node::Further(of, number) => NodeKey::Further(of, number),
            Node::Derivative { of, axis, ref slopes } => NodeKey::Derivative(of, axis, slopes.clone()),
            Node::Chain { ref chain, value, ref pushes, moved } => {
                let Chain { rates, strength, dimensions } = **chain;
                let factors = rates.into_iter().flatten().chain([Some(strength)]);
                let bits = factors.map(|factor| factor.map(f32::to_bits)).collect();
                NodeKey::Chain(bits, dimensions, value, pushes.clone(), moved)
            }
        }
    }
}

/// True only of graphs that give the same bits.
pub fn are_equal(a: &Graph, b: &Graph) -> bool {
    a.outputs == b.outputs && a.nodes.iter().map(NodeKey::of).eq(b.nodes.iter().map(NodeKey::of))
}

/// Equal for graphs that [`are_equal`].
pub fn hash_of(graph: &Graph) -> u64 {
    let mut hasher = DefaultHasher::new();
    graph.nodes.iter().for_each(|node| NodeKey::of(node).hash(&mut hasher));
    hasher.finish()
}

/// Each way to add a node returns an id of the type that suits it.
#[derive(Default)]
pub struct GraphBuilder {
    pub graph: Graph,
    ids: HashMap<NodeKey, u32>,
    pub cost: usize,
    /// The named part that is asking for nodes.
    pub label: Option<Label>,
    /// Whether any position so far is rotated or warped.
    pub has_left_grid: bool,
}

impl GraphBuilder {
    pub fn axis(&mut self, axis: usize) -> CoordinateId {
        CoordinateId(self.add(Node::Axis(axis)))
    }

    pub fn moved(&mut self, step: Move, from: Option<CoordinateId>, push: Option<ValueId>) -> CoordinateId {
        CoordinateId(self.add(Node::Move { step, from, push }))
    }

    pub fn mix(&mut self, weights: [f64; 4], position: Position) -> CoordinateId {
        CoordinateId(self.add(Node::Mix { weights: Arc::new(weights), position }))
    }

    pub fn nearest_point(&mut self, cells: Cells, position: Position) -> PointId {
        PointId(self.add(Node::NearestPoint { cells: Arc::new(cells), position }))
    }

    pub fn point_axis(&mut self, point: PointId, axis: usize) -> CoordinateId {
        CoordinateId(self.add(Node::PointAxis { point, axis }))
    }

    pub fn constant(&mut self, value: f32) -> ValueId {
        ValueId(self.add(Node::Constant(value)))
    }

    pub fn coordinate(&mut self, of: CoordinateId, axis: usize, scale: f64, is_callers: bool) -> ValueId {
        ValueId(self.add(Node::Coordinate { of, axis, scale, is_callers }))
    }

    pub fn layer(&mut self, layer: Layer, position: Position) -> ValueId {
        let layer = ValueId(self.add(Node::Layer { layer: Arc::new(layer), position }));
        if let (Some(asking), Some(first)) = (self.label, self.graph.labels[layer.id()])
            && asking != first
        {
            self.graph.twins.push([asking, first]);
        }
        layer
    }

    pub fn apply(&mut self, operator: impl Into<Operator>, operands: &[ValueId]) -> ValueId {
        ValueId(self.add(Node::Apply { operator: operator.into(), operands: operands.into() }))
    }

    pub fn apply_wide(&mut self, rule: Arc<dyn WideRule>, operands: &[ValueId]) -> ValueId {
        ValueId(self.add(Node::ApplyWide { rule, operands: operands.into() }))
    }

    pub fn source(&mut self, placed: Placed, position: Position, input: Option<ValueId>) -> ValueId {
        ValueId(self.add(Node::Source { placed: Arc::new(placed), position, input }))
    }

    /// One of a source's results.
    pub fn result(&mut self, source: ValueId, number: usize) -> ValueId {
        if number == 0 { source } else { ValueId(self.add(Node::Further(source, number))) }
    }

    pub fn derivative(&mut self, of: ValueId, axis: usize, slopes: &[ValueId]) -> ValueId {
        ValueId(self.add(Node::Derivative { of, axis, slopes: slopes.into() }))
    }

    pub fn chain(&mut self, chain: Chain, value: ValueId, pushes: &[ValueId], moved: Position) -> ValueId {
        ValueId(self.add(Node::Chain { chain: Arc::new(chain), value, pushes: pushes.into(), moved }))
    }

    /// A node's value, if it is a constant.
    pub fn value_of(&self, value: ValueId) -> Option<f32> {
        if let Node::Constant(value) = self.graph.nodes[value.id()] { Some(value) } else { None }
    }

    fn add(&mut self, node: Node) -> u32 {
        *self.ids.entry(NodeKey::of(&node)).or_insert_with(|| {
            self.cost += node.cost();
            self.has_left_grid |= matches!(node, Node::Mix { .. } | Node::Move { push: Some(_), .. });
            self.graph.nodes.push(node);
            self.graph.labels.push(self.label);
            self.graph.nodes.len() as u32 - 1
        })
    }
}
