//! From the arguments of the word `stamps` to its noise, and back.

use super::arguments::{Argument, Arguments};
use crate::describe::noise::Noise;
use crate::error::Error;
use crate::steps::stamps::builder::Stamps;
use crate::steps::stamps::listed::Row;
use crate::steps::stamps::step::{Placing, StampStep};

pub fn make(given: &mut Arguments) -> Noise {
    let interval = |given: &mut Arguments| {
        let [low, high, ..] = given.per_axis(0.0);
        (low, high)
    };
    let stamps = Stamps::new(given.noise(), given.wide());
    let (list, dimensions) = (given.option(Arguments::list), given.option(Arguments::wide));
    let (spacing, seed) = (given.option(Arguments::wide), given.option(Arguments::whole));
    let stamps =
        spacing.into_iter().fold(stamps, |stamps, spacing| stamps.scattered(spacing, seed.unwrap_or(0)));
    let stamps = given.option(Arguments::noise).into_iter().fold(stamps, Stamps::density);
    let stamps =
        given.option(interval).into_iter().fold(stamps, |stamps, (low, high)| stamps.sizes(low, high));
    let stamps =
        given.option(interval).into_iter().fold(stamps, |stamps, (low, high)| stamps.turns(low, high));
    let stamps = given.option(Arguments::choice).into_iter().fold(stamps, Stamps::combine);
    let stamps = if given.flag() { stamps.proportional() } else { stamps };

    let rows = list.as_ref().map(|rows| {
        rows.iter()
            .map(|row| if let Argument::Numbers(row) = row { Some(row) } else { None })
            .collect::<Option<Vec<_>>>()
    });
    let mistake = match (rows, dimensions.unwrap_or(2.0)) {
        (Some(_), _) if seed.is_some() && spacing.is_none() => {
            Error::misplaced("seed", "stamps that have a `spacing`")
        }
        (Some(Some(rows)), 2.0) => return Noise::stamps(stamps.at(rows)),
        (Some(Some(rows)), 3.0) => return Noise::stamps(stamps.at_3d(rows)),
        (None, 2.0) => return Noise::stamps(stamps),
        (Some(None), _) => Error::setting(
            "at",
            format_args!("nested too deeply"),
            "a list of stamps such as [[90, 40], [150, 230]]",
        ),
        (_, other) => Error::setting("dimensions", other, "2, or 3 for listed stamps"),
    };
    Noise::invalid(mistake)
}

/// `parts` has the shape and any density.
pub fn arguments(step: &StampStep, parts: &[Noise]) -> [Argument; 11] {
    use Argument::{Absent, Flag, List, Name, Number, Numbers, Whole};
    let [at, dimensions, spacing, seed, density, size, turn] = match &step.placing {
        Placing::Listed(listed) => {
            let rows =
                List(listed.rows.iter().map(|row| Numbers(shortest(row, listed.dimensions))).collect());
            [
                rows,
                if listed.dimensions == 3 { Number(3.0) } else { Absent },
                Absent,
                Absent,
                Absent,
                Absent,
                Absent,
            ]
        }
        Placing::Scattered(it) => {
            let density = Argument::Noise(parts[1].clone());
            [
                Absent,
                Absent,
                Number(it.spacing),
                Whole(it.seed),
                density,
                Numbers(it.sizes.into()),
                Numbers(it.turns.into()),
            ]
        }
    };
    let (shape, combine) = (Argument::Noise(parts[0].clone()), Name(step.combine.to_string()));
    let proportional = if step.is_proportional { Flag(true) } else { Absent };
    [shape, Number(step.radius), at, dimensions, spacing, seed, density, size, turn, combine, proportional]
}

/// Without the numbers at its end that it would have anyway.
fn shortest(row: &Row, dimensions: usize) -> Vec<f64> {
    let last = row[3..].iter().zip([1.0, 0.0, 1.0]).rposition(|(&own, usual)| own != usual);
    [&row[..dimensions], &row[3..last.map_or(3, |last| last + 4)]].concat()
}
