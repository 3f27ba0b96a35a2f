//! Stamps from a list.

use std::array::from_fn;
use std::fmt;

use super::stamp::{Cutter, Extremes, Stamp};
use crate::kernels::operators::known::Range;
use crate::steps::placed::area::Area;
use crate::steps::placed::fingerprint;
use crate::steps::placed::index::Index;

/// An x, a y, a z, a size, a turn and a factor.
pub type Row = [f64; 6];

pub struct Listed {
    /// They have passed their checks, and none is -0.
    pub rows: Vec<Row>,
    /// 2 or 3.
    pub dimensions: usize,
    pub fingerprint: u64,
    stamps: Vec<Stamp>,
    index: Index,
    pub(super) extremes: Extremes,
}

impl Listed {
    pub(super) fn new(rows: Vec<Row>, dimensions: usize, cutter: Cutter) -> Listed {
        let stamps: Vec<Stamp> = rows
            .iter()
            .map(|&[x, y, z, size, turn, factor]| cutter.stamp([x, y, z], size, turn, factor))
            .collect();
        let extremes = Extremes {
            overlap: overlap(&stamps, dimensions),
            factors: Range::hull(stamps.iter().map(|stamp| stamp.factor).chain([0.0])).ends(),
            steepness: stamps
                .iter()
                .map(|stamp| f64::from(stamp.factor.abs()) * stamp.rate)
                .fold(0.0, f64::max),
        };
        let index = Index::new(stamps.len(), &|stamp| stamps[stamp as usize].area());
        Listed {
            fingerprint: fingerprint(&mut rows.as_flattened().iter().copied()),
            rows,
            dimensions,
            stamps,
            index,
            extremes,
        }
    }

    /// Lists those that reach an area, in their order. False if there are more than the `most`.
    pub(super) fn find(
        &self,
        area: &Area,
        most: usize,
        numbers: &mut Vec<u32>,
        found: &mut Vec<Stamp>,
    ) -> bool {
        numbers.clear();
        let is_few = self.index.search(area, 0.0, &mut |stamp| {
            numbers.extend(self.stamps[stamp as usize].reaches(area).then_some(stamp));
            (numbers.len() <= most).then_some(0.0)
        });
        found.clear();
        if is_few {
            numbers.sort_unstable();
            found.extend(numbers.iter().map(|&stamp| self.stamps[stamp as usize]));
        }
        is_few
    }
}

/// At least as many as can reach one position. Their centres then lie within two cells along each axis, if a cell is as wide
/// as the widest stamp. So this is the most centres in any such block of cells.
fn overlap(stamps: &[Stamp], dimensions: usize) -> usize {
    // Far out, a wider cell keeps the rounding of its number within the spare thousandth.
    let farthest = |stamp: &Stamp| stamp.at.iter().fold(0.0, |most, x| x.abs().max(most));
    let cell =
        stamps.iter().map(|stamp| (2.002 * stamp.radius).max(farthest(stamp) * 1e-12)).fold(0.0, f64::max);
    let mut cells: Vec<[i64; 3]> =
        stamps.iter().map(|stamp| stamp.at.map(|x| (x / cell).floor() as i64)).collect();
    cells.sort_unstable();
    // Blocks are counted an axis at a time: each cell also counts for the one before it. Both lists are in order, so they merge quickly.
    let mut counts: Vec<([i64; 3], usize)> =
        cells.chunk_by(PartialEq::eq).map(|same| (same[0], same.len())).collect();
    for axis in 0..dimensions {
        let before =
            |&(cell, count): &([i64; 3], usize)| (from_fn(|own| cell[own] - i64::from(own == axis)), count);
        let mut both: Vec<_> = counts.iter().map(before).chain(counts.iter().copied()).collect();
        both.sort_by_key(|entry| entry.0);
        counts = both
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum()))
            .collect();
    }
    counts.into_iter().map(|entry| entry.1).max().unwrap_or(0)
}

/// Their cutters are compared apart.
impl PartialEq for Listed {
    fn eq(&self, other: &Listed) -> bool {
        std::ptr::eq(self, other)
            || (self.fingerprint, self.dimensions, &self.rows)
                == (other.fingerprint, other.dimensions, &other.rows)
    }
}

impl fmt::Debug for Listed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} in {}D, {:016x}", self.rows.len(), self.dimensions, self.fingerprint)
    }
}
