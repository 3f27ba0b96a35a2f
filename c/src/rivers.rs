//! Rivers as lines.

use std::ffi::c_int;

use crate::arrays::{Array, per_axis};
use crate::field::{Built, Field};
use crate::status::{Failure, guarded};

/// One stretch of river. It runs downstream.
#[repr(C)]
pub struct Line {
    /// Of its points. It is at least 2.
    pub count: usize,
    /// Three numbers for each: its x, its y and the level of the water there.
    pub points: *const f64,
    /// The river's width at each.
    pub widths: *const f64,
    /// 1 if it is the river's way through a lake, and otherwise 0.
    pub is_in_lake: c_int,
}

/// The result of lanenoise_river_lines. It may be read until lanenoise_lines_free.
#[repr(C)]
pub struct Lines {
    /// Of the lines.
    pub count: usize,
    /// Each of them.
    pub lines: *const Line,
}

/// The caller sees only its start.
#[repr(C)]
struct OwnedLines {
    lines: Lines,
    lists: (Vec<Line>, Vec<lanenoise::RiverLine>),
}

/// Lists the rivers of a field with one output, in the box between the corners `from` and `to`, as lines along their
/// middles. A line that ends at the box's edge has the very point with which a line of the next box starts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_river_lines(
    field: *const Field,
    from: *const f64,
    to: *const f64,
    out: *mut *mut Lines,
) -> c_int {
    guarded(|| {
        Array::new(out, 1, "out")?;
        // SAFETY: the header's rules ask for a field, and for two coordinates in each corner.
        let (field, from, to) =
            unsafe { (Field::at(field)?, per_axis(from, "from", None)?, per_axis(to, "to", None)?) };
        let Built::One(field) = &field.built else {
            return Err(Failure::argument(format_args!(
                "the field has {} outputs, but rivers are listed from one",
                field.outputs()
            )));
        };
        let found = field.river_lines(from, to)?;
        let seen = |line: &lanenoise::RiverLine| Line {
            count: line.points.len(),
            points: line.points.as_flattened().as_ptr(),
            widths: line.widths.as_ptr(),
            is_in_lake: line.is_in_lake.into(),
        };
        let all: Vec<Line> = found.iter().map(seen).collect();
        let owned =
            OwnedLines { lines: Lines { count: all.len(), lines: all.as_ptr() }, lists: (all, found) };
        // SAFETY: it is not null, and those rules ask for it to be writable.
        unsafe { out.write_unaligned(Box::into_raw(Box::new(owned)).cast()) };
        Ok(())
    })
}

/// Frees the result of lanenoise_river_lines. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_lines_free(lines: *mut Lines) {
    if !lines.is_null() {
        // SAFETY: it is the start of what `lanenoise_river_lines` boxed, and the caller gives it up.
        drop(unsafe { Box::from_raw(lines.cast::<OwnedLines>()) });
    }
}
