//! Formulas: layers and coordinates in arithmetic, as in `1 - length(x, y) / 500 + 0.3 * hills`.
//!
//! One parser serves two kinds. `noises` makes a description, and `numbers` works out a formula of parameters.

mod noises;
mod numbers;
mod parse;
mod symbols;

pub use noises::{Names, ParsedNoise, read};
pub use numbers::{Named, Number, read as read_number};
pub use parse::Fault;
pub use symbols::{is_in_name, names_in};
