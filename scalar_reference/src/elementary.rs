//! The exponential, the logarithm and the angle of a direction, as series in `f32`.

use std::array::from_fn;
use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};

use crate::Sample;
use crate::multiply_add::MultiplyAdd;
use crate::shaping::{chained, flat, saturate};

/// What `f32` leaves out of ln 2.
const LN_2_REST: f32 = (std::f64::consts::LN_2 - LN_2 as f64) as f32;

/// A polynomial in `x`, with its highest term first.
pub fn series(x: f32, terms: &[f32]) -> f32 {
    terms[1..].iter().fold(terms[0], |sum, &term| sum.fma(x, term))
}

pub fn exp(a: Sample) -> Sample {
    let x = a.value.clamp(-105.0, 89.0);
    let whole = (f64::from(x) * f64::from(LOG2_E)).round_ties_even() as f32 + 0.0;
    let rest = (-whole).fma(LN_2_REST, (-whole).fma(LN_2, x));
    let near_one =
        series(rest, &[1.0 / 5040.0, 1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0]);
    let value = saturate((f64::from(near_one) * f64::from_bits(((1023.0 + whole) as u64) << 52)) as f32);
    chained(a, value, value)
}

/// A positive number as one from √½ to √2, and a power of two.
pub fn mantissa_and_exponent(a: f32) -> (f32, f32) {
    let (mut mantissa, mut exponent) = (a, 0.0);
    while mantissa < FRAC_1_SQRT_2 {
        (mantissa, exponent) = (mantissa * 2.0, exponent - 1.0);
    }
    while mantissa >= SQRT_2 {
        (mantissa, exponent) = (mantissa * 0.5, exponent + 1.0);
    }
    (mantissa, exponent)
}

/// By the series of `atanh`. That of 0 or less is the lowest number.
pub fn log(a: Sample) -> Sample {
    if a.value <= 0.0 {
        return flat(f32::MIN);
    }
    let (mantissa, exponent) = mantissa_and_exponent(a.value);
    let f = mantissa - 1.0;
    let s = f / (f + 2.0);
    let later = series(s * s, &[2.0 / 9.0, 2.0 / 7.0, 2.0 / 5.0, 2.0 / 3.0]);
    let of_mantissa = (-s).fma((-later).fma(s * s, f), f);
    Sample {
        value: exponent.fma(LN_2, exponent.fma(LN_2_REST, of_mantissa)),
        slope: a.slope.map(|slope| slope / a.value),
    }
}

/// By Gregory's series, from the nearest multiple of an eighth of a turn.
pub fn atan2(y: Sample, x: Sample) -> Sample {
    let (short, long) = (y.value.abs().min(x.value.abs()), y.value.abs().max(x.value.abs()));
    if long == 0.0 {
        return flat(0.0);
    }
    let scale = if long > 1.0 { 0.5 } else { 1.0 };
    let (t, base) = match short > long * (SQRT_2 - 1.0) {
        true => ((short - long) * scale / short.fma(scale, long * scale), FRAC_PI_4),
        false => (short / long, 0.0),
    };
    let terms = [17.0, -15.0, 13.0, -11.0, 9.0, -7.0, 5.0, -3.0].map(|odd| 1.0 / odd);
    let mut angle = series(t * t, &terms).fma(t * t * t, t) + base;
    if y.value.abs() > x.value.abs() {
        angle = FRAC_PI_2 - angle;
    }
    if x.value < 0.0 {
        angle = PI - angle;
    }
    let (u, v) = (x.value / long, y.value / long);
    let slope = from_fn(|i| u.fma(y.slope[i], -(v * x.slope[i])) / u.fma(u, v * v) / long);
    Sample { value: if y.value < 0.0 { 0.0 - angle } else { angle }, slope }
}
