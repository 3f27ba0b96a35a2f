//! Simplex noise at one vector of points.

use super::bumps::{Bump, PEAKS, Planar, RADII, scaled_term, total, unscaled_total, vertices};
use super::skewed;
use crate::kernels::generators::generator::{Generator, Octave, Sample};
use crate::kernels::generators::in_lanes::{InLanes, KEYLESS, Term};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::{self, Axis, Spot};

#[derive(Clone, Copy, Default)]
pub struct Simplex;

impl Planar for Simplex {
    const RADIUS: f32 = RADII[0];
    const PEAK: f32 = PEAKS[0];
}

/// Something of each of the simplex's bumps. Below 4D the fifth is a copy that [`total`] ignores.
#[inline(always)]
fn bumps<L: Lanes, T: Copy, const D: usize>(
    lanes: L,
    octave: &Octave,
    spots: &[Spot<L>; D],
    part: impl Fn(Bump<L, D>) -> T,
) -> [T; 5] {
    if const { D == 4 } {
        let vertices = skewed::vertices(lanes, octave, spots);
        return each!(k in 5 => part(Bump::new(lanes, vertices[k])));
    }
    let vertices = vertices(lanes, octave.key, spots);
    let [a, b, c, d] = each!(k in 4 => part(Bump::new(lanes, vertices[k])));
    [a, b, c, d, d]
}

impl Generator for Simplex {
    type Reach = spot::Shifted;
    const DIMENSIONS: usize = 4;
    const CURVED: bool = true;
    const IN_LANES: bool = true;

    #[inline(always)]
    fn axis<const D: usize>(octave: &Octave, axis: usize) -> Axis {
        let tall = D == 2 && axis == 1;
        let axis = octave.axes[axis];
        if !tall {
            return axis;
        }
        Axis {
            frequency: axis.frequency * 0.5,
            period: axis.period / 2,
            per_period: axis.per_period * 2.0,
            ..axis
        }
    }

    #[inline(always)]
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D> {
        let bumps = bumps(
            lanes,
            octave,
            spots,
            #[inline(always)]
            |bump| bump.sample::<SLOPES>(lanes),
        );
        let value = sum + total::<L, D>(lanes, octave, each!(k in 5 => bumps[k].0));
        (
            value,
            if SLOPES {
                each!(i in D => total::<L, D>(lanes, octave, each!(k in 5 => bumps[k].1[i])))
            } else {
                [value; D]
            },
        )
    }

    #[inline(always)]
    fn curvature<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        axes: [usize; 2],
    ) -> L::F {
        total::<L, D>(
            lanes,
            octave,
            bumps(
                lanes,
                octave,
                spots,
                #[inline(always)]
                |bump| bump.curvature(lanes, axes),
            ),
        )
    }
}

impl InLanes for Simplex {
    const PRODUCTS: usize = 0;

    #[inline(always)]
    fn term<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        amplitudes: L::F,
        spots: &[Spot<L>; D],
    ) -> (Term<L::F>, [L::F; D]) {
        let bumps = bumps(
            lanes,
            &KEYLESS,
            spots,
            #[inline(always)]
            |bump| bump.sample::<SLOPES>(lanes),
        );
        let value = unscaled_total::<L, D>(each!(k in 5 => bumps[k].0));
        let slopes = each!(axis in D => unscaled_total::<L, D>(each!(k in 5 => bumps[k].1[axis])));
        scaled_term(lanes, amplitudes, PEAKS[D - 2], (value, slopes))
    }
}
