//! Flat steps with smooth ramps between them.

use super::bits::bits;
use super::known::Range;
use super::rule::{Outline, Rule, clamp, floor, saturate};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::lattice::fade::fade;

#[derive(Clone, Copy, Debug)]
pub struct Terrace {
    height: f32,
    steepness: f32,
}

bits!(Terrace { height, steepness });

/// Where a value lies on the stairs.
struct Stair<L: Lanes> {
    /// The number of the terrace below it.
    level: L::F,
    /// The offset on the ramp to the next, in [-½, ½].
    ramp: L::F,
}

impl Terrace {
    pub fn new(height: f32, ramp: f32) -> Terrace {
        // A ramp of 0 is as steep as this, which is a cliff at `f32` precision.
        Terrace { height, steepness: (1.0 / ramp).min((1 << 30) as f32) }
    }

    #[inline(always)]
    fn stair<L: Lanes>(&self, lanes: L, value: L::F) -> Stair<L> {
        let (half, steps) = (lanes.splat(0.5), saturate(lanes, value * lanes.splat(1.0 / self.height)));
        let level = floor(lanes, steps);
        let ramp =
            clamp::<L>((steps - level - half) * lanes.splat(self.steepness), [lanes.splat(-0.5), half]);
        Stair { level, ramp }
    }

    /// The quintic's rounding is not monotone, so this takes in every step that is touched.
    fn touched(&self, range: Range) -> [f32; 2] {
        let [bottom, top] = range.ends().map(|end| self.stair(Scalar, end));
        let top = if top.ramp > -0.5 { top.level + 1.0 } else { top.level };
        [bottom.level, top].map(|level| (level * self.height).clamp(f32::MIN, f32::MAX))
    }
}

impl Rule for Terrace {
    const OPERANDS: usize = 1;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        let Stair { level, ramp } = self.stair(lanes, a);
        let rise = clamp::<L>(fade(lanes, ramp, 0), [lanes.splat(0.0), lanes.splat(1.0)]);
        saturate(lanes, (level + rise) * lanes.splat(self.height))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da * (fade(lanes, self.stair(lanes, a).ramp, 1) * lanes.splat(self.steepness))
    }

    fn bounds(&self, [a, ..]: [Range; 3]) -> Range {
        Range::hull(a.ends().into_iter().filter(|end| end.abs() == f32::MAX).chain(self.touched(a)))
    }

    fn range(&self, [a, ..]: [Range; 3]) -> Range {
        Range::hull(self.touched(a))
    }

    /// The quintic's greatest slope is 15/8.
    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness * f64::from(self.steepness) * 2.0
    }

    fn has_plateaus(&self, _: [Outline; 3]) -> bool {
        true
    }
}
