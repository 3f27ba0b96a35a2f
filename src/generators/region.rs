//! A box of a grid, and the parts that the generators' grid paths share.

use bytemuck::Zeroable;

use super::{Generator, Octave};
use crate::lanes::prelude::*;
use crate::lanes::{MAX_LANES, load_from, store_to};
use crate::lattice::far::Faults;
use crate::lattice::locate::{Coordinates, locate};
use crate::lattice::{Spot, Spots};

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
    /// Locates `len` coordinates of an axis from `first` on, and those that fill the last vector.
    #[inline(always)]
    #[allow(clippy::too_many_arguments)]
    pub fn locate<'s, L: Lanes, G: Generator, const D: usize>(
        &self,
        lanes: L,
        octave: &Octave,
        axis: usize,
        first: usize,
        len: usize,
        buffer: &'s mut [f32],
        faults: &mut Faults,
    ) -> &'s [Spots<L>] {
        let vectors = len.div_ceil(L::N);
        let spots = bytemuck::cast_slice_mut(&mut buffer[..5 * vectors * L::N]);
        let coordinates = Coordinates::Double(&self.axes[axis][first..][..vectors * L::N]);
        locate::<L, G::Reach>(lanes, &G::axis::<D>(octave, axis), coordinates, spots, faults);
        spots
    }
}

/// Bit `i` is set if sample `i` of `len` lies in another cell than the one before it.
#[inline(always)]
pub fn cell_changes<L: Lanes>(lanes: L, spots: &[Spots<L>], len: usize) -> u64 {
    // An axis's hash is one-to-one, so it stands for the cell.
    let mut hashes = [0.0; BAND + MAX_LANES];
    for (index, spots) in spots.iter().enumerate() {
        store_to::<L>(&mut hashes[index * L::N + 1..], lanes.load(&spots[1]));
    }
    let mut same = 0;
    for (index, spots) in spots.iter().enumerate() {
        let before = load_from(lanes, &hashes[index * L::N..]);
        same |= u64::from(lanes.load(&spots[1]).bits().eq(before.bits()).to_bits()) << (index * L::N);
    }
    !same & !1 & (!0 >> (BAND - len))
}

/// The ranges of `0..len` between the set bits of `changes`.
#[inline(always)]
pub fn runs(mut changes: u64, len: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let run = start..len.min(changes.trailing_zeros() as usize);
        changes &= changes.wrapping_sub(1);
        start = run.end;
        (!run.is_empty()).then_some(run)
    })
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
    out: &'a mut [f32],
}

impl<L: Lanes> Sheet<'_, L> {
    #[inline(always)]
    pub fn store(&mut self, column: usize, row: usize, value: L::F) {
        store_to::<L>(&mut self.out[row * self.stride + (column * L::N).min(self.width - L::N)..], value);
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
    (out, faults): (&mut [f32], &mut Faults),
    mut fill: impl FnMut(&mut Sheet<L>),
) -> bool {
    const PANEL: usize = 256;
    let [stride, height, depth, _] = region.size;
    let cells_per_row =
        (region.axes[1][1] - region.axes[1][0]) * f64::from(G::axis::<D>(octave, 1).frequency);
    if D > 3 || stride < L::N || (height as f64) < least_rows || cells_per_row.abs() * least_rows > 1.0 {
        return false;
    }
    let mut buffers = <([[f32; PANEL]; 5], [[[f32; BAND]; 5]; 2])>::zeroed();
    let [rows, slices] = &mut buffers.1;
    let slices = region.locate::<L, G, D>(lanes, octave, D - 1, 0, depth, slices.as_flattened_mut(), faults);
    for x in (0..stride).step_by(PANEL) {
        let x = x.min(stride - L::N);
        let width = PANEL.min(stride - x);
        let (whole, last) = buffers.0.as_flattened_mut().split_at_mut(5 * ((width - 1) / L::N * L::N));
        region.locate::<L, G, D>(lanes, octave, 0, x, whole.len() / 5, whole, faults);
        region.locate::<L, G, D>(lanes, octave, 0, x + width - L::N, L::N, last, faults);
        let columns = bytemuck::cast_slice(&buffers.0.as_flattened()[..5 * width.next_multiple_of(L::N)]);
        for y in (0..height).step_by(BAND) {
            let len = BAND.min(height - y);
            let rows = region.locate::<L, G, D>(lanes, octave, 1, y, len, rows.as_flattened_mut(), faults);
            let changes = cell_changes(lanes, rows, len);
            for z in 0..depth {
                let out = &mut out[(z * height + y) * stride + x..];
                fill(&mut Sheet {
                    columns,
                    rows,
                    len,
                    changes,
                    depth: Spot::splat(lanes, slices, z),
                    width,
                    stride,
                    out,
                });
            }
        }
    }
    true
}
