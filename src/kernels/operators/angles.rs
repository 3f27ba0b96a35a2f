//! The angle of a direction.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

use super::bits::bits;
use super::known::Range;
use super::rule::{Outline, Rule, monotone_range, series};
use crate::kernels::lanes::prelude::*;

/// Its operands are y and x. The angle is from -π to π, and 0 at the origin.
#[derive(Clone, Copy, Debug)]
pub struct Atan2;

bits!(Atan2 {});

/// Gregory's series from its second term on, the last first. It is needed only up to a sixteenth of a turn.
const TERMS: [f32; 8] =
    [1.0 / 17.0, -1.0 / 15.0, 1.0 / 13.0, -1.0 / 11.0, 1.0 / 9.0, -1.0 / 7.0, 1.0 / 5.0, -1.0 / 3.0];
/// The tangent of a sixteenth of a turn.
const STEEPEST: f32 = SQRT_2 - 1.0;

impl Rule for Atan2 {
    const OPERANDS: usize = 2;

    /// The direction is folded into the first eighth of a turn, and measured from the nearer side of that.
    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [y, x, _]: [L::F; 3]) -> L::F {
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        let (short, long) = (y.abs().min(x.abs()), y.abs().max(x.abs()));
        let is_diagonal = (long * lanes.splat(STEEPEST)).lt(short);
        // Halved, their sum cannot overflow.
        let scale = one.lt(long).select(lanes.splat(0.5), one);
        let t = is_diagonal.select((short - long) * scale, short)
            / is_diagonal.select(short.mul_add(scale, long * scale), long);
        let angle = series(lanes, t * t, &TERMS).mul_add(t * t * t, t)
            + is_diagonal.select(lanes.splat(FRAC_PI_4), zero);
        let angle = x.abs().lt(y.abs()).select(lanes.splat(FRAC_PI_2) - angle, angle);
        let angle = x.lt(zero).select(lanes.splat(PI) - angle, angle);
        long.eq(zero).select(zero, y.lt(zero).select(zero - angle, angle))
    }

    /// Dividing by the longer side first keeps the squares within the range of `f32`.
    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [y, x, _]: [L::F; 3], [dy, dx, _]: [L::F; 3]) -> L::F {
        let (zero, long) = (lanes.splat(0.0), y.abs().max(x.abs()));
        let (u, v) = (x / long, y / long);
        long.eq(zero).select(zero, u.mul_sub(dy, v * dx) / u.mul_add(u, v * v) / long)
    }

    fn bounds(&self, [y, x, _]: [Range; 3]) -> Range {
        let most = if x.low < 0.0 { PI } else { FRAC_PI_2 };
        Range { low: if y.low < 0.0 { -most } else { 0.0 }, high: if y.high >= 0.0 { most } else { 0.0 } }
    }

    /// A box that keeps off the jump along -x has its extremes at its corners, but for the series' error.
    fn range(&self, operands @ [y, x, _]: [Range; 3]) -> Range {
        if x.low <= 0.0 && y.holds_zero() {
            return self.bounds(operands);
        }
        let Range { low, high } = monotone_range(self, operands);
        Range { low: low - 2e-6, high: high + 2e-6 }.within(self.bounds(operands))
    }

    fn steepness(&self, [y, x, _]: [Outline; 3]) -> f64 {
        let nearest = f64::from(y.range.abs().low.max(x.range.abs().low));
        (y.steepness + x.steepness) / nearest.clamp(1e-50, 1.0)
    }
}
