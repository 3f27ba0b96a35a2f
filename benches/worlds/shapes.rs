//! Looks for cliffs: shapes of grid that are slower than their points, and graphs that cost more than their size.

use std::hint::black_box;

use lanenoise::{Field, Grid, Noise};

use crate::common::{ATLAS, read};
use crate::turns::{compare, seconds};

/// Sizes, each with its step.
const SHAPES: [(&[usize], f64); 18] = [
    (&[4096], 1.0),
    (&[1, 4096], 1.0),
    (&[2, 2048], 1.0),
    (&[5, 800], 1.0),
    (&[2048, 2], 1.0),
    (&[1024, 4], 1.0),
    (&[4, 4], 1.0),
    (&[8, 8], 1.0),
    (&[64, 64], 4.0),
    (&[64, 64], 12.0),
    (&[64, 64], 30.0),
    (&[64, 64], 100.0),
    (&[1, 64, 64], 1.0),
    (&[64, 1, 64], 1.0),
    (&[1, 1, 4096], 1.0),
    (&[16, 16, 16], 100.0),
    (&[1, 1, 1, 4096], 1.0),
    (&[4, 4, 4, 64], 1.0),
];

/// Prints the time of each grid over that of its positions as points.
pub fn beside_points() {
    let fields = [Noise::perlin, Noise::simplex, Noise::cellular]
        .map(|kind| kind(1).frequency(1.0 / 256.0).fbm(4))
        .into_iter()
        .chain([read(ATLAS)]);
    let fields: Vec<Field> = fields.map(|noise| noise.build().unwrap()).collect();
    println!(
        "\n| a grid's time over its points' | Perlin | simplex | cellular | atlas |\n|---|--:|--:|--:|--:|"
    );
    for (size, step) in SHAPES {
        let ratios = fields.iter().map(|field| match size.len() {
            1 => ratio::<1>(field, size, step),
            2 => ratio::<2>(field, size, step),
            3 => ratio::<3>(field, size, step),
            _ => ratio::<4>(field, size, step),
        });
        let ratios: Vec<String> = ratios.map(|ratio| format!("{ratio:.2}")).collect();
        println!("| {size:?}, step {step} | {} |", ratios.join(" | "));
    }
}

fn ratio<const D: usize>(field: &Field, size: &[usize], step: f64) -> f64 {
    let size: [usize; D] = size.try_into().unwrap();
    let (grid, samples, mut stride) = (Grid::new(size).start([77; D]).step(step), size.iter().product(), 1);
    let lists = size.map(|side| {
        let list: Vec<f64> = (0..samples).map(|sample| (77 + sample / stride % side) as f64 * step).collect();
        stride *= side;
        list
    });
    let [mut on_grid, mut at_points] = [(); 2].map(|()| vec![0.0; samples]);
    let [grid, points] =
        seconds([&mut || field.fill_grid(&grid, black_box(&mut on_grid)).unwrap(), &mut || {
            field.fill_points(lists.each_ref().map(|list| &list[..]), black_box(&mut at_points)).unwrap()
        }]);
    assert!(on_grid == at_points);
    grid / points
}

/// Prints what ten times the layers cost, for sums of noises that fall off from their own places.
pub fn growth() {
    for (kind, is_masked) in [("cones", false), ("round islands", true)] {
        let term = |index: u32| {
            let [x, y] = [(0, 37), (1, 101)]
                .map(|(axis, stride)| Noise::coordinate(axis) - (index * stride % 256) as f32);
            let falloff = Noise::length([x, y]) * -0.05 + 1.0;
            Noise::perlin(index.into()).frequency(0.02)
                * if is_masked { falloff.max(Noise::constant(0.0)) } else { falloff }
        };
        let sum = |count: u32| {
            let parts = (0..count / 50)
                .map(|part| (1..50).fold(term(50 * part), |sum, index| sum + term(50 * part + index)));
            parts.reduce(|a, b| a + b).unwrap().build().unwrap()
        };
        let [mut many, mut few] = [sum(1000), sum(100)].map(|field| {
            let [mut values, mut dx, mut dy] = [(); 3].map(|()| vec![0.0; 256 * 256]);
            move || {
                field.fill_grid_with_gradient(&Grid::new([256; 2]), &mut values, [&mut dx, &mut dy]).unwrap()
            }
        });
        compare([&format!("a sum of 1000 {kind}, 256² with gradients"), "100"], 1, [&mut many, &mut few]);
    }
}
