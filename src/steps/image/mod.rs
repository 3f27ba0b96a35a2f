//! Images: from the samples that a caller or a file hands over, to pixels, and to values between the pixels.

pub mod georeference;
pub mod handle;
mod locate;
mod methods;
pub mod pixels;
pub mod raster;
pub mod reading;
pub mod samples;
pub mod source;
mod voids;
