//! The noise is what it claims to be: in range, smooth, random, and tiling where asked.

#[cfg(feature = "blur")]
mod blur;
mod boxes;
mod cellular;
mod choosing;
mod classic;
mod detail;
mod fractals;
mod functions;
mod gullies;
mod hash;
#[cfg(feature = "scatter-kinds")]
mod kinds;
#[cfg(feature = "mesh")]
mod meshes;
mod moves;
#[cfg(all(feature = "path", feature = "stamps", feature = "blur"))]
mod paths;
mod periods;
mod range;
mod resampling;
#[cfg(feature = "rivers")]
mod rivers;
mod scatter;
mod seeds;
mod slopes;
mod smoothness;
#[cfg(all(feature = "path", feature = "stamps", feature = "blur"))]
mod stamps;
#[path = "../support/mod.rs"]
mod support;

fn mean(values: &[f32]) -> f64 {
    values.iter().map(|&x| f64::from(x)).sum::<f64>() / values.len() as f64
}

fn deviation(values: &[f32]) -> f64 {
    let centre = mean(values);
    (values.iter().map(|&x| (f64::from(x) - centre).powi(2)).sum::<f64>() / values.len() as f64).sqrt()
}

fn correlation(a: &[f32], b: &[f32]) -> f64 {
    let covariance = |a: &[f32], b: &[f32]| {
        a.iter().zip(b).map(|(&x, &y)| f64::from(x) * f64::from(y)).sum::<f64>() / a.len() as f64
            - mean(a) * mean(b)
    };
    covariance(a, b) / (covariance(a, a) * covariance(b, b)).sqrt()
}

/// One continuous generator of each kind, with the dimensions that it has.
fn kinds(seed: u64) -> Vec<(String, lanenoise::Noise, usize)> {
    let continuous = ["smooth", "perlin-staggered", "classic-staggered", "cellular-edge"];
    // A seed of their own, because a staggered generator is the plain one moved a little.
    let later =
        support::language::generators(!seed).into_iter().filter(|(name, _)| continuous.contains(&&name[..]));
    let kinds = support::catalogue::kinds(seed).into_iter().chain(later);
    kinds
        .map(|(name, spec)| {
            (name.clone(), support::noise(&spec), if name.starts_with("classic") { 3 } else { 4 })
        })
        .collect()
}

/// The share of some places on a map at which the gradient is not that of the values, which it may not be on a crease.
#[cfg(feature = "blur")]
fn share_of_wrong_slopes(field: &lanenoise::Field, places: &[Vec<f64>], step: f64, tolerance: f32) -> f64 {
    let is_wrong = |&(&x, &y): &(&f64, &f64)| {
        let gradient = field.at_with_gradient([x, y]).1;
        [[step, 0.0], [0.0, step]].iter().zip(gradient).any(|([dx, dy], slope)| {
            let difference = (field.at([x + dx, y + dy]) - field.at([x - dx, y - dy])) / (2.0 * step) as f32;
            (difference - slope).abs() > tolerance * (1.0 + slope.abs())
        })
    };
    places[0].iter().zip(&places[1]).filter(is_wrong).count() as f64 / places[0].len() as f64
}

/// Fails unless the field's range over some boxes on a map holds its values there. Returns how many of those are one value.
#[cfg(feature = "blur")]
fn check_ranges(field: &lanenoise::Field, random: &mut support::Random, reach: f64) -> usize {
    let mut is_level = || {
        let (from, step) =
            ([(); 2].map(|()| random.between(-reach, reach)), reach * random.pick(&[1e-4, 0.003, 0.02]));
        let (low, high) = field.range(from, from.map(|x| x + 11.0 * step)).unwrap();
        let values = support::fill(field, &lanenoise::Grid::new([12, 12]).origin(from).step(step));
        assert!(
            values.iter().all(|value| (low..=high).contains(value)),
            "{field:?} from {from:?}: {low} to {high}, but {values:?}"
        );
        low == high
    };
    (0..40).filter(|_| is_level()).count()
}
