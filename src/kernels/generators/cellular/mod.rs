//! Cellular noise: distances to one random point in each cell of the hashed lattice.
//!
//! Every search starts with the cell and its neighbours. Now and then a point farther out could
//! still be nearer, and the search widens until none can.

mod candidates;
mod edge;
mod edge_grid;
mod grid;
mod kinds;
pub mod lookup;
mod nearest;
mod point;
#[cfg(feature = "shader")]
pub mod recorded;
pub mod settings;
pub mod specialised;
mod warped;
mod wide;
