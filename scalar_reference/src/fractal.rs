//! Sums of octaves.

use crate::compose::evaluate;
use crate::description::Noise;
use crate::functions::divide;
use crate::generate::generate;
use crate::lattice::Wanted;
use crate::multiply_add::MultiplyAdd;
use crate::scope::{Scope, unwrap};
use crate::shaping::{abs, add, affine, blend, flat, max, multiply, ping_pong};
use crate::{Fractal, Generator, Sample, detail, moves};

/// Each octave's scope and amplitude, which sum to 1. An octave whose factor is 0 is left out.
fn octaves(fractal: Fractal, factors: &[f32], scope: Scope) -> Vec<Option<(Scope, f32)>> {
    let (mut stretch, mut amplitude, mut total) = (1.0, 1.0, 0.0);
    let mut octaves = Vec::new();
    for octave in 0..fractal.octaves {
        let scope = Scope {
            scale: scope.scale.map(|scale| scale * stretch),
            stretch: scope.stretch * stretch,
            octave: scope.octave * u64::from(fractal.octaves) + u64::from(octave),
            ..scope
        };
        let factor = f64::from(factors[octave as usize]);
        octaves.push((factor != 0.0).then_some((scope, amplitude * factor)));
        total += amplitude * factor;
        stretch *= f64::from(fractal.lacunarity);
        amplitude *= f64::from(fractal.gain);
    }
    octaves
        .into_iter()
        .map(|octave| octave.map(|(scope, amplitude)| (scope, (amplitude / total) as f32)))
        .collect()
}

/// One octave, which has this amplitude already, as ridges, billows or a triangle wave.
fn folded(term: Sample, fold: i8, amplitude: f32) -> Sample {
    match (fold, f32::from(fold)) {
        (0, _) => term,
        (2, _) => ping_pong(term),
        // ±(2|n| - 1), times the amplitude, with room for the sum's rounding.
        (_, sign) => affine(abs(term), 0.0, 2.0 * sign, amplitude * 0.99995 * -sign),
    }
}

pub fn sum(
    inner: &Noise,
    fractal: Fractal,
    factors: &[f32],
    position: &[f64],
    scope: Scope,
) -> Option<Sample> {
    if fractal.fold == 2 {
        return weighted(inner, fractal, factors, 0.0, flat(fractal.gain), position, scope);
    }
    if let (Noise::Generator(generator), _) = unwrap(inner, scope) {
        return of_generator(inner, generator, fractal, factors, position, scope);
    }
    let mut sum = None;
    for (scope, amplitude) in octaves(fractal, factors, scope).into_iter().flatten() {
        let term =
            folded(multiply(evaluate(inner, position, scope)?, flat(amplitude)), fractal.fold, amplitude);
        sum = Some(sum.map_or(term, |sum| add(sum, term)));
    }
    sum
}

/// A generator takes the amplitude into its own arithmetic, and a plain sum too.
fn of_generator(
    inner: &Noise,
    generator: &Generator,
    fractal: Fractal,
    factors: &[f32],
    position: &[f64],
    scope: Scope,
) -> Option<Sample> {
    let dimensions = position.len();
    // What fades from the octaves gives way to their mean.
    let (mut kept, mut faded) = (Vec::new(), 0.0);
    let tilt = moves::tilt(generator, dimensions);
    let stretches = std::iter::successors(Some(1.0), |stretch| Some(stretch * f64::from(fractal.lacunarity)));
    for (octave, stretch) in octaves(fractal, factors, scope).into_iter().zip(stretches) {
        let Some((scope, amplitude)) = octave else { continue };
        let mut scope = unwrap(inner, scope).1;
        let presence = detail::presence(scope, dimensions);
        // The frequency comes before a tilt, and the lacunarity after it.
        if tilt.is_some() {
            scope.scale = [stretch; 4];
        }
        faded += f64::from(amplitude) * f64::from(1.0 - presence);
        kept.push((scope, amplitude * presence, presence > 0.0));
    }
    while kept.pop_if(|octave| !octave.2).is_some() {}
    // An eroded octave still damps the later ones.
    let kept = kept.into_iter().filter(|octave| octave.2 || fractal.damping.is_some());
    let kept: Vec<(Scope, f32)> = kept.map(|octave| (octave.0, octave.1)).collect();
    let level =
        if faded == 0.0 { 0.0 } else { (faded * detail::mean(generator, fractal.fold, dimensions)) as f32 };
    if kept.is_empty() {
        return Some(flat(level));
    }
    let total = |position: &[f64]| match fractal.damping {
        Some(damping) => eroded(generator, &kept, damping, position),
        None => plain(generator, &kept, fractal.fold, position),
    };
    let sum = match tilt {
        Some(matrix) => moves::mixed(matrix, position, unwrap(inner, scope).1.scale, total)?,
        None => total(position)?,
    };
    Some(if level == 0.0 { sum } else { add(sum, flat(level)) })
}

fn plain(generator: &Generator, octaves: &[(Scope, f32)], fold: i8, position: &[f64]) -> Option<Sample> {
    let mut sum: Option<Sample> = None;
    for &(scope, amplitude) in octaves {
        let earlier = sum.as_mut().filter(|_| fold == 0).map(|sum| std::mem::replace(&mut sum.value, -0.0));
        let wanted = Wanted { amplitude, sum: earlier.unwrap_or(-0.0), curved: false };
        let term = folded(scope.to_world(&generate(generator, position, scope, wanted)?), fold, amplitude);
        sum = Some(sum.map_or(term, |sum| add(sum, term)));
    }
    sum
}

/// A sum whose amplitudes vary from place to place, from the finest octave up. Each is blended with
/// all the finer ones in the ratio of their amplitudes, and where it is low it weakens them.
pub fn weighted(
    inner: &Noise,
    fractal: Fractal,
    factors: &[f32],
    weighting: f32,
    gain: Sample,
    position: &[f64],
    scope: Scope,
) -> Option<Sample> {
    let (one, gain) = (flat(1.0), max(gain, flat(0.0)));
    let (mut sum, mut total): (Option<Sample>, _) = (None, one);
    for (octave, &factor) in octaves(fractal, factors, scope).into_iter().zip(factors).rev() {
        total = multiply(total, gain);
        let Some((scope, _)) = octave else { continue };
        let octave = whole_octave(inner, fractal.fold, position, scope)?;
        let Some(mut finer) = sum.replace(octave) else {
            total = flat(factor);
            continue;
        };
        if weighting != 0.0 {
            finer = multiply(finer, blend(flat(1.0 - weighting), one, affine(octave, 0.0, 0.5, 0.5)));
        }
        total = add(total, flat(factor));
        sum = Some(blend(finer, octave, divide(flat(factor), total)));
    }
    sum
}

/// One octave at amplitude 1. A generator's fades after it is folded.
fn whole_octave(inner: &Noise, fold: i8, position: &[f64], scope: Scope) -> Option<Sample> {
    let (core @ Noise::Generator(generator), scope) = unwrap(inner, scope) else {
        return Some(folded(evaluate(inner, position, scope)?, fold, 1.0));
    };
    let presence = detail::presence(scope, position.len());
    let whole = || Some(folded(evaluate(core, position, Scope { finest: 0.0, ..scope })?, fold, 1.0));
    let level = || (f64::from(1.0 - presence) * detail::mean(generator, fold, position.len())) as f32;
    match presence {
        0.0 => Some(flat(level())),
        1.0 => whole(),
        _ => Some(affine(whole()?, 0.0, presence, level())),
    }
}

/// Each octave is divided by `1 + damping × |s|²`, where `s` sums the slopes of those before it.
fn eroded(generator: &Generator, octaves: &[(Scope, f32)], damping: f32, position: &[f64]) -> Option<Sample> {
    let dimensions = position.len();
    let mut sum = Sample::default();
    let mut s = [0.0f32; 4];
    // `bend[i][j]` is the derivative of `s[i]` along axis `j` of the position.
    let mut bend = [[0.0f32; 4]; 4];
    for &(scope, amplitude) in octaves {
        let octave = generate(generator, position, scope, Wanted { curved: true, ..Wanted::PLAIN })?;
        let dot = |other: &dyn Fn(usize) -> f32| (0..dimensions).fold(0.0, |dot, i| s[i].fma(other(i), dot));
        let share = 1.0 / dot(&|i| s[i]).fma(damping, 1.0);
        let weight = share * amplitude;
        let pull = octave.value * weight * (share * damping * -2.0);
        sum.value = octave.value.fma(weight, sum.value);
        for j in 0..dimensions {
            let own = scope.to_world(&octave).slope[j].fma(weight, sum.slope[j]);
            sum.slope[j] = dot(&|i| bend[i][j]).fma(pull, own);
        }
        for i in 0..dimensions {
            s[i] += octave.slope[i];
            for j in 0..dimensions {
                bend[i][j] = octave.curvature[i.min(j)][i.max(j)].fma(scope.scale[j] as f32, bend[i][j]);
            }
        }
    }
    Some(sum)
}
