//! A recipe's colours, as a noise for each channel.

use std::array::from_fn;

use super::entry::{Entry, Read};
use super::layers::Layers;
use super::value::Value;
use crate::basics::limits::MAX_CURVE_POINTS;
use crate::describe::noise::Noise;

/// Each is a step in a chain.
const MAX_WEIGHTS: usize = 64;

/// Red, green and blue, from 0 to 1.
type Colour = [f32; 3];

pub fn read(entry: &Entry, layers: &Layers, output: usize) -> Read<[Noise; 3]> {
    let table = entry.table()?.only(&["ramp", "by", "weights"])?;
    let layer = |name: &str, entry: &Entry| match layers.find(name) {
        Ok(place) => Ok(layers.all[place].noise.clone()),
        Err(message) => Err(entry.mistake(message)),
    };
    match (table.get("ramp"), table.get("by"), table.get("weights")) {
        (Some(ramp), by, None) => {
            let by = by.map_or_else(|| Ok(layers.all[output].noise.clone()), |by| layer(&by.name()?, by))?;
            let stops = stops(ramp)?;
            Ok(from_fn(|channel| along(&by, &stops, channel)))
        }
        (None, None, Some(weights)) => {
            let (entries, mut all) = (weights.table()?.entries, Vec::new());
            if !(1..=MAX_WEIGHTS).contains(&entries.len()) {
                return weights.expected(&format!("1 to {MAX_WEIGHTS} layers, each with its colour"));
            }
            for (name, entry) in &entries {
                all.push((layer(name, entry)?.max(Noise::constant(0.0)), colour(entry)?));
            }
            Ok(mixed(&all))
        }
        _ => Err(entry.mistake("give either `ramp`, perhaps with `by`, or else `weights`")),
    }
}

fn colour(entry: &Entry) -> Read<Colour> {
    let digits: Option<Vec<u32>> = match entry.value {
        Value::Text(text) => {
            text.trim().strip_prefix('#').and_then(|text| text.chars().map(|c| c.to_digit(16)).collect())
        }
        _ => None,
    };
    match digits.as_deref() {
        Some(digits @ [_, _, _]) => Ok(from_fn(|channel| digits[channel] as f32 / 15.0)),
        Some(digits @ [_, _, _, _, _, _]) => {
            Ok(from_fn(|i| (16 * digits[2 * i] + digits[2 * i + 1]) as f32 / 255.0))
        }
        _ => entry.expected("a colour such as \"#5a8f3c\""),
    }
}

fn stops(ramp: &Entry) -> Read<Vec<(f32, Colour)>> {
    let what = format!("2 to {MAX_CURVE_POINTS} stops, such as [[0, \"#224488\"], [100, \"#ffffff\"]]");
    let stops = ramp.list(2..=MAX_CURVE_POINTS, &what, |stop| {
        let parts = stop.list(2..=2, "a value and its colour", |part| Ok(part.clone()))?;
        Ok((parts[0].single()?, colour(&parts[1])?))
    })?;
    let is_sound = |pair: &[(f32, Colour)]| (0.0..f32::INFINITY).contains(&(pair[1].0 - pair[0].0));
    match stops.windows(2).position(|pair| !is_sound(pair)) {
        Some(place) => Err(ramp.mistake(format!(
            "the stops must be in rising order and within the range of f32, but stop {} is not",
            place + 2
        ))),
        None => Ok(stops),
    }
}

/// One channel of a ramp. Halving the stops keeps the chain of steps short.
fn along(by: &Noise, stops: &[(f32, Colour)], channel: usize) -> Noise {
    if let [(start, from), (end, to)] = *stops {
        let share = if start < end { (by.clone() - start) / (end - start) } else { by.clone().at_least(end) };
        return Noise::constant(from[channel]).blend(Noise::constant(to[channel]), share);
    }
    let middle = stops.len() / 2;
    let [below, above] = [&stops[..=middle], &stops[middle..]].map(|stops| along(by, stops, channel));
    by.clone().less_than(stops[middle].0).choose(below, above)
}

/// Where all the weights are 0, the first has it all.
fn mixed(all: &[(Noise, Colour)]) -> [Noise; 3] {
    let sum = |term: &dyn Fn(&(Noise, Colour)) -> Noise| {
        all[1..].iter().fold(term(&all[0]), |sum, next| sum + term(next))
    };
    let total = sum(&|(weight, _)| weight.clone());
    from_fn(|channel| {
        let mix = sum(&|(weight, colour)| weight.clone() * colour[channel]) / total.clone();
        total.clone().choose(mix, all[0].1[channel]).clamp(0.0, 1.0)
    })
}
