//! What a thread keeps from one call to the next.

use std::cell::{OnceCell, RefCell};
use std::thread::LocalKey;

/// A value for each depth at which calls lie within each other, as they do for `interpolate` and `gullies`.
///
/// Put a large one in a `Box`. Thread-locals can be taken from each thread's stack, and the C library promises to fit 64 KiB.
#[derive(Default)]
pub struct Local<T> {
    own: RefCell<T>,
    deeper: OnceCell<Box<Local<T>>>,
}

impl<T> Local<T> {
    pub const fn new(own: T) -> Local<T> {
        Local { own: RefCell::new(own), deeper: OnceCell::new() }
    }
}

/// Lends a thread's own value, or a new one while the thread is being torn down.
#[inline(always)]
pub fn with_local<T: Default, R>(key: &'static LocalKey<Local<T>>, mut work: impl FnMut(&mut T) -> R) -> R {
    let lend = |mut local: &Local<T>| loop {
        match local.own.try_borrow_mut() {
            Ok(mut own) => break work(&mut own),
            Err(_) => local = local.deeper.get_or_init(boxed),
        }
    };
    key.try_with(lend).unwrap_or_else(|_| work(&mut *boxed()))
}

/// Inlined, it would make the value in its caller's frame, and take that room in every call.
#[cold]
#[inline(never)]
fn boxed<T: Default>() -> Box<T> {
    Box::default()
}

/// The first `len` entries of a list, which grows if it must.
#[inline]
pub fn room<T: Clone + Default>(list: &mut Vec<T>, len: usize) -> &mut [T] {
    if list.len() < len {
        list.resize(len, T::default());
    }
    &mut list[..len]
}
