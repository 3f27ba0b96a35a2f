//! Cellular noise: distances to one random point in each cell of the hashed lattice.
//!
//! Every search starts with the cell and its neighbours. Now and then a point farther out could
//! still be nearer, and the search widens until none can.

mod grid;
mod wide;

use super::region::Region;
use super::sheet::Space;
use super::{Generator, Job, Octave, Sample, later_axes};
use crate::lanes::prelude::*;
use crate::lattice::{Spot, hashed, locate};
use crate::noise::{Distance, Feature};

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub feature: Feature,
    pub distance: Distance,
    pub jitter: f32,
}

/// How distances are compared. Euclidean ones are compared by their squares.
const SQUARES: u8 = 0;
const SUM: u8 = 1;
const LONGEST: u8 = 2;
/// What a search must keep.
const FIRST: u8 = 0;
const BOTH: u8 = 1;
const OWNER: u8 = 2;
/// The nearest point and the way to it, for its slopes.
const WAY: u8 = 3;
/// Any of those, decided at run time.
const ANY: u8 = 4;

#[derive(Clone, Copy)]
struct Cellular<const METRIC: u8, const KEEP: u8>(Settings);

impl Settings {
    #[inline(always)]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[inline(always)]
        fn keeping<J: Job, const METRIC: u8>(settings: Settings, job: J) -> J::Output {
            match settings.feature {
                Feature::Nearest => job.run(Cellular::<METRIC, FIRST>(settings)),
                Feature::Second | Feature::Difference => job.run(Cellular::<METRIC, BOTH>(settings)),
                Feature::Value => job.run(Cellular::<METRIC, OWNER>(settings)),
            }
        }
        if const { J::SPECIALISE && J::SLOPES }
            && let (Feature::Nearest, Distance::Euclidean | Distance::Squared) = (self.feature, self.distance)
        {
            return job.run(Cellular::<SQUARES, WAY>(self));
        }
        if const { !J::SPECIALISE || J::SLOPES } {
            return job.run(Cellular::<ANY, ANY>(self));
        }
        match self.distance {
            Distance::Euclidean | Distance::Squared => keeping::<J, SQUARES>(self, job),
            Distance::Manhattan => keeping::<J, SUM>(self, job),
            Distance::Chebyshev => keeping::<J, LONGEST>(self, job),
        }
    }

    /// The nearest point is farthest when the sample is at a corner and every point is at its
    /// cell's far corner. The second can be farther still from a cell's centre.
    pub fn bounds(self, dimensions: usize) -> (f32, f32) {
        let (half, others) = (f64::from(self.jitter) / 2.0, (dimensions - 1) as f64);
        let reach = |first: f64, rest: f64| match self.distance {
            Distance::Euclidean => (first * first + others * rest * rest).sqrt(),
            Distance::Squared => first * first + others * rest * rest,
            Distance::Manhattan => first + others * rest,
            Distance::Chebyshev => first,
        };
        let nearest = reach(0.5 + half, 0.5 + half);
        let farthest = match self.feature {
            Feature::Value => return (-1.0, 1.0),
            Feature::Nearest => nearest,
            Feature::Second | Feature::Difference => nearest.max(reach(1.0 + half, half)),
        };
        (0.0, (farthest * 1.001) as f32)
    }
}

/// The best points so far: their measures, the ways to them, and the nearest one's hash.
#[derive(Clone, Copy)]
struct Found<L: Lanes, const D: usize> {
    measures: [L::F; 2],
    ways: [[L::F; D]; 2],
    owner: L::U,
}

impl<L: Lanes, const D: usize> Found<L, D> {
    #[inline(always)]
    fn none(lanes: L) -> Self {
        Found {
            measures: [lanes.splat(f32::INFINITY); 2],
            ways: [[lanes.splat(0.0); D]; 2],
            owner: lanes.word(0),
        }
    }
}

impl<const METRIC: u8, const KEEP: u8> Cellular<METRIC, KEEP> {
    /// Takes one more axis into a measure. No axis ever lowers it, rounding included, so a
    /// measure of lower bounds is a lower bound.
    #[inline(always)]
    fn grow<L: Lanes>(self, measure: L::F, d: L::F) -> L::F {
        match (METRIC, self.0.distance) {
            (SUM, _) | (ANY, Distance::Manhattan) => measure + d.abs(),
            (LONGEST, _) | (ANY, Distance::Chebyshev) => measure.max(d.abs()),
            _ => d.mul_add(d, measure),
        }
    }

    /// The measure of one axis alone.
    #[inline(always)]
    fn start<L: Lanes>(self, d: L::F) -> L::F {
        match (METRIC, self.0.distance) {
            (SUM | LONGEST, _) | (ANY, Distance::Manhattan | Distance::Chebyshev) => d.abs(),
            _ => d * d,
        }
    }

    #[inline(always)]
    fn measure<L: Lanes, const D: usize>(self, d: [L::F; D]) -> L::F {
        let mut measure = self.start::<L>(d[0]);
        for axis in later_axes::<D>() {
            measure = self.grow::<L>(measure, d[axis]);
        }
        measure
    }

    /// Where a cell's point lies along an axis, from the centre of the cell `step` before it.
    #[inline(always)]
    fn point<L: Lanes>(self, lanes: L, hash: L::U, axis: usize, step: f32) -> L::F {
        hashed::draw(lanes, hash, axis)
            .signed_to_float()
            .mul_add(lanes.splat(self.spread()), lanes.splat(step))
    }

    /// What a drawn `i32` is multiplied by.
    #[inline(always)]
    fn spread(self) -> f32 {
        self.0.jitter / 4_294_967_296.0
    }

    /// How far a point can lie from its cell's centre along an axis.
    #[inline(always)]
    fn stray(self) -> f32 {
        self.spread() * 2_147_483_648.0
    }

    /// Of two equally near points, the one offered first is kept.
    #[inline(always)]
    fn offer<L: Lanes, const D: usize>(
        self,
        found: &mut Found<L, D>,
        measure: L::F,
        way: [L::F; D],
        hash: L::U,
    ) {
        let [first, second] = found.measures;
        let [a, b] = found.ways;
        if KEEP == ANY {
            let (best, next) = (measure.lt(first), measure.lt(second));
            found.ways[1] = each!(i in D => best.select(a[i], next.select(way[i], b[i])));
        }
        if KEEP == ANY || KEEP == WAY {
            let best = measure.lt(first);
            found.ways[0] = each!(i in D => best.select(way[i], a[i]));
        }
        if KEEP == ANY || KEEP == OWNER {
            found.owner = measure.lt(first).select_word(hash, found.owner);
        }
        if KEEP == ANY || KEEP == BOTH {
            found.measures[1] = second.min(first.max(measure));
        }
        found.measures[0] = first.min(measure);
    }

    /// Offers the point of the cell that lies `steps` away.
    #[inline(always)]
    fn visit<L: Lanes, const D: usize>(
        self,
        lanes: L,
        found: &mut Found<L, D>,
        spots: &[Spot<L>; D],
        hash: L::U,
        steps: [f32; 4],
    ) {
        let way = each!(axis in D => self.point(lanes, hash, axis, steps[axis]) - spots[axis].offset);
        self.offer(found, self.measure::<L, D>(way), way, hash);
    }

    /// The measure that a point must beat to change the result.
    #[inline(always)]
    fn to_beat<L: Lanes, const D: usize>(self, found: &Found<L, D>) -> L::F {
        match (KEEP, self.0.feature) {
            (BOTH, _) | (ANY, Feature::Second | Feature::Difference) => found.measures[1],
            _ => found.measures[0],
        }
    }

    /// Whether a point `ring` cells away could beat `measure`, when the sample is at most
    /// `offset` from its cell's centre along every axis.
    #[inline(always)]
    fn could_beat<L: Lanes>(self, lanes: L, ring: usize, offset: L::F, measure: L::F) -> bool {
        self.start::<L>(lanes.splat(ring as f32 - self.stray()) - offset).lt(measure).any()
    }

    #[inline(always)]
    fn search<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
    ) -> Found<L, D> {
        let mut found = Found::none(lanes);
        let hashes = each!(axis in D => neighbours(&spots[axis]));
        for plane in 0..3usize.pow(D as u32 - 2) {
            let (z, w) = (plane % 3, plane / 3);
            let mut key = lanes.word(octave.key);
            for axis in 2..D {
                key = key ^ hashes[axis][[z, w][axis - 2]];
            }
            each!(y in 3 => each!(x in 3 => {
                let steps = [STEPS[x], STEPS[y], STEPS[z], STEPS[w]];
                self.visit(lanes, &mut found, spots, key ^ hashes[1][y] ^ hashes[0][x], steps);
            }));
        }
        if self.could_beat(lanes, 2, farthest_offset(spots), self.to_beat(&found)) {
            let mut wider = found;
            wide::search(lanes, self.0, octave, &{ *spots }, &mut wider);
            return wider;
        }
        found
    }

    /// The distance to one of the two points.
    #[inline(always)]
    fn distance<L: Lanes>(self, measure: L::F) -> L::F {
        match (METRIC, self.0.distance) {
            (SQUARES | ANY, Distance::Euclidean) => measure.sqrt(),
            _ => measure,
        }
    }

    /// The gradient of that distance.
    #[inline(always)]
    fn slopes<L: Lanes, const D: usize>(self, lanes: L, measure: L::F, way: [L::F; D]) -> [L::F; D] {
        let zero = lanes.splat(0.0);
        let rate = match (METRIC, self.0.distance) {
            (_, Distance::Euclidean) => measure.eq(zero).select(zero, lanes.splat(-1.0) / measure.sqrt()),
            (SQUARES, _) | (_, Distance::Squared) => lanes.splat(-2.0),
            (_, distance) => {
                let mut slopes = each!(i in D => way[i].lt(zero).select(lanes.splat(1.0), lanes.splat(-1.0)));
                let mut taken = zero.lt(zero);
                for i in 0..if distance == Distance::Chebyshev { D } else { 0 } {
                    let longest = way[i].abs().eq(measure) & !taken;
                    (slopes[i], taken) = (longest.select(slopes[i], zero), taken | longest);
                }
                return slopes;
            }
        };
        each!(i in D => way[i] * rate)
    }

    #[inline(always)]
    fn result<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        found: &Found<L, D>,
    ) -> Sample<L, D> {
        let feature = match KEEP {
            FIRST | WAY => Feature::Nearest,
            OWNER => Feature::Value,
            _ => self.0.feature,
        };
        let (amplitude, zero) = (lanes.splat(octave.amplitude), lanes.splat(0.0));
        if KEEP != BOTH && matches!(feature, Feature::Value) {
            let level = hashed::draw(lanes, found.owner, 4).signed_to_float();
            return (level * lanes.splat(hashed::LEVEL_SCALE) * amplitude, [zero * amplitude; D]);
        }
        let (measure, way) = match KEEP != BOTH && matches!(feature, Feature::Nearest) {
            true => (found.measures[0], found.ways[0]),
            false => (found.measures[1], found.ways[1]),
        };
        let mut value = self.distance::<L>(measure);
        let mut slopes = if SLOPES { self.slopes(lanes, measure, way) } else { [zero; D] };
        if matches!(feature, Feature::Difference) {
            value = value - self.distance::<L>(found.measures[0]);
            if SLOPES {
                let first = self.slopes(lanes, found.measures[0], found.ways[0]);
                slopes = each!(i in D => slopes[i] - first[i]);
            }
        }
        (value * amplitude, if SLOPES { each!(i in D => slopes[i] * amplitude) } else { slopes })
    }
}

const STEPS: [f32; 3] = [-1.0, 0.0, 1.0];

/// The hashes of the cells that lie `STEPS` away.
#[inline(always)]
fn neighbours<L: Lanes>(spot: &Spot<L>) -> [L::U; 3] {
    [spot.previous, spot.here, spot.next]
}

#[inline(always)]
fn farthest_offset<L: Lanes>(spots: &[Spot<L>]) -> L::F {
    let mut farthest = spots[0].offset.abs();
    for spot in &spots[1..] {
        farthest = farthest.max(spot.offset.abs());
    }
    farthest
}

impl<const METRIC: u8, const KEEP: u8> Generator for Cellular<METRIC, KEEP> {
    type Reach = locate::Neighbours;

    #[inline(always)]
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D> {
        let (value, slopes) = self.result::<L, D, SLOPES>(lanes, octave, &self.search(lanes, octave, spots));
        (sum + value, slopes)
    }

    #[inline(always)]
    fn region<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        region: &Region,
        space: Space,
    ) -> bool {
        if const { D < 4 } { self.fill::<L, D, SLOPES>(lanes, octave, region, space) } else { false }
    }
}
