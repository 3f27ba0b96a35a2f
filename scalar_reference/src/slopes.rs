//! Slopes as values. Their own gradients are differences of exact slopes, a short way to either side.

use std::array::from_fn;

use crate::Sample;
use crate::compose::evaluate;
use crate::description::{Noise, Places};
use crate::scope::Scope;
use crate::shaping::{flat, saturate};

/// The derivative of `noise` along an axis. The scope must have no scale left to apply.
pub fn derivative(noise: &Noise, axis: usize, position: &[f64], scope: Scope) -> Option<Sample> {
    if axis >= position.len() {
        return Some(flat(0.0));
    }
    let at = |position: &[f64]| {
        let slope = evaluate(noise, position, scope)?.slope[axis];
        Some(if slope.is_nan() { 0.0 } else { saturate(slope) + 0.0 })
    };
    let mut sample = flat(at(position)?);
    for (along, frequency) in frequencies(noise).into_iter().enumerate().take(position.len()) {
        let distance = distance(frequency);
        let [before, after] = [-distance, distance].map(|way| {
            let mut moved = position.to_vec();
            moved[along] += way;
            at(&moved)
        });
        sample.slope[along] = saturate(saturate(after? - before?) * (0.5 / distance) as f32);
    }
    Some(sample)
}

/// The greatest power of two from 2^-40 to 1/16 that is at most 1/256 of a cell.
fn distance(frequency: f32) -> f64 {
    let mut distance = 1.0 / 16.0;
    for _ in 4..40 {
        if distance * 256.0 * f64::from(frequency) > 1.0 {
            distance /= 2.0;
        }
    }
    distance
}

/// About the highest frequency of any generator within, along each axis.
fn frequencies(noise: &Noise) -> [f32; 4] {
    use Noise::*;
    let highest = |parts: Vec<&Noise>| {
        parts
            .into_iter()
            .map(frequencies)
            .fold([0.0; 4], |all: [f32; 4], own| from_fn(|i| all[i].max(own[i])))
    };
    let among = |some: &[f32]| some.iter().copied().fold(0.0, f32::max);
    let octaves = |inner, fractal: &crate::Fractal| {
        let finer = |own: [f32; 4], _| own.map(|frequency| saturate(frequency * fractal.lacunarity.max(1.0)));
        (1..fractal.octaves).fold(frequencies(inner), finer)
    };
    match noise {
        Generator(_) => [1.0; 4],
        Constant(_) | Coordinate(_) | Altitude(_) => [0.0; 4],
        Image(image) | OutsideAxes(image, _) => from_fn(|i| crate::image::rate(image, i) as f32),
        Interpolate(inner, cells, _) => {
            from_fn(|i| if cells[i] == 0.0 { frequencies(inner)[i] } else { (1.0 / cells[i]) as f32 })
        }
        Gullies(gullies) | Crests(gullies) => {
            let (parts, own) =
                (highest(vec![&gullies.map, &gullies.depth]), f64::from(1 << gullies.octaves) / gullies.size);
            from_fn(|i| if i < 2 { parts[i].max(own as f32) } else { parts[i] })
        }
        Path(paths) | Along(paths) => from_fn(|i| if i < 2 { (1.0 / paths.reach) as f32 } else { 0.0 }),
        Blur(_, distance) => from_fn(|i| if i < 2 { (1.0 / distance) as f32 } else { 0.0 }),
        Rivers(rivers, _) => {
            let of_map = frequencies(&rivers.map);
            from_fn(|i| if i < 2 { of_map[i].max((16.0 / rivers.size) as f32) } else { of_map[i] })
        }
        Stamps(stamps) => {
            let (smallest, of_density) = match &stamps.places {
                Places::Listed(all) | Places::ListedIn3d(all) => {
                    (all.iter().fold(1.0, |least, it| it.size.min(least)), [0.0; 4])
                }
                Places::Scattered(it) => (it.sizes[0].min(1.0), frequencies(&it.density)),
            };
            let dimensions = stamps.places.dimensions();
            let own = saturate(among(&frequencies(&stamps.shape)[..dimensions]) / smallest as f32);
            from_fn(|i| if i < dimensions { own.max(of_density[i]) } else { of_density[i] })
        }
        Frequency(inner, by) => {
            let own = frequencies(inner);
            from_fn(|i| saturate(own[i] * by[i].abs()))
        }
        Fractal(inner, fractal) | Weighted(inner, fractal, _, None) => octaves(inner, fractal),
        Weighted(inner, fractal, _, Some(gain)) => {
            let (own, of_gain) = (octaves(inner, fractal), frequencies(gain));
            from_fn(|i| own[i].max(of_gain[i]))
        }
        Axes(inner, axes) => {
            let own = frequencies(inner);
            from_fn(|old| axes.iter().position(|&axis| axis == old).map_or(0.0, |new| own[new]))
        }
        Rotate(inner, axis, _) => {
            let (own, turned) = (frequencies(inner), if axis[..2] == [0.0; 2] { 2 } else { 3 });
            from_fn(|i| if i < turned { among(&own[..turned]) } else { own[i] })
        }
        // As if its coordinates changed as fast as the position does.
        Position(inner, coordinates) => {
            let own = among(&frequencies(inner)[..coordinates.len()]);
            highest(coordinates.iter().collect()).map(|frequency| frequency.max(own))
        }
        Period(a, _)
        | Tile(a, _)
        | Reseed(a, _)
        | Shift(a, _)
        | Finest(a, _)
        | KeepDetail(a)
        | Amplitudes(a, _) => frequencies(a),
        Abs(a) | Clamp(a, ..) | Remap(a, ..) | Curve(a, _) | Terrace(a, ..) | Derivative(a, _) | Slope(a) => {
            frequencies(a)
        }
        Add(a, b)
        | Subtract(a, b)
        | Multiply(a, b)
        | Min(a, b)
        | Max(a, b)
        | Warp(a, b, _)
        | Lookup(a, b) => highest(vec![a, b]),
        Blend(a, b, by) => highest(vec![a, b, by]),
        Apply(_, operands) => highest(operands.iter().collect()),
        WarpAxes(a, by, _) => highest(by.iter().chain([&**a]).collect()),
        Spline(by, points) => highest(points.iter().map(|point| &point.1).chain([&**by]).collect()),
        Nearest(maps, points, _) => highest(points.iter().map(|point| &point.1).chain(maps).collect()),
    }
}
