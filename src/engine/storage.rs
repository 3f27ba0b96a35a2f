//! What each thread keeps from one call to the next, so that repeated calls allocate nothing.

use super::lazy::Walk;
use super::memory::{AlignedFloats, COORDINATES, Memory};
use crate::basics::local::{Local, with_local};

#[derive(Default)]
struct Own {
    coordinates: AlignedFloats,
    storage: Storage,
}

#[derive(Default)]
pub struct Storage {
    pub memory: Memory,
    pub walk: Walk,
    /// Where the first register of each of a schedule's classes starts, and its stride.
    pub layout: Vec<[u32; 2]>,
}

thread_local! {
    static OWN: Local<Box<Own>> = Local::default();
}

/// Calls `work` with room for the caller's coordinates, and with the rest.
#[inline(always)]
pub fn with_storage(mut work: impl FnMut(&mut [f64], &mut Storage)) {
    with_local(&OWN, |own| {
        work(bytemuck::cast_slice_mut(own.coordinates.at_least(2 * COORDINATES)), &mut own.storage)
    })
}
