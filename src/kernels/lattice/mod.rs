//! From a position to a cell, and from a cell to hashes and gradients.

pub mod coordinates;
pub mod fade;
pub mod far;
pub mod hashed;
pub mod keys;
pub mod locate;
pub mod near;
pub mod permutation;
pub mod spot;
pub mod table;
