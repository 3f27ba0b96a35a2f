//! The highest solid sample of each column of a density. Columns are filled from the top down, a slab at a time, and only until each has its ground.
//!
//! Each slab works out the world's maps again, so there should be few. One column goes ahead to find about how deep the first must be.

use std::ops::Range;

use super::ray::MOST_STEPS;
use crate::basics::local::{Local, room, with_local};
use crate::error::require;
use crate::sample::sampler::check_length;
use crate::{Error, Field, Grid};

/// The most columns along x or z that go down together.
const SIDE: usize = 32;
/// The most samples in a slab.
const SLAB: usize = 1 << 17;
/// With fewer columns, sending one ahead costs more than it saves.
const LEAST_SCOUTED: usize = 64;
/// How far the first slab reaches below that column's ground. Each later slab is twice as thick as the last.
const MARGIN: usize = 12;
/// The thickness of the first slab otherwise.
const UNSCOUTED: usize = 64;

thread_local! {
    static SAMPLES: Local<Vec<f32>> = const { Local::new(Vec::new()) };
}

/// # The ground
///
/// These need the Cargo feature `rays`. They take a density with y up, which is solid above 0. For a world with z up, end its
/// description with `axes([0, 2, 1])`.
impl Field {
    /// The height of the highest solid sample in the column at `[x, z]`, if it has one. The samples lie at the multiples of `step` from
    /// `low` to `high`, both included.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let slope = (Noise::coordinate(0) - Noise::coordinate(1)).build()?;
    /// assert_eq!(slope.ground([20.5, 7.0], -64.0, 320.0, 1.0)?, Some(20.0));
    /// assert_eq!(slope.ground([20.5, 7.0], 100.0, 320.0, 1.0)?, None);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Setting`] for a number that is not finite, a step that is not above 0, or heights that are out of order or more than
    /// 2^24 steps apart. [`Error::Dimensions`] if the field does not exist in three.
    pub fn ground(&self, [x, z]: [f64; 2], low: f64, high: f64, step: f64) -> Result<Option<f64>, Error> {
        require(step > 0.0 && step.is_finite(), "the step", step, "finite, and above 0")?;
        let is_near = (low / step).abs().max((high / step).abs()) < 1e15;
        require(
            low <= high && is_near,
            "the pair of heights",
            [low, high],
            "the lower first, and within 10^15 steps of 0",
        )?;
        // The quotient is rounded, so the multiple beside it may be the one.
        let around = |height: f64| (-1..=1).map(move |offset| (height / step).round() as i64 + offset);
        let first = around(low).find(|&index| index as f64 * step >= low).unwrap_or(0);
        let last = around(high).rfind(|&index| index as f64 * step <= high).unwrap_or(0);
        let samples = usize::try_from((last - first + 1).max(0)).unwrap_or(usize::MAX);
        let column = Grid::new([1, samples, 1]).start([0, first, 0]).origin([x, 0.0, z]).step(step);
        let mut ground = [None];
        self.fill_ground(&column, &mut ground).map(|()| ground[0])
    }

    /// Writes the height of the highest solid sample in each of a grid's columns, with x running fastest and then z.
    ///
    /// ```
    /// use lanenoise::{Grid, Noise};
    ///
    /// let slope = (Noise::coordinate(0) - Noise::coordinate(1)).build()?;
    /// let mut heights = [None; 16 * 16];
    /// slope.fill_ground(&Grid::new([16, 384, 16]).start([32, -64, 0]), &mut heights)?;
    /// assert_eq!(heights[..2], [Some(31.0), Some(32.0)]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Length`] unless `out` has one entry for each column, [`Error::Setting`] for a position that is not finite or for more than
    /// 2^24 samples in a column, [`Error::GridOverflow`] and [`Error::Dimensions`].
    pub fn fill_ground(&self, grid: &Grid<3>, out: &mut [Option<f64>]) -> Result<(), Error> {
        let [width, height, depth] = grid.size();
        self.bounds(3)?;
        require(
            height as f64 <= MOST_STEPS + 1.0,
            "the number of samples in a column",
            height,
            "at most 2^24 + 1",
        )?;
        grid.samples()?;
        check_length("output", out.len(), width.saturating_mul(depth))?;
        for corner in
            [[0; 3], grid.size().map(|side| side.saturating_sub(1))].map(|index| grid.position(index))
        {
            require(corner.iter().all(|x| x.is_finite()), "a column's position", corner, "finite")?;
        }
        out.fill(None);
        if height == 0 {
            return Ok(());
        }
        let parts = |side: usize| (0..side).step_by(SIDE).map(move |first| first..side.min(first + SIDE));
        with_local(&SAMPLES, |samples| {
            let mut search = Search { field: self, grid, samples, out: &mut *out };
            parts(depth).try_for_each(|zs| parts(width).try_for_each(|xs| search.descend(xs, zs.clone())))
        })
    }
}

struct Search<'a> {
    field: &'a Field,
    grid: &'a Grid<3>,
    samples: &'a mut Vec<f32>,
    out: &'a mut [Option<f64>],
}

impl Search<'_> {
    fn descend(&mut self, mut xs: Range<usize>, mut zs: Range<usize>) -> Result<(), Error> {
        let [width, height, _] = self.grid.size();
        let (most, mut above) = (SLAB / (xs.len() * zs.len()), 0);
        let (mut thickness, mut next) = match xs.len() * zs.len() {
            ..LEAST_SCOUTED => (UNSCOUTED, 2 * UNSCOUTED),
            _ => (self.scout(xs.start.midpoint(xs.end), zs.start.midpoint(zs.end))? + MARGIN, 2 * MARGIN),
        };
        while above < height {
            let below = height.min(above + thickness.min(most));
            self.search_slab([xs.clone(), self.rows(above..below), zs.clone()])?;
            (thickness, next) =
                if thickness > most { (thickness - most, next) } else { (next, most.min(2 * next)) };
            above = below;

            // Go on in the smallest box around the columns that have no ground yet.
            let is_open = |x: usize, z: usize| self.out[z * width + x].is_none();
            let (Some(open_xs), Some(open_zs)) = (
                trimmed(&xs, |x| zs.clone().any(|z| is_open(x, z))),
                trimmed(&zs, |z| xs.clone().any(|x| is_open(x, z))),
            ) else {
                break;
            };
            (xs, zs) = (open_xs, open_zs);
        }
        Ok(())
    }

    /// Whether y grows with its index.
    fn is_rising(&self) -> bool {
        self.grid.get_step()[1] > 0.0
    }

    /// The indices of some samples that are counted from the top.
    fn rows(&self, Range { start, end }: Range<usize>) -> Range<usize> {
        let height = self.grid.size()[1];
        if self.is_rising() { height - end..height - start } else { start..end }
    }

    fn fill(&mut self, ranges: &[Range<usize>; 3]) -> Result<Grid<3>, Error> {
        let start = std::array::from_fn(|axis| self.grid.get_start()[axis] + ranges[axis].start as i64);
        let part = Grid::new(ranges.each_ref().map(Range::len))
            .start(start)
            .origin(self.grid.get_origin())
            .step(self.grid.get_step());
        self.field.fill_grid(&part, room(self.samples, part.samples()?)).map(|()| part)
    }

    /// How many samples of air one column has at its top, up to some hundreds.
    fn scout(&mut self, x: usize, z: usize) -> Result<usize, Error> {
        let height = self.grid.size()[1].min(512);
        _ = self.fill(&[x..x + 1, self.rows(0..height), z..z + 1])?;
        Ok((0..height)
            .take_while(|&depth| {
                self.samples[if self.is_rising() { height - 1 - depth } else { depth }] <= 0.0
            })
            .count())
    }

    fn search_slab(&mut self, ranges: [Range<usize>; 3]) -> Result<(), Error> {
        let (slab, is_rising) = (self.fill(&ranges)?, self.is_rising());
        let [width, height, _] = slab.size();
        let [xs, _, zs] = ranges;
        for (z, slice) in zs.zip(self.samples.chunks_exact(width * height)) {
            // Going upwards, each solid sample replaces the one below it.
            let mut tops = [u32::MAX; SIDE];
            for y in (0..height).map(|y| if is_rising { y } else { height - 1 - y }) {
                for (top, &sample) in tops.iter_mut().zip(&slice[y * width..][..width]) {
                    *top = if sample > 0.0 { y as u32 } else { *top };
                }
            }
            for (ground, top) in self.out[z * self.grid.size()[0]..][xs.clone()].iter_mut().zip(tops) {
                *ground =
                    ground.or_else(|| (top != u32::MAX).then(|| slab.position([0, top as usize, 0])[1]));
            }
        }
        Ok(())
    }
}

/// From the first index that passes to the last.
fn trimmed(range: &Range<usize>, passes: impl Fn(usize) -> bool) -> Option<Range<usize>> {
    Some(range.clone().find(|&index| passes(index))?..range.clone().rfind(|&index| passes(index))? + 1)
}
