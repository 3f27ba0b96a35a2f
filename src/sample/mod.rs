//! The public ways to sample. They check each call, and hand it to the engine.

#[cfg(generator = "classic")]
pub mod classic;
pub mod field;
pub mod fields;
pub mod grid;
#[cfg(feature = "noise")]
mod noise_fn;
#[cfg(feature = "rayon")]
mod parallel;
mod positions;
pub mod sampler;
