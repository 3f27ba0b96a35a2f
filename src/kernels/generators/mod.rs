//! The generators, each written once over `Lanes`.

pub mod any;
pub mod cellular;
pub mod classic;
pub mod family;
pub mod generator;
pub mod job;
pub mod paths;
mod perlin;
pub mod points;
pub mod region;
pub mod separable;
pub mod sheet;
mod simplex;
mod smooth;
mod value;
pub mod warped;
mod white;
