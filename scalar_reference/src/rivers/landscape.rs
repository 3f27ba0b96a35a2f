//! From the water at the nodes to valleys and to curves.
//!
//! 1. The nodes of some size are *streams*. Their places are smoothed along each river.
//! 2. Each stream cuts a valley, and a gentle one also flattens a flood plain. Both are known at the corners of the cells.
//! 3. A stream then sinks with the ground around it, so that a tributary does not run above a flood plain.
//! 4. *Swirls* turn the plane around some nodes of gentle rivers. Each makes an S, and carries tributaries along.
//! 5. Each node of a stream has a curve from the middle of its own link to the middle of the next, which is cut into segments.

use super::drainage::{Drainage, Memo, Node, around, distance, plus, to_unit};

/// The size at which a stream starts, which an area of 12 nodes gives.
const LEAST_SIZE: f64 = 0.072;

/// A straight stretch of river. Each pair is for its start and its end.
#[derive(Clone)]
pub struct Segment {
    pub ends: [[f64; 2]; 2],
    pub half_widths: [f64; 2],
    pub levels: [f64; 2],
    /// How fast its level goes on falling beyond each.
    pub falls: [f64; 2],
    pub is_still: bool,
}

pub struct Landscape {
    pub water: Drainage,
    streams: Memo<Node, bool>,
    places: Memo<(Node, u32), [f64; 2]>,
    gentleness: Memo<Node, f64>,
    roots: Memo<Node, i64>,
    shapes: Memo<Node, [f32; 2]>,
    chosen: Memo<(Node, u32), bool>,
    turns: Memo<Node, f64>,
    pieces: Memo<Node, Vec<Segment>>,
}

fn whole(node: Node) -> [f64; 2] {
    node.map(|x| x as f64)
}

fn minus(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

fn rounded(x: f64) -> f64 {
    (x * 4096.0).round_ties_even() / 4096.0
}

impl Landscape {
    pub fn new(water: Drainage) -> Landscape {
        let (streams, places, gentleness, roots, shapes, chosen, turns, pieces) = Default::default();
        Landscape { water, streams, places, gentleness, roots, shapes, chosen, turns, pieces }
    }

    /// The largest node that drains to one, if that is large enough. Of equals it is the last.
    fn main(&self, node: Node) -> Option<Node> {
        let large = self
            .water
            .feeders(node)
            .filter(|&it| !self.water.is_sea(node) && self.water.size(it) > LEAST_SIZE);
        large.max_by(|&a, &b| self.water.size(a).total_cmp(&self.water.size(b)))
    }

    /// A stream needs three nodes before it joins a larger one, a lake or the sea.
    fn is_stream(&self, node: Node) -> bool {
        let water = &self.water;
        let is_large = |node: Node| water.next(node) != node && water.size(node) > LEAST_SIZE;
        let goes_on = |&node: &Node| {
            Some(water.next(node))
                .filter(|&next| self.main(next) == Some(node) && is_large(next) && !water.is_still(next))
        };
        self.streams.get(node, || {
            is_large(node) && {
                let above =
                    [self.main(node).is_some(), water.feeders(node).any(|it| self.main(it).is_some())];
                above.into_iter().filter(|&it| it).count()
                    + std::iter::successors(Some(node), goes_on).take(3).count()
                    >= 3
            }
        })
    }

    /// The streams near a node that are not under a lake.
    fn running(&self, node: Node, radius: i64) -> impl Iterator<Item = Node> {
        around(node, radius).filter(|&it| self.is_stream(it) && !self.water.is_still(it))
    }

    /// The node before it on its river, unless that starts here.
    fn previous(&self, node: Node) -> Option<Node> {
        self.main(node).filter(|&it| self.is_stream(it))
    }

    /// Where the stream passes a node.
    fn place(&self, node: Node) -> [f64; 2] {
        self.smoothed(node, 3)
    }

    /// Each round takes a node towards its neighbours on the river. A larger river has more rounds. Places stay
    /// multiples of 2^-11, so that the two pieces which meet at a link's middle both have that exactly.
    fn smoothed(&self, node: Node, rounds: u32) -> [f64; 2] {
        self.places.get((node, rounds), || {
            match self.previous(node).filter(|_| rounds > 0 && self.is_stream(node)) {
                None => self.water.position(node),
                Some(previous) => {
                    let [before, own, after] =
                        [previous, node, self.water.next(node)].map(|it| self.smoothed(it, rounds - 1));
                    let share = 0.5 * to_unit(0.5 + 4.0 * self.water.size(node) - f64::from(rounds - 1));
                    [0, 1].map(|i| {
                        let pull = (before[i] - own[i] + (after[i] - own[i])) * 0.5;
                        (own[i] + 2.0 * rounded(pull * share * 0.5))
                            .clamp(whole(node)[i] - 1.0, whole(node)[i] + 1.0)
                    })
                }
            }
        })
    }

    /// The radius of its swirl, if it gets one.
    fn swing(&self, node: Node) -> f64 {
        1.0 + 2.2 * self.water.size(node)
    }

    /// From 0 to 1. It is less where a stream falls fast, and where high ground stands beside it.
    fn gentleness(&self, node: Node) -> f64 {
        let water = &self.water;
        self.gentleness.get(node, || {
            if !self.is_stream(node) || water.is_still(node) {
                return 0.0;
            }
            let back = |node: Node| self.previous(node).unwrap_or(node);
            let fall = water.level(back(back(node))) - water.level(water.next(water.next(node)));
            let nearness = |other: Node| {
                to_unit(0.7 * self.swing(node) + 0.7 - distance(whole(other), self.place(node)))
            };
            let wall = around(node, 3)
                .map(|other| (water.height(other) - water.level(node)) * nearness(other))
                .fold(0.0, f64::max);
            to_unit(1.5 - fall / water.cut() * 3.75) * to_unit((2.0 - wall / water.cut()) * (1.0 / 0.7))
        })
    }

    /// How far a corner is from the link that leaves a node, and at what share of that link the nearest place is.
    fn nearest(&self, node: Node, corner: Node) -> (f64, f64) {
        let [link, to] =
            [self.place(self.water.next(node)), whole(corner)].map(|it| minus(it, self.place(node)));
        let share =
            to_unit((to[0] * link[0] + to[1] * link[1]) / (link[0] * link[0] + link[1] * link[1] + 1e-9));
        (distance(to, link.map(|x| x * share)), share)
    }

    /// The square root of the valleys' depth at a corner, in 1024ths of the whole cut. It falls by 154 for each cell from a stream.
    fn valley(&self, corner: Node) -> i64 {
        let water = &self.water;
        let beside = |corner: Node| {
            let root = |node: Node| {
                let own = ((water.height(node) - water.level(node)) / water.cut()).min(1.0).sqrt();
                (own * 1024.0 - (self.nearest(node, corner).0 - 0.6).max(0.0) * 154.0) as i64
            };
            self.roots.get(corner, || self.running(corner, 1).map(root).fold(0, i64::max))
        };
        let fall = |[x, y]: Node| 154 * x.abs().max(y.abs()) + 63 * x.abs().min(y.abs());
        around([0, 0], 6).map(|step| beside(plus(corner, step)) - fall(step)).fold(0, i64::max)
    }

    /// A *flatness* and a *lift*. The ground there is the map's height, less the first times that height, plus the second.
    pub fn shape(&self, corner: Node) -> [f32; 2] {
        let water = &self.water;
        self.shapes.get(corner, || {
            let root = self.valley(corner) as f64 / 1024.0;
            let (cut, mut strongest, mut weights, mut levels) = (water.cut() * root * root, 0.0, 0.0, 0.0);
            for node in self.running(corner, 4) {
                let (belt, (away, share)) =
                    (0.6 * self.swing(node) * self.gentleness(node), self.nearest(node, corner));
                let t = to_unit(1.0 - (away - belt) * (1.0 / 1.5));
                let pull = 0.9
                    * self.gentleness(node)
                    * to_unit(6.0 * water.size(node) - 0.6)
                    * (t * t * (3.0 - 2.0 * t));
                let level = water.level(node) + (water.level(water.next(node)) - water.level(node)) * share;
                (strongest, weights, levels) =
                    (pull.max(strongest), weights + pull * pull, levels + pull * pull * level);
            }
            if weights == 0.0 || water.is_still(corner) {
                return [0.0, (0.0 - cut) as f32];
            }
            // The plain lies a little above its rivers, and lowers no ground by more than the whole cut.
            let (level, left) = (levels / weights + 0.04 * water.cut(), water.cut() - cut);
            let excess = water.height(corner) - cut - level;
            let flatness = if excess * strongest > left { left / excess } else { strongest };
            [flatness as f32, (flatness * level - (1.0 - flatness) * cut) as f32]
        })
    }

    /// A little below the shaped ground.
    fn wanted_level(&self, node: Node) -> f64 {
        let (water, place) = (&self.water, self.place(node));
        let cell = [0, 1].map(|i| node[i] - i64::from(place[i] < whole(node)[i]));
        let change = |step: Node| {
            let [flatness, lift] = self.shape(plus(cell, step)).map(f64::from);
            lift - flatness * water.height(node)
        };
        let [across, down] = minus(place, whole(cell));
        let [upper, lower] =
            [0, 1].map(|row| change([0, row]) + (change([1, row]) - change([0, row])) * across);
        let ground = water.height(node) + (upper + (lower - upper) * down);
        f64::from((ground - 0.03 * water.cut()).min(water.level(node)).max(water.floor(node)) as f32)
    }

    /// It sinks no lower than the five nodes after it do, nor than the first level of the sixth. So it never rises downstream.
    fn final_level(&self, mut node: Node) -> f64 {
        let mut level = f64::MIN;
        for _ in 0..6 {
            if self.is_stream(node) {
                (level, node) = (level.max(self.wanted_level(node)), self.water.next(node));
            }
        }
        level.max(self.water.level(node))
    }

    fn rivals(&self, node: Node) -> impl Iterator<Item = Node> {
        let is_close = move |other: Node| {
            distance(whole(node), whole(other)) < 0.62 * (self.swing(node) + self.swing(other))
        };
        around(node, 3).filter(move |&other| other != node && self.gentleness(other) > 0.1 && is_close(other))
    }

    /// Whether it may still get a swirl in the first round or the second.
    fn is_free(&self, node: Node, round: u32) -> bool {
        let is_running = |node: Node| !self.water.is_still(node);
        let is_taken = || self.is_chosen(node, 0) || self.rivals(node).any(|other| self.is_chosen(other, 0));
        self.gentleness(node) > 0.1
            && self.previous(node).is_some_and(is_running)
            && is_running(self.water.next(node))
            && (round == 0 || !is_taken())
    }

    /// A free node gets a swirl if it comes before all its free rivals. Larger rivers mostly come first.
    fn is_chosen(&self, node: Node, round: u32) -> bool {
        let priority = |node: Node| {
            (
                self.water.size(node) * (850.0 + f64::from((self.water.hash(node) >> 16) as u8)),
                self.water.hash(node),
            )
        };
        self.chosen.get((node, round), || {
            self.is_free(node, round)
                && !self
                    .rivals(node)
                    .any(|other| priority(other) > priority(node) && self.is_free(other, round))
        })
    }

    /// The tangent of half the angle by which its swirl turns the centre, or 0.
    fn turn(&self, node: Node) -> f64 {
        let water = &self.water;
        self.turns.get(node, || {
            if !self.is_chosen(node, 0) && !self.is_chosen(node, 1) {
                return 0.0;
            }
            // It must not bring together streams that have different levels.
            let is_turned = |&other: &Node| {
                self.is_stream(other) && distance(self.place(other), self.place(node)) < self.swing(node)
            };
            let difference = |other: Node| {
                let outfall = (0..4).fold(other, |node, _| water.next(node));
                (water.level(outfall) - water.level(node)).max(water.level(node) - water.level(other))
            };
            let room = to_unit(
                2.0 - around(node, 3).filter(is_turned).map(difference).fold(0.0, f64::max) / water.cut()
                    * 8.0,
            );
            let chance = water.hash(node) >> 24;
            let random =
                (0.63 + f64::from(chance / 2) * 0.0021) * if chance.is_multiple_of(2) { 1.0 } else { -1.0 };
            random * room * self.gentleness(node) * to_unit(5.0 * water.size(node))
        })
    }

    /// The swirls that reach a place: the way from each one's centre, and the tangent there.
    fn swirls(&self, place: [f64; 2]) -> impl Iterator<Item = ([f64; 2], f64)> {
        around(place.map(|x| x.round() as i64), 4).filter(|&node| self.turn(node) != 0.0).filter_map(
            move |node| {
                let ([x, y], squared) = (minus(place, self.place(node)), self.swing(node) * self.swing(node));
                let nearness = 1.0 - (x * x + y * y) / squared;
                (x * x + y * y < squared).then_some(([x, y], self.turn(node) * nearness * nearness))
            },
        )
    }

    fn swirled(&self, place: [f64; 2]) -> [f64; 2] {
        let sum = self.swirls(place).fold([0.0; 2], |sum, ([x, y], tangent)| {
            let sin = 2.0 * tangent / (1.0 + tangent * tangent);
            [sum[0] - (x * tangent + y) * sin, sum[1] + (x - y * tangent) * sin]
        });
        [0, 1].map(|i| place[i] + rounded(sum[i].clamp(-2.0, 2.0)))
    }

    /// On the link that leaves a node. Where that runs into a lake or the sea, it has fallen to their level at the shore.
    fn level_along(&self, node: Node, share: f64) -> f64 {
        let (water, next) = (&self.water, self.water.next(node));
        let (from, to, drop) =
            (self.final_level(node), self.final_level(next), water.height(node) - water.height(next));
        let has_shore = water.is_still(next) && !water.is_still(node) && drop > 0.0;
        let shore = if has_shore { ((water.height(node) - to) / drop).clamp(0.25, 1.0) } else { 1.0 };
        f64::from((to + (from - to) * (1.0 - to_unit(share / shore))) as f32)
    }

    /// Of the widest river.
    pub fn half_width(&self) -> f64 {
        self.water.settings.width.map_or(1.0 / 3.0, |width| width / self.water.settings.size / 2.0)
    }

    /// A stream's segments. Its first piece starts at its node and tapers, and one that ends in the sea widens.
    fn piece(&self, node: Node) -> Vec<Segment> {
        let (water, middle, is_head) = (&self.water, self.water.next(node), self.previous(node).is_none());
        let ([a, b, c], start) =
            ([node, middle, water.next(middle)].map(|it| self.place(it)), if is_head { 0.0 } else { 0.5 });
        let half_width = |node: Node| self.half_width() * (0.03 + 0.97 * water.size(node));
        let first_width = half_width(node) * if is_head { 0.2 } else { 1.0 };
        let widest = if self.previous(middle) == Some(node) { middle } else { node };
        let last_width = half_width(widest) * if water.is_sea(middle) { 1.8 } else { 1.0 };

        let steps = if self.swirls(b).next().is_some() { 6 } else { 4 };
        let shares = (0..=steps).map(|step| step as f64 / steps as f64);
        let bend = |t: f64, i: usize| {
            (a[i] - b[i]) * (1.0 - start) * ((1.0 - t) * (1.0 - t)) + (c[i] - b[i]) * 0.5 * (t * t)
        };
        let places: Vec<[f64; 2]> =
            shares.clone().map(|t| self.swirled([0, 1].map(|i| b[i] + rounded(bend(t, i))))).collect();
        let level = |t: f64| {
            if t < 0.5 {
                self.level_along(node, start + (1.0 - start) * 2.0 * t)
            } else {
                self.level_along(middle, t - 0.5)
            }
        };
        let levels: Vec<f64> = shares.clone().map(level).collect();
        let widths: Vec<f64> = shares.map(|t| first_width * (1.0 - t) + last_width * t).collect();

        // Past an end, a segment's level falls no faster than its neighbour's there, and stays between those of the three nodes.
        // So the segments of an even slope agree, and leave no terraces.
        let fall =
            |i: usize| (levels[i] - levels[i + 1]) / distance(places[i], places[i + 1]).max(1.0 / 4096.0);
        let segment = |i: usize| Segment {
            ends: [places[i], places[i + 1]],
            half_widths: [widths[i], widths[i + 1]],
            levels: [levels[i], levels[i + 1]],
            falls: [
                fall(i).min(fall(i.saturating_sub(1))).min((self.final_level(node) - levels[i]) * 4.0),
                fall(i)
                    .min(fall((i + 1).min(steps - 1)))
                    .min((levels[i + 1] - self.final_level(water.next(middle))) * 4.0),
            ],
            is_still: water.is_still(node) && water.is_still(middle),
        };
        (0..steps).filter(|&i| places[i] != places[i + 1]).map(segment).collect()
    }

    /// A stream that ends in a basin too shallow for a lake ends in a pond.
    fn pond(&self, from: Node) -> Option<Segment> {
        let (water, node) = (&self.water, self.water.next(from));
        (water.next(node) == node && !water.is_still(node) && self.previous(node) == Some(from)).then(|| {
            let ([x, y], levels) = (self.place(node), [water.level(node); 2]);
            Segment {
                ends: [[x, y], [x + 0.25, y]],
                half_widths: [0.8; 2],
                levels,
                falls: [0.0; 2],
                is_still: true,
            }
        })
    }

    /// All that can reach a cell.
    pub fn segments(&self, cell: Node) -> Vec<Segment> {
        let streams = || around(cell, 7).filter(|&node| self.is_stream(node));
        let pieces = streams().flat_map(|node| self.pieces.get(node, || self.piece(node)));
        pieces.chain(streams().filter_map(|node| self.pond(node))).collect()
    }
}
