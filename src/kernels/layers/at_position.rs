//! Sums a layer's octaves at one position, in scalar code.

use super::erosion::{Erosion, OctaveSample, Weighting};
use super::layer::{Layer, Sum};
use super::position_jobs::{Derivatives, Derived, Values};
use crate::kernels::dispatch::{Proof, in_dimensions, on_one_lane};
use crate::kernels::generators::generator::Octave;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::OneLane;
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::operators::known::Wanted;
use crate::kernels::operators::rule::Rule;
use crate::kernels::planes::Sloped;

impl Layer {
    /// The position has 2 to 4 coordinates. One that overflows gives some number.
    #[inline]
    pub fn at(&self, kernel: Proof, position: &[f64], wanted: Wanted) -> Sloped {
        let sign = match (&self.sum, wanted) {
            (Sum::Eroded { .. }, _) | (_, Wanted::Slopes) => {
                return self.with_derivatives(kernel, position, wanted);
            }
            (Sum::Plain, _) => None,
            (Sum::Folded { sign }, _) => Some(*sign),
        };
        Sloped::flat((self.code.values)(
            kernel,
            &self.generator,
            &Values { octaves: &self.octaves, sign, position },
        ))
    }

    /// One octave's value, neither folded nor damped.
    #[inline]
    pub fn octave_at(&self, kernel: Proof, octave: &Octave, position: &[f64]) -> f32 {
        (self.code.values)(
            kernel,
            &self.generator,
            &Values { octaves: std::slice::from_ref(octave), sign: None, position },
        )
    }

    fn with_derivatives(&self, kernel: Proof, position: &[f64], wanted: Wanted) -> Sloped {
        on_one_lane!(kernel, lane => match self.sum {
            Sum::Eroded { damping, ref shares, .. } => in_dimensions!(position.len(), [2, 4], D => {
                vectorized!(lane, self.eroded::<_, D>(lane, kernel, position, wanted, damping, shares))
            }),
            _ => vectorized!(lane, self.sloped(lane, kernel, position)),
        })
    }

    #[inline(always)]
    fn sloped<S: OneLane>(&self, lane: S, kernel: Proof, position: &[f64]) -> Sloped {
        let (mut sum, mut term) = (Sloped::flat(-0.0), Derived::default());
        for octave in &self.octaves {
            let fold = if let Sum::Folded { sign } = self.sum {
                Some(Fold::new(sign, octave.amplitude))
            } else {
                None
            };
            let onto = if fold.is_some() { -0.0 } else { sum.value };
            (self.code.derivatives)(
                kernel,
                &self.generator,
                &Derivatives { octave, position, onto, order: 1 },
                &mut term,
            );
            sum.value =
                if let Some(fold) = fold { sum.value + fold.term(lane, term.value) } else { term.value };
            for axis in 0..position.len().min(4) {
                let slope = term.slopes[axis] * octave.axes[axis].frequency;
                sum.slopes[axis] += fold.map_or(slope, |fold| fold.slope(lane, [term.value; 3], [slope; 3]));
            }
        }
        sum
    }

    #[inline(always)]
    fn eroded<S: OneLane, const D: usize>(
        &self,
        lane: S,
        kernel: Proof,
        position: &[f64],
        wanted: Wanted,
        damping: f32,
        shares: &[f32],
    ) -> Sloped {
        let mut sum = Erosion::<S, D> {
            value: 0.0,
            slopes: [0.0; D],
            slope_sums: [0.0; D],
            curvature_sums: [[0.0; D]; D],
        };
        let (order, mut found) = (if wanted == Wanted::Slopes { 2 } else { 1 }, Derived::default());
        for (octave, &share) in self.octaves.iter().zip(shares) {
            (self.code.derivatives)(
                kernel,
                &self.generator,
                &Derivatives { octave, position, onto: -0.0, order },
                &mut found,
            );
            let (slopes, curvatures) =
                (each!(i in D => found.slopes[i]), each!(i in D => each!(j in D => found.curvatures[i][j])));
            let (term, weighting) = (
                OctaveSample { value: found.value, slopes, curvatures },
                Weighting { octave, share, damping },
            );
            match wanted {
                Wanted::Values => sum.add::<false>(lane, &term, weighting),
                Wanted::Slopes => sum.add::<true>(lane, &term, weighting),
            }
        }
        Sloped { value: sum.value, slopes: each!(axis in 4 => if axis < D { sum.slopes[axis] } else { 0.0 }) }
    }
}
