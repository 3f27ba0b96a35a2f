//! Equality on bits, which tells -0 from 0. Two operators are one piece of work only if they are equal so.

use std::sync::Arc;

/// Implement it with [`bits!`], which cannot leave out a field.
pub trait Bits {
    fn push_bits(&self, to: &mut Vec<u32>);
}

/// Implements [`Bits`] for a struct, as in `bits!(Clamp { low, high })`. It fails to compile unless it names every field.
macro_rules! bits {
    ($type:ident { $($field:ident),* }) => {
        impl $crate::kernels::operators::bits::Bits for $type {
            fn push_bits(&self, _to: &mut Vec<u32>) {
                let Self { $($field),* } = self;
                $($crate::kernels::operators::bits::Bits::push_bits($field, _to);)*
            }
        }
    };
}
pub(crate) use bits;

impl Bits for u32 {
    fn push_bits(&self, to: &mut Vec<u32>) {
        to.push(*self);
    }
}

impl Bits for bool {
    fn push_bits(&self, to: &mut Vec<u32>) {
        to.push((*self).into());
    }
}

impl Bits for f32 {
    fn push_bits(&self, to: &mut Vec<u32>) {
        to.push(self.to_bits());
    }
}

impl<T: Bits, const N: usize> Bits for [T; N] {
    fn push_bits(&self, to: &mut Vec<u32>) {
        self.iter().for_each(|item| item.push_bits(to));
    }
}

impl<T: Bits> Bits for Arc<[T]> {
    fn push_bits(&self, to: &mut Vec<u32>) {
        to.push(self.len() as u32);
        self.iter().for_each(|item| item.push_bits(to));
    }
}
