//! The caller's own sources.

use std::array::from_fn;
use std::ffi::{c_char, c_int, c_void};
use std::panic::resume_unwind;

use lanenoise::{Noise, RecipeFile, Source};

use crate::arrays::text_at;
use crate::status::{Failure, Result, SourceFailure};

/// Your own code, which a recipe names as in `craters = { custom = "craters" }`. Leave 0 in the members that you do not need.
///
/// The callbacks run within the calls that sample, on their threads, and in the default floating-point mode. They must give
/// each position one value, in whatever order and batches they are asked. They may sample other fields.
///
/// Each returns 0, or anything else to end the call with LANENOISE_SOURCE_FAILED. None may throw or `longjmp`.
/// Coordinates are always finite, and the arrays to be filled start out as zeros.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Callbacks {
    /// As the recipe has it, in UTF-8 and with a NUL at the end.
    pub name: *const c_char,
    /// The least value, which may be -INFINITY. One that is lower is raised to this.
    pub low: f32,
    /// The greatest, likewise. A NaN becomes the value from `low` to `high` that is nearest to 0.
    pub high: f32,
    /// Writes `count` values. `positions` has an array of `count` coordinates for each axis. It is required.
    pub fill: Option<
        unsafe extern "C" fn(
            user: *mut c_void,
            dimensions: usize,
            positions: *const *const f64,
            count: usize,
            out: *mut f32,
        ) -> c_int,
    >,
    /// Each callback gets it.
    pub user: *mut c_void,
    /// Is called once, when no field needs `user` any more. If making the field fails, that is at once.
    pub release: Option<unsafe extern "C" fn(user: *mut c_void)>,
    /// How many coordinates it always gets, from 1 to 4. With 0 it gets as many as the caller has, but at least two.
    pub dimensions: usize,
    /// About the size of its smallest features, of which differences take 1/256. 0 counts as 1.
    pub feature_size: f64,
    /// As `fill`, with an array of slopes for each axis. Without it, gradients are central differences.
    pub fill_with_gradient: Option<
        unsafe extern "C" fn(
            user: *mut c_void,
            dimensions: usize,
            positions: *const *const f64,
            count: usize,
            out: *mut f32,
            gradient: *const *mut f32,
        ) -> c_int,
    >,
    /// A faster way to fill every combination of some coordinates, with x running fastest. Axis i has `size[i]` of them.
    pub fill_grid: Option<
        unsafe extern "C" fn(
            user: *mut c_void,
            dimensions: usize,
            axes: *const *const f64,
            size: *const usize,
            out: *mut f32,
        ) -> c_int,
    >,
    /// Writes the two ends of a range that holds every value in a box. It only tightens lanenoise_range.
    pub range: Option<
        unsafe extern "C" fn(
            user: *mut c_void,
            dimensions: usize,
            from: *const f64,
            to: *const f64,
            ends: *mut f32,
        ) -> c_int,
    >,
}

/// Callbacks that the library has taken over. As a source, it has only what is required.
pub(crate) struct Owned {
    callbacks: Callbacks,
    name: String,
}

// SAFETY: the header says that the callbacks run on whichever threads sample or free the field.
unsafe impl Send for Owned {}
// SAFETY: likewise.
unsafe impl Sync for Owned {}

impl Drop for Owned {
    fn drop(&mut self) {
        if let Some(release) = self.callbacks.release {
            // SAFETY: `new`'s caller vouches for it, and it is called only here.
            unsafe { release(self.callbacks.user) }
        }
    }
}

impl Owned {
    /// # Safety
    /// The callbacks must do as the header says until `release` is called.
    pub unsafe fn new(callbacks: Callbacks) -> Owned {
        Owned { callbacks, name: String::new() }
    }

    /// # Safety
    /// The name must end.
    pub unsafe fn into_file(mut self) -> Result<(String, RecipeFile)> {
        // SAFETY: the caller vouches for it.
        self.name = unsafe { text_at(self.callbacks.name, "a source's name") }?;
        if self.callbacks.fill.is_none() {
            return Err(Failure::argument(format_args!("the source {:?} has no fill", self.name)));
        }
        Ok((self.name.clone(), Noise::custom(WithExtras(self)).into()))
    }

    /// A fill has no way to return a failure, so that unwinds to `guarded`. It passes only through the library's own frames.
    fn succeed(&self, status: c_int) {
        if status != 0 {
            resume_unwind(Box::new(SourceFailure(format!(
                "the source {:?} failed with {status}",
                self.name
            ))));
        }
    }
}

fn starts(lists: &[&[f64]]) -> [*const f64; 4] {
    from_fn(|axis| lists.get(axis).map_or(std::ptr::null(), |list| list.as_ptr()))
}

impl Source for Owned {
    fn bounds(&self) -> (f32, f32) {
        (self.callbacks.low, self.callbacks.high)
    }

    fn feature_size(&self) -> f64 {
        if self.callbacks.feature_size == 0.0 { 1.0 } else { self.callbacks.feature_size }
    }

    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        let Callbacks { fill: Some(fill), user, .. } = self.callbacks else {
            unreachable!("`into_file` has checked it")
        };
        // SAFETY: each list is as long as `out`, and `new`'s caller vouches for the callback.
        self.succeed(unsafe {
            fill(user, positions.len(), starts(positions).as_ptr(), out.len(), out.as_mut_ptr())
        });
    }
}

/// Uses the optional callbacks that are there, and for the others the provided methods of the source within.
struct WithExtras(Owned);

impl Source for WithExtras {
    fn bounds(&self) -> (f32, f32) {
        self.0.bounds()
    }

    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        self.0.fill(positions, out);
    }

    fn dimensions(&self) -> Option<usize> {
        Some(self.0.callbacks.dimensions).filter(|&dimensions| dimensions != 0)
    }

    fn feature_size(&self) -> f64 {
        self.0.feature_size()
    }

    fn fill_with_gradient(&self, positions: &[&[f64]], out: &mut [f32], gradient: &mut [&mut [f32]]) {
        let Callbacks { fill_with_gradient: Some(fill), user, .. } = self.0.callbacks else {
            return self.0.fill_with_gradient(positions, out, gradient);
        };
        let (lists, count) = (starts(positions), out.len());
        let slopes: [*mut f32; 4] =
            from_fn(|axis| gradient.get_mut(axis).map_or(std::ptr::null_mut(), |it| it.as_mut_ptr()));
        // SAFETY: as for `fill`, and each axis has as many slopes.
        self.0.succeed(unsafe {
            fill(user, positions.len(), lists.as_ptr(), count, out.as_mut_ptr(), slopes.as_ptr())
        });
    }

    fn fill_grid(&self, axes: &[&[f64]], out: &mut [f32]) {
        let Callbacks { fill_grid: Some(fill), user, .. } = self.0.callbacks else {
            return self.0.fill_grid(axes, out);
        };
        let size: [usize; 4] = from_fn(|axis| axes.get(axis).map_or(1, |list| list.len()));
        // SAFETY: `out` has room for the product of the sizes, and `new`'s caller vouches for the callback.
        self.0.succeed(unsafe {
            fill(user, axes.len(), starts(axes).as_ptr(), size.as_ptr(), out.as_mut_ptr())
        });
    }

    fn range(&self, from: &[f64], to: &[f64]) -> (f32, f32) {
        let (Callbacks { range, user, low, high, .. }, dimensions) = (self.0.callbacks, from.len());
        let mut ends = [low, high];
        if let Some(range) = range {
            // SAFETY: both corners have so many coordinates, and `new`'s caller vouches for the callback.
            self.0.succeed(unsafe { range(user, dimensions, from.as_ptr(), to.as_ptr(), ends.as_mut_ptr()) });
        }
        ends.into()
    }
}
