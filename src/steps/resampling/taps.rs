//! Which entries of a table some samples read.

use std::array::from_fn;
use std::ops::Range;

use crate::basics::local::room;
use crate::kernels::lanes::transpose::transposed;
use crate::kernels::lanes::vector::MAX_LANES;

/// A sample's share of the way from one tap to the next is a whole number of these parts.
pub const PARTS: u32 = 1 << 24;

#[derive(Clone, Copy)]
pub struct TapEntries<'a> {
    pub entries: &'a [f32],
    /// What lies past their end.
    pub outside: f32,
}

impl TapEntries<'_> {
    /// An offset that is past the end of any table, also when four are added.
    pub const OUTSIDE: u32 = 1 << 29;

    #[inline(always)]
    pub fn get(self, offset: u32) -> f32 {
        self.entries.get(offset as usize).copied().unwrap_or(self.outside)
    }

    /// Loads each of the taps along x into a list of its own, for each sample. `runs` are from [`Taps::list_runs`], and
    /// `rest` adds the other axes' offsets.
    pub fn gather(self, x: &Taps, runs: &[u32], rest: &[u32], out: &mut [f32]) {
        if x.count < 4 {
            for (slot, list) in x.slots().zip(out.chunks_mut(x.padded_len())) {
                for ((to, offset), rest) in list.iter_mut().zip(&x.offsets[slot][..x.len]).zip(rest) {
                    *to = self.get(offset + rest);
                }
            }
            return;
        }
        // The four mostly lie side by side. So they are loaded at once, and four samples' are transposed.
        let groups = x.len.div_ceil(4);
        let [runs, rest] = [runs, rest].map(|list| &list.as_chunks::<4>().0[..groups]);
        let mut lists = out.chunks_mut(x.padded_len()).map(|list| list.as_chunks_mut::<4>().0);
        let [a, b, c, d] = [(); 4].map(|()| &mut lists.next().unwrap_or_default()[..groups]);
        for group in 0..groups {
            let together = |lane: usize| {
                let start = (runs[group][lane] + rest[group][lane]) as usize;
                self.entries.get(start..start + 4)?.first_chunk::<4>()
            };
            let taps = if let Some(&a) = together(0)
                && let Some(&b) = together(1)
                && let Some(&c) = together(2)
                && let Some(&d) = together(3)
            {
                transposed([a, b, c, d])
            } else {
                self.apart(x, 4 * group, &rest[group])
            };
            [a[group], b[group], c[group], d[group]] = taps;
        }
    }

    /// Each tap of the four samples from `first` on.
    #[cold]
    #[inline(never)]
    fn apart(self, x: &Taps, first: usize, rest: &[u32; 4]) -> [[f32; 4]; 4] {
        from_fn(|slot| from_fn(|lane| self.get(x.offsets[slot][first + lane] + rest[lane])))
    }
}

/// Those of some samples along one axis. An entry's place in the table is the sum of an offset from each axis.
#[derive(Default)]
pub struct Taps {
    /// For each sample: 1, 2 or 4.
    pub count: usize,
    pub len: usize,
    /// A list for each of `p0` to `p3`.
    pub offsets: [Vec<u32>; 4],
    pub t: Vec<f32>,
}

impl Taps {
    /// Makes room for so many samples. With one tap, each reads offset 0 until it is given another.
    pub fn reset(&mut self, count: usize, len: usize) {
        (self.count, self.len) = (count, len);
        let padded = self.padded_len();
        self.offsets.iter_mut().for_each(|list| _ = room(list, padded));
        let t = room(&mut self.t, padded);
        if count == 1 {
            self.offsets[1][..padded].fill(0);
            t.fill(0.0);
        }
    }

    /// For each sample, its first offset if it has four that lie side by side, and else `TapEntries::OUTSIDE`.
    pub fn list_runs(&self, runs: &mut Vec<u32>) {
        if self.count == 4 {
            let runs = room(runs, self.padded_len());
            let [p0, p1, p2, p3] = self.offsets.each_ref().map(|list| &list[..runs.len()]);
            for (sample, run) in runs.iter_mut().enumerate() {
                let first = p0[sample];
                let is_run =
                    (p1[sample] == first + 1) & (p2[sample] == first + 2) & (p3[sample] == first + 3);
                *run = if is_run { first } else { TapEntries::OUTSIDE };
            }
        }
    }

    /// An odd number of cache lines. Many such lists are read side by side, and would otherwise evict each other.
    pub fn padded_len(&self) -> usize {
        self.len.next_multiple_of(MAX_LANES) | MAX_LANES
    }

    /// Those of `p0` to `p3` that count.
    #[inline(always)]
    pub fn slots(&self) -> Range<usize> {
        if self.count == 4 { 0..4 } else { 1..1 + self.count }
    }
}

/// The place of an entry in a list, to which it is added unless it is among the last few.
#[inline]
pub fn place_among<T: Copy + PartialEq>(list: &mut Vec<T>, entry: T) -> u32 {
    let recent = list.len().saturating_sub(8)..list.len();
    recent.rev().find(|&place| list[place] == entry).unwrap_or_else(|| {
        list.push(entry);
        list.len() - 1
    }) as u32
}
