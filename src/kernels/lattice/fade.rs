//! The curve that eases from one side of a cell to the other.

use crate::kernels::lanes::prelude::*;

/// Perlin's quintic about the cell's centre, ½ + r(15/8 - 5r² + 6r⁴), or a derivative of it.
#[inline(always)]
pub fn fade<L: Lanes>(lanes: L, r: L::F, order: usize) -> L::F {
    helper!(lanes, {
        if order == 0 {
            let square = r * r;
            let even =
                square.mul_add(square.mul_add(lanes.splat(6.0), lanes.splat(-5.0)), lanes.splat(1.875));
            return even.mul_add(r, lanes.splat(0.5));
        }
        let bell = r.mul_add(r, lanes.splat(-0.25));
        if order == 1 { bell * bell * lanes.splat(30.0) } else { bell * r * lanes.splat(120.0) }
    })
}
