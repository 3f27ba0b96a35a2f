//! Takes a tile from its taps to its results.

use super::curve::TapWeights;
use super::passes::AxisPass;
use super::taps::{TapEntries, Taps, place_among};
use super::tile::{Tile, TileOutput};
use crate::basics::local::room;
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lanes::inline::each;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::strided::dense_strides;

/// In each of its lists. Three of that length share the second-level cache.
const MOST_FLOATS: usize = 40 * 1024;

/// Its user sets `taps`, and calls `plan`. Then come `load` for each table, and `resample` for each thing that is wanted of it.
#[derive(Default)]
pub struct Resampler {
    pub taps: [Taps; 4],
    size: [usize; 4],
    is_grid: bool,
    /// On a grid, the different offsets along y, z and w. The taps then hold places in these lists.
    offsets: [Vec<u32>; 4],
    /// How many entries are loaded along each axis, for each tap along x.
    counts: [usize; 4],
    /// See [`Taps::list_runs`].
    runs: Vec<u32>,
    /// For each sample in a row that is being loaded, the sum of its offsets along y, z and w.
    rest: Vec<u32>,
    loaded: Vec<f32>,
    /// Each pass reads one and writes the other.
    stages: [Vec<f32>; 2],
}

impl Resampler {
    /// False if the tile is too large.
    pub fn plan(&mut self, tile: &Tile) -> bool {
        (self.size, self.is_grid, self.counts) = (tile.size, tile.is_grid(), [1; 4]);
        self.taps[0].list_runs(&mut self.runs);
        for axis in 1..4 {
            let (taps, offsets) = (&mut self.taps[axis], &mut self.offsets[axis]);
            offsets.clear();
            for sample in 0..if self.is_grid { taps.len } else { 0 } {
                for slot in taps.slots() {
                    taps.offsets[slot][sample] = place_among(offsets, taps.offsets[slot][sample]);
                }
            }
            self.counts[axis] = if self.is_grid { offsets.len() } else { taps.count };
        }
        let stages = (1..self.last_axis()).map(|axis| self.floats_after(axis));
        stages
            .chain([self.rows() * self.taps[0].count * self.taps[0].padded_len()])
            .all(|len| len <= MOST_FLOATS)
    }

    pub fn load(&mut self, table: TapEntries) {
        let (rows, [x, others @ ..]) = (self.rows(), &self.taps);
        let len = x.count * x.padded_len();
        for (mut row, lists) in room(&mut self.loaded, rows * len).chunks_mut(len).enumerate() {
            let mut index = [0; 4];
            for axis in 1..4 {
                (index[axis], row) = (row % self.counts[axis], row / self.counts[axis]);
            }
            let rest = room(&mut self.rest, x.padded_len());
            if self.is_grid {
                rest.fill((1..4).map(|axis| self.offsets[axis][index[axis]]).sum());
            } else {
                let [y, z, w] = each!(i in 3 => {
                    &others[i].offsets[others[i].slots().start + index[1 + i]][..rest.len()]
                });
                (0..rest.len()).for_each(|sample| rest[sample] = y[sample] + z[sample] + w[sample]);
            }
            table.gather(x, &self.runs, rest, lists);
        }
    }

    /// Blends what is loaded by a curve along each axis, and multiplies that by `factor`.
    pub fn resample(&mut self, kernel: Proof, curves: [TapWeights; 4], factor: f32, mut out: TileOutput) {
        let (last, mut stages) = (self.last_axis(), std::mem::take(&mut self.stages));
        let [mut from, mut to] = stages.each_mut();
        for axis in (0..=last).filter(|&axis| axis == 0 || axis == last || !self.is_idle(axis)) {
            let (len, repeats) = (self.len_before(axis), self.counts[axis + 1..].iter().product());
            let factor = if axis == last { factor } else { 1.0 };
            let mut pass = AxisPass {
                curve: curves[axis],
                taps: &self.taps[axis],
                factor,
                repeats,
                stride: len,
                is_last: false,
            };
            let is_dense =
                |below: usize| self.size[below] == 1 || out.strides[below] == dense_strides(self.size)[below];
            if self.is_grid && axis > 0 && axis == last && (1..axis).all(is_dense) {
                (pass.stride, pass.is_last) = (out.strides[axis], true);
                on_vectors!(kernel, lanes => pass.along_slabs(lanes, [len, self.counts[axis]], from, out.floats));
                self.stages = stages;
                return;
            }
            let floats = room(to, self.floats_after(axis) + MAX_LANES);
            match (axis, self.is_grid) {
                (1.., true) => {
                    on_vectors!(kernel, lanes => pass.along_slabs(lanes, [len, self.counts[axis]], from, floats))
                }
                _ => {
                    let lists = if axis == 0 { &self.loaded } else { &*from };
                    on_vectors!(kernel, lanes => pass.across_lanes(lanes, lists, floats));
                }
            }
            (from, to) = (to, from);
        }
        out.copy_from(self.size, from);
        self.stages = stages;
    }

    fn rows(&self) -> usize {
        self.counts.into_iter().product()
    }

    /// Whether a pass along it would only copy.
    fn is_idle(&self, axis: usize) -> bool {
        self.taps[axis].count == 1 && self.counts[axis] == self.size[axis]
    }

    fn last_axis(&self) -> usize {
        (1..4).rfind(|&axis| self.size[axis] > 1 || !self.is_idle(axis)).unwrap_or(0)
    }

    /// The floats in each row that the pass along an axis writes.
    fn len_before(&self, axis: usize) -> usize {
        if self.is_grid { self.size[..axis.max(1)].iter().product() } else { self.taps[0].padded_len() }
    }

    fn floats_after(&self, axis: usize) -> usize {
        let along = if axis == 0 { 1 } else { self.size[axis] };
        self.len_before(axis) * along * self.counts[axis + 1..].iter().product::<usize>()
    }
}
