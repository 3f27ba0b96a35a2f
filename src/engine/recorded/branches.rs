//! Which of a graph's nodes a shader computes only within a branch.
//!
//! In `sea.blend(land, mask)`, `land` counts for nothing where the mask is at most 0. So the shader computes the mask first, and
//! `land` only if the mask is open. Elsewhere a filler takes its place, and the blend runs as always. A node lies in the
//! innermost branch that holds all its readers, so none is written twice.

use crate::compiler::analysis::Analysis;
use crate::graph::ids::{Id, three};
use crate::graph::nodes::Node;
use crate::kernels::operators::known::{Caution, Gate, Known, Range};

/// Of the branches around one that may hold others, and around any. Shader compilers allow about 64 blocks within each other.
const DEEPEST: [usize; 2] = [12, 24];

/// Where an operator has no need of an operand.
pub struct Closed {
    /// The values of its leading operand. At their ends, that must have no slope.
    pub ranges: Vec<Range>,
    pub filler: f32,
    /// Whether the filler can change the sign of a result that is zero.
    pub is_doubtful: bool,
}

pub struct Branch {
    pub operand: Id,
    pub closed: Closed,
    /// The block that computes the operand.
    pub block: usize,
}

/// The whole graph is block 0.
pub struct Branches {
    /// For each block, its own nodes in order.
    pub blocks: Vec<Vec<Id>>,
    /// For each node, the branches that come just before it.
    pub before: Vec<Vec<Branch>>,
}

impl Branches {
    pub fn new(analysis: &Analysis) -> Branches {
        let nodes = &analysis.graph.nodes;
        // For each block, the one around it and its depth.
        let (mut tree, mut homes) = (vec![(0, 0)], vec![None; nodes.len()]);
        let mut before: Vec<Vec<Branch>> = nodes.iter().map(|_| Vec::new()).collect();
        analysis.graph.outputs.iter().for_each(|output| homes[output.id()] = Some(0));
        for id in (0..nodes.len()).rev() {
            let home: usize = homes[id].unwrap_or(0);
            for (place, input) in nodes[id].inputs().enumerate() {
                let (mut wanted_in, depth) = (home, tree[home].1);
                if depth < DEEPEST[usize::from(!has_branches(analysis, input))]
                    && let Some(closed) = closed(analysis, id, place)
                {
                    wanted_in = tree.len();
                    tree.push((home, depth + 1));
                    before[id].push(Branch { operand: input, closed, block: wanted_in });
                }
                homes[input] =
                    Some(homes[input].map_or(wanted_in, |other| around_both(&tree, other, wanted_in)));
            }
        }
        // A branch is worth having only if it spares a layer. The nodes of any other go to the block around it.
        let mut has_layer = vec![false; tree.len()];
        (0..nodes.len()).for_each(|id| has_layer[homes[id].unwrap_or(0)] |= nodes[id].is_layer());
        (1..tree.len()).rev().for_each(|block| has_layer[tree[block].0] |= has_layer[block]);
        let mut blocks = vec![Vec::new(); tree.len()];
        for (id, home) in homes.into_iter().enumerate() {
            let mut home = home.unwrap_or(0);
            while home != 0 && !has_layer[home] {
                home = tree[home].0;
            }
            blocks[home].push(id);
            before[id].retain(|branch| has_layer[branch.block]);
        }
        Branches { blocks, before }
    }

    pub fn all(&self) -> impl Iterator<Item = &Branch> {
        self.before.iter().flatten()
    }
}

fn around_both(tree: &[(usize, usize)], mut a: usize, mut b: usize) -> usize {
    while a != b {
        // A block comes after the one around it.
        (a, b) = (a.min(b), tree[a.max(b)].0);
    }
    a
}

fn has_branches(analysis: &Analysis, id: Id) -> bool {
    analysis.has_finite_slopes && analysis.facts[id].may_skip && analysis.inputs(id).len() > 1
}

fn closed(analysis: &Analysis, id: Id, place: usize) -> Option<Closed> {
    let Node::Apply { operator, operands } = &analysis.graph.nodes[id] else { return None };
    let (lead, operand) = (analysis.inputs(id)[0], operands[place].id());
    if !has_branches(analysis, id) || operand == lead || analysis.facts[operand].outline.roots == 0 {
        return None;
    }
    if let Some(Gate { closed, outcome }) = operator.gate(place) {
        return Some(Closed {
            ranges: vec![closed],
            filler: Gate::FILLER,
            is_doubtful: !Caution::Exact.allows(outcome),
        });
    }
    // A shortcut holds for all the values that the operand can have, so any of them will do for a filler.
    let is_spared = |range: Range| {
        let known = |input: Id| if input == lead { Known::varied(range) } else { analysis.known(input) };
        let shortcut = operator.shortcut(
            three(operands, Known::flat(0.0), known),
            analysis.facts[id].wanted,
            Caution::Exact,
        );
        shortcut.is_some_and(|shortcut| shortcut.operand().is_none_or(|read| operands[read].id() != operand))
    };
    let Range { low, high } = analysis.facts[lead].outline.range;
    let ranges: Vec<Range> =
        [[low, high], [high, low]].into_iter().filter_map(|ends| widest(ends, &is_spared)).collect();
    (!ranges.is_empty()).then(|| Closed {
        ranges,
        filler: analysis.facts[operand].outline.range.low,
        is_doubtful: false,
    })
}

/// The widest range that passes a test, from one end of the leading operand's values towards the other.
fn widest([from, to]: [f32; 2], passes: &dyn Fn(Range) -> bool) -> Option<Range> {
    // Floats are halved by their order, since a coordinate's range is 10^16 wide.
    let in_order = |bits: i32| bits ^ ((bits >> 31) & i32::MAX);
    let until = |rank: i32| Range::hull([from, f32::from_bits(in_order(rank) as u32)]);
    let [mut good, mut bad] = [from, to].map(|end| in_order(end.to_bits() as i32));
    while good.abs_diff(bad) > 1 {
        let middle = good.midpoint(bad);
        *(if passes(until(middle)) { &mut good } else { &mut bad }) = middle;
    }
    // No value lies beyond the first end, so the shader need not test that.
    let (Range { low, high }, is_rising) = (until(good), from <= to);
    passes(until(good)).then_some(if is_rising {
        Range { low: f32::MIN, high }
    } else {
        Range { low, high: f32::MAX }
    })
}
