//! From the arguments of the word `path` to its noise, and back.

use super::arguments::{Argument, Arguments};
use crate::describe::noise::Noise;
use crate::error::Error;
use crate::steps::paths::builder::Paths;
use crate::steps::paths::layout::{Layout, Point};
use crate::steps::paths::step::PathStep;

pub fn make(given: &mut Arguments) -> Noise {
    let (items, paths) = (given.list(), Paths::new(given.wide()));
    let (is_smooth, is_closed) = (given.flag(), given.flag());
    let paths = given.option(Arguments::noise).into_iter().fold(paths, Paths::heights);
    let paths = given.option(Arguments::wide).into_iter().fold(paths, Paths::smoothing);
    let paths = given.option(Arguments::wide).into_iter().fold(paths, Paths::grade);
    let line = |paths: Paths, points: Vec<&[f64]>| {
        if is_closed { paths.outline(points) } else { paths.line(points) }
    };
    let add = |paths: Paths, item: &Argument| {
        let Argument::List(parts) = item else { return None };
        if let Some(points) = points(parts) {
            return Some(line(paths, points));
        }
        let mut rings =
            parts.iter().map(|ring| if let Argument::List(ring) = ring { points(ring) } else { None });
        let paths = paths.outline(rings.next()??);
        rings.try_fold(paths, |paths, hole| Some(paths.hole(hole?)))
    };
    let paths = match points(&items).filter(|points| !points.is_empty()) {
        Some(points) => Some(line(paths, points)),
        None => items.iter().try_fold(paths, add),
    };
    match paths {
        Some(paths) => Noise::path(if is_smooth { paths.smooth() } else { paths }),
        None => Noise::invalid(Error::setting(
            "the list of points",
            format_args!("unevenly nested"),
            "a list of points such as [[0, 0], [400, 90]], or a list of such lines",
        )),
    }
}

/// There are none if an item is not a point.
fn points(items: &[Argument]) -> Option<Vec<&[f64]>> {
    items
        .iter()
        .map(|item| if let Argument::Numbers(point) = item { Some(&point[..]) } else { None })
        .collect()
}

/// `parts` has any layer that it follows.
pub fn arguments(step: &PathStep, parts: &[Noise]) -> [Argument; 7] {
    let Layout { ref lines, ref outlines, lacks_heights, reach, is_smooth, following } = step.drawn.layout;
    let point = |point: &Point| Argument::Numbers(point[..if lacks_heights { 2 } else { 3 }].into());
    let line = |points: &Vec<Point>| Argument::List(points.iter().map(point).collect());
    let outlines = outlines.iter().map(|rings| Argument::List(rings.iter().map(line).collect()));
    let or_absent = |argument: Option<Argument>| argument.unwrap_or(Argument::Absent);
    [
        Argument::List(lines.iter().map(line).chain(outlines).collect()),
        Argument::Number(reach),
        or_absent(is_smooth.then_some(Argument::Flag(true))),
        Argument::Absent,
        or_absent(parts.first().cloned().map(Argument::Noise)),
        or_absent(following.map(|following| Argument::Number(following.smoothing))),
        or_absent(following.and_then(|following| following.grade).map(Argument::Number)),
    ]
}
