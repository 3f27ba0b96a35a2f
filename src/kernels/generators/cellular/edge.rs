//! The distance to the nearest border: a search for the nearest point, and then one for its borders.
//!
//! A slope depends on which of two equally near borders is met first, so [`Edge::in_order`] keeps the
//! reference's order. A value does not. For values, any border can be met at any time, or left out
//! once it cannot be the nearest.

use super::kinds::{Border, Squares, Way};
use super::nearest::{Cellular, Found, STEPS, farthest_offset, neighbours};
use super::point::around;
use super::settings::Settings;
use crate::kernels::generators::generator::{Generator, Octave, Sample};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::near::{after, before};
use crate::kernels::lattice::spot::{self, Axis, Spot};

#[derive(Clone, Copy)]
pub struct Edge(pub Settings);

/// What a value needs of a [`Found`]. With only this in memory, the compiler drops the work for the rest.
#[derive(Clone, Copy)]
pub struct NearPoint<L: Lanes, const D: usize> {
    /// Of the nearest point and the nearest border.
    pub measures: [L::F; 2],
    /// To the nearest point.
    way: [L::F; D],
}

impl<L: Lanes, const D: usize> NearPoint<L, D> {
    #[inline(always)]
    pub fn of(found: &Found<L, D>) -> Self {
        NearPoint { measures: found.measures, way: found.ways[0] }
    }
}

impl Generator for Edge {
    type Reach = spot::Neighbours;
    const DIMENSIONS: usize = 4;
    const CURVED: bool = false;

    #[inline(always)]
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D> {
        let mut found = Found::none(lanes);
        // The 81 points of 4D would take too much of a small stack.
        if const { !SLOPES && D < 4 && (L::TUNED || L::N == 1) && !COMPACT } {
            found.measures[1] = self.in_any_order(lanes, octave, spots);
        } else {
            found = self.in_order(lanes, octave, spots);
        }
        let (value, slopes) = self.borders().result::<L, D, SLOPES>(lanes, octave, &found);
        (sum + value, slopes)
    }
}

impl Edge {
    #[inline(always)]
    pub fn points(self) -> Cellular<Squares, Way> {
        Cellular::new(self.0)
    }

    #[inline(always)]
    pub fn borders(self) -> Cellular<Squares, Border> {
        Cellular::new(self.0)
    }

    #[inline(never)]
    fn in_order<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
    ) -> Found<L, D> {
        vectorized!(lanes, {
            let mut found = self.points().search(lanes, octave, spots, Found::none(lanes));
            found.measures[1] = lanes.splat(f32::INFINITY);
            self.borders().search(lanes, octave, spots, found)
        })
    }

    /// The nearest border's measure. Each neighbour's point is drawn once, for both searches.
    #[inline(never)]
    fn in_any_order<L: Lanes, const D: usize>(self, lanes: L, octave: &Octave, spots: &[Spot<L>; D]) -> L::F {
        vectorized!(lanes, {
            let (points, borders) = (self.points(), self.borders());
            let (mut found, mut ways) = (Found::none(lanes), [[lanes.splat(0.0); D]; 27]);
            around(
                lanes,
                octave,
                spots,
                #[inline(always)]
                |number, hash, steps| {
                    ways[number] = points.way(lanes, spots, hash, steps);
                    points.offer(
                        lanes,
                        &mut found,
                        points.measure::<L, D>(lanes, ways[number]),
                        ways[number],
                        hash,
                    );
                },
            );
            for &way in &ways[..3usize.pow(D as u32)] {
                borders.offer(lanes, &mut found, points.measure::<L, D>(lanes, way), way, lanes.word(0));
            }
            if borders.could_beat(lanes, 2, farthest_offset(spots), borders.to_beat(lanes, &found)) {
                let mut near = NearPoint::of(&found);
                self.widen(lanes, octave, spots, &mut near);
                return near.measures[1];
            }
            found.measures[1]
        })
    }

    /// A border needs a wider search far more often than a point does. Nearly always, it is enough to
    /// take in the cells just beyond the side of the neighbours that a sample is nearest to.
    #[inline(never)]
    pub fn widen<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        near: &mut NearPoint<L, D>,
    ) {
        vectorized!(lanes, {
            let NearPoint { measures, way } = *near;
            let (borders, mut found) =
                (self.borders(), Found { measures, ways: [way; 2], owner: lanes.word(0) });
            let (reach, jitter) = (borders.to_beat(lanes, &found), borders.most_jitter());
            // Any other cell is beyond a far side, or beyond two sides.
            let others = ((2.0 - jitter) * (2.0 - jitter)).min(2.0 * (1.5 - jitter) * (1.5 - jitter));
            if lanes.splat(others).lt(reach).any()
                || borders.could_beat(lanes, 2, farthest_offset(spots), measures[0])
            {
                near.measures = self.in_order(lanes, octave, spots).measures;
                return;
            }
            let cells = each!(axis in D => cells_along(lanes, &octave.axes[axis], &spots[axis]));
            each!(side in D => if borders.could_beat(lanes, 2, spots[side].offset.abs(), reach) {
                self.visit_beyond(lanes, octave.key, spots, &cells, side, &mut found)
            });
            near.measures = found.measures;
        })
    }

    /// Offers the borders of the cells that lie just beyond the neighbours along one axis.
    #[inline(always)]
    fn visit_beyond<L: Lanes, const D: usize>(
        self,
        lanes: L,
        key: u32,
        spots: &[Spot<L>; D],
        cells: &[CellsAlong<L>; D],
        side: usize,
        found: &mut Found<L, D>,
    ) {
        for number in 0..3usize.pow(D as u32 - 1) {
            let cell = each!(axis in D => cells[axis][[3, number % 3, number / 3][(axis + D - side) % D]]);
            let mut hash = lanes.word(key);
            for (own, _) in cell {
                hash = hash ^ own;
            }
            self.borders().visit(lanes, found, spots, hash, each!(axis in D => cell[axis].1));
        }
    }
}

/// Along one axis, the hashes and steps of the three neighbours, and of the cell beyond the near side.
type CellsAlong<L> = [(<L as Lanes>::U, <L as Lanes>::F); 4];

#[inline(always)]
fn cells_along<L: Lanes>(lanes: L, lattice: &Axis, spot: &Spot<L>) -> CellsAlong<L> {
    let is_low = spot.offset.lt(lanes.splat(0.0));
    let cell = is_low.select_word(
        before::<L, true>(lanes, lattice, before::<L, true>(lanes, lattice, spot.cell)),
        after::<L, true>(lanes, lattice, after::<L, true>(lanes, lattice, spot.cell)),
    );
    let beyond = (hashed::along(lanes, lattice, cell), is_low.select(lanes.splat(-2.0), lanes.splat(2.0)));
    each!(i in 4 => if i < 3 { (neighbours(spot)[i], lanes.splat(STEPS[i])) } else { beyond })
}
