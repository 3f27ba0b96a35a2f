//! The shapes of the memory in which a block's results are held.

use super::analysis::Analysis;
use super::axes::Axes;
use crate::graph::ids::Id;
use crate::graph::nodes::Gives;
use crate::graph::source::MOST_RESULTS;
use crate::kernels::lanes::vector::MAX_LANES;

/// What a register holds for each sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    /// So many results, one after another. Only a source has more than one.
    Values(u8),
    /// Each is followed by its slopes.
    WithSlopes(u8),
    Coordinate,
    Point,
}

impl Content {
    pub const COUNT: usize = 2 * MOST_RESULTS + 2;

    /// Below `COUNT`.
    #[inline]
    pub fn number(self) -> usize {
        match self {
            Content::Coordinate => 0,
            Content::Point => 1,
            Content::Values(results) => 2 * usize::from(results),
            Content::WithSlopes(results) => 2 * usize::from(results) + 1,
        }
    }

    #[inline]
    pub fn of(analysis: &Analysis, id: Id) -> Content {
        match analysis.graph.nodes[id].gives() {
            Gives::Value => {
                let results = 1 + analysis.facts[id].further.count_ones() as u8;
                if analysis.facts[id].has_slopes {
                    Content::WithSlopes(results)
                } else {
                    Content::Values(results)
                }
            }
            Gives::Coordinate => Content::Coordinate,
            Gives::Point => Content::Point,
        }
    }

    /// Its planes of `f32`, where a value may have so many slopes. A coordinate takes the room of two.
    #[inline]
    pub fn planes(self, slopes: usize) -> usize {
        match self {
            Content::Values(results) => results.into(),
            Content::WithSlopes(results) => usize::from(results) * (1 + slopes),
            Content::Coordinate => 2,
            Content::Point => 2 * 4,
        }
    }
}

/// Registers of one class are equally large, and can stand in for each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Class {
    pub content: Content,
    /// It has a sample for each of the block's along these axes.
    pub axes: Axes,
    /// Whether it has room only for one strip of those at a time, which stays in the first-level cache.
    pub is_strip: bool,
}

/// The floats from one plane of so many samples to the next.
///
/// The grid paths read a vector past the last coordinate. That vector also keeps planes off each other's cache sets.
#[inline]
pub fn stride(samples: usize) -> usize {
    samples.next_multiple_of(MAX_LANES) + MAX_LANES
}
