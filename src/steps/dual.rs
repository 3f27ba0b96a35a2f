//! A value with its slopes, so that one piece of code gives both.

use std::ops::{Add, Mul, Sub};

use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::rule::with_sign_of;

/// A value, and an expression of `$axis` for each of its slopes.
macro_rules! dual {
    ($lanes:expr, $value:expr, $axis:ident => $slope:expr) => {
        Dual::new(
            $lanes,
            $value,
            #[inline(always)]
            |$axis: usize| $slope,
        )
    };
}

pub(super) use dual;

/// With no slopes, or with those along x and y.
#[derive(Clone, Copy)]
pub struct Dual<L: Lanes, const N: usize> {
    pub value: L::F,
    pub slopes: [L::F; N],
    pub lanes: L,
}

#[allow(dead_code, reason = "gullies and rivers each need only some of these")]
impl<L: Lanes, const N: usize> Dual<L, N> {
    #[inline(always)]
    pub fn new(lanes: L, value: L::F, slope: impl Fn(usize) -> L::F) -> Self {
        let mut slopes = [value; N];
        if const { N > 0 } {
            let [x, y] = &mut slopes[..] else { unreachable!() };
            (*x, *y) = (slope(0), slope(1));
        }
        Dual { value, slopes, lanes }
    }

    #[inline(always)]
    pub fn flat(lanes: L, value: f32) -> Self {
        Dual { value: lanes.splat(value), slopes: [lanes.splat(0.0); N], lanes }
    }

    /// From `1 + N` vectors.
    #[inline(always)]
    pub fn load(lanes: L, from: &[L::Floats]) -> Self {
        dual!(lanes, lanes.load(&from[0]), i => lanes.load(&from[1 + i]))
    }

    #[inline(always)]
    pub fn store(self, to: &mut [L::Floats]) {
        to[0] = self.value.store();
        for axis in 0..N {
            to[1 + axis] = self.slopes[axis].store();
        }
    }

    /// A function of it, from that function's value and its derivative.
    #[inline(always)]
    pub fn map(self, value: L::F, derivative: L::F) -> Self {
        dual!(self.lanes, value, i => self.slopes[i] * derivative)
    }

    #[inline(always)]
    pub fn times(self, factor: f32) -> Self {
        self.scaled(self.lanes.splat(factor))
    }

    #[inline(always)]
    pub fn scaled(self, factor: L::F) -> Self {
        self.map(self.value * factor, factor)
    }

    #[inline(always)]
    pub fn plus(self, offset: L::F) -> Self {
        Dual { value: self.value + offset, ..self }
    }

    /// `self × a + b`.
    #[inline(always)]
    pub fn mul_add(self, a: Self, b: Self) -> Self {
        let value = self.value.mul_add(a.value, b.value);
        dual!(self.lanes, value, i => self.slopes[i].mul_add(a.value, a.slopes[i].mul_add(self.value, b.slopes[i])))
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        self.map(self.value * self.value, self.value + self.value)
    }

    /// It must be above 0.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.map(root, self.lanes.splat(0.5) / root)
    }

    /// `above / self`.
    #[inline(always)]
    pub fn under(self, above: f32) -> Self {
        let quotient = self.lanes.splat(above) / self.value;
        self.map(quotient, quotient * quotient * self.lanes.splat(-1.0 / above))
    }

    #[inline(always)]
    pub fn select(choice: L::M, yes: Self, no: Self) -> Self {
        dual!(yes.lanes, choice.select(yes.value, no.value), i => choice.select(yes.slopes[i], no.slopes[i]))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Dual::select(self.value.lt(other.value), self, other)
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Dual::select(other.value.lt(self.value), self, other)
    }

    #[inline(always)]
    pub fn between(self, low: f32, high: f32) -> Self {
        self.max(Dual::flat(self.lanes, low)).min(Dual::flat(self.lanes, high))
    }

    #[inline(always)]
    pub fn over(self, below: Self) -> Self {
        let quotient = self.value / below.value;
        dual!(self.lanes, quotient, i => quotient.neg_mul_add(below.slopes[i], self.slopes[i]) / below.value)
    }

    /// Limited to `±most`.
    #[inline(always)]
    pub fn within(self, most: f32) -> Self {
        let (lanes, magnitude) = (self.lanes, self.value.abs());
        let limit = with_sign_of(lanes, lanes.splat(most), self.value);
        Dual::select(magnitude.lt(lanes.splat(most)), self, Dual { value: limit, ..Dual::flat(lanes, 0.0) })
    }

    /// 1, or -1 where it is below 0.
    #[inline(always)]
    pub fn sign(self) -> L::F {
        self.value.lt(self.lanes.splat(0.0)).select(self.lanes.splat(-1.0), self.lanes.splat(1.0))
    }
}

impl<L: Lanes, const N: usize> Add for Dual<L, N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        dual!(self.lanes, self.value + other.value, i => self.slopes[i] + other.slopes[i])
    }
}

impl<L: Lanes, const N: usize> Sub for Dual<L, N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        dual!(self.lanes, self.value - other.value, i => self.slopes[i] - other.slopes[i])
    }
}

impl<L: Lanes, const N: usize> Mul for Dual<L, N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        dual!(self.lanes, self.value * other.value, i => self.slopes[i].mul_add(other.value, other.slopes[i] * self.value))
    }
}
