//! Sampling takes at most 1 MiB of work space, or 2 MiB for a whole world, and repeated calls allocate nothing.

use allocation_counter::measure;
use lanenoise::{Grid, Noise, perlin2};

#[test]
fn work_space_is_bounded_and_reused() {
    let deep = Noise::perlin(1).frequency(0.001).fbm(Noise::MAX_OCTAVES).lacunarity(1.1);
    let mixed = (Noise::simplex(2).eroded(2) * Noise::cellular(3).shift(0.5))
        .frequency(0.01)
        .warp(Noise::value(4), 2.0);
    let fields = [deep, mixed].map(|noise| noise.build().unwrap());
    let (xs, mut out) = (vec![0.5f32; 1000], [(); 3].map(|()| vec![0.0; 210_000]));
    let mut sample = || {
        let [values, dx, dy] = &mut out;
        for field in &fields {
            field.fill_grid(&Grid::new([70, 30, 100]), values).unwrap();
            field.fill_grid_with_gradient(&Grid::new([3000, 70]), values, [dx, dy]).unwrap();
            field.fill_points([&xs[..]; 3], &mut values[..1000]).unwrap();
            assert_eq!(field.at([1.0, 2.0]), field.at_with_gradient([1.0, 2.0]).0);
        }
    };
    let first = measure(&mut sample);
    assert!(first.bytes_total <= 1 << 20, "the first calls allocated {} bytes", first.bytes_total);
    assert_eq!(measure(&mut sample).count_total, 0);
}

#[cfg(feature = "serde")]
#[test]
fn whole_worlds_need_at_most_twice_that() {
    let recipes = [
        include_str!("../benches/worlds/continents.toml"),
        include_str!("../benches/worlds/overworld.toml"),
        include_str!("../benches/worlds/atlas.toml"),
        include_str!("../benches/worlds/realm.toml"),
    ];
    let fields = recipes.map(|recipe| Noise::from_recipe(recipe).unwrap().build().unwrap());
    let both = lanenoise::Fields::new(fields[..2].iter().map(|field| field.noise().clone())).unwrap();
    let (xs, mut out) = (
        (0..3000).map(|i| (i * i % 9001) as f32).collect::<Vec<_>>(),
        [(); 3].map(|()| vec![0.0; 16 * 384 * 16]),
    );
    let mut sample = || {
        let [values, dx, dy] = &mut out;
        for field in &fields {
            field.fill_grid(&Grid::new([16, 384, 16]), values).unwrap();
            field.fill_grid_with_gradient(&Grid::new([384, 256]), values, [dx, dy]).unwrap();
            field.fill_points([&xs[..]; 2], &mut values[..3000]).unwrap();
            assert!(field.at([1.0, 2.0]) <= field.range([0.0; 2], [9.0; 2]).unwrap().1);
        }
        both.fill_grid(&Grid::new([384, 256]), &mut [dx, dy]).unwrap();
    };
    // Another thread compiles each world for these shapes, which leaves this one only its work space to allocate.
    std::thread::scope(|scope| _ = scope.spawn(&mut sample));
    let first = measure(&mut sample);
    assert!(first.bytes_max <= 2 << 20, "the first calls held {} bytes", first.bytes_max);
    assert_eq!(measure(&mut sample).count_total, 0);
}

/// A new table would soon have to grow the thread's list of them.
#[test]
fn alternating_among_seeds_makes_no_new_tables() {
    let round = || assert!((0..100).all(|seed| perlin2(0.5, 0.25, seed, 0).is_finite()));
    assert!(measure(round).count_total > 0);
    assert_eq!(measure(|| (0..20).for_each(|_| round())).count_total, 0);
}

#[cfg(all(feature = "mesh", feature = "rays"))]
#[test]
fn meshes_and_rays_reuse_their_memory() {
    use lanenoise::{Chunk, Mesh, Ray, Surface};

    let (field, mut mesh) = (Noise::perlin(1).frequency(0.05).fbm(2).build().unwrap(), Mesh::default());
    let ray = Ray { start: [0.0; 3], direction: [1.0; 3], length: 99.0, step: 1.0 };
    let mut work = || {
        let chunk = Chunk::new(Grid::new([32; 3]));
        chunk.mesh(&field, &mut mesh).unwrap();
        chunk.level(0, |[x, ..]| u32::from(x > 0)).mesh(&field, &mut mesh).unwrap();
        field.cast_rays(Surface::Density, &[ray; 40], &mut [None; 40]).unwrap();
        field.fill_ground(&Grid::new([16, 99, 16]), &mut [None; 256]).unwrap();
    };
    assert!(measure(&mut work).count_total > 0);
    assert_eq!(measure(&mut work).count_total, 0);
}
