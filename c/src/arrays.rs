//! From the caller's pointers to references, with every check that can be made.

use std::borrow::Cow;
use std::ffi::{CStr, c_char};
use std::ops::Range;

use lanenoise::Grid;

use crate::status::{Failure, Result};

/// The most alignment that is asked for. On 32-bit Windows, a `double` on the stack has no more.
const ALIGNMENT: usize = 4;

/// A pointer and a length that have passed the checks.
#[derive(Clone, Copy)]
pub(crate) struct Array<T> {
    start: *const T,
    len: usize,
    name: &'static str,
}

impl<T> Array<T> {
    #[inline(always)]
    pub fn new(start: *const T, len: usize, name: &'static str) -> Result<Self> {
        if len == 0 {
            return Ok(Array { start: std::ptr::dangling(), len, name });
        }
        let fits = len <= isize::MAX as usize / size_of::<T>()
            && start.addr().checked_add(len * size_of::<T>()).is_some();
        let fault = match () {
            () if start.is_null() => "is NULL",
            () if !start.addr().is_multiple_of(align_of::<T>().min(ALIGNMENT)) => {
                "is not aligned for its type"
            }
            () if !fits => "is longer than memory",
            () => return Ok(Array { start, len, name }),
        };
        Err(Failure::argument(format_args!("{name} {fault}")))
    }

    /// Fails if the two share memory. One of them is to be written, which Rust allows only if nothing else refers to it.
    #[inline(always)]
    pub fn apart_from<U>(&self, other: &Array<U>) -> Result<()> {
        let (own, others) = (self.addresses(), other.addresses());
        if own.start.max(others.start) < own.end.min(others.end) {
            return Err(Failure::argument(format_args!("{} overlaps {}", { self.name }, { other.name })));
        }
        Ok(())
    }

    #[inline(always)]
    fn addresses(&self) -> Range<usize> {
        self.start.addr()..self.start.addr() + self.len * size_of::<T>()
    }
}

impl<T: Copy> Array<T> {
    /// The entries, which are copied if Rust needs them better aligned.
    ///
    /// # Safety
    /// The entries must exist, and stay as they are for the lifetime.
    #[inline(always)]
    pub unsafe fn read<'a>(self) -> Cow<'a, [T]> {
        // SAFETY: `new` checked the pointer and the length, and the caller vouches for the memory.
        unsafe {
            match self.start.is_aligned() {
                true => Cow::Borrowed(std::slice::from_raw_parts(self.start, self.len)),
                false => (0..self.len).map(|index| self.start.add(index).read_unaligned()).collect(),
            }
        }
    }

    /// Writes the entries in turn, which needs no more alignment than C gives them.
    ///
    /// # Safety
    /// The entries must exist and be writable.
    pub unsafe fn write_each(self, entries: impl IntoIterator<Item = T>) {
        for (index, entry) in (0..self.len).zip(entries) {
            // SAFETY: `new` checked the pointer and the length, and the caller vouches for the memory.
            unsafe { self.start.cast_mut().add(index).write_unaligned(entry) };
        }
    }
}

impl Array<f32> {
    /// # Safety
    /// The entries must exist and be writable, and nothing else may use them for the lifetime.
    #[inline(always)]
    pub unsafe fn write<'a>(self) -> &'a mut [f32] {
        // SAFETY: `new` checked the pointer, the length and all the alignment that a float needs. C's memory may
        // hold any bytes, and the library reads no entry of an output before it has written it.
        unsafe { std::slice::from_raw_parts_mut(self.start.cast_mut(), self.len) }
    }
}

/// A copy of one entry for each axis, or else `missing` for a null pointer if there is such a default.
///
/// # Safety
/// As for [`Array::read`].
#[inline(always)]
pub(crate) unsafe fn per_axis<T: Copy, const D: usize>(
    start: *const T,
    name: &'static str,
    missing: Option<T>,
) -> Result<[T; D]> {
    if let Some(missing) = missing.filter(|_| start.is_null()) {
        return Ok([missing; D]);
    }
    Array::new(start, D, name)?;
    // SAFETY: it is not null, and the caller vouches for the memory.
    Ok(unsafe { start.cast::<[T; D]>().read_unaligned() })
}

/// All but the size may be null, for their defaults.
///
/// # Safety
/// As for [`per_axis`].
#[inline(always)]
pub(crate) unsafe fn grid_at<const D: usize>(
    size: *const usize,
    start: *const i64,
    origin: *const f64,
    step: *const f64,
) -> Result<Grid<D>> {
    // SAFETY: the caller vouches for them.
    unsafe {
        let step: [f64; D] = per_axis(step, "step", Some(1.0))?;
        Ok(Grid::new(per_axis(size, "size", None)?)
            .start(per_axis(start, "start", Some(0))?)
            .origin(per_axis(origin, "origin", Some(0.0))?)
            .step(step))
    }
}

/// # Safety
/// The pointer must be null, or lead to a text that ends in a NUL.
pub(crate) unsafe fn text_at(text: *const c_char, what: &'static str) -> Result<String> {
    Array::new(text, 1, what)?;
    // SAFETY: it is not null, and the caller vouches for its end.
    let text = unsafe { CStr::from_ptr(text) };
    text.to_str()
        .map(String::from)
        .map_err(|_| Failure::argument(format_args!("the name {text:?} is not UTF-8")))
}
