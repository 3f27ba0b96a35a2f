//! An operator of more than three operands.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::known::Range;
use super::operator::Identity;
use super::rule::Outline;
use crate::kernels::dispatch::Proof;
use crate::kernels::planes::{Planes, View};
#[cfg(feature = "shader")]
use crate::kernels::recorder::recording::{Recorder, SlopedValue};

pub const MOST_OPERANDS: usize = 9;

/// How a strip's samples lie: in rows so long, of which it starts so far into the first.
#[derive(Clone, Copy)]
pub struct RowLayout {
    pub width: usize,
    pub start: usize,
}

/// Unless it says otherwise, each method is as that of a [`Rule`](super::rule::Rule).
pub trait WideRule: Debug + Send + Sync + RefUnwindSafe {
    fn identity(&self) -> Identity;
    fn is_stepped(&self) -> bool;
    fn cost(&self) -> usize;

    /// The floats of work space that `fill` needs.
    fn work(&self) -> usize;
    fn fill(&self, kernel: Proof, operands: &[View], rows: RowLayout, work: &mut [f32], out: &mut Planes);

    /// Its result in a shader, with so many slopes.
    #[cfg(feature = "shader")]
    fn record<'a>(&self, lanes: Recorder<'a>, operands: &[SlopedValue<'a>], slopes: usize)
    -> SlopedValue<'a>;
    fn bounds(&self) -> Range;
    fn range(&self, operands: &[Range]) -> Range;
    fn steepness(&self, operands: &[Outline]) -> f64;
    /// Whether it is +0 with no slope wherever `range` says 0, and that is likely in a small block.
    fn may_vanish(&self) -> bool;
}
