//! Chooses the path by which each of a layer's octaves is computed, once `engine/plan.rs` has chosen how to run the call.
//!
//! All paths give the same bits. Each is taken only where it is faster than sampling point by point.

use super::layer::{Layer, Sum};
use crate::kernels::dispatch::Proof;
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::sheet::RowAxis;
use crate::kernels::operators::known::Wanted;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Path {
    /// A separable generator on a grid: each stage runs once for all the samples that share it.
    Sweep,
    /// Another generator on a grid: each cell is hashed once for all the rows that lie in it.
    Sheets(RowAxis),
    /// A warped grid: a cell is hashed once for all the neighbouring samples that lie in it.
    KeptCells,
    /// Each sample on its own.
    Points,
}

/// How a layer's samples lie.
#[derive(Clone, Copy)]
pub enum SampleLayout {
    /// So many along each axis, about so far apart.
    Grid { size: [usize; 4], steps: [f64; 4] },
    /// In rows of this many, and moved apart, though not far.
    Warped { width: usize },
}

pub struct Request {
    pub kernel: Proof,
    /// 2 to 4.
    pub dimensions: usize,
    pub wanted: Wanted,
    pub samples: SampleLayout,
}

/// A sweep's set-up takes as long as about this many points, for each step along w.
const LEAST_SWEPT: usize = 40;

impl Layer {
    #[inline(always)]
    pub fn path(&self, octave: &Octave, &Request { kernel, dimensions, wanted, samples }: &Request) -> Path {
        let has_slopes = wanted == Wanted::Slopes;
        // An eroded layer's values need its octaves' slopes. Its slopes need curvatures, which only points have.
        let is_eroded = matches!(self.sum, Sum::Eroded { .. });
        match samples {
            SampleLayout::Grid { .. } if is_eroded && has_slopes => Path::Points,
            SampleLayout::Grid { size: [width, height, depth, _], .. } if self.generator.is_separable() => {
                let is_thin = width == 1 || height == 1 && depth == 1;
                if is_thin || width.saturating_mul(height).saturating_mul(depth) < LEAST_SWEPT {
                    Path::Points
                } else {
                    Path::Sweep
                }
            }
            SampleLayout::Grid { size, steps } if size[0] >= kernel.lanes() => {
                // Along y, or else along z, if they are offered and enough of their rows share a cell.
                let offer = self.generator.offer();
                for along in [RowAxis::Y, RowAxis::Z] {
                    let axis = along.number();
                    let cells = || {
                        steps[axis] * f64::from(self.generator.lattice_frequency(octave, dimensions, axis))
                    };
                    if offer.has_sheets(kernel.is_tuned(), dimensions, has_slopes || is_eroded, along)
                        && offer.rows_share_cells(size[axis], cells())
                    {
                        return Path::Sheets(along);
                    }
                }
                Path::Points
            }
            SampleLayout::Warped { width } if width >= kernel.lanes() && !has_slopes && !is_eroded => {
                if self.generator.offer().keeps_cells(kernel.is_tuned(), dimensions) {
                    Path::KeptCells
                } else {
                    Path::Points
                }
            }
            SampleLayout::Grid { .. } | SampleLayout::Warped { .. } => Path::Points,
        }
    }
}
