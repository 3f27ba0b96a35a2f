//! Image files. Each reader checks the size that a header claims before it makes room for that.

mod earlier;
mod exr;
mod file;
mod geotiff;
mod guess;
mod npy;
mod numbers;
mod png;
mod raw;
mod tiff;

pub use file::ImageFile;
use file::{Decoded, Unsupported, extension};
pub use raw::sidecar_of;

use super::reading::no_such_band;
use crate::error::Error;
use crate::steps::image::raster::Raster;
use crate::steps::image::reading::Reading;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Png,
    Npy,
    Exr,
    Tiff,
    Raw,
}

impl Format {
    fn of(file: &ImageFile, reading: &Reading) -> Result<Format, &'static str> {
        Ok(match file.bytes[..] {
            [] => return Err("the file is empty"),
            // A raw file may start with any bytes.
            _ if reading.raw.is_some() || raw::EXTENSIONS.contains(&&extension(file.name)[..]) => Format::Raw,
            [0x89, b'P', b'N', b'G', ..] => Format::Png,
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Format::Npy,
            [0x76, 0x2F, 0x31, 0x01, ..] => Format::Exr,
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Format::Tiff,
            [0xFF, 0xD8, 0xFF, ..] => {
                return Err("it is a JPEG, whose pixels differ from one reader to the next; save it as PNG");
            }
            [b'P', b'K', 3, 4, ..] | [0x1F, 0x8B, ..] => {
                return Err("it is a ZIP or gzip archive; unpack it, and name the image that it holds");
            }
            _ => {
                return Err(
                    "it is not a PNG, TIFF, EXR, .npy, .hgt or raw file; convert it to one, or describe a file with no header by the key `raw`",
                );
            }
        })
    }

    fn name(self) -> &'static str {
        ["PNG", "NumPy", "EXR", "TIFF", "raw"][self as usize]
    }
}

pub fn decode(file: &ImageFile, reading: &Reading) -> Result<Raster, String> {
    let format = Format::of(file, reading)?;
    let decoded: Decoded = match (format, reading.band.as_deref()) {
        (Format::Exr, band) => exr::decode(file.bytes, band, exr::Window::Display),
        (Format::Tiff, _) => tiff::decode(file.bytes, reading),
        (_, Some(band)) => return Err(no_such_band(band)),
        (Format::Png, None) => png::decode(file.bytes),
        (Format::Npy, None) => npy::decode(file.bytes),
        (Format::Raw, None) => raw::decode(file, &reading.raw.clone().unwrap_or_default()),
    };
    decoded.map_err(|error| match error.is::<Error>() || error.is::<Unsupported>() {
        true => error.to_string(),
        false => {
            let cause: String = error.to_string().escape_debug().take(200).collect();
            format!(
                "this {} file is cut short or damaged ({cause}); fetch it or save it again",
                format.name()
            )
        }
    })
}

/// What lanenoise 0.1.1 found in a file, if it could read it and that can be something else.
pub fn decode_as_0_1_1(file: &ImageFile) -> Option<Raster> {
    match Format::of(file, &Reading::default()).ok()? {
        Format::Tiff => earlier::tiff(file.bytes).ok(),
        Format::Exr => exr::decode(file.bytes, None, exr::Window::Data).ok(),
        Format::Raw => earlier::raw(file).ok(),
        Format::Png | Format::Npy => None,
    }
}
