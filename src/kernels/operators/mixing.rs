//! The kin of [`Blend`]: one that goes on beyond its ends, and one that is exactly an operand there.

use super::bits::bits;
use super::choices::Blend;
use super::known::{Gate, Known, Range, Shortcut, Wanted};
use super::rule::{Outline, Rule, clamp, saturate};
use crate::kernels::lanes::prelude::*;

const UNIT: Range = Range { low: 0.0, high: 1.0 };

/// As [`Blend`] where its third operand is from 0 to 1, and on along the same line elsewhere.
#[derive(Clone, Copy, Debug)]
pub struct Lerp;

bits!(Lerp {});

impl Lerp {
    /// The extremes are at the corners, but for three roundings. Each is of less than 1e-7 of the larger product.
    fn beyond_its_ends([a, b, t]: [Range; 3]) -> Range {
        let larger = a.magnitude().max(b.magnitude()) * (t.magnitude() + 1.0);
        if larger >= f64::from(f32::MAX) / 2.0 || t.abs().high == f32::MAX {
            return Range::ALL;
        }
        let margin = larger * 1e-6 + f64::from(f32::MIN_POSITIVE);
        Range::hull((0..8).flat_map(|corner: usize| {
            let [a, b, t] = each!(i in 3 => f64::from([a, b, t][i].ends()[corner >> i & 1]));
            [-margin, margin].map(|margin| (a * (1.0 - t) + b * t + margin) as f32)
        }))
        .within(Range::ALL)
    }
}

impl Rule for Lerp {
    const OPERANDS: usize = 3;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, t]: [L::F; 3]) -> L::F {
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        let mixed = saturate(lanes, b.mul_add(t, saturate(lanes, a * (one - t))));
        (t.lt(zero) | one.lt(t)).select(mixed, clamp::<L>(mixed, [b.if_less(a), b.if_greater(a)]))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, b, t]: [L::F; 3], [da, db, dt]: [L::F; 3]) -> L::F {
        saturate(lanes, b - a).mul_add(dt, db.mul_add(t, da * (lanes.splat(1.0) - t)))
    }

    fn bounds(&self, operands @ [.., t]: [Range; 3]) -> Range {
        if t.within(UNIT) == t { Blend.bounds(operands) } else { Lerp::beyond_its_ends(operands) }
    }

    fn range(&self, operands @ [.., t]: [Range; 3]) -> Range {
        if t.within(UNIT) == t { Blend.range(operands) } else { Lerp::beyond_its_ends(operands) }
    }

    fn steepness(&self, operands @ [a, b, t]: [Outline; 3]) -> f64 {
        Blend.steepness(operands) + (a.steepness + b.steepness) * t.range.magnitude()
    }

    fn may_skip(&self, [.., t]: [Outline; 3]) -> bool {
        t.has_plateaus || t.roots == 0
    }

    fn lead(&self, _: [Outline; 3]) -> usize {
        2
    }

    fn gate(&self, place: usize) -> Option<Gate> {
        let closed = Range::point(*[1.0, 0.0].get(place)?);
        Some(Gate { closed, outcome: Shortcut::TakeButForZeros(1 - place) })
    }

    fn shortcut(&self, operands @ [.., t]: [Known; 3], wanted: Wanted) -> Option<Shortcut> {
        Blend.shortcut(operands, wanted).filter(|_| t.range.within(UNIT) == t.range)
    }
}

/// As [`Blend`], but at its ends it has every bit of one operand's value and slope. So a tree or a chain of these
/// gives the same bits however it is arranged.
#[derive(Clone, Copy, Debug)]
pub struct Crossfade;

bits!(Crossfade {});

#[inline(always)]
fn at_the_ends<L: Lanes>(lanes: L, by: L::F, [start, between, end]: [L::F; 3]) -> L::F {
    lanes.splat(0.0).lt(by).select(by.lt(lanes.splat(1.0)).select(between, end), start)
}

impl Rule for Crossfade {
    const OPERANDS: usize = 3;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, values @ [a, b, by]: [L::F; 3]) -> L::F {
        at_the_ends(lanes, by, [a, Blend.value(lanes, values), b])
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, values: [L::F; 3], slopes @ [da, db, _]: [L::F; 3]) -> L::F {
        at_the_ends(lanes, values[2], [da, Blend.slope(lanes, values, slopes), db])
    }

    fn bounds(&self, operands: [Range; 3]) -> Range {
        Blend.bounds(operands)
    }

    fn range(&self, operands: [Range; 3]) -> Range {
        Blend.range(operands)
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        Blend.steepness(operands)
    }

    fn may_skip(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn lead(&self, _: [Outline; 3]) -> usize {
        2
    }

    fn gate(&self, place: usize) -> Option<Gate> {
        Some(Gate { outcome: Shortcut::Take(1usize.checked_sub(place)?), ..Blend.gate(place)? })
    }

    fn shortcut(&self, operands: [Known; 3], _: Wanted) -> Option<Shortcut> {
        Blend.shortcut(operands, Wanted::Values)?.operand().map(Shortcut::Take)
    }
}
