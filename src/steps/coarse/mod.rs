//! For the steps that sample their input on a coarse lattice, with a program of its own.
//!
//! To the graph around it, such a step is one source. The engine calls it, and it calls the engine again.

pub mod knot;
pub mod lattice;
#[cfg(all(feature = "shader", any(generator = "gullies", generator = "interpolate")))]
pub mod recorded;
