//! Samples a shape for some stamps, and combines the results with those so far.
//!
//! Small stamps cover only a few samples each. So the samples of many are listed together, each as its stamp sees it, and
//! the shape is computed for that whole list at once.

use std::array::from_fn;
use std::ops::Range;

use super::stamp::Stamp;
use crate::basics::local::room;
use crate::basics::settings::Combine;
use crate::engine::points;
use crate::graph::source::SourceCall;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Planes;
use crate::steps::inner::InnerProgram;
use crate::steps::placed::patches::{Patch, Patches};

/// The samples that are listed before the shape is computed, and the most that one step adds.
const BATCH: usize = 2048;

/// Some samples that lie side by side in the output, and that one stamp reaches.
struct Run {
    /// Among the batch's stamps.
    stamp: usize,
    samples: Range<usize>,
}

#[derive(Default)]
pub struct Batch {
    stamps: Vec<Stamp>,
    runs: Vec<Run>,
    /// The runs' samples, as their stamps see them.
    positions: [Vec<f64>; 3],
    len: usize,
    results: Vec<f32>,
}

pub struct Press<'a, 'c> {
    pub shape: &'a InnerProgram,
    pub combine: Combine,
    pub call: &'a mut SourceCall<'c>,
    pub batch: &'a mut Batch,
}

impl Press<'_, '_> {
    /// What a sample holds until a stamp reaches it.
    pub fn blank(&self) -> f32 {
        match self.combine {
            Combine::Add => 0.0,
            Combine::Min => f32::INFINITY,
            Combine::Max => f32::NEG_INFINITY,
        }
    }

    /// Drops anything that a panic in a user's own code has left.
    pub fn begin(&mut self) {
        self.batch.stamps.clear();
        self.batch.runs.clear();
        self.batch.len = 0;
        self.batch.positions.iter_mut().for_each(|list| _ = room(list, 2 * BATCH));
    }

    /// The output has it only after a `flush`.
    pub fn press(&mut self, stamp: &Stamp, patches: &Patches, patch: &Patch) {
        let (area, strides) = (stamp.area(), self.call.strides);
        let is_near = |axis: usize, some: Range<usize>| {
            let span = patches.span(axis, some);
            span.low <= area.high[axis] && area.low[axis] <= span.high
        };
        self.batch.stamps.push(*stamp);
        if !patches.is_grid {
            for run in parts(patch.along(0), MAX_LANES)
                .filter(|run| (0..self.shape.dimensions).all(|axis| is_near(axis, run.clone())))
            {
                self.batch.list_points(stamp, patches, self.shape.dimensions, run);
                self.flush_if_full(stamp);
            }
            return;
        }
        let columns = trimmed(patch.along(0), |some| is_near(0, some));
        let layers =
            if self.shape.dimensions == 3 { trimmed(patch.along(2), |some| is_near(2, some)) } else { 0..1 };
        for z in layers {
            let up = if self.shape.dimensions == 3 { patches.lists[2][z] - stamp.at[2] } else { 0.0 };
            for y in trimmed(patch.along(1), |some| !columns.is_empty() && is_near(1, some)) {
                for columns in parts(columns.clone(), BATCH) {
                    let first = columns.start + y * strides[1] + z * strides[2];
                    self.batch.list_row(
                        stamp,
                        &patches.lists[0][columns],
                        [patches.lists[1][y] - stamp.at[1], up],
                        first,
                    );
                    self.flush_if_full(stamp);
                }
            }
        }
    }

    #[inline]
    fn flush_if_full(&mut self, stamp: &Stamp) {
        if self.batch.len >= BATCH {
            self.flush();
            self.batch.stamps.push(*stamp);
        }
    }

    /// Computes the shape for the listed samples, and combines the results with the output.
    #[inline(never)]
    pub fn flush(&mut self) {
        let (Batch { positions, results, len, .. }, dimensions) = (&mut *self.batch, self.shape.dimensions);
        let (wanted, planes) =
            if self.call.out.has_slopes() { (Wanted::Slopes, 1 + dimensions) } else { (Wanted::Values, 1) };
        if *len > 0 {
            let lists = positions.each_ref().map(|list| Coordinates::Double(&list[..*len]));
            let mut out = Planes::cut(&mut room(results, planes * *len), planes, *len);
            points::fill(&self.shape.call(self.call.kernel, wanted), &lists[..dimensions], &mut out);
        }
        self.combine_runs();
        self.begin();
    }

    #[inline(never)]
    fn combine_runs(&mut self) {
        let (Batch { stamps, runs, results, len, .. }, mut first) = (&*self.batch, 0);
        let (out, is_solid) = (&mut self.call.out, self.shape.dimensions == 3);
        for Run { stamp, samples } in runs {
            let (stamp, values) = (&stamps[*stamp], &results[first..first + samples.len()]);
            for axis in 0..(out.count - 1).min(self.shape.dimensions) {
                // The shape's slopes are turned back, and those along z only scaled.
                let [sine, cosine, rate] = [stamp.sine, stamp.cosine, stamp.rate].map(|it| it as f32);
                let [x, y, z] = from_fn(|own| {
                    &results[(1 + own.min(1 + usize::from(is_solid))) * len + first..][..values.len()]
                });
                let [so_far, slopes] = out
                    .slices
                    .get_disjoint_mut([0, 1 + axis])
                    .map(|both| both.map(|it| &mut it[samples.clone()]))
                    .expect("they differ");
                for (i, (slope, &so_far)) in slopes.iter_mut().zip(&*so_far).enumerate() {
                    let own = [x[i] * cosine - y[i] * sine, x[i] * sine + y[i] * cosine, z[i] * rate][axis]
                        * stamp.factor;
                    let value = saturated(values[i] * stamp.factor);
                    *slope = match self.combine {
                        Combine::Add if !value.is_nan() => *slope + own,
                        Combine::Min if value < so_far => own,
                        Combine::Max if value > so_far => own,
                        _ => *slope,
                    };
                }
            }
            // A shape that overflows gives NaN, and leaves no mark.
            let pairs = out.slices[0][samples.clone()]
                .iter_mut()
                .zip(values.iter().map(|value| saturated(value * stamp.factor)));
            match self.combine {
                Combine::Add => {
                    pairs.for_each(|(to, own)| *to = if own.is_nan() { *to } else { saturated(*to + own) })
                }
                Combine::Min => pairs.for_each(|(to, own)| *to = if own < *to { own } else { *to }),
                Combine::Max => pairs.for_each(|(to, own)| *to = if own > *to { own } else { *to }),
            }
            first += samples.len();
        }
    }

    /// For a patch that stamps have been pressed on, after the last `flush`.
    pub fn finish(&mut self, patch: &Patch) {
        let (blank, SourceCall { out, strides, scales, .. }) = (self.blank(), &mut *self.call);
        if self.combine != Combine::Add {
            patch.each_row(strides, |row| {
                out.slices[0][row].iter_mut().for_each(|it| *it = if *it == blank { 0.0 } else { *it })
            });
        }
        for (slopes, scale) in out.slopes().iter_mut().zip(scales.iter()).filter(|(_, scale)| **scale != 1.0)
        {
            patch.each_row(strides, |row| slopes[row].iter_mut().for_each(|slope| *slope *= *scale as f32));
        }
    }
}

impl Stamp {
    #[inline(always)]
    fn covers(&self, [x, y, z]: [f64; 3]) -> bool {
        x * x + y * y + z * z < self.radius * self.radius
    }

    /// Where in the shape a sample lies, which is so far from the stamp's place.
    #[inline(always)]
    fn in_shape(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        [x * self.cosine + y * self.sine, y * self.cosine - x * self.sine, z * self.rate]
    }
}

impl Batch {
    /// Some samples of a grid's row, which lies so far from the stamp along y and z. They start at `first` in the output.
    fn list_row(&mut self, stamp: &Stamp, mut xs: &[f64], [y, z]: [f64; 2], mut first: usize) {
        let covers = |x: &f64| stamp.covers([x - stamp.at[0], y, z]);
        // The row has one run, unless its coordinates go back and forth.
        while let Some(start) = xs.iter().position(covers) {
            let len = xs[start..].iter().position(|x| !covers(x)).unwrap_or(xs.len() - start);
            let [across, down, up] =
                self.positions.each_mut().map(|list| &mut list[self.len..self.len + len]);
            for (i, x) in xs[start..start + len].iter().enumerate() {
                [across[i], down[i], up[i]] = stamp.in_shape([x - stamp.at[0], y, z]);
            }
            self.add_run(first + start..first + start + len);
            (xs, first) = (&xs[start + len..], first + start + len);
        }
    }

    fn list_points(&mut self, stamp: &Stamp, patches: &Patches, dimensions: usize, samples: Range<usize>) {
        for sample in samples {
            let way =
                from_fn(
                    |axis| if axis < dimensions { patches.lists[axis][sample] - stamp.at[axis] } else { 0.0 },
                );
            if stamp.covers(way) {
                self.positions.iter_mut().zip(stamp.in_shape(way)).for_each(|(list, x)| list[self.len] = x);
                self.add_run(sample..sample + 1);
            }
        }
    }

    /// For the last stamp.
    #[inline]
    fn add_run(&mut self, samples: Range<usize>) {
        let stamp = self.stamps.len() - 1;
        self.len += samples.len();
        match self.runs.last_mut() {
            Some(last) if last.stamp == stamp && last.samples.end == samples.start => {
                last.samples.end = samples.end
            }
            _ => self.runs.push(Run { stamp, samples }),
        }
    }
}

/// NaN stays NaN.
#[inline(always)]
fn saturated(value: f32) -> f32 {
    value.clamp(f32::MIN, f32::MAX)
}

fn parts(all: Range<usize>, most: usize) -> impl Iterator<Item = Range<usize>> {
    all.clone().step_by(most).map(move |start| start..all.end.min(start + most))
}

/// Some samples along an axis, less those at either end that are not near. It passes over whole vectors where it can.
fn trimmed(
    Range { mut start, mut end }: Range<usize>,
    is_near: impl Fn(Range<usize>) -> bool,
) -> Range<usize> {
    for step in [MAX_LANES, 1] {
        while start < end && !is_near(start..end.min(start + step)) {
            start = end.min(start + step);
        }
        while start < end && !is_near(start.max((end - 1) / step * step)..end) {
            end = start.max((end - 1) / step * step);
        }
    }
    start..end
}
