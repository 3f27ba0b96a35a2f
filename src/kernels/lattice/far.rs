//! Coordinates beyond the quick passes: huge ones, and those that are not finite.

use bytemuck::Zeroable;

use super::coordinates::Coordinates;
use super::near::doubles;
use super::spot::{Axis, Reaches, Spots};
use crate::kernels::lanes::prelude::*;

/// Locates any coordinates at all. Those that are not finite when scaled get the spot of 0.
#[inline(never)]
pub fn locate<L: Lanes, R: Reaches>(lanes: L, axis: &Axis, coordinates: Coordinates, spots: &mut [Spots<L>]) {
    const CHUNK: usize = 16;
    let mut buffer = [L::Doubles::zeroed(); CHUNK];
    for (chunk, spots) in spots.chunks_mut(CHUNK).enumerate() {
        let near = &mut buffer[..spots.len()];
        reduce(lanes, axis, coordinates, chunk * CHUNK, near);
        let done =
            doubles::<L, R>(lanes, &Axis { frequency: 1.0, ..*axis }, bytemuck::cast_slice(near), spots);
        debug_assert!(done);
    }
}

/// Scales coordinates, and takes whole periods from them until they are below 2^50.
#[inline(never)]
fn reduce<L: Lanes>(lanes: L, axis: &Axis, from: Coordinates, first: usize, near: &mut [L::Doubles]) {
    vectorized!(lanes, {
        let modulus = if axis.period == 0 { (1u64 << 32) as f64 } else { axis.period.into() };
        // A little short, so that a product near the largest `f64` cannot overflow.
        let per_modulus = lanes.double(0.999_999_9 / modulus);
        for (index, near) in (first..).zip(near) {
            let mut p = from.load(lanes, index) * lanes.double(axis.frequency.into());
            p = p.keep(!is_fault(lanes, p));
            loop {
                let large = !p.narrow().abs().lt(lanes.splat((1u64 << 50) as f32));
                if !large.any() {
                    break;
                }
                // A quotient of 18 bits is whole up here, and its product with the modulus is exact.
                let quotient = (p * per_modulus) & lanes.double(f64::from_bits(!0 << 35));
                p = p - (quotient * lanes.double(modulus)).keep(large);
            }
            *near = p.store();
        }
    })
}

/// Whether the exponent is that of an infinity or a NaN.
#[inline(always)]
fn is_fault<L: Lanes>(lanes: L, value: L::D) -> L::M {
    value.high().shl(1).shr(21).eq(lanes.word(0x7FF))
}
