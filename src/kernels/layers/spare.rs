//! How much memory a layer needs for a block, beside that for its result.

use super::layer::{Layer, Sum};
use crate::kernels::generators::points::CHUNK;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::operators::known::Wanted;

/// The spare floats that a layer needs beside its output.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spare {
    pub per_sample: usize,
    /// For each sample of one chunk.
    pub per_point: usize,
}

impl Spare {
    /// A hash, and a way along each axis.
    pub const FOR_LOOKUP: Spare = Spare { per_sample: 5, per_point: 0 };

    /// Enough for both.
    pub fn max(self, other: Spare) -> Spare {
        Spare {
            per_sample: self.per_sample.max(other.per_sample),
            per_point: self.per_point.max(other.per_point),
        }
    }

    #[inline]
    pub fn floats(self, samples: usize) -> usize {
        self.per_sample * samples + self.per_point * (samples.min(CHUNK) + MAX_LANES)
    }
}

impl Layer {
    pub fn spare(&self, dimensions: usize, wanted: Wanted) -> Spare {
        // A grid may have to be listed as points, with four `f64` each.
        const LISTS: usize = 8;
        let (planes, erosion) = (1 + dimensions, 1 + 2 * dimensions);
        let (per_sample, per_point) = match (&self.sum, wanted) {
            (Sum::Plain, _) => (0, 0),
            (Sum::Folded { .. }, Wanted::Values) if self.generator.is_separable() => (0, 1),
            (Sum::Folded { .. }, Wanted::Values) => (1, 0),
            (Sum::Folded { .. }, Wanted::Slopes) => (planes, 0),
            (Sum::Eroded { .. }, Wanted::Values) => (erosion, 0),
            (Sum::Eroded { .. }, Wanted::Slopes) => (0, erosion + 2 * dimensions * dimensions),
        };
        Spare { per_sample, per_point: per_point + LISTS }
    }
}
