//! The flag `--layers`, and the files that it names.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::messages::{escaped, warn};
use crate::pictures::pixels::Map;

const MARK: &str = "{layer}";
/// Each has a thread and an open file.
const MOST: usize = 64;

/// The one file that takes them all, or else a file for each.
pub fn files(output: &Path, layers: &[String], map: Map) -> Result<Vec<PathBuf>> {
    if layers.is_empty() {
        ensure!(map != Map::Weights, "--map weights needs --layers, as in --layers rock,snow,sand");
        if output.to_string_lossy().contains(MARK) {
            warn(&format!("{MARK} stays in the file's name as it is, since only --layers fills it in"));
        }
        return Ok(vec![output.into()]);
    }
    ensure!(map != Map::Colour, "--map colour writes the recipe's colours, so it takes no --layers");
    ensure!(layers.len() <= MOST, "--layers takes at most {MOST} names");
    for (place, name) in layers.iter().enumerate() {
        ensure!(
            !name.is_empty(),
            "--layers has an empty name; put one comma between two names, and no space"
        );
        let is_new = layers[..place].iter().all(|other| other.to_lowercase() != name.to_lowercase());
        ensure!(is_new, "--layers has `{}` twice", escaped(name));
    }

    let text = output.to_str().context("with --layers, the file's name must be valid Unicode")?;
    match (text.contains(MARK), map, layers.len()) {
        (true, ..) => layers.iter().map(|name| Ok(text.replace(MARK, as_file_name(name)?).into())).collect(),
        (false, Map::Weights, ..=4) => Ok(vec![output.into()]),
        (false, Map::Weights, _) => {
            bail!("one file holds at most four weights; put {MARK} in its name to get a file for each")
        }
        (false, ..) => {
            bail!("put {MARK} in the file's name, as in \"maps/{MARK}.png\", to get a file for each layer")
        }
    }
}

/// It must not lead to another folder, or be read as a tile's number.
fn as_file_name(layer: &str) -> Result<&str> {
    let is_odd = |c: char| c.is_control() || r#"/\{}<>:"|?*"#.contains(c);
    ensure!(
        !layer.contains(is_odd) && !layer.chars().all(|c| c == '.'),
        "the layer `{}` cannot be a part of a file's name; give it a plainer one in the recipe",
        escaped(layer)
    );
    Ok(layer)
}
