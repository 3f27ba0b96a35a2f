//! Noise that interpolates between a cell's corners: Perlin, classic and value.

pub mod band;
pub mod corners_in_lanes;
pub mod grid;
mod point;
pub mod stages;
mod sweep;
mod warped;
