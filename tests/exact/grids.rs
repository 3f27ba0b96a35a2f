//! Grids, whole and in chunks.

use scalar_reference::Fractal;
use scalar_reference::latest::Noise as Spec;

use crate::compare::{self, Axis, grid_of};
use crate::support::catalogue::{self, FBM, compositions, generators, kinds, scaled};
use crate::support::{Random, bits, fields, fill, language, noise, rounds};

fn axes(sizes: &[usize]) -> Vec<Axis> {
    sizes.iter().zip([-11, -7, 1000, -1]).map(|(&size, start)| Axis::new(size, start)).collect()
}

#[test]
fn every_generator_and_step_matches_the_reference() {
    let generators = generators(7).into_iter().map(|(name, spec)| (name, scaled(&spec, 0.125)));
    for (_, spec) in generators.chain(compositions(7)) {
        for sizes in [&[21][..], &[19, 21], &[17, 9, 3], &[16, 2, 2, 2]] {
            compare::grid(&spec, &axes(sizes), true);
        }
    }
}

/// 70 is past a tile's 64 columns, and a band's 64 rows or slices.
#[test]
fn every_size_matches_the_reference() {
    for (_, spec) in kinds(8) {
        let spec = Spec::Fractal(Box::new(scaled(&spec, 0.07)), Fractal { octaves: 2, ..FBM });
        for size in 0..=70 {
            compare::grid(&spec, &axes(&[size, 4]), size % 8 == 1);
            compare::grid(&spec, &axes(&[if size < 60 { 1 } else { 16 }, size]), false);
            compare::grid(&spec, &axes(&[1, 1, size]), false);
        }
    }
}

/// Sizes past each limit of the grid paths: 256 and 2048 columns, 1024 rows, the panel that many
/// octaves leave room for, the edges that small cells fill, and a composed field's box.
#[test]
fn large_grids_match_the_reference() {
    let [perlin, simplex, value, classic, cellular] = [0, 1, 2, 3, 4].map(|i| kinds(9)[i].1.clone());
    let fbm = |spec, frequency, octaves, lacunarity| {
        Spec::Fractal(Box::new(scaled(spec, frequency)), Fractal { octaves, lacunarity, gain: 0.9, ..FBM })
    };
    let sum = Spec::Add(Box::new(scaled(&perlin, 0.01)), Box::new(scaled(&value, 0.1)));
    for (spec, sizes) in [
        (fbm(&perlin, 0.01, 2, 2.0), &[2051, 3][..]),
        (fbm(&classic, 0.3, 1, 2.0), &[17, 1027]),
        (fbm(&perlin, 0.001, 64, 1.2), &[131, 3]),
        (fbm(&value, 1.7, 64, 1.01), &[65, 3, 2]),
        (fbm(&perlin, 0.6, 3, 2.0), &[65, 66, 3]),
        (fbm(&perlin, 0.05, 2, 2.0), &[33, 33, 9]),
        (scaled(&simplex, 0.02), &[259, 67]),
        (scaled(&cellular, 0.02), &[259, 67]),
        (sum.clone(), &[261, 130]),
        (sum, &[70, 66, 9]),
    ] {
        compare::grid(&spec, &axes(sizes), false);
    }
}

/// A wide grid's first tile is shortened by where its output starts.
#[test]
fn an_output_may_start_anywhere_in_a_cache_line() {
    for (octaves, width) in [(1, 512), (3, 528), (64, 512)] {
        let grid = lanenoise::Grid::new([width, 2]).start([-11, 5]);
        for field in
            fields(&lanenoise::Noise::perlin(4).frequency(0.01).fbm(octaves).lacunarity(1.1).gain(0.9))
        {
            let want: Vec<f32> = (0..2 * width)
                .map(|i| field.at([(i % width) as f64 - 11.0, (i / width + 5) as f64]))
                .collect();
            let mut buffer = vec![0.0; 2 * width + 16];
            for first in 0..if field.kernel() == lanenoise::Kernel::Scalar { 1 } else { 16 } {
                let out = &mut buffer[first..][..2 * width];
                field.fill_grid(&grid, out).unwrap();
                assert!(bits(out) == bits(&want), "{field:?} differs from float {first} on");
            }
        }
    }
}

/// Cells of many rows, so that every generator shares work, over more than one box and one band.
#[test]
fn gradients_on_large_cells_match_the_reference() {
    for (_, spec) in kinds(12) {
        compare::grid(&scaled(&spec, 0.03), &axes(&[259, 67]), true);
    }
    for (_, spec) in generators(12) {
        let spec = Spec::Fractal(Box::new(scaled(&spec, 0.0625)), Fractal { octaves: 2, ..FBM });
        compare::grid(&spec, &axes(&[41, 70]), true);
        compare::grid(&spec, &axes(&[17, 35, 3]), true);
    }
}

/// Slices across y, grids that are long only along z or w, and cubes with cells of many rows.
#[test]
fn slices_and_thin_grids_match_the_reference() {
    for (name, spec) in generators(13).into_iter().chain(language::generators(13)) {
        let spec =
            Spec::Fractal(Box::new(scaled(&spec, 0.05)), Fractal { octaves: 2, lacunarity: 6.0, ..FBM });
        for sizes in [&[19, 1, 70][..], &[16, 2, 9], &[18, 25, 2]] {
            compare::grid(&spec, &axes(sizes), false);
        }
        if ["perlin", "simplex"].contains(&&name[..]) {
            for sizes in [
                &[1, 1, 1, 1300][..],
                &[3, 1, 2, 90],
                &[9, 5, 1, 70],
                &[16, 4, 130],
                &[2, 600],
                &[3, 900],
                &[7, 3, 70],
            ] {
                compare::grid(&spec, &axes(sizes), true);
                compare::grid(
                    &Spec::Warp(Box::new(spec.clone()), Box::new(spec.clone()), 3.0),
                    &axes(sizes),
                    false,
                );
            }
        }
    }
}

#[test]
fn far_and_faulty_grids_match_the_reference() {
    let strange = [
        Axis { start: i64::MAX - 17, ..Axis::new(18, 0) },
        Axis { start: i64::MIN, step: 1e-18, ..Axis::new(18, 0) },
        Axis { origin: 1e15, step: 0.01, ..Axis::new(18, 0) },
        Axis { origin: 1.7e308, step: 1e306, ..Axis::new(18, 0) },
        Axis { origin: -0.0, step: -0.0, ..Axis::new(18, 0) },
        Axis { step: f64::INFINITY, ..Axis::new(18, -3) },
        Axis { origin: f64::NAN, ..Axis::new(18, 0) },
    ];
    let mut specs: Vec<Spec> = kinds(10).into_iter().map(|(_, spec)| scaled(&spec, 0.1)).collect();
    specs.extend([
        Spec::Constant(2.0),
        scaled(&specs[0], 10.3),
        scaled(&specs[0], 3e38),
        Spec::Shift(Box::new(specs[0].clone()), [1e306; 4]),
    ]);
    for spec in &specs {
        for axis in strange {
            let plain = Axis::new(17, 0);
            for axes in [
                &[axis][..],
                &[plain, axis],
                &[axis, Axis::new(5, 0)],
                &[Axis::new(2, 0), Axis::new(2, 0), axis],
            ] {
                compare::grid(spec, axes, true);
            }
        }
    }
}

#[test]
fn random_grids_match_the_reference() {
    let mut random = Random::new(11);
    for round in 0..rounds(250) as u32 {
        let spec = catalogue::random(&mut random, round % 4);
        let most: &[usize] = random.pick(&[&[80][..], &[40, 20], &[40, 20], &[24, 10, 4], &[18, 3, 2, 2]]);
        let axes = most.iter().map(|&most| Axis {
            size: 1 + random.below(most),
            start: random.pick(&[0, -9, 1_000_000_007]),
            origin: random.pick(&[0.0, 0.0, 0.3]),
            step: random.pick(&[1.0, 1.0, 0.1, -0.25]),
        });
        let axes: Vec<Axis> = axes.collect();
        if noise(&spec).build().is_ok() {
            compare::grid(&spec, &axes, round % 3 == 0);
        }
    }
}

#[test]
fn chunks_match_the_whole_grid() {
    let mut random = Random::new(12);
    let whole = [(45, -20), (23, -9), (3, -1)].map(|(size, start)| Axis {
        origin: 0.1,
        step: 0.7,
        ..Axis::new(size, start)
    });
    for (_, spec) in compositions(12).into_iter().step_by(4) {
        let fields = fields(&noise(&spec));
        let expected = bits(&fill(&fields[0], &grid_of::<3>(&whole)));
        let halves = whole.map(|axis| {
            let cut = 1 + random.below(axis.size - 1);
            [
                Axis { size: cut, ..axis },
                Axis { size: axis.size - cut, start: axis.start + cut as i64, ..axis },
            ]
        });
        for chunk in 0..8 {
            let [x, y, z] = [0, 1, 2].map(|axis| halves[axis][chunk >> axis & 1]);
            let field = random.pick(&fields);
            for (row, got) in bits(&fill(&field, &grid_of::<3>(&[x, y, z]))).chunks(x.size).enumerate() {
                let [i, j, k] =
                    [x.start + 20, y.start + 9 + (row % y.size) as i64, z.start + 1 + (row / y.size) as i64];
                assert_eq!(
                    got,
                    &expected[(i + 45 * (j + 23 * k)) as usize..][..x.size],
                    "row {row} of {:?}: {field:?}",
                    [x, y, z]
                );
            }
        }
    }
}
