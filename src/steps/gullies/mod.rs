//! Gullies that run down a map's slopes.
//!
//! The idea is Clay John's, refined by Felix Westin and Rune Skovbo Johansen. Each octave lays stripes down the slope
//! of all that came before it. `scalar_reference/src/gullies.rs` explains each step.
//!
//! - `step` has the builder methods, and adds the nodes to a graph.
//! - `source` finds the smoothed map's slopes, and takes a tile through the octaves.
//! - `layout` places a tile's samples in the work space.
//! - `carving` is the arithmetic of the first slope and of each octave.

mod carving;
mod ground;
mod layout;
#[cfg(feature = "shader")]
mod recorded;
mod source;
pub mod step;
