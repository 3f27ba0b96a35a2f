//! A part of a description, and where it is evaluated.

use std::sync::Arc;

use super::scope::Scope;
use crate::describe::noise::{Definition, Noise};
use crate::error::Error;
use crate::graph::builder::GraphBuilder;
use crate::graph::ids::{CoordinateId, Position, ValueId};
use crate::graph::source::{EngineSource, Placed};
use crate::kernels::layers::layer::Layer;

#[derive(Clone, Copy)]
pub struct Place {
    pub scope: Scope,
    /// A coordinate times 0 is taken as +0 here, so that it no longer varies with that coordinate.
    pub position: [CoordinateId; 4],
    /// The same but for the signs of zeros, which only `coordinate` can show.
    pub signed: [CoordinateId; 4],
    /// 2 to 4, unless they are the caller's. The coordinates past them mean nothing.
    pub dimensions: Option<usize>,
    /// The product of the octaves of the fractals around it. No two octaves share their work.
    pub copies: u64,
}

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub noise: &'a Noise,
    pub place: Place,
}

#[derive(PartialEq, Eq, Hash)]
pub struct PartKey {
    address: *const Definition,
    scope: [u64; 20],
    signed: [CoordinateId; 4],
    dimensions: Option<usize>,
}

/// How the lowering of a part goes on.
#[expect(clippy::large_enum_variant, reason = "it is only ever returned")]
pub enum Next<'a> {
    Needs(Part<'a>),
    Done(ValueId),
}

impl<'a> Part<'a> {
    pub fn key(&self) -> PartKey {
        let Place { scope, signed, dimensions, .. } = self.place;
        PartKey { address: self.noise.address(), scope: scope.key(), signed, dimensions }
    }

    pub fn inner(self, noise: &'a Noise, scope: Scope) -> Part<'a> {
        Part { noise, place: Place { scope, ..self.place } }
    }

    pub fn entered(self) -> Part<'a> {
        let (scope, noise) = self.place.scope.enter(self.noise);
        self.inner(noise, scope)
    }
}

impl Place {
    /// The coordinates within its dimensions.
    pub fn own_position(&self) -> Position {
        std::array::from_fn(|axis| (axis < self.dimensions.unwrap_or(4)).then_some(self.position[axis]))
    }

    /// Adds the node of a source, which gets each coordinate times its rate.
    pub fn source(
        self,
        nodes: &mut GraphBuilder,
        source: Arc<dyn EngineSource>,
        rates: [f64; 4],
        input: Option<ValueId>,
    ) -> Result<ValueId, Error> {
        if let (Some((noise, most)), Some(got)) = (source.most_dimensions(), self.dimensions)
            && got > most
        {
            return Err(Error::Dimensions { noise, got, most });
        }
        let (mut scales, mut position) = (self.scope.finite_scale()?, self.own_position());
        for (axis, rate) in rates.into_iter().enumerate() {
            (scales[axis], position[axis]) =
                if rate == 0.0 { (0.0, None) } else { (rate * scales[axis], position[axis]) };
        }
        if let Some(got) = scales.into_iter().find(|&scale| !(scale as f32).is_finite()) {
            return Err(Error::frequency(got));
        }
        Ok(nodes.source(Placed { source, scales, dimensions: self.dimensions }, position, input))
    }

    pub fn layer(self, nodes: &mut GraphBuilder, layer: Layer) -> Result<ValueId, Error> {
        if let (Some(noise), Some(4)) = (layer.only_3d(), self.dimensions) {
            return Err(Error::Dimensions { noise, got: 4, most: 3 });
        }
        Ok(nodes.layer(Layer { dimensions: self.dimensions, ..layer }, self.own_position()))
    }
}

/// What a graph is made for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    /// The caller's, from 2 to 4.
    pub dimensions: usize,
    pub detail: Detail,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// With `finest` ignored, as for the bounds and the checks.
    Whole,
    Faded,
    /// As `Faded`, but only to count the work, so with none spent on finding the octaves' means.
    Counted,
}

impl Target {
    /// Its graph has every mistake that another's could have.
    pub const CHECK: Target = Target { dimensions: 4, detail: Detail::Whole };
}

/// A target, and whether anything has depended on it.
pub struct Watched {
    target: Target,
    pub has_mattered: bool,
}

impl Watched {
    pub fn new(target: Target) -> Watched {
        Watched { target, has_mattered: false }
    }

    pub fn detail(&self) -> Detail {
        self.target.detail
    }

    pub fn dimensions(&mut self, place: &Place) -> usize {
        self.has_mattered |= place.dimensions.is_none();
        place.dimensions.unwrap_or(self.target.dimensions)
    }

    /// How much is left of an octave in this scope.
    pub fn presence(&mut self, scope: Scope, place: &Place) -> f32 {
        self.has_mattered |= scope.fades();
        match self.target.detail {
            Detail::Faded | Detail::Counted if scope.fades() => scope.presence(self.dimensions(place)),
            _ => 1.0,
        }
    }
}
