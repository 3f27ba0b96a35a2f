//! A sum of octaves over a region, with the work that its samples share done once.
//!
//! Columns are located once per panel and rows once per band. Then each tile sums its octaves in
//! a buffer that fits the first-level cache, and the last octave writes the caller's memory.

use std::ops::Range;

pub use super::sweep::Rows;
use super::sweep::{Sink, Sweep, fields};
use super::{Band, Columns, Separable};
use crate::generators::Octave;
use crate::generators::region::{BAND, Region};
use crate::lanes::prelude::*;
use crate::lanes::{MAX_LANES, vectors_mut};
use crate::lattice::far::Faults;
use crate::lattice::{Spot, Spots};

/// Samples in a tile.
const TILE: usize = 4096;
/// Columns in a tile.
const TILE_WIDTH: usize = 64;
/// Floats for the spots of a panel's columns, in all octaves.
const COLUMNS: usize = 48 * 1024;
/// Floats for a tile's edges. Two lattice rows of the most octaves must fit.
const EDGES: usize = 48 * 1024;
/// The floats of work space that [`Fill::run`] needs.
pub const WORK: usize =
    TILE + 5 * BAND + 5 * MAX_LANES * crate::Noise::MAX_OCTAVES as usize + COLUMNS + EDGES;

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
}

/// The work space, divided up.
struct Buffers<'a> {
    sum: &'a mut [f32],
    edges: &'a mut [f32],
    /// Each octave's spots for the panel's columns, and for w.
    columns: &'a mut [f32],
    w: &'a mut [f32],
    /// Each octave's rows and slices.
    bands: &'a mut [[Band; 2]],
}

/// Some columns of a panel, in one band of rows.
struct Tile {
    /// Vectors across the panel.
    panel: usize,
    vectors: Range<usize>,
    width: usize,
    height: usize,
}

impl<L: Lanes, G: Separable> Fill<'_, L, G> {
    #[inline(never)]
    pub fn run<const D: usize>(
        &self,
        out: Rows<&mut [f32]>,
        work: &mut [f32],
        bands: &mut Vec<[Band; 2]>,
        faults: &mut Faults,
    ) {
        let (lanes, count, [width, height, depth, _]) = (self.lanes, self.octaves.len(), self.region.size);
        if bands.len() < count {
            bands.reserve_exact(count - bands.len());
            bands.resize_with(count, || [Band::EMPTY; 2]);
        }
        let (sum, work) = work.split_at_mut(TILE);
        let (spots, work) = work.split_at_mut(5 * BAND);
        let (w, work) = work.split_at_mut(5 * MAX_LANES * count);
        let (columns, edges) = work.split_at_mut(COLUMNS.min(5 * count * width.next_multiple_of(MAX_LANES)));
        let mut buffers = Buffers { sum, edges: &mut edges[..EDGES], columns, w, bands: &mut bands[..count] };

        for (o, octave) in self.octaves.iter().enumerate().filter(|_| D > 2) {
            buffers.bands[o][1].prepare(
                lanes,
                self.region.locate::<L, G, D>(lanes, octave, 2, 0, depth, spots, faults),
                depth,
            );
            if D == 4 {
                self.region.locate::<L, G, D>(lanes, octave, 3, 0, 1, &mut buffers.w[5 * L::N * o..], faults);
            }
        }
        let mut x = 0;
        while x < width {
            // The last vector ends at the row's end, so that rows need no slower tail.
            x = x.min(width.saturating_sub(L::N));
            let mut len = width - x;
            if 5 * count * len.next_multiple_of(L::N) > COLUMNS {
                len = COLUMNS / (5 * count) / TILE_WIDTH * TILE_WIDTH;
            }
            self.locate_columns::<D>(x, len, buffers.columns, faults);
            let (mut y, mut rows) = (0, BAND);
            while y < height {
                rows = rows.min(height - y);
                for (octave, [band, _]) in self.octaves.iter().zip(&mut *buffers.bands) {
                    band.prepare(
                        lanes,
                        self.region.locate::<L, G, D>(lanes, octave, 1, y, rows, spots, faults),
                        rows,
                    );
                }
                // Beyond 2D every octave keeps its edges from one slice to the next.
                let lines: usize = buffers.bands.iter().map(|[band, _]| band.lines).sum();
                if D > 2 && lines * fields(D) * TILE_WIDTH.min(len.next_multiple_of(L::N)) > EDGES {
                    rows = rows.div_ceil(2);
                    continue;
                }
                for first in (0..len).step_by(TILE_WIDTH) {
                    let left = first.min(len.saturating_sub(L::N));
                    let width = TILE_WIDTH.min(len - left);
                    let vectors = first / L::N..first / L::N + width.div_ceil(L::N);
                    let tile = Tile { panel: len.div_ceil(L::N), vectors, width, height: rows };
                    self.tile::<D>(
                        &tile,
                        &mut buffers,
                        &mut out.data[y * out.strides[0] + x + left..],
                        out.strides,
                    );
                }
                y += rows;
            }
            x += len;
        }
    }

    #[inline(always)]
    fn locate_columns<const D: usize>(&self, x: usize, len: usize, columns: &mut [f32], faults: &mut Faults) {
        let whole = if len < L::N { len } else { len / L::N * L::N };
        for (o, octave) in self.octaves.iter().enumerate() {
            let columns = &mut columns[5 * len.next_multiple_of(L::N) * o..];
            self.region.locate::<L, G, D>(self.lanes, octave, 0, x, whole, columns, faults);
            if whole < len {
                self.region.locate::<L, G, D>(
                    self.lanes,
                    octave,
                    0,
                    x + len - L::N,
                    L::N,
                    &mut columns[5 * whole..],
                    faults,
                );
            }
        }
    }

    /// Fills a tile's columns and rows in every slice, a slab of slices at a time.
    #[inline(always)]
    fn tile<const D: usize>(&self, tile: &Tile, buffers: &mut Buffers, out: &mut [f32], strides: [usize; 2]) {
        let (depth, last) = (self.region.size[2], self.octaves.len() - 1);
        let padded = tile.vectors.len() * L::N;
        let sum_strides = [padded, padded * tile.height];
        let narrow = tile.width < L::N;
        let slab = if D == 2 || last == 0 && !narrow { depth } else { TILE / sum_strides[1] };
        // Where each octave's search for its next cell along z begins.
        let mut cells = [0u8; crate::Noise::MAX_OCTAVES as usize];
        let mut top = 0;
        while top < depth {
            let bottom = depth.min(top + slab);
            let mut edges = vectors_mut::<L>(buffers.edges);
            for (o, (octave, [rows, stack])) in self.octaves.iter().zip(&*buffers.bands).enumerate() {
                let size = rows.lines * fields(D) * tile.vectors.len();
                let mut z = top;
                while z < bottom {
                    let (mut cell, mut end) = (usize::from(cells[o]), 1);
                    if D > 2 {
                        cell += stack.ends()[cell..].iter().take_while(|&&end| usize::from(end) <= z).count();
                        end = bottom.min(stack.ends()[cell].into());
                    }
                    if z == 0 || cell != usize::from(cells[o]) {
                        let columns = bytemuck::cast_slice(
                            &buffers.columns[5 * L::N * tile.panel * o..][..5 * L::N * tile.panel],
                        );
                        let w = bytemuck::cast_slice(&buffers.w[5 * L::N * o..][..5 * L::N]);
                        let z = [stack.hashes[cell], stack.hashes[cell + 1]];
                        self.edges::<D>(
                            octave,
                            [&columns[tile.vectors.clone()], w],
                            rows,
                            z,
                            &mut edges[..size],
                        );
                    }
                    cells[o] = cell as u8;

                    let out = Rows { data: &mut out[z * strides[1]..], strides };
                    let sum =
                        &mut buffers.sum[if last == 0 && !narrow { 0 } else { (z - top) * sum_strides[1] }..];
                    let (sink, width) = match (o == 0, o == last && !narrow) {
                        (true, true) => (Sink::Set(out), tile.width),
                        (false, true) => {
                            (Sink::Finish(out, Rows { data: sum, strides: sum_strides }), tile.width)
                        }
                        (true, false) => (Sink::Set(Rows { data: sum, strides: sum_strides }), padded),
                        (false, false) => (Sink::Add(Rows { data: sum, strides: sum_strides }), padded),
                    };
                    let slope = self
                        .slope
                        .map(|axis| (axis, if self.per_cell { 1.0 } else { octave.axes[axis].frequency }));
                    let sweep = Sweep::<L> { edges, width, rows, stack, slices: z..end, slope };
                    match (const { G::TILTED }, const { D == 2 }) {
                        (true, true) => sweep.run::<true, 2>(self.lanes, sink),
                        (true, false) => sweep.run::<true, 6>(self.lanes, sink),
                        (false, true) => sweep.run::<false, 2>(self.lanes, sink),
                        (false, false) => sweep.run::<false, 6>(self.lanes, sink),
                    }
                    z = end;
                }
                edges = &mut edges[if D == 2 { 0 } else { size }..];
            }
            for z in (top..bottom).filter(|_| narrow) {
                for (y, row) in
                    buffers.sum[(z - top) * sum_strides[1]..].chunks(padded).take(tile.height).enumerate()
                {
                    out[z * strides[1] + y * strides[0]..][..tile.width].copy_from_slice(&row[..tile.width]);
                }
            }
            top = bottom;
        }
    }

    /// Runs the stages before z for a tile's columns, at each of its lattice rows.
    #[inline(always)]
    fn edges<const D: usize>(
        &self,
        octave: &Octave,
        [columns, w]: [&[Spots<L>]; 2],
        rows: &Band,
        z: [u32; 2],
        edges: &mut [L::Floats],
    ) {
        let (lanes, generator) = (self.lanes, self.generator);
        let orders = each!(axis in 4 => usize::from(self.slope == Some(axis)));
        vectorized!(lanes, {
            let (w, z) = (Spot::splat(lanes, w, 0), each!(i in 2 => lanes.word(z[i])));
            for (vector, x) in columns.iter().enumerate() {
                let stages = Columns::new::<D>(lanes, generator, octave, [Spot::load(lanes, x), w], orders);
                let mut line = 0;
                // Two lattice rows at a time, because a table look-up takes four corners at once.
                while line < rows.lines {
                    let squares =
                        stages.squares::<D>(lanes, each!(i in 2 => lanes.word(rows.hashes[line + i])), z);
                    each!(side in 2 => if line + side < rows.lines {
                        let to = &mut edges[((line + side) * columns.len() + vector) * fields(D)..][..fields(D)];
                        store::<L, G, D>(lanes, &stages, squares, side, to);
                    });
                    line += 2;
                }
            }
        })
    }
}

#[inline(always)]
fn store<L: Lanes, G: Separable, const D: usize>(
    lanes: L,
    stages: &Columns<L, G>,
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
