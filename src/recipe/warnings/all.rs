//! Gathers the warnings of every kind.

use std::cell::LazyCell;

use super::sampling::Sampling;
use super::surprises::surprises;
use super::warning::{Warning, WarningKind};
use super::{doubts, fading, lists};
use crate::basics::limits::MAX_COST;
use crate::describe::noise::Noise;
use crate::recipe::contents::Contents;
use crate::recipe::entry::{Mistake, fold};
use crate::recipe::text::line_at;

/// Of each sort. More would only bury the others.
const MAX_WARNINGS: usize = 10;

/// Those of a recipe's text, and of a noise that is made from its layers.
pub fn all_warnings(
    text: &str,
    contents: &Contents,
    noise: Option<&Noise>,
    sampling: Sampling,
) -> Vec<Warning> {
    let layers = &contents.layers;
    // Most recipes hold no surprise.
    let owners = LazyCell::new(|| layers.owners());
    let used = noise.map_or_else(Vec::new, |noise| layers.used_by(noise));
    let surprises = noise.map_or_else(Vec::new, |noise| surprises(noise, sampling));
    // A surprise names the cause more closely.
    let is_explained = surprises.iter().any(|surprise| surprise.kind == WarningKind::LevelOfDetail);
    let fading =
        noise.filter(|_| !is_explained).and_then(|noise| fading::changed_character(noise, &used, sampling));

    let mut all = doubts::decimal_commas(text);
    all.truncate(MAX_WARNINGS);
    let mut add = |found: &mut dyn Iterator<Item = (WarningKind, Mistake)>| {
        all.extend(found.take(MAX_WARNINGS).filter_map(|(kind, mistake)| {
            let layer =
                mistake.path.iter().skip_while(|key| fold(key) != "layers").nth(1).map(|name| fold(name));
            Some(Warning { kind, line: line_at(text, mistake.at?), layer, message: mistake.to_string() })
        }));
    };
    let frequencies = used.iter().filter_map(|layer| doubts::missing_frequency(layer, sampling.dimensions));
    add(&mut frequencies.map(|it| (WarningKind::MissingFrequency, it)));
    add(&mut used.iter().copied().filter_map(doubts::overshoot).map(|it| (WarningKind::Image, it)));
    let lists = used.iter().filter_map(|layer| lists::misread(layer, sampling.dimensions));
    add(&mut lists.map(|it| (WarningKind::List, it)));
    add(&mut surprises.into_iter().filter_map(|it| {
        Some((it.kind, layers.all[*owners.get(&it.part.address())?].entry().mistake(it.message)))
    }));
    add(&mut fading.into_iter().map(|it| (WarningKind::LevelOfDetail, it)));
    add(&mut unused_mistakes(contents).map(|it| (WarningKind::UnusedLayer, it)));
    all
}

/// The mistakes that only building finds, in layers that the output does not use. Reading accepts those.
fn unused_mistakes(Contents { layers, output, .. }: &Contents) -> impl Iterator<Item = Mistake> {
    // Each is built, so a file of very many costly ones is looked at only in part.
    let mut budget = 10 * MAX_COST;
    let unused = layers.roots().filter(move |place| place != output).map(|place| &layers.all[place]);
    let affordable = unused.take_while(move |layer| {
        budget = budget.saturating_sub(layer.noise.unshared_cost.min(MAX_COST));
        budget > 0
    });
    affordable.filter_map(|layer| {
        let error = layer.noise.build().err()?.without_step();
        Some(layer.entry().mistake(format!("nothing uses this layer, and it cannot be built: {error}")))
    })
}
