//! Whether a position lies within an outline: it does if a ray from it crosses an odd number of that outline's pieces.

use super::network::{Group, Network, Piece};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::steps::placed::area::Area;

/// Whether a piece crosses the ray from a position towards greater x.
#[inline(always)]
pub fn crosses<L: Lanes>(lanes: L, piece: &Piece, at: [L::D; 2]) -> L::M {
    let zero = lanes.splat(0.0);
    let [a, b] =
        each!(end in 2 => each!(axis in 2 => (lanes.double(piece.ends[end][axis]) - at[axis]).narrow()));
    let (falls, rises) = (zero.lt(a[1]), zero.lt(b[1]));
    let (first, second) = (a[0] * b[1], b[0] * a[1]);
    let is_right = zero.lt(a[0]) & zero.lt(b[0]);
    falls & !rises & (is_right | first.lt(second)) | rises & !falls & (is_right | second.lt(first))
}

pub fn is_inside(network: &Network, group: Group, [x, y, _]: [f64; 3]) -> bool {
    let (at, mut is_inside) = ([Scalar.double(x), Scalar.double(y)], false);
    network.edges_beyond(group, &Area::at([x, y]), &mut |edge| {
        is_inside ^= crosses(Scalar, network.piece(edge), at)
    });
    is_inside
}
