//! The search in a shader. It meets the cells in the order of `point` and `wide`, but in loops of the shader's own, so that
//! the work on a cell is written only once.

use std::array::from_fn;

use super::kinds::{AnyMetric, Border, Everything, Keep, Metric, Squares};
use super::nearest::{Cellular, Found, farthest_offset};
use super::settings::Settings;
use super::wide::LAST_RING;
use crate::basics::settings::Feature;
use crate::kernels::generators::generator::{Octave, Sample};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::near::{after, before};
use crate::kernels::lattice::spot::{Axis, Spot};
use crate::kernels::recorder::code::Care;
use crate::kernels::recorder::recording::{Recorder, Value, Variable};

type Spots<'a, const D: usize> = [Spot<Recorder<'a>>; D];

/// As [`Generator::sample`](crate::kernels::generators::generator::Generator::sample).
pub fn sample<'a, const D: usize>(
    settings: Settings,
    octave: &Octave,
    spots: &Spots<'a, D>,
    sum: Value<'a>,
) -> Sample<Recorder<'a>, D> {
    let (lanes, mut found) = (sum.lanes, nearest(settings, octave, spots));
    let (value, slopes) = if settings.feature == Feature::Edge {
        let borders = Cellular::<Squares, Border>::new(settings);
        found.measures[1] = lanes.splat(f32::INFINITY);
        borders.result::<_, D, true>(lanes, octave, &search(borders, octave, spots, found))
    } else {
        Cellular::<AnyMetric, Everything>::new(settings).result::<_, D, true>(lanes, octave, &found)
    };
    (sum + value, slopes)
}

/// The nearest points. What nothing reads of them is left out of the shader later.
pub fn nearest<'a, const D: usize>(
    settings: Settings,
    octave: &Octave,
    spots: &Spots<'a, D>,
) -> Found<Recorder<'a>, D> {
    search(Cellular::<AnyMetric, Everything>::new(settings), octave, spots, Found::none(spots[0].cell.lanes))
}

fn search<'a, M: Metric, K: Keep, const D: usize>(
    cellular: Cellular<M, K>,
    octave: &Octave,
    spots: &Spots<'a, D>,
    first: Found<Recorder<'a>, D>,
) -> Found<Recorder<'a>, D> {
    let lanes = first.owner.lanes;
    let listed = |found: &Found<Recorder<'a>, D>| {
        [&[found.owner][..], &found.measures, found.ways.as_flattened()].concat()
    };
    let variables: Vec<Variable> = listed(&first).into_iter().map(|value| lanes.variable(value)).collect();
    let read = || Found {
        owner: variables[0].get(),
        measures: from_fn(|i| variables[1 + i].get()),
        ways: from_fn(|i| from_fn(|axis| variables[3 + D * i + axis].get())),
    };
    let corners: [Variable; D] = from_fn(|axis| lanes.variable(spots[axis].cell));
    lanes.times(LAST_RING as u32, |round| {
        // The first ring takes in the cell itself.
        let (ring, is_first, to_beat) = (round + 1, round.equals(0), cellular.to_beat(lanes, &read()));
        let least = ring.small_to_float() - cellular.most_jitter() - farthest_offset(spots);
        lanes.break_unless(is_first | cellular.start::<Recorder>(least).below(to_beat));
        for (corner, axis) in corners.iter().zip(&octave.axes) {
            corner.set(before::<_, true>(lanes, axis, corner.get()));
        }
        let start = Cell { hash: lanes.word(octave.key), steps: [ring; 4], is_in_ring: is_first };
        start.through(
            &octave.axes[..D],
            &corners.map(Variable::get),
            ring,
            &|Cell { hash, steps, is_in_ring }| {
                // This only saves time. The margin is far more than any device's rounding.
                let could_matter = lanes.with_care(Care::Plain, || {
                    let gaps = from_fn(|axis| cellular.gap(lanes, steps[axis], spots[axis].offset));
                    (cellular.measure::<_, D>(lanes, gaps) * 0.999).below(to_beat)
                });
                lanes.when(is_in_ring & could_matter, || {
                    let mut found = read();
                    cellular.visit(lanes, &mut found, spots, hash, from_fn(|axis| steps[axis]));
                    variables.iter().zip(listed(&found)).for_each(|(variable, value)| variable.set(value));
                });
            },
        );
    });
    read()
}

/// One of the cube that a ring encloses, as far as the outer loops have chosen it.
#[derive(Clone, Copy)]
struct Cell<'a> {
    hash: Value<'a>,
    /// From the sample's own cell.
    steps: [Value<'a>; 4],
    is_in_ring: Value<'a>,
}

impl<'a> Cell<'a> {
    /// Opens a loop for each axis, the last one outermost. The cube's first cell has the indices `corner`.
    fn through(self, axes: &[Axis], corner: &[Value<'a>], ring: Value<'a>, visit: &dyn Fn(Cell<'a>)) {
        let (lanes, Some((own, inner))) = (ring.lanes, axes.split_last()) else { return visit(self) };
        let index = lanes.variable(corner[inner.len()]);
        lanes.times(ring + ring + 1, |count| {
            let (mut cell, here) = (self, index.get());
            cell.hash = self.hash ^ hashed::along(lanes, own, here);
            cell.steps[inner.len()] = (count - ring).small_to_float();
            cell.is_in_ring = self.is_in_ring | count.equals(0) | count.equals(ring + ring);
            cell.through(inner, corner, ring, visit);
            index.set(after::<_, true>(lanes, own, here));
        });
    }
}
