//! Lowers the steps that give slopes as values.

use super::moves;
use super::part::{Next, Part, Place};
use crate::describe::noise::{Noise, Slope};
use crate::error::Error;
use crate::graph::builder::GraphBuilder;
use crate::graph::ids::ValueId;
use crate::graph::nodes::Move;
use crate::kernels::operators::arithmetic::{Affine, Subtract};
use crate::kernels::operators::length::Length;

/// Goes on with a slope in so many dimensions. It asks for its input at the position itself, and then before and after
/// that along each axis.
pub fn next<'a>(
    nodes: &mut GraphBuilder,
    outer: Place,
    (input, slope): (&'a Noise, Slope),
    dimensions: usize,
    done: &[ValueId],
) -> Result<Next<'a>, Error> {
    // A frequency that is still to be applied would otherwise be a factor in the slope.
    let scaled = outer.scope.is_scaled().then(|| moves::shift(nodes, outer, [0.0; 4])).transpose()?;
    let (mut place, distances) =
        (scaled.as_ref().map_or(outer, |scaled| scaled.place), input.differencing_distances());
    if done.len() < 1 + 2 * dimensions {
        if let Some(side) = done.len().checked_sub(1) {
            let (axis, sign) = (side / 2, [-1.0, 1.0][side % 2]);
            for coordinate in [&mut place.position[axis], &mut place.signed[axis]] {
                *coordinate =
                    nodes.moved(Move { scale: 1.0, amount: sign * distances[axis] }, Some(*coordinate), None);
            }
        }
        return Ok(Next::Needs(Part { noise: input, place }));
    }
    let mut along = |axis| {
        if axis < dimensions { derivative(nodes, done, axis, &distances) } else { nodes.constant(0.0) }
    };
    let value = match slope {
        Slope::Along(axis) => along(axis),
        Slope::Steepest => match (0..dimensions).map(along).collect::<Vec<_>>()[..] {
            [x, y] => nodes.apply(Length::<2>, &[x, y]),
            [x, y, z, w] => {
                let of_three = nodes.apply(Length::<3>, &[x, y, z]);
                nodes.apply(Length::<2>, &[of_three, w])
            }
            ref three => nodes.apply(Length::<3>, three),
        },
    };
    Ok(Next::Done(scaled.map_or(value, |scaled| scaled.back(nodes, value))))
}

/// That of the first of `copies`, with its own slopes from the pairs after it.
fn derivative(nodes: &mut GraphBuilder, copies: &[ValueId], axis: usize, distances: &[f64; 4]) -> ValueId {
    let difference = |(pair, distance): (&[ValueId], &f64)| {
        let [before, after] = [pair[0], pair[1]].map(|copy| nodes.derivative(copy, axis, &[]));
        let rise = nodes.apply(Subtract, &[after, before]);
        nodes.apply(Affine::times((0.5 / distance) as f32), &[rise])
    };
    let slopes: Vec<ValueId> = copies[1..].chunks(2).zip(distances).map(difference).collect();
    nodes.derivative(copies[0], axis, &slopes)
}
