//! The fractal in which slope damps the finer octaves.

use super::layer::Use;
use super::memory::Planes;
use super::{Domain, Engine};
use crate::generators::Octave;
use crate::lanes::prelude::*;
use crate::lanes::{load_from, store_to};
use crate::plan::Layer;

/// With a gradient: an octave and its slopes, the sum of slopes, and two matrices of second derivatives.
pub const CURVED_PLANES: usize = 5 + 4 + 16 + 16;

impl<L: Lanes> Engine<'_, L> {
    pub(super) fn eroded(
        &mut self,
        layer: &Layer,
        settings: (f32, &[f32]),
        domain: &Domain,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        if !out.has_slopes() {
            return self.erode(layer, settings, domain, out, spare);
        }
        // Second derivatives exist only point by point.
        self.chunks(domain, out, spare, &mut |engine, coordinates, _, out, spare| {
            engine.erode(layer, settings, &Domain::Points(coordinates), out, spare);
        });
    }

    fn erode(
        &mut self,
        layer: &Layer,
        (damping, shares): (f32, &[f32]),
        domain: &Domain,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        let (len, matrix) = (out.len(), if out.has_slopes() { 16 * out.len() } else { 0 });
        let (mut term, spare) = Planes::cut(1 + self.dimensions, len, spare);
        let (slopes, spare) = spare.split_at_mut(self.dimensions * len);
        let (bends, spare) = spare.split_at_mut(matrix);
        let (curvatures, spare) = spare.split_at_mut(matrix);
        out.level(0.0);
        slopes.fill(0.0);
        bends.fill(0.0);
        let mut sums = Sums { slopes, bends, damping };
        for (octave, &share) in layer.octaves.iter().zip(shares) {
            let usage = Use { per_cell: true, add: false };
            match domain {
                Domain::Points(coordinates) => {
                    self.scattered(&layer.source, octave, usage, coordinates, &mut term, curvatures)
                }
                Domain::Grid(_) => self.octave(&layer.source, octave, usage, domain, &mut term, spare),
            }
            sums.add(self.lanes, (octave, share), &term, curvatures, out);
        }
    }
}

/// What the octaves so far add up to.
struct Sums<'a> {
    /// Their slopes per cell, a plane for each axis.
    slopes: &'a mut [f32],
    /// At `4i + j`, the derivative of slope `i` along axis `j` of the position.
    bends: &'a mut [f32],
    damping: f32,
}

impl Sums<'_> {
    #[inline(always)]
    fn add<L: Lanes>(
        &mut self,
        lanes: L,
        (octave, share): (&Octave, f32),
        term: &Planes,
        curvatures: &[f32],
        out: &mut Planes,
    ) {
        vectorized!(lanes, {
            let (len, dimensions, damping) = (out.len(), term.count - 1, lanes.splat(self.damping));
            for at in (0..len).step_by(L::N) {
                let mut steepness = lanes.splat(0.0);
                for i in 0..dimensions {
                    let slope = load_from(lanes, &self.slopes[i * len + at..]);
                    steepness = slope.mul_add(slope, steepness);
                }
                let left = lanes.splat(1.0) / steepness.mul_add(damping, lanes.splat(1.0));
                let (value, weight) = (load_from(lanes, &term.slices[0][at..]), left * lanes.splat(share));
                let sum = &mut out.slices[0][at..];
                store_to::<L>(sum, value.mul_add(weight, load_from(lanes, sum)));

                let pull = value * weight * (left * damping * lanes.splat(-2.0));
                for (j, sum) in out.slopes().iter_mut().enumerate() {
                    let (frequency, mut change) = (lanes.splat(octave.axes[j].frequency), lanes.splat(0.0));
                    for i in 0..dimensions {
                        let bend = &mut self.bends[(4 * i + j) * len + at..];
                        change = load_from(lanes, &self.slopes[i * len + at..])
                            .mul_add(load_from(lanes, bend), change);
                        let curvature = load_from(lanes, &curvatures[(4 * i.min(j) + i.max(j)) * len + at..]);
                        store_to::<L>(bend, curvature.mul_add(frequency, load_from(lanes, bend)));
                    }
                    let own = (load_from(lanes, &term.slices[1 + j][at..]) * frequency)
                        .mul_add(weight, load_from(lanes, &sum[at..]));
                    store_to::<L>(&mut sum[at..], change.mul_add(pull, own));
                }
                for i in 0..dimensions {
                    let slope = &mut self.slopes[i * len + at..];
                    store_to::<L>(
                        slope,
                        load_from(lanes, slope) + load_from(lanes, &term.slices[1 + i][at..]),
                    );
                }
            }
        })
    }
}
