//! The tile store: a world's files on disk, its manifest, and the locks by which several runs share them.

pub mod images;
pub mod locks;
pub mod manifest;
pub mod pattern;
pub mod rivals;
pub mod sidecar;
pub mod tiling;
pub mod whole;
pub mod world;
