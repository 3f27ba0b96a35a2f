//! The loops that take one instruction through one strip.

use super::positions;
use crate::graph::nodes::{Chain, Move};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::Range;
use crate::kernels::planes::{Planes, View};

pub fn displace<L: Lanes>(lanes: L, step: Move, from: Coordinates, push: Option<&[f32]>, out: &mut [f64]) {
    vectorized!(lanes, {
        // A warp on a grid is common enough for a loop with no tests in it.
        if let (Coordinates::Double(from), Some(push)) = (from, push) {
            let inputs = double_vectors::<L>(&from[..out.len()]).iter().zip(vectors::<L>(&push[..out.len()]));
            for (to, (from, push)) in double_vectors_mut::<L>(out).iter_mut().zip(inputs) {
                *to = step.apply(lanes, lanes.load_doubles(from), Some(lanes.load(push))).store();
            }
            return;
        }
        for (index, to) in double_vectors_mut::<L>(out).iter_mut().enumerate() {
            let push =
                if let Some(push) = push { Some(lanes.load(&vectors::<L>(push)[index])) } else { None };
            *to = step.apply(lanes, from.load(lanes, index), push).store();
        }
    })
}

/// The sum of coordinates times their weights, which starts from -0.
pub fn mix<L: Lanes>(lanes: L, terms: &[(Coordinates, f64)], out: &mut [f64]) {
    vectorized!(lanes, {
        let (len, sums) = (out.len(), double_vectors_mut::<L>(out));
        // A turn of a map is common enough for a loop with no tests in it.
        if let &[(Coordinates::Double(xs), a), (Coordinates::Double(ys), b)] = terms {
            let inputs = double_vectors::<L>(&xs[..len]).iter().zip(double_vectors::<L>(&ys[..len]));
            for (sum, (x, y)) in sums.iter_mut().zip(inputs) {
                *sum = (lanes.load_doubles(x) * lanes.double(a) + lanes.load_doubles(y) * lanes.double(b))
                    .store();
            }
            return;
        }
        sums.fill(lanes.double(-0.0).store());
        for &(from, weight) in terms {
            for (index, sum) in sums.iter_mut().enumerate() {
                *sum = (lanes.load_doubles(sum) + from.load(lanes, index) * lanes.double(weight)).store();
            }
        }
    })
}

pub fn coordinate<L: Lanes>(lanes: L, from: Coordinates, scale: f64, out: &mut [f32]) {
    vectorized!(lanes, {
        for (index, to) in vectors_mut::<L>(out).iter_mut().enumerate() {
            *to = positions::coordinate(lanes, from.load(lanes, index), scale).store();
        }
    })
}

/// `there` is the value at the moved position.
pub fn chain<L: Lanes>(lanes: L, chain: Chain, there: View, pushes: &[View], out: &mut Planes) {
    let (len, dimensions, count) = (out.len(), out.count - 1, pushes.len());
    out.slices[0].copy_from_slice(there.plane(0, len));
    vectorized!(lanes, {
        for (axis, out) in out.slopes().iter_mut().enumerate() {
            let pushes = each!(i in 4 => vectors::<L>(pushes.get(i).unwrap_or(&there).plane(1 + axis, len)));
            let there = each!(i in 4 => vectors::<L>(there.plane(1 + i.min(dimensions - 1), len)));
            for (index, to) in vectors_mut::<L>(out).iter_mut().enumerate() {
                let there = each!(i in 4 => lanes.load(&there[i][index]));
                *to = chain
                    .slope(
                        lanes,
                        axis,
                        &there,
                        count,
                        #[inline(always)]
                        |i| lanes.load(&pushes[i][index]),
                    )
                    .store();
            }
        }
    })
}

/// Whether any value's bits, under `mask`, are `bits`.
pub fn any_match<L: Lanes>(lanes: L, values: &[f32], mask: u32, bits: u32) -> bool {
    vectorized!(lanes, {
        let (whole, mut found) = (vectors::<L>(values), lanes.word(0).eq(lanes.word(1)));
        for vector in whole {
            found = found | (lanes.load(vector).bits() & lanes.word(mask)).eq(lanes.word(bits));
        }
        found.any() || values[whole.len() * L::N..].iter().any(|value| value.to_bits() & mask == bits)
    })
}

/// Whether every coordinate's magnitude is below `limit`. Their number is a multiple of the lanes'.
pub fn all_within<L: Lanes>(lanes: L, coordinates: Coordinates, limit: f32) -> bool {
    vectorized!(lanes, {
        let (limit, mut within) = (lanes.splat(limit), lanes.word(0).eq(lanes.word(0)));
        match coordinates {
            Coordinates::Single(all) => {
                for x in vectors::<L>(all) {
                    within = within & lanes.load(x).abs().lt(limit);
                }
            }
            Coordinates::Double(all) => {
                for x in double_vectors::<L>(all) {
                    within = within & lanes.load_doubles(x).narrow().abs().lt(limit);
                }
            }
        }
        within.all()
    })
}

/// The samples at which a mask is not closed.
pub struct Openings {
    pub count: usize,
    /// Of neighbours that are all open.
    pub runs: usize,
}

/// Sets a bit for each of `len` samples that is open. A mask is closed within a range, but at its ends only if
/// its first `slopes` slopes are 0.
pub fn openings<L: Lanes>(
    lanes: L,
    mask: View,
    slopes: usize,
    len: usize,
    closed: Range,
    bits: &mut [u64],
) -> Openings {
    vectorized!(lanes, {
        let ([low, high], zero) = (each!(i in 2 => lanes.splat(closed.ends()[i])), lanes.splat(0.0));
        let padded = len.next_multiple_of(MAX_LANES);
        let (whole, rest) = mask.plane(0, padded).as_chunks::<64>();
        let outside = std::convert::identity(
            #[inline(always)]
            |value: L::F| value.lt(low) | high.lt(value),
        );
        for (word, values) in bits.iter_mut().zip(whole) {
            *word = bits_of(lanes, values, outside);
        }
        bits[whole.len()..].fill(bits_of(lanes, rest, outside));
        for axis in 0..slopes {
            let planes = mask.plane(0, padded).chunks(64).zip(mask.plane(1 + axis, padded).chunks(64));
            for (word, (values, slopes)) in bits.iter_mut().zip(planes) {
                let at_ends = bits_of(
                    lanes,
                    values,
                    #[inline(always)]
                    |value| value.eq(low) | value.eq(high),
                );
                *word |= at_ends
                    & bits_of(
                        lanes,
                        slopes,
                        #[inline(always)]
                        |slope| !slope.eq(zero),
                    );
            }
        }
        bits[(len - 1) / 64] &= !0 >> (len.next_multiple_of(64) - len);
        let (mut found, mut before) = (Openings { count: 0, runs: 0 }, 0);
        for word in bits {
            found.count += word.count_ones() as usize;
            found.runs += (*word & !(*word << 1 | before)).count_ones() as usize;
            before = *word >> 63;
        }
        found
    })
}

/// A bit for each of up to 64 values, which is set if it passes a test.
#[inline(always)]
fn bits_of<L: Lanes>(lanes: L, values: &[f32], test: impl Fn(L::F) -> L::M) -> u64 {
    let mut bits = 0;
    for (index, value) in vectors::<L>(values).iter().enumerate() {
        bits |= u64::from(test(lanes.load(value)).to_bits()) << (index * L::N);
    }
    bits
}
