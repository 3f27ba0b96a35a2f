//! A map's mean over about a distance. `scalar_reference/src/blur.rs` explains the average that it takes.
//!
//! `means` works it out at the corners of cells, and `step` goes between those as an interpolation does. A cell's width
//! is in proportion to the distance, so a wider blur takes fewer samples of the map.

mod means;
pub mod step;
