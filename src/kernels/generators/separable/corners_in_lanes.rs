//! One sample in 3D, with a cell's corners side by side in a vector of eight lanes.
//!
//! Each half of the vector takes an octave. Its four lanes first hold the axes, and then the cell's edges
//! along x: z picks between neighbours and y between pairs. Each later stage brings the high side over
//! to the low one, so that lane 0 ends with what a point's stages give. The other lanes are ignored.

use super::stages::{Across, Along, CellEdge, CellSpan, Separable};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::in_lanes::KEYLESS;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::{hashed, near};
use crate::kernels::operators::arithmetic::Fold;

/// The sum of octaves that have no period and no stagger, folded if there is a sign. `None` if the
/// position is too far out for the quick way to find cells.
#[inline(always)]
pub fn sum<L: Lanes, G: Separable>(
    lanes: L,
    generator: G,
    octaves: &[Octave],
    sign: Option<f32>,
    position: [f64; 3],
) -> Option<f32> {
    let (mut sum, mut overflows) = (lanes.splat(-0.0), lanes.double(0.0));
    let half = each!(lane in 4 => position[lane.min(2)]);
    // Zeros in a half that goes unused save the work of filling it.
    let position = doubles(lanes, [half, if octaves.len() > 1 { half } else { [0.0; 4] }]);
    for pair in octaves.chunks(2) {
        let both = [&pair[0], pair.get(1).unwrap_or(&KEYLESS)];
        let (span, y) = last_stage::<L, G>(lanes, generator, both, position, &mut overflows);
        let add = std::convert::identity(
            #[inline(always)]
            |sum: L::F, octave: &Octave| match sign {
                Some(sign) => {
                    sum + Fold::new(sign, octave.amplitude).term(lanes, span.level(G::HAS_GRADIENTS, &y, 0))
                }
                None => span.onto(sum).level(G::HAS_GRADIENTS, &y, 0),
            },
        );
        sum = add(sum, both[0]);
        if pair.len() == 2 {
            const OTHER_HALF: [[u32; 4]; 2] = [[4, 5, 6, 7], [0, 1, 2, 3]];
            sum = moved(lanes, add(moved(lanes, sum, OTHER_HALF), both[1]), OTHER_HALF);
        }
    }
    near::in_range(lanes, overflows).then_some(sum.store().as_ref()[0])
}

/// The span along y, and the position along it.
#[inline(always)]
fn last_stage<L: Lanes, G: Separable>(
    lanes: L,
    generator: G,
    octaves: [&Octave; 2],
    position: L::D,
    overflows: &mut L::D,
) -> (CellSpan<L>, Along<L, 0>) {
    let axes = each!(half in 2 => each!(lane in 4 => &octaves[half].axes[lane.min(2)]));
    let frequencies = floats(lanes, each!(half in 2 => each!(lane in 4 => axes[half][lane].frequency)));
    let (cell, offsets) = near::nearest(lanes, position * frequencies.widen(), overflows);
    let steps = words(lanes, [hashed::MULTIPLIERS; 2]);
    let here = cell * steps + words(lanes, each!(half in 2 => each!(lane in 4 => axes[half][lane].key)));
    let hashes = each!(side in 2 => hashed::fold::<L>([here, here + steps][side]).as_float());
    let [y, z] = each!(i in 2 => {
        let is_low = words(lanes, [[[0, 0, 1, 1], [0, 1, 0, 1]][i]; 2]).eq(lanes.word(0));
        is_low.select(spread(lanes, hashes[0], 1 + i), spread(lanes, hashes[1], 1 + i)).bits()
    });
    let key = words(lanes, each!(half in 2 => [octaves[half].key; 4]));
    let rest = key ^ y ^ z;
    let [low, high] =
        each!(side in 2 => generator.corner::<L, 3>(lanes, rest ^ spread(lanes, hashes[side], 0).bits()));

    let weight =
        floats(lanes, each!(half in 2 => [octaves[half].amplitude; 4])) * lanes.splat(generator.scale::<3>());
    let edge =
        Across::<L>::new::<0>(lanes, spread(lanes, offsets, 0), 0, weight).between::<G, 3>(lanes, low, high);
    let all = Along::<L, 0>::new(lanes, offsets);
    let [y, z] = each!(i in 2 => {
        let [t, product, fade] = each!(j in 3 => spread(lanes, [all.t, all.product, all.fades[0]][j], 1 + i));
        Along::<L, 0> { t, product, fades: [fade; 3] }
    });
    let edge = CellSpan::new(lanes, G::HAS_GRADIENTS, edge, facing(lanes, edge, [1, 1, 3, 3]), 2).at::<2, 0>(
        lanes,
        G::HAS_GRADIENTS,
        &z,
        0,
    );
    (CellSpan::new(lanes, G::HAS_GRADIENTS, edge, facing(lanes, edge, [2; 4]), 1), y)
}

#[inline(always)]
fn facing<L: Lanes>(lanes: L, edge: CellEdge<L>, from: [u32; 4]) -> CellEdge<L> {
    let from = [from, each!(lane in 4 => from[lane] + 4)];
    CellEdge {
        level: moved(lanes, edge.level, from),
        gradient: each!(i in 3 => moved(lanes, edge.gradient[i], from)),
    }
}

/// One lane of each half, in all of that half.
#[inline(always)]
fn spread<L: Lanes>(lanes: L, vector: L::F, lane: usize) -> L::F {
    moved(lanes, vector, [[lane as u32; 4], [lane as u32 + 4; 4]])
}

/// The order is a constant, so the compiler picks the cheapest shuffle for it.
#[inline(always)]
fn moved<L: Lanes>(lanes: L, vector: L::F, from: [[u32; 4]; 2]) -> L::F {
    lanes.permute(&bytemuck::cast(vector.store()), words(lanes, from))
}

#[inline(always)]
fn floats<L: Lanes>(lanes: L, halves: [[f32; 4]; 2]) -> L::F {
    lanes.load(&bytemuck::cast(halves))
}

#[inline(always)]
fn words<L: Lanes>(lanes: L, halves: [[u32; 4]; 2]) -> L::U {
    lanes.load(&bytemuck::cast(halves)).bits()
}

#[inline(always)]
fn doubles<L: Lanes>(lanes: L, halves: [[f64; 4]; 2]) -> L::D {
    lanes.load_doubles(&bytemuck::cast(halves))
}
