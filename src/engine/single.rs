//! One sample, with no buffers.

use super::{NAN, Outputs, Program, points};
use crate::generators::classic::Classic;
use crate::generators::{Generator, Job, Octave};
use crate::kernel::Proof;
use crate::lanes::prelude::*;
use crate::lanes::scalar::Scalar;
use crate::lattice::far::{self, Faults};
use crate::lattice::locate::{self, Coordinates};
use crate::lattice::table::Table;
use crate::lattice::{Axis, Spot};

#[inline(always)]
pub fn value<const D: usize>(program: &Program, kernel: Proof, position: [f64; D]) -> f32 {
    let at = |axis: usize| position.get(axis).copied().unwrap_or(0.0);
    match D {
        1 | 2 => value_2d(program, kernel, at(0), at(1)),
        3 => value_3d(program, kernel, at(0), at(1), at(2)),
        _ => as_list(program, kernel, &position),
    }
}

// Not generic, so that they are compiled once, here, and not in every crate that calls them.
fn value_2d(program: &Program, kernel: Proof, x: f64, y: f64) -> f32 {
    direct(program, kernel, [x, y])
}

fn value_3d(program: &Program, kernel: Proof, x: f64, y: f64, z: f64) -> f32 {
    direct(program, kernel, [x, y, z])
}

#[inline(always)]
fn direct<const D: usize>(program: &Program, kernel: Proof, position: [f64; D]) -> f32 {
    match program.plan.as_plain() {
        Some(layer) => layer.source.run(Sum { kernel, octaves: &layer.octaves, position }),
        None => as_list(program, kernel, &position),
    }
}

#[inline(never)]
fn as_list(program: &Program, kernel: Proof, position: &[f64]) -> f32 {
    let mut value = [NAN];
    if program.check(position.len()).is_ok() {
        let lists: [_; 4] =
            std::array::from_fn(|axis| Coordinates::Double(position.get(axis..=axis).unwrap_or_default()));
        points::fill(program, kernel, &lists[..position.len()], &mut Outputs::new(&mut value, []));
    }
    value[0]
}

/// Classic noise with a frequency of 1.
#[inline(always)]
pub fn classic<const D: usize>(kernel: Proof, table: &Table, position: [f64; D], period: u32) -> f32 {
    let octave = move || [Octave { axes: [Axis::unkeyed(1.0, period); 4], key: 0, amplitude: 1.0 }];
    match period {
        0 => kernel.fused(
            #[inline(always)]
            move || sum::<_, D, false>(Classic(table), &octave(), position),
        ),
        _ => kernel.fused(
            #[inline(always)]
            move || sum::<_, D, true>(Classic(table), &octave(), position),
        ),
    }
}

struct Sum<'a, const D: usize> {
    kernel: Proof,
    octaves: &'a [Octave],
    position: [f64; D],
}

impl<const D: usize> Job for Sum<'_, D> {
    type Output = f32;
    const SPECIALISE: bool = false;

    #[inline(always)]
    fn run<G: Generator>(self, generator: G) -> f32 {
        let Sum { kernel, octaves, position } = self;
        match octaves {
            // With no loop and no period there is little to set up, and nothing to spill.
            [octave] if octave.axes[..D].iter().all(|axis| axis.period == 0) => kernel.fused(
                #[inline(always)]
                move || sum::<G, D, false>(generator, std::slice::from_ref(octave), position),
            ),
            _ => kernel.fused(
                #[inline(always)]
                move || sum::<G, D, true>(generator, octaves, position),
            ),
        }
    }
}

#[inline(always)]
fn sum<G: Generator, const D: usize, const PERIODS: bool>(
    generator: G,
    octaves: &[Octave],
    position: [f64; D],
) -> f32 {
    let (mut sum, mut strays) = (-0.0, Scalar.double(0.0));
    for octave in octaves {
        let spots = each!(axis in D => match (G::axis::<D>(octave, axis), Scalar.double(position[axis])) {
            (axis, x) if !PERIODS || axis.period == 0 => locate::double::<Scalar, G::Reach, false>(Scalar, &axis, x, &mut strays),
            (axis, x) => locate::double::<Scalar, G::Reach, true>(Scalar, &axis, x, &mut strays),
        });
        if !locate::in_range(Scalar, strays) {
            return far_sum(generator, octaves, each!(axis in D => position[axis]));
        }
        sum = generator.sample::<Scalar, D, false>(Scalar, octave, &spots, sum).0;
    }
    sum
}

#[cold]
#[inline(never)]
fn far_sum<G: Generator, const D: usize>(generator: G, octaves: &[Octave], position: [f64; D]) -> f32 {
    let (marks, mut sum) = (&mut [0], -0.0);
    let mut faults = Faults::new(marks);
    for octave in octaves {
        let spots = each!(axis in D => {
            let mut spots = [[[0.0]; 5]];
            let x = Coordinates::Double(&position[axis..=axis]);
            far::locate::<Scalar, G::Reach>(Scalar, &G::axis::<D>(octave, axis), x, &mut spots, &mut faults);
            Spot::load(Scalar, &spots[0])
        });
        sum = generator.sample::<Scalar, D, false>(Scalar, octave, &spots, sum).0;
    }
    if faults.any() { NAN } else { sum }
}
