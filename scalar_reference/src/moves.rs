//! The steps that change the position. Each carries the gradient back by the chain rule.

use std::array::from_fn;

use crate::compose::evaluate;
use crate::description::Noise;
use crate::generate::{bare, keys, spots};
use crate::lattice::Spot;
use crate::multiply_add::MultiplyAdd;
use crate::scope::{Repeat, Scope, unwrap};
use crate::{Generator, Sample, cellular};

/// Row `i` gives the new coordinate `i`.
pub type Matrix = [[f64; 4]; 4];

fn finite(position: Vec<f64>) -> Option<Vec<f64>> {
    position.iter().all(|x| x.is_finite()).then_some(position)
}

/// Evaluates `inner` at the scaled position plus an offset. Its slopes are per scaled unit.
fn moved(inner: &Noise, position: &[f64], scope: Scope, offset: impl Fn(usize) -> f64) -> Option<Sample> {
    let position = finite((0..position.len()).map(|i| position[i] * scope.scale[i] + offset(i)).collect())?;
    evaluate(inner, &position, scope.moved())
}

pub fn shift(inner: &Noise, offset: [f64; 4], position: &[f64], scope: Scope) -> Option<Sample> {
    let Sample { value, slope } = moved(inner, position, scope, |i| offset[i])?;
    Some(Sample { value, slope: from_fn(|i| slope[i] * scope.scale[i] as f32) })
}

/// Adds to `slope` what comes through the pushes.
fn pushed(there: Sample, pushes: &[Sample], strength: f32, mut slope: [f32; 4]) -> Sample {
    for (i, push) in pushes.iter().enumerate() {
        slope = from_fn(|j| (there.slope[i] * strength).fma(push.slope[j], slope[j]));
    }
    Sample { value: there.value, slope }
}

/// An axis with no push stays put.
pub fn warp(
    inner: &Noise,
    pushes: &[Sample],
    strength: f32,
    position: &[f64],
    scope: Scope,
) -> Option<Sample> {
    let offset = |i: usize| pushes.get(i).map_or(0.0, |push| f64::from(push.value) * f64::from(strength));
    let there = moved(inner, position, scope, offset)?;
    Some(pushed(there, pushes, strength, from_fn(|j| there.slope[j] * scope.scale[j] as f32)))
}

/// The noise is in a world of its own, which has only the seeds of this one.
pub fn position(inner: &Noise, coordinates: &[Sample], scope: Scope) -> Option<Sample> {
    let mut position: Vec<f64> =
        coordinates.iter().map(|coordinate| 0.0 + f64::from(coordinate.value)).collect();
    position.resize(position.len().max(2), 0.0);
    let there = evaluate(inner, &position, Scope { salt: scope.salt, octave: scope.octave, ..Scope::ROOT })?;
    Some(pushed(there, coordinates, 1.0, [-0.0; 4]))
}

/// The settings go with their axes. An axis that the position lacks reads 0.
pub fn axes(inner: &Noise, axes: &[usize], position: &[f64], scope: Scope) -> Option<Sample> {
    let mut within = Scope { scale: [1.0; 4], repeat: [Repeat::Never; 4], pace: [0.0; 4], ..scope };
    let mut seen = vec![0.0; axes.len().max(2)];
    for (i, &axis) in axes.iter().enumerate() {
        (within.scale[i], within.repeat[i]) = (scope.scale[axis], scope.repeat[axis]);
        if axis < position.len() {
            (seen[i], within.pace[i]) = (position[axis], scope.pace[axis]);
        }
    }
    let there = evaluate(inner, &seen, within)?;
    let slope = from_fn(|j| axes.iter().position(|&axis| axis == j).map_or(0.0, |i| there.slope[i]));
    Some(Sample { value: there.value, slope })
}

/// Evaluates `inner` at the matrix times the scaled position, leaving out the products with 0.
pub fn mixed(
    matrix: Matrix,
    position: &[f64],
    scale: [f64; 4],
    inner: impl Fn(&[f64]) -> Option<Sample>,
) -> Option<Sample> {
    // A turn out of the plane needs a third dimension.
    let dimensions = position.len().max(if matrix[2][..2] == [0.0; 2] { 2 } else { 3 });
    let weight = |i: usize, j: usize| Some(matrix[i][j] * scale[j]).filter(|&weight| weight != 0.0);
    let coordinate = |i: usize| {
        (0..position.len()).fold(-0.0, |sum, j| weight(i, j).map_or(sum, |weight| sum + position[j] * weight))
    };
    let there = inner(&finite((0..dimensions).map(coordinate).collect())?)?;
    let slope = from_fn(|j| {
        (0..dimensions)
            .fold(-0.0, |sum, i| weight(i, j).map_or(sum, |weight| there.slope[i].fma(weight as f32, sum)))
    });
    Some(Sample { value: there.value, slope })
}

/// Only an axis that turns onto another can repeat.
pub fn turn(inner: &Noise, matrix: Matrix, position: &[f64], scope: Scope) -> Option<Sample> {
    let repeat =
        from_fn(|i| (0..4).find(|&j| matrix[i][j].abs() == 1.0).map_or(Repeat::Never, |j| scope.repeat[j]));
    let pace = from_fn(|i| {
        let parts = (0..position.len()).map(|j| matrix[i][j] * (scope.pace[j] * scope.scale[j]));
        parts.fold(0.0, |sum, part| sum + part * part).sqrt()
    });
    mixed(matrix, position, scope.scale, |position| {
        evaluate(inner, position, Scope { scale: [1.0; 4], repeat, pace, ..scope })
    })
}

/// The sine and cosine of an angle in degrees, by their series about the nearest quarter turn.
pub fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    let quarters = (degrees % 360.0 / 90.0).round_ties_even();
    let x = (degrees % 360.0 - quarters * 90.0) * (std::f64::consts::PI / 180.0);
    let series = |first: u32| {
        (0..9)
            .rev()
            .fold(1.0, |rest, k| 1.0 - x * x / f64::from((first + 2 * k) * (first + 2 * k + 1)) * rest)
    };
    let (sine, cosine) = (x * series(2), series(1));
    [(sine, cosine), (cosine, -sine), (-sine, -cosine), (-cosine, sine)]
        [(quarters as i32).rem_euclid(4) as usize]
}

/// Rodrigues' formula. The position turns backwards, so that the pattern turns forwards.
pub fn rotation(axis: [f64; 3], degrees: f64) -> Matrix {
    let axis = axis.map(|a| a / axis.iter().fold(0.0, |most, a| a.abs().max(most)));
    let a = axis.map(|a| a / (axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]).sqrt());
    let (sine, cosine) = sine_and_cosine(degrees);
    from_fn(|i| {
        from_fn(|j| match (i, j) {
            (3, _) | (_, 3) => f64::from(i == j),
            _ if i == j => a[i] * a[i] + (1.0 - a[i] * a[i]) * cosine,
            _ => a[i] * a[j] * (1.0 - cosine) + a[3 - i - j] * if j == (i + 1) % 3 { sine } else { -sine },
        })
    })
}

/// A rotation under which the lattice's planes cut the plane of x and y in three, five or four evenly
/// spread directions.
pub fn tilt(generator: &Generator, dimensions: usize) -> Option<Matrix> {
    let Generator::Tilted(generator) = generator else { return None };
    let (rows, length) = match (bare(generator).0, dimensions) {
        (_, 3) => ([[32, 9, 24, 0], [9, 32, -24, 0], [-24, 24, 23, 0], [0, 0, 0, 41]], 41),
        (Generator::Simplex(_), 4) => (
            [
                [4216, 4290, 7622, 2394],
                [-2438, 7608, -4266, 4241],
                [-7649, 2304, 4266, -4241],
                [-4216, -4290, 2349, 7636],
            ],
            10_000,
        ),
        (_, 4) => (
            [
                [6533, 2706, 6533, 2706],
                [2706, 6533, -6533, 2706],
                [-2706, 6533, 2706, -6533],
                [-6533, 2706, 2706, 6533],
            ],
            10_000,
        ),
        _ => return None,
    };
    Some(rows.map(|row: [i32; 4]| row.map(|entry| f64::from(entry) / f64::from(length))))
}

/// Evaluates `inner` at the nearest point of `cells`.
///
/// The way to the point's cell is rounded to halves, and the cell to a whole number. The point then
/// follows from the cell alone, so it has the same bits wherever it is the nearest.
pub fn lookup(cells: &Noise, inner: &Noise, position: &[f64], scope: Scope) -> Option<Sample> {
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    let (Noise::Generator(generator), own) = unwrap(cells, scope) else { return None };
    let (&Generator::Cellular(_, _, distance, jitter), is_staggered) = bare(generator) else { return None };
    let (keys, frequency) = (keys(generator, own), own.scale.map(|scale| f64::from(scale as f32)));
    let shift = if is_staggered { keys.shift } else { [0.0; 4] };
    let way =
        cellular::way_to_nearest_cell(&spots(generator, position, own, &keys)?, &keys, distance, jitter);
    let (mut cell, mut indices) = (Vec::new(), Vec::new());
    for axis in 0..position.len() {
        let halves = ((way[axis] + shift[axis]) * 2.0).round_ties_even();
        cell.push(position[axis] * frequency[axis] + f64::from(halves) * 0.5 + ROUNDER - ROUNDER);
        indices.push(Spot::new(cell[axis], 1.0, own.period(axis))?.index(0));
    }
    let stray = cellular::stray(crate::lattice::mix(&keys, indices), jitter);
    let point = (0..position.len()).map(|axis| {
        let width = if frequency[axis] == 0.0 { 0.0 } else { 1.0 / frequency[axis] };
        cell[axis] * width + f64::from(stray[axis] - shift[axis]) * width
    });
    Some(Sample { value: evaluate(inner, &finite(point.collect())?, scope)?.value, slope: [0.0; 4] })
}
