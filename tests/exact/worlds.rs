//! Random worlds, on grids and lists large enough for work to be shared, hoisted and skipped.

use lanenoise::{Fields, Grid, Noise};

use crate::compare::{self, Axis};
use crate::support::{Random, bits, cloned, graphs, kernels, noise, rounds};

#[test]
fn random_worlds_match_the_reference_on_grids() {
    let mut random = Random::new(21);
    let shapes: [&[usize]; 8] = [
        &[150, 90],
        &[150, 90],
        &[64, 40],
        &[8, 300, 12],
        &[20, 9, 130],
        &[1, 60, 50],
        &[5000],
        &[16, 9, 9, 3],
    ];
    let mut compared = 0;
    for round in 0..rounds(200) {
        let spec = graphs::world(&mut random);
        let mut axes: Vec<Axis> =
            random.pick(&shapes).iter().map(|&size| Axis::new(size, random.pick(&[0, -70, 900]))).collect();
        let odd = random.below(axes.len());
        axes[odd] = match random.below(16) {
            0 => Axis { origin: 1e302, step: 1e300, ..axes[odd] },
            1 => Axis { origin: -0.0, step: -0.0, ..axes[odd] },
            2 | 3 => Axis { step: -0.1, ..axes[odd] },
            _ => axes[odd],
        };
        if noise(&spec).build().is_ok() {
            compare::grid(&spec, &axes, round % 3 == 0);
            compared += 1;
        }
    }
    assert!(compared > rounds(170), "only {compared} random worlds could be built");
}

/// Points that lie close together are skipped together.
#[test]
fn random_worlds_match_the_reference_on_clustered_points() {
    let mut random = Random::new(22);
    for round in 0..rounds(60) {
        let (spec, dimensions) = (graphs::world(&mut random), 1 + random.below(4));
        let mut lists = random.lists(dimensions, 1100, 3.0);
        for list in &mut lists {
            let centre = random.between(-500.0, 500.0);
            list.iter_mut().for_each(|x| *x = f64::from((*x + centre) as f32));
        }
        if round % 4 == 0 {
            lists[random.below(dimensions)][random.below(1100)] = random.pick(&[f64::INFINITY, 1e305, -0.0]);
        }
        if noise(&spec).build().is_ok() {
            compare::points(&spec, &lists, &[1100]);
        }
    }
}

#[test]
fn worlds_of_nested_choices_match_the_reference() {
    let mut random = Random::new(24);
    // At the widest step, a grid's samples are packed as scattered points are.
    let grids: [(&[usize], f64); 5] =
        [(&[70, 50], 1.0), (&[8, 150, 6], 1.0), (&[60, 40], 90.0), (&[16, 16], 2.0), (&[12, 9, 20], 70.0)];
    for round in 0..rounds(10) {
        let (size, step) = grids[round % grids.len()];
        let spec = graphs::nested_world(&mut random, size.len() == 3);
        let axes: Vec<Axis> =
            size.iter().map(|&size| Axis { step, ..Axis::new(size, random.pick(&[0, -70])) }).collect();
        compare::grid(&spec, &axes, round % 2 == 0);
    }
}

/// Each layer is read by a sum and then by a chain of maxima, so all are alive at once.
#[test]
fn more_results_than_the_work_space_holds_keep_their_bits() {
    let layers: Vec<Noise> = (0..700).map(|seed| Noise::value(seed).frequency(0.05)).collect();
    let tree = |join: fn(Noise, Noise) -> Noise| {
        let parts = layers.chunks(25).map(|part| part.iter().cloned().reduce(join).unwrap());
        parts.reduce(join).unwrap()
    };
    let plain = tree(|a, b| a + b) + tree(|a, b| a - b);
    let masked = plain.clone() * Noise::perlin(1).frequency(0.01).clamp(0.0, 1.0) + 1.0;
    for noise in [plain, masked] {
        let (field, grid) = (noise.build().unwrap(), Grid::new([70, 60]));
        let [mut values, mut dx, mut dy, mut points] = [(); 4].map(|()| vec![0.0; 70 * 60]);
        field.fill_grid_with_gradient(&grid, &mut values, [&mut dx, &mut dy]).unwrap();
        let [xs, ys] = [|i| i % 70, |i| i / 70]
            .map(|of: fn(u32) -> u32| (0..70 * 60).map(|i| f64::from(of(i))).collect::<Vec<_>>());
        field.fill_points([&xs[..], &ys[..]], &mut points).unwrap();
        assert!(bits(&points) == bits(&values));
        for i in (0..70 * 60).step_by(97) {
            let (value, gradient) = field.at_with_gradient([xs[i], ys[i]]);
            assert_eq!(
                bits(&[values[i], dx[i], dy[i]]),
                bits(&[value, gradient[0], gradient[1]]),
                "sample {i}"
            );
        }
    }
}

#[test]
fn several_outputs_have_the_bits_of_their_own_fields() {
    const LEN: usize = 70 * 50 * 3;
    let mut random = Random::new(23);
    for round in 0..rounds(40) {
        let layers = graphs::layers(&mut random, 9);
        // The same layer may come twice.
        let noises =
            [layers[8].clone(), random.pick(&layers), random.pick(&layers)].map(|spec| cloned(&spec));
        let Ok(together) = Fields::new(noises.clone()) else { continue };
        let together = together.with_kernel(random.pick(&kernels())).unwrap();
        let grid = Grid::new([70, 50, 3]).start([-30, -9, 0]).step([
            1.0,
            if round % 8 == 0 { 1e306 } else { 1.0 },
            1.0,
        ]);
        let lists = random.lists(3, LEN, 40.0);
        let (points, position) = ([&lists[0][..], &lists[1][..], &lists[2][..]], [3.0, -0.0, 7.5]);

        // For each output, values and then sloped values: on the grid, and at the points.
        let mut got = [(); 3].map(|()| [(); 10].map(|()| vec![0.0; LEN]));
        together.fill_grid(&grid, &mut got.each_mut().map(|planes| &mut planes[0][..])).unwrap();
        together.fill_points(points, &mut got.each_mut().map(|planes| &mut planes[1][..])).unwrap();
        for first in [2, 6] {
            let (mut values, mut slopes): (Vec<_>, Vec<_>) = got
                .iter_mut()
                .map(|planes| match &mut planes[first..first + 4] {
                    [value, dx, dy, dz] => (&mut value[..], [dx, dy, dz].map(|slope| &mut slope[..])),
                    _ => unreachable!(),
                })
                .unzip();
            match first {
                2 => together.fill_grid_with_gradient(&grid, &mut values, &mut slopes),
                _ => together.fill_points_with_gradient(points, &mut values, &mut slopes),
            }
            .unwrap();
        }
        let (mut plain, mut sloped, mut gradients) = ([0.0; 3], [0.0; 3], [[0.0; 3]; 3]);
        together.at(position, &mut plain).unwrap();
        together.at_with_gradient(position, &mut sloped, &mut gradients).unwrap();
        let mut ranges = [(0.0, 0.0); 3];
        together.range([0.0; 3], position, &mut ranges).unwrap();

        for (output, noise) in noises.iter().enumerate() {
            let (alone, mut want) = (noise.build().unwrap(), [(); 10].map(|()| vec![0.0; LEN]));
            let [a, b, c, d, e, f, g, h, i, j] = &mut want;
            alone.fill_grid(&grid, a).unwrap();
            alone.fill_points(points, b).unwrap();
            alone.fill_grid_with_gradient(&grid, c, [d, e, f]).unwrap();
            alone.fill_points_with_gradient(points, g, [h, i, j]).unwrap();
            assert!(bits(&got[output].concat()) == bits(&want.concat()), "output {output} of {together:?}");
            let (value, gradient) = alone.at_with_gradient(position);
            assert_eq!(bits(&[plain[output], sloped[output]]), bits(&[value; 2]), "{noise:?}");
            assert_eq!(bits(&gradients[output]), bits(&gradient), "{noise:?}");
            assert_eq!(ranges[output], alone.range([0.0; 3], position).unwrap());
            assert_eq!(together.bounds(3).unwrap()[output], alone.bounds(3).unwrap());
        }
    }
}
