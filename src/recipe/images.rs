//! An image as a recipe spells it: by a file's name, as lists of numbers, or in Base64.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use twox_hash::XxHash64;

use super::entry::{Entry, Read};
use super::reading;
use super::value::Value;
use crate::steps::image::handle::Image;
use crate::steps::image::pixels::Pixels;
use crate::steps::image::reading::Reading;

const FORMS: &str = "a file's name in quotes, or a list of rows such as [[0, 1], [1, 0]]";

/// One that is written out in the recipe.
pub fn spelt_out(entry: &Entry) -> Read<Image> {
    let (size, samples) = match entry.value {
        Value::List(_) => listed(entry)?,
        Value::Table(_) => encoded(entry)?,
        _ => return entry.expected(FORMS),
    };
    Image::new(size, samples).map_err(|error| entry.mistake(error))
}

/// The pixels of an image that has been decoded already.
pub fn read(image: &Image, name: &str, reading: &Reading) -> Result<Pixels, String> {
    match reading {
        Reading { band: Some(band), .. } => Err(reading::no_such_band(band)),
        Reading { raw: Some(_), .. } => {
            Err("`raw` describes a file's bytes, but this image was given as samples".into())
        }
        _ => image.read(name, reading).map_err(|error| error.to_string()),
    }
}

/// The size, x first, and the samples of a number or of lists of them.
fn listed(entry: &Entry) -> Read<(Vec<usize>, Vec<f32>)> {
    let Value::List(_) = entry.value else { return Ok((Vec::new(), vec![entry.single()?])) };
    let parts = entry.list(1..=usize::MAX, FORMS, listed)?;
    if let Some(other) = parts.iter().position(|part| part.0 != parts[0].0) {
        return Err(entry.mistake(format!("row {} is not as long as the first", other + 1)));
    }
    Ok(([&parts[0].0[..], &[parts.len()]].concat(), parts.into_iter().flat_map(|part| part.1).collect()))
}

fn encoded(entry: &Entry) -> Read<(Vec<usize>, Vec<f32>)> {
    let table = entry.table()?.only(&["size", "samples"])?;
    let size = reading::size(table.need("size")?)?;
    let samples = table.need("samples")?;
    let bytes = if let Value::Text(text) = samples.value { BASE64_STANDARD.decode(text).ok() } else { None };
    match bytes.as_deref().map(<[u8]>::as_chunks) {
        Some((floats, [])) => Ok((size, floats.iter().copied().map(f32::from_le_bytes).collect())),
        _ => samples.expected("32-bit floats in Base64, low byte first"),
    }
}

pub fn encode(pixels: &Pixels) -> Value {
    let bytes: Vec<u8> = pixels.samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
    let size = reading::written_size(&pixels.size);
    Value::table(vec![("size", size), ("samples", Value::Text(BASE64_STANDARD.encode(bytes)))])
}

/// XXH64 of the sides, as 32 bits each, and then of the samples, all low byte first. Manifests hold it, so it is fixed.
pub fn hash(pixels: &Pixels) -> String {
    use std::hash::Hasher;
    let hash = pixels.hash.get_or_init(|| {
        let mut hasher = XxHash64::with_seed(0);
        pixels.size.iter().for_each(|&side| hasher.write(&(side as u32).to_le_bytes()));
        for samples in pixels.samples.chunks(4096) {
            hasher
                .write(samples.iter().map(|sample| sample.to_le_bytes()).collect::<Vec<_>>().as_flattened());
        }
        hasher.finish()
    });
    format!("{hash:016x}")
}
