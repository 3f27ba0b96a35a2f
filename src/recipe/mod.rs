//! Recipes: descriptions as TOML or JSON text, and through `serde`. `docs/recipes.md` is the format.

mod arguments;
mod built_in;
mod contents;
mod convert;
mod document;
mod doubts;
mod entry;
mod format;
mod formula;
mod layers;
mod nesting;
mod parameters;
mod parts;
mod read;
mod slips;
mod spelling;
mod surprises;
mod text;
mod tiling;
mod tokens;
mod value;
mod write;

pub use built_in::{BUILT_IN, built_in};
pub use document::{Parameter, Recipe};
