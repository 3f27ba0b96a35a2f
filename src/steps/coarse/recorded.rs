//! A coarse lattice in a shader: a loop over the taps of each axis, with the inner program in the innermost.

use std::array::from_fn;

use super::knot::{FAR, ROUNDER};
use super::lattice::Coarse;
use crate::engine::positions::finite;
use crate::engine::recorded::record;
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::known::Wanted;
use crate::kernels::recorder::recording::{Constants, Recorder, Value, Variable};
use crate::kernels::recorder::wide::Wide;
use crate::steps::resampling::curve::TapWeights;
use crate::steps::resampling::taps::PARTS;

/// One thing that is wanted of a lattice.
#[derive(Clone, Copy, PartialEq)]
pub struct Blend {
    /// The program's output, and its value or one of its slopes.
    pub output: usize,
    pub plane: usize,
    /// Along each axis.
    pub curves: [TapWeights; 4],
}

/// As a [`Knot`](super::knot::Knot).
struct RecordedKnot<'a> {
    number: Wide<'a>,
    t: Value<'a>,
    is_between: Value<'a>,
}

impl<'a> RecordedKnot<'a> {
    fn new(lanes: Recorder<'a>, x: Wide<'a>, cell: f64) -> Self {
        let (rate, rounder) = (lanes.double(1.0 / cell), lanes.double(ROUNDER));
        let cells = x * rate;
        let (nearest, is_between) = (cells + rounder - rounder, cells.is_within((FAR as u64).ilog2()));
        let parts = ((x - nearest * lanes.double(cell)) * rate * lanes.double(PARTS.into()) + rounder).low();
        // Moved down with its sign.
        let carried = ((parts ^ (1 << 31)) >> PARTS.ilog2()) - (1 << (31 - PARTS.ilog2()));
        let number = Wide::choose(is_between, nearest + Wide::of_whole(carried), x + lanes.double(0.0));
        let t = is_between.choose((parts & (PARTS - 1)).small_to_float() / PARTS as f32, 0.0);
        RecordedKnot { number, t, is_between }
    }
}

impl Coarse {
    /// Each blend, at a scaled position.
    pub fn record<'a>(
        &self,
        lanes: Recorder<'a>,
        scaled: &[Wide<'a>; 4],
        blends: &[Blend],
    ) -> Vec<Value<'a>> {
        let knot = |axis: usize| {
            (self.taps_along(axis) > 1).then(|| RecordedKnot::new(lanes, scaled[axis], self.cells[axis]))
        };
        let alone = |axis: usize| {
            if self.inner.reads[axis] { scaled[axis] + lanes.double(0.0) } else { lanes.double(0.0) }
        };
        let knots: Vec<_> = (0..self.inner.dimensions).map(knot).collect();
        self.record_axes(lanes, &knots, from_fn(alone), blends)
    }

    /// The blends along the axes that still have a knot. The others have their coordinates in `place`.
    fn record_axes<'a>(
        &self,
        lanes: Recorder<'a>,
        knots: &[Option<RecordedKnot<'a>>],
        mut place: [Wide<'a>; 4],
        blends: &[Blend],
    ) -> Vec<Value<'a>> {
        let Some((knot, inner)) = knots.split_last() else { return self.record_tap(lanes, &place, blends) };
        let Some(knot) = knot else { return self.record_axes(lanes, inner, place, blends) };
        let axis = inner.len();
        // Blends that differ only along this axis and the later ones share their taps.
        let is_like = |a: &Blend, b: &Blend| {
            (a.output, a.plane, &a.curves[..axis]) == (b.output, b.plane, &b.curves[..axis])
        };
        let first_like = |blend: &Blend| blends.iter().position(|other| is_like(blend, other)).unwrap_or(0);

        // Each round moves the taps so far down a place, and puts its own last.
        let taps: Vec<Vec<Variable>> =
            blends.iter().map(|_| (0..self.taps).map(|_| lanes.variable(0.0)).collect()).collect();
        let first_slot = usize::from(self.taps < 4);
        lanes.times(self.taps as u32, |round| {
            let number = knot.number + Wide::of_whole(round + first_slot as u32 - 1);
            place[axis] = Wide::choose(knot.is_between, number * lanes.double(self.cells[axis]), knot.number);
            for (taps, value) in taps.iter().zip(self.record_axes(lanes, inner, place, blends)) {
                taps.windows(2).for_each(|pair| pair[0].set(pair[1].get()));
                taps[self.taps - 1].set(value);
            }
        });
        let taps: Vec<Vec<Value>> =
            taps.iter().map(|taps| taps.iter().map(|tap| tap.get()).collect()).collect();
        let blended = |blend: &Blend| {
            let (curve, tap) = (blend.curves[axis], |slot: usize| taps[first_like(blend)][slot - first_slot]);
            let between = curve.blend(lanes, curve.weights(lanes, knot.t), self.taps, tap);
            (knot.t.equals(0.0) & curve.goes_through()).choose(tap(1), between)
        };
        blends.iter().map(blended).collect()
    }

    fn record_tap<'a>(&self, lanes: Recorder<'a>, place: &[Wide<'a>; 4], blends: &[Blend]) -> Vec<Value<'a>> {
        let wanted = if blends.iter().any(|blend| blend.plane > 0) { Wanted::Slopes } else { Wanted::Values };
        let planes = lanes.call("coarse_sample", Constants::Own, &[], &mut |_| {
            let outputs =
                record(lanes, &self.inner.program, &place.map(Into::into)[..self.inner.dimensions], wanted);
            let planes = |own: Vec<Value<'a>>| {
                [own[0]].into_iter().chain((1..5).map(move |plane| finite(lanes, own[plane])))
            };
            outputs.into_iter().flat_map(|output| planes(output.listed(4))).collect()
        });
        blends.iter().map(|blend| planes[5 * blend.output + blend.plane]).collect()
    }
}
