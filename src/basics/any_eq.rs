//! Equality between trait objects.

use std::any::Any;

/// A trait that extends this one can compare two of its objects, whatever their types.
pub trait AnyEq: Any {
    /// False if the other has another type.
    fn any_eq(&self, other: &dyn Any) -> bool;
}

impl<T: Any + PartialEq> AnyEq for T {
    fn any_eq(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}
