//! A sum of octaves over a region, with the work that its samples share done once.
//!
//! Columns are located once per panel and rows once per band. Then each tile sums its octaves in
//! a buffer that fits the first-level cache, and the last octave writes the caller's memory.
//!
//! ```text
//! for each panel of columns:            locate the columns, and run the x stage for each octave
//!     for each band of 64 rows:         locate the rows, and list the lattice lines between them
//!         for each tile of 64 columns, each slab of its slices, and each octave:
//!             for each cell along z:    hash the edges at the lattice lines, and sweep the slices in that cell
//! ```

use std::ops::Range;

use super::band::Band;
use super::stages::{Columns, Separable, Stages, StoredStage};
use super::sweep::{Addend, Slab, Sweep, Turn, fields};
use crate::kernels::generators::generator::{Octave, Per};
use crate::kernels::generators::region::{BAND, Region};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::{Spot, Spots};
use crate::kernels::operators::arithmetic::Fold;

const MAX_OCTAVES: usize = crate::basics::limits::MAX_OCTAVES as usize;
/// Samples in a slab.
const SLAB: usize = 4096;
/// Columns in a tile.
const TILE: usize = 64;
/// Floats in a cache line.
const LINE: usize = 16;
/// The columns of a panel, times its octaves.
const PANEL: usize = 104 * TILE;
/// Floats for a tile's edges. Two lattice rows of the most octaves must fit.
const EDGES: usize = 2 * MAX_OCTAVES * fields(3) * TILE;
/// The floats of work space that [`GridFill::run`] needs.
pub const WORK: usize = SLAB + 5 * BAND + 5 * MAX_LANES * MAX_OCTAVES + 6 * PANEL + EDGES;
/// An output of more samples than this is not likely to be in the second-level cache.
const CACHED: usize = 160 * 1024;
/// An output with rows this long is not likely to be in any cache.
const WIDE: usize = 2048;

/// What is summed over the octaves.
#[derive(Clone, Copy)]
pub enum Quantity {
    Value,
    /// Ridges if the sign is -1, and billows if it is 1.
    Folded {
        sign: f32,
    },
    Slope {
        axis: usize,
        per: Per,
    },
}

impl Quantity {
    #[inline(always)]
    fn term(self, octave: &Octave) -> Addend {
        match self {
            Quantity::Value => Addend::Value,
            Quantity::Folded { sign } => {
                let Fold { rate, to } = Fold::new(sign, octave.amplitude);
                Addend::Folded { rate, to }
            }
            Quantity::Slope { axis, per } => Addend::Slope { axis, rate: per.rates(octave)[axis] },
        }
    }

    /// The order of its derivative along an axis.
    #[inline(always)]
    fn order(self, along: usize) -> usize {
        usize::from(matches!(self, Quantity::Slope { axis, .. } if axis == along))
    }
}

/// One sum to be made.
pub struct GridFill<'a, L, G> {
    pub lanes: L,
    pub generator: G,
    pub octaves: &'a [Octave],
    pub region: &'a Region<'a>,
    pub quantity: Quantity,
    /// From one row of the output to the next, and from one slice to the next.
    pub strides: [usize; 2],
}

/// The work space, divided up.
struct Buffers<'a, L: Lanes> {
    sums: &'a mut [L::Floats],
    edges: &'a mut [L::Floats],
    /// The panel's columns, tile by tile, and within a tile octave by octave.
    columns: &'a mut [StoredStage<L>],
    /// Each octave's spot along w.
    w: &'a mut [Spots<L>],
    /// Each octave's rows and slices.
    bands: &'a mut [[Band; 2]],
}

impl<L: Lanes, G: Separable> GridFill<'_, L, G> {
    #[inline(never)]
    pub fn run<const D: usize>(&self, out: &mut [f32], work: &mut [f32], bands: &mut Vec<[Band; 2]>) {
        if bands.len() < self.octaves.len() {
            bands.reserve_exact(self.octaves.len() - bands.len());
            bands.resize_with(self.octaves.len(), || [Band::EMPTY; 2]);
        }
        // One function for all the set-up, because on a small grid calls would cost as much as sweeps.
        vectorized!(self.lanes, self.panels::<D>(out, work, bands));
    }

    #[inline(always)]
    fn panels<const D: usize>(&self, out: &mut [f32], work: &mut [f32], bands: &mut [[Band; 2]]) {
        let (lanes, count, [width, height, depth, _]) = (self.lanes, self.octaves.len(), self.region.size);
        let (sums, work) = vectors_mut::<L>(&mut work[..WORK]).split_at_mut(SLAB / L::N);
        let (edges, work) = work.split_at_mut(EDGES / L::N);
        let (columns, work) = work.split_at_mut(6 * PANEL / L::N);
        let (columns, (spots, w)) =
            (columns.as_chunks_mut().0, work.as_chunks_mut().0.split_at_mut(BAND / L::N));
        let mut buffers = Buffers::<L> { sums, edges, columns, w, bands: &mut bands[..count] };

        for o in 0..if D > 2 { count } else { 0 } {
            let spots = self.region.locate::<L, G, D>(lanes, &self.octaves[o], 2, 0..depth, spots);
            buffers.bands[o][1].prepare(lanes, spots, depth);
            if D == 4 {
                self.region.locate::<L, G, D>(lanes, &self.octaves[o], 3, 0..1, &mut buffers.w[o..]);
            }
        }
        let mut x = 0;
        while x < width {
            x = x.min(width.saturating_sub(L::N));
            let (mut len, short) = (width - x, if x == 0 { self.shortfall(out) } else { 0 });
            if count * (short + len).next_multiple_of(TILE) > PANEL {
                len = PANEL / count / TILE * TILE - short;
            }
            // A last tile that is narrower than a vector overlaps the one before it.
            let tiles = (0..(short + len).div_ceil(TILE)).map(|tile| {
                let left = (tile * TILE).saturating_sub(short).min(len.saturating_sub(L::N));
                (tile * count * (TILE / L::N), x + left..x + len.min((tile + 1) * TILE - short))
            });
            for (first, range) in tiles.clone() {
                self.columns::<D>(range, spots, &mut buffers.columns[first..]);
            }
            let (mut y, mut rows) = (0, self.band_height());
            while y < height {
                rows = rows.min(height - y);
                let mut lines = 0;
                for (octave, [band, _]) in self.octaves.iter().zip(&mut *buffers.bands) {
                    band.prepare(
                        lanes,
                        self.region.locate::<L, G, D>(lanes, octave, 1, y..y + rows, spots),
                        rows,
                    );
                    lines += band.lines;
                }
                // Beyond 2D every octave keeps its edges from one slice to the next.
                if D > 2 && lines * fields(D) * TILE.min(len.next_multiple_of(L::N)) > EDGES {
                    rows = rows.div_ceil(2);
                    continue;
                }
                for (first, range) in tiles.clone() {
                    let mut slab =
                        Slab { width: range.len(), height: rows, slices: 0..0, strides: self.strides };
                    self.tile::<D>(
                        &mut slab,
                        first,
                        &mut buffers,
                        &mut out[y * self.strides[0] + range.start..],
                    );
                }
                y += rows;
            }
            x += len;
        }
    }

    /// What the first tile must be short by, for the others to start on a cache line in every row. That
    /// costs a row one more tile, so it is only for long ones.
    #[inline(always)]
    fn shortfall(&self, out: &[f32]) -> usize {
        let pays = self.region.size[0] >= 8 * TILE && self.strides[0].is_multiple_of(LINE);
        if pays { out.as_ptr().addr() / size_of::<f32>() % LINE } else { 0 }
    }

    /// Does the work that depends on x alone, for one tile in every octave.
    #[inline(always)]
    fn columns<const D: usize>(
        &self,
        range: Range<usize>,
        spots: &mut [Spots<L>],
        to: &mut [StoredStage<L>],
    ) {
        let (lanes, order) = (self.lanes, self.quantity.order(0));
        for (octave, to) in self.octaves.iter().zip(to.chunks_exact_mut(TILE / L::N)) {
            self.region.locate_columns::<L, G, D>(lanes, octave, range.clone(), spots);
            let octave = *octave;
            for (x, to) in spots[..range.len().div_ceil(L::N)].iter().zip(to) {
                Columns::new::<G, D, 1>(
                    lanes,
                    self.generator,
                    (octave.key, lanes.splat(octave.amplitude)),
                    Spot::load(lanes, x),
                    order,
                )
                .store(G::HAS_GRADIENTS, to);
            }
        }
    }

    /// Tall bands share the most work. But where each row of a tile lies in a page of its own,
    /// fewer of them are faster to write, unless there is arithmetic to hide it.
    #[inline(always)]
    fn band_height(&self) -> usize {
        if self.strides[0] >= WIDE && self.octaves.len() <= 3 { BAND / 2 } else { BAND }
    }

    /// Fills a tile's columns and rows in every slice, a slab at a time. Its columns are
    /// stored from `first` on.
    #[inline(always)]
    fn tile<const D: usize>(&self, slab: &mut Slab, first: usize, buffers: &mut Buffers<L>, out: &mut [f32]) {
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
                // A flat tile of one octave is so little work that only main memory is worth asking early.
                if far && (D > 2 || count > 1 || self.strides[0] >= WIDE) {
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
                        let columns = &buffers.columns[first + o * (TILE / L::N)..][..vectors];
                        self.edges::<D>(
                            columns,
                            &buffers.w[o..],
                            rows,
                            [stack.hashes[cell], stack.hashes[cell + 1]],
                            edges,
                        );
                    }
                    let mut sweep = Sweep::<L> {
                        edges,
                        rows,
                        stack,
                        slices: z..end,
                        term: self.quantity.term(octave),
                        turn: Turn { first: o == 0, last: o == count - 1 && !narrow },
                        slab,
                        sums: buffers.sums,
                        out,
                    };

                    match (const { G::HAS_GRADIENTS }, const { D == 2 }) {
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
                    each!(line in 5 => self.lanes.prefetch(&row[(LINE * line).min(TILE - 1)]));
                }
            }
        }
    }

    /// Runs the stages before z for a tile's columns, at each of its lattice rows.
    #[inline(always)]
    fn edges<const D: usize>(
        &self,
        columns: &[StoredStage<L>],
        w: &[Spots<L>],
        rows: &Band,
        z: [u32; 2],
        edges: &mut [L::Floats],
    ) {
        let (lanes, lines, order) = (self.lanes, rows.lines.min(2 * BAND), self.quantity.order(3));
        let (z, w) = (each!(i in 2 => lanes.word(z[i])), Spot::splat(lanes, w, 0));
        for (vector, stored) in columns.iter().enumerate() {
            let stages = Stages::new::<D>(lanes, self.generator, Columns::load(lanes, stored), w, order);
            let mut line = 0;
            // Two lattice rows at a time, because a table look-up takes four corners at once.
            while line < lines {
                let squares =
                    stages.squares::<D>(lanes, each!(i in 2 => lanes.word(rows.hashes[line + i])), z);
                let mut write = std::convert::identity(
                    #[inline(always)]
                    |side: usize| {
                        let at = ((line + side) * columns.len() + vector) * fields(D);
                        store::<L, G, D>(lanes, &stages, squares, side, &mut edges[at..at + fields(D)]);
                    },
                );
                // One copy of a long body runs as fast as two.
                if const { D == 4 || !L::TUNED } {
                    for side in 0..2.min(lines - line) {
                        write(side);
                    }
                } else {
                    each!(side in 2 => if line + side < lines { write(side) });
                }
                line += 2;
            }
        }
    }
}

#[inline(always)]
fn store<L: Lanes, G: Separable, const D: usize>(
    lanes: L,
    stages: &Stages<L, G, 1>,
    squares: [[L::U; 4]; 2],
    side: usize,
    to: &mut [L::Floats],
) {
    if D == 2 {
        let edge = stages.edge::<D>(lanes, squares[0], side);
        to[0] = edge.level.store();
        if G::HAS_GRADIENTS {
            to[1] = edge.gradient[0].store();
        }
    } else {
        let span = stages.span::<D>(lanes, squares, side);
        [to[0], to[2]] = [span.terms[0].store(), span.terms[2].store()];
        if G::HAS_GRADIENTS {
            [to[1], to[3]] = [span.terms[1].store(), span.terms[3].store()];
            [to[4], to[5]] = [span.gradients[0][0].store(), span.gradients[0][1].store()];
        }
    }
}

/// Rows shorter than a vector are summed whole, and their first lanes copied out.
#[inline(never)]
fn copy_narrow<L: Lanes>(slab: &Slab, sums: &[L::Floats], out: &mut [f32]) {
    for (z, rows) in slab.slices.clone().zip(sums.chunks(slab.height)) {
        let out = &mut out[z * slab.strides[1]..];
        match slab.width {
            ..2 => copy_ends::<L, 1>(slab, rows, out),
            2..4 => copy_ends::<L, 2>(slab, rows, out),
            4..8 => copy_ends::<L, 4>(slab, rows, out),
            8.. => copy_ends::<L, 8>(slab, rows, out),
        }
    }
}

/// Copies the first and the last `N` samples of each row, which are all of it. A call of `memcpy` would take longer.
#[inline(always)]
fn copy_ends<L: Lanes, const N: usize>(slab: &Slab, rows: &[L::Floats], out: &mut [f32]) {
    for (row, to) in rows.iter().zip(out.chunks_mut(slab.strides[0])) {
        let (from, to) = (&row.as_ref()[..slab.width], &mut to[..slab.width]);
        to[..N].copy_from_slice(&from[..N]);
        to[slab.width - N..].copy_from_slice(&from[slab.width - N..]);
    }
}
