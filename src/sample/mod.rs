//! The public ways to sample. They check each call, and hand it to the engine.

mod bricks;
#[cfg(generator = "classic")]
pub mod classic;
pub mod cursor;
pub mod field;
pub mod fields;
pub mod grid;
#[cfg(feature = "noise")]
mod noise_fn;
#[cfg(feature = "rayon")]
mod parallel;
mod positions;
pub mod sampler;
