//! Where a graph chooses between its parts, and so where a block may find work to skip.

use super::analysis::Analysis;
use super::hoisting::{Hoisting, Life};
use super::switches::Switch;
use crate::graph::ids::{Id, three};
use crate::graph::nodes::{Gives, Graph, Node};
use crate::kernels::dispatch::Proof;
use crate::kernels::generators::generator::Octave;
use crate::kernels::operators::known::{Caution, Known};
use crate::kernels::operators::rule::Outline;

/// The time that one sample of an octave takes at scattered points, in that of an operator.
const OCTAVE: f32 = 7.0;
/// A node that several others read is *widely needed* if at least this share of the samples is expected to need it.
const WIDELY_NEEDED: f32 = 0.75;

/// When an operator is asked for a shortcut.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Asking {
    /// Only if an operand is known to be level.
    #[default]
    Seldom,
    /// When more is known of its leading operand, which is a mask for the others.
    ByLead,
    /// When more is known of any operand.
    ByAny,
    /// At once, since it has one at every position.
    AtOnce,
}

/// One node's part in the choices.
#[derive(Clone, Copy, Debug, Default)]
pub struct Role {
    pub asking: Asking,
    /// Whether its range over a block can help an operator to find a shortcut.
    pub can_decide: bool,
    /// Whether it is made from something that is cheap to compute first: a coordinate, or a node with fewer axes.
    /// Its range over a block can then be estimated before any of its own layers is computed.
    pub has_cheap_inputs: bool,
    /// Whether an output is likely to be zero where it is.
    pub shows_zeros: bool,
    /// Whether it is a constant or one of the caller's coordinates.
    pub is_given: bool,
    /// Whether it is a layer or a look-up, or is made from one.
    pub needs_a_layer: bool,
    /// Whether its inputs are constants but for one.
    pub is_unary: bool,
    /// How many times it is read, by other nodes and by the caller. For one that is kept, there is no end to that.
    pub readers: u32,
    /// Whether so many samples need it that it is best computed for all of them, once.
    pub is_widely_needed: bool,
    /// The time for one scattered sample of it and of all that it needs but the widely needed nodes, in an operator's.
    pub work: f32,
}

pub struct Choices {
    pub roles: Vec<Role>,
    /// For each node.
    pub switches: Vec<Option<Switch>>,
    /// Whether a block's coordinates may decide a choice before any map is computed, as they do high in the sky.
    pub coordinates_may_decide: bool,
    /// How many operators are likely to spare a layer. With none, it is not worth looking.
    pub count: usize,
    /// How much of the cost below they can be expected to spare.
    pub spared: usize,
    /// How many nodes can decide a choice.
    pub deciders: usize,
    /// The median width of the octaves' cells.
    pub usual_cell: f64,
    /// The cost of all the nodes that vary along every axis of a block.
    pub cost: usize,
}

impl Choices {
    pub fn new(analysis: &Analysis, hoisting: &Hoisting) -> Choices {
        let nodes = &analysis.graph.nodes;
        let mut roles = vec![Role::default(); nodes.len()];
        let (count, shares) = from_the_outputs(analysis, &mut roles);
        for id in 0..nodes.len() {
            roles[id] = with_its_inputs(analysis, hoisting, &roles, id);
        }
        let widest =
            nodes.iter().zip(&hoisting.axes).filter(|(_, axes)| **axes == hoisting.arrangement.axes());
        let spared =
            nodes.iter().zip(shares).map(|(node, share)| (1.0 - share.min(1.0)) * node.cost() as f32);
        let switch =
            |(id, role): (Id, &Role)| (role.asking == Asking::ByLead).then(|| Switch::of(analysis, id))?;
        let deciders = || (0..nodes.len()).filter(|&id| roles[id].can_decide);
        let is_map = |id: Id| roles[id].needs_a_layer && hoisting.axes[id] != hoisting.arrangement.axes();
        Choices {
            switches: roles.iter().enumerate().map(switch).collect(),
            coordinates_may_decide: deciders().any(|id| nodes[id].is_cheap_from_position())
                && deciders().any(is_map),
            count: if analysis.has_finite_slopes { count } else { 0 },
            spared: spared.sum::<f32>() as usize,
            deciders: deciders().count(),
            cost: widest.map(|(node, _)| node.cost()).sum(),
            usual_cell: usual_cell(&analysis.graph),
            roles,
        }
    }
}

fn usual_cell(graph: &Graph) -> f64 {
    // Magnitudes are in the order of their bits.
    let frequency = |octave: &Octave| octave.axes.iter().map(|axis| axis.frequency.abs().to_bits()).max();
    let mut all: Vec<u32> = graph.layers().flat_map(|layer| &layer.octaves).filter_map(frequency).collect();
    all.sort_unstable();
    all.get(all.len() / 2).map_or(f64::INFINITY, |&bits| 1.0 / f64::from(f32::from_bits(bits)))
}

/// Fills in the parts of the roles that follow from a node's readers.
///
/// Returns the number of operators that are likely to spare a layer, and the share of the samples that need each node.
/// That supposes that a mask is open for half of them, and that any other choice needs its operands for most.
fn from_the_outputs(analysis: &Analysis, roles: &mut [Role]) -> (usize, Vec<f32>) {
    let (mut count, mut shares) = (0, vec![0f32; roles.len()]);
    for id in analysis.graph.outputs.iter().map(|output| output.id()) {
        (roles[id].readers, roles[id].shows_zeros, shares[id]) = (roles[id].readers + 1, true, 1.0);
    }
    for (id, node) in analysis.graph.nodes.iter().enumerate().rev() {
        let (asking, spares) = asking(analysis, id, roles[id].can_decide);
        count += usize::from(spares);
        let role = Role {
            asking,
            is_widely_needed: roles[id].readers > 1 && shares[id] >= WIDELY_NEEDED,
            ..roles[id]
        };
        roles[id] = role;
        let passes_on = role.can_decide && matches!(node, Node::Apply { .. } | Node::Chain { .. });
        for (turn, &input) in analysis.inputs(id).iter().enumerate() {
            let is_masked = asking == Asking::ByLead && turn > 0;
            let decides = matches!(asking, Asking::ByLead | Asking::ByAny) && !is_masked;
            roles[input].can_decide |= decides || passes_on;
            roles[input].shows_zeros |= role.shows_zeros && is_zero_with(analysis, node, input);
            roles[input].readers += 1;
            let needed = match asking {
                Asking::ByLead if is_masked => 0.5,
                Asking::ByAny | Asking::AtOnce if spares => 0.8,
                _ => 1.0,
            };
            shares[input] += shares[id].min(1.0) * needed;
        }
    }
    (count, shares)
}

/// Whether a node is likely to be zero where one of its inputs is. Other masked inputs count as zero too.
fn is_zero_with(analysis: &Analysis, node: &Node, input: Id) -> bool {
    // A number that no operator is likely to treat in a way of its own.
    const ANY: f32 = 0.37;
    let likely = |id: Id| match analysis.facts[id].outline {
        _ if id == input => 0.0,
        Outline { has_plateaus: true, range, .. }
            if range.holds_zero() && !only_crosses_zero(analysis, id) =>
        {
            0.0
        }
        Outline { range, .. } => ANY.max(range.low).min(range.high),
    };
    match node {
        Node::Apply { operator, operands } => {
            let [a, b, c] = three(operands, 0.0, likely);
            operator.value_at(Proof::Scalar, a, b, c) == 0.0
        }
        Node::Chain { value, .. } => value.id() == input,
        _ => false,
    }
}

/// Whether a node is a function of a map that has no plateaus, and is not 0 at any of a few of that map's values. A curve
/// that shapes land and sea is like that: it has plateaus and zeros, but no plateau of zeros.
fn only_crosses_zero(analysis: &Analysis, id: Id) -> bool {
    // Odd, so that no probe is in the middle of the range.
    const STEPS: u8 = 15;
    let (Node::Apply { operator, .. }, &[map]) = (&analysis.graph.nodes[id], analysis.inputs(id)) else {
        return false;
    };
    let Outline { has_plateaus, range, .. } = analysis.facts[map].outline;
    let probe = |step: u8| (f64::from(range.low) + range.width() * f64::from(step) / f64::from(STEPS)) as f32;
    !has_plateaus && (0..=STEPS).all(|step| operator.value_at(Proof::Scalar, probe(step), 0.0, 0.0) != 0.0)
}

/// A node's role, with the parts that follow from its inputs' roles.
fn with_its_inputs(analysis: &Analysis, hoisting: &Hoisting, roles: &[Role], id: Id) -> Role {
    let (nodes, inputs) = (&analysis.graph.nodes, || analysis.inputs(id).iter().copied());
    let is_varied = |input: Id| analysis.facts[input].outline.roots > 0;
    let is_cheap = |input: Id| {
        let is_narrower = hoisting.axes[input] != hoisting.axes[id] && is_varied(input);
        nodes[input].gives() == Gives::Value && (roles[input].has_cheap_inputs || is_narrower)
    };
    let is_given = matches!(nodes[id], Node::Axis(_) | Node::Constant(_));
    let is_layer = nodes[id].is_layer();
    let own_work = match nodes[id] {
        _ if is_layer => OCTAVE * nodes[id].cost() as f32,
        _ if is_given => 0.0,
        Node::ApplyWide { .. } | Node::Source { .. } => OCTAVE * nodes[id].cost() as f32,
        _ => 1.0,
    };
    let own_inputs = inputs().filter(|&input| !roles[input].is_widely_needed);
    Role {
        has_cheap_inputs: nodes[id].is_cheap_from_position()
            || nodes[id].gives() == Gives::Value && inputs().any(is_cheap),
        is_given,
        needs_a_layer: is_layer || inputs().any(|input| roles[input].needs_a_layer),
        is_unary: inputs().filter(|&input| is_varied(input)).count() == 1,
        readers: if is_given || hoisting.lives[id] == Life::Kept { u32::MAX } else { roles[id].readers },
        work: own_work + own_inputs.map(|input| roles[input].work).sum::<f32>(),
        ..roles[id]
    }
}

/// When a node is asked, and whether its shortcut is likely to spare a layer.
fn asking(analysis: &Analysis, id: Id, can_decide: bool) -> (Asking, bool) {
    let (Node::Apply { operator, operands }, facts) = (&analysis.graph.nodes[id], &analysis.facts[id]) else {
        return (Asking::Seldom, false);
    };
    let known = |input: Id| analysis.known(input);
    let roots = |inputs: &[Id]| inputs.iter().map(|&input| analysis.facts[input].outline.roots).sum::<u8>();
    let (all, others) = (roots(analysis.inputs(id)), roots(&analysis.inputs(id)[1..]));
    if operator.shortcut(three(operands, Known::flat(0.0), known), facts.wanted, Caution::Bold).is_some() {
        return (Asking::AtOnce, all > 0);
    }
    match facts.may_skip {
        true if (0..operands.len()).any(|place| operator.gate(place).is_some()) => {
            (Asking::ByLead, others > 0)
        }
        // With one source, nothing is known until all is computed. A level result is still worth knowing of.
        true if all > 1 || can_decide => (Asking::ByAny, all > 1),
        _ => (Asking::Seldom, false),
    }
}
