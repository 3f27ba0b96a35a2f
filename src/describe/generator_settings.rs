//! A generator, as a description holds it.

use super::call::MethodCall;
use crate::basics::settings::{Distance, Feature, Gradients};
use crate::kernels::lattice::permutation::Permutation;

#[derive(Clone, Debug, PartialEq)]
pub enum SeededGenerator {
    Perlin(u64),
    Classic(Box<Permutation>, Gradients),
    Simplex(u64),
    Value(u64),
    Cellular { seed: u64, feature: Feature, distance: Distance, jitter: f32 },
    Smooth(u64),
    White(u64),
}

impl SeededGenerator {
    pub fn call(&self) -> MethodCall {
        let (name, seed) = match *self {
            SeededGenerator::Perlin(seed) => ("perlin", seed),
            SeededGenerator::Simplex(seed) => ("simplex", seed),
            SeededGenerator::Value(seed) => ("value", seed),
            SeededGenerator::Cellular { seed, .. } => ("cellular", seed),
            SeededGenerator::Smooth(seed) => ("smooth", seed),
            SeededGenerator::White(seed) => ("white", seed),
            SeededGenerator::Classic(ref table, _) => return MethodCall::new("classic", table.values()),
        };
        MethodCall::new(name, [seed as f64])
    }

    /// With the seed 0, if it has a seed.
    pub fn unseeded(&self) -> SeededGenerator {
        use SeededGenerator::*;
        let mut copy = self.clone();
        if let Perlin(seed)
        | Simplex(seed)
        | Value(seed)
        | Cellular { seed, .. }
        | Smooth(seed)
        | White(seed) = &mut copy
        {
            *seed = 0;
        }
        copy
    }
}

/// How a generator's lattice lies.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Placement {
    pub is_staggered: bool,
    pub is_tilted: bool,
}
