//! Points among the values of some maps, and those of them that can matter within a box.
//!
//! Rounding never reverses an order. So a distance's own arithmetic on the sides of a box bounds it with no margin.

use crate::basics::limits::MAX_MAPS;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::operators::known::Range;
use crate::kernels::operators::rule::extremes;

/// No point lies farther out, and a map's value counts as no more. Then no squared distance overflows.
pub const FARTHEST: f32 = 1e15;

pub struct PointSet {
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

impl PointSet {
    /// Each point has as many coordinates, and a label. There must be some.
    pub fn new(points: &[(&[f32], f32)]) -> PointSet {
        let (maps, stride) = (points[0].0.len(), points.len().next_multiple_of(MAX_LANES));
        let coordinate = |place: usize| points[(place % stride).min(points.len() - 1)].0[place / stride];
        PointSet {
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
        let (lists, sides) = (self.lists(), BoxSides::new(&sides[..self.maps]));
        (0..lists.count).map(move |point| {
            let [mut low, mut high] = [[[0.0]]; 2];
            sides.measure::<_, Least>(Scalar, lists, point, &mut low);
            sides.measure::<_, Greatest>(Scalar, lists, point, &mut high);
            Range { low: low[0][0], high: high[0][0] }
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

/// The vectors of points that are measured together.
const BATCH: usize = 16;

/// A distance along one map, from points to a side of a box.
trait Gap {
    fn gap<L: Lanes>(x: L::F, side: [L::F; 2]) -> L::F;
}

struct Least;
struct Greatest;

impl Gap for Least {
    #[inline(always)]
    fn gap<L: Lanes>(x: L::F, [low, high]: [L::F; 2]) -> L::F {
        x - x.max(low).min(high)
    }
}

impl Gap for Greatest {
    #[inline(always)]
    fn gap<L: Lanes>(x: L::F, [low, high]: [L::F; 2]) -> L::F {
        (x - low).max(high - x)
    }
}

/// A box of the maps' values.
#[derive(Clone, Copy)]
pub struct BoxSides {
    ranges: [Range; MAX_MAPS],
    maps: usize,
}

impl BoxSides {
    #[inline(always)]
    pub fn new(given: &[Range]) -> BoxSides {
        let mut ranges = [Range::default(); MAX_MAPS];
        for (range, given) in ranges.iter_mut().zip(given) {
            let [low, high] = given.ends().map(|end| end.clamp(-FARTHEST, FARTHEST));
            *range = Range { low, high };
        }
        BoxSides { ranges, maps: given.len() }
    }

    /// The squared distances of some vectors of points, from `first` on. It goes map by map, so that the inner loop is short.
    #[inline(always)]
    fn measure<L: Lanes, G: Gap>(&self, lanes: L, lists: Lists, first: usize, sums: &mut [L::Floats]) {
        for (map, &Range { low, high }) in self.ranges[..self.maps].iter().enumerate() {
            let (xs, side) = (
                vectors::<L>(&lists.floats[map * lists.stride() + first..]),
                [lanes.splat(low), lanes.splat(high)],
            );
            for (sum, x) in sums.iter_mut().zip(xs) {
                let gap = G::gap::<L>(lanes.load(x), side);
                *sum = if map == 0 { gap * gap } else { gap.mul_add(gap, lanes.load(sum)) }.store();
            }
        }
    }

    /// Calls `visit` with the number of each vector's first point, and its squared distances.
    #[inline(always)]
    fn measure_all<L: Lanes, G: Gap>(&self, lanes: L, lists: Lists, mut visit: impl FnMut(usize, L::F)) {
        let mut batch = [lanes.splat(0.0).store(); BATCH];
        for first in (0..lists.count).step_by(BATCH * L::N) {
            let sums = &mut batch[..BATCH.min((lists.count - first).div_ceil(L::N))];
            self.measure::<L, G>(lanes, lists, first, sums);
            for (index, sum) in sums.iter().enumerate() {
                visit(first + index * L::N, lanes.load(sum));
            }
        }
    }

    /// Lists the numbers of the points that can matter, in order, and returns how many there are.
    #[inline(never)]
    pub fn keep<L: Lanes>(&self, lanes: L, lists: Lists, needed: Needed, kept: &mut [u32]) -> usize {
        vectorized!(lanes, {
            let limit = match needed {
                Needed::Within(distance) => squared_at_least(distance),
                Needed::Nearest { slack } => {
                    let mut nearest = lanes.splat(f32::MAX);
                    self.measure_all::<L, Greatest>(
                        lanes,
                        lists,
                        #[inline(always)]
                        |_, squared| nearest = nearest.min(squared),
                    );
                    squared_at_least(extremes(lanes, nearest.store().as_ref()).low.sqrt() + slack)
                }
            };
            let mut count = 0;
            self.measure_all::<L, Least>(
                lanes,
                lists,
                #[inline(always)]
                |first, squared| {
                    let mut bits = squared.lt(lanes.splat(limit)).to_bits();
                    while bits != 0 {
                        // The padding repeats the last point.
                        let point = first + bits.trailing_zeros() as usize;
                        if point < lists.count {
                            (kept[count], count) = (point as u32, count + 1);
                        }
                        bits &= bits - 1;
                    }
                },
            );
            count
        })
    }
}

/// More than the square of any number whose root rounds to a few units above `distance`.
#[inline(always)]
pub fn squared_at_least(distance: f32) -> f32 {
    distance * distance * 1.000_01 + f32::MIN_POSITIVE
}
