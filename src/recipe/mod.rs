//! Recipes: descriptions as TOML or JSON text, and through `serde`. `docs/recipes.md` is the format.

#[doc(hidden)]
pub mod apart;
mod arguments;
mod built_in;
mod colours;
mod contents;
mod convert;
mod document;
mod entry;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod explanation;
mod files;
mod format;
#[cfg(feature = "image-files")]
mod formats;
mod formula;
mod hints;
mod images;
mod layers;
mod lists;
mod nesting;
mod opened;
mod parameters;
#[doc(hidden)]
#[allow(missing_docs)]
#[cfg(feature = "image-files")]
pub mod placement;
mod read;
mod reading;
mod spelling;
mod text;
mod tiling;
mod tokens;
mod value;
mod warnings;
mod write;

pub use built_in::{BUILT_IN, Edition, built_in};
pub use document::{Parameter, Recipe};
pub use opened::RecipeFile;
pub use warnings::sampling::Purpose;
pub use warnings::warning::{Warning, WarningKind};
