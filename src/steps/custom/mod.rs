//! Users' own code, as a source.
//!
//! - `source` is the small trait that they implement.
//! - `defaults` does the work of its provided methods.
//! - `guarded` makes an engine's source of it, and keeps its results within what the compiler assumes.
//! - `step` has the builder methods, and adds the node to a graph.

mod defaults;
mod guarded;
pub mod source;
pub mod step;
