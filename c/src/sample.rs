//! The functions that sample a field. Each gathers its arguments, and hands them to the call of its kind.

use std::ffi::c_int;

use lanenoise::Coordinate;

use crate::arrays::{Array, grid_at, per_axis};
use crate::field::Field;
use crate::outputs::Given;
use crate::status::{Failure, Result, guarded};

/// Where a field is to be sampled.
trait Places {
    /// # Safety
    /// Its pointers and those of `given` must follow the header's rules.
    unsafe fn fill<const D: usize>(&self, field: &Field, given: Given) -> Result<()>;
}

/// # Safety
/// All the pointers must follow the header's rules.
#[inline(always)]
unsafe fn call(field: *const Field, dimensions: usize, places: impl Places, given: Given) -> c_int {
    // SAFETY: the caller vouches for them.
    guarded(|| unsafe {
        let field = Field::at(field)?;
        match dimensions {
            1 => places.fill::<1>(field, given),
            2 => places.fill::<2>(field, given),
            3 => places.fill::<3>(field, given),
            4 => places.fill::<4>(field, given),
            _ => Err(Failure::dimensions(dimensions)),
        }
    })
}

struct OnGrid {
    size: *const usize,
    start: *const i64,
    origin: *const f64,
    step: *const f64,
}

impl Places for OnGrid {
    #[inline(always)]
    unsafe fn fill<const D: usize>(&self, field: &Field, given: Given) -> Result<()> {
        // SAFETY: the caller vouches for them. The lists are copied before an output is borrowed.
        unsafe {
            let grid = grid_at::<D>(self.size, self.start, self.origin, self.step)?;
            given.checked::<f32, D>(field, grid.samples()?, &[])?.grid(&grid)
        }
    }
}

struct AtPoints<T> {
    points: *const *const T,
    count: usize,
}

impl<T: Coordinate> Places for AtPoints<T> {
    unsafe fn fill<const D: usize>(&self, field: &Field, given: Given) -> Result<()> {
        const NAMES: [&str; 4] = ["points[0]", "points[1]", "points[2]", "points[3]"];
        // SAFETY: the caller vouches for them, and `checked` refuses a list that an output overlaps.
        unsafe {
            let starts: [*const T; D] = per_axis(self.points, "points", None)?;
            let mut lists = [Array::new(starts[0], self.count, NAMES[0])?; D];
            for axis in 1..D {
                lists[axis] = Array::new(starts[axis], self.count, NAMES[axis])?;
            }
            let outputs = given.checked(field, self.count, &lists)?;
            outputs.points(lists.map(|list| list.read()).each_ref().map(|list| &list[..]))
        }
    }
}

struct AtOne(*const f64);

impl Places for AtOne {
    #[inline(always)]
    unsafe fn fill<const D: usize>(&self, field: &Field, given: Given) -> Result<()> {
        // SAFETY: the caller vouches for them. The position is copied before an output is borrowed.
        unsafe {
            let position = per_axis(self.0, "position", None)?;
            given.checked::<f32, D>(field, 1, &[])?.at(position)
        }
    }
}

/// The box between two corners, or else everywhere.
struct Within(Option<[*const f64; 2]>);

impl Places for Within {
    unsafe fn fill<const D: usize>(&self, field: &Field, given: Given) -> Result<()> {
        // SAFETY: the caller vouches for them. The corners are copied before an output is borrowed.
        unsafe {
            let corners = match self.0 {
                Some([from, to]) => Some([per_axis(from, "from", None)?, per_axis(to, "to", None)?]),
                None => None,
            };
            given.checked::<f32, D>(field, 2, &[])?.ranges(corners)
        }
    }
}

/// Writes the value at each sample of a grid. This is the fastest way to sample.
///
/// Sample i of an axis lies at origin + (start + i) * step. `start`, `origin` and `step` may be NULL, for 0, 0
/// and 1. Chunks that differ only in `start` agree to the bit. `length` counts floats, and is the product of the sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_fill_grid(
    field: *const Field,
    dimensions: usize,
    size: *const usize,
    start: *const i64,
    origin: *const f64,
    step: *const f64,
    out: *mut f32,
    length: usize,
) -> c_int {
    let given = Given { out, length, gradient: None };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, OnGrid { size, start, origin, step }, given) }
}

/// As lanenoise_fill_grid, with the analytic slopes per unit of position.
///
/// For each output, `gradient` gets all the slopes along x, then all those along y, and so on. So
/// `gradient_length` is `dimensions` times `length`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_fill_grid_with_gradient(
    field: *const Field,
    dimensions: usize,
    size: *const usize,
    start: *const i64,
    origin: *const f64,
    step: *const f64,
    out: *mut f32,
    length: usize,
    gradient: *mut f32,
    gradient_length: usize,
) -> c_int {
    let given = Given { out, length, gradient: Some((gradient, gradient_length)) };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, OnGrid { size, start, origin, step }, given) }
}

/// Writes the value at each of `count` points, so `length` is `count`. `points` has one list of coordinates for
/// each axis, and no output may overlap those.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_fill_points_float(
    field: *const Field,
    dimensions: usize,
    points: *const *const f32,
    count: usize,
    out: *mut f32,
    length: usize,
) -> c_int {
    let given = Given { out, length, gradient: None };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, AtPoints { points, count }, given) }
}

/// As lanenoise_fill_points_float, with slopes as in lanenoise_fill_grid_with_gradient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_fill_points_float_with_gradient(
    field: *const Field,
    dimensions: usize,
    points: *const *const f32,
    count: usize,
    out: *mut f32,
    length: usize,
    gradient: *mut f32,
    gradient_length: usize,
) -> c_int {
    let given = Given { out, length, gradient: Some((gradient, gradient_length)) };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, AtPoints { points, count }, given) }
}

/// As lanenoise_fill_points_float, for coordinates that keep their precision far from the origin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_fill_points_double(
    field: *const Field,
    dimensions: usize,
    points: *const *const f64,
    count: usize,
    out: *mut f32,
    length: usize,
) -> c_int {
    let given = Given { out, length, gradient: None };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, AtPoints { points, count }, given) }
}

/// As lanenoise_fill_points_double, with slopes as in lanenoise_fill_grid_with_gradient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_fill_points_double_with_gradient(
    field: *const Field,
    dimensions: usize,
    points: *const *const f64,
    count: usize,
    out: *mut f32,
    length: usize,
    gradient: *mut f32,
    gradient_length: usize,
) -> c_int {
    let given = Given { out, length, gradient: Some((gradient, gradient_length)) };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, AtPoints { points, count }, given) }
}

/// Writes the value at one position, so `length` is 1. For many positions, the fills and a cursor are much faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_at(
    field: *const Field,
    dimensions: usize,
    position: *const f64,
    out: *mut f32,
    length: usize,
) -> c_int {
    let given = Given { out, length, gradient: None };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, AtOne(position), given) }
}

/// As lanenoise_at, with a slope for each axis. `gradient_length` is `dimensions` times `length`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_at_with_gradient(
    field: *const Field,
    dimensions: usize,
    position: *const f64,
    out: *mut f32,
    length: usize,
    gradient: *mut f32,
    gradient_length: usize,
) -> c_int {
    let given = Given { out, length, gradient: Some((gradient, gradient_length)) };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, AtOne(position), given) }
}

/// Writes the least and the greatest value that the field can take, so `length` is 2. Either may be infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_bounds(
    field: *const Field,
    dimensions: usize,
    out: *mut f32,
    length: usize,
) -> c_int {
    let given = Given { out, length, gradient: None };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, Within(None), given) }
}

/// Writes the low and the high end of a range that holds every value but NaN in the box between two corners, so
/// `length` is 2. It shows a chunk to be all air or all rock without sampling it, and may tighten in a later version.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_range(
    field: *const Field,
    dimensions: usize,
    from: *const f64,
    to: *const f64,
    out: *mut f32,
    length: usize,
) -> c_int {
    let given = Given { out, length, gradient: None };
    // SAFETY: the header's rules cover every pointer.
    unsafe { call(field, dimensions, Within(Some([from, to])), given) }
}
