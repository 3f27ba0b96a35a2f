//! Copies of a shape, each at its own place, size and turn.

use crate::Sample;
use crate::coarse::scaled;
use crate::compose::evaluate;
use crate::description::{Combine, Places, Scattering, Stamp, Stamps};
use crate::moves::sine_and_cosine;
use crate::scatter::candidates;
use crate::scope::{Repeat, Scope};
use crate::seeds::derive;
use crate::shaping::{flat, saturate};

/// Keeps their seeds apart from those of the generators and of gullies.
const SEED_KIND: u64 = 8;

pub fn stamps(stamps: &Stamps, position: &[f64], scope: Scope) -> Option<Sample> {
    let dimensions = stamps.places.dimensions();
    let mut at = scaled(&position[..dimensions.min(position.len())], scope)?;
    at.resize(3, 0.0);
    let near = match &stamps.places {
        Places::Listed(all) | Places::ListedIn3d(all) => all.clone(),
        Places::Scattered(scattering) => scattered(scattering, [at[0], at[1]], stamps.radius, scope),
    };
    // A shape lies about the origin, so it does not repeat with a tile.
    let within = Scope { repeat: [Repeat::Never; 4], ..scope.moved() };

    let mut result: Option<Sample> = None;
    for Stamp { at: centre, size, turn, factor } in near {
        let ([x, y, z], radius) = ([0, 1, 2].map(|i| at[i] - centre[i]), stamps.radius * size);
        if x * x + y * y + z * z >= radius * radius {
            continue;
        }
        let (sine, cosine) = sine_and_cosine(turn);
        let (sine, cosine, rate) = (sine / size, cosine / size, 1.0 / size);
        let local = [x * cosine + y * sine, y * cosine - x * sine, z * rate];
        // A shape that overflows leaves no mark.
        let Some(Sample { value, slope }) = evaluate(&stamps.shape, &local[..dimensions], within) else {
            continue;
        };
        let factor = (factor * if stamps.is_proportional { size } else { 1.0 }) as f32;
        let [sine, cosine, rate] = [sine, cosine, rate].map(|it| it as f32);
        let turned =
            [slope[0] * cosine - slope[1] * sine, slope[0] * sine + slope[1] * cosine, slope[2] * rate, 0.0];
        let own = Sample { value: saturate(value * factor), slope: turned.map(|slope| slope * factor) };
        result = Some(match (stamps.combine, result) {
            (Combine::Add, sum) => {
                let sum = sum.unwrap_or(flat(0.0));
                Sample {
                    value: saturate(sum.value + own.value),
                    slope: [0, 1, 2, 3].map(|i| sum.slope[i] + own.slope[i]),
                }
            }
            (Combine::Min, Some(least)) if least.value <= own.value => least,
            (Combine::Max, Some(most)) if most.value >= own.value => most,
            _ => own,
        });
    }
    let Sample { value, slope } = result.unwrap_or(flat(0.0));
    Some(Sample {
        value,
        slope: [0, 1, 2, 3].map(|i| if i < dimensions { slope[i] * scope.scale[i] as f32 } else { 0.0 }),
    })
}

/// Those that may reach a position, row by row. They lie at the points of `scatter`, until a reseeding moves them.
fn scattered(scattering: &Scattering, at: [f64; 2], radius: f64, scope: Scope) -> Vec<Stamp> {
    let Scattering { spacing, seed, ref density, sizes, turns } = *scattering;
    if at.iter().any(|x| x.abs() > 1e14 * spacing) {
        return Vec::new();
    }
    let salt = |scope: Scope| derive(derive(derive(0, SEED_KIND), scope.salt), scope.octave);
    let (seed, reach) = (seed ^ salt(scope) ^ salt(Scope::ROOT), radius * sizes[1] + spacing);
    // The density keeps all its detail, so that no stamp comes or goes with the level of detail.
    let (within, mut stamps) = (Scope { finest: 0.0, ..scope.moved() }, Vec::new());
    let corners = [at.map(|x| x - reach), at.map(|x| x + reach)];
    for (point, home) in candidates(corners, spacing, seed, [scope.tile(0), scope.tile(1)]) {
        if evaluate(density, &home, within).is_some_and(|density| point.threshold < density.value) {
            let pick = |key: u64, [low, high]: [f64; 2]| {
                low + (high - low) * ((derive(derive(seed, key), point.id) >> 40) as f64 / 16_777_216.0)
            };
            let [x, y] = point.position;
            stamps.push(Stamp { at: [x, y, 0.0], size: pick(4, sizes), turn: pick(5, turns), factor: 1.0 });
        }
    }
    stamps
}
