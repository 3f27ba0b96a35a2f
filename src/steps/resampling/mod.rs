//! Values between the entries of a table: an image's pixels, or a layer's samples on a coarse lattice.
//!
//! A sample reads one, two or four *taps* along each axis. They are blended along x first, and then along y, z and w.
//! On a grid, each of those passes is shared by all the samples that differ only along the later axes.

pub mod bounds;
pub mod curve;
mod passes;
pub mod resampler;
pub mod taps;
pub mod tile;
