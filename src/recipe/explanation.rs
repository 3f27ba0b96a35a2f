//! Watches a fill, and reports what each of a recipe's layers did in it.
//!
//! It is public only for lanenoise's own packages, and may change in any release.

use std::array::from_fn;
use std::collections::{BTreeSet, HashMap};
use std::panic::AssertUnwindSafe;
use std::sync::{Mutex, PoisonError};

use super::document::Recipe;
use crate::compiler::axes::{Arrangement, Axes};
use crate::compiler::lower::Labels;
use crate::compiler::program::Program;
use crate::engine::call::Call;
use crate::engine::grid_axis::GridAxis;
use crate::engine::plan;
use crate::engine::watcher::Watcher;
use crate::error::{AXES, Error};
use crate::graph::ids::Id;
use crate::graph::nodes::{Label, Node};
pub use crate::kernels::layers::tally::Tally;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Planes;
use crate::sample::field::Field;
use crate::sample::grid::Grid;

/// Each time is the median of so many rounds, since anything else on the machine can spoil one.
const ROUNDS: usize = 5;
/// A round fills the grid again and again for about this many seconds, but at most so many times.
const ROUND_SECONDS: f64 = 0.02;
const MOST_FILLS: usize = 100;
/// A round lasts longer if it would have fewer of the clock's ticks. A browser's may be a millisecond long.
const ROUND_TICKS: f64 = 100.0;

/// What one layer did.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The steps that lie in no named layer have none.
    pub name: Option<String>,
    /// Its generators' names, each with its number of octaves in all.
    pub generators: Vec<(&'static str, usize)>,
    /// Its operators, moves and look-ups.
    pub steps: usize,
    pub paths: Tally,
    /// Those of the grid's axes that its costliest part varies along, if that is not all of them.
    pub hoisted_to: Option<Vec<&'static str>>,
    /// The share of its work that was not skipped.
    pub computed: f64,
    /// Its share of the fill's time.
    pub time: f64,
    /// How many other layers read what it computes.
    pub readers: usize,
    /// The other layers whose noise it asks for too, and so gets for nothing.
    pub twins: Vec<String>,
}

/// The seconds that one fill takes, and a report for each layer that has a part in the field.
#[derive(Debug)]
pub struct Explanation {
    pub seconds: f64,
    /// How the engine runs the call, in words.
    pub plan: String,
    pub reports: Vec<Report>,
}

/// What the watcher has seen of one node.
#[derive(Clone, Copy, Default)]
struct Seen {
    samples: usize,
    seconds: f64,
    paths: Tally,
}

struct Stopwatch<'a> {
    clock: AssertUnwindSafe<&'a (dyn Fn() -> f64 + Sync)>,
    /// When it last saw a node, and what it has seen of each.
    notes: Mutex<(f64, Vec<Seen>)>,
}

impl Watcher for Stopwatch<'_> {
    /// The time that it takes to decide on a node counts as that node's.
    fn computed(&self, id: Id, samples: usize, paths: Tally) {
        let (last, all) = &mut *self.notes.lock().unwrap_or_else(PoisonError::into_inner);
        // One reading ends this node's time and starts the next one's, so that a coarse clock's ticks all count.
        let now = (self.clock.0)();
        all[id] = Seen {
            samples: all[id].samples + samples,
            seconds: all[id].seconds + (now - std::mem::replace(last, now)),
            paths: all[id].paths + paths,
        };
    }
}

/// Fills a grid, with the gradient if `has_slopes`. The field's description is one of the recipe's layers, perhaps with
/// further steps. `clock` tells the time in seconds. The scalar kernel has no paths, and gives empty reports.
///
/// # Errors
/// Those of [`Field::fill_grid`].
pub fn explain<const D: usize>(
    field: &Field,
    recipe: Option<&Recipe>,
    grid: &Grid<D>,
    has_slopes: bool,
    clock: &(dyn Fn() -> f64 + Sync),
) -> Result<Explanation, Error> {
    watch(field, recipe, &grid.four_axes()[..D], grid.samples()?, has_slopes, clock)
}

/// The same for any number of dimensions, so that it is compiled once.
fn watch(
    field: &Field,
    recipe: Option<&Recipe>,
    own_axes: &[GridAxis],
    samples: usize,
    has_slopes: bool,
    clock: &(dyn Fn() -> f64 + Sync),
) -> Result<Explanation, Error> {
    let (dimensions, axes) =
        (own_axes.len(), from_fn(|axis| own_axes.get(axis).copied().unwrap_or(GridAxis::ABSENT)));
    let named: Vec<_> = recipe.into_iter().flat_map(Recipe::named_noises).collect();
    // Of two names for one description, the first stands.
    let labels: HashMap<usize, Label> =
        named.iter().enumerate().rev().map(|(label, it)| (it.1.address().addr(), label as Label)).collect();
    let program = &Program::new(std::slice::from_ref(field.noise()), Labels(labels))?;
    program.check(dimensions)?;
    let wanted = if has_slopes { Wanted::Slopes } else { Wanted::Values };
    let call = Call { program, kernel: field.sampler.kernel, dimensions, wanted, watcher: None };
    let (planes, variant) = (if has_slopes { 1 + dimensions } else { 1 }, call.variant());
    let mut floats = vec![0.0; planes * samples];
    let mut fill = |watcher: Option<&dyn Watcher>| {
        let start = clock();
        if samples > 0 {
            let out = &mut Planes::strided(&mut floats, planes, samples, samples);
            crate::engine::grid::fill(&Call { watcher, ..call }, &axes, out);
        }
        clock() - start
    };

    // The first fill compiles the program and finds its memory.
    fill(None);
    let (before, mut fills, mut seconds) = (clock(), 0, f64::INFINITY);
    let start = (0..1_000_000).map(|_| clock()).find(|&now| now > before).unwrap_or(before);
    let round = (ROUND_TICKS * (start - before)).clamp(ROUND_SECONDS, 5.0 * ROUND_SECONDS);
    while fills == 0 || fills < MOST_FILLS && clock() - start < round {
        (fills, seconds) = (fills + 1, fill(None).min(seconds));
    }
    let rounds: [Vec<Seen>; ROUNDS] = from_fn(|_| {
        let notes = Mutex::new((clock(), vec![Seen::default(); variant.analysis.facts.len()]));
        let stopwatch = Stopwatch { clock: AssertUnwindSafe(clock), notes };
        (0..fills).for_each(|_| _ = fill(Some(&stopwatch)));
        stopwatch.notes.into_inner().unwrap_or_else(PoisonError::into_inner).1
    });

    let size = axes.map(|axis| axis.size);
    let (graph, grid_axes) = (&variant.analysis.graph, Axes::those(|axis| size[axis] > 1));
    let node_axes = &variant.arranged(Arrangement::Grid(grid_axes)).hoisting.axes;
    let mut drafts = vec![Draft::default(); named.len() + 1];
    let place = |id: Id| graph.labels[id].map_or(named.len(), |label| label as usize);
    for (id, node) in
        graph.nodes.iter().enumerate().filter(|(_, node)| !matches!(node, Node::Axis(_) | Node::Constant(_)))
    {
        drafts[place(id)].add(
            node,
            rounds.each_ref().map(|seen| seen[id]),
            node_axes[id],
            fills * node_axes[id].samples(size),
        );
        for input in node.inputs().filter(|&input| place(input) != place(id) && graph.nodes[input].cost() > 0)
        {
            drafts[place(input)].readers.insert(place(id));
        }
    }
    for &[asking, first] in &graph.twins {
        drafts[asking as usize].twins.insert(named[first as usize].0);
    }
    let names = named.iter().map(|it| Some(it.0)).chain([None]);
    let mut reports: Vec<Report> =
        drafts.into_iter().zip(names).filter_map(|(draft, name)| draft.finished(name, grid_axes)).collect();
    let total = reports.iter().map(|report| report.time).sum::<f64>().max(f64::MIN_POSITIVE);
    reports.iter_mut().for_each(|report| report.time /= total);
    let plan = if samples > 0 { plan::for_grid(&call, &axes).to_string() } else { String::new() };
    Ok(Explanation { seconds, plan, reports })
}

/// A report in the making.
#[derive(Clone, Default)]
struct Draft<'a> {
    report: Report,
    /// Its time in each round.
    seconds: [f64; ROUNDS],
    /// The work that was done, and that which would have been with nothing skipped.
    work: [f64; 2],
    /// The cost and the axes of its costliest node.
    costliest: Option<(usize, Axes)>,
    readers: BTreeSet<usize>,
    twins: BTreeSet<&'a str>,
}

impl Draft<'_> {
    /// A node of which there are so many samples along these axes.
    fn add(&mut self, node: &Node, rounds: [Seen; ROUNDS], axes: Axes, samples: usize) {
        let (report, seen) = (&mut self.report, rounds[0]);
        self.seconds = from_fn(|round| self.seconds[round] + rounds[round].seconds);
        let cost = if let Node::Layer { layer, .. } = node {
            match report.generators.iter_mut().find(|(name, _)| *name == layer.generator.name()) {
                Some((_, octaves)) => *octaves += layer.octaves.len(),
                None => report.generators.push((layer.generator.name(), layer.octaves.len())),
            }
            // An octave outweighs any other step.
            1 + layer.octaves.len()
        } else {
            report.steps += usize::from(!matches!(node, Node::PointAxis { .. } | Node::Chain { .. }));
            1
        };
        report.paths = report.paths + seen.paths;
        self.work = [
            self.work[0] + (cost * seen.samples.min(samples)) as f64,
            self.work[1] + (cost * samples) as f64,
        ];
        self.costliest = self.costliest.max(Some((cost, axes)));
    }

    /// Its `time` is still in seconds.
    fn finished(mut self, name: Option<&str>, grid_axes: Axes) -> Option<Report> {
        self.seconds.sort_by(f64::total_cmp);
        let axes = self.costliest.map(|(_, axes)| axes);
        let named = |axes: Axes| (0..4).filter(|&axis| axes.has(axis)).map(|axis| AXES[axis]).collect();
        (axes.is_some() || !self.twins.is_empty()).then(|| Report {
            name: name.map(String::from),
            hoisted_to: axes.filter(|&axes| axes != grid_axes).map(named),
            computed: self.work[0] / self.work[1].max(1.0),
            time: self.seconds[ROUNDS / 2],
            readers: self.readers.len(),
            twins: self.twins.into_iter().map(String::from).collect(),
            ..self.report
        })
    }
}
