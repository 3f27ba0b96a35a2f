//! Work that is written once, and compiled for each generator.

use super::paths::Paths;
use super::separable::stages::Separable;

/// Some work, and the lanes to do it on.
pub struct On<L, W>(pub L, pub W);

pub trait Job: Sized {
    type Output;
    /// Whether to compile cellular noise once for each of its settings, which is faster to run.
    const SPECIALISE: bool;
    /// Whether it needs slopes.
    const SLOPES: bool = false;

    /// Only work that is specialised, and may be in 4D, needs to say.
    #[inline(always)]
    fn is_4d(&self) -> bool {
        false
    }

    fn run<G: Paths>(self, generator: G) -> Self::Output;

    /// For the generators that interpolate between corners.
    #[inline(always)]
    fn run_separable<G: Separable>(self, generator: G) -> Self::Output {
        self.run(generator)
    }
}
