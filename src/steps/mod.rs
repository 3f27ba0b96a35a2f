//! The sources and steps that the compiler knows only through the traits `Extension` and `EngineSource`, and scattering,
//! which is built on fields. No other part imports them, but for the vocabulary and the recipes that spell them.

pub mod altitude;
#[cfg(any(generator = "gullies", generator = "interpolate"))]
mod coarse;
pub mod custom;
#[cfg(generator = "gullies")]
pub mod gullies;
#[cfg(generator = "image")]
pub mod image;
#[cfg(generator = "interpolate")]
pub mod interpolate;
mod resampling;
#[cfg(generator = "scatter")]
pub mod scatter;
