//! Images from Python's objects.

use lanenoise::apart::collected;
use lanenoise::{Channel, Error, Image, Noise, Pixel};
use numpy::{Element, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::convert::{Any, failure, invalid};
use crate::noise::Description;

/// From anything that NumPy makes an array of.
pub fn image(value: &Any) -> PyResult<Image> {
    fn of<T: Pixel + Element + Copy>(array: &Any, has_channels: bool) -> Option<PyResult<Image>> {
        let array = array.cast::<PyArrayDyn<T>>().ok()?;
        let size: Vec<usize> = array.shape().iter().rev().copied().collect();
        let (size, channels) = if has_channels { (&size[1..], size[0]) } else { (&size[..], 1) };
        let copy = |samples: &[T]| Image::with_channels(size, channels, collected(samples.iter().copied())?);
        Some(array.readonly().as_slice().map_err(invalid).and_then(|samples| copy(samples).map_err(failure)))
    }
    let answer = value.py().import("lanenoise._pixels")?.call_method1("samples", (value,))?;
    let (array, has_channels): (Any, bool) = answer.extract()?;
    of::<u8>(&array, has_channels)
        .or_else(|| of::<u16>(&array, has_channels))
        .or_else(|| of::<f32>(&array, has_channels))
        .expect("`samples` gives one of these types")
}

/// The description of an image, and the warnings about it.
#[pyfunction]
pub fn read_image(value: &Any, channel: Option<&str>) -> PyResult<(Description, Vec<String>)> {
    let channel = channel.map(str::parse::<Channel>).transpose().map_err(invalid)?;
    let image = channel.into_iter().fold(image(value)?, |image, channel| image.channel(channel));
    let warnings = match image.warnings() {
        Err(error @ Error::Memory { .. }) => return Err(failure(error)),
        // Any other mistake is kept for `build`.
        warnings => warnings.unwrap_or_default(),
    };
    Ok((Description(Noise::image(image)), warnings))
}
