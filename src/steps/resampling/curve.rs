//! The ways to blend the taps along one axis.

use crate::basics::settings::Filter;
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::rule::{saturate, series};

/// With taps `p0` to `p3`, and a sample `t` of the way from `p1` to `p2`, the result is
/// `p1 - a(p0 - p1) - b(p1 - p2) - c(p3 - p1)`. So equal taps give their own bits.
#[derive(Clone, Copy, PartialEq)]
pub struct TapWeights {
    /// `a`, `b` and `c` as polynomials in `t`, each with its highest term first.
    weights: [[f32; 4]; 3],
    kind: CurveKind,
}

#[derive(Clone, Copy, PartialEq)]
enum CurveKind {
    /// It goes through the taps.
    Through,
    /// It only comes near them.
    Near,
    /// Likewise, and no rounding takes it past the least or the greatest of them.
    Within,
    /// It has no first `p1`.
    Derivative,
}

impl TapWeights {
    const LINEAR: TapWeights =
        TapWeights { weights: [[0.0; 4], [0.0, 0.0, 1.0, 0.0], [0.0; 4]], kind: CurveKind::Through };
    /// Catmull and Rom's.
    const CUBIC: TapWeights = TapWeights {
        weights: [[0.5, -1.0, 0.5, 0.0], [-1.5, 2.0, 0.5, 0.0], [-0.5, 0.5, 0.0, 0.0]],
        kind: CurveKind::Through,
    };
    /// The cubic B-spline, whose slope is smooth too.
    pub const SMOOTH: TapWeights = TapWeights {
        weights: [
            [1.0 / 6.0, -0.5, 0.5, -1.0 / 6.0],
            [-0.5, 0.5, 0.5, 1.0 / 6.0],
            [-1.0 / 6.0, 0.0, 0.0, 0.0],
        ],
        kind: CurveKind::Near,
    };
    /// The second differences at `p1` and at `p2`, with an ease from one to the other.
    pub const BEND: TapWeights = TapWeights {
        weights: [[-2.0, 3.0, 0.0, -1.0], [6.0, -9.0, 0.0, 1.0], [2.0, -3.0, 0.0, 0.0]],
        kind: CurveKind::Derivative,
    };

    pub fn of(filter: Filter) -> TapWeights {
        match filter {
            Filter::Cubic => TapWeights::CUBIC,
            Filter::Smooth => TapWeights { kind: CurveKind::Within, ..TapWeights::SMOOTH },
            Filter::Linear | Filter::Nearest => TapWeights::LINEAR,
        }
    }

    pub fn derivative(self) -> TapWeights {
        let weights = self.weights.map(|[cube, square, linear, _]| [0.0, 3.0 * cube, 2.0 * square, linear]);
        TapWeights { weights, kind: CurveKind::Derivative }
    }

    /// Whether a sample at a tap has that tap's value.
    #[inline(always)]
    pub fn goes_through(&self) -> bool {
        self.kind == CurveKind::Through
    }

    #[inline(always)]
    pub fn weights<L: Lanes>(&self, lanes: L, t: L::F) -> [L::F; 3] {
        // Those of such a curve are never negative but by rounding, which would change the sign of a level -0.
        let mask = lanes.word(if self.goes_through() { !0 >> 1 } else { !0 });
        each!(i in 3 => (series(lanes, t, &self.weights[i]).bits() & mask).as_float())
    }

    /// `tap` loads one of them. With two taps there is no `p0` or `p3`.
    #[inline(always)]
    pub fn blend<L: Lanes>(
        &self,
        lanes: L,
        [a, b, c]: [L::F; 3],
        taps: usize,
        tap: impl Fn(usize) -> L::F,
    ) -> L::F {
        let p1 = tap(1);
        let start =
            (p1.bits() & lanes.word(if self.kind == CurveKind::Derivative { 0 } else { !0 })).as_float();
        let mut sum = b.neg_mul_add(saturate(lanes, p1 - tap(2)), start);
        if taps == 4 {
            sum = a.neg_mul_add(saturate(lanes, tap(0) - p1), sum);
            sum = saturate(lanes, c.neg_mul_add(saturate(lanes, tap(3) - p1), sum));
            if self.kind == CurveKind::Within {
                let low = tap(3).if_less(tap(2).if_less(tap(0).if_less(p1)));
                let high = tap(3).if_greater(tap(2).if_greater(tap(0).if_greater(p1)));
                sum = sum.if_greater(low).if_less(high);
            }
        }
        sum
    }
}
