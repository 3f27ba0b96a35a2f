//! One bit for each sample of a block, in the samples' order. A shift by an axis's stride finds each sample's neighbour
//! along that axis, so one operation looks at 64 edges or cells.

use std::ops::Range;

use crate::kernels::lanes::prelude::*;

/// A set is followed by enough empty words for any shift that is used.
#[derive(Default)]
pub struct BitSet(pub Vec<u64>);

impl BitSet {
    pub fn reset(&mut self, words: usize) {
        self.0.clear();
        self.0.resize(words, 0);
    }

    pub fn insert_all(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let count = (end - start).min(64 - start % 64);
            self.0[start / 64] |= u64::MAX >> (64 - count) << (start % 64);
            start += count;
        }
    }

    /// Sets the bits of the samples that are above 0.
    #[inline(always)]
    pub fn mark_solid<L: Lanes>(&mut self, lanes: L, samples: &[f32]) {
        let (whole, rest) = samples.as_chunks::<64>();
        for (word, samples) in self.0.iter_mut().zip(whole) {
            let mut bits = 0;
            for (place, vector) in vectors::<L>(samples).iter().enumerate() {
                bits |= u64::from(lanes.splat(0.0).lt(lanes.load(vector)).to_bits()) << (place * L::N);
            }
            *word = bits;
        }
        self.0[whole.len()] = rest.iter().rfold(0, |bits, &sample| bits << 1 | u64::from(sample > 0.0));
    }

    /// The words of the set whose bit `i` is this one's bit `i + by`.
    #[inline(always)]
    pub fn ahead(&self, by: usize) -> impl Iterator<Item = u64> {
        let (words, shift) = (&self.0[by / 64..], by % 64);
        // Two shifts, since one of 64 would overflow.
        words.iter().zip(&words[1..]).map(move |(low, high)| low >> shift | high << 1 << (63 - shift))
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Replaces a list by the indices of the bits that are set, in rising order.
    #[inline(always)]
    pub fn list(&self, indices: &mut Vec<u32>) {
        // No CPU can guess how many bits a word has. So they are written eight at a time, and the next word's overwrite the excess.
        const GROUP: usize = 8;
        let mut done = 0;
        indices.resize(self.count() + GROUP, 0);
        for (first, mut word) in (0..).step_by(64).zip(self.0.iter().copied()) {
            while word != 0 {
                let count = (word.count_ones() as usize).min(GROUP);
                for index in &mut indices[done..][..GROUP] {
                    *index = first + word.trailing_zeros();
                    word &= word.wrapping_sub(1);
                }
                done += count;
            }
        }
        indices.truncate(done);
    }
}
