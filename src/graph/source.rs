//! A source of values, as the compiler and the engine see it.
//!
//! Images, gullies, interpolation and users' own code all become an [`EngineSource`]. Neither the compiler nor the
//! engine knows what is behind one.

use std::collections::HashSet;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::basics::any_eq::AnyEq;
use crate::kernels::dispatch::Proof;
use crate::kernels::generators::region::Region;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::{Range, Wanted};
use crate::kernels::planes::{Planes, Sloped, View};
#[cfg(feature = "shader")]
use crate::kernels::recorder::{
    recording::{Recorder, SlopedValue},
    wide::Wide,
};
use crate::kernels::span::Span;

/// That one source may have.
pub const MOST_RESULTS: usize = 6;

/// All its distances are those of the scaled position. Two sources may be equal only if they give the same bits.
///
/// The provided methods suit a source with no program within it.
pub trait EngineSource: AnyEq + Debug + Send + Sync + RefUnwindSafe {
    /// Equal for equal sources, and seldom for others.
    fn fingerprint(&self) -> u64;
    /// Whether its results can vary along an axis.
    fn reads(&self, axis: usize) -> bool;
    fn effort(&self) -> Effort;
    fn fill(&self, fill: SourceCall);
    /// One sample's results, if it has a way to them that is quicker than a `fill` of one point. It must have one if it reads
    /// an input, or has more than two results.
    fn at(&self, _sample: SampleCall, _results: &mut [Sloped; MOST_RESULTS]) -> bool {
        false
    }
    /// Its results in a shader. It must have them if its extension says that it `can_be_recorded`.
    #[cfg(feature = "shader")]
    fn record<'a>(&self, _call: RecordedCall<'a>) -> Vec<SlopedValue<'a>> {
        unreachable!("a shader is refused for such a step")
    }

    /// Its part in `Field::bounds`, which is pinned.
    fn bounds(&self) -> Range;
    /// A range that holds every value in a box.
    fn range(&self, _query: RangeQuery) -> Range {
        self.bounds()
    }
    /// A bound on its slopes along an axis. It is pinned too.
    fn steepness(&self, axis: usize) -> f64;

    /// The same for all axes, at the positions for which the analysis found this range.
    fn steepness_within(&self, _range: Range) -> f64 {
        (0..4).map(|axis| self.steepness(axis)).fold(0.0, f64::max)
    }

    /// The range of one of its results, from what `bounds` or `range` gave and from that of any input.
    fn range_of(&self, _result: usize, own: Range, _input: Range) -> Range {
        own
    }

    /// Likewise for the steepness, where its own has been multiplied by the `scale`.
    fn steepness_of(&self, _result: usize, own: f64, _scale: f64, _input: f64) -> f64 {
        own
    }

    /// Whether it is likely to be level over whole areas, as a mask is.
    fn has_plateaus(&self) -> bool {
        false
    }

    /// Whether it saves time by leaving out the samples that a call does not [show](SourceCall::shown).
    fn spares_hidden_samples(&self) -> bool {
        false
    }

    /// The part of it that does not exist in every number of dimensions, and the most that it has.
    fn most_dimensions(&self) -> Option<(&'static str, usize)> {
        None
    }

    /// How far out along every axis nothing within it can overflow.
    fn safe_distance(&self) -> f64 {
        f64::MAX
    }

    /// Whether something within it overflows at a finite position.
    fn overflows(&self, _kernel: Proof, _position: [f64; 4], _visited: &mut Visited) -> bool {
        false
    }
}

/// How a source is best computed.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// As an operator is: at points, a strip at a time.
    Slight,
    /// Cheaply, if it gets a whole grid at once.
    Shared,
    /// As a layer of so many octaves is: for a whole grid at once, and only if it is needed.
    Layer(usize),
}

/// One call of a source.
pub struct SourceCall<'a> {
    /// One that has vectors.
    pub kernel: Proof,
    /// What each coordinate is multiplied by first. Slopes are per unit before that.
    pub scales: &'a [f64; 4],
    pub positions: Positions<'a>,
    /// From one sample to the next along each axis, in the planes. Those of points are padded as their lists are.
    pub strides: [usize; 4],
    pub out: Planes<'a>,
    pub further: FurtherResults<'a>,
    /// Unless it reads none.
    #[cfg_attr(not(feature = "rivers"), allow(dead_code))]
    pub input: Option<&'a SourceInput<'a>>,
    /// The samples that a mask does not hide. It may give any other `Gate::FILLER` with no slope, in place of its own result.
    #[cfg_attr(not(feature = "path"), allow(dead_code))]
    pub shown: Shown<'a>,
}

/// The memory for those of a source's results after the first that are wanted.
#[derive(Default)]
pub struct FurtherResults<'a> {
    /// A bit for each, by its number.
    pub wanted: u8,
    /// From the first one's first sample on. Each starts `apart` after the one before.
    pub floats: &'a mut [f32],
    pub apart: usize,
    /// Each has so many planes of `len` samples, which start `stride` apart.
    pub planes: usize,
    pub len: usize,
    pub stride: usize,
}

impl FurtherResults<'_> {
    /// How many of the wanted ones come before a result.
    #[inline]
    pub fn place(wanted: u8, result: usize) -> usize {
        (wanted & ((1 << result) - 1)).count_ones() as usize
    }

    #[inline]
    pub fn get(&mut self, result: usize) -> Option<Planes<'_>> {
        let start = FurtherResults::place(self.wanted, result) * self.apart;
        (self.wanted >> result & 1 == 1)
            .then(|| Planes::strided(&mut self.floats[start..], self.planes, self.len, self.stride))
    }

    /// `len` samples of each, from `first` on.
    #[inline]
    pub fn part(&mut self, first: usize, len: usize) -> FurtherResults<'_> {
        FurtherResults { floats: self.floats.get_mut(first..).unwrap_or_default(), len, ..*self }
    }
}

/// The value that a source reads, at each of a call's samples.
#[cfg_attr(not(feature = "rivers"), allow(dead_code))]
pub struct SourceInput<'a> {
    /// It has no slopes if their stride is 0.
    pub view: View<'a>,
    /// From one sample to the next along each axis. It is 0 where the value does not vary.
    pub strides: [usize; 4],
}

/// A bit for each of a call's samples, from some bit on. With no bits, all are shown.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "path"), allow(dead_code))]
pub struct Shown<'a> {
    pub bits: &'a [u64],
    pub first: usize,
}

#[cfg(feature = "path")]
impl Shown<'_> {
    /// Whether any of a run of samples is.
    #[inline(always)]
    pub fn any(&self, samples: std::ops::Range<usize>) -> bool {
        let (start, last) = (self.first + samples.start, self.first + samples.end - 1);
        let own = |word: usize| {
            let (before, after) = (start.saturating_sub(64 * word), (64 * word + 63).saturating_sub(last));
            self.bits[word] & !0 << before & !0 >> after
        };
        self.bits.is_empty() || (start / 64..=last / 64).any(|word| own(word) != 0)
    }
}

/// One call of a source for one sample. The fields are as in a [`SourceCall`].
#[derive(Clone, Copy)]
pub struct SampleCall<'a> {
    pub kernel: Proof,
    pub scales: &'a [f64; 4],
    pub position: &'a [f64; 4],
    #[cfg_attr(not(feature = "rivers"), allow(dead_code))]
    pub input: &'a Sloped,
    pub wanted: Wanted,
}

/// One call of a source in a shader.
#[cfg(feature = "shader")]
#[derive(Clone, Copy)]
pub struct RecordedCall<'a> {
    pub lanes: Recorder<'a>,
    /// Each coordinate times its scale.
    pub scaled: [Wide<'a>; 4],
    pub scales: [f64; 4],
    /// How many are wanted.
    pub slopes: usize,
}

#[derive(Clone, Copy)]
pub enum Positions<'a> {
    Grid(&'a Region<'a>),
    /// So many points, in lists that are padded to a multiple of `MAX_LANES`. They count as a row along x.
    Points(&'a [Coordinates<'a>; 4], usize),
}

/// A box of positions, for which a range of values is wanted.
#[derive(Clone, Copy)]
pub struct RangeQuery {
    pub kernel: Proof,
    pub spans: [Span; 4],
    pub asker: Asker,
}

/// Who wants a range.
#[derive(Clone, Copy, PartialEq)]
pub enum Asker {
    /// It skips work on the strength of the answer, so the answer must not rest on what a user's code claims.
    Compiler,
    /// `Field::range`, on which no value depends.
    Caller,
}

/// The positions at which one search for an overflow has found none, each with the address of the source that looked.
/// Sources within each other would otherwise look at the same positions millions of times.
pub type Visited = HashSet<(usize, [u64; 4])>;

/// A source at its place in a graph.
#[derive(Debug)]
pub struct Placed {
    pub source: Arc<dyn EngineSource>,
    /// 0 along the axes that it lacks.
    pub scales: [f64; 4],
    /// 2 to 4, unless they are the caller's.
    pub dimensions: Option<usize>,
}

impl PartialEq for Placed {
    fn eq(&self, other: &Placed) -> bool {
        let Placed { source, scales, dimensions } = self;
        scales.map(f64::to_bits) == other.scales.map(f64::to_bits)
            && *dimensions == other.dimensions
            && AnyEq::any_eq(&**source, &*other.source)
    }
}

impl Eq for Placed {}

impl std::hash::Hash for Placed {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.scales.map(f64::to_bits), self.source.fingerprint()).hash(state);
    }
}
