//! Rays, and the ground.

use std::ffi::c_int;

use lanenoise::Surface;

use crate::arrays::{Array, grid_at};
use crate::field::Field;
use crate::status::{Failure, guarded};

/// A 3D field, which is solid where it is above 0.
pub const LANENOISE_DENSITY: c_int = 0;
/// A height map with y up. A position is solid if its y is below the map's value at its x and z.
pub const LANENOISE_HEIGHTS: c_int = 1;

/// What lanenoise_cast_rays casts.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Ray {
    /// Where it starts.
    pub start: [f64; 3],
    /// The way that it goes. This may have any length but 0.
    pub direction: [f64; 3],
    /// How far it goes: at most 2^24 steps.
    pub length: f64,
    /// The distance between its samples. It may pass through anything that is thinner.
    pub step: f64,
}

/// Where a ray first meets what is solid.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Hit {
    /// From the ray's start. It is 0 if the start is solid.
    pub distance: f64,
    /// The start, plus that distance along the ray.
    pub position: [f64; 3],
    /// It points into the air, and has a length of 1.
    pub normal: [f32; 3],
    /// 1 for a hit. For a miss, this and all the rest are 0.
    pub found: i32,
}

/// Writes the hit of each of `count` rays, for a field of one output. `surface` is LANENOISE_DENSITY or LANENOISE_HEIGHTS.
///
/// A ray is sampled at each multiple of its step, and the hit is refined within the step that ends at the first solid sample.
/// Many rays in one call are much faster than one in each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_cast_rays(
    field: *const Field,
    surface: c_int,
    rays: *const Ray,
    count: usize,
    hits: *mut Hit,
) -> c_int {
    // SAFETY: the header's rules cover every pointer. The rays are copied before a hit is written.
    guarded(|| unsafe {
        let surface = match surface {
            LANENOISE_DENSITY => Surface::Density,
            LANENOISE_HEIGHTS => Surface::Heights,
            other => {
                return Err(Failure::argument(format_args!("surface is {other}, but it must be 0 or 1")));
            }
        };
        let (field, hits) = (Field::at(field)?.only("a ray")?, Array::new(hits, count, "hits")?);
        let own =
            |&Ray { start, direction, length, step }: &Ray| lanenoise::Ray { start, direction, length, step };
        let rays: Vec<lanenoise::Ray> = Array::new(rays, count, "rays")?.read().iter().map(own).collect();
        let mut found = vec![None; count];
        field.cast_rays(surface, &rays, &mut found)?;
        let plain = |hit: lanenoise::Hit| Hit {
            distance: hit.distance,
            position: hit.position,
            normal: hit.normal,
            found: 1,
        };
        hits.write_each(found.into_iter().map(|hit| hit.map(plain).unwrap_or_default()));
        Ok(())
    })
}

/// Writes the height of the highest solid sample in the column at x and z, or NaN if it has none. The samples lie at the multiples
/// of `step` from `low` to `high`. The field is a density with y up, and has one output.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_ground(
    field: *const Field,
    x: f64,
    z: f64,
    low: f64,
    high: f64,
    step: f64,
    out: *mut f64,
) -> c_int {
    // SAFETY: the header's rules cover both pointers.
    guarded(|| unsafe {
        let (field, out) = (Field::at(field)?.only("the ground")?, Array::new(out, 1, "out")?);
        out.write_each([field.ground([x, z], low, high, step)?.unwrap_or(f64::NAN)]);
        Ok(())
    })
}

/// As lanenoise_ground, for each column of a grid of three dimensions, which is given as for lanenoise_fill_grid. `length` counts
/// doubles, and is size[0] * size[2]. x runs fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_fill_ground(
    field: *const Field,
    size: *const usize,
    start: *const i64,
    origin: *const f64,
    step: *const f64,
    out: *mut f64,
    length: usize,
) -> c_int {
    // SAFETY: the header's rules cover every pointer. The lists are copied before a height is written.
    guarded(|| unsafe {
        let (field, grid) = (Field::at(field)?.only("the ground")?, grid_at::<3>(size, start, origin, step)?);
        let [width, _, depth] = grid.size();
        if width.checked_mul(depth) != Some(length) {
            return Err(Failure::argument(format_args!(
                "length is {length}, but it must be {width} * {depth}: one for each column"
            )));
        }
        let (out, mut heights) = (Array::new(out, length, "out")?, vec![None; length]);
        field.fill_ground(&grid, &mut heights)?;
        out.write_each(heights.into_iter().map(|height| height.unwrap_or(f64::NAN)));
        Ok(())
    })
}
