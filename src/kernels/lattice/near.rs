//! Finds the cell of a coordinate, and its offset within the cell.
//!
//! Adding 1.5 × 2^23 to an `f32`, or 1.5 × 2^52 to an `f64`, rounds it to a whole number and leaves
//! that number in the sum's low bits. A coordinate too large for this, or not finite, changes the
//! sum's exponent. So each pass runs without a branch and checks the exponents once at its end;
//! if one is off, the next wider pass starts again. All three give the same bits.

use super::spot::{Axis, Reach, Reaches, Spot, Spots};
use crate::kernels::lanes::prelude::*;

pub const ROUNDER: f32 = 12_582_912.0;
pub const WIDE_ROUNDER: f64 = 6_755_399_441_055_744.0;
/// The longest period by which an `f32` cell's remainder is exact.
pub const SINGLE_PERIOD: u32 = 1 << 22;

#[inline(always)]
pub fn singles<L: Lanes, R: Reaches, const PERIODIC: bool>(
    lanes: L,
    axis: &Axis,
    xs: &[f32],
    spots: &mut [Spots<L>],
) -> bool {
    vectorized!(lanes, {
        let (axis, mut overflows) = (*axis, lanes.word(0));
        for (x, to) in vectors::<L>(xs).iter().zip(spots) {
            single::<L, R, PERIODIC>(lanes, &axis, lanes.load(x), &mut overflows).store(R::REACH, to);
        }
        singles_in_range(lanes, overflows)
    })
}

/// The spots of one vector. They hold only if `overflows` is still [`singles_in_range`] afterwards.
///
/// The fused operations see the exact product, as `f64` does, so cell and offset are the same.
#[inline(always)]
pub fn single<L: Lanes, R: Reaches, const PERIODIC: bool>(
    lanes: L,
    axis: &Axis,
    x: L::F,
    overflows: &mut L::U,
) -> Spot<L> {
    helper!(lanes, {
        let (frequency, rounder) = (lanes.splat(axis.frequency), lanes.splat(ROUNDER));
        let rounded = x.mul_add(frequency, rounder);
        let whole = rounded - rounder;
        *overflows = *overflows | (rounded.bits() ^ rounder.bits());
        let mut cell = rounded.bits() - rounder.bits();
        if PERIODIC {
            let repeats = whole.mul_add(lanes.splat(axis.per_period as f32), rounder) - rounder;
            cell = repeats.neg_mul_add(lanes.splat(axis.period as f32), rounded).bits() - rounder.bits();
            // As unsigned numbers, this adds the period to a negative remainder.
            cell = cell.min(cell + lanes.word(axis.period));
        }
        finish::<L, R, PERIODIC>(
            lanes,
            axis,
            cell,
            if PERIODIC { 0 } else { ROUNDER.to_bits() },
            x.mul_sub(frequency, whole),
        )
    })
}

#[inline(always)]
pub fn singles_in_range<L: Lanes>(lanes: L, overflows: L::U) -> bool {
    !(!overflows.shr(23).eq(lanes.word(0))).any()
}

/// Fills `spots`, or returns false if a scaled coordinate is not below 2^51.
#[inline(always)]
pub fn doubles<L: Lanes, R: Reaches>(lanes: L, axis: &Axis, xs: &[f64], spots: &mut [Spots<L>]) -> bool {
    match axis.period {
        0 => vectorized!(lanes, doubles_in::<L, R, false>(lanes, *axis, xs, spots)),
        _ => vectorized!(lanes, doubles_in::<L, R, true>(lanes, *axis, xs, spots)),
    }
}

/// The loop of [`doubles`], for a caller that is compiled for the instruction set already.
#[inline(always)]
pub fn doubles_in<L: Lanes, R: Reaches, const PERIODIC: bool>(
    lanes: L,
    axis: Axis,
    xs: &[f64],
    spots: &mut [Spots<L>],
) -> bool {
    let mut overflows = lanes.double(0.0);
    for (x, to) in double_vectors::<L>(xs).iter().zip(spots) {
        double::<L, R, PERIODIC>(lanes, &axis, lanes.load_doubles(x), &mut overflows).store(R::REACH, to);
    }
    in_range(lanes, overflows)
}

/// As [`doubles`] with no period, but it leaves the hashing to [`spot`]. Unless it `is_checked`, it returns true.
#[inline(never)]
pub fn offsets_and_cells<L: Lanes, R: Reaches>(
    lanes: L,
    axis: &Axis,
    xs: &[f64],
    is_checked: bool,
    out: &mut [[L::Floats; 2]],
) -> bool {
    vectorized!(lanes, {
        let (axis, xs, mut overflows) = (*axis, double_vectors::<L>(xs), lanes.double(0.0));
        for (x, to) in xs.iter().zip(&mut *out) {
            let spot = double::<L, R, false>(lanes, &axis, lanes.load_doubles(x), &mut lanes.double(0.0));
            *to = [spot.offset.store(), spot.cell.as_float().store()];
        }
        for x in &xs[..if is_checked { out.len() } else { 0 }] {
            overflows =
                overflows | overflow(lanes, lanes.load_doubles(x) * lanes.double(axis.frequency.into()));
        }
        in_range(lanes, overflows)
    })
}

/// The spots of one vector. They hold only if `overflows` is still [`in_range`] afterwards.
#[inline(always)]
pub fn double<L: Lanes, R: Reaches, const PERIODIC: bool>(
    lanes: L,
    axis: &Axis,
    x: L::D,
    overflows: &mut L::D,
) -> Spot<L> {
    helper!(lanes, {
        let rounder = lanes.double(WIDE_ROUNDER);
        let scaled = x * lanes.double(axis.frequency.into());
        let rounded = scaled + rounder;
        *overflows = *overflows | overflow(lanes, scaled);
        from_rounded::<L, R, PERIODIC>(lanes, axis, rounded, scaled - (rounded - rounder))
    })
}

/// The nearest cell to a scaled coordinate, and the offset from it. They hold as those of [`double`] do.
#[inline(always)]
pub fn nearest<L: Lanes>(lanes: L, scaled: L::D, overflows: &mut L::D) -> (L::U, L::F) {
    let rounder = lanes.double(WIDE_ROUNDER);
    let rounded = scaled + rounder;
    *overflows = *overflows | overflow(lanes, scaled);
    (rounded.low(), (scaled - (rounded - rounder)).narrow())
}

/// As [`double`], for a coordinate that is known to be in range and has been scaled but for a power of two.
/// `centre` is the whole number that is then nearest, plus [`WIDE_ROUNDER`].
#[inline(always)]
pub fn about<L: Lanes, R: Reaches, const PERIODIC: bool>(
    lanes: L,
    axis: &Axis,
    scaled: L::D,
    power: L::D,
    centre: L::D,
) -> Spot<L> {
    helper!(lanes, {
        let offset = scaled.exact_mul_sub(power, centre - lanes.double(WIDE_ROUNDER));
        from_rounded::<L, R, PERIODIC>(lanes, axis, centre, offset)
    })
}

/// `rounded` is the nearest whole number plus [`WIDE_ROUNDER`], and `offset` the way from that number.
#[inline(always)]
fn from_rounded<L: Lanes, R: Reaches, const PERIODIC: bool>(
    lanes: L,
    axis: &Axis,
    rounded: L::D,
    offset: L::D,
) -> Spot<L> {
    let rounder = lanes.double(WIDE_ROUNDER);
    let (whole, mut cell) = (rounded - rounder, rounded.low());
    if PERIODIC {
        let repeats = whole * lanes.double(axis.per_period) + rounder - rounder;
        let rest = whole - repeats * lanes.double(axis.period.into()) + rounder;
        // A negative remainder borrows from the high word, whose last bit is otherwise clear.
        let borrow = lanes.word(0) - (rest.high() & lanes.word(1));
        cell = rest.low() + (borrow & lanes.word(axis.period));
    }
    finish::<L, R, PERIODIC>(lanes, axis, cell, 0, offset.narrow())
}

/// What a scaled coordinate adds to the `overflows` that [`in_range`] checks.
#[inline(always)]
pub fn overflow<L: Lanes>(lanes: L, scaled: L::D) -> L::D {
    (scaled + lanes.double(WIDE_ROUNDER)) ^ lanes.double(WIDE_ROUNDER)
}

#[inline(always)]
pub fn in_range<L: Lanes>(lanes: L, overflows: L::D) -> bool {
    !(!overflows.high().shr(20).eq(lanes.word(0))).any()
}

/// The index after `cell`.
#[inline(always)]
pub fn after<L: Lanes, const PERIODIC: bool>(lanes: L, axis: &Axis, cell: L::U) -> L::U {
    let next = cell + lanes.word(1);
    // Below the period the difference wraps to something larger; at the period it is 0.
    if PERIODIC { next.min(next - lanes.word(axis.period)) } else { next }
}

/// The index before `cell`.
#[inline(always)]
pub fn before<L: Lanes, const PERIODIC: bool>(lanes: L, axis: &Axis, cell: L::U) -> L::U {
    let previous = cell - lanes.word(1);
    if PERIODIC { previous.min(lanes.word(axis.period.wrapping_sub(1))) } else { previous }
}

/// Moves to the cell that the generator means, and hashes what it needs. `bias` is what was
/// subtracted to get the cell, and does not change the result.
#[inline(always)]
pub fn finish<L: Lanes, R: Reaches, const PERIODIC: bool>(
    lanes: L,
    axis: &Axis,
    mut cell: L::U,
    bias: u32,
    mut offset: L::F,
) -> Spot<L> {
    let half = lanes.splat(0.5);
    if PERIODIC && axis.period % 2 == 1 {
        // Ties round to even, and an odd period swaps even and odd at each repeat.
        let tie = offset.eq(half);
        cell = tie.select_word(after::<L, true>(lanes, axis, cell), cell);
        offset = tie.select(lanes.splat(-0.5), offset);
    }
    if R::IS_SHIFTED || axis.shift.to_bits() != 0 {
        let beyond = lanes.splat(shift_limit(axis.shift)).lt(offset);
        let ones = beyond.to_word(lanes);
        cell = if PERIODIC {
            beyond.select_word(after::<L, true>(lanes, axis, cell), cell)
        } else {
            cell - ones
        };
        offset = shifted(lanes, offset, lanes.splat(axis.shift), ones);
    }
    if R::REACH == Reach::Table {
        let below = offset.lt(lanes.splat(0.0));
        cell = below.select_word(before::<L, PERIODIC>(lanes, axis, cell), cell);
        offset = offset + below.select(half, lanes.splat(-0.5));
    }
    spot::<L, R, PERIODIC>(lanes, axis, cell, bias, offset)
}

/// The offset beyond which the shifted one will round to more than ½, and so lie in the next cell. With it, the test need not
/// wait for the sum. A shift is a multiple of 2^-24, so the limit is exact wherever an offset can pass it.
#[inline(always)]
pub fn shift_limit(shift: f32) -> f32 {
    0.5 - shift + f32::EPSILON / 4.0
}

/// `beyond` is all ones where the offset is beyond that limit, and zeros elsewhere.
#[inline(always)]
pub fn shifted<L: Lanes>(lanes: L, offset: L::F, shift: L::F, beyond: L::U) -> L::F {
    offset + shift - (beyond & lanes.splat(1.0).bits()).as_float()
}

/// The spot of an offset in the cell that the generator means.
#[inline(always)]
pub fn spot<L: Lanes, R: Reaches, const PERIODIC: bool>(
    lanes: L,
    axis: &Axis,
    cell: L::U,
    bias: u32,
    offset: L::F,
) -> Spot<L> {
    helper!(lanes, {
        if R::REACH == Reach::Table {
            return Spot {
                offset,
                here: cell,
                next: after::<L, PERIODIC>(lanes, axis, cell),
                previous: cell,
                cell,
            };
        }
        // A neighbour is one addition away, which saves its multiplication.
        let (step, key) = (lanes.word(axis.multiplier), lanes.word(axis.key));
        // Adding the bias back lets the compiler drop its subtraction, and the key makes up for it.
        let here = (cell + lanes.word(bias)) * step
            + lanes.word(axis.key.wrapping_sub(bias.wrapping_mul(axis.multiplier)));
        let (mut next, mut previous) = (here + step, here - step);
        if PERIODIC {
            let last = lanes.word(axis.period.wrapping_sub(1));
            next = cell.eq(last).select_word(key, next);
            previous = cell.eq(lanes.word(0)).select_word(last * step + key, previous);
        }
        let [here, next, previous] = each!(i in 3 => super::hashed::fold::<L>([here, next, previous][i]));
        Spot { offset, here, next, previous, cell }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernels::lanes::scalar::Scalar;
    use crate::kernels::lattice::keys;
    use crate::kernels::lattice::spot::Shifted;

    #[test]
    fn a_shifted_offset_moves_on_exactly_when_it_rounds_past_a_half() {
        let drawn = (0..200).map(|seed| keys::draw(seed, [1.0; 4], [0; 4]).1[0].shift);
        for shift in drawn.chain([0.0, 2f32.powi(-24), 0.25, 0.5, 1f32.next_down()]) {
            let axis = Axis { shift, ..Axis::unkeyed(1.0, 0) };
            let limit = 0.5 - shift + 2f32.powi(-25);
            for offset in [0.5 - shift, limit.next_down(), limit, limit.next_up().min(0.5)] {
                let spot = double::<_, Shifted, false>(
                    Scalar,
                    &axis,
                    Scalar.double(offset.into()),
                    &mut Scalar.double(0.0),
                );
                let sum = offset + shift;
                let expected = if sum > 0.5 { (1, sum - 1.0) } else { (0, sum) };
                assert_eq!((spot.cell.0, spot.offset), expected, "{offset:e} + {shift:e}");
            }
        }
    }
}
