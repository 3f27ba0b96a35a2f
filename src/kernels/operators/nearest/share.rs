//! A weight's share of a sum of weights.

use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::bits::bits;
use crate::kernels::operators::known::{Known, Range, Shortcut, Wanted};
use crate::kernels::operators::rule::{Outline, Rule};

/// How much steeper a quotient by weights can be than its pulls. A pull that is not 0 is at least the last place of
/// the reach, which is about a hundredth of a width or more. So it is above 1e-10.
pub const STEEPEST: f64 = 1e11;

/// Its operands are a weight, and a sum of weights that includes it.
#[derive(Clone, Copy, Debug)]
pub struct Share;

bits!(Share {});

impl Rule for Share {
    const OPERANDS: usize = 2;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [own, all, _]: [L::F; 3]) -> L::F {
        lanes.splat(0.0).lt(own).select(own / all, lanes.splat(0.0))
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [own, all, _]: [L::F; 3], [down, dall, _]: [L::F; 3]) -> L::F {
        lanes.splat(0.0).lt(own).select((own / all).neg_mul_add(dall, down) / all, lanes.splat(0.0))
    }

    fn bounds(&self, _: [Range; 3]) -> Range {
        Range { low: 0.0, high: 1.0 }
    }

    fn range(&self, [own, ..]: [Range; 3]) -> Range {
        Range { low: 0.0, high: (own.high > 0.0).into() }
    }

    fn steepness(&self, [own, all, _]: [Outline; 3]) -> f64 {
        (own.steepness + all.steepness) * STEEPEST
    }

    fn has_plateaus(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn may_skip(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn lead(&self, _: [Outline; 3]) -> usize {
        0
    }

    fn shortcut(&self, [own, ..]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        (own.range.high <= 0.0).then_some(Shortcut::Flat(0.0))
    }
}
