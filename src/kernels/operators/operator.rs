//! An operator of any kind.
//!
//! There is no list of them: every [`Rule`] is one. So the linker leaves out those that a program never makes.

use std::any::{Any, TypeId};
use std::fmt::Debug;
use std::ops::Deref;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::known::{Caution, Gate, Known, Level, Range, Shortcut, Wanted};
use super::rule::{Outline, Rule};
use crate::kernels::dispatch::{Proof, on_one_lane, on_vectors};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::planes::{Planes, Sloped, View};
#[cfg(feature = "shader")]
use crate::kernels::recorder::recording::{Recorder, Value};

#[derive(Clone)]
pub struct Operator(Arc<dyn AnyRule>);

/// Equal only for operators of one kind whose settings have the same bits.
#[derive(PartialEq, Eq, Hash)]
pub struct Identity(TypeId, Vec<u32>);

impl Identity {
    /// That of a `T` whose settings have these bits.
    pub fn of<T: 'static>(bits: Vec<u32>) -> Identity {
        Identity(TypeId::of::<T>(), bits)
    }
}

/// What the compiler and its readers ask of an operator. Unless it says otherwise, each is the [`Rule`] method
/// of its name.
pub trait AnyRule: Any + Debug + Send + Sync + RefUnwindSafe {
    fn operand_count(&self) -> usize;
    fn is_stepped(&self) -> bool;
    fn identity(&self) -> Identity;
    fn cost(&self) -> usize;

    fn fill(&self, kernel: Proof, operands: &[View], out: &mut Planes);
    /// The value at one sample. The operands come one by one, so that they stay in registers.
    fn value_at(&self, kernel: Proof, a: f32, b: f32, c: f32) -> f32;
    /// The same with its slopes along so many axes.
    fn sloped_at(&self, kernel: Proof, operands: [&Sloped; 3], slopes: usize, out: &mut Sloped);
    /// The value in a shader, and then the slope along each axis.
    #[cfg(feature = "shader")]
    fn record<'a>(
        &self,
        lanes: Recorder<'a>,
        values: [Value<'a>; 3],
        slopes: &[[Value<'a>; 3]],
    ) -> Vec<Value<'a>>;

    fn bounds(&self, operands: [Range; 3]) -> Range;
    fn range(&self, operands: [Range; 3]) -> Range;
    fn steepness(&self, operands: [Outline; 3]) -> f64;
    fn has_plateaus(&self, operands: [Outline; 3]) -> bool;

    fn may_skip(&self, operands: [Outline; 3]) -> bool;
    fn lead(&self, operands: [Outline; 3]) -> usize;
    fn gate(&self, place: usize) -> Option<Gate>;
    /// The rule's own shortcut, or else the one that every operator has when its operands are level.
    /// Operands that it lacks must be given as flat.
    fn shortcut(&self, operands: [Known; 3], wanted: Wanted, caution: Caution) -> Option<Shortcut>;
}

impl<R: Rule> From<R> for Operator {
    fn from(rule: R) -> Operator {
        Operator(Arc::new(rule))
    }
}

impl Operator {
    /// One sample, with so many slopes. It ignores the operands that it lacks.
    #[inline(always)]
    pub fn at(&self, kernel: Proof, operands @ [a, b, c]: [&Sloped; 3], slopes: usize) -> Sloped {
        if slopes == 0 {
            return Sloped::flat(self.value_at(kernel, a.value, b.value, c.value));
        }
        let mut out = Sloped::default();
        self.sloped_at(kernel, operands, slopes, &mut out);
        out
    }

    pub fn is<R: Rule>(&self) -> bool {
        (&*self.0 as &dyn Any).is::<R>()
    }
}

impl Deref for Operator {
    type Target = dyn AnyRule;

    #[inline(always)]
    fn deref(&self) -> &dyn AnyRule {
        &*self.0
    }
}

impl Debug for Operator {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl<R: Rule> AnyRule for R {
    fn operand_count(&self) -> usize {
        R::OPERANDS
    }

    fn is_stepped(&self) -> bool {
        R::IS_STEPPED
    }

    fn identity(&self) -> Identity {
        let mut bits = Vec::new();
        self.push_bits(&mut bits);
        Identity::of::<R>(bits)
    }

    fn cost(&self) -> usize {
        Rule::cost(self)
    }

    fn fill(&self, kernel: Proof, operands: &[View], out: &mut Planes) {
        on_vectors!(kernel, lanes => vectorized!(lanes, Rule::fill(self, lanes, operands, out)));
    }

    fn value_at(&self, kernel: Proof, a: f32, b: f32, c: f32) -> f32 {
        on_one_lane!(kernel, lane => vectorized!(lane, self.value(lane, [a, b, c])))
    }

    fn sloped_at(&self, kernel: Proof, [a, b, c]: [&Sloped; 3], slopes: usize, out: &mut Sloped) {
        on_one_lane!(kernel, lane => vectorized!(lane, {
            let values = [a.value, b.value, c.value];
            *out = Sloped::flat(self.value(lane, values));
            for (axis, to) in out.slopes.iter_mut().enumerate().take(slopes) {
                *to = self.slope(lane, values, [a.slopes[axis], b.slopes[axis], c.slopes[axis]]);
            }
        }))
    }

    #[cfg(feature = "shader")]
    fn record<'a>(
        &self,
        lanes: Recorder<'a>,
        values: [Value<'a>; 3],
        slopes: &[[Value<'a>; 3]],
    ) -> Vec<Value<'a>> {
        let mut results = vec![self.value(lanes, values)];
        for &slopes in slopes {
            results.push(self.slope(lanes, values, slopes));
        }
        results
    }

    fn bounds(&self, operands: [Range; 3]) -> Range {
        Rule::bounds(self, operands)
    }

    fn range(&self, operands: [Range; 3]) -> Range {
        Rule::range(self, operands)
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        Rule::steepness(self, operands)
    }

    fn has_plateaus(&self, operands: [Outline; 3]) -> bool {
        Rule::has_plateaus(self, operands)
    }

    fn may_skip(&self, operands: [Outline; 3]) -> bool {
        Rule::may_skip(self, operands)
    }

    fn lead(&self, operands: [Outline; 3]) -> usize {
        Rule::lead(self, operands)
    }

    fn gate(&self, place: usize) -> Option<Gate> {
        Rule::gate(self, place)
    }

    fn shortcut(&self, operands: [Known; 3], wanted: Wanted, caution: Caution) -> Option<Shortcut> {
        let is_level = operands.iter().all(|operand| operand.is_level());
        let level = is_level.then(|| self.value(Scalar, operands.map(|operand| operand.range.low)));
        best_shortcut(level, Rule::shortcut(self, operands, wanted), &operands, caution)
    }
}

/// `level` is the value that level operands give, and `own` the rule's shortcut.
fn best_shortcut(
    level: Option<f32>,
    own: Option<Shortcut>,
    operands: &[Known; 3],
    caution: Caution,
) -> Option<Shortcut> {
    let is_sure = |&value: &f32| value != 0.0 || operands.iter().all(|operand| operand.level == Level::Flat);
    let best = match (level.filter(is_sure), own) {
        (Some(value), _) => Some(Shortcut::Flat(value)),
        (None, Some(Shortcut::TakeButForZeros(place))) if !may_be_negative_zero(operands[place]) => {
            Some(Shortcut::Take(place))
        }
        (None, own) => own.or(level.map(|_| Shortcut::SomeZero)),
    };
    best.filter(|&shortcut| caution.allows(shortcut))
}

fn may_be_negative_zero(known: Known) -> bool {
    known.range.holds_zero() && (known.level != Level::Flat || known.range.low.is_sign_negative())
}
