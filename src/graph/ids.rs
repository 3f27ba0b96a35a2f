//! The names by which a graph's nodes refer to each other. Each kind of result has a type of its own, so a
//! coordinate cannot be given where a value is meant.

use std::fmt;

use crate::kernels::operators::wide::MOST_OPERANDS;

/// The place of any node in its graph's list.
pub type Id = usize;

macro_rules! typed_ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(super) u32);

        impl $name {
            #[inline(always)]
            pub fn id(self) -> Id {
                self.0 as Id
            }

            /// The same node in a graph where node `i` has moved to `new[i]`.
            pub fn renumbered(self, new: &[Id]) -> $name {
                $name(new[self.id()] as u32)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                write!(f, "%{}", self.0)
            }
        }
    )*};
}

typed_ids! {
    /// A node that gives an `f32`, and slopes if they are asked of it.
    ValueId;
    /// A node that gives one coordinate of a position, as an `f64`.
    CoordinateId;
    /// A node that gives all the coordinates of a point.
    PointId;
}

/// The coordinates that a node reads, x first. One that is absent counts as 0.
pub type Position = [Option<CoordinateId>; 4];

/// Something of each of an operator's three operands, or `absent` for those that it lacks.
#[inline(always)]
pub fn three<T: Copy>(operands: &[ValueId], absent: T, of: impl Fn(Id) -> T) -> [T; 3] {
    let one = |place: usize| operands.get(place).map_or(absent, |operand| of(operand.id()));
    [one(0), one(1), one(2)]
}

/// Something of each of a wide operator's operands, at the start of a list.
#[inline]
pub fn all_of<T: Copy + Default>(
    operands: &[ValueId],
    mut of: impl FnMut(ValueId) -> T,
) -> [T; MOST_OPERANDS] {
    std::array::from_fn(|place| operands.get(place).map_or_else(T::default, |&operand| of(operand)))
}
