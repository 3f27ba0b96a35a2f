//! The operators on values, and their derivatives.

use super::curve::Curve;
use crate::generators::separable::fade;
use crate::lanes::prelude::*;

#[derive(Debug)]
pub enum Operator {
    /// `(a - from) × rate + to`.
    Affine {
        from: f32,
        rate: f32,
        to: f32,
    },
    /// `|a| × rate + to`.
    Fold {
        rate: f32,
        to: f32,
    },
    Abs,
    Clamp([f32; 2]),
    Curve(Curve),
    Terrace {
        height: f32,
        steepness: f32,
    },
    Add,
    Subtract,
    Multiply,
    Min,
    Max,
    /// `a` plus the `Fold` of `b`, in one pass.
    AddFold {
        rate: f32,
        to: f32,
    },
    Blend,
}

impl Operator {
    /// Adding -0 changes nothing, not even the sign of a zero.
    pub fn times(rate: f32) -> Operator {
        Operator::Affine { from: 0.0, rate, to: -0.0 }
    }

    /// `sign × (2|a| - amplitude)`, with room for the rounding of a sum of these.
    pub fn fold(sign: f32, amplitude: f32) -> Operator {
        Operator::Fold { rate: 2.0 * sign, to: amplitude * 0.99995 * -sign }
    }

    pub fn is_binary(&self) -> bool {
        use Operator::*;
        matches!(self, Add | Subtract | Multiply | Min | Max | AddFold { .. })
    }

    /// The result for the values of the inputs. Those that the operator lacks are ignored.
    #[inline(always)]
    pub fn value<L: Lanes>(&self, lanes: L, [a, b, c]: [L::F; 3]) -> L::F {
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        let unbounded = match *self {
            Operator::Affine { from, rate, to } => {
                saturate(lanes, a - lanes.splat(from)).mul_add(lanes.splat(rate), lanes.splat(to))
            }
            Operator::Fold { rate, to } => a.abs().mul_add(lanes.splat(rate), lanes.splat(to)),
            Operator::Terrace { height, steepness } => {
                let (level, r) = stair(lanes, a, height, steepness);
                (level + clamp::<L>(fade(lanes, r, 0), [zero, one])) * lanes.splat(height)
            }
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            // Only octaves of a generator come here, and those are far from overflowing.
            Operator::AddFold { rate, to } => return a + b.abs().mul_add(lanes.splat(rate), lanes.splat(to)),
            Operator::Abs => return a.abs(),
            Operator::Clamp([low, high]) => return clamp::<L>(a, [lanes.splat(low), lanes.splat(high)]),
            Operator::Curve(ref curve) => return curve.at(lanes, a).0,
            Operator::Min => return b.lt(a).select(b, a),
            Operator::Max => return a.lt(b).select(b, a),
            Operator::Blend => {
                let t = clamp::<L>(c, [zero, one]);
                return clamp::<L>(b.mul_add(t, a * (one - t)), [b.lt(a).select(b, a), a.lt(b).select(b, a)]);
            }
        };
        saturate(lanes, unbounded)
    }

    /// The result's slope along one axis, from the inputs' values and their slopes along it.
    #[inline(always)]
    pub fn slope<L: Lanes>(&self, lanes: L, [a, b, c]: [L::F; 3], [da, db, dc]: [L::F; 3]) -> L::F {
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        match *self {
            Operator::Affine { rate, .. } => da * lanes.splat(rate),
            Operator::Fold { rate, .. } => da * a.lt(zero).select(lanes.splat(-rate), lanes.splat(rate)),
            Operator::AddFold { rate, .. } => {
                da + db * b.lt(zero).select(lanes.splat(-rate), lanes.splat(rate))
            }
            Operator::Abs => da * a.lt(zero).select(lanes.splat(-1.0), one),
            Operator::Clamp([low, high]) => {
                (a.lt(lanes.splat(low)) | lanes.splat(high).lt(a)).select(zero, da)
            }
            Operator::Curve(ref curve) => da * curve.at(lanes, a).1,
            Operator::Terrace { height, steepness } => {
                da * (fade(lanes, stair(lanes, a, height, steepness).1, 1) * lanes.splat(steepness))
            }
            Operator::Add => da + db,
            Operator::Subtract => da - db,
            Operator::Multiply => da.mul_add(b, db * a),
            Operator::Min => b.lt(a).select(db, da),
            Operator::Max => a.lt(b).select(db, da),
            Operator::Blend => {
                let (t, dt) = (clamp::<L>(c, [zero, one]), (c.lt(zero) | one.lt(c)).select(zero, dc));
                saturate(lanes, b - a).mul_add(dt, db.mul_add(t, da * (one - t)))
            }
        }
    }
}

/// Stops at the largest finite value, so that later arithmetic cannot make a NaN.
#[inline(always)]
pub fn saturate<L: Lanes>(lanes: L, value: L::F) -> L::F {
    value.max(lanes.splat(f32::MIN)).min(lanes.splat(f32::MAX))
}

/// By selects, because CPUs' own `min` and `max` differ on zeros.
#[inline(always)]
pub fn clamp<L: Lanes>(value: L::F, [low, high]: [L::F; 2]) -> L::F {
    let raised = value.lt(low).select(low, value);
    high.lt(raised).select(high, raised)
}

/// The terrace below a value, and the offset on the ramp to the next, in [-½, ½].
#[inline(always)]
pub fn stair<L: Lanes>(lanes: L, value: L::F, height: f32, steepness: f32) -> (L::F, L::F) {
    let (half, whole) = (lanes.splat(0.5), lanes.splat((1 << 23) as f32));
    let steps = saturate(lanes, value * lanes.splat(1.0 / height));
    // Adding 2^23 rounds a smaller magnitude to a whole number; a larger one is whole already.
    let rounder = ((steps.bits() & lanes.word(1 << 31)) | whole.bits()).as_float();
    let nearest = steps.abs().lt(whole).select(steps + rounder - rounder, steps);
    let level = steps.lt(nearest).select(nearest - lanes.splat(1.0), nearest);
    (level, clamp::<L>((steps - level - half) * lanes.splat(steepness), [lanes.splat(-0.5), half]))
}
