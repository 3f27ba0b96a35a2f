//! Splines and tables of points do what they say.

use lanenoise::{Grid, Noise};

use crate::support::{Random, fill};

#[test]
fn a_spline_has_its_values_and_slopes_at_its_points_and_is_level_beyond() {
    let (x, y) = (Noise::coordinate(0), Noise::coordinate(1));
    let points = [(-1.0, y.clone(), 0.0), (0.0, 3.0.into(), 2.0), (4.0, y * 2.0, 0.0)];
    let field = Noise::spline(x, points).build().unwrap();
    assert_eq!([-9.0, -1.0, 0.0, 4.0, 9.0].map(|x| field.at([x, 5.0])), [5.0, 5.0, 3.0, 10.0, 10.0]);
    for (x, slope) in [(-9.0, 0.0), (-1e-6, 2.0), (0.0, 2.0), (4.0 - 1e-6, 0.0), (9.0, 0.0)] {
        assert!((field.at_with_gradient([x, 5.0]).1[0] - slope).abs() < 1e-4, "at {x}");
    }
    // Halfway, a Hermite curve is the ends' mean plus an eighth of the width times the slopes' difference.
    assert_eq!(field.at([2.0, 5.0]), 6.5 + 1.0);
}

#[test]
fn the_nearest_point_wins_among_thousands_and_the_first_of_equals() {
    let mut random = Random::new(1);
    let maps = [1, 2, 3].map(|seed| Noise::perlin(seed).frequency(0.01).fbm(2));
    let mut places: Vec<[f32; 3]> =
        (0..5000).map(|_| [(); 3].map(|()| random.between(-1.0, 1.0) as f32)).collect();
    places.extend_from_within(..);
    let points = places.iter().enumerate().map(|(number, place)| (place, number as f32));
    let grid = Grid::new([70, 30]);
    let found = fill(&Noise::nearest(maps.clone(), points, 0.0).build().unwrap(), &grid);
    let values = maps.map(|map| fill(&map.build().unwrap(), &grid));
    for (sample, &number) in found.iter().enumerate() {
        let distance = |place: &[f32; 3]| (0..3).map(|i| (values[i][sample] - place[i]).powi(2)).sum::<f32>();
        let least = places[..5000].iter().map(distance).fold(f32::MAX, f32::min);
        assert!(number < 5000.0 && distance(&places[number as usize]) <= least * 1.00001);
    }
}

#[test]
fn a_border_fades_over_the_width_of_the_blend() {
    for other in [Noise::constant(1.0), Noise::coordinate(1) + 1.0] {
        let points = [([-1.0], Noise::constant(0.0)), ([1.0], other)];
        let field = Noise::nearest([Noise::coordinate(0)], points, 0.5).build().unwrap();
        assert_eq!([-7.0, -0.25, 0.0, 0.25, 7.0].map(|x| field.at([x])), [0.0, 0.0, 0.5, 1.0, 1.0]);
        let between = fill(&field, &Grid::new([49]).start([-24]).step(0.01));
        assert!(between[0] > 0.0 && between[48] < 1.0 && between.is_sorted());
    }
}

/// Any crease would show as a jump in the gradient between neighbours.
#[test]
fn a_blend_is_smooth_where_three_meet() {
    let [x, y] = [0, 1].map(Noise::coordinate);
    let points = [([1.0, 0.0], x.clone() + 1.0), ([-0.5, 0.9], 0.0.into()), ([-0.6, -0.8], y.clone() - 1.0)];
    let field = Noise::nearest([x, y], points, 0.4).build().unwrap();
    for line in -20..=20 {
        let grid = Grid::new([2000, 1]).origin([-0.5, f64::from(line) * 0.02]).step(0.0005);
        let [mut values, mut dx, mut dy] = [(); 3].map(|()| vec![0.0; 2000]);
        field.fill_grid_with_gradient(&grid, &mut values, [&mut dx, &mut dy]).unwrap();
        for i in 1..1999 {
            assert!(
                (dx[i] - dx[i - 1]).abs() < 0.1 && (dy[i] - dy[i - 1]).abs() < 0.1,
                "a crease at {i}, {line}"
            );
            assert!(((values[i + 1] - values[i - 1]) / 0.001 - dx[i]).abs() < 0.03, "at {i}, {line}");
        }
    }
}

#[test]
fn the_ground_of_a_planet_has_no_stairs() {
    let field = Noise::altitude(6_371_000.0).build().unwrap();
    let grid = Grid::new([200, 1, 1]).origin([3_678_298.0; 3]).step(0.01);
    for pair in fill(&field, &grid).windows(2) {
        assert!((f64::from(pair[1] - pair[0]) - 0.01 / 3f64.sqrt()).abs() < 1e-5);
    }
    assert_eq!(field.at_with_gradient([0.0, -9.0, 0.0, 50.0]), (-6_370_991.0, [0.0, -1.0, 0.0, 0.0]));
    assert_eq!(field.bounds(3).unwrap(), (-6_371_000.0, f32::INFINITY));
}
