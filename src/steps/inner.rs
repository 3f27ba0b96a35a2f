//! A program within a source, which the source samples at places of its own choosing.

use std::array::from_fn;
use std::fmt;

use crate::compiler::extents::Extent;
use crate::compiler::program::Program;
use crate::compiler::ranges;
use crate::compiler::specialise::{Goal, specialise};
use crate::engine::call::Call;
use crate::engine::points;
use crate::graph::builder::{are_equal, hash_of};
use crate::graph::nodes::{Graph, Node};
use crate::graph::source::RangeQuery;
use crate::kernels::dispatch::Proof;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::{Range, Wanted};
use crate::kernels::operators::rule::Outline;
use crate::kernels::planes::Planes;

pub struct InnerProgram {
    /// Boxed, since steps within steps are built by recursion, and each would keep several copies on the stack.
    pub program: Box<Program>,
    /// From 2 to 4.
    pub dimensions: usize,
    /// Whether it varies along each axis.
    pub reads: [bool; 4],
    /// Equal for equal ones.
    pub fingerprint: u64,
}

/// Those that speak of its values mean its first output's.
#[allow(dead_code, reason = "each step needs only some of these")]
impl InnerProgram {
    #[inline(never)]
    pub fn new(graph: Graph, dimensions: usize) -> InnerProgram {
        let needed = specialise(&graph, dimensions, Goal::Sample(Wanted::Slopes)).nodes;
        let reads = from_fn(|axis| {
            axis < dimensions && needed.iter().any(|node| matches!(node, Node::Axis(it) if *it == axis))
        });
        let fingerprint = hash_of(&graph);
        InnerProgram { program: Box::new(Program::of_graph(graph)), dimensions, reads, fingerprint }
    }

    pub fn call(&self, kernel: Proof, wanted: Wanted) -> Call<'_> {
        Call { program: &self.program, kernel, dimensions: self.dimensions, wanted, watcher: None }
    }

    /// Its values at some places on a map, from their xs and their ys.
    #[inline(always)]
    pub fn fill_at(&self, kernel: Proof, places: [&[f64]; 2], values: &mut [f32]) {
        let lists = places.map(Coordinates::Double);
        points::fill(&self.call(kernel, Wanted::Values), &lists, &mut Planes::new(values, []));
    }

    /// They are pinned, and stop at the ends of `f32`.
    pub fn bounds(&self) -> Range {
        ranges::bounds(&self.program, self.dimensions)[0].within(Range::ALL)
    }

    pub fn range(&self, query: RangeQuery) -> Range {
        let mut found = Range::ALL;
        ranges::in_box(&self.program, self.dimensions, query, &mut |_, range| found = range);
        found
    }

    /// Its pinned range and steepness.
    pub fn everywhere(&self) -> Extent {
        ranges::everywhere(self.program.own_graph(), self.dimensions, Wanted::Slopes)[0]
    }

    /// What the analysis finds, at near positions.
    pub fn outline(&self) -> Outline {
        let analysis = &self.program.variant(self.dimensions, Wanted::Values).analysis;
        analysis.facts[analysis.graph.outputs[0].id()].outline
    }
}

impl PartialEq for InnerProgram {
    fn eq(&self, other: &InnerProgram) -> bool {
        self.dimensions == other.dimensions && are_equal(self.program.own_graph(), other.program.own_graph())
    }
}

impl fmt::Debug for InnerProgram {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} nodes", self.program.own_graph().nodes.len())
    }
}
