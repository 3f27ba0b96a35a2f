//! The operators on values. All that the compiler and its readers know of one is its `Rule`.

pub mod angles;
pub mod arithmetic;
pub mod bits;
pub mod choices;
pub mod comparison;
pub mod curve;
pub mod division;
pub mod exponentials;
pub mod known;
pub mod length;
pub mod mixing;
pub mod nearest;
pub mod operator;
pub mod powers;
pub mod remainder;
pub mod rounding;
pub mod rule;
pub mod smooth;
pub mod smoothstep;
pub mod terrace;
pub mod waves;
pub mod weighting;
pub mod wide;
