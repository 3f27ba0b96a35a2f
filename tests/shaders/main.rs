//! Shaders, as far as they can be tested with no device. `.ci/shaders` runs the same cases on devices.

#![cfg(all(feature = "shader", feature = "serde"))]

mod cases;
mod devices;
mod exactness;
mod interface;
#[path = "../support/mod.rs"]
mod support;
mod wgsl;
