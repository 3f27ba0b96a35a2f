//! All of an image's samples, and the way from those to one channel's pixels.

use std::sync::Arc;

use super::georeference::Georeference;
use super::pixels::Pixels;
use super::reading::{Reading, Voids};
use super::samples::{Samples, collected};
use super::voids;
use crate::basics::settings::Channel;
use crate::error::{Error, require};

/// The numbers that elevation models commonly put in their voids, besides the ends of `f32`.
const USUAL_NODATA: [f32; 5] = [-9999.0, -32767.0, -32768.0, -99999.0, -999_999.0];
/// A number past this is meant as an end of `f32`, to however few digits it was written.
const HUGE: f32 = 3e38;

pub struct Raster {
    pub size: Vec<usize>,
    /// Side by side in each pixel: grey, or red, green and blue, and then perhaps alpha.
    pub channels: usize,
    samples: Samples,
    pub header: Header,
}

/// What a file says of its samples.
#[derive(Default)]
pub struct Header {
    /// How many of a whole number's bits count, unless they all do.
    pub bits: Option<u16>,
    /// Whether a grey's whole numbers run from white to black.
    pub is_inverted: bool,
    /// The number that marks a void. Where there is one, NaN does too.
    pub nodata: Option<f32>,
    pub georeference: Option<Arc<Georeference>>,
    /// What about the file is probably not meant, each with its cure.
    pub doubts: Vec<String>,
}

impl Raster {
    pub const MAX_PIXELS: usize = 1 << 28;

    pub fn new(size: &[usize], channels: usize, samples: Samples) -> Result<Raster, Error> {
        let expected = Raster::samples_in(size, channels)?;
        if samples.len() != expected {
            return Err(Error::Length { slice: "image's", got: samples.len(), expected });
        }
        Ok(Raster { size: size.into(), channels, samples, header: Header::default() })
    }

    #[cfg(feature = "recipes")]
    pub fn of_pixels(pixels: &Pixels) -> Raster {
        let samples = Samples::Floats(pixels.samples.clone());
        Raster { size: pixels.size.clone(), channels: 1, samples, header: Header::default() }
    }

    /// How many an image of this size has, if there can be one.
    pub fn samples_in(size: &[usize], channels: usize) -> Result<usize, Error> {
        require((1..=4).contains(&channels), "the number of channels", channels, "from 1 to 4")?;
        let (channels, sides) = match size {
            [colours @ 1..=4, sides @ ..] if channels == 1 && sides.len() >= 2 => (*colours, sides),
            _ => (channels, size),
        };
        let pixels = sides.iter().fold(1, |pixels: usize, &side| pixels.saturating_mul(side));
        check_size(sides, pixels, size).map(|()| pixels * channels)
    }

    pub fn pixels(&self, reading: &Reading) -> Result<Pixels, Error> {
        let (channels, size) = match (&self.size[..], self.channels, reading.channel) {
            ([colours @ 1..=4, sides @ ..], 1, Some(_)) if sides.len() >= 2 => (*colours, sides),
            (size, channels, _) => (channels, size),
        };
        check_size(size, size.iter().product(), size)?;
        let (nodata, mut doubts) = (reading.nodata.or(self.header.nodata), self.header.doubts.clone());
        let mut samples =
            self.plane(channels, self.place_of(reading.channel, channels, &mut doubts)?, reading, nodata)?;
        if nodata.is_some() || reading.voids.is_some() {
            doubts.extend(mend(&mut samples, size, reading.voids)?);
        }
        let pixels = Pixels::new(size, samples)?;
        doubts.extend(self.doubts(reading, &pixels, nodata.filter(|nodata| !nodata.is_nan())));
        Ok(Pixels { doubts, georeference: self.header.georeference.clone(), ..pixels })
    }

    /// That of a channel among so many. With none, it is the grey.
    fn place_of(
        &self,
        channel: Option<Channel>,
        channels: usize,
        doubts: &mut Vec<String>,
    ) -> Result<usize, Error> {
        let (colours, has_alpha) = (if channels < 3 { 1 } else { 3 }, channels.is_multiple_of(2));
        let refused = |got: &str, expected: &str| {
            Err(Error::Setting { setting: "channel", got: got.into(), expected: expected.into(), step: None })
        };
        let pixels = || (0..self.samples.len()).step_by(channels);
        let is_level = |place: usize| pixels().all(|pixel| self.sample(pixel + place) == self.sample(place));
        let is_grey = |pixel: usize| {
            (1..colours).all(|place| self.sample(pixel + place).to_bits() == self.sample(pixel).to_bits())
        };
        match channel {
            Some(Channel::Alpha) if has_alpha => Ok(colours),
            Some(Channel::Alpha) => refused("alpha", "one that the image has"),
            Some(colour) => Ok(colour as usize % colours),
            None if colours > 1 && !pixels().all(is_grey) => {
                refused("not given", "red, green or blue, since the image's colours are not all grey")
            }
            None if !has_alpha || is_level(colours) => Ok(0),
            None if is_level(0) => {
                refused("not given", "alpha to read this image, which has one colour and varies only in that")
            }
            None => {
                doubts.push(
                    "parts of the image are transparent, but only its grey is read, even where that cannot be seen; write `channel = \"alpha\"` for its opacity, or `channel = \"red\"` to keep its grey".into(),
                );
                Ok(0)
            }
        }
    }

    fn sample(&self, place: usize) -> f32 {
        match &self.samples {
            Samples::Bytes(all) => all[place].into(),
            Samples::Words(all) => all[place].into(),
            Samples::Floats(all) => all[place],
        }
    }

    /// The whole number that stands for 1, unless the samples are floats.
    fn white(&self) -> Option<f32> {
        let bits = match self.samples {
            Samples::Bytes(_) => 8,
            Samples::Words(_) => 16,
            Samples::Floats(_) => return None,
        };
        Some(((1 << self.header.bits.unwrap_or(bits)) - 1) as f32)
    }

    /// One of so many channels, with NaN in its voids.
    fn plane(
        &self,
        channels: usize,
        place: usize,
        reading: &Reading,
        nodata: Option<f32>,
    ) -> Result<Arc<Vec<f32>>, Error> {
        fn picked<T: Copy + Into<f32>>(samples: &[T], channels: usize) -> Result<Vec<f32>, Error> {
            collected(samples.iter().step_by(channels).map(|&sample| sample.into()))
        }
        let nodata = nodata.unwrap_or(f32::NAN);
        let is_void = |sample: f32| sample.clamp(-HUGE, HUGE) == nodata.clamp(-HUGE, HUGE);
        let mut plane = match &self.samples {
            Samples::Floats(all)
                if channels == 1 && (nodata.is_nan() || !all.iter().copied().any(is_void)) =>
            {
                return Ok(all.clone());
            }
            Samples::Floats(all) => picked(&all[place..], channels)?,
            Samples::Bytes(all) => picked(&all[place..], channels)?,
            Samples::Words(all) => picked(&all[place..], channels)?,
        };
        plane.iter_mut().for_each(|sample| *sample = if is_void(*sample) { f32::NAN } else { *sample });
        if let Some(white) = self.white().filter(|_| reading.is_unscaled != Some(true)) {
            let is_inverted = self.header.is_inverted && place == 0;
            plane
                .iter_mut()
                .for_each(|level| *level = if is_inverted { white - *level } else { *level } / white);
        }
        Ok(Arc::new(plane))
    }

    /// What could be read in another way, where the recipe does not say which.
    fn doubts(&self, reading: &Reading, pixels: &Pixels, nodata: Option<f32>) -> Vec<String> {
        let mut doubts = Vec::new();
        let is_elevation = self.header.georeference.is_some() && self.channels == 1;
        if let Some(white) = self.white().filter(|_| is_elevation && reading.is_unscaled.is_none()) {
            doubts.push(format!(
                "the whole numbers of this GeoTIFF become 0 to 1, so its greatest, {}, is read as {}; write `unscaled = true` to keep them as heights, or `unscaled = false` to keep this",
                (pixels.range.high * white).round(),
                pixels.range.high
            ));
        }
        let is_usual = |end: &f32| USUAL_NODATA.contains(end) || end.abs() > HUGE;
        if let Some(end) = pixels.range.ends().into_iter().find(is_usual).filter(|_| nodata.is_none()) {
            doubts.push(format!(
                "some of the image's pixels are {end:?}, which usually marks a void; in a recipe, `nodata = {end:?}` has them filled"
            ));
        }
        if let (&[depth @ 1..=4, width, height], None) = (&pixels.size[..], reading.channel)
            && width.min(height) > 4
        {
            doubts.push(format!(
                "the array's last axis has a length of {depth}, so it is read as a volume that is that many pixels wide; if it is a picture, give it a `channel`, such as \"red\""
            ));
        }
        doubts
    }
}

/// Gives each NaN a value. There is a warning if the recipe has not said how.
fn mend(samples: &mut Arc<Vec<f32>>, size: &[usize], voids: Option<Voids>) -> Result<Option<String>, Error> {
    let count = samples.iter().filter(|sample| sample.is_nan()).count();
    if count == 0 {
        return Ok(None);
    }
    let mut mended = match Arc::try_unwrap(std::mem::take(samples)) {
        Ok(own) => own,
        Err(shared) => collected(shared.iter().copied())?,
    };
    match voids {
        Some(Voids::Level(level)) => mended.iter_mut().filter(|it| it.is_nan()).for_each(|it| *it = level),
        Some(Voids::Filled) | None => {
            let slice = size.iter().take(2).product();
            mended.chunks_mut(slice).try_for_each(|slice| voids::fill(slice, size[0]))?;
        }
    }
    *samples = Arc::new(mended);
    Ok(voids.is_none().then(|| {
        format!(
            "{count} of the image's {} pixels have no data, and are filled from the pixels around them; write `voids = \"fill\"` to keep that, or give them a height, as in `voids = 0`",
            samples.len()
        )
    }))
}

fn check_size(sides: &[usize], pixels: usize, shown: &[usize]) -> Result<(), Error> {
    require((1..=3).contains(&sides.len()), "the number of an image's axes", shown.len(), "from 1 to 3")?;
    let fits = (1..=Raster::MAX_PIXELS).contains(&pixels) && sides.iter().all(|&side| side <= 1 << 24);
    require(fits, "an image's size", shown, "from 1 to 16384² pixels in all, with no side over 2^24")
}
