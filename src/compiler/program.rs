//! A graph, and the later stages of it that calls have asked for so far.

use std::borrow::Cow;
use std::sync::Arc;

use super::analysis::Analysis;
use super::axes::{Arrangement, Axes};
use super::choices::Choices;
use super::hoisting::Hoisting;
use super::lone_layer::LoneLayer;
use super::lower::{Labels, Lowered, lower, lower_checked, refusal};
use super::overflow::safe_distance;
use super::part::{Detail, Target};
use super::recording::record;
use super::schedule::Schedule;
use super::specialise::{Goal, specialise};
use super::tape::Tape;
use crate::basics::cached::Cached;
use crate::describe::noise::Noise;
use crate::error::Error;
use crate::graph::nodes::{Graph, Node};
use crate::kernels::layers::layer::Layer;
use crate::kernels::layers::spare::Spare;
use crate::kernels::operators::known::{Range, Wanted};

pub struct Program {
    /// For every target, unless there are `noises`.
    graph: Graph,
    /// The descriptions, if each target needs a graph of its own.
    noises: Option<Vec<Noise>>,
    labels: Labels,
    pub outputs: usize,
    /// The part that exists in the fewest dimensions, and their number, unless all exist in four.
    pub most_dimensions: Option<(&'static str, usize)>,
    /// Why it cannot be sampled in 1 to 4 dimensions, for each number in which it cannot.
    refusals: [Option<Error>; 4],
    /// The layer, if the program is nothing else.
    pub only_layer: Option<Arc<Layer>>,
    pub lone_layer: Option<LoneLayer>,
    /// See [`safe_distance`].
    pub safe_distance: f64,
    /// For 2, 3 and 4 dimensions.
    variants: [[Cached<Variant>; 2]; 3],
    faults: [Cached<Graph>; 3],
    /// For 1 to 4 dimensions, each output's.
    pub bounds: [Cached<Vec<Range>>; 4],
}

/// A program for values or for slopes, in some number of dimensions.
pub struct Variant {
    pub analysis: Analysis,
    /// The most that any of its layers needs.
    pub spare: Spare,
    /// The most operands that any of its wide operators has.
    pub widest: usize,
    arranged: [Cached<Arranged>; Axes::SETS + 1],
    tape: Cached<Tape>,
}

/// A variant for samples in one arrangement.
pub struct Arranged {
    pub hoisting: Hoisting,
    pub choices: Choices,
    schedule: Cached<Schedule>,
}

impl Variant {
    fn new(analysis: Analysis) -> Variant {
        let spares =
            analysis.graph.nodes.iter().zip(&analysis.facts).filter_map(|(node, facts)| match node {
                Node::Layer { layer, .. } => {
                    Some(layer.spare(layer.dimensions_for(analysis.dimensions), facts.wanted))
                }
                Node::NearestPoint { .. } => Some(Spare::FOR_LOOKUP),
                _ => None,
            });
        let count =
            |node: &Node| if let Node::ApplyWide { operands, .. } = node { operands.len() } else { 0 };
        let widest = analysis.graph.nodes.iter().map(count).max().unwrap_or(0);
        Variant {
            spare: spares.fold(Spare::default(), Spare::max),
            widest,
            analysis,
            arranged: Default::default(),
            tape: Cached::new(),
        }
    }

    /// For single samples.
    #[inline]
    pub fn tape(&self) -> &Tape {
        self.tape.get_or_init(|| record(&self.analysis))
    }

    #[inline]
    pub fn arranged(&self, arrangement: Arrangement) -> &Arranged {
        self.arranged[arrangement.number()].get_or_init(|| {
            let hoisting = Hoisting::new(&self.analysis, arrangement);
            let choices = Choices::new(&self.analysis, &hoisting);
            Arranged { hoisting, choices, schedule: Cached::new() }
        })
    }
}

impl Arranged {
    #[inline]
    pub fn schedule(&self, analysis: &Analysis) -> &Schedule {
        self.schedule.get_or_init(|| Schedule::new(analysis, &self.hoisting))
    }
}

impl Program {
    pub fn new(noises: &[Noise], labels: Labels) -> Result<Program, Error> {
        let Lowered { graph, depends_on_target, may_be_refused } = lower_checked(noises, &labels)?;
        let mut program = Program { labels, ..Program::of_graph(graph) };
        if may_be_refused {
            for (dimensions, found) in (1..).zip(&mut program.refusals).skip(1) {
                *found = found.take().or_else(|| refusal(noises, dimensions));
            }
            // One dimension is a slice of two.
            program.refusals[0] = program.refusals[1].clone();
        }
        Ok(if depends_on_target {
            Program { only_layer: None, lone_layer: None, noises: Some(noises.to_vec()), ..program }
        } else {
            program
        })
    }

    /// One that has the same graph for every target.
    pub fn of_graph(graph: Graph) -> Program {
        // The first nodes are the four axes.
        let only_layer = match (&graph.nodes[4..], graph.outputs.len()) {
            ([Node::Layer { layer, .. }], 1) => Some(layer.clone()),
            _ => None,
        };
        let limit = |node: &Node| match node {
            Node::Layer { layer, .. } if layer.dimensions.is_none() => Some((layer.only_3d()?, 3)),
            Node::Source { placed, .. } if placed.dimensions.is_none() => placed.source.most_dimensions(),
            _ => None,
        };
        let most_dimensions = graph.nodes.iter().filter_map(limit).min_by_key(|limit| limit.1);
        Program {
            most_dimensions,
            refusals: [1, 2, 3, 4].map(|dimensions| lacks_dimensions(most_dimensions, dimensions)),
            lone_layer: LoneLayer::of(&graph),
            only_layer,
            safe_distance: safe_distance(&graph),
            outputs: graph.outputs.len(),
            graph,
            noises: None,
            labels: Labels::default(),
            variants: Default::default(),
            faults: Default::default(),
            bounds: Default::default(),
        }
    }

    /// The graph that it was made from.
    pub fn own_graph(&self) -> &Graph {
        &self.graph
    }

    #[inline]
    pub fn exists_in(&self, dimensions: usize) -> bool {
        matches!(self.refusals.get(dimensions.wrapping_sub(1)), Some(None))
    }

    #[inline]
    pub fn check(&self, dimensions: usize) -> Result<(), Error> {
        if self.exists_in(dimensions) { Ok(()) } else { self.refuse(dimensions) }
    }

    #[cold]
    fn refuse(&self, dimensions: usize) -> Result<(), Error> {
        let refusal = self.refusals.get(dimensions.wrapping_sub(1)).cloned();
        refusal.unwrap_or_else(|| lacks_dimensions(self.most_dimensions, dimensions)).map_or(Ok(()), Err)
    }

    pub fn graph(&self, dimensions: usize, detail: Detail) -> Cow<'_, Graph> {
        let Some(noises) = &self.noises else { return Cow::Borrowed(&self.graph) };
        Cow::Owned(lower(noises, &self.labels, Target { dimensions: dimensions.max(2), detail }))
    }

    /// One dimension is a slice of two.
    #[inline]
    pub fn variant(&self, dimensions: usize, wanted: Wanted) -> &Variant {
        let dimensions = dimensions.max(2);
        self.variants[dimensions - 2][wanted as usize].get_or_init(|| {
            let graph = specialise(&self.graph(dimensions, Detail::Faded), dimensions, Goal::Sample(wanted));
            Variant::new(Analysis::new(graph, dimensions, wanted))
        })
    }

    pub fn faults(&self, dimensions: usize) -> &Graph {
        let dimensions = dimensions.max(2);
        self.faults[dimensions - 2]
            .get_or_init(|| specialise(&self.graph(dimensions, Detail::Faded), dimensions, Goal::Faults))
    }
}

/// The error for a number of dimensions that is past the `limit`, or that no noise has.
fn lacks_dimensions(limit: Option<(&'static str, usize)>, got: usize) -> Option<Error> {
    let (noise, most) = limit.unwrap_or(("noise", 4));
    (!(1..=most).contains(&got)).then_some(Error::Dimensions { noise, got, most })
}
