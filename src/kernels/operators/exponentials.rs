//! Powers of e, and their logarithms. Both are series in `f32`, after a power of two has been taken out.

use std::f32::consts::{LN_2, LOG2_E};

use super::bits::bits;
use super::known::Range;
use super::powers::mantissa_and_exponent;
use super::rule::{Outline, Rule, clamp, series};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::near::ROUNDER;

/// What `f32` leaves out of ln 2.
const LN_2_REST: f32 = (std::f64::consts::LN_2 - LN_2 as f64) as f32;

/// The results at the ends of a range, with room for the series' error there and between them.
fn between_ends(rule: &impl Rule, operand: Range) -> Range {
    let ends = Range::hull(operand.ends().map(|end| rule.at([end; 2])));
    (0..4).fold(ends, |range, _| range.widened())
}

#[derive(Clone, Copy, Debug)]
pub struct Exp;

bits!(Exp {});

impl Rule for Exp {
    const OPERANDS: usize = 1;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        // Beyond these, the result is 0 or the largest number.
        let (x, rounder) = (clamp::<L>(a, [lanes.splat(-105.0), lanes.splat(89.0)]), lanes.splat(ROUNDER));
        let rounded = x.mul_add(lanes.splat(LOG2_E), rounder);
        let whole = rounded - rounder;
        let rest = whole.neg_mul_add(lanes.splat(LN_2_REST), whole.neg_mul_add(lanes.splat(LN_2), x));
        let terms = [1.0 / 5040.0, 1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
        // The whole part, in two halves that are each an `f32`'s exponent.
        let both = rounded.bits() - rounder.bits() + lanes.word(2 * 127);
        let halves = [both.shr(1), both - both.shr(1)];
        let power = series(lanes, rest, &terms) * halves[0].shl(23).as_float() * halves[1].shl(23).as_float();
        power.min(lanes.splat(f32::MAX))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, values: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da * self.value(lanes, values)
    }

    fn bounds(&self, [a, ..]: [Range; 3]) -> Range {
        let sides = Range { low: (a.low >= 0.0).into(), high: if a.high <= 0.0 { 1.0 } else { f32::MAX } };
        between_ends(self, a).within(sides)
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness * between_ends(self, a.range).magnitude()
    }
}

/// The natural logarithm. That of 0 or less is the lowest number.
#[derive(Clone, Copy, Debug)]
pub struct Log;

bits!(Log {});

impl Rule for Log {
    const OPERANDS: usize = 1;

    /// `ln(1 + f)` is `2 atanh s` with `s = f / (2 + f)`. Its first term `2s` is `f - sf`, of which `f` is exact.
    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        let (mantissa, exponent) = mantissa_and_exponent(lanes, a);
        let f = mantissa - lanes.splat(1.0);
        let s = f / (f + lanes.splat(2.0));
        let later = series(lanes, s * s, &[2.0 / 9.0, 2.0 / 7.0, 2.0 / 5.0, 2.0 / 3.0]);
        let of_mantissa = s.neg_mul_add(later.neg_mul_add(s * s, f), f);
        let log = exponent.mul_add(lanes.splat(LN_2), exponent.mul_add(lanes.splat(LN_2_REST), of_mantissa));
        lanes.splat(0.0).lt(a).select(log, lanes.splat(f32::MIN))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        lanes.splat(0.0).lt(a).select(da / a, lanes.splat(0.0))
    }

    /// An operand with no bound leaves the result none.
    fn bounds(&self, operands @ [a, ..]: [Range; 3]) -> Range {
        let range = self.range(operands);
        if a.high == f32::MAX { Range { high: f32::MAX, ..range } } else { range }
    }

    fn range(&self, [a, ..]: [Range; 3]) -> Range {
        let sides = Range {
            low: if a.low >= 1.0 { 0.0 } else { f32::MIN },
            high: if a.high <= 1.0 { 0.0 } else { f32::MAX },
        };
        between_ends(self, a).within(sides)
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness / f64::from(a.range.low.max(0f32.next_up()))
    }
}
