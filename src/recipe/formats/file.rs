//! What a reader of images is given, and what it gives.

use std::sync::Arc;

use crate::steps::image::raster::Raster;

pub struct ImageFile<'a> {
    pub name: &'a str,
    pub bytes: &'a Arc<Vec<u8>>,
    /// The bytes of the JSON file beside a raw one, if there is one.
    pub sidecar: Option<&'a [u8]>,
}

/// In lower case.
pub fn extension(name: &str) -> String {
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_lowercase()
}

/// Any error but the library's own and an [`Unsupported`] means that the file is damaged.
pub type Decoded<T = Raster> = Result<T, Box<dyn std::error::Error>>;

/// A sound file that is not read, and the cure.
#[derive(Debug)]
pub struct Unsupported(String);

impl std::fmt::Display for Unsupported {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Unsupported {}

pub fn unsupported<T>(cure: impl Into<String>) -> Decoded<T> {
    Err(Unsupported(cure.into()).into())
}
