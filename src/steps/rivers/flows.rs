//! How much water passes each node, and at what level.

use super::cache::{Desk, Reader, Stage};
use super::heights::Ground;
use super::lattice::{
    Basis, IN_A_TILE, NOWHERE, Node, neighbour, node_at, opposite, place_of, tile_of, to_unit,
};
use super::routes::Routes;

/// A river has its full size once so many nodes drain through it, or once it is so many links long.
const FULL_AREA: u32 = 2304;
const FULL_LENGTH: u32 = 96;
/// The size at which a stream starts, which an area of 12 nodes gives.
pub const LEAST_SIZE: f32 = 0.072;

#[derive(Clone, Copy, Default)]
pub struct Flow {
    pub height: f32,
    /// Of the water, before any valley nearby lowers it. It never rises downstream.
    pub level: f32,
    /// The lowest that it may become.
    pub floor: f32,
    /// From 0 to 1.
    pub size: f32,
    /// The directions to the node that it drains to, and to the largest stream that drains to it. Each may be `NOWHERE`.
    pub drain: u8,
    pub main: u8,
    pub is_sea: bool,
}

impl Flow {
    #[inline]
    pub fn is_lake(&self) -> bool {
        !self.is_sea && self.height < self.level
    }

    /// Whether it is under a lake or the sea.
    #[inline]
    pub fn is_still(&self) -> bool {
        self.is_sea || self.height < self.level
    }
}

pub struct Flows(pub Vec<Flow>);

/// All that drains through a node.
#[derive(Clone, Copy)]
struct Upstream {
    area: u32,
    /// Of the longest way, in links.
    length: u32,
}

impl Upstream {
    const ALONE: Upstream = Upstream { area: 1, length: 0 };
    const FULL: Upstream = Upstream { area: FULL_AREA, length: FULL_LENGTH };

    fn fed_by(self, other: Upstream) -> Upstream {
        Upstream {
            area: (self.area + other.area).min(FULL_AREA),
            length: self.length.max(other.length + 1).min(FULL_LENGTH),
        }
    }

    fn size(self) -> f32 {
        let by_length = f64::from(self.length) / f64::from(FULL_LENGTH);
        (f64::from(self.area) / f64::from(FULL_AREA)).sqrt().max(by_length * by_length) as f32
    }
}

/// The work on one tile.
struct Gathering<'a, 'b> {
    desk: &'a mut Desk<'b>,
    routes: Reader<Routes>,
    /// Nodes, each with its number of links from where a walk began.
    waiting: Vec<(Node, u32)>,
}

impl Gathering<'_, '_> {
    #[inline]
    fn drains_to(&mut self, node: Node, direction: u8) -> bool {
        let (routes, place) = self.routes.find(self.desk, neighbour(node, direction));
        routes.drains[place] == opposite(direction)
    }

    /// For a node outside the tile. The walk ends as soon as the river has its full size.
    fn walk_upstream(&mut self, start: Node) -> Upstream {
        let mut found = Upstream { area: 0, length: 0 };
        self.waiting.clear();
        self.waiting.push((start, 0));
        while let Some((node, links)) = self.waiting.pop() {
            found = Upstream { area: found.area + 1, length: found.length.max(links) };
            if found.area == FULL_AREA || found.length == FULL_LENGTH {
                return Upstream::FULL;
            }
            for direction in 0..8 {
                if self.drains_to(node, direction) {
                    self.waiting.push((neighbour(node, direction), links + 1));
                }
            }
        }
        found
    }
}

impl Stage for Flows {
    fn new(desk: &mut Desk, tile: Node) -> Flows {
        let (basis, routes, mut ground) = (desk.basis, desk.tile::<Routes>(tile), Ground::new());
        let start = |place: usize| {
            let node = node_at(tile, place);
            let height = ground.height(desk, node);
            Flow {
                height,
                is_sea: ground.is_sea(desk, node, height),
                drain: routes.drains[place],
                main: NOWHERE,
                ..Flow::default()
            }
        };
        let mut flows: Vec<Flow> = (0..IN_A_TILE).map(start).collect();
        let (mut upstream, mut largest) =
            (vec![Upstream::ALONE; IN_A_TILE], vec![(LEAST_SIZE, 0); IN_A_TILE]);
        // Adds the water that comes to a place from a direction.
        let mut feed =
            |upstream: &mut [Upstream], flow: &mut Flow, place: usize, direction: u8, from: Upstream| {
                upstream[place] = upstream[place].fed_by(from);
                if (from.size(), direction) > largest[place] {
                    (largest[place], flow.main) = ((from.size(), direction), direction);
                }
            };

        // First the water that comes into the tile. The sea needs none.
        let mut gathering = Gathering { desk, routes: Reader::new(), waiting: Vec::new() };
        for (place, flow) in flows.iter_mut().enumerate().filter(|(_, flow)| !flow.is_sea) {
            let node = node_at(tile, place);
            for direction in (0..8).filter(|&direction| tile_of(neighbour(node, direction)) != tile) {
                if gathering.drains_to(node, direction) {
                    feed(
                        &mut upstream,
                        flow,
                        place,
                        direction,
                        gathering.walk_upstream(neighbour(node, direction)),
                    );
                }
            }
        }

        // Then each node passes its water on, once all that drain to it have done so.
        let next = |place: usize| {
            let direction = Some(routes.drains[place]).filter(|&direction| direction != NOWHERE)?;
            Some(neighbour(node_at(tile, place), direction))
                .filter(|&node| tile_of(node) == tile)
                .map(place_of)
        };
        let mut awaited = vec![0u8; IN_A_TILE];
        (0..IN_A_TILE).filter_map(next).for_each(|place| awaited[place] += 1);
        let mut ready: Vec<usize> = (0..IN_A_TILE).filter(|&place| awaited[place] == 0).collect();
        while let Some(place) = ready.pop() {
            let own = upstream[place];
            flows[place].settle(basis, own.size(), [routes.fills[place], routes.breaches[place]]);
            if let Some(next) = next(place) {
                feed(&mut upstream, &mut flows[next], next, opposite(routes.drains[place]), own);
                awaited[next] -= 1;
                ready.extend((awaited[next] == 0).then_some(next));
            }
        }
        Flows(flows)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Flow {
    fn settle(&mut self, basis: &Basis, size: f32, fill_and_breach: [f32; 2]) {
        if self.is_sea {
            (self.level, self.floor, self.main) = (basis.sea, basis.sea, NOWHERE);
            return;
        }
        let ([fill, breach], sea) = (fill_and_breach.map(f64::from), f64::from(basis.sea));
        let floor = (fill - basis.cut()).max(sea + (breach - sea).max(0.0) * 0.25);
        let incision = basis.cut() * to_unit((f64::from(size).sqrt().sqrt() - 0.45) * (1.0 / 0.55));
        (self.size, self.floor, self.level) = (size, floor as f32, (breach - incision).max(floor) as f32);
    }
}
