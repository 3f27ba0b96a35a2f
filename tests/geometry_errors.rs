//! Chunks, rays and columns that cannot be used get an error that names the cause.

#![cfg(all(feature = "mesh", feature = "rays"))]

use lanenoise::{Chunk, Error, Field, Grid, Mesh, Noise, Ray, Surface};

#[track_caller]
fn says<T: std::fmt::Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

fn hills() -> Field {
    Noise::perlin(1).frequency(0.1).build().unwrap()
}

fn map() -> Field {
    Noise::perlin(1).gullies(9.0, 1.0, 2).build().unwrap()
}

#[test]
fn a_bad_chunk_is_named_and_leaves_the_mesh_alone() {
    let (field, grid, mut mesh) = (hills(), Grid::new([8; 3]), Mesh::default());
    Chunk::new(grid).mesh(&field, &mut mesh).unwrap();
    let before = mesh.clone();
    let east = |[x, ..]: [i32; 3]| u32::from(x > 0);
    for (chunk, words) in [
        (Chunk::new(Grid::new([8, 0, 8])), "size is [8, 0, 8]"),
        (Chunk::new(Grid::new([1025, 1, 1])), "from 1 to 1024"),
        (Chunk::new(Grid::new([257, 256, 256])), "at most 256³"),
        (Chunk::new(Grid::new([usize::MAX; 3])), "size"),
        (Chunk::new(grid.step(0.0)), "step is [0.0, 0.0, 0.0]"),
        (Chunk::new(grid.step(f64::NAN)), "step"),
        (Chunk::new(grid.origin([f64::INFINITY; 3])), "origin"),
        (Chunk::new(grid.start([0, i64::MIN, 0])), "overflows along y"),
        (Chunk::new(grid.start([i64::MAX - 8, 0, 0])), "overflows along x"),
        (
            Chunk::new(grid).level(0, |way| if way == [1, 0, -1] { 2 } else { 0 }),
            "2 towards [1, 0, -1], but it must be within 1",
        ),
        (
            Chunk::new(grid).level(1, |[x, y, _]| (1 + x * y.abs() - x * (1 - y.abs())) as u32),
            "since those two touch",
        ),
        (Chunk::new(grid.start([1, 0, 0])).level(0, east), "start is [1, 0, 0], but it must be even"),
        (Chunk::new(Grid::new([8, 7, 8])).level(0, east), "size is [8, 7, 8], but it must be even"),
    ] {
        says(chunk.mesh(&field, &mut mesh), words);
    }
    says(
        Chunk::new(grid).level(1, |_| 2).mesh([hills(), hills()], &mut mesh),
        "one for each level from 0 to 2",
    );
    says(Chunk::new(grid).level(u32::MAX, |_| u32::MAX).mesh([], &mut mesh), "the number of fields is 0");
    says(Chunk::new(grid).mesh(map(), &mut mesh), "1 or 2 dimensions");
    says(Chunk::new(grid).mesh_samples(&[0.0; 512], &mut mesh), "has 512 entries, but there are 1000");
    says(Chunk::new(grid).level(0, east).mesh_samples(&[], &mut mesh), "a coarser neighbour");
    for max_error in [-1.0, f32::NAN] {
        says(Chunk::new(Grid::new([8, 8])).max_error(max_error).mesh(&field, &mut mesh), "max_error");
    }
    let steep = Noise::perlin(1).frequency(1e30).build().unwrap();
    says(Chunk::new(Grid::new([8, 8]).origin([1e300; 2])).mesh(steep, &mut mesh), "the position");
    says(field.fill_vertices(&mesh, &mut [0.0]), "has 1 entries");
    assert_eq!(mesh, before);
}

#[test]
fn a_bad_ray_is_named() {
    let (field, ray) = (hills(), Ray { start: [0.0; 3], direction: [1.0; 3], length: 9.0, step: 1.0 });
    for (ray, words) in [
        (Ray { direction: [0.0, -0.0, 0.0], ..ray }, "with a length above 0"),
        (Ray { direction: [f64::NAN; 3], ..ray }, "direction"),
        (Ray { start: [f64::INFINITY; 3], ..ray }, "start"),
        (Ray { step: 0.0, ..ray }, "step is 0.0"),
        (Ray { length: -1.0, ..ray }, "length is -1.0"),
        (Ray { length: f64::INFINITY, ..ray }, "2^24 of its steps"),
        (Ray { length: f64::NAN, ..ray }, "length"),
    ] {
        says(field.cast_ray(Surface::Density, ray), words);
    }
    says(field.cast_rays(Surface::Heights, &[ray, Ray { step: -1.0, ..ray }], &mut [None; 2]), "(in ray 1)");
    says(field.cast_rays(Surface::Heights, &[ray], &mut []), "has 0 entries");
    says(map().cast_ray(Surface::Density, ray), "1 or 2 dimensions");
    assert_eq!(field.cast_rays(Surface::Density, &[], &mut []), Ok(()));
}

#[test]
fn a_ray_into_the_sky_stops_sampling() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static SAMPLES: AtomicUsize = AtomicUsize::new(0);
    let counted = Noise::from_fn(0.0, 1.0, |_| f32::from(SAMPLES.fetch_add(1, Relaxed) == usize::MAX));
    let ray = Ray { start: [0.0, 2.0, 0.0], direction: [1.0; 3], length: 1e7, step: 1.0 };
    assert_eq!(counted.build().unwrap().cast_ray(Surface::Heights, ray), Ok(None));
    assert!((1..1000).contains(&SAMPLES.load(Relaxed)));
}

#[test]
fn a_bad_column_is_named() {
    let field = hills();
    says(field.ground([0.0; 2], 9.0, 1.0, 1.0), "the lower first");
    says(field.ground([0.0; 2], f64::NEG_INFINITY, 1.0, 1.0), "heights");
    says(field.ground([0.0; 2], 0.0, 1e9, 1.0), "at most 2^24");
    says(field.ground([0.0; 2], 0.0, 1.0, 0.0), "step");
    says(field.ground([f64::NAN; 2], 0.0, 1.0, 1.0), "position");
    says(map().ground([0.0; 2], 0.0, 1.0, 1.0), "1 or 2 dimensions");
    says(field.fill_ground(&Grid::new([4; 3]), &mut [None; 64]), "has 64 entries");
    assert_eq!(field.ground([0.0; 2], 0.2, 0.8, 1.0), Ok(None), "no sample lies between those heights");
}
