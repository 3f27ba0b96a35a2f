//! How a source or a step joins a description without the compiler knowing of it.
//!
//! A description holds an [`Extension`]. When the compiler reaches that, it calls [`Extension::lower`] with a [`Site`],
//! and the extension adds its own nodes to the graph. `steps/altitude.rs` is the shortest example, and
//! `steps/interpolate.rs` the shortest with an input. A program that makes no such step links none of its code.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::call::MethodCall;
use crate::basics::any_eq::AnyEq;
use crate::error::Error;
use crate::graph::builder::GraphBuilder;
use crate::graph::ids::ValueId;
use crate::graph::nodes::Graph;
use crate::graph::source::EngineSource;

/// Its *parts* are the noises that it is applied to: a step's input, and then its operands. A source has none.
pub trait Extension: AnyEq + Debug + Send + Sync + RefUnwindSafe {
    /// The builder method that makes it. Equal extensions must give equal calls.
    fn call(&self) -> MethodCall;

    /// Numbers that its call leaves out, and that tell it from others. They only make its hash better.
    fn other_settings(&self) -> Vec<f64> {
        Vec::new()
    }

    /// What it and its parts count towards the limit on a description's cost, where the parts alone count so much.
    /// It must not be less than the cost of the nodes that it adds.
    fn cost(&self, _parts: u64) -> u64 {
        1
    }

    /// About the highest frequency in its result along each axis, where those of its input are given.
    fn frequencies(&self, of_input: [f32; 4]) -> [f32; 4] {
        of_input
    }

    /// Whether its result stands for its input, so that it may be applied to anything else about that input instead.
    #[cfg(feature = "rivers")]
    fn only_resamples(&self) -> bool {
        false
    }

    /// Whether a shader can compute it.
    #[cfg(feature = "shader")]
    fn can_be_recorded(&self) -> bool {
        false
    }

    /// Whether `lower` needs its parts' values at its own position.
    fn reads_its_parts(&self) -> bool {
        false
    }

    /// Adds its nodes to the graph, and returns its result. `parts` is empty unless it reads them.
    fn lower(self: Arc<Self>, site: &mut dyn Site, parts: &[ValueId]) -> Result<ValueId, Error>;
}

impl dyn Extension {
    pub fn downcast<T: Extension>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

impl PartialEq for dyn Extension {
    fn eq(&self, other: &Self) -> bool {
        AnyEq::any_eq(self, other)
    }
}

/// An extension's place in the description that is being compiled, with all that the later steps do to it.
///
/// Distances are those of the scaled position, so the later frequencies need no thought.
pub trait Site {
    fn graph(&mut self) -> &mut GraphBuilder;

    /// Adds the node of a source, which gets each coordinate times its rate. A rate of 0 leaves an axis out.
    fn add_source(&mut self, source: Arc<dyn EngineSource>, rates: [f64; 4]) -> Result<ValueId, Error> {
        self.add_source_of(None, source, rates)
    }

    /// Likewise for a source that may also read a value at its own position.
    fn add_source_of(
        &mut self,
        input: Option<ValueId>,
        source: Arc<dyn EngineSource>,
        rates: [f64; 4],
    ) -> Result<ValueId, Error>;

    /// Compiles the extension's parts as a graph of their own, for sampling on a lattice. Returns it with its cost.
    fn graph_of_parts(&mut self, lattice: InnerLattice) -> Result<(Graph, usize), Error>;

    /// Likewise for one of its parts, which is sampled at points of the step's own choosing.
    #[cfg(any(feature = "path", feature = "stamps", feature = "rivers"))]
    fn graph_of_part(&mut self, part: usize, points: InnerPoints) -> Result<(Graph, usize), Error>;

    /// The number of coordinates here, from 2 to 4.
    fn dimensions(&mut self) -> usize;

    /// A seed that follows `reseed` and the enclosing octaves. `kind` keeps the seeds of different steps unrelated.
    fn seed(&self, seed: u64, kind: u64) -> u64;

    /// From 1 down to 0, how much `finest` leaves of a pattern of this frequency in so many dimensions.
    fn presence(&mut self, frequency: f64, dimensions: usize) -> f32;

    /// The distance after which a pattern with cells of this width must repeat along an axis, if it must.
    fn repeat(&self, axis: usize, cell: f64) -> Option<f64>;

    /// The length of any tile along an axis. Unlike [`repeat`](Site::repeat), it takes no notice of a period in cells.
    #[cfg(any(feature = "blur", feature = "stamps"))]
    fn tile(&self, axis: usize) -> Option<f64>;

    /// Fails unless any tile holds a whole number of cells of this width. `expected` is the error's advice.
    fn check_tile(&self, axis: usize, cell: f64, expected: &'static str) -> Result<(), Error>;

    /// Fails if there is a tile along this axis, for what cannot repeat.
    fn forbid_tile(&self, axis: usize) -> Result<(), Error>;
}

/// The points at which a step samples its parts.
#[derive(Clone, Copy)]
pub struct InnerLattice {
    /// From 2 to 4.
    pub dimensions: usize,
    /// 0 along an axis that is sampled at the positions themselves.
    pub cells: [f64; 4],
    /// How many points each of the step's samples reads along each of the other axes.
    pub taps: usize,
    /// A level of detail that takes the place of the description's own.
    pub finest: Option<f64>,
}

/// The points at which a step samples one part, where those lie on no lattice.
#[cfg(any(feature = "path", feature = "stamps", feature = "rivers"))]
#[derive(Clone, Copy)]
pub struct InnerPoints {
    /// From 2 to 4.
    pub dimensions: usize,
    /// About the most that one of the step's own samples takes.
    pub count: f64,
    /// True if the part decides where things are, so that it must keep all its detail. Otherwise it is drawn about the
    /// origin: it fades with the level of detail, and does not repeat with a tile.
    pub decides_places: bool,
}
