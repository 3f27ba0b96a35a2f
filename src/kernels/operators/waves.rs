//! Sines, cosines and tangents.
//!
//! The argument is first turned into quarter turns, in `f64` and with `2/π` in pieces. A piece is short
//! enough for its product with an `f32` to be exact, and whole quarter turns are taken out after each.
//! So what is left keeps its precision, however close to a whole number the product comes.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use super::bits::bits;
use super::known::Range;
use super::rule::{Outline, Rule, monotone_range, series, summed_steepness};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::near::WIDE_ROUNDER;

/// The sine of its operand plus so many quarter turns. One of those makes it the cosine.
#[derive(Clone, Copy, Debug)]
pub struct Sine {
    pub quarters: u32,
}

bits!(Sine { quarters });

/// The first 29 bits of `2/π` and the rest, which will do for arguments below `SHORT_REACH`.
const SHORT: [f64; 2] = [0.636_619_770_899_415, 1.468_166_326_901_218_6e-9];
const SHORT_REACH: f32 = (1 << 24) as f32;
/// Its first 192 bits, which will do for any `f32`.
const LONG: [f64; 8] = {
    let digits = [0xA2F983, 0x6E4E44, 0x1529FC, 0x2757D1, 0xF534DD, 0xC0DB62, 0x95993C, 0x439041];
    let (mut pieces, mut unit, mut i) = ([0.0; 8], 1.0, 0);
    while i < 8 {
        unit /= (1 << 24) as f64;
        pieces[i] = digits[i] as f64 * unit;
        i += 1;
    }
    pieces
};

/// Whole quarter turns, and the radians that are left: at most an eighth of a turn.
struct Angle<L: Lanes> {
    quarters: L::U,
    rest: L::F,
}

#[inline(always)]
fn reduce<L: Lanes, const PIECES: usize>(
    lanes: L,
    x: L::F,
    pieces: &[f64; PIECES],
    is_needed: L::M,
) -> Angle<L> {
    let (mut quarters, mut rest, rounder) = (lanes.word(0), lanes.double(0.0), lanes.double(WIDE_ROUNDER));
    for &piece in lanes.looped(pieces.iter()) {
        if const { L::RECORDS } && !lanes.goes_on(is_needed) {
            break;
        }
        let mut product = x.widen() * lanes.double(piece);
        if PIECES > 2 {
            // A product of 48 bits that is 2^50 or more is a number of whole turns.
            product = product.keep(product.narrow().abs().lt(lanes.splat((1u64 << 50) as f32)));
        }
        let rounded = rest + product + rounder;
        (quarters, rest) = (quarters + rounded.low(), rest + product - (rounded - rounder));
    }
    Angle { quarters, rest: (rest * lanes.double(FRAC_PI_2)).narrow() }
}

impl<L: Lanes> Angle<L> {
    #[inline(always)]
    fn of(lanes: L, x: L::F) -> Self {
        helper!(lanes, {
            if let Some((quarters, rest)) = lanes.rough_split(x, FRAC_2_PI) {
                return Angle { quarters, rest: rest * lanes.splat(FRAC_PI_2 as f32) };
            }
            let is_short = x.abs().lt(lanes.splat(SHORT_REACH));
            let short = reduce(lanes, x, &SHORT, is_short);
            if is_short.all() {
                return short;
            }
            let long = reduce(lanes, x, &LONG, !is_short);
            Angle {
                quarters: is_short.select_word(short.quarters, long.quarters),
                rest: is_short.select(short.rest, long.rest),
            }
        })
    }

    /// Its sine, after so many more quarter turns.
    #[inline(always)]
    fn sine(&self, lanes: L, more: u32) -> L::F {
        let (quarters, rest, square) = (self.quarters + lanes.word(more), self.rest, self.rest * self.rest);
        let sine = series(lanes, square, &[1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0])
            .mul_add(square * rest, rest);
        let cosine =
            series(lanes, square, &[-1.0 / 3_628_800.0, 1.0 / 40_320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0]);
        let value = (quarters & lanes.word(1)).eq(lanes.word(0)).select(sine, cosine);
        (value.bits() ^ (quarters & lanes.word(2)).shl(30)).as_float()
    }
}

impl Rule for Sine {
    const OPERANDS: usize = 1;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [x, ..]: [L::F; 3]) -> L::F {
        Angle::of(lanes, x).sine(lanes, self.quarters)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, values: [L::F; 3], [dx, ..]: [L::F; 3]) -> L::F {
        dx * Sine { quarters: self.quarters + 1 }.value(lanes, values)
    }

    fn bounds(&self, _: [Range; 3]) -> Range {
        Range { low: -1.0, high: 1.0 }
    }

    /// A curve whose second derivative is at most 1 deviates from a chord by an eighth of its width, squared.
    fn range(&self, operands @ [x, ..]: [Range; 3]) -> Range {
        let Range { low, high } = Range::hull(x.ends().map(|end| self.at([end; 2])));
        let deviation = (x.high - x.low) * (x.high - x.low) / 8.0 + 2e-6;
        Range { low: low - deviation, high: high + deviation }.within(self.bounds(operands))
    }

    fn steepness(&self, operands: [Outline; 3]) -> f64 {
        summed_steepness(self, operands)
    }
}

/// The sine over the cosine. No `f32` is within 1e-9 of a pole, so it is finite.
#[derive(Clone, Copy, Debug)]
pub struct Tangent;

bits!(Tangent {});

impl Rule for Tangent {
    const OPERANDS: usize = 1;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [x, ..]: [L::F; 3]) -> L::F {
        let angle = Angle::of(lanes, x);
        angle.sine(lanes, 0) / angle.sine(lanes, 1)
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, values: [L::F; 3], [dx, ..]: [L::F; 3]) -> L::F {
        let tangent = self.value(lanes, values);
        dx * tangent.mul_add(tangent, lanes.splat(1.0))
    }

    /// It rises between its poles, which are π apart and turn the cosine's sign. Each value errs by under 5e-7 of itself.
    fn bounds(&self, operands @ [x, ..]: [Range; 3]) -> Range {
        let [first, last] = x.ends().map(|end| Sine { quarters: 1 }.at([end; 2]) < 0.0);
        if x.high - x.low >= 3.0 || first != last {
            return Range::ALL;
        }
        let Range { low, high } = monotone_range(self, operands);
        Range { low: low - low.abs() * 2e-6, high: high + high.abs() * 2e-6 }
    }

    fn steepness(&self, [x, ..]: [Outline; 3]) -> f64 {
        x.steepness * (1.0 + self.bounds([x.range; 3]).magnitude().min(1e10).powi(2))
    }
}
