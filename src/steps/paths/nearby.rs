//! The pieces and outlines that can matter to a patch of samples.
//!
//! They are found in the index once, and each half of the patch then keeps only those that it needs. Say that the patch has
//! the radius r, and its centre is d from the nearest piece. Then each of its samples is within d + r of that piece, so
//! a piece that is more than d + 2r from the centre is nowhere the nearest.

use std::ops::Range;

use super::network::{Group, HEIGHTS_REACH, LEAST_DISC, Network};
use super::sides;
use crate::steps::placed::area::{Area, lesser};

/// A patch that the index gives more pieces or outlines is halved first, unless that would not help.
const MOST_FOUND: usize = 512;

/// What is asked of paths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Distance,
    Height,
}

impl Measure {
    /// Beyond this from every piece, it is level.
    pub fn reach(self, network: &Network) -> f64 {
        f64::from(if self == Measure::Height { network.reach * HEIGHTS_REACH } else { network.reach })
    }

    /// How far from a sample a piece can count, if the nearest is at most so far.
    fn range(self, network: &Network, nearest: f64) -> f64 {
        let (nearest, least) = (lesser(nearest, self.reach(network)), f64::from(network.reach * LEAST_DISC));
        network.padded(if self == Measure::Height {
            (4.0 * nearest * nearest + least * least).sqrt()
        } else {
            nearest
        })
    }
}

/// How a patch lies to an outline.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Outside,
    Inside,
    /// Each sample must be tested.
    Crossed,
}

#[derive(Default)]
pub struct Nearby {
    /// In rising order.
    pub pieces: Vec<u32>,
    /// Those that some of the patch lies within, in rising order.
    pub outlines: Vec<(Group, Side)>,
    /// From the patch's centre to each of those pieces, once it has been narrowed.
    pub distances: Vec<f64>,
    /// Likewise for the pieces of the larger patch.
    outer_distances: Vec<f64>,
}

impl Nearby {
    /// Asks the index. False if the patch should be halved first.
    #[inline(never)]
    pub fn find(&mut self, network: &Network, measure: Measure, area: &Area) -> bool {
        let (centre, radius, reach) = (area.centre(), area.radius(), measure.reach(network));
        let most = |range: f64| if radius <= range / 4.0 { usize::MAX } else { MOST_FOUND };
        self.outlines.clear();
        let is_few = network.outlines_at(area, &mut |group| {
            self.outlines.push((group, Side::Crossed));
            self.outlines.len() <= most(reach)
        });
        if !is_few {
            return false;
        }
        self.outlines.sort_unstable_by_key(|outline| outline.0);
        if self.find_pieces(network, area, measure.range(network, reach), MOST_FOUND) {
            return true;
        }
        // The reach holds many pieces, but those beyond the nearest do not count. Within an outline it is that one's nearest.
        let outlines =
            self.outlines.iter().filter(|_| measure == Measure::Distance).map(|outline| Some(outline.0));
        let nearest =
            outlines.chain([None]).map(|group| network.nearest(centre, group, reach)).fold(0.0, f64::max);
        let range = measure.range(network, nearest + radius);
        self.find_pieces(network, area, range, most(range))
    }

    fn find_pieces(&mut self, network: &Network, area: &Area, range: f64, most: usize) -> bool {
        self.pieces.clear();
        let is_few = network.index.search(area, range, &mut |piece| {
            if network.piece(piece).area().squared_gap(area) <= range * range {
                self.pieces.push(piece);
            }
            (self.pieces.len() <= most).then_some(range)
        });
        if is_few {
            self.pieces.sort_unstable();
        }
        is_few
    }

    /// Keeps what an area needs of what a larger one did.
    #[inline(never)]
    pub fn narrow(&mut self, outer: &Nearby, network: &Network, measure: Measure, area: &Area) {
        let (centre, radius) = (area.centre(), network.padded(area.radius()));
        let Nearby { pieces, outlines, distances: kept, outer_distances: distances } = self;
        kept.clear();
        pieces.clear();
        distances.clear();
        distances.extend(outer.pieces.iter().map(|&piece| network.piece(piece).distance(centre)));
        let least =
            |some: Range<usize>| distances[some].iter().fold(f64::MAX, |least, &it| lesser(it, least));
        let nearest = least(0..distances.len());
        let is_reached = nearest <= radius + network.padded(measure.reach(network));
        let mut keep = |some: Range<usize>, nearest: f64| {
            let farthest = if is_reached { radius + measure.range(network, nearest + radius) } else { -1.0 };
            for place in some.filter(|&place| distances[place] <= farthest) {
                pieces.push(outer.pieces[place]);
                kept.push(distances[place]);
            }
        };
        let mut done = 0;
        outlines.clear();
        for &(group, mut side) in &outer.outlines {
            let own = outer.places_of(network, group);
            if side == Side::Crossed && least(own.clone()) > radius {
                if !sides::is_inside(network, group, centre) {
                    continue;
                }
                side = Side::Inside;
            }
            outlines.push((group, side));
            if measure == Measure::Distance {
                keep(done..own.start, nearest);
                keep(own.clone(), least(own.clone()));
                done = own.end;
            }
        }
        keep(done..distances.len(), nearest);
    }

    /// Where a group's pieces are in the list.
    pub fn places_of(&self, network: &Network, group: Group) -> Range<usize> {
        let first_of =
            |group: Group| self.pieces.partition_point(|&piece| network.piece(piece).group < group);
        first_of(group)..first_of(group + 1)
    }

    /// The one value of the whole patch, if it has one. A distance is then in reaches.
    pub fn level(&self, network: &Network, measure: Measure) -> Option<f32> {
        let is_deep = |&(group, side): &(Group, Side)| {
            side == Side::Inside && self.places_of(network, group).is_empty()
        };
        match measure {
            Measure::Distance if self.outlines.iter().any(is_deep) => Some(-1.0),
            _ if !self.pieces.is_empty() => None,
            Measure::Distance => Some(1.0),
            Measure::Height => {
                Some(self.outlines.first().map_or(0.0, |outline| network.outline(outline.0).level))
            }
        }
    }
}
