//! A layer that is ready to be sampled at one position after another, by the quickest way that it has.

use std::sync::Arc;

use super::in_lanes::{AddSlopes, AddValues, LaneSum, Running, SumKind};
use super::layer::{Layer, Sum};
use crate::kernels::dispatch::{OctaveLanes, Proof};
use crate::kernels::generators::generator::Octave;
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
    /// The lanes work while the magnitudes of a position's coordinates add up to less than this.
    reach: f64,
    /// There are none for octave by octave.
    parts: Box<[LaneSum]>,
    layer: Arc<Layer>,
    dimensions: usize,
    wanted: Wanted,
}

#[derive(Clone, Copy, Debug)]
enum Way {
    /// With an octave in each lane, on the kernels that have such lanes.
    Values(AddValues),
    Slopes(AddSlopes),
    /// Likewise. An eroded sum's value needs its octaves' slopes.
    Eroded(AddSlopes),
    /// The value of a plain sum in 2D or 3D, octave by octave.
    Plain,
    /// Anything else, octave by octave.
    General,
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
            (Some(code), Sum::Eroded { .. }, Wanted::Values) => Way::Eroded(code.slopes[dimensions - 2]),
            // Its slopes need second derivatives.
            (_, Sum::Eroded { .. }, _) => Way::General,
            (Some(code), _, Wanted::Slopes) => Way::Slopes(code.slopes[dimensions - 2]),
            (Some(code), ..) if octaves.len() >= least => Way::Values(code.values[dimensions - 2]),
            (_, Sum::Plain, Wanted::Values) if dimensions < 4 => Way::Plain,
            _ => Way::General,
        };
        let part = |(number, octaves): (usize, &[Octave])| LaneSum {
            octaves: OctaveVector::new(octaves, &|octave, axis| {
                generator.lattice_frequency(octave, dimensions, axis)
            }),
            kind: match *sum {
                Sum::Plain => SumKind::Plain,
                Sum::Folded { sign } => SumKind::Folded { sign },
                Sum::Eroded { damping, ref shares, .. } => SumKind::Eroded {
                    damping,
                    shares: shares[number * OctaveLanes::COUNT..][..octaves.len()].into(),
                },
            },
        };
        let parts = match way {
            Way::Plain | Way::General => Box::default(),
            _ => octaves.chunks(OctaveLanes::COUNT).enumerate().map(part).collect(),
        };
        let finest = (0..dimensions).map(|axis| layer.frequency(axis)).fold(0.0, f32::max);
        let reach = (NEAR / f64::from(finest)).min(f64::MAX);
        PreparedLayer { way, reach, parts, layer: layer.clone(), dimensions, wanted }
    }

    /// Those for a position, if it is near enough.
    #[inline(always)]
    fn lanes_for<const D: usize>(&self, kernel: Proof, [x, y, z]: [f64; 3]) -> Option<OctaveLanes> {
        let distance = if D == 3 { x.abs() + y.abs() + z.abs() } else { x.abs() + y.abs() };
        kernel.octave_lanes().filter(|_| distance < self.reach)
    }

    #[inline(always)]
    fn in_lanes(&self, add: AddValues, lanes: OctaveLanes, [x, y, z]: [f64; 3]) -> f32 {
        match &self.parts[..] {
            [part] => add(lanes, part, x, y, z, -0.0),
            _ => self.part_by_part(add, lanes, x, y, z),
        }
    }

    /// Its loop would make every caller set registers aside.
    #[inline(never)]
    fn part_by_part(&self, add: AddValues, lanes: OctaveLanes, x: f64, y: f64, z: f64) -> f32 {
        self.parts.iter().fold(-0.0, |sum, part| add(lanes, part, x, y, z, sum))
    }

    /// It is NaN if a coordinate overflows.
    #[inline(always)]
    fn plain(&self, kernel: Proof, dimensions: usize, [x, y, z]: [f64; 3]) -> f32 {
        let Layer { generator, code, octaves, .. } = &*self.layer;
        match dimensions {
            3 => (code.plain_3d)(kernel, generator, octaves, x, y, z),
            _ => (code.plain_2d)(kernel, generator, octaves, x, y),
        }
    }

    /// The value in up to three dimensions, if it has a quick way to that. It is NaN if a coordinate overflows.
    #[inline(always)]
    pub fn quick_value<const D: usize>(&self, kernel: Proof, position: [f64; 3]) -> Option<f32> {
        if let Way::Values(add) = self.way
            && let Some(lanes) = self.lanes_for::<D>(kernel, position)
        {
            return Some(self.in_lanes(add, lanes, position));
        }
        matches!(self.layer.sum, Sum::Plain).then(|| self.plain(kernel, D, position))
    }

    /// The position has zeros for the axes that the layer lacks. One that overflows gives some number.
    #[inline(always)]
    pub fn at(&self, kernel: Proof, position @ [x, y, z, _]: [f64; 4]) -> Sloped {
        let sum = |add: AddSlopes, lanes, value| {
            let mut running = Running { value, slopes: [0.0; 3] };
            self.parts.iter().for_each(|part| add(lanes, part, x, y, z, &mut running));
            running
        };
        match (self.way, self.lanes_for::<3>(kernel, [x, y, z])) {
            (Way::Values(add), Some(lanes)) => Sloped::flat(self.in_lanes(add, lanes, [x, y, z])),
            (Way::Slopes(add), Some(lanes)) => {
                let Running { value, slopes: [x, y, z] } = sum(add, lanes, -0.0);
                Sloped { value, slopes: [x, y, z, 0.0] }
            }
            (Way::Eroded(add), Some(lanes)) => Sloped::flat(sum(add, lanes, 0.0).value),
            (Way::Plain, Some(_)) => Sloped::flat(self.plain(kernel, self.dimensions, [x, y, z])),
            _ => self.layer.at(kernel, &position[..self.dimensions], self.wanted),
        }
    }
}
