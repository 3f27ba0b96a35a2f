//! What a word is given, in a form that every reader of text and every language can make.

use std::array::from_fn;
use std::str::FromStr;

use super::parameter::Kind;
use crate::basics::settings::{Filter, Outside};
use crate::describe::noise::Noise;
use crate::kernels::lattice::permutation::Permutation;
use crate::steps::image::handle::Image;

/// [`Kind`](super::Kind) says which suits each parameter.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Whole(u64),
    Number(f64),
    Numbers(Vec<f64>),
    Name(String),
    Table(Box<Permutation>),
    Image(Image),
    Noise(Noise),
    Noises(Vec<Noise>),
    Flag(bool),
    /// An option that was not given.
    Absent,
    /// One for each axis, or the items of a list of lists.
    List(Vec<Argument>),
    /// Each has some numbers and a noise.
    Rows(Vec<(Vec<f64>, Noise)>),
}

impl Argument {
    /// The entries of a list, or else itself.
    pub fn entries(&self) -> &[Argument] {
        if let Argument::List(entries) = self { entries } else { std::slice::from_ref(self) }
    }

    /// One number for all axes, or a list for the first few with `missing` for the others.
    pub fn per_axis(&self, missing: f64) -> [f64; 4] {
        match self {
            Argument::Number(all) => [*all; 4],
            Argument::Numbers(first) => from_fn(|axis| first.get(axis).copied().unwrap_or(missing)),
            other => mismatch(Some(other.clone())),
        }
    }
}

/// Hands a word its arguments in order, as the types of its method.
///
/// Each of its methods panics at an argument of another kind. That is a fault in the caller, not in a user's input.
pub struct Arguments(pub(super) std::vec::IntoIter<Argument>);

fn mismatch(argument: Option<Argument>) -> ! {
    panic!("{argument:?} is not of its parameter's kind")
}

impl Arguments {
    /// For a parameter that takes more than one kind of argument.
    pub fn peek(&self) -> Option<&Argument> {
        self.0.as_slice().first()
    }

    /// What `read` gives for an option, unless that is absent.
    #[allow(dead_code, reason = "only words that are behind features have options")]
    pub fn option<T>(&mut self, read: impl FnOnce(&mut Arguments) -> T) -> Option<T> {
        let is_given = self.peek() != Some(&Argument::Absent);
        if is_given { Some(read(self)) } else { self.0.next().and(None) }
    }

    /// False for an option that is absent.
    #[cfg(any(feature = "path", feature = "stamps"))]
    pub fn flag(&mut self) -> bool {
        self.0.next() == Some(Argument::Flag(true))
    }

    #[cfg(any(feature = "path", feature = "stamps"))]
    pub fn list(&mut self) -> Vec<Argument> {
        match self.0.next() {
            Some(Argument::List(items)) => items,
            // An empty list could be of anything.
            Some(Argument::Numbers(numbers)) if numbers.is_empty() => Vec::new(),
            other => vec![other.unwrap_or(Argument::Absent)],
        }
    }

    pub fn whole(&mut self) -> u64 {
        match self.0.next() {
            Some(Argument::Whole(whole)) => whole,
            other => mismatch(other),
        }
    }

    pub fn count(&mut self) -> u32 {
        self.whole().try_into().unwrap_or(u32::MAX)
    }

    pub fn wide(&mut self) -> f64 {
        match self.0.next() {
            Some(Argument::Number(number)) => number,
            other => mismatch(other),
        }
    }

    pub fn number(&mut self) -> f32 {
        self.wide() as f32
    }

    pub fn numbers(&mut self) -> Vec<f64> {
        match self.0.next() {
            Some(Argument::Numbers(numbers)) => numbers,
            other => mismatch(other),
        }
    }

    pub fn pairs(&mut self) -> Vec<[f32; 2]> {
        self.numbers().as_chunks().0.iter().map(|pair| pair.map(|number| number as f32)).collect()
    }

    pub fn pair(&mut self) -> [f32; 2] {
        self.pairs()[0]
    }

    pub fn per_axis(&mut self, missing: f64) -> [f64; 4] {
        self.0.next().map_or_else(|| mismatch(None), |argument| argument.per_axis(missing))
    }

    pub fn direction(&mut self) -> [f64; 3] {
        let given = self.peek().is_some().then(|| self.numbers());
        given.map_or([0.0, 0.0, 1.0], |given| from_fn(|axis| given[axis]))
    }

    /// [`Word::call`](super::Word::call) has checked the name.
    pub fn choice<T: FromStr>(&mut self) -> T {
        match self.0.next() {
            Some(Argument::Name(name)) => {
                name.parse().unwrap_or_else(|_| mismatch(Some(Argument::Name(name))))
            }
            other => mismatch(other),
        }
    }

    pub fn table(&mut self) -> Permutation {
        match self.0.next() {
            Some(Argument::Whole(seed)) => Permutation::from_seed(seed),
            Some(Argument::Table(table)) => *table,
            other => mismatch(other),
        }
    }

    pub fn noise(&mut self) -> Noise {
        match self.0.next() {
            Some(Argument::Noise(noise)) => noise,
            other => mismatch(other),
        }
    }

    pub fn image(&mut self) -> Image {
        match self.0.next() {
            Some(Argument::Image(image)) => image,
            other => mismatch(other),
        }
    }

    /// One for each of the first axes.
    pub fn outside(&mut self) -> Vec<Outside> {
        let side = |argument| match argument {
            Some(Argument::Name(name)) if name.trim().eq_ignore_ascii_case("clamp") => Outside::Clamp,
            Some(Argument::Name(_)) => Outside::Repeat,
            Some(Argument::Number(number)) => Outside::Value(number as f32),
            other => mismatch(other),
        };
        match self.0.next() {
            Some(Argument::List(sides)) => sides.into_iter().map(Some).map(side).collect(),
            all => vec![side(all); 3],
        }
    }

    pub fn interpolation(&mut self) -> Filter {
        if self.peek().is_some() { self.choice() } else { Filter::Linear }
    }

    pub fn gully_octaves(&mut self) -> u32 {
        if self.peek().is_some() { self.count() } else { Kind::GULLY_OCTAVES }
    }

    pub fn width(&mut self) -> f32 {
        if self.peek().is_some() { self.number() } else { 0.0 }
    }

    pub fn rows(&mut self) -> Vec<(Vec<f32>, Noise)> {
        let narrow =
            |(numbers, noise): (Vec<f64>, _)| (numbers.into_iter().map(|x| x as f32).collect(), noise);
        match self.0.next() {
            Some(Argument::Rows(rows)) => rows.into_iter().map(narrow).collect(),
            other => mismatch(other),
        }
    }

    pub fn noises(&mut self) -> Vec<Noise> {
        match self.0.next() {
            Some(Argument::Noises(noises)) => noises,
            other => mismatch(other),
        }
    }
}
