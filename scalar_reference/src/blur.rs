//! A map's mean over about a distance.
//!
//! The plane is cut into cells, and the map is sampled at 13 places in each. Three steps then average those:
//!
//! 1. Each sample is shared among its cell's four corners, the more to the nearer.
//! 2. Each corner is averaged with its 5 × 5 neighbours, by binomial weights.
//! 3. A cubic B-spline goes between the corners.
//!
//! Their variances are 1/6, 1 and 1/3 of a cell squared. Together they make a round bell, whose deviation is half the
//! distance if a cell is the distance over √6.

use crate::Sample;
use crate::coarse::{multiples, scaled};
use crate::compose::evaluate;
use crate::description::Noise;
use crate::resample::{Curve, SMOOTH, corners, resample};
use crate::scope::Scope;

/// As a share of the distance. It is a little under 1/√6, where the samples would keep time with a chequerboard of pixels under a
/// blur of 64. With this one, no round distance does that with stripes or chequers of a round width.
const CELL: f64 = 0.397;
const BINOMIAL: [f64; 5] = [1.0, 4.0, 6.0, 4.0, 1.0];
/// In cells.
const FARTHEST: f64 = (1u64 << 50) as f64;

pub fn blur(map: &Noise, distance: f64, position: &[f64], scope: Scope) -> Option<Sample> {
    let position = scaled(position, scope).filter(|position| position.len() == 2)?;
    // A tile holds a whole number of cells.
    let counts =
        [0, 1].map(|axis| scope.tile(axis).map(|length| (length / (CELL * distance)).round().min(FARTHEST)));
    let cells = [0, 1].map(|axis| {
        scope.tile(axis).zip(counts[axis]).map_or(CELL * distance, |(length, count)| length / count)
    });

    // Sample k lies k and 5k thirteenths into its cell. All the samples make a square lattice, which is turned so that
    // no two in a cell share an x or a y. So stripes and chequers, as images have them, are averaged well.
    let mut known = std::collections::HashMap::new();
    let mut shares = |cell: [i64; 2]| -> Option<[f64; 4]> {
        *known.entry(cell).or_insert_with(|| {
            let mut sums = [0.0; 4];
            for [x, y] in (0..13).map(|k| [k, 5 * k % 13].map(f64::from)) {
                let own = [0, 1]
                    .map(|axis| counts[axis].map_or(cell[axis], |count| cell[axis].rem_euclid(count as i64)));
                let at = [(own[0] as f64 + x / 13.0) * cells[0], (own[1] as f64 + y / 13.0) * cells[1]];
                let value = f64::from(evaluate(map, &at, scope.moved())?.value);
                let weights = [(13.0 - x) * (13.0 - y), x * (13.0 - y), (13.0 - x) * y, x * y];
                (0..4).for_each(|corner| sums[corner] += weights[corner] * value);
            }
            Some(sums)
        })
    };
    let mut mean = |corner: &Vec<f64>| {
        let [i, j] = [0, 1]
            .map(|axis| (corner[axis] / cells[axis]).clamp(-FARTHEST, FARTHEST).round_ties_even() as i64);
        let mut total = 0.0;
        for (j, down) in (j - 2..).zip(BINOMIAL) {
            let mut row = 0.0;
            for (i, across) in (i - 2..).zip(BINOMIAL) {
                row += across
                    * (shares([i, j])?[0]
                        + shares([i - 1, j])?[1]
                        + shares([i, j - 1])?[2]
                        + shares([i - 1, j - 1])?[3]);
            }
            total += down * row;
        }
        Some((total / (256.0 * 13.0 * 13.0 * 13.0)) as f32)
    };

    let axes = [0, 1].map(|axis| multiples(position[axis], cells[axis], 4));
    let means: Vec<f32> = corners(&axes).iter().map(&mut mean).collect::<Option<_>>()?;
    let curve = Curve { stays_within_taps: true, ..SMOOTH };
    let mut sample = Sample { value: resample(&axes, means.clone(), |_| curve), slope: [0.0; 4] };
    for along in 0..2 {
        let slope =
            resample(&axes, means.clone(), |axis| if axis == along { curve.derivative() } else { curve });
        sample.slope[along] = slope * (scope.scale[along] / cells[along]) as f32;
    }
    Some(sample)
}
