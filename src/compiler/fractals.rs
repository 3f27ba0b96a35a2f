//! Lowers sums of octaves. Those of a generator become one layer, and any other a sum of its input's copies.

use super::detail::Means;
use super::moves;
use super::part::{Detail, Next, Part, Place, Watched};
use super::rotation::tilt;
use super::scope::{OctaveShare, Scope};
use crate::basics::limits::MAX_COST;
use crate::describe::generator_settings::{Placement, SeededGenerator};
use crate::describe::noise::{Definition, Fractal, Noise, Shape};
use crate::error::Error;
use crate::graph::builder::GraphBuilder;
use crate::graph::ids::ValueId;
use crate::kernels::layers::code::Code;
use crate::kernels::layers::layer::{Layer, Sum};
use crate::kernels::operators::arithmetic::{Add, Affine, Fold, Multiply};
use crate::kernels::operators::choices::{Blend, Max};
use crate::kernels::operators::division::Divide;
use crate::kernels::operators::rounding::PingPong;
use crate::kernels::operators::weighting::Weighted;

pub struct Fractals<'l> {
    pub nodes: &'l mut GraphBuilder,
    pub target: &'l mut Watched,
    pub means: &'l mut Means,
}

/// A fractal's input, where that is a generator under some settings.
#[derive(Clone, Copy)]
struct Direct<'a> {
    generator: &'a SeededGenerator,
    placement: Placement,
    code: &'static Code,
    /// Within those settings.
    place: Place,
}

impl Fractals<'_> {
    /// Goes on with a fractal, given the nodes of its gain and of its input's octaves so far.
    pub fn next<'a>(
        &mut self,
        part: Part<'a>,
        input: &'a Noise,
        fractal: &'a Fractal,
        done: &[ValueId],
    ) -> Result<Next<'a>, Error> {
        let (copies, scope) = (part.place.copies * u64::from(fractal.octaves), part.place.scope);
        if copies > MAX_COST {
            return Err(Error::TooCostly);
        }
        if fractal.is_blended() && matches!(fractal.shape, Shape::Eroded { .. }) {
            let setting = if fractal.gain_from.is_some() { "a gain from a layer" } else { "weighting" };
            return Err(Error::misplaced(setting, "a fractal that is not eroded"));
        }
        let (gain, done) = match (&fractal.gain_from, done) {
            (Some(gain), []) => return Ok(Next::Needs(part.inner(gain, scope))),
            (Some(_), [gain, octaves @ ..]) => (Some(*gain), octaves),
            (None, octaves) => (None, octaves),
        };
        let shares = scope.octaves(fractal)?;
        let octaves: Vec<ValueId> = if let Definition::Generator(generator, placement, code) = input.core() {
            let within = |scope: Scope| Direct {
                generator,
                placement: *placement,
                code,
                place: Place { scope: scope.enter(input).0, ..part.place },
            };
            if !fractal.is_blended() {
                let shares: Vec<OctaveShare> = shares
                    .iter()
                    .map(|share| OctaveShare { scope: share.scope.enter(input).0, ..*share })
                    .collect();
                return self.direct(within(scope), &shares, fractal.shape).map(Next::Done);
            }
            shares
                .iter()
                .map(|share| self.whole_octave(within(share.scope), fractal.shape))
                .collect::<Result<_, _>>()?
        } else if let Some(share) = shares.get(done.len()) {
            return Ok(Next::Needs(Part {
                noise: input,
                place: Place { scope: share.scope, copies, ..part.place },
            }));
        } else if fractal.is_blended() {
            done.iter().map(|&octave| self.shaped(octave, fractal.shape, 1.0)).collect()
        } else {
            return self.summed(done, &shares, fractal.shape).map(Next::Done);
        };
        let gain = gain.unwrap_or_else(|| self.nodes.constant(fractal.gain));
        Ok(Next::Done(self.blended(&octaves, &shares, gain, fractal)))
    }

    /// An octave that has this amplitude already.
    fn shaped(&mut self, octave: ValueId, shape: Shape, amplitude: f32) -> ValueId {
        match (shape, shape.fold()) {
            (Shape::PingPong, _) => self.nodes.apply(PingPong, &[octave]),
            (_, Some(sign)) => self.nodes.apply(Fold::new(sign, amplitude), &[octave]),
            (_, None) => octave,
        }
    }

    fn summed(
        &mut self,
        octaves: &[ValueId],
        shares: &[OctaveShare],
        shape: Shape,
    ) -> Result<ValueId, Error> {
        let mut sum = None;
        for (&octave, share) in octaves.iter().zip(shares) {
            let term = self.nodes.apply(Affine::times(share.amplitude), &[octave]);
            let term = self.shaped(term, shape, share.amplitude);
            sum = Some(sum.map_or(term, |sum| self.nodes.apply(Add, &[sum, term])));
        }
        sum.ok_or(Error::Octaves { got: 0, step: None })
    }

    /// From the finest octave up, each is blended with all the finer ones in the ratio of their amplitudes.
    /// A blend stays between its operands, so the sum keeps an octave's bounds whatever the gain is.
    fn blended(
        &mut self,
        octaves: &[ValueId],
        shares: &[OctaveShare],
        gain: ValueId,
        fractal: &Fractal,
    ) -> ValueId {
        let (nodes, weighting, last) = (&mut *self.nodes, fractal.weighting, octaves.len() - 1);
        let zero = nodes.constant(0.0);
        let gain = nodes.folded(Max, [gain, zero]);
        let (mut sum, mut total) = (octaves[last], nodes.constant(fractal.factor(shares[last].index)));
        for (&octave, pair) in octaves.iter().zip(shares.windows(2)).rev() {
            let finer =
                (pair[0].index..pair[1].index).fold(total, |total, _| nodes.folded(Multiply, [total, gain]));
            let own = nodes.constant(fractal.factor(pair[0].index));
            total = nodes.folded(Add, [finer, own]);
            let share = nodes.folded(Divide, [own, total]);
            sum = match weighting {
                0.0 => nodes.apply(Blend, &[sum, octave, share]),
                _ => nodes.apply(Weighted { least: 1.0 - weighting }, &[sum, octave, share]),
            };
        }
        sum
    }

    /// One octave of amplitude 1, which fades after it is shaped.
    fn whole_octave(&mut self, input: Direct, shape: Shape) -> Result<ValueId, Error> {
        let presence = self.target.presence(input.place.scope, &input.place);
        let level = self.level(input, shape, f64::from(1.0 - presence))?;
        if presence == 0.0 {
            return Ok(self.nodes.constant(level));
        }
        let octave = self.layer(
            input,
            &[OctaveShare { scope: input.place.scope, amplitude: 1.0, stretch: 1.0, index: 0 }],
            Shape::Fbm,
        )?;
        let octave = self.shaped(octave, shape, 1.0);
        Ok(if presence == 1.0 {
            octave
        } else {
            self.nodes.apply(Affine { from: 0.0, rate: presence, to: level }, &[octave])
        })
    }

    /// What fades from the octaves gives way to their mean.
    fn direct(&mut self, input: Direct, shares: &[OctaveShare], shape: Shape) -> Result<ValueId, Error> {
        let presences: Vec<f32> =
            shares.iter().map(|share| self.target.presence(share.scope, &input.place)).collect();
        let faded = shares.iter().zip(&presences).fold(0.0, |faded, (share, presence)| {
            faded + f64::from(share.amplitude) * f64::from(1.0 - presence)
        });
        let level = self.level(input, shape, faded)?;
        let Some(last) = presences.iter().rposition(|&presence| presence > 0.0) else {
            return Ok(self.nodes.constant(level));
        };
        // An eroded octave still damps the later ones.
        let kept = shares
            .iter()
            .zip(&presences[..=last])
            .filter(|(_, presence)| **presence > 0.0 || matches!(shape, Shape::Eroded { .. }));
        let kept: Vec<OctaveShare> = kept
            .map(|(share, presence)| OctaveShare { amplitude: share.amplitude * presence, ..*share })
            .collect();
        let layer = self.layer(input, &kept, shape)?;
        Ok(if level == 0.0 { layer } else { self.nodes.apply(Affine::plus(level), &[layer]) })
    }

    /// What stands in for so much of an octave.
    fn level(&mut self, input: Direct, shape: Shape, amplitude: f64) -> Result<f32, Error> {
        if amplitude == 0.0 || self.target.detail() == Detail::Counted {
            return Ok(0.0);
        }
        Ok((amplitude
            * self.means.of(input.generator, input.code, shape, self.target.dimensions(&input.place))?)
            as f32)
    }

    fn layer(&mut self, input: Direct, shares: &[OctaveShare], shape: Shape) -> Result<ValueId, Error> {
        let Direct { generator, placement, code, place } = input;
        let layer = |scope_of: &dyn Fn(&OctaveShare) -> Scope| {
            let sum = match (shape, shape.fold()) {
                (Shape::Eroded { damping, code }, _) => Sum::Eroded {
                    damping,
                    code,
                    shares: shares.iter().map(|share| share.amplitude).collect(),
                },
                (_, Some(sign)) => Sum::Folded { sign },
                (_, None) => Sum::Plain,
            };
            let is_eroded = matches!(sum, Sum::Eroded { .. });
            let octaves = shares.iter().map(|share| {
                scope_of(share).octave(generator, placement, if is_eroded { 1.0 } else { share.amplitude })
            });
            Ok(Layer {
                octaves: octaves.collect::<Result<_, Error>>()?,
                generator: place.scope.generator(generator)?,
                code,
                sum,
                dimensions: None,
            })
        };
        // It is checked even if it is tilted, since in 2D it is not.
        let upright = layer(&|share| share.scope)?;
        let dimensions = if placement.is_tilted { self.target.dimensions(&place) } else { 2 };
        if placement.is_tilted && place.scope.repeats() {
            return Err(Error::misplaced("a period or tile", "noise that is not tilted"));
        }
        if dimensions == 2 {
            return place.layer(self.nodes, upright);
        }
        // The frequency comes before the tilt, and the lacunarity after it.
        let tilted = moves::turn(self.nodes, place, &tilt(generator, dimensions), self.target)?;
        let layer =
            tilted.place.layer(self.nodes, layer(&|share| share.scope.scaled_only_by(share.stretch))?)?;
        Ok(tilted.back(self.nodes, layer))
    }
}
