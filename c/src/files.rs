//! The files that a recipe names.

use std::ffi::{c_char, c_int, c_void};

use lanenoise::{Image, Pixel, RecipeFile};

use crate::arrays::{Array, text_at};
use crate::status::{Failure, Result};

/// A part, which is a recipe's text; or the bytes of a CSV or GeoJSON file.
pub const LANENOISE_TEXT: c_int = 0;
/// An image of `uint8_t`, which become 0 to 1.
pub const LANENOISE_UINT8: c_int = 1;
/// An image of `uint16_t`, which become 0 to 1.
pub const LANENOISE_UINT16: c_int = 2;
/// An image of `float`.
pub const LANENOISE_FLOAT: c_int = 3;

/// A part, a list or an image that a recipe may name. Leave 0 in the members that you do not need.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct File {
    /// From the recipe's own folder, with `/` between folders. It is in UTF-8 and ends in a NUL.
    pub name: *const c_char,
    /// A part's or a list's text, or an image's samples with x running fastest and the lowest y first.
    pub data: *const c_void,
    /// The number of bytes in the text, or of samples.
    pub length: usize,
    /// What those are: LANENOISE_TEXT, LANENOISE_UINT8, LANENOISE_UINT16 or LANENOISE_FLOAT.
    pub kind: c_int,
    /// An image's pixels along each of 1 to 3 axes, x first.
    pub size: [usize; 3],
    /// Its samples for each pixel: grey, or red, green and blue, and then perhaps alpha. 0 counts as 1.
    pub channels: usize,
}

impl File {
    /// Its name, and a copy of its data.
    ///
    /// # Safety
    /// The name must end, and there must be as much data as it says.
    pub(crate) unsafe fn copied(&self) -> Result<(String, RecipeFile)> {
        // SAFETY: the caller vouches for both.
        unsafe {
            let name = text_at(self.name, "a file's name")?;
            let image = match self.kind {
                LANENOISE_TEXT => return Ok((name, RecipeFile::Bytes(self.data()?))),
                LANENOISE_UINT8 => self.image(self.data::<u8>()?),
                LANENOISE_UINT16 => self.image(self.data::<u16>()?),
                LANENOISE_FLOAT => self.image(self.data::<f32>()?),
                kind => {
                    return Err(Failure::argument(format_args!(
                        "the kind of {name:?} is {kind}, but it must be from 0 to 3"
                    )));
                }
            };
            let image = image.map_err(|error| Failure::argument(format_args!("in {name:?}, {error}")))?;
            Ok((name, RecipeFile::Image(image)))
        }
    }

    /// # Safety
    /// There must be `length` of this type.
    unsafe fn data<T: Copy>(&self) -> Result<Vec<T>> {
        // SAFETY: the caller vouches for them.
        let data = unsafe { Array::new(self.data.cast::<T>(), self.length, "a file's data")?.read() };
        Ok(lanenoise::apart::collected(data.iter().copied())?)
    }

    fn image<T: Pixel>(&self, samples: Vec<T>) -> std::result::Result<Image, lanenoise::Error> {
        let axes = self.size.iter().rposition(|&side| side != 0).map_or(1, |last| last + 1);
        Image::with_channels(&self.size[..axes], self.channels.max(1), samples)
    }
}
