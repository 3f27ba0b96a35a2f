//! One octave's step in a weighted fractal.
//!
//! It is four other operators in one pass, and has exactly their values, slopes and bounds.

use super::arithmetic::{Affine, Multiply};
use super::bits::bits;
use super::choices::Blend;
use super::known::Range;
use super::rule::{Outline, Rule};
use crate::kernels::lanes::prelude::*;

/// Its operands are the sum of the finer octaves, this octave, and this octave's share of the two. The finer
/// ones count in full where this one is at 1, and only `least` times where it is at -1.
#[derive(Clone, Copy, Debug)]
pub struct Weighted {
    pub least: f32,
}

bits!(Weighted { least });

/// From an octave's bounds to 0 and 1.
const HEIGHT: Affine = Affine { from: 0.0, rate: 0.5, to: 0.5 };

impl Weighted {
    /// The operands of the blend that gives what the finer octaves are multiplied by.
    #[inline(always)]
    fn of_factor<L: Lanes>(&self, lanes: L, octave: L::F) -> [L::F; 3] {
        [lanes.splat(self.least), lanes.splat(1.0), HEIGHT.value(lanes, [octave; 3])]
    }

    fn factors(&self, height: Range) -> [Range; 3] {
        [Range::point(self.least), Range::point(1.0), height]
    }
}

impl Rule for Weighted {
    const OPERANDS: usize = 3;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [finer, octave, share]: [L::F; 3]) -> L::F {
        let factor = Blend.value(lanes, self.of_factor(lanes, octave));
        Blend.value(lanes, [Multiply.value(lanes, [finer, factor, factor]), octave, share])
    }

    #[inline(always)]
    fn slope<L: Lanes>(
        &self,
        lanes: L,
        [finer, octave, share]: [L::F; 3],
        [dfiner, doctave, dshare]: [L::F; 3],
    ) -> L::F {
        let (of_factor, zero) = (self.of_factor(lanes, octave), lanes.splat(0.0));
        let dfactor =
            Blend.slope(lanes, of_factor, [zero, zero, HEIGHT.slope(lanes, [octave; 3], [doctave; 3])]);
        let of_product = [finer, Blend.value(lanes, of_factor), zero];
        let dproduct = Multiply.slope(lanes, of_product, [dfiner, dfactor, zero]);
        Blend.slope(lanes, [Multiply.value(lanes, of_product), octave, share], [dproduct, doctave, dshare])
    }

    fn cost(&self) -> usize {
        2
    }

    fn bounds(&self, [finer, octave, share]: [Range; 3]) -> Range {
        let factor = Blend.bounds(self.factors(HEIGHT.bounds([octave; 3])));
        Blend.bounds([Multiply.bounds([finer, factor, factor]), octave, share])
    }

    fn range(&self, [finer, octave, share]: [Range; 3]) -> Range {
        let factor = Blend.range(self.factors(HEIGHT.range([octave; 3])));
        Blend.range([Multiply.range([finer, factor, factor]), octave, share])
    }

    fn steepness(&self, [finer, octave, share]: [Outline; 3]) -> f64 {
        let most = f64::from(self.least.abs()) + 1.0;
        let steepness = (finer.steepness + octave.steepness * (finer.range.magnitude() + 1.0)) * most;
        let factor = Blend.bounds(self.factors(octave.range));
        Blend.steepness([
            Outline { range: Multiply.range([finer.range, factor, factor]), steepness, ..finer },
            octave,
            share,
        ])
    }
}
