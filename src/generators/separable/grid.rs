//! A sum of octaves over a region, with the work that its samples share done once.
//!
//! Columns are located once per panel and rows once per band. Then each tile sums its octaves in
//! a buffer that fits the first-level cache, and the last octave writes the caller's memory.

use super::sweep::{Slab, Sweep, fields};
use super::{Band, Columns, Separable};
use crate::generators::Octave;
use crate::generators::region::{BAND, Region};
use crate::lanes::prelude::*;
use crate::lanes::{MAX_LANES, vectors_mut};
use crate::lattice::far::Faults;
use crate::lattice::{Spot, Spots};

const MAX_OCTAVES: usize = crate::Noise::MAX_OCTAVES as usize;
/// Samples in a slab.
const SLAB: usize = 4096;
/// Columns in a tile.
const TILE: usize = 64;
/// Floats for the spots of a panel's columns, in all octaves.
const COLUMNS: usize = 40 * 1024;
/// Floats for a tile's edges. Two lattice rows of the most octaves must fit.
const EDGES: usize = 2 * MAX_OCTAVES * fields(3) * TILE;
/// The floats of work space that [`Fill::run`] needs.
pub const WORK: usize = SLAB + 5 * BAND + 5 * MAX_LANES * MAX_OCTAVES + COLUMNS + EDGES;
/// An output of more samples than this is not likely to be in the second-level cache.
const CACHED: usize = 160 * 1024;

/// One sum to be made.
pub struct Fill<'a, L, G> {
    pub lanes: L,
    pub generator: G,
    pub octaves: &'a [Octave],
    pub region: &'a Region<'a>,
    /// The axis whose slope is wanted instead of the value.
    pub slope: Option<usize>,
    /// Whether that slope is per cell, not per unit.
    pub per_cell: bool,
    /// From one row of the output to the next, and from one slice to the next.
    pub strides: [usize; 2],
}

/// The work space, divided up.
struct Buffers<'a, L: Lanes> {
    sums: &'a mut [L::Floats],
    edges: &'a mut [L::Floats],
    /// Each octave's spots for the panel's columns, and for w.
    columns: &'a mut [Spots<L>],
    w: &'a mut [Spots<L>],
    /// Each octave's rows and slices.
    bands: &'a mut [[Band; 2]],
}

impl<L: Lanes, G: Separable> Fill<'_, L, G> {
    #[inline(never)]
    pub fn run<const D: usize>(
        &self,
        out: &mut [f32],
        work: &mut [f32],
        bands: &mut Vec<[Band; 2]>,
        faults: &mut Faults,
    ) {
        if bands.len() < self.octaves.len() {
            bands.reserve_exact(self.octaves.len() - bands.len());
            bands.resize_with(self.octaves.len(), || [Band::EMPTY; 2]);
        }
        // One function for all the set-up, because on a small grid calls would cost as much as sweeps.
        vectorized!(self.lanes, self.panels::<D>(out, work, bands, faults));
    }

    #[inline(always)]
    fn panels<const D: usize>(
        &self,
        out: &mut [f32],
        work: &mut [f32],
        bands: &mut [[Band; 2]],
        faults: &mut Faults,
    ) {
        let (lanes, count, [width, height, depth, _]) = (self.lanes, self.octaves.len(), self.region.size);
        let (sums, work) = vectors_mut::<L>(&mut work[..WORK]).split_at_mut(SLAB / L::N);
        let (edges, work) = work.split_at_mut(EDGES / L::N);
        let (spots, work) = work.as_chunks_mut().0.split_at_mut(BAND / L::N);
        let (columns, w) = work.split_at_mut(COLUMNS / 5 / L::N);
        let mut buffers = Buffers::<L> { sums, edges, columns, w, bands: &mut bands[..count] };

        for o in 0..if D > 2 { count } else { 0 } {
            let spots = self.region.locate::<L, G, D>(lanes, &self.octaves[o], 2, 0..depth, spots, faults);
            buffers.bands[o][1].prepare(lanes, spots, depth);
            if D == 4 {
                self.region.locate::<L, G, D>(lanes, &self.octaves[o], 3, 0..1, &mut buffers.w[o..], faults);
            }
        }
        let mut x = 0;
        while x < width {
            x = x.min(width.saturating_sub(L::N));
            let mut len = width - x;
            if count * len.div_ceil(L::N) > buffers.columns.len() {
                len = COLUMNS / (5 * count) / TILE * TILE;
            }
            let panel = len.div_ceil(L::N);
            for (o, octave) in self.octaves.iter().enumerate() {
                self.region.locate_columns::<L, G, D>(
                    lanes,
                    octave,
                    x..x + len,
                    &mut buffers.columns[panel * o..],
                    faults,
                );
            }
            let (mut y, mut rows) = (0, self.band_height());
            while y < height {
                rows = rows.min(height - y);
                let mut lines = 0;
                for (octave, [band, _]) in self.octaves.iter().zip(&mut *buffers.bands) {
                    band.prepare(
                        lanes,
                        self.region.locate::<L, G, D>(lanes, octave, 1, y..y + rows, spots, faults),
                        rows,
                    );
                    lines += band.lines;
                }
                // Beyond 2D every octave keeps its edges from one slice to the next.
                if D > 2 && lines * fields(D) * TILE.min(panel * L::N) > EDGES {
                    rows = rows.div_ceil(2);
                    continue;
                }
                for tile in 0..len.div_ceil(TILE) {
                    let left = (tile * TILE).min(len.saturating_sub(L::N));
                    let mut slab = Slab {
                        width: TILE.min(len - left),
                        height: rows,
                        slices: 0..0,
                        strides: self.strides,
                    };
                    self.tile::<D>(
                        &mut slab,
                        [tile * TILE / L::N, panel],
                        &mut buffers,
                        &mut out[y * self.strides[0] + x + left..],
                    );
                }
                y += rows;
            }
            x += len;
        }
    }

    /// Tall bands share the most work. But where each row of a tile lies in a page of its own,
    /// fewer of them are faster to write, and that counts for more the fewer octaves there are.
    #[inline(always)]
    fn band_height(&self) -> usize {
        match (self.strides[0], self.octaves.len()) {
            (1000.., ..=3) => BAND / 4,
            (2048.., _) => BAND / 2,
            _ => BAND,
        }
    }

    /// Fills a tile's columns and rows in every slice, a slab at a time. Its first vector is
    /// number `first` of the `panel` vectors across the panel.
    #[inline(always)]
    fn tile<const D: usize>(
        &self,
        slab: &mut Slab,
        [first, panel]: [usize; 2],
        buffers: &mut Buffers<L>,
        out: &mut [f32],
    ) {
        let ([width, height, depth, _], count) = (self.region.size, self.octaves.len());
        let (depth, vectors, narrow) =
            (if D == 2 { 1 } else { depth }, slab.width.div_ceil(L::N), slab.width < L::N);
        let far = self.strides[0].max(width) * height * depth > CACHED;
        let thickness = if D == 2 || count == 1 && !narrow && !far {
            depth
        } else {
            SLAB / L::N / (vectors * slab.height)
        };
        // Each octave's cell along z, as an index into its stack.
        let mut cells = [0u8; MAX_OCTAVES];
        while slab.slices.end < depth {
            slab.slices = slab.slices.end..depth.min(slab.slices.end + thickness);
            let mut edges = &mut *buffers.edges;
            for (o, (octave, [rows, stack])) in self.octaves.iter().zip(&*buffers.bands).enumerate() {
                if far {
                    self.prefetch(
                        out,
                        slab,
                        if D == 2 { TILE } else { slab.slices.end * slab.strides[1] },
                        o,
                    );
                }
                let mut z = slab.slices.start;
                while z < slab.slices.end {
                    let (mut cell, mut end) = (0, 1);
                    if D > 2 {
                        cell = usize::from(cells[o]);
                        cell += stack.ends()[cell..].iter().take_while(|&&end| usize::from(end) <= z).count();
                        end = slab.slices.end.min(stack.ends()[cell].into());
                    }
                    if D == 2 || usize::from(std::mem::replace(&mut cells[o], cell as u8)) != cell || z == 0 {
                        let spots = [&buffers.columns[panel * o + first..][..vectors], &buffers.w[o..]];
                        self.edges::<D>(
                            octave,
                            spots,
                            rows,
                            [stack.hashes[cell], stack.hashes[cell + 1]],
                            edges,
                        );
                    }
                    let slope = self
                        .slope
                        .map(|axis| (axis, if self.per_cell { 1.0 } else { octave.axes[axis].frequency }));
                    let mut sweep = Sweep::<L> {
                        edges,
                        rows,
                        stack,
                        slices: z..end,
                        slope,
                        ends: [o == 0, o == count - 1 && !narrow],
                        slab,
                        sums: buffers.sums,
                        out,
                    };

                    match (const { G::TILTED }, const { D == 2 }) {
                        (true, true) => sweep.run::<true, 2>(self.lanes),
                        (true, false) => sweep.run::<true, 6>(self.lanes),
                        (false, true) => sweep.run::<false, 2>(self.lanes),
                        (false, false) => sweep.run::<false, 6>(self.lanes),
                    }
                    z = end;
                }
                edges = &mut edges[if D == 2 { 0 } else { rows.lines * fields(D) * vectors }..];
            }
            if narrow {
                copy_narrow::<L>(slab, buffers.sums, out);
            }
        }
    }

    /// Asks for one octave's share of the rows of the slab at `next`. A tile's rows are too short
    /// for the CPU to see them coming, and this way the memory works while the octaves are summed.
    #[inline(always)]
    fn prefetch(&self, out: &[f32], slab: &Slab, next: usize, octave: usize) {
        let share = slab.height.div_ceil(self.octaves.len());
        for z in 0..slab.slices.len() {
            for y in octave * share..slab.height.min((octave + 1) * share) {
                let at = next + z * slab.strides[1] + y * slab.strides[0];
                if let Some(row) = out.get(at..at + TILE) {
                    each!(line in 5 => self.lanes.prefetch(&row[(16 * line).min(TILE - 1)]));
                }
            }
        }
    }

    /// Runs the stages before z for a tile's columns, at each of its lattice rows.
    #[inline(always)]
    fn edges<const D: usize>(
        &self,
        octave: &Octave,
        spots: [&[Spots<L>]; 2],
        rows: &Band,
        z: [u32; 2],
        edges: &mut [L::Floats],
    ) {
        if const { L::TUNED && D < 4 } && !matches!(self.slope, Some(0)) {
            return self.edges_of::<D, 0>(octave, spots, rows, z, edges, [0; 4]);
        }
        let orders = each!(axis in 4 => usize::from(self.slope == Some(axis)));
        vectorized!(
            self.lanes,
            self.edges_of::<D, 1>(
                octave,
                spots,
                rows,
                z,
                edges,
                if const { L::TUNED && D < 4 } { [1, 0, 0, 0] } else { orders }
            )
        );
    }

    #[inline(always)]
    fn edges_of<const D: usize, const MOST: usize>(
        &self,
        octave: &Octave,
        [columns, w]: [&[Spots<L>]; 2],
        rows: &Band,
        z: [u32; 2],
        edges: &mut [L::Floats],
        orders: [usize; 4],
    ) {
        let (lanes, octave, lines) = (self.lanes, *octave, rows.lines.min(2 * BAND));
        let z = each!(i in 2 => lanes.word(z[i]));
        for (vector, x) in columns.iter().enumerate() {
            let x = Spot::load(lanes, x);
            let stages = Columns::<L, G, MOST>::new::<D>(
                lanes,
                self.generator,
                &octave,
                [x, if D == 4 { Spot::splat(lanes, w, 0) } else { x }],
                orders,
            );
            let mut line = 0;
            // Two lattice rows at a time, because a table look-up takes four corners at once.
            while line < lines {
                let squares =
                    stages.squares::<D>(lanes, each!(i in 2 => lanes.word(rows.hashes[line + i])), z);
                each!(side in 2 => if line + side < lines {
                    let at = ((line + side) * columns.len() + vector) * fields(D);
                    store::<L, G, D, MOST>(lanes, &stages, squares, side, &mut edges[at..at + fields(D)]);
                });
                line += 2;
            }
        }
    }
}

#[inline(always)]
fn store<L: Lanes, G: Separable, const D: usize, const MOST: usize>(
    lanes: L,
    stages: &Columns<L, G, MOST>,
    squares: [[L::U; 4]; 2],
    side: usize,
    to: &mut [L::Floats],
) {
    if D == 2 {
        let edge = stages.edge::<D>(lanes, squares[0], side);
        to[0] = edge.level.store();
        if G::TILTED {
            to[1] = edge.tilt[0].store();
        }
    } else {
        let span = stages.span::<D>(lanes, squares, side);
        [to[0], to[2]] = [span.terms[0].store(), span.terms[2].store()];
        if G::TILTED {
            [to[1], to[3]] = [span.terms[1].store(), span.terms[3].store()];
            [to[4], to[5]] = [span.tilts[0][0].store(), span.tilts[0][1].store()];
        }
    }
}

/// Rows shorter than a vector are summed whole, and their first lanes copied out.
#[inline(never)]
fn copy_narrow<L: Lanes>(slab: &Slab, sums: &[L::Floats], out: &mut [f32]) {
    for (z, rows) in slab.slices.clone().zip(sums.chunks(slab.height)) {
        for (y, row) in rows.iter().enumerate() {
            out[z * slab.strides[1] + y * slab.strides[0]..][..slab.width]
                .copy_from_slice(&row.as_ref()[..slab.width]);
        }
    }
}
