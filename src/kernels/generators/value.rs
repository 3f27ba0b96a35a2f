//! Value noise: a random level at each corner of the hashed lattice.

use super::separable::stages::Separable;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::{hashed, spot};

#[derive(Clone, Copy, Default)]
pub struct Value;

impl Separable for Value {
    type Reach = spot::Corners;
    const HAS_GRADIENTS: bool = false;
    const HASHED: bool = true;

    #[inline(always)]
    fn scale<const D: usize>(self) -> f32 {
        hashed::LEVEL_SCALE
    }

    #[inline(always)]
    fn corner<L: Lanes, const D: usize>(self, lanes: L, hash: L::U) -> [L::F; D] {
        [hashed::draw(lanes, hash, 0).signed_to_float(); D]
    }
}
