//! Lines and outlines from GeoJSON. Coordinates are taken as they are, with no projection.

use std::collections::BTreeMap;

use geojson::{Geometry, GeometryValue, Position};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::flaw::{self, Flaw, LARGEST};
use crate::recipe::spelling::shown;
use crate::vocabulary::Argument;

/// An object whose members are left unread. So each keeps its place in the file, and a feature's properties cost nothing.
type Object<'a> = BTreeMap<String, &'a RawValue>;

pub fn lines(text: &str, are_closed: bool) -> Result<Argument, Flaw> {
    let file = File(text);
    let top: Object = file.parse(text)?;
    let features = match top.get("features") {
        Some(features) => {
            file.parse::<Vec<&RawValue>>(features.get())?.into_iter().map(RawValue::get).collect()
        }
        None => vec![text],
    };
    let mut lines = Vec::new();
    for feature in features {
        let members: Object = file.parse(feature)?;
        let geometry = members.get("geometry").map_or(feature, |geometry| geometry.get());
        if let Some(own) = file.parse::<Option<Geometry>>(geometry)? {
            add(&own, are_closed, &mut lines).map_err(|message| (file.start_of(geometry), message))?;
        }
    }
    Ok(Argument::List(lines))
}

struct File<'a>(&'a str);

impl<'a> File<'a> {
    fn start_of(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.0.as_ptr().addr()
    }

    fn parse<T: Deserialize<'a>>(&self, part: &'a str) -> Result<T, Flaw> {
        serde_json::from_str(part).map_err(|error| {
            let before: usize =
                part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause);
            let cause: String = cause.split_inclusive(' ').take(24).map(shown).collect();
            (
                self.start_of(part) + before + error.column().saturating_sub(1),
                format!("this is not valid GeoJSON: {cause}"),
            )
        })
    }
}

fn add(geometry: &Geometry, are_closed: bool, lines: &mut Vec<Argument>) -> Result<(), String> {
    let mut add_line = |positions: &[Position]| match positions {
        [] => Ok(()),
        _ => line(positions, are_closed).map(|line| lines.push(line)),
    };
    let outline = |rings: &Vec<Vec<Position>>| {
        rings.iter().map(|ring| line(ring, true)).collect::<Result<_, _>>().map(Argument::List)
    };
    let polygons = match &geometry.value {
        GeometryValue::Point { coordinates } => return add_line(std::slice::from_ref(coordinates)),
        GeometryValue::MultiPoint { coordinates } => return coordinates.chunks(1).try_for_each(add_line),
        GeometryValue::LineString { coordinates } => return add_line(coordinates),
        GeometryValue::MultiLineString { coordinates } => {
            return coordinates.iter().try_for_each(|it| add_line(it));
        }
        GeometryValue::GeometryCollection { geometries } => {
            return geometries.iter().try_for_each(|it| add(it, are_closed, lines));
        }
        GeometryValue::Polygon { coordinates } => std::slice::from_ref(coordinates),
        GeometryValue::MultiPolygon { coordinates } => coordinates,
    };
    polygons
        .iter()
        .filter(|rings| !rings.is_empty())
        .try_for_each(|rings| outline(rings).map(|outline| lines.push(outline)))
}

fn line(positions: &[Position], is_ring: bool) -> Result<Argument, String> {
    // A fourth number is a measure, such as a time.
    let point = |position: &Position| match &position.as_slice()[..position.len().min(3)] {
        numbers if numbers.len() >= 2 && numbers.iter().all(|number| number.abs() <= LARGEST) => {
            Ok(Argument::Numbers(numbers.into()))
        }
        numbers => Err(format!(
            "{numbers:?} is no position; that is an x, a y and perhaps a height, each within ±1e15"
        )),
    };
    flaw::line(positions.iter().map(point).collect::<Result<_, _>>()?, is_ring)
}
