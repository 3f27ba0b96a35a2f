//! All the stages, for one vector of points.

use super::stages::{Along, CellSpan, Columns, Separable, Stages};
use crate::kernels::generators::generator::{Generator, Octave, Sample};
use crate::kernels::generators::in_lanes::{InLanes, Term};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::Spot;

/// All the stages but the last, with `orders[axis]` derivatives along each axis, for an octave with this key and amplitude.
#[inline(always)]
fn span_along_y<L: Lanes, G: Separable, const D: usize, const MOST: usize>(
    lanes: L,
    generator: G,
    octave: (u32, L::F),
    spots: &[Spot<L>; D],
    orders: [usize; 4],
) -> CellSpan<L> {
    let (y, z) = (spots[1], spots[2.min(D - 1)]);
    let columns = Columns::new::<G, D, MOST>(lanes, generator, octave, spots[0], orders[0]);
    let stages = Stages::<L, G, MOST>::new::<D>(lanes, generator, columns, spots[D - 1], orders[3]);
    let squares = stages.squares::<D>(lanes, [y.here, y.next], [z.here, z.next]);
    let [low, high] = each!(side in 2 => match D {
        2 => stages.edge::<D>(lanes, squares[0], side),
        _ => stages.span::<D>(lanes, squares, side).at::<2, MOST>(lanes, G::HAS_GRADIENTS, &Along::new(lanes, z.offset), orders[2]),
    });
    CellSpan::new(lanes, G::HAS_GRADIENTS, low, high, 1)
}

/// The derivative that has `orders[axis]` along each axis; all zeros give the value, plus `sum`.
#[inline(always)]
fn derivative<L: Lanes, G: Separable, const D: usize, const MOST: usize>(
    lanes: L,
    generator: G,
    octave: &Octave,
    spots: &[Spot<L>; D],
    orders: [usize; 4],
    sum: Option<L::F>,
) -> L::F {
    let span = span_along_y::<L, G, D, MOST>(
        lanes,
        generator,
        (octave.key, lanes.splat(octave.amplitude)),
        spots,
        orders,
    );
    let span = if let Some(sum) = sum { span.onto(sum) } else { span };
    span.level::<MOST>(G::HAS_GRADIENTS, &Along::new(lanes, spots[1].offset), orders[1])
}

/// As [`derivative`], in one copy for all orders. That is for the rarer work of the kernels that are not tuned.
#[inline(never)]
fn any_derivative<L: Lanes, G: Separable, const D: usize>(
    lanes: L,
    generator: G,
    octave: &Octave,
    spots: &[Spot<L>; D],
    orders: [usize; 4],
) -> L::F {
    vectorized!(lanes, derivative::<L, G, D, 2>(lanes, generator, octave, spots, orders, None))
}

impl<G: Separable> Generator for G {
    type Reach = <G as Separable>::Reach;
    const DIMENSIONS: usize = if G::HASHED { 4 } else { 3 };
    const CURVED: bool = G::HASHED;
    const IN_LANES: bool = G::HASHED;

    #[inline(always)]
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D> {
        let value = derivative::<L, G, D, 0>(lanes, self, octave, spots, [0; 4], Some(sum));
        let mut slopes = [value; D];
        if const { SLOPES && D == 4 && (COMPACT || !L::TUNED) } {
            slopes = each!(along in D => any_derivative(lanes, self, octave, spots, each!(axis in 4 => usize::from(axis == along))));
        } else if const { SLOPES } {
            // Written out so that the orders are constants, and the compiler shares the common stages.
            slopes[0] = derivative::<L, G, D, 1>(lanes, self, octave, spots, [1, 0, 0, 0], None);
            slopes[1] = derivative::<L, G, D, 1>(lanes, self, octave, spots, [0, 1, 0, 0], None);
            if const { D > 2 } {
                slopes[2 % D] = derivative::<L, G, D, 1>(lanes, self, octave, spots, [0, 0, 1, 0], None);
            }
            if const { D > 3 } {
                slopes[3 % D] = derivative::<L, G, D, 1>(lanes, self, octave, spots, [0, 0, 0, 1], None);
            }
        }
        (value, slopes)
    }

    #[inline(always)]
    fn curvature<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        [i, j]: [usize; 2],
    ) -> L::F {
        let orders = each!(axis in 4 => usize::from(axis == i) + usize::from(axis == j));
        if const { L::TUNED && !COMPACT } {
            derivative::<L, G, D, 2>(lanes, self, octave, spots, orders, None)
        } else {
            any_derivative(lanes, self, octave, spots, orders)
        }
    }
}

impl<G: Separable> InLanes for G {
    const PRODUCTS: usize = if G::HAS_GRADIENTS { 3 } else { 1 };

    #[inline(always)]
    fn term<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        amplitudes: L::F,
        spots: &[Spot<L>; D],
    ) -> (Term<L::F>, [L::F; D]) {
        let [first, b, c, d] = span_along_y::<L, G, D, 0>(lanes, self, (0, amplitudes), spots, [0; 4]).terms;
        let y = Along::<L, 1>::new(lanes, spots[1].offset);
        let products =
            if G::HAS_GRADIENTS { [[b, y.t], [c, y.fades[0]], [d, y.product]] } else { [[c, y.fades[0]]; 3] };
        let slopes = each!(along in D => match const { SLOPES } {
            true => {
                let orders = each!(axis in 4 => usize::from(axis == along));
                span_along_y::<L, G, D, 1>(lanes, self, (0, amplitudes), spots, orders).level(G::HAS_GRADIENTS, &y, orders[1])
            }
            false => first,
        });
        (Term { first, products }, slopes)
    }
}
