//! Simplex noise: a sum of round bumps, one at each vertex of a lattice of simplices.
//!
//! In 2D and 3D the lattice is not skewed, so it can tile: its vertices are the corners and the
//! centres of the cells, and a 2D cell is two units tall. At most two corners and two centres
//! reach a sample. Each pair is summed on its own, so any order of visiting gives the same bits.

pub mod bumps;
pub mod grid_2d;
mod grid_3d;
mod paths;
pub mod point;
mod skewed;
pub mod warped;
