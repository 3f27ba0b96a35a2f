//! The functions of formulas. None gives a NaN or an infinity, and where one has no derivative its slope is 0.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, LN_2, LOG2_E};

use crate::elementary::{atan2, exp, log, mantissa_and_exponent, series};
use crate::multiply_add::MultiplyAdd;
use crate::shaping::{blend, chained, flat, min, negate, saturate};
use crate::{Function, Sample};

pub fn apply(function: Function, operands: &[Sample]) -> Sample {
    let [a, b, c] = from_fn(|i| operands.get(i).copied().unwrap_or_default());
    match function {
        Function::Divide => divide(a, b),
        Function::Sqrt if a.value > 0.0 => chained(a, a.value.sqrt(), 0.5 / a.value.sqrt()),
        Function::Sqrt => flat(0.0),
        Function::Pow => pow(a, b),
        Function::Floor => flat(a.value.floor() + 0.0),
        Function::Fract => Sample { value: (a.value - a.value.floor() + 0.0).min(1f32.next_down()), ..a },
        Function::Sin => chained(a, sine(a.value, 0), sine(a.value, 1)),
        Function::Cos => chained(a, sine(a.value, 1), sine(a.value, 2)),
        Function::Step => flat(if b.value >= a.value { 1.0 } else { 0.0 }),
        Function::Length if operands.len() == 4 => length(&[length(&operands[..3]), operands[3]]),
        Function::Length => length(operands),
        Function::SmoothMin => smooth_min(a, b, c),
        Function::SmoothMax => negate(smooth_min(negate(a), negate(b), c)),
        Function::Smoothstep => smoothstep(a, b, c),
        Function::Lerp => lerp(a, b, c),
        Function::If if a.value == 0.0 => c,
        Function::If => b,
        Function::LessThan => flat((a.value < b.value).into()),
        Function::AtMost => flat((a.value <= b.value).into()),
        Function::GreaterThan => flat((a.value > b.value).into()),
        Function::AtLeast => flat((a.value >= b.value).into()),
        Function::Sign => flat(if a.value == 0.0 { 0.0 } else { a.value.signum() }),
        Function::Mod => modulo(a, b),
        Function::Exp => exp(a),
        Function::Log => log(a),
        Function::Ceil => flat(a.value.ceil() + 0.0),
        Function::Round => flat(a.value.round() + 0.0),
        Function::Tan => {
            let tangent = sine(a.value, 0) / sine(a.value, 1);
            chained(a, tangent, tangent.fma(tangent, 1.0))
        }
        Function::Atan2 => atan2(a, b),
    }
}

/// A blend, but not limited to its ends.
fn lerp(a: Sample, b: Sample, t: Sample) -> Sample {
    if (0.0..=1.0).contains(&t.value) {
        return blend(a, b, t);
    }
    let rest = 1.0 - t.value;
    let slope =
        from_fn(|i| saturate(b.value - a.value).fma(t.slope[i], b.slope[i].fma(t.value, a.slope[i] * rest)));
    Sample { value: saturate(b.value.fma(t.value, saturate(a.value * rest))), slope }
}

/// The remainder that has the divisor's sign, and is nearer to 0 than that.
fn modulo(a: Sample, b: Sample) -> Sample {
    if b.value == 0.0 {
        return flat(0.0);
    }
    // `%` is exact, and has the dividend's sign.
    let rest = a.value % b.value;
    let value = match rest + if rest != 0.0 && (rest < 0.0) != (b.value < 0.0) { b.value } else { 0.0 } {
        value if value == b.value => value.abs().next_down().copysign(value),
        value => value,
    };
    let times = saturate(saturate(a.value - value) / b.value).round_ties_even();
    Sample { value, slope: from_fn(|i| (-times).fma(b.slope[i], a.slope[i])) }
}

/// A division by either zero gives the largest number of the dividend's sign, or 0 for 0.
pub fn divide(a: Sample, b: Sample) -> Sample {
    if b.value == 0.0 {
        return flat(if a.value == 0.0 { 0.0 } else { f32::MAX.copysign(a.value) });
    }
    let value = saturate(a.value / b.value);
    Sample { value, slope: from_fn(|i| (-value).fma(b.slope[i], a.slope[i]) / b.value) }
}

/// The operands are scaled by a power of two if their squares could leave the range of `f32`.
fn length(operands: &[Sample]) -> Sample {
    let two_to = |power: i32| f32::from_bits(((127 + power) as u32) << 23);
    let power = match operands.iter().fold(0.0, |most, a| a.value.abs().max(most)) {
        0.0 => return flat(0.0),
        most if most > two_to(60) => -70,
        most if most < two_to(-60) => 90,
        _ => 0,
    };
    let scaled = |a: &Sample| a.value * two_to(power);
    let root = operands.iter().fold(0.0, |sum, a| scaled(a).fma(scaled(a), sum)).sqrt();
    let slope = from_fn(|i| operands.iter().fold(0.0, |sum, a| (scaled(a) / root).fma(a.slope[i], sum)));
    Sample { value: saturate(root * two_to(-power)), slope }
}

/// Within `width` of each other, the lesser operand is lowered by a parabola, by at most a quarter of that.
fn smooth_min(a: Sample, b: Sample, width: Sample) -> Sample {
    let (lesser, greater) = (min(a, b), if b.value < a.value { a } else { b });
    let gap = (a.value - b.value).abs();
    if gap >= width.value {
        return lesser;
    }
    let half = (width.value - gap) / width.value * 0.5;
    let slope = from_fn(|i| {
        let mixed = greater.slope[i].fma(half, lesser.slope[i] * (1.0 - half));
        width.slope[i].fma(half.fma(half, -half), mixed)
    });
    Sample { value: saturate((-half * half).fma(width.value, lesser.value)), slope }
}

/// `3t² - 2t³`, where `t` is the share of the way from `low` to `high`. Equal edges make a step.
fn smoothstep(low: Sample, high: Sample, v: Sample) -> Sample {
    let (rise, span) = (saturate(v.value - low.value), saturate(high.value - low.value));
    if span == 0.0 {
        return flat(if rise >= 0.0 { 1.0 } else { 0.0 });
    }
    let t = rise / span;
    if t <= 0.0 || t >= 1.0 {
        return flat(if t >= 1.0 { 1.0 } else { 0.0 });
    }
    let slope = from_fn(|i| {
        let dt = (-t).fma(high.slope[i] - low.slope[i], v.slope[i] - low.slope[i]) / span;
        6.0 * t * (1.0 - t) * dt
    });
    Sample { value: t * t * (3.0 - (t + t)), slope }
}

/// `2/π` in pieces. Each but the last of these two, times an `f32`, is exact in `f64`.
const SHORT: [f64; 2] = [0.636_619_770_899_415, 1.468_166_326_901_218_6e-9];
/// Its first 192 bits, which is enough for the largest `f32`.
const LONG: [u32; 8] =
    [0xA2_F983, 0x6E_4E44, 0x15_29FC, 0x27_57D1, 0xF5_34DD, 0xC0_DB62, 0x95_993C, 0x43_9041];

/// The sine of `x` plus so many quarter turns.
fn sine(x: f32, mut quarters: i64) -> f32 {
    let long = (0..8).map(|i| f64::from(LONG[i]) * f64::from_bits((1023 - 24 * (i as u64 + 1)) << 52));
    let pieces: Vec<f64> = if x.abs() < 16_777_216.0 { SHORT.into() } else { long.collect() };
    let mut rest = 0.0;
    // A product of 48 bits that is 2^50 or more is a number of whole turns.
    for product in
        pieces.iter().map(|piece| f64::from(x) * piece).filter(|&p| (p as f32).abs() < (1u64 << 50) as f32)
    {
        rest += product;
        quarters += rest.round_ties_even() as i64;
        rest -= rest.round_ties_even() + 0.0;
    }
    let r = (rest * FRAC_PI_2) as f32;
    let value = match quarters % 2 {
        0 => series(r * r, &[1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0]).fma(r * r * r, r),
        _ => series(r * r, &[-1.0 / 3_628_800.0, 1.0 / 40_320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0]),
    };
    if quarters & 2 == 0 { value } else { -value }
}

/// The logarithm to base 2 of a positive number, by the series of `atanh`.
fn log2(a: f32) -> f64 {
    let (mantissa, exponent) = mantissa_and_exponent(a);
    // One step of Newton's method doubles the bits of a reciprocal.
    let (m, rough) = (f64::from(mantissa), f64::from(1.0 / (mantissa + 1.0)));
    let s = (m - 1.0) * (rough * (2.0 - (m + 1.0) * rough));
    let series = (0..7).rev().fold(0.0, |sum, k| sum * (s * s) + 1.0 / f64::from(2 * k + 1));
    f64::from(exponent) + s * series * (2.0 * LOG2_E)
}

/// `2^y`, by the series of `exp`.
fn exp2(y: f64) -> f32 {
    if (y as f32).abs() >= 200.0 {
        return if y < 0.0 { 0.0 } else { f32::MAX };
    }
    let whole = y.round_ties_even();
    let r = (y - whole) * LN_2;
    let factorials = [362_880.0, 40_320.0, 5040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0];
    let series = factorials.iter().fold(0.0, |sum, factorial| sum * r + 1.0 / factorial);
    saturate((series * f64::from_bits(((1023.0 + whole) as u64) << 52)) as f32)
}

/// A negative number has only whole powers; the others are 0.
fn pow(a: Sample, b: Sample) -> Sample {
    let (base, power) = (a.value, b.value);
    let log = if base == 0.0 { 0.0 } else { log2(base.abs()) };
    let value = match () {
        () if power == 0.0 => 1.0,
        () if base == 0.0 && power < 0.0 => f32::MAX,
        () if base == 0.0 || base < 0.0 && power.floor() != power => 0.0,
        () if power == 2.0 => saturate(base * base),
        () if base < 0.0 && (power * 0.5).floor() != power * 0.5 => -exp2(log * f64::from(power)),
        () => exp2(log * f64::from(power)),
    };
    let by_base = match () {
        () if power == 2.0 => saturate(base * 2.0),
        () if base == 0.0 => f32::from(power == 1.0),
        () => saturate(saturate(value / base) * power),
    };
    let by_power = if base > 0.0 { saturate(value * (log * LN_2) as f32) } else { 0.0 };
    Sample { value, slope: from_fn(|i| a.slope[i].fma(by_base, b.slope[i] * by_power)) }
}
