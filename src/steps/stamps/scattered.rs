//! Stamps at scattered points.

use std::array::from_fn;

use super::stamp::{Cutter, Extremes, Stamp};
use crate::kernels::dispatch::Proof;
use crate::kernels::lattice::keys::derive;
use crate::steps::inner::InnerProgram;
use crate::steps::placed::area::Area;
use crate::steps::scatter::cells::{Candidate, Cells, FARTHEST};
use crate::steps::squares::{Owner, Squares};

/// Stamps are found and kept for squares of so many cells to a side. Each has about 73, and takes as long as a board
/// with 28 more cells to a side does.
const SIDE: i64 = 16;
/// A patch that needs more squares along an axis is halved first. One sample needs at most 4.
const MOST_SQUARES: i64 = 6;

/// The settings, in a description.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scattering {
    pub spacing: f64,
    pub seed: u64,
    /// The least and the greatest.
    pub sizes: [f64; 2],
    /// Likewise.
    pub turns: [f64; 2],
}

impl Scattering {
    pub(super) fn extremes(&self, cutter: Cutter) -> Extremes {
        // Discs as wide as the spacing lie apart around the stamps' centres, and all within a disc a little wider than a stamp.
        let across = 2.0 * cutter.radius * self.sizes[1] / self.spacing + 1.0;
        Extremes {
            overlap: (across * across) as usize,
            factors: [0.0, cutter.factor(1.0, self.sizes[1])],
            steepness: if cutter.is_proportional { 1.0 } else { 1.0 / self.sizes[0] },
        }
    }
}

/// The same, in a graph.
#[derive(Debug, PartialEq)]
pub(super) struct Scattered {
    pub settings: Scattering,
    /// With the seed that any reseeding has made.
    pub cells: Cells,
    pub density: InnerProgram,
    pub owner: Owner,
}

/// A stamp after its cell's row and column, which give the order.
type Placed = ([i64; 2], Stamp);

/// What a thread keeps. The squares take at most about 2 MB.
#[derive(Default)]
pub(super) struct ScatteredWork {
    squares: Squares<Vec<Placed>, 16>,
    near: Vec<Placed>,
}

impl Scattered {
    /// Lists those that reach an area, in their order. False if the area should be halved first.
    pub fn find(
        &self,
        kernel: Proof,
        cutter: Cutter,
        area: &Area,
        most: usize,
        work: &mut ScatteredWork,
        found: &mut Vec<Stamp>,
    ) -> bool {
        let (farthest, reach) = (FARTHEST * self.cells.spacing, cutter.radius * self.settings.sizes[1]);
        found.clear();
        if (0..2).any(|axis| area.low[axis] < -farthest || area.high[axis] > farthest) {
            return (0..2).any(|axis| area.high[axis] < -farthest || area.low[axis] > farthest);
        }
        let [across, down] = from_fn(|axis| {
            self.cells
                .covering(axis, [area.low[axis] - reach, area.high[axis] + reach])
                .map(|cell| cell.div_euclid(SIDE))
        });
        if (across[1] - across[0]).max(down[1] - down[0]) >= MOST_SQUARES {
            return false;
        }
        work.near.clear();
        for square in (down[0]..=down[1]).flat_map(|y| (across[0]..=across[1]).map(move |x| [x, y])) {
            let key = self.owner.key(kernel, square);
            let stamps = match work.squares.get(key) {
                Some(stamps) => stamps,
                None => work.squares.put(key, self.square(kernel, cutter, square)),
            };
            work.near.extend(stamps.iter().filter(|(_, stamp)| stamp.reaches(area)));
            if work.near.len() > most {
                return false;
            }
        }
        work.near.sort_unstable_by_key(|placed| placed.0);
        found.extend(work.near.iter().map(|placed| placed.1));
        true
    }

    #[inline(never)]
    fn square(&self, kernel: Proof, cutter: Cutter, square: [i64; 2]) -> Vec<Placed> {
        let candidates = self.candidates(kernel, square);
        let homes: [Vec<f64>; 2] =
            from_fn(|axis| candidates.iter().map(|(_, point)| point.home[axis]).collect());
        let mut densities = vec![0.0; candidates.len()];
        self.density.fill_at(kernel, [&homes[0], &homes[1]], &mut densities);
        let kept = candidates
            .iter()
            .zip(densities)
            .filter(|((_, point), density)| self.cells.keeps(point.id, *density));
        kept.map(|(&([column, row], ref point), _)| ([row, column], self.stamp(cutter, point))).collect()
    }

    #[inline(never)]
    fn candidates(&self, kernel: Proof, square: [i64; 2]) -> Vec<([i64; 2], Candidate)> {
        let mut all = Vec::new();
        self.cells.each_point(kernel, square.map(|it| it * SIDE), [SIDE as usize; 2], |cell, point| {
            all.push((cell, point))
        });
        all
    }

    #[inline(never)]
    fn stamp(&self, cutter: Cutter, &Candidate { position: [x, y], id, .. }: &Candidate) -> Stamp {
        let pick = |key: u64, [low, high]: [f64; 2]| {
            low + (high - low)
                * ((derive(derive(self.cells.seed, key), id) >> 40) as f64 / f64::from(1 << 24))
        };
        cutter.stamp([x, y, 0.0], pick(4, self.settings.sizes), pick(5, self.settings.turns), 1.0)
    }
}
