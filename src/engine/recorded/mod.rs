//! The reader that runs a program on a [`Recorder`], and so leaves a shader's instructions. It does for each node what
//! `one_node` does for a sample.

mod branches;

use std::array::from_fn;

use super::positions;
use crate::compiler::analysis::Analysis;
use crate::compiler::extents::NEAR;
use crate::compiler::program::Program;
use crate::graph::ids::{CoordinateId, Id, Position, ValueId};
use crate::graph::nodes::Node;
use crate::graph::source::RecordedCall;
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::known::{Range, Wanted};
use crate::kernels::operators::operator::Operator;
use crate::kernels::recorder::code::{Care, Op};
use crate::kernels::recorder::linear::{Coordinate, Linear};
use crate::kernels::recorder::recording::{Constants, Recorder, SlopedValue, Value, Variable};
use crate::kernels::recorder::wide::Wide;
use branches::{Branch, Branches};

/// Even a fast shader takes full care over an operand that can be larger than this, such as a coordinate. One rounding of
/// that could change a wave altogether, and its error would grow with the distance from the origin.
const MOST_FOR_PLAIN: f64 = 65536.0;

/// A node's result.
#[derive(Clone)]
enum Slot<'a> {
    Missing,
    /// Only a source has more than one.
    Values(Vec<SlopedValue<'a>>),
    /// Only a point has more than one.
    Coordinates(Vec<Coordinate<'a>>),
}

struct Reader<'r, 'a> {
    lanes: Recorder<'a>,
    analysis: &'r Analysis,
    branches: &'r Branches,
    position: &'r [Coordinate<'a>],
    /// Whether branches may be skipped in this pass.
    skips: Value<'a>,
    /// Whether a skipped branch has left a zero whose sign may be wrong.
    has_guessed: Variable<'a>,
    slots: Vec<Slot<'a>>,
}

/// Each output, at a position of 2 to 4 coordinates. A slope may be any NaN, or -0.
pub fn record<'a>(
    lanes: Recorder<'a>,
    program: &Program,
    position: &[Coordinate<'a>],
    wanted: Wanted,
) -> Vec<SlopedValue<'a>> {
    let analysis = &program.variant(position.len(), wanted).analysis;
    let branches = &Branches::new(analysis);
    let pass = |skips: Value<'a>| {
        let (slots, has_guessed) = (vec![Slot::Missing; analysis.graph.nodes.len()], lanes.variable(false));
        let mut reader = Reader { lanes, analysis, branches, position, skips, has_guessed, slots };
        reader.block(0);
        let outputs: Vec<_> = analysis.graph.outputs.iter().map(|&output| reader.value(output)).collect();
        (outputs, has_guessed.get())
    };
    let is_near =
        position.iter().fold(lanes.constant(true), |all, x| all & x.exact.is_within((NEAR as u64).ilog2()));
    if lanes.is_fast() {
        return pass(lanes.constant(true)).0;
    } else if !branches.all().any(|branch| branch.closed.is_doubtful) {
        return pass(is_near).0;
    }
    // If a doubtful zero may have reached an output, a second pass skips nothing.
    let variables: Vec<[Variable; 5]> =
        (0..program.outputs).map(|_| from_fn(|_| lanes.variable(0.0))).collect();
    lanes.times(2, |round| {
        let ((outputs, has_guessed), mut has_zero) = (pass(is_near & round.equals(0)), lanes.constant(false));
        for (output, variables) in outputs.into_iter().zip(&variables) {
            variables.iter().zip(output.listed(4)).for_each(|(variable, value)| variable.set(value));
            has_zero = has_zero | output.value.equals(0.0);
        }
        lanes.break_unless(has_guessed & has_zero);
    });
    variables.iter().map(|variables| SlopedValue::from_list(&variables.map(Variable::get))).collect()
}

impl<'a> Reader<'_, 'a> {
    fn value(&self, id: ValueId) -> SlopedValue<'a> {
        self.result(id.id(), 0)
    }

    fn result(&self, id: Id, number: usize) -> SlopedValue<'a> {
        let Slot::Values(values) = &self.slots[id] else { unreachable!("a value comes before its readers") };
        values[number]
    }

    fn coordinates(&self, id: Id) -> &[Coordinate<'a>] {
        let Slot::Coordinates(all) = &self.slots[id] else {
            unreachable!("a coordinate comes before its readers")
        };
        all
    }

    fn coordinate(&self, id: Option<CoordinateId>) -> Coordinate<'a> {
        id.map_or_else(|| self.zero(), |id| self.coordinates(id.id())[0])
    }

    fn zero(&self) -> Coordinate<'a> {
        Coordinate {
            exact: self.lanes.double(0.0),
            linear: self.lanes.is_fast().then(|| Linear::constant(self.lanes, 0.0)),
        }
    }

    fn position_of(&self, position: &Position, dimensions: Option<usize>) -> Vec<Coordinate<'a>> {
        position[..dimensions.unwrap_or(self.analysis.dimensions)]
            .iter()
            .map(|&id| self.coordinate(id))
            .collect()
    }

    /// How many slopes a node has.
    fn slopes(&self, id: Id) -> usize {
        if self.analysis.facts[id].has_slopes { self.analysis.slopes } else { 0 }
    }

    fn block(&mut self, block: usize) {
        let (lanes, graph) = (self.lanes, &self.analysis.graph);
        for &id in &self.branches.blocks[block] {
            let mut has_doubt = lanes.constant(false);
            for branch in &self.branches.before[id] {
                has_doubt = has_doubt | self.branch(id, branch) & branch.closed.is_doubtful;
            }
            self.slots[id] = self.node(id);
            let Slot::Values(values) = &mut self.slots[id] else { continue };
            let own = &mut values[0].value;
            if let (Some(label), false) = (graph.labels[id], matches!(graph.nodes[id], Node::Constant(_))) {
                *own = own.unary(Op::Name(label), own.kind);
            }
            if self.branches.before[id].iter().any(|branch| branch.closed.is_doubtful) {
                self.has_guessed.set(self.has_guessed.get() | has_doubt & own.equals(0.0));
            }
        }
    }

    /// Computes an operand of this node, unless it is hidden. Returns whether it is.
    fn branch(&mut self, id: Id, Branch { operand, closed, block }: &Branch) -> Value<'a> {
        let (lanes, lead) = (self.lanes, self.result(self.analysis.inputs(id)[0], 0));
        let is_level = lead.slopes[..self.slopes(id)]
            .iter()
            .fold(lanes.constant(true), |all, slope| all & slope.equals(0.0));
        let holds = |&Range { low, high }: &Range| {
            let is_past = |end: f32, is_inside: Value<'a>| match end.abs() {
                f32::MAX => lanes.constant(true),
                _ => is_inside | is_level & lead.value.equals(end),
            };
            is_past(low, lead.value.above(low)) & is_past(high, lead.value.below(high))
        };
        let is_hidden =
            self.skips & closed.ranges.iter().map(holds).fold(lanes.constant(false), |any, own| any | own);
        let filler = SlopedValue::flat(lanes.splat(closed.filler)).listed(self.slopes(*operand));
        let variables: Vec<Variable> = filler.into_iter().map(|value| lanes.variable(value)).collect();
        lanes.when(!is_hidden, || {
            self.block(*block);
            variables
                .iter()
                .zip(self.result(*operand, 0).listed(4))
                .for_each(|(variable, value)| variable.set(value));
        });
        let values: Vec<Value> = variables.into_iter().map(Variable::get).collect();
        self.slots[*operand] = Slot::Values(vec![SlopedValue::from_list(&values)]);
        is_hidden
    }

    /// Calls a function of its own for a node that has so many slopes. It has the name of the node's layer, if there is one.
    fn apart(&self, id: Id, kind: &str, slopes: usize, body: &dyn Fn() -> Vec<SlopedValue<'a>>) -> Slot<'a> {
        let name = self.analysis.graph.labels[id].map_or_else(|| kind.into(), |label| self.lanes.name(label));
        let listed = &mut |_: &[Value]| body().into_iter().flat_map(|result| result.listed(slopes)).collect();
        let results = self.lanes.call(&name, Constants::Own, &[], listed);
        Slot::Values(results.chunks(1 + slopes).map(SlopedValue::from_list).collect())
    }

    fn node(&self, id: Id) -> Slot<'a> {
        let (lanes, slopes) = (self.lanes, self.slopes(id));
        let sloped = |value: Value<'a>, slope: &dyn Fn(usize) -> Value<'a>| {
            let list: Vec<Value> = [value].into_iter().chain((0..slopes).map(slope)).collect();
            Slot::Values(vec![SlopedValue::from_list(&list)])
        };
        match self.analysis.graph.nodes[id] {
            Node::Axis(axis) => {
                Slot::Coordinates(vec![self.position.get(axis).copied().unwrap_or_else(|| self.zero())])
            }
            Node::Move { step, from, push } => {
                let (from, push) = (self.coordinate(from), push.map(|push| self.value(push).value));
                let moved =
                    push.map_or_else(|| Linear::constant(lanes, 1.0), Linear::of_float).times(step.amount);
                let linear = from.linear.map(|from| from.times(step.scale).plus(moved));
                Slot::Coordinates(vec![Coordinate { exact: step.apply(lanes, from.exact, push), linear }])
            }
            Node::Mix { ref weights, position } => {
                let mut sum = Coordinate { exact: lanes.double(-0.0), ..self.zero() };
                for (&own, &weight) in position.iter().zip(weights.iter()).filter(|term| term.0.is_some()) {
                    let Coordinate { exact, linear } = self.coordinate(own);
                    sum.exact = sum.exact + exact * lanes.double(weight);
                    sum.linear = sum.linear.zip(linear).map(|(sum, own)| sum.plus(own.times(weight)));
                }
                Slot::Coordinates(vec![sum])
            }
            Node::NearestPoint { ref cells, ref position } => {
                let position: Vec<Wide> =
                    self.position_of(position, cells.dimensions).iter().map(|x| x.exact).collect();
                let words = lanes.call("nearest_point", Constants::Own, &[], &mut |_| {
                    cells.record(lanes, &position).into_iter().flat_map(Wide::words).collect()
                });
                Slot::Coordinates(
                    words.chunks(2).map(|words| Wide::of_bits(words[0], words[1]).into()).collect(),
                )
            }
            Node::PointAxis { point, axis } => Slot::Coordinates(vec![
                self.coordinates(point.id()).get(axis).copied().unwrap_or_else(|| self.zero()),
            ]),
            Node::Constant(value) => sloped(lanes.constant(value), &|_| lanes.splat(0.0)),
            Node::Coordinate { of, axis, scale, .. } => {
                let value = positions::coordinate(lanes, self.coordinate(Some(of)).exact, scale);
                sloped(value, &|along| lanes.splat(if along == axis { scale as f32 } else { 0.0 }))
            }
            Node::Layer { ref layer, ref position } => {
                let position = self.position_of(position, layer.dimensions);
                let wanted = if slopes > 0 { Wanted::Slopes } else { Wanted::Values };
                let record = || vec![layer.record(lanes, &position, wanted)];
                self.apart(id, layer.generator.name(), slopes.min(position.len()), &record)
            }
            Node::Source { ref placed, ref position, .. } => {
                let slopes = slopes.min(placed.dimensions.unwrap_or(self.analysis.dimensions));
                self.apart(id, "step", slopes, &|| {
                    let scaled = from_fn(|axis| {
                        self.coordinate(position[axis]).exact * lanes.double(placed.scales[axis])
                    });
                    placed.source.record(RecordedCall { lanes, scaled, scales: placed.scales, slopes })
                })
            }
            Node::Further(of, number) => {
                let own = self.result(of.id(), number);
                sloped(own.value, &|axis| own.slopes[axis])
            }
            Node::Apply { ref operator, ref operands } => self.apply(operator, operands, slopes),
            Node::ApplyWide { ref rule, ref operands } => {
                let values: Vec<SlopedValue> = operands.iter().map(|&operand| self.value(operand)).collect();
                self.apart(id, "nearest", slopes, &|| vec![rule.record(lanes, &values, slopes)])
            }
            Node::Derivative { of, axis, slopes: ref own } => {
                let slope =
                    |along: usize| own.get(along).map_or(lanes.splat(0.0), |&slope| self.value(slope).value);
                sloped(positions::finite(lanes, self.value(of).slopes[axis]), &slope)
            }
            Node::Chain { ref chain, value, ref pushes, .. } => {
                let there = self.value(value);
                sloped(there.value, &|axis| {
                    chain.slope(lanes, axis, &there.slopes, pushes.len(), |i| {
                        self.value(pushes[i]).slopes[axis]
                    })
                })
            }
        }
    }

    fn apply(&self, operator: &Operator, operands: &[ValueId], slopes: usize) -> Slot<'a> {
        let (lanes, facts) = (self.lanes, &self.analysis.facts);
        let is_large =
            operands.iter().any(|operand| facts[operand.id()].outline.range.magnitude() > MOST_FOR_PLAIN);
        let arguments: Vec<Value> =
            operands.iter().flat_map(|&operand| self.value(operand).listed(slopes)).collect();
        // Its type's name, with which its description starts.
        let name: String = format!("{operator:?}").chars().take_while(char::is_ascii_alphanumeric).collect();
        let results = lanes.with_care(if is_large { Care::Full } else { lanes.care() }, || {
            lanes.call(&name.to_ascii_lowercase(), Constants::Own, &arguments, &mut |own| {
                let plane =
                    |plane: usize| from_fn(|place| own[place.min(operands.len() - 1) * (1 + slopes) + plane]);
                let planes: Vec<[Value; 3]> = (0..=slopes).map(plane).collect();
                operator.record(lanes, planes[0], &planes[1..])
            })
        });
        Slot::Values(vec![SlopedValue::from_list(&results)])
    }
}
