//! A box in x, y and z. On a map, z is 0.

use std::array::from_fn;

#[derive(Clone, Copy, Debug, Default)]
pub struct Area {
    pub low: [f64; 3],
    pub high: [f64; 3],
}

#[allow(dead_code, reason = "paths and stamps each need only some of these")]
impl Area {
    /// Joined with another, it gives that other.
    pub const EMPTY: Area = Area { low: [f64::MAX; 3], high: [f64::MIN; 3] };

    #[inline]
    pub fn around(centre: [f64; 3], radius: f64) -> Area {
        Area { low: centre.map(|x| x - radius), high: centre.map(|x| x + radius) }
    }

    #[inline]
    pub fn at([x, y]: [f64; 2]) -> Area {
        Area::around([x, y, 0.0], 0.0)
    }

    #[inline]
    pub fn joined(&self, other: &Area) -> Area {
        Area {
            low: from_fn(|axis| lesser(self.low[axis], other.low[axis])),
            high: from_fn(|axis| greater(self.high[axis], other.high[axis])),
        }
    }

    #[inline]
    pub fn centre(&self) -> [f64; 3] {
        from_fn(|axis| (self.low[axis] + self.high[axis]) / 2.0)
    }

    /// How far its farthest corner is from its centre.
    #[inline]
    pub fn radius(&self) -> f64 {
        let centre = self.centre();
        let half = |axis: usize| greater(self.high[axis] - centre[axis], centre[axis] - self.low[axis]);
        (0..3).map(|axis| half(axis) * half(axis)).sum::<f64>().sqrt()
    }

    /// The square of the distance between the two, which is 0 if they meet.
    #[inline]
    pub fn squared_gap(&self, other: &Area) -> f64 {
        let gap = |axis: usize| {
            greater(greater(self.low[axis] - other.high[axis], other.low[axis] - self.high[axis]), 0.0)
        };
        (0..3).map(|axis| gap(axis) * gap(axis)).sum()
    }
}

/// It is quicker than `f64::min`, and gives `b` if `a` is NaN.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// Likewise.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
