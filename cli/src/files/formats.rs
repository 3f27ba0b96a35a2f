//! The file formats.

use std::io::{BufRead, Seek, Write};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use exr::block::writer::ChunksWriter;
use exr::prelude::{ChannelDescription, Compression, LineOrder, SampleType};
use tiff::encoder::{TiffEncoder, TiffKind, colortype};

use super::geotiff;
use crate::messages::shown;
use crate::pictures::picture::Picture;
use crate::pictures::pixels::{Map, Sample};

/// The image encoders hold a few rows, and EXR and TIFF an offset for every row.
const MAX_SIDE: usize = 1 << 20;
/// Past this, TIFF's 32-bit offsets need BigTIFF's 64.
const MAX_TIFF_BYTES: u64 = 0xF000_0000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Png,
    Raw,
    Exr,
    Tiff,
    Npy,
}

impl Format {
    pub fn of(path: &Path) -> Result<Format> {
        Ok(match &path.extension().unwrap_or_default().to_string_lossy().to_lowercase()[..] {
            "png" => Format::Png,
            "r16" | "r8" | "r32" | "raw" => Format::Raw,
            "exr" => Format::Exr,
            "tif" | "tiff" => Format::Tiff,
            "npy" => Format::Npy,
            _ => bail!(
                "cannot tell the format of {}; end it in .png, .r16, .r8, .r32, .raw, .exr, .tif or .npy",
                shown(path)
            ),
        })
    }

    /// `bits` are those that were asked for, by a flag or an extension.
    pub fn sample(self, map: Map, bits: Option<usize>) -> Result<Sample> {
        Ok(match (self, map, bits.unwrap_or(map.usual_bits())) {
            (Format::Png, Map::Relief, 8) => Sample::Byte,
            (_, Map::Relief, _) => bail!("a relief is written only as .png, with 8 bits"),
            (Format::Png | Format::Raw | Format::Npy, Map::Weights, 8) => Sample::Byte,
            (_, Map::Weights, _) => bail!("weights have 8 bits; write them as .png, .r8, .raw or .npy"),
            (Format::Raw, Map::Normal | Map::Colour, _) => {
                bail!("a raw file holds one channel; write normals and colours as .png, .exr, .tif or .npy")
            }
            (Format::Png | Format::Raw, _, 8) => Sample::Byte,
            (Format::Png, ..) => Sample::Big,
            (Format::Raw, _, 32) => Sample::Float,
            (Format::Raw, ..) => Sample::Little,
            _ if bits.is_some() => bail!("--bits applies only to PNG and raw files; the others hold floats"),
            _ => Sample::Float,
        })
    }

    /// Fails if the format cannot hold a picture of this size.
    pub fn check(self, size: &[usize]) -> Result<()> {
        // A pixel has at most 12 bytes.
        let bytes = size.iter().try_fold(12i64, |bytes, &size| bytes.checked_mul(size.try_into().ok()?));
        ensure!(bytes.is_some(), "this size is beyond what a file can hold");
        if !matches!(self, Format::Raw | Format::Npy) {
            ensure!(
                size.len() > 1,
                "an image needs a size of two axes, such as {0}x{0}; .npy and .r16 take one to four",
                size[0]
            );
            ensure!(
                size.iter().filter(|&&side| side > 1).count() <= 2,
                "an image has two axes, so give the others a size of 1, as in 512x1x512; .npy and .r16 take one to four"
            );
            ensure!(
                size.iter().all(|&side| side <= MAX_SIDE),
                "an image's side may be at most {MAX_SIDE} pixels; use tiles, .r16 or .npy"
            );
        }
        Ok(())
    }

    /// Writes a picture of `axes` axes, whose bytes come from `pixels`.
    pub fn write(
        self,
        picture: &Picture,
        axes: usize,
        pixels: &mut impl BufRead,
        file: &mut (impl Write + Seek),
    ) -> Result<()> {
        let bytes = picture.samples() as u64 * picture.pixels.bytes() as u64;
        match (self, picture.pixels.channels(), bytes > MAX_TIFF_BYTES) {
            (Format::Raw, ..) => copy(pixels, file, bytes),
            (Format::Npy, ..) => {
                let channels = Some(picture.pixels.channels()).filter(|&channels| channels > 1);
                let shape: String = picture.size[..axes]
                    .iter()
                    .rev()
                    .chain(&channels)
                    .map(|size| format!("{size}, "))
                    .collect();
                let kind = if picture.pixels.sample == Sample::Byte { "'|u1'" } else { "'<f4'" };
                file.write_all(&npy_header(kind, shape.trim_end())?)?;
                copy(pixels, file, bytes)
            }
            (Format::Png, ..) => write_png(picture, pixels, file, bytes),
            (Format::Exr, ..) => write_exr(picture, pixels, file),
            (Format::Tiff, 1, false) => {
                write_tiff::<colortype::Gray32Float>(picture, pixels, TiffEncoder::new(file)?)
            }
            (Format::Tiff, 1, true) => {
                write_tiff::<colortype::Gray32Float>(picture, pixels, TiffEncoder::new_big(file)?)
            }
            (Format::Tiff, _, false) => {
                write_tiff::<colortype::RGB32Float>(picture, pixels, TiffEncoder::new(file)?)
            }
            (Format::Tiff, _, true) => {
                write_tiff::<colortype::RGB32Float>(picture, pixels, TiffEncoder::new_big(file)?)
            }
        }
    }
}

/// As `io::copy`, without a buffer in between.
fn copy(pixels: &mut impl BufRead, to: &mut impl Write, mut bytes: u64) -> Result<()> {
    while bytes > 0 {
        let piece = pixels.fill_buf()?;
        let len = piece.len();
        ensure!(len > 0, "the picture ended early");
        to.write_all(piece)?;
        pixels.consume(len);
        bytes -= len as u64;
    }
    Ok(())
}

/// Version 1.0 of NumPy's format, padded to 64 bytes as NumPy pads it.
pub fn npy_header(kind: &str, shape: &str) -> Result<Vec<u8>> {
    let text = format!("{{'descr': {kind}, 'fortran_order': False, 'shape': ({shape}), }}");
    let len = (text.len() + 11).next_multiple_of(64) - 10;
    ensure!(
        len <= 10_000,
        "the layers' names are too long for NumPy, which reads a header of up to 10,000 bytes"
    );
    Ok([b"\x93NUMPY\x01\x00", &(len as u16).to_le_bytes()[..], format!("{text:0$}\n", len - 1).as_bytes()]
        .concat())
}

fn write_png(picture: &Picture, pixels: &mut impl BufRead, file: &mut impl Write, bytes: u64) -> Result<()> {
    let [width, height] = picture.sides();
    let mut encoder = png::Encoder::new(file, width as u32, height as u32);
    encoder.set_color(match picture.pixels.channels() {
        1 => png::ColorType::Grayscale,
        3 => png::ColorType::Rgb,
        _ => png::ColorType::Rgba,
    });
    encoder.set_depth(if picture.pixels.sample == Sample::Byte {
        png::BitDepth::Eight
    } else {
        png::BitDepth::Sixteen
    });
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(1 << 18)?;
    copy(pixels, &mut rows, bytes)?;
    rows.finish()?;
    Ok(writer.finish()?)
}

/// Uncompressed scan lines, with heights in the grey channel, `Y`.
fn write_exr(picture: &Picture, pixels: &mut impl BufRead, file: &mut (impl Write + Seek)) -> Result<()> {
    let [width, height] = picture.sides();
    // The format keeps channels in alphabetical order.
    let names: &[&str] = if picture.pixels.channels() == 1 { &["Y"] } else { &["B", "G", "R"] };
    let channels = names.iter().map(|&name| ChannelDescription::named(name, SampleType::F32)).collect();
    let mut header = exr::meta::header::Header::new("".into(), (width, height), channels).with_encoding(
        Compression::Uncompressed,
        exr::meta::BlockDescription::ScanLines,
        LineOrder::Increasing,
    );
    header.own_attributes.layer_name = None;
    let mut row = vec![[0; 4]; width * names.len()];
    Ok(exr::block::write(file, std::iter::once(header).collect(), true, |meta, chunks| {
        let mut blocks = chunks.sequential_blocks_compressor(&meta);
        for (number, index) in exr::block::enumerate_ordered_header_block_indices(&meta.headers) {
            pixels.read_exact(row.as_flattened_mut())?;
            let mut data = Vec::with_capacity(4 * row.len());
            for channel in (0..names.len()).rev() {
                data.extend(
                    row.chunks(names.len())
                        .flat_map(|pixel| f32::from_le_bytes(pixel[channel]).to_ne_bytes()),
                );
            }
            blocks.compress_block(number, exr::block::UncompressedBlock { index, data })?;
        }
        Ok(())
    })?)
}

fn write_tiff<C: colortype::ColorType<Inner = f32>>(
    picture: &Picture,
    pixels: &mut impl BufRead,
    mut encoder: TiffEncoder<impl Write + Seek, impl TiffKind>,
) -> Result<()> {
    let [width, height] = picture.sides();
    let mut image = encoder.new_image::<C>(width as u32, height as u32)?;
    geotiff::write_tags(picture, image.encoder())?;
    let mut strip = Vec::new();
    while image.next_strip_sample_count() > 0 {
        strip.resize(image.next_strip_sample_count() as usize, 0.0f32);
        pixels.read_exact(bytemuck::cast_slice_mut(&mut strip))?;
        strip.iter_mut().for_each(|value| *value = f32::from_bits(u32::from_le(value.to_bits())));
        image.write_strip(&strip)?;
    }
    Ok(image.finish()?)
}
