//! The boxes of samples that a [`Cursor`](crate::Cursor) keeps, and when it fills another.
//!
//! A brick costs as much as a few hundred single samples, so it pays for loops and not for scattered calls. Two rules
//! tell them apart. A brick is filled only after several calls close together have found none. And all bricks are paid
//! for out of a credit that each call adds to, so calls that only look like loops soon stop causing fills.
//!
//! `web/src/cursor.ts` has the same rules, since JavaScript cannot free what it keeps in WebAssembly's memory.

use std::array::from_fn;

/// In all bricks: 2 MiB.
const MOST_SAMPLES: usize = 512 * 1024;
/// So many misses within [`NEAR`] of the first one make a loop. A gradient by differences in 3D has seven.
const LEAST_MISSES: u32 = 8;
const NEAR: u64 = 16;
/// The places at which misses are counted, for code that reads from several in turn.
const PLACES: usize = 4;
/// A call earns the fill of so many samples. A grid is at least that much quicker than single samples, for most fields.
const EARNINGS: usize = 8;

/// The sides of a brick. It is longer along an axis along which some of the field's work is shared, as a height map's is.
pub fn brick_size(dimensions: usize, shared_axis: Option<usize>) -> [usize; 4] {
    let mut size = [[1024, 1, 1, 1], [64, 64, 1, 1], [16, 16, 16, 1], [8; 4]][dimensions - 1];
    if let (3.., Some(axis)) = (dimensions, shared_axis) {
        size[axis] *= 4;
    }
    size
}

#[derive(Clone)]
struct Brick<const D: usize> {
    corner: [i64; D],
    /// It is empty while it is being filled, so a panic there leaves nothing wrong behind.
    values: Vec<f32>,
    /// The brick that was needed after it last time.
    next: usize,
}

/// Some calls that lie close together, and have found no brick.
#[derive(Clone, Copy)]
struct Misses<const D: usize> {
    first: [i64; D],
    least: [i64; D],
    count: u32,
}

#[derive(Clone)]
pub struct Bricks<const D: usize> {
    size: [usize; D],
    all: Vec<Brick<D>>,
    /// The one that was used last, and the one that is to be replaced next.
    current: usize,
    oldest: usize,
    /// The least and the greatest corner of any brick, along each axis.
    corners: [[i64; 2]; D],
    misses: [Misses<D>; PLACES],
    last_place: usize,
    /// In samples. It counts for no more than all the bricks hold.
    credit: usize,
}

impl<const D: usize> Bricks<D> {
    pub fn new(size: [usize; D]) -> Self {
        let misses = [Misses { first: [0; D], least: [0; D], count: 0 }; PLACES];
        let corners = [[i64::MAX, i64::MIN]; D];
        Bricks {
            size,
            all: Vec::new(),
            current: 0,
            oldest: 0,
            corners,
            misses,
            last_place: 0,
            credit: MOST_SAMPLES,
        }
    }

    pub fn size(&self) -> [usize; D] {
        self.size
    }

    /// The value at an index, if it is in the brick that was used last. Each call must begin with this.
    #[inline(always)]
    pub fn in_current(&mut self, index: [i64; D]) -> Option<f32> {
        self.credit = self.credit.saturating_add(EARNINGS);
        self.value_in(self.current, index)
    }

    #[inline(always)]
    fn value_in(&self, brick: usize, index: [i64; D]) -> Option<f32> {
        let (Brick { corner, values, .. }, mut place) = (self.all.get(brick)?, 0);
        for axis in (0..D).rev() {
            // No brick reaches past the last index, so wrapping brings none into one.
            let along = index[axis].wrapping_sub(corner[axis]) as u64;
            place = place * self.size[axis] + (along < self.size[axis] as u64).then_some(along as usize)?;
        }
        values.get(place).copied()
    }

    /// The value at an index, if it is in any brick or if one is worth filling. `fill` gets that one's corner.
    pub fn in_any(&mut self, index: [i64; D], fill: impl FnOnce([i64; D], &mut [f32])) -> Option<f32> {
        let found = match self.holder_of(index) {
            Some(brick) => brick,
            None => {
                let start = self.note_miss(index)?;
                self.add(self.corner_for(index, start), fill)
            }
        };
        if let Some(last) = self.all.get_mut(self.current) {
            last.next = found;
        }
        self.current = found;
        self.value_in(found, index)
    }

    fn holder_of(&self, index: [i64; D]) -> Option<usize> {
        let is_within = |axis: usize| {
            let [least, most] = self.corners[axis];
            (least..=most.saturating_add(self.size[axis] as i64)).contains(&index[axis])
        };
        let likeliest = self.all.get(self.current).filter(|_| (0..D).all(is_within))?.next;
        [likeliest].into_iter().chain(0..self.all.len()).find(|&brick| self.value_in(brick, index).is_some())
    }

    /// If it is time to fill a brick, this pays for it and returns where the loops seem to have begun.
    fn note_miss(&mut self, index: [i64; D]) -> Option<[i64; D]> {
        let is_near = |misses: &&mut Misses<D>| {
            misses.count > 0 && (0..D).all(|axis| index[axis].abs_diff(misses.first[axis]) < NEAR)
        };
        let Some(misses) = self.misses.iter_mut().find(is_near) else {
            self.last_place = (self.last_place + 1) % PLACES;
            self.misses[self.last_place] = Misses { first: index, least: index, count: 1 };
            return None;
        };
        misses.least = from_fn(|axis| misses.least[axis].min(index[axis]));
        misses.count = (misses.count + 1) % LEAST_MISSES;
        if misses.count > 0 {
            return None;
        }
        self.credit = self.credit.min(MOST_SAMPLES).checked_sub(self.size.iter().product())?;
        Some(misses.least)
    }

    /// A brick lines up with its neighbours. The first in a place starts where the loops did, so that it lines up
    /// with the caller's chunks wherever those lie.
    fn corner_for(&self, index: [i64; D], start: [i64; D]) -> [i64; D] {
        let size = self.size.map(|side| side as i64);
        let is_neighbour = |corner: &[i64; D]| {
            (0..D).all(|axis| {
                index[axis]
                    .checked_sub(corner[axis])
                    .is_some_and(|way| (-size[axis]..2 * size[axis]).contains(&way))
            })
        };
        let anchor = self.all.iter().map(|brick| brick.corner).find(is_neighbour).unwrap_or(start);
        from_fn(|axis| {
            let corner = index[axis].saturating_sub((index[axis] - anchor[axis]).rem_euclid(size[axis]));
            corner.min(i64::MAX - (size[axis] - 1))
        })
    }

    /// Returns its number.
    fn add(&mut self, corner: [i64; D], fill: impl FnOnce([i64; D], &mut [f32])) -> usize {
        let (number, samples) = (self.oldest, self.size.iter().product());
        if number == self.all.len() {
            self.all.push(Brick { corner, values: Vec::new(), next: number });
        }
        let mut values = std::mem::take(&mut self.all[number].values);
        values.resize(samples, 0.0);
        fill(corner, &mut values);
        (self.all[number], self.oldest) =
            (Brick { corner, values, next: number }, (number + 1) % (MOST_SAMPLES / samples));
        self.corners = from_fn(|axis| {
            let widen = |[least, most]: [i64; 2], brick: &Brick<D>| {
                [least.min(brick.corner[axis]), most.max(brick.corner[axis])]
            };
            self.all.iter().fold([i64::MAX, i64::MIN], widen)
        });
        number
    }
}
