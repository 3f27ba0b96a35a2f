//! Samples an image, and bounds it.

use std::array::from_fn;
use std::sync::Arc;

use super::locate::ImageAxis;
use super::pixels::Pixels;
use crate::basics::local::{Local, with_local};
use crate::basics::settings::{Filter, Outside};
use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, Site};
use crate::error::Error;
use crate::graph::ids::ValueId;
use crate::graph::source::{Effort, EngineSource, RangeQuery, SourceCall};
use crate::kernels::dispatch::on_vectors;
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::known::Range;
use crate::kernels::span::Span;
use crate::steps::resampling::bounds::{overshot, steepest};
use crate::steps::resampling::curve::TapWeights;
use crate::steps::resampling::resampler::Resampler;
use crate::steps::resampling::taps::TapEntries;
use crate::steps::resampling::tile::Tile;

/// So many points' taps fit the first-level cache.
const MOST_POINTS: usize = 256;
/// A box with more pixels than this gets the range of the whole image.
const MOST_SCANNED: f64 = 16_384.0;

thread_local! {
    static RESAMPLER: Local<Box<Resampler>> = Local::default();
}

#[derive(Clone, Debug, PartialEq)]
pub struct ImageSource {
    pub pixels: Arc<Pixels>,
    /// From the first pixel to the last along each axis, or 0 for a unit to each pixel.
    pub span: [f64; 4],
    pub filter: Filter,
    /// Along each axis. Any numbers among them are equal.
    pub outside: [Outside; 3],
}

impl ImageSource {
    /// How many pixels there are to a unit along each axis.
    pub fn rates(&self) -> [f64; 4] {
        from_fn(|axis| match (self.pixels.size.get(axis), self.span[axis]) {
            (None, _) => 0.0,
            (Some(_), 0.0) => 1.0,
            (Some(size), span) => (size - 1) as f64 / span,
        })
    }

    /// That of the pixels beyond it, if there are any such.
    fn outside_value(&self) -> Option<f32> {
        self.outside[..self.pixels.size.len()].iter().find_map(|side| side.value())
    }

    /// Whether each of some points lies where all its taps are outside. Under a rotation or a warp most points may.
    fn is_missed_by<L: Lanes>(&self, lanes: L, tile: &Tile, scales: &[f64; 4]) -> bool {
        // From the middle of the image to beyond its taps, with room for rounding to `f32`.
        let limits: [(f64, f32); 3] =
            from_fn(|axis| match (self.pixels.size.get(axis), self.outside[axis]) {
                (Some(&size), Outside::Value(_)) => (size as f64 / 2.0, size as f32 * 0.5001 + 3.0),
                _ => (0.0, f32::INFINITY),
            });
        let lists: [_; 3] = from_fn(|axis| tile.along(axis).0);
        vectorized!(lanes, {
            for index in 0..tile.size[0].div_ceil(L::N) {
                let [x, y, z] = each!(axis in 3 => {
                    let place = lists[axis].load(lanes, index) * lanes.double(scales[axis]);
                    lanes.splat(limits[axis].1).lt((place - lanes.double(limits[axis].0)).narrow().abs())
                });
                if !(x | y | z).all() {
                    return false;
                }
            }
            true
        })
    }

    /// False if the tile is too large.
    fn fill_tile(&self, fill: &mut SourceCall, tile: Tile, resampler: &mut Resampler) -> bool {
        if let Some(outside) = self.outside_value().filter(|_| !tile.is_grid())
            && on_vectors!(fill.kernel, lanes => self.is_missed_by(lanes, &tile, fill.scales))
        {
            fill.out.part(tile.corner[0], tile.size[0]).level(outside);
            return true;
        }
        if !tile.is_grid() && tile.samples() > MOST_POINTS {
            return false;
        }
        let (ImageSource { pixels, filter, outside, .. }, mut stride) = (self, 1);
        for (axis, taps) in resampler.taps.iter_mut().enumerate() {
            let ((coordinates, len), size) = (tile.along(axis), pixels.size.get(axis));
            taps.reset(size.map_or(1, |_| filter.taps()), len);
            let Some(&size) = size else { continue };
            let along = ImageAxis {
                size: size as u32,
                stride,
                scale: fill.scales[axis],
                filter: *filter,
                outside: outside[axis],
            };
            on_vectors!(fill.kernel, lanes => along.locate(lanes, coordinates, taps));
            let needs_neighbours = fill.out.count > 1 + axis || *filter == Filter::Smooth;
            if !needs_neighbours && taps.t[..len].iter().all(|&t| t == 0.0) {
                taps.count = 1;
            }
            stride *= size as u32;
        }
        if !resampler.plan(&tile) {
            return false;
        }
        resampler.load(TapEntries { entries: &pixels.samples, outside: self.outside_value().unwrap_or(0.0) });
        for (plane, floats) in fill.out.all().iter_mut().enumerate() {
            let (mut rows, mut curves) = (tile.rows(floats, fill.strides), [TapWeights::of(*filter); 4]);
            match plane.checked_sub(1) {
                None => resampler.resample(fill.kernel, curves, 1.0, rows),
                Some(axis) if resampler.taps[axis].count == 1 => {
                    rows.each_row(tile.size, |_, row| row.fill(0.0))
                }
                Some(axis) => {
                    curves[axis] = curves[axis].derivative();
                    resampler.resample(fill.kernel, curves, fill.scales[axis] as f32, rows);
                }
            }
        }
        true
    }

    /// That of all that a tap can hold.
    fn taps_range(&self) -> Range {
        Range::hull(self.pixels.range.ends().into_iter().chain(self.outside_value()))
    }

    /// The greatest difference between neighbouring taps along each of its axes.
    fn steps(&self) -> Vec<f64> {
        let steps = self.pixels.steps[..self.pixels.size.len()].iter().zip(self.outside);
        steps
            .map(|(&step, side)| if side == Outside::Clamp { step } else { self.taps_range().width() })
            .collect()
    }

    /// The pixels that a span reads along an axis, and `None` if it reads past them. It must not be too long to list.
    fn pixels_within(&self, axis: usize, span: Span) -> Vec<Option<usize>> {
        let (size, reach) =
            (self.pixels.size.get(axis).map_or(1, |&size| size as i64), self.filter.taps() as i64 / 4);
        // A place is rounded to parts, which may take it to the next pixel.
        let (first, last) = (span.low.floor() as i64 - reach, span.high.floor() as i64 + 2 + reach);
        match self.outside[axis] {
            _ if axis >= self.pixels.size.len() => vec![Some(0)],
            Outside::Clamp => {
                (first.clamp(0, size - 1)..=last.clamp(0, size - 1)).map(|it| Some(it as usize)).collect()
            }
            Outside::Repeat => {
                (first..=last).take(size as usize).map(|it| Some(it.rem_euclid(size) as usize)).collect()
            }
            Outside::Value(_) => (first.clamp(-1, size)..=last.clamp(-1, size))
                .map(|it| (0..size).contains(&it).then_some(it as usize))
                .collect(),
        }
    }
}

impl EngineSource for ImageSource {
    fn fingerprint(&self) -> u64 {
        self.pixels.fingerprint()
    }

    fn reads(&self, axis: usize) -> bool {
        axis < self.pixels.size.len()
    }

    fn effort(&self) -> Effort {
        Effort::Shared
    }

    fn fill(&self, mut fill: SourceCall) {
        with_local(&RESAMPLER, |resampler| {
            Tile::all_of(fill.positions).in_parts(&mut |tile| self.fill_tile(&mut fill, tile, resampler))
        });
    }

    fn bounds(&self) -> Range {
        overshot(self.filter, self.taps_range(), &self.steps())
    }

    fn range(&self, RangeQuery { spans, .. }: RangeQuery) -> Range {
        let size = &self.pixels.size;
        let counts =
            size.iter().zip(spans).map(|(&size, span)| (span.high - span.low + 5.0).min(size as f64));
        if counts.product::<f64>() > MOST_SCANNED || spans.iter().any(|span| span.magnitude() > 1e15) {
            return self.bounds();
        }
        let [xs, ys, zs] = from_fn(|axis| self.pixels_within(axis, spans[axis]));
        let rows = zs.iter().flat_map(|z| {
            ys.iter().map(move |y| Some(size[0] * ((*y)? + size.get(1).unwrap_or(&1) * (*z)?)))
        });
        let pixels = rows.flat_map(|row| xs.iter().map(move |x| Some(self.pixels.samples[row? + (*x)?])));
        let seen = Range::hull(pixels.filter_map(|pixel| pixel.or(self.outside_value())));
        overshot(self.filter, seen, &[seen.width(); 3][..size.len()]).within(self.bounds())
    }

    fn steepness(&self, axis: usize) -> f64 {
        let steps = self.steps();
        steps.get(axis).map_or(0.0, |step| step * steepest(self.filter, steps.len()))
    }

    fn has_plateaus(&self) -> bool {
        true
    }
}

impl Extension for ImageSource {
    fn call(&self) -> MethodCall {
        MethodCall::new("image", self.pixels.size.iter().map(|&side| side as f64))
    }

    fn other_settings(&self) -> Vec<f64> {
        [self.pixels.fingerprint() as f64, self.outside_value().unwrap_or(0.0).into()]
            .into_iter()
            .chain(self.span)
            .collect()
    }

    fn frequencies(&self, _: [f32; 4]) -> [f32; 4] {
        self.rates().map(|rate| rate as f32)
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, _: &[ValueId]) -> Result<ValueId, Error> {
        let (rates, expected) =
            (self.rates(), "a whole number of images; change the span or the tile's size");
        for axis in (0..3).filter(|&axis| rates[axis] != 0.0) {
            match self.outside[axis] {
                Outside::Repeat => {
                    site.check_tile(axis, self.pixels.size[axis] as f64 / rates[axis], expected)?
                }
                Outside::Clamp | Outside::Value(_) => site.forbid_tile(axis)?,
            }
        }
        site.add_source(self, rates)
    }
}
