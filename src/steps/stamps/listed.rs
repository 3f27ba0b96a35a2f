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
    let mut counts: Vec<Count> =
        stamps.iter().map(|stamp| (stamp.at.map(|x| (x / cell).floor() as i64), 1)).collect();
    counts.sort_unstable_by_key(|count| count.0);
    for axis in 1..dimensions {
        counts = in_pairs(&counts, axis).collect();
    }
    in_pairs(&counts, 0).map(|count| count.1).max().unwrap_or(0)
}

/// A cell, and a number of stamps.
type Count = ([i64; 3], usize);

/// The counts for each cell together with the next one along an axis. Both lists are in the order of their cells.
fn in_pairs(counts: &[Count], axis: usize) -> impl Iterator<Item = Count> {
    let moved_back = move |&(cell, count): &Count| (from_fn(|own| cell[own] - i64::from(own == axis)), count);
    let (mut own, mut next) = (counts.iter().copied().peekable(), counts.iter().map(moved_back).peekable());
    std::iter::from_fn(move || {
        let cell = [own.peek(), next.peek()].into_iter().flatten().map(|count| count.0).min()?;
        let is_here = |count: &Count| count.0 == cell;
        let here = std::iter::from_fn(|| own.next_if(is_here).or_else(|| next.next_if(is_here)));
        Some((cell, here.map(|count| count.1).sum()))
    })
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
