//! Sets of a block's axes.

use std::fmt;

use crate::error::AXES;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Axes(u8);

impl Axes {
    pub const NONE: Axes = Axes(0);
    /// How many sets there are.
    pub const SETS: usize = 16;

    pub fn only(axis: usize) -> Axes {
        Axes(1 << axis)
    }

    pub fn those(has: impl Fn(usize) -> bool) -> Axes {
        (0..4).filter(|&axis| has(axis)).map(Axes::only).fold(Axes::NONE, Axes::with)
    }

    pub fn with(self, other: Axes) -> Axes {
        Axes(self.0 | other.0)
    }

    pub fn has(self, axis: usize) -> bool {
        self.0 >> axis & 1 == 1
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// Below `SETS`.
    pub fn number(self) -> usize {
        self.0.into()
    }

    /// The size of the part of a block that lies along these axes.
    #[inline]
    pub fn of(self, size: [usize; 4]) -> [usize; 4] {
        std::array::from_fn(|axis| if self.has(axis) { size[axis] } else { 1 })
    }

    #[inline]
    pub fn samples(self, size: [usize; 4]) -> usize {
        self.of(size).into_iter().product()
    }
}

impl fmt::Display for Axes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (0..4).filter(|&axis| self.has(axis)).try_for_each(|axis| f.write_str(AXES[axis]))
    }
}

/// How a call's samples are arranged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrangement {
    /// With more than one sample along these axes.
    Grid(Axes),
    /// In a list, which is a block's x axis.
    Points,
}

impl Arrangement {
    /// The axes of a block.
    pub fn axes(self) -> Axes {
        if let Arrangement::Grid(axes) = self { axes } else { Axes::only(0) }
    }

    /// Those along which one of the caller's coordinates varies.
    pub fn axes_of(self, coordinate: usize) -> Axes {
        match self {
            Arrangement::Grid(axes) => Axes::those(|axis| axis == coordinate && axes.has(axis)),
            Arrangement::Points => Axes::only(0),
        }
    }

    /// Up to `Axes::SETS`.
    pub fn number(self) -> usize {
        if let Arrangement::Grid(axes) = self { axes.number() } else { Axes::SETS }
    }
}
