//! The subcommands, one in each file.

pub mod explain;
pub mod mesh;
pub mod render;
pub mod rivers;
pub mod scatter;
pub mod schema;
pub mod shader;
pub mod stats;
pub mod tiles;
