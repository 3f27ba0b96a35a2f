//! Every kernel gives the reference's bits. These tests also run under emulation, as other CPUs.

mod compare;
mod cursor;
mod custom;
#[cfg(all(feature = "mesh", feature = "rays"))]
mod geometry;
mod golden;
mod grids;
#[cfg(feature = "scatter-kinds")]
mod kinds;
mod language;
#[cfg(all(feature = "path", feature = "stamps", feature = "blur"))]
mod placed;
mod points;
mod resampling;
#[cfg(feature = "rivers")]
mod rivers;
mod scatter;
mod single;
mod skipping;
#[path = "../support/mod.rs"]
mod support;
mod warped;
mod worlds;
