//! One copy of a shape.

use crate::compiler::rotation::sine_and_cosine;
use crate::steps::placed::area::Area;

/// What holds for every stamp of a source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cutter {
    pub radius: f64,
    /// Whether a stamp's size multiplies its factor.
    pub is_proportional: bool,
}

#[derive(Clone, Copy)]
pub struct Stamp {
    pub at: [f64; 3],
    /// With its size.
    pub radius: f64,
    /// Those of its turn over its size, and 1 over its size.
    pub sine: f64,
    pub cosine: f64,
    pub rate: f64,
    pub factor: f32,
}

impl Cutter {
    pub fn factor(self, factor: f64, size: f64) -> f32 {
        (factor * if self.is_proportional { size } else { 1.0 }) as f32
    }

    pub fn stamp(self, at: [f64; 3], size: f64, turn: f64, factor: f64) -> Stamp {
        let [sine, cosine] = sine_and_cosine(turn).map(|it| it / size);
        Stamp {
            at,
            radius: self.radius * size,
            sine,
            cosine,
            rate: 1.0 / size,
            factor: self.factor(factor, size),
        }
    }
}

impl Stamp {
    #[inline]
    pub fn area(&self) -> Area {
        Area::around(self.at, self.radius)
    }

    /// It may be true a little too far out.
    #[inline]
    pub fn reaches(&self, area: &Area) -> bool {
        Area::around(self.at, 0.0).squared_gap(area) <= 1.000_001 * self.radius * self.radius
    }
}

/// What bounds some stamps' results. It is pinned.
#[derive(Clone, Copy)]
pub struct Extremes {
    /// No position has more stamps than this.
    pub overlap: usize,
    /// The least and the greatest.
    pub factors: [f32; 2],
    /// The greatest of a factor's magnitude over the size.
    pub steepness: f64,
}
