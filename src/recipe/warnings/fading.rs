//! Finds a level of detail that changes a world's character.
//!
//! `finest` fades each octave to its mean. That is harmless in a sum, whose mean stays. But whatever is made from a faded
//! noise by `abs`, a threshold or a slope can change altogether: the magnitude of a noise that has faded to 0 is 0, and
//! no longer a quarter or so. No list of such steps would be complete, so the world is sampled with and without its
//! level of detail, and the two are compared.

use std::collections::HashSet;

use super::probes::{Probes, rounded};
use super::sampling::{Purpose, Sampling};
use crate::describe::noise::{Definition, Noise, Step};
use crate::kernels::operators::known::Wanted;
use crate::recipe::entry::Mistake;
use crate::recipe::layers::NamedLayer;
use crate::recipe::spelling::shown;

const PROBES: u64 = 4096;
/// How far the mean may move, in the values' standard deviations.
const MOST_MEAN: f64 = 0.2;
/// What share of the samples above 0 may be lost or gained, on balance.
const MOST_SOLID: f64 = 0.05;
/// What share of scattered points may come or go.
const MOST_POINTS: f64 = 0.01;
/// A change counts only if it is so many times what chance would give.
const SURE: f64 = 5.0;
/// The most layers that a cure names.
const MOST_KEPT: usize = 4;
/// A world of more nodes takes too long to try cures on.
const MOST_NODES: usize = 4000;

/// A warning about `noise`, which is made of these layers. The last of them is its output.
pub fn changed_character(noise: &Noise, layers: &[&NamedLayer], sampling: Sampling) -> Option<Mistake> {
    let (mut seen, mut finest) = (HashSet::new(), 0.0);
    noise.visit(|part| {
        if let Definition::Step(_, Step::Finest(wavelength)) = *part.node {
            finest = wavelength.max(finest);
        }
        seen.insert(part.address())
    });
    let output = layers.last().filter(|_| finest > 0.0)?;
    let whole = noise.rewritten(&|_, copy| match &*copy.node {
        Definition::Step(input, Step::Finest(_)) => input.clone(),
        _ => copy,
    });
    let (whole, probes) = (
        whole.build().ok()?,
        Probes::new(PROBES, sampling.dimensions, [8.0, 64.0, 512.0].map(|it| it * finest)),
    );
    let before = probes.sample(&whole, Wanted::Values)?;
    let change_keeping = |kept: &[&NamedLayer]| {
        let kept: HashSet<_> = kept.iter().map(|layer| layer.noise.address()).collect();
        let noise = noise
            .rewritten(&|part, copy| if kept.contains(&part.address()) { copy.keep_detail() } else { copy });
        change(&before, &probes.sample(&noise.build().ok()?, Wanted::Values)?, sampling.purpose)
    };
    let found = change_keeping(&[])?;

    // A mask keeps its own detail, so that the heights which it comes from can still fade.
    let is_mask =
        sampling.purpose == Purpose::Density || before.iter().all(|value| (0.0..=1.0).contains(value));
    let is_cure = |kept: &[&NamedLayer]| change_keeping(kept).is_none();
    let inner = (!is_mask && whole.sampler.program.own_graph().nodes.len() <= MOST_NODES)
        .then(|| innermost_cure(layers, &is_cure));
    let kept = inner.flatten().or_else(|| is_cure(&[output]).then(|| vec![*output])).unwrap_or_default();
    let cure = match &kept[..] {
        [] => "lower it".into(),
        [_, others @ ..] => {
            let others: String =
                others.iter().map(|layer| format!(" and to `{}`", shown(&layer.name))).collect();
            format!("lower it, or add `keep_detail = true` to this layer{others}")
        }
    };
    let message = format!("`finest` changes the character of `{}`: {found}; {cure}", shown(&output.name));
    Some(kept.first().unwrap_or(output).entry().mistake(message))
}

/// A few layers whose detail is enough to keep, each as far in as can be.
///
/// If keeping all up to some layer is a cure, and all before it is not, then that layer is needed. Halving finds one
/// such layer after another.
fn innermost_cure<'a>(
    mut layers: &[&'a NamedLayer],
    is_cure: &dyn Fn(&[&NamedLayer]) -> bool,
) -> Option<Vec<&'a NamedLayer>> {
    let mut needed = Vec::new();
    while needed.len() < MOST_KEPT {
        let counts: Vec<usize> = (1..=layers.len()).collect();
        let last = counts.partition_point(|&count| !is_cure(&[&layers[..count], &needed].concat()));
        needed.insert(0, *layers.get(last)?);
        if is_cure(&needed) {
            return Some(needed);
        }
        layers = &layers[..last];
    }
    None
}

/// How the samples differ, if that is more than a loss of detail.
fn change(before: &[f32], after: &[f32], purpose: Purpose) -> Option<String> {
    let compare = |measure: &dyn Fn(f32) -> f64| Comparison::of(before, after, measure);
    if purpose == Purpose::Density {
        let chances = compare(&|value| value.clamp(0.0, 1.0).into());
        let share = chances.distance / chances.means[0].max(chances.means[1]);
        return (share > MOST_POINTS)
            .then(|| format!("about {:.0}% of its points come or go", 100.0 * share));
    }
    let (values, solid) = (compare(&f64::from), compare(&|value| f64::from(value > 0.0)));
    if before.iter().any(|&value| value < 0.0) && solid.moves_by(MOST_SOLID * solid.means[0].max(0.25)) {
        let [before, after] = solid.means.map(|share| 100.0 * share);
        return Some(format!("the share of it that is above 0 goes from about {before:.0}% to {after:.0}%"));
    }
    let has_moved = values.moves_by(MOST_MEAN * values.deviation) && !has_faded_to_the_middle(before, after);
    let [before, after] = values.means.map(|mean| rounded(mean as f32));
    has_moved.then(|| format!("its mean goes from about {before} to {after}"))
}

/// Whether only one value is left, and that is among the middle half of those before. So a texture looks from afar.
fn has_faded_to_the_middle(before: &[f32], after: &[f32]) -> bool {
    let is_a_quarter = |side: fn(&f32, &f32) -> bool| {
        4 * before.iter().filter(|value| side(value, &after[0])).count() >= before.len()
    };
    after.iter().all(|&value| value == after[0]) && is_a_quarter(f32::lt) && is_a_quarter(f32::gt)
}

/// Of one measure of the same places, before and after.
struct Comparison {
    means: [f64; 2],
    /// The standard deviation before.
    deviation: f64,
    /// The mean magnitude of the change at a place.
    distance: f64,
    /// How far chance alone would move the mean.
    error: f64,
}

impl Comparison {
    fn of(before: &[f32], after: &[f32], measure: &dyn Fn(f32) -> f64) -> Comparison {
        let count = before.len() as f64;
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            before.iter().zip(after).map(|(&a, &b)| of(measure(a), measure(b))).sum::<f64>() / count
        };
        let means = [mean(&|before, _| before), mean(&|_, after| after)];
        let spread = |of: &dyn Fn(f64, f64) -> f64| mean(&|a, b| of(a, b) * of(a, b)).sqrt();
        Comparison {
            means,
            deviation: spread(&|before, _| before - means[0]),
            distance: mean(&|before, after| (after - before).abs()),
            error: spread(&|before, after| after - before - (means[1] - means[0])) / count.sqrt(),
        }
    }

    fn moves_by(&self, least: f64) -> bool {
        (self.means[1] - self.means[0]).abs() > least.max(SURE * self.error)
    }
}
