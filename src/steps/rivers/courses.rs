//! The streams around one tile: which nodes they pass, and where exactly.
//!
//! Each rule here and in `valleys`, `meanders` and `pieces` looks at a few nodes nearby. So each is worked out within a
//! *margin* around the tile, which is wide enough for the rules after it. The widest fits the 3 × 3 tiles of flows.

use std::ops::Index;

use super::cache::Desk;
use super::flows::{Flow, Flows, LEAST_SIZE};
use super::lattice::{Basis, NOWHERE, Node, SIDE, STEPS, length, rounded, to_unit};

/// Of the window of 3 × 3 tiles. A *spot* is a node's number in it.
pub const WIDTH: usize = 3 * SIDE as usize;

/// That of the nodes whose places and gentleness are right. Before that, three rounds of smoothing each look one node
/// farther, and the test for a stream two.
pub const MARGIN: i64 = 24;

/// The spot of a node that is counted from the tile's first.
#[inline]
pub fn spot_of([x, y]: Node) -> usize {
    (y + SIDE) as usize * WIDTH + (x + SIDE) as usize
}

/// The reverse.
#[inline]
pub fn from_corner(spot: usize) -> Node {
    [spot % WIDTH, spot / WIDTH].map(|x| x as i64 - SIDE)
}

#[inline]
pub fn moved(spot: usize, [x, y]: [i64; 2]) -> usize {
    spot.wrapping_add_signed((y * WIDTH as i64 + x) as isize)
}

/// The spots of a square, row by row.
#[inline]
pub fn around(spot: usize, radius: i64) -> impl Iterator<Item = usize> {
    (-radius..=radius).flat_map(move |y| moved(spot, [-radius, y])..=moved(spot, [radius, y]))
}

/// Whether it is so near to the corners of the tile's cells.
#[inline]
pub fn is_within(spot: usize, margin: i64) -> bool {
    from_corner(spot).iter().all(|x| (-margin..=SIDE + margin).contains(x))
}

#[inline]
pub fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    length([a[0] - b[0], a[1] - b[1]])
}

pub struct Courses<'a> {
    pub basis: &'a Basis,
    /// The tile's first node.
    pub corner: Node,
    flows: Vec<Flow>,
    pub is_stream: Vec<bool>,
    /// The spots of which that is true, in order.
    streams: Vec<usize>,
    /// From the corner, where the stream passes each node. Only the nodes of streams and their ends have one.
    pub places: Vec<[f64; 2]>,
    /// From 0 to 1, how level a stream's course and its sides are.
    pub gentleness: Vec<f64>,
}

impl Index<usize> for Courses<'_> {
    type Output = Flow;

    #[inline]
    fn index(&self, spot: usize) -> &Flow {
        &self.flows[spot]
    }
}

impl<'a> Courses<'a> {
    pub fn new(desk: &mut Desk<'a>, tile: Node) -> Courses<'a> {
        let mut flows = Vec::with_capacity(WIDTH * WIDTH);
        for y in -1..=1 {
            let tiles = [-1, 0, 1].map(|x| desk.tile::<Flows>([tile[0] + x, tile[1] + y]));
            for row in 0..SIDE as usize {
                tiles.iter().for_each(|tile| flows.extend(&tile.0[row * SIDE as usize..][..SIDE as usize]));
            }
        }
        let mut courses = Courses {
            basis: desk.basis,
            corner: tile.map(|x| x * SIDE),
            flows,
            is_stream: vec![false; WIDTH * WIDTH],
            streams: Vec::new(),
            places: vec![[0.0; 2]; WIDTH * WIDTH],
            gentleness: vec![0.0; WIDTH * WIDTH],
        };
        let is_stream =
            |&spot: &usize| courses.is_large(spot) && is_within(spot, MARGIN + 4) && courses.is_long(spot);
        courses.streams = (0..WIDTH * WIDTH).filter(is_stream).collect();
        courses.streams.iter().for_each(|&spot| courses.is_stream[spot] = true);
        courses.smooth();
        for spot in courses.streams(MARGIN).collect::<Vec<_>>() {
            courses.gentleness[spot] = courses.gentleness_of(spot);
        }
        courses
    }

    pub fn streams(&self, margin: i64) -> impl Iterator<Item = usize> {
        self.streams.iter().copied().filter(move |&spot| is_within(spot, margin))
    }

    #[inline]
    pub fn node(&self, spot: usize) -> Node {
        let [x, y] = from_corner(spot);
        [self.corner[0] + x, self.corner[1] + y]
    }

    /// Where the map was sampled.
    #[inline]
    fn position(&self, spot: usize) -> [f64; 2] {
        let (whole, jitter) = (from_corner(spot), self.basis.jitter(self.node(spot)));
        [0, 1].map(|axis| whole[axis] as f64 + jitter[axis])
    }

    #[inline]
    fn towards(spot: usize, direction: u8) -> Option<usize> {
        (direction != NOWHERE).then(|| moved(spot, STEPS[usize::from(direction)]))
    }

    /// The node that it drains to, or itself if there is none.
    #[inline]
    pub fn next(&self, spot: usize) -> usize {
        Courses::towards(spot, self[spot].drain).unwrap_or(spot)
    }

    /// The node before it on its main stream, unless a stream starts here.
    #[inline]
    pub fn previous(&self, spot: usize) -> Option<usize> {
        Courses::towards(spot, self[spot].main).filter(|&spot| self.is_stream[spot])
    }

    /// How far from a node a meander may turn the ground.
    #[inline]
    pub fn swing(&self, spot: usize) -> f64 {
        1.0 + 2.2 * f64::from(self[spot].size)
    }

    #[inline]
    fn is_large(&self, spot: usize) -> bool {
        self[spot].size > LEAST_SIZE && self[spot].drain != NOWHERE
    }

    /// Whether its stream has three nodes before it joins a larger one, a lake or the sea.
    fn is_long(&self, spot: usize) -> bool {
        let is_fed = |spot: usize| self[spot].main != NOWHERE;
        let feeds_it = |other: usize| other != spot && self.next(other) == spot;
        let above = usize::from(is_fed(spot))
            + usize::from(around(spot, 1).any(|other| is_fed(other) && feeds_it(other)));
        let goes_on = |&spot: &usize| {
            let next = self.next(spot);
            let is_main = Courses::towards(next, self[next].main) == Some(spot);
            Some(next).filter(|_| is_main && self.is_large(next) && !self[next].is_still())
        };
        above == 2 || above + std::iter::successors(Some(spot), goes_on).take(3).count() >= 3
    }

    /// Each round takes a node towards its neighbours on the stream. A larger river has more rounds. Places stay
    /// multiples of 2^-11, so that the two pieces which meet at a link's middle both have that exactly.
    fn smooth(&mut self) {
        for number in 0..self.streams.len() {
            for spot in [self.streams[number], self.next(self.streams[number])] {
                self.places[spot] = self.position(spot);
            }
        }
        for round in 0..3 {
            let smoothed = |spot: usize| {
                let [before, own, after] =
                    [self.previous(spot)?, spot, self.next(spot)].map(|spot| self.places[spot]);
                let share = 0.5 * to_unit(0.5 + 4.0 * f64::from(self[spot].size) - f64::from(round));
                let place = [0, 1].map(|axis| {
                    let whole = from_corner(spot)[axis] as f64;
                    (own[axis]
                        + 2.0 * rounded(((before[axis] + after[axis]) * 0.5 - own[axis]) * share * 0.5))
                    .clamp(whole - 1.0, whole + 1.0)
                });
                Some((spot, place))
            };
            let moves: Vec<(usize, [f64; 2])> = self.streams(MARGIN + 3).filter_map(smoothed).collect();
            moves.into_iter().for_each(|(spot, place)| self.places[spot] = place);
        }
    }

    fn gentleness_of(&self, spot: usize) -> f64 {
        let (level, cut) = (|spot: usize| f64::from(self[spot].level), self.basis.cut());
        let back = |spot: usize| self.previous(spot).unwrap_or(spot);
        let by_fall =
            to_unit(1.5 - (level(back(back(spot))) - level(self.next(self.next(spot)))) / cut * 3.75);
        if by_fall == 0.0 || self[spot].is_still() {
            return 0.0;
        }
        let (radius, mut wall) = (0.7 * self.swing(spot) + 0.7, 0.0f64);
        for other in around(spot, 3) {
            // Only one that is higher than the wall so far can raise it.
            let rise = f64::from(self[other].height) - level(spot);
            if rise > wall {
                wall = wall.max(
                    rise * to_unit(
                        radius - distance(from_corner(other).map(|x| x as f64), self.places[spot]),
                    ),
                );
            }
        }
        by_fall * to_unit((2.0 - wall / cut) * (1.0 / 0.7))
    }
}
