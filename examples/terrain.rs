//! A terrain of continents and mountains, made chunk by chunk, with a normal at every vertex.

use lanenoise::{Error, Field, Grid, Noise};

/// Quads along a chunk's side. It has one more vertex, which it shares with its neighbour.
const QUADS: usize = 64;
const SIDE: usize = QUADS + 1;

struct Chunk {
    heights: Vec<f32>,
    normals: Vec<[f32; 3]>,
}

/// Heights in metres, with the sea at 0.
fn world(seed: u64) -> Result<Field, Error> {
    let continents = Noise::simplex(1)
        .frequency(1.0 / 9000.0)
        .fbm(5)
        .warp(Noise::perlin(2).frequency(1.0 / 4000.0), 900.0);
    let lowlands = continents.clone().curve([[-1.0, -900.0], [-0.05, -30.0], [0.0, 0.0], [1.0, 300.0]]);
    let mountains = Noise::perlin(3).frequency(1.0 / 2500.0).ridged(8).remap([-1.0, 1.0], [0.0, 2200.0]);
    let inland = continents.remap([0.1, 0.5], [0.0, 1.0]);
    lowlands.blend(mountains, inland).reseed(seed).build()
}

fn chunk(world: &Field, x: i64, y: i64) -> Result<Chunk, Error> {
    let grid = Grid::new([SIDE, SIDE]).start([x * QUADS as i64, y * QUADS as i64]).step(8.0);
    let [mut heights, mut dx, mut dy] = [(); 3].map(|()| vec![0.0; SIDE * SIDE]);
    world.fill_grid_with_gradient(&grid, &mut heights, [&mut dx, &mut dy])?;
    let normal = |(dx, dy): (f32, f32)| [-dx, -dy, 1.0].map(|part| part / (dx * dx + dy * dy + 1.0).sqrt());
    Ok(Chunk { heights, normals: dx.into_iter().zip(dy).map(normal).collect() })
}

fn main() -> Result<(), Error> {
    let world = world(42)?;
    for y in -12..12 {
        let chunks = (-32..32).map(|x| chunk(&world, x, y)).collect::<Result<Vec<_>, _>>()?;
        for pair in chunks.windows(2) {
            // Neighbours agree on their border, normals and all, though neither saw the other.
            assert_eq!(
                (pair[0].heights[QUADS], pair[0].normals[QUADS]),
                (pair[1].heights[0], pair[1].normals[0])
            );
        }
        let symbol = |chunk: &Chunk| match (chunk.heights[0], chunk.normals[0][2]) {
            (..0.0, _) => '~',
            (1200.0.., _) => '^',
            (_, ..0.8) => '/',
            _ => '.',
        };
        println!("{}", chunks.iter().map(symbol).collect::<String>());
    }
    Ok(())
}

#[test]
fn it_runs() -> Result<(), Error> {
    main()
}
