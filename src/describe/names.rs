//! The names of the settings that are chosen from a list.

#[cfg(any(feature = "stamps", feature = "recipes"))]
use crate::basics::settings::Combine;
use crate::basics::settings::{Channel, Distance, Feature, Filter, Gradients};
use crate::error::Error;
use crate::kernels::dispatch::Kernel;

/// Gives an enum its names, for `Display` and `FromStr`.
macro_rules! named {
    ($type:ident, $setting:literal: $($variant:ident $name:literal),+) => {
        impl $type {
            pub(crate) const NAMES: &[&str] = &[$($name),+];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(match self { $($type::$variant => $name),+ })
            }
        }

        /// Reads the name that `Display` writes, in any letter case.
        impl std::str::FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                match name.trim().to_ascii_lowercase().as_str() {
                    $($name => Ok($type::$variant),)+
                    _ => Err(Error::setting($setting, name, format!("one of {}", $type::NAMES.join(", ")))),
                }
            }
        }
    };
}
#[cfg(feature = "shader")]
pub(crate) use named;

named!(Gradients, "gradients": Unit "unit", Compass "compass", Diagonal "diagonal", Mod12 "mod12");
named!(Feature, "feature": Nearest "nearest", Second "second", Difference "difference", Value "value", Edge "edge");
named!(Distance, "distance": Euclidean "euclidean", Squared "squared", Manhattan "manhattan", Chebyshev "chebyshev");
named!(Filter, "filter": Cubic "cubic", Linear "linear", Nearest "nearest", Smooth "smooth");
named!(Channel, "channel": Red "red", Green "green", Blue "blue", Alpha "alpha");
#[cfg(any(feature = "stamps", feature = "recipes"))]
named!(Combine, "combine": Add "add", Min "min", Max "max");
named!(Kernel, "kernel": Avx512 "avx512", Avx2 "avx2", Neon "neon", RelaxedSimd "relaxed-simd", Portable "portable", Scalar "scalar");
