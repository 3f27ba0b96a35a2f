//! The first picture in a TIFF file: its grey or colours with any alpha, or one of its bands by number.

use std::ops::Range;
use std::sync::Arc;

use tiff_reader::source::TiffSource;
use tiff_reader::{ColorMap, ColorModel, ExtraSample, Ifd, OpenOptions, RasterLayout, TiffError, TiffFile};

use super::file::{Decoded, unsupported};
use super::numbers::{Collected, NATIVE, check_room, value_of};
use super::{earlier, geotiff};
use crate::recipe::spelling::shown;
use crate::steps::image::raster::{Header, Raster};
use crate::steps::image::reading::{Number, Reading};
use crate::steps::image::samples::room_for;

const ORIENTATION: u16 = 274;
const EXTRA_SAMPLES: u16 = 338;
/// A format of samples.
const FLOATS: u16 = 3;
const AS_DEFLATE: &str =
    "save it with LZW or Deflate, as `gdal_translate -co COMPRESS=DEFLATE in.tif out.tif` does";

pub fn decode(bytes: &Arc<Vec<u8>>, reading: &Reading) -> Decoded {
    read(bytes, reading).or_else(|error| match error.downcast_ref() {
        Some(TiffError::UnsupportedCompression(6 | 7)) => unsupported(format!(
            "it is compressed as JPEG, whose pixels differ from one reader to the next; {AS_DEFLATE}"
        )),
        Some(&TiffError::UnsupportedCompression(code)) => {
            let name = match code {
                2..=4 => "CCITT's for fax",
                34712 => "JPEG 2000",
                34925 => "LZMA",
                50001 => "WebP",
                50002 | 52546 => "JPEG XL",
                _ => "a rare one",
            };
            unsupported(format!("its compression is {name} (number {code}), which is not read; {AS_DEFLATE}"))
        }
        Some(TiffError::UnsupportedBitsPerSample(_) | TiffError::UnsupportedSampleFormat(_)) => {
            other_numbers()
        }
        _ => Err(error),
    })
}

fn other_numbers<T>() -> Decoded<T> {
    unsupported("its samples are complex, or have an unusual number of bits; save it with 8, 16 or 32 bits")
}

fn read(bytes: &Arc<Vec<u8>>, reading: &Reading) -> Decoded {
    // Each strip or tile is read once, so none need be kept.
    let options =
        OpenOptions { block_cache_bytes: 0, decode_output_bytes: usize::MAX, ..OpenOptions::default() };
    let file = TiffFile::from_source_with_options(Arc::new(Bytes(bytes.clone())), options)?;
    let tags = file.ifd(0)?;
    if tags.sample_format()?.contains(&FLOATS) && tags.bits_per_sample()?.contains(&16) {
        return half_floats(bytes, tags, reading);
    }
    let (stored, colours) = (tags.raster_layout()?, tags.color_model()?);
    let palette = match &colours {
        ColorModel::Palette { color_map, .. } if reading.band.is_none() => Some(color_map),
        _ => None,
    };
    let layout = palette.map_or(stored, |_| RasterLayout {
        samples_per_pixel: stored.samples_per_pixel + 2,
        bits_per_sample: 8,
        bytes_per_sample: 1,
        ..stored
    });
    let (bands, number) = (bands(tags, &colours, layout.samples_per_pixel, reading)?, number(&layout)?);

    let mut size = [layout.width, layout.height];
    let mut samples = Collected::with_room_for(Raster::samples_in(&size, bands.len())?, number)?;
    // In a picture in colour, a NoData of 0 is as likely to be a colour that is absent.
    let nodata = (bands.len() < 3).then(|| geotiff::nodata(tags).unwrap_or(f32::NAN));
    let blocks = Blocks::of(tags, &stored)?;
    for top in (0..layout.height).step_by(blocks.height) {
        let rows = blocks.height.min(layout.height - top);
        let mut stripe = file.read_window_bytes_from_ifd(tags, top, 0, rows, layout.width)?;
        if let Some(palette) = palette {
            stripe = coloured(&stripe, &stored, palette)?;
        }
        let pixels = stripe.chunks_exact(layout.samples_per_pixel * number.bytes());
        let value = |pixel: &[u8], band: usize| value_of(number, NATIVE, &pixel[band * number.bytes()..]);
        match nodata.filter(|_| geotiff::nodata(tags).is_some() && blocks.has_gaps) {
            None => {
                samples.extend(pixels.flat_map(|pixel| bands.clone().map(move |band| value(pixel, band))))
            }
            Some(nodata) => samples.extend(pixels.zip((0..layout.width).cycle()).flat_map(|(pixel, x)| {
                let blocks = &blocks;
                bands
                    .clone()
                    .map(move |band| if blocks.is_gap([x, top], band) { nodata } else { value(pixel, band) })
            })),
        }
    }

    if let Some(orientation) = orientation(tags) {
        (samples, size) = upright(samples, size, bands.len(), orientation)?;
    }
    let mut raster = Raster::new(&size, bands.len(), samples.finish())?;
    raster.header = Header {
        bits: Some(layout.bits_per_sample),
        is_inverted: matches!(colours, ColorModel::Grayscale { white_is_zero: true, .. }) && bands.start == 0,
        nodata,
        georeference: geotiff::georeference(tags).map(Arc::new),
        doubts: Vec::new(),
    };
    Ok(raster)
}

/// `tiff-reader` has these only with a feature that would hold all our users to an old `half`. The earlier decoder has
/// them too, and is right where the layout is plain.
fn half_floats(bytes: &[u8], tags: &Ifd, reading: &Reading) -> Decoded {
    let (colours, count) = (tags.color_model()?, usize::from(tags.samples_per_pixel()));
    let lengths = tags.tile_byte_counts().or_else(|| tags.strip_byte_counts()).unwrap_or_default();
    let is_plain = bands(tags, &colours, count, reading)? == (0..count)
        && !matches!(colours, ColorModel::Grayscale { white_is_zero: true, .. })
        && orientation(tags).is_none()
        && !lengths.contains(&0);
    let Some(mut raster) = earlier::tiff(bytes).ok().filter(|_| is_plain) else {
        return unsupported(
            "16-bit floats are not read in its layout or compression; save it with 32-bit floats",
        );
    };
    raster.header.nodata = (count < 3).then(|| geotiff::nodata(tags).unwrap_or(f32::NAN));
    raster.header.georeference = geotiff::georeference(tags).map(Arc::new);
    Ok(raster)
}

/// How the picture is to be turned, if at all. GDAL ignores that, so any georeferencing is that of the pixels as they are stored.
fn orientation(tags: &Ifd) -> Option<u16> {
    let code = tags.tag(ORIENTATION)?.value.as_u16()?;
    ((2..=8).contains(&code) && geotiff::georeference(tags).is_none()).then_some(code)
}

fn number(layout: &RasterLayout) -> Decoded<Number> {
    let family = ["uint", "int", "float"].get(usize::from(layout.sample_format).wrapping_sub(1));
    Number::of(family.unwrap_or(&""), 8 * layout.bytes_per_sample as u64).map_or_else(other_numbers, Ok)
}

/// Pixels with a byte each of red, green and blue in place of their index, and a byte for each further sample.
///
/// A palette has 16 bits, which writers make from 8 by multiplying by 256 or by 257. The high byte undoes both.
fn coloured(pixels: &[u8], stored: &RasterLayout, palette: &ColorMap) -> Decoded<Vec<u8>> {
    let (number, bytes) = (number(stored)?, stored.bytes_per_sample);
    let pixels = pixels.chunks_exact(stored.samples_per_pixel * bytes);
    let mut all = room_for(pixels.len() * (stored.samples_per_pixel + 2))?;
    for pixel in pixels {
        let mut samples = pixel.chunks_exact(bytes).map(|sample| value_of(number, NATIVE, sample) as usize);
        let index = samples.next().unwrap_or_default();
        let colours = [palette.red(), palette.green(), palette.blue()];
        all.extend(colours.map(|levels| levels.get(index).map_or(0, |level| level.to_be_bytes()[0])));
        all.extend(samples.map(|sample| (sample >> stored.bits_per_sample.saturating_sub(8).min(24)) as u8));
    }
    Ok(all)
}

/// The ones that are read, of so many.
fn bands(tags: &Ifd, colours: &ColorModel, count: usize, reading: &Reading) -> Decoded<Range<usize>> {
    if let Some(band) = &reading.band {
        return match band.parse::<usize>() {
            Ok(band) if (1..=count).contains(&band) => Ok(band - 1..band),
            _ => unsupported(format!(
                "it has no channel \"{}\"; give red, green, blue, alpha, or a band's number from 1 to {count}",
                shown(band)
            )),
        };
    }
    let (own, others) = match colours {
        ColorModel::Grayscale { extra_samples, .. } => (1, &extra_samples[..]),
        ColorModel::TransparencyMask => (1, &[][..]),
        ColorModel::Rgb { extra_samples } | ColorModel::Palette { extra_samples, .. } => {
            (3, &extra_samples[..])
        }
        ColorModel::YCbCr { .. } if tags.compression() == 7 => {
            return Err(TiffError::UnsupportedCompression(7).into());
        }
        _ => return unsupported("its colours are CMYK, YCbCr or Lab; save it as grey or RGB"),
    };
    let is_alpha =
        |other: &ExtraSample| matches!(other, ExtraSample::AssociatedAlpha | ExtraSample::UnassociatedAlpha);
    // Some writers leave out the tag that says what a fourth sample is.
    let has_alpha =
        others.first().is_some_and(is_alpha) || count == 4 && own == 3 && tags.tag(EXTRA_SAMPLES).is_none();
    match (own, count) {
        _ if has_alpha => Ok(0..own + 1),
        (3, _) | (_, 1) => Ok(0..own),
        // GDAL calls the first band grey unless the bands are bytes, even where they are colours.
        (_, 3 | 4) if reading.channel.is_some() => Ok(0..count),
        _ => unsupported(format!("it has {count} bands; choose one by its number, as in `channel = 1`")),
    }
}

/// Turns an image so that its first row is at the top and its first column at the left, and gives its new size.
fn upright(
    samples: Collected,
    [width, height]: [usize; 2],
    channels: usize,
    orientation: u16,
) -> Decoded<(Collected, [usize; 2])> {
    let size = if orientation > 4 { [height, width] } else { [width, height] };
    let stored = |place: usize| {
        let (across, down) = (place / channels % size[0], place / channels / size[0]);
        let (x, y) = if orientation > 4 { (down, across) } else { (across, down) };
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { height - 1 - y } else { y };
        (y * width + x) * channels + place % channels
    };
    Ok((samples.rearranged(&stored)?, size))
}

/// A picture's strips or tiles. GDAL may leave out those that have no data.
struct Blocks {
    width: usize,
    height: usize,
    across: usize,
    /// From a block to the same one of the next band.
    band_stride: usize,
    lengths: Vec<u64>,
    has_gaps: bool,
}

impl Blocks {
    /// Fails unless there is memory to decode a row of them.
    fn of(tags: &Ifd, layout: &RasterLayout) -> Decoded<Blocks> {
        let [width, height] = match tags.tile_width().zip(tags.tile_height()) {
            Some((width, height)) => [width as usize, height as usize],
            None => [layout.width, (tags.rows_per_strip() as usize).min(layout.height)],
        };
        Raster::samples_in(&[width, height], 1).map_err(|_| "its strips or tiles have an impossible size")?;
        // A block is held as it is stored and as it is unpacked, beside the row that it is copied to.
        let pixels =
            layout.width.saturating_mul(height.min(layout.height)).saturating_add(3 * width * height);
        check_room(pixels.saturating_mul(layout.samples_per_pixel * layout.bytes_per_sample))?;
        let lengths = tags.tile_byte_counts().or_else(|| tags.strip_byte_counts()).unwrap_or_default();
        let band_stride =
            if layout.planar_configuration == 2 { lengths.len() / layout.samples_per_pixel } else { 0 };
        Ok(Blocks {
            width,
            height,
            across: layout.width.div_ceil(width),
            band_stride,
            has_gaps: lengths.contains(&0),
            lengths,
        })
    }

    fn is_gap(&self, [x, y]: [usize; 2], band: usize) -> bool {
        self.lengths.get(band * self.band_stride + y / self.height * self.across + x / self.width) == Some(&0)
    }
}

/// A file's bytes, which the decoder shares.
struct Bytes(Arc<Vec<u8>>);

impl TiffSource for Bytes {
    fn len(&self) -> u64 {
        self.0.len() as u64
    }

    fn read_exact_at(&self, offset: u64, len: usize) -> Result<Vec<u8>, TiffError> {
        let rest = usize::try_from(offset).ok().and_then(|offset| self.0.get(offset..)).unwrap_or_default();
        let short = TiffError::Truncated { offset, needed: len as u64, available: rest.len() as u64 };
        rest.get(..len).map(Vec::from).ok_or(short)
    }

    fn as_slice(&self) -> Option<&[u8]> {
        Some(&self.0)
    }
}
