//! Adds operators to a graph in a simpler form, where one has the same bits.

use super::builder::GraphBuilder;
use super::ids::ValueId;
use crate::kernels::dispatch::Proof;
use crate::kernels::operators::arithmetic::{Add, Affine, Multiply, Subtract};
use crate::kernels::operators::division::{Divide, DivideBy};
use crate::kernels::operators::operator::Operator;
use crate::kernels::operators::powers::{Pow, Square};

impl GraphBuilder {
    /// As `apply`, but an operator on two constants gives way to its value. That may tighten the result's bounds, so
    /// it is only for a result whose bounds do not count.
    pub fn folded(&mut self, operator: impl Into<Operator>, operands: [ValueId; 2]) -> ValueId {
        let operator: Operator = operator.into();
        match operands.map(|operand| self.value_of(operand)) {
            [Some(a), Some(b)] => self.constant(operator.value_at(Proof::Scalar, a, b, b)),
            _ => self.apply(operator, &operands),
        }
    }

    /// As `apply`. An operator on a constant and one other operand may give way to one with the same bits,
    /// which needs no register for the constant.
    pub fn simplified(&mut self, operator: impl Into<Operator>, operands: &[ValueId]) -> ValueId {
        let operator: Operator = operator.into();
        let constant = |side: usize| Some((side, self.value_of(*operands.get(side)?)?));
        let Some((side, constant)) = constant(1).or(constant(0)) else {
            return self.apply(operator, operands);
        };
        let simpler: Operator = match side {
            _ if operator.is::<Add>() => Affine::plus(constant).into(),
            0 if operator.is::<Subtract>() => Affine { from: 0.0, rate: -1.0, to: constant }.into(),
            1 if operator.is::<Subtract>() => Affine::plus(-constant).into(),
            _ if operator.is::<Multiply>() => Affine::times(constant).into(),
            1 if operator.is::<Divide>() && constant != 0.0 => DivideBy { divisor: constant }.into(),
            1 if operator.is::<Pow>() && constant == 2.0 => Square.into(),
            _ => return self.apply(operator, operands),
        };
        self.apply(simpler, &[operands[1 - side]])
    }
}
