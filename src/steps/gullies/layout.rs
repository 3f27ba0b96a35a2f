//! How a tile's samples lie in the work space.

use std::ops::Range;

use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::strided::dense_strides;
use crate::steps::resampling::tile::Tile;

/// A wide grid keeps its rows, so that each column and each row is located once. All else is one long row.
#[derive(Clone, Copy)]
pub struct TileLayout {
    pub rows: usize,
    /// Of each row, padded to a multiple of `MAX_LANES`.
    pub width: usize,
    /// Along the tile's own axes.
    pub strides: [usize; 4],
}

impl TileLayout {
    pub fn of(tile: Tile) -> TileLayout {
        let ([columns, rows, ..], samples) = (tile.size, tile.samples());
        let width = columns.next_multiple_of(MAX_LANES);
        match columns >= 4 * MAX_LANES && 8 * (width - columns) <= columns && columns * rows == samples {
            true => TileLayout { rows, width, strides: dense_strides([width, rows, 1, 1]) },
            false => TileLayout {
                rows: 1,
                width: samples.next_multiple_of(MAX_LANES),
                strides: dense_strides(tile.size),
            },
        }
    }

    /// The floats in a plane.
    pub fn len(self) -> usize {
        self.rows * self.width
    }

    /// A row, in nearly equal parts of at most so many samples.
    pub fn chunks(self, most: usize) -> impl Iterator<Item = Range<usize>> {
        let len = self.width.div_ceil(self.width.div_ceil(most)).next_multiple_of(MAX_LANES);
        (0..self.width).step_by(len).map(move |first| first..self.width.min(first + len))
    }

    /// Lists the scaled x and y of each sample in a row. With several rows, y is listed `MAX_LANES` times for each.
    pub fn list_coordinates(self, tile: Tile, scales: &[f64; 4], lists: &mut [Vec<f64>; 2]) {
        for (axis, list) in lists.iter_mut().enumerate() {
            let (coordinates, len) = tile.along(axis);
            let scaled = (0..len).map(|index| coordinates.get(index) * scales[axis]);
            let repeats = if self.rows > 1 { MAX_LANES } else { tile.size[0] };
            list.clear();
            match (tile.is_grid(), axis) {
                (true, 1) => scaled.for_each(|y| list.extend(std::iter::repeat_n(y, repeats))),
                _ => list.extend(scaled),
            }
            while self.rows == 1 && list.len() < tile.samples() {
                list.extend_from_within(..list.len().min(tile.samples() - list.len()));
            }
            list.resize(list.len().next_multiple_of(MAX_LANES), 0.0);
        }
    }
}
