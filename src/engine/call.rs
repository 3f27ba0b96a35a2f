//! What a fill is given.

use crate::kernel::Proof;
use crate::layers::plan::Tally;
use crate::operators::known::Wanted;
use crate::planes::Planes;
use crate::program::compiled::{Program, Variant};
use crate::program::ids::Id;

#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub program: &'a Program,
    pub kernel: Proof,
    /// 1 to 4.
    pub dimensions: usize,
    pub wanted: Wanted,
    pub watcher: Option<&'a dyn Watcher>,
}

/// Is told what a fill does, so that it can be explained.
pub trait Watcher: Sync {
    /// So many samples of a node of the call's variant have just been computed, a layer's by these paths.
    fn computed(&self, id: Id, samples: usize, paths: Tally);
}

impl<'a> Call<'a> {
    pub fn variant(&self) -> &'a Variant {
        self.program.variant(self.dimensions, self.wanted)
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
