//! Lets `lanenoise explain` and the tests see what a fill does. It may change in any release.

use std::panic::RefUnwindSafe;

use crate::kernels::layers::tally::Tally;

/// Is told what a fill does. All shortcuts give the same bits, so nothing else can show that one was taken.
pub trait Watcher: Send + Sync + RefUnwindSafe {
    /// So many samples of the node with this id have just been computed, a layer's by these paths.
    fn computed(&self, _id: usize, _samples: usize, _paths: Tally) {}

    /// Some work has been skipped.
    fn saw(&self, _event: Event) {}

    /// The reader that blocks must take wherever it can run, whether or not it is likely to be the quicker.
    fn forced_reader(&self) -> Option<Reader> {
        None
    }
}

/// The two ways to take a block of samples through a graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reader {
    /// It computes every node, in an order that is worked out once.
    Scheduled,
    /// It starts at the outputs, and computes only what they turn out to need.
    Lazy,
}

/// What the lazy reader has done for a block, or where it says *alone* the reader of single samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    /// An operator's result is one value, so it needs no operand.
    Flat,
    /// Its result is zeros, whose signs may be wrong.
    SomeZero,
    /// Its result is one of its operands.
    Take,
    /// The same, but a zero's sign may be wrong.
    TakeButForZeros,
    /// A map's range has decided a choice, with no visit to the mask.
    Switched,
    /// An operand was computed for only those samples that need it.
    Packed,
    /// The coordinates have decided all the choices, and no layer was needed.
    DecidedByCoordinates,
    /// A zero whose sign may be wrong has reached an output, so the work is done again with fewer shortcuts.
    Repeated,
    /// Any shortcut.
    SkippedAlone,
    /// As `Repeated`.
    RepeatedAlone,
    /// In a block, a source was told which samples a mask hides.
    Spared,
}
