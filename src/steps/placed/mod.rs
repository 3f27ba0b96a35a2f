//! What paths and stamps share, so that a thing costs only where it lies.
//!
//! The things are put in an `index` when the field is built. A call's samples are cut into `patches` until few things reach
//! each, and a patch that none reaches is filled with one value.

pub mod area;
pub mod index;
pub mod patches;

use std::hash::{DefaultHasher, Hasher};

use crate::basics::limits::MAX_LISTED;
use crate::error::{Error, require};

/// Of a listed coordinate or height.
pub const LARGEST: f64 = 1e15;

pub fn check_count(setting: &'static str, count: usize) -> Result<(), Error> {
    require(count <= MAX_LISTED, setting, count, "at most 4,000,000")
}

/// Equal for equal lists of numbers, and seldom for others.
pub fn fingerprint(numbers: &mut dyn Iterator<Item = f64>) -> u64 {
    let mut hasher = DefaultHasher::new();
    numbers.for_each(|number| hasher.write_u64(number.to_bits()));
    hasher.finish()
}
