//! One octave of any generator, point by point.
//!
//! Each axis is located in a pass of its own, and a last pass turns the spots into values. Short
//! loops overlap better than one long one and need fewer registers, and the ways to locate are
//! compiled once for all generators.

use super::{Generator, Octave};
use crate::lanes::prelude::*;
use crate::lanes::vectors_mut;
use crate::lattice::far::Faults;
use crate::lattice::locate::{Coordinates, locate};
use crate::lattice::{Spot, Spots};

/// The most points in one pass. Their spots stay in the first-level cache.
pub const CHUNK: usize = 256;

/// The floats of work space that [`spots`] needs.
pub const WORK: usize = 4 * 5 * CHUNK;

/// Locates `len` points, a multiple of the vector's length.
#[inline(always)]
pub fn spots<'w, L: Lanes, G: Generator, const D: usize>(
    lanes: L,
    octave: &Octave,
    coordinates: &[Coordinates; 4],
    len: usize,
    work: &'w mut [f32],
    faults: &mut Faults,
) -> [&'w [Spots<L>]; D] {
    let all: &mut [Spots<L>] = bytemuck::cast_slice_mut(&mut work[..5 * len * D]);
    let count = len / L::N;
    for axis in 0..D {
        let spots = &mut all[axis * count..][..count];
        locate::<L, G::Reach>(lanes, &G::axis::<D>(octave, axis), coordinates[axis], spots, faults);
    }
    let all: &'w [Spots<L>] = all;
    each!(axis in D => &all[axis * count..][..count])
}

/// Writes the value to `out[0]`, or adds it if `add` is set; with `SLOPES`, likewise each slope
/// times its rate to the slices after it.
#[inline(always)]
pub fn sample<L: Lanes, G: Generator, const D: usize, const SLOPES: bool>(
    lanes: L,
    (generator, octave): (G, &Octave),
    spots: &[&[Spots<L>]; D],
    (rates, add): (&[f32; 4], bool),
    out: &mut [&mut [f32]; 5],
) {
    vectorized!(lanes, {
        let (octave, rates) = (*octave, *rates);
        let [values, slopes @ ..] = out;
        let values = vectors_mut::<L>(values);
        let spots = each!(axis in D => &spots[axis][..values.len()]);
        for (index, to) in values.iter_mut().enumerate() {
            let here = each!(axis in D => Spot::load(lanes, &spots[axis][index]));
            let (value, slope) = generator.sample::<L, D, SLOPES>(lanes, &octave, &here);
            *to = if add { lanes.load(to) + value } else { value }.store();
            for axis in 0..if SLOPES { D } else { 0 } {
                let (to, slope) =
                    (&mut vectors_mut::<L>(slopes[axis])[index], slope[axis] * lanes.splat(rates[axis]));
                *to = if add { lanes.load(to) + slope } else { slope }.store();
            }
        }
    })
}

/// Writes the second derivative along two axes.
#[inline(always)]
pub fn curvature<L: Lanes, G: Generator, const D: usize>(
    lanes: L,
    (generator, octave): (G, &Octave),
    spots: &[&[Spots<L>]; D],
    axes: [usize; 2],
    out: &mut [f32],
) {
    vectorized!(lanes, {
        for (index, to) in vectors_mut::<L>(out).iter_mut().enumerate() {
            let here = each!(axis in D => Spot::load(lanes, &spots[axis][index]));
            *to = generator.curvature(lanes, octave, &here, axes).store();
        }
    })
}
