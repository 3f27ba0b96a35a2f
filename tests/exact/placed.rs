//! Paths, stamps and blurs. The reference looks at every piece and every stamp, so these hold the indexes to brute force.

use scalar_reference::latest::{Filter, Heights, Image, Noise as Spec, Paths};
use scalar_reference::{Fractal, Function, Generator, Outside};

use crate::compare::{self, Axis};
use crate::support::catalogue::{FBM, scaled};
use crate::support::placed::{compositions, random_paths, random_stamps, wander};
use crate::support::{Random, rounds, terrain};

const CENTRES: [[f64; 2]; 4] = [[0.0; 2], [0.0; 2], [-300.0, 4e4], [3e9, -7e12]];
const WIDTH: f64 = 60.0;

fn hills(random: &mut Random) -> Spec {
    let one = scaled(&Spec::Generator(Generator::Perlin(random.word())), 0.03);
    Spec::Multiply(
        Box::new(Spec::Fractal(Box::new(one), Fractal { octaves: 2, ..FBM })),
        Box::new(Spec::Constant(20.0)),
    )
}

/// The same, perhaps under a step that changes how its samples come to it.
fn moved(random: &mut Random, spec: Spec, centre: [f64; 2]) -> Spec {
    let (own, to_origin) = (Box::new(spec.clone()), [centre[0], centre[1], 0.0, 0.0]);
    let about_centre = |step: &dyn Fn(Box<Spec>) -> Spec| {
        Spec::Shift(Box::new(step(Box::new(Spec::Shift(own.clone(), to_origin)))), to_origin.map(|x| -x))
    };
    match random.below(9) {
        0 => Spec::Warp(own, Box::new(hills(random)), 0.7),
        1 => about_centre(&|spec| Spec::Rotate(spec, [0.0, 0.0, 1.0], 35.0)),
        2 => about_centre(&|spec| Spec::Frequency(spec, [-0.7, 1.9, 1.0, 1.0])),
        3 => Spec::Finest(Box::new(Spec::Reseed(own, 9)), 20.0),
        4 if centre == [0.0; 2] => Spec::Frequency(own, [0.5, 1.5, -2.0, 1.0]),
        _ => spec,
    }
}

/// On a grid that is fine, coarse or reversed, and at points that lie close together, far apart and nowhere.
fn check(random: &mut Random, spec: &Spec, centre: [f64; 2], dimensions: usize, points: usize) {
    let (fields, step) = (compare::fields_of(spec), random.pick(&[1.0, 1.0, 0.25, -1.5, 9.0]));
    let sizes = if dimensions == 2 {
        random.pick(&[[97, 70, 1], [33, 130, 1], [300, 3, 1], [1, 50, 1]])
    } else {
        [35, 19, 7]
    };
    let axis = |axis: usize| Axis {
        size: sizes[axis],
        start: sizes[axis] as i64 / -2,
        origin: *centre.get(axis).unwrap_or(&0.0),
        step,
    };
    compare::grid_of_fields(&fields, spec, &(0..dimensions).map(axis).collect::<Vec<_>>(), true);

    let mut lists = random.lists(dimensions, points, WIDTH);
    (0..2).for_each(|axis| lists[axis].iter_mut().for_each(|x| *x += centre[axis]));
    for (place, x) in [f64::NAN, 1e300, -1e40, 5e16].into_iter().enumerate().take(random.pick(&[0, 4])) {
        lists[place % 2][3 * place] = x;
    }
    compare::points_of(&fields, spec, &lists, &[1, points]);
}

#[test]
fn named_ones_match_the_reference() {
    let random = &mut Random::new(1);
    for (_, spec) in compositions(7).into_iter().take(rounds(100)) {
        check(random, &spec, [0.0; 2], 2, 20);
    }
}

#[test]
fn paths_match_the_reference() {
    let random = &mut Random::new(2);
    for round in 0..rounds(120) {
        let centre = random.pick(&CENTRES);
        let paths = Box::new(random_paths(random, centre, WIDTH));
        let spec = moved(random, [Spec::Path, Spec::Along][round % 2](paths), centre);
        check(random, &spec, centre, if round % 10 < 2 { 3 } else { 2 }, 40);
    }
}

#[test]
fn heights_from_a_layer_match_the_reference() {
    let random = &mut Random::new(3);
    for _ in 0..rounds(20) {
        let centre = random.pick(&CENTRES);
        let heights = Heights {
            layer: hills(random),
            smoothing: random.pick(&[40.0, 150.0]),
            grade: random.pick(&[None, Some(0.0), Some(0.05)]),
        };
        let mut paths =
            Paths { heights: Some(heights), reach: 15.0, ..random_paths(random, centre, WIDTH / 2.0) };
        paths.is_smooth &= paths.outlines.is_empty();
        // A branch that starts on a corner of another line, and one that stops just short of it.
        let corner = paths.lines.first().map(|line| line[line.len() / 2]);
        paths.lines.extend(corner.iter().flat_map(|&[x, y, _]| {
            [0.0, 0.7].map(|gap| vec![[x + gap, y, 0.0], [x + 30.0, y + gap * 40.0, 0.0]])
        }));
        let spec = moved(random, Spec::Along(Box::new(paths)), centre);
        check(random, &spec, centre, 2, 16);
    }
}

/// So many that the index is asked again for smaller patches, and for the nearest piece.
#[test]
fn large_networks_match_the_reference() {
    let random = &mut Random::new(4);
    for (round, reach) in [2.0, 40.0, 1e4, 1e4, 7.0].into_iter().enumerate().take(rounds(5)) {
        let lines = (0..150).map(|_| wander(random, [0.0; 2], 200.0, 4)).collect();
        let ring = |radius: f64, x: f64| {
            let point = |k: i32| (f64::from(k) * std::f64::consts::TAU / 400.0, radius + f64::from(k % 3));
            (0..400)
                .map(point)
                .map(|(angle, radius)| [x + radius * angle.cos(), radius * angle.sin(), angle])
                .collect()
        };
        let paths = Paths {
            lines,
            outlines: vec![vec![ring(70.0, 0.0), ring(9.0, 0.0)], vec![ring(30.0, 60.0)]],
            reach,
            is_smooth: false,
            heights: None,
        };
        check(random, &[Spec::Path, Spec::Along][round / 3](Box::new(paths)), [0.0; 2], 2, 100);
    }
}

#[test]
fn a_road_that_its_mask_skips_matches_the_reference() {
    let random = &mut Random::new(5);
    for _ in 0..rounds(10) {
        let road = Box::new(Paths { reach: 12.0, ..random_paths(random, [0.0; 2], 3.0 * WIDTH) });
        let mask = Spec::Apply(
            Function::Smoothstep,
            vec![Spec::Constant(3.0), Spec::Constant(12.0), Spec::Path(road.clone())],
        );
        let ground = Spec::Blend(Box::new(Spec::Along(road)), Box::new(hills(random)), Box::new(mask));
        compare::grid(&ground, &[Axis::new(257, -128), Axis::new(200, -100)], true);
        compare::points(&Spec::Slope(Box::new(ground)), &random.lists(2, 8, WIDTH), &[8]);
    }
}

#[test]
fn stamps_match_the_reference() {
    let random = &mut Random::new(6);
    for round in 0..rounds(70) {
        let centre = random.pick(&CENTRES);
        let cone = Spec::Apply(Function::Length, (0..3).map(Spec::Coordinate).collect());
        let shapes = [hills(random), cone, Spec::Coordinate(1), Spec::Constant(-3e38)];
        let shape = random.pick(&shapes);
        let stamps = Spec::Stamps(Box::new(random_stamps(random, centre, WIDTH, shape)));
        let spec = moved(random, stamps, centre);
        check(random, &spec, centre, if round % 4 == 0 { 3 } else { 2 }, 24);
    }
}

#[test]
fn stamps_within_stamps_match_the_reference() {
    let random = &mut Random::new(7);
    for _ in 0..rounds(5) {
        let road = Spec::Path(Box::new(Paths { is_smooth: false, ..random_paths(random, [0.0; 2], 9.0) }));
        let inner = Spec::Stamps(Box::new(random_stamps(random, [0.0; 2], 20.0, road)));
        let outer = Spec::Stamps(Box::new(random_stamps(random, [0.0; 2], WIDTH, inner)));
        compare::points(&outer, &random.lists(2, 24, WIDTH), &[24]);
        compare::points(&Spec::Derivative(Box::new(outer), 0), &random.lists(2, 4, WIDTH), &[4]);
    }
}

#[test]
fn blurs_match_the_reference() {
    let random = &mut Random::new(8);
    for _ in 0..rounds(15) {
        let (centre, distance) = (random.pick(&CENTRES), random.pick(&[0.6, 5.0, 16.0, 900.0]));
        let one_axis = Spec::Frequency(Box::new(Spec::Generator(Generator::White(2))), [0.0, 0.3, 0.0, 0.0]);
        let maps =
            [Spec::Generator(Generator::Value(1)), one_axis, Spec::Coordinate(0), Spec::Constant(-0.0)];
        let blurred = Spec::Blur(Box::new(random.pick(&maps)), distance);
        let spec = moved(random, blurred, centre);
        check(random, &spec, centre, 2, 16);
    }
    let map = Spec::Axes(Box::new(Spec::Blur(Box::new(hills(random)), 9.0)), vec![2, 0]);
    check(random, &map, [0.0; 2], 3, 16);
    compare::points(&Spec::Derivative(Box::new(map), 2), &random.lists(3, 3, WIDTH), &[3]);
}

#[test]
fn a_blur_of_what_overflows_is_nan() {
    let huge = |spec| Box::new(Spec::Shift(Box::new(Spec::Frequency(spec, [1e38; 4])), [0.0; 4]));
    let map = (0..7).fold(Box::new(Spec::Generator(Generator::Value(1))), |spec, _| huge(spec));
    let spec = Spec::Frequency(Box::new(Spec::Blur(huge(map), 100.0)), [1e-3; 4]);
    let (field, at) = (crate::support::noise(&spec).build().unwrap(), [[0.0, 0.0], [1e8, 0.0]]);
    let values =
        at.map(|at| (field.at(at).to_bits(), scalar_reference::latest::sample(&spec, &at).value.to_bits()));
    assert!(
        values.iter().all(|(own, reference)| own == reference)
            && values[0].0 != values[1].0
            && values[1].0 == 0x7FC0_0000,
        "{values:x?}"
    );
}

#[test]
fn a_turned_image_matches_the_reference_beyond_its_edges() {
    for filter in [Filter::Cubic, Filter::Linear, Filter::Nearest, Filter::Smooth] {
        let image =
            Image { span: [90.0, 40.0, 0.0, 0.0], ..terrain::image(&[30, 20], filter, Outside::Value(-2.0)) };
        let sides = [Outside::Repeat, Outside::Value(0.5), Outside::Clamp];
        for image in [Spec::Image(image.clone()), Spec::OutsideAxes(image, sides)] {
            compare::grid(
                &Spec::Rotate(Box::new(image), [0.0, 0.0, 1.0], 30.0),
                &[Axis::new(300, -150), Axis::new(160, -40)],
                true,
            );
        }
    }
}
