//! The operators that round, or that keep what rounding leaves.

use super::bits::{Bits, bits};
use super::known::Range;
use super::rule::{Outline, Rule, floor, monotone, monotone_range, round, summed_steepness, with_sign_of};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;

/// A whole number near its operand. A zero is +0.
#[derive(Clone, Copy, Debug)]
pub enum Whole {
    Floor,
    Ceiling,
    /// A half goes away from 0.
    Nearest,
}

impl Bits for Whole {
    fn push_bits(&self, to: &mut Vec<u32>) {
        to.push(*self as u32);
    }
}

impl Rule for Whole {
    const OPERANDS: usize = 1;
    const IS_STEPPED: bool = true;
    monotone!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        let zero = lanes.splat(0.0);
        match self {
            Whole::Floor => floor(lanes, a),
            Whole::Ceiling => zero - floor(lanes, zero - a),
            Whole::Nearest => {
                let (below, half) = (floor(lanes, a.abs()), lanes.splat(0.5));
                with_sign_of(lanes, (a.abs() - below).lt(half).select(below, below + lanes.splat(1.0)), a)
                    + zero
            }
        }
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, _: [L::F; 3], _: [L::F; 3]) -> L::F {
        lanes.splat(0.0)
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }

    fn has_plateaus(&self, _: [Outline; 3]) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Fract;

bits!(Fract {});

/// A tiny negative number would otherwise round up to 1.
const BELOW_ONE: f32 = 1f32.next_down();

impl Rule for Fract {
    const OPERANDS: usize = 1;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        // Adding 0 turns -0 into +0.
        (a - floor(lanes, a) + lanes.splat(0.0)).min(lanes.splat(BELOW_ONE))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, _: L, _: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da
    }

    fn bounds(&self, operands @ [a, ..]: [Range; 3]) -> Range {
        match floor(Scalar, a.low) == floor(Scalar, a.high) {
            true => monotone_range(self, operands),
            false => Range { low: 0.0, high: BELOW_ONE },
        }
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }
}

/// A triangle wave: -1 at whole numbers, and 1 halfway between them.
#[derive(Clone, Copy, Debug)]
pub struct PingPong;

bits!(PingPong {});

impl Rule for PingPong {
    const OPERANDS: usize = 1;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        (a - round(lanes, a)).abs().mul_sub(lanes.splat(4.0), lanes.splat(1.0))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da * a.lt(round(lanes, a)).select(lanes.splat(-4.0), lanes.splat(4.0))
    }

    fn bounds(&self, _: [Range; 3]) -> Range {
        Range { low: -1.0, high: 1.0 }
    }

    fn range(&self, operands @ [a, ..]: [Range; 3]) -> Range {
        let [first, last] = a.ends().map(|end| floor(Scalar, end * 2.0));
        if first == last { monotone_range(self, operands) } else { self.bounds(operands) }
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        a.steepness * 4.0
    }
}
