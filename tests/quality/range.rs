//! Values fill their bounds and never leave them; they are centred, and alike in every direction.

use std::f64::consts::{FRAC_PI_4, FRAC_PI_8, SQRT_2};

use lanenoise::Noise;

use crate::support::catalogue::{compositions, generators};
use crate::support::{Random, fill_points, language, noise};
use crate::{correlation, kinds, mean};

/// The highest point that climbing from many starts finds.
fn climb(dimensions: usize, height: impl Fn(&[f64]) -> f64) -> f64 {
    let mut random = Random::new(1);
    let mut summit = |_| {
        let mut at: Vec<f64> = (0..dimensions).map(|_| random.between(0.0, 1.0)).collect();
        let mut best = height(&at);
        for step in 0..500 {
            let reach = 0.2 * 0.984f64.powi(step);
            let next: Vec<f64> =
                at.iter().map(|x| (x + random.between(-reach, reach)).clamp(0.0, 1.0)).collect();
            if height(&next) > best {
                (best, at) = (height(&next), next);
            }
        }
        best
    };
    (0..120).map(&mut summit).fold(0.0, f64::max)
}

/// The dot product of `d` with the gradient that suits it best.
fn best_dot(d: &[f64]) -> f64 {
    match d {
        [x, y] => (0..8)
            .map(|i| FRAC_PI_8 + f64::from(i) * FRAC_PI_4)
            .map(|angle| x * angle.cos() + y * angle.sin())
            .fold(0.0, f64::max),
        _ => {
            2.0 * (d.iter().map(|d| d.abs()).sum::<f64>()
                - d.iter().fold(f64::MAX, |least, d| d.abs().min(least)))
        }
    }
}

/// Every point whose coordinates are all in `values`.
fn lattice(dimensions: usize, values: &[f64]) -> Vec<Vec<f64>> {
    let coordinate = |n: usize, axis: usize| values[n / values.len().pow(axis as u32) % values.len()];
    (0..values.len().pow(dimensions as u32))
        .map(|n| (0..dimensions).map(|axis| coordinate(n, axis)).collect())
        .collect()
}

fn from(vertex: &[f64], p: &[f64]) -> [f64; 4] {
    std::array::from_fn(|axis| p.get(axis).map_or(0.0, |x| x - vertex[axis]))
}

/// The dimensions, the peaks of unscaled Perlin and simplex noise, and a simplex bump's squared radius.
const PEAKS: [(usize, f64, f64, f64); 3] = [
    (2, 0.6608165, 0.08633811, 0.7998),
    (3, 2.0727077, 0.025990877, 0.4999),
    (4, 3.0731647, 0.03072752, 0.496),
];

/// A corner's weight in Perlin noise, at an offset from it.
fn faded(d: &[f64]) -> f64 {
    d.iter().map(|d| 1.0 - d.abs()).map(|t| t * t * t * (t * (t * 6.0 - 15.0) + 10.0)).product()
}

fn bump(radius: f64, d: &[f64]) -> f64 {
    (radius - d.iter().map(|d| d * d).sum::<f64>()).max(0.0).powi(4)
}

/// Those that reach into the unit cube.
fn simplex_vertices(dimensions: usize) -> Vec<Vec<f64>> {
    let mut vertices = lattice(dimensions, &[0.0, 1.0]);
    match dimensions {
        4 => vertices
            .iter_mut()
            .for_each(|v| *v = v.iter().map(|x| x - v.iter().sum::<f64>() * 5.0 / 36.0).collect()),
        _ => vertices.extend(lattice(dimensions, &[-0.5, 0.5, 1.5])),
    }
    vertices.iter_mut().filter(|_| dimensions == 2).for_each(|vertex| vertex[1] *= 2.0);
    vertices
}

/// The dimensions, the peak of unscaled smooth noise, and its bumps' squared radius.
const SMOOTH: [(usize, f64, f64); 3] =
    [(2, 0.30150253, 0.9999), (3, 0.22090748, 0.7499), (4, 1.2257627, 0.9999)];

/// Those that reach into the unit cube.
fn smooth_vertices(dimensions: usize) -> Vec<Vec<f64>> {
    let mut vertices = [lattice(dimensions, &[0.0, 1.0]), lattice(dimensions, &[-0.5, 0.5, 1.5])].concat();
    vertices.iter_mut().filter(|_| dimensions == 2).for_each(|vertex| vertex[1] *= 2.0);
    vertices
}

/// The scale factors are 0.9999 over these peaks, which no choice of gradients can pass.
#[test]
fn the_scale_factors_come_from_the_true_peaks() {
    for (dimensions, perlin, simplex, radius) in PEAKS {
        let highest = |vertices: Vec<Vec<f64>>, weight: &dyn Fn(&[f64]) -> f64| {
            climb(dimensions, |p| {
                let offsets = vertices.iter().map(|vertex| from(vertex, p));
                let weighed =
                    offsets.map(|d| (weight(&d[..dimensions]), d)).filter(|(weight, _)| *weight > 0.0);
                weighed.map(|(weight, d)| weight * best_dot(&d[..dimensions])).sum()
            })
        };
        let found = highest(lattice(dimensions, &[0.0, 1.0]), &faded);
        assert!((found / perlin - 1.0).abs() < 2e-5, "Perlin noise peaks at {found} in {dimensions}D");
        let found = highest(simplex_vertices(dimensions), &|d| bump(radius, d));
        assert!((found / simplex - 1.0).abs() < 2e-5, "simplex noise peaks at {found} in {dimensions}D");
        let (_, smooth, radius) = SMOOTH[dimensions - 2];
        let found = highest(smooth_vertices(dimensions), &|d| bump(radius, d));
        assert!((found / smooth - 1.0).abs() < 2e-5, "smooth noise peaks at {found} in {dimensions}D");
    }
}

/// The greatest derivative of an order, 1 or 2, along one axis that any choice of gradients gives each generator.
fn greatest_derivatives(dimensions: usize, order: i32) -> Vec<(Noise, f64)> {
    const STEP: f64 = 1e-4;
    let differences = if order == 1 { [-0.5, 0.0, 0.5] } else { [1.0, -2.0, 1.0] };
    // A corner adds its weight times its gradient's dot product with `d`. Any derivative of that
    // is a dot product with the gradient too.
    let greatest = |vertices: &[Vec<f64>], weight: &dyn Fn(&[f64]) -> f64, best: fn(&[f64]) -> f64| {
        let along = |axis: usize| {
            climb(dimensions, |p| {
                let derivative = |vertex: &Vec<f64>| {
                    let mut sum = [0.0; 4];
                    for (step, factor) in [-STEP, 0.0, STEP].into_iter().zip(differences) {
                        let mut d = from(vertex, p);
                        d[axis] += step;
                        let weight = weight(&d[..dimensions]) * factor / STEP.powi(order);
                        sum = [0, 1, 2, 3].map(|i| sum[i] + d[i] * weight);
                    }
                    best(&sum[..dimensions])
                };
                vertices.iter().map(derivative).sum()
            })
        };
        // Only in 2D do the axes differ.
        if dimensions == 2 { along(0).max(along(1)) } else { along(0) }
    };
    let ((_, perlin, simplex, radius), (_, smooth, reach)) = (PEAKS[dimensions - 2], SMOOTH[dimensions - 2]);
    let corners = lattice(dimensions, &[0.0, 1.0]);
    let mut found = vec![
        (Noise::perlin(1), greatest(&corners, &faded, best_dot) / perlin),
        (
            Noise::simplex(1),
            greatest(&simplex_vertices(dimensions), &|d| bump(radius, d), best_dot) / simplex,
        ),
        (Noise::smooth(1), greatest(&smooth_vertices(dimensions), &|d| bump(reach, d), best_dot) / smooth),
    ];
    // Classic noise's gradients are at most √2 long in 2D, and in 3D half of Perlin noise's.
    let classic = Noise::classic(lanenoise::Permutation::ORIGINAL);
    match dimensions {
        2 => found.push((classic, greatest(&corners, &faded, |d| d[0].hypot(d[1]) * SQRT_2))),
        3 => found.push((classic, found[0].1 * perlin / 2.0)),
        _ => {}
    }
    found
}

/// How much wider the range over a line along x is than that over a point, and the rise between the line's ends.
fn allowance(noise: &Noise, dimensions: usize, length: f64) -> [f64; 2] {
    let field = noise.build().unwrap();
    crate::with_dimensions!(dimensions, D => {
        let (from, to) = ([0.3; D], std::array::from_fn(|axis| if axis == 0 { 0.3 + length } else { 0.3 }));
        let [line, point] = [to, from].map(|to| field.range(from, to).unwrap()).map(|(low, high)| high - low);
        [line - point, (field.at(from) - field.at(to)).abs()].map(f64::from)
    })
}

/// `Field::range` relies on each generator's greatest slope and curvature, which no choice of gradients may pass.
#[test]
fn ranges_allow_for_the_greatest_possible_slopes_and_curvatures() {
    for (dimensions, order) in (2..=4).flat_map(|dimensions| [(dimensions, 1), (dimensions, 2)]) {
        for (noise, greatest) in greatest_derivatives(dimensions, order) {
            // A short line is judged from its middle, and a longer one from its ends.
            let allowed = match order {
                1 => allowance(&noise, dimensions, 0.004)[0] / 0.004,
                _ => {
                    let [width, rise] = allowance(&noise, dimensions, 0.03);
                    (width - rise) * 4.0 / (0.03 * 0.03)
                }
            };
            assert!(
                (greatest..greatest * 1.05).contains(&allowed),
                "derivative {order} of {noise:?} can be {greatest} in {dimensions}D, and ranges allow for {allowed}"
            );
        }
    }
}

fn extremes(noise: &Noise, dimensions: usize, samples: usize) -> Option<[f32; 4]> {
    let field = noise.build().unwrap();
    let (low, high) = field.bounds(dimensions).ok()?;
    let values = fill_points(&field, &Random::new(2).lists(dimensions, samples, 5000.0));
    let (least, most) =
        values.iter().fold((f32::MAX, f32::MIN), |(least, most), &x| (x.min(least), x.max(most)));
    assert!(
        low <= least && most <= high,
        "{noise:?} in {dimensions}D spans {least} to {most}, outside {low} to {high}"
    );
    Some([low, least, most, high])
}

#[test]
fn one_octave_comes_near_its_bounds() {
    for (name, spec) in generators(3).into_iter().chain(language::generators(3)) {
        for dimensions in 1..=4 {
            // The extremes need every corner or point to conspire, which is rarer in more dimensions.
            // One dimension is a single line, which may pass the peaks by.
            let (samples, shares) = if name.contains("edge") {
                (30_000, [0.2; 4])
            } else if name.starts_with("cellular") {
                (30_000, [0.4, 0.4, 0.3, 0.2])
            } else {
                (400_000, [if name.ends_with("staggered") { 0.6 } else { 0.8 }, 0.95, 0.85, 0.6])
            };
            if let Some([low, least, most, high]) = extremes(&noise(&spec), dimensions, samples) {
                let share = (most - least) / (high - low);
                assert!(
                    share > shares[dimensions - 1],
                    "{name} fills only {share} of its bounds in {dimensions}D"
                );
            }
        }
    }
}

#[test]
fn fractals_and_operators_stay_within_their_bounds() {
    let flat = [
        Noise::value(1).fbm(64).gain(1.0).lacunarity(1.0),
        Noise::perlin(1).frequency(0.0).ridged(64).gain(0.99),
    ];
    let all = compositions(4).into_iter().chain(language::all(4)).map(|(_, spec)| noise(&spec)).chain(flat);
    assert!(
        all.flat_map(|noise| (1..=4).filter_map(move |dimensions| extremes(&noise, dimensions, 10_000)))
            .count()
            > 150
    );
    // Classic noise is 0 at whole numbers, so there every octave is on the very crest of its ridge.
    for octaves in 1..=64 {
        let field =
            Noise::classic(lanenoise::Permutation::ORIGINAL).ridged(octaves).gain(0.93).build().unwrap();
        assert!((0.999..=field.bounds(2).unwrap().1).contains(&field.at([0.0, 0.0])));
    }
}

#[test]
fn bounds_follow_through_operators() {
    let bounds = |noise: Noise| noise.build().unwrap().bounds(2).unwrap();
    let (a, y) = (|| Noise::perlin(1).fbm(3), || Noise::coordinate(1));
    assert_eq!(bounds(a() * 3.0 + 1.0), (-2.0, 4.0));
    assert_eq!(bounds(2.0 - a().abs()), (1.0, 2.0));
    assert_eq!(bounds((a() + 2.0) * a()), (-3.0, 3.0));
    assert_eq!(bounds(a().remap([-1.0, 1.0], [10.0, 0.0]).min(4.0)), (0.0, 4.0));
    assert_eq!(bounds(a().terrace(0.25, 0.5).blend(5.0, a())), (-1.0, 5.0));
    assert_eq!(bounds(a() - y() * 0.01), (f32::NEG_INFINITY, f32::INFINITY));
    assert_eq!(bounds(y().max(0.0)), (0.0, f32::INFINITY));
    assert_eq!(bounds((a() + y()).clamp(-2.0, 3.0)), (-2.0, 3.0));
    assert_eq!(bounds(Noise::coordinate(2)), (0.0, 0.0));
    assert_eq!(bounds(a() / 4.0), (-0.25, 0.25));
    assert_eq!(bounds(1.0 / (a() + 3.0)), (0.25, 0.5));
    assert_eq!(bounds(1.0 / a()), (f32::NEG_INFINITY, f32::INFINITY));
    assert_eq!(bounds(a().abs().pow(2.5)), (0.0, 1.0));
    assert_eq!(bounds(a().pow(3.0)), (-1.0, 1.0));
    assert_eq!(bounds(y().sqrt()), (0.0, f32::INFINITY));
    assert_eq!(bounds(y().sin() + y().step(3.0)), (-1.0, 2.0));
    assert_eq!(bounds(1.0 - Noise::length([y(), a()]) / 500.0), (f32::NEG_INFINITY, 1.0));
    assert_eq!(bounds(a().smooth_max(0.0, 2.0)), (0.0, 1.5));
    assert_eq!(bounds(a().gain_from(y()).weighting(1.0)), (-1.0, 1.0));
}

#[test]
fn generators_are_centred_and_alike_in_every_direction() {
    let mut random = Random::new(5);
    for (name, noise, most) in kinds(5) {
        let field = noise.build().unwrap();
        for dimensions in 2..=most {
            let lists = random.lists(dimensions, 60_000, 1000.0);
            let values = fill_points(&field, &lists);
            assert!(
                name.starts_with("cellular") || mean(&values).abs() < 0.01,
                "{name} has a mean of {}",
                mean(&values)
            );
            // How alike two samples a quarter of a cell apart are: along each axis, and diagonally.
            let ways =
                (0..dimensions).map(|axis| 1 << axis).chain([3, (1 << dimensions) - 1]).map(|axes: u32| {
                    let step = |axis: usize| {
                        f64::from(axes >> axis & 1) * 0.25 / f64::from(axes.count_ones()).sqrt()
                    };
                    let moved: Vec<Vec<f64>> = lists
                        .iter()
                        .enumerate()
                        .map(|(axis, list)| list.iter().map(|x| x + step(axis)).collect())
                        .collect();
                    correlation(&values, &fill_points(&field, &moved))
                });
            let (least, most) = ways.fold((1.0, -1.0), |(least, most), way| (way.min(least), way.max(most)));
            assert!(
                most - least < 0.04,
                "{name} in {dimensions}D correlates from {least} to {most}, by direction"
            );
        }
    }
}
