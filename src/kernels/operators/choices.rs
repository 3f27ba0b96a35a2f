//! The operators that choose among their operands.

use super::bits::bits;
use super::known::{Gate, Known, Range, Shortcut, Wanted};
use super::rule::{Outline, Rule, clamp, monotone, saturate, summed_steepness};
use crate::kernels::lanes::prelude::*;

/// Of equal operands, this and [`Max`] give the first.
#[derive(Clone, Copy, Debug)]
pub struct Min;

bits!(Min {});

impl Rule for Min {
    const OPERANDS: usize = 2;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, _: L, [a, b, _]: [L::F; 3]) -> L::F {
        b.if_less(a)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, _: L, [a, b, _]: [L::F; 3], [da, db, _]: [L::F; 3]) -> L::F {
        b.lt(a).select(db, da)
    }

    fn steepness(&self, [a, b, _]: [Outline; 3]) -> f64 {
        a.steepness.max(b.steepness)
    }

    fn has_plateaus(&self, operands: [Outline; 3]) -> bool {
        either_is_level(operands)
    }

    fn may_skip(&self, [a, b, _]: [Outline; 3]) -> bool {
        a.range != b.range
    }

    fn lead(&self, [a, b, _]: [Outline; 3]) -> usize {
        usize::from(b.range.low < a.range.low)
    }

    fn shortcut(&self, [a, b, _]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        take_lesser(a.range, b.range)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Max;

bits!(Max {});

impl Rule for Max {
    const OPERANDS: usize = 2;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, _: L, [a, b, _]: [L::F; 3]) -> L::F {
        b.if_greater(a)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, _: L, [a, b, _]: [L::F; 3], [da, db, _]: [L::F; 3]) -> L::F {
        a.lt(b).select(db, da)
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        Min.steepness(operands)
    }

    fn has_plateaus(&self, operands: [Outline; 3]) -> bool {
        either_is_level(operands)
    }

    fn may_skip(&self, operands: [Outline; 3]) -> bool {
        Min.may_skip(operands)
    }

    fn lead(&self, [a, b, _]: [Outline; 3]) -> usize {
        usize::from(a.range.high < b.range.high)
    }

    fn shortcut(&self, [a, b, _]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        take_lesser(a.range.negated(), b.range.negated())
    }
}

pub fn either_is_level([a, b, _]: [Outline; 3]) -> bool {
    [a, b].iter().any(|operand| operand.has_plateaus || operand.roots == 0)
}

fn take_lesser(a: Range, b: Range) -> Option<Shortcut> {
    match () {
        () if a.high <= b.low => Some(Shortcut::Take(0)),
        () if b.high < a.low => Some(Shortcut::Take(1)),
        () => None,
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Clamp {
    pub low: f32,
    pub high: f32,
}

bits!(Clamp { low, high });

impl Rule for Clamp {
    const OPERANDS: usize = 1;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        clamp::<L>(a, [lanes.splat(self.low), lanes.splat(self.high)])
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        (a.lt(lanes.splat(self.low)) | lanes.splat(self.high).lt(a)).select(lanes.splat(0.0), da)
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }

    fn has_plateaus(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn may_skip(&self, _: [Outline; 3]) -> bool {
        true
    }

    /// On a limit, the operand keeps its slope and the sign of its zero.
    fn shortcut(&self, [a, ..]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        match a.range {
            Range { high, .. } if high < self.low => Some(Shortcut::Flat(self.low)),
            Range { low, .. } if self.high < low => Some(Shortcut::Flat(self.high)),
            _ => None,
        }
    }
}

/// `a` where `by` is 0 or less, and `b` where it is 1 or more.
#[derive(Clone, Copy, Debug)]
pub struct Blend;

bits!(Blend {});

impl Rule for Blend {
    const OPERANDS: usize = 3;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, by]: [L::F; 3]) -> L::F {
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        let t = clamp::<L>(by, [zero, one]);
        clamp::<L>(b.mul_add(t, a * (one - t)), [b.if_less(a), b.if_greater(a)])
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, b, by]: [L::F; 3], [da, db, dby]: [L::F; 3]) -> L::F {
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        let (t, dt) = (clamp::<L>(by, [zero, one]), (by.lt(zero) | one.lt(by)).select(zero, dby));
        saturate(lanes, b - a).mul_add(dt, db.mul_add(t, da * (one - t)))
    }

    fn bounds(&self, [a, b, _]: [Range; 3]) -> Range {
        Range::hull([b.low, b.high, a.low, a.high])
    }

    fn range(&self, operands @ [a, b, by]: [Range; 3]) -> Range {
        let [least, most] = by.ends().map(|end| f64::from(end.clamp(0.0, 1.0)));
        let mix = |a: f32, b: f32, t: f64| f64::from(a) * (1.0 - t) + f64::from(b) * t;
        // Three roundings, each of less than 1e-7 of the larger operand that has a part in it.
        let larger = (a.magnitude() * (1.0 - least).ceil()).max(b.magnitude() * most.ceil());
        let margin = larger * 1e-6 + f64::from(f32::MIN_POSITIVE);
        let low = mix(a.low, b.low, least).min(mix(a.low, b.low, most)) - margin;
        let high = mix(a.high, b.high, least).max(mix(a.high, b.high, most)) + margin;
        match () {
            () if most == 0.0 => a,
            () if least == 1.0 => b,
            () => Range { low: low as f32, high: high as f32 }.within(self.bounds(operands)),
        }
    }

    fn steepness(&self, [a, b, by]: [Outline; 3]) -> f64 {
        a.steepness + b.steepness + by.steepness * (a.range.magnitude() + b.range.magnitude())
    }

    fn may_skip(&self, [.., by]: [Outline; 3]) -> bool {
        let Range { low, high } = by.range;
        low < 0.0 || 1.0 < high || (low == 0.0 || high == 1.0) && (by.has_plateaus || low == high)
    }

    fn lead(&self, _: [Outline; 3]) -> usize {
        2
    }

    fn gate(&self, place: usize) -> Option<Gate> {
        let closed = *[Range { low: 1.0, high: f32::MAX }, Range { low: f32::MIN, high: 0.0 }].get(place)?;
        Some(Gate { closed, outcome: Shortcut::TakeButForZeros(1 - place) })
    }

    /// At an end the result is `a × 1 + b × 0`. At exactly 0 or 1, `by` still has its slope.
    fn shortcut(&self, [.., by]: [Known; 3], wanted: Wanted) -> Option<Shortcut> {
        let still = wanted == Wanted::Values || by.is_level();
        match by.range {
            Range { high, .. } if high < 0.0 || still && high == 0.0 => Some(Shortcut::TakeButForZeros(0)),
            Range { low, .. } if 1.0 < low || still && low == 1.0 => Some(Shortcut::TakeButForZeros(1)),
            _ => None,
        }
    }
}
