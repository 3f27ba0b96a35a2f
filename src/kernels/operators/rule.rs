//! What an operator must say of itself.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::bits::Bits;
use super::known::{Gate, Known, Range, Shortcut, Wanted};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::planes::{Planes, View};

/// What can be said of an operand before any sample is taken.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outline {
    pub range: Range,
    /// A bound on the magnitude of its slopes.
    pub steepness: f64,
    /// Whether it is likely to be level over whole areas, as a mask is.
    pub has_plateaus: bool,
    /// How many layers and coordinates it comes from, as far as 2. With fewer than that, nothing
    /// is known of it until all of it is computed.
    pub roots: u8,
}

/// Every method gets three operands, and ignores those that the operator lacks.
///
/// All that a value, a slope or a bound rests on must be stated. The provided methods can cost only speed.
/// An operator may tell -0 from 0 only by giving a zero itself.
pub trait Rule: Clone + Bits + Debug + Send + Sync + RefUnwindSafe + 'static {
    const OPERANDS: usize;
    /// Whether its slope is always 0, so that its operands' slopes need not be computed.
    const IS_STEPPED: bool = false;

    fn value<L: Lanes>(&self, lanes: L, values: [L::F; 3]) -> L::F;

    /// The result's slope along one axis, from the operands' values and their slopes along it.
    fn slope<L: Lanes>(&self, lanes: L, values: [L::F; 3], slopes: [L::F; 3]) -> L::F;

    /// Its part in `Field::bounds`, which is pinned and so may never tighten. See [`monotone_bounds`].
    fn bounds(&self, operands: [Range; 3]) -> Range;

    /// A range that holds every result, as tight as is cheap. See [`monotone_range`].
    fn range(&self, operands: [Range; 3]) -> Range {
        self.bounds(operands)
    }

    /// A bound on the result's slopes, and on every factor in them. It is pinned too, as a part of the bounds of
    /// slopes that are used as values. See [`summed_steepness`].
    fn steepness(&self, operands: [Outline; 3]) -> f64;

    /// Applies `value` and `slope` to whole vectors.
    #[inline(always)]
    fn fill<L: Lanes>(&self, lanes: L, operands: &[View], out: &mut Planes) {
        // A copy, whose settings the compiler knows that no store can change.
        let rule = self.clone();
        let (len, count) = (out.len(), out.len() / L::N);
        let plane = |plane: usize| each!(i in 3 => &vectors::<L>(operands[i.min(Self::OPERANDS - 1)].plane(plane, len))[..count]);
        let values = plane(0);
        for (index, to) in vectors_mut::<L>(out.slices[0])[..count].iter_mut().enumerate() {
            *to = rule.value(lanes, each!(i in 3 => lanes.load(&values[i][index]))).store();
        }
        for (axis, out) in out.slopes().iter_mut().enumerate() {
            let slopes = plane(1 + axis);
            for (index, to) in vectors_mut::<L>(out)[..count].iter_mut().enumerate() {
                let [values, slopes] =
                    each!(k in 2 => each!(i in 3 => lanes.load(&[values, slopes][k][i][index])));
                *to = rule.slope(lanes, values, slopes).store();
            }
        }
    }

    /// What it counts towards the limit on a description's cost.
    fn cost(&self) -> usize {
        1
    }

    /// Whether the result is likely to be level over whole areas.
    fn has_plateaus(&self, operands: [Outline; 3]) -> bool {
        operands[..Self::OPERANDS].iter().any(|operand| operand.has_plateaus)
    }

    /// Whether `shortcut` is likely to apply in a small block, which makes it worth measuring the operands.
    fn may_skip(&self, _operands: [Outline; 3]) -> bool {
        false
    }

    /// The operand to compute first, because it is the likeliest to decide the result.
    fn lead(&self, [a, b, _]: [Outline; 3]) -> usize {
        usize::from(Self::OPERANDS > 1 && b.range.high - b.range.low > a.range.high - a.range.low)
    }

    /// It may assume that all slopes are finite, and need not keep the sign of a slope of zero.
    fn shortcut(&self, _operands: [Known; 3], _wanted: Wanted) -> Option<Shortcut> {
        None
    }

    /// Where the leading operand hides the one in this place. An operator with gates must need nothing but
    /// its leading operand to find a shortcut.
    fn gate(&self, _place: usize) -> Option<Gate> {
        None
    }

    /// The value for one or two operands.
    #[inline(always)]
    fn at(&self, [a, b]: [f32; 2]) -> f32 {
        self.value(Scalar, [a, b, b])
    }
}

/// Gives a rule [`monotone_bounds`] and [`monotone_range`].
macro_rules! monotone {
    () => {
        fn bounds(&self, operands: [Range; 3]) -> Range {
            $crate::kernels::operators::rule::monotone_bounds(self, operands)
        }

        fn range(&self, operands: [Range; 3]) -> Range {
            $crate::kernels::operators::rule::monotone_range(self, operands)
        }
    };
}
pub(crate) use monotone;

/// The steepness of an operator that makes no operand's slope steeper.
pub fn summed_steepness<R: Rule>(_: &R, operands: [Outline; 3]) -> f64 {
    operands[..R::OPERANDS].iter().map(|operand| operand.steepness).sum()
}

/// The range of an operator of one or two operands that is monotone in each, on either side of zero.
///
/// Rounding never reverses an order. So its own arithmetic on the ends of ranges bounds its results with no margin.
#[inline(always)]
pub fn monotone_range<R: Rule>(rule: &R, operands: [Range; 3]) -> Range {
    Range::hull(turning_points(R::OPERANDS, operands).map(|ends| rule.at(ends)))
}

/// The bounds of such an operator. If the result still changes where an operand has no bound, it has
/// none either that way.
pub fn monotone_bounds<R: Rule>(rule: &R, operands: [Range; 3]) -> Range {
    let results = |ends: [f32; 2]| {
        let (last, nearer) =
            (rule.at(ends), rule.at(ends.map(|x| if x.abs() == f32::MAX { x / 2.0 } else { x })));
        [last, if last == nearer { last } else { f32::MAX.copysign(last - nearer) }]
    };
    Range::hull(turning_points(R::OPERANDS, operands).into_iter().flat_map(results))
}

/// The operands at which an operator of one or two can have its extremes.
#[inline(always)]
fn turning_points(count: usize, [a, b, _]: [Range; 3]) -> [[f32; 2]; 4] {
    debug_assert!(count <= 2);
    match count {
        1 => [a.low, a.high, 0f32.max(a.low).min(a.high), a.low].map(|x| [x; 2]),
        _ => [[a.low, b.low], [a.low, b.high], [a.high, b.low], [a.high, b.high]],
    }
}

/// Stops at the largest finite value, so that later arithmetic cannot make a NaN.
#[inline(always)]
pub fn saturate<L: Lanes>(lanes: L, value: L::F) -> L::F {
    value.max(lanes.splat(f32::MIN)).min(lanes.splat(f32::MAX))
}

/// On a limit, a zero keeps its sign.
#[inline(always)]
pub fn clamp<L: Lanes>(value: L::F, [low, high]: [L::F; 2]) -> L::F {
    high.if_less(low.if_greater(value))
}

/// A polynomial in `x` by Horner's rule, with its highest term first.
#[inline(always)]
pub fn series<L: Lanes>(lanes: L, x: L::F, terms: &[f32]) -> L::F {
    let mut sum = lanes.splat(terms[0]);
    for &term in &terms[1..] {
        sum = sum.mul_add(x, lanes.splat(term));
    }
    sum
}

/// The least and the greatest of those values that are not NaN.
#[inline(always)]
pub fn extremes<L: Lanes>(lanes: L, values: &[f32]) -> Range {
    // Several chains, because each step must wait for the one before it.
    let (groups, _) = vectors::<L>(values).as_chunks::<4>();
    let [mut lows, mut highs] = [[lanes.splat(f32::INFINITY); 4], [lanes.splat(f32::NEG_INFINITY); 4]];
    for group in groups {
        let values = each!(i in 4 => lanes.load(&group[i]));
        lows = each!(i in 4 => values[i].if_less(lows[i]));
        highs = each!(i in 4 => values[i].if_greater(highs[i]));
    }
    let (lows, highs) = (
        lows[0].min(lows[1]).min(lows[2].min(lows[3])).store(),
        highs[0].max(highs[1]).max(highs[2].max(highs[3])).store(),
    );
    let rest = Range::hull(values[groups.len() * 4 * L::N..].iter().copied());
    Range {
        low: lows.as_ref().iter().fold(rest.low, |low, &x| if x < low { x } else { low }),
        high: highs.as_ref().iter().fold(rest.high, |high, &x| if x > high { x } else { high }),
    }
}

/// The nearest whole number, and the even one of two. A zero is +0.
#[inline(always)]
pub fn round<L: Lanes>(lanes: L, value: L::F) -> L::F {
    helper!(lanes, {
        // Adding 2^23 rounds a smaller magnitude to a whole number; a larger one is whole already.
        let whole = lanes.splat((1 << 23) as f32);
        let rounder = with_sign_of(lanes, whole, value);
        value.abs().lt(whole).select(value + rounder - rounder, value)
    })
}

/// A zero is +0.
#[inline(always)]
pub fn floor<L: Lanes>(lanes: L, value: L::F) -> L::F {
    let nearest = round(lanes, value);
    value.lt(nearest).select(nearest - lanes.splat(1.0), nearest)
}

/// `magnitude` must not be negative.
#[inline(always)]
pub fn with_sign_of<L: Lanes>(lanes: L, magnitude: L::F, sign: L::F) -> L::F {
    ((sign.bits() & lanes.word(1 << 31)) | magnitude.bits()).as_float()
}
