//! A box of samples that is to become a file, and its pieces in the file's order.

use std::array::from_fn;
use std::sync::Arc;

use anyhow::{Result, ensure};
use lanenoise::placement::Georeference;
use lanenoise::{Error, Fields, Grid};

use super::globe::Globe;
use super::pixels::{Levels, Map, Pixels, Row};
use super::planes::Planes;
use super::weights;

/// The pictures of one pass differ only in their `pixels`, so any one of them fills the planes of all.
#[derive(Clone)]
pub struct Picture {
    pub fields: Fields,
    /// The red, green and blue of a relief, if the recipe gives them.
    pub colours: Option<Fields>,
    /// For a relief of a map with rivers, how deep their water stands.
    pub water: Option<Fields>,
    /// Those of the positions, which for a slice are more than the file's.
    pub dimensions: usize,
    pub size: [usize; 4],
    pub start: [i64; 4],
    pub step: f64,
    /// If there is one, the samples are those of its map, and the slopes run along that.
    pub globe: Option<Globe>,
    pub flip: bool,
    /// Where its positions lie on the Earth, if the file is to say so.
    pub georeference: Option<Arc<Georeference>>,
    pub pixels: Pixels,
}

/// The samples of a picture's fields, and of its colours.
#[derive(Default)]
pub struct Samples {
    own: Planes,
    colours: Planes,
    water: Planes,
}

impl Picture {
    /// Fails if a sample's index or position overflows.
    pub fn check(&self) -> Result<()> {
        self.grid::<4>().samples()?;
        for corner in [[0; 4], self.size.map(|size| size - 1)] {
            let mut planes = Planes::default();
            self.part(corner, [1; 4]).fill_with(&self.fields, false, &mut planes)?;
            ensure!(
                planes.values.iter().all(|values| !values[0].is_nan()),
                "the positions overflow; use a smaller --step, --start or --sphere"
            );
        }
        Ok(())
    }

    pub fn samples(&self) -> usize {
        self.size.iter().product()
    }

    /// The axes that run across and down an image: x and y, or those along which a slice extends.
    pub fn image_axes(&self) -> [usize; 2] {
        let down = (2..4).rfind(|&axis| self.size[axis] > 1).unwrap_or(1);
        [(0..down).find(|&axis| self.size[axis] > 1).unwrap_or(0), down]
    }

    /// An image's width and height.
    pub fn sides(&self) -> [usize; 2] {
        self.image_axes().map(|axis| self.size[axis])
    }

    /// The part of `size` whose first pixel is at `corner` in the file.
    pub fn part(&self, mut corner: [usize; 4], size: [usize; 4]) -> Picture {
        if self.flip {
            corner[1] = self.size[1] - corner[1] - size[1];
        }
        Picture {
            size,
            start: from_fn(|axis| self.start[axis].wrapping_add(corner[axis] as i64)),
            ..self.clone()
        }
    }

    /// Parts of at most `most` samples that lie end to end in the file.
    pub fn pieces(&self, mut most: usize) -> impl Iterator<Item = Picture> {
        let shape = self.size.map(|size| {
            let part = size.min(most.max(1));
            most = if part == size { most / size } else { 1 };
            part
        });
        let counts: [usize; 4] = from_fn(|axis| self.size[axis].div_ceil(shape[axis]));
        (0..counts.iter().product()).map(move |index: usize| {
            let corner =
                from_fn(|axis| index / counts[..axis].iter().product::<usize>() % counts[axis] * shape[axis]);
            self.part(corner, from_fn(|axis| shape[axis].min(self.size[axis] - corner[axis])))
        })
    }

    fn grid<const D: usize>(&self) -> Grid<D> {
        Grid::new(from_fn(|axis| self.size[axis])).start(from_fn(|axis| self.start[axis])).step(self.step)
    }

    /// Takes a few samples along the last row. With rivers, the first sample in a place does the work for all around it, so
    /// threads that began at one end would wait for each other there. Here each pair has a stretch of its own, and its two
    /// threads work towards each other.
    pub fn look_ahead(&self, thread: usize, threads: usize) {
        const APART: usize = 256;
        let (count, mut planes) = (self.size[0].div_ceil(APART), Planes::default());
        let start = thread.next_multiple_of(2) * count / threads;
        for done in 0..count {
            let column = (start + if thread.is_multiple_of(2) { done } else { count - 1 - done }) % count;
            let sample = self.part([column * APART, self.size[1] - 1, 0, 0], [1; 4]);
            // The fill that follows reports any error.
            let _ = sample.fill_with(&self.fields, false, &mut planes);
        }
    }

    pub fn fill(&self, samples: &mut Samples) -> Result<(), Error> {
        self.fill_with(&self.fields, self.pixels.map.has_slopes(), &mut samples.own)?;
        self.water.iter().try_for_each(|water| self.fill_with(water, false, &mut samples.water))?;
        self.colours.iter().try_for_each(|colours| self.fill_with(colours, false, &mut samples.colours))
    }

    fn fill_with(&self, fields: &Fields, has_slopes: bool, planes: &mut Planes) -> Result<(), Error> {
        planes.resize(fields.noises().len(), if has_slopes { self.dimensions } else { 0 }, self.samples());
        if let Some(globe) = &self.globe {
            let [left, top, ..] = self.start.map(|start| start as usize);
            return globe.fill(fields, [left, top], [self.size[0], self.size[1]], planes);
        }
        with_dimensions!(self.dimensions, D => match planes.part::<D>(0..self.samples()) {
            (mut values, mut slopes) if has_slopes => fields.fill_grid_with_gradient(&self.grid(), &mut values, &mut slopes),
            (mut values, _) => fields.fill_grid(&self.grid::<D>(), &mut values),
        })
    }

    /// What has to be done once for all the files, between `fill` and `encode`.
    pub fn combine(&self, samples: &mut Samples) {
        if self.pixels.map == Map::Weights {
            weights::share_out(&mut samples.own.part::<0>(0..self.samples()).0);
        }
    }

    /// Turns the samples into one file's bytes, and returns how the values lie in its range.
    pub fn encode(
        &self,
        pixels: &Pixels,
        Samples { own, colours, water }: &Samples,
        bytes: &mut Vec<u8>,
    ) -> Levels {
        let [width, height, ..] = self.size;
        // How the position changes as the image is read rightwards and downwards.
        let way = [self.step.signum() as f32, self.step.signum() as f32 * if self.flip { -1.0 } else { 1.0 }];
        bytes.resize(self.samples() * pixels.bytes(), 0);
        let rows = bytes.chunks_mut(width * pixels.bytes()).enumerate().map(|(row, bytes)| {
            let from = width * if self.flip { row - row % height + (height - 1 - row % height) } else { row };
            let (row, slopes) = (from..from + width, &own.slopes[pixels.outputs.start]);
            let row = Row {
                values: own.values[pixels.outputs.clone()].iter().map(|plane| &plane[row.clone()]).collect(),
                slopes: from_fn(|axis| slopes[axis].get(row.clone()).unwrap_or_default()),
                colours: self
                    .colours
                    .as_ref()
                    .map(|_| from_fn(|channel| &colours.values[channel][row.clone()])),
                water: self.water.as_ref().map(|_| &water.values[0][row.clone()]),
                way,
            };
            pixels.encode(row, bytes)
        });
        rows.fold(Levels::default(), |all, row| all + row)
    }
}
