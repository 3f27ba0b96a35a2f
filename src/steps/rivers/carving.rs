//! The arithmetic of the samples in one cell. `scalar_reference/src/rivers/mod.rs` explains it.

use super::drawing::{Corner, Drawing, OVERHANG, Segment};
use super::lattice::{Basis, Node, SIDE};
use crate::graph::source::MOST_RESULTS;
use crate::kernels::lanes::prelude::*;
use crate::steps::dual::{Dual, dual};

/// The most samples that are carved at once.
pub const BATCH: usize = 256;
/// With room for a vector after the last sample.
pub type List = [f32; BATCH + MAX_LANES];

/// Some samples of one cell.
pub struct Batch {
    pub len: usize,
    /// From the cell's corner, from 0 to 1.
    pub offsets: [List; 2],
    /// Its values, and its slopes along x and y.
    pub map: [List; 3],
    /// Likewise, in the order of `source::Quantity`.
    pub results: [[List; 3]; MOST_RESULTS],
}

impl Default for Batch {
    fn default() -> Batch {
        const ZEROS: List = [0.0; BATCH + MAX_LANES];
        Batch { len: 0, offsets: [ZEROS; 2], map: [ZEROS; 3], results: [[ZEROS; 3]; MOST_RESULTS] }
    }
}

impl Batch {
    #[inline(always)]
    fn store<L: Lanes, const N: usize>(&mut self, result: usize, first: usize, dual: Dual<L, N>) {
        // Skipping a segment may change the sign of a zero.
        store_to::<L>(&mut self.results[result][0][first..], dual.value + dual.lanes.splat(0.0));
        for axis in 0..N {
            store_to::<L>(&mut self.results[result][1 + axis][first..], dual.slopes[axis]);
        }
    }
}

/// What is the same for all the samples of a call.
#[derive(Clone, Copy)]
pub struct Carving {
    /// Cells for each unit of the position.
    rates: [f32; 2],
    size: f32,
    depth: f32,
    sea: f32,
    half_width: f32,
    /// Whether the flow or the current is wanted.
    needs_all: bool,
}

/// The sums over the segments near some samples.
struct Near<L: Lanes, const N: usize> {
    /// The least distance to a bank, up to 1.
    bank: Dual<L, N>,
    weights: Dual<L, N>,
    levels: Dual<L, N>,
    flow: Dual<L, N>,
    current: [Dual<L, N>; 2],
}

/// From 0 where the value is at `from` to 1 where it is at `to`, with no slope at either.
#[inline(always)]
fn ease<L: Lanes, const N: usize>(value: Dual<L, N>, from: f32, to: f32) -> Dual<L, N> {
    let lanes = value.lanes;
    let t = value.plus(lanes.splat(-from)).times(1.0 / (to - from)).between(0.0, 1.0);
    let rest = lanes.splat(1.0) - t.value;
    t.map(t.value * t.value * (rest + rest + lanes.splat(1.0)), t.value * rest * lanes.splat(6.0))
}

/// The weights of a cubic B-spline's four corners along each axis, and their slopes.
struct Spline<L: Lanes> {
    weights: [[L::F; 4]; 2],
    slopes: [[L::F; 4]; 2],
}

impl<L: Lanes> Spline<L> {
    #[inline(always)]
    fn new(lanes: L, offsets: [L::F; 2], rates: [f32; 2]) -> Self {
        let ends = each!(axis in 2 => [offsets[axis], lanes.splat(1.0) - offsets[axis]]);
        Spline {
            weights: each!(axis in 2 => {
                let outer = each!(end in 2 => { let t = ends[axis][end]; t * t * t * lanes.splat(1.0 / 6.0) });
                let inner = each!(end in 2 => { let t = ends[axis][end]; t * t * (t * lanes.splat(0.5) - lanes.splat(1.0)) + lanes.splat(2.0 / 3.0) });
                [outer[1], inner[0], inner[1], outer[0]]
            }),
            slopes: each!(axis in 2 => {
                let outer = each!(end in 2 => { let t = ends[axis][end]; t * t * lanes.splat(0.5) });
                let inner = each!(end in 2 => { let t = ends[axis][end]; t * (t * lanes.splat(1.5) - lanes.splat(2.0)) });
                [outer[1] * lanes.splat(-rates[axis]), inner[0] * lanes.splat(rates[axis]), inner[1] * lanes.splat(-rates[axis]), outer[0] * lanes.splat(rates[axis])]
            }),
        }
    }

    #[inline(always)]
    fn of<const N: usize>(&self, lanes: L, corners: &[f32; 16]) -> Dual<L, N> {
        let values = rows(lanes, &self.weights[0], corners);
        dual!(lanes, weighted::<L>(&self.weights[1], values), axis => match axis {
            0 => weighted::<L>(&self.weights[1], rows(lanes, &self.slopes[0], corners)),
            _ => weighted::<L>(&self.slopes[1], values),
        })
    }
}

#[inline(always)]
fn weighted<L: Lanes>(weights: &[L::F; 4], terms: [L::F; 4]) -> L::F {
    (weights[0] * terms[0] + weights[1] * terms[1]) + (weights[2] * terms[2] + weights[3] * terms[3])
}

#[inline(always)]
fn rows<L: Lanes>(lanes: L, weights: &[L::F; 4], corners: &[f32; 16]) -> [L::F; 4] {
    each!(row in 4 => weighted::<L>(weights, each!(column in 4 => lanes.splat(corners[4 * row + column]))))
}

/// What is the same for all the samples of a cell.
pub struct Cell<'a> {
    flatness: [f32; 16],
    lift: [f32; 16],
    /// The level of each lake at the corners, and a sign for each corner: 1 in it, and -1 where other water must keep it away.
    lakes: &'a [(f32, [f32; 16])],
    /// Levels are summed from this one, so that high ground loses no precision.
    level: f32,
    /// From the tile's corner.
    place: [f32; 2],
    segments: &'a [Segment],
    near: &'a [u16],
}

impl<'a> Cell<'a> {
    /// One that is too far out to have rivers.
    pub const EMPTY: Cell<'static> = Cell {
        flatness: [0.0; 16],
        lift: [0.0; 16],
        lakes: &[],
        level: 0.0,
        place: [0.0; 2],
        segments: &[],
        near: &[],
    };

    pub fn new(drawing: &'a Drawing, cell: Node, lakes: &'a mut Vec<(f32, [f32; 16])>) -> Cell<'a> {
        let corners = drawing.corners(cell);
        lakes.clear();
        for &Corner { level, .. } in corners.iter().filter(|corner| corner.is_lake) {
            let sign = |other: Corner| match other.is_lake {
                true if other.level == level => 1.0,
                false if other.level >= level => 0.0,
                _ => -1.0,
            };
            if lakes.iter().all(|lake| lake.0 != level) {
                lakes.push((level, corners.map(sign)));
            }
        }
        Cell {
            flatness: corners.map(|corner| corner.shape.flatness),
            lift: corners.map(|corner| corner.shape.lift),
            lakes,
            level: corners[5].level,
            place: cell.map(|x| x.rem_euclid(SIDE) as f32),
            segments: &drawing.segments,
            near: drawing.near(cell),
        }
    }
}

impl Carving {
    pub fn new(basis: &Basis, scales: &[f64; 4], needs_all: bool) -> Carving {
        let [size, depth, half_width] =
            [basis.size, basis.depth, basis.half_width].map(|number| number as f32);
        let rates = [0, 1].map(|axis| (scales[axis] / basis.size) as f32);
        Carving { rates, size, depth, sea: basis.sea, half_width, needs_all }
    }

    /// With `N` slopes.
    pub fn run<L: Lanes, const N: usize>(self, lanes: L, cell: &Cell, batch: &mut Batch) {
        vectorized!(lanes, {
            for first in (0..batch.len).step_by(L::N) {
                let offsets = each!(axis in 2 => load_from(lanes, &batch.offsets[axis][first..]));
                let map = dual!(lanes, load_from(lanes, &batch.map[0][first..]), axis => load_from(lanes, &batch.map[1 + axis][first..]));
                let near: Near<L, N> = self.near(lanes, cell, offsets);
                let [land, water] =
                    self.land_and_water(cell, &Spline::new(lanes, offsets, self.rates), map, &near);
                batch.store(0, first, land);
                batch.store(1, first, water);
                batch.store(2, first, near.bank.times(self.size));
                if self.needs_all {
                    batch.store(3, first, near.flow.times(1.0 / self.half_width).between(0.0, 1.0));
                    let fade = ease(near.bank, 1.0, 0.0);
                    for axis in 0..2 {
                        batch.store(
                            4 + axis,
                            first,
                            (near.current[axis].over(near.weights) * fade).between(-1.0, 1.0),
                        );
                    }
                }
            }
        })
    }

    #[inline(always)]
    fn near<L: Lanes, const N: usize>(&self, lanes: L, cell: &Cell, offsets: [L::F; 2]) -> Near<L, N> {
        let (zero, one) = (Dual::flat(lanes, 0.0), Dual::flat(lanes, 1.0));
        let mut near = Near {
            bank: one,
            weights: Dual::flat(lanes, 1e-30),
            levels: zero,
            flow: zero,
            current: [zero; 2],
        };
        for &number in cell.near {
            let segment = &cell.segments[usize::from(number)];
            let [x, y] =
                each!(axis in 2 => offsets[axis] - lanes.splat(segment.start[axis] - cell.place[axis]));
            let [cos, sin] = segment.direction;
            let along = dual!(lanes, x * lanes.splat(cos) + y * lanes.splat(sin), axis => lanes.splat([cos, sin][axis] * self.rates[axis]));
            let left = dual!(lanes, y * lanes.splat(cos) - x * lanes.splat(sin), axis => lanes.splat([-sin, cos][axis] * self.rates[axis]));
            let foot = along.between(0.0, segment.length);
            let beyond = along - foot;
            let squared = beyond.square() + left.square();
            if !squared.value.lt(lanes.splat(segment.squared_reach)).any() {
                continue;
            }
            let half_width = foot.times(segment.half_width[1]).plus(lanes.splat(segment.half_width[0]));
            let bank = squared.plus(lanes.splat(1e-12)).sqrt() - half_width;
            let nearness = (one - bank).between(0.0, 1.0);
            let weight =
                (nearness * squared.plus(lanes.splat(0.01)).under(1.0)).square().times(segment.weight);

            let [before, after] = each!(end in 2 => lanes.splat(segment.grades_beyond[end]));
            let overhang =
                beyond.between(-OVERHANG, OVERHANG).scaled(beyond.value.lt(zero.value).select(before, after));
            let level =
                (foot.times(segment.level[1]) + overhang).plus(lanes.splat(segment.level[0] - cell.level));
            (near.bank, near.weights, near.levels) =
                (bank.min(near.bank), near.weights + weight, near.levels + weight * level);
            if self.needs_all {
                near.flow = (half_width * nearness.square()).max(near.flow);
                near.current = each!(axis in 2 => near.current[axis] + weight.times(segment.direction[axis] * segment.speed));
            }
        }
        near
    }

    #[inline(always)]
    fn land_and_water<L: Lanes, const N: usize>(
        &self,
        cell: &Cell,
        spline: &Spline<L>,
        map: Dual<L, N>,
        near: &Near<L, N>,
    ) -> [Dual<L, N>; 2] {
        let (lanes, &Carving { depth, sea, .. }) = (map.lanes, self);
        let (zero, one) = (Dual::flat(lanes, 0.0), Dual::flat(lanes, 1.0));
        let (mut share, mut lake) = (zero, zero);
        for (level, signs) in cell.lakes {
            let own = spline.of(lanes, signs);
            lake = Dual::select(share.value.lt(own.value), Dual::flat(lanes, *level), lake);
            share = own.max(share);
        }
        let has_lakes = !cell.lakes.is_empty();
        let shore = if has_lakes { share.plus(lanes.splat(1e-12)).sqrt() } else { zero };

        // The valleys.
        let mut change = spline.of(lanes, &cell.lift) - spline.of(lanes, &cell.flatness) * map;
        if has_lakes {
            change = change * ease(share, 0.3, 0.0);
        }
        let ground = (map + change).max(map.min(map.times(0.25).plus(lanes.splat(0.75 * sea))));

        // The channel and its banks.
        let bank = near.bank;
        let rise = bank.value.lt(zero.value).select(lanes.splat(depth * 0.125), lanes.splat(depth * 0.02));
        let profile = bank.over(bank.scaled(bank.sign()).plus(lanes.splat(0.1))).scaled(rise);
        let (mut land, mut stillness, is_near) = (ground, zero, bank.value.lt(one.value));
        if is_near.any() {
            let level = near.levels.over(near.weights).plus(lanes.splat(cell.level));
            let kept = (one - (one - bank).between(0.0, 1.0).square().square())
                .over(near.weights.times(0.5).plus(one.value));
            let carved = level + profile + (ground - (level + profile)) * kept;
            stillness = ease(level.plus(lanes.splat(-sea)), depth * 0.04, 0.0);
            if has_lakes {
                stillness = stillness.max(ease(level - lake, depth * 0.04, 0.0) * ease(shore, 0.25, 0.45));
            }
            land = Dual::select(is_near, carved + (carved.min(ground) - carved) * stillness, ground);
            stillness = Dual::select(is_near, stillness, zero);
        }

        // The lake and its rim.
        if has_lakes {
            let rim = ease(shore, 0.001, 0.2) * ease(shore, 0.6, 0.25) * ease(bank, 0.0, 0.125);
            land = land + (lake.plus(lanes.splat(depth * 0.02)) - land).max(zero) * rim;
        }
        let mut water =
            land - profile * (one - stillness.times(0.125)) - bank.max(zero).square().times(depth * 0.25);
        if has_lakes {
            let flooded = water.max(lake);
            water = Dual::select(
                lanes.splat(0.2).lt(shore.value),
                flooded + (water - flooded) * ease(shore, 0.25, 0.2),
                water,
            );
        }
        [land, water.max(Dual::flat(lanes, sea))]
    }
}
