//! One axis of a caller's grid.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridAxis {
    pub size: usize,
    pub start: i64,
    pub origin: f64,
    pub step: f64,
}

impl GridAxis {
    /// An axis that a grid lacks: one sample, at 0.
    pub const ABSENT: GridAxis = GridAxis { size: 1, start: 0, origin: 0.0, step: 1.0 };

    #[inline]
    pub fn position(&self, sample: usize) -> f64 {
        self.origin + self.start.saturating_add_unsigned(sample as u64) as f64 * self.step
    }

    /// The greatest magnitude of a sample's coordinate. It is infinite if one is NaN.
    #[inline]
    pub fn farthest(&self) -> f64 {
        let [first, last] = [self.position(0).abs(), self.position(self.size - 1).abs()];
        if (first + last).is_nan() { f64::INFINITY } else { first.max(last) }
    }
}
