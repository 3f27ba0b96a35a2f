//! The sources that choose among their operands: splines, and tables of points.

use std::array::from_fn;

use crate::Sample;
use crate::description::Noise;
use crate::multiply_add::MultiplyAdd;
use crate::shaping::{add, blend, chained, clamp, curve, flat, saturate};

/// A blend that has every bit of an operand at either end.
fn crossfade(a: Sample, b: Sample, by: Sample) -> Sample {
    match by.value {
        ..=0.0 => a,
        1.0.. => b,
        _ => blend(a, b, by),
    }
}

/// A cubic Hermite curve, as the sum of a part that has its values and one that has its slopes. Each point is an
/// input, a value and a slope.
pub fn spline(by: Sample, points: &[(f32, Sample, f32)]) -> Sample {
    let passed = points.iter().take_while(|point| point.0 <= by.value).count();
    let first = passed.clamp(1, points.len() - 1) - 1;
    let [(x0, a, slope0), (x1, b, slope1)] = [points[first], points[first + 1]];
    let values = crossfade(a, b, curve(by, &[[x0, 0.0], [x1, 1.0]]));
    if points.iter().all(|point| point.2 == 0.0) {
        return values;
    }
    if passed == 0 || passed == points.len() {
        return add(values, chained(by, 0.0, 0.0));
    }
    let width = f64::from(x1) - f64::from(x0);
    let [m0, m1] = [slope0, slope1].map(|slope| f64::from(slope) * width + 0.0);
    let [c1, c2, c3] = [m0, -2.0 * m0 - m1, m0 + m1].map(|term| term as f32);
    let (per_width, peak) = ((1.0 / width) as f32, 4.0 / 27.0);
    let t = (by.value - x0) * per_width;
    let (low, high) = ((m0.min(0.0) - m1.max(0.0)) * peak, (m0.max(0.0) - m1.min(0.0)) * peak);
    let bend = clamp(flat(c3.fma(t, c2).fma(t, c1).fma(t, 0.0)), low as f32, high as f32).value;
    add(values, chained(by, bend, (c3 * 3.0).fma(t, c2 * 2.0).fma(t, c1) * per_width))
}

/// One point of a table, as a sample sees it.
struct Point {
    /// Along each map, from the point to the sample.
    way: Vec<f32>,
    squared_distance: f32,
    /// 0 if its operand is a number. Equal noises are one kind, counted from 1 as they first come.
    kind: usize,
    operand: Sample,
}

impl Point {
    /// How far it lies within a reach, in widths. Its weight is the square of that.
    fn pull(&self, reach: f32, width: f32) -> f32 {
        ((reach - self.squared_distance.sqrt()) * (1.0 / width)).clamp(0.0, 1.0)
    }
}

/// The operand of the nearest point, or with a `width` a mix of those that are nearly as near.
pub fn nearest(maps: &[Sample], table: &[(Vec<f32>, Noise)], operands: &[Sample], width: f32) -> Sample {
    let (mut kinds, mut points): (Vec<&Noise>, Vec<Point>) = Default::default();
    for ((place, noise), &operand) in table.iter().zip(operands) {
        if !matches!(noise, Noise::Constant(_)) && !kinds.contains(&noise) {
            kinds.push(noise);
        }
        let way: Vec<f32> = maps.iter().zip(place).map(|(map, x)| map.value.clamp(-1e15, 1e15) - x).collect();
        let squared_distance = way.iter().fold(0.0, |sum, x| x.fma(*x, sum));
        let kind = kinds.iter().position(|&kind| kind == noise).map_or(0, |place| place + 1);
        points.push(Point { way, squared_distance, kind, operand });
    }
    let nearest =
        points.iter().fold(&points[0], |a, b| if b.squared_distance < a.squared_distance { b } else { a });
    if width == 0.0 {
        return points
            .iter()
            .find(|point| point.kind == nearest.kind && point.kind > 0)
            .unwrap_or(nearest)
            .operand;
    }

    // Each kind is faded in over those before it, by its share of all their weights.
    let (reach, mut so_far) = (reach(maps, &points, nearest.squared_distance.sqrt(), width), None);
    for kind in 0..=kinds.len() {
        let own: Vec<&Point> = points.iter().filter(|point| point.kind == kind).collect();
        let Some(first) = own.first() else { continue };
        let weight = weight(maps, &own, reach, width);
        let value = if kind == 0 { mean(maps, &own, reach, width, weight.value) } else { first.operand };
        so_far = Some(match so_far {
            None => (weight, value),
            Some((weights, result)) if weight.value == 0.0 => (add(weights, weight), result),
            Some((weights, result)) => {
                let weights = add(weights, weight);
                let share = weight.value / weights.value;
                let slope = from_fn(|i| (-share).fma(weights.slope[i], weight.slope[i]) / weights.value);
                (weights, crossfade(result, value, Sample { value: share, slope }))
            }
        });
    }
    so_far.expect("there is a point").1
}

/// The distance at which the weights sum to 1, by Newton's method from above.
fn reach(maps: &[Sample], points: &[Point], nearest: f32, width: f32) -> Sample {
    let mut reach = (nearest + width).max(nearest.next_up());
    for _ in 0..16 {
        let pulls = || points.iter().map(|point| point.pull(reach, width));
        let (total, weights) =
            (pulls().fold(0.0, |sum, pull| sum + pull), pulls().fold(0.0, |sum, pull| pull.fma(pull, sum)));
        if weights > 1.0 {
            reach =
                (-((weights - weights.sqrt()) / total)).fma(width, reach).max(nearest.next_up()).min(reach);
        }
    }
    let (total, receding) =
        receding(maps, &points.iter().collect::<Vec<_>>(), |point| point.pull(reach, width));
    Sample { value: reach, slope: receding.map(|slope| slope / total) }
}

/// The sum of a factor of each point, and that of the factors times the slopes of the points' distances.
fn receding(maps: &[Sample], points: &[&Point], factor: impl Fn(&Point) -> f32) -> (f32, [f32; 4]) {
    let rate = |map: usize| {
        points.iter().fold(0.0, |sum, point| {
            let distance = point.squared_distance.sqrt();
            factor(point).fma(point.way[map] * if distance == 0.0 { 0.0 } else { 1.0 / distance }, sum)
        })
    };
    let slope = from_fn(|i| (0..maps.len()).fold(0.0, |sum, map| rate(map).fma(maps[map].slope[i], sum)));
    (points.iter().fold(0.0, |sum, point| sum + factor(point)), slope)
}

/// The sum of some points' weights.
fn weight(maps: &[Sample], points: &[&Point], reach: Sample, width: f32) -> Sample {
    let pull = |point: &Point| point.pull(reach.value, width);
    let value = points.iter().fold(0.0, |sum, point| pull(point).fma(pull(point), sum));
    if value == 0.0 {
        return flat(0.0);
    }
    let (total, receding) = receding(maps, points, pull);
    Sample { value, slope: from_fn(|i| total.fma(reach.slope[i], -receding[i]) * (2.0 / width)) }
}

/// The mean of some points' numbers by their weights, whose sum is `weights`.
fn mean(maps: &[Sample], points: &[&Point], reach: Sample, width: f32, weights: f32) -> Sample {
    if weights == 0.0 {
        return flat(0.0);
    }
    let pull = |point: &Point| point.pull(reach.value, width);
    let sum = points.iter().fold(0.0, |sum, point| (pull(point) * pull(point)).fma(point.operand.value, sum));
    let numbers = || points.iter().filter(|point| pull(point) > 0.0).map(|point| point.operand.value);
    let value =
        (sum / weights).clamp(numbers().fold(f32::MAX, f32::min), numbers().fold(f32::MIN, f32::max)) + 0.0;
    let (total, receding) =
        receding(maps, points, |point| pull(point) * saturate(point.operand.value - value));
    Sample { value, slope: from_fn(|i| total.fma(reach.slope[i], -receding[i]) * (2.0 / width) / weights) }
}
