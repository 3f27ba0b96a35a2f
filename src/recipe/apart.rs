//! Recipes whose images travel beside them, in pickles and manifests. It is public only for lanenoise's own packages.

use super::document::Recipe;
pub use super::write::Leaving;
use super::write::{self, Images};
use crate::describe::noise::Noise;
use crate::error::Error;
use crate::steps::image::handle::Image;
pub use crate::steps::image::samples::collected;

/// A JSON recipe for each noise, and the different images that they use. Where a recipe would hold an image, it has
/// that one's `hash`, and the name and `channel` by which it was read.
pub fn take_apart(noises: &[Noise], leaving: Leaving) -> Result<(Vec<String>, Vec<Image>), Error> {
    let mut images = Vec::new();
    let json = |noise| {
        Ok(serde_json::to_string(&write::recipe(noise, Images::Apart(leaving, &mut images))?)
            .unwrap_or_default())
    };
    let recipes = noises.iter().map(json).collect::<Result<_, Error>>()?;
    Ok((recipes, images.iter().map(Image::of_pixels).collect()))
}

/// As [`Noise::restore`], with each image found among these by its hash.
pub fn put_together(recipe: &[u8], images: &[Image]) -> Result<Noise, Error> {
    Recipe::from_text(recipe, images).map(Recipe::into_output)
}
