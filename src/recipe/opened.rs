//! The files that a recipe has named, and the pixels of those that are images.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use super::built_in::Edition;
use super::images;
use super::spelling::shown;
use crate::describe::noise::Noise;
use crate::steps::custom::step::Custom;
use crate::steps::image::handle::Image;
use crate::steps::image::pixels::Pixels;
use crate::steps::image::reading::Reading;

/// A file or a source that a recipe names, for [`Recipe::read_with_files`](crate::Recipe::read_with_files).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum RecipeFile {
    /// Those of a part. With the feature `image-files`, also those of an image's file.
    Bytes(Vec<u8>),
    /// The samples of an image.
    Image(Image),
    /// What a layer such as `{ custom = "craters" }` stands for: a [source of your own](Noise::custom), or any other noise.
    Custom(Noise),
}

impl From<Vec<u8>> for RecipeFile {
    fn from(bytes: Vec<u8>) -> RecipeFile {
        RecipeFile::Bytes(bytes)
    }
}

impl From<Image> for RecipeFile {
    fn from(image: Image) -> RecipeFile {
        RecipeFile::Image(image)
    }
}

impl From<Noise> for RecipeFile {
    fn from(noise: Noise) -> RecipeFile {
        RecipeFile::Custom(noise)
    }
}

pub const OWN_SOURCE: &str = "it is a source of the caller's own, which is named with the key `custom`";

/// Gives the file of this name.
pub type Open<'a> = &'a mut dyn FnMut(&str) -> io::Result<RecipeFile>;

#[derive(Clone)]
pub enum OpenedFile {
    Bytes(Arc<Vec<u8>>),
    Custom(Noise),
    Image(Image),
}

/// All that has been opened, so that the recipe can be read again with other parameters.
#[derive(Clone, Default)]
pub struct Opened {
    pub edition: Edition,
    /// By their names, with the cause for those that could not be opened.
    files: HashMap<String, Result<OpenedFile, String>>,
    /// For each image's name, the ways in which it has been read.
    pixels: HashMap<String, Vec<(Wish, Arc<Pixels>)>>,
    /// These came with the recipe, and are known by their hashes.
    pub hashed: Vec<Image>,
}

/// How an image is to be read, and the hash that is wanted.
type Wish = (Reading, Option<String>);

impl Opened {
    pub fn new(edition: Edition, hashed: &[Image]) -> Opened {
        Opened { edition, hashed: hashed.into(), ..Opened::default() }
    }

    /// `open` is asked for each name only once.
    pub fn file(&mut self, name: &str, open: &mut Option<Open>) -> Result<OpenedFile, String> {
        let fetch = || match open.as_mut().ok_or("no files were given with the recipe")?(name) {
            Ok(RecipeFile::Bytes(bytes)) => Ok(OpenedFile::Bytes(Arc::new(bytes))),
            Ok(RecipeFile::Image(image)) => Ok(OpenedFile::Image(image)),
            Ok(RecipeFile::Custom(noise)) => {
                Ok(OpenedFile::Custom(Custom::of(&noise).map_or(noise.clone(), |it| it.named(name))))
            }
            Err(error) => Err(error.to_string()),
        };
        self.files.entry(name.into()).or_insert_with(fetch).clone()
    }

    pub fn pixels(&mut self, name: &str, wish: Wish, open: &mut Option<Open>) -> Result<Arc<Pixels>, String> {
        if let Some((_, pixels)) = self.pixels.get(name).and_then(|all| all.iter().find(|it| it.0 == wish)) {
            return Ok(pixels.clone());
        }
        let pixels = Arc::new(match self.file(name, open).map_err(|cause| unreadable(name, cause))? {
            OpenedFile::Image(image) => {
                images::read(&image, name, &wish.0).map_err(|cause| within(name, cause))?
            }
            OpenedFile::Custom(_) => return Err(unreadable(name, OWN_SOURCE)),
            OpenedFile::Bytes(bytes) => self.decode(name, &bytes, &wish, open)?,
        });
        self.pixels.entry(name.into()).or_default().push((wish, pixels.clone()));
        Ok(pixels)
    }

    #[cfg(not(feature = "image-files"))]
    fn decode(
        &mut self,
        name: &str,
        _: &Arc<Vec<u8>>,
        _: &Wish,
        _: &mut Option<Open>,
    ) -> Result<Pixels, String> {
        Err(unreadable(
            name,
            "this build of lanenoise reads no image formats; decode the file, and give its samples",
        ))
    }

    /// A file is read as 0.1.1 read it where a stored recipe or world needs that.
    #[cfg(feature = "image-files")]
    fn decode(
        &mut self,
        name: &str,
        bytes: &Arc<Vec<u8>>,
        (reading, hash): &Wish,
        open: &mut Option<Open>,
    ) -> Result<Pixels, String> {
        use super::formats::{self, ImageFile};

        let sidecar = formats::sidecar_of(name, reading).and_then(|name| self.file(&name, open).ok());
        let sidecar = if let Some(OpenedFile::Bytes(bytes)) = &sidecar { Some(&bytes[..]) } else { None };
        let file = ImageFile { name, bytes, sidecar };
        let pick = |raster| Image::of(raster).read(name, reading).map_err(|error| within(name, error));
        let current = formats::decode(&file, reading).map_err(|cause| unreadable(name, cause)).and_then(pick);

        let has_hash = |pixels: &Pixels| hash.as_ref().is_none_or(|hash| *hash == images::hash(pixels));
        if !reading.is_plain() || self.edition == Edition::Current && current.as_ref().is_ok_and(has_hash) {
            return current;
        }
        let earlier = formats::decode_as_0_1_1(&file).and_then(|raster| pick(raster).ok());
        let Some(earlier) = earlier.filter(|earlier| has_hash(earlier) && current.as_ref() != Ok(earlier))
        else {
            return current;
        };
        let doubt = match current {
            Ok(_) => format!(
                "{} is read as lanenoise 0.1.1 misread it, to keep the world that was made from that; for its true pixels, remove any `hash` and start a new world",
                shown(name)
            ),
            Err(cause) => {
                format!("{cause}. Meanwhile it is read as lanenoise 0.1.1 read it, with no regard for voids")
            }
        };
        Ok(Pixels { doubts: vec![doubt], ..earlier })
    }
}

fn unreadable(name: &str, cause: impl std::fmt::Display) -> String {
    format!("cannot read the image {}: {cause}", shown(name))
}

fn within(name: &str, cause: impl std::fmt::Display) -> String {
    format!("in {}, {cause}", shown(name))
}
