//! A noise that is sampled only at whole multiples of a cell.

use crate::Sample;
use crate::compose::evaluate;
use crate::description::{Filter, Noise};
use crate::resample::{CUBIC, LINEAR, Taps, corners, resample, split};
use crate::scope::Scope;
use crate::shaping::saturate;

/// The coordinates of two or four multiples around `x`. Along an axis whose cell is 0 there is only `x` itself.
pub fn multiples(x: f64, cell: f64, count: i64) -> Taps<f64> {
    let cells = x * (1.0 / cell);
    if cell == 0.0 || cells.abs() >= (1u64 << 50) as f64 {
        return Taps(vec![x + 0.0; if cell == 0.0 { 1 } else { count as usize }], 0.0);
    }
    let nearest = cells.round_ties_even();
    let (step, t) = split((x - nearest * cell) * (1.0 / cell));
    Taps((1 - count / 2..=count / 2).map(|tap| (nearest as i64 + step + tap) as f64 * cell).collect(), t)
}

/// The position times the scope's scale, if that is finite.
pub fn scaled(position: &[f64], scope: Scope) -> Option<Vec<f64>> {
    position.iter().zip(scope.scale).map(|(x, scale)| Some(x * scale).filter(|x| x.is_finite())).collect()
}

pub fn interpolate(
    noise: &Noise,
    cells: [f64; 4],
    filter: Filter,
    position: &[f64],
    scope: Scope,
) -> Option<Sample> {
    let (curve, count) = if filter == Filter::Cubic { (CUBIC, 4) } else { (LINEAR, 2) };
    let axes: Vec<_> =
        scaled(position, scope)?.into_iter().zip(cells).map(|(x, cell)| multiples(x, cell, count)).collect();
    let samples: Vec<Sample> =
        corners(&axes).iter().map(|corner| evaluate(noise, corner, scope.moved())).collect::<Option<_>>()?;
    let values = || samples.iter().map(|sample| sample.value).collect();

    let mut sample = Sample { value: resample(&axes, values(), |_| curve), slope: [0.0; 4] };
    for along in 0..axes.len() {
        sample.slope[along] = if cells[along] == 0.0 {
            let slopes = samples
                .iter()
                .map(|sample| if sample.slope[along].is_nan() { 0.0 } else { saturate(sample.slope[along]) });
            resample(&axes, slopes.collect(), |_| curve) * scope.scale[along] as f32
        } else {
            resample(&axes, values(), |axis| if axis == along { curve.derivative() } else { curve })
                * (scope.scale[along] / cells[along]) as f32
        };
    }
    Some(sample)
}
