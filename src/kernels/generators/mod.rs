//! The generators, each written once over `Lanes`.

pub mod any;
pub mod cellular;
pub mod classic;
pub mod family;
pub mod generator;
pub mod in_lanes;
pub mod job;
pub mod paths;
pub mod perlin;
pub mod points;
pub mod region;
pub mod separable;
pub mod sheet;
pub mod simplex;
pub mod smooth;
pub mod value;
pub mod warped;
pub mod white;
