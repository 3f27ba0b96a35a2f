//! Scattered points, which the library hands over and frees.

use std::ffi::c_int;

use lanenoise::Scattered;

use crate::arrays::{Array, per_axis};
use crate::field::{Built, Field};
use crate::status::{Failure, guarded};

/// The result of lanenoise_scatter. It may be read until lanenoise_points_free.
#[repr(C)]
pub struct Points {
    /// How many there are.
    pub count: usize,
    /// Each one's first coordinate.
    pub x: *const f64,
    /// Its second.
    pub y: *const f64,
    /// A random number below 2^48, which is the same in every box.
    pub id: *const u64,
    /// `count` values for each of the field's outputs, one output after another.
    pub values: *const f32,
    /// From lanenoise_scatter_kinds, the number of the output that is each one's density. Otherwise 0.
    pub kind: *const u8,
}

/// The caller sees only its start.
#[repr(C)]
struct Owned {
    points: Points,
    lists: (Scattered, Vec<f32>),
}

/// Finds the 2D points in a box, which holds its corner `from` but not its corner `to`. No two are closer than
/// `spacing`, and each is kept with the chance that the field's first output gives there. Boxes that abut give exactly
/// the points of their union. Only `seed` picks where they lie.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_scatter(
    field: *const Field,
    from: *const f64,
    to: *const f64,
    spacing: f64,
    seed: u64,
    out: *mut *mut Points,
) -> c_int {
    guarded(|| {
        Array::new(out, 1, "out")?;
        // SAFETY: the header's rules ask for a field, and for two coordinates in each corner.
        let (field, from, to) =
            unsafe { (Field::at(field)?, per_axis(from, "from", None)?, per_axis(to, "to", None)?) };
        let found = match &field.built {
            Built::One(field) => field.scatter(from, to, spacing, seed),
            Built::Several(fields) => fields.scatter(from, to, spacing, seed),
        }?;
        // SAFETY: it is not null, and those rules ask for it to be writable.
        unsafe { out.write_unaligned(handed_over(found)) };
        Ok(())
    })
}

/// As lanenoise_scatter, with a kind of point for each of the `count` `spacings`. Output 0 is the density of the first
/// kind, output 1 that of the second, and so on. No two points are closer than the mean of their spacings. Earlier kinds
/// win, so adding a later kind moves no earlier point.
///
/// `tile` is NULL, or the width and height after which the points repeat. Each then has the values of its copy in the
/// tile that starts at the origin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_scatter_kinds(
    field: *const Field,
    from: *const f64,
    to: *const f64,
    spacings: *const f64,
    count: usize,
    seed: u64,
    tile: *const f64,
    out: *mut *mut Points,
) -> c_int {
    guarded(|| {
        Array::new(out, 1, "out")?;
        // SAFETY: the header's rules ask for a field, and for two numbers in each corner and in any tile.
        let (field, from, to, tile) = unsafe {
            (
                Field::at(field)?,
                per_axis(from, "from", None)?,
                per_axis(to, "to", None)?,
                per_axis(tile, "tile", Some(0.0))?,
            )
        };
        if !(1..=field.outputs()).contains(&count) {
            let outputs = field.outputs();
            return Err(Failure::argument(format_args!(
                "count is {count}, but it must be from 1 to the field's {outputs} outputs"
            )));
        }
        // SAFETY: they ask for so many spacings.
        let spacings = unsafe { Array::new(spacings, count, "spacings")?.read() };
        let found = match &field.built {
            Built::One(field) => field.scatter_tiled(from, to, spacings[0], seed, tile),
            Built::Several(fields) => fields.scatter_kinds(from, to, &spacings, seed, Some(tile)),
        }?;
        // SAFETY: it is not null, and those rules ask for it to be writable.
        unsafe { out.write_unaligned(handed_over(found)) };
        Ok(())
    })
}

fn handed_over(mut found: Scattered) -> *mut Points {
    let (values, Scattered { x, y, id, kind, .. }) = (std::mem::take(&mut found.values).concat(), &found);
    let points = Points {
        count: id.len(),
        x: x.as_ptr(),
        y: y.as_ptr(),
        id: id.as_ptr(),
        values: values.as_ptr(),
        kind: kind.as_ptr(),
    };
    Box::into_raw(Box::new(Owned { points, lists: (found, values) })).cast()
}

/// Frees the result of lanenoise_scatter or lanenoise_scatter_kinds. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_points_free(points: *mut Points) {
    if !points.is_null() {
        // SAFETY: it is the start of what `handed_over` boxed, and the caller gives it up.
        drop(unsafe { Box::from_raw(points.cast::<Owned>()) });
    }
}
