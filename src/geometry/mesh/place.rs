//! Where a chunk lies, and the boxes of samples in and around it.

use std::array::from_fn;

use super::levels::Levels;
use crate::error::{Error, require};
use crate::{Field, Grid};

/// With 12 bits for a vertex's place in its cell, positions stay exact in an `f32`.
const MOST_SIDE: usize = 1024;
/// That is 256³. Every index then fits a `u32`.
const MOST_CELLS: usize = 1 << 24;
/// The most samples that are read beyond either end of a chunk.
const MARGIN: i64 = 2;

/// A chunk's grid and levels, which have passed the checks.
#[derive(Clone, Copy)]
pub struct Place<const D: usize> {
    pub grid: Grid<D>,
    pub levels: Levels,
}

/// The field of a chunk's own level, and that of the next coarser one.
#[derive(Clone, Copy)]
pub struct LevelFields<'a> {
    pub own: &'a Field,
    pub coarser: &'a Field,
}

impl<const D: usize> Place<D> {
    pub fn new(grid: Grid<D>, levels: Levels) -> Result<Self, Error> {
        let (size, start, step) = (grid.size(), grid.get_start(), grid.get_step());
        let fits = size.iter().all(|side| (1..=MOST_SIDE).contains(side))
            && size.iter().product::<usize>() <= MOST_CELLS;
        require(fits, "a chunk's size", size, "from 1 to 1024 along each axis, and at most 256³ in all")?;
        for axis in 0..D {
            let ends = [-MARGIN, size[axis] as i64 + MARGIN].map(|offset| start[axis].checked_add(offset));
            if ends.contains(&None) {
                return Err(Error::GridOverflow { axis });
            }
        }
        let is_usable = step.iter().all(|step| (1e-30..=1e30).contains(&step.abs()));
        require(is_usable, "a chunk's step", step, "from 1e-30 to 1e30 along each axis, with either sign")?;
        let origin = grid.get_origin();
        require(origin.iter().all(|x| x.is_finite()), "a chunk's origin", origin, "finite")?;

        levels.check(D)?;
        if levels.has_coarser() {
            let expected = "even along every axis, since a neighbour is coarser";
            require(start.iter().all(|start| start % 2 == 0), "a chunk's start", start, expected)?;
            require(size.iter().all(|side| side % 2 == 0), "a chunk's size", size, expected)?;
        }
        Ok(Place { grid, levels })
    }

    /// One field serves every level. Of more, level `i` has field `i`.
    pub fn fields<'a>(&self, all: &'a [Field]) -> Result<LevelFields<'a>, Error> {
        let own = self.levels.own();
        let coarser = own + u32::from(self.levels.has_coarser());
        let fields = match (all, all.get(own as usize), all.get(coarser as usize)) {
            ([only], ..) => LevelFields { own: only, coarser: only },
            (_, Some(own), Some(coarser)) => LevelFields { own, coarser },
            _ => {
                let expected = format!("1, or one for each level from 0 to {coarser}");
                return Err(Error::setting("the number of fields", all.len(), expected));
            }
        };
        fields.own.bounds(D).and(fields.coarser.bounds(D)).map(|_| fields)
    }

    /// Whether an odd number of steps is negative, which turns triangles inside out.
    pub fn is_mirrored(&self) -> bool {
        self.grid.get_step().iter().filter(|&&step| step < 0.0).count() % 2 == 1
    }

    /// The position that is so many cells from the chunk's corner. Neighbouring chunks get the same bits.
    pub fn position(&self, cells: [f64; D]) -> [f64; D] {
        let (origin, start, step) = (self.grid.get_origin(), self.grid.get_start(), self.grid.get_step());
        from_fn(|axis| origin[axis] + (start[axis] as f64 + cells[axis]) * step[axis])
    }

    /// The same chunk on the next coarser level's grid.
    pub fn coarser_grid(&self) -> Grid<D> {
        Grid::new(self.grid.size().map(|side| side / 2))
            .start(self.grid.get_start().map(|start| start / 2))
            .origin(self.grid.get_origin())
            .step(self.grid.get_step().map(|step| 2.0 * step))
    }
}

/// The samples from `first` to `last`, which are counted from a grid's own first sample.
pub fn samples_between<const D: usize>(grid: &Grid<D>, first: [i64; D], last: [i64; D]) -> Grid<D> {
    Grid::new(from_fn(|axis| (last[axis] - first[axis] + 1) as usize))
        .start(from_fn(|axis| grid.get_start()[axis] + first[axis]))
        .origin(grid.get_origin())
        .step(grid.get_step())
}
