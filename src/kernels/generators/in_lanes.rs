//! One sample of several octaves, with an octave in each lane.
//!
//! An octave's work is the same whatever its frequency, keys and amplitude, so those can differ from lane to lane.
//! Only the last step cannot run side by side, because the octaves must be added in order. So a generator gives a
//! [`Term`], which is all that is left to add.

use super::generator::{Generator, Octave};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::{Axis, Reaches, Spot};
use crate::kernels::lattice::{hashed, near};

/// What an octave adds to a sum: first one number, and then some products, with one rounding each.
#[derive(Clone, Copy)]
pub struct Term<F> {
    pub first: F,
    /// Only the first [`InLanes::PRODUCTS`] count.
    pub products: [[F; 2]; 3],
}

impl<F: Copy> Term<F> {
    #[inline(always)]
    pub fn onto<L: Lanes<F = F>, G: InLanes>(self, sum: F) -> F
    where
        F: Float<L>,
    {
        let mut sum = sum + self.first;
        for [a, b] in &self.products[..G::PRODUCTS] {
            sum = a.mul_add(*b, sum);
        }
        sum
    }
}

/// A generator whose octaves can run side by side, in 2D and 3D.
pub trait InLanes: Generator {
    const PRODUCTS: usize;

    /// As [`Generator::sample`]. The spots' hashes along x include each octave's key.
    fn term<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        amplitudes: L::F,
        spots: &[Spot<L>; D],
    ) -> (Term<L::F>, [L::F; D]);
}

/// An octave of nothing. It stands in where there is none, or where its key is already in the spots.
pub const KEYLESS: Octave =
    Octave { axes: [Axis::unkeyed(0.0, 0); 4], key: 0, amplitude: 0.0, is_staggered: false };

/// The most octaves in a vector. Few layers have more, so AVX-512 uses AVX2's vectors.
const MOST: usize = 8;

/// As many octaves as a vector has lanes, or fewer. They have no period.
#[derive(Debug, Default)]
#[repr(C, align(32))]
pub struct OctaveVector {
    axes: [AxisVector; 3],
    keys: [u32; MOST],
    pub amplitudes: [f32; MOST],
    pub count: usize,
    is_staggered: bool,
}

#[derive(Debug, Default)]
#[repr(C)]
struct AxisVector {
    /// Of the lattice.
    frequencies: [f64; MOST],
    keys: [u32; MOST],
    shifts: [f32; MOST],
    /// See [`near::shift_limit`].
    limits: [f32; MOST],
    /// What slopes per cell are multiplied by.
    rates: [f32; MOST],
}

impl OctaveVector {
    /// `frequency` gives that of an octave's lattice along an axis.
    pub fn new(octaves: &[Octave], frequency: &dyn Fn(&Octave, usize) -> f32) -> OctaveVector {
        let mut all = OctaveVector {
            count: octaves.len(),
            is_staggered: octaves[0].is_staggered,
            ..Default::default()
        };
        for (lane, octave) in octaves.iter().enumerate() {
            (all.keys[lane], all.amplitudes[lane]) = (octave.key, octave.amplitude);
            for (axis, (to, from)) in all.axes.iter_mut().zip(&octave.axes).enumerate() {
                (to.frequencies[lane], to.rates[lane]) = (frequency(octave, axis).into(), from.frequency);
                (to.keys[lane], to.shifts[lane], to.limits[lane]) =
                    (from.key, from.shift, near::shift_limit(from.shift));
            }
        }
        all
    }

    #[inline(always)]
    pub fn rates<L: Lanes>(&self, lanes: L, axis: usize) -> L::F {
        load_from(lanes, &self.axes[axis].rates)
    }

    /// Each octave's term and its slopes per cell. The position must be near enough for the quick way to find cells.
    #[inline(always)]
    pub fn terms<L: Lanes, G: InLanes, const D: usize, const SLOPES: bool>(
        &self,
        lanes: L,
        generator: G,
        position: [f64; D],
    ) -> (Term<L::F>, [L::F; D]) {
        let is_shifted = G::Reach::IS_SHIFTED || self.is_staggered;
        let spots = each!(axis in D => {
            let key = if axis == 0 { words(lanes, &self.keys) } else { lanes.word(0) };
            self.axes[axis].spot(lanes, position[axis], hashed::MULTIPLIERS[axis], key, is_shifted)
        });
        generator.term::<L, D, SLOPES>(lanes, load_from(lanes, &self.amplitudes), &spots)
    }
}

impl AxisVector {
    #[inline(always)]
    fn spot<L: Lanes>(
        &self,
        lanes: L,
        coordinate: f64,
        multiplier: u32,
        key: L::U,
        is_shifted: bool,
    ) -> Spot<L> {
        helper!(lanes, {
            let scaled = lanes.double(coordinate) * load_doubles_from(lanes, &self.frequencies);
            let (mut cell, mut offset) = near::nearest(lanes, scaled, &mut lanes.double(0.0));
            if is_shifted {
                let beyond = load_from(lanes, &self.limits).lt(offset).to_word(lanes);
                (cell, offset) =
                    (cell - beyond, near::shifted(lanes, offset, load_from(lanes, &self.shifts), beyond));
            }
            let step = lanes.word(multiplier);
            let here = cell * step + words(lanes, &self.keys);
            let [here, next, previous] =
                each!(i in 3 => hashed::fold::<L>([here, here + step, here - step][i]) ^ key);
            Spot { offset, here, next, previous, cell }
        })
    }
}

#[inline(always)]
fn words<L: Lanes>(lanes: L, words: &[u32; MOST]) -> L::U {
    load_from(lanes, bytemuck::cast_ref::<_, [f32; MOST]>(words)).bits()
}
