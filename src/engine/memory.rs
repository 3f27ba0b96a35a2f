//! The floats that a thread works in, and how a block's work shares them out.

use super::block::Held;
use super::block_walk::Listed;
use super::call::{Call, Outputs};
use super::caution::CautionHistory;
use super::inputs::MOST_INPUTS;
use super::routines::Routines;
use super::runner::Runner;
use crate::basics::limits::MAX_OCTAVES;
use crate::compiler::program::Variant;
use crate::compiler::registers::stride;
use crate::kernels::generators::separable::band::Band;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::locate::Pass;
use crate::kernels::layers::block_jobs::Workspace;
use crate::kernels::planes::cut;

/// Floats for registers, with their scratch and spare ones. So many share the second-level cache with the rest.
pub const USUAL: usize = 80 * 1024;
/// A program with many results alive at once gets this many before its blocks are made small.
pub const LARGE: usize = 320 * 1024;
/// No block is made smaller than this to save memory, since each node would then cost more than its samples.
pub const LEAST_SAMPLES: usize = 256;
/// `f64` for the caller's coordinates.
pub const COORDINATES: usize = 4 * 1024;

/// The bytes that do not depend on the registers. What is left of each limit is for the nodes' states.
const FIXED: usize = 8 * COORDINATES + 4 * Workspace::WORK + size_of::<[[Band; 2]; MAX_OCTAVES as usize]>();
const _: () = assert!(FIXED + 4 * USUAL < 992 << 10 && FIXED + 4 * LARGE < 1940 << 10);

/// Floats that start on a cache line.
#[derive(Default)]
pub struct AlignedFloats(Vec<f32>);

impl AlignedFloats {
    /// At least so many. If they have to grow, what they held is lost.
    #[inline(always)]
    pub fn at_least(&mut self, len: usize) -> &mut [f32] {
        if self.0.len() < len + MAX_LANES {
            self.0 = Vec::new();
            self.0 = vec![0.0; len + MAX_LANES];
        }
        let (skip, len) = (self.0.as_ptr().addr().wrapping_neg() / 4 % MAX_LANES, self.len());
        &mut self.0[skip..][..len]
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len().saturating_sub(MAX_LANES)
    }
}

#[derive(Default)]
pub struct Memory {
    work: AlignedFloats,
    pub registers: AlignedFloats,
    bands: Vec<[Band; 2]>,
    places: Vec<Held>,
}

/// What a block of some size needs beside its registers.
#[derive(Clone, Copy)]
pub struct Extras {
    /// The samples in a strip.
    pub strip: usize,
    scratch: usize,
    spare: usize,
}

impl Extras {
    #[inline(always)]
    pub fn new(variant: &Variant, block: [usize; 4]) -> Extras {
        let (samples, slopes) =
            (block.into_iter().product::<usize>().next_multiple_of(MAX_LANES), variant.analysis.slopes);
        // About 8 KiB of one value, so that the few that are in use at once fit the first-level cache.
        let strip = samples.min(if slopes == 0 { 2048 } else { 512 });
        let scratch = MOST_INPUTS.max(variant.widest) * (1 + slopes).max(2) * stride(strip);
        Extras { strip, scratch, spare: variant.spare.floats(samples) }
    }

    #[inline(always)]
    pub fn floats(self) -> usize {
        self.scratch + self.spare
    }
}

/// What all the blocks of a call share.
pub struct Filling<'a> {
    pub call: &'a Call<'a>,
    pub variant: &'a Variant,
    pub routines: &'a dyn Routines,
    pub out: &'a mut dyn Outputs,
    pub listed: Option<Listed<'a>>,
    pub caution: CautionHistory,
}

impl<'a> Filling<'a> {
    #[inline(always)]
    pub fn new(
        call: &'a Call<'a>,
        routines: &'a dyn Routines,
        out: &'a mut dyn Outputs,
        listed: Option<Listed<'a>>,
    ) -> Self {
        Filling { call, variant: call.variant(), routines, out, listed, caution: CautionHistory::default() }
    }
}

impl Memory {
    /// What a layer needs, and at least `floats` more.
    #[inline(always)]
    pub fn workspace(&mut self, call: &Call, floats: usize) -> (Workspace<'_>, &mut [f32]) {
        (workspace(call, &mut self.work, &mut self.bands), self.registers.at_least(floats))
    }

    /// What a sweep needs.
    #[inline(always)]
    pub fn only_workspace(&mut self, call: &Call) -> Workspace<'_> {
        workspace(call, &mut self.work, &mut self.bands)
    }

    /// With at least so many floats for the extras and the registers.
    #[inline(always)]
    pub fn runner<'a>(&'a mut self, filling: &'a mut Filling, extras: Extras, floats: usize) -> Runner<'a> {
        let (analysis, mut registers) =
            (&filling.variant.analysis, self.registers.at_least(floats.max(USUAL)));
        if self.places.len() < analysis.facts.len() {
            self.places.resize(analysis.facts.len(), Held::Delivered);
        }
        Runner {
            routines: filling.routines,
            analysis,
            watcher: filling.call.watcher,
            out: filling.out,
            workspace: workspace(filling.call, &mut self.work, &mut self.bands),
            places: &mut self.places,
            scratch: cut(&mut registers, extras.scratch),
            spare: cut(&mut registers, extras.spare),
            registers,
            strip: extras.strip,
            shown: Vec::new(),
        }
    }
}

#[inline(always)]
fn workspace<'a>(call: &Call, work: &'a mut AlignedFloats, bands: &'a mut Vec<[Band; 2]>) -> Workspace<'a> {
    let (kernel, dimensions, work) = (call.kernel, call.dimensions.max(2), work.at_least(Workspace::WORK));
    Workspace { kernel, dimensions, work, bands, pass: Pass::Near, paths: Default::default() }
}
