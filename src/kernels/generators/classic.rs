//! Ken Perlin's noise, on the table lattice.

use super::separable::stages::Separable;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::table::ClassicTable;
use crate::kernels::lattice::{hashed, spot};

#[derive(Clone, Copy)]
pub struct Classic<'a>(pub &'a ClassicTable);

/// The 3D peak is 1.036354, half of hashed Perlin noise's, whose gradients are twice as long.
pub fn bounds(table: &ClassicTable, dimensions: usize) -> (f32, f32) {
    let bound = [table.bound_1d, 1.0001, 1.0365][dimensions.min(3) - 1];
    (-bound, bound)
}

impl Separable for Classic<'_> {
    type Reach = spot::Table;
    const HAS_GRADIENTS: bool = true;
    const HASHED: bool = false;

    #[inline(always)]
    fn scale<const D: usize>(self) -> f32 {
        if D == 2 { self.0.scale } else { 0.5 }
    }

    #[inline(always)]
    fn columns<L: Lanes>(self, lanes: L, _key: u32, [x0, x1]: [L::U; 2]) -> [L::U; 2] {
        let found = lanes.look_up(&self.0.permutation, [x0, x1, x0, x1]);
        [found[0], found[1]]
    }

    #[inline(always)]
    fn square<L: Lanes>(self, lanes: L, columns: [L::U; 2], rows: [L::U; 2]) -> [L::U; 4] {
        lanes.look_up(&self.0.permutation, each!(i in 4 => columns[i % 2] + rows[i / 2]))
    }

    #[inline(always)]
    fn lift<L: Lanes>(self, lanes: L, square: [L::U; 4], z: L::U) -> [L::U; 4] {
        lanes.look_up(&self.0.edges, each!(i in 4 => square[i] + z))
    }

    #[inline(always)]
    fn corner<L: Lanes, const D: usize>(self, lanes: L, hash: L::U) -> [L::F; D] {
        match D {
            2 => each!(axis in D => lanes.permute(&self.0.directions[axis % 2], hash)),
            _ => hashed::edge(lanes, hash.shl(24)),
        }
    }
}
