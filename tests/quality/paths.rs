//! Distances to paths are true ones, and their heights make roads.

use lanenoise::{Field, Grid, Noise, Paths};
use scalar_reference::latest::Noise as Spec;

use crate::support::placed::random_paths;
use crate::support::{Random, fill, noise};
use crate::{check_ranges, share_of_wrong_slopes};

fn along(paths: Paths) -> Field {
    Noise::path(paths).along().build().unwrap()
}

fn hills() -> Noise {
    Noise::perlin(3).frequency(1.0 / 300.0).fbm(6) * 200.0
}

/// In `f64`, with the angle that each ring sweeps for what is inside.
fn true_distance(paths: &scalar_reference::latest::Paths, [x, y]: [f64; 2]) -> f64 {
    let to_piece = |a: &[f64; 3], b: &[f64; 3]| {
        let ([px, py], [dx, dy]) = ([x - a[0], y - a[1]], [b[0] - a[0], b[1] - a[1]]);
        let t = ((px * dx + py * dy) / (dx * dx + dy * dy).max(1e-300)).clamp(0.0, 1.0);
        (px - t * dx).hypot(py - t * dy)
    };
    let swept = |a: &[f64; 3], b: &[f64; 3]| {
        let ([ax, ay], [bx, by]) = ([a[0] - x, a[1] - y], [b[0] - x, b[1] - y]);
        (ax * by - ay * bx).atan2(ax * bx + ay * by)
    };
    let lines = paths.lines.iter().flat_map(|line| line.iter().zip(line.iter().skip(1).chain(line.last())));
    let outlines = paths.outlines.iter().map(|rings| {
        let edges = || rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let turns = (edges().map(|(a, b)| swept(a, b)).sum::<f64>() / std::f64::consts::TAU).round();
        edges().map(|(a, b)| to_piece(a, b)).fold(paths.reach, f64::min)
            * if turns % 2.0 == 0.0 { 1.0 } else { -1.0 }
    });
    lines.map(|(a, b)| to_piece(a, b)).chain(outlines).fold(paths.reach, f64::min)
}

#[test]
fn the_distance_is_the_true_one_near_the_origin_and_far_from_it() {
    let random = &mut Random::new(1);
    for _ in 0..60 {
        let centre = random.pick(&[[0.0; 2], [4e11, -1e9]]);
        let paths =
            scalar_reference::latest::Paths { is_smooth: false, ..random_paths(random, centre, 100.0) };
        let field = noise(&Spec::Path(Box::new(paths.clone()))).build().unwrap();
        let (origin, step) = (centre.map(|x| x - 120.0), 4.0);
        for (i, value) in fill(&field, &Grid::new([60, 60]).origin(origin).step(step)).into_iter().enumerate()
        {
            let expected = true_distance(
                &paths,
                [origin[0] + (i % 60) as f64 * step, origin[1] + (i / 60) as f64 * step],
            );
            assert!((f64::from(value) - expected).abs() < 3e-4, "{value}, not {expected}: {paths:?}");
        }
    }
}

#[test]
fn a_long_line_is_as_exact_at_its_middle() {
    let field = Noise::path(Paths::new(10.0).line([[0.0, 0.0], [3e7, 4e7]])).build().unwrap();
    assert!((field.at([1.5e7 + 4.0, 2e7 - 3.0]) - 5.0).abs() < 1e-3);
}

#[test]
fn gradients_and_ranges_fit_the_values() {
    let (random, mut level) = (&mut Random::new(2), 0);
    for round in 0..40 {
        let paths = scalar_reference::latest::Paths { reach: 25.0, ..random_paths(random, [0.0; 2], 100.0) };
        let field = noise(&[Spec::Path, Spec::Along][round % 2](Box::new(paths)))
            .frequency([0.8, -1.1])
            .build()
            .unwrap();
        let wrong = share_of_wrong_slopes(&field, &random.lists(2, 300, 90.0), 0.005, 0.02);
        assert!(wrong < 0.015, "{wrong} in round {round}");
        level += check_ranges(&field, random, 200.0);
    }
    assert!(level > 800, "{level}");
}

#[test]
fn a_smooth_path_goes_through_its_points_without_corners() {
    let points = [[0.0, 0.0], [400.0, 90.0], [420.0, 120.0], [700.0, 600.0], [100.0, 500.0]];
    let field = Noise::path(Paths::new(60.0).line(points).smooth()).build().unwrap();
    assert!(points.iter().all(|&point| field.at(point) < 1e-3));
    // Around a point on a curve, the path leaves a small circle at two opposite places.
    for [x, y] in &points[1..4] {
        let around = |degrees: i32| f64::from(degrees).to_radians().sin_cos();
        let distance = |degrees: i32| field.at([x + around(degrees).1, y + around(degrees).0]);
        let leaves = (0..360).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap();
        assert!(distance(leaves + 180) < 0.1, "{}", distance(leaves + 180));
    }
    let square = Paths::new(200.0).outline([[100.0, 0.0], [0.0, 100.0], [-100.0, 0.0], [0.0, -100.0]]);
    assert!((-100.0..-94.0).contains(&Noise::path(square.smooth()).build().unwrap().at([0.0, 0.0])));
}

#[test]
fn beside_an_even_grade_the_height_is_that_of_the_nearest_place_however_the_line_is_cut() {
    for stride in [1, 7, 500] {
        let road = along(
            Paths::new(60.0)
                .line((0..=1000).step_by(stride).map(|x| [f64::from(x), 0.0, f64::from(x) / 10.0])),
        );
        for (x, y) in (110..890).step_by(13).zip((-59..60).cycle().step_by(7)) {
            assert!((road.at([f64::from(x), f64::from(y)]) - x as f32 / 10.0).abs() < 1e-3);
        }
    }
    let level = along(
        Paths::new(9.0).line([[0.0, 0.0, 0.3], [5.0, 1.0, 0.3], [2.0, 7.0, 0.3]]).line([[50.0, 0.0, 0.3]]),
    );
    assert_eq!(
        [[3.0, 3.0], [-4.0, 0.0], [50.0, 0.0], [54.0, 4.0], [70.0, 0.0]].map(|at| level.at(at)),
        [0.3, 0.3, 0.3, 0.3, 0.0]
    );
}

/// The greatest rise between neighbours on a grid, for each unit.
fn steepest(field: &Field, from: [f64; 2], step: f64) -> f32 {
    let values = fill(field, &Grid::new([400, 400]).origin(from).step(step));
    let pairs = (0..399 * 400).filter(|i| i % 400 < 399).flat_map(|i| [(i, i + 1), (i, i + 400)]);
    pairs.map(|(a, b)| (values[a] - values[b]).abs()).fold(0.0, f32::max) / step as f32
}

#[test]
fn heights_have_no_jump_at_a_bend_a_hairpin_or_a_junction() {
    let hairpin = [
        [-200.0, -15.0, 0.0],
        [0.0, -15.0, 20.0],
        [15.0, 0.0, 22.0],
        [0.0, 15.0, 24.0],
        [-200.0, 15.0, 44.0],
    ];
    let main = [[-100.0, 0.0, 0.0], [100.0, 0.0, 20.0]];
    for (paths, most) in [
        (Paths::new(60.0).line([[-100.0, 0.0, 0.0], [0.0, 0.0, 10.0], [-80.0, 60.0, 20.0]]), 1.7),
        (Paths::new(60.0).line(hairpin), 2.2),
        (Paths::new(60.0).line(hairpin).smooth(), 2.2),
        (Paths::new(60.0).line(main).line([[0.0, 0.0, 10.0], [30.0, 90.0, 0.0]]), 1.7),
        // These cross 10 apart.
        (Paths::new(60.0).line(main).line([[0.0, -90.0, 20.0], [0.0, 90.0, 20.0]]), 10.0),
    ] {
        let field = along(paths);
        // A jump would look ten times as steep on the finer grid.
        let slopes = [steepest(&field, [-30.0; 2], 0.15), steepest(&field, [-3.0; 2], 0.015)];
        assert!(slopes.iter().all(|&slope| slope < most), "{slopes:?}: {field:?}");
    }
}

/// The heights at each unit along a straight line.
fn profile(field: &Field, [x, y]: [f64; 2], [dx, dy]: [f64; 2], count: i32) -> Vec<f32> {
    (0..=count).map(|i| field.at([x + dx * f64::from(i), y + dy * f64::from(i)])).collect()
}

#[test]
fn a_road_follows_the_land_and_keeps_its_grade_through_junctions() {
    let network = || {
        // A crossing between points, and a branch that stops just short.
        let main = Paths::new(40.0).line([[0.0, 0.0], [1500.0, 0.0]]);
        main.line([[100.0, -400.0], [700.0, 400.0]]).line([[1000.0, 800.0], [1000.0, 1.0]]).heights(hills())
    };
    let lines = [
        ([0.0, 0.0], [1.0, 0.0], 1500),
        ([100.0, -400.0], [0.6, 0.8], 1000),
        ([1000.0, 800.0], [0.0, -1.0], 799),
    ];
    let (free, graded, land) = (along(network()), along(network().grade(0.05)), hills().build().unwrap());
    for (from, way, count) in lines {
        let [free, graded, land] = [&free, &graded, &land].map(|field| profile(field, from, way, count));
        let most = |all: &mut dyn Iterator<Item = f32>| all.map(f32::abs).fold(0.0, f32::max);
        let rise = |heights: &[f32], run: usize| {
            most(&mut heights.windows(run + 1).map(|ends| (ends[run] - ends[0]) / run as f32))
        };
        // At a crossing, the other road's heights count for a unit or so.
        assert!(
            rise(&graded, 10) < 0.054 && rise(&graded, 1) < 0.08,
            "{} {}",
            rise(&graded, 10),
            rise(&graded, 1)
        );
        assert!(rise(&free, 1) > 0.2 && rise(&free, 1) < rise(&land, 1));
        assert!(most(&mut free.iter().zip(&land).map(|(road, land)| road - land)) < 20.0);
    }
}

#[test]
fn a_graded_road_ends_on_the_ground_if_it_can() {
    // A hill of 60 stands near the start, and the far end is 30 higher.
    let land =
        (Noise::coordinate(0) - 150.0).abs().smoothstep(100.0, 0.0) * 60.0 + Noise::coordinate(0) * 0.03;
    let ends = |grade: f64| {
        let road = along(Paths::new(20.0).line([[0.0, 0.0], [1000.0, 0.0]]).heights(&land).grade(grade));
        [0.0, 1000.0].map(|x| road.at([x, 0.0]).round())
    };
    assert_eq!([ends(0.05), ends(0.01)], [[0.0, 30.0], [10.0, 20.0]]);
}

#[test]
fn a_road_follows_another_world_but_no_level_of_detail() {
    let road =
        |land: Noise| Noise::path(Paths::new(40.0).line([[0.0, 0.0], [900.0, 0.0]]).heights(land)).along();
    let heights = |road: Noise| profile(&road.build().unwrap(), [0.0; 2], [9.0, 0.0], 100);
    assert_eq!(heights(road(hills()).finest(200.0)), heights(road(hills())));
    assert_eq!(heights(road(hills()).reseed(5)), heights(road(hills().reseed(5))));
    assert_ne!(heights(road(hills()).reseed(5)), heights(road(hills())));
}

#[test]
fn an_outline_with_no_grade_is_level_throughout() {
    let village = Paths::new(20.0).outline([[0.0, 0.0], [500.0, 0.0], [500.0, 500.0], [0.0, 500.0]]);
    let values = fill(
        &along(village.heights(hills() + 300.0).grade(0.0)),
        &Grid::new([106, 106]).origin([-12.0; 2]).step(5.0),
    );
    assert!(values.iter().all(|&value| value == values[0]) && values[0] > 200.0);
}

#[test]
fn mistakes_in_paths_are_named() {
    let line = || Paths::new(5.0).line([[0.0, 0.0], [9.0, 0.0]]);
    let star =
        (0..6000).fold(Paths::new(5.0), |paths, i| paths.line([[-9.0, f64::from(-i)], [9.0, f64::from(i)]]));
    for (noise, cause) in [
        (Noise::path(Paths::new(0.0)), "reach is 0.0"),
        (Noise::path(line().line([[1.0, f64::NAN]])), "point is [1.0, NaN]"),
        (Noise::path(line().line([[1.0]])), "point is [1.0]"),
        (Noise::path(line().line([[0.0; 2]; 0])), "number of points is 0"),
        (Noise::path(line().outline([[0.0; 2]; 2])), "at least 3"),
        (Noise::path(line().hole([[0.0; 2]; 3])), "an outline that comes before"),
        (Noise::path(line().grade(0.1)), "grade applies only to"),
        (Noise::path(line().heights(1.0).grade(-0.1)), "grade is -0.1"),
        (Noise::path(line().heights(Noise::perlin(1).fbm(0))), "octaves is 0"),
        (Noise::path(line()).along(), "a third number in each"),
        (Noise::path(line()).abs().along(), "along applies only to a path"),
        (Noise::path(line()).tile(64.0), "has no paths"),
        (Noise::path(line().line([[0.0, 0.0], [1e15, 0.0]])), "at most 16,000,000"),
        (Noise::path(line().heights(1.0).smoothing(1e-8)).along(), "at most 16,000,000"),
        (Noise::path(line().line(std::iter::repeat([0.0; 2]))), "at most 4,000,000"),
        (Noise::path(star.heights(1.0)).along(), "places where paths meet"),
    ] {
        let message = noise.build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
