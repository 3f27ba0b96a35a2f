//! A layer that is ready to be sampled at one position after another, by the quickest way that it has.

use std::sync::Arc;

use super::in_lanes::{LaneSum, SumKind};
use super::layer::{Layer, Sum};
use crate::kernels::dispatch::{OctaveLanes, Proof};
use crate::kernels::generators::in_lanes::OctaveVector;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Sloped;

/// With no slopes, fewer octaves than this are quicker in scalar code, or in 3D with a cell's corners in the lanes.
/// For 2D and 3D.
const LEAST_IN_LANES: [usize; 2] = [2, 3];
/// So many cells out, the quick way to find cells still works, with room to spare.
const NEAR: f64 = (1u64 << 50) as f64;

#[derive(Debug)]
pub struct PreparedLayer {
    way: Way,
    /// Up to this distance along each axis, its way works.
    reach: f64,
    sum: LaneSum,
    layer: Arc<Layer>,
    dimensions: usize,
    wanted: Wanted,
}

#[derive(Clone, Copy, Debug)]
enum Way {
    /// With an octave in each lane, on the kernels that have such lanes.
    Values(fn(OctaveLanes, &LaneSum, f64, f64, f64) -> f32),
    Slopes(fn(OctaveLanes, &LaneSum, f64, f64, f64, &mut Sloped)),
    OctaveByOctave,
}

impl PreparedLayer {
    /// For 2 to 4 dimensions.
    pub fn new(layer: &Arc<Layer>, dimensions: usize, wanted: Wanted) -> PreparedLayer {
        let Layer { generator, code, octaves, sum, .. } = &**layer;
        let has_period =
            octaves.iter().flat_map(|octave| &octave.axes[..dimensions]).any(|axis| axis.period != 0);
        let code = code.in_lanes.as_ref().filter(|_| dimensions < 4 && !has_period);
        let least = LEAST_IN_LANES[usize::from(dimensions > 2 && generator.is_separable())];
        let way = match (code, sum, wanted) {
            // That needs second derivatives.
            (None, ..) | (_, Sum::Eroded { .. }, Wanted::Slopes) => Way::OctaveByOctave,
            (Some(code), Sum::Eroded { .. }, _) | (Some(code), _, Wanted::Slopes) => {
                Way::Slopes(code.slopes[dimensions - 2])
            }
            (Some(code), ..) if octaves.len() >= least => Way::Values(code.values[dimensions - 2]),
            _ => Way::OctaveByOctave,
        };
        let frequency = |octave: &_, axis| generator.lattice_frequency(octave, dimensions, axis);
        let vectors = match way {
            Way::OctaveByOctave => Box::default(),
            _ => octaves
                .chunks(OctaveLanes::COUNT)
                .map(|octaves| OctaveVector::new(octaves, &frequency))
                .collect(),
        };
        let kind = match *sum {
            Sum::Plain => SumKind::Plain,
            Sum::Folded { sign } => SumKind::Folded { sign },
            Sum::Eroded { damping, ref shares, .. } => SumKind::Eroded { damping, shares: shares[..].into() },
        };
        let finest = (0..dimensions).map(|axis| layer.frequency(axis)).fold(0.0, f32::max);
        let reach = (NEAR / f64::from(finest)).min(f64::MAX);
        PreparedLayer { way, reach, sum: LaneSum { vectors, kind }, layer: layer.clone(), dimensions, wanted }
    }

    /// Those for a position, if it is near enough.
    #[inline(always)]
    fn lanes_for(&self, kernel: Proof, [x, y, z]: [f64; 3]) -> Option<OctaveLanes> {
        kernel.octave_lanes().filter(|_| x.abs() + y.abs() + z.abs() < self.reach)
    }

    /// The value of a plain sum in 2D or 3D, or NaN if a coordinate overflows.
    #[inline(always)]
    pub fn plain_value<const D: usize>(&self, kernel: Proof, position @ [x, y, z]: [f64; 3]) -> f32 {
        let Layer { generator, code, octaves, .. } = &*self.layer;
        if let Way::Values(sum) = self.way
            && let Some(lanes) = self.lanes_for(kernel, position)
        {
            sum(lanes, &self.sum, x, y, z)
        } else if D == 3 {
            (code.plain_3d)(kernel, generator, octaves, x, y, z)
        } else {
            (code.plain_2d)(kernel, generator, octaves, x, y)
        }
    }

    /// The position has zeros for the axes that the layer lacks. One that overflows gives some number.
    #[inline(always)]
    pub fn at(&self, kernel: Proof, position @ [x, y, z, _]: [f64; 4], out: &mut Sloped) {
        let Layer { generator, code, octaves, .. } = &*self.layer;
        match (self.way, self.lanes_for(kernel, [x, y, z]), &self.sum.kind, self.wanted, self.dimensions) {
            (Way::Values(sum), Some(lanes), ..) => *out = Sloped::flat(sum(lanes, &self.sum, x, y, z)),
            (Way::Slopes(sum), Some(lanes), ..) => sum(lanes, &self.sum, x, y, z, out),
            (_, Some(_), SumKind::Plain, Wanted::Values, 2) => {
                *out = Sloped::flat((code.plain_2d)(kernel, generator, octaves, x, y))
            }
            (_, Some(_), SumKind::Plain, Wanted::Values, 3) => {
                *out = Sloped::flat((code.plain_3d)(kernel, generator, octaves, x, y, z))
            }
            _ => *out = self.layer.at(kernel, &position[..self.dimensions], self.wanted),
        }
    }
}
