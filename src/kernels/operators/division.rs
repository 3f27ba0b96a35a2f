//! Quotients.

use super::bits::bits;
use super::known::Range;
use super::rule::{Outline, Rule, monotone, monotone_bounds, monotone_range, saturate, with_sign_of};
use crate::kernels::lanes::prelude::*;

/// Dividing by either zero gives the largest number of the dividend's sign, or 0 for 0.
#[derive(Clone, Copy, Debug)]
pub struct Divide;

bits!(Divide {});

/// Whether a divisor reaches 0 from below. From above, the result there is its own limit.
fn has_pole(divisor: Range) -> bool {
    divisor.low < 0.0 && 0.0 <= divisor.high
}

impl Rule for Divide {
    const OPERANDS: usize = 2;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3]) -> L::F {
        let zero = lanes.splat(0.0);
        let limit = a.eq(zero).select(zero, with_sign_of(lanes, lanes.splat(f32::MAX), a));
        b.eq(zero).select(limit, saturate(lanes, a / b))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3], [da, db, _]: [L::F; 3]) -> L::F {
        let zero = lanes.splat(0.0);
        b.eq(zero).select(zero, saturate(lanes, a / b).neg_mul_add(db, da) / b)
    }

    fn bounds(&self, operands @ [a, b, _]: [Range; 3]) -> Range {
        match () {
            () if has_pole(b) => Range::ALL,
            () if a.abs().high == f32::MAX => monotone_bounds(self, operands),
            () => monotone_range(self, operands),
        }
    }

    fn range(&self, operands @ [_, b, _]: [Range; 3]) -> Range {
        if has_pole(b) { Range::ALL } else { monotone_range(self, operands) }
    }

    fn steepness(&self, [a, b, _]: [Outline; 3]) -> f64 {
        let most = 1.0 / f64::from(b.range.abs().low).clamp(f64::MIN_POSITIVE, 1.0);
        (a.steepness + b.steepness * a.range.magnitude() * most) * most
    }
}

/// As [`Divide`], by a constant that is not 0.
#[derive(Clone, Copy, Debug)]
pub struct DivideBy {
    pub divisor: f32,
}

bits!(DivideBy { divisor });

impl Rule for DivideBy {
    const OPERANDS: usize = 1;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        saturate(lanes, a / lanes.splat(self.divisor))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, _: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da / lanes.splat(self.divisor)
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness / f64::from(self.divisor.abs())
    }
}
