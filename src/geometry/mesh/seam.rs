//! Joins a chunk to its coarser neighbours. The fine chunk does all the work, and a coarse one only leaves out the edges that
//! touch it.
//!
//! ```text
//!   fine chunk | coarse chunk
//!    o----o----O---------O        o  a sample of the fine field
//!    | a  | b  |         |        O  a sample of the coarse field
//!    o----o----+    C    |        +  the mean of the O on either side
//!    | c  | d  |         |
//!    o----o----O---------O
//! ```
//!
//! The fine chunk takes its samples on the border from the coarse field. So the two agree on where the surface crosses the border,
//! however their fields differ. It also works out the vertex of the coarse cell C, just as the coarse chunk does. It then meshes as
//! usual, with that vertex standing for every fine cell within C. The quad of the edge at + thus becomes the triangle b, d, C.

use std::array::from_fn;

use super::edges::{Block, strides};
use super::place::{Place, samples_between};
use crate::basics::local::room;
use crate::{Error, Field};

/// The samples of the coarser level, in the smallest box that holds the coarse cells which touch the chunk.
#[derive(Default)]
pub struct Seam {
    pub samples: Vec<f32>,
    pub size: [usize; 3],
    /// The first sample's index, in coarse cells from the chunk's corner.
    pub first: [i64; 3],
    /// The coarse cells that need a vertex.
    pub cells: Vec<u32>,
    /// Each coarse cell's vertex, once it has one.
    vertices: Vec<Option<u32>>,
}

/// The first and the last sample of a region along an axis, for a chunk of so many cells, up to one cell beyond it.
fn ends(cells: usize, side: i32) -> [i64; 2] {
    let ends = [-1, 0, cells as i64, cells as i64 + 1];
    [ends[(side + 1) as usize], ends[(side + 2) as usize]]
}

impl Seam {
    /// Fills the coarse samples, and replaces each of the block's samples that touches a coarser chunk by their blend.
    pub fn fill(
        &mut self,
        field: &Field,
        place: &Place<3>,
        block: &Block,
        fine: &mut [f32],
    ) -> Result<(), Error> {
        let spans = |axis: usize| {
            block.levels.coarser().flat_map(move |region| ends(block.cells[axis] / 2, region[axis]))
        };
        self.first = from_fn(|axis| spans(axis).min().unwrap_or(0));
        let last = from_fn(|axis| spans(axis).max().unwrap_or(0));
        let grid = samples_between(&place.coarser_grid(), self.first, last);
        self.size = grid.size();
        field.fill_grid(&grid, room(&mut self.samples, grid.samples()?))?;

        let [_, row, slice] = block.strides();
        for region in block.levels.coarser() {
            let [xs, ys, zs] =
                from_fn(|axis| ends(block.cells[axis], region[axis])).map(|[first, last]| first..=last);
            for (z, y) in zs.flat_map(|z| ys.clone().map(move |y| (z, y))) {
                let first = (z + 1) as usize * slice + (y + 1) as usize * row;
                xs.clone().for_each(|x| fine[first + (x + 1) as usize] = self.blend([x, y, z]));
            }
        }
        Ok(())
    }

    /// The offset of the coarse sample at or below a fine one, along one axis.
    fn offset(&self, axis: usize, fine: i64) -> usize {
        ((fine >> 1) - self.first[axis]) as usize * strides(self.size)[axis]
    }

    /// The mean of the coarse samples around a fine one. In `f64`, a mean of solid samples is always solid.
    fn blend(&self, fine: [i64; 3]) -> f32 {
        let [xs, ys, zs] = from_fn(|axis| [0, 1].map(|up| self.offset(axis, fine[axis] + up)));
        let sum = |[a, b]: [f64; 2]| a + b;
        let along_x = |first: usize| sum(xs.map(|x| f64::from(self.samples[first + x])));
        (sum(zs.map(|z| sum(ys.map(|y| along_x(z + y))))) / 8.0) as f32
    }

    /// Lists the coarse cells that hold these cells of the block. Their vertices are numbered from `first_vertex`, and
    /// `vertices` gets one for each of the block's cells.
    pub fn gather(&mut self, block: &Block, parts: &[u32], first_vertex: u32, vertices: &mut [u32]) {
        self.cells.clear();
        self.vertices.clear();
        self.vertices.resize(self.size.iter().product(), None);
        for &part in parts {
            let index = |axis: usize| (part as usize / block.strides()[axis] % block.size[axis]) as i64 - 1;
            let cell: usize = (0..3).map(|axis| self.offset(axis, index(axis))).sum();
            vertices[part as usize] = *self.vertices[cell].get_or_insert_with(|| {
                self.cells.push(cell as u32);
                first_vertex + self.cells.len() as u32 - 1
            });
        }
    }
}
