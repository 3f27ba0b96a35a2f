//! A field as a list of nodes, each after its inputs.
//!
//! Each coordinate of a position is a node of its own. So a layer names exactly the coordinates that
//! it reads, and what it varies along, what it shares and what it can do without all follow from
//! its inputs.

use std::fmt;
use std::sync::Arc;

use super::ids::{CoordinateId, Id, PointId, Position, ValueId};
use super::source::{Effort, Placed};
use crate::error::AXES;
use crate::kernels::layers::cells::Cells;
use crate::kernels::layers::layer::Layer;
use crate::kernels::operators::known::Wanted;
use crate::kernels::operators::operator::Operator;
use crate::kernels::operators::wide::WideRule;

/// `from × scale + push × amount`, in `f64`.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub scale: f64,
    pub amount: f64,
}

/// How slopes at a moved position are carried back to the position itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chain {
    /// At `[j][i]`, how fast moved coordinate `i` changes with coordinate `j`, unless that is left out.
    pub rates: [[Option<f32>; 4]; 4],
    /// What the pushes are multiplied by.
    pub strength: f32,
    /// Those of the moved position, unless they are the caller's.
    pub dimensions: Option<usize>,
}

#[derive(Clone, Debug)]
// With a plain tag, the readers tell the kinds apart in one load.
#[repr(u8)]
pub enum Node {
    /// A coordinate of the caller's position.
    Axis(usize),
    /// A shifted or warped coordinate. An absent `from` counts as 0, and an absent `push` as 1.
    Move {
        step: Move,
        from: Option<CoordinateId>,
        push: Option<ValueId>,
    },
    /// A turned coordinate: the sum of a position's coordinates times these weights. It starts from -0.
    Mix {
        weights: Arc<[f64; 4]>,
        position: Position,
    },
    /// The point of cellular noise that is nearest to a position.
    NearestPoint {
        cells: Arc<Cells>,
        position: Position,
    },
    /// One coordinate of a point.
    PointAxis {
        point: PointId,
        axis: usize,
    },

    Constant(f32),
    /// A coordinate as a value. If the position `is_callers`, it has the caller's dimensions, and so may lack the axis.
    Coordinate {
        of: CoordinateId,
        axis: usize,
        scale: f64,
        is_callers: bool,
    },
    Layer {
        layer: Arc<Layer>,
        position: Position,
    },
    Source {
        placed: Arc<Placed>,
        position: Position,
        /// A value at the same position, which the source reads.
        input: Option<ValueId>,
    },
    /// Another result of such a source, by its number. The source's own node gives number 0.
    Further(ValueId, usize),
    Apply {
        operator: Operator,
        operands: Box<[ValueId]>,
    },
    ApplyWide {
        rule: Arc<dyn WideRule>,
        operands: Box<[ValueId]>,
    },
    /// A value's slope along an axis, as a finite value. Its own slopes are the values of other nodes, one for each of
    /// the first axes.
    Derivative {
        of: ValueId,
        axis: usize,
        slopes: Box<[ValueId]>,
    },
    /// A value at the `moved` position, as seen from the position itself. That changes only its slopes. A warp
    /// has `pushes`, one for each of the first axes.
    Chain {
        chain: Arc<Chain>,
        value: ValueId,
        pushes: Box<[ValueId]>,
        moved: Position,
    },
}

/// What a node gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gives {
    Value,
    Coordinate,
    Point,
}

impl Node {
    #[inline]
    pub fn gives(&self) -> Gives {
        match self {
            Node::Axis(_) | Node::Move { .. } | Node::Mix { .. } | Node::PointAxis { .. } => {
                Gives::Coordinate
            }
            Node::NearestPoint { .. } => Gives::Point,
            Node::Constant(_)
            | Node::Coordinate { .. }
            | Node::Layer { .. }
            | Node::Source { .. }
            | Node::Further(..)
            | Node::Apply { .. }
            | Node::ApplyWide { .. }
            | Node::Derivative { .. }
            | Node::Chain { .. } => Gives::Value,
        }
    }

    /// Whether it is costly enough to be worth some thought about skipping it.
    #[inline]
    pub fn is_layer(&self) -> bool {
        match self {
            Node::Source { placed, .. } => matches!(placed.source.effort(), Effort::Layer(_)),
            _ => matches!(self, Node::Layer { .. } | Node::NearestPoint { .. }),
        }
    }

    /// Whether it is computed a strip at a time, and not for a whole block at once.
    #[inline]
    pub fn is_small(&self) -> bool {
        match self {
            Node::Source { placed, .. } => placed.source.effort() == Effort::Slight,
            _ => !self.is_layer(),
        }
    }

    /// Whether it is a value that is cheap to get from the position alone.
    #[inline]
    pub fn is_cheap_from_position(&self) -> bool {
        matches!(self, Node::Coordinate { .. } | Node::Source { .. }) && !self.is_layer()
    }

    /// In octaves and operators.
    pub fn cost(&self) -> usize {
        match self {
            Node::Layer { layer, .. } => layer.octaves.len(),
            Node::Apply { operator, .. } => operator.cost(),
            Node::NearestPoint { .. } => Cells::COST,
            Node::ApplyWide { rule, .. } => rule.cost(),
            Node::Source { placed, .. } => {
                if let Effort::Layer(cost) = placed.source.effort() {
                    cost
                } else {
                    1
                }
            }
            Node::Further(..) | Node::Derivative { .. } | Node::Chain { .. } => 1,
            Node::Axis(_)
            | Node::Move { .. }
            | Node::Mix { .. }
            | Node::PointAxis { .. }
            | Node::Constant(_)
            | Node::Coordinate { .. } => 0,
        }
    }

    /// All the nodes that it reads. One may come twice.
    pub fn inputs(&self) -> impl Iterator<Item = Id> {
        let (first, values, position): (Option<Id>, &[ValueId], &[Option<CoordinateId>]) = match self {
            Node::Axis(_) | Node::Constant(_) => (None, &[], &[]),
            Node::Move { from, push, .. } => (from.map(CoordinateId::id), push.as_slice(), &[]),
            Node::Mix { position, .. }
            | Node::NearestPoint { position, .. }
            | Node::Layer { position, .. } => (None, &[], position),
            Node::Source { position, input, .. } => (None, input.as_slice(), position),
            Node::PointAxis { point, .. } => (Some(point.id()), &[], &[]),
            Node::Coordinate { of, .. } => (Some(of.id()), &[], &[]),
            Node::Further(of, _) => (Some(of.id()), &[], &[]),
            Node::Apply { operands, .. } | Node::ApplyWide { operands, .. } => (None, operands, &[]),
            Node::Derivative { of, slopes, .. } => (Some(of.id()), slopes, &[]),
            Node::Chain { value, pushes, moved, .. } => (Some(value.id()), pushes, moved),
        };
        let coordinates = position.iter().flatten().map(|coordinate| coordinate.id());
        first.into_iter().chain(values.iter().map(|value| value.id())).chain(coordinates)
    }

    /// The same node in a graph where node `i` has moved to `new[i]`.
    pub fn renumbered(mut self, new: &[Id]) -> Node {
        let values = |ids: &mut [ValueId]| ids.iter_mut().for_each(|id| *id = id.renumbered(new));
        let coordinates = |ids: &mut [Option<CoordinateId>]| {
            ids.iter_mut().flatten().for_each(|id| *id = id.renumbered(new))
        };
        match &mut self {
            Node::Axis(_) | Node::Constant(_) => {}
            Node::Move { from, push, .. } => {
                coordinates(std::slice::from_mut(from));
                values(push.as_mut_slice());
            }
            Node::Mix { position, .. }
            | Node::NearestPoint { position, .. }
            | Node::Layer { position, .. } => coordinates(position),
            Node::Source { position, input, .. } => {
                coordinates(position);
                values(input.as_mut_slice());
            }
            Node::PointAxis { point, .. } => *point = point.renumbered(new),
            Node::Coordinate { of, .. } => *of = of.renumbered(new),
            Node::Further(of, _) => *of = of.renumbered(new),
            Node::Apply { operands, .. } | Node::ApplyWide { operands, .. } => values(operands),
            Node::Derivative { of, slopes, .. } => {
                *of = of.renumbered(new);
                values(slopes);
            }
            Node::Chain { value, pushes, moved, .. } => {
                *value = value.renumbered(new);
                values(pushes);
                coordinates(moved);
            }
        }
        self
    }

    /// Whether it is a value whose slopes can be other than 0.
    pub fn can_slope(&self) -> bool {
        match self {
            Node::Coordinate { .. } | Node::Layer { .. } | Node::Source { .. } | Node::Further(..) => true,
            Node::ApplyWide { rule, .. } => !rule.is_stepped(),
            Node::Apply { operator, .. } => !operator.is_stepped(),
            Node::Derivative { slopes, .. } => !slopes.is_empty(),
            Node::Chain { chain, pushes, .. } => {
                !pushes.is_empty() || chain.rates.as_flattened().iter().any(Option::is_some)
            }
            Node::Constant(_)
            | Node::Axis(_)
            | Node::Move { .. }
            | Node::Mix { .. }
            | Node::NearestPoint { .. }
            | Node::PointAxis { .. } => false,
        }
    }
}

/// The number of a named part of a description, such as a recipe's layer.
pub type Label = u32;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub outputs: Vec<ValueId>,
    /// For each node, the named part that first asked for it.
    pub labels: Vec<Option<Label>>,
    /// The named parts that asked for a layer that another had asked for, each with that other.
    pub twins: Vec<[Label; 2]>,
    /// Whether a source in it, at any depth, is slow to start in a new place. Scattered points are then put in order.
    pub is_slow_to_start: bool,
}

impl Graph {
    pub fn layers(&self) -> impl Iterator<Item = &Arc<Layer>> {
        self.nodes
            .iter()
            .filter_map(|node| if let Node::Layer { layer, .. } = node { Some(layer) } else { None })
    }

    /// What is asked of each node, when so much is asked of the outputs. A node's slopes are asked for only by one that
    /// works its own out from them, or by a derivative that is itself needed.
    pub fn wanted(&self, of_outputs: Wanted) -> Vec<Wanted> {
        let mut wanted = vec![None; self.nodes.len()];
        self.outputs.iter().for_each(|output| wanted[output.id()] = Some(of_outputs));
        for (id, node) in self.nodes.iter().enumerate().rev() {
            let Some(own) = wanted[id] else { continue };
            let mut ask = |input: Id, what: Wanted| {
                let is_sloped = what == Wanted::Slopes && self.nodes[input].gives() == Gives::Value;
                wanted[input] = if is_sloped { Some(what) } else { wanted[input].or(Some(Wanted::Values)) };
            };
            match node {
                Node::Derivative { of, slopes, .. } => {
                    ask(of.id(), Wanted::Slopes);
                    slopes
                        .iter()
                        .filter(|_| own == Wanted::Slopes)
                        .for_each(|slope| ask(slope.id(), Wanted::Values));
                }
                _ => node
                    .inputs()
                    .for_each(|input| ask(input, if node.can_slope() { own } else { Wanted::Values })),
            }
        }
        wanted.into_iter().map(|wanted| wanted.unwrap_or(Wanted::Values)).collect()
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Node::Axis(axis) => f.write_str(AXES[*axis]),
            Node::Move { step: Move { scale, amount }, .. } => write!(f, "move(×{scale}, {amount})"),
            Node::Mix { weights, .. } => write!(f, "mix({weights:?})"),
            Node::NearestPoint { .. } => f.write_str("nearest point"),
            Node::PointAxis { axis, .. } => write!(f, "{} of", AXES[*axis]),
            Node::Constant(value) => write!(f, "{value:?}"),
            Node::Coordinate { scale, .. } => write!(f, "coordinate(×{scale})"),
            Node::Layer { layer, .. } => write!(f, "{layer}"),
            Node::Apply { operator, .. } => write!(f, "{operator:?}"),
            Node::ApplyWide { rule, .. } => write!(f, "{rule:?}"),
            Node::Source { placed, .. } => write!(f, "{:?}", placed.source),
            Node::Derivative { axis, .. } => write!(f, "d{}", AXES[*axis]),
            Node::Further(_, number) => write!(f, "result {number} of"),
            Node::Chain { .. } => f.write_str("chain"),
        }?;
        self.inputs().try_for_each(|input| write!(f, " %{input}"))
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.nodes.iter().enumerate().try_for_each(|(id, node)| writeln!(f, "%{id} = {node}"))?;
        self.outputs.iter().try_for_each(|output| writeln!(f, "output {output}"))
    }
}
