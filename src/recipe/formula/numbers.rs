//! A formula of parameters, as one number.
//!
//! Whole numbers stay exact, as seeds need, and the others are `f64`. The functions that IEEE 754 does not
//! define are the library's own, in `f32`, so that a recipe means the same on every platform.

use super::noises::{ParsedNoise, called};
use super::parse::{self, Builder, Fault};
use crate::recipe::value::Value;
use crate::vocabulary::Word;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Whole(i128),
    /// It is finite.
    Real(f64),
}

impl Number {
    pub fn real(self) -> f64 {
        match self {
            Number::Whole(whole) => whole as f64,
            Number::Real(real) => real,
        }
    }

    /// As if it had been written out.
    pub fn value(self) -> Value {
        match self {
            Number::Whole(whole) => Value::Integer(whole),
            Number::Real(real) => Value::Float(real),
        }
    }
}

/// The parameters that a formula may name.
pub trait Named {
    /// That of this name, which is in lower case, if there is one. An error says why it is no number.
    fn number(&self, name: &str) -> Option<Result<Number, String>>;
    fn all(&self) -> Vec<&str>;
}

pub fn read(formula: &str, named: &dyn Named) -> Result<Number, String> {
    parse::read(formula, &mut NumberBuilder(named)).map_err(|fault| match fault {
        Fault::Own(message) => message,
        Fault::OfLayer(mistake) => mistake.to_string(),
    })
}

struct NumberBuilder<'a>(&'a dyn Named);

impl Builder for NumberBuilder<'_> {
    type Term = Number;
    const NAMED: &'static str = "parameter";

    fn number(&mut self, text: &str, value: f64) -> Number {
        text.parse().map_or(Number::Real(value), Number::Whole)
    }

    fn name(&mut self, name: &str) -> Option<Result<Number, Fault>> {
        Some(self.0.number(name)?.map_err(Fault::Own))
    }

    fn names(&self) -> Vec<&str> {
        self.0.all()
    }

    fn call(&mut self, word: &Word, terms: Vec<Number>) -> Result<Number, String> {
        if word.chains() && terms.len() > 2 {
            return terms[1..].iter().try_fold(terms[0], |so_far, &next| self.call(word, vec![so_far, next]));
        }
        if let Some(number) = exact(word.name, &terms) {
            return Ok(number);
        }
        let reals: Vec<f64> = terms.iter().map(|term| term.real()).collect();
        let real = in_doubles(word.name, &reals).map_or_else(|| in_singles(word, &reals), Ok)?;
        real.is_finite().then_some(Number::Real(real)).ok_or_else(|| "this gives no finite number".into())
    }
}

/// What picks one of its operands, and what whole numbers give without overflow.
fn exact(name: &str, terms: &[Number]) -> Option<Number> {
    let is_less = |a: Number, b: Number| match (a, b) {
        (Number::Whole(a), Number::Whole(b)) => a < b,
        _ => a.real() < b.real(),
    };
    let test = |holds: bool| Some(Number::Whole(holds.into()));
    match (name, terms) {
        ("min", &[a, b]) => Some(if is_less(b, a) { b } else { a }),
        ("max", &[a, b]) => Some(if is_less(a, b) { b } else { a }),
        ("clamp", &[value, low, high]) => exact("min", &[exact("max", &[value, low])?, high]),
        ("choose", &[test, yes, no]) => Some(if test.real() == 0.0 { no } else { yes }),
        ("less_than", &[a, b]) | ("greater_than", &[b, a]) => test(is_less(a, b)),
        ("at_least", &[a, b]) | ("at_most" | "step", &[b, a]) => test(!is_less(a, b)),
        (_, &[Number::Whole(a), Number::Whole(b)]) => match name {
            "add" => a.checked_add(b),
            "subtract" => a.checked_sub(b),
            "multiply" => a.checked_mul(b),
            "modulo" => a.checked_rem(b)?.checked_add(b)?.checked_rem(b),
            "pow" => a.checked_pow(b.try_into().ok()?),
            _ => None,
        }
        .map(Number::Whole),
        _ => None,
    }
}

fn in_doubles(name: &str, terms: &[f64]) -> Option<f64> {
    Some(match (name, terms) {
        ("add", &[a, b]) => a + b,
        ("subtract", &[a, b]) => a - b,
        ("multiply", &[a, b]) => a * b,
        ("divide", &[a, b]) => a / b,
        ("modulo", &[a, b]) => a % b + if a % b != 0.0 && (a < 0.0) != (b < 0.0) { b } else { 0.0 },
        ("lerp", &[a, b, by]) => a * (1.0 - by) + b * by,
        ("pow", &[a, b]) if b.fract() == 0.0 && b.abs() <= 1024.0 => {
            let power = (0..b.abs() as u32).fold(1.0, |power, _| power * a);
            if b < 0.0 { 1.0 / power } else { power }
        }
        ("abs", &[a]) => a.abs(),
        ("sqrt", &[a]) => a.max(0.0).sqrt(),
        ("floor", &[a]) => a.floor() + 0.0,
        ("ceil", &[a]) => a.ceil() + 0.0,
        ("round", &[a]) => a.round() + 0.0,
        _ => return None,
    })
}

fn in_singles(word: &Word, terms: &[f64]) -> Result<f64, String> {
    let terms = terms.iter().map(|&real| ParsedNoise::number(real as f32));
    let field = called(word, terms.collect())
        .and_then(|noise| noise.build())
        .map_err(|error| error.without_step().to_string())?;
    Ok(field.at([0.0]).into())
}
