//! Smooth noise: simplex noise's bumps, as wide as the way from one vertex to the next.
//!
//! The vertices are the corners and the centres of the cells: two box lattices, with a box two units
//! tall in 2D. A bump reaches no further than the boxes that it is a corner of, nor to the middle of
//! their diagonals. So of two opposite corners of the box around a sample, only the nearer can count,
//! and half the bumps need never be made.

mod grid_3d;
mod paths;
pub mod point;
