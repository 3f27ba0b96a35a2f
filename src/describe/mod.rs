//! [`Noise`](noise::Noise), which describes a field: its builder methods, and their checks.

mod arithmetic;
pub mod call;
pub mod extension;
mod fractals;
pub mod function;
pub mod generator_settings;
mod generators;
pub mod names;
pub mod nearest;
pub mod noise;
pub mod per_axis;
mod position;
pub mod slopes;
mod spline;
mod values;
pub mod walks;
