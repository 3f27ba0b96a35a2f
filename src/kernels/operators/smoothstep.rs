//! A smooth rise from 0 to 1 between two edges.

use super::bits::bits;
use super::known::{Known, Range, Shortcut, Wanted};
use super::rule::{Outline, Rule, clamp, saturate};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;

/// Its operands are the edge where it is 0, the edge where it is 1, and the value.
#[derive(Clone, Copy, Debug)]
pub struct Smoothstep;

bits!(Smoothstep {});

const UNIT: Range = Range { low: 0.0, high: 1.0 };

/// `rise / span`, limited to [0, 1]. With no span, it jumps from 0 to 1 where the rise is 0.
#[inline(always)]
fn share<L: Lanes>(lanes: L, rise: L::F, span: L::F) -> L::F {
    let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
    span.eq(zero).select(rise.lt(zero).select(zero, one), clamp::<L>(rise / span, [zero, one]))
}

/// The value's share of the way from one edge to the other, and the span between those.
#[inline(always)]
fn share_and_span<L: Lanes>(lanes: L, [low, high, value]: [L::F; 3]) -> (L::F, L::F) {
    let span = saturate(lanes, high - low);
    (share(lanes, saturate(lanes, value - low), span), span)
}

#[inline(always)]
fn ease<L: Lanes>(lanes: L, t: L::F) -> L::F {
    t * t * (lanes.splat(3.0) - (t + t))
}

fn difference(a: Range, b: Range) -> Range {
    Range { low: saturate(Scalar, a.low - b.high), high: saturate(Scalar, a.high - b.low) }
}

/// The share is monotone in the rise and in the span, unless the span reaches 0 from below.
fn shares([low, high, value]: [Range; 3]) -> Range {
    let (rises, spans) = (difference(value, low), difference(high, low));
    if spans.low < 0.0 && 0.0 <= spans.high {
        return UNIT;
    }
    Range::hull(rises.ends().into_iter().flat_map(|rise| spans.ends().map(|span| share(Scalar, rise, span))))
}

/// The end at which all of these shares lie, if they do.
fn end(shares: Range) -> Option<f32> {
    [0.0, 1.0].into_iter().find(|&end| shares == Range::point(end))
}

impl Rule for Smoothstep {
    const OPERANDS: usize = 3;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, operands: [L::F; 3]) -> L::F {
        ease(lanes, share_and_span(lanes, operands).0)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, operands: [L::F; 3], [dlow, dhigh, dvalue]: [L::F; 3]) -> L::F {
        let (zero, one, (t, span)) = (lanes.splat(0.0), lanes.splat(1.0), share_and_span(lanes, operands));
        let dt = t.neg_mul_add(dhigh - dlow, dvalue - dlow) / span;
        (t.eq(zero) | t.eq(one)).select(zero, lanes.splat(6.0) * t * (one - t) * dt)
    }

    fn bounds(&self, _: [Range; 3]) -> Range {
        UNIT
    }

    /// But for three roundings, each of less than 1e-7, the result rises with the share.
    fn range(&self, operands: [Range; 3]) -> Range {
        let shares = shares(operands);
        let [low, high] = shares.ends().map(|t| ease(Scalar, t));
        end(shares).map_or(Range { low: low - 1e-6, high: high + 1e-6 }.within(UNIT), Range::point)
    }

    /// `6t(1 - t)` is at most 1.5.
    fn steepness(&self, [low, high, value]: [Outline; 3]) -> f64 {
        let least_span = f64::from(difference(high.range, low.range).abs().low);
        1.5 * (2.0 * low.steepness + high.steepness + value.steepness) / least_span.clamp(1e-50, 1.0)
    }

    fn has_plateaus(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn may_skip(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn lead(&self, _: [Outline; 3]) -> usize {
        2
    }

    fn shortcut(&self, operands: [Known; 3], _: Wanted) -> Option<Shortcut> {
        end(shares(operands.map(|operand| operand.range))).map(Shortcut::Flat)
    }
}
