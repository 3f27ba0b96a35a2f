//! Points among the values of some maps, and those of them that can matter within a box.
//!
//! Rounding never reverses an order. So a distance's own arithmetic on the sides of a box bounds it with no margin.

use crate::lanes::prelude::*;
use crate::limits::MAX_MAPS;
use crate::operators::known::Range;
use crate::operators::rule::extremes;

/// No point lies farther out, and a map's value counts as no more. Then no squared distance overflows.
pub const FARTHEST: f32 = 1e15;

pub struct Table {
    pub maps: usize,
    /// All the points' coordinates along one map, then along the next. Each list is padded with its last entry.
    coordinates: Vec<f32>,
    /// A number for each point.
    pub labels: Vec<f32>,
}

/// Some points' coordinates, laid out as a table's are.
#[derive(Clone, Copy)]
pub struct Lists<'a> {
    pub floats: &'a [f32],
    pub count: usize,
}

/// Which points matter to the samples in a box.
#[derive(Clone, Copy)]
pub enum Needed {
    /// Those that are no more than this farther than the nearest.
    Nearest { slack: f32 },
    /// Those within this distance.
    Within(f32),
}

impl Table {
    /// Each point has as many coordinates, and a label. There must be some.
    pub fn new(points: &[(&[f32], f32)]) -> Table {
        let (maps, stride) = (points[0].0.len(), points.len().next_multiple_of(MAX_LANES));
        let coordinate = |place: usize| points[(place % stride).min(points.len() - 1)].0[place / stride];
        Table {
            maps,
            coordinates: (0..maps * stride).map(coordinate).collect(),
            labels: points.iter().map(|point| point.1).collect(),
        }
    }

    #[inline(always)]
    pub fn lists(&self) -> Lists<'_> {
        Lists { floats: &self.coordinates, count: self.labels.len() }
    }

    /// For each point, the least and the greatest squared distance from a box.
    pub fn distances(&self, sides: &[Range]) -> impl Iterator<Item = Range> {
        let (lists, sides) = (self.lists(), Sides::new(&sides[..self.maps]));
        let lane = crate::lanes::scalar::Scalar;
        (0..lists.count).map(move |point| Range {
            low: sides.least(lane, lists, point),
            high: sides.greatest(lane, lists, point),
        })
    }
}

impl Lists<'_> {
    #[inline(always)]
    pub fn stride(self) -> usize {
        self.count.next_multiple_of(MAX_LANES)
    }

    #[inline(always)]
    pub fn get(self, map: usize, point: usize) -> f32 {
        self.floats[map * self.stride() + point]
    }
}

/// A box of the maps' values.
#[derive(Clone, Copy)]
pub struct Sides {
    ranges: [Range; MAX_MAPS],
    maps: usize,
}

impl Sides {
    #[inline(always)]
    pub fn new(given: &[Range]) -> Sides {
        let mut ranges = [Range::default(); MAX_MAPS];
        for (range, given) in ranges.iter_mut().zip(given) {
            let [low, high] = given.ends().map(|end| end.clamp(-FARTHEST, FARTHEST));
            *range = Range { low, high };
        }
        Sides { ranges, maps: given.len() }
    }

    /// The least squared distance of one vector of points, from `first` on.
    #[inline(always)]
    fn least<L: Lanes>(&self, lanes: L, lists: Lists, first: usize) -> L::F {
        let mut sum = lanes.splat(0.0);
        for (map, &Range { low, high }) in self.ranges[..self.maps].iter().enumerate() {
            let x = load_from(lanes, &lists.floats[map * lists.stride() + first..]);
            let gap = x - x.max(lanes.splat(low)).min(lanes.splat(high));
            sum = gap.mul_add(gap, sum);
        }
        sum
    }

    #[inline(always)]
    fn greatest<L: Lanes>(&self, lanes: L, lists: Lists, first: usize) -> L::F {
        let mut sum = lanes.splat(0.0);
        for (map, &Range { low, high }) in self.ranges[..self.maps].iter().enumerate() {
            let x = load_from(lanes, &lists.floats[map * lists.stride() + first..]);
            let gap = (x - lanes.splat(low)).max(lanes.splat(high) - x);
            sum = gap.mul_add(gap, sum);
        }
        sum
    }

    /// Lists the numbers of the points that can matter, in order, and returns how many there are.
    #[inline(never)]
    pub fn keep<L: Lanes>(&self, lanes: L, lists: Lists, needed: Needed, kept: &mut [u32]) -> usize {
        vectorized!(lanes, {
            let limit = match needed {
                Needed::Within(distance) => squared_at_least(distance),
                Needed::Nearest { slack } => {
                    let mut nearest = lanes.splat(f32::MAX);
                    for first in (0..lists.count).step_by(L::N) {
                        nearest = nearest.min(self.greatest(lanes, lists, first));
                    }
                    squared_at_least(extremes(lanes, nearest.store().as_ref()).low.sqrt() + slack)
                }
            };
            let mut count = 0;
            for first in (0..lists.count).step_by(L::N) {
                let mut bits = self.least(lanes, lists, first).lt(lanes.splat(limit)).to_bits();
                bits &= !0 >> (32 - L::N.min(lists.count - first));
                while bits != 0 {
                    kept[count] = first as u32 + bits.trailing_zeros();
                    (count, bits) = (count + 1, bits & (bits - 1));
                }
            }
            count
        })
    }
}

/// More than the square of any number whose root rounds to a few units above `distance`.
#[inline(always)]
pub fn squared_at_least(distance: f32) -> f32 {
    distance * distance * 1.000_01 + f32::MIN_POSITIVE
}
