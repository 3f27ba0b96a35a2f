//! A batch of tiles: which rows it has, their scaled positions, and the box around each tile.

use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::near;

/// The rows in a tile.
pub const TILE: usize = 8;
/// The most rows in a batch, on any kernel.
pub const MOST_ROWS: usize = 64;

/// A batch has no more tiles than a vector has lanes, and fits the first-level cache.
pub const fn batch_rows<L: Lanes>() -> usize {
    if L::N == 8 { MOST_ROWS } else { MOST_ROWS / 2 }
}

/// Goes through a grid by rows that are one vector wide: down one column, up the next and so on, in bands. So any few
/// that follow each other lie close together.
pub struct Snake {
    width: usize,
    rows: usize,
    lanes: usize,
    band_height: usize,
    /// The first row of its band, its column, and how many of that column's rows it has given.
    band: usize,
    column: usize,
    done: usize,
}

impl Snake {
    /// The grid must be at least a vector wide.
    pub fn new(width: usize, rows: usize, lanes: usize) -> Snake {
        // Bands of about one height, so that none is a sliver.
        let band_height = rows.div_ceil(rows.div_ceil(MOST_ROWS)).next_multiple_of(TILE);
        Snake { width, rows, lanes, band_height, band: 0, column: 0, done: 0 }
    }

    /// Writes where each of the next rows starts, and returns how many there are. The last is repeated to the end.
    pub fn take(&mut self, starts: &mut [u32]) -> usize {
        let mut count = 0;
        while count < starts.len() && self.band < self.rows {
            let height = self.band_height.min(self.rows - self.band);
            // The last column ends where the rows end, and may overlap the one before it.
            let (x, len) = (
                (self.column * self.lanes).min(self.width - self.lanes),
                (height - self.done).min(starts.len() - count),
            );
            let (row, step) = if self.column.is_multiple_of(2) {
                (self.done, self.width)
            } else {
                (height - 1 - self.done, self.width.wrapping_neg())
            };
            let mut start = ((self.band + row) * self.width + x) as u32;
            for to in &mut starts[count..count + len] {
                (*to, start) = (start, start.wrapping_add(step as u32));
            }
            (count, self.done) = (count + len, self.done + len);
            if self.done == height {
                let is_last = x + self.lanes == self.width;
                (self.band, self.column, self.done) =
                    if is_last { (self.band + height, 0, 0) } else { (self.band, self.column + 1, 0) };
            }
        }
        let last = starts[count.saturating_sub(1)];
        starts[count..].fill(last);
        count
    }
}

/// A batch's coordinates along one axis, times a frequency.
pub struct Scaled<'a, L: Lanes> {
    /// The last row is repeated to the end of its tile.
    pub tiles: &'a mut [[L::Doubles; TILE]],
    /// The least and the greatest of each tile, with a lane for each.
    pub ends: [L::Doubles; 2],
}

impl<L: Lanes> Scaled<'_, L> {
    /// Returns false if a coordinate is not finite, or is very far out. The list is empty along an axis of frequency 0.
    #[inline(never)]
    pub fn gather(&mut self, lanes: L, list: &[f64], starts: &[[u32; TILE]], frequency: f32) -> bool {
        let (list, starts) = if list.is_empty() {
            (&[0.0; MAX_LANES][..], &[[0; TILE]; MOST_ROWS / TILE][..])
        } else {
            (list, starts)
        };
        vectorized!(lanes, {
            let (frequency, last) = (
                lanes.double(frequency.into()),
                list.len().checked_sub(L::N).expect("a row is a vector wide"),
            );
            // The least and the greatest can overlook a NaN, and a sum cannot.
            let mut total = lanes.double(0.0);
            for (number, (tile, starts)) in self.tiles.iter_mut().zip(starts).enumerate() {
                let [mut least, mut most] = [lanes.double(f64::MAX), lanes.double(f64::MIN)];
                for (to, &start) in tile.iter_mut().zip(starts) {
                    let scaled = load_doubles_from(lanes, &list[last.min(start as usize)..]) * frequency;
                    (*to, least, most, total) =
                        (scaled.store(), least.min(scaled), most.max(scaled), total + scaled);
                }
                let [lows, highs] = self.ends.each_mut().map(|ends| doubles_mut::<L>(ends));
                lows[number] = across_lanes::<L>(least, |a, b| if a < b { a } else { b });
                highs[number] = across_lanes::<L>(most, |a, b| if a > b { a } else { b });
            }
            near::in_range(lanes, near::overflow(lanes, total))
        })
    }
}

#[inline(always)]
fn doubles_mut<L: Lanes>(vector: &mut L::Doubles) -> &mut [f64] {
    bytemuck::cast_slice_mut(std::slice::from_mut(vector))
}

/// Combines a vector's lanes by halves, which the compiler turns into shuffles.
#[inline(always)]
fn across_lanes<L: Lanes>(vector: L::D, combine: impl Fn(f64, f64) -> f64) -> f64 {
    let mut stored = vector.store();
    let lanes = doubles_mut::<L>(&mut stored);
    for half in (0..L::N.ilog2()).rev().map(|power| 1 << power) {
        for lane in 0..half {
            lanes[lane] = combine(lanes[lane], lanes[lane + half]);
        }
    }
    lanes[0]
}
