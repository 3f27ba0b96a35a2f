//! Settings that take one value or one per axis.

/// One value for every axis, or an array of one to four values, x first.
///
/// An axis that the array leaves out is left alone by the setting.
pub trait PerAxis<T>: sealed::Spread<T> {}

impl<T, S: sealed::Spread<T>> PerAxis<T> for S {}

pub(crate) mod sealed {
    pub trait Spread<T> {
        fn spread(self, missing: T) -> [T; 4];
    }
}

macro_rules! per_axis {
    ($($type:ty),*) => {$(
        impl sealed::Spread<$type> for $type {
            fn spread(self, _: $type) -> [$type; 4] {
                [self; 4]
            }
        }

        impl<const N: usize> sealed::Spread<$type> for [$type; N] {
            fn spread(self, missing: $type) -> [$type; 4] {
                const { assert!(N >= 1 && N <= 4, "there are one to four axes") };
                std::array::from_fn(|axis| self.get(axis).copied().unwrap_or(missing))
            }
        }
    )*};
}
per_axis!(f32, f64, u32);
