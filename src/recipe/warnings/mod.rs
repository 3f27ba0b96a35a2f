//! What is valid in a recipe, but probably not what was meant.

pub mod all;
mod doubts;
mod fading;
mod lists;
#[cfg(generator = "gullies")]
mod plains;
mod probes;
pub mod sampling;
mod surprises;
pub mod warning;
