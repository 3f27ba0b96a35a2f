//! Meshes a box of any size a chunk at a time, and writes the chunks to one file as they come.

pub mod format;
mod glb;
mod obj;
pub mod region;
mod vertex;
pub mod weld;
