//! What such a source must say of itself.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::kernel::Proof;
use crate::lattice::coordinates::Coordinates;
use crate::layers::at_position::Sloped;
use crate::layers::range::Span;
use crate::operators::known::Range;
use crate::operators::operator::Identity;
use crate::planes::Planes;

/// Each coordinate is multiplied by its entry of `scales` first, and slopes are per unit before that.
pub trait Positional: Any + Debug + Send + Sync + RefUnwindSafe {
    /// Equal only for sources that give the same bits.
    fn identity(&self) -> Identity;
    /// It reads so many of the first axes.
    fn axes(&self) -> usize;

    fn fill(&self, kernel: Proof, scales: &[f64; 4], position: &[Coordinates; 4], out: &mut Planes);
    fn at(&self, scales: &[f64; 4], position: [f64; 4]) -> Sloped;

    /// Its part in `Field::bounds`, which is pinned.
    fn bounds(&self) -> Range;
    /// A range that holds every value in a box of scaled positions.
    fn range(&self, spans: [Span; 4]) -> Range;
    /// A bound on its slopes, per unit of the scaled position.
    fn steepness(&self) -> f64;
}

/// A source at its place in a graph.
#[derive(Debug)]
pub struct Placed {
    pub source: Arc<dyn Positional>,
    /// 0 along the axes that it does not read.
    pub scales: [f64; 4],
    /// 2 to 4, unless they are the caller's.
    pub dimensions: Option<usize>,
}
