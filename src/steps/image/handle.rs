//! The samples that a caller hands over as an image.

use std::fmt;
use std::sync::Arc;

use super::pixels::Pixels;
use super::raster::Raster;
use super::reading::Reading;
use super::samples::Pixel;
use crate::basics::cached::Cached;
use crate::basics::settings::Channel;
use crate::error::Error;

/// A picture or an array of 1 to 3 axes, for [`Noise::image`](crate::Noise::image). It is cheap to clone.
///
/// In memory x runs fastest, and the first row is at the lowest y. Whole numbers become 0 to 1, and floats stay.
///
/// ```
/// use lanenoise::{Channel, Image, Noise};
///
/// let red_then_blue = Image::with_channels([2, 1], 3, [255u8, 0, 0, 0, 0, 255])?;
/// assert_eq!(Noise::image(red_then_blue.channel(Channel::Blue)).build()?.at([1.0, 0.0]), 1.0);
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone)]
pub struct Image {
    shared: Arc<Shared>,
    channel: Option<Channel>,
}

struct Shared {
    raster: Raster,
    /// For no channel, and then for each.
    pixels: [Cached<Result<Arc<Pixels>, Error>>; 5],
}

impl Image {
    /// The most pixels in an image: 16,384². No side may have more than 2^24.
    pub const MAX_PIXELS: usize = Raster::MAX_PIXELS;

    /// One with a single sample for each pixel. Its size is x first.
    ///
    /// ```
    /// use lanenoise::{Image, Noise};
    ///
    /// let sketch = Image::new([2, 2], [0u8, 0, 0, 255])?;
    /// assert_eq!(Noise::image(sketch).build()?.at([1.0, 1.0]), 1.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Setting`] for a size that is out of range, and [`Error::Length`] unless the samples suit it.
    pub fn new<T: Pixel>(size: impl AsRef<[usize]>, samples: impl Into<Vec<T>>) -> Result<Image, Error> {
        Image::with_channels(size, 1, samples)
    }

    /// One with 1 to 4 samples side by side for each pixel: grey, or red, green and blue, and then perhaps alpha.
    /// Unless its colours are all grey, it needs a [`channel`](Image::channel).
    ///
    /// ```
    /// use lanenoise::{Image, Noise};
    ///
    /// let grey_as_rgb = Image::with_channels([2, 1], 3, [0u8, 0, 0, 255, 255, 255])?;
    /// assert_eq!(Noise::image(grey_as_rgb).build()?.at([1.0, 0.0]), 1.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn with_channels<T: Pixel>(
        size: impl AsRef<[usize]>,
        channels: usize,
        samples: impl Into<Vec<T>>,
    ) -> Result<Image, Error> {
        Ok(Image::of(Raster::new(size.as_ref(), channels, T::stored(samples.into()))?))
    }

    /// The same image, of which only this channel is read. In an array of three or four axes with a single sample for
    /// each pixel, the axis that runs fastest is then taken to hold the channels.
    ///
    /// ```
    /// use lanenoise::{Channel, Image, Noise};
    ///
    /// let red = Image::with_channels([1, 1], 3, [255u8, 0, 0])?;
    /// assert_eq!(Noise::image(red.channel(Channel::Green)).build()?.at([0.0, 0.0]), 0.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[must_use]
    pub fn channel(&self, channel: Channel) -> Image {
        Image { shared: self.shared.clone(), channel: Some(channel) }
    }

    pub(crate) fn of(raster: Raster) -> Image {
        Image { shared: Arc::new(Shared { raster, pixels: Default::default() }), channel: None }
    }

    pub(crate) fn pixels(&self) -> Result<Arc<Pixels>, Error> {
        let pick = || self.shared.raster.pixels(&Reading { channel: self.channel, ..Reading::default() });
        let slot = self.channel.map_or(0, |channel| 1 + channel as usize);
        self.shared.pixels[slot].get_or_init(|| pick().map(Arc::new)).clone()
    }
}

#[cfg(feature = "recipes")]
impl Image {
    /// Its pixels, as a recipe that knows it by this name asks for them.
    pub(crate) fn read(&self, name: &str, reading: &Reading) -> Result<Pixels, Error> {
        let reading = Reading { channel: reading.channel.or(self.channel), ..reading.clone() };
        let pixels = match reading.is_plain() {
            true => Image { channel: reading.channel, ..self.clone() }.pixels()?.copy(),
            false => self.shared.raster.pixels(&reading)?,
        };
        Ok(Pixels { origin: Some((name.into(), reading)), ..pixels })
    }

    pub(crate) fn of_pixels(pixels: &Arc<Pixels>) -> Image {
        let image = Image::of(Raster::of_pixels(pixels));
        let _ = image.shared.pixels[0].get_or_init(|| Ok(pixels.clone()));
        image
    }

    /// The size and the values that are read. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn contents(&self) -> Result<(Vec<usize>, Arc<Vec<f32>>), Error> {
        self.pixels().map(|pixels| (pixels.size.clone(), pixels.samples.clone()))
    }

    /// What about it is probably not meant. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn warnings(&self) -> Result<Vec<String>, Error> {
        self.pixels().map(|pixels| pixels.doubts.clone())
    }
}

/// Two are equal if they give the same pixels.
impl PartialEq for Image {
    fn eq(&self, other: &Image) -> bool {
        self.pixels() == other.pixels()
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Raster { size, channels, .. } = &self.shared.raster;
        f.debug_struct("Image")
            .field("size", size)
            .field("channels", channels)
            .field("channel", &self.channel)
            .finish()
    }
}
