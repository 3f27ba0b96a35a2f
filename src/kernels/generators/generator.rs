//! What every generator provides.

use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::{Axis, Reaches, Spot};

/// One octave's lattice and strength.
#[derive(Clone, Copy, Debug)]
pub struct Octave {
    pub axes: [Axis; 4],
    pub key: u32,
    pub amplitude: f32,
    /// Whether its axes have a shift that its generator would not otherwise give them.
    pub is_staggered: bool,
}

impl Octave {
    /// The numbers that tell it from another of its generator.
    pub fn settings(&self) -> impl Iterator<Item = u32> + use<> {
        let axes =
            self.axes.map(|axis| [axis.frequency.to_bits(), axis.period, axis.key, axis.shift.to_bits()]);
        [self.key, self.amplitude.to_bits()].into_iter().chain(axes.into_iter().flatten())
    }
}

/// What slopes are measured by.
#[derive(Clone, Copy)]
pub enum Per {
    Cell,
    Unit,
}

impl Per {
    /// What an octave's slopes per cell are multiplied by.
    #[inline(always)]
    pub fn rates(self, octave: &Octave) -> [f32; 4] {
        each!(axis in 4 => if let Per::Unit = self { octave.axes[axis].frequency } else { 1.0 })
    }
}

/// What becomes of the output that an octave is written to.
#[derive(Clone, Copy, PartialEq)]
pub enum Write {
    Replace,
    Add,
}

/// How an octave joins an output.
#[derive(Clone, Copy)]
pub struct Joining {
    pub write: Write,
    pub per: Per,
}

/// A value, and its slopes per cell.
pub type Sample<L, const D: usize> = (<L as Lanes>::F, [<L as Lanes>::F; D]);

pub trait Generator: Copy {
    type Reach: Reaches;
    /// The least and the most dimensions that it is compiled for.
    const LEAST_DIMENSIONS: usize = 2;
    const DIMENSIONS: usize;
    /// Whether it has [`curvature`](Generator::curvature).
    const CURVED: bool;
    /// Whether its octaves can run side by side, which leaves little work to its loops for one lane.
    const IN_LANES: bool = false;

    /// The axis to locate a coordinate on.
    #[inline(always)]
    fn axis<const D: usize>(octave: &Octave, axis: usize) -> Axis {
        octave.axes[axis]
    }

    /// The same for an octave that is not staggered, with which the compiler can drop the test for that.
    #[inline(always)]
    fn unstaggered_axis<const D: usize>(octave: &Octave, axis: usize) -> Axis {
        let axis = Self::axis::<D>(octave, axis);
        if const { Self::Reach::IS_SHIFTED } { axis } else { Axis { shift: 0.0, ..axis } }
    }

    /// One octave, times its amplitude, plus `sum`. Adding to -0 changes nothing, not even the sign
    /// of a zero. The slopes mean nothing unless `SLOPES` is set.
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D>;

    /// The second derivative along two axes, the lower first. It is asked only of a `CURVED` generator.
    fn curvature<L: Lanes, const D: usize>(
        self,
        _: L,
        _: &Octave,
        _: &[Spot<L>; D],
        _axes: [usize; 2],
    ) -> L::F {
        const { assert!(!Self::CURVED, "a curved generator must define its curvature") };
        unreachable!("this generator has no curvature")
    }
}

/// The axes after x, in the order in which they are combined. Rows run along x and are stacked
/// along y, so with y last a grid can share all the other work between rows.
#[inline(always)]
pub fn later_axes<const D: usize>() -> impl Iterator<Item = usize> {
    (1..D).rev()
}
