//! Where a coordinate falls among the whole multiples of a cell.

use crate::steps::resampling::taps::PARTS;

/// Adding it and taking it away rounds a magnitude below 2^51 to a whole number.
pub const ROUNDER: f64 = (3u64 << 51) as f64;
/// So many cells out, multiples are too close together to be told apart.
pub const FAR: f64 = (1u64 << 50) as f64;

#[derive(Clone, Copy, Default)]
pub struct Knot {
    /// The number of the multiple at or before it. It is the coordinate itself if that is not interpolated.
    pub number: f64,
    /// Its share of the way to the next.
    pub t: f32,
    pub is_between: bool,
}

impl Knot {
    /// `rate` is 1 over the cell. A cell of 0 has no multiples.
    #[inline]
    pub fn new(x: f64, cell: f64, rate: f64) -> Knot {
        let cells = x * rate;
        if cells.abs() < FAR {
            let nearest = cells + ROUNDER - ROUNDER;
            let parts = rounded((x - nearest * cell) * rate * f64::from(PARTS));
            let t = (parts & (PARTS as i32 - 1)) as f32 / PARTS as f32;
            Knot { number: nearest + f64::from(parts >> PARTS.ilog2()), t, is_between: true }
        } else {
            Knot { number: x + 0.0, t: 0.0, is_between: false }
        }
    }

    /// For another that lies a little farther on.
    #[inline]
    pub fn cells_to(self, other: Knot) -> u32 {
        rounded(other.number - self.number) as u32
    }

    /// The coordinate of one of its taps. Slot 1 is the one at or before it.
    #[inline]
    pub fn tap(self, slot: usize, cell: f64) -> f64 {
        if self.is_between { (self.number + (slot as f64 - 1.0)) * cell } else { self.number }
    }
}

/// The nearest whole number, which must fit. That spares the checks of a cast.
#[inline]
fn rounded(number: f64) -> i32 {
    (number + ROUNDER).to_bits() as i32
}
