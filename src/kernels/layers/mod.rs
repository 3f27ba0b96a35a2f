//! A layer: the octaves of one generator, and the ways to sum them.

pub mod at_position;
pub mod block_jobs;
pub mod cells;
pub mod code;
pub mod erosion;
pub mod in_lanes;
pub mod layer;
pub mod over_block;
pub mod plan;
pub mod position_jobs;
pub mod prepared;
pub mod range;
#[cfg(feature = "shader")]
pub mod recorded;
pub mod spare;
pub mod tally;
