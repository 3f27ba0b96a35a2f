//! Turns to NaN the samples at which something overflows.
//!
//! Blocks never look for overflows: they skip and hoist the very work in which one could show. What
//! they write for such a sample is some number, which reaches no other sample's result.

use std::ops::Range;

use super::call::{Call, Outputs};
use super::single;
use crate::kernels::planes::NAN;

#[cold]
pub fn mark(call: &Call, samples: Range<usize>, position: impl Fn(usize) -> [f64; 4], out: &mut dyn Outputs) {
    for sample in samples {
        single::faults(call, position(sample), &mut |output| {
            out.planes(output).all().iter_mut().for_each(|plane| plane[sample] = NAN)
        });
    }
}
