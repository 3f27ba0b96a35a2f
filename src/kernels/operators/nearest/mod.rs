//! The operators behind `nearest`, which search a table of points for those that are near some maps' values.
//!
//! Without a blend, one search gives the nearest point's label. With one, the first search finds each sample's
//! *reach*. A point's *pull* is how far it lies within that, in widths of the blend, and its weight is the square
//! of its pull. The reach is that at which the weights sum to 1. So it changes smoothly, also where the nearest
//! point changes, and most weights are exactly 0.
//!
//! - `table` has the points, and rules out those that cannot matter within a box.
//! - `tiles` goes through a strip in compact groups of samples, so that those boxes are small.
//! - `search` is the arithmetic for one group, and the rule.
//! - `share` turns weights into the shares of a chain of crossfades.

pub mod search;
pub mod share;
pub mod table;
mod tiles;
