//! Finds the edges between samples that the surface crosses, and the cells around them.
//!
//! Each crossed edge becomes a quad, whose corners are the vertices of the four cells around it. Exactly one chunk must make
//! each quad. Within a chunk that is plain, and for an edge on a border the rule is:
//!
//! 1. Only the finest of the four cells' chunks may make it. A coarse edge is then replaced by its two fine halves.
//! 2. Of those cells, the first in the order of `AROUND` has it.
//!
//! So where all levels are equal, a chunk has the edges on its lower faces, and leaves those on its upper faces to its neighbours.

use std::ops::Range;

use super::bit_set::BitSet;
use super::levels::{Direction, Levels};
use crate::kernels::lanes::prelude::*;

/// The cells around an edge, as steps back along the two other axes.
const AROUND: [[i32; 2]; 4] = [[0, 0], [0, 1], [1, 0], [1, 1]];

/// The box of samples that a chunk needs. It starts one sample before the chunk. An edge or a cell has the index of its lowest sample.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Block {
    /// The chunk's.
    pub cells: [usize; 3],
    pub levels: Levels,
    /// The samples along each axis.
    pub size: [usize; 3],
}

impl Block {
    pub fn new(cells: [usize; 3], levels: Levels) -> Block {
        // Beside a coarser chunk, it also makes quads on its upper faces, which need the cells beyond those.
        Block { cells, levels, size: cells.map(|side| side + 2 + usize::from(levels.has_coarser())) }
    }

    pub fn strides(&self) -> [usize; 3] {
        strides(self.size)
    }

    pub fn samples(&self) -> usize {
        self.size.iter().product()
    }

    /// For a set of its samples, which may be shifted by a step along every axis.
    fn words(&self) -> usize {
        (self.samples() + self.strides().iter().sum::<usize>()) / 64 + 2
    }

    fn insert_box(&self, set: &mut BitSet, [xs, ys, zs]: [Range<usize>; 3]) {
        let [_, row, slice] = self.strides();
        for first in zs.flat_map(|z| ys.clone().map(move |y| z * slice + y * row)) {
            set.insert_all(first + xs.start..first + xs.end);
        }
    }

    /// The cells of one region along an axis, as far as they lie in the block.
    fn cells_on(&self, axis: usize, side: i32) -> Range<usize> {
        let ends = [0, 1, self.cells[axis] + 1, self.size[axis] - 1];
        ends[(side + 1) as usize]..ends[(side + 2) as usize]
    }

    /// The samples along an axis that are on the chunk's lower face, between its faces, or on its upper face.
    fn samples_on(&self, axis: usize, side: i32) -> Range<usize> {
        let ends = [1, 2, self.cells[axis] + 1, self.cells[axis] + 2];
        ends[(side + 1) as usize]..ends[(side + 2) as usize]
    }

    /// Whether the chunk has the edges along `axis` that lie on these sides, as `samples_on` has them, of the other two axes.
    fn owns(&self, axis: usize, sides: [i32; 2]) -> bool {
        let regions = AROUND.map(|back| {
            let mut region: Direction = [0; 3];
            for (other, (side, back)) in others(axis).into_iter().zip(sides.into_iter().zip(back)) {
                region[other] = if back == 0 { side.max(0) } else { side.min(0) };
            }
            region
        });
        regions.iter().all(|&region| self.levels.compared(region).is_ge())
            && regions.iter().find(|&&region| self.levels.compared(region).is_eq()) == Some(&[0; 3])
    }
}

pub fn strides([width, height, _]: [usize; 3]) -> [usize; 3] {
    [1, width, width * height]
}

/// The other two axes, in the order that makes the three right-handed.
pub fn others(axis: usize) -> [usize; 2] {
    [(axis + 1) % 3, (axis + 2) % 3]
}

/// What depends only on a block's shape. It is kept, since most chunks have the shape of the one before.
#[derive(Default)]
struct Masks {
    block: Block,
    /// The chunk's own edges along each axis.
    owned: [BitSet; 3],
    /// The cells that lie in coarser chunks.
    coarse: BitSet,
}

impl Masks {
    fn update(&mut self, block: &Block) {
        if self.block == *block {
            return;
        }
        for (axis, owned) in self.owned.iter_mut().enumerate() {
            owned.reset(block.words());
            for sides in (0..9).map(|index| [index % 3 - 1, index / 3 - 1]) {
                if block.owns(axis, sides) {
                    let mut ranges = [0, 1, 2].map(|axis| block.cells_on(axis, 0));
                    for (other, side) in others(axis).into_iter().zip(sides) {
                        ranges[other] = block.samples_on(other, side);
                    }
                    block.insert_box(owned, ranges);
                }
            }
        }
        self.coarse.reset(block.words());
        for region in block.levels.coarser() {
            block.insert_box(&mut self.coarse, [0, 1, 2].map(|axis| block.cells_on(axis, region[axis])));
        }
        self.block = *block;
    }
}

/// Lists of indices into a block.
#[derive(Default)]
pub struct Crossings {
    /// The chunk's own crossed edges along each axis.
    pub edges: [Vec<u32>; 3],
    /// The cells around those, at the chunk's own level.
    pub cells: Vec<u32>,
    /// The others, which are parts of coarser cells.
    pub coarse_cells: Vec<u32>,
    masks: Masks,
    solid: BitSet,
    around: BitSet,
    found: BitSet,
}

impl Crossings {
    #[inline(always)]
    pub fn find<L: Lanes>(&mut self, lanes: L, block: &Block, samples: &[f32]) {
        let Crossings { edges, cells, coarse_cells, masks, solid, around, found } = self;
        solid.reset(block.words());
        solid.mark_solid(lanes, samples);
        if [0, samples.len()].contains(&solid.count()) {
            return edges.iter_mut().chain([cells, coarse_cells]).for_each(Vec::clear);
        }

        masks.update(block);
        around.reset(block.words());
        found.reset(block.words());
        let strides = block.strides();
        for axis in 0..3 {
            let ends = solid.0.iter().zip(solid.ahead(strides[axis]));
            for ((crossed, (near, far)), owned) in found.0.iter_mut().zip(ends).zip(&masks.owned[axis].0) {
                *crossed = (near ^ far) & owned;
            }
            found.list(&mut edges[axis]);
            let [u, v] = others(axis).map(|other| strides[other]);
            for back in [0, u, v, u + v] {
                for (cell, crossed) in around.0.iter_mut().zip(found.ahead(back)) {
                    *cell |= crossed;
                }
            }
        }
        for ((part, cell), coarse) in found.0.iter_mut().zip(&mut around.0).zip(&masks.coarse.0) {
            (*part, *cell) = (*cell & coarse, *cell & !coarse);
        }
        around.list(cells);
        found.list(coarse_cells);
    }
}
