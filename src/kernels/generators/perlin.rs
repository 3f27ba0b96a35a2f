//! Gradient noise on the hashed lattice.

use super::separable::stages::Separable;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::{hashed, spot};

/// The largest sum that any choice of gradients reaches in 2D, 3D and 4D. Each was found by
/// maximising, over the cell, the sum with every corner's best gradient; `tests/quality/range.rs` repeats that.
const PEAKS: [f32; 3] = [0.660_816_5, 2.072_707_7, 3.073_164_7];

#[derive(Clone, Copy, Default)]
pub struct Perlin;

impl Separable for Perlin {
    type Reach = spot::Corners;
    const HAS_GRADIENTS: bool = true;
    const HASHED: bool = true;

    #[inline(always)]
    fn scale<const D: usize>(self) -> f32 {
        0.9999 / PEAKS[D - 2]
    }

    #[inline(always)]
    fn corner<L: Lanes, const D: usize>(self, lanes: L, hash: L::U) -> [L::F; D] {
        hashed::gradient(lanes, hash)
    }
}
