//! A warning, as callers get it.

use std::fmt;

/// Something in a recipe that is valid, but probably not meant. It prints as its line and its message.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about. Unlike the message, this stays the same in later releases.
    pub kind: WarningKind,
    /// Counted from 1.
    pub line: usize,
    /// The name of the layer that it is in, in lower case, if that is known.
    pub layer: Option<String>,
    /// The keys that lead to it, what happens there, and the cure.
    pub message: String,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// A list has something like `0,5`, which is two numbers.
    DecimalComma,
    /// A list of frequencies leaves out an axis, which then keeps a frequency of 1.
    MissingFrequency,
    /// The samples keep time with a generator's cells, or lie on their borders.
    Aliasing,
    /// `finest` changes more than the detail.
    LevelOfDetail,
    /// Ridged or billow octaves fold a noise that never crosses 0.
    NeverFolds,
    /// Gullies move level ground.
    DugUpPlain,
    /// An image is probably not read or stretched as was meant.
    Image,
    /// A layer that nothing uses cannot be built.
    UnusedLayer,
    /// The numbers of a path or of stamps are probably not read as was meant.
    List,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}
