//! Finds the spots of any coordinates, by the quickest pass that can.

use super::coordinates::Coordinates;
use super::far;
use super::near::{SINGLE_PERIOD, doubles, singles};
use super::spot::{Axis, Reaches, Spots};
use crate::kernels::lanes::prelude::*;

/// The way that found some spots. Only far coordinates can have overflowed.
#[derive(Clone, Copy, PartialEq)]
pub enum Pass {
    Near,
    Far,
}

/// Fills `spots` from as many vectors of `coordinates`. One that has no cell gets the spot of 0.
#[inline(never)]
pub fn locate<L: Lanes, R: Reaches>(
    lanes: L,
    axis: &Axis,
    coordinates: &Coordinates,
    spots: &mut [Spots<L>],
) -> Pass {
    let done = match *coordinates {
        Coordinates::Single(xs) if axis.period == 0 => singles::<L, R, false>(lanes, axis, xs, spots),
        Coordinates::Single(xs) => {
            axis.period <= SINGLE_PERIOD && singles::<L, R, true>(lanes, axis, xs, spots)
        }
        Coordinates::Double(xs) => doubles::<L, R>(lanes, axis, xs, spots),
    };
    if done {
        return Pass::Near;
    }
    far::locate::<L, R>(lanes, axis, *coordinates, spots);
    Pass::Far
}
