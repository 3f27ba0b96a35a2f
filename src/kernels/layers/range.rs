//! A range for a layer's values over a box.
//!
//! Each octave is sampled at a few places in the box. Its greatest slope, or its greatest curvature, says how far it
//! can deviate from those values between them. Fine octaves are given their whole amplitude, but that is small.

use std::array::from_fn;

use super::layer::{Layer, Sum};
use crate::kernels::dispatch::Proof;
use crate::kernels::generators::generator::Octave;
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::operators::known::Range;
use crate::kernels::operators::rule::Rule;
use crate::kernels::span::Span;

/// More than all the rounding in a layer, whose values are of the order of 1.
const ROUNDING: f32 = 1e-4;
/// A box is cut into pieces until an octave can deviate no further than this, or has the most probes.
const CLOSE_ENOUGH: f64 = 1.0 / 64.0;
const MOST_PROBES: u32 = 18;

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
        let (low, high) = self.generator.bounds(D);
        let whole = Range { low: low * octave.amplitude, high: high * octave.amplitude };
        let (spans, steepness) = (spans.map(|span| span.times(1.0)), f64::from(self.generator.steepness(D)));
        // Halving a frequency for simplex noise rounds a subnormal one.
        let frequencies: [f64; D] = from_fn(|axis| match octave.axes[axis].frequency.abs() {
            0.0 => 0.0,
            frequency => frequency.max(f32::MIN_POSITIVE).into(),
        });
        let cells: [f64; D] = from_fn(|axis| 2.0 * spans[axis].radius() * frequencies[axis]);
        let enough = CLOSE_ENOUGH / f64::from(octave.amplitude);
        let mut probes = ProbeGrid::new(Method::Centres, steepness, cells);
        if let Some(curvature) = self.generator.curvature(D).filter(|_| probes.deviation() > enough) {
            probes = ProbeGrid::new(Method::Corners, curvature.into(), cells);
        }
        probes.refine(enough);

        // Far out, scaling rounds a coordinate by a good part of a cell.
        let blur: f64 = (0..D).map(|axis| spans[axis].magnitude() * 4e-15 * frequencies[axis]).sum();
        let deviation = (probes.deviation() + if blur == 0.0 { 0.0 } else { blur * steepness }) as f32;
        if deviation.is_nan() || deviation >= (high - low) / 2.0 {
            return whole;
        }
        let seen = Range::hull((0..probes.count()).map(|number| {
            let shares = probes.shares(number);
            self.octave_at(kernel, octave, &from_fn::<_, D, _>(|axis| spans[axis].at(shares[axis])))
        }));
        let deviation = deviation * octave.amplitude;
        Range { low: seen.low - deviation, high: seen.high + deviation }.within(whole)
    }
}

/// Where each piece of a box is sampled.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// A value is within the greatest slope times half the piece's width of that at its centre.
    Centres,
    /// A value is within the greatest curvature times an eighth of the width squared of a mix of those at its corners.
    Corners,
}

/// The places in a box at which an octave is sampled.
struct ProbeGrid<const D: usize> {
    method: Method,
    pieces: [u32; D],
    /// What each axis would add to the deviation if it were in one piece.
    uncut: [f64; D],
}

impl<const D: usize> ProbeGrid<D> {
    /// `rate` is the greatest slope or curvature that the method needs, and the box is so many cells wide.
    fn new(method: Method, rate: f64, cells: [f64; D]) -> Self {
        let uncut = cells.map(|width| match method {
            _ if width == 0.0 => 0.0,
            Method::Centres => rate * width / 2.0,
            Method::Corners => rate * width * width / 8.0,
        });
        ProbeGrid { method, pieces: [1; D], uncut }
    }

    fn deviation_along(&self, axis: usize) -> f64 {
        let pieces = f64::from(self.pieces[axis]);
        self.uncut[axis] / if self.method == Method::Corners { pieces * pieces } else { pieces }
    }

    /// How far an octave of amplitude 1 can get beyond its values at the probes.
    fn deviation(&self) -> f64 {
        (0..D).map(|axis| self.deviation_along(axis)).sum()
    }

    fn count_along(&self, axis: usize) -> u32 {
        self.pieces[axis] + u32::from(self.method == Method::Corners && self.uncut[axis] > 0.0)
    }

    fn count(&self) -> u32 {
        (0..D).map(|axis| self.count_along(axis)).product()
    }

    /// Cuts the axis that deviates most, until the deviation is small enough or there would be too many probes.
    fn refine(&mut self, enough: f64) {
        while self.deviation() > enough {
            let deviates_more =
                |a: &usize, b: &usize| self.deviation_along(*a).total_cmp(&self.deviation_along(*b));
            let axis = (0..D).max_by(deviates_more).unwrap_or(0);
            self.pieces[axis] += 1;
            if self.count() > MOST_PROBES {
                self.pieces[axis] -= 1;
                return;
            }
        }
    }

    /// How much of the way along each axis a probe lies.
    fn shares(&self, mut number: u32) -> [f64; D] {
        from_fn(|axis| {
            let own = f64::from(number % self.count_along(axis));
            number /= self.count_along(axis);
            (own + if self.method == Method::Centres { 0.5 } else { 0.0 }) / f64::from(self.pieces[axis])
        })
    }
}
