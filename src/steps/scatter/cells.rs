//! The cells of one kind of points, and the points in them before any thinning.

use std::array::from_fn;

use super::darts::{Board, REACH};
use crate::basics::local::{Local, with_local};
use crate::error::{Error, require};
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lattice::keys::derive;

/// A cell's side, in spacings. It is a little over 1/√2, which leaves room for the rounding of positions.
const SIDE: f64 = 0.7078;
/// So many cells out, that rounding can take up all the room.
const FAR: i64 = 1 << 38;
/// In spacings. Beyond it, positions are coarser than a sixteenth of a cell.
pub const FARTHEST: f64 = 1e14;

thread_local! {
    static OWN: Local<Board> = Local::default();
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cells {
    pub spacing: f64,
    pub seed: u64,
    /// A cell's, along x and y. In a tile they are a little longer, so that it holds a whole number.
    pub sides: [f64; 2],
    /// Along each axis that repeats: the cells in a tile, and its length.
    tiles: [Option<(i64, f64)>; 2],
}

pub struct Candidate {
    pub position: [f64; 2],
    /// The position of its copy in the tile at the origin. Its density is taken there, so that all its copies fare alike.
    pub home: [f64; 2],
    pub id: u64,
}

pub fn check_spacing(spacing: f64) -> Result<(), Error> {
    require((1e-15..=1e15).contains(&spacing), "the spacing", spacing, "above 0: from 1e-15 to 1e15")
}

impl Cells {
    pub fn new(spacing: f64, seed: u64, tile: [Option<f64>; 2]) -> Result<Cells, Error> {
        check_spacing(spacing)?;
        for length in tile.into_iter().flatten() {
            let fits = (2.0..=FARTHEST).contains(&(length / spacing));
            require(fits, "the tile", length, "from 2 to 1e14 times the spacing")?;
        }
        let tiles = tile.map(|length| length.map(|length| ((length / (SIDE * spacing)) as i64, length)));
        let sides = tiles.map(|tile| tile.map_or(SIDE * spacing, |(cells, length)| length / cells as f64));
        Ok(Cells { spacing, seed, sides, tiles })
    }

    /// The first and the last cell along an axis that may hold a point between two coordinates.
    pub fn covering(&self, axis: usize, [from, to]: [f64; 2]) -> [i64; 2] {
        let cell = |x: f64| (x / self.sides[axis]).floor() as i64;
        [cell(from) - 1, cell(to) + 1]
    }

    pub fn repeat(&self) -> bool {
        self.tiles != [None; 2]
    }

    /// Hands over the points of so many cells from the `first` on, row by row, each after its cell.
    #[inline]
    pub fn each_point(
        &self,
        kernel: Proof,
        first: [i64; 2],
        size: [usize; 2],
        mut take: impl FnMut([i64; 2], Candidate),
    ) {
        // The cells that `is_crowded` looks at.
        let (start, around) = (first.map(|first| first - REACH as i64), size.map(|size| size + 2 * REACH));
        let (periods, is_far) =
            (self.tiles.map(|tile| Some(tile?.0)), first.iter().any(|first| first.abs() > FAR));
        with_local(&OWN, |board| {
            on_vectors!(kernel.with_vectors(), lanes => board.play(lanes, self.seed, periods, start, around));
            let cell = |column: usize, row: usize| [start[0] + column as i64, start[1] + row as i64];
            let candidate = |column, row| Some(self.candidate(cell(column, row), board.point(column, row)?));
            let is_crowded = |column: usize, row: usize, position: [f64; 2]| {
                let around = (row - REACH..=row)
                    .flat_map(|row| (column - REACH..=column + REACH).map(move |column| (column, row)));
                let mut earlier = around
                    .take_while(|&other| other != (column, row))
                    .filter_map(|(column, row)| candidate(column, row));
                earlier.any(|other| are_within(self.spacing, other.position, position))
            };
            for row in REACH..REACH + size[1] {
                for column in REACH..REACH + size[0] {
                    if let Some(found) = candidate(column, row)
                        && !(is_far && is_crowded(column, row, found.position))
                    {
                        take(cell(column, row), found);
                    }
                }
            }
        });
    }

    /// The point that lies so far from a cell's centre.
    #[inline(always)]
    fn candidate(&self, cell: [i64; 2], offset: [f32; 2]) -> Candidate {
        let [(column, x_laps), (row, y_laps)] = from_fn(|axis| match self.tiles[axis] {
            Some((cells, length)) => {
                (cell[axis].rem_euclid(cells), cell[axis].div_euclid(cells) as f64 * length)
            }
            None => (cell[axis], 0.0),
        });
        let home: [f64; 2] =
            from_fn(|axis| ([column, row][axis] as f64 + (0.5 + f64::from(offset[axis]))) * self.sides[axis]);
        Candidate { position: [x_laps + home[0], y_laps + home[1]], home, id: id(self.seed, [column, row]) }
    }

    /// Whether the point of this id stays, where the density is so much.
    #[inline]
    pub fn keeps(&self, id: u64, density: f32) -> bool {
        ((derive(derive(self.seed, 3), id) >> 40) as f32 / (1 << 24) as f32) < density
    }
}

#[inline]
pub fn are_within(distance: f64, [a, b]: [f64; 2], [x, y]: [f64; 2]) -> bool {
    (a - x) * (a - x) + (b - y) * (b - y) < distance * distance
}

/// Every step is one-to-one on the low 24 bits of the two numbers.
fn id(seed: u64, [column, row]: [i64; 2]) -> u64 {
    const ALL: u64 = (1 << 48) - 1;
    let key = derive(derive(derive(seed, 2), (column >> 24) as u64), (row >> 24) as u64);
    let id = (((column as u64) << 24 | row as u64 & ALL >> 24) ^ key) & ALL;
    let mixed = |id: u64, factor: u64| (id ^ id >> 24).wrapping_mul(factor) & ALL;
    let id = mixed(mixed(id, 0x476D_1CE4_E5B9), 0x49BB_1331_11EB);
    id ^ id >> 24
}
