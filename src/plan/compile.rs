//! Turns a description into a plan.

use std::sync::Arc;

use super::curve::Curve;
use super::operator::Operator;
use super::{Displacement, Layer, Plan, Sum};
use crate::generators::{Octave, Source, cellular};
use crate::lattice::keys::{derive, draw};
use crate::lattice::table::Table;
use crate::noise::node::{Combiner, Fractal, Generator, Node, Shape, Step};
use crate::{Error, Noise};

pub fn compile(noise: &Noise) -> Result<Plan, Error> {
    Scope { scale: [1.0; 4], stretch: 1.0, repeats: [None; 4], salt: 0, octave: 0 }.plan(noise)
}

#[derive(Clone, Copy)]
struct Repeat {
    length: f64,
    /// A tile's length is in units, so the frequencies within it turn it into cells.
    in_units: bool,
}

/// What the outer steps hand down to the inner ones.
#[derive(Clone, Copy)]
struct Scope {
    /// The frequencies and lacunarities that the position has yet to be multiplied by.
    scale: [f64; 4],
    /// The lacunarities alone, by which periods grow.
    stretch: f64,
    repeats: [Option<Repeat>; 4],
    /// Changed by reseeding and by each axis of a warp.
    salt: u64,
    /// Numbers the octaves of all the enclosing fractals. The first is 0 however many there are.
    octave: u64,
}

impl Scope {
    /// Takes in the settings that wrap a noise, and returns the node under them.
    fn enter(mut self, mut noise: &Noise) -> (Scope, &Node) {
        while let Node::Step(inner, step) = &*noise.node {
            let repeat = |length: f64, in_units| (length != 0.0).then_some(Repeat { length, in_units });
            match step {
                Step::Frequency(frequency) => {
                    for (axis, frequency) in frequency.map(f64::from).into_iter().enumerate() {
                        self.scale[axis] *= frequency;
                        if let Some(Repeat { length, in_units: true }) = &mut self.repeats[axis] {
                            *length *= frequency.abs();
                        }
                    }
                }
                Step::Period(cells) => {
                    self.repeats = [0, 1, 2, 3].map(|i| self.repeats[i].or(repeat(cells[i].into(), false)))
                }
                Step::Tile(size) => {
                    self.repeats = [0, 1, 2, 3].map(|i| self.repeats[i].or(repeat(size[i], true)))
                }
                Step::Reseed(seed) => self.salt = derive(derive(self.salt, 0), *seed),
                _ => break,
            }
            noise = inner;
        }
        (self, &noise.node)
    }

    fn plan(self, noise: &Noise) -> Result<Plan, Error> {
        let (scope, node) = self.enter(noise);
        match node {
            Node::Invalid(error) => Err(error.clone()),
            Node::Generator(generator) => {
                scope.layer(generator, vec![scope.octave(generator, 1.0)?], Sum::Plain)
            }
            Node::Constant(value) => Ok(Plan::Constant(*value)),
            Node::Coordinate(axis) => match scope.repeats[*axis] {
                Some(Repeat { in_units: true, .. }) => Err(Error::Misplaced {
                    setting: "tile",
                    needs: "noise that does not read a coordinate along the tiled axis",
                }),
                _ => Ok(Plan::Coordinate { axis: *axis, scale: scope.finite_scale()?[*axis] }),
            },
            Node::Step(input, Step::Fractal(fractal)) => scope.fractal(input, fractal),
            Node::Step(input, Step::Shift(offset)) => scope.moved(input, Displacement::Shift(*offset)),
            Node::Step(input, Step::Warp { by, strength }) => {
                let pushes = (1..=4).map(|label| Scope { salt: derive(scope.salt, label), ..scope }.plan(by));
                scope.moved(input, Displacement::Warp(pushes.collect::<Result<_, _>>()?, *strength))
            }
            Node::Step(input, step) => {
                let inputs = std::iter::once(input).chain(step.operands()).map(|part| scope.plan(part));
                Ok(operation(step, inputs.collect::<Result<_, _>>()?))
            }
        }
    }

    fn moved(self, inner: &Noise, by: Displacement) -> Result<Plan, Error> {
        let inner = Box::new(Scope { scale: [1.0; 4], ..self }.plan(inner)?);
        Ok(Plan::Move { scale: self.finite_scale()?, by, inner })
    }

    fn fractal(self, input: &Noise, fractal: &Fractal) -> Result<Plan, Error> {
        let octaves = self.octaves(fractal)?;
        let sign = match fractal.shape {
            Shape::Ridged => Some(-1.0),
            Shape::Billow => Some(1.0),
            _ => None,
        };
        let (inner, Node::Generator(generator)) = self.enter(input) else {
            let terms = octaves.into_iter().map(|(scope, amplitude)| {
                let term = Plan::Apply(Operator::times(amplitude), vec![scope.plan(input)?]);
                Ok(sign
                    .into_iter()
                    .fold(term, |term, sign| Plan::Apply(Operator::fold(sign, amplitude), vec![term])))
            });
            return Ok(Plan::Apply(Operator::Add, terms.collect::<Result<_, _>>()?));
        };
        let sum = match (fractal.shape, sign) {
            (Shape::Eroded { damping }, _) => {
                Sum::Eroded { damping, shares: octaves.iter().map(|octave| octave.1).collect() }
            }
            (_, Some(sign)) => Sum::Folded { sign },
            _ => Sum::Plain,
        };
        let eroded = matches!(sum, Sum::Eroded { .. });
        let octaves = octaves
            .into_iter()
            .map(|(scope, share)| scope.enter(input).0.octave(generator, if eroded { 1.0 } else { share }));
        inner.layer(generator, octaves.collect::<Result<_, _>>()?, sum)
    }

    /// Each octave's scope and amplitude.
    fn octaves(self, fractal: &Fractal) -> Result<Vec<(Scope, f32)>, Error> {
        let powers = |base: f32| std::iter::successors(Some(1.0), move |power| Some(power * f64::from(base)));
        let total: f64 = powers(fractal.gain).take(fractal.octaves as usize).sum();
        if !total.is_finite() {
            return Err(Error::setting(
                "gain",
                fractal.gain,
                "small enough for the last octave's amplitude to be finite",
            ));
        }
        let count = u64::from(fractal.octaves);
        let octaves = (0..count).zip(powers(fractal.lacunarity)).zip(powers(fractal.gain)).map(
            |((index, stretch), amplitude)| {
                let (scale, octave) = (self.scale.map(|scale| scale * stretch), self.octave * count + index);
                (Scope { scale, stretch: self.stretch * stretch, octave, ..self }, (amplitude / total) as f32)
            },
        );
        Ok(octaves.collect())
    }

    fn layer(self, generator: &Generator, octaves: Vec<Octave>, sum: Sum) -> Result<Plan, Error> {
        let source = match *generator {
            Generator::Perlin(_) => Source::Perlin,
            Generator::Simplex(_) => Source::Simplex,
            Generator::Value(_) => Source::Value,
            Generator::Cellular { feature, distance, jitter, .. } => {
                Source::Cellular(cellular::Settings { feature, distance, jitter })
            }
            Generator::Classic(ref table, gradients) if self.salt == 0 => {
                Source::Classic(Arc::new(Table::new(table, gradients)))
            }
            Generator::Classic(ref table, gradients) => {
                Source::Classic(Arc::new(Table::new(&table.shuffled(self.salt), gradients)))
            }
        };
        Ok(Plan::Layer(Layer { source, octaves, sum }))
    }

    fn octave(self, generator: &Generator, amplitude: f32) -> Result<Octave, Error> {
        let frequency = self.finite_scale()?.map(|scale| scale as f32);
        let period = [self.period(0)?, self.period(1)?, self.period(2)?, self.period(3)?];
        // The kind keeps different generators with one seed unrelated.
        let (seed, kind) = match *generator {
            Generator::Simplex(_) if period[1] % 2 == 1 => {
                return Err(Error::Period {
                    axis: 1,
                    cells: period[1].into(),
                    expected: "even for simplex noise",
                });
            }
            Generator::Perlin(seed) => (seed, 0),
            Generator::Simplex(seed) => (seed, 1),
            Generator::Value(seed) => (seed, 2),
            Generator::Cellular { seed, .. } => (seed, 3),
            Generator::Classic(..) => (0, 0),
        };
        let (key, axes) = draw(derive(derive(derive(seed, kind), self.salt), self.octave), frequency, period);
        Ok(Octave { axes, key, amplitude })
    }

    fn finite_scale(self) -> Result<[f64; 4], Error> {
        self.scale
            .into_iter()
            .find(|&scale| !(scale as f32).is_finite())
            .map_or(Ok(self.scale), |got| Err(Error::Frequency { got }))
    }

    fn period(self, axis: usize) -> Result<u32, Error> {
        let Some(repeat) = self.repeats[axis] else { return Ok(0) };
        let cells = repeat.length * self.stretch;
        // Frequencies and lacunarities are rounded to `f32`, so 1000 × 0.01 has to count as whole.
        let whole = (cells - cells.round()).abs() <= (cells * 1e-6).min(0.01);
        match cells.round() {
            rounded if rounded > u32::MAX.into() => {
                Err(Error::Period { axis, cells, expected: "below 2^32; use fewer octaves" })
            }
            rounded if whole => Ok(rounded as u32),
            _ if repeat.in_units => Err(Error::Period {
                axis,
                cells,
                expected: "a whole number; change the frequency, the lacunarity or the tile's size",
            }),
            _ => Err(Error::Period {
                axis,
                cells,
                expected: "a whole number; change the period or the lacunarity",
            }),
        }
    }
}

/// The plan of a step that acts on values.
fn operation(step: &Step, mut inputs: Vec<Plan>) -> Plan {
    let operator = match *step {
        Step::Combine(combiner, _) => match without_constant(combiner, &inputs) {
            Some((operator, constant)) => {
                inputs.remove(constant);
                operator
            }
            None => match combiner {
                Combiner::Add => Operator::Add,
                Combiner::Subtract => Operator::Subtract,
                Combiner::Multiply => Operator::Multiply,
                Combiner::Min => Operator::Min,
                Combiner::Max => Operator::Max,
            },
        },
        Step::Blend { .. } => Operator::Blend,
        Step::Abs => Operator::Abs,
        Step::Clamp(range) => Operator::Clamp(range),
        Step::Remap { from, to } => {
            Operator::Affine { from: from[0], rate: Noise::remap_rate(from, to), to: to[0] }
        }
        Step::Curve(ref points) => Operator::Curve(Curve::new(points)),
        // A ramp of 0 is as steep as this, which is a cliff at `f32` precision.
        Step::Terrace { height, ramp } => {
            Operator::Terrace { height, steepness: (1.0 / ramp).min((1 << 30) as f32) }
        }
        _ => unreachable!("the other steps act on the position"),
    };
    Plan::Apply(operator, inputs)
}

/// Arithmetic with a constant, as an operator with the same bits that needs no buffer for it;
/// and which of the inputs the constant is.
fn without_constant(combiner: Combiner, inputs: &[Plan]) -> Option<(Operator, usize)> {
    let (constant, side) = match inputs {
        [_, Plan::Constant(constant)] => (*constant, 1),
        [Plan::Constant(constant), _] => (*constant, 0),
        _ => return None,
    };
    let (rate, to) = match (combiner, side) {
        (Combiner::Add, _) => (1.0, constant),
        (Combiner::Subtract, 0) => (-1.0, constant),
        (Combiner::Subtract, _) => (1.0, -constant),
        (Combiner::Multiply, _) => return Some((Operator::times(constant), side)),
        (Combiner::Min | Combiner::Max, _) => return None,
    };
    Some((Operator::Affine { from: 0.0, rate, to }, side))
}
