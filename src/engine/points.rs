//! Fills a list of points, a block at a time.

use super::block::{Block, Start};
use super::call::{Call, Outputs};
use super::memory::{COORDINATES, Filling, LARGE, LEAST_SAMPLES, USUAL};
use super::passes::with_routines;
use super::plan::{self, PointsPlan};
use super::routines::Routines;
use super::scheduled::{self, Scheduled};
use super::storage::{Storage, with_storage};
use super::watcher::Reader;
use super::{faults, lazy, single};
use crate::compiler::axes::Arrangement;
use crate::kernels::generators::points::CHUNK;
use crate::kernels::lanes::inline::each;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::locate::Pass;
use crate::kernels::layers::layer::Layer;
use crate::kernels::layers::over_block::{Domain, LayerSum};
use crate::kernels::planes::MOST_ZEROS;
use crate::kernels::strided::Strided;

/// The lists must be as long as the outputs.
pub fn fill(call: &Call, points: &[Coordinates], out: &mut dyn Outputs) {
    let len = points[0].len();
    let lone_layer = match plan::for_points(call) {
        PointsPlan::OneByOne => return single::fill(call, len, &|sample| position(points, sample), out),
        PointsPlan::OneLayer(layer) => Some(layer),
        PointsPlan::Blocks => None,
    };
    with_routines(call.kernel, |routines| {
        let mut fill = PointsCall { routines, call, points, out };
        let done = lone_layer.map_or(0, |layer| fill.directly(layer, len / MAX_LANES * MAX_LANES));
        if done < len {
            fill.in_blocks(done, len);
        }
    });
}

struct PointsCall<'a> {
    routines: &'a dyn Routines,
    call: &'a Call<'a>,
    points: &'a [Coordinates<'a>],
    out: &'a mut dyn Outputs,
}

/// Some of the points, with zeros for the axes that they lack.
#[inline(always)]
fn part<'a>(points: &[Coordinates<'a>], first: usize, len: usize) -> [Coordinates<'a>; 4] {
    let zeros = points[0].zeros(len.max(MAX_LANES));
    each!(axis in 4 => if axis < points.len() { points[axis].part(first, len) } else { zeros })
}

/// Whether all are near, and nothing overflows there.
fn are_ordinary(routines: &dyn Routines, call: &Call, lists: &[Coordinates; 4]) -> bool {
    let limit = (plan::ordinary_distance(call) / 2.0) as f32;
    lists[..call.dimensions].iter().all(|&list| routines.all_within(list, limit))
}

fn position(points: &[Coordinates], sample: usize) -> [f64; 4] {
    std::array::from_fn(|axis| points.get(axis).map_or(0.0, |list| list.get(sample)))
}

impl PointsCall<'_> {
    /// Writes one layer straight to the caller's memory, and returns `len`, a multiple of `MAX_LANES`.
    fn directly(&mut self, layer: &Layer, len: usize) -> usize {
        let PointsCall { routines, call, points, .. } = *self;
        with_storage(|_, storage| {
            let spare = layer.spare(call.dimensions.max(2), call.wanted).floats(CHUNK);
            let (mut workspace, spare) = storage.memory.workspace(call, spare.max(USUAL));
            for first in (0..len).step_by(CHUNK) {
                let samples = first..len.min(first + CHUNK);
                let (lists, mut planes) = (part(points, first, samples.len()), self.out.planes(0));
                let mut out = planes.part(first, samples.len());
                workspace.pass = Pass::Near;
                LayerSum { workspace: &mut workspace, layer }.fill(Domain::Points(&lists), &mut out, spare);
                out.slopes().iter_mut().for_each(|slopes| routines.tidy(slopes));
                if workspace.pass == Pass::Far {
                    faults::mark(call, samples, |sample| position(points, sample), self.out);
                }
            }
        });
        len
    }

    fn in_blocks(&mut self, done: usize, len: usize) {
        let PointsCall { routines, call, points, .. } = *self;
        let filling = &mut Filling::new(call, routines, self.out, None);
        let arranged = filling.variant.arranged(Arrangement::Points);
        with_storage(|padded, storage| {
            // The most points in a block for the reader that skips, and for the one that does not.
            let (mut most_lazy, mut most_scheduled, mut first) = (MOST_ZEROS, None, done);
            while first < len {
                let mut block = block(points, first, most_lazy.min(len - first), padded);
                let is_ordinary = are_ordinary(routines, call, &block.coordinates);
                if plan::reader(call, arranged, len - done, is_ordinary) == Reader::Scheduled {
                    let most = *most_scheduled.get_or_insert_with(|| scheduled_points(filling, len - done));
                    if most < block.size[0] {
                        block = self::block(points, first, most, padded);
                    }
                    let Storage { memory, layout, .. } = storage;
                    Scheduled::new(filling, Arrangement::Points, block.size, memory, layout)
                        .fill(&block, Start::Afresh);
                } else if lazy::fill(
                    filling,
                    &mut storage.memory,
                    &mut storage.walk,
                    &block,
                    block.size,
                    Start::Afresh,
                )
                .is_err()
                {
                    most_lazy = block.size[0].next_power_of_two() / 2;
                    continue;
                }
                if !is_ordinary {
                    faults::mark(
                        call,
                        first..first + block.size[0],
                        |sample| position(points, sample),
                        filling.out,
                    );
                }
                first += block.size[0];
            }
        });
    }
}

/// How many of `len` points a schedule takes at a time.
fn scheduled_points(filling: &Filling, len: usize) -> usize {
    let schedule = filling.variant.arranged(Arrangement::Points).schedule(&filling.variant.analysis);
    let mut most = len.min(MOST_ZEROS).next_power_of_two();
    while most > LEAST_SAMPLES && scheduled::floats(filling.variant, schedule, [most, 1, 1, 1]) > LARGE {
        most /= 2;
    }
    most
}

/// Up to `count` points from `first` on. If they end within a vector, they are copied to `padded`.
fn block<'a>(points: &[Coordinates<'a>], first: usize, mut count: usize, padded: &'a mut [f64]) -> Block<'a> {
    const MOST_COPIED: usize = COORDINATES / 4;
    if !count.is_multiple_of(MAX_LANES) && count > MOST_COPIED {
        count = (count - MOST_COPIED / 2).next_multiple_of(MAX_LANES);
    }
    let mut coordinates = part(points, first, count);
    if !count.is_multiple_of(MAX_LANES) {
        for (list, padded) in coordinates.iter_mut().zip(padded.chunks_mut(count.next_multiple_of(MAX_LANES)))
        {
            list.pad(padded);
            *list = Coordinates::Double(padded);
        }
    }
    let size = [count, 1, 1, 1];
    Block {
        size,
        arrangement: Arrangement::Points,
        coordinates,
        first,
        in_outputs: Strided::new(size, [1, 0, 0, 0]),
    }
}
