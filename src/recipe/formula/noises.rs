//! A formula as a description.

use super::parse::{self, Builder, Fault};
use crate::describe::noise::{Definition, Noise};
use crate::error::{AXES, Error};
use crate::recipe::entry::Read;
use crate::vocabulary::{Argument, Kind, Word};

/// The layers and parameters that a formula may name.
pub trait Names {
    /// The layer or the parameter of this name, which is in lower case, if there is one.
    fn find(&mut self, name: &str) -> Option<Read<ParsedNoise>>;
    fn all(&self) -> Vec<&str>;
}

/// A result so far.
pub struct ParsedNoise {
    pub noise: Noise,
    /// Whether it is numbers alone, with no layer that happens to be constant.
    is_literal: bool,
    /// The longest chain of signs and functions in it, and 1 for what that starts from.
    steps: u32,
}

pub fn read(formula: &str, names: &mut dyn Names) -> Result<Noise, Fault> {
    parse::read(formula, &mut Noises(names)).map(|term| term.noise)
}

impl ParsedNoise {
    pub fn new(noise: Noise, is_literal: bool) -> ParsedNoise {
        ParsedNoise { noise, is_literal, steps: 1 }
    }

    pub fn number(value: f32) -> ParsedNoise {
        ParsedNoise::new(Noise::constant(value), true)
    }

    fn literal(&self) -> Option<f32> {
        if let (Definition::Constant(value), true) = (&*self.noise.node, self.is_literal) {
            Some(*value)
        } else {
            None
        }
    }
}

struct Noises<'a>(&'a mut dyn Names);

impl Builder for Noises<'_> {
    type Term = ParsedNoise;
    const NAMED: &'static str = "layer";

    fn number(&mut self, _: &str, value: f64) -> ParsedNoise {
        ParsedNoise::number(value as f32)
    }

    fn name(&mut self, name: &str) -> Option<Result<ParsedNoise, Fault>> {
        let coordinate = |axis| ParsedNoise::new(Noise::coordinate(axis), false);
        let own = self.0.find(name).map(|found| found.map_err(Fault::OfLayer));
        own.or_else(|| AXES.iter().position(|&axis| axis == name).map(coordinate).map(Ok))
    }

    fn names(&self) -> Vec<&str> {
        [self.0.all(), AXES.into()].concat()
    }

    fn call(&mut self, word: &Word, terms: Vec<ParsedNoise>) -> Result<ParsedNoise, String> {
        if let Some(number) = worked_out(word, &terms) {
            return Ok(ParsedNoise::number(number));
        }
        let steps = 1 + terms.iter().map(|term| term.steps).max().unwrap_or(0);
        let noise = called(word, terms).map_err(|error| error.to_string())?;
        match noise.cause().or((steps > Noise::MAX_DEPTH).then_some(Error::TooDeep)) {
            Some(error) => Err(error.to_string()),
            None => Ok(ParsedNoise { noise, is_literal: false, steps }),
        }
    }
}

/// Arithmetic on numbers alone is done here, to the bits that its nodes would give.
fn worked_out(word: &Word, terms: &[ParsedNoise]) -> Option<f32> {
    let [a, b] = terms else { return None };
    let (a, b) = (a.literal()?, b.literal()?);
    let number = match word.sign? {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        _ => return None,
    };
    number.is_finite().then_some(number)
}

/// What a call gives. It has as many operands as its word takes.
pub fn called(word: &Word, mut terms: Vec<ParsedNoise>) -> Result<Noise, Error> {
    let input = terms.remove(word.input_at).noise;
    let operands = || terms.iter().map(|term| term.noise.clone());
    match (word.name, word.parameters) {
        // Its step takes only numbers, and a formula any operands.
        ("clamp", _) => Ok(match (terms[0].literal(), terms[1].literal()) {
            (Some(low), Some(high)) => input.clamp(low, high),
            _ => input.max(terms[0].noise.clone()).min(terms[1].noise.clone()),
        }),
        _ if word.chains() => {
            operands().try_fold(input, |so_far, other| word.call(Some(so_far), vec![Argument::Noise(other)]))
        }
        (_, [only]) if only.kind == Kind::MoreOperands => {
            word.call(Some(input), vec![Argument::Noises(operands().collect())])
        }
        _ => word.call(Some(input), operands().map(Argument::Noise).collect()),
    }
}
