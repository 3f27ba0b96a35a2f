//! From the value of a word's key to the word's arguments.

use std::sync::Arc;

use super::entry::{Entry, Read};
use super::images;
use super::lists::{self, ListOf};
use super::parameters::{NO_FILES, Setting};
use super::value::Value;
use crate::basics::limits::{MAX_GULLY_OCTAVES, MAX_MAPS};
use crate::describe::noise::Noise;
use crate::error::AXES;
use crate::kernels::lattice::permutation::Permutation;
use crate::steps::image::handle::Image;
use crate::steps::image::pixels::Pixels;
use crate::steps::image::reading::Reading;
use crate::vocabulary::{Argument, Key, Kind, Parameter, Word};

/// The files that a layer may name.
pub trait Files {
    /// The output of the recipe that `part` names. Its settings were read from `with`.
    fn output(&mut self, part: &Entry, with: Option<&Entry>, given: &[(String, Setting)]) -> Read<Noise>;
    /// The pixels of the image of this name, or why there are none. They need not have the `hash` that is wanted.
    fn image(&mut self, written: &str, reading: &Reading, hash: Option<&str>) -> Result<Arc<Pixels>, String>;
    /// The lines or the stamps in the file of this name, or why there are none.
    fn list(&mut self, written: &str, wanted: ListOf) -> Result<Argument, String>;
    /// The caller's own source that `entry` names.
    fn custom(&mut self, entry: &Entry) -> Read<Noise>;
    /// One that came with the recipe.
    fn image_with_hash(&self, hash: &str) -> Option<Image>;
}

/// The other layers of a recipe.
pub trait Others {
    /// The layer that `entry` names.
    fn layer(&mut self, entry: &Entry) -> Read<Noise>;
    /// The layer that `entry` names, or its number, or its formula.
    fn operand(&mut self, entry: &Entry) -> Read<Noise>;
    fn formula(&mut self, entry: &Entry) -> Read<Noise>;
    /// The output of the recipe that `entry` names, with the settings of its parameters.
    fn part(&mut self, entry: &Entry, with: Option<&Entry>) -> Read<Noise>;
    fn files(&mut self) -> &mut dyn Files;
}

/// None for a word with no parameters that is set to `false`.
pub fn arguments(word: &Word, entry: &Entry, others: &mut dyn Others) -> Read<Option<Vec<Argument>>> {
    let parameters = word.parameters;
    let is_first_enough = parameters.iter().skip(1).all(|parameter| parameter.is_optional());
    let all = match (parameters, entry.value) {
        ([], _) => return Ok(entry.flag()?.then(Vec::new)),
        ([only], _) => vec![argument(only.kind, entry, others)?],
        _ if word.key == Some(Key::ListedStep) => {
            let expected = format!("{} numbers, as in {}", parameters.len(), word.example);
            let items =
                entry.list(parameters.len()..=parameters.len(), &expected, |item| Ok(item.clone()))?;
            parameters
                .iter()
                .zip(&items)
                .map(|(parameter, item)| argument(parameter.kind, item, others))
                .collect::<Read<_>>()?
        }
        _ if parameters.iter().any(|parameter| parameter.is_option) => with_options(word, entry, others)?,
        ([first, ..], Value::List(_)) if is_first_enough && !matches!(first.kind, Kind::Distances(_)) => {
            return entry.expected(&format!("{}, or a table such as {}", first.key, word.example));
        }
        ([first, ..], value) if is_first_enough && !matches!(value, Value::Table(_)) => {
            vec![argument(first.kind, entry, others)?]
        }
        _ => {
            let table =
                entry.table()?.only(&parameters.iter().map(|parameter| parameter.key).collect::<Vec<_>>())?;
            let given = parameters
                .iter()
                .filter(|parameter| !parameter.is_optional() || table.get(parameter.key).is_some());
            given
                .map(|parameter| argument(parameter.kind, table.need(parameter.key)?, others))
                .collect::<Read<_>>()?
        }
    };
    Ok(Some(all))
}

/// From a table. The key `file` may stand for a list of lines or of stamps.
fn with_options(word: &Word, entry: &Entry, others: &mut dyn Others) -> Read<Vec<Argument>> {
    if !matches!(entry.value, Value::Table(_)) {
        return entry.expected(&format!("a table such as {}", word.example));
    }
    let is_list = |parameter: &Parameter| parameter.kind.may_be_a_file();
    let keys = word.parameters.iter().flat_map(|it| [Some(it.key), is_list(it).then_some("file")]).flatten();
    let table = entry.table()?.only(&keys.collect::<Vec<_>>())?;
    let one = |parameter: &Parameter| match (
        table.get(parameter.key),
        table.get("file").filter(|_| is_list(parameter)),
    ) {
        (Some(_), Some(file)) => {
            Err(file.mistake(format!("this takes the place of `{}`; keep one of them", parameter.key)))
        }
        (None, Some(file)) if !matches!(file.value, Value::Text(_)) => {
            file.expected("a file's name in quotes")
        }
        (Some(list), None) | (None, Some(list)) if is_list(parameter) => {
            let wanted = ListOf::new(parameter.kind, &table)?;
            match list.value {
                Value::Text(name) if name.contains('.') || list.worked_out().is_ok_and(|it| it.is_none()) => {
                    others.files().list(name.trim(), wanted).map_err(|cause| list.mistake(cause))
                }
                Value::Text(_) => Err(list.mistake(NO_FILES)),
                _ => argument(parameter.kind, list, others),
            }
        }
        (None, None) if parameter.is_option => Ok(Argument::Absent),
        _ => argument(parameter.kind, table.need(parameter.key)?, others),
    };
    word.parameters.iter().map(one).collect()
}

pub fn argument(kind: Kind, entry: &Entry, others: &mut dyn Others) -> Read<Argument> {
    Ok(match (kind, entry.value) {
        (Kind::Seed, _) => Argument::Whole(entry.whole()?),
        (Kind::Table, _) => Argument::Table(Box::new(table(entry)?)),
        (Kind::Octaves, _) => Argument::Whole(entry.whole_for::<u32>(1..=Noise::MAX_OCTAVES.into())?.into()),
        (Kind::Gain, Value::Text(_)) if entry.number().is_err() => Argument::Noise(others.operand(entry)?),
        (Kind::Number(_) | Kind::Wide(_) | Kind::Gain | Kind::Width, _) => Argument::Number(entry.number()?),
        (Kind::GullyOctaves, _) => {
            Argument::Whole(entry.whole_for::<u32>(1..=MAX_GULLY_OCTAVES.into())?.into())
        }
        (Kind::Image, _) => Argument::Image(images::spelt_out(entry)?),
        (Kind::Outside, Value::List(_)) => Argument::List(entry.list(
            1..=3,
            "one entry, or a list of one for each of 1 to 3 axes",
            outside,
        )?),
        (Kind::Outside, _) => outside(entry)?,
        (Kind::Choice(_) | Kind::Interpolation, _) => Argument::Name(entry.plain_name()?),
        (Kind::Axis, _) => Argument::Number(axis(entry)?.into()),
        (Kind::Axes, _) => Argument::Numbers(axes(entry)?),
        (Kind::Direction, _) => Argument::Numbers(direction(entry)?),
        (Kind::Frequencies | Kind::Distances(_), _) => per_axis(entry, Entry::number)?,
        (Kind::Periods, _) => per_axis(entry, |entry| entry.whole::<u32>().map(f64::from))?,
        (Kind::Flag, _) => Argument::Flag(entry.flag()?),
        (Kind::Interval, Value::List(_)) => Argument::Numbers(pair(entry)?),
        (Kind::Interval, _) => Argument::Number(entry.number()?),
        (Kind::Lines | Kind::Stamps, _) => lists::spelt_out(entry)?,
        (Kind::Pair, _) => Argument::Numbers(pair(entry)?),
        (Kind::Points, _) => {
            Argument::Numbers(entry.list(0..=usize::MAX, "a list of [input, output] points", pair)?.concat())
        }
        (Kind::Amplitudes, _) => Argument::Numbers(amplitudes(entry)?),
        (Kind::Knots, _) => {
            Argument::Rows(
                entry.list(0..=usize::MAX, "a list of [input, value] points", |row| knot(row, others))?,
            )
        }
        (Kind::Places, _) => {
            Argument::Rows(entry.list(0..=usize::MAX, "a list of points", |row| place(row, others))?)
        }
        (Kind::Maps, Value::Text(_)) => Argument::Noises(vec![others.operand(entry)?]),
        (Kind::Maps, _) => {
            Argument::Noises(
                entry.list(1..=MAX_MAPS, "a list of 1 to 8 layers or formulas", |map| others.operand(map))?,
            )
        }
        (Kind::Operands | Kind::MoreOperands, _) | (Kind::Displacement, Value::List(_)) => {
            let expected = "a list of one to four layers, numbers or formulas, x first";
            Argument::Noises(entry.list(1..=4, expected, |part| others.operand(part))?)
        }
        (Kind::Operand | Kind::Displacement, _) => Argument::Noise(others.operand(entry)?),
    })
}

fn per_axis<'a>(entry: &Entry<'a>, item: impl Fn(&Entry<'a>) -> Read<f64>) -> Read<Argument> {
    match entry.value {
        Value::List(_) => {
            entry.list(1..=4, "one number, or a list of one for each axis", item).map(Argument::Numbers)
        }
        _ => item(entry).map(Argument::Number),
    }
}

/// Those of all four axes, as they were written.
pub fn frequencies(entry: &Entry) -> Read<[f64; 4]> {
    per_axis(entry, Entry::number).map(|frequencies| frequencies.per_axis(1.0))
}

/// A name comes before a parameter's.
fn outside(entry: &Entry) -> Read<Argument> {
    match (entry.name().ok(), entry.number()) {
        (Some(name), _) if Kind::Outside.names().contains(&&name[..]) => Ok(Argument::Name(name)),
        (Some(name), Err(_)) if name.chars().all(char::is_alphabetic) => Ok(Argument::Name(name)),
        (_, number) => number.map(Argument::Number),
    }
}

fn pair(entry: &Entry) -> Read<Vec<f64>> {
    entry.list(2..=2, "two numbers, as in [0, 1]", Entry::number)
}

pub fn amplitudes(entry: &Entry) -> Read<Vec<f64>> {
    entry.list(
        1..=Noise::MAX_OCTAVES as usize,
        "a list of 1 to 64 numbers, one for each octave",
        Entry::number,
    )
}

fn knot(row: &Entry, others: &mut dyn Others) -> Read<(Vec<f64>, Noise)> {
    let items = row.list(2..=3, "an input, a value and perhaps a slope, as in [0.1, \"coast\"]", |item| {
        Ok(item.clone())
    })?;
    Ok((vec![items[0].number()?, items.get(2).map_or(Ok(0.0), Entry::number)?], others.operand(&items[1])?))
}

fn place(row: &Entry, others: &mut dyn Others) -> Read<(Vec<f64>, Noise)> {
    let expected = "a number for each map and then an operand, as in [0.6, -0.4, \"desert\"]";
    let items = row.list(2..=MAX_MAPS + 1, expected, |item| Ok(item.clone()))?;
    let (numbers, operand) = items.split_at(items.len() - 1);
    Ok((numbers.iter().map(Entry::number).collect::<Read<_>>()?, others.operand(&operand[0])?))
}

fn axis(entry: &Entry) -> Read<u8> {
    entry.choice(&[0, 1, 2, 3].map(|axis| (AXES[usize::from(axis)], axis)))
}

fn axes(entry: &Entry) -> Read<Vec<f64>> {
    let axes = entry.list(1..=4, "a list of one to four axes, such as [\"x\", \"z\"]", axis)?;
    if let Some(repeat) = (1..axes.len()).find(|&i| axes[..i].contains(&axes[i])) {
        let name = AXES[usize::from(axes[repeat])];
        return Err(entry.mistake(format!("{name} is listed twice; `position` can repeat a coordinate")));
    }
    Ok(axes.into_iter().map(f64::from).collect())
}

fn direction(entry: &Entry) -> Read<Vec<f64>> {
    match entry.value {
        Value::Text(_) => entry
            .choice(&[("x", [1.0, 0.0, 0.0]), ("y", [0.0, 1.0, 0.0]), ("z", [0.0, 0.0, 1.0])])
            .map(Vec::from),
        _ => entry.list(3..=3, "\"x\", \"y\", \"z\" or three numbers", Entry::number),
    }
}

fn table(entry: &Entry) -> Read<Permutation> {
    if let Value::Text(_) = entry.value {
        return entry.choice(&[("original", Permutation::ORIGINAL)]);
    }
    let values = entry.list(256..=256, "\"original\", or a list of 256 numbers", Entry::whole::<u8>)?;
    Permutation::new(std::array::from_fn(|i| values[i])).map_err(|error| entry.mistake(error))
}
