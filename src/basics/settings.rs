//! Settings that are chosen from a list.

/// The gradients of [`Noise::classic`](crate::Noise::classic).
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

/// What [`Noise::cellular`](crate::Noise::cellular) returns. Distances are in cells.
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
    /// The true distance to the nearest border between two points' cells, so that a threshold gives
    /// lines of one width in 2D. A slice or a globe cuts 3D borders at any angle, which widens some
    /// of its lines several times. The distance must be `Euclidean` or `Squared`, which have the same borders.
    Edge,
}

/// How [`Noise::cellular`](crate::Noise::cellular) measures distance.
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

/// How values are found between pixels, or between the samples of [`Noise::interpolate`](crate::Noise::interpolate).
/// All but `Smooth` give their own values at their places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// A Catmull–Rom spline. Its slope is smooth. It overshoots a sharp edge by about 7%, and a sharp corner by 15%.
    Cubic,
    /// Straight lines.
    Linear,
    /// The nearest pixel, and the later of two. It is only for images.
    Nearest,
    /// A cubic B-spline, which is only for images. Its slope is smooth, and it never leaves the range of the pixels
    /// around it. In return it blurs them a little.
    Smooth,
}

impl Filter {
    /// Along each axis.
    pub(crate) fn taps(self) -> usize {
        match self {
            Filter::Cubic | Filter::Smooth => 4,
            Filter::Linear => 2,
            Filter::Nearest => 1,
        }
    }
}

/// What lies beyond the edges of [`Noise::image`](crate::Noise::image).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outside {
    /// The values at the nearest edge.
    Clamp,
    /// The image again, with its first pixel one pixel after its last.
    Repeat,
    /// Pixels of this value.
    Value(f32),
}

impl Outside {
    pub(crate) fn value(self) -> Option<f32> {
        if let Outside::Value(value) = self { Some(value) } else { None }
    }
}

impl From<f32> for Outside {
    fn from(value: f32) -> Outside {
        Outside::Value(value)
    }
}

/// A part of each pixel of an image. In a grey one, the three colours are its grey.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// The first colour.
    Red,
    /// The second.
    Green,
    /// The third.
    Blue,
    /// The opacity.
    Alpha,
}

/// What becomes of [`Stamps`](crate::Stamps) that overlap.
#[cfg(any(feature = "stamps", feature = "recipes"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combine {
    /// Their sum.
    #[default]
    Add,
    /// The least of them.
    Min,
    /// The greatest of them.
    Max,
}
