//! What real games ask for beside plain grids: warped terrain, single samples and loops over voxels.

use std::hint::black_box;

use lanenoise::{Field, Grid, Noise};

use crate::common::{ALPS, ATLAS, CONTINENTS, OVERWORLD, REALM, fill_all, maps, places, read};
use crate::turns::{Work, compare, seconds};

const ISLANDS: &str = include_str!("../../recipes/islands.toml");
const POINTS: usize = 2400;

fn hills() -> Noise {
    Noise::perlin(1).frequency(1.0 / 256.0).fbm(6)
}

/// They lie far apart, and between whole numbers. The height is near the ground of the 3D worlds.
fn scattered() -> Vec<[f64; 3]> {
    let point =
        |(number, [x, z]): (usize, [i64; 2])| [x as f64 + 0.37, (number * 61 % 160) as f64, z as f64 - 0.21];
    places(POINTS as i64).enumerate().map(point).collect()
}

fn row(name: &str, shape: &str, samples: usize, work: Work) {
    println!("| {name} | {shape} | {:.1} |", seconds([work])[0] * 1e9 / samples as f64);
}

fn grids<const D: usize>(name: &str, noise: Noise, shape: &str, grids: &[Grid<D>]) {
    let (field, mut out) = (noise.build().unwrap(), vec![0.0; grids[0].samples().unwrap()]);
    row(name, shape, grids.len() * out.len(), &mut || fill_all(&field, grids, &mut out));
}

fn singles(name: &str, noise: Noise, shape: &str, sample: impl Fn(&Field, [f64; 3]) -> f32) {
    let (field, points) = (noise.build().unwrap(), scattered());
    row(name, shape, POINTS, &mut || points.iter().for_each(|&point| _ = black_box(sample(&field, point))));
}

pub fn times() {
    println!("\n| field | shape | ns a sample |\n|---|---|--:|");
    let cubes: Vec<Grid<3>> = places(24).map(|[x, z]| Grid::new([32; 3]).start([x, 0, z])).collect();
    grids("six Perlin octaves, rotated", hills().rotate(30.0), "maps of 257²", &maps());
    grids(
        "four Perlin octaves, tilted",
        Noise::perlin(1).frequency(1.0 / 64.0).fbm(4).tilt(),
        "cubes of 32³",
        &cubes,
    );
    let [canyons, mountains] =
        [include_str!("../../recipes/canyons.toml"), include_str!("../../recipes/mountains.toml")];
    for (name, recipe) in [("islands", ISLANDS), ("canyons", canyons), ("mountains", mountains)] {
        grids(name, read(recipe), "maps of 257²", &maps());
    }
    let (islands, mut out) = (read(ISLANDS).build().unwrap(), vec![0.0; POINTS]);
    let [xs, zs] = [0, 2].map(|axis| scattered().iter().map(|point| point[axis]).collect::<Vec<_>>());
    row("islands", "scattered points", POINTS, &mut || {
        islands.fill_points([&xs[..], &zs[..]], black_box(&mut out)).unwrap()
    });

    let curved = hills().curve([[-1.0, -1.0], [0.0, 0.1], [0.3, 0.5], [1.0, 1.0]]);
    let simplex = Noise::simplex(1).frequency(1.0 / 256.0).fbm(6);
    let layers = [
        ("six Perlin octaves", hills()),
        ("the same with a `curve`", curved),
        ("six simplex octaves", simplex),
    ];
    let worlds = [("islands", ISLANDS), ("continents", CONTINENTS), ("alps", ALPS), ("atlas", ATLAS)];
    for (name, noise) in layers.into_iter().chain(worlds.map(|(name, recipe)| (name, read(recipe)))) {
        singles(name, noise.clone(), "`at`", |field, [x, _, z]| field.at([x, z]));
        singles(name, noise, "`at_with_gradient`", |field, [x, _, z]| field.at_with_gradient([x, z]).1[0]);
    }
    for (name, recipe) in [("overworld", OVERWORLD), ("realm", REALM)] {
        singles(name, read(recipe), "`at` in 3D", |field, point| field.at(point));
    }
}

pub fn ratios() {
    line();
    let realm = read(REALM).build().unwrap();
    // Chunks that start anywhere.
    let corners: Vec<[i64; 3]> = places(12).map(|[x, z]| [x + 5, -64, z - 3]).collect();
    loops::<0, 1, 2>(&realm, &corners);
    loops::<0, 2, 1>(&realm, &corners);
    loops::<1, 0, 2>(&realm, &corners);
    loops::<1, 2, 0>(&realm, &corners);
    loops::<2, 0, 1>(&realm, &corners);
    loops::<2, 1, 0>(&realm, &corners);

    let indices: Vec<[i64; 3]> = scattered().iter().map(|point| point.map(|x| x as i64)).collect();
    let mut cursor = realm.cursor(1.0).unwrap();
    compare(
        ["a cursor on realm, scattered calls", "`at`"],
        POINTS,
        [&mut || indices.iter().for_each(|&index| _ = black_box(cursor.get(index))), &mut || {
            indices.iter().for_each(|index| _ = black_box(realm.at(index.map(|x| x as f64))))
        }],
    );
}

fn line() {
    let (field, [mut a, mut b]) = (read(ISLANDS).build().unwrap(), [(); 2].map(|()| vec![0.0; 4096]));
    let (xs, ys): (Vec<f64>, _) = ((0..4096).map(f64::from).collect(), vec![700.0; 4096]);
    compare(
        ["islands on a line of 4096", "its positions as points"],
        1,
        [&mut || fill_all(&field, &[Grid::new([4096, 1]).start([0, 700])], &mut a), &mut || {
            field.fill_points([&xs[..], &ys[..]], black_box(&mut b)).unwrap()
        }],
    );
}

/// With the loops over these axes, from the outermost in. Each chunk gets a new cursor.
fn loops<const OUTER: usize, const MIDDLE: usize, const INNER: usize>(field: &Field, corners: &[[i64; 3]]) {
    const SIZE: [usize; 3] = [16, 384, 16];
    let chunks: Vec<Grid<3>> = corners.iter().map(|&corner| Grid::new(SIZE).start(corner)).collect();
    let count_solid = |corner: &[i64; 3]| {
        let (mut cursor, mut index, mut solid) = (field.cursor(1.0).unwrap(), *corner, 0);
        let along = |axis: usize| corner[axis]..corner[axis] + SIZE[axis] as i64;
        for outer in along(OUTER) {
            for middle in along(MIDDLE) {
                for inner in along(INNER) {
                    (index[OUTER], index[MIDDLE], index[INNER]) = (outer, middle, inner);
                    solid += usize::from(cursor.get(index) > 0.0);
                }
            }
        }
        solid
    };
    let (order, mut out) =
        ([OUTER, MIDDLE, INNER].map(|axis| ["x", "y", "z"][axis]), vec![0.0; SIZE.iter().product()]);
    compare(
        [&format!("a cursor over a column of realm, in loops over {}", order.join(", ")), "`fill_grid`"],
        corners.len(),
        [&mut || _ = black_box(corners.iter().map(count_solid).sum::<usize>()), &mut || {
            fill_all(field, &chunks, &mut out)
        }],
    );
}
