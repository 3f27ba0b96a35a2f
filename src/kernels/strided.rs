//! Copies between a strip, whose samples lie end to end, and memory in which they lie otherwise:
//! a register that lacks some axes, or the caller's own.

use std::ops::Range;

use super::lanes::prelude::*;
use super::planes::tidy;

/// A box of samples, and how far apart they lie along each axis in the other memory.
#[derive(Clone, Copy, Debug)]
pub struct Strided {
    size: [usize; 4],
    /// The first is 1, or 0 for one sample that stands for a whole row.
    strides: [usize; 4],
}

impl Strided {
    /// The stride along x is 0 or 1.
    #[inline]
    pub fn new(size: [usize; 4], strides: [usize; 4]) -> Strided {
        let (mut merged, mut last) =
            (Strided { size: [size[0], 1, 1, 1], strides: [strides[0], 0, 0, 0] }, 0);
        for axis in (1..4).filter(|&axis| size[axis] > 1) {
            if merged.size[last] == 1 && strides[axis] <= 1 {
                merged.strides[last] = strides[axis];
            }
            // Rows that lie end to end are one row.
            if strides[axis] != merged.size[last] * merged.strides[last] {
                last += 1;
                merged.strides[last] = strides[axis];
            }
            merged.size[last] *= size[axis];
        }
        merged
    }

    /// A box over memory that has only some of its axes.
    #[inline]
    pub fn over(size: [usize; 4], has: impl Fn(usize) -> bool) -> Strided {
        let (mut strides, mut next) = ([0; 4], 1);
        for axis in (0..4).filter(|&axis| has(axis)) {
            (strides[axis], next) = (next, next * size[axis]);
        }
        Strided::new(size, strides)
    }

    #[inline]
    pub fn is_one_row(&self) -> bool {
        self.size[1] == 1
    }

    /// A sample's number along each axis.
    #[inline(always)]
    fn index(&self, sample: usize) -> [usize; 4] {
        // Division is slow, and most boxes need little of it. None has 2^32 samples.
        let (mut index, mut rest) = ([0; 4], sample as u32);
        for (index, &size) in index.iter_mut().zip(&self.size) {
            if rest < size as u32 {
                *index = rest as usize;
                break;
            }
            (*index, rest) = ((rest % size as u32) as usize, rest / size as u32);
        }
        index
    }

    /// Where a sample lies in the other memory.
    #[inline(always)]
    pub fn place_of(&self, sample: usize) -> usize {
        self.index(sample).into_iter().zip(self.strides).map(|(index, stride)| index * stride).sum()
    }

    /// Calls `row` for each row's part of `samples`: its place in the strip, and its start in the other memory.
    #[inline(always)]
    fn rows(self, samples: Range<usize>, mut row: impl FnMut(Range<usize>, usize)) {
        let [along_x, along_y, along_z, along_w] = self.strides;
        Strided::each_row(
            self.size,
            samples,
            #[inline(always)]
            |to, [x, y, z, w]| row(to, z * along_z + w * along_w + x * along_x + y * along_y),
        );
    }

    /// Calls `row` for each row's part of `samples` of a box: its place in the strip, and its first sample's number
    /// along each axis.
    #[inline(always)]
    pub fn each_row(size: [usize; 4], samples: Range<usize>, mut row: impl FnMut(Range<usize>, [usize; 4])) {
        let ([width, height, depth, _], mut done) = (size, 0);
        let [mut x, mut y, mut z, mut w] = Strided { size, strides: [0; 4] }.index(samples.start);
        while done < samples.len() {
            while y < height && done < samples.len() {
                let len = (width - x).min(samples.len() - done);
                row(done..done + len, [x, y, z, w]);
                (done, x, y) = (done + len, 0, y + 1);
            }
            (y, z, w) = if z + 1 < depth { (0, z + 1, w) } else { (0, 0, w + 1) };
        }
    }

    /// Fills the start of a strip with `samples` of the box. It may read and write up to `SHORT` more.
    #[inline(always)]
    pub fn spread<T: Copy>(self, samples: Range<usize>, from: &[T], strip: &mut [T]) {
        let (is_short, is_level) = (self.size[0] <= SHORT, self.strides[0] == 0);
        if is_short
            && self.size[2] == 1
            && self.strides[0] + self.strides[1] == 1
            && samples.len() > 2 * PIECE * SHORT
        {
            return self.spread_narrow(samples, from, strip);
        }
        self.rows(
            samples,
            #[inline(always)]
            |to, start| match (is_short, is_level) {
                (true, true) => strip[to.start..][..SHORT].fill(from[start]),
                (true, false) => strip[to.start..][..SHORT].copy_from_slice(&from[start..][..SHORT]),
                (false, true) => fill(&mut strip[to], from[start]),
                (false, false) => map(&mut strip[to], &from[start..], |x| x),
            },
        );
    }

    /// [`spread`](Strided::spread) for one slice of many short rows, where the work for each row is what counts.
    #[inline(always)]
    fn spread_narrow<T: Copy>(self, samples: Range<usize>, from: &[T], strip: &mut [T]) {
        let (width, [x, y, ..]) = (self.size[0], self.index(samples.start));
        if self.strides[0] == 0 {
            strip[..SHORT].fill(from[y]);
            for (start, &value) in (width - x..samples.len()).step_by(width).zip(&from[y + 1..]) {
                strip[start..][..SHORT].fill(value);
            }
            return;
        }
        // Every row is the same, so what is written can be doubled.
        (0..width).for_each(|column| strip[column] = from[(x + column) % width]);
        let mut done = width;
        while done < samples.len() {
            strip.copy_within(..done.min(samples.len() - done), done);
            done *= 2;
        }
    }

    /// [`spread`](Strided::spread) for coordinates, in one copy for each kernel.
    #[inline(never)]
    pub fn spread_coordinates<L: Lanes>(
        self,
        lanes: L,
        samples: Range<usize>,
        from: &[f64],
        strip: &mut [f64],
    ) {
        vectorized!(lanes, self.spread(samples, from, strip));
    }

    /// Writes a strip of values to `samples` of the box.
    #[inline(always)]
    pub fn deliver(self, samples: Range<usize>, strip: &[f32], to: &mut [f32]) {
        self.rows(
            samples,
            #[inline(always)]
            |from, start| map(&mut to[start..start + from.len()], &strip[from], |x| x),
        );
    }

    #[inline(always)]
    pub fn deliver_level(self, samples: Range<usize>, value: f32, to: &mut [f32]) {
        self.rows(
            samples,
            #[inline(always)]
            |from, start| fill(&mut to[start..start + from.len()], value),
        );
    }

    #[inline(always)]
    pub fn deliver_slopes(self, samples: Range<usize>, strip: &[f32], to: &mut [f32]) {
        self.rows(
            samples,
            #[inline(always)]
            |from, start| map(&mut to[start..start + from.len()], &strip[from], tidy),
        );
    }
}

/// Rows are often too short to be worth a call of `memcpy`. They go in pieces of this many, the last
/// of which overlaps the one before.
const PIECE: usize = 16;
/// A row up to this long is spread as one piece of this length, of which the next row overwrites the excess.
const SHORT: usize = 8;

#[inline(always)]
fn map<T: Copy>(to: &mut [T], from: &[T], change: impl Fn(T) -> T) {
    let from = &from[..to.len()];
    let changed = |piece: &[T; PIECE]| {
        let mut piece = *piece;
        piece.iter_mut().for_each(|x| *x = change(*x));
        piece
    };
    for (to, from) in to.as_chunks_mut::<PIECE>().0.iter_mut().zip(from.as_chunks().0) {
        *to = changed(from);
        // Or the compiler would make a call of `memcpy` of it again.
        std::hint::black_box(());
    }
    match (to.last_chunk_mut(), from.last_chunk()) {
        _ if from.len().is_multiple_of(PIECE) => {}
        (Some(to), Some(from)) => *to = changed(from),
        _ => to.iter_mut().zip(from).for_each(|(to, &from)| *to = change(from)),
    }
}

#[inline(always)]
fn fill<T: Copy>(to: &mut [T], value: T) {
    for to in to.as_chunks_mut::<PIECE>().0 {
        *to = [value; PIECE];
        // Or the compiler would unroll it for long rows, at the cost of short ones.
        std::hint::black_box(());
    }
    match (to.len().is_multiple_of(PIECE), to.last_chunk_mut::<PIECE>()) {
        (true, _) => {}
        (_, Some(to)) => *to = [value; PIECE],
        _ => to.fill(value),
    }
}

/// The strides of a box whose samples lie end to end.
pub fn dense_strides([x, y, z, _]: [usize; 4]) -> [usize; 4] {
    [1, x, x * y, x * y * z]
}
