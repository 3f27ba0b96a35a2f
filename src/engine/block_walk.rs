//! Cuts a grid into blocks, and goes through them.

use std::array::from_fn;

use super::block::{Block, Start};
use super::grid_axis::GridAxis;
use super::inputs::pad;
use super::routines::Routines;
use crate::compiler::axes::Arrangement;
use crate::kernels::generators::region::Region;
use crate::kernels::lanes::inline::each;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::strided::Strided;

/// A box of a grid's samples.
#[derive(Clone, Copy)]
pub struct Portion {
    pub corner: [usize; 4],
    pub size: [usize; 4],
}

impl Portion {
    #[inline(always)]
    pub fn all_of(axes: &[GridAxis; 4]) -> Portion {
        Portion { corner: [0; 4], size: each!(axis in 4 => axes[axis].size) }
    }

    #[inline(always)]
    pub fn samples(&self) -> usize {
        self.size.into_iter().product()
    }
}

/// The length of a block along each axis. The last block takes in a sliver after it, and so may be a quarter longer.
#[derive(Clone, Copy)]
pub struct BlockSides(pub [usize; 4]);

impl BlockSides {
    /// Halves the sides until `fits` accepts the largest block of a box of this size, or none can be halved.
    /// `weights` says how readily each axis is cut.
    #[inline(always)]
    pub fn shrunk(
        mut self,
        size: [usize; 4],
        weights: [usize; 4],
        mut fits: impl FnMut([usize; 4]) -> bool,
    ) -> BlockSides {
        while !fits(self.largest_block(size)) {
            self.0 = from_fn(|axis| size[axis].min(self.0[axis]).next_power_of_two());
            let can_halve = |&axis: &usize| self.0[axis] > if axis == 0 { MAX_LANES } else { 1 };
            let Some(longest) = (0..4).filter(can_halve).max_by_key(|&axis| self.0[axis] * weights[axis])
            else {
                break;
            };
            self.0[longest] /= 2;
        }
        self
    }

    /// A block's length along an axis that has so many samples left.
    #[inline(always)]
    fn with_left(&self, axis: usize, left: usize) -> usize {
        if left <= self.0[axis] + self.0[axis] / 4 { left } else { self.0[axis] }
    }

    /// The sides are powers of two.
    #[inline(always)]
    pub fn largest_block(&self, size: [usize; 4]) -> [usize; 4] {
        each!(axis in 4 => self.with_left(axis, size[axis].min(self.0[axis] + (size[axis] & (self.0[axis] - 1)))))
    }
}

/// Each axis's coordinates, for a grid that has no even steps.
pub type Listed<'a> = [&'a [f64]; 4];

/// Goes through the blocks of a part of a grid, along the inner axis first.
pub struct BlockWalk<'a> {
    axes: &'a [GridAxis; 4],
    listed: Option<Listed<'a>>,
    within: Portion,
    sides: BlockSides,
    inner_axis: usize,
    /// The block that it is at.
    pub at: Portion,
}

impl<'a> BlockWalk<'a> {
    #[inline(always)]
    pub fn new(axes: &'a [GridAxis; 4], within: Portion, sides: BlockSides, inner_axis: usize) -> Self {
        let at = Portion {
            corner: within.corner,
            size: each!(axis in 4 => sides.with_left(axis, within.size[axis])),
        };
        BlockWalk { axes, listed: None, within, sides, inner_axis, at }
    }

    #[inline(always)]
    pub fn listing(self, listed: Option<Listed<'a>>) -> Self {
        BlockWalk { listed, ..self }
    }

    /// From one sample to the next along each axis, in the outputs.
    #[inline(always)]
    pub fn strides(&self) -> [usize; 4] {
        let [x, y, z] = each!(axis in 3 => self.axes[axis].size);
        [1, x, x * y, x * y * z]
    }

    /// The place of the block's first sample in the outputs.
    #[inline(always)]
    pub fn first(&self) -> usize {
        self.at.corner.into_iter().zip(self.strides()).map(|(index, stride)| index * stride).sum()
    }

    /// Lists the block's coordinates in `lists`.
    #[inline(always)]
    pub fn region<'c>(
        &self,
        routines: &dyn Routines,
        dimensions: usize,
        mut lists: &'c mut [f64],
    ) -> Region<'c> {
        let mut region = Region { axes: [&[]; 4], size: self.at.size };
        for axis in 0..dimensions {
            let len = (region.size[axis] + MAX_LANES).next_multiple_of(MAX_LANES);
            let list = lists.split_off_mut(..len).unwrap_or_default();
            match self.listed {
                None => routines.count(&self.axes[axis], self.at.corner[axis], list),
                Some(listed) => {
                    list[..region.size[axis]]
                        .copy_from_slice(&listed[axis][self.at.corner[axis]..][..region.size[axis]]);
                    pad(list, region.size[axis]);
                }
            }
            region.axes[axis] = list;
        }
        region
    }

    #[inline(always)]
    pub fn block<'c>(&self, Region { axes, size }: Region<'c>, arrangement: Arrangement) -> Block<'c> {
        let coordinates = each!(axis in 4 => Coordinates::Double(axes[axis]));
        Block {
            size,
            arrangement,
            coordinates,
            first: self.first(),
            in_outputs: Strided::new(size, self.strides()),
        }
    }

    /// Moves to the next block, if there is one.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<Start> {
        if self.at.size == self.within.size {
            return None;
        }
        let (inner, Portion { corner, size }) = (self.inner_axis, self.within);
        for axis in [inner].into_iter().chain((0..4).filter(|&axis| axis != inner)) {
            let (next, end) = (self.at.corner[axis] + self.at.size[axis], corner[axis] + size[axis]);
            self.at.corner[axis] = if next < end { next } else { corner[axis] };
            self.at.size[axis] = self.sides.with_left(axis, end - self.at.corner[axis]);
            if next < end {
                return Some(if axis == inner { Start::Onwards } else { Start::Afresh });
            }
        }
        None
    }
}
