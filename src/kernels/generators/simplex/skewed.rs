//! The 4D simplex lattice.
//!
//! The skew is 5/16 in place of (√5 - 1)/4. That squashes the lattice by 0.6%, and lets the cell
//! be skewed exactly, in sixteenths, however far out it lies. The inverse skew is then 5/36.

use super::bumps::Vertex;
use crate::kernels::generators::generator::Octave;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::near::ROUNDER;
use crate::kernels::lattice::spot::Spot;

#[inline(always)]
pub fn vertices<L: Lanes, const D: usize>(
    lanes: L,
    octave: &Octave,
    spots: &[Spot<L>; D],
) -> [Vertex<L, D>; 5] {
    let (zero, one, rounder) = (lanes.splat(0.0), lanes.splat(1.0), lanes.splat(ROUNDER));
    let spots = each!(i in 4 => spots[i % D]);
    let sixteenths = (spots[0].cell + spots[1].cell + spots[2].cell + spots[3].cell) * lanes.word(5);
    let fraction = (sixteenths & lanes.word(15)).signed_to_float() * lanes.splat(0.0625);
    let r = each!(i in 4 => spots[i].offset);
    let skew = ((r[0] + r[1]) + (r[2] + r[3])).mul_add(lanes.splat(0.3125), fraction);
    let floor = each!(i in 4 => r[i] + skew - lanes.splat(0.5) + rounder);
    let t = each!(i in 4 => r[i] + skew - (floor[i] - rounder));
    let hashes = each!(i in 4 => {
        let axis = &octave.axes[i];
        let index = (spots[i].cell + floor[i].bits() - rounder.bits()).shl(4) + (sixteenths & lanes.word(!15));
        let low = index * lanes.word(axis.multiplier) + lanes.word(axis.key);
        [hashed::fold::<L>(low), hashed::fold::<L>(low + lanes.word(axis.multiplier << 4))]
    });
    // The path across the simplex steps along the axes from the largest `t` to the smallest.
    let mut ahead = [zero; 4];
    for i in 0..4 {
        for j in 0..i {
            let first = t[j].lt(t[i]).select(one, zero);
            (ahead[j], ahead[i]) = (ahead[j] + first, ahead[i] + (one - first));
        }
    }
    each!(vertex in 5 => {
        let stepped = each!(i in 4 => ahead[i].lt(lanes.splat(vertex as f32)));
        let [a, b, c, d] = each!(i in 4 => stepped[i].select_word(hashes[i][1], hashes[i][0]));
        let unskew = ((t[0] + t[1]) + (t[2] + t[3]) - lanes.splat(vertex as f32)) * lanes.splat(5.0 / 36.0);
        (lanes.word(octave.key) ^ a ^ b ^ c ^ d, each!(i in D => stepped[i].select(t[i] - one, t[i]) - unskew))
    })
}
