//! A number with its slopes along x and y, and the arithmetic that carries them along.

use std::ops::{Add, Mul, Sub};

use crate::multiply_add::MultiplyAdd;

#[derive(Clone, Copy)]
pub struct Dual(pub f32, pub [f32; 2]);

pub fn flat(value: f32) -> Dual {
    Dual(value, [0.0; 2])
}

pub fn both(of_axis: impl Fn(usize) -> f32) -> [f32; 2] {
    [of_axis(0), of_axis(1)]
}

impl Dual {
    /// A function of it, from that function's value and derivative.
    pub fn map(self, value: f32, derivative: f32) -> Dual {
        Dual(value, self.1.map(|slope| slope * derivative))
    }

    pub fn times(self, factor: f32) -> Dual {
        self.map(self.0 * factor, factor)
    }

    pub fn plus(self, offset: f32) -> Dual {
        Dual(self.0 + offset, self.1)
    }

    pub fn fma(self, a: Dual, b: Dual) -> Dual {
        Dual(self.0.fma(a.0, b.0), both(|i| self.1[i].fma(a.0, a.1[i].fma(self.0, b.1[i]))))
    }

    pub fn square(self) -> Dual {
        self.map(self.0 * self.0, self.0 + self.0)
    }

    pub fn sqrt(self) -> Dual {
        self.map(self.0.sqrt(), 0.5 / self.0.sqrt())
    }

    /// `above / self`.
    pub fn under(self, above: f32) -> Dual {
        let quotient = above / self.0;
        self.map(quotient, quotient * quotient * (-1.0 / above))
    }

    pub fn over(self, below: Dual) -> Dual {
        let quotient = self.0 / below.0;
        Dual(quotient, both(|i| (-quotient).fma(below.1[i], self.1[i]) / below.0))
    }

    pub fn min(self, other: Dual) -> Dual {
        if self.0 < other.0 { self } else { other }
    }

    pub fn max(self, other: Dual) -> Dual {
        if other.0 < self.0 { self } else { other }
    }

    pub fn between(self, low: f32, high: f32) -> Dual {
        self.max(flat(low)).min(flat(high))
    }

    pub fn within(self, most: f32) -> Dual {
        if self.0.abs() < most { self } else { flat(most.copysign(self.0)) }
    }

    pub fn sign(self) -> f32 {
        if self.0 < 0.0 { -1.0 } else { 1.0 }
    }
}

impl Add for Dual {
    type Output = Dual;

    fn add(self, other: Dual) -> Dual {
        Dual(self.0 + other.0, both(|i| self.1[i] + other.1[i]))
    }
}

impl Sub for Dual {
    type Output = Dual;

    fn sub(self, other: Dual) -> Dual {
        Dual(self.0 - other.0, both(|i| self.1[i] - other.1[i]))
    }
}

impl Mul for Dual {
    type Output = Dual;

    fn mul(self, other: Dual) -> Dual {
        Dual(self.0 * other.0, both(|i| self.1[i].fma(other.0, other.1[i] * self.0)))
    }
}
