//! Where the water goes. Distances are in cells, which are one size wide.
//!
//! 1. There is a *node* near each pair of whole numbers, with the map's height there. It is linked to its four neighbours, and
//!    along the shorter diagonal of each square.
//! 2. A large patch of nodes under the sea's level is the sea.
//! 3. Every other node drains to a lower neighbour. One that has none is a *pit*.
//! 4. From each pit, a flood takes the lowest node first, until it comes to a node below the pit or to the sea. The nodes on that
//!    way out drain along it. If the flood comes to the reach first, the pit is a closed lake.
//! 5. A node's *size* follows from all that drains through it, and its water's *level* from that size and those floods.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;

use crate::compose::evaluate;
use crate::description::Rivers;
use crate::scope::Scope;

pub type Node = [i64; 2];

const STEPS: [Node; 8] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];
/// The floods from the pits of a square this wide are made together, only to save time.
const SQUARE: i64 = 16;

/// Results that are kept, which changes none of them.
pub struct Memo<K, V>(RefCell<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub fn get(&self, key: K, work_out: impl FnOnce() -> V) -> V {
        let known = self.0.borrow().get(&key).cloned();
        known.unwrap_or_else(|| {
            let value = work_out();
            self.0.borrow_mut().insert(key, value.clone());
            value
        })
    }
}

pub fn plus(a: Node, b: Node) -> Node {
    [a[0] + b[0], a[1] + b[1]]
}

/// The nodes of a square, row by row.
pub fn around(node: Node, radius: i64) -> impl Iterator<Item = Node> {
    (-radius..=radius).flat_map(move |y| (-radius..=radius).map(move |x| plus(node, [x, y])))
}

pub fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt()
}

pub fn to_unit(value: f64) -> f64 {
    value.clamp(0.0, 1.0)
}

fn hash(seed: u32, [x, y]: Node) -> u32 {
    let mut word = (x as u32 & 0xFFFF | (y as u32) << 16) ^ seed;
    word = (word ^ word >> 16).wrapping_mul(0x85EB_CA6B);
    word = (word ^ word >> 13).wrapping_mul(0xC2B2_AE35);
    word ^ word >> 16
}

/// What the floods and the slope say of a node.
#[derive(Clone, Copy)]
struct Route {
    next: Option<Node>,
    /// The level at which its basin spills, or else its own height.
    fill: f64,
    /// On a way out, the height of that way's pit. Elsewhere its own.
    breach: f64,
}

pub struct Drainage {
    pub settings: Rivers,
    pub scope: Scope,
    seed: u64,
    heights: Memo<Node, f64>,
    seas: Memo<Node, bool>,
    flooded_squares: Memo<Node, ()>,
    settled_squares: Memo<Node, ()>,
    fills: RefCell<HashMap<Node, f64>>,
    /// For a node on a way out, that way's pit and the next node.
    ways: RefCell<HashMap<Node, (Node, Node)>>,
    routes: Memo<Node, Route>,
    sizes: Memo<Node, f64>,
}

impl Drainage {
    pub fn new(settings: Rivers, scope: Scope, seed: u64) -> Drainage {
        let (heights, seas, flooded_squares, settled_squares, fills, ways, routes, sizes) =
            Default::default();
        Drainage {
            settings,
            scope,
            seed,
            heights,
            seas,
            flooded_squares,
            settled_squares,
            fills,
            ways,
            routes,
            sizes,
        }
    }

    pub fn sea(&self) -> f64 {
        f64::from(self.settings.sea as f32)
    }

    /// How far the water's level may lie below the map. The rest of the depth is for the river's bed.
    pub fn cut(&self) -> f64 {
        self.settings.depth * 0.875
    }

    fn reach(&self) -> i64 {
        self.settings.reach.map_or(96, |reach| (reach / self.settings.size).round() as i64)
    }

    pub fn hash(&self, node: Node) -> u32 {
        hash(self.seed as u32, node)
    }

    /// It is up to 3/8 from its whole numbers. Positions are multiples of 2^-12, so their differences are exact.
    pub fn position(&self, node: Node) -> [f64; 2] {
        [0, 1].map(|axis| {
            node[axis] as f64 + (f64::from(self.hash(node).to_le_bytes()[axis]) - 128.0) * (3.0 / 1024.0)
        })
    }

    pub fn height(&self, node: Node) -> f64 {
        self.heights.get(node, || {
            let sample = evaluate(
                &self.settings.map,
                &self.position(node).map(|x| x * self.settings.size),
                self.scope,
            );
            sample.map_or(0.0, |sample| f64::from(sample.value.clamp(-1e15, 1e15) + 0.0))
        })
    }

    /// Of two nodes, the one with the lesser rank is the lower. No two that are near have the same.
    fn rank(&self, node: Node) -> (i64, u32) {
        let bits = self.height(node).abs().to_bits() as i64;
        (if self.height(node) < 0.0 { -bits } else { bits }, self.hash(node))
    }

    fn links(&self, node: Node) -> impl Iterator<Item = Node> {
        let is_linked = move |&[x, y]: &Node| {
            let squared = |a: Node, b: Node| {
                let [a, b] = [a, b].map(|step| self.position(plus(node, step)));
                (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
            };
            let (own, other) = (squared([0, 0], [x, y]), squared([x, 0], [0, y]));
            x * y == 0 || own < other || own == other && x != y
        };
        STEPS.into_iter().filter(is_linked).map(move |step| plus(node, step))
    }

    /// Whether it lies in a patch of at least 200 nodes that are no higher than the sea. Diagonals do not join a patch.
    pub fn is_sea(&self, node: Node) -> bool {
        self.height(node) <= self.sea()
            && self.seas.get(node, || {
                let (mut patch, mut done) = (vec![node], 0);
                while done < patch.len() && patch.len() < 200 {
                    for next in [0, 1, 2, 3].map(|i| plus(patch[done], STEPS[i])) {
                        patch.extend(
                            (self.height(next) <= self.sea() && !patch.contains(&next)).then_some(next),
                        );
                    }
                    done += 1;
                }
                let is_sea = patch.len() >= 200;
                self.seas.0.borrow_mut().extend(patch.into_iter().map(|node| (node, is_sea)));
                is_sea
            })
    }

    /// Two octaves of value noise, on turned lattices. Water is drawn to where it is low, so streams on an even slope join.
    fn lure(&self, [x, y]: Node) -> f64 {
        let octave = |seed: u32, turned: Node, cell: i64| {
            let [across, down] = turned
                .map(|x| x.rem_euclid(cell) as f64 * (1.0 / cell as f64))
                .map(|t| t * t * (3.0 - 2.0 * t));
            let corner =
                |step: Node| f64::from(hash(seed, plus(turned.map(|x| x.div_euclid(cell)), step)) >> 16);
            let [upper, lower] =
                [0, 1].map(|row| corner([0, row]) + (corner([1, row]) - corner([0, row])) * across);
            (upper + (lower - upper) * down) / 65536.0
        };
        let seed = (self.seed >> 32) as u32;
        6.0 * octave(seed, [3 * x + y, 3 * y - x], 10)
            + 9.0 * octave(!seed, [4 * x + 3 * y, 4 * y - 3 * x], 37)
    }

    fn lower_neighbours(&self, node: Node) -> impl Iterator<Item = Node> {
        self.links(node).filter(move |&other| self.rank(other) < self.rank(node))
    }

    fn descent(&self, node: Node) -> Option<Node> {
        let nearness = |other: Node| 1.0 / distance(self.position(other), self.position(node));
        let slope = |other: Node| (self.height(node) - self.height(other)) * nearness(other);
        let steepest = self.lower_neighbours(node).map(slope).fold(1e-30, f64::max);
        let pull =
            |other: Node| slope(other) + steepest * ((self.lure(node) - self.lure(other)) * nearness(other));
        self.lower_neighbours(node).reduce(|best, other| if pull(other) > pull(best) { other } else { best })
    }

    /// Where floods overlap, the highest fill counts, and the way of the lowest pit. So their order does not matter.
    fn flood(&self, pit: Node) {
        let (mut edge, mut met_from, mut flooded) =
            (BTreeMap::from([(self.rank(pit), pit)]), HashMap::from([(pit, pit)]), Vec::new());
        let way_out = loop {
            let node = edge.pop_first().unwrap().1;
            flooded.push(node);
            if self.rank(node) < self.rank(pit) || self.is_sea(node) {
                break Some(node);
            }
            if (node[0] - pit[0]).pow(2) + (node[1] - pit[1]).pow(2) >= self.reach().pow(2) {
                break None;
            }
            for other in self.links(node) {
                met_from.entry(other).or_insert_with(|| {
                    edge.insert(self.rank(other), other);
                    node
                });
            }
        };
        let fill = |node: Node, level: f64| {
            _ = self.fills.borrow_mut().entry(node).and_modify(|it| *it = it.max(level)).or_insert(level)
        };
        let Some(mut node) = way_out else {
            // A closed lake is as if it spilled, with at most 300 nodes under water.
            let highest = |count: usize| {
                flooded.iter().take(count).map(|&node| self.height(node)).fold(f64::MIN, f64::max)
            };
            let level = highest(usize::MAX).min(f64::from((highest(300) + self.cut()) as f32));
            return flooded
                .iter()
                .take_while(|&&node| self.height(node) < level)
                .for_each(|&node| fill(node, level));
        };
        let mut level = f64::MIN;
        for &node in flooded.iter().rev() {
            level = level.max(self.height(node));
            fill(node, level);
        }
        while node != pit {
            let (from, mut ways) = (met_from[&node], self.ways.borrow_mut());
            if ways.get(&from).is_none_or(|way| self.rank(pit) < self.rank(way.0)) {
                ways.insert(from, (pit, node));
            }
            node = from;
        }
    }

    fn route(&self, node: Node) -> Route {
        self.routes.get(node, || {
            let (own, height) = (node.map(|x| x.div_euclid(SQUARE)), self.height(node));
            if self.is_sea(node) {
                return Route { next: None, fill: height, breach: height };
            }
            self.settled_squares.get(own, || {
                for square in around(own, (self.reach() + 1) / SQUARE + 1) {
                    let nodes = (0..SQUARE * SQUARE)
                        .map(|i| [square[0] * SQUARE + i % SQUARE, square[1] * SQUARE + i / SQUARE]);
                    let pits = nodes
                        .filter(|&node| self.lower_neighbours(node).next().is_none() && !self.is_sea(node));
                    self.flooded_squares.get(square, || pits.for_each(|pit| self.flood(pit)));
                }
            });
            let fill = self.fills.borrow().get(&node).copied().unwrap_or(height);
            match self.ways.borrow().get(&node) {
                Some(&(pit, next)) => Route { next: Some(next), fill, breach: self.height(pit) },
                None => Route { next: self.descent(node), fill, breach: height },
            }
        })
    }

    /// The node that it drains to, or itself if there is none.
    pub fn next(&self, node: Node) -> Node {
        self.route(node).next.unwrap_or(node)
    }

    /// Those that drain to it.
    pub fn feeders(&self, node: Node) -> impl Iterator<Item = Node> {
        STEPS.into_iter().map(move |step| plus(node, step)).filter(move |&other| self.next(other) == node)
    }

    /// From 0 to 1. It is 1 once 2304 nodes drain through a node, or its river is 96 links long. So it never falls downstream,
    /// and nothing farther up matters.
    pub fn size(&self, node: Node) -> f64 {
        self.sizes.get(node, || {
            let (mut row, mut area, mut length) = (HashSet::from([node]), 1, 0);
            while area < 2304 && length < 96 {
                row = row.into_iter().flat_map(|node| self.feeders(node)).collect();
                if row.is_empty() {
                    let by_length = f64::from(length) / 96.0;
                    return f64::from((area as f64 / 2304.0).sqrt().max(by_length * by_length) as f32);
                }
                (area, length) = (area + row.len(), length + 1);
            }
            1.0
        })
    }

    /// The lowest that its water may lie: a cut below where its basin spills, and a quarter as high above the sea as its breach.
    /// Neither rises downstream.
    pub fn floor(&self, node: Node) -> f64 {
        let Route { fill, breach, .. } = self.route(node);
        (fill - self.cut()).max(self.sea() + (breach - self.sea()).max(0.0) * 0.25)
    }

    /// Of its water, before any valley nearby lowers it. A larger river cuts deeper.
    pub fn level(&self, node: Node) -> f64 {
        if self.is_sea(node) {
            return self.sea();
        }
        let incision = self.cut() * to_unit((self.size(node).sqrt().sqrt() - 0.45) * (1.0 / 0.55));
        f64::from((self.route(node).breach - incision).max(self.floor(node)) as f32)
    }

    /// Whether it is under a lake or the sea.
    pub fn is_still(&self, node: Node) -> bool {
        self.is_sea(node) || self.height(node) < self.level(node)
    }
}
