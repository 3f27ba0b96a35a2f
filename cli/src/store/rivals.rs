//! Finds the other worlds whose tiles have names in common with this one's.
//!
//! `h_{x}_{y}` and `h_{y}_{x}` have a manifest each, and the same files. So do `t{x}_{y}` and `t1{x}_{y}`,
//! in part. Neither manifest then says what those files come from.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use super::manifest::{self, places};
use super::pattern::Pattern;
use crate::files::disk::Case;

pub struct Rival {
    pub manifest: PathBuf,
    /// The places of this world's tiles that the rival names too. There is at least one.
    pub shared: Vec<[usize; 2]>,
}

pub fn rivals(pattern: &Pattern, tiles: [usize; 2], case: Case) -> Vec<Rival> {
    let Ok(pattern) = pattern.canonical() else { return Vec::new() };
    // Only patterns that are equal but for their digits can meet, and that is much quicker to see.
    let letters =
        |pattern: &Pattern| case.key(pattern.tile([0, 0])).replace(|c: char| c.is_ascii_digit(), "");
    let rival = |manifest: PathBuf| {
        let (text, count) = manifest::tiles_of(&manifest::read(&manifest).ok()?)?;
        let other =
            Pattern::recorded(&manifest, &text, case).filter(|other| letters(other) == letters(&pattern))?;
        let own: HashMap<String, _> =
            places(tiles).map(|place| (case.key(pattern.tile(place)), place)).collect();
        let shared: Vec<_> =
            places(count).filter_map(|place| own.get(&case.key(other.tile(place))).copied()).collect();
        (!shared.is_empty()).then_some(Rival { manifest, shared })
    };
    let files = directories(&pattern, tiles).into_iter().flat_map(std::fs::read_dir).flatten().flatten();
    let (extension, own) =
        (pattern.tile([0, 0]).extension().map(ToOwned::to_owned), case.key(pattern.manifest()));
    let may_be_a_rivals = |file: &PathBuf| {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let Some(stem) = name.strip_suffix(".json") else { return false };
        // A very long name ends in a hash, in place of the tiles' extension.
        let is_hashed = stem.rsplit_once('-').is_some_and(|(_, hash)| hash.len() == 16);
        let has_extension =
            Path::new(stem).extension().map(|e| case.key(e)) == extension.as_ref().map(|e| case.key(e));
        (is_hashed || has_extension) && case.key(file) != own && file.is_file()
    };
    files.map(|file| file.path()).filter(may_be_a_rivals).filter_map(rival).collect()
}

/// Where a manifest of these files could lie: just above a name that holds a number.
fn directories(pattern: &Pattern, tiles: [usize; 2]) -> BTreeSet<PathBuf> {
    let has_folders = pattern.text.contains('/');
    let mut found = BTreeSet::new();
    for tile in places(if has_folders { tiles } else { [1, 1] }).map(|place| pattern.tile(place)) {
        let has_digit = |path: &&Path| {
            path.file_name().is_some_and(|name| name.as_encoded_bytes().iter().any(u8::is_ascii_digit))
        };
        found.extend(tile.ancestors().filter(has_digit).filter_map(Path::parent).map(PathBuf::from));
    }
    found
}
