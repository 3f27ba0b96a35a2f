//! Sums, products and magnitudes.

use super::bits::bits;
use super::known::{Gate, Known, Level, Range, Shortcut, Wanted};
use super::rule::{Outline, Rule, monotone, saturate, summed_steepness};
use crate::kernels::lanes::prelude::*;

/// `(a - from) × rate + to`.
#[derive(Clone, Copy, Debug)]
pub struct Affine {
    pub from: f32,
    pub rate: f32,
    pub to: f32,
}

bits!(Affine { from, rate, to });

impl Affine {
    /// Adding -0 changes nothing, not even the sign of a zero.
    pub fn times(rate: f32) -> Affine {
        Affine { from: 0.0, rate, to: -0.0 }
    }

    pub fn plus(to: f32) -> Affine {
        Affine { from: 0.0, rate: 1.0, to }
    }
}

impl Rule for Affine {
    const OPERANDS: usize = 1;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        // Subtracting +0 changes nothing.
        let moved = if self.from.to_bits() == 0 { a } else { saturate(lanes, a - lanes.splat(self.from)) };
        saturate(lanes, moved.mul_add(lanes.splat(self.rate), lanes.splat(self.to)))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, _: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da * lanes.splat(self.rate)
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness * f64::from(self.rate.abs())
    }

    fn may_skip(&self, _: [Outline; 3]) -> bool {
        self.rate == 0.0
    }

    fn shortcut(&self, [a, ..]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        // With a rate of 0, only the sign of `a - from` can show, so the ends speak for all between.
        let [low, high] = (self.rate == 0.0).then(|| a.range.ends().map(|end| self.at([end; 2])))?;
        let alike = low.to_bits() == high.to_bits()
            && (self.to.to_bits() != (-0f32).to_bits() || !a.range.holds_zero());
        Some(if alike { Shortcut::Flat(low) } else { Shortcut::SomeZero })
    }
}

/// `|a| × rate + to`: one octave of a ridged or billowing sum.
#[derive(Clone, Copy, Debug)]
pub struct Fold {
    pub rate: f32,
    pub to: f32,
}

bits!(Fold { rate, to });

impl Fold {
    /// `sign × (2|a| - amplitude)`, with room for the rounding of a sum of these.
    pub fn new(sign: f32, amplitude: f32) -> Fold {
        Fold { rate: 2.0 * sign, to: amplitude * Fold::SHORTENING * -sign }
    }

    const SHORTENING: f32 = 0.99995;

    /// As [`term`](Fold::term), for octaves side by side.
    #[inline(always)]
    pub fn terms<L: Lanes>(lanes: L, sign: f32, amplitudes: L::F, a: L::F) -> L::F {
        a.abs().mul_add(lanes.splat(2.0 * sign), amplitudes * lanes.splat(Fold::SHORTENING * -sign))
    }

    /// The value for a generator's octave, which is far from overflowing.
    #[inline(always)]
    pub fn term<L: Lanes>(&self, lanes: L, a: L::F) -> L::F {
        a.abs().mul_add(lanes.splat(self.rate), lanes.splat(self.to))
    }
}

impl Rule for Fold {
    const OPERANDS: usize = 1;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        saturate(lanes, self.term(lanes, a))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da * a.lt(lanes.splat(0.0)).select(lanes.splat(-self.rate), lanes.splat(self.rate))
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness * f64::from(self.rate.abs())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Abs;

bits!(Abs {});

impl Rule for Abs {
    const OPERANDS: usize = 1;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, _: L, [a, ..]: [L::F; 3]) -> L::F {
        a.abs()
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da * a.lt(lanes.splat(0.0)).select(lanes.splat(-1.0), lanes.splat(1.0))
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Add;

bits!(Add {});

impl Rule for Add {
    const OPERANDS: usize = 2;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3]) -> L::F {
        saturate(lanes, a + b)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, _: L, _: [L::F; 3], [da, db, _]: [L::F; 3]) -> L::F {
        da + db
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }

    /// `-0 + 0` is `+0`.
    fn shortcut(&self, [a, b, _]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        match (a.is_zero(), b.is_zero()) {
            (true, true) if b.level == Level::Flat => Some(Shortcut::TakeButForZeros(1)),
            (_, true) => Some(Shortcut::TakeButForZeros(0)),
            (true, _) => Some(Shortcut::TakeButForZeros(1)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Subtract;

bits!(Subtract {});

impl Rule for Subtract {
    const OPERANDS: usize = 2;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3]) -> L::F {
        saturate(lanes, a - b)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, _: L, _: [L::F; 3], [da, db, _]: [L::F; 3]) -> L::F {
        da - db
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }

    fn shortcut(&self, [_, b, _]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        b.is_zero().then_some(Shortcut::TakeButForZeros(0))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Multiply;

bits!(Multiply {});

impl Rule for Multiply {
    const OPERANDS: usize = 2;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3]) -> L::F {
        saturate(lanes, a * b)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, _: L, [a, b, _]: [L::F; 3], [da, db, _]: [L::F; 3]) -> L::F {
        da.mul_add(b, db * a)
    }

    fn steepness(&self, [a, b, _]: [Outline; 3]) -> f64 {
        a.steepness * b.range.magnitude() + b.steepness * a.range.magnitude()
    }

    fn may_skip(&self, [a, b, _]: [Outline; 3]) -> bool {
        is_mask(a) || is_mask(b)
    }

    fn lead(&self, [_, b, _]: [Outline; 3]) -> usize {
        usize::from(is_mask(b))
    }

    fn gate(&self, _: usize) -> Option<Gate> {
        Some(Gate { closed: Range::point(0.0), outcome: Shortcut::SomeZero })
    }

    /// `a × 0` has the sign of `a`, which is known only if `a` keeps to one side.
    fn shortcut(&self, [a, b, _]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        let [zero, other] = [[a, b], [b, a]].into_iter().find(|[zero, _]| zero.is_zero())?;
        Some(match zero.level == Level::Flat && !other.range.holds_zero() {
            true => Shortcut::Flat(zero.range.low * other.range.low),
            false => Shortcut::SomeZero,
        })
    }
}

/// Whether it is likely to be zero over whole areas.
fn is_mask(operand: Outline) -> bool {
    operand.has_plateaus && operand.range.holds_zero()
}
