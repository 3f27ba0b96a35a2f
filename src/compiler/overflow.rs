//! How far out a position may lie before anything in a graph can overflow.

use crate::graph::ids::CoordinateId;
use crate::graph::nodes::{Graph, Move, Node};
use crate::kernels::layers::cells::Cells;

/// It leaves room for rounding, and for a tilt in 3D where the graph has one in 4D.
const ROOM: f64 = f64::MAX / 16.0;

/// A coordinate's magnitude is at most `gain × distance + offset`.
#[derive(Clone, Copy, Default)]
struct Growth {
    gain: f64,
    offset: f64,
}

/// The distance along every axis. It is negative if something may overflow anywhere.
pub fn safe_distance(graph: &Graph) -> f64 {
    let (mut growths, mut safe) = (vec![Growth::default(); graph.nodes.len()], ROOM);
    // That of the roots with programs within them.
    let mut nested = ROOM;
    let mut scaled = |Growth { gain, offset }, scale: f64, push: f64| {
        let growth = Growth { gain: gain * scale.abs(), offset: offset * scale.abs() + push.abs() };
        safe = if growth.offset < ROOM && growth.gain < ROOM {
            safe.min((ROOM - growth.offset) / growth.gain)
        } else {
            -1.0
        };
        growth
    };
    for (id, node) in graph.nodes.iter().enumerate() {
        let of =
            |coordinate: Option<CoordinateId>| coordinate.map_or(Growth::default(), |it| growths[it.id()]);
        match *node {
            Node::Axis(_) => growths[id] = Growth { gain: 1.0, offset: 0.0 },
            Node::Move { step: Move { scale, amount }, from, push } => {
                growths[id] = scaled(of(from), scale, amount * push.map_or(1.0, |_| f32::MAX.into()));
            }
            Node::Mix { ref weights, position } => {
                let sum =
                    |part: fn(Growth) -> f64| (0..4).map(|j| part(of(position[j])) * weights[j].abs()).sum();
                let sum = Growth { gain: sum(|growth| growth.gain), offset: sum(|growth| growth.offset) };
                growths[id] = scaled(sum, 1.0, 0.0);
            }
            Node::NearestPoint { ref cells, position } => {
                let along = |axis: usize| {
                    let index = scaled(of(position[axis]), cells.frequency(axis), Cells::FARTHEST);
                    scaled(index, cells.width(axis), cells.width(axis))
                };
                let widest = |a: Growth, b: Growth| Growth {
                    gain: a.gain.max(b.gain),
                    offset: a.offset.max(b.offset),
                };
                growths[id] = (0..4).map(along).fold(Growth::default(), widest);
            }
            Node::PointAxis { point, .. } => growths[id] = growths[point.id()],
            Node::Coordinate { of: coordinate, scale, .. } => _ = scaled(of(Some(coordinate)), scale, 0.0),
            Node::Layer { ref layer, position } => {
                (0..4).for_each(|axis| _ = scaled(of(position[axis]), layer.frequency(axis).into(), 0.0));
            }
            Node::Source { ref placed, position, .. } => {
                for axis in 0..4 {
                    let Growth { gain, offset } = scaled(of(position[axis]), placed.scales[axis], 0.0);
                    let room = placed.source.safe_distance() - offset;
                    nested = if room > 0.0 { nested.min(room / gain) } else { -1.0 };
                }
            }
            Node::Constant(_)
            | Node::Further(..)
            | Node::Apply { .. }
            | Node::ApplyWide { .. }
            | Node::Derivative { .. }
            | Node::Chain { .. } => {}
        }
    }
    safe.min(nested)
}
