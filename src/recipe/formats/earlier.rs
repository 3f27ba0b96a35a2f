//! Files as lanenoise 0.1.1 read them, right or wrong. These readers may never change.
//!
//! A stored recipe or manifest may have the hash of pixels that were misread, and must still give its world. A few TIFF
//! files that break the format's rules were also read by that version's decoder, and are refused by today's.

use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};

use super::file::{Decoded, ImageFile};
use super::numbers::check_room;
use crate::steps::image::raster::Raster;
use crate::steps::image::reading::Raw;
use crate::steps::image::samples::{Stored, collected};

pub fn tiff(bytes: &[u8]) -> Decoded {
    let mut decoder = Decoder::new(std::io::Cursor::new(bytes))?;
    let (width, height) = decoder.dimensions()?;
    let (channels, bits) = match decoder.colortype()? {
        ColorType::Gray(bits @ 8..) => (1, bits),
        ColorType::RGB(bits @ 8..) => (3, bits),
        ColorType::RGBA(bits @ 8..) => (4, bits),
        _ => return Err("its colours were not read".into()),
    };
    let size = [width as usize, height as usize];
    let len = Raster::samples_in(&size, channels)?;
    check_room(len.saturating_mul(usize::from(bits).div_ceil(8)))?;
    let mut limits = Limits::default();
    limits.decoding_buffer_size = len.saturating_mul(8);
    limits.intermediate_buffer_size = limits.intermediate_buffer_size.max(bytes.len());
    let samples = match decoder.with_limits(limits).read_image()? {
        DecodingResult::U8(samples) => Stored::stored(samples),
        DecodingResult::U16(samples) => Stored::stored(samples),
        DecodingResult::F32(samples) => Stored::stored(samples),
        DecodingResult::F16(samples) => Stored::stored(collected(samples.iter().map(|it| it.to_f32()))?),
        DecodingResult::F64(samples) => Stored::stored(collected(samples.iter().map(|&it| it as f32))?),
        _ => return Err("its type was not read".into()),
    };
    Ok(Raster::new(&size, channels, samples)?)
}

/// A sidecar counted only if it was JSON in plain UTF-8.
pub fn raw(file: &ImageFile) -> Decoded {
    let sidecar = file.sidecar.filter(|bytes| serde_json::from_slice::<serde_json::Value>(bytes).is_ok());
    super::raw::decode(&ImageFile { sidecar, ..*file }, &Raw::default())
}
