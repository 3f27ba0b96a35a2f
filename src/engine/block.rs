//! The samples that are computed together, and where their results are held.

use std::ops::Range;

use crate::compiler::axes::{Arrangement, Axes};
use crate::compiler::registers::{Class, Content};
use crate::graph::nodes::Node;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::strided::Strided;

#[derive(Clone, Copy)]
pub struct Block<'a> {
    /// Points lie along x.
    pub size: [usize; 4],
    pub arrangement: Arrangement,
    /// The caller's coordinates, padded as a `Region`'s are, or for points to a multiple of `MAX_LANES`.
    pub coordinates: [Coordinates<'a>; 4],
    /// The place of its first sample in the outputs, and of the others from there.
    pub first: usize,
    pub in_outputs: Strided,
}

/// What a block has from the one before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Afresh,
    /// It lies next along the inner axis, so the kept results hold.
    Onwards,
}

/// Where a register lies among the floats for registers.
#[derive(Clone, Copy, Debug)]
pub struct Address {
    pub start: u32,
    /// From one plane to the next. It is also how many coordinates there is room for.
    pub stride: u32,
    pub class: Class,
}

impl Address {
    /// Where a value may have so many slopes.
    #[inline(always)]
    pub fn floats(self, slopes: usize) -> Range<usize> {
        self.start as usize..self.start as usize + self.class.content.planes(slopes) * self.stride as usize
    }

    /// The place of a strip's first sample in each plane.
    #[inline(always)]
    pub fn first_of(self, strip: &Strip) -> usize {
        if self.class.is_strip { 0 } else { strip.samples.start }
    }

    #[inline(always)]
    pub fn has_slopes(self) -> bool {
        matches!(self.class.content, Content::WithSlopes(_))
    }
}

/// Where a node's result is.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Held {
    /// It is this value for every sample, with no slope.
    Level(f32),
    /// In the caller's coordinates along an axis.
    Given {
        axis: usize,
        axes: Axes,
    },
    In(Address),
    /// It went straight to the caller's memory, and nothing else reads it.
    Delivered,
}

impl Held {
    /// That of a node that needs no computing.
    #[inline(always)]
    pub fn given(node: &Node, arrangement: Arrangement) -> Option<Held> {
        match *node {
            Node::Constant(value) => Some(Held::Level(value)),
            Node::Axis(axis) => Some(Held::Given { axis, axes: arrangement.axes_of(axis) }),
            _ => None,
        }
    }

    /// Those along which it has more than one sample.
    #[inline(always)]
    pub fn axes(self) -> Axes {
        match self {
            Held::Level(_) | Held::Delivered => Axes::NONE,
            Held::Given { axes, .. } => axes,
            Held::In(address) => address.class.axes,
        }
    }
}

/// Some of the samples of a block's part that lies along `axes`.
#[derive(Clone)]
pub struct Strip {
    pub axes: Axes,
    pub samples: Range<usize>,
}

impl Strip {
    #[inline(always)]
    pub fn whole(axes: Axes, block: &Block) -> Strip {
        Strip { axes, samples: 0..axes.samples(block.size) }
    }

    #[inline(always)]
    pub fn padded_len(&self) -> usize {
        self.samples.len().next_multiple_of(MAX_LANES)
    }

    /// The length of the rows that its samples lie in.
    #[inline(always)]
    pub fn width(&self, block: &Block) -> usize {
        self.axes.of(block.size).into_iter().find(|&side| side > 1).unwrap_or(1)
    }

    /// In parts of up to `most` samples.
    #[inline(always)]
    pub fn parts(&self, most: usize) -> impl Iterator<Item = Strip> + use<> {
        let (axes, Range { mut start, end }) = (self.axes, self.samples.clone());
        std::iter::from_fn(move || {
            let samples = start..end.min(start + most);
            start = samples.end;
            (!samples.is_empty()).then_some(Strip { axes, samples })
        })
    }
}
