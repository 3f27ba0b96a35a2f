//! The images in a manifest. It has each one's hash, and the way to its file from the manifest's own folder.

use std::path::{Component, Path};

use anyhow::Result;
use lanenoise::{Image, Noise, apart};
use serde_json::Value;

use crate::files::disk::resolved;

/// Some noises' recipes for a manifest in the folder `to`, and their images. Those were named from the folder `from`.
pub fn recipes(noises: &[Noise], from: &Path, to: &Path) -> Result<(Vec<Value>, Vec<Image>)> {
    let (texts, images) = apart::take_apart(noises, apart::Leaving::Files)?;
    let mut recipes =
        texts.iter().map(|text| serde_json::from_str(text)).collect::<Result<Vec<Value>, _>>()?;
    let layers = recipes
        .iter_mut()
        .filter_map(|recipe| recipe["layers"].as_object_mut())
        .flat_map(|all| all.values_mut());
    for name in layers.filter_map(|layer| layer.get_mut("image")).filter(|name| name.is_string()) {
        let file = from.join(name.as_str().unwrap_or_default());
        *name = way(&resolved(to)?, &resolved(&file)?).into();
    }
    Ok((recipes, images))
}

/// The paths of the images in a manifest's recipes.
pub fn paths(manifest: &Value) -> Vec<&str> {
    let recipes = manifest["layers"].as_array().into_iter().flatten().chain([&manifest["recipe"]]);
    let layers = recipes.filter_map(|recipe| recipe["layers"].as_object()).flat_map(|all| all.values());
    layers.filter_map(|layer| layer["image"].as_str()).collect()
}

/// With `/` between folders. It is absolute if the two lie on different drives.
fn way(folder: &Path, file: &Path) -> String {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return file.to_string_lossy().trim_start_matches(r"\\?\").into();
    }
    let steps =
        folder.components().skip(shared).map(|_| Component::ParentDir).chain(file.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
