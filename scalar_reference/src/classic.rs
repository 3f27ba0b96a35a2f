//! Ken Perlin's table noise. Its corners lie at integers.

use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2};

use crate::Gradients;
use crate::interpolate::{self, Corner};
use crate::lattice::{Octave, Spot, Wanted, edge};

const COMPASS: [[f32; 2]; 8] =
    [[1., 1.], [-1., 1.], [1., -1.], [-1., -1.], [1., 0.], [-1., 0.], [0., 1.], [0., -1.]];

fn gradient(hash: u8, dimensions: usize, gradients: Gradients) -> [f32; 4] {
    let index = usize::from(hash % 8);
    let [x, y] = match (dimensions, gradients) {
        (3, Gradients::Mod12) => return edge(u32::from(hash % 12)),
        (3, _) => return edge([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0, 9, 1, 11][usize::from(hash % 16)]),
        (_, Gradients::Compass) => COMPASS[index],
        (_, Gradients::Diagonal) => COMPASS[index % 4],
        _ if index < 4 => COMPASS[index].map(|g| g * FRAC_1_SQRT_2),
        _ => COMPASS[index],
    };
    [x, y, 0.0, 0.0]
}

/// `None` in four dimensions, where classic noise does not exist.
pub fn octave(spots: &[Spot], table: &[u8], gradients: Gradients, wanted: Wanted) -> Option<Octave> {
    let scale = match (spots.len(), gradients) {
        (2, Gradients::Compass | Gradients::Diagonal) => 1.0,
        (2, _) => SQRT_2,
        (3, _) => 0.5,
        _ => return None,
    };
    // Move from the nearest integer to the cell between two integers.
    let below: Vec<bool> = spots.iter().map(|spot| spot.offset < 0.0).collect();
    let offsets: Vec<f32> =
        spots.iter().zip(&below).map(|(spot, &below)| spot.offset + if below { 0.5 } else { -0.5 }).collect();
    Some(interpolate::octave(&offsets, scale, wanted, |step| {
        let mut hash = 0u8;
        for axis in 0..spots.len() {
            let index = spots[axis].index(step[axis] - i64::from(below[axis]));
            hash = table[usize::from(hash.wrapping_add(index as u8))];
        }
        Corner::Gradient(gradient(hash, spots.len(), gradients))
    }))
}
