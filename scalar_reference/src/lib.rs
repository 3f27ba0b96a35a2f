//! The definition of every lanenoise value.
//!
//! This crate is a specification that happens to run. It has no dependencies, shares no code
//! with the library and is slow. Every operation in it is one IEEE 754 operation, so the order
//! of the arithmetic, and each `fma`, is part of the definition.
//!
//! Read `description` for what can be asked, `scope` and `compose` for how the parts combine,
//! `lattice` for how a position finds its cell, and then one generator. A description is assumed
//! to be one that the library's `build` accepts.
//!
//! [`latest::sample`] takes every description. The [`Noise`] at the crate's root has only the words of version 0.1.1.

#![forbid(unsafe_code)]
// Indexed loops over axes read like the formulas that they stand for.
#![allow(clippy::needless_range_loop)]

mod altitude;
mod blur;
mod cellular;
mod choosing;
mod classic;
mod coarse;
mod compose;
mod description;
mod detail;
mod dual;
mod elementary;
mod fractal;
mod frozen;
mod functions;
mod generate;
mod gullies;
mod image;
mod interpolate;
pub mod latest;
mod lattice;
mod mesh;
mod moves;
mod multiply_add;
mod paths;
mod perlin;
mod rays;
mod resample;
mod rivers;
mod scatter;
mod scope;
mod seeds;
mod shaping;
mod simplex;
mod slopes;
mod smooth;
mod stamps;
mod value;
mod white;

pub use cellular::cell_point;
pub use description::{Distance, Feature, Fractal, Function, Generator, Gradients, Outside};
pub use frozen::{Filter, Gullies, Image, Noise, sample};
pub use lattice::hash_corner;
pub use mesh::{Vertex, surface_nets};
pub use multiply_add::MultiplyAdd;
pub use rays::{Hit, Ray, cast_ray};
pub use scatter::{Point, scatter, scatter_kinds};
pub use seeds::{Keys, table_from_seed};

/// The one NaN that a field returns.
pub const NAN: f32 = f32::from_bits(0x7FC0_0000);

/// A value and its partial derivatives along x, y, z and w.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    /// The field's value.
    pub value: f32,
    /// The gradient. Entries past the position's dimensions mean nothing.
    pub slope: [f32; 4],
}

/// The position of sample `i` along one axis of a grid.
pub fn grid_position(origin: f64, start: i64, step: f64, i: i64) -> f64 {
    origin + (start + i) as f64 * step
}
