//! The sources that are functions of the position, but have no lattice.

pub mod altitude;
pub mod source;
