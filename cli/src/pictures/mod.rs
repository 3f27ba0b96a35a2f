//! From a field to the pixels of a picture, a piece at a time.

pub mod globe;
pub mod levels;
pub mod picture;
pub mod pixels;
pub mod planes;
pub mod relief;
pub mod stream;
pub mod weights;
