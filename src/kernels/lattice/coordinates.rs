//! Lists of coordinates, as callers give them.

use crate::kernels::lanes::prelude::*;
use crate::kernels::planes::ZEROS;

/// The coordinates of some samples along one axis.
#[derive(Clone, Copy)]
pub enum Coordinates<'a> {
    Single(&'a [f32]),
    Double(&'a [f64]),
}

impl<'a> Coordinates<'a> {
    #[inline(always)]
    pub fn part(self, first: usize, len: usize) -> Coordinates<'a> {
        match self {
            Coordinates::Single(all) => Coordinates::Single(&all[first..][..len]),
            Coordinates::Double(all) => Coordinates::Double(&all[first..][..len]),
        }
    }

    /// Up to `MOST_ZEROS` zeros of the same type, for an axis that nothing reads.
    #[inline(always)]
    pub fn zeros(self, len: usize) -> Coordinates<'static> {
        match self {
            Coordinates::Single(_) => Coordinates::Single(&bytemuck::cast_slice(&ZEROS)[..len]),
            Coordinates::Double(_) => Coordinates::Double(&ZEROS[..len]),
        }
    }

    pub fn len(self) -> usize {
        match self {
            Coordinates::Single(all) => all.len(),
            Coordinates::Double(all) => all.len(),
        }
    }

    pub fn get(self, index: usize) -> f64 {
        match self {
            Coordinates::Single(all) => all[index].into(),
            Coordinates::Double(all) => all[index],
        }
    }

    /// Empty unless they are `f64`.
    pub fn doubles(self) -> &'a [f64] {
        if let Coordinates::Double(all) = self { all } else { &[] }
    }

    /// Copies the coordinates to the start of `to`, and fills the rest with zeros.
    pub fn pad(self, to: &mut [f64]) {
        to.fill(0.0);
        match self {
            Coordinates::Single(all) => to.iter_mut().zip(all).for_each(|(to, &x)| *to = x.into()),
            Coordinates::Double(all) => to[..all.len()].copy_from_slice(all),
        }
    }

    /// Vector number `index`, in `f64`.
    #[inline(always)]
    pub fn load<L: Lanes>(self, lanes: L, index: usize) -> L::D {
        match self {
            Coordinates::Single(all) => lanes.load(&vectors::<L>(all)[index]).widen(),
            Coordinates::Double(all) => lanes.load_doubles(&double_vectors::<L>(all)[index]),
        }
    }
}
