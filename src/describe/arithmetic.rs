//! The signs `+`, `-`, `*` and `/`, and functions of any number of noises.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::function::function;
use super::noise::Noise;
use crate::error::Error;
use crate::kernels::operators::{arithmetic, choices, division};

/// # Arithmetic
///
/// `+`, `-`, `*` and `/` work between noises, references to noises and numbers, and so do `+=` and its kin. A result too
/// large for `f32` stops at `±f32::MAX`, so arithmetic never makes a NaN. So does a division by 0, with the dividend's
/// sign; `0 / 0` is 0.
///
/// An iterator of noises has a `sum` and a `product`, which combine them from the left. A run of sums, differences,
/// products, minima and maxima counts as one step towards [`MAX_DEPTH`](Noise::MAX_DEPTH), however long it is.
///
/// ```
/// use lanenoise::Noise;
///
/// let land = Noise::perlin(1).frequency(0.01);
/// let mut world = &land * &land;
/// world += (0..1000).map(|seed| Noise::value(seed) * 0.001).sum::<Noise>();
/// assert!(world.build()?.at([3.0, 4.0]) < 2.0);
/// # Ok::<(), lanenoise::Error>(())
/// ```
impl Noise {
    /// The least of one or more noises or numbers.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let to_wells = [10.0, 50.0, 90.0].map(|x| (Noise::coordinate(0) - x).abs());
    /// assert_eq!(Noise::min_of(to_wells).build()?.at([53.0]), 3.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn min_of(noises: impl IntoIterator<Item = impl Into<Noise>>) -> Noise {
        let least =
            noises.into_iter().map(Into::into).reduce(|a, b| a.apply(function!("min", choices::Min), [b]));
        least.unwrap_or_else(|| of_nothing("min_of"))
    }

    /// The greatest of one or more noises or numbers.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let peaks = Noise::max_of((0..300).map(Noise::perlin)).build()?;
    /// assert!(peaks.at([0.3, 0.7]) >= Noise::perlin(17).build()?.at([0.3, 0.7]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn max_of(noises: impl IntoIterator<Item = impl Into<Noise>>) -> Noise {
        let most =
            noises.into_iter().map(Into::into).reduce(|a, b| a.apply(function!("max", choices::Max), [b]));
        most.unwrap_or_else(|| of_nothing("max_of"))
    }
}

fn of_nothing(method: &str) -> Noise {
    Noise::invalid(Error::setting("the number of noises", 0, "at least 1").in_step(|| format!("{method}()")))
}

impl From<f32> for Noise {
    fn from(value: f32) -> Noise {
        Noise::constant(value)
    }
}

impl From<&Noise> for Noise {
    fn from(noise: &Noise) -> Noise {
        noise.clone()
    }
}

impl Neg for Noise {
    type Output = Noise;

    fn neg(self) -> Noise {
        self * -1.0
    }
}

impl Neg for &Noise {
    type Output = Noise;

    fn neg(self) -> Noise {
        self * -1.0
    }
}

/// The sum of no noises is 0.
impl<T: Into<Noise>> Sum<T> for Noise {
    fn sum<I: Iterator<Item = T>>(noises: I) -> Noise {
        noises.map(Into::into).reduce(Add::add).unwrap_or(Noise::constant(0.0))
    }
}

/// The product of no noises is 1.
impl<T: Into<Noise>> Product<T> for Noise {
    fn product<I: Iterator<Item = T>>(noises: I) -> Noise {
        noises.map(Into::into).reduce(Mul::mul).unwrap_or(Noise::constant(1.0))
    }
}

macro_rules! signs {
    ($($trait:ident $method:ident, $assign_trait:ident $assign:ident: $name:literal $rule:path;)*) => {$(
        impl<T: Into<Noise>> $trait<T> for Noise {
            type Output = Noise;

            fn $method(self, other: T) -> Noise {
                self.apply(function!($name, $rule), [other.into()])
            }
        }

        impl<T: Into<Noise>> $trait<T> for &Noise {
            type Output = Noise;

            fn $method(self, other: T) -> Noise {
                self.clone().$method(other)
            }
        }

        impl $trait<Noise> for f32 {
            type Output = Noise;

            fn $method(self, other: Noise) -> Noise {
                Noise::constant(self).$method(other)
            }
        }

        impl $trait<&Noise> for f32 {
            type Output = Noise;

            fn $method(self, other: &Noise) -> Noise {
                Noise::constant(self).$method(other)
            }
        }

        impl<T: Into<Noise>> $assign_trait<T> for Noise {
            fn $assign(&mut self, other: T) {
                *self = self.clone().$method(other);
            }
        }
    )*};
}
signs! {
    Add add, AddAssign add_assign: "add" arithmetic::Add;
    Sub sub, SubAssign sub_assign: "subtract" arithmetic::Subtract;
    Mul mul, MulAssign mul_assign: "multiply" arithmetic::Multiply;
    Div div, DivAssign div_assign: "divide" division::Divide;
}
