//! Small things that every other part uses.

pub mod any_eq;
pub mod cached;
pub mod limits;
pub mod local;
#[cfg(feature = "rivers")]
pub mod process;
pub mod settings;
