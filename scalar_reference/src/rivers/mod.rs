//! Rivers, their valleys and lakes.
//!
//! `drainage` routes the water over a lattice, and `landscape` turns that into valleys and segments of river. This file is what
//! happens at one position. The water is defined as the land plus a depth that is 0 at the bank, so it never stands above that.

mod drainage;
mod landscape;

use std::array::from_fn;
use std::cell::RefCell;
use std::rc::Rc;

use crate::Sample;
use crate::coarse::scaled;
use crate::compose::evaluate;
use crate::description::Rivers;
use crate::dual::{Dual, both, flat};
use crate::scope::Scope;
use crate::seeds::derive;
use drainage::{Drainage, Node, distance, plus};
use landscape::{Landscape, Segment};

/// Keeps their seeds apart from those of the generators and the other steps.
const SEED_KIND: u64 = 9;
/// In cells. Beyond this there are no rivers.
const FARTHEST: f64 = (1u64 << 40) as f64;

thread_local! {
    /// Those that were sampled last, since each takes long to start.
    static KEPT: RefCell<Vec<Rc<Landscape>>> = const { RefCell::new(Vec::new()) };
}

fn landscape(settings: &Rivers, scope: Scope) -> Rc<Landscape> {
    // The nodes see all the map's detail, so that the rivers are the same at each level of detail.
    let within = Scope { finest: 0.0, ..scope.moved() };
    let seed = derive(derive(derive(0, SEED_KIND), scope.salt), scope.octave);
    KEPT.with_borrow_mut(|kept| {
        let known = kept.iter().position(|it| it.water.settings == *settings && it.water.scope == within);
        let found = known.map_or_else(
            || Rc::new(Landscape::new(Drainage::new(settings.clone(), within, seed))),
            |i| kept.remove(i),
        );
        kept.insert(0, found.clone());
        kept.truncate(8);
        found
    })
}

/// From 0 where the value is at `from` to 1 where it is at `to`, with no slope at either.
fn ease(value: Dual, from: f32, to: f32) -> Dual {
    let t = value.plus(-from).times(1.0 / (to - from)).between(0.0, 1.0);
    let rest = 1.0 - t.0;
    t.map(t.0 * t.0 * (rest + rest + 1.0), t.0 * rest * 6.0)
}

/// A position within its cell.
#[derive(Clone, Copy)]
struct Spot {
    cell: Node,
    offset: [f32; 2],
    /// Cells for each unit of the position.
    rates: [f32; 2],
}

impl Spot {
    /// The 4 × 4 corners around it, row by row.
    fn corners(self) -> [Node; 16] {
        from_fn(|i| plus(self.cell, [i as i64 % 4 - 1, i as i64 / 4 - 1]))
    }

    /// A cubic B-spline over values at those.
    fn spline(self, values: [f32; 16]) -> Dual {
        let [outer, inner] = [|t: f32| t * t * t * (1.0 / 6.0), |t: f32| t * t * (t * 0.5 - 1.0) + 2.0 / 3.0];
        let [outer_slope, inner_slope] = [|t: f32| t * t * 0.5, |t: f32| t * (t * 1.5 - 2.0)];
        let weights = self.offset.map(|t| [outer(1.0 - t), inner(t), inner(1.0 - t), outer(t)]);
        let slopes = [0, 1].map(|i| {
            let (t, rate) = (self.offset[i], self.rates[i]);
            [
                outer_slope(1.0 - t) * -rate,
                inner_slope(t) * rate,
                inner_slope(1.0 - t) * -rate,
                outer_slope(t) * rate,
            ]
        });
        let sum = |w: [f32; 4], terms: [f32; 4]| {
            (w[0] * terms[0] + w[1] * terms[1]) + (w[2] * terms[2] + w[3] * terms[3])
        };
        let blend =
            |across, down| sum(down, from_fn(|row| sum(across, from_fn(|column| values[4 * row + column]))));
        Dual(blend(weights[0], weights[1]), [blend(slopes[0], weights[1]), blend(weights[0], slopes[1])])
    }
}

/// The sums over the segments near a position.
struct Near {
    /// The least distance to a bank, in cells, up to 1.
    bank: Dual,
    weights: Dual,
    /// Less the level at the cell's own node, so that high ground loses no precision.
    levels: Dual,
    flow: Dual,
    current: [Dual; 2],
}

impl Near {
    /// A segment counts the more, the nearer, longer and wider it is. Without its width, a tributary would hump the river that it joins.
    fn add(&mut self, segment: &Segment, spot: Spot, own_level: f32) {
        let Segment { ends: [a, b], half_widths, levels, falls, is_still } = *segment;
        let (length, width) = (distance(a, b), half_widths[0] + half_widths[1]);
        let [cos, sin] = both(|i| ((b[i] - a[i]) / length) as f32);
        let [x, y] = both(|i| spot.offset[i] - (a[i] - spot.cell[i] as f64) as f32);
        let along = Dual(x * cos + y * sin, both(|i| [cos, sin][i] * spot.rates[i]));
        let left = Dual(y * cos - x * sin, both(|i| [-sin, cos][i] * spot.rates[i]));
        let foot = along.between(0.0, length as f32);
        let (beyond, change) =
            (along - foot, |[from, to]: [f64; 2]| foot.times(((to - from) / length) as f32));
        let (squared, half_width) =
            (beyond.square() + left.square(), change(half_widths).plus(half_widths[0] as f32));
        let bank = squared.plus(1e-12).sqrt() - half_width;
        let nearness = (flat(1.0) - bank).between(0.0, 1.0);
        let weight =
            (nearness * squared.plus(0.01).under(1.0)).square().times((length * width * width) as f32);

        let overhang = beyond.between(-0.25, 0.25).times(-falls[usize::from(beyond.0 >= 0.0)] as f32);
        self.levels = self.levels + weight * (change(levels) + overhang).plus(levels[0] as f32 - own_level);
        self.weights = self.weights + weight;
        self.bank = bank.min(self.bank);
        self.flow = (half_width * nearness.square()).max(self.flow);
        self.current =
            [0, 1].map(|i| self.current[i] + weight.times(if is_still { 0.0 } else { [cos, sin][i] }));
    }
}

/// The level of the lake at a position and its *share* there, if any corner lies in a lake. The share is 1 amid the lake, 1/6 at
/// the nodes of a straight shore, and 0 a cell beyond those. Any other lake and any lower water pushes it back.
fn lake(water: &Drainage, spot: Spot) -> Option<(Dual, Dual)> {
    let is_lake = |node: Node| water.is_still(node) && water.level(node) > water.sea();
    let own = |level: f64| {
        let sign = |node: Node| match is_lake(node) {
            true if water.level(node) == level => 1.0,
            false if water.level(node) >= level => 0.0,
            _ => -1.0,
        };
        (flat(level as f32), spot.spline(spot.corners().map(sign)))
    };
    let mut lakes = spot
        .corners()
        .into_iter()
        .filter(|&node| is_lake(node))
        .map(|node| own(water.level(node)))
        .peekable();
    lakes.peek()?;
    Some(lakes.fold((flat(0.0), flat(0.0)), |best, own| if own.1.0 > best.1.0 { own } else { best }))
}

/// In the order of `OfRivers`.
pub fn rivers(settings: &Rivers, position: &[f64], scope: Scope) -> Option<[Sample; 6]> {
    let (map, cells) = (evaluate(&settings.map, position, scope)?, scaled(&position[..2], scope)?);
    let (map, cells) = (Dual(map.value, both(|i| map.slope[i])), [0, 1].map(|i| cells[i] / settings.size));
    let (landscape, depth, sea) = (landscape(settings, scope), settings.depth as f32, settings.sea as f32);
    let (zero, one) = (flat(0.0), flat(1.0));

    let mut near = Near { bank: one, weights: flat(1e-30), levels: zero, flow: zero, current: [zero; 2] };
    let (mut flatness, mut lift, mut own_level, mut lake_here) = (zero, zero, 0.0, None);
    if cells.iter().all(|x| x.abs() < FARTHEST) {
        let (cell, offset) = (cells.map(|x| x.floor() as i64), cells.map(|x| (x - x.floor()) as f32));
        let spot = Spot { cell, offset, rates: both(|i| (scope.scale[i] / settings.size) as f32) };
        [flatness, lift] =
            [0, 1].map(|i| spot.spline(spot.corners().map(|corner| landscape.shape(corner)[i])));
        (own_level, lake_here) = (landscape.water.level(cell) as f32, lake(&landscape.water, spot));
        landscape.segments(cell).iter().for_each(|segment| near.add(segment, spot, own_level));
    }
    // The share's root falls more evenly with distance.
    let (bank, shore) = (near.bank, lake_here.map(|(level, share)| (level, share.plus(1e-12).sqrt())));

    // The valleys fade out at a lake, and leave the coast where it is.
    let change = lake_here
        .into_iter()
        .fold(lift - flatness * map, |change, (_, share)| change * ease(share, 0.3, 0.0));
    let ground = (map + change).max(map.min(map.times(0.25).plus(0.75 * sea)));

    // From the water's level down to the bed, or up to the top of the bank.
    let profile = bank.over(bank.times(bank.sign()).plus(0.1)).times(if bank.0 < 0.0 {
        depth * 0.125
    } else {
        depth * 0.02
    });
    let (mut land, mut stillness) = (ground, zero);
    if bank.0 < 1.0 {
        let level = near.levels.over(near.weights).plus(own_level);
        let kept =
            (one - (one - bank).between(0.0, 1.0).square().square()).over(near.weights.times(0.5).plus(1.0));
        let carved = level + profile + (ground - (level + profile)) * kept;
        // A river at the level of the sea or of a lake needs no banks, so there the ground is only ever lowered.
        stillness = ease(level.plus(-sea), depth * 0.04, 0.0);
        if let Some((lake, shore)) = shore {
            stillness = stillness.max(ease(level - lake, depth * 0.04, 0.0) * ease(shore, 0.25, 0.45));
        }
        land = carved + (carved.min(ground) - carved) * stillness;
    }

    // A rim closes any gap between the nodes around a lake, but not a channel. The lake's water ends under that rim.
    if let Some((lake, shore)) = shore {
        let rim = ease(shore, 0.001, 0.2) * ease(shore, 0.6, 0.25) * ease(bank, 0.0, 0.125);
        land = land + (lake.plus(depth * 0.02) - land).max(zero) * rim;
    }
    let mut water =
        land - profile * (one - stillness.times(0.125)) - bank.max(zero).square().times(depth * 0.25);
    if let Some((lake, shore)) = shore.filter(|it| it.1.0 > 0.2) {
        water = water.max(lake) + (water - water.max(lake)) * ease(shore, 0.25, 0.2);
    }

    let flow = near.flow.times(1.0 / landscape.half_width() as f32).between(0.0, 1.0);
    let [x, y] = near.current.map(|sum| (sum.over(near.weights) * ease(bank, 1.0, 0.0)).between(-1.0, 1.0));
    let all = [land, water.max(flat(sea)), bank.times(settings.size as f32), flow, x, y];
    Some(all.map(|Dual(value, [dx, dy])| Sample { value: value + 0.0, slope: [dx, dy, 0.0, 0.0] }))
}
