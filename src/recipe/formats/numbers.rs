//! From a file's numbers, of any type, to samples.

use npyz::half::f16;

use crate::error::Error;
use crate::steps::image::reading::{ByteOrder, Number};
use crate::steps::image::samples::{Samples, Stored, collected, room_for};

pub const NATIVE: ByteOrder = if cfg!(target_endian = "big") { ByteOrder::Big } else { ByteOrder::Little };

/// The value of one number's bytes.
#[inline(always)]
pub fn value_of(number: Number, order: ByteOrder, bytes: &[u8]) -> f32 {
    macro_rules! read {
        ($type:ty) => {{
            let bytes = bytes.first_chunk().copied().unwrap_or_default();
            if order == ByteOrder::Big {
                <$type>::from_be_bytes(bytes)
            } else {
                <$type>::from_le_bytes(bytes)
            }
        }};
    }
    match number {
        Number::U8 => read!(u8).into(),
        Number::U16 => read!(u16).into(),
        Number::U32 => read!(u32) as f32,
        Number::U64 => read!(u64) as f32,
        Number::I8 => read!(i8).into(),
        Number::I16 => read!(i16).into(),
        Number::I32 => read!(i32) as f32,
        Number::I64 => read!(i64) as f32,
        Number::F16 => read!(f16).to_f32(),
        Number::F32 => read!(f32),
        Number::F64 => read!(f64) as f32,
    }
}

/// An image's samples so far. Only unsigned numbers of up to 16 bits are levels from 0 to 1, so all others become floats.
pub enum Collected {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
    Floats(Vec<f32>),
}

impl Collected {
    pub fn with_room_for(len: usize, number: Number) -> Result<Collected, Error> {
        Ok(match number {
            Number::U8 => Collected::Bytes(room_for(len)?),
            Number::U16 => Collected::Words(room_for(len)?),
            _ => Collected::Floats(room_for(len)?),
        })
    }

    pub fn extend(&mut self, values: impl Iterator<Item = f32>) {
        match self {
            Collected::Bytes(all) => values.for_each(|value| all.push(value as u8)),
            Collected::Words(all) => values.for_each(|value| all.push(value as u16)),
            Collected::Floats(all) => values.for_each(|value| all.push(value)),
        }
    }

    /// Each sample is taken from the place that `from` gives for its own.
    pub fn rearranged(self, from: &dyn Fn(usize) -> usize) -> Result<Collected, Error> {
        fn moved<T: Copy>(all: &[T], from: &dyn Fn(usize) -> usize) -> Result<Vec<T>, Error> {
            collected((0..all.len()).map(|place| all[from(place)]))
        }
        Ok(match self {
            Collected::Bytes(all) => Collected::Bytes(moved(&all, from)?),
            Collected::Words(all) => Collected::Words(moved(&all, from)?),
            Collected::Floats(all) => Collected::Floats(moved(&all, from)?),
        })
    }

    pub fn finish(self) -> Samples {
        match self {
            Collected::Bytes(all) => Stored::stored(all),
            Collected::Words(all) => Stored::stored(all),
            Collected::Floats(all) => Stored::stored(all),
        }
    }
}

/// Fails unless so many bytes are free. A decoder that makes its own room would abort without them.
pub fn check_room(bytes: usize) -> Result<(), Error> {
    room_for::<u8>(bytes).map(|room| drop(std::hint::black_box(room)))
}
