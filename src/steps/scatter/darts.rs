//! Throws a dart into each empty cell, for a few rounds, and keeps those that land clear of the others.

use crate::basics::local::room;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::keys::derive;

const ROUNDS: usize = 4;
/// A dart can be too close to one that is so many cells away.
pub const REACH: usize = 2;
/// Each round but the first looks that far twice, so a cell's fate depends on no cell beyond this.
const MARGIN: usize = REACH * (2 * ROUNDS - 1);
/// The x of a cell that has no point. It is far from every dart.
const EMPTY: f32 = 1e6;
/// How much darts lean towards their cells' sides.
const LEAN: f32 = 0.0052;

/// A box of cells, with a margin around it. Each list has an entry for each cell, row after row, with `MAX_LANES` more at either end.
#[derive(Default)]
pub struct Board {
    width: usize,
    /// Where each cell's point lies, from the cell's centre.
    points: [Vec<f32>; 2],
    /// Likewise for this round's darts, and then their turns.
    darts: [Vec<f32>; 3],
    /// Each column's hash.
    columns: Vec<u32>,
}

impl Board {
    /// Finds the points of so many cells along x and y, from the `first` on. They repeat after any `periods`.
    pub fn play<L: Lanes>(
        &mut self,
        lanes: L,
        seed: u64,
        periods: [Option<i64>; 2],
        first: [i64; 2],
        size: [usize; 2],
    ) {
        let (width, height) = ((size[0] + 2 * MARGIN).next_multiple_of(MAX_LANES), size[1] + 2 * MARGIN);
        self.width = width;
        self.points
            .iter_mut()
            .chain(&mut self.darts)
            .for_each(|list| room(list, width * height + 2 * MAX_LANES).fill(EMPTY));
        let hash = |axis: usize, place: usize| {
            let cell = first[axis] + place as i64 - MARGIN as i64;
            derive(
                derive(seed, axis as u64),
                periods[axis].map_or(cell, |period| cell.rem_euclid(period)) as u64,
            )
        };
        self.columns.clear();
        self.columns.extend((0..width).map(|column| hash(0, column) as u32));

        // Each look needs rows on either side, so fewer are right after it. A row's ends see the rows before and
        // after it, which spoils as little.
        let rows = |looks: usize| REACH * looks..height - REACH * looks;
        for round in 0..ROUNDS {
            for row in rows(2 * round) {
                self.throw(lanes, row, derive(hash(1, row), round as u64) as u32, round > 0);
            }
            rows(2 * round + 1).for_each(|row| self.settle(lanes, row));
        }
    }

    /// The place in its cell of the point that is so many cells from the first, if there is one.
    #[inline]
    pub fn point(&self, column: usize, row: usize) -> Option<[f32; 2]> {
        let place = MAX_LANES + (row + MARGIN) * self.width + column + MARGIN;
        Some([self.points[0][place], self.points[1][place]]).filter(|point| point[0] != EMPTY)
    }

    /// Gives each cell of a row a dart, unless that is too close to a point.
    fn throw<L: Lanes>(&mut self, lanes: L, row: usize, key: u32, has_points: bool) {
        let Board { width, points, darts, columns } = self;
        vectorized!(lanes, {
            for (index, column) in vectors::<L>(bytemuck::cast_slice(columns)).iter().enumerate() {
                let (place, random) = (
                    MAX_LANES + row * *width + index * L::N,
                    mixed(lanes, lanes.load(column).bits() ^ lanes.word(key)),
                );
                let [mut x, y] =
                    each!(axis in 2 => offset(lanes, [random.shr(16), random & lanes.word(0xFFFF)][axis]));
                if has_points {
                    let is_free = load_from(lanes, &points[0][place..]).eq(lanes.splat(EMPTY));
                    let is_clear = is_clear(lanes, [x, y], [&points[0], &points[1]], [place, *width], None);
                    x = (is_free & is_clear).select(x, lanes.splat(EMPTY));
                }
                let turn = mixed(lanes, random).shr(8).signed_to_float();
                for (list, number) in darts.iter_mut().zip([x, y, turn]) {
                    store_to::<L>(&mut list[place..], number);
                }
            }
        })
    }

    /// Makes a point of each dart in a row that is clear of all those with a turn as early.
    fn settle<L: Lanes>(&mut self, lanes: L, row: usize) {
        let Board { width, points, darts: [xs, ys, turns], .. } = self;
        vectorized!(lanes, {
            for place in (MAX_LANES + row * *width..MAX_LANES + (row + 1) * *width).step_by(L::N) {
                let [x, y, turn] = each!(i in 3 => load_from(lanes, &[&xs, &ys, &turns][i][place..]));
                let is_kept = x.lt(lanes.splat(EMPTY))
                    & is_clear(lanes, [x, y], [xs, ys], [place, *width], Some((turns, turn)));
                for (list, new) in points.iter_mut().zip([x, y]) {
                    let old = load_from(lanes, &list[place..]);
                    store_to::<L>(&mut list[place..], is_kept.select(new, old));
                }
            }
        })
    }
}

/// Whether darts are √2 cells or more from all the others around their place. With turns, later ones do not count.
#[inline(always)]
fn is_clear<L: Lanes>(
    lanes: L,
    [x, y]: [L::F; 2],
    others: [&[f32]; 2],
    [place, width]: [usize; 2],
    turns: Option<(&[f32], L::F)>,
) -> L::M {
    let (limit, mut least) = (lanes.splat(2.0), lanes.splat(2.0));
    for row in 0..=2 * REACH {
        let (start, y) =
            (place + row * width - REACH * width - REACH, y - lanes.splat(row as f32 - REACH as f32));
        let [xs, ys, others_turns] = each!(i in 3 => &[others[0], others[1], turns.map_or(others[0], |it| it.0)][i][start..][..L::N + 2 * REACH]);
        let _ = each!(column in 5 => {
            let across = load_from(lanes, &xs[column..]) - (x - lanes.splat(column as f32 - REACH as f32));
            let down = load_from(lanes, &ys[column..]) - y;
            let mut squared = across * across + down * down;
            if let Some((_, turn)) = turns {
                squared = turn.lt(load_from(lanes, &others_turns[column..])).select(limit, squared);
            }
            if (row, column) != (REACH, REACH) {
                least = least.min(squared);
            }
        });
    }
    least.eq(limit)
}

/// Each bit of the result depends on all of the word's.
#[inline(always)]
fn mixed<L: Lanes>(lanes: L, word: L::U) -> L::U {
    let word = (word ^ word.shr(16)) * lanes.word(0x7FEB_352D);
    let word = (word ^ word.shr(15)) * lanes.word(0x846C_A68B);
    word ^ word.shr(16)
}

/// From 16 random bits to a multiple of 2^-16 from -½ to ½, so that differences of two are exact.
#[inline(always)]
fn offset<L: Lanes>(lanes: L, random: L::U) -> L::F {
    let even = random.signed_to_float() * lanes.splat(1.0 / 65_536.0) - lanes.splat(0.5);
    let leaning = even + even * (lanes.splat(LEAN) - even * even * lanes.splat(4.0 * LEAN));
    leaning + lanes.splat(192.0) - lanes.splat(192.0)
}
