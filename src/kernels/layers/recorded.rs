//! A layer in a shader: a loop over its octaves, which calls one function for each.

use std::array::from_fn;

use super::cells::Cells;
use super::erosion::{Erosion, OctaveSample, Weighting};
use super::layer::{Layer, Sum};
use crate::kernels::dispatch::in_dimensions;
use crate::kernels::generators::any::AnyGenerator;
use crate::kernels::generators::cellular::lookup::CellSearch;
use crate::kernels::generators::generator::{Generator, Octave, Sample};
use crate::kernels::generators::{cellular, classic, perlin, simplex, smooth, value, white};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::near::finish;
use crate::kernels::lattice::spot::{Axis, Reaches, Spot};
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::operators::known::Wanted;
use crate::kernels::operators::rule::Rule;
use crate::kernels::recorder::linear::Coordinate;
use crate::kernels::recorder::locate::Locator;
use crate::kernels::recorder::recording::{Constants, Recorder, SlopedValue, Value};
use crate::kernels::recorder::wide::Wide;

/// The spot of a cell and an offset that a [`Locator`] has found.
pub fn spot<'a, R: Reaches>(axis: &Axis, (cell, offset): (Value<'a>, Value<'a>)) -> Spot<Recorder<'a>> {
    match axis.period {
        0 => finish::<_, R, false>(cell.lanes, axis, cell, 0, offset),
        _ => finish::<_, R, true>(cell.lanes, axis, cell, 0, offset),
    }
}

type Spots<'a, const D: usize> = [Spot<Recorder<'a>>; D];

/// One kind of generator in so many dimensions. With these behind pointers, the sums are compiled once for all of them.
struct Parts<'g, 'a, const D: usize> {
    axis: fn(&Octave, usize) -> Axis,
    spot: fn(&Axis, (Value<'a>, Value<'a>)) -> Spot<Recorder<'a>>,
    sample: &'g dyn Fn(&Octave, &Spots<'a, D>, Value<'a>) -> Sample<Recorder<'a>, D>,
    curvature: &'g dyn Fn(&Octave, &Spots<'a, D>, [usize; 2]) -> Value<'a>,
}

impl Layer {
    /// The position has 2 to 4 coordinates.
    pub fn record<'a>(
        &self,
        lanes: Recorder<'a>,
        position: &[Coordinate<'a>],
        wanted: Wanted,
    ) -> SlopedValue<'a> {
        match &self.generator {
            AnyGenerator::Perlin => self.record_with(lanes, perlin::Perlin, position, wanted),
            AnyGenerator::Classic(table) => {
                self.record_with(lanes, classic::Classic(table), position, wanted)
            }
            AnyGenerator::Simplex => self.record_with(lanes, simplex::point::Simplex, position, wanted),
            AnyGenerator::Value => self.record_with(lanes, value::Value, position, wanted),
            AnyGenerator::Smooth => self.record_with(lanes, smooth::point::Smooth, position, wanted),
            AnyGenerator::White => self.record_with(lanes, white::White, position, wanted),
            &AnyGenerator::Cellular(settings) => in_dimensions!(position.len(), [2, 4], D => {
                let parts = Parts::<D> {
                    axis: CellSearch::axis::<D>,
                    spot: spot::<<CellSearch as Generator>::Reach>,
                    sample: &|octave, spots, sum| cellular::recorded::sample(settings, octave, spots, sum),
                    curvature: &|_, _, _| unreachable!("cellular noise is never eroded"),
                };
                self.record_sum(lanes, &parts, position, wanted)
            }),
        }
    }

    fn record_with<'a, G: Generator>(
        &self,
        lanes: Recorder<'a>,
        generator: G,
        position: &[Coordinate<'a>],
        wanted: Wanted,
    ) -> SlopedValue<'a> {
        in_dimensions!(position.len(), [2, G::DIMENSIONS], D => {
            let parts = Parts::<D> {
                axis: G::axis::<D>,
                spot: spot::<G::Reach>,
                sample: &|octave, spots, sum| generator.sample::<_, D, true>(lanes, octave, spots, sum),
                curvature: &|octave, spots, axes| match const { G::CURVED } {
                    true => generator.curvature(lanes, octave, spots, axes),
                    false => unreachable!("only a curved generator is eroded"),
                },
            };
            self.record_sum(lanes, &parts, position, wanted)
        })
    }

    #[inline(never)]
    fn record_sum<'a, const D: usize>(
        &self,
        lanes: Recorder<'a>,
        parts: &Parts<'_, 'a, D>,
        position: &[Coordinate<'a>],
        wanted: Wanted,
    ) -> SlopedValue<'a> {
        let axes =
            |axis: usize| self.octaves.iter().map(|octave| (parts.axis)(octave, axis)).collect::<Vec<_>>();
        let locators: [Locator; D] = from_fn(|axis| Locator::new(position[axis], &axes(axis)));
        let (zero, is_eroded) = (lanes.splat(0.0), matches!(self.sum, Sum::Eroded { .. }));
        let order = usize::from(wanted == Wanted::Slopes) + usize::from(is_eroded);
        let value = if is_eroded { zero } else { lanes.splat(-0.0) };
        // A plain sum needs only the first two of these.
        let mut sum =
            Erosion { value, slopes: [zero; D], slope_sums: [zero; D], curvature_sums: [[zero; D]; D] };
        for (number, octave) in lanes.looped(self.octaves.iter().enumerate()) {
            let places = from_fn(|axis| locators[axis].locate(&(parts.axis)(octave, axis)));
            let onto = if let Sum::Plain = self.sum { sum.value } else { lanes.splat(-0.0) };
            let term = self.record_octave(parts, octave, places, onto, order);
            let slopes: [Value; D] = from_fn(|axis| term.slopes[axis] * octave.axes[axis].frequency);
            match self.sum {
                Sum::Plain => {
                    (sum.value, sum.slopes) = (term.value, from_fn(|axis| sum.slopes[axis] + slopes[axis]))
                }
                Sum::Folded { sign } => {
                    let fold = Fold::new(sign, octave.amplitude);
                    sum.value = sum.value + lanes.modestly(|| fold.term(lanes, term.value));
                    sum.slopes = from_fn(|axis| {
                        sum.slopes[axis] + fold.slope(lanes, [term.value; 3], [slopes[axis]; 3])
                    });
                }
                Sum::Eroded { damping, ref shares, .. } => {
                    sum.add::<true>(lanes, &term, Weighting { octave, share: shares[number], damping });
                }
            }
        }
        SlopedValue::from_list(&[&[sum.value][..], &sum.slopes].concat())
    }

    /// A call for one octave, with its derivatives up to this order. The others are 0.
    fn record_octave<'a, const D: usize>(
        &self,
        parts: &Parts<'_, 'a, D>,
        octave: &Octave,
        places: [(Value<'a>, Value<'a>); D],
        onto: Value<'a>,
        order: usize,
    ) -> OctaveSample<Recorder<'a>, D> {
        let (lanes, pairs) = (onto.lanes, || (0..D).flat_map(|j| (0..=j).map(move |i| [i, j])));
        let arguments: Vec<Value> = places.into_iter().flat_map(<[Value; 2]>::from).chain([onto]).collect();
        let name = format!("{}_octave", self.generator.name());
        let found = lanes.modestly(|| {
            lanes.call(&name, Constants::Passed, &arguments, &mut |own| {
                let spots = from_fn(|axis| {
                    (parts.spot)(&(parts.axis)(octave, axis), (own[2 * axis], own[2 * axis + 1]))
                });
                let (value, slopes) = (parts.sample)(octave, &spots, own[2 * D]);
                let curvatures =
                    pairs().filter(|_| order > 1).map(|axes| (parts.curvature)(octave, &spots, axes));
                [value]
                    .into_iter()
                    .chain(slopes.into_iter().filter(|_| order > 0))
                    .chain(curvatures)
                    .collect()
            })
        });
        let result = |place: usize| found.get(place).copied().unwrap_or_else(|| lanes.splat(0.0));
        let curvature = |i: usize, j: usize| result(1 + D + i.max(j) * (i.max(j) + 1) / 2 + i.min(j));
        OctaveSample {
            value: found[0],
            slopes: from_fn(|axis| result(1 + axis)),
            curvatures: from_fn(|i| from_fn(|j| curvature(i, j))),
        }
    }
}

impl Cells {
    /// The nearest point to a position of 2 to 4 coordinates.
    pub fn record<'a>(&self, lanes: Recorder<'a>, position: &[Wide<'a>]) -> Vec<Wide<'a>> {
        let lookup = &self.lookup;
        let spot_of = |octave: &Octave, axis: usize, x: Wide<'a>| {
            let own = &octave.axes[axis];
            spot::<<CellSearch as Generator>::Reach>(own, Locator::new(x.into(), &[*own]).locate(own))
        };
        let (hash, ways) = in_dimensions!(position.len(), [2, 4], D => {
            let spots = from_fn(|axis| spot_of(&lookup.octave, axis, position[axis]));
            let found = lanes.modestly(|| cellular::recorded::nearest::<D>(lookup.settings, &lookup.octave, &spots));
            (found.owner, found.ways[0].to_vec())
        });
        let axes = 0..position.len();
        let indices: Vec<Wide> =
            axes.clone().map(|axis| lookup.index(lanes, axis, position[axis], ways[axis], hash)).collect();
        let spots: Vec<_> =
            axes.clone().map(|axis| spot_of(&lookup.of_indices(), axis, indices[axis])).collect();
        let hash = lookup.hash(lanes, &spots);
        axes.map(|axis| lookup.coordinate(lanes, axis, indices[axis], lanes.double(lookup.width(axis)), hash))
            .collect()
    }
}
