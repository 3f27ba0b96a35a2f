//! Roads and outlines: the distance to them, and their heights. `scalar_reference/src/paths/` defines both.
//!
//! | file | job |
//! |---|---|
//! | `builder`, `step` | the public settings, and their place in a description |
//! | `layout` | the listed points |
//! | `chains` | from those to short straight pieces |
//! | `junctions`, `profile`, `levelling` | heights that follow a layer |
//! | `network` | the pieces, with their index |
//! | `nearby`, `shortlist` | find the pieces that matter to a patch of samples |
//! | `sides` | what lies within an outline |
//! | `measuring` | the lane code that goes through those pieces |
//! | `source` | what the engine calls |
//!
//! From `chains` on, lengths are in *units* of the greatest power of two within the reach. So the reach is from 1 to 2, and
//! no square overflows.

pub mod builder;
mod chains;
mod junctions;
pub mod layout;
mod levelling;
mod measuring;
mod nearby;
mod network;
mod profile;
mod shortlist;
mod sides;
mod source;
pub mod step;
