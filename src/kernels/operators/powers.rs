//! Roots and powers.
//!
//! A power is `2^(b log₂ a)`, with both steps by series in `f64`. They are good to about 35 bits, so the
//! result is nearly always the nearest `f32`, and exact if it is one.

use std::f32::consts::FRAC_1_SQRT_2;
use std::f64::consts::{LN_2, LOG2_E};

use super::bits::bits;
use super::known::Range;
use super::rule::{Outline, Rule, floor, monotone, saturate};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::lattice::near::WIDE_ROUNDER;

/// That of a negative number is 0.
#[derive(Clone, Copy, Debug)]
pub struct Sqrt;

bits!(Sqrt {});

impl Rule for Sqrt {
    const OPERANDS: usize = 1;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        lanes.splat(0.0).lt(a).select(a.sqrt(), lanes.splat(0.0))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        lanes.splat(0.0).lt(a).select(da * (lanes.splat(0.5) / a.sqrt()), lanes.splat(0.0))
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness / f64::from(a.range.low.max(0f32.next_up())).sqrt()
    }
}

/// As [`Pow`], to the constant power 2.
#[derive(Clone, Copy, Debug)]
pub struct Square;

bits!(Square {});

impl Rule for Square {
    const OPERANDS: usize = 1;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        saturate(lanes, a * a)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da * saturate(lanes, a + a)
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness * 2.0 * a.range.magnitude()
    }
}

/// A magnitude as a number from √½ to √2, where the series of logarithms are shortest, times a power of two.
#[inline(always)]
pub fn mantissa_and_exponent<L: Lanes>(lanes: L, a: L::F) -> (L::F, L::F) {
    let is_tiny = a.abs().lt(lanes.splat(f32::MIN_POSITIVE));
    let bits = is_tiny.select(a * lanes.splat((1 << 24) as f32), a).abs().bits();
    let exponent = (bits + lanes.word(1f32.to_bits() - FRAC_1_SQRT_2.to_bits())).shr(23);
    let mantissa = (bits - exponent.shl(23) + lanes.word(1f32.to_bits())).as_float();
    (mantissa, exponent.signed_to_float() - is_tiny.select(lanes.splat(151.0), lanes.splat(127.0)))
}

/// The logarithm to base 2 of a magnitude. That of 0 is some number.
#[inline(always)]
fn log2<L: Lanes>(lanes: L, a: L::F) -> L::D {
    helper!(lanes, {
        let (mantissa, exponent) = mantissa_and_exponent(lanes, a);
        // One step of Newton's method doubles the bits of a reciprocal.
        let (m, one) = (mantissa.widen(), lanes.double(1.0));
        let rough = (lanes.splat(1.0) / (mantissa + lanes.splat(1.0))).widen();
        let s = (m - one) * (rough * (lanes.double(2.0) - (m + one) * rough));
        // ln m is 2 atanh s.
        let (mut series, square) = (lanes.double(1.0 / 13.0), s * s);
        for odd in lanes.looped([11.0, 9.0, 7.0, 5.0, 3.0, 1.0].into_iter()) {
            series = series * square + lanes.double(1.0 / odd);
        }
        exponent.widen() + s * series * lanes.double(2.0 * LOG2_E)
    })
}

#[inline(always)]
fn exp2<L: Lanes>(lanes: L, y: L::D) -> L::F {
    helper!(lanes, {
        let (rounder, zero, most) = (lanes.double(WIDE_ROUNDER), lanes.splat(0.0), lanes.splat(f32::MAX));
        let is_modest = y.narrow().abs().lt(lanes.splat(200.0));
        let rounded = y + rounder;
        let r = (y - (rounded - rounder)) * lanes.double(LN_2);
        let mut series = lanes.double(1.0 / 362_880.0);
        for factorial in lanes.looped([40_320.0, 5040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0].into_iter())
        {
            series = series * r + lanes.double(1.0 / factorial);
        }
        // The whole part, in two halves that are each an `f32`'s exponent.
        let both = rounded.low() + lanes.word(2 * 127);
        let halves = [both.shr(1), both - both.shr(1)];
        let power = series * halves[0].shl(23).as_float().widen() * halves[1].shl(23).as_float().widen();
        is_modest.select(power.narrow().min(most), y.narrow().lt(zero).select(zero, most))
    })
}

/// A negative number has only whole powers; the others are 0.
#[derive(Clone, Copy, Debug)]
pub struct Pow;

bits!(Pow {});

impl Pow {
    #[inline(always)]
    fn from_log<L: Lanes>(lanes: L, [a, b]: [L::F; 2], log: L::D) -> L::F {
        let (zero, half) = (lanes.splat(0.0), b * lanes.splat(0.5));
        let magnitude = match lanes.rough_power(a.abs(), b) {
            Some(rough) => rough,
            None => exp2(lanes, log * b.widen()),
        };
        let negated = (magnitude.bits() ^ lanes.word(1 << 31)).as_float();
        let of_negative =
            floor(lanes, b).eq(b).select(floor(lanes, half).eq(half).select(magnitude, negated), zero);
        let of_zero = b.lt(zero).select(lanes.splat(f32::MAX), zero);
        let value = a.eq(zero).select(of_zero, a.lt(zero).select(of_negative, magnitude));
        b.eq(zero).select(lanes.splat(1.0), b.eq(lanes.splat(2.0)).select(Square.value(lanes, [a; 3]), value))
    }

    /// For a base that is not negative, the power is monotone in each operand but for the series' error.
    fn of_magnitudes(&self, a: Range, b: Range) -> Range {
        let corners = [[a.low, b.low], [a.low, b.high], [a.high, b.low], [a.high, b.high]].map(|[a, b]| {
            let corner = Range::point(self.at([a, b]));
            match () {
                () if a == 0.0 || a == 1.0 || b == 0.0 => corner,
                // An operand with no bound leaves the result none that way.
                () if a == f32::MAX && b > 0.0 => Range { high: f32::MAX, ..corner.widened() },
                () => corner.widened(),
            }
        });
        Range::hull(corners.into_iter().flat_map(Range::ends).map(|end| end.max(0.0)))
    }
}

impl Rule for Pow {
    const OPERANDS: usize = 2;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3]) -> L::F {
        Pow::from_log(lanes, [a, b], log2(lanes, a))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3], [da, db, _]: [L::F; 3]) -> L::F {
        let (zero, one, log) = (lanes.splat(0.0), lanes.splat(1.0), log2(lanes, a));
        let value = Pow::from_log(lanes, [a, b], log);
        let by_base =
            a.eq(zero).select(b.eq(one).select(one, zero), saturate(lanes, saturate(lanes, value / a) * b));
        let by_base = b.eq(lanes.splat(2.0)).select(saturate(lanes, a + a), by_base);
        let by_power = zero.lt(a).select(saturate(lanes, value * (log * lanes.double(LN_2)).narrow()), zero);
        da.mul_add(by_base, db * by_power)
    }

    fn bounds(&self, [a, b, _]: [Range; 3]) -> Range {
        let is_whole = |x: f32| floor(Scalar, x) == x;
        let positive = (a.high >= 0.0).then(|| self.of_magnitudes(Range { low: a.low.max(0.0), ..a }, b));
        let negative =
            (a.low < 0.0).then(|| match self.of_magnitudes(Range { high: a.high.min(0.0), ..a }.abs(), b) {
                Range { high, .. } if b.low != b.high => Range { low: -high, high },
                _ if !is_whole(b.low) => Range::point(0.0),
                even if is_whole(b.low * 0.5) => even,
                odd => odd.negated(),
            });
        Range::hull(positive.into_iter().chain(negative).flat_map(Range::ends))
    }

    /// No logarithm of an `f32` is beyond 104.
    fn steepness(&self, [a, b, _]: [Outline; 3]) -> f64 {
        let magnitudes = a.range.abs();
        let lower = Range { low: b.range.low - 1.0, high: b.range.high - 1.0 };
        let [most, rate] = [b.range, lower].map(|powers| self.of_magnitudes(magnitudes, powers).magnitude());
        a.steepness * 2.0 * rate * b.range.magnitude() + b.steepness * most * 104.0
    }
}
