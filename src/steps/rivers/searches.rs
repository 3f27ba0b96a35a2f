//! From each pit, a flood that takes the lowest node first, until it finds a way out or comes to the reach.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cache::{Desk, Stage};
use super::heights::{Ground, Heights};
use super::lattice::{IN_A_TILE, Marks, NOWHERE, Node, SIDE, neighbour, node_at};

/// A closed lake covers at most so many nodes.
const MOST_IN_A_CLOSED_LAKE: usize = 300;

/// A node, from the first of the tile that holds its pit.
pub type Offset = [i16; 2];

/// One link of a way out.
pub struct Way {
    pub from: Offset,
    pub direction: u8,
    pub pit_rank: u64,
    pub pit_height: f32,
}

/// Those from the pits of one tile.
#[derive(Default)]
pub struct Searches {
    /// The nodes that lie below the level at which their basin spills, with that level.
    pub fills: Vec<(Offset, f32)>,
    pub ways: Vec<Way>,
    /// The lowest and the highest offset in both.
    pub extent: [Offset; 2],
}

impl Stage for Searches {
    fn new(desk: &mut Desk, tile: Node) -> Searches {
        let (own, mut all, mut flood) = (desk.tile::<Heights>(tile), Searches::default(), Flood::new());
        for place in (0..IN_A_TILE).filter(|&place| may_be_a_pit(&own.0, place)) {
            let (pit, height) = (node_at(tile, place), own.0[place]);
            if !flood.ground.is_sea(desk, pit, height) && flood.is_pit(desk, pit, height) {
                let has_way_out = flood.run(desk, pit, height);
                let offset = |node: Node| [0, 1].map(|axis| (node[axis] - tile[axis] * SIDE) as i16);
                all.add(&flood, has_way_out, desk.basis.cut(), &offset);
            }
        }
        let offsets = || all.fills.iter().map(|fill| fill.0).chain(all.ways.iter().map(|way| way.from));
        all.extent = [i16::min, i16::max]
            .map(|pick| offsets().fold([0; 2], |a, b| [pick(a[0], b[0]), pick(a[1], b[1])]));
        all.fills.shrink_to_fit();
        all.ways.shrink_to_fit();
        all
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.fills[..]) + size_of_val(&self.ways[..])
    }
}

/// False if one of the four nearest nodes is lower, and in the same tile.
#[inline]
fn may_be_a_pit(heights: &[f32], place: usize) -> bool {
    let (side, own) = (SIDE as usize, heights[place]);
    let is_lower = |other: usize| heights.get(other).is_some_and(|&height| height < own);
    let in_its_row = !place.is_multiple_of(side) & is_lower(place.wrapping_sub(1))
        | (place % side < side - 1) & is_lower(place + 1);
    !(in_its_row | is_lower(place.wrapping_sub(side)) | is_lower(place + side))
}

impl Searches {
    fn add(
        &mut self,
        Flood { met, flooded, pit_rank, .. }: &Flood,
        has_way_out: bool,
        cut: f64,
        offset: &dyn Fn(Node) -> Offset,
    ) {
        let in_order = || flooded.iter().map(|&number| &met[number as usize]);
        if !has_way_out {
            let highest = |count: usize| in_order().take(count).map(|it| it.height).fold(f32::MIN, f32::max);
            let level = highest(usize::MAX).min((f64::from(highest(MOST_IN_A_CLOSED_LAKE)) + cut) as f32);
            self.fills
                .extend(in_order().take_while(|it| it.height < level).map(|it| (offset(it.node), level)));
            return;
        }
        let mut level = f32::MIN;
        for &Met { node, height, .. } in in_order().rev() {
            level = level.max(height);
            self.fills.extend((height < level).then(|| (offset(node), level)));
        }
        let mut last = &met[flooded[flooded.len() - 1] as usize];
        while last.direction != NOWHERE {
            let (from, pit_height) = (&met[last.from as usize], met[0].height);
            self.ways.push(Way {
                from: offset(from.node),
                direction: last.direction,
                pit_rank: *pit_rank,
                pit_height,
            });
            last = from;
        }
    }
}

/// A node that a flood has come to the edge of.
#[derive(Clone, Copy)]
struct Met {
    node: Node,
    height: f32,
    /// The number of the node that it was met from, and the direction from there.
    from: u32,
    direction: u8,
}

struct Flood {
    ground: Ground,
    pit_rank: u64,
    /// The pit is the first.
    met: Vec<Met>,
    marks: Marks,
    /// By their ranks, the numbers of those that are not flooded yet.
    edge: BinaryHeap<Reverse<(u64, u32)>>,
    flooded: Vec<u32>,
}

impl Flood {
    fn new() -> Flood {
        let (ground, marks) = (Ground::new(), Marks::new());
        Flood { ground, pit_rank: 0, met: Vec::new(), marks, edge: BinaryHeap::new(), flooded: Vec::new() }
    }

    fn is_pit(&mut self, desk: &mut Desk, node: Node, height: f32) -> bool {
        let (basis, rank) = (desk.basis, desk.basis.rank(node, height));
        (0..8).all(|direction| {
            let other = neighbour(node, direction);
            basis.rank(other, self.ground.height(desk, other)) > rank
                || direction >= 4 && basis.links(node) >> direction & 1 == 0
        })
    }

    /// Whether it finds a way out. That then ends at the last node that it has flooded.
    fn run(&mut self, desk: &mut Desk, pit: Node, height: f32) -> bool {
        let basis = desk.basis;
        self.met.drain(..).for_each(|met| self.marks.remove(met.node));
        self.edge.clear();
        self.flooded.clear();
        self.pit_rank = basis.rank(pit, height);
        self.marks.insert(pit);
        self.met.push(Met { node: pit, height, from: 0, direction: NOWHERE });
        self.edge.push(Reverse((self.pit_rank, 0)));
        while let Some(Reverse((rank, number))) = self.edge.pop() {
            let Met { node, height, .. } = self.met[number as usize];
            self.flooded.push(number);
            if rank < self.pit_rank || self.ground.is_sea(desk, node, height) {
                return true;
            }
            if (node[0] - pit[0]).pow(2) + (node[1] - pit[1]).pow(2) >= basis.reach.pow(2) {
                break;
            }
            let links = basis.links(node);
            for direction in (0..8).filter(|direction| links >> direction & 1 == 1) {
                let node = neighbour(node, direction);
                if self.marks.insert(node) {
                    let height = self.ground.height(desk, node);
                    self.edge.push(Reverse((basis.rank(node, height), self.met.len() as u32)));
                    self.met.push(Met { node, height, from: number, direction });
                }
            }
        }
        false
    }
}
