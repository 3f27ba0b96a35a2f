//! Results for squares of the plane, which a thread keeps from one call to the next.
//!
//! Neighbouring blocks, chunks and samples need the same squares. A result depends only on its source and its square, so
//! keeping it changes no bit.

use std::mem::{Discriminant, discriminant};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::kernels::dispatch::Proof;
use crate::kernels::lattice::keys::derive;

/// Tells a source's squares from those of every other source that there has been. It plays no part in equality.
#[derive(Clone, Copy, Debug)]
pub struct Owner(u64);

impl Owner {
    pub fn new() -> Owner {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Owner(derive(0, NEXT.fetch_add(1, Ordering::Relaxed)))
    }

    /// Each kernel has its own squares, so that comparing two kernels compares all their work.
    pub fn key(self, kernel: Proof, square: [i64; 2]) -> SquareKey {
        SquareKey { owner: self.0, kernel: discriminant(&kernel), square }
    }
}

impl PartialEq for Owner {
    fn eq(&self, _: &Owner) -> bool {
        true
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct SquareKey {
    owner: u64,
    kernel: Discriminant<Proof>,
    square: [i64; 2],
}

/// Room for `SIDE` × `SIDE` squares. Each has one slot that it can go in, so a box of that size fits.
pub struct Squares<T, const SIDE: usize> {
    slots: Vec<Option<(SquareKey, T)>>,
}

impl<T, const SIDE: usize> Default for Squares<T, SIDE> {
    fn default() -> Self {
        Squares { slots: Vec::new() }
    }
}

impl<T, const SIDE: usize> Squares<T, SIDE> {
    fn slot(key: SquareKey) -> usize {
        let along = |axis: usize| {
            ((key.square[axis] as u64).wrapping_add(key.owner >> (8 * axis)) % SIDE as u64) as usize
        };
        along(1) * SIDE + along(0)
    }

    pub fn get(&self, key: SquareKey) -> Option<&T> {
        self.slots.get(Self::slot(key))?.as_ref().filter(|slot| slot.0 == key).map(|slot| &slot.1)
    }

    /// It takes the place of whichever square had its slot.
    pub fn put(&mut self, key: SquareKey, result: T) -> &T {
        self.slots.resize_with(SIDE * SIDE, || None);
        &self.slots[Self::slot(key)].insert((key, result)).1
    }
}
