//! Copies of a shape, each at its own place, size and turn. `scalar_reference/src/stamps.rs` defines them.
//!
//! | file | job |
//! |---|---|
//! | `builder`, `step` | the public settings, and their place in a description |
//! | `stamp` | one copy |
//! | `listed`, `scattered` | find the stamps that reach a patch of samples |
//! | `pressing` | samples the shape for those, and combines them |
//! | `source` | what the engine calls |

pub mod builder;
pub mod listed;
mod pressing;
pub mod scattered;
mod source;
mod stamp;
pub mod step;
