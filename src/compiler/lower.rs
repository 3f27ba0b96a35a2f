//! Turns descriptions into a graph.
//!
//! A part that is met again in the same scope is not walked again, which keeps the time in proportion
//! to the graph, and not to the number of its paths.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::demand::Demand;
use super::detail::Means;
use super::fractals::Fractals;
use super::part::{self, Detail, Next, Part, Place, Target, Watched};
use super::rotation::rotation;
use super::scope::Scope;
use super::{moves, slopes};
use crate::basics::limits::{MAX_COST, MAX_FADED_COST, MAX_NESTING};
#[cfg(any(feature = "path", feature = "stamps", feature = "rivers"))]
use crate::describe::extension::InnerPoints;
use crate::describe::extension::{InnerLattice, Site};
use crate::describe::noise::{Definition, Fractal, Noise, Step};
use crate::error::Error;
use crate::graph::builder::GraphBuilder;
use crate::graph::ids::ValueId;
use crate::graph::nodes::{Graph, Label};
use crate::graph::source::EngineSource;

/// How many parts may be walked for each unit of cost. Parts that turn out equal cost nothing, and
/// nested fractals could have any number of them.
const VISITS: usize = 8;

/// The named parts of descriptions, by their addresses. There are none unless a program is to be explained.
#[derive(Default)]
pub struct Labels(pub HashMap<usize, Label>);

impl Labels {
    /// That of a part, or else of the outermost named one under its settings.
    fn of(&self, mut noise: &Noise) -> Option<Label> {
        loop {
            match (self.0.get(&noise.address().addr()), &*noise.node) {
                (None, Definition::Step(inner, step)) if step.is_setting() => noise = inner,
                (label, _) => return label.copied(),
            }
        }
    }
}

pub struct Lowered {
    pub graph: Graph,
    /// Whether another target could have another graph.
    pub depends_on_target: bool,
    /// Whether some number of dimensions could have a [`refusal`].
    pub may_be_refused: bool,
}

/// Lowers the descriptions for [`Target::CHECK`], unless they cost too much.
pub fn lower_checked(noises: &[Noise], labels: &Labels) -> Result<Lowered, Error> {
    // Whatever is within a limit even with nothing shared needs no counting.
    let budget = |limit: u64| {
        let may_exceed = noises.iter().any(|noise| noise.unshared_cost > limit);
        may_exceed.then(|| (limit as usize).saturating_mul(noises.len()))
    };
    if let Some(budget) = budget(MAX_FADED_COST).filter(|_| noises.iter().any(fades)) {
        // Any other mistake is left to the check below, so that the same one is always reported.
        let is_too_costly = |dimensions| {
            let target = Target { dimensions, detail: Detail::Counted };
            matches!(lower_within(noises, labels, target, budget), Err(Error::TooCostly))
        };
        if (2..=4).any(is_too_costly) {
            return Err(Error::TooCostly);
        }
    }
    lower_within(noises, labels, Target::CHECK, budget(MAX_COST).unwrap_or(usize::MAX))
}

/// Why descriptions that have passed [`lower_checked`] cannot be sampled in so many dimensions, if they cannot.
pub fn refusal(noises: &[Noise], dimensions: usize) -> Option<Error> {
    lower_within(noises, &Labels::default(), Target { dimensions, detail: Detail::Counted }, usize::MAX).err()
}

/// For descriptions that have passed [`lower_checked`], and have no [`refusal`].
pub fn lower(noises: &[Noise], labels: &Labels, target: Target) -> Graph {
    lower_within(noises, labels, target, usize::MAX)
        .expect("building has met every mistake that any target has")
        .graph
}

fn fades(noise: &Noise) -> bool {
    let (mut seen, mut found) = (HashSet::new(), false);
    noise.visit(|part| {
        found |= matches!(*part.node, Definition::Step(_, Step::Finest(_)));
        !found && seen.insert(part.address())
    });
    found
}

fn lower_within(noises: &[Noise], labels: &Labels, target: Target, budget: usize) -> Result<Lowered, Error> {
    let mut lowering = Lowering::new(target, Means::default(), budget, 0);
    let graph = lowering.graph_of(noises, labels, Scope::ROOT, 1)?;
    let depends_on_target = lowering.target.has_mattered;
    let may_be_refused = lowering.demands_too_much || lowering.doubts_dimensions && depends_on_target;
    Ok(Lowered { graph, depends_on_target, may_be_refused })
}

struct Lowering {
    nodes: GraphBuilder,
    target: Watched,
    means: Means,
    parts: HashMap<part::PartKey, ValueId>,
    /// The parts that have been walked for the programs within this one.
    inner_parts: usize,
    budget: usize,
    /// How many programs this one lies within.
    nesting: usize,
    /// In the units that the scopes' paces start from.
    demand: Demand,
    demands_too_much: bool,
    doubts_dimensions: bool,
}

/// The place of an extension in a lowering.
struct Extending<'a> {
    lowering: &'a mut Lowering,
    part: Part<'a>,
}

/// Where a program within another is sampled.
struct Inner {
    scope: Scope,
    dimensions: usize,
    demand: Demand,
    /// As in a [`Place`].
    copies: u64,
}

impl Extending<'_> {
    /// The samples of the extension itself, in the units of its scaled position.
    fn demand(&self, dimensions: usize) -> Demand {
        let demand = self.lowering.demand.scaled(self.part.place.scope.least_pace(dimensions));
        demand.scattered_if(self.lowering.nodes.has_left_grid)
    }
}

impl Site for Extending<'_> {
    fn graph(&mut self) -> &mut GraphBuilder {
        &mut self.lowering.nodes
    }

    fn add_source_of(
        &mut self,
        input: Option<ValueId>,
        source: Arc<dyn EngineSource>,
        rates: [f64; 4],
    ) -> Result<ValueId, Error> {
        let Extending { lowering, part: Part { place, .. } } = self;
        // A turn out of the plane takes a caller's two dimensions to three.
        lowering.doubts_dimensions |=
            source.most_dimensions().is_some() && place.dimensions.is_none() && lowering.nodes.has_left_grid;
        place.source(&mut lowering.nodes, source, rates, input)
    }

    fn graph_of_parts(&mut self, lattice: InnerLattice) -> Result<(Graph, usize), Error> {
        let parts: Vec<Noise> = self.part.noise.parts().cloned().collect();
        let (scope, dimensions) = (self.part.place.scope, lattice.dimensions);
        let demand = self.demand(dimensions).on(lattice);
        let scope = lattice.finest.map_or(scope.moved(), |finest| scope.smoothed(finest));
        self.lowering.inner_graph(&parts, Inner { scope, dimensions, demand, copies: self.part.place.copies })
    }

    #[cfg(any(feature = "path", feature = "stamps", feature = "rivers"))]
    fn graph_of_part(&mut self, part: usize, points: InnerPoints) -> Result<(Graph, usize), Error> {
        let parts: Vec<Noise> = self.part.noise.parts().skip(part).take(1).cloned().collect();
        let (scope, dimensions) = (self.part.place.scope.moved(), points.dimensions);
        let demand = self.demand(dimensions).at_points(points.count);
        let scope = if points.decides_places { scope.with_all_detail() } else { scope.never_repeating() };
        self.lowering.inner_graph(&parts, Inner { scope, dimensions, demand, copies: self.part.place.copies })
    }

    fn dimensions(&mut self) -> usize {
        self.lowering.target.dimensions(&self.part.place)
    }

    fn seed(&self, seed: u64, kind: u64) -> u64 {
        self.part.place.scope.seed(seed, kind)
    }

    fn presence(&mut self, frequency: f64, dimensions: usize) -> f32 {
        let place = Place { dimensions: Some(dimensions), ..self.part.place };
        self.lowering.target.presence(place.scope.finer(frequency), &place)
    }

    fn repeat(&self, axis: usize, cell: f64) -> Option<f64> {
        self.part.place.scope.repeat(axis, cell)
    }

    #[cfg(any(feature = "blur", feature = "stamps"))]
    fn tile(&self, axis: usize) -> Option<f64> {
        self.part.place.scope.tile(axis)
    }

    fn check_tile(&self, axis: usize, cell: f64, expected: &'static str) -> Result<(), Error> {
        self.part.place.scope.check_tile(axis, cell, expected)
    }

    fn forbid_tile(&self, axis: usize) -> Result<(), Error> {
        self.part.place.scope.coordinate_scale(axis).map(drop)
    }
}

impl Lowering {
    fn new(target: Target, means: Means, budget: usize, nesting: usize) -> Lowering {
        let (nodes, target, parts) = (GraphBuilder::default(), Watched::new(target), HashMap::new());
        Lowering {
            nodes,
            target,
            means,
            parts,
            inner_parts: 0,
            budget,
            nesting,
            demand: Demand::ONE,
            demands_too_much: false,
            doubts_dimensions: false,
        }
    }

    /// That of some noises at the caller's position, within fractals that have so many octaves.
    fn graph_of(
        &mut self,
        noises: &[Noise],
        labels: &Labels,
        scope: Scope,
        copies: u64,
    ) -> Result<Graph, Error> {
        let axes = [0, 1, 2, 3].map(|axis| self.nodes.axis(axis));
        let place = Place { scope, position: axes, signed: axes, dimensions: None, copies };
        let outputs =
            noises.iter().map(|noise| self.walk(Part { noise, place }, labels)).collect::<Result<_, _>>()?;
        Ok(Graph { outputs, ..std::mem::take(&mut self.nodes.graph) })
    }

    /// The graph of noises that a step samples with a program of its own, and its cost.
    fn inner_graph(&mut self, noises: &[Noise], inner: Inner) -> Result<(Graph, usize), Error> {
        if self.nesting == MAX_NESTING {
            let setting = "the depth of gullies, interpolations, blurs, stamps, rivers and paths' heights within each other";
            return Err(Error::setting(setting, MAX_NESTING + 1, format!("at most {MAX_NESTING}")));
        }
        let Inner { scope, dimensions, demand, copies } = inner;
        // Building accepts it, since a stored recipe may be sampled in fewer dimensions.
        match self.target.detail() {
            Detail::Counted => demand.check()?,
            Detail::Whole | Detail::Faded => self.demands_too_much |= demand.check().is_err(),
        }
        let (target, means) =
            (Target { dimensions, detail: self.target.detail() }, std::mem::take(&mut self.means));
        let mut inner = Box::new(Lowering::new(target, means, self.budget, self.nesting + 1));
        inner.demand = demand.scaled(1.0 / scope.least_pace(dimensions).max(f64::MIN_POSITIVE));
        let graph = inner.graph_of(noises, &Labels::default(), scope, copies)?;
        self.demands_too_much |= inner.demands_too_much;
        self.doubts_dimensions |= inner.doubts_dimensions;
        self.nodes.graph.is_slow_to_start |= graph.is_slow_to_start;
        self.inner_parts += inner.parts.len() + inner.inner_parts;
        self.target.has_mattered |= inner.target.has_mattered;
        self.means = inner.means;
        Ok((graph, inner.nodes.cost))
    }

    /// With a stack of its own, so that a deep description needs no more of the thread's.
    fn walk(&mut self, root: Part, labels: &Labels) -> Result<ValueId, Error> {
        let budget = self.budget;
        let mut open = vec![(root.noise, root.entered(), labels.of(root.noise), Vec::new())];
        loop {
            if self.nodes.cost > budget || (self.parts.len() + self.inner_parts) / VISITS > budget {
                return Err(Error::TooCostly);
            }
            let last = open.len() - 1;
            let (with_settings, part, label, done) = &mut open[last];
            self.nodes.label = *label;
            match self.next(*part, done).map_err(|error| error.in_step(|| with_settings.chain_of_calls()))? {
                Next::Needs(inner) => {
                    let (label, entered) = (labels.of(inner.noise).or(*label), inner.entered());
                    match self.parts.get(&entered.key()) {
                        Some(&id) => done.push(id),
                        None => open.push((inner.noise, entered, label, Vec::new())),
                    }
                }
                Next::Done(id) if last == 0 => {
                    return if self.nodes.cost > budget { Err(Error::TooCostly) } else { Ok(id) };
                }
                Next::Done(id) => {
                    self.parts.insert(part.key(), id);
                    open.pop();
                    open[last - 1].3.push(id);
                }
            }
        }
    }

    /// Goes on with a part, given the nodes of the inner parts that it has asked for so far.
    fn next<'a>(&mut self, part: Part<'a>, done: &[ValueId]) -> Result<Next<'a>, Error> {
        let (Lowering { nodes, target, means, .. }, place) = (&mut *self, part.place);
        let (input, step) = match *part.noise.node {
            Definition::Invalid(ref error) => return Err(error.clone()),
            Definition::Generator(..) => {
                return Fractals { nodes, target, means }.next(part, part.noise, &Fractal::ONE, done);
            }
            Definition::Constant(value) => return Ok(Next::Done(nodes.constant(value))),
            Definition::Coordinate(axis) => {
                let scale = place.scope.coordinate_scale(axis)?;
                return Ok(Next::Done(match place.dimensions {
                    Some(dimensions) if axis >= dimensions => nodes.constant(0.0),
                    _ => nodes.coordinate(place.signed[axis], axis, scale, place.dimensions.is_none()),
                }));
            }
            Definition::Extension(ref source) => {
                return source.clone().lower(&mut Extending { lowering: self, part }, &[]).map(Next::Done);
            }
            Definition::Step(ref input, ref step) => (input, step),
        };
        // A step that moves the position needs its operands first, and then its input at the new place.
        let operands = step.operands();
        let (moved, inner) = match *step {
            Step::Fractal(ref fractal) => {
                return Fractals { nodes, target, means }.next(part, input, fractal, done);
            }
            Step::Slope(slope) => {
                return slopes::next(nodes, place, (input, slope), target.dimensions(&place), done);
            }
            Step::Warp { ref by, .. } if done.len() < 4 => {
                return Ok(Next::Needs(part.inner(by, place.scope.pushing(done.len()))));
            }
            Step::WarpAxes { .. } | Step::Position(_) if done.len() < operands.len() => {
                return Ok(Next::Needs(part.inner(&operands[done.len()], place.scope)));
            }
            Step::Warp { strength, .. } => (moves::warp(nodes, place, &done[..4], strength)?, done.get(4)),
            Step::WarpAxes { strength, .. } => {
                (moves::warp(nodes, place, &done[..operands.len()], strength)?, done.get(operands.len()))
            }
            Step::Position(_) => {
                (moves::position(nodes, place, &done[..operands.len()]), done.get(operands.len()))
            }
            Step::Shift(offset) => (moves::shift(nodes, place, offset)?, done.first()),
            Step::Axes(ref axes) => {
                (moves::axes(nodes, place, axes, target.dimensions(&place)), done.first())
            }
            Step::Rotate { axis, degrees } => {
                (moves::turn(nodes, place, &rotation(axis, degrees), target)?, done.first())
            }
            Step::Lookup(_) => (moves::lookup(nodes, place, input)?, done.first()),
            Step::Apply(ref function, _) => {
                return Ok(match part.noise.parts().nth(done.len()) {
                    Some(operand) => Next::Needs(part.inner(operand, place.scope)),
                    None => Next::Done(function.lower(nodes, done)),
                });
            }
            Step::Extension(ref extension, _) => {
                return match part.noise.parts().nth(done.len()).filter(|_| extension.reads_its_parts()) {
                    Some(operand) => Ok(Next::Needs(part.inner(operand, place.scope))),
                    None => {
                        extension.clone().lower(&mut Extending { lowering: self, part }, done).map(Next::Done)
                    }
                };
            }
            Step::Frequency(_)
            | Step::Period(_)
            | Step::Tile(_)
            | Step::Reseed(_)
            | Step::Finest(_)
            | Step::KeepDetail => unreachable!("a part's settings are in its scope once it is entered"),
        };
        let noise = if let Step::Lookup(layer) = step { layer } else { input };
        Ok(match inner {
            None => Next::Needs(Part { noise, place: moved.place }),
            Some(&inner) => Next::Done(moved.back(nodes, inner)),
        })
    }
}
