//! Functions, moved positions, levels of detail and the generators that came with them.

use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Fractal, Function, Generator};

use crate::compare::{self, Axis};
use crate::support::catalogue::{FBM, scaled};
use crate::support::{Random, language, noise};

#[test]
fn each_matches_the_reference_at_points_and_on_grids() {
    let mut random = Random::new(41);
    for (_, spec) in language::all(41) {
        for sizes in [&[21][..], &[19, 21], &[17, 9, 3], &[16, 2, 2, 2]] {
            let mut lists = random.lists(sizes.len(), 21, 300.0);
            lists.iter_mut().flatten().for_each(|x| *x = f64::from(*x as f32));
            compare::points(&spec, &lists, &[0, 1, 21]);
            let axes: Vec<Axis> =
                sizes.iter().zip([-11, -7, 1000, -1]).map(|(&size, start)| Axis::new(size, start)).collect();
            compare::grid(&spec, &axes, true);
        }
    }
}

#[test]
fn each_matches_the_reference_at_borders_far_out_and_past_overflow() {
    let specials = [
        0.0,
        5e-324,
        4.0,
        8.0,
        12.0,
        3.3e7,
        1.7e12,
        1.8e16,
        1e20,
        3.5e38,
        1e300,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    let mut random = Random::new(42);
    let periodic = language::generators(42)
        .into_iter()
        .map(|(_, spec)| scaled(&Spec::Period(Box::new(spec), [3, 2, 1, 257]), 0.125));
    for spec in language::all(42)
        .into_iter()
        .map(|(_, spec)| spec)
        .chain(periodic)
        .filter(|spec| noise(spec).build().is_ok())
    {
        for dimensions in [2, 3 + random.below(2)] {
            let mut lists = random.lists(dimensions, 2 * specials.len(), 9.0);
            for (index, special) in specials.iter().flat_map(|&x| [x, -x]).enumerate() {
                lists[random.below(dimensions)][index] = special;
            }
            compare::points(&spec, &lists, &[2 * specials.len()]);
        }
    }
}

#[test]
fn functions_match_the_reference_on_hard_operands() {
    let hard = [
        0.0,
        1e-45,
        1e-38,
        8e-19,
        1e-8,
        0.5,
        1.0,
        1.5,
        2.0,
        3.0,
        130.0,
        8_388_609.0,
        16_777_216.0,
        2e18,
        1e30,
        f32::MAX,
    ];
    let mut random = Random::new(43);
    for (function, count) in language::FUNCTIONS {
        let mut operand = |_| {
            let (any, modest) =
                (f32::from_bits(random.word() as u32 % 0x7F80_0000), random.between(0.0, 9.0) as f32);
            let hard = random.pick(&hard);
            f64::from(random.pick(&[hard, hard, any, modest]) * random.pick(&[1.0, -1.0]))
        };
        let lists: Vec<Vec<f64>> = (0..count).map(|_| (0..1500).map(&mut operand).collect()).collect();
        compare::points(&Spec::Apply(function, (0..count).map(Spec::Coordinate).collect()), &lists, &[1500]);
        if let Function::Divide | Function::Pow = function {
            for constant in [2.0, -0.0, 1e-45, -3.0] {
                compare::points(
                    &Spec::Apply(function, vec![Spec::Coordinate(0), Spec::Constant(constant)]),
                    &lists[..1],
                    &[1500],
                );
            }
        }
    }
}

/// A patch's points are sifted once, sifted again from a copy, or sifted again from the whole table.
#[test]
fn large_tables_of_points_match_the_reference() {
    let mut random = Random::new(46);
    let layer = |seed, frequency| scaled(&Spec::Generator(Generator::Perlin(seed)), frequency);
    for (maps, count, frequency, blend) in
        [(2, 300, 0.004, 0.0), (3, 300, 0.02, 0.1), (8, 2500, 0.05, 0.0), (1, 40, 0.01, 9.0)]
    {
        let point = |number: usize| {
            let place = (0..maps).map(|_| random.between(-1.0, 1.0) as f32).collect();
            (
                place,
                if number % 50 < 3 { layer(number as u64 % 50, 0.1) } else { Spec::Constant(number as f32) },
            )
        };
        let spec = Spec::Nearest(
            (0..maps).map(|seed| layer(seed, frequency)).collect(),
            (0..count).map(point).collect(),
            blend,
        );
        compare::grid(&spec, &[Axis::new(37, -30), Axis::new(11, 5)], true);
        compare::points(&spec, &random.lists(2, 70, 300.0), &[70]);
    }
}

/// Cells of many rows and several blocks, with the axes in every order that the grid path takes or declines.
#[test]
fn large_cells_and_chosen_axes_match_the_reference() {
    for (_, spec) in language::generators(44) {
        let spec = Spec::Fractal(Box::new(scaled(&spec, 0.04)), Fractal { octaves: 2, ..FBM });
        compare::grid(&spec, &[Axis::new(67, -30), Axis::new(70, 5)], true);
        let turned = Spec::Rotate(Box::new(spec.clone()), [0.0, 0.0, 1.0], 20.0);
        compare::grid(&turned, &[Axis::new(35, -30), Axis::new(70, 5)], false);
        compare::grid(&spec, &[Axis::new(17, -30), Axis::new(35, 5), Axis::new(3, 0)], false);
    }
    let (_, map) = language::generators(44).swap_remove(4);
    for axes in [&[0, 2][..], &[1, 2], &[2, 0], &[3, 0, 1], &[3, 0, 1, 2], &[2]] {
        let spec = Spec::Axes(Box::new(scaled(&map, 0.05)), axes.to_vec());
        compare::grid(&spec, &[Axis::new(18, -9), Axis::new(70, 0), Axis::new(5, 3)], true);
    }
}

/// Few samples have their nearest border with a point beyond the neighbours, and those lie near a cell's side.
#[test]
fn edges_beyond_the_neighbours_match_the_reference() {
    let (mut random, (_, edge)) = (Random::new(45), language::generators(45).swap_remove(2));
    for spec in [Spec::Period(Box::new(edge.clone()), [70, 60, 50, 0]), edge] {
        for (dimensions, len) in [(2, 30_000), (3, 6_000)] {
            let mut lists = random.lists(dimensions, len, 300.0);
            for index in 0..len {
                let x = &mut lists[index % dimensions][index];
                *x = x.round() + 0.5 + (*x - x.round()) / 16.0;
            }
            compare::points(&spec, &lists, &[len]);
        }
        let spec = scaled(&spec, 0.17);
        compare::grid(&spec, &[Axis::new(200, -90), Axis::new(150, -70)], false);
        compare::grid(&spec, &[Axis::new(40, -9), Axis::new(30, -7), Axis::new(20, -5)], false);
    }
}
