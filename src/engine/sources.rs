//! Calls a source that is not a generator: for a block, for a whole grid or for one sample.

use super::block::Strip;
use super::inputs::Inputs;
use crate::graph::ids::Position;
use crate::graph::source::{Effort, Placed, Positions, SampleCall, Shown, SourceCall};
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
    pub fn fill(self, placed: &Placed, position: &Position, mut out: Planes, mut second: Option<Planes>) {
        let SourceRun { kernel, inputs: Inputs { results, strip: whole, scratch }, most, dimensions, shown } =
            self;
        let narrow = |planes: &mut Planes| {
            let own = planes.count.min(1 + placed.dimensions.unwrap_or(dimensions));
            planes.all()[own..].iter_mut().for_each(|slopes| results.routines.level(0.0, slopes));
            planes.count = own;
        };
        narrow(&mut out);
        second.iter_mut().for_each(narrow);
        let mut fill = |positions: Positions, strip: &Strip, strides| {
            let (first, len) = (strip.samples.start - whole.samples.start, strip.padded_len());
            let (out, second) = (out.part(first, len), second.as_mut().map(|second| second.part(first, len)));
            placed.source.fill(SourceCall {
                kernel,
                scales: &placed.scales,
                positions,
                strides,
                out,
                second,
                shown: Shown { bits: shown, first: strip.samples.start },
            });
        };
        if let Some(region) = results.region(position).filter(|_| placed.source.effort() != Effort::Slight) {
            return fill(Positions::Grid(&region), whole, dense_strides(region.size));
        }
        for strip in whole.parts(most) {
            let lists = Inputs { results, strip: &strip, scratch }.position(position);
            fill(Positions::Points(&lists, strip.samples.len()), &strip, [1, 0, 0, 0]);
        }
    }
}

/// Its result with so many slopes, and any second one. Most sources have only code for vectors, and get a list of one.
#[inline(never)]
pub fn at(kernel: Proof, placed: &Placed, position: [f64; 4], slopes: usize) -> [Sloped; 2] {
    let (kernel, wanted) = (kernel.with_vectors(), if slopes > 0 { Wanted::Slopes } else { Wanted::Values });
    if let Some(found) =
        placed.source.at(SampleCall { kernel, scales: &placed.scales, position: &position, wanted })
    {
        return found;
    }
    let (lists, mut floats) = (position.map(|x| [x; MAX_LANES]), [[[0.0; MAX_LANES]; 5]; 2]);
    let lists = lists.each_ref().map(|list| Coordinates::Double(list));
    let [out, second] =
        floats.each_mut().map(|planes| Planes::cut(&mut planes.as_flattened_mut(), 1 + slopes, MAX_LANES));
    let positions = Positions::Points(&lists, 1);
    placed.source.fill(SourceCall {
        kernel,
        scales: &placed.scales,
        positions,
        strides: [1, 0, 0, 0],
        out,
        second: Some(second),
        shown: Shown::default(),
    });
    floats.map(|planes| Sloped { value: planes[0][0], slopes: each!(axis in 4 => planes[1 + axis][0]) })
}
