//! Memory for the samples of several fields.

use std::array::from_fn;
use std::ops::Range;

/// Each list has an entry for each field.
#[derive(Default)]
pub struct Planes {
    pub values: Vec<Vec<f32>>,
    /// Along each axis. Those that are not wanted are empty.
    pub slopes: Vec<[Vec<f32>; 4]>,
}

impl Planes {
    /// With slopes along so many axes.
    pub fn resize(&mut self, fields: usize, axes: usize, samples: usize) {
        self.values.resize(fields, Vec::new());
        self.slopes.resize(fields, Default::default());
        let slopes = self.slopes.iter_mut().flat_map(|slopes| &mut slopes[..axes]);
        self.values.iter_mut().chain(slopes).for_each(|plane| plane.resize(samples, 0.0));
    }

    pub fn has_slopes(&self) -> bool {
        self.slopes.iter().any(|slopes| !slopes[0].is_empty())
    }

    /// Some of the samples, as the library takes them.
    pub fn part<const D: usize>(&mut self, samples: Range<usize>) -> (Vec<&mut [f32]>, Vec<[&mut [f32]; D]>) {
        let slopes = self.slopes.iter_mut().map(|slopes| {
            let mut slopes = slopes.iter_mut().filter_map(|plane| plane.get_mut(samples.clone()));
            from_fn(|_| slopes.next().unwrap_or_default())
        });
        (self.values.iter_mut().map(|plane| &mut plane[samples.clone()]).collect(), slopes.collect())
    }
}
