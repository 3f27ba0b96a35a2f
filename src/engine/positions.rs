//! The arithmetic of the nodes that deal with positions, for any number of lanes.

use crate::graph::nodes::{Chain, Move};
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::rule::saturate;

impl Move {
    #[inline(always)]
    pub fn apply<L: Lanes>(&self, lanes: L, from: L::D, push: Option<L::F>) -> L::D {
        let amount = lanes.double(self.amount);
        from * lanes.double(self.scale)
            + match push {
                Some(push) => push.widen() * amount,
                None => amount,
            }
    }
}

/// A coordinate as a value.
#[inline(always)]
pub fn coordinate<L: Lanes>(lanes: L, x: L::D, scale: f64) -> L::F {
    saturate(lanes, (x * lanes.double(scale)).narrow())
}

/// A slope as a value. One that is NaN becomes 0, and a zero is +0.
#[inline(always)]
pub fn finite<L: Lanes>(lanes: L, slope: L::F) -> L::F {
    slope.eq(slope).select(saturate(lanes, slope), lanes.splat(0.0)) + lanes.splat(0.0)
}

impl Chain {
    /// The chain rule, for the slope along one axis. `there` has the slopes at the moved position, and
    /// `push` the slope along this axis of each of the first `pushes` pushes.
    #[inline(always)]
    pub fn slope<L: Lanes>(
        &self,
        lanes: L,
        axis: usize,
        there: &[L::F; 4],
        pushes: usize,
        push: impl Fn(usize) -> L::F,
    ) -> L::F {
        let mut slope = lanes.splat(-0.0);
        for (there, rate) in there.iter().zip(self.rates[axis]) {
            if let Some(rate) = rate {
                slope = there.mul_add(lanes.splat(rate), slope);
            }
        }
        for i in 0..pushes {
            slope = (there[i] * lanes.splat(self.strength)).mul_add(push(i), slope);
        }
        slope
    }
}
