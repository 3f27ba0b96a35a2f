//! The range of each of a program's outputs: over all positions, and over a box.

use super::extents::{self, Domain, Extent};
use super::part::Detail;
use super::program::Program;
use crate::basics::local::{Local, with_local};
use crate::graph::nodes::{Graph, Node};
use crate::graph::source::RangeQuery;
use crate::kernels::operators::known::{Range, Wanted};

thread_local! {
    static EXTENTS: Local<Vec<Extent>> = const { Local::new(Vec::new()) };
}

/// These are pinned, like the values. They are infinite where there is no bound.
pub fn bounds(program: &Program, dimensions: usize) -> &[Range] {
    program.bounds[dimensions - 1].get_or_init(|| {
        let open = |bound: f32, end: f32| if bound == end { end * 2.0 } else { bound + 0.0 };
        let opened =
            |Extent { range, .. }| Range { low: open(range.low, f32::MIN), high: open(range.high, f32::MAX) };
        everywhere(&program.graph(dimensions, Detail::Whole), dimensions, Wanted::Values)
            .into_iter()
            .map(opened)
            .collect()
    })
}

/// Each output's extent over all positions. Its steepness means nothing unless slopes are wanted.
pub fn everywhere(graph: &Graph, dimensions: usize, wanted: Wanted) -> Vec<Extent> {
    let has_slopes =
        wanted == Wanted::Slopes || graph.nodes.iter().any(|node| matches!(node, Node::Derivative { .. }));
    let mut all = Vec::new();
    extents::find(graph, dimensions, Domain::Everywhere, &|_| has_slopes, &mut all);
    graph.outputs.iter().map(|output| all[output.id()]).collect()
}

/// Calls `take` with each output's number, and its range over a box.
pub fn in_box(program: &Program, dimensions: usize, query: RangeQuery, take: &mut dyn FnMut(usize, Range)) {
    let analysis = &program.variant(dimensions, Wanted::Values).analysis;
    with_local(&EXTENTS, |all| {
        let has_slopes = |id: usize| analysis.facts[id].has_slopes;
        extents::find(&analysis.graph, analysis.dimensions, Domain::Box(query), &has_slopes, all);
        for (number, (output, &bounds)) in
            analysis.graph.outputs.iter().zip(bounds(program, dimensions)).enumerate()
        {
            let Range { low, high } = all[output.id()].range.within(bounds);
            take(number, Range { low: low + 0.0, high: high + 0.0 });
        }
    });
}
