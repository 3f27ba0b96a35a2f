//! Calls a user's source for the engine.
//!
//! The engine skips work on the strength of a source's bounds, and of its slopes being finite. A user's code could break
//! either, and values would then differ from chunk to chunk. So all that it gives is brought within those limits here.

use std::array::from_fn;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::defaults::{held, in_batches};
use super::source::Source;
use crate::basics::local::{Local, room, with_local};
use crate::graph::source::{Asker, Effort, EngineSource, RangeQuery, SourceCall};
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::Range;
use crate::kernels::strided::dense_strides;
use crate::steps::resampling::tile::Tile;

/// What a user's source counts as, in octaves. Scalar code is seldom quicker than so many.
pub const COST: usize = 8;
/// In one call of a user's code. So many values are still in the second-level cache when they are checked.
const MOST_SAMPLES: usize = 16 * 1024;
/// The greatest slope, for bounds that are 1 wide. It leaves room to multiply two such slopes, as a warp does.
const STEEPEST: f64 = 1e12;

thread_local! {
    static WORK: Local<Box<Buffers>> = Local::default();
}

#[derive(Default)]
struct Buffers {
    /// The scaled coordinates along each axis.
    lists: [Vec<f64>; 4],
    /// The values, and the slopes along each axis.
    planes: [Vec<f32>; 5],
}

#[derive(Clone)]
pub struct Guarded {
    /// The library keeps nothing that a panic in it could spoil.
    pub code: Arc<AssertUnwindSafe<Box<dyn Source>>>,
    pub bounds: Range,
    /// How many coordinates it gets.
    pub dimensions: usize,
}

impl Guarded {
    /// False if the tile is too large.
    fn fill_tile(&self, fill: &mut SourceCall, tile: Tile, Buffers { lists, planes }: &mut Buffers) -> bool {
        let samples = tile.samples();
        if samples > MOST_SAMPLES {
            return false;
        }
        let mut axes = 0..4;
        let lists = lists.each_mut().map(|list| match axes.next().filter(|&axis| axis < self.dimensions) {
            Some(axis) => {
                let (coordinates, len) = tile.along(axis);
                scale(fill.kernel, coordinates, fill.scales[axis], room(list, len));
                &list[..len]
            }
            None => &[],
        });
        let lists = &lists[..self.dimensions];
        if fill.out.has_slopes() {
            self.fill_with_slopes(fill, tile, lists, planes);
            return true;
        }

        let dense = dense_strides(tile.size);
        let is_dense = (1..4).all(|axis| tile.size[axis] == 1 || fill.strides[axis] == dense[axis]);
        let mut rows = tile.rows(fill.out.slices[0], fill.strides);
        let values = if is_dense { &mut rows.floats[..samples] } else { room(&mut planes[0], samples) };
        values.fill(0.0);
        if tile.is_grid() {
            self.code.fill_grid(lists, values)
        } else {
            self.code.fill(lists, values)
        }
        hold(fill.kernel, values, self.bounds);
        if !is_dense {
            rows.copy_from(tile.size, &planes[0]);
        }
        true
    }

    fn fill_with_slopes(
        &self,
        fill: &mut SourceCall,
        tile: Tile,
        lists: &[&[f64]],
        planes: &mut [Vec<f32>; 5],
    ) {
        let [values, slopes @ ..] = planes.each_mut().map(|plane| {
            plane.clear();
            room(plane, tile.samples())
        });
        let mut slopes = slopes;
        let mut batch = |positions: &[&[f64]], samples: std::ops::Range<usize>| {
            let mut gradient = slopes.each_mut().map(|slopes| &mut slopes[samples.clone()]);
            self.code.fill_with_gradient(positions, &mut values[samples], &mut gradient[..self.dimensions]);
        };
        if tile.is_grid() {
            in_batches(lists, &mut batch)
        } else {
            batch(lists, 0..tile.samples())
        }

        let (most, Range { low, high }) = (self.steepness(0) as f32, self.bounds);
        for (axis, (slopes, out)) in slopes.into_iter().zip(fill.out.slopes()).enumerate() {
            for (slope, value) in slopes.iter_mut().zip(&*values) {
                let own = if (low..=high).contains(value) {
                    held(*slope, Range { low: -most, high: most })
                } else {
                    0.0
                };
                *slope = own * fill.scales[axis] as f32;
            }
            tile.rows(out, fill.strides).copy_from(tile.size, slopes);
        }
        hold(fill.kernel, values, self.bounds);
        tile.rows(fill.out.slices[0], fill.strides).copy_from(tile.size, values);
    }
}

/// A coordinate that overflows becomes 0. The engine turns its sample to NaN afterwards.
fn scale(kernel: Proof, coordinates: Coordinates, scale: f64, out: &mut [f64]) {
    // Adding +0 turns -0 into +0, since skipping can get a zero's sign wrong.
    let scaled = move |x: f64| Some(x * scale + 0.0).filter(|x| x.is_finite()).unwrap_or(0.0);
    on_vectors!(kernel, lanes => vectorized!(lanes, match coordinates {
        Coordinates::Single(all) => out.iter_mut().zip(all).for_each(|(to, &x)| *to = scaled(x.into())),
        Coordinates::Double(all) => out.iter_mut().zip(all).for_each(|(to, &x)| *to = scaled(x)),
    }))
}

fn hold(kernel: Proof, values: &mut [f32], bounds: Range) {
    on_vectors!(kernel, lanes => vectorized!(lanes, values.iter_mut().for_each(|value| *value = held(*value, bounds))))
}

impl EngineSource for Guarded {
    fn fingerprint(&self) -> u64 {
        Arc::as_ptr(&self.code).addr() as u64
    }

    fn reads(&self, axis: usize) -> bool {
        axis < self.dimensions
    }

    fn effort(&self) -> Effort {
        Effort::Layer(COST)
    }

    fn fill(&self, mut fill: SourceCall) {
        with_local(&WORK, |work| {
            Tile::all_of(fill.positions).in_parts(&mut |tile| self.fill_tile(&mut fill, tile, work))
        });
    }

    fn bounds(&self) -> Range {
        self.bounds
    }

    fn range(&self, RangeQuery { spans, asker, .. }: RangeQuery) -> Range {
        if asker == Asker::Compiler {
            return self.bounds;
        }
        let [from, to]: [[f64; 4]; 2] =
            [from_fn(|axis| spans[axis].low + 0.0), from_fn(|axis| spans[axis].high + 0.0)];
        match self.code.range(&from[..self.dimensions], &to[..self.dimensions]) {
            (low, high) if low <= high => {
                Range { low: held(low, self.bounds), high: held(high, self.bounds) }
            }
            _ => self.bounds,
        }
    }

    fn steepness(&self, _: usize) -> f64 {
        (STEEPEST * self.bounds.width().max(1.0)).min(f32::MAX.into())
    }

    fn has_plateaus(&self) -> bool {
        true
    }
}

/// The library cannot look into the code, so a source is equal only to its own clones.
impl PartialEq for Guarded {
    fn eq(&self, other: &Guarded) -> bool {
        Arc::ptr_eq(&self.code, &other.code) && self.dimensions == other.dimensions
    }
}

impl fmt::Debug for Guarded {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}", self.bounds.ends())
    }
}
