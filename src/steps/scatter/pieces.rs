//! Goes through a box a board at a time, and thins each board's points by the density.

use super::boards::Boards;
use super::cells::{Cells, FARTHEST};
use super::scattered::Scattered;
use crate::engine::points;
use crate::error::{Error, require};
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Planes;
use crate::sample::sampler::Sampler;

/// In cells along x and y. With its margin, a board fits the second-level cache.
const BOARD: [u64; 2] = [224, 96];

/// Fails unless a field can be scattered in a box with this spacing, which has been checked.
pub fn check(sampler: &Sampler, corners @ [from, to]: [[f64; 2]; 2], spacing: f64) -> Result<(), Error> {
    sampler.bounds(2)?;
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
    )
}

/// The points of one kind.
pub struct Pieces {
    sampler: Sampler,
    corners: [[f64; 2]; 2],
    cells: Cells,
    /// The output that is their density.
    kind: u8,
    pub boards: Boards,
}

impl Pieces {
    /// The arguments have passed their [`check`].
    pub fn new(sampler: &Sampler, corners: [[f64; 2]; 2], cells: Cells, kind: u8) -> Pieces {
        Pieces { sampler: sampler.clone(), corners, cells, kind, boards: Boards::new(&cells, corners, BOARD) }
    }

    /// The points of some cells that lie in the box, and that the density keeps.
    fn points(&self, first: [i64; 2], size: [usize; 2]) -> Scattered {
        let (mut found, mut homes, [from, to]) =
            (Scattered::default(), [Vec::new(), Vec::new()], self.corners);
        let repeats = self.cells.repeat();
        self.cells.each_point(self.sampler.kernel, first, size, |_, point| {
            if (0..2).all(|axis| (from[axis]..to[axis]).contains(&point.position[axis])) {
                found.x.push(point.position[0]);
                found.y.push(point.position[1]);
                found.id.push(point.id);
                if repeats {
                    homes.iter_mut().zip(point.home).for_each(|(list, x)| list.push(x));
                }
            }
        });
        found.kind = vec![self.kind; found.id.len()];
        found.values = vec![vec![0.0; found.id.len()]; self.sampler.program.outputs];
        let mut planes: Vec<Planes> = found.values.iter_mut().map(|values| Planes::new(values, [])).collect();
        let lists = if repeats { homes.each_ref() } else { [&found.x, &found.y] };
        points::fill(
            &self.sampler.unchecked_call(2, Wanted::Values),
            &lists.map(|list| Coordinates::Double(list)),
            &mut planes,
        );

        let densities = found.id.iter().zip(&found.values[usize::from(self.kind)]);
        let kept: Vec<bool> = densities.map(|(&id, &density)| self.cells.keeps(id, density)).collect();
        found.retain(&kept);
        found
    }
}

impl Iterator for Pieces {
    type Item = Scattered;

    fn next(&mut self) -> Option<Scattered> {
        self.boards.next().map(|(first, size)| self.points(first, size))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.boards.size_hint()
    }
}
