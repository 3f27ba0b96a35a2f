//! From Python's objects to the arguments of a word, by the kinds of its parameters.

use lanenoise::vocabulary::{Argument, Kind, MAX_CURVE_POINTS, MAX_LISTED, MAX_NEAREST_POINTS, Parameter};
use lanenoise::{Noise, Permutation};
use numpy::PyUntypedArray;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyString};

use crate::convert::{Any, get, invalid};
use crate::images::image;
use crate::noise::Description;

pub fn argument(&Parameter { name, kind, is_option, .. }: &Parameter, value: &Any) -> PyResult<Argument> {
    let is_noise = value.is_instance_of::<Description>();
    Ok(match kind {
        _ if is_option && value.is_none() => Argument::Absent,
        Kind::Seed => Argument::Whole(get(value, name)?),
        Kind::Table => table(value)?,
        Kind::Octaves => Argument::Whole(octaves(value)?.into()),
        Kind::Gain | Kind::Displacement if is_noise => Argument::Noise(operand(value)?),
        Kind::Number(_) | Kind::Wide(_) | Kind::Gain | Kind::Width => Argument::Number(get(value, name)?),
        Kind::GullyOctaves => Argument::Whole(get(value, name)?),
        Kind::Image => Argument::Image(image(value)?),
        Kind::Outside if value.is_instance_of::<PyString>() || value.len().is_err() => side(value)?,
        Kind::Outside => Argument::List(items(value, name, 100, side)?),
        Kind::Choice(_) | Kind::Interpolation => Argument::Name(get(value, name)?),
        Kind::Axis => Argument::Number(axis(value)?),
        Kind::Axes => Argument::Numbers(items(value, name, 100, axis)?),
        Kind::Direction => Argument::Numbers(direction(value)?.into()),
        Kind::Frequencies | Kind::Distances(_) => per_axis::<f64>(value, name)?,
        Kind::Periods => per_axis::<u32>(value, name)?,
        Kind::Flag => Argument::Flag(get(value, name)?),
        Kind::Interval if value.len().is_err() => Argument::Number(get(value, name)?),
        Kind::Interval => Argument::Numbers(get::<[f64; 2]>(value, name)?.into()),
        Kind::Lines | Kind::Stamps => nested(value, name, 4, &mut 0)?,
        Kind::Pair => Argument::Numbers(get::<[f64; 2]>(value, name)?.into()),
        Kind::Points => {
            let points = value.try_iter()?.take(1000).map(|point| get::<[f64; 2]>(&point?, "a curve point"));
            Argument::Numbers(points.collect::<PyResult<Vec<_>>>()?.concat())
        }
        Kind::Amplitudes => Argument::Numbers(items(value, name, 100, |entry| get(entry, "an amplitude"))?),
        Kind::Knots => Argument::Rows(items(value, name, MAX_CURVE_POINTS + 1, knot)?),
        Kind::Places => Argument::Rows(items(value, name, MAX_NEAREST_POINTS + 1, place)?),
        Kind::Maps => Argument::Noises(items(value, name, 100, operand)?),
        Kind::Operand => Argument::Noise(operand(value)?),
        Kind::Operands | Kind::MoreOperands | Kind::Displacement => {
            Argument::Noises(items(value, name, 100, operand)?)
        }
    })
}

/// Another noise, or a number.
pub fn operand(value: &Any) -> PyResult<Noise> {
    value
        .cast::<Description>()
        .map(|noise| noise.get().0.clone())
        .or_else(|_| get(value, "expected a Noise or a number").map(Noise::constant))
}

/// What lies beyond an image along one axis.
fn side(value: &Any) -> PyResult<Argument> {
    match value.is_instance_of::<PyString>() {
        true => get(value, "outside").map(Argument::Name),
        false => get(value, "outside").map(Argument::Number),
    }
}

fn table(value: &Any) -> PyResult<Argument> {
    let table = match (value.cast::<PyString>(), value.len()) {
        (Ok(name), _) if name.to_cow()?.eq_ignore_ascii_case("original") => Permutation::ORIGINAL,
        (Ok(name), _) => return Err(invalid(format!("the only named table is 'original', not {name:?}"))),
        (_, Ok(_)) => Permutation::new(get(value, "table")?).map_err(invalid)?,
        _ => return get(value, "seed").map(Argument::Whole),
    };
    Ok(Argument::Table(Box::new(table)))
}

/// The library refuses any count that is out of range, but only a `u32` can be handed to it.
fn octaves(value: &Any) -> PyResult<u32> {
    let (count, most): (i64, _) = (get(value, "octaves")?, Noise::MAX_OCTAVES);
    count.try_into().map_err(|_| invalid(format!("octaves is {count}, but it must be from 1 to {most}")))
}

/// One number for every axis, or a sequence of one for each, x first.
fn per_axis<'py, T: FromPyObjectOwned<'py> + Into<f64>>(value: &Any<'py>, name: &str) -> PyResult<Argument> {
    match value.len() {
        Err(_) => Ok(Argument::Number(get::<T>(value, name)?.into())),
        Ok(1..=4) => Ok(Argument::Numbers(get::<Vec<T>>(value, name)?.into_iter().map(Into::into).collect())),
        Ok(len) => Err(invalid(format!("{name} has {len} entries, but there are 1 to 4 axes"))),
    }
}

/// The first items of anything that can be iterated. The library says if there are too many.
fn items<'py, T>(
    value: &Any<'py>,
    name: &str,
    most: usize,
    item: impl Fn(&Any<'py>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let items = value.try_iter().map_err(|_| PyTypeError::new_err(format!("{name} must be a list")))?;
    items.take(most).map(|entry| item(&entry?)).collect()
}

/// Lists of numbers, within at most so many levels of lists. `count` is of the lists so far, which may never end.
fn nested(value: &Any, name: &str, levels: usize, count: &mut usize) -> PyResult<Argument> {
    let is_text = value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>();
    // NumPy makes its own lists much faster than it gives their items.
    let value =
        &if value.is_instance_of::<PyUntypedArray>() { value.call_method0("tolist")? } else { value.clone() };
    let Some(all) = value.try_iter().ok().filter(|_| levels > 0 && !is_text) else {
        let files = if is_text { "; only a recipe can name a file" } else { "" };
        return Err(PyTypeError::new_err(format!(
            "{name} must be a list such as [(0, 0), (400, 90)]{files}"
        )));
    };
    let (mut numbers, mut lists) = (Vec::new(), Vec::new());
    for item in all {
        let item = item?;
        *count += usize::from(numbers.is_empty() || numbers.len() > 8);
        if *count > 4 * MAX_LISTED {
            return Err(invalid(format!("{name} has more than {MAX_LISTED} entries")));
        }
        let is_number =
            item.is_instance_of::<PyFloat>() || item.is_instance_of::<PyInt>() || item.try_iter().is_err();
        match is_number && lists.is_empty() || !numbers.is_empty() {
            true => numbers.push(get(&item, "a listed number")?),
            false => lists.push(nested(&item, name, levels - 1, count)?),
        }
    }
    Ok(if numbers.is_empty() { Argument::List(lists) } else { Argument::Numbers(numbers) })
}

fn knot(row: &Any) -> PyResult<(Vec<f64>, Noise)> {
    let row = items(row, "a spline's point", 4, |item| Ok(item.clone()))?;
    let ([input, value] | [input, value, _]) = &row[..] else {
        return Err(invalid("a spline's point is an input, a value and perhaps a slope"));
    };
    let slope = row.get(2).map_or(Ok(0.0), |slope| get(slope, "a point's slope"))?;
    Ok((vec![get(input, "a point's input")?, slope], operand(value)?))
}

fn place(row: &Any) -> PyResult<(Vec<f64>, Noise)> {
    let row = items(row, "a point", 100, |item| Ok(item.clone()))?;
    let Some((last, numbers)) = row.split_last() else {
        return Err(invalid("a point is a number for each map, and then a Noise or a number"));
    };
    Ok((
        numbers.iter().map(|number| get(number, "a point's coordinate")).collect::<PyResult<_>>()?,
        operand(last)?,
    ))
}

/// From an axis's name or its number.
fn axis(axis: &Any) -> PyResult<f64> {
    let Ok(name) = axis.cast::<PyString>() else { return get::<usize>(axis, "axis").map(|axis| axis as f64) };
    let number = ["x", "y", "z", "w"].iter().position(|axis| name == axis).map(|axis| axis as f64);
    number.ok_or_else(|| invalid(format!("axis is {name:?}, but it must be x, y, z or w")))
}

/// From the name of x, y or z, or from three numbers. `None` is z.
fn direction(value: &Any) -> PyResult<[f64; 3]> {
    if value.is_none() {
        return Ok([0.0, 0.0, 1.0]);
    }
    let Ok(name) = value.cast::<PyString>() else { return get(value, "about") };
    match ["x", "y", "z"].map(|axis| f64::from(name == axis)) {
        [0.0, 0.0, 0.0] => {
            Err(invalid(format!("about is {name:?}, but it must be x, y, z or three numbers")))
        }
        direction => Ok(direction),
    }
}
