//! From seeds to the keys of the hashed lattice.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::hashed::MULTIPLIERS;
use super::spot::Axis;

/// A new seed from a seed and a label. It is one-to-one in each of them.
pub fn derive(seed: u64, label: u64) -> u64 {
    let mix = |state| SplitMix64::seed_from_u64(state).next_u64();
    mix(mix(seed) ^ label)
}

/// The corner key and the axes of one octave.
pub fn draw(seed: u64, frequency: [f32; 4], period: [u32; 4]) -> (u32, [Axis; 4]) {
    let mut random = SplitMix64::seed_from_u64(seed);
    let key = random.next_u64() as u32;
    let axes = [0, 1, 2, 3].map(|axis| {
        let word = random.next_u64();
        Axis {
            multiplier: MULTIPLIERS[axis],
            key: word as u32,
            shift: (word >> 40) as f32 / (1 << 24) as f32,
            ..Axis::unkeyed(frequency[axis], period[axis])
        }
    });
    (key, axes)
}

impl Axis {
    /// An axis for the table lattice, which has no keys.
    #[inline(always)]
    pub const fn unkeyed(frequency: f32, period: u32) -> Self {
        let per_period = if period == 0 { 0.0 } else { 1.0 / period as f64 };
        Axis { frequency, period, per_period, multiplier: 1, key: 0, shift: 0.0 }
    }
}
