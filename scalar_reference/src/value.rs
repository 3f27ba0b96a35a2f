//! Value noise: a random level at each corner of the hashed lattice.

use crate::interpolate::{self, Corner};
use crate::lattice::{DRAWS, Octave, Spot, Wanted, mix_step};
use crate::seeds::Keys;

/// Brings an `i32` into (-1, 1).
pub const SCALE: f32 = 0.9999 / 2_147_483_648.0;

pub fn octave(spots: &[Spot], keys: &Keys, wanted: Wanted) -> Octave {
    let offsets: Vec<f32> = spots.iter().map(|spot| spot.offset).collect();
    interpolate::octave(&offsets, SCALE, wanted, |step| {
        Corner::Level(mix_step(keys, spots, step).wrapping_mul(DRAWS[0]) as i32 as f32)
    })
}
