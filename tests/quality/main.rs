//! The noise is what it claims to be: in range, smooth, random, and tiling where asked.

mod boxes;
mod cellular;
mod choosing;
mod classic;
mod detail;
mod fractals;
mod functions;
mod gullies;
mod hash;
#[cfg(feature = "mesh")]
mod meshes;
mod moves;
mod periods;
mod range;
mod resampling;
mod scatter;
mod seeds;
mod slopes;
mod smoothness;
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
