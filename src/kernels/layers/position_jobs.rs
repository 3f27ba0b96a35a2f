//! The jobs that a generator does at one position.

use crate::kernels::dispatch::in_dimensions;
use crate::kernels::generators::generator::{Generator, Octave};
use crate::kernels::generators::job::{Job, On};
use crate::kernels::generators::separable::corners_in_lanes;
use crate::kernels::generators::separable::stages::Separable;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::{OneLane, Scalar};
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::spot::{Axis, Reaches, Spot};
use crate::kernels::lattice::{far, near};
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::planes::NAN;

/// The sum of octaves' values, folded if there is a sign. A coordinate that overflows gives some number.
pub struct Values<'a> {
    pub octaves: &'a [Octave],
    pub sign: Option<f32>,
    /// Of 2 to 4 coordinates.
    pub position: &'a [f64],
}

impl<S: OneLane> Job for On<S, &Values<'_>> {
    type Output = f32;
    const SPECIALISE: bool = false;

    #[inline(always)]
    fn run<G: Generator>(self, generator: G) -> f32 {
        let On(lane, values) = self;
        in_dimensions!(values.position.len(), [2, G::DIMENSIONS], D => any_sum::<S, G, D>(lane, generator, values))
    }

    #[inline(always)]
    fn run_separable<G: Separable>(self, generator: G) -> f32 {
        let On(lane, values) = self;
        if const { has_corners_in_lanes::<S, G>() }
            && let &[x, y, z] = values.position
            && is_plain(&values.octaves[0], 3)
        {
            let in_lanes = vectorized!(
                lane,
                corners_in_lanes::sum(lane.vectors(), generator, values.octaves, values.sign, [x, y, z])
            );
            if let Some(sum) = in_lanes {
                return sum;
            }
        }
        self.run(generator)
    }
}

/// Whether [`alone`] can sum a generator's octaves.
const fn has_corners_in_lanes<S: OneLane, G: Separable>() -> bool {
    S::FUSES && S::Vectors::N == 8 && G::HASHED
}

#[inline(always)]
fn is_plain(octave: &Octave, dimensions: usize) -> bool {
    !octave.is_staggered && octave.axes[..dimensions].iter().all(|axis| axis.period == 0)
}

#[inline(always)]
fn any_sum<S: OneLane, G: Generator, const D: usize>(lane: S, generator: G, values: &Values) -> f32 {
    vectorized!(lane, {
        let (&Values { octaves, sign, position }, mut sum) = (values, -0.0);
        let position = each!(axis in D => position[axis]);
        for octave in octaves {
            let spots = spots::<S, G, D>(lane, octave, position);
            let value = generator
                .sample::<S, D, false>(lane, octave, &spots, if sign.is_some() { -0.0 } else { sum })
                .0;
            sum = match sign {
                Some(sign) => sum + Fold::new(sign, octave.amplitude).term(lane, value),
                None => value,
            };
        }
        sum
    })
}

/// The plain sum of octaves' values, or NaN if a coordinate overflows.
pub struct Plain<'a, const D: usize> {
    pub octaves: &'a [Octave],
    pub position: [f64; D],
}

impl<S: OneLane, const D: usize> Job for On<S, Plain<'_, D>> {
    type Output = f32;
    const SPECIALISE: bool = false;

    #[inline(always)]
    fn run<G: Generator>(self, generator: G) -> f32 {
        let On(lane, Plain { octaves, position }) = self;
        match octaves {
            _ if const { !S::FUSES } => far_sum(lane, generator, octaves, &position),
            // With no loop there is little to set up, and nothing to spill.
            [octave] if is_plain(octave, D) => vectorized!(
                lane,
                plain_sum::<S, G, D, false>(lane, generator, std::slice::from_ref(octave), position)
            ),
            [first, ..] if const { !G::IN_LANES } && is_plain(first, D) => {
                vectorized!(lane, plain_sum::<S, G, D, false>(lane, generator, octaves, position))
            }
            _ => vectorized!(lane, plain_sum::<S, G, D, true>(lane, generator, octaves, position)),
        }
    }

    #[inline(always)]
    fn run_separable<G: Separable>(self, generator: G) -> f32 {
        let On(lane, Plain { octaves, position }) = self;
        if const { D == 3 && has_corners_in_lanes::<S, G>() } {
            match octaves {
                // One octave of value noise has too little work to share out.
                [octave] if const { !G::HAS_GRADIENTS } && is_plain(octave, D) => {
                    vectorized!(
                        lane,
                        plain_sum::<S, G, D, false>(lane, generator, std::slice::from_ref(octave), position)
                    )
                }
                [octave] if const { G::HAS_GRADIENTS } && is_plain(octave, D) => {
                    vectorized!(lane, sum_in_lanes(lane, generator, std::slice::from_ref(octave), position))
                }
                [first, ..] if is_plain(first, D) => {
                    vectorized!(lane, sum_in_lanes(lane, generator, octaves, position))
                }
                _ => vectorized!(lane, plain_sum::<S, G, D, true>(lane, generator, octaves, position)),
            }
        } else {
            self.run(generator)
        }
    }
}

#[inline(always)]
fn sum_in_lanes<S: OneLane, G: Separable, const D: usize>(
    lane: S,
    generator: G,
    octaves: &[Octave],
    position: [f64; D],
) -> f32 {
    match corners_in_lanes::sum(
        lane.vectors(),
        generator,
        octaves,
        None,
        each!(axis in 3 => position[axis % D]),
    ) {
        Some(sum) => sum,
        None => far_sum(lane, generator, octaves, &each!(axis in D => position[axis])),
    }
}

/// Without `PERIODS`, there must be none, and no stagger.
#[inline(always)]
pub fn plain_sum<S: OneLane, G: Generator, const D: usize, const PERIODS: bool>(
    lane: S,
    generator: G,
    octaves: &[Octave],
    position: [f64; D],
) -> f32 {
    let mut sum = -0.0;
    for octave in octaves {
        let Some(spots) = near_spots::<S, G, D, PERIODS>(lane, octave, position) else {
            return far_sum(lane, generator, octaves, &each!(axis in D => position[axis]));
        };
        sum = generator.sample::<S, D, false>(lane, octave, &spots, sum).0;
    }
    sum
}

#[cold]
#[inline(never)]
fn far_sum<S: OneLane, G: Generator, const D: usize>(
    lane: S,
    generator: G,
    octaves: &[Octave],
    position: &[f64; D],
) -> f32 {
    let fits = |octave: &Octave| {
        (0..D).all(|axis| (position[axis] * f64::from(G::axis::<D>(octave, axis).frequency)).is_finite())
    };
    if octaves.iter().all(fits) {
        any_sum::<S, G, D>(lane, generator, &Values { octaves, sign: None, position })
    } else {
        NAN
    }
}

/// One octave's value added onto a sum, and its derivatives up to the first or second order.
pub struct Derivatives<'a> {
    pub octave: &'a Octave,
    /// Of 2 to 4 coordinates.
    pub position: &'a [f64],
    pub onto: f32,
    pub order: usize,
}

/// A value, and its first and second derivatives per cell.
#[derive(Default)]
pub struct Derived {
    pub value: f32,
    pub slopes: [f32; 4],
    pub curvatures: [[f32; 4]; 4],
}

impl<S: OneLane> Job for On<S, (&Derivatives<'_>, &mut Derived)> {
    type Output = ();
    const SPECIALISE: bool = false;
    const SLOPES: bool = true;

    #[inline(always)]
    fn run<G: Generator>(self, generator: G) {
        let On(lane, (wanted, out)) = self;
        in_dimensions!(wanted.position.len(), [2, G::DIMENSIONS], D => {
            vectorized!(lane, wanted.find::<S, G, D>(lane, generator, out))
        })
    }
}

impl Derivatives<'_> {
    #[inline(always)]
    fn find<S: OneLane, G: Generator, const D: usize>(&self, lane: S, generator: G, out: &mut Derived) {
        let &Derivatives { octave, position, onto, order } = self;
        let spots = spots::<S, G, D>(lane, octave, each!(axis in D => position[axis]));
        let (value, slopes) = generator.sample::<S, D, true>(lane, octave, &spots, onto);
        out.value = value;
        out.slopes[..D].copy_from_slice(&slopes);
        if const { G::CURVED } && order == 2 {
            for [i, j] in (0..D * D).map(|pair| [pair / D, pair % D]) {
                out.curvatures[i][j] = if i <= j {
                    generator.curvature(lane, octave, &spots, [i, j])
                } else {
                    out.curvatures[j][i]
                };
            }
        }
    }
}

#[inline(always)]
pub fn spots<S: OneLane, G: Generator, const D: usize>(
    lane: S,
    octave: &Octave,
    position: [f64; D],
) -> [Spot<S>; D] {
    if let Some(spots) = near_spots::<S, G, D, true>(lane, octave, position) {
        return spots;
    }
    each!(axis in D => Spot::load(lane, &far_spot::<G::Reach>(G::axis::<D>(octave, axis), position[axis])))
}

#[cold]
fn far_spot<R: Reaches>(axis: Axis, coordinate: f64) -> [[f32; 1]; 5] {
    let mut spots = [[[0.0]; 5]];
    far::locate::<Scalar, R>(Scalar, &axis, Coordinates::Double(&[coordinate]), &mut spots);
    spots[0]
}

/// `None` if the position is too far out for the quick way to find cells. That includes every position that overflows.
#[inline(always)]
fn near_spots<S: OneLane, G: Generator, const D: usize, const PERIODS: bool>(
    lane: S,
    octave: &Octave,
    position: [f64; D],
) -> Option<[Spot<S>; D]> {
    let mut overflows = lane.double(0.0);
    let spots = each!(axis in D => match (G::axis::<D>(octave, axis), lane.double(position[axis])) {
        (_, x) if const { !PERIODS } => near::double::<S, G::Reach, false>(lane, &G::unstaggered_axis::<D>(octave, axis), x, &mut overflows),
        (axis, x) if axis.period == 0 => near::double::<S, G::Reach, false>(lane, &axis, x, &mut overflows),
        (axis, x) => near::double::<S, G::Reach, true>(lane, &axis, x, &mut overflows),
    });
    if near::in_range(lane, overflows) { Some(spots) } else { None }
}
