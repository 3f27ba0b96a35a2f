//! The file formats, and writing a file whole or not at all.

pub mod clashes;
pub mod disk;
pub mod draft;
pub mod formats;
pub mod geotiff;
pub mod interrupt;
pub mod table;
