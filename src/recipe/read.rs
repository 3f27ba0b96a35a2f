//! From one layer's table to its description.

use std::cell::OnceCell;
use std::sync::Arc;

use super::arguments::{Others, amplitudes, argument, arguments};
use super::entry::{Entry, Read, Table};
use super::format::{AFTER_A_MAP, ON_A_MAP, keys};
use super::parameters::NO_FILES;
use super::spelling::shown;
use super::value::Value;
use super::{images, reading};
use crate::describe::noise::Noise;
use crate::steps::image::handle::Image;
use crate::steps::image::pixels::Pixels;
use crate::vocabulary::{Argument, Key, Kind, Word, find, spelt_as};

/// In the list of a key such as `add`.
const MOST_OPERANDS: usize = 200;

pub fn layer(entry: &Entry, others: &mut dyn Others) -> Read<Noise> {
    let (mut table, count) = (entry.table()?.only(&keys().all)?, OnceCell::new());
    if let (None, Some(list)) = (table.get("octaves"), table.get("amplitudes")) {
        let len = amplitudes(list)?.len();
        let octaves = Entry { value: count.get_or_init(|| Value::Integer(len as i128)), ..list.clone() };
        table.entries.push(("octaves".into(), octaves));
    }
    let noise = source(&table, others)?;
    steps(noise, &table, others)
}

/// Applies all the steps that the table has.
// Inlined, its locals would take up stack at every level of parts.
#[inline(never)]
fn steps(mut noise: Noise, table: &Table, others: &mut dyn Others) -> Read<Noise> {
    // The steps go in rounds, and within each in their usual order.
    let works_on_a_map = ON_A_MAP.iter().any(|key| table.get(key).is_some());
    let round_of = |key: &str| match key {
        "crests" if table.get("gullies").is_none() => 0,
        "along" => 0,
        "water" | "flow" | "bank" | "current_x" | "current_y" if table.get("rivers").is_none() => 0,
        "interpolate" => 3,
        _ => 1 + u8::from(works_on_a_map && AFTER_A_MAP.contains(&key)),
    };
    let present: Vec<(&str, &Word)> =
        keys().steps.iter().copied().filter(|step| table.get(step.0).is_some()).collect();
    let in_round = |round: u8| present.iter().filter(move |step| round_of(step.0) == round);
    for &(key, word) in (0..4).flat_map(in_round) {
        let entry = table.need(key)?;
        noise = match word.key {
            Some(Key::Fractal) => fractal(noise, table, entry, others)?,
            _ => step(noise, word, entry, others)?,
        };
    }
    Ok(noise)
}

/// Fails at `entry` if the word's settings are a mistake.
fn call(word: &Word, input: Option<Noise>, arguments: Vec<Argument>, entry: &Entry) -> Read<Noise> {
    let noise = word.call(input, arguments).map_err(|error| entry.mistake(error))?;
    entry.checked(noise)
}

fn step(noise: Noise, word: &Word, entry: &Entry, others: &mut dyn Others) -> Read<Noise> {
    match arguments(word, entry, others)? {
        Some(arguments) => call(word, Some(noise), arguments, entry),
        None => Ok(noise),
    }
}

/// Applies those of a generator's or a fractal's settings that the table has.
fn settings(noise: Noise, kind: &'static [Key], table: &Table, others: &mut dyn Others) -> Read<Noise> {
    let mut given = spelt_as(kind).filter_map(|word| Some((word, table.get(word.name)?)));
    given.try_fold(noise, |noise, (word, entry)| step(noise, word, entry, others))
}

/// The word of this kind that `entry` names.
fn chosen(kind: &'static [Key], entry: &Entry) -> Read<&'static Word> {
    let names: Vec<String> = spelt_as(kind).map(Word::hyphenated).collect();
    entry.choice(&names.iter().map(String::as_str).zip(spelt_as(kind)).collect::<Vec<_>>())
}

fn source(table: &Table, others: &mut dyn Others) -> Read<Noise> {
    for (owner, settings) in keys().settings.iter().filter(|(owner, _)| table.get(owner).is_none()) {
        if let Some(entry) = settings.iter().find_map(|setting| table.get(setting)) {
            return Err(entry.mistake(format!("this needs `{owner}` in the same layer")));
        }
    }
    let mut sources = keys().sources.iter().filter_map(|&key| Some((key, table.get(key)?)));
    let (key, entry) = sources
        .next()
        .ok_or_else(|| table.whole.mistake(format!("a layer needs one of {}", keys().sources.join(", "))))?;
    if let Some((_, second)) = sources.next() {
        return Err(
            second.mistake(format!("a layer has one source, and this one has `{key}` too; make two layers"))
        );
    }
    match (key, find(key)) {
        ("image", Some(word)) => {
            let pixels = pixels(table, entry, others)?;
            let mut noise = call(word, None, vec![Argument::Image(Image::of_pixels(&pixels))], entry)?;
            if let Some(metres) = table.get("metres")
                && metres.flag()?
            {
                noise = in_metres(noise, &pixels, table, metres)?;
            }
            settings(noise, &[Key::ImageSetting], table, others)
        }
        (_, Some(word)) if word.has_input() => combined(word, entry, others),
        (_, Some(word)) => call(word, None, arguments(word, entry, others)?.unwrap_or_default(), entry),
        ("noise", None) => generator(table, entry, others),
        ("formula", None) => others.formula(entry),
        ("custom", None) => others.files().custom(entry),
        ("from", None) => others.layer(entry),
        ("use", None) => others.part(entry, table.get("with")),
        (key, None) => unreachable!("the source `{key}` has no reader"),
    }
}

/// Those of the image at `entry`, if they have the hash that the table asks for.
fn pixels(table: &Table, entry: &Entry, others: &mut dyn Others) -> Read<Arc<Pixels>> {
    let (hash, reading) = (table.get("hash").map(Entry::name).transpose()?, reading::reading(table)?);
    let (pixels, name) = match entry.value {
        Value::Text(name) => match hash.as_ref().and_then(|hash| others.files().image_with_hash(hash)) {
            Some(known) => return known.pixels().map_err(|error| entry.mistake(error)),
            None => {
                let is_parameter = matches!(entry.worked_out(), Ok(Some(_))) && !name.contains('.');
                let cause = |message| match is_parameter {
                    true => entry.mistake(NO_FILES),
                    false => entry.mistake(message),
                };
                let pixels = others.files().image(name.trim(), &reading, hash.as_deref()).map_err(cause)?;
                (pixels, format!("in {}, ", shown(name)))
            }
        },
        _ => {
            let pixels = images::read(&images::spelt_out(entry)?, "", &reading)
                .map_err(|cause| entry.mistake(cause))?;
            (Arc::new(Pixels { origin: None, ..pixels }), String::new())
        }
    };
    match hash.map(|hash| (hash, images::hash(&pixels))).filter(|(wanted, own)| wanted != own) {
        Some((_, own)) => Err(table
            .need("hash")?
            .mistake(format!("{name}the pixels have changed: their hash is now {own}"))),
        None => Ok(pixels),
    }
}

/// Stretches an image to its size on the ground, as the key at `entry` asks.
fn in_metres(noise: Noise, pixels: &Pixels, table: &Table, entry: &Entry) -> Read<Noise> {
    const CURE: &str = "give its size in metres as `span` instead";
    if table.get("span").is_some() {
        return Err(entry.mistake("this sets the span, and the layer has a `span` too; keep one of them"));
    }
    let (Some(georeference), &[width, height]) = (&pixels.georeference, &pixels.size[..]) else {
        return Err(entry.mistake(format!(
            "only a GeoTIFF, or a .hgt file with a name like N46E007.hgt, says how large it is; {CURE}"
        )));
    };
    let noise = georeference.span_in_metres([width, height]).map(|span| noise.span(span));
    noise.filter(|noise| noise.error().is_none()).ok_or_else(|| {
        entry.mistake(format!("the image's coordinates are not in degrees, metres or feet; {CURE}"))
    })
}

/// A function of a list of operands.
fn combined(word: &Word, entry: &Entry, others: &mut dyn Others) -> Read<Noise> {
    let (lengths, expected) = match 1 + word.parameters.len() {
        _ if word.chains() => (2..=usize::MAX, "a list of two or more layers or numbers".into()),
        count => (count..=count, format!("a list of {count} layers or numbers, as in {}", word.example)),
    };
    let parts = entry.list(lengths, &expected, |part| others.operand(part))?;
    if parts.len() > MOST_OPERANDS {
        let (count, cure) = (parts.len(), "split the list among several layers, and combine those");
        return Err(entry.mistake(format!(
            "these {count} operands are more than the {MOST_OPERANDS} that a list may have; {cure}"
        )));
    }
    let mut noise = parts[0].clone();
    for operands in parts[1..].chunks(word.parameters.len()) {
        let operands = operands.iter().cloned().map(Argument::Noise).collect();
        noise = word.call(Some(noise), operands).map_err(|error| entry.mistake(error))?;
    }
    entry.checked(noise)
}

fn generator(table: &Table, entry: &Entry, others: &mut dyn Others) -> Read<Noise> {
    let word = chosen(&[Key::Generator], entry)?;
    let pattern = match table.get("table") {
        None => argument(Kind::Seed, table.need("seed")?, others)?,
        Some(own) if word.parameters[0].kind != Kind::Table || table.get("seed").is_some() => {
            return Err(own.mistake("a table applies only to classic noise, in place of a seed"));
        }
        Some(own) => argument(Kind::Table, own, others)?,
    };
    settings(call(word, None, vec![pattern], entry)?, &[Key::GeneratorSetting], table, others)
}

fn fractal(noise: Noise, table: &Table, octaves: &Entry, others: &mut dyn Others) -> Read<Noise> {
    let shape = table.get("fractal").map(|shape| chosen(&[Key::Fractal], shape)).transpose()?;
    let word = shape.or(find("fbm")).expect("fbm is a word");
    // `damping` would otherwise reach through this fractal to an eroded one in another layer.
    if let Some(entry) = table.get("damping").filter(|_| word.name != "eroded") {
        return Err(entry.mistake("this needs `fractal = \"eroded\"` in the same layer"));
    }
    settings(step(noise, word, octaves, others)?, &[Key::FractalSetting], table, others)
}
