//! Measuring the way to a cell's point, and keeping the nearest ones.

use std::marker::PhantomData;

use super::kinds::{Keep, Metric};
use super::settings::Settings;
use crate::basics::settings::{Distance, Feature};
use crate::kernels::generators::generator::{Octave, Sample, later_axes};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::spot::Spot;

/// One kind of search, which must suit the settings.
#[derive(Clone, Copy)]
pub struct Cellular<M, K>(pub Settings, PhantomData<(M, K)>);

/// The best points so far: their measures, the ways to them, and the nearest one's hash.
#[derive(Clone, Copy)]
pub struct Found<L: Lanes, const D: usize> {
    pub measures: [L::F; 2],
    pub ways: [[L::F; D]; 2],
    pub owner: L::U,
}

impl<L: Lanes, const D: usize> Found<L, D> {
    #[inline(always)]
    pub fn none(lanes: L) -> Self {
        Found {
            measures: [lanes.splat(f32::INFINITY); 2],
            ways: [[lanes.splat(0.0); D]; 2],
            owner: lanes.word(0),
        }
    }
}

impl<M: Metric, K: Keep> Cellular<M, K> {
    #[inline(always)]
    pub fn new(settings: Settings) -> Self {
        Cellular(settings, PhantomData)
    }

    /// The settings' feature, as a constant wherever this kind of search serves only one.
    #[inline(always)]
    fn is(self, feature: Feature) -> bool {
        match (K::SECOND, K::OWNER) {
            (false, false) => feature == Feature::Nearest,
            (false, true) => feature == Feature::Value,
            (true, false) => {
                matches!(feature, Feature::Second | Feature::Difference) && feature == self.0.feature
            }
            (true, true) => feature == self.0.feature,
        }
    }

    #[inline(always)]
    pub fn grow<L: Lanes>(self, measure: L::F, d: L::F) -> L::F {
        M::grow::<L>(self.0, measure, d)
    }

    #[inline(always)]
    pub fn start<L: Lanes>(self, d: L::F) -> L::F {
        M::start::<L>(self.0, d)
    }

    #[inline(always)]
    pub fn measure<L: Lanes, const D: usize>(self, lanes: L, d: [L::F; D]) -> L::F {
        helper!(lanes, {
            let mut measure = self.start::<L>(d[0]);
            for axis in later_axes::<D>() {
                measure = self.grow::<L>(measure, d[axis]);
            }
            measure
        })
    }

    /// Where a cell's point lies along an axis, from the centre of the cell `step` before it.
    #[inline(always)]
    pub fn point<L: Lanes>(self, lanes: L, hash: L::U, axis: usize, step: L::F) -> L::F {
        helper!(lanes, {
            hashed::draw(lanes, hash, axis).signed_to_float().mul_add(lanes.splat(self.0.spread()), step)
        })
    }

    /// How far a point can lie from its cell's centre along an axis.
    #[inline(always)]
    pub fn most_jitter(self) -> f32 {
        self.0.spread() * 2_147_483_648.0
    }

    /// The least distance along an axis from a sample to the point of a cell that is `step` away.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn gap<L: Lanes>(self, lanes: L, step: L::F, offset: L::F) -> L::F {
        let (zero, jitter) = (lanes.splat(0.0), lanes.splat(self.most_jitter()));
        (step - jitter - offset).max(zero - (step + jitter - offset)).max(zero)
    }

    /// Of two equally near points, the one offered first is kept.
    #[inline(always)]
    pub fn offer<L: Lanes, const D: usize>(
        self,
        lanes: L,
        found: &mut Found<L, D>,
        measure: L::F,
        way: [L::F; D],
        hash: L::U,
    ) {
        helper!(lanes, {
            let [first, second] = found.measures;
            let [a, b] = found.ways;
            if K::BORDER {
                let (apart, gap) = (each!(i in D => way[i] - a[i]), measure - first);
                // For the nearest point itself this is NaN.
                let border = gap * gap / self.measure::<L, D>(lanes, apart);
                let best = border.lt(second);
                found.measures[1] = border.if_less(second);
                found.ways[1] = each!(i in D => best.select(apart[i], b[i]));
                return;
            }
            if K::WAYS == 2 {
                let (best, next) = (measure.lt(first), measure.lt(second));
                found.ways[1] = each!(i in D => best.select(a[i], next.select(way[i], b[i])));
            }
            if K::WAYS > 0 {
                let best = measure.lt(first);
                found.ways[0] = each!(i in D => best.select(way[i], a[i]));
            }
            if K::OWNER {
                found.owner = measure.lt(first).select_word(hash, found.owner);
            }
            if K::SECOND {
                found.measures[1] = second.min(first.max(measure));
            }
            found.measures[0] = first.min(measure);
        })
    }

    /// The way to the point of the cell that lies `steps` away.
    #[inline(always)]
    pub fn way<L: Lanes, const D: usize>(
        self,
        lanes: L,
        spots: &[Spot<L>; D],
        hash: L::U,
        steps: [L::F; D],
    ) -> [L::F; D] {
        helper!(lanes, each!(axis in D => self.point(lanes, hash, axis, steps[axis]) - spots[axis].offset))
    }

    /// Offers that point.
    #[inline(always)]
    pub fn visit<L: Lanes, const D: usize>(
        self,
        lanes: L,
        found: &mut Found<L, D>,
        spots: &[Spot<L>; D],
        hash: L::U,
        steps: [L::F; D],
    ) {
        helper!(lanes, {
            let way = self.way(lanes, spots, hash, steps);
            self.offer(lanes, found, self.measure::<L, D>(lanes, way), way, hash);
        })
    }

    /// The measure that a point must beat to change the result.
    #[inline(always)]
    pub fn to_beat<L: Lanes, const D: usize>(self, lanes: L, found: &Found<L, D>) -> L::F {
        if K::BORDER {
            // A point's border is at least half as far away as the point is farther than the nearest one.
            // The last term is more than rounding can take off that.
            return self.start::<L>(found.measures[0].sqrt() + found.measures[1].sqrt() + lanes.splat(0.01));
        }
        let needs_second =
            K::SECOND && (!K::OWNER || self.is(Feature::Second) || self.is(Feature::Difference));
        if needs_second { found.measures[1] } else { found.measures[0] }
    }

    /// Whether a point `ring` cells away could beat `measure`, when the sample is at most
    /// `offset` from its cell's centre along every axis.
    #[inline(always)]
    pub fn could_beat<L: Lanes>(self, lanes: L, ring: usize, offset: L::F, measure: L::F) -> bool {
        helper!(lanes, {
            self.start::<L>(lanes.splat(ring as f32 - self.most_jitter()) - offset).lt(measure).any()
        })
    }

    /// The distance to one of the two points.
    #[inline(always)]
    pub fn distance<L: Lanes>(self, measure: L::F) -> L::F {
        if M::SQUARES && self.0.distance == Distance::Euclidean { measure.sqrt() } else { measure }
    }

    /// The gradient of that distance.
    #[inline(always)]
    pub fn slopes<L: Lanes, const D: usize>(self, lanes: L, measure: L::F, way: [L::F; D]) -> [L::F; D] {
        helper!(lanes, {
            let zero = lanes.splat(0.0);
            let rate = match self.0.distance {
                Distance::Euclidean => measure.eq(zero).select(zero, lanes.splat(-1.0) / measure.sqrt()),
                _ if M::by_squares(self.0) => lanes.splat(-2.0),
                distance => {
                    let mut slopes =
                        each!(i in D => way[i].lt(zero).select(lanes.splat(1.0), lanes.splat(-1.0)));
                    let mut taken = zero.lt(zero);
                    for i in 0..if distance == Distance::Chebyshev { D } else { 0 } {
                        let longest = way[i].abs().eq(measure) & !taken;
                        (slopes[i], taken) = (longest.select(slopes[i], zero), taken | longest);
                    }
                    return slopes;
                }
            };
            each!(i in D => way[i] * rate)
        })
    }

    #[inline(always)]
    pub fn result<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        found: &Found<L, D>,
    ) -> Sample<L, D> {
        helper!(lanes, {
            let (amplitude, zero) = (lanes.splat(octave.amplitude), lanes.splat(0.0));
            if K::BORDER {
                let rate = lanes.splat(-1.0) / self.measure::<L, D>(lanes, found.ways[1]).sqrt();
                let value = found.measures[1].sqrt() * lanes.splat(0.5) * amplitude;
                return (value, each!(i in D => found.ways[1][i] * rate * amplitude));
            }
            if self.is(Feature::Value) {
                let level = hashed::draw(lanes, found.owner, 4).signed_to_float();
                return (level * lanes.splat(hashed::LEVEL_SCALE) * amplitude, [zero * amplitude; D]);
            }
            let (measure, way) = match self.is(Feature::Nearest) {
                true => (found.measures[0], found.ways[0]),
                false => (found.measures[1], found.ways[1]),
            };
            let mut value = self.distance::<L>(measure);
            let mut slopes = if SLOPES { self.slopes(lanes, measure, way) } else { [zero; D] };
            if self.is(Feature::Difference) {
                value = value - self.distance::<L>(found.measures[0]);
                if SLOPES {
                    let first = self.slopes(lanes, found.measures[0], found.ways[0]);
                    slopes = each!(i in D => slopes[i] - first[i]);
                }
            }
            (value * amplitude, if SLOPES { each!(i in D => slopes[i] * amplitude) } else { slopes })
        })
    }
}

pub const STEPS: [f32; 3] = [-1.0, 0.0, 1.0];

/// The hashes of the cells that lie `STEPS` away.
#[inline(always)]
pub fn neighbours<L: Lanes>(spot: &Spot<L>) -> [L::U; 3] {
    [spot.previous, spot.here, spot.next]
}

#[inline(always)]
pub fn farthest_offset<L: Lanes>(spots: &[Spot<L>]) -> L::F {
    let mut farthest = spots[0].offset.abs();
    for spot in &spots[1..] {
        farthest = farthest.max(spot.offset.abs());
    }
    farthest
}
