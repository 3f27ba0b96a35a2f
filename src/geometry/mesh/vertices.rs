//! Places one vertex in each of a list of cells, a vector of cells at a time. `scalar_reference/src/mesh.rs` defines it.

use super::buffers::Mesh;
use super::edges::{others, strides};
use crate::kernels::lanes::prelude::*;

const BATCH: usize = 64;
/// Samples are held within this, so that their differences stay finite. It is 2^100.
const LIMIT: f32 = 1.267_650_6e30;
/// Adding this to a number from 0 to 1 rounds it to a multiple of 2^-12.
const ROUNDER: f32 = 2048.0;

/// A box of samples at one level.
pub struct Cells<'a> {
    pub samples: &'a [f32],
    pub size: [usize; 3],
    /// Where its first sample lies, in its own cells from the chunk's corner.
    pub first: [f32; 3],
    /// One of its cells, in the chunk's cells: 1 or 2.
    pub width: f32,
    /// Turns the slope along each axis from one for each cell into a common unit.
    pub stretch: [f32; 3],
}

impl Cells<'_> {
    /// Appends a vertex for each of the cells. Its position is in the chunk's cells.
    #[inline(always)]
    pub fn add_vertices<L: Lanes>(&self, lanes: L, cells: &[u32], mesh: &mut Mesh) {
        let [_, row, slice] = strides(self.size);
        let [by_row, by_slice] = [row, slice].map(Divisor::new);
        // Two corners that are neighbours along x are copied as one word.
        let (mut pairs, mut places, mut normals) = ([[0u64; BATCH]; 4], [[0.0; BATCH]; 3], [[0.0; BATCH]; 3]);
        for cells in cells.chunks(BATCH) {
            for (lane, &cell) in cells.iter().enumerate() {
                let samples = &self.samples[cell as usize..][..slice + row + 2];
                for (pair, offset) in [0, row, slice, slice + row].into_iter().enumerate() {
                    let [low, high] = [0, 1].map(|x| u64::from(samples[offset + x].to_bits()));
                    pairs[pair][lane] = low | high << 32;
                }
                let (z, rest) = by_slice.divide(cell);
                let (y, x) = by_row.divide(rest);
                [places[0][lane], places[1][lane], places[2][lane]] = [x, y, z].map(f32::from_bits);
            }
            for lane in (0..cells.len()).step_by(L::N) {
                let pairs =
                    each!(pair in 4 => load_doubles_from(lanes, bytemuck::cast_slice(&pairs[pair][lane..])));
                let values = each!(corner in [0, 1, 2, 3, 4, 5, 6, 7] => {
                    let pair = pairs[corner / 2];
                    limited(lanes, if corner.is_multiple_of(2) { pair.low() } else { pair.high() }.as_float())
                });
                let within = within_cell(lanes, &values);
                let normal = normal(lanes, &values, within, self.stretch);
                for axis in 0..3 {
                    let index = load_from(lanes, &places[axis][lane..]).bits().signed_to_float();
                    let cell = index + lanes.splat(self.first[axis]);
                    store_to::<L>(&mut places[axis][lane..], (cell + within[axis]) * lanes.splat(self.width));
                    store_to::<L>(&mut normals[axis][lane..], normal[axis]);
                }
            }
            for (list, [x, y, z]) in [(&mut mesh.positions, &places), (&mut mesh.normals, &normals)] {
                list.extend(x.iter().zip(y).zip(z).take(cells.len()).map(|((&x, &y), &z)| [x, y, z]));
            }
        }
    }
}

/// Divides by a multiplication, which is several times as fast. It is exact while the two numbers' product is below 2^48.
#[derive(Clone, Copy)]
struct Divisor {
    divisor: u32,
    inverse: u64,
}

impl Divisor {
    fn new(divisor: usize) -> Divisor {
        Divisor { divisor: divisor as u32, inverse: (1 << 48) / divisor as u64 + 1 }
    }

    /// The quotient and the remainder.
    #[inline(always)]
    fn divide(self, number: u32) -> (u32, u32) {
        let quotient = ((u64::from(number) * self.inverse) >> 48) as u32;
        (quotient, number - quotient * self.divisor)
    }
}

/// NaN counts as air.
#[inline(always)]
fn limited<L: Lanes>(lanes: L, sample: L::F) -> L::F {
    sample.if_greater(lanes.splat(-LIMIT)).if_less(lanes.splat(LIMIT))
}

/// The two ends of each of a cell's four edges along an axis. Bit 0 of an edge's number is its side of the next axis,
/// and bit 1 its side of the axis after that.
#[inline(always)]
fn edges<F: Copy>(corners: &[F; 8], axis: usize) -> [[F; 2]; 4] {
    let [u, v] = others(axis);
    each!(edge in 4 => {
        let near = (edge & 1) << u | (edge >> 1) << v;
        [corners[near], corners[near | 1 << axis]]
    })
}

/// The mean of the places at which the cell's edges cross 0, from 0 to 1 along each axis.
#[inline(always)]
fn within_cell<L: Lanes>(lanes: L, corners: &[L::F; 8]) -> [L::F; 3] {
    let [zero, one] = [lanes.splat(0.0), lanes.splat(1.0)];
    // For each axis: the sum of the shares along its edges, and how many are crossed in all and on the far side of each other axis.
    let sums = each!(axis in 3 => {
        let edges = edges(corners, axis);
        let crossings = each!(edge in 4 => {
            let [near, far] = edges[edge];
            let [is_near_solid, is_far_solid] = [zero.lt(near), zero.lt(far)];
            let is_crossed = (is_near_solid | is_far_solid) & !(is_near_solid & is_far_solid);
            (is_crossed.select(near / (near - far), zero), is_crossed.select(one, zero))
        });
        let [(a, count_a), (b, count_b), (c, count_c), (d, count_d)] = crossings;
        (a + b + c + d, (count_a + count_b) + (count_c + count_d), [count_b + count_d, count_c + count_d])
    });
    let count = sums[0].1 + sums[1].1 + sums[2].1;
    each!(axis in 3 => {
        let [u, v] = others(axis);
        let mean = (sums[axis].0 + (sums[v].2[0] + sums[u].2[1])) / count;
        mean + lanes.splat(ROUNDER) - lanes.splat(ROUNDER)
    })
}

/// Against the gradient of the trilinear blend of the corners, or else straight up.
#[inline(always)]
fn normal<L: Lanes>(lanes: L, corners: &[L::F; 8], within: [L::F; 3], stretch: [f32; 3]) -> [L::F; 3] {
    let outwards = each!(axis in 3 => {
        let ([u, v], edges) = (others(axis), edges(corners, axis));
        let [a, b, c, d] = each!(edge in 4 => edges[edge][0] - edges[edge][1]);
        let [low, high] = [a + (b - a) * within[u], c + (d - c) * within[u]];
        (low + (high - low) * within[v]) * lanes.splat(stretch[axis])
    });
    // Dividing by the largest part first keeps the squares within range.
    let largest = outwards[0].abs().max(outwards[1].abs()).max(outwards[2].abs());
    let is_level = largest.eq(lanes.splat(0.0));
    let [x, y, z] =
        each!(axis in 3 => is_level.select(lanes.splat(f32::from(axis == 1)), outwards[axis] / largest));
    let scale = lanes.splat(1.0) / (x * x + y * y + z * z).sqrt();
    [x * scale, y * scale, z * scale]
}
