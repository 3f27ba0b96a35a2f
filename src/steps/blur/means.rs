//! The blurred map at the corners of cells.

use std::array::from_fn;
use std::ops::Range;

use crate::basics::local::room;
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lanes::prelude::*;
use crate::steps::coarse::lattice::{Coarse, Listing};
use crate::steps::squares::{Owner, Squares};

/// In a cell.
pub const SAMPLES: usize = 13;
/// In cells. The blurred map stays as it is there.
pub const FARTHEST: f64 = (1u64 << 50) as f64;
/// A corner's mean takes in the cells from so many before it to one fewer after it.
pub const REACH: usize = 3;
/// The cells are sampled and kept in squares of so many to a side.
const SIDE: usize = 4;
const CELLS: usize = SIDE * SIDE;
/// So many squares' samples fit a block of points.
const BATCH: usize = 19;
/// Of the corners along an axis whose means are worked out together.
const MOST_CORNERS: i64 = 64;
/// The sum of all the weights in a mean.
const TOTAL: f64 = 256.0 * 13.0 * 13.0 * 13.0;

/// For each of a cell's corners with x changing fastest, the share that each cell of a square gives it.
type Shares = [[f64; CELLS]; 4];

#[derive(Debug, PartialEq)]
pub struct Means {
    pub map: Coarse,
    /// The cells in a tile, along each axis that has one.
    pub periods: [Option<i64>; 2],
    pub owner: Owner,
}

/// What a thread keeps. The squares take half a megabyte.
#[derive(Default)]
pub struct MeansWork {
    squares: Squares<Shares, 32>,
    missing: Vec<[i64; 2]>,
    positions: [Vec<f64>; 2],
    values: Vec<f32>,
    /// The sum of the shares at each corner of a box of squares, and then its averages along x.
    sums: [Vec<f64>; 2],
    numbers: [Vec<i64>; 2],
}

/// A box of corners whose means are ready but for the average along y.
struct Ready<'a> {
    first: [i64; 2],
    width: usize,
    rows: &'a [f64],
}

impl Ready<'_> {
    #[inline]
    fn mean(&self, i: i64, j: i64) -> f32 {
        let column = &self.rows[(j - self.first[1]) as usize * self.width + (i - self.first[0]) as usize..];
        (binomial(|row| column[row * self.width]) / TOTAL) as f32
    }
}

#[inline(always)]
fn binomial(entry: impl Fn(usize) -> f64) -> f64 {
    0.0 + entry(0) + 4.0 * entry(1) + 6.0 * entry(2) + 4.0 * entry(3) + entry(4)
}

/// Where sample `k` lies in its cell, in thirteenths.
#[inline(always)]
fn place(k: usize) -> [f64; 2] {
    [k as f64, (5 * k % SAMPLES) as f64]
}

impl Means {
    /// Those at some corners, which are listed by their coordinates.
    pub fn fill(
        &self,
        kernel: Proof,
        listing: Listing,
        lists: [&[f64]; 2],
        out: &mut [f32],
        work: &mut MeansWork,
    ) {
        let mut numbers = std::mem::take(&mut work.numbers);
        for (axis, numbers) in numbers.iter_mut().enumerate() {
            let number =
                |x: &f64| (x / self.map.cells[axis]).clamp(-FARTHEST, FARTHEST).round_ties_even() as i64;
            numbers.clear();
            numbers.extend(lists[axis].iter().map(number));
        }
        let [is, js] = numbers.each_ref().map(Vec::as_slice);
        match listing {
            Listing::Grid => {
                for (rows, [down]) in runs([js]) {
                    for (columns, [across]) in runs([is]) {
                        let ready = self.prepare(kernel, [across, down], work);
                        for row in rows.clone() {
                            columns
                                .clone()
                                .for_each(|at| out[row * is.len() + at] = ready.mean(is[at], js[row]));
                        }
                    }
                }
            }
            Listing::Points => {
                for (points, ends) in runs([is, js]) {
                    let ready = self.prepare(kernel, ends, work);
                    points.for_each(|at| out[at] = ready.mean(is[at], js[at]));
                }
            }
        }
        work.numbers = numbers;
    }

    /// For the corners from a first to a last along each axis.
    fn prepare<'w>(&self, kernel: Proof, ends: [[i64; 2]; 2], work: &'w mut MeansWork) -> Ready<'w> {
        let square = |cell: i64| cell.div_euclid(SIDE as i64);
        let [across, down] =
            ends.map(|[first, last]| square(first - REACH as i64)..square(last + REACH as i64 - 1) + 1);
        let (origin, width) = ([across.start, down.start], (across.end - across.start) as usize * SIDE + 1);
        let len = width * ((down.end - down.start) as usize * SIDE + 1);
        // A plane for each of a cell's corners, so that they can be added in a fixed order.
        room(&mut work.sums[0], 4 * len);
        let spread = |planes: &mut [f64], square: [i64; 2], shares: &Shares| {
            let [x, y] = from_fn(|axis| (square[axis] - origin[axis]) as usize * SIDE);
            for (corner, shares) in shares.iter().enumerate() {
                for (row, shares) in shares.chunks(SIDE).enumerate() {
                    planes[corner * len + (y + row + corner / 2) * width + x + corner % 2..][..SIDE]
                        .copy_from_slice(shares);
                }
            }
        };
        work.missing.clear();
        for square in down.flat_map(|y| across.clone().map(move |x| [x, y])) {
            match work.squares.get(self.owner.key(kernel, square)) {
                Some(shares) => spread(&mut work.sums[0], square, shares),
                None => work.missing.push(square),
            }
        }
        for batch in work.missing.chunks(BATCH) {
            let values = self.sample(kernel, batch, &mut work.positions, &mut work.values);
            for (&square, values) in batch.iter().zip(values.chunks(SAMPLES * CELLS)) {
                let shares = shares_of(kernel, values);
                spread(&mut work.sums[0], square, work.squares.put(self.owner.key(kernel, square), shares));
            }
        }

        // Each row is averaged along x, from two corners before the first row that is wanted to two after the last.
        let (first, [planes, rows]) = (ends.map(|ends| ends[0]), &mut work.sums);
        let [x, y] = from_fn(|axis| (first[axis] - 2 - origin[axis] * SIDE as i64) as usize);
        let [columns, height] = ends.map(|[first, last]| (last - first) as usize + 1);
        for (row, averages) in room(rows, columns * (height + 4)).chunks_mut(columns).enumerate() {
            let (own, others) = planes[(y + row) * width + x..].split_at_mut(len);
            let [b, c, d] = from_fn(|corner| &others[corner * len..][..columns + 4]);
            own[..columns + 4].iter_mut().enumerate().for_each(|(i, a)| *a = *a + b[i] + c[i] + d[i]);
            averages.iter_mut().zip(own.windows(5)).for_each(|(to, five)| *to = binomial(|i| five[i]));
        }
        Ready { first, width: columns, rows }
    }

    /// The map's values for some squares. Each square has sample 0 of all its cells, then sample 1, and so on.
    fn sample<'w>(
        &self,
        kernel: Proof,
        squares: &[[i64; 2]],
        positions: &mut [Vec<f64>; 2],
        values: &'w mut Vec<f32>,
    ) -> &'w [f32] {
        let len = squares.len() * SAMPLES * CELLS;
        for (axis, list) in positions.iter_mut().enumerate() {
            let shares: [f64; SAMPLES] = from_fn(|k| place(k)[axis] / SAMPLES as f64);
            for (square, list) in squares.iter().zip(room(list, len).chunks_mut(SAMPLES * CELLS)) {
                let wrapped = |cell: i64| self.periods[axis].map_or(cell, |period| cell.rem_euclid(period));
                let cells: [f64; SIDE] = from_fn(|i| wrapped(square[axis] * SIDE as i64 + i as i64) as f64);
                for (list, share) in list.as_chunks_mut::<CELLS>().0.iter_mut().zip(shares) {
                    let own = cells.map(|cell| (cell + share) * self.map.cells[axis]);
                    *list = if axis == 0 { from_fn(|i| own[i % SIDE]) } else { from_fn(|i| own[i / SIDE]) };
                }
            }
        }
        let values = room(values, len);
        self.map.inner.fill_at(kernel, positions.each_ref().map(|list| &list[..len]), values);
        values
    }
}

/// From a square's values.
#[inline(never)]
fn shares_of(kernel: Proof, values: &[f32]) -> Shares {
    fn with<L: Lanes>(lanes: L, values: &[f32], shares: &mut Shares) {
        vectorized!(lanes, {
            for first in (0..CELLS).step_by(L::N) {
                let mut sums = [lanes.double(0.0); 4];
                for k in 0..SAMPLES {
                    let ([x, y], value) = (place(k), load_from(lanes, &values[k * CELLS + first..]).widen());
                    let weights = [(13.0 - x) * (13.0 - y), x * (13.0 - y), (13.0 - x) * y, x * y];
                    sums = each!(corner in 4 => value.exact_mul_add(lanes.double(weights[corner]), sums[corner]));
                }
                for (shares, sum) in shares.iter_mut().zip(sums) {
                    double_vectors_mut::<L>(shares)[first / L::N] = sum.store();
                }
            }
        })
    }
    let mut shares = [[0.0; CELLS]; 4];
    on_vectors!(kernel, lanes => with(lanes, values, &mut shares));
    shares
}

/// Cuts lists of corners' numbers into runs that lie close together, each with its least and greatest number in each list.
fn runs<const N: usize>(lists: [&[i64]; N]) -> impl Iterator<Item = (Range<usize>, [[i64; 2]; N])> {
    // Along one axis, a gap this wide wastes no cell. Points come as boxes of 4 × 4, which could span a diagonal.
    let (gap, most) = (2 * REACH as i64, if N == 1 { MOST_CORNERS } else { 8 });
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, mut ends) = (next, [[*lists[0].get(next)?; 2]; N]);
        ends.iter_mut().zip(lists).for_each(|(ends, list)| *ends = [list[start]; 2]);
        while next < lists[0].len() {
            let wider: [[i64; 2]; N] =
                from_fn(|i| [ends[i][0].min(lists[i][next]), ends[i][1].max(lists[i][next])]);
            let width = |[first, last]: [i64; 2]| last - first;
            if (0..N).any(|i| width(wider[i]) >= most || width(wider[i]) > width(ends[i]) + gap) {
                break;
            }
            (ends, next) = (wider, next + 1);
        }
        Some((start..next, ends))
    })
}
