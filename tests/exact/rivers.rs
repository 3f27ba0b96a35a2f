//! Rivers. The reference has no tiles, margins or lists of segments, so these hold all of those to the plain rules.

use lanenoise::{Fields, Grid};
use scalar_reference::latest::{Noise as Spec, OfRivers, Rivers, sample};

use crate::compare::{self, Axis};
use crate::support::rivers::{ALL, hills};
use crate::support::{Random, bits, fill, fill_points, kernels, noise, rounds};

fn rivers(map: Spec, depth: f64, sea: f64) -> Rivers {
    Rivers { map, size: 8.0, depth, sea, width: None, reach: Some(120.0) }
}

fn of(rivers: &Rivers, which: OfRivers) -> Spec {
    Spec::Rivers(Box::new(rivers.clone()), which)
}

fn axes(sizes: &[usize], centre: [f64; 2], step: f64) -> Vec<Axis> {
    let axis = |(axis, &size): (usize, &usize)| Axis {
        size,
        start: size as i64 / -2,
        origin: centre[axis % 2],
        step,
    };
    sizes.iter().enumerate().map(axis).collect()
}

#[test]
fn whole_landscapes_match_the_reference() {
    let worlds = [
        (rivers(hills(1, 0.002, 5), 0.03, -0.15), [0.0; 2]),
        (
            Rivers { width: Some(8.0), reach: Some(300.0), ..rivers(hills(2, 0.001, 4), 0.3, -1e9) },
            [3e9, -7e11],
        ),
        (Rivers { width: Some(0.5), ..rivers(hills(3, 0.01, 3), 0.1, -0.2) }, [-500.0, 90.0]),
        (rivers(Spec::Constant(-0.0), 1.0, -5.0), [0.0; 2]),
    ];
    for (rivers, centre) in &worlds[..rounds(worlds.len()).max(1)] {
        // Every cell of several tiles gets a sample.
        let (grid, specs) =
            (Grid::new([90, 90]).start([-45; 2]).step(7.3).origin(*centre), ALL.map(|it| of(rivers, it.1)));
        let fields = Fields::new(specs.iter().map(noise)).unwrap();
        let mut all = vec![vec![0.0; 90 * 90]; specs.len()];
        fields.fill_grid(&grid, &mut all.iter_mut().map(|it| &mut it[..]).collect::<Vec<_>>()).unwrap();
        for (place, which) in
            (0..90 * 90).map(|place| (place, if place % 2 == 0 { 0 } else { place / 2 % 6 }))
        {
            let at = [0, 1].map(|axis| centre[axis] + ([place % 90, place / 90][axis] as f64 - 45.0) * 7.3);
            let (own, expected) = (all[which][place], sample(&specs[which], &at).value);
            assert_eq!(
                own.to_bits(),
                expected.to_bits(),
                "{own} and {expected} at {at:?} of {:?}",
                specs[which]
            );
        }
        assert!(all[2].iter().filter(|&&bank| bank < 2.0).count() > 200, "{rivers:?} has few rivers");
    }
}

#[test]
fn each_result_matches_the_reference_on_each_kernel() {
    let (random, rivers) = (&mut Random::new(1), rivers(hills(1, 0.004, 4), 0.03, -0.15));
    for (_, which) in ALL {
        let (spec, centre) = (of(&rivers, which), [0; 2].map(|_| random.between(-100.0, 100.0)));
        let (sizes, step) = random.pick(&[([47, 19], 1.0), ([70, 9], 0.1), ([20, 30], -5.0), ([1, 50], 3.0)]);
        compare::grid(&spec, &axes(&sizes, centre, step), true);
        let mut lists = random.lists(2, 100, 100.0);
        (lists[0][3], lists[1][7], lists[0][9]) = (f64::NAN, 1e300, -1e13);
        compare::points(&spec, &lists, &[1, 100]);
    }
}

#[test]
fn rivers_within_other_steps_match_the_reference() {
    let (random, map) = (&mut Random::new(2), hills(1, 0.004, 4));
    let land = || Box::new(of(&rivers(map.clone(), 0.03, -0.15), OfRivers::Land));
    let water = Box::new(of(&rivers(map.clone(), 0.03, -0.15), OfRivers::Water));
    let slope = of(&rivers(Spec::Coordinate(1), 5.0, -1e3), OfRivers::Land);
    let mask = Box::new(Spec::Clamp(Box::new(hills(9, 0.05, 1)), 0.0, 0.2));
    let maps = [
        Spec::Warp(land(), Box::new(hills(4, 0.03, 1)), 9.0),
        Spec::Frequency(Box::new(Spec::Rotate(land(), [0.0, 0.0, 1.0], 35.0)), [-0.7, 1.9, 1.0, 1.0]),
        Spec::Finest(Box::new(Spec::Reseed(land(), 9)), 60.0),
        Spec::Multiply(mask, Box::new(Spec::Subtract(water, land()))),
        Spec::Frequency(Box::new(slope.clone()), [0.0, 1.0, 1.0, 1.0]),
        Spec::Frequency(Box::new(slope.clone()), [1.0, 0.0, 1.0, 1.0]),
        slope,
    ];
    for spec in &maps[..rounds(maps.len()).max(2)] {
        compare::grid(spec, &axes(&[40, 21], [0.0; 2], 1.5), true);
        compare::points(spec, &random.lists(2, 40, 60.0), &[1, 40]);
    }
    for order in [vec![0, 2], vec![2, 0]] {
        let density = Spec::Subtract(Box::new(Spec::Axes(land(), order)), Box::new(Spec::Coordinate(1)));
        compare::grid(&density, &axes(&[19, 3, 17], [0.0; 2], 2.0), true);
    }
    compare::points(&Spec::Slope(land()), &random.lists(2, 8, 60.0), &[8]);
}

#[test]
fn a_long_list_of_points_is_put_in_order_and_back() {
    let field = noise(&of(&rivers(hills(1, 0.004, 4), 0.03, -0.15), OfRivers::Land)).build().unwrap();
    let mut lists = Random::new(3).lists(2, 9000, 200.0);
    (lists[0][5], lists[1][6000]) = (f64::NAN, f64::INFINITY);
    let one_by_one: Vec<f32> = lists[0].iter().zip(&lists[1]).map(|(&x, &y)| field.at([x, y])).collect();
    for kernel in kernels() {
        assert!(
            bits(&fill_points(&field.clone().with_kernel(kernel).unwrap(), &lists)) == bits(&one_by_one),
            "{kernel}"
        );
    }
    let positions: Vec<[f64; 2]> = lists[0].iter().zip(&lists[1]).map(|(&x, &y)| [x, y]).collect();
    assert!(bits(&field.values_at(&positions).unwrap()) == bits(&one_by_one));
    assert_eq!(fill(&field, &Grid::new([1, 1]))[0], field.at([0.0, 0.0]));
}
