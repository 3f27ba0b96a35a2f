//! Cuts the cells of a box into parts that are worked on one at a time.

use std::array::from_fn;

use super::cells::Cells;

/// Goes through some cells in boxes of a size, row by row. Each is given as its first cell and its size.
pub struct Boards {
    first: [i64; 2],
    size: [u64; 2],
    most: [u64; 2],
    /// The next board's first cell, counted from `first`.
    next: [u64; 2],
}

impl Boards {
    /// Of the cells that may hold a point of a box.
    pub fn new(cells: &Cells, [from, to]: [[f64; 2]; 2], most: [u64; 2]) -> Boards {
        let ends: [[i64; 2]; 2] = from_fn(|axis| cells.covering(axis, [from[axis], to[axis]]));
        let is_empty = (0..2).any(|axis| from[axis] >= to[axis]);
        let size = ends.map(|[first, last]| if is_empty { 0 } else { (last + 1 - first) as u64 });
        Boards { first: ends.map(|ends| ends[0]), size, most, next: [0; 2] }
    }

    /// About how many cells are looked at, which for a thin box is mostly its margin.
    pub fn cells(&self) -> f64 {
        self.size.into_iter().map(|side| side as f64 + 8.0).product()
    }
}

impl Iterator for Boards {
    type Item = ([i64; 2], [usize; 2]);

    fn next(&mut self) -> Option<Self::Item> {
        let ([column, row], most) = (Some(self.next).filter(|next| next[1] < self.size[1])?, self.most);
        let first = from_fn(|axis| self.first[axis] + self.next[axis] as i64);
        let size = from_fn(|axis| most[axis].min(self.size[axis] - self.next[axis]) as usize);
        self.next =
            if column + most[0] < self.size[0] { [column + most[0], row] } else { [0, row + most[1]] };
        Some((first, size))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let [columns, rows] = from_fn(|axis| u128::from(self.size[axis].div_ceil(self.most[axis])));
        let done =
            u128::from(self.next[1] / self.most[1]) * columns + u128::from(self.next[0] / self.most[0]);
        let left = usize::try_from(columns * rows - done).ok();
        (left.unwrap_or(usize::MAX), left)
    }
}
