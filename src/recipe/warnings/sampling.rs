//! What is known of the samples that a warning is about.

use crate::engine::grid_axis::GridAxis;

/// How a description is to be sampled.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub dimensions: usize,
    /// Without one, the samples are guessed to lie at whole numbers.
    pub grid: Option<[GridAxis; 4]>,
    pub purpose: Purpose,
}

/// What the samples are for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Purpose {
    /// Anything else.
    #[default]
    Values,
    /// The chance of keeping each scattered point.
    Density,
}
