//! The sources and steps that the compiler knows only through the traits `Extension` and `EngineSource`, and scattering,
//! which is built on fields. No other part imports them, but for the vocabulary and the recipes that spell them.

pub mod altitude;
#[cfg(feature = "blur")]
pub mod blur;
#[cfg(any(generator = "gullies", generator = "interpolate", feature = "blur"))]
mod coarse;
pub mod custom;
#[cfg(any(generator = "gullies", feature = "rivers"))]
mod dual;
#[cfg(generator = "gullies")]
pub mod gullies;
#[cfg(generator = "image")]
pub mod image;
#[cfg(any(
    generator = "gullies",
    generator = "interpolate",
    feature = "blur",
    feature = "path",
    feature = "rivers",
    feature = "stamps"
))]
mod inner;
#[cfg(generator = "interpolate")]
pub mod interpolate;
#[cfg(feature = "path")]
pub mod paths;
#[cfg(any(feature = "path", feature = "stamps"))]
mod placed;
mod resampling;
#[cfg(feature = "rivers")]
pub mod rivers;
#[cfg(generator = "scatter")]
pub mod scatter;
#[cfg(any(feature = "blur", feature = "rivers", feature = "stamps"))]
mod squares;
#[cfg(feature = "stamps")]
pub mod stamps;
