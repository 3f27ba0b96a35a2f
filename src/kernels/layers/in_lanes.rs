//! Sums a layer's octaves at one position, a vector of octaves at a time.

use super::erosion::{Erosion, OctaveSample, Weighting};
use crate::kernels::dispatch::OctaveLanes;
use crate::kernels::generators::in_lanes::{InLanes, KEYLESS, OctaveVector, Term};
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::operators::rule::Rule;
use crate::kernels::planes::Sloped;

/// A layer's octaves, for a number of dimensions.
#[derive(Debug)]
pub struct LaneSum {
    pub vectors: Box<[OctaveVector]>,
    pub kind: SumKind,
}

/// As a layer's `Sum`.
#[derive(Debug)]
pub enum SumKind {
    Plain,
    Folded {
        sign: f32,
    },
    /// Only for its value.
    Eroded {
        damping: f32,
        shares: Box<[f32]>,
    },
}

/// One generator's machine code, in 2D and in 3D. The position must be near enough for the quick way to find cells.
/// Its coordinates come one by one, so that they stay in registers.
#[derive(Debug)]
pub struct LaneCode {
    /// For a sum that is not eroded.
    pub values: [fn(OctaveLanes, &LaneSum, f64, f64, f64) -> f32; 2],
    pub slopes: [fn(OctaveLanes, &LaneSum, f64, f64, f64, &mut Sloped); 2],
}

impl LaneCode {
    pub const fn of<G: InLanes + Default>() -> LaneCode {
        LaneCode {
            values: [
                |lanes, sum, x, y, _| vectorized!(lanes.vectors, sum.value(lanes, G::default(), [x, y])),
                |lanes, sum, x, y, z| vectorized!(lanes.vectors, sum.value(lanes, G::default(), [x, y, z])),
            ],
            slopes: [
                |lanes, sum, x, y, _, out| {
                    vectorized!(lanes.vectors, *out = sum.sloped(lanes, G::default(), [x, y]))
                },
                |lanes, sum, x, y, z, out| {
                    vectorized!(lanes.vectors, *out = sum.sloped(lanes, G::default(), [x, y, z]))
                },
            ],
        }
    }
}

impl LaneSum {
    #[inline(always)]
    fn value<L: Lanes, S: Lanes, G: InLanes, const D: usize>(
        &self,
        lanes: OctaveLanes<L, S>,
        generator: G,
        position: [f64; D],
    ) -> f32 {
        let (OctaveLanes { vectors, serial }, mut sum) = (lanes, lanes.serial.splat(-0.0));
        for octaves in &self.vectors {
            let term = octaves.terms::<L, G, D, false>(vectors, generator, position).0;
            sum = match self.kind {
                SumKind::Folded { sign } => {
                    lanes.add_each(octaves, sum, folded(vectors, octaves, sign, alone::<L, G>(vectors, term)))
                }
                _ => lanes.add_terms::<G>(octaves, sum, term),
            };
        }
        first_lane(serial, sum)
    }

    #[inline(always)]
    fn sloped<L: Lanes, S: Lanes, G: InLanes, const D: usize>(
        &self,
        lanes: OctaveLanes<L, S>,
        generator: G,
        position: [f64; D],
    ) -> Sloped {
        let (OctaveLanes { vectors, serial }, zeros) = (lanes, [lanes.serial.splat(0.0); D]);
        let start = serial.splat(if let SumKind::Eroded { .. } = self.kind { 0.0 } else { -0.0 });
        let mut sum =
            Erosion::<S, D> { value: start, slopes: zeros, slope_sums: zeros, curvature_sums: [zeros; D] };
        for (number, octaves) in self.vectors.iter().enumerate() {
            let (term, per_cell) = octaves.terms::<L, G, D, true>(vectors, generator, position);
            let mut slopes = each!(axis in D => per_cell[axis] * octaves.rates(vectors, axis));
            match self.kind {
                SumKind::Plain => sum.value = lanes.add_terms::<G>(octaves, sum.value, term),
                SumKind::Folded { sign } => {
                    let (value, fold) = (alone::<L, G>(vectors, term), Fold::new(sign, 1.0));
                    sum.value = lanes.add_each(octaves, sum.value, folded(vectors, octaves, sign, value));
                    slopes = each!(axis in D => fold.slope(vectors, [value; 3], [slopes[axis]; 3]));
                }
                SumKind::Eroded { damping, ref shares } => {
                    let (values, slopes) =
                        (alone::<L, G>(vectors, term).store(), each!(axis in D => per_cell[axis].store()));
                    for (lane, &share) in shares[number * L::N..].iter().take(L::N).enumerate() {
                        let (value, slopes) =
                            (lanes.one(&values, lane), each!(axis in D => lanes.one(&slopes[axis], lane)));
                        let term = OctaveSample { value, slopes, curvatures: [zeros; D] };
                        sum.add::<false>(serial, &term, Weighting { octave: &KEYLESS, share, damping });
                    }
                    continue;
                }
            }
            let slopes = each!(axis in D => slopes[axis].store());
            for lane in 0..octaves.count.min(L::N) {
                sum.slopes = each!(axis in D => sum.slopes[axis] + lanes.one(&slopes[axis], lane));
            }
        }
        let slopes =
            each!(axis in 4 => if axis < D { first_lane(serial, sum.slopes[axis % D]) } else { 0.0 });
        Sloped { value: first_lane(serial, sum.value), slopes }
    }
}

/// Each octave's own value.
#[inline(always)]
fn alone<L: Lanes, G: InLanes>(lanes: L, term: Term<L::F>) -> L::F {
    term.onto::<L, G>(lanes.splat(-0.0))
}

#[inline(always)]
fn folded<L: Lanes>(lanes: L, octaves: &OctaveVector, sign: f32, values: L::F) -> L::F {
    Fold::terms(lanes, sign, load_from(lanes, &octaves.amplitudes), values)
}

#[inline(always)]
fn first_lane<S: Lanes>(_: S, value: S::F) -> f32 {
    value.store().as_ref()[0]
}

impl<L: Lanes, S: Lanes> OctaveLanes<L, S> {
    #[inline(always)]
    fn one(self, vector: &L::Floats, lane: usize) -> S::F {
        self.serial.splat(vector.as_ref()[lane])
    }

    #[inline(always)]
    fn add_each(self, octaves: &OctaveVector, mut sum: S::F, values: L::F) -> S::F {
        let values = values.store();
        for lane in 0..octaves.count.min(L::N) {
            sum = sum + self.one(&values, lane);
        }
        sum
    }

    #[inline(always)]
    fn add_terms<G: InLanes>(self, octaves: &OctaveVector, mut sum: S::F, term: Term<L::F>) -> S::F {
        let (first, products) =
            (term.first.store(), each!(i in 3 => each!(j in 2 => term.products[i][j].store())));
        for lane in 0..octaves.count.min(L::N) {
            let products = each!(i in 3 => each!(j in 2 => self.one(&products[i][j], lane)));
            sum = Term { first: self.one(&first, lane), products }.onto::<S, G>(sum);
        }
        sum
    }
}
