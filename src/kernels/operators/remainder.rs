//! What is left of a division.

use super::bits::bits;
use super::known::Range;
use super::rule::{Outline, Rule, round, saturate};
use crate::kernels::lanes::prelude::*;

/// `a - b × floor(a / b)`, rounded once. It has the divisor's sign and is nearer to 0 than that. By 0 it is 0.
#[derive(Clone, Copy, Debug)]
pub struct Modulo;

bits!(Modulo {});

/// Takes whole multiples of `size` out of `rest`, until its magnitude is below that.
///
/// What a rounded quotient leaves is exact in a multiply-add. Each round takes 23 bits off it, so all but
/// huge quotients need only one. No quotient has more than 277 bits.
#[inline(always)]
fn reduce<L: Lanes>(lanes: L, mut rest: L::F, size: L::F) -> L::F {
    for _ in lanes.repeated(32) {
        let is_open = size.lt(rest.abs()) | size.eq(rest.abs());
        if !lanes.goes_on(is_open) {
            break;
        }
        let (mut unit, mut quotient) = (size, rest / size);
        for _ in lanes.repeated(4) {
            let overflows = lanes.splat(f32::MAX).lt(quotient.abs());
            if !lanes.goes_on(overflows) {
                break;
            }
            unit = overflows.select(unit * lanes.splat((1u128 << 64) as f32), unit);
            quotient = rest / unit;
        }
        rest = is_open.select(round(lanes, quotient).neg_mul_add(unit, rest), rest);
    }
    rest
}

impl Rule for Modulo {
    const OPERANDS: usize = 2;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3]) -> L::F {
        let zero = lanes.splat(0.0);
        let rest = reduce(lanes, a, b.eq(zero).select(lanes.splat(f32::MAX), b.abs()));
        let is_across = (rest.lt(zero) & zero.lt(b)) | (zero.lt(rest) & b.lt(zero));
        let rest = rest + is_across.select(b, zero);
        // A tiny remainder of the other sign rounds to the divisor itself.
        let rest = rest.eq(b).select((b.bits() - lanes.word(1)).as_float(), rest);
        b.eq(zero).select(zero, rest)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, values @ [a, b, _]: [L::F; 3], [da, db, _]: [L::F; 3]) -> L::F {
        let (zero, whole) = (lanes.splat(0.0), saturate(lanes, a - self.value(lanes, values)));
        b.eq(zero).select(zero, round(lanes, saturate(lanes, whole / b)).neg_mul_add(db, da))
    }

    fn bounds(&self, [_, b, _]: [Range; 3]) -> Range {
        Range::hull([0.0, b.low, b.high])
    }

    /// Within less than half a period of a fixed divisor, it rises unless it has jumped back.
    fn range(&self, operands @ [a, b, _]: [Range; 3]) -> Range {
        let [low, high] = a.ends().map(|end| self.at([end, b.low]));
        let is_short = b.low == b.high && a.high - a.low < b.low.abs() / 2.0;
        if is_short && low <= high { Range { low, high } } else { self.bounds(operands) }
    }

    fn steepness(&self, [a, b, _]: [Outline; 3]) -> f64 {
        let quotient = a.range.magnitude() / f64::from(b.range.abs().low).max(1e-50);
        a.steepness + b.steepness * (quotient + 2.0)
    }
}
