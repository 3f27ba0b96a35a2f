//! A description, compiled: every octave's keys, frequency and period are worked out.

mod bounds;
mod compile;
pub mod curve;
pub mod operator;

pub use compile::compile;
use operator::Operator;

use crate::generators::{Octave, Source};

#[derive(Debug)]
pub enum Plan {
    Layer(Layer),
    Constant(f32),
    Coordinate {
        axis: usize,
        scale: f64,
    },
    /// An operator of two inputs folds any further ones into the result, in order.
    Apply(Operator, Vec<Plan>),
    /// `inner`, at the position times `scale` plus a displacement.
    Move {
        scale: [f64; 4],
        by: Displacement,
        inner: Box<Plan>,
    },
}

#[derive(Debug)]
pub enum Displacement {
    Shift([f64; 4]),
    /// One plan for each axis, and what its value is multiplied by.
    Warp(Vec<Plan>, f32),
}

/// The octaves of one generator.
#[derive(Debug)]
pub struct Layer {
    pub source: Source,
    pub octaves: Vec<Octave>,
    pub sum: Sum,
}

/// How a layer's octaves are summed.
#[derive(Debug)]
pub enum Sum {
    Plain,
    /// As ridges if the sign is -1, and as billows if it is 1.
    Folded {
        sign: f32,
    },
    /// The octaves have amplitude 1, and these are their shares of the sum.
    Eroded {
        damping: f32,
        shares: Vec<f32>,
    },
}

impl Plan {
    /// The layer, if the plan is nothing but a plain sum of octaves.
    #[inline(always)]
    pub fn as_plain(&self) -> Option<&Layer> {
        match self {
            Plan::Layer(layer @ Layer { sum: Sum::Plain, .. }) => Some(layer),
            _ => None,
        }
    }

    /// The plans directly within.
    pub fn parts(&self) -> impl Iterator<Item = &Plan> {
        let (list, inner): (&[Plan], _) = match self {
            Plan::Apply(_, inputs) => (inputs, None),
            Plan::Move { by: Displacement::Warp(pushes, _), inner, .. } => (pushes, Some(&**inner)),
            Plan::Move { inner, .. } => (&[], Some(&**inner)),
            _ => (&[], None),
        };
        list.iter().chain(inner)
    }

    /// The first result of `test` on any layer.
    pub fn find_layer<T>(&self, test: &impl Fn(&Layer) -> Option<T>) -> Option<T> {
        match self {
            Plan::Layer(layer) => test(layer),
            _ => self.parts().find_map(|part| part.find_layer(test)),
        }
    }
}
