//! Rivers that run downhill to the sea, in a world without end. `scalar_reference/src/rivers/` explains each rule.
//!
//! The water is routed over a `lattice` of nodes. That work is done in stages, for one tile of 32 × 32 nodes at a time, and
//! each stage asks the one before it for the tiles that it needs. A tile depends only on its place, so the `cache` that
//! keeps the tiles changes no bit.
//!
//! | stage | a tile holds | it reads |
//! |---|---|---|
//! | `heights` | the map at each node, and which nodes are the sea | the map |
//! | `searches` | the basin and the way out of each pit | heights, as far as the reach |
//! | `routes` | the neighbour that each node drains to | the searches from all pits within reach |
//! | `flows` | each node's size of river and level of water | routes, up to 96 links upstream |
//! | `drawing` | valleys, lakes and short straight segments of river | the flows of 3 × 3 tiles |
//!
//! A drawing is made by `courses`, `valleys`, `meanders` and `pieces`, in that order. Then `source` sorts a call's samples
//! into cells, and `carving` does the arithmetic of each sample. `lines` lists the same pieces for the user.

pub mod builder;
mod cache;
mod carving;
mod courses;
mod cover;
mod drawing;
mod flows;
mod heights;
mod lattice;
pub mod lines;
mod meanders;
mod network;
mod pieces;
mod routes;
mod searches;
mod source;
pub mod step;
#[cfg(test)]
mod tests;
mod valleys;
