//! Cellular noise finds the true nearest points.

use lanenoise::{Distance, Feature, Grid, Noise};
use scalar_reference::{Keys, cell_point};

use crate::support::{fields, fill, fill_points};
use crate::with_dimensions;

/// The two least distances to the points of all the cells within `reach`, in `f64`.
fn brute_force(keys: &Keys, distance: Distance, at: &[f64], reach: i64) -> [f64; 2] {
    let (side, mut best) = (2 * reach + 1, [f64::MAX; 2]);
    for n in 0..side.pow(at.len() as u32) {
        let cell: [i64; 4] = std::array::from_fn(|axis| {
            at.get(axis).map_or(0, |x| x.round() as i64 + n / side.pow(axis as u32) % side - reach)
        });
        let point = cell_point(keys, &cell.map(|index| index as u32)[..at.len()]);
        let d = at.iter().enumerate().map(|(axis, x)| (cell[axis] as f64 + point[axis] - x).abs());
        let measure = match distance {
            Distance::Manhattan => d.sum(),
            Distance::Chebyshev => d.fold(0.0, f64::max),
            Distance::Squared => d.map(|d| d * d).sum(),
            _ => d.map(|d| d * d).sum::<f64>().sqrt(),
        };
        best = [best[0].min(measure), best[1].min(best[0].max(measure))];
    }
    best
}

#[test]
fn the_search_matches_a_wide_brute_force_one() {
    let (keys, mut beyond_neighbours) = (Keys::new(5, 3, 0, 0), 0);
    for distance in [Distance::Euclidean, Distance::Squared, Distance::Manhattan, Distance::Chebyshev] {
        for (sizes, reach) in [(&[400, 100][..], 4), (&[48, 20, 6], 3), (&[16, 5, 3, 2], 3)] {
            // Rows are close enough for the grid path, and the other axes cover many cells.
            let (steps, len) = ([0.47, 0.25, 0.53, 0.51], sizes.iter().product());
            let coordinate = |n: usize, axis: usize| {
                (n / sizes[..axis].iter().product::<usize>() % sizes[axis]) as f64 * steps[axis]
            };
            let lists: Vec<Vec<f64>> =
                (0..sizes.len()).map(|axis| (0..len).map(|n| coordinate(n, axis)).collect()).collect();
            let search = |reach| {
                (0..len)
                    .map(|n| {
                        brute_force(
                            &keys,
                            distance,
                            &lists.iter().map(|list| list[n]).collect::<Vec<_>>(),
                            reach,
                        )
                    })
                    .collect::<Vec<_>>()
            };
            let expected = search(reach);
            beyond_neighbours += search(1).iter().zip(&expected).filter(|(near, wide)| near != wide).count();
            for (which, feature) in [Feature::Nearest, Feature::Second].into_iter().enumerate() {
                for field in fields(&Noise::cellular(5).distance(distance).feature(feature)) {
                    let grid = with_dimensions!(sizes.len(), D => fill(&field, &Grid::<D>::new(sizes.try_into().unwrap()).step(steps)));
                    for (n, got) in grid
                        .into_iter()
                        .enumerate()
                        .chain(fill_points(&field, &lists).into_iter().enumerate())
                    {
                        assert!(
                            (f64::from(got) - expected[n][which]).abs() < 1e-5,
                            "sample {n} of {sizes:?} is {got}, not {:?}: {field:?}",
                            expected[n]
                        );
                    }
                }
            }
        }
    }
    assert!(
        beyond_neighbours > 20,
        "only {beyond_neighbours} samples needed more than the neighbouring cells"
    );
}
