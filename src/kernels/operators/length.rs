//! The length of a vector.

use super::bits::Bits;
use super::known::Range;
use super::rule::{Outline, Rule, saturate, summed_steepness};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;

#[derive(Clone, Copy, Debug)]
pub struct Length<const N: usize>;

impl<const N: usize> Bits for Length<N> {
    fn push_bits(&self, _: &mut Vec<u32>) {
        let Length = self;
    }
}

/// A vector times a power of two that keeps its squares within the range of `f32`.
struct Scaled<L: Lanes> {
    components: [L::F; 3],
    length: L::F,
    /// What undoes the scaling.
    inverse: L::F,
}

const fn two_to(power: i32) -> f32 {
    f32::from_bits(((127 + power) as u32) << 23)
}

impl<const N: usize> Length<N> {
    #[inline(always)]
    fn scaled<L: Lanes>(lanes: L, vector: [L::F; 3]) -> Scaled<L> {
        let most = vector[0].abs().max(vector[1].abs()).max(vector[N - 1].abs());
        let (large, small) = (lanes.splat(two_to(60)).lt(most), most.lt(lanes.splat(two_to(-60))));
        let [scale, inverse] = each!(i in 2 => {
            let sign = [1, -1][i];
            large.select(lanes.splat(two_to(-70 * sign)), small.select(lanes.splat(two_to(90 * sign)), lanes.splat(1.0)))
        });
        let components = each!(i in 3 => vector[i] * scale);
        let mut sum = components[0] * components[0];
        for i in 1..N {
            sum = components[i].mul_add(components[i], sum);
        }
        Scaled { components, length: sum.sqrt(), inverse }
    }
}

impl<const N: usize> Rule for Length<N> {
    const OPERANDS: usize = N;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, vector: [L::F; 3]) -> L::F {
        let Scaled { length, inverse, .. } = Self::scaled(lanes, vector);
        saturate(lanes, length * inverse)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, vector: [L::F; 3], slopes: [L::F; 3]) -> L::F {
        let (Scaled { components, length, .. }, zero) = (Self::scaled(lanes, vector), lanes.splat(0.0));
        let mut sum = zero;
        for i in 0..N {
            sum = (components[i] / length).mul_add(slopes[i], sum);
        }
        length.eq(zero).select(zero, sum)
    }

    /// A square can round otherwise once it is scaled otherwise.
    fn bounds(&self, operands: [Range; 3]) -> Range {
        let [least, most] =
            [0, 1].map(|end| self.value(Scalar, operands.map(|operand| operand.abs().ends()[end])));
        Range { low: least, high: most }.widened().within(Range { low: 0.0, high: f32::MAX })
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }
}
