//! The lesser or the greater of two values, with the crease rounded off.

use super::bits::bits;
use super::choices::Min;
use super::known::{Known, Range, Shortcut, Wanted};
use super::rule::{Outline, Rule, saturate, summed_steepness};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;

/// Within the third operand of each other, the lesser of the first two is lowered by a parabola.
#[derive(Clone, Copy, Debug)]
pub struct SmoothMin {
    /// With -1 it acts on the negated operands and negates its result, which makes it a maximum.
    pub sign: f32,
}

bits!(SmoothMin { sign });

/// Where the operands are within the width of each other, and the greater one's share of the slope there.
#[inline(always)]
fn overlap<L: Lanes>(lanes: L, [a, b, width]: [L::F; 3]) -> (L::M, L::F) {
    let gap = (a - b).abs();
    (gap.lt(width), (width - gap) / width * lanes.splat(0.5))
}

impl SmoothMin {
    fn signed(&self, range: Range) -> Range {
        if self.sign < 0.0 { range.negated() } else { range }
    }
}

impl Rule for SmoothMin {
    const OPERANDS: usize = 3;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, operands @ [a, b, width]: [L::F; 3]) -> L::F {
        let (sign, (is_near, share)) = (lanes.splat(self.sign), overlap(lanes, operands));
        let lesser = Min.value(lanes, [a * sign, b * sign, width]);
        is_near.select(saturate(lanes, (share * share).neg_mul_add(width, lesser)), lesser) * sign
    }

    #[inline(always)]
    fn slope<L: Lanes>(
        &self,
        lanes: L,
        operands @ [a, b, _]: [L::F; 3],
        [da, db, dwidth]: [L::F; 3],
    ) -> L::F {
        let (sign, (is_near, share)) = (lanes.splat(self.sign), overlap(lanes, operands));
        let second = (b * sign).lt(a * sign);
        let (lesser, greater) = (second.select(db, da), second.select(da, db));
        let mixed = greater.mul_add(share, lesser * (lanes.splat(1.0) - share));
        is_near.select((dwidth * sign).mul_add(share.mul_sub(share, share), mixed), lesser)
    }

    fn bounds(&self, [a, b, width]: [Range; 3]) -> Range {
        let Range { low, high } = Min.range([self.signed(a), self.signed(b), width]);
        let lowest = SmoothMin { sign: 1.0 }.value(Scalar, [low, low, width.high]);
        self.signed(Range { low: if width.high == f32::MAX { f32::MIN } else { lowest }, high })
    }

    /// But for rounding, it rises with the first two operands and falls with the width.
    fn range(&self, operands @ [a, b, width]: [Range; 3]) -> Range {
        let low = SmoothMin { sign: 1.0 }.value(Scalar, [self.signed(a).low, self.signed(b).low, width.high]);
        let low = low - (low.abs() + width.high.abs()) * 1e-6 - f32::MIN_POSITIVE;
        self.signed(Range { low, high: f32::MAX }).within(self.bounds(operands))
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }

    fn may_skip(&self, operands: [Outline; 3]) -> bool {
        Min.may_skip(operands)
    }

    fn lead(&self, operands: [Outline; 3]) -> usize {
        Min.lead(operands.map(|operand| Outline { range: self.signed(operand.range), ..operand }))
    }

    fn shortcut(&self, [a, b, width]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        let (a, b, width) = (self.signed(a.range), self.signed(b.range), width.range.high.max(0.0));
        match () {
            () if b.low - a.high >= width => Some(Shortcut::Take(0)),
            () if a.low - b.high > width => Some(Shortcut::Take(1)),
            () => None,
        }
    }
}
