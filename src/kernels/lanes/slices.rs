//! Slices as vectors.

use super::vector::{Float, Lanes};

/// The whole vectors of a slice.
#[inline(always)]
pub fn vectors<L: Lanes>(values: &[f32]) -> &[L::Floats] {
    bytemuck::cast_slice(&values[..values.len() / L::N * L::N])
}

/// The whole vectors of a slice.
#[inline(always)]
pub fn vectors_mut<L: Lanes>(values: &mut [f32]) -> &mut [L::Floats] {
    let whole = values.len() / L::N * L::N;
    bytemuck::cast_slice_mut(&mut values[..whole])
}

/// The whole vectors of a slice.
#[inline(always)]
pub fn double_vectors<L: Lanes>(values: &[f64]) -> &[L::Doubles] {
    bytemuck::cast_slice(&values[..values.len() / L::N * L::N])
}

/// The whole vectors of a slice.
#[inline(always)]
pub fn double_vectors_mut<L: Lanes>(values: &mut [f64]) -> &mut [L::Doubles] {
    let whole = values.len() / L::N * L::N;
    bytemuck::cast_slice_mut(&mut values[..whole])
}

/// The vector at the start of a slice.
#[inline(always)]
pub fn load_from<L: Lanes>(lanes: L, values: &[f32]) -> L::F {
    lanes.load(&vectors::<L>(&values[..L::N])[0])
}

/// The vector at the start of a slice.
#[inline(always)]
pub fn load_doubles_from<L: Lanes>(lanes: L, values: &[f64]) -> L::D {
    lanes.load_doubles(&double_vectors::<L>(&values[..L::N])[0])
}

/// Writes a vector to the start of a slice.
#[inline(always)]
pub fn store_to<L: Lanes>(values: &mut [f32], vector: L::F) {
    vectors_mut::<L>(&mut values[..L::N])[0] = vector.store();
}
