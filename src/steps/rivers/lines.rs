//! The rivers in a box, as lines.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};

use super::courses::{Courses, from_corner};
use super::lattice::{Node, SIDE, tile_of};
use super::network::Network;
use super::pieces::pieces;
use super::source::{FARTHEST, RiverSource};
use super::valleys::Valleys;
use crate::error::{Error, require};
use crate::graph::ids::CoordinateId;
use crate::graph::nodes::{Graph, Move, Node as GraphNode};
use crate::kernels::dispatch::Proof;
use crate::kernels::operators::known::Wanted;
use crate::sample::field::Field;
use crate::sample::fields::Fields;

/// In cells, from a piece's node to its farthest vertex.
const MARGIN: f64 = 5.0;
/// In one call. Their lines take about a gigabyte.
const MOST_CELLS: f64 = 25e6;

/// A stretch of one river, from [`Field::river_lines`]. It runs downstream.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RiverLine {
    /// At least two, each with its x, its y and the level of the water there.
    pub points: Vec<[f64; 3]>,
    /// The river's width at each.
    pub widths: Vec<f64>,
    /// Whether it is the river's way through a lake.
    pub is_in_lake: bool,
}

/// # Rivers
///
/// This needs the Cargo feature `rivers`.
impl Field {
    /// The [`rivers`](crate::Noise::rivers) in the box between two corners, as lines along their middles. A line ends where it joins
    /// a larger river, at a lake's shore, in the sea or at the edge of the box. There it has the very point with which a line of
    /// the next box starts.
    ///
    /// The levels are those of [`water`](crate::Noise::water), before any later step scales the heights.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// let base = Noise::perlin(7).frequency(1.0 / 2000.0).fbm(9) * 300.0 + 70.0;
    /// let lines = base.rivers(Rivers::new(24.0, 20.0)).build()?.river_lines([0.0, 0.0], [500.0, 500.0])?;
    /// assert!(lines[0].points.is_sorted_by(|above, below| above[2] >= below[2]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// The field must have one map with rivers, which may be shifted, scaled and turned but not warped. The box may cover 25 million
    /// squares of the rivers' size.
    pub fn river_lines(&self, from: [f64; 2], to: [f64; 2]) -> Result<Vec<RiverLine>, Error> {
        self.river_lines_while([from, to], &mut || true)
    }

    /// As `river_lines`, but it ends early once `goes_on` is false. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn river_lines_while(
        &self,
        corners: [[f64; 2]; 2],
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Result<Vec<RiverLine>, Error> {
        let [from, to] = corners;
        let is_a_box =
            (0..2).all(|axis| from[axis].is_finite() && to[axis].is_finite() && from[axis] <= to[axis]);
        require(is_a_box, "the box", corners, "two finite corners, the lower one first")?;
        self.sampler.program.check(2)?;
        let call = self.sampler.unchecked_call(2, Wanted::Values);
        let (network, frame) = the_rivers_of(&call.variant().analysis.graph)?;
        let links = links(network, call.kernel.with_vectors(), frame, frame.nodes_around(corners)?, goes_on);

        let (fed, mut lines) =
            (links.values().filter_map(|link| link.next).collect::<BTreeSet<Node>>(), Vec::new());
        for first in links.keys().filter(|node| !fed.contains(*node)) {
            let mut line = RiverLine::default();
            for link in std::iter::successors(links.get(first), |link| links.get(&link.next?)) {
                for [start, end] in
                    link.vertices.windows(2).filter_map(|ends| clipped([ends[0], ends[1]], corners))
                {
                    if line
                        .points
                        .last()
                        .is_some_and(|last| last[..2] != start[..2] || line.is_in_lake != link.is_in_lake)
                    {
                        lines.push(std::mem::take(&mut line));
                    }
                    for [x, y, level, width] in
                        [start, end].into_iter().skip(usize::from(!line.points.is_empty()))
                    {
                        line.points.push([x, y, level]);
                        line.widths.push(width);
                    }
                    line.is_in_lake = link.is_in_lake;
                }
            }
            lines.extend((!line.points.is_empty()).then_some(line));
        }
        Ok(lines)
    }

    /// The rivers' size in the field's own units, or a bound on it if they are stretched. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn river_size(&self) -> Result<f64, Error> {
        self.sampler.program.check(2)?;
        let (_, Frame(rows)) =
            the_rivers_of(&self.sampler.program.variant(2, Wanted::Values).analysis.graph)?;
        Ok(1.0 / rows.iter().map(|row| row[0].abs() + row[1].abs()).fold(0.0, f64::max))
    }
}

impl Fields {
    /// Whether a sample in a new place takes long, as with rivers. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn is_slow_to_start(&self) -> bool {
        self.sampler.program.own_graph().is_slow_to_start
    }
}

/// From the caller's x and y to cells: for each axis, their two factors and an offset.
#[derive(Clone, Copy, PartialEq)]
struct Frame([[f64; 3]; 2]);

impl Frame {
    fn determinant(&self) -> f64 {
        self.0[0][0] * self.0[1][1] - self.0[0][1] * self.0[1][0]
    }

    /// The reverse.
    fn position(&self, cells: [f64; 2]) -> [f64; 2] {
        let ([[a, b, _], [c, d, _]], [x, y]) = (self.0, [0, 1].map(|axis| cells[axis] - self.0[axis][2]));
        [d * x - b * y, a * y - c * x].map(|part| part / self.determinant() + 0.0)
    }

    /// The lowest and the highest node whose piece can reach a box.
    fn nodes_around(&self, corners: [[f64; 2]; 2]) -> Result<[Node; 2], Error> {
        let [low, high] =
            [(f64::min as fn(f64, f64) -> f64, -MARGIN), (f64::max, MARGIN)].map(|(pick, margin)| {
                self.0.map(|row| {
                    (0..2)
                        .map(|axis| pick(row[axis] * corners[0][axis], row[axis] * corners[1][axis]))
                        .sum::<f64>()
                        + row[2]
                        + margin
                })
            });
        let is_near = low.iter().chain(&high).all(|x| x.abs() < FARTHEST);
        require(is_near, "the box", corners, "within 10^12 times the rivers' size of the origin")?;
        let cells = (high[0] - low[0] + SIDE as f64) * (high[1] - low[1] + SIDE as f64);
        require(
            cells <= MOST_CELLS,
            "the box",
            corners,
            "at most 25 million squares of the rivers' size; list it in parts",
        )?;
        Ok([low, high].map(|corner| corner.map(|x| x.floor() as i64)))
    }
}

/// The one network of a graph in two dimensions.
fn the_rivers_of(graph: &Graph) -> Result<(&Network, Frame), Error> {
    // For each coordinate that is a sum of the caller's, its two factors and its offset.
    let (mut sums, mut found) = (Vec::<Option<[f64; 3]>>::new(), Vec::new());
    for node in &graph.nodes {
        let times = |coordinate: Option<CoordinateId>, factor: f64| {
            coordinate.map_or(Some([0.0; 3]), |it| sums[it.id()]).map(|sum| sum.map(|part| part * factor))
        };
        let plus =
            |a: Option<[f64; 3]>, b: Option<[f64; 3]>| a.zip(b).map(|(a, b)| [0, 1, 2].map(|i| a[i] + b[i]));
        if let GraphNode::Source { placed, position, .. } = node
            && let Some(RiverSource { network }) = (&*placed.source as &dyn Any).downcast_ref()
        {
            let [x, y] = [0, 1].map(|axis| times(position[axis], placed.scales[axis] / network.basis.size));
            found.push((
                &**network,
                x.zip(y).map(|(x, y)| Frame([x, y])).filter(|it| it.determinant().is_normal()),
            ));
        }
        sums.push(match *node {
            GraphNode::Axis(axis) => Some([0, 1, 4].map(|own| f64::from(own == axis))),
            GraphNode::Move { step: Move { scale, amount }, from, push: None } => {
                plus(times(from, scale), Some([0.0, 0.0, amount]))
            }
            GraphNode::Mix { ref weights, position } => {
                (0..4).map(|axis| times(position[axis], weights[axis])).fold(Some([0.0; 3]), plus)
            }
            _ => None,
        });
    }
    match found[..] {
        [(network, Some(frame))] => Ok((network, frame)),
        [(_, None)] => Err(Error::misplaced(
            "listing rivers",
            "rivers in x and y that no later step warps; use the layer that has them",
        )),
        _ => Err(Error::misplaced(
            "listing rivers",
            "a field with one map of rivers; use the layer that has the key `rivers`",
        )),
    }
}

/// An x, a y, a level and a width.
type Point = [f64; 4];

/// One node's piece.
struct Link {
    vertices: Vec<Point>,
    /// The node whose piece goes on from it, unless it joins a larger river or ends.
    next: Option<Node>,
    is_in_lake: bool,
}

fn links(
    network: &Network,
    kernel: Proof,
    frame: Frame,
    [low, high]: [Node; 2],
    goes_on: &mut dyn FnMut() -> bool,
) -> BTreeMap<Node, Link> {
    let ([first, last], mut links) = ([low, high].map(tile_of), BTreeMap::new());
    // In strips, so that the cache still has what the row of tiles before has left in it.
    let strip = |left: i64| {
        (first[1]..=last[1]).flat_map(move |y| (left..=last[0].min(left + 15)).map(move |x| [x, y]))
    };
    for tile in (first[0]..=last[0]).step_by(16).flat_map(strip).take_while(|_| goes_on()) {
        let courses = Courses::new(&mut network.desk(kernel), tile);
        for piece in pieces(&courses, &Valleys::new(&courses))
            .iter()
            .filter(|piece| tile_of(from_corner(piece.spot)) == [0; 2])
        {
            let vertices = piece.vertices().iter().map(|vertex| {
                let [x, y] =
                    frame.position([0, 1].map(|axis| courses.corner[axis] as f64 + vertex.place[axis]));
                [x, y, vertex.level.into(), 2.0 * vertex.half_width / frame.determinant().abs().sqrt()]
            });
            let next =
                Some(courses.next(piece.spot)).filter(|&next| courses.previous(next) == Some(piece.spot));
            let link = Link {
                vertices: vertices.collect(),
                next: next.map(|next| courses.node(next)),
                is_in_lake: piece.is_still,
            };
            links.insert(courses.node(piece.spot), link);
        }
    }
    links
}

/// The part of a segment that lies in a box. A point on an edge depends only on the segment and that edge, so the next box
/// gets the same. A segment that runs along an edge belongs to the box whose lower edge that is.
fn clipped([a, b]: [Point; 2], [low, high]: [[f64; 2]; 2]) -> Option<[Point; 2]> {
    let mut ends = [(0.0, a), (1.0, b)];
    for axis in 0..2 {
        if a[axis] == b[axis] {
            (low[axis] <= a[axis] && a[axis] < high[axis]).then_some(())?;
            continue;
        }
        let [entry, exit] = if a[axis] < b[axis] { [low[axis], high[axis]] } else { [high[axis], low[axis]] }
            .map(|edge| {
                let share = (edge - a[axis]) / (b[axis] - a[axis]);
                (
                    share,
                    std::array::from_fn(|part| {
                        if part == axis { edge } else { a[part] + (b[part] - a[part]) * share }
                    }),
                )
            });
        ends = [
            if entry.0 > ends[0].0 { entry } else { ends[0] },
            if exit.0 < ends[1].0 { exit } else { ends[1] },
        ];
    }
    (ends[0].0 < ends[1].0 && a[..2] != b[..2]).then_some(ends.map(|end| end.1))
}
