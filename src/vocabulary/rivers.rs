//! From the arguments of the word `rivers` to its noise, and back.

use super::arguments::{Argument, Arguments};
use crate::describe::noise::Noise;
use crate::steps::rivers::builder::Rivers;

pub fn make(map: Noise, given: &mut Arguments) -> Noise {
    let rivers = Rivers::new(given.wide(), given.wide());
    let options = [Rivers::sea, Rivers::width, Rivers::reach];
    map.rivers(
        options
            .into_iter()
            .fold(rivers, |rivers, set| given.option(Arguments::wide).into_iter().fold(rivers, set)),
    )
}

pub fn arguments(&Rivers { size, depth, sea, width, reach }: &Rivers) -> [Argument; 5] {
    [Some(size), Some(depth), Some(sea), width, reach]
        .map(|number| number.map_or(Argument::Absent, Argument::Number))
}
