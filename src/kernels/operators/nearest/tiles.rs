//! Goes through a strip in compact groups of samples, and finds the points that can matter to each.
//!
//! ```text
//! for each patch of 512 samples, taken down the columns:    keep the table's points that matter in its box
//!     for each tile of four vectors:                        if those are many, keep the ones that matter in its own
//! ```

use super::table::{BoxSides, FARTHEST, Lists, Needed, PointSet};
use crate::basics::limits::MAX_MAPS;
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::known::Range;
use crate::kernels::operators::rule::{clamp, extremes};
use crate::kernels::operators::wide::{MOST_OPERANDS, RowLayout};
use crate::kernels::planes::{View, cut};

/// The vectors in a tile.
pub const TILE: usize = 4;
/// The samples in a patch.
const PATCH: usize = 512;
/// Up to this many points are quicker to search than to sift again.
const FEW: usize = 12;
/// The most points that are copied for a patch's tiles to sift. With more, those sift the whole table.
const MOST_COPIED: usize = 2048;

/// A few vectors of samples.
pub struct SearchTile<'a, L: Lanes, const T: usize = TILE> {
    /// Their numbers in the strip. One may come twice.
    pub vectors: [usize; T],
    /// For each map.
    pub values: &'a [[L::F; T]],
    /// The numbers of the points that can matter, in order.
    pub points: &'a [u32],
}

/// The floats of work space for a table.
pub fn work(table: &PointSet) -> usize {
    2 * table.labels.len() + table.maps * table.lists().stride().min(MOST_COPIED)
}

pub struct Tiles<'a> {
    pub table: &'a PointSet,
    /// The maps, and then the reach if there is one.
    pub operands: &'a [View<'a>],
    /// How much farther than the nearest point another matters, if there is no reach.
    pub slack: f32,
    pub len: usize,
    pub rows: RowLayout,
}

impl Tiles<'_> {
    #[inline(always)]
    pub fn visit<L: Lanes>(&self, lanes: L, mut work: &mut [f32], mut visit: impl FnMut(&SearchTile<L>)) {
        let (table, maps) = (self.table.lists(), self.table.maps);
        let [in_patch, in_tile] = [(); 2].map(|()| bytemuck::cast_slice_mut(cut(&mut work, table.count)));
        let (mut order, mut patch) = (down_the_columns(self.rows, self.len, L::N), [0; PATCH / 4]);
        loop {
            let count =
                patch[..PATCH / L::N].iter_mut().zip(&mut order).map(|(to, vector)| *to = vector).count();
            if count == 0 {
                return;
            }
            let kept = self.sift(lanes, &patch[..count], table, in_patch);
            let in_patch = &in_patch[..kept];
            let copied = (FEW < kept && kept <= MOST_COPIED).then(|| copy(self.table, in_patch, work));
            for vectors in patch[..count].chunks(TILE) {
                let points = match copied {
                    _ if kept <= FEW || count <= TILE => in_patch,
                    Some(lists) => {
                        let kept = self.sift(lanes, vectors, lists, in_tile);
                        in_tile[..kept].iter_mut().for_each(|point| *point = in_patch[*point as usize]);
                        &in_tile[..kept]
                    }
                    None => {
                        let kept = self.sift(lanes, vectors, table, in_tile);
                        &in_tile[..kept]
                    }
                };
                let vectors = each!(k in TILE => vectors[k.min(vectors.len() - 1)]);
                let mut values = [[lanes.splat(0.0); TILE]; MAX_MAPS];
                for (values, map) in values.iter_mut().zip(&self.operands[..maps]) {
                    *values = each!(k in TILE => limited(lanes, load_from(lanes, &map.values[vectors[k] * L::N..])));
                }
                visit(&SearchTile { vectors, values: &values[..maps], points });
            }
        }
    }

    /// Keeps the points that can matter to some vectors, and returns how many there are.
    #[inline(never)]
    fn sift<L: Lanes>(&self, lanes: L, vectors: &[usize], lists: Lists, kept: &mut [u32]) -> usize {
        let ranges = vectorized!(lanes, {
            let mut ranges = [Range::default(); MOST_OPERANDS];
            for (range, operand) in ranges.iter_mut().zip(self.operands) {
                let (mut low, mut high) = (lanes.splat(f32::MAX), lanes.splat(f32::MIN));
                for &vector in vectors {
                    let values = load_from(lanes, &operand.values[vector * L::N..]);
                    (low, high) = (values.if_less(low), values.if_greater(high));
                }
                *range = Range {
                    low: extremes(lanes, low.store().as_ref()).low,
                    high: extremes(lanes, high.store().as_ref()).high,
                };
            }
            ranges
        });
        let needed = match ranges[..self.operands.len()].get(self.table.maps) {
            Some(reach) => Needed::Within(reach.high),
            None => Needed::Nearest { slack: self.slack },
        };
        BoxSides::new(&ranges[..self.table.maps]).keep(lanes, lists, needed, kept)
    }
}

/// A map's value, as a search takes it.
#[cfg_attr(not(unoptimised), inline(always))]
pub fn limited<L: Lanes>(lanes: L, value: L::F) -> L::F {
    clamp::<L>(value, [lanes.splat(-FARTHEST), lanes.splat(FARTHEST)])
}

/// Some of a table's points, as lists of their own.
#[inline(never)]
fn copy<'a>(table: &PointSet, points: &[u32], work: &'a mut [f32]) -> Lists<'a> {
    let (stride, all) = (points.len().next_multiple_of(MAX_LANES), table.lists());
    for (map, list) in work[..table.maps * stride].chunks_mut(stride).enumerate() {
        list.iter_mut().zip(points).for_each(|(to, &point)| *to = all.get(map, point as usize));
        let last = list[points.len() - 1];
        list[points.len()..].fill(last);
    }
    Lists { floats: work, count: points.len() }
}

/// The numbers of a strip's vectors, in the order of the columns in which they start.
fn down_the_columns(
    RowLayout { width, start }: RowLayout,
    len: usize,
    lanes: usize,
) -> impl Iterator<Item = usize> {
    // Rows that are shorter than a vector have no columns to go down.
    let (width, start) = if width < lanes || width >= len { (lanes, 0) } else { (width, start % width) };
    let (rows, mut row, mut column) = ((start + len).div_ceil(width), 0, 0);
    std::iter::from_fn(move || {
        while column < width {
            let [from, to] =
                [column, width.min(column + lanes)].map(|x| (row * width + x).saturating_sub(start));
            (row, column) = if row + 1 < rows { (row + 1, column) } else { (0, column + lanes) };
            if from.next_multiple_of(lanes) < to.min(len) {
                return Some(from.div_ceil(lanes));
            }
        }
        None
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_vector_is_visited_once() {
        for (width, lanes) in (1..70).flat_map(|width| [4, 8, 16].map(|lanes| (width, lanes))) {
            for (start, len) in [(0, 16), (0, 512), (48, 160), (2048, 2048)] {
                let mut order: Vec<usize> =
                    down_the_columns(RowLayout { width, start }, len, lanes).collect();
                order.sort_unstable();
                assert!(order.into_iter().eq(0..len / lanes), "{len} samples from {start}, {width} wide");
            }
        }
    }
}
