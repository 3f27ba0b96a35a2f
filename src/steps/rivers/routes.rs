//! The neighbour that each node drains to: down the slope, or along the way out of a pit.

use super::cache::{Desk, Stage};
use super::heights::Ground;
use super::lattice::{
    Basis, IN_A_TILE, NOWHERE, Node, SIDE, STEPS, hash, length, neighbour, node_at, place_of, tile_of,
};
use super::searches::{Offset, Searches};

pub struct Routes {
    /// A direction. It is `NOWHERE` in the sea, and at the bottom of a closed basin.
    pub drains: Vec<u8>,
    /// The level at which the node's basin spills, or else its own height.
    pub fills: Vec<f32>,
    /// On a way out, the height of that way's pit. Elsewhere the node's own.
    pub breaches: Vec<f32>,
}

/// A node as its neighbours see it.
#[derive(Clone, Copy)]
struct Spot {
    height: f32,
    rank: u64,
    jitter: [f64; 2],
    lure: f64,
}

impl Stage for Routes {
    fn new(desk: &mut Desk, tile: Node) -> Routes {
        let mut routes = Routes::downhill(desk, tile);
        // The sea needs no searches.
        if routes.fills.iter().any(|&height| height > desk.basis.sea)
            || routes.drains.iter().any(|&it| it != NOWHERE)
        {
            routes.follow_searches(desk, tile);
        }
        routes
    }

    fn bytes(&self) -> usize {
        self.drains.len() + 2 * size_of_val(&self.fills[..])
    }
}

impl Routes {
    fn downhill(desk: &mut Desk, tile: Node) -> Routes {
        // The tile, with a border of one node.
        const WIDTH: i64 = SIDE + 2;
        let (basis, mut ground) = (desk.basis, Ground::new());
        let spot = |place: i64| {
            let node = [tile[0] * SIDE + place % WIDTH - 1, tile[1] * SIDE + place / WIDTH - 1];
            let height = ground.height(desk, node);
            Spot {
                height,
                rank: basis.rank(node, height),
                jitter: basis.jitter(node),
                lure: lure(basis, node),
            }
        };
        let spots: Vec<Spot> = (0..WIDTH * WIDTH).map(spot).collect();
        let (mut drains, mut heights) = (vec![NOWHERE; IN_A_TILE], vec![0.0; IN_A_TILE]);
        for place in 0..IN_A_TILE {
            let (node, own) = (node_at(tile, place), node_at([0; 2], place));
            let at = |[x, y]: Node| &spots[((y + 1) * WIDTH + x + 1) as usize];
            heights[place] = at(own).height;
            if !ground.is_sea(desk, node, heights[place]) {
                drains[place] =
                    descent(at(own), basis.links(node), |direction| at(neighbour(own, direction)));
            }
        }
        Routes { drains, fills: heights.clone(), breaches: heights }
    }

    /// Where searches overlap, the highest fill counts, and the way of the lowest pit.
    fn follow_searches(&mut self, desk: &mut Desk, tile: Node) {
        // A flood ends at the first node that is as far as the reach.
        let farthest = desk.basis.reach + 2;
        let (tiles, mut owners) = ((farthest - 1) / SIDE + 1, vec![u64::MAX; IN_A_TILE]);
        for away in (-tiles..=tiles).flat_map(|y| (-tiles..=tiles).map(move |x| [x, y])) {
            let [x, y] = away.map(|away| (away.abs() * SIDE - (SIDE - 1)).max(0));
            if x * x + y * y >= farthest * farthest {
                continue;
            }
            let searches = desk.tile::<Searches>([tile[0] + away[0], tile[1] + away[1]]);
            let from_here = |offset: Offset| [0, 1].map(|axis| away[axis] * SIDE + i64::from(offset[axis]));
            let [low, high] = searches.extent.map(from_here);
            if (0..2).any(|axis| high[axis] < 0 || low[axis] >= SIDE) {
                continue;
            }
            let place = |offset: Offset| {
                Some(from_here(offset)).filter(|&node| tile_of(node) == [0; 2]).map(place_of)
            };
            for (place, level) in
                searches.fills.iter().filter_map(|&(offset, level)| Some((place(offset)?, level)))
            {
                self.fills[place] = self.fills[place].max(level);
            }
            for (place, way) in searches.ways.iter().filter_map(|way| Some((place(way.from)?, way))) {
                if way.pit_rank < owners[place] {
                    (owners[place], self.drains[place], self.breaches[place]) =
                        (way.pit_rank, way.direction, way.pit_height);
                }
            }
        }
    }
}

/// Of the lower neighbours, the one to which the slope and the lure together draw the most.
#[inline]
fn descent<'a>(own: &Spot, links: u8, towards: impl Fn(u8) -> &'a Spot) -> u8 {
    let (mut lower, mut count, mut steepest) = ([(NOWHERE, 0.0, 0.0); 8], 0, 1e-30f64);
    for direction in
        (0..8).filter(|&direction| links >> direction & 1 == 1 && towards(direction).rank < own.rank)
    {
        let (other, step) = (towards(direction), STEPS[usize::from(direction)]);
        let nearness =
            1.0 / length([0, 1].map(|axis| step[axis] as f64 + other.jitter[axis] - own.jitter[axis]));
        let slope = (f64::from(own.height) - f64::from(other.height)) * nearness;
        lower[count] = (direction, slope, (own.lure - other.lure) * nearness);
        (count, steepest) = (count + 1, steepest.max(slope));
    }
    let mut best = (NOWHERE, f64::MIN);
    for &(direction, slope, lure) in &lower[..count] {
        if slope + steepest * lure > best.1 {
            best = (direction, slope + steepest * lure);
        }
    }
    best.0
}

/// Two octaves of value noise on turned lattices. Streams gather where it is low.
#[inline]
fn lure(basis: &Basis, [x, y]: Node) -> f64 {
    #[inline(always)]
    fn octave<const CELL: i64>(seed: u32, turned: Node) -> f64 {
        let [left, top] = turned.map(|x| x.div_euclid(CELL));
        let [across, down] =
            turned.map(|x| x.rem_euclid(CELL) as f64 * (1.0 / CELL as f64)).map(|t| t * t * (3.0 - 2.0 * t));
        let [upper, lower] = [top, top + 1].map(|row| {
            let [a, b] = [left, left + 1].map(|column| f64::from(hash(seed, [column, row]) >> 16));
            a + (b - a) * across
        });
        (upper + (lower - upper) * down) * (1.0 / 65536.0)
    }
    let seed = (basis.seed >> 32) as u32;
    6.0 * octave::<10>(seed, [3 * x + y, 3 * y - x])
        + 9.0 * octave::<37>(!seed, [4 * x + 3 * y, 4 * y - 3 * x])
}
