//! One value of a field that is a plain sum of octaves, with nothing to look up first.

use super::call::Call;
use super::single;
use crate::generators::classic::Classic;
use crate::generators::generator::Octave;
use crate::kernel::{Proof, on_one_lane};
use crate::lanes::prelude::*;
use crate::lattice::spot::Axis;
use crate::lattice::table::Table;
use crate::layers::layer::{Layer, Sum};
use crate::layers::position_jobs::plain_sum;
use crate::operators::known::Wanted;
use crate::planes::NAN;
use crate::program::compiled::Program;

/// The value of any field of one output.
#[inline(always)]
pub fn value<const D: usize>(program: &Program, kernel: Proof, position: [f64; D]) -> f32 {
    let at = |axis: usize| position.get(axis).copied().unwrap_or(0.0);
    match program.only_layer.as_deref() {
        Some(Layer { source, code, octaves, sum: Sum::Plain, .. }) if D < 4 => match D {
            3 => (code.plain_3d)(kernel, source, octaves, at(0), at(1), at(2)),
            _ => (code.plain_2d)(kernel, source, octaves, at(0), at(1)),
        },
        _ => in_general(program, kernel, &each!(axis in D => position[axis])),
    }
}

#[inline(never)]
fn in_general(program: &Program, kernel: Proof, position: &[f64]) -> f32 {
    let (call, mut value) =
        (Call { program, kernel, dimensions: position.len(), wanted: Wanted::Values, watcher: None }, NAN);
    if program.check(position.len()).is_ok() {
        single::sample(&call, single::padded(position), &mut |_, sloped| value = sloped.value);
    }
    value
}

/// Classic noise with a frequency of 1.
#[inline(always)]
pub fn classic<const D: usize>(kernel: Proof, table: &Table, position: [f64; D], period: u32) -> f32 {
    let octave = move || {
        [Octave { axes: [Axis::unkeyed(1.0, period); 4], key: 0, amplitude: 1.0, is_staggered: false }]
    };
    on_one_lane!(kernel, lane => match period {
        0 => vectorized!(lane, plain_sum::<_, _, D, false>(lane, Classic(table), &octave(), position)),
        _ => vectorized!(lane, plain_sum::<_, _, D, true>(lane, Classic(table), &octave(), position)),
    })
}
