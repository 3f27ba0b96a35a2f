//! A formula as a description.

use super::parse::{self, Builder, Fault};
use crate::error::{AXES, Error};
use crate::noise::node::{Node, Noise};
use crate::recipe::entry::Read;
use crate::vocabulary::{Argument, Kind, Word};

/// The layers and parameters that a formula may name.
pub trait Names {
    /// The layer or the parameter of this name, which is in lower case, if there is one.
    fn find(&mut self, name: &str) -> Option<Read<Term>>;
    fn all(&self) -> Vec<&str>;
}

/// A result so far.
pub struct Term {
    pub noise: Noise,
    /// Whether it is numbers alone, with no layer that happens to be constant.
    pub is_literal: bool,
}

pub fn read(formula: &str, names: &mut dyn Names) -> Result<Noise, Fault> {
    parse::read(formula, &mut Noises(names)).map(|term| term.noise)
}

impl Term {
    fn number(value: f32) -> Term {
        Term { noise: Noise::constant(value), is_literal: true }
    }

    fn literal(&self) -> Option<f32> {
        if let (Node::Constant(value), true) = (&*self.noise.node, self.is_literal) {
            Some(*value)
        } else {
            None
        }
    }
}

struct Noises<'a>(&'a mut dyn Names);

impl Builder for Noises<'_> {
    type Term = Term;
    const NAMED: &'static str = "layer";

    fn number(&mut self, _: &str, value: f64) -> Term {
        Term::number(value as f32)
    }

    fn name(&mut self, name: &str) -> Option<Result<Term, Fault>> {
        let coordinate = |axis| Term { noise: Noise::coordinate(axis), is_literal: false };
        let own = self.0.find(name).map(|found| found.map_err(Fault::OfLayer));
        own.or_else(|| AXES.iter().position(|&axis| axis == name).map(coordinate).map(Ok))
    }

    fn names(&self) -> Vec<&str> {
        [self.0.all(), AXES.into()].concat()
    }

    fn call(&mut self, word: &Word, terms: Vec<Term>) -> Result<Term, String> {
        if let Some(number) = worked_out(word, &terms) {
            return Ok(Term::number(number));
        }
        let noise = called(word, terms).map_err(|error| error.to_string())?;
        noise.error().map(Error::to_string).map_or(Ok(Term { noise, is_literal: false }), Err)
    }
}

/// Arithmetic on numbers alone is done here, to the bits that its nodes would give.
fn worked_out(word: &Word, terms: &[Term]) -> Option<f32> {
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
pub fn called(word: &Word, mut terms: Vec<Term>) -> Result<Noise, Error> {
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
