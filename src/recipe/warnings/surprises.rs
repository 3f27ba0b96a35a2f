//! Finds the parts of a description that do what they say, but not what people expect.
//!
//! It walks inwards from the result, and carries along where the samples fall and what would fade there.

use std::array::from_fn;
use std::collections::HashSet;

use super::probes::rounded;
use super::sampling::Sampling;
use super::warning::WarningKind;
use crate::basics::limits::MAX_COST;
use crate::describe::extension::Extension;
use crate::describe::generator_settings::{Placement, SeededGenerator};
use crate::describe::noise::{Definition, Fractal, Noise, Shape, Step};
use crate::engine::grid_axis::GridAxis;
#[cfg(generator = "gullies")]
use crate::steps::gullies::step::Gullies;
use crate::steps::image::source::ImageSource;

pub struct Surprise<'a> {
    pub part: &'a Noise,
    pub kind: WarningKind,
    /// With its cure.
    pub message: String,
}

/// Evenly spaced samples along one axis, in a part's own units.
#[derive(Clone, Copy)]
struct AxisSamples {
    origin: f64,
    /// It is 0 if they all lie at one place.
    spacing: f64,
}

/// What the steps around a part do to it.
#[derive(Clone, Copy)]
struct Context<'a> {
    dimensions: usize,
    /// None once a warp or a rotation has taken them off the grid.
    samples: Option<[AxisSamples; 4]>,
    /// The first octave's, in the caller's units.
    frequency: [f64; 4],
    /// The finest octave's frequency over the first one's.
    stretch: f64,
    finest: f64,
    is_looked_up: bool,
    /// A fractal that folds this part, and cannot tell what is left of it once it has faded.
    folded_by: Option<&'a Noise>,
}

/// At most one for each part but an image. A huge description is looked at only in part.
pub fn surprises(noise: &Noise, sampling: Sampling) -> Vec<Surprise<'_>> {
    let mut search =
        SurpriseFinder { sampling, found: Vec::new(), blamed: HashSet::new(), budget: 10 * MAX_COST };
    let (mut waiting, mut seen) = (vec![(noise, Context::of(sampling))], HashSet::new());
    while let Some((part, context)) = waiting.pop().filter(|_| search.spend(1)) {
        if !seen.insert((part.address(), context.key())) {
            continue;
        }
        match &*part.node {
            Definition::Generator(generator, placement, _) => {
                search.generator(part, generator, *placement, context)
            }
            Definition::Step(input, step) => {
                search.step(part, input, step, context);
                waiting.extend(step.operands().iter().map(|operand| (operand, context.of_operands(step))));
                waiting.push((input, context.of_input(part, input, step)));
            }
            Definition::Extension(source) => search.source(part, &**source),
            Definition::Invalid(_) | Definition::Constant(_) | Definition::Coordinate(_) => {}
        }
    }
    search.found
}

impl<'a> Context<'a> {
    fn of(Sampling { dimensions, grid, .. }: Sampling) -> Self {
        let samples = from_fn(|axis| match grid {
            Some(axes) => {
                let GridAxis { size, origin, step, .. } = axes[axis];
                AxisSamples { origin, spacing: if size > 1 { step } else { 0.0 } }
            }
            None => AxisSamples { origin: 0.0, spacing: f64::from(axis < dimensions) },
        });
        Context {
            dimensions: dimensions.clamp(2, 4),
            samples: Some(samples),
            frequency: from_fn(|axis| f64::from(axis < dimensions.max(2))),
            stretch: 1.0,
            finest: 0.0,
            is_looked_up: false,
            folded_by: None,
        }
    }

    /// Equal for contexts that lead to the same findings.
    fn key(&self) -> Vec<u64> {
        let samples = self.samples.iter().flatten().flat_map(|samples| [samples.origin, samples.spacing]);
        let numbers = samples.chain(self.frequency).chain([self.stretch, self.finest]).map(f64::to_bits);
        numbers.chain([self.is_looked_up, self.folded_by.is_some()].map(u64::from)).collect()
    }

    fn of_operands(self, step: &Step) -> Self {
        match step {
            Step::Lookup(_) => Context { samples: None, is_looked_up: true, ..self },
            _ => self,
        }
    }

    fn of_input(self, part: &'a Noise, input: &Noise, step: &Step) -> Self {
        let moved = |change: &dyn Fn(usize, AxisSamples) -> AxisSamples| {
            self.samples.map(|samples| from_fn(|axis| change(axis, samples[axis])))
        };
        match step {
            Step::Frequency(frequency) => {
                let scale = frequency.map(f64::from);
                let samples = moved(&|axis, AxisSamples { origin, spacing }| AxisSamples {
                    origin: origin * scale[axis],
                    spacing: spacing * scale[axis],
                });
                Context {
                    samples,
                    frequency: from_fn(|axis| self.frequency[axis] * scale[axis].abs()),
                    ..self
                }
            }
            Step::Shift(offset) => Context {
                samples: moved(&|axis, old| AxisSamples { origin: old.origin + offset[axis], ..old }),
                ..self
            },
            Step::Axes(axes) => {
                let absent = AxisSamples { origin: 0.0, spacing: 0.0 };
                Context {
                    dimensions: axes.len().max(2),
                    samples: self
                        .samples
                        .map(|old| from_fn(|new| axes.get(new).map_or(absent, |&axis| old[axis]))),
                    frequency: from_fn(|new| axes.get(new).map_or(0.0, |&axis| self.frequency[axis])),
                    ..self
                }
            }
            Step::Fractal(fractal) => {
                let folds = fractal.shape.fold().is_some() || fractal.shape == Shape::PingPong;
                let is_blind = folds && !matches!(input.core(), Definition::Generator(..));
                let stretch = (1..fractal.octaves)
                    .fold(self.stretch, |so_far, _| so_far * f64::from(fractal.lacunarity.max(1.0)));
                Context { stretch, folded_by: is_blind.then_some(part).or(self.folded_by), ..self }
            }
            Step::Finest(wavelength) => Context { finest: self.finest.max(*wavelength), ..self },
            Step::KeepDetail => Context { finest: 0.0, ..self },
            // The cells of a lookup never fade, nor does anything at a position that operands give.
            Step::Lookup(_) => Context { samples: None, finest: 0.0, ..self },
            Step::Position(coordinates) => {
                Context { dimensions: coordinates.len().max(2), samples: None, finest: 0.0, ..self }
            }
            Step::Rotate { .. } | Step::Warp { .. } | Step::WarpAxes { .. } => {
                Context { samples: None, ..self }
            }
            Step::Extension(step, _) if !step.reads_its_parts() => Context { samples: None, ..self },
            Step::Period(_)
            | Step::Tile(_)
            | Step::Reseed(_)
            | Step::Extension(..)
            | Step::Apply(..)
            | Step::Slope(_) => self,
        }
    }

    /// Whether an octave of `stretch` times the first one's frequency has begun to fade.
    fn fades(&self, stretch: f64) -> bool {
        self.frequency.iter().any(|frequency| frequency * stretch * self.finest > 0.5)
    }

    /// Whether nothing is left even of the first octave.
    fn has_faded(&self) -> bool {
        self.frequency.iter().any(|frequency| frequency * self.finest > 0.999)
    }

    /// The axes along which the samples differ.
    fn sampled_axes(&self) -> Vec<AxisSamples> {
        self.samples.into_iter().flatten().filter(|samples| samples.spacing != 0.0).collect()
    }
}

struct SurpriseFinder<'a> {
    sampling: Sampling,
    found: Vec<Surprise<'a>>,
    blamed: HashSet<*const Definition>,
    /// In parts to look at, and in the cost of what may be built.
    budget: u64,
}

impl<'a> SurpriseFinder<'a> {
    /// Whether so much work is still affordable.
    fn spend(&mut self, work: u64) -> bool {
        self.budget = self.budget.saturating_sub(work);
        self.budget > 0
    }

    fn blame(&mut self, part: &'a Noise, kind: WarningKind, message: impl Into<String>) {
        if self.blamed.insert(part.address()) {
            self.found.push(Surprise { part, kind, message: message.into() });
        }
    }

    fn source(&mut self, part: &'a Noise, source: &dyn Extension) {
        if let Some(ImageSource { pixels, .. }) = source.downcast()
            && self.blamed.insert(part.address())
        {
            self.found.extend(pixels.doubts.iter().map(|doubt| Surprise {
                part,
                kind: WarningKind::Image,
                message: doubt.clone(),
            }));
        }
    }

    fn step(&mut self, part: &'a Noise, input: &Noise, step: &Step, context: Context) {
        match step {
            Step::Fractal(fractal) => self.fractal(part, input, fractal, context.dimensions),
            #[cfg(generator = "gullies")]
            Step::Extension(step, depth) => {
                if let Some(&Gullies { size, gives_crests: false, .. }) = step.downcast()
                    && self.spend(MAX_COST / 10 + part.unshared_cost.min(MAX_COST))
                    && let Some(message) = super::plains::dug_up(input, size, &depth[0], part)
                {
                    self.blame(part, WarningKind::DugUpPlain, message);
                }
            }
            _ => {}
        }
    }

    fn generator(
        &mut self,
        part: &'a Noise,
        generator: &SeededGenerator,
        placement: Placement,
        context: Context<'a>,
    ) {
        if context.is_looked_up && context.fades(1.0) {
            self.blame(
                part,
                WarningKind::LevelOfDetail,
                "a `lookup` reads this noise, and `finest` fades it, which changes the value of whole cells; add `keep_detail = true` to this layer",
            );
        }
        if let Some(fractal) = context.folded_by.filter(|_| context.fades(context.stretch)) {
            self.blame(
                fractal,
                WarningKind::LevelOfDetail,
                "these octaves fold a layer that `finest` has faded, so their mean moves with the level of detail; add `keep_detail = true` to this layer, or put the octaves on the noise itself",
            );
        }
        let axes = context.sampled_axes();
        let is_plain = placement == Placement::default() && !axes.is_empty();
        match generator {
            SeededGenerator::Perlin(_) | SeededGenerator::Classic(..) if is_plain && !context.has_faded() => {
                if let Some(places) = self.sampling.grid.and_then(|grid| few_places(&axes, grid)) {
                    self.blame(part, WarningKind::Aliasing, format!(
                        "every sample lies at {places}, where this noise takes only a few values; lower the frequency or the step, until a cell holds several samples"
                    ));
                }
            }
            SeededGenerator::White(_) if is_plain => {
                if let Some(width) = axes.iter().find_map(|&axis| inexact_width(axis)) {
                    self.blame(part, WarningKind::Aliasing, format!(
                        "a cell is not exactly {width} samples wide, since its frequency is rounded, so samples on a border fall into either cell and a tile has seams; shift the layer by half a step, as with `shift = 0.5`, or make the width a power of two"
                    ));
                }
            }
            _ => {}
        }
    }

    fn fractal(&mut self, part: &'a Noise, input: &Noise, fractal: &Fractal, dimensions: usize) {
        let is_centred = matches!(input.core(), Definition::Generator(generator, ..) if !matches!(generator, SeededGenerator::Cellular { .. }));
        if fractal.shape.fold().is_none()
            || is_centred
            || !self.spend(100 + input.unshared_cost.min(MAX_COST))
        {
            return;
        }
        let Ok(field) = input.build() else { return };
        if field.bounds(dimensions).is_ok_and(|(low, high)| low < high && (low >= 0.0 || high <= 0.0)) {
            // Samples far apart, at steps that keep time with no lattice.
            let at = |index: u8| [1236.07, 2645.75, 3316.62].map(|stride| f64::from(index) * stride);
            let value =
                |[x, y, z]: [f64; 3]| if dimensions == 2 { field.at([x, y]) } else { field.at([x, y, z]) };
            let mean = (0..64).map(at).map(value).sum::<f32>() / 64.0;
            let offset = rounded(-mean);
            self.blame(part, WarningKind::NeverFolds, format!(
                "ridged and billow octaves fold where a noise crosses 0, and this one never does; give the noise `offset = {offset}` in a recipe's layer of its own, and the octaves to a layer `from` that"
            ));
        }
    }
}

/// Where a grid's samples lie in their cells, if that is at so few places that it shows.
fn few_places(axes: &[AxisSamples], grid: [GridAxis; 4]) -> Option<&'static str> {
    let are_at_most = |places: f64| axes.iter().all(|axis| is_whole(places * axis.spacing));
    // Two places along each axis give more values than a small grid has samples.
    let is_large = grid.iter().fold(1, |samples: usize, axis| samples.saturating_mul(axis.size)) >= 64;
    match are_at_most(1.0) {
        true => Some("the same place in its cell"),
        false => (is_large && are_at_most(2.0)).then_some("one of two places along each axis of its cell"),
    }
}

/// But for the rounding of a frequency to `f32`.
fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() <= 1e-6 * number.abs()
}

/// How many samples a cell is meant to hold, if some lie on its borders and rounding decides their side.
fn inexact_width(AxisSamples { origin, spacing }: AxisSamples) -> Option<f64> {
    let width = 1.0 / spacing.abs();
    (is_whole(width) && is_whole(origin / spacing) && width.round() * spacing.abs() != 1.0)
        .then_some(width.round())
}
