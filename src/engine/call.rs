//! What a fill is given.

use super::watcher::{Event, Watcher};
use crate::compiler::program::{Program, Variant};
use crate::kernels::dispatch::Proof;
use crate::kernels::layers::tally::Tally;
use crate::kernels::operators::known::{Shortcut, Wanted};
use crate::kernels::planes::Planes;

#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub program: &'a Program,
    pub kernel: Proof,
    /// 1 to 4.
    pub dimensions: usize,
    pub wanted: Wanted,
    pub watcher: Option<&'a dyn Watcher>,
}

impl<'a> Call<'a> {
    pub fn variant(&self) -> &'a Variant {
        self.program.variant(self.dimensions, self.wanted)
    }

    /// Tells any watcher of the work on a program that is one layer or one source.
    #[inline]
    pub fn report_lone_node(&self, samples: usize, paths: Tally) {
        if let Some(watcher) = self.watcher {
            watcher.computed(self.variant().analysis.graph.outputs[0].id(), samples, paths);
        }
    }
}

impl From<Shortcut> for Event {
    fn from(shortcut: Shortcut) -> Event {
        match shortcut {
            Shortcut::Flat(_) => Event::Flat,
            Shortcut::SomeZero => Event::SomeZero,
            Shortcut::Take(_) => Event::Take,
            Shortcut::TakeButForZeros(_) => Event::TakeButForZeros,
        }
    }
}

/// Tells the watcher, if there is one.
#[inline(always)]
pub fn tell(watcher: Option<&dyn Watcher>, event: impl Into<Event>) {
    if let Some(watcher) = watcher {
        watcher.saw(event.into());
    }
}

/// The caller's memory.
pub trait Outputs {
    fn planes(&mut self, output: usize) -> Planes<'_>;
}

impl Outputs for Planes<'_> {
    #[inline]
    fn planes(&mut self, _: usize) -> Planes<'_> {
        let [a, b, c, d, e] = &mut self.slices;
        Planes { slices: [a, b, c, d, e], count: self.count }
    }
}

impl Outputs for Vec<Planes<'_>> {
    fn planes(&mut self, output: usize) -> Planes<'_> {
        self[output].planes(0)
    }
}
