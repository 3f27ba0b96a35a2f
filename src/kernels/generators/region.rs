//! A box of a grid, and the parts that the generators' grid paths share.

use std::ops::Range;

use super::generator::{Generator, Octave};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::locate::locate;
use crate::kernels::lattice::near::doubles_in;
use crate::kernels::lattice::spot::{Reach, Reaches, Spot, Spots};
use crate::kernels::strided::Strided;

/// The most rows, or slices, that are prepared together: one bit each in a `u64`.
pub const BAND: usize = 64;

/// Every combination of some coordinates along each axis, x fastest.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    /// Each list goes on for `MAX_LANES` entries past its size, and then to a multiple of that.
    pub axes: [&'a [f64]; 4],
    pub size: [usize; 4],
}

impl Region<'_> {
    #[inline(always)]
    pub fn samples(&self) -> usize {
        self.size.into_iter().product()
    }

    /// The distance from the first sample to the second along each of the first axes.
    #[inline(always)]
    pub fn steps(&self) -> [f64; 4] {
        each!(axis in 4 => if self.size[axis] > 1 { self.axes[axis][1] - self.axes[axis][0] } else { 0.0 })
    }

    /// Lists one coordinate of some samples, and repeats the last to fill the list. That must have room for
    /// `MAX_LANES` more.
    pub fn list<L: Lanes>(&self, lanes: L, axis: usize, samples: Range<usize>, list: &mut [f64]) {
        let (over, len) = (Strided::over(self.size, |along| along == axis), samples.len());
        over.spread_coordinates(lanes, samples, self.axes[axis], list);
        let last = list[len - 1];
        list[len..].fill(last);
    }

    /// Locates a range of an axis's coordinates, and those that fill the last vector.
    #[inline(always)]
    pub fn locate<'s, L: Lanes, G: Generator, const D: usize>(
        &self,
        lanes: L,
        octave: &Octave,
        axis: usize,
        range: Range<usize>,
        spots: &'s mut [Spots<L>],
    ) -> &'s [Spots<L>] {
        let spots = &mut spots[..range.len().div_ceil(L::N)];
        let (xs, axis) = (&self.axes[axis][range.start..][..spots.len() * L::N], G::axis::<D>(octave, axis));
        // The usual case is inlined, which matters on small grids of the quickest generators.
        let inline =
            const { L::TUNED && D < 4 && matches!(<G::Reach>::REACH, Reach::Corners | Reach::Table) };
        if !(inline && axis.period == 0 && doubles_in::<L, G::Reach, false>(lanes, axis, xs, spots)) {
            locate::<L, G::Reach>(lanes, &{ axis }, &Coordinates::Double(xs), spots);
        }
        spots
    }

    /// Locates a range of columns. If there are enough, the last vector ends where they end, and
    /// overlaps the one before it. Its samples are written twice, and a row needs no slower tail.
    #[inline(always)]
    pub fn locate_columns<L: Lanes, G: Generator, const D: usize>(
        &self,
        lanes: L,
        octave: &Octave,
        range: Range<usize>,
        spots: &mut [Spots<L>],
    ) {
        let whole = (range.len() / L::N).max(1);
        self.locate::<L, G, D>(lanes, octave, 0, range.start..range.start + whole * L::N, spots);
        if whole * L::N < range.len() {
            self.locate::<L, G, D>(lanes, octave, 0, range.end - L::N..range.end, &mut spots[whole..]);
        }
    }
}

/// Bit `i` is set if sample `i` of `len` lies in another cell than the one before it.
#[inline(always)]
pub fn cell_changes<L: Lanes>(lanes: L, spots: &[Spots<L>], len: usize) -> u64 {
    let (mut same, mut before) = (0, lanes.word(0));
    for (index, spots) in spots.iter().enumerate() {
        // An axis's hash is one-to-one, so it stands for the cell.
        let here = Spot::load(lanes, spots).here;
        same |= u64::from(here.eq(here.after(before)).to_bits()) << (index * L::N);
        before = here;
    }
    !same & !1 & (!0 >> (BAND - len))
}

/// The ranges of `0..len` between the set bits of `changes`.
#[inline(always)]
pub fn runs(mut changes: u64, len: usize) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let run = start..len.min(changes.trailing_zeros() as usize);
        changes &= changes.wrapping_sub(1);
        start = run.end;
        (!run.is_empty()).then_some(run)
    })
}
