//! Goes through a box a board at a time, and thins each board's points by the density.

use std::array::from_fn;

use super::darts::{Board, REACH};
use crate::basics::local::{Local, with_local};
use crate::engine::points;
use crate::error::{Error, require};
use crate::kernels::dispatch::on_vectors;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::keys::derive;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Planes;
use crate::sample::sampler::Sampler;

/// A cell's side, in spacings. It is a little over 1/√2, which leaves room for the rounding of positions.
const SIDE: f64 = 0.7078;
/// So many cells out, that rounding can take up all the room.
const FAR: i64 = 1 << 38;
/// In spacings. Beyond it, positions are coarser than a sixteenth of a cell.
const FARTHEST: f64 = 1e14;
/// In cells along x and y. With its margin, a board fits the second-level cache.
const BOARD: [u64; 2] = [224, 96];

thread_local! {
    static OWN: Local<Board> = Local::default();
}

/// The points of [`Field::scatter`](crate::Field::scatter), as lists of one length.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scattered {
    /// Each point's first coordinate.
    pub x: Vec<f64>,
    /// Its second.
    pub y: Vec<f64>,
    /// A random number below 2^48, which is the same in every box. Two points with one id are most unlikely, and
    /// impossible within an aligned square of 11 million spacings.
    pub id: Vec<u64>,
    /// For each of the field's outputs, its value at each point. The first is the density.
    pub values: Vec<Vec<f32>>,
}

pub struct Pieces {
    sampler: Sampler,
    corners: [[f64; 2]; 2],
    spacing: f64,
    seed: u64,
    /// The cells that may hold a point of the box.
    first: [i64; 2],
    size: [u64; 2],
    /// The next board's first cell, counted from `first`.
    next: [u64; 2],
}

impl Pieces {
    pub fn new(
        sampler: &Sampler,
        corners @ [from, to]: [[f64; 2]; 2],
        spacing: f64,
        seed: u64,
    ) -> Result<Pieces, Error> {
        sampler.bounds(2)?;
        require((1e-15..=1e15).contains(&spacing), "the spacing", spacing, "above 0: from 1e-15 to 1e15")?;
        let is_near = corners.as_flattened().iter().all(|x| x.abs() <= FARTHEST * spacing);
        require(
            is_near,
            "the box",
            corners,
            "within 1e14 spacings of the origin, where positions can tell points apart",
        )?;
        require(
            (0..2).all(|axis| from[axis] <= to[axis]),
            "the box",
            corners,
            "given with its lower corner first",
        )?;
        let cell = |x: f64| (x / (SIDE * spacing)).floor() as i64;
        let (first, is_empty) = (from.map(|x| cell(x) - 1), (0..2).any(|axis| from[axis] == to[axis]));
        let size = from_fn(|axis| if is_empty { 0 } else { (cell(to[axis]) + 2 - first[axis]) as u64 });
        Ok(Pieces { sampler: sampler.clone(), corners, spacing, seed, first, size, next: [0; 2] })
    }

    /// About how many are looked at, which for a thin box is mostly its margin.
    pub fn cells(&self) -> f64 {
        self.size.into_iter().map(|side| side as f64 + 8.0).product()
    }

    /// The points of some cells that lie in the box.
    fn points(&self, board: &mut Board, first: [i64; 2], size: [usize; 2]) -> Scattered {
        // The cells that `is_crowded` looks at.
        let (start, around) = (first.map(|first| first - REACH as i64), size.map(|size| size + 2 * REACH));
        on_vectors!(self.sampler.kernel.with_vectors(), lanes => board.play(lanes, self.seed, start, around));
        let position = |column: usize, row: usize| {
            let (point, cell) =
                (board.point(column, row)?, [start[0] + column as i64, start[1] + row as i64]);
            Some(from_fn(|axis| (cell[axis] as f64 + (0.5 + f64::from(point[axis]))) * (SIDE * self.spacing)))
        };
        let is_crowded = |column: usize, row: usize, [x, y]: [f64; 2]| {
            let around = (row - REACH..=row)
                .flat_map(|row| (column - REACH..=column + REACH).map(move |column| (column, row)));
            let mut earlier = around
                .take_while(|&other| other != (column, row))
                .filter_map(|(column, row)| position(column, row));
            earlier
                .any(|[a, b]: [f64; 2]| (a - x) * (a - x) + (b - y) * (b - y) < self.spacing * self.spacing)
        };

        let (mut found, [from, to], is_far) =
            (Scattered::default(), self.corners, first.iter().any(|first| first.abs() > FAR));
        for row in REACH..REACH + size[1] {
            for column in REACH..REACH + size[0] {
                let Some(at @ [x, y]) = position(column, row) else { continue };
                if (0..2).all(|axis| (from[axis]..to[axis]).contains(&at[axis]))
                    && !(is_far && is_crowded(column, row, at))
                {
                    found.x.push(x);
                    found.y.push(y);
                    found.id.push(id(self.seed, [start[0] + column as i64, start[1] + row as i64]));
                }
            }
        }
        found
    }

    fn thinned(&self, mut found: Scattered) -> Scattered {
        found.values = vec![vec![0.0; found.id.len()]; self.sampler.program.outputs];
        let mut planes: Vec<Planes> = found.values.iter_mut().map(|values| Planes::new(values, [])).collect();
        let lists = [Coordinates::Double(&found.x), Coordinates::Double(&found.y)];
        points::fill(&self.sampler.unchecked_call(2, Wanted::Values), &lists, &mut planes);

        let key = derive(self.seed, 3);
        let is_kept =
            |(&id, &density): (&u64, &f32)| ((derive(key, id) >> 40) as f32 / (1 << 24) as f32) < density;
        let kept: Vec<bool> = found.id.iter().zip(&found.values[0]).map(is_kept).collect();
        keep(&mut found.x, &kept);
        keep(&mut found.y, &kept);
        keep(&mut found.id, &kept);
        found.values.iter_mut().for_each(|values| keep(values, &kept));
        found
    }
}

fn keep<T: Copy>(list: &mut Vec<T>, kept: &[bool]) {
    let mut len = 0;
    for (place, &is_kept) in kept.iter().enumerate() {
        list[len] = list[place];
        len += usize::from(is_kept);
    }
    list.truncate(len);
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

impl Iterator for Pieces {
    type Item = Scattered;

    fn next(&mut self) -> Option<Scattered> {
        let [column, row] = Some(self.next).filter(|next| next[1] < self.size[1])?;
        let first = from_fn(|axis| self.first[axis] + self.next[axis] as i64);
        let size = from_fn(|axis| BOARD[axis].min(self.size[axis] - self.next[axis]) as usize);
        self.next =
            if column + BOARD[0] < self.size[0] { [column + BOARD[0], row] } else { [0, row + BOARD[1]] };
        Some(self.thinned(with_local(&OWN, |board| self.points(board, first, size))))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let [columns, rows] = from_fn(|axis| u128::from(self.size[axis].div_ceil(BOARD[axis])));
        let done = u128::from(self.next[1] / BOARD[1]) * columns + u128::from(self.next[0] / BOARD[0]);
        let left = usize::try_from(columns * rows - done).ok();
        (left.unwrap_or(usize::MAX), left)
    }
}
