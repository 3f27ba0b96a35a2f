//! The table of every source, step and function, each declared once.
//!
//! Recipes, formulas, the command's flags, the schema, the methods of Python and JavaScript and the tables in
//! the docs all follow from it. It is public only for lanenoise's own packages, which depend on one exact
//! version, and may change in any release.

#[cfg(feature = "recipes")]
mod arguments;
mod functions;
#[cfg(feature = "recipes")]
mod parameter;
#[cfg(all(feature = "recipes", feature = "path"))]
mod paths;
#[cfg(all(feature = "recipes", feature = "rivers"))]
mod rivers;
#[cfg(feature = "recipes")]
mod sources;
#[cfg(feature = "recipes")]
pub(crate) mod spelling;
#[cfg(all(feature = "recipes", feature = "stamps"))]
mod stamps;
#[cfg(feature = "recipes")]
mod steps;
#[cfg(feature = "recipes")]
mod table;
#[cfg(feature = "recipes")]
mod word;

#[cfg(feature = "recipes")]
pub use {
    crate::basics::limits::{MAX_CURVE_POINTS, MAX_GULLY_OCTAVES, MAX_LISTED, MAX_MAPS, MAX_NEAREST_POINTS},
    crate::steps::image::reading::{ByteOrder, Number},
    arguments::Argument,
    parameter::{Kind, Limits, Parameter},
    table::{HANDED_OVER, OTHER_KEYS, OtherKey, find, other_keys, spelt_as, words},
    word::{Key, Methods, Word},
};
