//! The lazy reader's estimates of what is worth doing. They were found with the benchmark `worlds`, and change no bit.

use crate::compiler::program::{Arranged, Variant};

/// A visit to a node for an estimate takes about as long as 64 samples take for one octave. A new round is put off
/// until the work since the last one would pay for it a few times over.
pub const WORK_FOR_A_VISIT: usize = 4 * 64;

/// While the registers take fewer floats than this, a new one is cheaper than a search for one that is not needed.
pub const ROOMY: usize = 32 * 1024;

/// The time that a packing takes, in that of one sample of an operator.
pub const SET_UP: f32 = 1500.0;
pub const FOR_EACH_SAMPLE: f32 = 1.0;
pub const FOR_EACH_PACKED: f32 = 16.0;
/// With more of the samples open than this, it is better to let the choices within do the packing.
pub const MOST_OPEN: f32 = 0.75;
/// On a grid, samples are packed only if the open ones lie in runs shorter than this. Otherwise the grid's own
/// paths, and its blocks' own choices, do better.
pub const LONGEST_RUN: usize = 12;
/// A grid's paths gain little unless this many rows lie in a cell, and the rows are as long.
pub const LEAST_SHARING: usize = 4;
/// After so many masks in a row with long runs, a block looks at no more.
pub const MOST_SMOOTH_MASKS: u32 = 3;

/// Whether so many samples are likely to gain more from skipping than it costs to decide on it.
#[inline]
pub fn pays(arranged: &Arranged, samples: usize) -> bool {
    // A visit to a node takes about as long as this many samples of an octave on a grid.
    const VISIT: usize = 96;
    let choices = &arranged.choices;
    choices.count > 0
        && (choices.count >= MANY
            || samples.saturating_mul(choices.spared.max(1)) >= VISIT * choices.roles.len())
}

/// With this many choices, most of a graph is hidden in any block.
const MANY: usize = 32;

/// The samples in a block of a grid. A smaller one hides more, but each layer has its set-up in each.
pub fn block_samples(variant: &Variant, arranged: &Arranged) -> usize {
    // Up to this cost, a 3D graph has too little work in a block for its set-up.
    const CHEAP: usize = 24;
    let samples = match (arranged.hoisting.arrangement.axes().count(), arranged.choices.cost) {
        (..3, _) => 8 * 1024,
        (_, ..=CHEAP) => 32 * 1024,
        _ => 16 * 1024,
    };
    if variant.analysis.slopes > 0 { samples / 2 } else { samples }
}
