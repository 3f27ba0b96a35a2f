//! The kinds of search, as marker types. Each is compiled apart, and does no work that it has no use for.

use super::settings::Settings;
use crate::basics::settings::Distance;
use crate::kernels::lanes::prelude::*;

/// How ways are measured. Euclidean ones are compared by their squares.
pub trait Metric: Copy {
    /// Whether it serves the Euclidean and the squared distance, and whether the Manhattan and the Chebyshev one.
    const SQUARES: bool;
    const BOXY: bool;

    #[inline(always)]
    fn by_squares(settings: Settings) -> bool {
        Self::SQUARES && (!Self::BOXY || matches!(settings.distance, Distance::Euclidean | Distance::Squared))
    }

    /// The measure of one axis alone.
    #[inline(always)]
    fn start<L: Lanes>(settings: Settings, d: L::F) -> L::F {
        if Self::by_squares(settings) { d * d } else { d.abs() }
    }

    /// Takes one more axis into a measure. No axis ever lowers it, rounding included, so a
    /// measure of lower bounds is a lower bound.
    #[inline(always)]
    fn grow<L: Lanes>(settings: Settings, measure: L::F, d: L::F) -> L::F {
        match settings.distance {
            _ if Self::by_squares(settings) => d.mul_add(d, measure),
            Distance::Manhattan => measure + d.abs(),
            _ => measure.max(d.abs()),
        }
    }
}

/// What a search keeps beside the nearest point's measure.
pub trait Keep: Copy {
    /// The second point's measure.
    const SECOND: bool = false;
    /// The nearest point's hash.
    const OWNER: bool = false;
    /// The ways to so many points, for slopes.
    const WAYS: usize = 0;
    /// With the nearest point known, the nearest of its borders. That takes the second point's place: its
    /// measure is twice its distance, squared, and its way leads from the nearest point to the one beyond it.
    const BORDER: bool = false;
    /// The least and the most dimensions that it is compiled for.
    const DIMENSIONS: [usize; 2] = [2, 4];
}

macro_rules! markers {
    ($($(#[$doc:meta])* $name:ident: $trait:ident { $($constant:ident: $type:ty = $value:expr),* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name;

        impl $trait for $name {
            $(const $constant: $type = $value;)*
        }
    )*};
}

markers! {
    Squares: Metric { SQUARES: bool = true, BOXY: bool = false }
    Boxy: Metric { SQUARES: bool = false, BOXY: bool = true }
    AnyMetric: Metric { SQUARES: bool = true, BOXY: bool = true }

    First: Keep { DIMENSIONS: [usize; 2] = [2, 3] }
    Second: Keep { SECOND: bool = true, DIMENSIONS: [usize; 2] = [2, 3] }
    Owner: Keep { OWNER: bool = true, DIMENSIONS: [usize; 2] = [2, 3] }
    /// Any value, below 4D.
    AnyValue: Keep { SECOND: bool = true, OWNER: bool = true, DIMENSIONS: [usize; 2] = [2, 3] }
    AnyValueIn4D: Keep { SECOND: bool = true, OWNER: bool = true, DIMENSIONS: [usize; 2] = [4, 4] }
    /// The nearest point's distance with its slopes.
    Way: Keep { WAYS: usize = 1 }
    /// The nearest point itself.
    Point: Keep { OWNER: bool = true, WAYS: usize = 1 }
    /// Any value with its slopes.
    Everything: Keep { SECOND: bool = true, OWNER: bool = true, WAYS: usize = 2 }
    Border: Keep { BORDER: bool = true }
}
