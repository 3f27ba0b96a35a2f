//! From a coordinate to the pixels that it reads along one axis.

use crate::basics::settings::{Filter, Outside};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::rule::with_sign_of;
use crate::steps::resampling::taps::{PARTS, TapEntries, Taps};

/// Adding it rounds a magnitude below 2^27 to parts, and leaves their number in the low bits.
const TO_PARTS: f64 = (3 << 27) as f64;
/// Likewise for a magnitude below 2^51, to a whole number.
const TO_WHOLE: f64 = (3u64 << 51) as f64;
/// Beyond any image.
const FAR: f32 = (1 << 26) as f32;

#[derive(Clone, Copy)]
pub struct ImageAxis {
    pub size: u32,
    pub stride: u32,
    pub scale: f64,
    pub filter: Filter,
    pub outside: Outside,
}

impl ImageAxis {
    pub fn locate<L: Lanes>(self, lanes: L, coordinates: Coordinates, taps: &mut Taps) {
        let (count, Taps { offsets, t, .. }) = (taps.len.div_ceil(L::N), taps);
        let rounder = if self.filter == Filter::Nearest { TO_PARTS + 0.5 } else { TO_PARTS };
        vectorized!(lanes, {
            let [p0, p1, p2, p3] = offsets;
            let [p0, p1, p2, p3] =
                [whole::<L>(p0, count), whole::<L>(p1, count), whole::<L>(p2, count), whole::<L>(p3, count)];
            for (index, t) in vectors_mut::<L>(t)[..count].iter_mut().enumerate() {
                let place =
                    self.brought_near(lanes, coordinates.load(lanes, index) * lanes.double(self.scale));
                let parts = place + lanes.double(rounder);
                let cell = (parts.high() - lanes.word((TO_PARTS.to_bits() >> 32) as u32)).shl(8)
                    | parts.low().shr(24);
                let share =
                    (parts.low() & lanes.word(PARTS - 1)).signed_to_float() * lanes.splat(1.0 / PARTS as f32);
                let found = self.offsets(lanes, cell);
                *t = share.store();
                [p0[index], p1[index], p2[index], p3[index]] =
                    each!(slot in 4 => found[slot].as_float().store());
            }
        })
    }

    /// A place that reads the same pixels, no farther out than `FAR`.
    #[inline(always)]
    fn brought_near<L: Lanes>(&self, lanes: L, mut place: L::D) -> L::D {
        let (rough, size) = (place.narrow(), f64::from(self.size));
        if self.outside != Outside::Repeat {
            let is_near = rough.abs().lt(lanes.splat(FAR));
            return place.keep(is_near) + with_sign_of(lanes, lanes.splat(FAR), rough).widen().keep(!is_near);
        }
        if !rough.abs().lt(lanes.splat((1u64 << 50) as f32)).all() {
            let mut places = [place.store()];
            remainders(bytemuck::cast_slice_mut(&mut places), size);
            place = lanes.load_doubles(&places[0]);
        }
        let periods = place * lanes.double(1.0 / size) + lanes.double(TO_WHOLE) - lanes.double(TO_WHOLE);
        place - periods * lanes.double(size)
    }

    /// Those of the pixels from the one before `cell` on.
    #[inline(always)]
    fn offsets<L: Lanes>(&self, lanes: L, cell: L::U) -> [L::U; 4] {
        let [zero, one, size, last, stride] =
            each!(i in 5 => lanes.word([0, 1, self.size, self.size - 1, self.stride][i]));
        let pixels = each!(i in 4 => cell + lanes.word(i as u32) - one);
        match self.outside {
            // This filter does not give the edge's own value there, so it goes on to that over one more pixel.
            Outside::Clamp if self.filter == Filter::Smooth => each!(i in 4 => {
                pixels[i].shr(31).eq(zero).select_word(pixels[i].min(last), zero) * stride
            }),
            Outside::Clamp => {
                let (is_beyond, edge) =
                    (cell.min(last).eq(last), cell.shr(31).eq(zero).select_word(last, zero));
                // The edge is a mirror, so that a cubic image comes to it with no slope.
                let before = cell.eq(zero).select_word(one, pixels[0]);
                let after = pixels[3].eq(size).select_word(cell, pixels[3]);
                each!(i in 4 => is_beyond.select_word(edge, [before, cell, pixels[2], after][i]) * stride)
            }
            Outside::Repeat => {
                // The cell is within a period of 0. Words wrap, so the lesser is the one that is not negative.
                let mut pixel = pixels[0] + size + size;
                pixel = pixel.min(pixel - size);
                pixel = pixel.min(pixel - size) - one;
                each!(_tap in 4 => {
                    pixel = (pixel + one).min(pixel + one - size);
                    pixel * stride
                })
            }
            Outside::Value(_) => each!(i in 4 => {
                pixels[i].min(last).eq(pixels[i]).select_word(pixels[i] * stride, lanes.word(TapEntries::OUTSIDE))
            }),
        }
    }
}

/// The first so many vectors of a list of offsets.
#[inline(always)]
fn whole<L: Lanes>(offsets: &mut [u32], count: usize) -> &mut [L::Floats] {
    &mut vectors_mut::<L>(bytemuck::cast_slice_mut(offsets))[..count]
}

/// They are exact. A place that is not finite becomes 0.
#[cold]
#[inline(never)]
fn remainders(places: &mut [f64], size: f64) {
    places.iter_mut().for_each(|place| *place = if place.is_finite() { *place % size } else { 0.0 });
}
