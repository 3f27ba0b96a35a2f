//! Fills the voids of a map from their rims. The results are pinned, as all pixels are.
//!
//! The aim is the surface that a soap film would take across the void, where each pixel is the mean of its four
//! neighbours. Taking that mean again and again gets there, but a height spreads by only about a pixel each time.
//! So the map is first halved, and that smaller map is filled in the same way. It gives each void pixel a start that
//! is nearly right, and a few sweeps do the rest. The time is in proportion to the pixels, however wide the void.

use super::samples::{collected, room_for};
use crate::error::Error;

/// At full size. Each half has twice as many, up to the second of these, and still takes half as long.
const SWEEPS: [usize; 2] = [12, 192];

/// The voids are NaN. A map that has nothing else becomes 0.
pub fn fill(map: &mut [f32], width: usize) -> Result<(), Error> {
    fill_with(Map { height: map.len() / width, width, pixels: map }, SWEEPS[0])
}

struct Map<'a> {
    pixels: &'a mut [f32],
    width: usize,
    height: usize,
}

fn fill_with(mut map: Map, sweeps: usize) -> Result<(), Error> {
    let mut voids: Vec<u32> = room_for(map.pixels.iter().filter(|pixel| pixel.is_nan()).count())?;
    voids.extend((0..).zip(&*map.pixels).filter(|(_, pixel)| pixel.is_nan()).map(|(place, _)| place));
    if voids.len() == map.pixels.len() {
        map.pixels.fill(0.0);
    } else if !voids.is_empty() {
        let (width, height) = (map.width.div_ceil(2), map.height.div_ceil(2));
        let mut halved =
            collected((0..width * height).map(|place| map.mean_of_block(place % width, place / width)))?;
        fill_with(Map { pixels: &mut halved, width, height }, (2 * sweeps).min(SWEEPS[1]))?;
        for place in voids.iter().map(|&place| place as usize) {
            map.pixels[place] = halved[place / map.width / 2 * width + place % map.width / 2];
        }
        // Every other sweep runs backwards, so that no side of a void is favoured.
        for _ in 0..sweeps / 2 {
            voids.iter().chain(voids.iter().rev()).for_each(|&place| map.relax(place as usize));
        }
    }
    Ok(())
}

impl Map<'_> {
    /// That of the pixels with data, among the four that are one in the halved map. It is NaN if there are none.
    fn mean_of_block(&self, x: usize, y: usize) -> f32 {
        let rows =
            (2 * y..self.height.min(2 * y + 2)).map(|row| &self.pixels[row * self.width..][..self.width]);
        let known = rows.flat_map(|row| row[2 * x..].iter().take(2)).filter(|pixel| !pixel.is_nan());
        let (sum, count) =
            known.fold((0.0, 0.0), |(sum, count), &pixel| (sum + f64::from(pixel), count + 1.0));
        (sum / count) as f32
    }

    /// Makes a pixel the mean of its neighbours. At an edge it stands in for the one that it lacks.
    fn relax(&mut self, place: usize) {
        let (x, y) = (place % self.width, place / self.width);
        let [left, right, above, below] = [
            place - usize::from(x > 0),
            place + usize::from(x + 1 < self.width),
            place - usize::from(y > 0) * self.width,
            place + usize::from(y + 1 < self.height) * self.width,
        ]
        .map(|neighbour| f64::from(self.pixels[neighbour]));
        self.pixels[place] = (((above + below) + (left + right)) * 0.25) as f32;
    }
}
