//! Stamps as a source.

use std::sync::Arc;

use super::listed::Listed;
use super::pressing::{Batch, Press};
use super::scattered::{Scattered, ScatteredWork};
use super::stamp::{Cutter, Extremes, Stamp};
use crate::basics::local::{Local, with_local};
use crate::basics::settings::Combine;
use crate::graph::source::{Effort, EngineSource, RangeQuery, SourceCall};
use crate::kernels::operators::known::Range;
use crate::steps::inner::InnerProgram;
use crate::steps::placed::area::Area;
use crate::steps::placed::patches::{Patch, Patches};

/// A patch of a grid that more stamps reach is halved first, unless that would not help. Each stamp looks at every run of
/// points, so those take fewer.
const MOST_ON_A_GRID: usize = 128;
const MOST_AT_POINTS: usize = 24;

thread_local! {
    static WORK: Local<Box<Work>> = Local::default();
}

#[derive(Default)]
struct Work {
    patches: Patches,
    numbers: Vec<u32>,
    scattered: ScatteredWork,
    found: Vec<Stamp>,
    batch: Batch,
    /// The patches that stamps have reached.
    pressed: Vec<Patch>,
}

#[derive(Debug, PartialEq)]
pub enum Places {
    Listed(Arc<Listed>),
    Scattered(Box<Scattered>),
}

#[derive(Debug, PartialEq)]
pub struct StampSource {
    pub shape: InnerProgram,
    pub places: Places,
    pub cutter: Cutter,
    pub combine: Combine,
    pub cost: usize,
}

impl StampSource {
    fn extremes(&self) -> Extremes {
        match &self.places {
            Places::Listed(listed) => listed.extremes,
            Places::Scattered(scattered) => scattered.settings.extremes(self.cutter),
        }
    }

    /// How many of so many stamps can count for one sample.
    fn counted(&self, stamps: usize) -> usize {
        if self.combine == Combine::Add { stamps } else { stamps.min(1) }
    }

    /// Where at most so many stamps overlap. Rounding never reverses an order, so the same sum of the extremes bounds any sum.
    fn range_of(&self, stamps: usize) -> Range {
        let (factors, shape) = (self.extremes().factors, self.shape.bounds().ends());
        let one = Range::hull((0..4).map(|i| factors[i / 2] * shape[i % 2] + 0.0)).within(Range::ALL);
        let [low, high] = one.ends().map(|end| (0..self.counted(stamps)).fold(0.0, |sum, _| sum + end));
        Range { low, high }.within(Range::ALL)
    }

    /// A bound on the slopes, where the shape's are at most so much along each axis.
    fn steepness_from(&self, of_shape: f64) -> f64 {
        let Extremes { overlap, steepness, .. } = self.extremes();
        // A turn can add the slopes along x and y, by a factor of √2 at most.
        1.415 * of_shape * steepness * self.counted(overlap) as f64
    }

    fn fill_with(
        &self,
        call: &mut SourceCall,
        Work { patches, numbers, scattered, found, batch, pressed }: &mut Work,
    ) {
        patches.begin(call, self.shape.dimensions, 1.0);
        let mut press = Press { shape: &self.shape, combine: self.combine, call, batch };
        press.begin();
        pressed.clear();
        while let Some((patch, area)) = patches.take() {
            let most = match patches.is_grid {
                _ if area.radius() <= self.cutter.radius / 8.0 => usize::MAX,
                true => MOST_ON_A_GRID,
                false => MOST_AT_POINTS,
            };
            let is_found = match &self.places {
                Places::Listed(listed) => listed.find(&area, most, numbers, found),
                Places::Scattered(own) => {
                    own.find(press.call.kernel, self.cutter, &area, most, scattered, found)
                }
            };
            if !is_found {
                patches.split(patch);
                continue;
            }
            patch.level(
                if found.is_empty() { 0.0 } else { press.blank() },
                &mut press.call.out,
                &press.call.strides,
            );
            pressed.extend((!found.is_empty()).then_some(patch));
            found.iter().for_each(|stamp| press.press(stamp, patches, &patch));
        }
        press.flush();
        pressed.iter().for_each(|patch| press.finish(patch));
    }
}

impl EngineSource for StampSource {
    fn fingerprint(&self) -> u64 {
        self.shape.fingerprint
            ^ match &self.places {
                Places::Listed(listed) => listed.fingerprint,
                Places::Scattered(scattered) => {
                    scattered.cells.seed ^ scattered.density.fingerprint.rotate_left(1)
                }
            }
    }

    fn reads(&self, axis: usize) -> bool {
        axis < self.shape.dimensions
    }

    fn effort(&self) -> Effort {
        Effort::Layer(self.cost)
    }

    fn fill(&self, mut call: SourceCall) {
        with_local(&WORK, |work| self.fill_with(&mut call, work));
    }

    fn bounds(&self) -> Range {
        self.range_of(self.extremes().overlap)
    }

    fn range(&self, RangeQuery { spans, .. }: RangeQuery) -> Range {
        let (Places::Listed(listed), mut area, mut found) = (&self.places, Area::default(), Vec::new())
        else {
            return self.bounds();
        };
        (0..listed.dimensions)
            .for_each(|axis| (area.low[axis], area.high[axis]) = (spans[axis].low, spans[axis].high));
        let is_few =
            listed.find(&area, listed.extremes.overlap.min(MOST_ON_A_GRID), &mut Vec::new(), &mut found);
        if is_few { self.range_of(found.len()) } else { self.bounds() }
    }

    fn steepness(&self, axis: usize) -> f64 {
        let [x, y, z, _] = self.shape.everywhere().steepness;
        if self.reads(axis) { self.steepness_from(if axis < 2 { x.max(y) } else { z }) } else { 0.0 }
    }

    fn steepness_within(&self, _: Range) -> f64 {
        self.steepness_from(self.shape.outline().steepness)
    }

    fn has_plateaus(&self) -> bool {
        true
    }
}
