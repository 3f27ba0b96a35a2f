//! The table lattice: Ken Perlin's permutation and gradients.

use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2};

use super::permutation::Permutation;
use crate::basics::settings::Gradients;
use crate::kernels::lanes::byte_table::ByteTable;

/// A permutation and its gradients, ready for look-ups.
#[derive(Clone, Debug)]
pub struct ClassicTable {
    pub permutation: ByteTable,
    pub gradients: Gradients,
    /// The permutation reduced to edge numbers, for the last look-up in 3D.
    pub edges: ByteTable,
    /// The 2D gradients, by component.
    pub directions: [[f32; 8]; 2],
    /// What the 2D sum is multiplied by.
    pub scale: f32,
    /// The largest magnitude in 1D, with room for rounding.
    pub bound_1d: f32,
}

impl ClassicTable {
    pub fn new(permutation: &Permutation, gradients: Gradients) -> Self {
        let values = permutation.values();
        let edges = if gradients == Gradients::Mod12 { 12 } else { 16 };
        let compass = |d: f32| [[d, -d, d, -d, 1.0, -1.0, 0.0, 0.0], [d, d, -d, -d, 0.0, 0.0, 1.0, -1.0]];
        // In 1D the peak is midway between two corners that face each other: half the scale.
        let (directions, scale, bound_1d) = match gradients {
            Gradients::Unit | Gradients::Mod12 => (compass(FRAC_1_SQRT_2), SQRT_2, 0.7072),
            Gradients::Compass => (compass(1.0), 1.0, 0.5001),
            Gradients::Diagonal => (compass(1.0).map(|row| std::array::from_fn(|i| row[i % 4])), 1.0, 0.5001),
        };
        ClassicTable {
            permutation: ByteTable::new(values),
            edges: ByteTable::new(values.map(|value| value % edges)),
            gradients,
            directions,
            scale,
            bound_1d,
        }
    }
}
