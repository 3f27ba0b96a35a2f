//! Lowers the steps that change the position.

use std::array::from_fn;

use super::part::{Place, Watched};
use super::rotation::Matrix;
use crate::basics::settings::Feature;
use crate::describe::noise::{Definition, Noise};
use crate::error::Error;
use crate::graph::builder::GraphBuilder;
use crate::graph::ids::{CoordinateId, ValueId};
use crate::graph::nodes::{Chain, Move};
use crate::kernels::generators::any::AnyGenerator;
use crate::kernels::generators::cellular::lookup::Lookup;
use crate::kernels::generators::cellular::settings::Settings;
use crate::kernels::layers::cells::Cells;

/// A new place, and how its slopes are carried back to the old one.
pub struct Moved {
    pub place: Place,
    chain: Chain,
    pushes: Vec<ValueId>,
}

impl Moved {
    /// One whose coordinates change with the old ones at these rates, and with nothing else.
    fn at_rates(place: Place, rate: impl Fn(usize, usize) -> Option<f32>) -> Moved {
        let rates = from_fn(|old| from_fn(|new| rate(old, new)));
        Moved { place, chain: Chain { rates, ..Chain::default() }, pushes: Vec::new() }
    }

    fn pushed(self, pushes: &[ValueId], strength: f32) -> Moved {
        Moved { chain: Chain { strength, ..self.chain }, pushes: pushes.to_vec(), ..self }
    }

    /// The node for a value at the new place.
    pub fn back(&self, nodes: &mut GraphBuilder, value: ValueId) -> ValueId {
        let chain = Chain { dimensions: self.place.dimensions, ..self.chain };
        nodes.chain(chain, value, &self.pushes, self.place.own_position())
    }
}

pub fn shift(nodes: &mut GraphBuilder, outer: Place, offset: [f64; 4]) -> Result<Moved, Error> {
    displaced(nodes, outer, offset, &[])
}

/// The axes past the last push stay put.
pub fn warp(
    nodes: &mut GraphBuilder,
    outer: Place,
    pushes: &[ValueId],
    strength: f32,
) -> Result<Moved, Error> {
    let amounts = from_fn(|axis| if axis < pushes.len() { strength.into() } else { 0.0 });
    Ok(displaced(nodes, outer, amounts, pushes)?.pushed(pushes, strength))
}

fn displaced(
    nodes: &mut GraphBuilder,
    outer: Place,
    amounts: [f64; 4],
    pushes: &[ValueId],
) -> Result<Moved, Error> {
    let scale = outer.scope.finite_scale()?;
    let mut along = |axis: usize, from| {
        nodes.moved(Move { scale: scale[axis], amount: amounts[axis] }, from, pushes.get(axis).copied())
    };
    let position = from_fn(|axis| along(axis, (scale[axis] != 0.0).then_some(outer.position[axis])));
    let signed = from_fn(|axis| along(axis, Some(outer.signed[axis])));
    let place = Place { scope: outer.scope.moved(), position, signed, ..outer };
    Ok(Moved::at_rates(place, |old, new| (old == new).then_some(scale[old] as f32)))
}

pub fn position(nodes: &mut GraphBuilder, outer: Place, coordinates: &[ValueId]) -> Moved {
    let position = from_fn(|axis| match coordinates.get(axis) {
        Some(&coordinate) => nodes.moved(Move { scale: 1.0, amount: 1.0 }, None, Some(coordinate)),
        None => zero(nodes),
    });
    let dimensions = Some(coordinates.len().max(2));
    let place = Place { scope: outer.scope.afresh(), position, signed: position, dimensions, ..outer };
    Moved::at_rates(place, |_, _| None).pushed(coordinates, 1.0)
}

/// The old position has so many dimensions.
pub fn axes(nodes: &mut GraphBuilder, outer: Place, axes: &[usize], dimensions: usize) -> Moved {
    let (zero, seen) = (zero(nodes), |i: usize| axes.get(i).copied().filter(|&axis| axis < dimensions));
    let [position, signed] =
        [outer.position, outer.signed].map(|old| from_fn(|i| seen(i).map_or(zero, |axis| old[axis])));
    let (scope, dimensions) = (outer.scope.along(axes, dimensions), Some(axes.len().max(2)));
    let place = Place { scope, position, signed, dimensions, ..outer };
    Moved::at_rates(place, |old, new| (seen(new) == Some(old)).then_some(1.0))
}

/// The matrix times the scaled position, without the products with 0.
pub fn turn(
    nodes: &mut GraphBuilder,
    outer: Place,
    matrix: &Matrix,
    target: &mut Watched,
) -> Result<Moved, Error> {
    // A turn out of the plane needs a third dimension. Any other leaves x and y to themselves.
    let is_flat = matrix[2][..2] != [0.0; 2] && target.dimensions(&outer) == 2;
    let (read, dimensions) =
        if is_flat { (2, Some(3)) } else { (outer.dimensions.unwrap_or(4), outer.dimensions) };
    let scale = outer.scope.finite_scale()?;
    let weights: Matrix = from_fn(|i| from_fn(|j| if j < read { matrix[i][j] * scale[j] } else { 0.0 }));
    let [position, signed] = [outer.position, outer.signed]
        .map(|old| weights.map(|row| nodes.mix(row, from_fn(|j| (row[j] != 0.0).then_some(old[j])))));
    let place = Place { scope: outer.scope.turned(matrix, read)?, position, signed, dimensions, ..outer };
    Ok(Moved::at_rates(place, |old, new| (weights[new][old] != 0.0).then_some(weights[new][old] as f32)))
}

/// The nearest point of `cells`.
pub fn lookup(nodes: &mut GraphBuilder, outer: Place, cells: &Noise) -> Result<Moved, Error> {
    let (scope, cells) = outer.scope.enter(cells);
    let Definition::Generator(generator, placement, code) = &*cells.node else {
        unreachable!("`lookup` has checked its input")
    };
    let (AnyGenerator::Cellular(settings), Some(code), octave) =
        (scope.generator(generator)?, code.nearest_points, scope.octave(generator, *placement, 1.0)?)
    else {
        unreachable!("`lookup` has checked its input")
    };
    let cells = Cells {
        lookup: Lookup { settings: Settings { feature: Feature::Nearest, ..settings }, octave },
        code,
        dimensions: outer.dimensions,
    };
    let point = nodes.nearest_point(cells, outer.own_position());
    let position = from_fn(|axis| nodes.point_axis(point, axis));
    Ok(Moved::at_rates(Place { position, signed: position, ..outer }, |_, _| None))
}

fn zero(nodes: &mut GraphBuilder) -> CoordinateId {
    nodes.moved(Move { scale: 1.0, amount: 0.0 }, None, None)
}
