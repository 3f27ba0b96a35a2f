//! The loops that blend along one axis.

use super::curve::TapWeights;
use super::taps::Taps;
use crate::kernels::lanes::prelude::*;

#[derive(Clone, Copy)]
pub struct AxisPass<'a> {
    pub curve: TapWeights,
    pub taps: &'a Taps,
    /// What each result is multiplied by.
    pub factor: f32,
    /// How many times it is done, on one part of the input after another.
    pub repeats: usize,
    /// From one row of results to the next. A row may be overrun unless it `is_last`.
    pub stride: usize,
    pub is_last: bool,
}

impl AxisPass<'_> {
    /// For samples that each have a `t` of their own. Each repeat reads a padded list for each tap, and writes one row.
    pub fn across_lanes<L: Lanes>(self, lanes: L, from: &[f32], to: &mut [f32]) {
        let AxisPass { curve, taps, factor, repeats, stride, .. } = self;
        let (count, list, first_slot) = (taps.count, taps.padded_len() / L::N, taps.slots().start);
        vectorized!(lanes, {
            let (from, ts) = (vectors::<L>(from), &vectors::<L>(&taps.t)[..taps.len.div_ceil(L::N)]);
            // Backwards, so that what overruns a row is written over afterwards.
            for (index, t) in ts.iter().enumerate().rev() {
                let t = lanes.load(t);
                let weights = curve.weights(lanes, t);
                let is_at_tap = t.eq(lanes.splat(if curve.goes_through() { 0.0 } else { -1.0 }));
                for repeat in 0..repeats {
                    let tap = std::convert::identity(
                        #[inline(always)]
                        |slot: usize| lanes.load(&from[(repeat * count + slot - first_slot) * list + index]),
                    );
                    let value = match count {
                        1 => tap(1),
                        _ => is_at_tap.select(tap(1), curve.blend(lanes, weights, count, tap)),
                    };
                    store_to::<L>(&mut to[repeat * stride + index * L::N..], value * lanes.splat(factor));
                }
            }
        })
    }

    /// For a grid's later axes, where `len` floats in a row share a `t`. Each repeat reads so many `slabs` of that length,
    /// which the taps' offsets number, and writes a row for each sample.
    pub fn along_slabs<L: Lanes>(self, lanes: L, [len, slabs]: [usize; 2], from: &[f32], to: &mut [f32]) {
        let AxisPass { curve, taps, factor, repeats, stride, is_last } = self;
        let (padded, slots) = (len.next_multiple_of(L::N), taps.slots());
        vectorized!(lanes, {
            for repeat in 0..repeats {
                for (sample, &t) in taps.t[..taps.len].iter().enumerate() {
                    let slab = |slot: usize| taps.offsets[slot.clamp(slots.start, slots.end - 1)][sample];
                    let start = |slot: usize| (repeat * slabs + slab(slot) as usize) * len;
                    let rows = each!(slot in 4 => vectors::<L>(&from[start(slot)..][..padded]));
                    let is_at_tap = taps.count == 1 || t == 0.0 && curve.goes_through();
                    let weights = curve.weights(lanes, lanes.splat(t));
                    let value = std::convert::identity(
                        #[inline(always)]
                        |index: usize| {
                            let value = match is_at_tap {
                                true => lanes.load(&rows[1][index]),
                                false => curve.blend(
                                    lanes,
                                    weights,
                                    taps.count,
                                    #[inline(always)]
                                    |slot| lanes.load(&rows[slot][index]),
                                ),
                            };
                            (value * lanes.splat(factor)).store()
                        },
                    );
                    let row = &mut to[(repeat * taps.len + sample) * stride..]
                        [..if is_last { len } else { padded }];
                    for (index, to) in vectors_mut::<L>(row).iter_mut().enumerate() {
                        *to = value(index);
                    }
                    if row.len() < padded {
                        let done = padded - L::N;
                        row[done..].copy_from_slice(&value(done / L::N).as_ref()[..len - done]);
                    }
                }
            }
        })
    }
}
