//! Gradient noise on the hashed lattice. Its corners lie at half-integers.

use crate::interpolate::{self, Corner};
use crate::lattice::{Octave, Spot, Wanted, gradient, mix_step};
use crate::seeds::Keys;

/// The largest sum that any choice of gradients reaches in 2D, 3D and 4D.
const PEAKS: [f32; 3] = [0.660_816_5, 2.072_707_7, 3.073_164_7];

pub fn octave(spots: &[Spot], keys: &Keys, wanted: Wanted) -> Octave {
    let offsets: Vec<f32> = spots.iter().map(|spot| spot.offset).collect();
    interpolate::octave(&offsets, 0.9999 / PEAKS[spots.len() - 2], wanted, |step| {
        Corner::Gradient(gradient(mix_step(keys, spots, step), spots.len()))
    })
}
