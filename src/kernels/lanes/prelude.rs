//! What lane code needs.

pub(crate) use super::inline::{each, helper, vectorized};
pub use super::slices::*;
pub use super::vector::*;
