//! A box of a grid, and the parts that the generators' grid paths share.

use std::ops::Range;

use super::{Generator, Octave, Sample};
use crate::lanes::prelude::*;
use crate::lanes::{store_to, vectors_mut};
use crate::lattice::far::Faults;
use crate::lattice::locate::{Coordinates, Reaches, doubles_in, locate};
use crate::lattice::{Reach, Spot, Spots};

/// The most rows, or slices, that are prepared together: one bit each in a `u64`.
pub const BAND: usize = 64;

/// Every combination of some coordinates along each axis, x fastest.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    /// Each list goes on for `MAX_LANES` entries past its size, and then to a multiple of that.
    pub axes: [&'a [f64]; 4],
    /// At most `BAND` along z, and 1 along w.
    pub size: [usize; 4],
}

impl Region<'_> {
    /// Locates a range of an axis's coordinates, and those that fill the last vector.
    #[inline(always)]
    pub fn locate<'s, L: Lanes, G: Generator, const D: usize>(
        &self,
        lanes: L,
        octave: &Octave,
        axis: usize,
        range: Range<usize>,
        spots: &'s mut [Spots<L>],
        faults: &mut Faults,
    ) -> &'s [Spots<L>] {
        let spots = &mut spots[..range.len().div_ceil(L::N)];
        let (xs, axis) = (&self.axes[axis][range.start..][..spots.len() * L::N], G::axis::<D>(octave, axis));
        // The usual case is inlined, which matters on small grids of the quickest generators.
        let inline =
            const { L::TUNED && D < 4 && matches!(<G::Reach>::REACH, Reach::Corners | Reach::Table) };
        if !(inline && axis.period == 0 && doubles_in::<L, G::Reach, false>(lanes, axis, xs, spots)) {
            locate::<L, G::Reach>(lanes, &{ axis }, &Coordinates::Double(xs), spots, faults);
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
        faults: &mut Faults,
    ) {
        let whole = (range.len() / L::N).max(1);
        self.locate::<L, G, D>(lanes, octave, 0, range.start..range.start + whole * L::N, spots, faults);
        if whole * L::N < range.len() {
            self.locate::<L, G, D>(
                lanes,
                octave,
                0,
                range.end - L::N..range.end,
                &mut spots[whole..],
                faults,
            );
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

/// What a grid path writes to.
pub struct Space<'a, 'f> {
    /// The values, then the slopes along x, y and z if they are wanted.
    pub out: [&'a mut [f32]; 4],
    /// What each slope per cell is multiplied by.
    pub rates: [f32; 4],
    pub work: &'a mut [f32],
    pub faults: &'a mut Faults<'f>,
}

/// Up to `BAND` rows of one slice of a region.
pub struct Sheet<'a, L: Lanes> {
    /// The vectors across it. The last one ends at the row's end, and may overlap the one before.
    pub columns: &'a [Spots<L>],
    pub rows: &'a [Spots<L>],
    pub len: usize,
    pub changes: u64,
    /// The slice's spot along z, if there is one.
    pub depth: Spot<L>,
    width: usize,
    stride: usize,
    out: [&'a mut [f32]; 4],
    rates: [f32; 4],
}

impl<L: Lanes> Sheet<'_, L> {
    #[inline(always)]
    pub fn store<const D: usize, const SLOPES: bool>(
        &mut self,
        lanes: L,
        [column, row]: [usize; 2],
        (value, slopes): Sample<L, D>,
    ) {
        let at = row * self.stride + (column * L::N).min(self.width - L::N);
        store_to::<L>(&mut self.out[0][at..], value);
        if SLOPES {
            each!(i in D => store_to::<L>(&mut self.out[1 + i][at..], slopes[i] * lanes.splat(self.rates[i])));
        }
    }
}

/// Calls `fill` for sheets that cover a 2D or 3D region. Returns false instead if the region is
/// narrower than a vector, or if a cell holds fewer than `least_rows` of its rows.
#[inline(always)]
pub fn sheets<L: Lanes, G: Generator, const D: usize>(
    lanes: L,
    octave: &Octave,
    region: &Region,
    least_rows: f64,
    Space { mut out, rates, work, faults }: Space,
    mut fill: impl FnMut(&mut Sheet<L>),
) -> bool {
    const PANEL: usize = 256;
    let [stride, height, depth, _] = region.size;
    let cells_per_row =
        (region.axes[1][1] - region.axes[1][0]) * f64::from(G::axis::<D>(octave, 1).frequency);
    if D > 3 || stride < L::N || (height as f64) < least_rows || cells_per_row.abs() * least_rows > 1.0 {
        return false;
    }
    let (slices, work) = vectors_mut::<L>(work).as_chunks_mut().0.split_at_mut(BAND / L::N);
    let (rows, columns) = work.split_at_mut(BAND / L::N);
    let slices = region.locate::<L, G, D>(lanes, octave, D - 1, 0..depth, slices, faults);
    for x in (0..stride).step_by(PANEL) {
        let x = x.min(stride - L::N);
        let width = PANEL.min(stride - x);
        region.locate_columns::<L, G, D>(lanes, octave, x..x + width, columns, faults);
        let columns = &columns[..width.div_ceil(L::N)];
        for y in (0..height).step_by(BAND) {
            let len = BAND.min(height - y);
            let rows = region.locate::<L, G, D>(lanes, octave, 1, y..y + len, rows, faults);
            let changes = cell_changes(lanes, rows, len);
            for z in 0..depth {
                let first = (z * height + y) * stride + x;
                let out = out.each_mut().map(|plane| plane.get_mut(first..).unwrap_or_default());
                fill(&mut Sheet {
                    columns,
                    rows,
                    len,
                    changes,
                    depth: Spot::splat(lanes, slices, z),
                    width,
                    stride,
                    out,
                    rates,
                });
            }
        }
    }
    true
}
