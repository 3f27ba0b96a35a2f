//! Images, interpolation and gullies, on the shapes that take each of their paths.

use lanenoise::{Fields, Grid, Noise};
use scalar_reference::latest::{Filter, Gullies, Image, Noise as Spec};
use scalar_reference::{Fractal, Function, Generator, Outside};

use crate::compare::{self, Axis};
use crate::support::catalogue::{FBM, scaled};
use crate::support::terrain::image;
use crate::support::{Random, bits, fill, kernels};

fn perlin(seed: u64, frequency: f32) -> Spec {
    scaled(&Spec::Generator(Generator::Perlin(seed)), frequency)
}

fn stepped(size: usize, start: i64, step: f64) -> Axis {
    Axis { step, ..Axis::new(size, start) }
}

fn warped(spec: &Spec) -> Spec {
    Spec::Warp(Box::new(spec.clone()), Box::new(perlin(9, 0.03)), 6.0)
}

#[test]
fn images_match_the_reference_stretched_shrunk_and_warped() {
    let mut random = Random::new(51);
    for filter in [Filter::Cubic, Filter::Linear, Filter::Nearest, Filter::Smooth] {
        for outside in [Outside::Clamp, Outside::Repeat, Outside::Value(3.0)] {
            for size in [&[1][..], &[2, 1], &[23, 19], &[6, 5, 7]] {
                let spec = Spec::Image(image(size, filter, outside));
                for step in [0.125, 1.0, -2.3] {
                    compare::grid(&spec, &[stepped(45, -9, step), stepped(21, -7, step)], true);
                    compare::grid(
                        &spec,
                        &[stepped(5, -1, step), stepped(9, 1, step), stepped(6, -2, step)],
                        step != 1.0,
                    );
                }
                compare::grid(&warped(&spec), &[Axis::new(37, -5), Axis::new(11, 2)], true);
                let mut lists = random.lists(3, 300, 30.0);
                for (index, far) in
                    [-0.5, 1.5, -1e-9, 7e7, -1.3e8, 1.1e15, -3e15, 1e300].into_iter().enumerate()
                {
                    (lists[0][index], lists[1][10 + index]) = (far, far);
                }
                compare::points(&spec, &lists, &[1, 300]);
            }
        }
    }
}

#[test]
fn images_with_another_outside_along_each_axis_match_the_reference() {
    let [clamp, repeat, value] = [Outside::Clamp, Outside::Repeat, Outside::Value(3.0)];
    for filter in [Filter::Cubic, Filter::Nearest, Filter::Smooth] {
        for sides in [[repeat, clamp, value], [clamp, value, repeat], [value, repeat, clamp]] {
            for size in [&[7, 5][..], &[3, 4, 2]] {
                let spec = Spec::OutsideAxes(image(size, filter, clamp), sides);
                compare::grid(
                    &spec,
                    &[stepped(37, -9, 0.4), stepped(21, -7, 0.6), stepped(7, -3, 0.9)],
                    true,
                );
                compare::points(&spec, &Random::new(53).lists(3, 100, 12.0), &[1, 100]);
            }
        }
    }
}

#[test]
fn grids_that_are_cut_into_tiles_match_the_reference() {
    let picture = |size: &[usize]| Spec::Image(image(size, Filter::Cubic, Outside::Repeat));
    compare::grid(&picture(&[301, 200]), &[stepped(2700, -9, 0.3), stepped(40, 3, 5.1)], true);
    compare::grid(
        &picture(&[9, 30, 40]),
        &[stepped(33, 0, 0.3), stepped(70, 3, 0.7), stepped(40, 3, 4.1)],
        false,
    );
    let coarse = Spec::Interpolate(Box::new(perlin(1, 0.03)), [4.0, 8.0, 4.0, 0.0], Filter::Linear);
    compare::grid(&coarse, &[Axis::new(70, -9), Axis::new(90, 3), Axis::new(67, -30)], false);
    compare::grid(&coarse, &[stepped(30, -9, 9.5), stepped(30, 3, 17.0), stepped(30, 1, 16.0)], true);
}

#[test]
fn pixels_of_any_size_and_either_zero_match_the_reference() {
    let mut random = Random::new(52);
    let samples: Vec<f32> =
        (0..64).map(|_| random.pick(&[f32::MAX, f32::MIN, -0.0, -0.0, -0.0, 0.0, 1e-45])).collect();
    for filter in [Filter::Cubic, Filter::Linear] {
        let spec = Spec::Image(Image { samples: samples.clone(), ..image(&[8, 8], filter, Outside::Clamp) });
        for spec in [Spec::Interpolate(Box::new(spec.clone()), [1.0, 2.0, 3.0, 0.0], filter), spec] {
            compare::grid(&spec, &[stepped(40, -3, 0.25), stepped(33, -3, 0.25), Axis::new(3, 0)], true);
        }
    }
    let smooth = Spec::Image(Image { samples, ..image(&[8, 8], Filter::Smooth, Outside::Clamp) });
    compare::grid(&smooth, &[stepped(40, -3, 0.25), stepped(33, -3, 0.25)], true);
}

#[test]
fn interpolation_matches_the_reference_on_fine_and_coarse_grids() {
    let map = Spec::Axes(Box::new(perlin(2, 0.02)), vec![0, 2]);
    let solid = Spec::Min(
        Box::new(Spec::Subtract(Box::new(map.clone()), Box::new(scaled(&Spec::Coordinate(1), 0.05)))),
        Box::new(perlin(3, 0.1)),
    );
    let twice = Spec::Interpolate(Box::new(solid.clone()), [0.0, 5.0, 0.0, 0.0], Filter::Linear);
    for inner in [map, solid, twice] {
        for (cells, filter) in [
            ([4.0, 8.0, 4.0, 0.0], Filter::Linear),
            ([4.0, 0.0, 0.3, 2.0], Filter::Linear),
            ([0.0, 3.0, 5.0, 0.0], Filter::Cubic),
        ] {
            let spec = Spec::Interpolate(Box::new(inner.clone()), cells, filter);
            for step in [1.0, 8.0, -11.3] {
                compare::grid(
                    &spec,
                    &[stepped(17, -9, step), stepped(20, -7, step), stepped(6, 2, step)],
                    step != 8.0,
                );
            }
            compare::grid(
                &spec,
                &[Axis::new(3, 0), Axis::new(4, 0), Axis::new(2, 0), Axis::new(5, -2)],
                true,
            );
            compare::grid(
                &warped(&scaled(&spec, 0.5)),
                &[Axis::new(19, -5), Axis::new(9, 2), Axis::new(5, 0)],
                true,
            );
        }
    }
}

#[test]
fn gullies_match_the_reference_on_any_ground() {
    let hills = Spec::Fractal(Box::new(perlin(4, 0.004)), Fractal { fold: -1, ..FBM });
    let mask =
        Spec::Apply(Function::Smoothstep, vec![Spec::Constant(0.0), Spec::Constant(3.0), perlin(5, 0.01)]);
    let cliffs = Spec::Multiply(Box::new(hills.clone()), Box::new(Spec::Constant(3e38)));
    let mut random = Random::new(53);
    for (map, depth) in [
        (hills.clone(), mask),
        (hills, Spec::Constant(-0.1)),
        (cliffs, Spec::Constant(1e-40)),
        (Spec::Coordinate(1), Spec::Constant(5.0)),
        (Spec::Constant(-0.0), Spec::Constant(0.0)),
    ] {
        let gullies = Box::new(Gullies { map, size: 60.0, depth, octaves: 5 });
        let both = Spec::Add(Box::new(Spec::Crests(gullies.clone())), Box::new(Spec::Gullies(gullies)));
        compare::grid(&both, &[Axis::new(131, -60), Axis::new(70, 5)], true);
        compare::grid(&both, &[stepped(9, -4, 170.0), stepped(7, 1 << 30, 90.0)], false);
        compare::grid(&warped(&both), &[Axis::new(50, -60), Axis::new(50, 5)], true);
        compare::grid(
            &Spec::Axes(Box::new(both.clone()), vec![2, 0]),
            &[Axis::new(9, 0), Axis::new(3, 5), Axis::new(9, 5)],
            true,
        );
        compare::points(&both, &random.lists(2, 200, 1e4), &[200]);
    }
}

/// Each of the two results is wanted in other places, so they are packed, gathered and skipped apart.
#[test]
fn both_results_of_gullies_keep_their_bits_under_masks() {
    let land = (Noise::perlin(1).frequency(0.003).fbm(3) * 90.0).gullies(70.0, 9.0, 4);
    let mask = |seed, frequency| Noise::perlin(seed).frequency(frequency).smoothstep(0.2, 0.3);
    let (grid, crests) = (Grid::new([200, 150]).step(3.0), land.clone().crests());
    for frequency in [0.002, 0.3] {
        let parts = [land.clone(), mask(2, frequency), crests.clone(), mask(3, frequency)];
        let [a, b, c, d] = parts.each_ref().map(|part| fill(&part.build().unwrap(), &grid));
        let expected: Vec<f32> = (0..a.len()).map(|i| a[i] * b[i] + c[i] * d[i] + 1.0).collect();
        let [a, b, c, d] = parts;
        for kernel in kernels() {
            let fields = Fields::new([a.clone() * b.clone() + c.clone() * d.clone() + 1.0])
                .unwrap()
                .with_kernel(kernel)
                .unwrap();
            let mut values = vec![0.0; expected.len()];
            fields.fill_grid(&grid, &mut [&mut values]).unwrap();
            assert!(bits(&values) == bits(&expected), "{kernel}");
        }
    }
}
