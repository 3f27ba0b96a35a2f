//! Cursors, which give one sample of a grid at a time.

use std::ffi::c_int;

use crate::arrays::{Array, per_axis};
use crate::field::Field;
use crate::status::{Failure, Result, guarded};

/// Gives a field's samples on a grid without end, one at a time. It changes as it is used, so give each thread its own.
pub struct Cursor(Box<dyn AnyCursor>);

/// A cursor in any number of dimensions.
trait AnyCursor {
    /// # Safety
    /// The pointer must follow the header's rules.
    unsafe fn get(&mut self, index: *const i64) -> Result<f32>;
}

impl<const D: usize> AnyCursor for lanenoise::Cursor<D> {
    unsafe fn get(&mut self, index: *const i64) -> Result<f32> {
        // SAFETY: the caller vouches for it.
        Ok(self.get(unsafe { per_axis(index, "index", None) }?))
    }
}

/// # Safety
/// The pointers must follow the header's rules.
unsafe fn cursor<const D: usize>(
    field: &lanenoise::Field,
    origin: *const f64,
    step: *const f64,
) -> Result<Cursor> {
    // SAFETY: the caller vouches for them.
    let [origin, step]: [[f64; D]; 2] =
        unsafe { [per_axis(origin, "origin", Some(0.0))?, per_axis(step, "step", Some(1.0))?] };
    Ok(Cursor(Box::new(field.cursor(step)?.origin(origin))))
}

/// Makes a cursor for a field of one output, for code that asks for one sample at a time in nested loops.
///
/// Sample i of an axis lies at origin + i * step. `origin` and `step` may be NULL, for 0 and 1. When calls come close
/// together, the cursor fills a small box of that grid around them, and answers from there. It keeps up to 2 MiB of
/// samples, and stays valid when the field is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_cursor_new(
    field: *const Field,
    dimensions: usize,
    origin: *const f64,
    step: *const f64,
    out: *mut *mut Cursor,
) -> c_int {
    // SAFETY: the header's rules cover every pointer.
    guarded(|| unsafe {
        Array::new(out, 1, "out")?;
        let one = Field::at(field)?.only("a cursor")?;
        let made = match dimensions {
            1 => cursor::<1>(one, origin, step),
            2 => cursor::<2>(one, origin, step),
            3 => cursor::<3>(one, origin, step),
            4 => cursor::<4>(one, origin, step),
            _ => Err(Failure::dimensions(dimensions)),
        }?;
        out.write_unaligned(Box::into_raw(Box::new(made)));
        Ok(())
    })
}

/// Writes the value of the sample with this index, which has an entry for each of the cursor's dimensions. It has the
/// bits that lanenoise_fill_grid gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_cursor_get(
    cursor: *mut Cursor,
    index: *const i64,
    out: *mut f32,
) -> c_int {
    guarded(|| {
        let (_, out) = (Array::new(cursor, 1, "cursor")?, Array::new(out, 1, "out")?);
        // SAFETY: none is null, and the header's rules cover the rest. The index is copied before `out` is borrowed.
        unsafe { out.write()[0] = (*cursor).0.get(index)? };
        Ok(())
    })
}

/// Frees a cursor. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_cursor_free(cursor: *mut Cursor) {
    if !cursor.is_null() {
        guarded(|| {
            // SAFETY: `lanenoise_cursor_new` boxed it, and the caller gives it up.
            drop(unsafe { Box::from_raw(cursor) });
            Ok(())
        });
    }
}
