//! The operators that test a value, and the one that chooses by a test.

use super::bits::bits;
use super::choices::either_is_level;
use super::known::{Gate, Known, Range, Shortcut, Wanted};
use super::rule::{Outline, Rule, monotone_range, summed_steepness};
use crate::kernels::lanes::prelude::*;

/// The part of a rule that all tests share. They are level but where they jump.
macro_rules! stepped {
    () => {
        const IS_STEPPED: bool = true;

        #[inline(always)]
        fn slope<L: Lanes>(&self, lanes: L, _: [L::F; 3], _: [L::F; 3]) -> L::F {
            lanes.splat(0.0)
        }

        fn bounds(&self, operands: [Range; 3]) -> Range {
            self.range(operands)
        }

        fn steepness(&self, operands: [Outline; 3]) -> f64 {
            summed_steepness(self, operands)
        }

        fn has_plateaus(&self, _: [Outline; 3]) -> bool {
            true
        }

        fn may_skip(&self, _: [Outline; 3]) -> bool {
            true
        }

        fn shortcut(&self, operands: [Known; 3], _: Wanted) -> Option<Shortcut> {
            let Range { low, high } = self.range(operands.map(|operand| operand.range));
            (low == high).then_some(Shortcut::Flat(low))
        }
    };
}

/// 1 or 0, by the order of two operands.
#[derive(Clone, Copy, Debug)]
pub struct Compare {
    if_less: f32,
    if_equal: f32,
}

bits!(Compare { if_less, if_equal });

impl Compare {
    pub const LESS_THAN: Compare = Compare { if_less: 1.0, if_equal: 0.0 };
    pub const AT_MOST: Compare = Compare { if_less: 1.0, if_equal: 1.0 };
    pub const GREATER_THAN: Compare = Compare { if_less: 0.0, if_equal: 0.0 };
    pub const AT_LEAST: Compare = Compare { if_less: 0.0, if_equal: 1.0 };
}

impl Rule for Compare {
    const OPERANDS: usize = 2;
    stepped!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, b, _]: [L::F; 3]) -> L::F {
        let unequal = a.lt(b).select(lanes.splat(self.if_less), lanes.splat(1.0 - self.if_less));
        a.eq(b).select(lanes.splat(self.if_equal), unequal)
    }

    fn range(&self, operands: [Range; 3]) -> Range {
        monotone_range(self, operands)
    }
}

/// 1 where the operand is this number, and 0 elsewhere.
#[derive(Clone, Copy, Debug)]
pub struct Equals {
    pub number: f32,
}

bits!(Equals { number });

impl Rule for Equals {
    const OPERANDS: usize = 1;
    stepped!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        a.eq(lanes.splat(self.number)).select(lanes.splat(1.0), lanes.splat(0.0))
    }

    fn range(&self, [a, ..]: [Range; 3]) -> Range {
        let (is_always, is_ever) = (a == Range::point(self.number), (a.low..=a.high).contains(&self.number));
        Range { low: is_always.into(), high: is_ever.into() }
    }
}

/// -1, 0 or 1.
#[derive(Clone, Copy, Debug)]
pub struct Sign;

bits!(Sign {});

impl Rule for Sign {
    const OPERANDS: usize = 1;
    stepped!();

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        let zero = lanes.splat(0.0);
        a.lt(zero).select(lanes.splat(-1.0), zero.lt(a).select(lanes.splat(1.0), zero))
    }

    fn range(&self, operands: [Range; 3]) -> Range {
        monotone_range(self, operands)
    }
}

/// The second operand where the first is not 0, and the third where it is.
#[derive(Clone, Copy, Debug)]
pub struct Choose {
    /// If not, the third is only a filler that no reader lets through, and its ranges leave that out.
    pub counts_third: bool,
}

bits!(Choose { counts_third });

impl Choose {
    /// The place of the operand that every test in a range picks, if they agree.
    fn picked(test: Range) -> Option<usize> {
        if test.holds_zero() { (test.low == test.high).then_some(2) } else { Some(1) }
    }
}

impl Rule for Choose {
    const OPERANDS: usize = 3;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [test, yes, no]: [L::F; 3]) -> L::F {
        test.eq(lanes.splat(0.0)).select(no, yes)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [test, ..]: [L::F; 3], [_, yes, no]: [L::F; 3]) -> L::F {
        self.value(lanes, [test, yes, no])
    }

    fn bounds(&self, operands @ [test, yes, no]: [Range; 3]) -> Range {
        match Choose::picked(test) {
            _ if !self.counts_third => yes,
            Some(place) => operands[place],
            None => Range::hull([yes.low, yes.high, no.low, no.high]),
        }
    }

    fn steepness(&self, [_, yes, no]: [Outline; 3]) -> f64 {
        yes.steepness.max(no.steepness)
    }

    fn has_plateaus(&self, [test, yes, no]: [Outline; 3]) -> bool {
        either_is_level([yes, no, test])
    }

    fn may_skip(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn lead(&self, _: [Outline; 3]) -> usize {
        0
    }

    /// A gate is one range, so a negative test leaves both open.
    fn gate(&self, place: usize) -> Option<Gate> {
        let closed = [Range::point(0.0), Range { low: f32::MIN_POSITIVE, high: f32::MAX }];
        Some(Gate { closed: *closed.get(place.checked_sub(1)?)?, outcome: Shortcut::Take(3 - place) })
    }

    fn shortcut(&self, [test, ..]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        Choose::picked(test.range).map(Shortcut::Take)
    }
}
