//! The tree behind a [`Noise`], and the limits on its size.

use std::sync::Arc;

use super::{Distance, Feature, Gradients, Noise, Permutation};
use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// A description with a mistake in it, which `build` reports. Nothing is ever built on one.
    Invalid(Error),
    Generator(Generator),
    Constant(f32),
    Coordinate(usize),
    Step(Noise, Step),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Generator {
    Perlin(u64),
    Classic(Box<Permutation>, Gradients),
    Simplex(u64),
    Value(u64),
    Cellular { seed: u64, feature: Feature, distance: Distance, jitter: f32 },
}

/// Something done to a noise.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Frequency([f32; 4]),
    Period([u32; 4]),
    Tile([f64; 4]),
    Reseed(u64),
    Fractal(Fractal),
    Shift([f64; 4]),
    Warp { by: Noise, strength: f32 },
    Combine(Combiner, Noise),
    Blend { other: Noise, by: Noise },
    Abs,
    Clamp([f32; 2]),
    Remap { from: [f32; 2], to: [f32; 2] },
    Curve(Vec<[f32; 2]>),
    Terrace { height: f32, ramp: f32 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Combiner {
    Add,
    Subtract,
    Multiply,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fractal {
    pub shape: Shape,
    pub octaves: u32,
    pub lacunarity: f32,
    pub gain: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Fbm,
    Ridged,
    Billow,
    Eroded { damping: f32 },
}

impl Step {
    /// The other noises that it uses.
    pub fn operands(&self) -> impl Iterator<Item = &Noise> {
        match self {
            Step::Warp { by: other, .. } | Step::Combine(_, other) => [Some(other), None],
            Step::Blend { other, by } => [Some(other), Some(by)],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }

    /// Whether it only changes the settings of the generators within.
    pub fn is_setting(&self) -> bool {
        matches!(self, Step::Frequency(_) | Step::Period(_) | Step::Tile(_) | Step::Reseed(_))
    }

    /// The cost of the step and of all that it uses, where its input costs `input`.
    fn cost(&self, input: u64) -> u64 {
        match self {
            _ if self.is_setting() => input,
            Step::Fractal(fractal) => input * u64::from(fractal.octaves),
            Step::Warp { by, .. } => input + 4 * by.cost + 1,
            Step::Curve(points) => input + points.len() as u64,
            _ => input + self.operands().map(|operand| operand.cost).sum::<u64>() + 1,
        }
    }
}

impl Noise {
    pub(crate) fn leaf(node: Node) -> Noise {
        Noise { node: Arc::new(node), depth: 1, cost: 1 }
    }

    pub(crate) fn invalid(error: Error) -> Noise {
        Noise::leaf(Node::Invalid(error))
    }

    pub(crate) fn error(&self) -> Option<&Error> {
        if let Node::Invalid(error) = &*self.node { Some(error) } else { None }
    }

    /// Adds a step, unless `check` or an earlier step has failed. The limits are enforced here, so
    /// no tree is ever too deep to drop or too large to walk.
    pub(crate) fn then(self, check: Result<(), Error>, step: Step) -> Noise {
        let parts = || std::iter::once(&self).chain(step.operands());
        if let Some(error) = parts().find_map(Noise::error).cloned().or(check.err()) {
            return Noise::invalid(error);
        }
        match (parts().fold(0, |depth, part| part.depth.max(depth)) + 1, step.cost(self.cost)) {
            (depth, _) if depth > Noise::MAX_DEPTH => Noise::invalid(Error::TooDeep),
            (_, cost) if cost > Noise::MAX_COST => Noise::invalid(Error::TooCostly),
            (depth, cost) => Noise { node: Arc::new(Node::Step(self, step)), depth, cost },
        }
    }

    /// Rebuilds the outermost node that `change` accepts, looking through settings and fractals.
    pub(crate) fn amend(
        self,
        check: Result<(), Error>,
        misplaced: Error,
        change: impl Fn(&mut Node) -> bool,
    ) -> Noise {
        let mut node = (*self.node).clone();
        if change(&mut node) {
            return check.map_or_else(Noise::invalid, |()| Noise { node: Arc::new(node), ..self });
        }
        match node {
            Node::Invalid(_) => self,
            Node::Step(inner, step) if step.is_setting() || matches!(step, Step::Fractal(_)) => {
                inner.amend(check, misplaced, change).then(Ok(()), step)
            }
            _ => Noise::invalid(misplaced),
        }
    }

    /// The node under any settings.
    pub(crate) fn core(&self) -> &Node {
        match &*self.node {
            Node::Step(inner, step) if step.is_setting() => inner.core(),
            node => node,
        }
    }
}

/// An error about `setting` unless `valid`.
pub fn require(
    valid: bool,
    setting: &'static str,
    got: impl std::fmt::Debug,
    expected: &str,
) -> Result<(), Error> {
    if valid { Ok(()) } else { Err(Error::setting(setting, got, expected)) }
}
