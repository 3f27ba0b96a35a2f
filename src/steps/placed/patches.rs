//! Cuts the samples of a call into patches, each of which lies in a small box.

use std::array::from_fn;
use std::ops::Range;

use super::area::{Area, greater, lesser};
use crate::basics::local::room;
use crate::graph::source::SourceCall;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::planes::Planes;
use crate::kernels::span::Span;
use crate::steps::resampling::tile::Tile;

/// Positions stop here, far beyond anything that is placed. One that is NaN comes here too.
const FARTHEST: f64 = 1e30;

/// A box of a grid's samples, or a run of points.
#[derive(Clone, Copy)]
pub struct Patch {
    pub first: [usize; 3],
    /// Points count as a row along x.
    pub size: [usize; 3],
    /// How many times the call's samples were halved to give it.
    pub depth: usize,
}

impl Patch {
    pub fn along(&self, axis: usize) -> Range<usize> {
        self.first[axis]..self.first[axis] + self.size[axis]
    }

    /// False if a mask hides all its samples. It must lie on a map.
    #[cfg(feature = "path")]
    pub fn is_shown(&self, call: &SourceCall) -> bool {
        self.along(1)
            .map(|y| y * call.strides[1] + self.first[0])
            .any(|start| call.shown.any(start..start + self.size[0]))
    }

    /// Gives all its samples one value, with no slope.
    pub fn level(&self, value: f32, out: &mut Planes, strides: &[usize; 4]) {
        for (plane, floats) in out.all().iter_mut().enumerate() {
            self.each_row(strides, |row| floats[row].fill(if plane == 0 { value } else { 0.0 }));
        }
    }

    /// Hands over where its samples are in the output, a run at a time.
    #[inline]
    pub fn each_row(&self, strides: &[usize; 4], mut take: impl FnMut(Range<usize>)) {
        let rows = if self.size[0] == strides[1] { self.size[1] } else { 1 };
        for z in self.along(2) {
            for y in self.along(1).step_by(rows) {
                let start = self.first[0] + y * strides[1] + z * strides[2];
                take(start..start + rows * self.size[0]);
            }
        }
    }
}

/// A call's positions, and the patches that are still to be filled.
#[derive(Default)]
pub struct Patches {
    /// The scaled coordinates, with room for a vector after them. A grid has each once.
    pub lists: [Vec<f64>; 3],
    /// Of each `MAX_LANES` of those.
    spans: [Vec<Span>; 3],
    pub is_grid: bool,
    /// 2 on a map, and otherwise 3.
    dimensions: usize,
    waiting: Vec<Patch>,
}

impl Patches {
    /// Starts with one patch of all the samples. Each scaled coordinate is multiplied by `factor` too.
    #[inline(never)]
    pub fn begin(&mut self, call: &SourceCall, dimensions: usize, factor: f64) {
        let tile = Tile::all_of(call.positions);
        (self.is_grid, self.dimensions) = (tile.is_grid(), dimensions);
        for axis in 0..dimensions {
            let ((coordinates, len), scale) = (tile.along(axis), call.scales[axis]);
            let list = &mut room(&mut self.lists[axis], len + MAX_LANES)[..len];
            let place = |x: f64| lesser(greater(x * scale * factor, -FARTHEST), FARTHEST);
            match coordinates {
                Coordinates::Single(all) => {
                    list.iter_mut().zip(all).for_each(|(to, &x)| *to = place(x.into()))
                }
                Coordinates::Double(all) => list.iter_mut().zip(all).for_each(|(to, &x)| *to = place(x)),
            }
            self.spans[axis].clear();
            self.spans[axis].extend(list.as_chunks().0.iter().map(span_of));
        }
        self.waiting.clear();
        self.waiting.push(Patch { first: [0; 3], size: from_fn(|axis| tile.size[axis]), depth: 0 });
    }

    /// The halves of a patch come before any patch that was waiting already.
    pub fn take(&mut self) -> Option<(Patch, Area)> {
        let (patch, mut area) = (self.waiting.pop()?, Area::default());
        for axis in 0..self.dimensions {
            Span { low: area.low[axis], high: area.high[axis] } =
                self.span(axis, patch.along(if self.is_grid { axis } else { 0 }));
        }
        Some((patch, area))
    }

    /// Puts back a patch's halves. It must have more than one sample. Whole vectors stay together for as long as they can.
    pub fn split(&mut self, patch: Patch) {
        let axis = (1..3)
            .fold(0, |longest, axis| if patch.size[axis] >= patch.size[longest] { axis } else { longest });
        let unit = if axis == 0 && patch.size[0] > MAX_LANES { MAX_LANES } else { 1 };
        let half = patch.size[axis].div_ceil(unit) / 2 * unit;
        let [mut first, mut second] = [Patch { depth: patch.depth + 1, ..patch }; 2];
        (first.size[axis], second.size[axis]) = (half, patch.size[axis] - half);
        second.first[axis] += half;
        self.waiting.extend([second, first]);
    }

    /// That of some of the coordinates along an axis.
    #[inline]
    pub fn span(&self, axis: usize, Range { mut start, end }: Range<usize>) -> Span {
        let mut all = Span { low: f64::MAX, high: f64::MIN };
        while start < end {
            let (x, is_whole) =
                (self.lists[axis][start], start.is_multiple_of(MAX_LANES) && start + MAX_LANES <= end);
            let (own, len) = if is_whole {
                (self.spans[axis][start / MAX_LANES], MAX_LANES)
            } else {
                (Span { low: x, high: x }, 1)
            };
            all = Span { low: lesser(own.low, all.low), high: greater(own.high, all.high) };
            start += len;
        }
        all
    }
}

#[inline]
fn span_of(coordinates: &[f64; MAX_LANES]) -> Span {
    // In four columns, so that no comparison waits for the one before.
    let extreme = |pick: fn(f64, f64) -> f64| {
        let columns = coordinates.as_chunks::<4>().0;
        let [a, b, c, d] =
            from_fn(|i| pick(pick(columns[0][i], columns[1][i]), pick(columns[2][i], columns[3][i])));
        pick(pick(a, c), pick(b, d))
    };
    Span { low: extreme(lesser), high: extreme(greater) }
}
