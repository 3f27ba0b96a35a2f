//! The samples of a call, and the parts of them that are resampled together.

use crate::graph::source::Positions;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;

/// A box of some positions.
#[derive(Clone, Copy)]
pub struct Tile<'a> {
    pub of: Positions<'a>,
    pub corner: [usize; 4],
    pub size: [usize; 4],
}

/// Memory for a tile's results: from its first sample on, with so many floats from one to the next along each axis.
pub struct TileOutput<'a> {
    pub floats: &'a mut [f32],
    pub strides: [usize; 4],
}

impl<'a> Tile<'a> {
    pub fn all_of(of: Positions<'a>) -> Tile<'a> {
        let size = match of {
            Positions::Grid(region) => region.size,
            Positions::Points(_, len) => [len, 1, 1, 1],
        };
        Tile { of, corner: [0; 4], size }
    }

    pub fn is_grid(&self) -> bool {
        matches!(self.of, Positions::Grid(_))
    }

    pub fn samples(&self) -> usize {
        self.size.into_iter().product()
    }

    /// Its coordinates along an axis, padded to a multiple of `MAX_LANES`, and their number.
    pub fn along(&self, axis: usize) -> (Coordinates<'a>, usize) {
        let (list, own) = match self.of {
            Positions::Grid(region) => (Coordinates::Double(region.axes[axis]), axis),
            Positions::Points(lists, _) => (lists[axis], 0),
        };
        (list.part(self.corner[own], self.size[own].next_multiple_of(MAX_LANES)), self.size[own])
    }

    /// Its part of the memory for all the positions.
    pub fn rows<'r>(&self, floats: &'r mut [f32], strides: [usize; 4]) -> TileOutput<'r> {
        let first: usize = (0..4).map(|axis| self.corner[axis] * strides[axis]).sum();
        TileOutput { floats: &mut floats[first..], strides }
    }

    /// Offers it to `work`, and then the halves of any part that is refused as too large. One vector's worth must do.
    pub fn in_parts(self, work: &mut dyn FnMut(Tile) -> bool) {
        if work(self) {
            return;
        }
        // Long rows are worth keeping.
        let length =
            |&axis: &usize| if axis == 0 { self.size[0].div_ceil(MAX_LANES) } else { self.size[axis] };
        let axis = (0..4).max_by_key(length).unwrap_or(0);
        let half = length(&axis) / 2 * if axis == 0 { MAX_LANES } else { 1 };
        assert!(half > 0, "the smallest tile has been refused");
        let [mut first, mut second] = [self; 2];
        (first.size[axis], second.size[axis]) = (half, self.size[axis] - half);
        second.corner[axis] += half;
        first.in_parts(work);
        second.in_parts(work);
    }
}

impl TileOutput<'_> {
    /// Calls `write` with the number and the floats of each row of a box of this size.
    pub fn each_row(&mut self, size: [usize; 4], mut write: impl FnMut(usize, &mut [f32])) {
        let slices = (0..size[3]).flat_map(|w| (0..size[2]).map(move |z| [z, w]));
        for (slice, [z, w]) in slices.enumerate() {
            for y in 0..size[1] {
                let start = y * self.strides[1] + z * self.strides[2] + w * self.strides[3];
                write(slice * size[1] + y, &mut self.floats[start..start + size[0]]);
            }
        }
    }

    /// Fills a box of this size from samples that lie end to end.
    pub fn copy_from(&mut self, size: [usize; 4], from: &[f32]) {
        self.each_row(size, |row, to| to.copy_from_slice(&from[row * size[0]..][..size[0]]));
    }
}
