//! The compiler: from descriptions to a graph, and from that to what each kind of call needs. `docs/compiler.md` has its design.

pub mod analysis;
pub mod axes;
pub mod choices;
mod demand;
mod detail;
pub mod extents;
mod fractals;
pub mod hoisting;
pub mod lone_layer;
pub mod lower;
mod moves;
mod overflow;
pub mod part;
pub mod program;
pub mod ranges;
mod recording;
pub mod registers;
pub mod rotation;
pub mod schedule;
pub mod scope;
mod slopes;
pub mod specialise;
pub mod switches;
pub mod tape;
#[cfg(test)]
mod tests;
