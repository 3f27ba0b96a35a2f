//! Runs a compiled program: on grids, on lists of points, and for single samples. `plan` chooses how.

mod block;
mod block_walk;
pub mod call;
mod caution;
pub mod faults;
pub mod grid;
pub mod grid_axis;
mod inputs;
mod lazy;
pub mod lone_layer;
mod memory;
mod one_node;
pub mod ordering;
mod passes;
pub mod plan;
pub mod points;
pub mod positions;
#[cfg(feature = "shader")]
pub mod recorded;
mod routines;
mod runner;
mod scheduled;
pub mod single;
mod sources;
mod storage;
pub mod watcher;
