//! The matrices that turn a position. None of their arithmetic comes from the platform.

use std::array::from_fn;
use std::f64::consts::PI;

use crate::describe::generator_settings::SeededGenerator;

/// Row `i` gives the new coordinate `i`.
pub type Matrix = [[f64; 4]; 4];

/// Rodrigues' formula. The position turns backwards, so that the pattern turns forwards.
pub fn rotation(axis: [f64; 3], degrees: f64) -> Matrix {
    // Dividing by the largest component first keeps the squares in range.
    let largest = axis.into_iter().map(f64::abs).fold(0.0, f64::max);
    let [x, y, z] = axis.map(|component| component / largest);
    let [x, y, z] = [x, y, z].map(|component| component / (x * x + y * y + z * z).sqrt());
    let [sine, cosine] = sine_and_cosine(degrees);
    let (own, across) = (|a: f64| a * a + (1.0 - a * a) * cosine, |a: f64, b: f64| a * b * (1.0 - cosine));
    [
        [own(x), across(x, y) + z * sine, across(x, z) - y * sine, 0.0],
        [across(x, y) - z * sine, own(y), across(y, z) + x * sine, 0.0],
        [across(x, z) + y * sine, across(y, z) - x * sine, own(z), 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ]
}

/// By Taylor's series about the nearest quarter turn, so that quarter turns are exact.
pub fn sine_and_cosine(degrees: f64) -> [f64; 2] {
    let within_turn = degrees % 360.0;
    let quarters = (within_turn / 90.0).round_ties_even();
    let radians = (within_turn - quarters * 90.0) * (PI / 180.0);
    let (mut sine, mut cosine) = (1.0, 1.0);
    for even in (1..=9).rev().map(|term| f64::from(2 * term)) {
        sine = 1.0 - radians * radians / (even * (even + 1.0)) * sine;
        cosine = 1.0 - radians * radians / (even * (even - 1.0)) * cosine;
    }
    (0..(quarters as i32).rem_euclid(4)).fold([radians * sine, cosine], |[sine, cosine], _| [cosine, -sine])
}

/// The rotation of a tilted lattice in 3D or 4D.
///
/// A weave is what the eye makes of a lattice's planes, where they cut a slice in one or two directions.
/// Each of these makes them cut the plane of x and y equally steeply, and in directions that are evenly spread.
pub fn tilt(generator: &SeededGenerator, dimensions: usize) -> Matrix {
    let (rows, length): ([[i16; 4]; 4], f64) = match (generator, dimensions) {
        // Three directions: z lies all but along a cell's diagonal. On it, slices would be periodic.
        (_, 3) => ([[32, 9, 24, 0], [9, 32, -24, 0], [-24, 24, 23, 0], [0, 0, 0, 41]], 41.0),
        // Five, since the skewed lattice has five equal steps. They are cast onto a regular pentagon.
        (SeededGenerator::Simplex(_), _) => (
            [
                [4216, 4290, 7622, 2394],
                [-2438, 7608, -4266, 4241],
                [-7649, 2304, 4266, -4241],
                [-4216, -4290, 2349, 7636],
            ],
            1e4,
        ),
        // Four: the axes are cast onto the spokes of a regular octagon.
        _ => (
            [
                [6533, 2706, 6533, 2706],
                [2706, 6533, -6533, 2706],
                [-2706, 6533, 2706, -6533],
                [-6533, 2706, 2706, 6533],
            ],
            1e4,
        ),
    };
    from_fn(|i| from_fn(|j| f64::from(rows[i][j]) / length))
}
