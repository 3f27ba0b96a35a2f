//! Interval arithmetic: one walk over a graph that finds each node's range, and how steep it can be.
//!
//! It serves three purposes, which differ only in the [`Domain`] and in what they ask of layers, sources and operators.

use std::array::from_fn;

use crate::graph::ids::{CoordinateId, Id, Position, ValueId, all_of, three};
use crate::graph::nodes::{Graph, Move, Node};
use crate::graph::source::{Asker, Placed, RangeQuery};
use crate::kernels::dispatch::Proof;
use crate::kernels::layers::layer::Layer;
use crate::kernels::operators::known::Range;
use crate::kernels::operators::rule::Outline;
use crate::kernels::span::Span;

/// Positions up to this far out are *near*: 2^53, where whole numbers stop being exact.
pub const NEAR: f64 = (1u64 << 53) as f64;

/// The positions that a walk is about.
#[derive(Clone, Copy)]
pub enum Domain {
    /// All of them, for `Field::bounds`. Its results are pinned like values, so its rules may never change.
    Everywhere,
    /// The near ones, for the analysis. Its steepness bounds the slopes that are computed, which are finite even at a
    /// jump, and every factor in them.
    Near,
    /// A box, for `Field::range`. Layers are sampled at a few places in it.
    Box(RangeQuery),
}

/// What is known of one node.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// If the node is a coordinate.
    pub span: Span,
    /// If it is a value.
    pub range: Range,
    /// The greatest magnitude of its slope along each axis.
    pub steepness: [f64; 4],
}

impl Extent {
    /// The range of its derivative along an axis, with room for the rounding of a long chain of steps.
    fn derivative(&self, axis: usize) -> Range {
        let most = match self.steepness[axis] {
            0.0 => 0.0,
            steepness => ((steepness * 1.001 + 1e-30) as f32).min(f32::MAX),
        };
        Range { low: -most, high: most }
    }
}

/// Lists an extent for each node of a graph that is sampled in so many dimensions. A node's steepness is left at 0
/// unless it `needs_steepness`.
pub fn find(
    graph: &Graph,
    dimensions: usize,
    domain: Domain,
    needs_steepness: &dyn Fn(Id) -> bool,
    extents: &mut Vec<Extent>,
) {
    extents.clear();
    for (id, node) in graph.nodes.iter().enumerate() {
        let walk = Intervals { graph, dimensions, domain, extents };
        let (span, range) = (walk.span(node), walk.range(node));
        let steepness = if needs_steepness(id) { walk.steepness(node, range) } else { [0.0; 4] };
        extents.push(Extent { span, range, steepness });
    }
}

struct Intervals<'a> {
    graph: &'a Graph,
    dimensions: usize,
    domain: Domain,
    /// Of the nodes so far.
    extents: &'a [Extent],
}

impl Intervals<'_> {
    fn span_of(&self, coordinate: Option<CoordinateId>) -> Span {
        coordinate.map_or(Span::default(), |it| self.extents[it.id()].span)
    }

    fn of(&self, value: ValueId) -> &Extent {
        &self.extents[value.id()]
    }

    /// Rounding never reverses an order, so a coordinate's own arithmetic on its ends bounds it.
    fn span(&self, node: &Node) -> Span {
        match (node, self.domain) {
            (&Node::Axis(axis), Domain::Box(query)) => query.spans[axis],
            (Node::Axis(_), _) => Span::between(-NEAR, NEAR),
            (&Node::Move { step: Move { scale, amount }, from, push }, _) => {
                let push = push.map_or(Range::point(1.0), |push| self.of(push).range);
                let [a, b] = push.ends().map(|end| f64::from(end) * amount);
                self.span_of(from).times(scale).plus(Span::between(a, b))
            }
            (Node::Mix { weights, position }, _) => {
                (0..4).map(|j| self.span_of(position[j]).times(weights[j])).fold(Span::default(), Span::plus)
            }
            (&Node::PointAxis { point, axis }, _) => match &self.graph.nodes[point.id()] {
                Node::NearestPoint { cells, position } => cells.span(axis, self.span_of(position[axis])),
                other => unreachable!("{other} gives no point"),
            },
            _ => Span::default(),
        }
    }

    fn range(&self, node: &Node) -> Range {
        match (node, self.domain) {
            (&Node::Constant(value), _) => Range::point(value),
            (&Node::Coordinate { of, axis, is_callers, .. }, Domain::Everywhere) => {
                if is_callers && axis >= self.dimensions_at(Some(of)) {
                    Range::point(0.0)
                } else {
                    Range::ALL
                }
            }
            (&Node::Coordinate { of, scale, .. }, _) => {
                let Span { low, high } = self.span_of(Some(of)).times(scale);
                Range::hull([low, high].map(|end| (end as f32).clamp(f32::MIN, f32::MAX)))
            }
            (Node::Layer { layer, position }, Domain::Box(query)) => {
                self.sampled_range(layer, position, query.kernel)
            }
            (Node::Layer { layer, position }, _) => {
                layer.bounds(layer.dimensions_for(self.dimensions_at(position[0])))
            }
            (Node::Source { .. }, _) => self.source_range(node, 0),
            (&Node::Further(of, number), _) => self.source_range(&self.graph.nodes[of.id()], number),
            (Node::Apply { operator, operands }, Domain::Everywhere) => {
                operator.bounds(three(operands, Range::default(), |id| self.extents[id].range))
            }
            (Node::Apply { operator, operands }, _) => {
                operator.range(three(operands, Range::point(1.0), |id| self.extents[id].range))
            }
            (Node::ApplyWide { rule, operands }, Domain::Box(_)) => {
                rule.range(&all_of(operands, |operand| self.of(operand).range)[..operands.len()])
            }
            (Node::ApplyWide { rule, .. }, _) => rule.bounds(),
            (&Node::Derivative { of, axis, .. }, _) => self.of(of).derivative(axis),
            (&Node::Chain { value, .. }, _) => self.of(value).range,
            (
                Node::Axis(_)
                | Node::Move { .. }
                | Node::Mix { .. }
                | Node::NearestPoint { .. }
                | Node::PointAxis { .. },
                _,
            ) => Range::ALL,
        }
    }

    /// One dimension is a slice of two, and a coordinate that has been moved can leave that slice.
    fn dimensions_at(&self, coordinate: Option<CoordinateId>) -> usize {
        let is_moved = coordinate.is_some_and(|it| !matches!(self.graph.nodes[it.id()], Node::Axis(_)));
        if is_moved { self.dimensions.max(2) } else { self.dimensions }
    }

    fn sampled_range(&self, layer: &Layer, position: &Position, kernel: Proof) -> Range {
        let span = |axis: usize| self.span_of(position[axis]);
        match layer.dimensions_for(self.dimensions) {
            2 => layer.range::<2>(kernel, from_fn(span)),
            3 => layer.range::<3>(kernel, from_fn(span)),
            _ => layer.range::<4>(kernel, from_fn(span)),
        }
    }

    /// That of one of a source's results.
    fn source_range(&self, node: &Node, result: usize) -> Range {
        let Node::Source { placed, position, input } = node else {
            unreachable!("only a source has results")
        };
        let Placed { source, scales, .. } = &**placed;
        let spans = from_fn(|axis| self.span_of(position[axis]).times(scales[axis]));
        let own = match self.domain {
            Domain::Everywhere => source.bounds(),
            Domain::Near => source.range(RangeQuery { kernel: Proof::best(), spans, asker: Asker::Compiler }),
            Domain::Box(query) => source.range(RangeQuery { spans, ..query }),
        };
        source.range_of(result, own, input.map_or(own, |input| self.of(input).range))
    }

    /// Likewise, where the result has this range.
    fn source_steepness(&self, node: &Node, result: usize, range: Range) -> [f64; 4] {
        let Node::Source { placed, input, .. } = node else { unreachable!("only a source has results") };
        let Placed { source, scales, dimensions } = &**placed;
        let of_result = |own: f64, scale: f64, axis: usize| {
            let input = input.map_or(0.0, |input| self.of(input).steepness[axis]);
            source.steepness_of(result, own * scale, scale, input)
        };
        if let Domain::Near = self.domain {
            let (own, scale) = (
                source.steepness_within(range),
                scales.iter().fold(1.0, |most, scale| scale.abs().max(most)),
            );
            return [(0..4)
                .map(|axis| of_result(own, scale, axis))
                .fold(0.0, |most, it| if it < most { most } else { it }); 4];
        }
        from_fn(|axis| match axis < dimensions.unwrap_or(self.dimensions.max(2)) && scales[axis] != 0.0 {
            true => of_result(source.steepness(axis), scales[axis].abs(), axis),
            false => 0.0,
        })
    }

    /// That of a node with this range.
    fn steepness(&self, node: &Node, range: Range) -> [f64; 4] {
        let steepness = match (node, self.domain) {
            _ if !node.can_slope() => [0.0; 4],
            (Node::Layer { layer, .. }, Domain::Near) => [layer.steepness(); 4],
            (Node::Source { .. }, _) => self.source_steepness(node, 0, range),
            (&Node::Further(of, number), _) => {
                self.source_steepness(&self.graph.nodes[of.id()], number, range)
            }
            _ => from_fn(|axis| self.steepness_along(node, axis)),
        };
        // With at least 1, the next node's steepness bounds its factors too.
        let least = if let Domain::Near = self.domain { 1.0 } else { f64::NEG_INFINITY };
        // Infinity times zero tells nothing.
        steepness.map(|steepness| if steepness.is_nan() { f64::INFINITY } else { steepness.max(least) })
    }

    fn steepness_along(&self, node: &Node, axis: usize) -> f64 {
        let dimensions = self.dimensions.max(2);
        let outline = |id: Id| {
            let Extent { range, steepness, .. } = self.extents[id];
            Outline { range, steepness: steepness[axis], ..Outline::default() }
        };
        match node {
            Node::Coordinate { axis: own, scale, is_callers, .. }
                if *own == axis && (axis < dimensions || !is_callers) =>
            {
                scale.abs()
            }
            Node::Layer { layer, .. } => layer.greatest_slope(layer.dimensions_for(dimensions), axis),
            Node::Apply { operator, operands } => {
                operator.steepness(three(operands, Outline::default(), outline))
            }
            Node::ApplyWide { rule, operands } => {
                rule.steepness(&all_of(operands, |it| outline(it.id()))[..operands.len()])
            }
            Node::Derivative { slopes, .. } => {
                slopes.get(axis).map_or(0.0, |&slope| self.of(slope).range.magnitude())
            }
            Node::Chain { chain, value, pushes, .. } => {
                let pushed = |new: usize| pushes.get(new).map_or(0.0, |&push| self.of(push).steepness[axis]);
                let rate = |new: usize| {
                    f64::from(chain.rates[axis][new].unwrap_or(0.0).abs())
                        + f64::from(chain.strength.abs()) * pushed(new)
                };
                (0..chain.dimensions.unwrap_or(dimensions))
                    .map(|new| self.of(*value).steepness[new] * rate(new))
                    .sum()
            }
            _ => 0.0,
        }
    }
}
