//! What is asked of cellular noise, and the limits that follow from it.

use crate::basics::settings::{Distance, Feature};

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub feature: Feature,
    pub distance: Distance,
    pub jitter: f32,
}

impl Settings {
    /// No distance to the nearest or second point changes faster than the position.
    pub fn steepness(self, dimensions: usize) -> f32 {
        let farthest = self.bounds(dimensions).1;
        let each = if self.distance == Distance::Squared { 2.0 * farthest.sqrt() } else { 1.001 };
        match self.feature {
            Feature::Nearest | Feature::Second => each,
            Feature::Difference => 2.0 * each,
            // Rounding can turn the border between two points that nearly meet by any angle.
            Feature::Value | Feature::Edge => f32::INFINITY,
        }
    }

    /// The nearest point is farthest when the sample is at a corner and every point is at its
    /// cell's far corner. The second can be farther still from a cell's centre. A ball that touches
    /// no border lies in one point's cell, so it is no larger than that cell can be.
    pub fn bounds(self, dimensions: usize) -> (f32, f32) {
        let (half, others) = (f64::from(self.jitter) / 2.0, (dimensions - 1) as f64);
        let reach = |first: f64, rest: f64| match self.distance {
            Distance::Euclidean => (first * first + others * rest * rest).sqrt(),
            Distance::Squared => first * first + others * rest * rest,
            Distance::Manhattan => first + others * rest,
            Distance::Chebyshev => first,
        };
        let nearest = reach(0.5 + half, 0.5 + half);
        let farthest = match self.feature {
            Feature::Value => return (-1.0, 1.0),
            Feature::Nearest | Feature::Edge => nearest,
            Feature::Second | Feature::Difference => nearest.max(reach(1.0 + half, half)),
        };
        (0.0, (farthest * 1.001) as f32)
    }

    /// What a drawn `i32` is multiplied by, to give a point's way from its cell's centre.
    #[inline(always)]
    pub fn spread(self) -> f32 {
        self.jitter / 4_294_967_296.0
    }
}
