//! One value of a field that is one layer and perhaps some functions of it, with nothing to look up first.

use crate::compiler::lone_layer::LoneLayer;
use crate::compiler::program::Program;
use crate::kernels::dispatch::{Proof, on_one_lane};
use crate::kernels::generators::classic::Classic;
use crate::kernels::generators::generator::Octave;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::Axis;
use crate::kernels::lattice::table::ClassicTable;
use crate::kernels::layers::position_jobs::plain_sum;

/// There is none unless the program is such a layer, with a quick way to its value.
#[inline(always)]
pub fn value<const D: usize>(program: &Program, kernel: Proof, position: [f64; D]) -> Option<f32> {
    let position @ [x, y, z] = each!(axis in 3 => position.get(axis).copied().unwrap_or(0.0));
    let lone = program.lone_layer.as_ref().filter(|_| D < 4)?;
    match &lone.functions[..] {
        [] => lone.prepared[usize::from(D == 3)].quick_value::<D>(kernel, position),
        _ if D == 3 => with_functions::<3>(lone, kernel, x, y, z),
        _ => with_functions::<2>(lone, kernel, x, y, z),
    }
}

#[inline(never)]
fn with_functions<const D: usize>(lone: &LoneLayer, kernel: Proof, x: f64, y: f64, z: f64) -> Option<f32> {
    let value = lone.prepared[D - 2].quick_value::<D>(kernel, [x, y, z])?;
    let functions = if value.is_nan() { &[] } else { &lone.functions[..] };
    Some(functions.iter().fold(value, |value, function| function.value_at(kernel, value, value, value)))
}

/// Classic noise with a frequency of 1.
#[inline(always)]
pub fn classic<const D: usize>(kernel: Proof, table: &ClassicTable, position: [f64; D], period: u32) -> f32 {
    let octave = move || {
        [Octave { axes: [Axis::unkeyed(1.0, period); 4], key: 0, amplitude: 1.0, is_staggered: false }]
    };
    on_one_lane!(kernel, lane => match period {
        0 => vectorized!(lane, plain_sum::<_, _, D, false>(lane, Classic(table), &octave(), position)),
        _ => vectorized!(lane, plain_sum::<_, _, D, true>(lane, Classic(table), &octave(), position)),
    })
}
