//! Samples from all over a world, for the surprises that show only in its values.

use crate::engine::call::Outputs;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::keys::derive;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Planes;
use crate::sample::field::Field;

/// Places to sample, with one list for each axis.
pub struct Probes(Vec<Vec<f64>>);

impl Probes {
    /// At random, but always the same. Each coordinate is within one of the `reaches` of 0, by a draw of its own. So some places are near the origin,
    /// where an island or a sketch lies, and many are at the height of the ground whichever axis is up.
    pub fn new(count: u64, dimensions: usize, reaches: [f64; 3]) -> Probes {
        let coordinate = |axis: u64, place: u64| {
            let random = derive(axis, place);
            reaches[random as u16 as usize % 3] * f64::from((random >> 32) as i32) / f64::from(i32::MAX)
        };
        let along = |axis: u64| (0..count).map(|place| coordinate(axis, place)).collect();
        Probes((0..dimensions.clamp(1, 4) as u64).map(along).collect())
    }

    /// At these places on a map.
    pub fn at(places: &[[f64; 2]]) -> Probes {
        Probes([0, 1].map(|axis| places.iter().map(|place| place[axis]).collect()).into())
    }

    /// Their places on a map.
    pub fn places(&self) -> Vec<[f64; 2]> {
        self.0[0].iter().zip(&self.0[1]).map(|(&x, &y)| [x, y]).collect()
    }

    /// The field's values at them, and then any slopes along each axis. There are none if it cannot be sampled, or if it has
    /// rivers, which would take many seconds at places so far apart.
    pub fn sample(&self, field: &Field, wanted: Wanted) -> Option<Vec<f32>> {
        let (dimensions, len) = (self.0.len(), self.0[0].len());
        let program = &field.sampler.program;
        program.check(dimensions).ok().filter(|()| !program.own_graph().is_slow_to_start)?;
        let planes = if wanted == Wanted::Slopes { 1 + dimensions } else { 1 };
        let mut floats = vec![0.0; planes * len];
        let lists: Vec<Coordinates> = self.0.iter().map(|list| Coordinates::Double(list)).collect();
        let out: &mut dyn Outputs = &mut Planes::strided(&mut floats, planes, len, len);
        crate::engine::points::fill(&field.sampler.unchecked_call(dimensions, wanted), &lists, out);
        Some(floats)
    }
}

/// To two digits, for a message.
pub fn rounded(number: f32) -> f32 {
    format!("{number:.1e}").parse().unwrap_or(number)
}
