//! An image's samples as they are stored, and room for them.

use std::sync::Arc;

use crate::error::Error;

/// The types that an [`Image`](crate::Image)'s samples can have: `u8`, `u16` and `f32`.
pub trait Pixel: Stored {}

pub enum Samples {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
    /// These can be the pixels too.
    Floats(Arc<Vec<f32>>),
}

/// It is not exported, which keeps other types from being a [`Pixel`].
pub trait Stored: Sized {
    fn stored(samples: Vec<Self>) -> Samples;
}

macro_rules! pixels {
    ($($type:ty => $variant:ident),*) => {$(
        impl Pixel for $type {}

        impl Stored for $type {
            #[allow(clippy::useless_conversion, reason = "only floats are shared")]
            fn stored(samples: Vec<$type>) -> Samples {
                Samples::$variant(samples.into())
            }
        }
    )*};
}

pixels!(u8 => Bytes, u16 => Words, f32 => Floats);

impl Samples {
    pub fn len(&self) -> usize {
        match self {
            Samples::Bytes(all) => all.len(),
            Samples::Words(all) => all.len(),
            Samples::Floats(all) => all.len(),
        }
    }
}

/// An empty list with room for so many. An image can be larger than the memory, and `Vec` itself would then abort.
pub fn room_for<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut list = Vec::new();
    list.try_reserve_exact(len).map_err(|_| Error::Memory { bytes: len.saturating_mul(size_of::<T>()) })?;
    Ok(list)
}

/// A list of these, or an error where there is no memory for it.
pub fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut list = room_for(items.len())?;
    list.extend(items);
    Ok(list)
}

/// Likewise, with zeros. They take no memory until they are written over.
#[cfg(feature = "image-files")]
pub fn zeros<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>, Error> {
    bytemuck::try_zeroed_vec(len).map_err(|()| Error::Memory { bytes: len.saturating_mul(size_of::<T>()) })
}
