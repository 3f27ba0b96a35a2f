//! The hashed lattice.
//!
//! Each axis is hashed on its own, so a grid does that once per column and once per row. A corner
//! is the xor of its axes' hashes and the octave's key; one multiplication then draws a random
//! number from it.

use super::spot::Axis;
use crate::kernels::lanes::byte_table::TopBytes;
use crate::kernels::lanes::prelude::*;

/// One for each axis. Odd, with well-mixed bits: primes near 2^32/φ and its kin, as in xxHash.
pub const MULTIPLIERS: [u32; 4] = [0x9E37_79B1, 0x85EB_CA77, 0xC2B2_AE3D, 0x27D4_EB2F];

/// Odd multipliers with well-mixed bits. Each draws another number from a corner.
const DRAWS: [u32; 5] = [0x2C1B_3C6D, 0x297A_2D39, 0x7FEB_352D, 0x846C_A68B, 0xD35A_2D97];

/// Brings a drawn `i32` into (-1, 1), with room for rounding.
pub const LEVEL_SCALE: f32 = 0.9999 / 2_147_483_648.0;

// Top bytes of floats. A byte shuffle can make 0 and ±2 but not ±1, so 3D and 4D gradients are
// twice as long as is usual, and the scale factors allow for it.
const P: u8 = 0x40;
const N: u8 = 0xC0;

/// The cube's twelve edges, then the four repeats of Perlin's improved noise; by component.
const EDGES: [TopBytes; 3] = [
    TopBytes::new([P, N, P, N, P, N, P, N, 0, 0, 0, 0, P, 0, N, 0]),
    TopBytes::new([P, P, N, N, 0, 0, 0, 0, P, N, P, N, P, N, P, N]),
    TopBytes::new([0, 0, 0, 0, P, P, N, N, P, P, N, N, 0, P, 0, N]),
];

/// Half of the tesseract's 32 edges, by component. The others are their negatives.
const TESSERACT: [TopBytes; 4] = [
    TopBytes::new([P, P, P, P, 0, 0, 0, 0, P, P, N, N, P, N, P, N]),
    TopBytes::new([P, N, P, N, P, P, P, P, 0, 0, 0, 0, P, P, N, N]),
    TopBytes::new([P, P, N, N, P, N, P, N, P, P, P, P, 0, 0, 0, 0]),
    TopBytes::new([0, 0, 0, 0, P, P, N, N, P, N, P, N, P, P, P, P]),
];

/// Eight directions, 22.5° off the axes so that none lines up with the lattice; by component.
const DIRECTIONS: [[f32; 8]; 2] = {
    let (c, s) = (0.923_879_5, 0.382_683_43);
    [[c, s, -s, -c, -c, -s, s, c], [s, c, c, s, -s, -c, -c, -s]]
};

/// Brings the high bits of `index × multiplier + key` down, where a draw can spread them.
#[inline(always)]
pub fn fold<L: Lanes>(k: L::U) -> L::U {
    k ^ k.shr(15)
}

/// The hash of a cell along one axis.
#[inline(always)]
pub fn along<L: Lanes>(lanes: L, axis: &Axis, cell: L::U) -> L::U {
    fold::<L>(cell * lanes.word(axis.multiplier) + lanes.word(axis.key))
}

/// Random number `which` of a corner. Only its top bits are good.
#[inline(always)]
pub fn draw<L: Lanes>(lanes: L, corner: L::U, which: usize) -> L::U {
    corner * lanes.word(DRAWS[which])
}

/// The edge whose number is in the top byte of `index`.
#[inline(always)]
pub fn edge<L: Lanes, const D: usize>(lanes: L, index: L::U) -> [L::F; D] {
    each!(axis in D => lanes.shuffle(&EDGES[axis % 3], index))
}

/// A corner's gradient.
#[inline(always)]
pub fn gradient<L: Lanes, const D: usize>(lanes: L, corner: L::U) -> [L::F; D] {
    helper!(lanes, {
        let hash = draw(lanes, corner, 0);
        match D {
            2 => each!(axis in D => lanes.permute(&DIRECTIONS[axis % 2], hash.shr(29))),
            // An even pick of the twelve. Four repeats would make one axis 20% rougher.
            3 => edge(lanes, hash.pick(12)),
            _ => {
                let sign = hash.shl(4) & lanes.word(1 << 31);
                each!(axis in D => (lanes.shuffle(&TESSERACT[axis], hash.shr(4)).bits() ^ sign).as_float())
            }
        }
    })
}
