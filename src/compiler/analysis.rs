//! What can be told of a graph's nodes before any sample is taken.

use std::fmt;

use super::extents::{self, Domain, Extent};
use crate::graph::ids::{Id, three};
use crate::graph::nodes::{Graph, Node};
use crate::kernels::operators::known::{Known, Range, Wanted};
use crate::kernels::operators::rule::Outline;

/// A slope up to this stays finite, with room for rounding.
const MOST_STEEPNESS: f64 = 1e36;

#[derive(Clone, Debug)]
pub struct Facts {
    /// At near positions.
    pub outline: Outline,
    pub wanted: Wanted,
    /// Whether slopes are worked out for it. If they are wanted and it has none, they are 0.
    pub has_slopes: bool,
    /// For a source, a bit for each of its further results that is read, by its number.
    pub further: u8,
    /// Whether it is an operator whose shortcut is likely to apply.
    pub may_skip: bool,
    /// Where its inputs are in the list of all inputs.
    inputs: std::ops::Range<usize>,
}

pub struct Analysis {
    pub graph: Graph,
    /// The caller's.
    pub dimensions: usize,
    /// What is asked of the outputs.
    pub wanted: Wanted,
    /// How many slopes a node has, if it has any: one for each axis of the widest position.
    pub slopes: usize,
    pub facts: Vec<Facts>,
    /// Whether all that is computed at near positions is finite, as shortcuts assume. Values always are.
    pub has_finite_slopes: bool,
    inputs: Vec<Id>,
}

impl Analysis {
    /// `wanted` is what is asked of the outputs.
    pub fn new(graph: Graph, dimensions: usize, wanted: Wanted) -> Analysis {
        let (mut facts, mut inputs) = (Vec::<Facts>::with_capacity(graph.nodes.len()), Vec::new());
        let mut extents = Vec::new();
        extents::find(&graph, dimensions, Domain::Near, &|_| true, &mut extents);
        for ((node, wanted), extent) in graph.nodes.iter().zip(graph.wanted(wanted)).zip(extents) {
            let of = |id: Id| facts[id].outline;
            let (outline, first) = (outline(node, extent, &of), inputs.len());
            let (lead, may_skip) = match node {
                Node::Apply { operator, operands } => {
                    let operands = three(operands, Outline::default(), of);
                    (operator.lead(operands), operator.may_skip(operands))
                }
                _ => (0, false),
            };
            inputs.extend(node.inputs());
            if lead > 0 {
                inputs[first..=first + lead].rotate_right(1);
            }
            let has_slopes = wanted == Wanted::Slopes && node.can_slope();
            if let Node::Further(of, number) = node {
                facts[of.id()].further |= 1 << number;
            }
            facts.push(Facts {
                outline,
                wanted,
                has_slopes,
                further: 0,
                may_skip,
                inputs: first..inputs.len(),
            });
        }
        let has_finite_slopes =
            facts.iter().all(|facts| !facts.has_slopes || facts.outline.steepness < MOST_STEEPNESS);
        let widths =
            graph.nodes.iter().zip(&facts).map(|(node, facts)| width(node, facts.wanted, dimensions));
        let slopes = widths.max().unwrap_or(0);
        Analysis { graph, dimensions, wanted, slopes, facts, has_finite_slopes, inputs }
    }

    /// What is known of a value before any sample is taken.
    #[inline(always)]
    pub fn known(&self, id: Id) -> Known {
        match self.graph.nodes[id] {
            Node::Constant(value) => Known::flat(value),
            _ => Known::varied(self.facts[id].outline.range),
        }
    }

    /// A node's inputs, in the order in which to compute them: an operator's leading operand first. One may come twice.
    #[inline]
    pub fn inputs(&self, id: Id) -> &[Id] {
        &self.inputs[self.facts[id].inputs.clone()]
    }
}

fn outline(node: &Node, Extent { range, steepness, .. }: Extent, of: &dyn Fn(Id) -> Outline) -> Outline {
    let of_inputs = || node.inputs().map(|input| of(input).roots).sum::<u8>().min(2);
    let (has_plateaus, roots) = match *node {
        Node::Constant(_) => (false, 0),
        Node::Apply { ref operator, ref operands } => {
            (operator.has_plateaus(three(operands, Outline::default(), of)), of_inputs())
        }
        Node::ApplyWide { ref rule, .. } => (rule.is_stepped() || rule.may_vanish(), of_inputs()),
        Node::Source { ref placed, .. } => (placed.source.has_plateaus(), 1),
        Node::Further(value, _) | Node::Derivative { of: value, .. } | Node::Chain { value, .. } => {
            (of(value.id()).has_plateaus, of(value.id()).roots)
        }
        _ => (false, 1),
    };
    let steepness = steepness.into_iter().fold(0.0, f64::max);
    Outline { range, steepness, has_plateaus: has_plateaus && roots > 0, roots }
}

/// Along how many axes a node writes or reads slopes, when the caller has so many dimensions.
fn width(node: &Node, wanted: Wanted, dimensions: usize) -> usize {
    let own = match (node, wanted) {
        (Node::Derivative { axis, .. }, _) => Some(axis + 1),
        (_, Wanted::Values) => return 0,
        (Node::Layer { layer, .. }, _) => layer.dimensions,
        (Node::Source { placed, .. }, _) => placed.dimensions,
        (Node::Chain { chain, .. }, _) => chain.dimensions,
        _ => None,
    };
    own.map_or(dimensions, |own| own.max(dimensions))
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (id, (node, facts)) in self.graph.nodes.iter().zip(&self.facts).enumerate() {
            let range = match facts.outline.range {
                Range::ALL => String::new(),
                Range { low, high } => format!(" in {low:e}..{high:e}"),
            };
            let notes = [(facts.has_slopes, ", with slopes"), (facts.may_skip, ", may skip")];
            let notes: String = notes.into_iter().filter_map(|(holds, note)| holds.then_some(note)).collect();
            writeln!(f, "%{id} = {node}{range}{notes}")?;
        }
        Ok(())
    }
}
