//! Each thread's work space, and the planes that are cut from it.

use std::cell::RefCell;

use super::Engine;
use crate::generators::points::{self, CHUNK};
use crate::generators::separable::{Band, grid};
use crate::lanes::{Lanes, MAX_LANES};
use crate::lattice::far::Faults;
use crate::plan::{Displacement, Plan, Sum};

/// Floats for a plan's planes. The deepest plan fits at `MAX_LANES` samples to a block.
const SPARE: usize = 96 * 1024;
/// Floats for a block's coordinates.
pub const POSITIONS: usize = 8 * 1024;
const WORK: usize = if grid::WORK > points::WORK { grid::WORK } else { points::WORK };
const MARKS: usize = CHUNK / 32;
const TOTAL: usize = SPARE + POSITIONS + WORK + MAX_LANES;
const _: () = assert!(4 * TOTAL + size_of::<[[Band; 2]; crate::Noise::MAX_OCTAVES as usize]>() <= 1 << 20);

#[derive(Default)]
struct Workspace {
    floats: Vec<f32>,
    bands: Vec<[Band; 2]>,
}

thread_local! {
    static WORKSPACE: RefCell<Workspace> = const { RefCell::new(Workspace { floats: Vec::new(), bands: Vec::new() }) };
}

/// Calls `work` with an engine, room for a block's coordinates and spare floats for planes.
#[inline(always)]
pub(super) fn with_engine<L: Lanes>(
    lanes: L,
    dimensions: usize,
    mut work: impl FnMut(&mut Engine<L>, &mut [f64], &mut [f32]),
) {
    let mut run = |Workspace { floats, bands }: &mut Workspace| {
        if floats.is_empty() {
            *floats = vec![0.0; TOTAL];
        }
        let skip = floats.as_ptr().addr().wrapping_neg() / 4 % MAX_LANES;
        let (positions, floats) = floats[skip..].split_at_mut(POSITIONS);
        let (generators, spare) = floats.split_at_mut(WORK);
        let faults = &mut [0; MARKS];
        let mut engine = Engine {
            lanes,
            dimensions: dimensions.max(2),
            faults: Faults::new(faults),
            work: generators,
            bands,
        };
        work(&mut engine, bytemuck::cast_slice_mut(positions), spare);
    };
    // The thread's work space is gone while it is being torn down.
    if WORKSPACE.try_with(|workspace| run(&mut workspace.borrow_mut())).is_err() {
        run(&mut Workspace::default());
    }
}

/// A slice of values, and one of slopes for each axis if there are any; all equally long.
pub struct Outputs<'a> {
    pub(super) slices: [&'a mut [f32]; 5],
    pub(super) count: usize,
}

/// Outputs for one block, padded to a multiple of `MAX_LANES`.
pub(super) type Planes<'a> = Outputs<'a>;

impl<'a> Outputs<'a> {
    #[inline]
    pub fn new<const N: usize>(values: &'a mut [f32], slopes: [&'a mut [f32]; N]) -> Self {
        let mut slices = [values, &mut [], &mut [], &mut [], &mut []];
        slices[1..].iter_mut().zip(slopes).for_each(|(to, slope)| *to = slope);
        Outputs { slices, count: 1 + N }
    }

    /// Cuts `count` planes of `len` floats from `spare`, and returns the rest too.
    pub(super) fn cut(count: usize, len: usize, spare: &'a mut [f32]) -> (Self, &'a mut [f32]) {
        let (mut mine, spare) = spare.split_at_mut(count * len);
        let slices = std::array::from_fn(|_| mine.split_off_mut(..len).unwrap_or_default());
        (Outputs { slices, count }, spare)
    }

    pub(super) fn another<'b>(&self, spare: &'b mut [f32]) -> (Outputs<'b>, &'b mut [f32]) {
        Outputs::cut(self.count, self.len(), spare)
    }

    /// `len` samples of each slice, from `first` on.
    #[inline(always)]
    pub fn part(&mut self, first: usize, len: usize) -> Outputs<'_> {
        fn part(slice: &mut [f32], first: usize, len: usize) -> &mut [f32] {
            slice.get_mut(first..first + len).unwrap_or_default()
        }
        let [a, b, c, d, e] = &mut self.slices;
        let slices = [
            part(a, first, len),
            part(b, first, len),
            part(c, first, len),
            part(d, first, len),
            part(e, first, len),
        ];
        Outputs { slices, count: self.count }
    }

    #[cfg(feature = "rayon")]
    pub fn split_at(mut self, middle: usize) -> (Self, Self) {
        let slices = self.slices.each_mut().map(|slice| slice.split_off_mut(..middle).unwrap_or_default());
        (Outputs { slices, count: self.count }, self)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.slices[0].len()
    }

    #[inline]
    pub fn all(&self) -> &[&'a mut [f32]] {
        &self.slices[..self.count]
    }

    #[inline]
    pub(super) fn all_mut(&mut self) -> &mut [&'a mut [f32]] {
        &mut self.slices[..self.count]
    }

    #[inline]
    pub(super) fn slopes(&mut self) -> &mut [&'a mut [f32]] {
        &mut self.slices[1..self.count]
    }

    #[inline]
    pub(super) fn has_slopes(&self) -> bool {
        self.count > 1
    }

    /// One value everywhere, with no slope.
    pub(super) fn level(&mut self, value: f32) {
        self.slices[0].fill(value);
        self.slopes().iter_mut().for_each(|slope| slope.fill(0.0));
    }
}

/// The spare memory that a plan needs beside its output, at most.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    /// Sets of planes like the output's, and warps, which need one set for each axis.
    sets: usize,
    warps: usize,
    /// Floats for each sample of one chunk of points.
    per_point: usize,
}

impl Needs {
    pub fn of(plan: &Plan, slopes: bool) -> Needs {
        // Four `f64` coordinates; on a grid, a shift pads each of its axes as well.
        const MOVED: usize = 8;
        let own = |sets, warps, per_point| Needs { sets, warps, per_point };
        let (own, skipped) = match plan {
            Plan::Layer(layer) => match layer.sum {
                Sum::Eroded { .. } if slopes => (own(0, 0, MOVED + super::erosion::CURVED_PLANES), 0),
                Sum::Eroded { .. } => (own(1, 2, MOVED), 0),
                _ => (own(1, 0, MOVED), 0),
            },
            Plan::Constant(_) | Plan::Coordinate { .. } => (own(0, 0, MOVED), 0),
            // The first input is evaluated into the output, before any other planes are cut.
            Plan::Apply(operator, inputs) => {
                (own(if operator.is_binary() { 1 } else { inputs.len() - 1 }, 0, 0), 1)
            }
            Plan::Move { by: Displacement::Shift(_), .. } => (own(0, 0, 2 * MOVED), 0),
            Plan::Move { .. } => (own(0, 1, MOVED), 0),
        };
        plan.parts().enumerate().fold(own, |most, (index, part)| {
            let (part, held) =
                (Needs::of(part, slopes), if index < skipped { Needs::default() } else { own });
            Needs {
                sets: most.sets.max(held.sets + part.sets),
                warps: most.warps.max(held.warps + part.warps),
                per_point: most.per_point.max(held.per_point + part.per_point),
            }
        })
    }

    /// The largest power of two, up to `most`, for which a block and its output fit.
    #[inline]
    pub fn block_len(self, planes: usize, dimensions: usize, most: usize) -> usize {
        let per_sample = planes * (1 + self.sets + self.warps * dimensions);
        let mut len = most;
        while len > MAX_LANES && per_sample * len + self.per_point * len.min(CHUNK) > SPARE {
            len /= 2;
        }
        len
    }
}
