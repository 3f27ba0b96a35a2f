//! Settings that are chosen from a list, and their names.

/// Gives an enum its names, for `Display` and `FromStr`.
macro_rules! named {
    ($type:ident, $setting:literal: $($variant:ident $name:literal),+) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(match self { $($type::$variant => $name),+ })
            }
        }

        /// Reads the name that `Display` writes, in any letter case.
        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(name: &str) -> Result<Self, crate::Error> {
                match name.trim().to_ascii_lowercase().as_str() {
                    $($name => Ok($type::$variant),)+
                    _ => Err(crate::Error::setting($setting, name, format!("one of {}", [$($name),+].join(", ")))),
                }
            }
        }
    };
}
pub(crate) use named;

/// The gradients of [`Noise::classic`](super::Noise::classic).
///
/// In 3D they are the twelve edges of a cube. All but `Mod12` pick one by the hash's low four bits,
/// as Perlin's improved noise does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gradients {
    /// In 2D, the directions of `Compass` at length 1, with the result scaled by √2.
    #[default]
    Unit,
    /// In 2D: (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1).
    Compass,
    /// In 2D, the first four of `Compass`.
    Diagonal,
    /// In 3D, the edge is picked by `hash % 12`. In 2D this is `Unit`.
    Mod12,
}
named!(Gradients, "gradients": Unit "unit", Compass "compass", Diagonal "diagonal", Mod12 "mod12");

/// What [`Noise::cellular`](super::Noise::cellular) returns. Distances are in cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// The distance to the nearest point.
    #[default]
    Nearest,
    /// The distance to the second nearest point.
    Second,
    /// The second distance less the first, which is 0 on the borders between cells.
    Difference,
    /// A random value in [-1, 1] that belongs to the nearest point.
    Value,
}
named!(Feature, "feature": Nearest "nearest", Second "second", Difference "difference", Value "value");

/// How [`Noise::cellular`](super::Noise::cellular) measures distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Distance {
    /// The straight line.
    #[default]
    Euclidean,
    /// The square of the straight line.
    Squared,
    /// The sum over the axes.
    Manhattan,
    /// The longest axis.
    Chebyshev,
}
named!(Distance, "distance": Euclidean "euclidean", Squared "squared", Manhattan "manhattan", Chebyshev "chebyshev");
