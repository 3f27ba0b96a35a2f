//! Sums a layer's octaves at one position, a vector of octaves at a time.

use super::erosion::{Erosion, OctaveSample, Weighting};
use crate::kernels::dispatch::OctaveLanes;
use crate::kernels::generators::in_lanes::{InLanes, KEYLESS, OctaveVector, Term};
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::operators::rule::Rule;

/// Some of a layer's octaves, for a number of dimensions: as many as a vector has lanes, or fewer.
#[derive(Debug)]
pub struct LaneSum {
    pub octaves: OctaveVector,
    pub kind: SumKind,
}

/// As a layer's `Sum`.
#[derive(Debug)]
pub enum SumKind {
    Plain,
    Folded {
        sign: f32,
    },
    /// Only for its value. It has a share for each of these octaves.
    Eroded {
        damping: f32,
        shares: Box<[f32]>,
    },
}

/// What the octaves so far add up to.
pub struct Running {
    pub value: f32,
    /// For an eroded sum, those per cell and undamped.
    pub slopes: [f32; 3],
}

/// Each adds some octaves to a sum. The position's coordinates come one by one, so that they stay in registers.
pub type AddValues = fn(OctaveLanes, &LaneSum, f64, f64, f64, f32) -> f32;
pub type AddSlopes = fn(OctaveLanes, &LaneSum, f64, f64, f64, &mut Running);

/// One generator's machine code, in 2D and in 3D. The position must be near enough for the quick way to find cells.
///
/// The loop over a layer's vectors is the caller's. Most layers have one, and a loop here would first set all its constants aside.
#[derive(Debug)]
pub struct LaneCode {
    /// For a sum that is not eroded.
    pub values: [AddValues; 2],
    pub slopes: [AddSlopes; 2],
}

impl LaneCode {
    pub const fn of<G: InLanes + Default>() -> LaneCode {
        LaneCode {
            values: [
                |lanes, part, x, y, _, sum| {
                    vectorized!(lanes.vectors, part.add_values(lanes, G::default(), [x, y], sum))
                },
                |lanes, part, x, y, z, sum| {
                    vectorized!(lanes.vectors, part.add_values(lanes, G::default(), [x, y, z], sum))
                },
            ],
            slopes: [
                |lanes, part, x, y, _, sum| {
                    vectorized!(lanes.vectors, part.add_slopes(lanes, G::default(), [x, y], sum))
                },
                |lanes, part, x, y, z, sum| {
                    vectorized!(lanes.vectors, part.add_slopes(lanes, G::default(), [x, y, z], sum))
                },
            ],
        }
    }
}

impl LaneSum {
    #[inline(always)]
    fn add_values<L: Lanes, S: Lanes, G: InLanes, const D: usize>(
        &self,
        lanes: OctaveLanes<L, S>,
        generator: G,
        position: [f64; D],
        sum: f32,
    ) -> f32 {
        let (OctaveLanes { vectors, serial }, octaves) = (lanes, &self.octaves);
        let (term, sum) =
            (octaves.terms::<L, G, D, false>(vectors, generator, position).0, serial.splat(sum));
        first_lane::<S>(match self.kind {
            SumKind::Folded { sign } => {
                lanes.add_each(octaves, sum, folded(vectors, octaves, sign, alone::<L, G>(vectors, term)))
            }
            _ => lanes.add_terms::<G>(octaves, sum, term),
        })
    }

    #[inline(always)]
    fn add_slopes<L: Lanes, S: Lanes, G: InLanes, const D: usize>(
        &self,
        lanes: OctaveLanes<L, S>,
        generator: G,
        position: [f64; D],
        running: &mut Running,
    ) {
        let (OctaveLanes { vectors, serial }, octaves) = (lanes, &self.octaves);
        let (term, per_cell) = octaves.terms::<L, G, D, true>(vectors, generator, position);
        let (mut sum, mut slope_sums) =
            (serial.splat(running.value), each!(axis in D => serial.splat(running.slopes[axis])));
        let mut slopes = each!(axis in D => per_cell[axis] * octaves.rates(vectors, axis));
        if let SumKind::Eroded { damping, ref shares } = self.kind {
            let (values, slopes) =
                (alone::<L, G>(vectors, term).store(), each!(axis in D => per_cell[axis].store()));
            let zeros = [serial.splat(0.0); D];
            let mut erosion =
                Erosion::<S, D> { value: sum, slopes: zeros, slope_sums, curvature_sums: [zeros; D] };
            for (lane, &share) in shares.iter().take(L::N).enumerate() {
                let (value, slopes) =
                    (lanes.one(&values, lane), each!(axis in D => lanes.one(&slopes[axis], lane)));
                let weighting = Weighting { octave: &KEYLESS, share, damping };
                erosion.add::<false>(
                    serial,
                    &OctaveSample { value, slopes, curvatures: [zeros; D] },
                    weighting,
                );
            }
            (sum, slope_sums) = (erosion.value, erosion.slope_sums);
        } else {
            if let SumKind::Folded { sign } = self.kind {
                let (values, fold) = (alone::<L, G>(vectors, term), Fold::new(sign, 1.0));
                sum = lanes.add_each(octaves, sum, folded(vectors, octaves, sign, values));
                slopes = each!(axis in D => fold.slope(vectors, [values; 3], [slopes[axis]; 3]));
            } else {
                sum = lanes.add_terms::<G>(octaves, sum, term);
            }
            slope_sums = each!(axis in D => lanes.add_each(octaves, slope_sums[axis], slopes[axis]));
        }
        running.value = first_lane::<S>(sum);
        each!(axis in D => running.slopes[axis] = first_lane::<S>(slope_sums[axis]));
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
fn first_lane<S: Lanes>(value: S::F) -> f32 {
    value.store().as_ref()[0]
}

/// A lane is one load away in memory, where the compiler would take it from a register with shuffles.
#[inline(always)]
fn in_memory<T>(stored: &T) -> &T {
    std::hint::black_box(stored)
}

impl<L: Lanes, S: Lanes> OctaveLanes<L, S> {
    #[inline(always)]
    fn one(self, vector: &L::Floats, lane: usize) -> S::F {
        self.serial.splat(vector.as_ref()[lane])
    }

    #[inline(always)]
    fn add_each(self, octaves: &OctaveVector, mut sum: S::F, values: L::F) -> S::F {
        let values = values.store();
        let values = in_memory(&values);
        for lane in 0..octaves.count.min(L::N) {
            sum = sum + self.one(values, lane);
        }
        sum
    }

    #[inline(always)]
    fn add_terms<G: InLanes>(self, octaves: &OctaveVector, mut sum: S::F, term: Term<L::F>) -> S::F {
        if const { G::PRODUCTS == 0 } {
            return self.add_each(octaves, sum, term.first);
        }
        let stored = (term.first.store(), each!(i in 3 => each!(j in 2 => term.products[i][j].store())));
        let (first, products) = in_memory(&stored);
        for lane in 0..octaves.count.min(L::N) {
            let products = each!(i in 3 => each!(j in 2 => self.one(&products[i][j], lane)));
            sum = Term { first: self.one(first, lane), products }.onto::<S, G>(sum);
        }
        sum
    }
}
