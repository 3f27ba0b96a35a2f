//! Applies an operator to whole planes.

use super::memory::Planes;
use crate::lanes::prelude::*;
use crate::lanes::{vectors, vectors_mut};
use crate::plan::operator::Operator;

/// Replaces `out` by the operator's result. It is the first input, and `others` are the rest.
pub fn operate<L: Lanes>(lanes: L, operator: &Operator, out: &mut Planes, others: &[&Planes]) {
    // Each arm names its operator anew, so that it gets a loop with no match inside.
    macro_rules! loops {
        ($($inputs:literal: $variant:ident $({$($field:ident),*})? $(($inner:ident))?;)*) => {
            match *operator {
                $(Operator::$variant $({$($field),*})? $(($inner))? => vectorized!(lanes, {
                    pass::<L, $inputs>(lanes, &Operator::$variant $({$($field),*})? $(($inner))?, out, others)
                }),)*
                Operator::Curve(_) => vectorized!(lanes, pass::<L, 1>(lanes, operator, out, others)),
            }
        };
    }
    loops! {
        1: Affine { from, rate, to };
        1: Fold { rate, to };
        1: Abs;
        1: Clamp(range);
        1: Terrace { height, steepness };
        2: Add;
        2: Subtract;
        2: Multiply;
        2: Min;
        2: Max;
        2: AddFold { rate, to };
        3: Blend;
    }
}

#[inline(always)]
fn pass<L: Lanes, const INPUTS: usize>(lanes: L, operator: &Operator, out: &mut Planes, others: &[&Planes]) {
    let ([values, slopes @ ..], count) = (&mut out.slices, out.count);
    let values = vectors_mut::<L>(values);
    let rest = plane_of::<L, INPUTS>(others, 0, values.len());
    // The slopes come first, because they need the inputs' values.
    for (axis, slopes) in slopes[..count - 1].iter_mut().enumerate() {
        let their_slopes = plane_of::<L, INPUTS>(others, 1 + axis, values.len());
        for (index, (slope, value)) in vectors_mut::<L>(slopes).iter_mut().zip(&*values).enumerate() {
            let values = inputs::<L, INPUTS>(lanes, value, rest, index);
            *slope =
                operator.slope(lanes, values, inputs::<L, INPUTS>(lanes, slope, their_slopes, index)).store();
        }
    }
    for (index, value) in values.iter_mut().enumerate() {
        *value = operator.value(lanes, inputs::<L, INPUTS>(lanes, value, rest, index)).store();
    }
}

/// One plane of each of the other inputs.
#[inline(always)]
fn plane_of<'a, L: Lanes, const INPUTS: usize>(
    others: &[&'a Planes],
    plane: usize,
    len: usize,
) -> [&'a [L::Floats]; 2] {
    each!(i in 2 => if i + 1 < INPUTS { &vectors::<L>(others[i].slices[plane])[..len] } else { &[] })
}

#[inline(always)]
fn inputs<L: Lanes, const INPUTS: usize>(
    lanes: L,
    first: &L::Floats,
    rest: [&[L::Floats]; 2],
    index: usize,
) -> [L::F; 3] {
    let [b, c] = each!(i in 2 => lanes.load(if i + 1 < INPUTS { &rest[i][index] } else { first }));
    [lanes.load(first), b, c]
}
