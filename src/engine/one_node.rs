//! Computes one node of a graph for one sample, once its inputs are there.

use super::{positions, sources};
use crate::basics::local::room;
use crate::graph::ids::{CoordinateId, Id, Position, all_of};
use crate::graph::nodes::Node;
use crate::graph::source::MOST_RESULTS;
use crate::kernels::dispatch::{Proof, on_one_lane};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::operators::known::Wanted;
use crate::kernels::operators::wide::{MOST_OPERANDS, RowLayout, WideRule};
use crate::kernels::planes::{Planes, Sloped, View, cut};

/// One node's result.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Slot {
    pub sloped: Sloped,
    /// How an operator comes by it.
    pub route: Route,
    pub coordinate: f64,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Route {
    #[default]
    Computed,
    /// It is an operand's.
    Taken,
    /// The same, but a zero's sign may be wrong.
    Doubtful,
}

/// What only a few kinds of node need.
#[derive(Default)]
pub struct Rare {
    /// The results of the nodes that give points, by their ids.
    points: Vec<[f64; 4]>,
    /// All the results of sources, likewise.
    results: Vec<[Sloped; MOST_RESULTS]>,
    /// For wide operators.
    floats: Vec<f32>,
}

impl Rare {
    pub const fn new() -> Rare {
        Rare { points: Vec::new(), results: Vec::new(), floats: Vec::new() }
    }

    /// A wide operator has only code for vectors, so it gets the sample in every lane.
    #[inline(never)]
    fn apply_wide(
        &mut self,
        kernel: Proof,
        rule: &dyn WideRule,
        operands: &[Sloped],
        slopes: usize,
    ) -> Sloped {
        const PLANES: usize = 5 * MAX_LANES;
        self.floats.resize(self.floats.len().max((operands.len() + 1) * PLANES + rule.work()), 0.0);
        let (mut floats, mut views) = (&mut self.floats[..], [View::default(); MOST_OPERANDS]);
        for (view, operand) in views.iter_mut().zip(operands) {
            let planes = cut(&mut floats, PLANES);
            let numbers = [operand.value].into_iter().chain(operand.slopes);
            planes.chunks_mut(MAX_LANES).zip(numbers).for_each(|(plane, number)| plane.fill(number));
            *view = View::strided(planes, MAX_LANES);
        }
        let mut out = Planes::cut(&mut floats, 1 + slopes, MAX_LANES);
        let rows = RowLayout { width: 1, start: 0 };
        rule.fill(kernel.with_vectors(), &views[..operands.len()], rows, floats, &mut out);
        let [value, slopes @ ..] = out.slices.map(|plane| plane.first().copied().unwrap_or(0.0));
        Sloped { value, slopes }
    }
}

#[inline(always)]
pub fn coordinate_of(coordinate: Option<CoordinateId>, slots: &[Slot]) -> f64 {
    coordinate.map_or(0.0, |coordinate| slots[coordinate.id()].coordinate)
}

pub struct Computer<'a> {
    pub kernel: Proof,
    /// The caller's.
    pub dimensions: usize,
    pub rare: &'a mut Rare,
}

impl Computer<'_> {
    /// With so many slopes. All the node's inputs must be done.
    #[inline(never)]
    pub fn compute(&mut self, id: Id, node: &Node, slopes: usize, slots: &[Slot]) -> Slot {
        let (lane, coordinate) = (Scalar, |coordinate| coordinate_of(coordinate, slots));
        let coordinates = |position: &Position| each!(axis in 4 => coordinate(position[axis]));
        let mut slot = Slot::default();
        match *node {
            Node::Axis(_) => unreachable!("the caller's coordinates are given"),
            Node::Move { step, from, push } => {
                let push = push.map(|push| slots[push.id()].sloped.value);
                [slot.coordinate] =
                    Double::<Scalar>::store(step.apply(lane, lane.double(coordinate(from)), push));
            }
            Node::Mix { ref weights, position } => {
                let terms =
                    (0..4).filter(|&j| position[j].is_some()).map(|j| coordinate(position[j]) * weights[j]);
                slot.coordinate = terms.fold(-0.0, |sum, term| sum + term);
            }
            Node::NearestPoint { ref cells, ref position } => {
                let position = &coordinates(position)[..cells.dimensions.unwrap_or(self.dimensions)];
                room(&mut self.rare.points, id + 1)[id] = cells.nearest_point(self.kernel, position);
            }
            Node::PointAxis { point, axis } => slot.coordinate = self.rare.points[point.id()][axis],
            Node::Constant(value) => slot.sloped.value = value,
            Node::Coordinate { of, axis, scale, .. } => {
                slot.sloped.value = positions::coordinate(lane, lane.double(coordinate(Some(of))), scale);
                slot.sloped.slopes[axis] = if slopes > 0 { scale as f32 } else { 0.0 };
            }
            Node::Layer { ref layer, ref position } => {
                let wanted = if slopes > 0 { Wanted::Slopes } else { Wanted::Values };
                slot.sloped = layer.at(
                    self.kernel,
                    &coordinates(position)[..layer.dimensions_for(self.dimensions)],
                    wanted,
                );
            }
            Node::Apply { ref operator, ref operands } => {
                let operands = each!(i in 3 => &slots[operands.get(i).unwrap_or(&operands[0]).id()].sloped);
                slot.sloped = operator.at(self.kernel, operands, slopes);
            }
            Node::ApplyWide { ref rule, ref operands } => {
                let operands = &all_of(operands, |operand| slots[operand.id()].sloped)[..operands.len()];
                slot.sloped = self.rare.apply_wide(self.kernel, &**rule, operands, slopes);
            }
            Node::Derivative { of, axis, slopes: ref own } => {
                slot.sloped.value = positions::finite(lane, slots[of.id()].sloped.slopes[axis]);
                slot.sloped.slopes =
                    each!(i in 4 => own.get(i).map_or(0.0, |slope| slots[slope.id()].sloped.value));
            }
            Node::Source { ref placed, ref position, input } => {
                let slopes = slopes.min(placed.dimensions.unwrap_or(self.dimensions));
                let input = input.map_or(&Sloped::NAN, |input| &slots[input.id()].sloped);
                let results = &mut room(&mut self.rare.results, id + 1)[id];
                sources::at(self.kernel, placed, (coordinates(position), input), slopes, results);
                slot.sloped = results[0];
            }
            Node::Further(of, number) => {
                let sloped = self.rare.results[of.id()][number];
                slot.sloped = if slopes > 0 { sloped } else { Sloped::flat(sloped.value) };
            }
            Node::Chain { ref chain, value, ref pushes, .. } => {
                let (there, out) = (&slots[value.id()].sloped, &mut slot.sloped);
                out.value = there.value;
                on_one_lane!(self.kernel, lane => vectorized!(lane, {
                    for (axis, to) in out.slopes[..slopes].iter_mut().enumerate() {
                        let push = |i: usize| slots[pushes[i].id()].sloped.slopes[axis];
                        *to = chain.slope(lane, axis, &there.slopes, pushes.len(), push);
                    }
                }));
            }
        }
        slot
    }
}
