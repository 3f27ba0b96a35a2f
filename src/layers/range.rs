//! A range for a layer's values over a box.
//!
//! An octave can deviate from its value at the box's centre by no more than its greatest slope times
//! the way to a corner, and never beyond its amplitude. Fine octaves are thus given their whole
//! amplitude, but that is small; coarse ones hardly change. For those in between, the box is cut into
//! a few pieces, each with a centre of its own.

use std::array::from_fn;

use super::layer::{Layer, Sum};
use crate::generators::generator::Octave;
use crate::kernel::Proof;
use crate::operators::arithmetic::Fold;
use crate::operators::known::Range;
use crate::operators::rule::Rule;

/// More than all the rounding in a layer, whose values are of the order of 1.
const ROUNDING: f32 = 1e-4;
/// A box is halved until an octave can deviate no further than this, or it is in `2^MOST_CUTS` pieces.
const CLOSE_ENOUGH: f32 = 1.0 / 64.0;
const MOST_CUTS: u32 = 4;

/// From the least coordinate along an axis to the greatest. Either may be infinite.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub fn between(a: f64, b: f64) -> Span {
        Span { low: a.min(b), high: a.max(b) }
    }

    /// The finite part of it, scaled. Coordinates that are not finite give NaN, which no range holds.
    pub fn times(self, scale: f64) -> Span {
        let [a, b] = [self.low, self.high]
            .map(|end| (end.clamp(f64::MIN, f64::MAX) * scale).clamp(f64::MIN, f64::MAX));
        Span::between(a, b)
    }

    pub fn plus(self, other: Span) -> Span {
        Span { low: self.low + other.low, high: self.high + other.high }
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    fn radius(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    /// The coordinate so much of the way along it.
    fn at(self, share: f64) -> f64 {
        (self.low * (1.0 - share) + self.high * share).clamp(self.low, self.high)
    }
}

impl Layer {
    pub fn range<const D: usize>(&self, kernel: Proof, spans: [Span; D]) -> Range {
        let mut sum = Range { low: -ROUNDING, high: ROUNDING };
        for (index, octave) in self.octaves.iter().enumerate() {
            let own = self.octave_range(kernel, octave, spans);
            let term = match &self.sum {
                Sum::Plain => own,
                Sum::Folded { sign } => Fold::new(*sign, octave.amplitude).range([own; 3]),
                // All octaves but the first are damped, to anything from 0 to their share.
                Sum::Eroded { shares, .. } => Range::hull(
                    own.ends().map(|end| end * shares[index]).into_iter().chain((index > 0).then_some(0.0)),
                ),
            };
            sum = Range { low: sum.low + term.low, high: sum.high + term.high };
        }
        sum.within(self.bounds(D))
    }

    fn octave_range<const D: usize>(&self, kernel: Proof, octave: &Octave, spans: [Span; D]) -> Range {
        let (low, high) = self.source.bounds(D);
        let whole = Range { low: low * octave.amplitude, high: high * octave.amplitude };
        let spans = spans.map(|span| span.times(1.0));
        // Halving a frequency for simplex noise rounds a subnormal one.
        let rates: [f64; D] = from_fn(|axis| match octave.axes[axis].frequency.abs() {
            0.0 => 0.0,
            frequency => f64::from(frequency.max(f32::MIN_POSITIVE)) * f64::from(self.source.steepness(D)),
        });
        // Far out, scaling rounds a coordinate by a good part of a cell.
        let blur: f64 = (0..D).map(|axis| spans[axis].magnitude() * 2e-15 * rates[axis]).sum();
        let (mut deviations, mut pieces): ([f64; D], _) =
            (from_fn(|axis| spans[axis].radius() * rates[axis]), [1; D]);
        let deviation = |deviations: &[f64; D]| (blur + deviations.iter().sum::<f64>()) as f32;
        for _ in 0..MOST_CUTS {
            if deviation(&deviations) * octave.amplitude > CLOSE_ENOUGH {
                let widest =
                    (1..D).fold(
                        0,
                        |widest, axis| if deviations[axis] > deviations[widest] { axis } else { widest },
                    );
                (deviations[widest], pieces[widest]) = (deviations[widest] / 2.0, pieces[widest] * 2);
            }
        }
        let deviation = deviation(&deviations);
        if deviation.is_nan() || deviation >= (high - low) / 2.0 {
            return whole;
        }
        let centres = Range::hull((0..pieces.iter().product()).map(|mut piece: u32| {
            let centre: [f64; D] = from_fn(|axis| {
                let (own, count) = (piece % pieces[axis], pieces[axis]);
                piece /= count;
                spans[axis].at((f64::from(own) + 0.5) / f64::from(count))
            });
            self.octave_at(kernel, octave, &centre)
        }));
        let deviation = deviation * octave.amplitude;
        Range { low: centres.low - deviation, high: centres.high + deviation }.within(whole)
    }
}
