//! The flags that several commands share, and how they are parsed.

pub mod area;
pub mod flags;
pub mod layers;
pub mod noise;
pub mod options;
pub mod parse;
pub mod usage;
