//! The arithmetic. Each algorithm here is written once, over the vectors of `lanes`, and compiled for each instruction set.

pub mod dispatch;
pub mod generators;
pub mod lanes;
pub mod lattice;
pub mod layers;
pub mod operators;
pub mod planes;
#[cfg(feature = "shader")]
pub mod recorder;
pub mod span;
pub mod strided;
