//! From a field to a game's geometry. All of it samples through the public methods of `Field`.

#[cfg(feature = "mesh")]
pub mod mesh;
mod normal;
#[cfg(feature = "rays")]
pub mod rays;
