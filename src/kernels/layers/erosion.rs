//! The sum in which slope damps the finer octaves.

use crate::kernels::dispatch::{Proof, in_dimensions, on_vectors};
use crate::kernels::generators::generator::Octave;
use crate::kernels::lanes::prelude::*;
use crate::kernels::planes::Planes;

/// One octave at amplitude 1: its value, and its first and second derivatives per cell.
pub struct OctaveSample<L: Lanes, const D: usize> {
    pub value: L::F,
    pub slopes: [L::F; D],
    pub curvatures: [[L::F; D]; D],
}

/// What the octaves so far add up to. It starts from zeros.
pub struct Erosion<L: Lanes, const D: usize> {
    pub value: L::F,
    pub slopes: [L::F; D],
    /// The sum of their slopes per cell, undamped.
    pub slope_sums: [L::F; D],
    /// At `[i][j]`, the derivative of `slope_sums[i]` along axis `j` of the position.
    pub curvature_sums: [[L::F; D]; D],
}

/// How strongly one octave counts.
#[derive(Clone, Copy)]
pub struct Weighting<'a> {
    pub octave: &'a Octave,
    pub share: f32,
    pub damping: f32,
}

impl<L: Lanes, const D: usize> Erosion<L, D> {
    /// Without `SLOPES`, the slopes and all curvatures are left alone.
    #[inline(always)]
    pub fn add<const SLOPES: bool>(&mut self, lanes: L, term: &OctaveSample<L, D>, weighting: Weighting) {
        helper!(lanes, {
            let (zero, one, damping) = (lanes.splat(0.0), lanes.splat(1.0), lanes.splat(weighting.damping));
            let mut steepness = zero;
            for i in 0..D {
                steepness = self.slope_sums[i].mul_add(self.slope_sums[i], steepness);
            }
            let left = one / steepness.mul_add(damping, one);
            let weight = left * lanes.splat(weighting.share);
            self.value = term.value.mul_add(weight, self.value);
            if SLOPES {
                let pull = term.value * weight * (left * damping * lanes.splat(-2.0));
                for j in 0..D {
                    let (frequency, mut change) = (lanes.splat(weighting.octave.axes[j].frequency), zero);
                    for i in 0..D {
                        change = self.slope_sums[i].mul_add(self.curvature_sums[i][j], change);
                        self.curvature_sums[i][j] =
                            term.curvatures[i][j].mul_add(frequency, self.curvature_sums[i][j]);
                    }
                    self.slopes[j] =
                        change.mul_add(pull, (term.slopes[j] * frequency).mul_add(weight, self.slopes[j]));
                }
            }
            self.slope_sums = each!(i in D => self.slope_sums[i] + term.slopes[i]);
        })
    }
}

/// An [`Erosion`] and its next [`OctaveSample`], over planes. Matrices have entry `[i][j]` in plane `D i + j`;
/// the curvatures only where `i ≤ j`.
pub struct Eroding<'a> {
    pub term: Planes<'a>,
    pub curvatures: &'a mut [f32],
    pub slope_sums: Planes<'a>,
    pub curvature_sums: &'a mut [f32],
}

impl Eroding<'_> {
    #[inline(always)]
    fn add<L: Lanes, const D: usize, const SLOPES: bool>(
        &mut self,
        lanes: L,
        weighting: Weighting,
        out: &mut Planes,
    ) {
        vectorized!(lanes, {
            let (len, zeros) = (out.len(), [lanes.splat(0.0); D]);
            let weighting = Weighting { octave: &{ *weighting.octave }, ..weighting };
            let [values, slopes @ ..] = &mut out.slices;
            let values = vectors_mut::<L>(values);
            let term = each!(i in 5 => &vectors::<L>(self.term.slices[i.min(D)])[..values.len()]);
            let [x, y, z, w, _] = &mut self.slope_sums.slices;
            let mut slope_sums = [x, y, z, w]
                .map(|slope_sums| vectors_mut::<L>(slope_sums).get_mut(..values.len()).unwrap_or_default());
            assert!(slope_sums[..D].iter().all(|slope_sums| slope_sums.len() == values.len()));
            for (index, value) in values.iter_mut().enumerate() {
                let entry = |i: usize, j: usize| (D * i + j) * len + index * L::N;
                let mut next = OctaveSample {
                    value: lanes.load(&term[0][index]),
                    slopes: each!(i in D => lanes.load(&term[1 + i][index])),
                    curvatures: [zeros; D],
                };
                let mut sum = Erosion {
                    value: lanes.load(value),
                    slopes: zeros,
                    slope_sums: each!(i in D => lanes.load(&slope_sums[i][index])),
                    curvature_sums: [zeros; D],
                };
                for i in 0..if SLOPES { D } else { 0 } {
                    sum.slopes[i] = load_from(lanes, &slopes[i][index * L::N..]);
                    sum.curvature_sums[i] =
                        each!(j in D => load_from(lanes, &self.curvature_sums[entry(i, j)..]));
                    next.curvatures[i] =
                        each!(j in D => load_from(lanes, &self.curvatures[entry(i.min(j), i.max(j))..]));
                }
                sum.add::<SLOPES>(lanes, &next, weighting);
                *value = sum.value.store();
                each!(i in D => slope_sums[i][index] = sum.slope_sums[i].store());
                for i in 0..if SLOPES { D } else { 0 } {
                    store_to::<L>(&mut slopes[i][index * L::N..], sum.slopes[i]);
                    each!(j in D => store_to::<L>(&mut self.curvature_sums[entry(i, j)..], sum.curvature_sums[i][j]));
                }
            }
        })
    }
}

/// [`Eroding::add`] behind a pointer, so that the linker drops it from a program that erodes nothing.
#[derive(Debug)]
pub struct Eroder {
    pub add: fn(Proof, &mut Eroding, Weighting, &mut Planes),
}

/// There is only the one below.
impl PartialEq for Eroder {
    fn eq(&self, other: &Eroder) -> bool {
        std::ptr::eq(self, other)
    }
}

pub static EROSION: Eroder = Eroder {
    add: |kernel, eroding, weighting, out| {
        on_vectors!(kernel, lanes => in_dimensions!(eroding.slope_sums.count, [2, 4], D => match out.has_slopes() {
            true => eroding.add::<_, D, true>(lanes, weighting, out),
            false => eroding.add::<_, D, false>(lanes, weighting, out),
        }))
    },
};
