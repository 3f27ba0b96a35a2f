//! The range of a plan's values.
//!
//! Rounding never reverses an order, so running an operator's own arithmetic on the ends of its
//! inputs' ranges bounds its results exactly, with no margin.

use super::operator::{Operator, stair};
use super::{Layer, Plan, Sum};
use crate::lanes::scalar::Scalar;

type Range = (f32, f32);

impl Plan {
    /// `±f32::MAX` stands for no bound.
    pub fn bounds(&self, dimensions: usize) -> Range {
        match self {
            Plan::Layer(layer) => layer.bounds(dimensions),
            Plan::Constant(value) => (*value, *value),
            Plan::Coordinate { axis, .. } if *axis < dimensions => (f32::MIN, f32::MAX),
            Plan::Coordinate { .. } => (0.0, 0.0),
            // One dimension is a slice of two, and a move can leave that slice.
            Plan::Move { inner, .. } => inner.bounds(dimensions.max(2)),
            Plan::Apply(operator, inputs) => {
                let mut ranges = inputs.iter().map(|input| input.bounds(dimensions));
                let first = ranges.next().unwrap_or_default();
                match operator {
                    Operator::Blend => {
                        hull(ranges.take(1).chain([first]).flat_map(|(low, high)| [low, high]))
                    }
                    _ if operator.is_binary() => ranges.fold(first, |a, b| corners(operator, a, b)),
                    _ => unary(operator, first),
                }
            }
        }
    }
}

impl Layer {
    fn bounds(&self, dimensions: usize) -> Range {
        let range = self.source.bounds(dimensions);
        match self.sum {
            Sum::Folded { sign } => unary(&Operator::Fold { rate: 2.0 * sign, to: -sign }, range),
            Sum::Plain | Sum::Eroded { .. } => range,
        }
    }
}

fn hull(values: impl IntoIterator<Item = f32>) -> Range {
    let widen = |(low, high): Range, x: f32| (if x < low { x } else { low }, if x > high { x } else { high });
    values.into_iter().fold((f32::INFINITY, f32::NEG_INFINITY), widen)
}

/// The result for ends of the inputs' ranges. If it still changes where an input has no bound,
/// it has none either in that direction.
fn results(operator: &Operator, inputs: [f32; 2]) -> [f32; 2] {
    let value = |[a, b]: [f32; 2]| operator.value(Scalar, [a, b, b]);
    let (last, nearer) =
        (value(inputs), value(inputs.map(|x| if x.abs() == f32::MAX { x / 2.0 } else { x })));
    [last, if last == nearer { last } else { f32::MAX.copysign(last - nearer) }]
}

fn corners(operator: &Operator, a: Range, b: Range) -> Range {
    hull(
        [[a.0, b.0], [a.0, b.1], [a.1, b.0], [a.1, b.1]]
            .into_iter()
            .flat_map(|inputs| results(operator, inputs)),
    )
}

fn unary(operator: &Operator, (low, high): Range) -> Range {
    match *operator {
        // A cubic's rounding is not monotone, so these take in every piece or step that is touched.
        Operator::Curve(ref curve) => {
            let piece = |x: f32| curve.0.partition_point(|piece| piece.start <= x) - 1;
            hull(curve.0[piece(low)..=piece(high)].iter().flat_map(|piece| piece.range))
        }
        Operator::Terrace { height, steepness } => {
            let [(bottom, _), (top, ramp)] = [low, high].map(|x| stair(Scalar, x, height, steepness));
            let top = if ramp > -0.5 { top + 1.0 } else { top };
            let open = [low, high].into_iter().filter(|end| end.abs() == f32::MAX);
            hull(open.chain([bottom, top].map(|level| (level * height).clamp(f32::MIN, f32::MAX))))
        }
        _ => hull([low, high, 0f32.clamp(low, high)].into_iter().flat_map(|x| results(operator, [x; 2]))),
    }
}
