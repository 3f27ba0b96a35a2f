//! A [`Noise`]: a source, or a step that is applied to other noises.

use std::array::from_fn;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::call::MethodCall;
use super::extension::Extension;
use super::function::Function;
use super::generator_settings::{Placement, SeededGenerator};
use crate::basics::limits::MAX_DEPTH;
use crate::error::Error;
use crate::kernels::layers::code::Code;
use crate::kernels::layers::erosion::Eroder;

/// The description of a field: plain data, cheap to clone.
///
/// Start with a generator and chain steps onto it. Each step applies to all that comes before it.
/// A mistake in any step is kept, and [`build`](Noise::build) reports the first one. The [gallery](crate::gallery)
/// has a picture of each step.
///
/// ```
/// use lanenoise::Noise;
///
/// let land = Noise::perlin(1).frequency(1.0 / 900.0).fbm(4);
/// let peaks = Noise::simplex(2).frequency(1.0 / 300.0).ridged(6);
/// let world = &land + peaks * land.clone().clamp(0.0, 1.0);
/// let field = world.warp(Noise::perlin(3).frequency(1.0 / 200.0), 30.0).build()?;
///
/// let (low, high) = field.bounds(2)?;
/// assert!((low..=high).contains(&field.at([10.0, 20.0])));
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "each step returns a new description"]
pub struct Noise {
    pub(crate) node: Arc<Definition>,
    /// The steps in its longest chain. A run of sums, products, minima and maxima counts as one.
    depth: u32,
    /// What it would cost if nothing were shared. It stops at `u64::MAX`.
    pub(crate) unshared_cost: u64,
    /// About the highest frequency of any generator within, along each axis. The gradients of slopes depend on it.
    pub(super) frequencies: [f32; 4],
    /// Equal for equal descriptions, and seldom for others.
    pub(super) hash: u64,
}

#[derive(Clone, Debug)]
pub enum Definition {
    /// A description with a mistake in it, which `build` reports. Nothing is ever built on one.
    Invalid(Error),
    Generator(SeededGenerator, Placement, &'static Code),
    Constant(f32),
    Coordinate(usize),
    /// A source that is no generator.
    Extension(Arc<dyn Extension>),
    Step(Noise, Step),
}

/// Something done to a noise.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Frequency([f32; 4]),
    Period([u32; 4]),
    Tile([f64; 4]),
    Reseed(u64),
    Finest(f64),
    KeepDetail,
    Lookup(Noise),
    Fractal(Fractal),
    Rotate {
        axis: [f64; 3],
        degrees: f64,
    },
    Shift([f64; 4]),
    Warp {
        by: Noise,
        strength: f32,
    },
    WarpAxes {
        by: Vec<Noise>,
        strength: f32,
    },
    Position(Vec<Noise>),
    Axes(Vec<usize>),
    Slope(Slope),
    /// With the operands after the input.
    Extension(Arc<dyn Extension>, Vec<Noise>),
    /// With the operands after the first.
    Apply(Function, Vec<Noise>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slope {
    Along(usize),
    /// The length of the gradient.
    Steepest,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fractal {
    pub shape: Shape,
    pub octaves: u32,
    pub lacunarity: f32,
    pub gain: f32,
    /// It takes the place of `gain`.
    pub gain_from: Option<Noise>,
    pub weighting: f32,
    /// What each octave's amplitude is multiplied by. If there are none, that is 1.
    pub amplitudes: Option<Arc<[f32]>>,
}

impl Fractal {
    /// One octave, as it is.
    pub const ONE: Fractal = Fractal {
        shape: Shape::Fbm,
        octaves: 1,
        lacunarity: 2.0,
        gain: 0.5,
        gain_from: None,
        weighting: 0.0,
        amplitudes: None,
    };

    pub fn factor(&self, octave: usize) -> f32 {
        self.amplitudes.as_ref().map_or(1.0, |amplitudes| amplitudes[octave])
    }

    /// Whether its octaves are made at amplitude 1 and then blended, and not summed.
    pub fn is_blended(&self) -> bool {
        self.shape == Shape::PingPong || self.gain_from.is_some() || self.weighting != 0.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Fbm,
    Ridged,
    Billow,
    PingPong,
    Eroded { damping: f32, code: &'static Eroder },
}

impl Shape {
    /// That of its method.
    pub fn name(self) -> &'static str {
        match self {
            Shape::Fbm => "fbm",
            Shape::Ridged => "ridged",
            Shape::Billow => "billow",
            Shape::PingPong => "ping_pong",
            Shape::Eroded { .. } => "eroded",
        }
    }

    /// -1 if the octaves are folded into ridges, and 1 if into billows.
    pub fn fold(self) -> Option<f32> {
        match self {
            Shape::Ridged => Some(-1.0),
            Shape::Billow => Some(1.0),
            Shape::Fbm | Shape::PingPong | Shape::Eroded { .. } => None,
        }
    }
}

impl Step {
    /// The other noises that it uses.
    pub fn operands(&self) -> &[Noise] {
        match self {
            Step::Warp { by: other, .. } | Step::Lookup(other) => std::slice::from_ref(other),
            Step::WarpAxes { by: others, .. }
            | Step::Position(others)
            | Step::Extension(_, others)
            | Step::Apply(_, others) => others,
            Step::Fractal(fractal) => fractal.gain_from.as_slice(),
            _ => &[],
        }
    }

    /// The same step with other operands, of which there must be as many.
    pub fn with_operands(&self, operands: &[Noise]) -> Step {
        let mut step = self.clone();
        match &mut step {
            Step::Warp { by: other, .. } | Step::Lookup(other) => std::slice::from_mut(other),
            Step::WarpAxes { by: others, .. }
            | Step::Position(others)
            | Step::Extension(_, others)
            | Step::Apply(_, others) => others,
            Step::Fractal(fractal) => fractal.gain_from.as_mut_slice(),
            _ => &mut [],
        }
        .clone_from_slice(operands);
        step
    }

    pub fn call(&self) -> MethodCall {
        match *self {
            Step::Frequency(frequency) => MethodCall::per_axis("frequency", frequency),
            Step::Period(cells) => MethodCall::per_axis("period", cells),
            Step::Tile(size) => MethodCall::per_axis("tile", size),
            Step::Reseed(seed) => MethodCall::new("reseed", [seed as f64]),
            Step::Finest(wavelength) => MethodCall::new("finest", [wavelength]),
            Step::KeepDetail => MethodCall::bare("keep_detail"),
            Step::Lookup(_) => MethodCall::bare("lookup"),
            Step::Fractal(ref fractal) => MethodCall::new(fractal.shape.name(), [fractal.octaves]),
            Step::Rotate { degrees, .. } => MethodCall::new("rotate", [degrees]),
            Step::Shift(offset) => MethodCall::per_axis("shift", offset),
            Step::Warp { strength, .. } => MethodCall::new("warp", [strength]),
            Step::WarpAxes { strength, .. } => MethodCall::new("warp_axes", [strength]),
            Step::Position(_) => MethodCall::bare("position"),
            Step::Axes(ref axes) => MethodCall::new("axes", axes.iter().map(|&axis| axis as f64)),
            Step::Slope(Slope::Along(axis)) => MethodCall::bare(["dx", "dy", "dz"][axis]),
            Step::Slope(Slope::Steepest) => MethodCall::bare("slope"),
            Step::Extension(ref extension, _) => extension.call(),
            Step::Apply(ref function, _) => MethodCall::new(function.name, function.settings.iter().copied()),
        }
    }

    /// Whether it only changes the settings of the generators within.
    pub fn is_setting(&self) -> bool {
        matches!(
            self,
            Step::Frequency(_)
                | Step::Period(_)
                | Step::Tile(_)
                | Step::Reseed(_)
                | Step::Finest(_)
                | Step::KeepDetail
        )
    }

    /// The highest frequencies in the step and in all that it uses, where those of its input are `own`.
    fn frequencies(&self, own: [f32; 4]) -> [f32; 4] {
        let highest = |some: &[f32]| some.iter().copied().fold(0.0, f32::max);
        let times = |frequency: f32, factor: f32| (frequency * factor).min(f32::MAX);
        let own = from_fn(|axis| match self {
            Step::Frequency(factors) => times(own[axis], factors[axis].abs()),
            Step::Fractal(fractal) => {
                (1..fractal.octaves).fold(own[axis], |so_far, _| times(so_far, fractal.lacunarity.max(1.0)))
            }
            Step::Axes(axes) => axes.iter().position(|&old| old == axis).map_or(0.0, |new| own[new]),
            Step::Rotate { axis: [0.0, 0.0, _], .. } => {
                if axis < 2 {
                    highest(&own[..2])
                } else {
                    own[axis]
                }
            }
            Step::Rotate { .. } if axis < 3 => highest(&own[..3]),
            // As if its coordinates changed as fast as the position does.
            Step::Position(coordinates) => highest(&own[..coordinates.len()]),
            Step::Extension(extension, _) => extension.frequencies(own)[axis],
            _ => own[axis],
        });
        self.operands()
            .iter()
            .fold(own, |all, operand| from_fn(|axis| all[axis].max(operand.frequencies[axis])))
    }

    /// The cost of the step and of all that it uses, where its input costs `input`.
    fn cost(&self, input: u64) -> u64 {
        let operands =
            self.operands().iter().fold(0, |cost, operand| operand.unshared_cost.saturating_add(cost));
        match self {
            _ if self.is_setting() => input,
            Step::Fractal(fractal) if fractal.is_blended() => {
                input.saturating_add(9).saturating_mul(fractal.octaves.into()).saturating_add(operands)
            }
            // The input, and two more for each axis.
            Step::Slope(_) => input.saturating_mul(9).saturating_add(80),
            Step::Extension(extension, _) => extension.cost(input.saturating_add(operands)),
            Step::Lookup(_) => input.saturating_add(operands).saturating_add(9),
            Step::Fractal(fractal) => input.saturating_mul(fractal.octaves.into()),
            Step::Warp { .. } => input.saturating_add(operands.saturating_mul(4)).saturating_add(1),
            Step::Apply(function, _) => input.saturating_add(operands).saturating_add(function.cost),
            _ => input.saturating_add(operands).saturating_add(1),
        }
    }
}

impl Definition {
    pub fn call(&self) -> MethodCall {
        match self {
            Definition::Invalid(_) => MethodCall::bare("invalid"),
            Definition::Generator(generator, ..) => generator.call(),
            Definition::Constant(value) => MethodCall::new("constant", [*value]),
            Definition::Coordinate(axis) => MethodCall::new("coordinate", [*axis as f64]),
            Definition::Extension(source) => source.call(),
            Definition::Step(_, step) => step.call(),
        }
    }

    /// Those that its call leaves out. Without them, noises that differ in nothing else would have one hash.
    fn other_settings(&self) -> Option<MethodCall> {
        match self {
            Definition::Generator(SeededGenerator::Cellular { jitter, .. }, ..) => {
                Some(MethodCall::new("jitter", [*jitter]))
            }
            Definition::Extension(it) | Definition::Step(_, Step::Extension(it, _)) => {
                Some(MethodCall::new("", it.other_settings()))
            }
            Definition::Step(_, Step::Rotate { axis, .. }) => Some(MethodCall::new("rotate_about", *axis)),
            Definition::Step(
                _,
                Step::Fractal(Fractal { shape, lacunarity, gain, weighting, amplitudes, .. }),
            ) => {
                let damping = if let Shape::Eroded { damping, .. } = shape { *damping } else { 0.0 };
                let amplitudes = amplitudes.as_deref().unwrap_or_default().iter().copied();
                Some(MethodCall::new("fractal", amplitudes.chain([*lacunarity, *gain, *weighting, damping])))
            }
            _ => None,
        }
    }

    fn accumulates(&self) -> bool {
        matches!(self, Definition::Step(_, Step::Apply(function, _)) if function.accumulates())
    }

    fn parts(&self) -> impl Iterator<Item = &Noise> {
        let step = if let Definition::Step(input, step) = self { Some((input, step)) } else { None };
        step.into_iter().flat_map(|(input, step)| std::iter::once(input).chain(step.operands()))
    }
}

impl Noise {
    /// A node whose settings have passed their checks, and whose parts are valid.
    pub(crate) fn new(node: Definition) -> Noise {
        let (unshared_cost, frequencies) = match &node {
            Definition::Step(input, step) => {
                (step.cost(input.unshared_cost), step.frequencies(input.frequencies))
            }
            Definition::Extension(source) => (source.cost(0), source.frequencies([0.0; 4])),
            Definition::Generator(..) => (1, [1.0; 4]),
            Definition::Invalid(_) | Definition::Constant(_) | Definition::Coordinate(_) => (1, [0.0; 4]),
        };
        let depth_over =
            |part: &Noise| part.depth + u32::from(!(node.accumulates() && part.node.accumulates()));
        let (depth, mut hasher) = (node.parts().map(depth_over).max().unwrap_or(1), DefaultHasher::new());
        node.call().hash(&mut hasher);
        node.other_settings().hash(&mut hasher);
        node.parts().for_each(|part| part.hash.hash(&mut hasher));
        Noise { node: Arc::new(node), depth, unshared_cost, frequencies, hash: hasher.finish() }
    }

    /// A source, unless its check has failed.
    pub(crate) fn checked(check: Result<(), Error>, source: Definition) -> Noise {
        match check {
            Ok(()) => Noise::new(source),
            Err(error) => Noise::invalid(error.in_step(|| source.call().to_string())),
        }
    }

    pub(crate) fn invalid(error: Error) -> Noise {
        Noise::new(Definition::Invalid(error))
    }

    pub(crate) fn error(&self) -> Option<&Error> {
        if let Definition::Invalid(error) = &*self.node { Some(error) } else { None }
    }

    /// Its mistake, for a recipe, which names the line and not the step.
    #[cfg(feature = "recipes")]
    pub(crate) fn cause(&self) -> Option<Error> {
        self.error().cloned().map(Error::without_step)
    }

    /// What this becomes when the next method fails. An earlier mistake comes first.
    pub(crate) fn failing(self, method: MethodCall, error: Error) -> Noise {
        if self.error().is_some() {
            return self;
        }
        Noise::invalid(error.in_step(|| format!("{}.{method}", self.chain_of_calls())))
    }

    /// The calls that made it, such as `perlin(1).frequency(0.01).fbm(4)`. A long chain loses its middle.
    pub(crate) fn chain_of_calls(&self) -> String {
        const LAST_CALLS: usize = 5;
        let mut chain: Vec<&Noise> =
            std::iter::successors(Some(self), |noise| noise.parts().next()).collect();
        let source = chain.pop().unwrap_or(self).node.call();
        let steps = chain.iter().take(LAST_CALLS).rev().map(|step| format!(".{}", step.node.call()));
        format!("{source}{}{}", if chain.len() > LAST_CALLS { "…" } else { "" }, steps.collect::<String>())
    }

    /// Adds a step, unless `check` or an earlier step has failed.
    pub(crate) fn then(self, check: Result<(), Error>, step: Step) -> Noise {
        let error = step.operands().iter().find_map(Noise::error).cloned().or(check.err());
        if let Some(error) = self.error().cloned().or(error) {
            return self.failing(step.call(), error);
        }
        let noise = Noise::new(Definition::Step(self, step));
        if noise.depth > MAX_DEPTH { Noise::invalid(Error::TooDeep) } else { noise }
    }

    /// Rebuilds the outermost node that `change` accepts, looking through settings and fractals.
    pub(crate) fn amend(self, amendment: Amendment, change: impl Fn(&mut Definition) -> bool) -> Noise {
        self.amend_through(|step| step.is_setting() || matches!(step, Step::Fractal(_)), amendment, change)
    }

    /// The same, looking through the steps that are `passed`.
    pub(crate) fn amend_through(
        self,
        is_passed: fn(&Step) -> bool,
        Amendment { method, needs, check }: Amendment,
        change: impl Fn(&mut Definition) -> bool,
    ) -> Noise {
        let (mut node, mut outer) = ((*self.node).clone(), Vec::new());
        while !change(&mut node) {
            match node {
                Definition::Step(inner, step) if is_passed(&step) => {
                    outer.push(step);
                    node = (*inner.node).clone();
                }
                _ => return self.failing(MethodCall::bare(method), Error::misplaced(method, needs)),
            }
        }
        let amended = match (node, check) {
            (_, Err(error)) => return self.failing(MethodCall::bare(method), error),
            (Definition::Step(input, step), _) => input.then(Ok(()), step),
            (source, _) => Noise::new(source),
        };
        outer.into_iter().rev().fold(amended, |noise, step| noise.then(Ok(()), step))
    }

    /// The node under any settings.
    pub(crate) fn core(&self) -> &Definition {
        let mut node = &*self.node;
        while let Definition::Step(inner, step) = node
            && step.is_setting()
        {
            node = &inner.node;
        }
        node
    }

    /// The noises directly within: a step's input, and then its operands.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Noise> {
        self.node.parts()
    }

    /// What is equal only for a noise and its clones.
    pub(crate) fn address(&self) -> *const Definition {
        Arc::as_ptr(&self.node)
    }
}

/// A method that changes a setting of an earlier step, as `gain` does.
pub struct Amendment {
    pub method: &'static str,
    /// The kind of step that it applies to.
    pub needs: &'static str,
    /// Of its arguments.
    pub check: Result<(), Error>,
}

/// A sum of thousands of noises is as many nodes deep, so dropping it must not recurse.
impl Drop for Noise {
    fn drop(&mut self) {
        fn take_parts(noise: &mut Noise, orphans: &mut Vec<Noise>) {
            if let Some(node @ Definition::Step(..)) = Arc::get_mut(&mut noise.node) {
                orphans.extend(node.parts().cloned());
                *node = Definition::Constant(0.0);
            }
        }
        let mut orphans = Vec::new();
        take_parts(self, &mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            take_parts(&mut orphan, &mut orphans);
        }
    }
}
