//! What the columns of a CSV file mean, for lines and for stamps.

use std::collections::HashMap;

use super::flaw::{self, Flaw};
use super::sheet::{Row, Sheet};
use crate::recipe::spelling::shown;
use crate::vocabulary::Argument;

/// One number of a row.
struct Column {
    /// What a header may call it. An error uses the first.
    names: &'static [&'static str],
    /// What an empty cell stands for, unless it is needed.
    usual: Option<f64>,
}

const X: Column = Column { names: &["x"], usual: None };
const Y: Column = Column { names: &["y"], usual: None };
const Z: Column = Column { names: &["z"], usual: None };
const HEIGHT: Column = Column { names: &["z", "height", "elevation"], usual: None };
const SIZE: Column = Column { names: &["size", "scale"], usual: Some(1.0) };
const TURN: Column = Column { names: &["turn", "rotation", "angle"], usual: Some(0.0) };
const FACTOR: Column = Column { names: &["factor", "height"], usual: Some(1.0) };

/// Where each of the columns is, if anywhere. Without a header they are the first few, in order.
fn places(sheet: &mut Sheet, columns: &[Column]) -> Result<Vec<Option<usize>>, Flaw> {
    let places: Vec<Option<usize>> = match sheet.header {
        Some(_) => columns.iter().map(|column| sheet.column(column.names)).collect::<Result<_, _>>()?,
        None => {
            if let Some(row) = sheet.rows.iter().find(|row| row.width() > columns.len()) {
                let names: Vec<&str> = columns.iter().map(|column| column.names[0]).collect();
                return Err((
                    row.at,
                    format!(
                        "this row has {} cells, but without a header they can only be {}",
                        row.width(),
                        names.join(", ")
                    ),
                ));
            }
            (0..columns.len()).map(Some).collect()
        }
    };
    sheet.settle_commas(&places.iter().flatten().copied().collect::<Vec<_>>());
    Ok(places)
}

fn numbers(sheet: &Sheet, row: &Row, columns: &[Column], places: &[Option<usize>]) -> Result<Vec<f64>, Flaw> {
    let number = |(&Column { names, usual }, place): (&Column, &Option<usize>)| {
        let own = place.map(|place| sheet.number(row, place, names[0])).transpose()?.flatten();
        own.or(usual).ok_or_else(|| (row.at, format!("this row has no {}", names[0])))
    };
    columns.iter().zip(places).map(number).collect()
}

pub fn stamps(text: &str, dimensions: Option<usize>) -> Result<Argument, Flaw> {
    let mut sheet = Sheet::read(text)?;
    let (at, names) = sheet.header.clone().unwrap_or_default();
    if dimensions.is_none() && names.iter().any(|name| name == "z") {
        return Err((
            at,
            "there is a column z; set `dimensions` to 3 for stamps in a volume, or to 2 to ignore it".into(),
        ));
    }
    // The `height` that `lanenoise scatter --with height` writes is the ground's.
    let is_scattered = names.iter().take(3).eq(["x", "y", "id"]);
    let factor = Column { names: &FACTOR.names[..if is_scattered { 1 } else { 2 }], ..FACTOR };
    let columns: Vec<Column> =
        [X, Y].into_iter().chain((dimensions == Some(3)).then_some(Z)).chain([SIZE, TURN, factor]).collect();
    let places = places(&mut sheet, &columns)?;
    let stamp = |row: &Row| {
        let numbers = numbers(&sheet, row, &columns, &places)?;
        match numbers[numbers.len() - 3] {
            1e-6..=1e6 => Ok(Argument::Numbers(numbers)),
            size => Err((row.at, format!("size is {size}, but it must be from 1e-6 to 1e6"))),
        }
    };
    sheet.rows.iter().map(stamp).collect::<Result<_, _>>().map(Argument::List)
}

pub fn lines(text: &str, are_closed: bool) -> Result<Argument, Flaw> {
    let (mut sheet, columns) = (Sheet::read(text)?, [X, Y, HEIGHT]);
    let places = places(&mut sheet, &columns)?;
    let has_heights = places[2].is_some_and(|place| sheet.rows.iter().any(|row| !row.cell(place).is_empty()));
    let (names, mut key) = (names_column(&sheet, &places)?, "");
    // Each line comes after the byte at which it starts.
    let (mut lines, mut numbers_of) = (Vec::<(usize, Vec<Argument>)>::new(), HashMap::new());
    for row in &sheet.rows {
        // A name may stand only in a line's first row.
        key = names.map(|column| row.cell(column)).filter(|name| !name.is_empty()).unwrap_or(key);
        let number = *numbers_of.entry(key).or_insert(lines.len());
        lines.extend((number == lines.len()).then(|| (row.at, Vec::new())));
        lines[number].1.push(Argument::Numbers(numbers(
            &sheet,
            row,
            &columns[..2 + usize::from(has_heights)],
            &places,
        )?));
    }
    // Among longer lines, that is a misspelt name or a row of totals.
    let lone = numbers_of
        .iter()
        .filter(|(_, number)| lines[**number].1.len() == 1)
        .min_by_key(|(_, number)| **number);
    if let Some((name, &number)) = lone.filter(|_| lines.len() < sheet.rows.len()) {
        let cure = "check its name, or write the row twice if it is meant for a spot";
        return Err((lines[number].0, format!("the line `{}` has only this one point; {cure}", shown(name))));
    }
    let line = |(at, points)| flaw::line(points, are_closed).map_err(|message| (at, message));
    lines.into_iter().map(line).collect::<Result<_, _>>().map(Argument::List)
}

/// The column that tells lines apart, if there is one.
fn names_column(sheet: &Sheet, taken: &[Option<usize>]) -> Result<Option<usize>, Flaw> {
    let Some((at, header)) = &sheet.header else { return Ok(None) };
    if let found @ Some(_) = sheet.column(&["line", "path", "road", "river", "outline"])? {
        return Ok(found);
    }
    // A point's own id or name is in one row only. A line's is in several running, and is not the only one.
    let has_runs = |&column: &usize| {
        let runs: Vec<usize> =
            sheet.rows.chunk_by(|a, b| a.cell(column) == b.cell(column)).map(<[Row]>::len).collect();
        !taken.contains(&Some(column)) && runs.len() > 1 && 2 * runs.len() <= sheet.rows.len()
    };
    let likely: Vec<usize> = (0..header.len()).filter(has_runs).collect();
    match (
        likely.iter().find(|&&column| ["id", "fid", "name"].contains(&&header[column][..])),
        likely.first(),
    ) {
        (None, Some(&column)) => Err((
            *at,
            format!(
                "the column `{}` may tell lines apart; if so, call it `line`, and if not, add an empty column `line`",
                shown(&header[column])
            ),
        )),
        (found, _) => Ok(found.copied()),
    }
}
