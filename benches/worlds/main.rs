//! Times whole worlds, and prints the results as Markdown.
//!
//! ```text
//! cargo bench -p lanenoise-benches --bench worlds -- [shapes | terrain | custom | off_grid | geometry | placed | rivers]
//! ```
//!
//! With `shapes` it prints only the last table, and with another word only the rows of that file.

mod choosing;
mod common;
mod custom;
mod geometry;
mod off_grid;
mod placed;
mod rivers;
mod shapes;
mod steps;
mod terrain;
mod turns;

use std::hint::black_box;

use common::{ALPS, ATLAS, CONTINENTS, HIGHLANDS, OVERWORLD, REALM, fill_all, maps, places, read};
use lanenoise::{Fields, Grid, Noise, Recipe};
use turns::{Work, compare, seconds};

fn main() {
    println!("One thread, on {}.\n", lanenoise::Kernel::available()[0]);
    if std::env::args().any(|argument| argument == "shapes") {
        return shapes::beside_points();
    }
    if std::env::args().any(|argument| argument == "terrain") {
        return terrain::run();
    }
    if std::env::args().any(|argument| argument == "custom") {
        return custom::run();
    }
    if std::env::args().any(|argument| argument == "geometry") {
        return geometry::run();
    }
    if std::env::args().any(|argument| argument == "placed") {
        return placed::run();
    }
    if std::env::args().any(|argument| argument == "rivers") {
        return rivers::run();
    }
    if std::env::args().any(|argument| argument == "off_grid") {
        off_grid::times();
        return off_grid::ratios();
    }
    rates();
    off_grid::times();
    println!("\n| work | time | beside | its time | ratio of times |\n|---|--:|---|--:|--:|");
    outputs();
    slopes();
    ranges("overworld", OVERWORLD);
    ranges("realm", REALM);
    building();
    steps::run();
    choosing::run();
    terrain::run();
    custom::run();
    off_grid::ratios();
    geometry::run();
    placed::run();
    rivers::run();
    shapes::growth();
    shapes::beside_points();
}

fn rates() {
    println!("| world | shape | million samples a second |\n|---|---|--:|");
    let row = |world: &str, shape: &str, samples: usize, work: Work| {
        println!("| {world} | {shape} | {:.1} |", samples as f64 / seconds([work])[0] / 1e6);
    };
    let [mut out, mut dx, mut dy] = [(); 3].map(|()| vec![0.0; 32 * 32 * 256]);
    for (world, recipe) in [("atlas", ATLAS), ("continents", CONTINENTS), ("alps", ALPS)] {
        let (field, maps, side) = (read(recipe).build().unwrap(), maps(), 257 * 257);
        row(world, "maps of 257²", maps.len() * side, &mut || fill_all(&field, &maps, &mut out));
        row(world, "the same with gradients", maps.len() * side, &mut || {
            for map in &maps {
                field
                    .fill_grid_with_gradient(map, &mut out[..side], [&mut dx[..side], &mut dy[..side]])
                    .unwrap();
            }
        });
        let chunks: Vec<Grid<2>> = places(200).map(|corner| Grid::new([16, 16]).start(corner)).collect();
        row(world, "chunks of 16²", chunks.len() * 256, &mut || fill_all(&field, &chunks, &mut out));
        let [xs, ys] = [0, 1].map(|axis| places(2400).map(|place| place[axis] as f64).collect::<Vec<_>>());
        row(world, "scattered points", xs.len(), &mut || {
            field.fill_points([&xs[..], &ys[..]], &mut out[..xs.len()]).unwrap()
        });
    }
    let y_up = places(12).map(|[x, z]| Grid::new([16, 384, 16]).start([x, -64, z])).collect::<Vec<_>>();
    let z_up = places(6).map(|[x, y]| Grid::new([32, 32, 256]).start([x, y, -32])).collect::<Vec<_>>();
    for (world, recipe, shape, columns) in [
        ("realm", REALM, "columns of 16 × 384 × 16, y up", y_up.clone()),
        ("overworld", OVERWORLD, "columns of 16 × 384 × 16, y up", y_up),
        ("highlands", HIGHLANDS, "columns of 32 × 32 × 256, z up", z_up),
    ] {
        let (field, samples) = (read(recipe).build().unwrap(), columns.len() * columns[0].samples().unwrap());
        row(world, shape, samples, &mut || fill_all(&field, &columns, &mut out));
    }
}

fn outputs() {
    let recipe = Recipe::read(CONTINENTS).unwrap();
    let noises = [recipe.output(), "rain", "rivers"].map(|name| recipe.layer(name).unwrap());
    let (together, apart) =
        (Fields::new(noises.clone()).unwrap(), noises.map(|noise| noise.build().unwrap()));
    let (maps, [mut a, mut b, mut c, mut d]) = (maps(), [(); 4].map(|()| vec![0.0; 257 * 257]));
    compare(
        ["three layers of continents in one `Fields`, for a map", "three fields"],
        maps.len(),
        [
            &mut || {
                maps.iter().for_each(|map| together.fill_grid(map, &mut [&mut a, &mut b, &mut c]).unwrap())
            },
            &mut || apart.iter().for_each(|field| fill_all(field, &maps, &mut d)),
        ],
    );
}

fn slopes() {
    let hills = Noise::perlin(1).frequency(1.0 / 256.0).fbm(6);
    for (name, height) in [("six Perlin octaves", hills), ("continents", read(CONTINENTS))] {
        let (both, alone) =
            (Fields::new([height.clone(), height.clone().slope()]).unwrap(), height.build().unwrap());
        let (maps, [mut a, mut b, mut c, mut d, mut e]) = (maps(), [(); 5].map(|()| vec![0.0; 257 * 257]));
        compare(
            [&format!("{name} with `slope` as a second output, a map"), "with the gradient"],
            maps.len(),
            [
                &mut || {
                    maps.iter().for_each(|map| both.fill_grid(map, black_box(&mut [&mut a, &mut b])).unwrap())
                },
                &mut || {
                    maps.iter().for_each(|map| {
                        alone.fill_grid_with_gradient(map, black_box(&mut c), [&mut d, &mut e]).unwrap()
                    })
                },
            ],
        );
    }
}

fn ranges(world: &str, recipe: &str) {
    let (field, mut out) = (read(recipe).build().unwrap(), vec![0.0; 16 * 16 * 16]);
    let corners: Vec<[i64; 3]> =
        places(100).flat_map(|[x, z]| (-4..20).map(move |y| [x, 16 * y, z])).collect();
    let section = |corner: &[i64; 3]| Grid::new([16; 3]).start(*corner);
    let highest =
        |corner: &[i64; 3]| field.range(corner.map(|c| c as f64), corner.map(|c| (c + 15) as f64)).unwrap().1;
    let is_air = |corner: &[i64; 3]| {
        field.fill_grid(&section(corner), &mut out).unwrap();
        out.iter().all(|&density| density <= 0.0)
    };
    let air: Vec<[i64; 3]> = corners.into_iter().filter(is_air).collect();
    let sections: Vec<Grid<3>> = air.iter().map(section).collect();
    let proved = || air.iter().filter(|corner| highest(corner) <= 0.0).count();
    let share = 100.0 * proved() as f64 / air.len() as f64;
    let name = format!("`range` of an all-air 16³ section of {world}; it proves {share:.0}% of them");
    compare(
        [&name, "filling it"],
        air.len(),
        [&mut || _ = black_box(proved()), &mut || fill_all(&field, &sections, &mut out)],
    );
}

/// A first call compiles a field for its shape, so that counts too.
fn building() {
    let build = |noise: &Noise| noise.build().unwrap().fill_grid(&Grid::new([2, 2]), &mut [0.0; 4]).unwrap();
    let one = read(CONTINENTS);
    let ten = (1..10).fold(one.clone(), |sum, seed| sum + one.clone().reseed(seed));
    compare(
        ["building the sum of ten continents, with a first fill of 2²", "one"],
        1,
        [&mut || build(&ten), &mut || build(&one)],
    );
}
