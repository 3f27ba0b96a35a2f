//! Calls a source that is not a generator: for a block, for a whole grid or for one sample.

use super::block::Strip;
use super::inputs::Inputs;
use crate::graph::ids::{Position, ValueId};
use crate::graph::source::{
    Effort, FurtherResults, MOST_RESULTS, Placed, Positions, SampleCall, Shown, SourceCall, SourceInput,
};
use crate::kernels::dispatch::Proof;
use crate::kernels::lanes::inline::each;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::{Planes, Sloped};
use crate::kernels::strided::dense_strides;

/// The work on a source in one strip.
pub struct SourceRun<'a> {
    pub kernel: Proof,
    pub inputs: Inputs<'a>,
    /// The most points at a time.
    pub most: usize,
    /// The caller's.
    pub dimensions: usize,
    /// For the whole block.
    pub shown: &'a [u64],
}

impl SourceRun<'_> {
    pub fn fill(
        self,
        placed: &Placed,
        (position, input): (&Position, Option<ValueId>),
        mut out: Planes,
        mut further: FurtherResults,
    ) {
        let SourceRun { kernel, inputs: Inputs { results, strip: whole, scratch }, most, dimensions, shown } =
            self;
        // It writes no slopes along the axes that it lacks.
        let planes = out.count.min(1 + placed.dimensions.unwrap_or(dimensions));
        let level = |all: &mut Planes| {
            all.all()[planes..].iter_mut().for_each(|slopes| results.routines.level(0.0, slopes))
        };
        level(&mut out);
        (1..MOST_RESULTS).for_each(|result| further.get(result).iter_mut().for_each(level));
        (out.count, further.planes) = (planes, planes);
        let mut fill = |positions: Positions, strip: &Strip, strides, input: Option<&SourceInput>| {
            let (first, len) = (strip.samples.start - whole.samples.start, strip.padded_len());
            placed.source.fill(SourceCall {
                kernel,
                scales: &placed.scales,
                positions,
                strides,
                out: out.part(first, len),
                further: further.part(first, len),
                input,
                shown: Shown { bits: shown, first: strip.samples.start },
            });
        };
        if let Some(region) = results.region(position).filter(|_| placed.source.effort() != Effort::Slight) {
            let over_grid = input.and_then(|input| results.over_region(input, position));
            if input.is_some() == over_grid.is_some() {
                return fill(Positions::Grid(&region), whole, dense_strides(region.size), over_grid.as_ref());
            }
        }
        for strip in whole.parts(most) {
            let mut inputs = Inputs { results, strip: &strip, scratch };
            let lists = inputs.position(position);
            let input = input
                .map(|input| SourceInput { view: inputs.value(input, planes - 1), strides: [1, 0, 0, 0] });
            fill(Positions::Points(&lists, strip.samples.len()), &strip, [1, 0, 0, 0], input.as_ref());
        }
    }
}

/// Its results with so many slopes. Most sources have only code for vectors, and get a list of one.
#[inline(never)]
pub fn at(
    kernel: Proof,
    placed: &Placed,
    (position, input): ([f64; 4], &Sloped),
    slopes: usize,
    results: &mut [Sloped; MOST_RESULTS],
) {
    let (kernel, wanted) = (kernel.with_vectors(), if slopes > 0 { Wanted::Slopes } else { Wanted::Values });
    if placed
        .source
        .at(SampleCall { kernel, scales: &placed.scales, position: &position, input, wanted }, results)
    {
        return;
    }
    let (lists, mut floats) = (position.map(|x| [x; MAX_LANES]), [[[0.0; MAX_LANES]; 5]; 2]);
    let lists = lists.each_ref().map(|list| Coordinates::Double(list));
    let ([mut own, second], planes) = (floats.each_mut().map(|planes| planes.as_flattened_mut()), 1 + slopes);
    placed.source.fill(SourceCall {
        kernel,
        scales: &placed.scales,
        positions: Positions::Points(&lists, 1),
        strides: [1, 0, 0, 0],
        out: Planes::cut(&mut own, planes, MAX_LANES),
        further: FurtherResults {
            wanted: 1 << 1,
            floats: second,
            apart: 0,
            planes,
            len: MAX_LANES,
            stride: MAX_LANES,
        },
        input: None,
        shown: Shown::default(),
    });
    for (result, planes) in results.iter_mut().zip(&floats) {
        *result = Sloped { value: planes[0][0], slopes: each!(axis in 4 => planes[1 + axis][0]) };
    }
}
