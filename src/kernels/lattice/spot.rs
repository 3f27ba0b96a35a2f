//! One axis of a lattice, and where samples fall along it.

use crate::kernels::lanes::prelude::*;

/// One axis of one octave's lattice.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub frequency: f32,
    /// In cells; 0 stands for 2^32.
    pub period: u32,
    /// `1 / period`, kept so that sampling never divides.
    pub per_period: f64,
    pub multiplier: u32,
    pub key: u32,
    /// How far the lattice is moved, in cells: by 0 unless it has bumps or is staggered.
    pub shift: f32,
}

/// What a generator needs to know about a cell.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// The hashes of its two corners.
    Corners,
    /// The table indices of its two corners, which lie at integers.
    Table,
    /// Its index, its hash and both its neighbours' hashes.
    Neighbours,
    /// As `Neighbours`, for a lattice that always has a shift.
    Shifted,
}

/// Names a [`Reach`] at compile time.
pub trait Reaches {
    const REACH: Reach;
    /// Whether to add an axis's shift without asking if it has one.
    const IS_SHIFTED: bool = matches!(Self::REACH, Reach::Shifted);
}

/// A reach on a lattice that is known to be staggered.
pub struct Staggered<R>(R);

impl<R: Reaches> Reaches for Staggered<R> {
    const REACH: Reach = R::REACH;
    const IS_SHIFTED: bool = true;
}

macro_rules! reaches {
    ($($name:ident),*) => {$(
        pub struct $name;
        impl Reaches for $name {
            const REACH: Reach = Reach::$name;
        }
    )*};
}
reaches!(Corners, Table, Neighbours, Shifted);

/// Where samples fall along one axis. Fields outside the generator's [`Reach`] mean nothing.
#[derive(Clone, Copy)]
pub struct Spot<L: Lanes> {
    /// From the cell's centre, in [-½, ½].
    pub offset: L::F,
    /// The hash of the cell, which is also that of its low corner.
    pub here: L::U,
    /// The hash of the next cell, which is also that of the high corner.
    pub next: L::U,
    pub previous: L::U,
    pub cell: L::U,
}

/// Spots in memory.
pub type Spots<L> = [<L as Lanes>::Floats; 5];

impl<L: Lanes> Spot<L> {
    #[inline(always)]
    pub fn store(self, reach: Reach, to: &mut Spots<L>) {
        to[0] = self.offset.store();
        to[1] = self.here.as_float().store();
        to[2] = self.next.as_float().store();
        if matches!(reach, Reach::Neighbours | Reach::Shifted) {
            to[3] = self.previous.as_float().store();
            to[4] = self.cell.as_float().store();
        }
    }

    #[inline(always)]
    pub fn load(lanes: L, from: &Spots<L>) -> Self {
        Self::from_fields(each!(field in 5 => lanes.load(&from[field])))
    }

    /// Sample `index` of `spots`, in every lane.
    #[inline(always)]
    pub fn splat(lanes: L, spots: &[Spots<L>], index: usize) -> Self {
        let from = &spots[index / L::N];
        Self::from_fields(each!(field in 5 => lanes.splat(from[field].as_ref()[index % L::N])))
    }

    #[inline(always)]
    fn from_fields([offset, here, next, previous, cell]: [L::F; 5]) -> Self {
        Spot { offset, here: here.bits(), next: next.bits(), previous: previous.bits(), cell: cell.bits() }
    }
}
