//! A world's files, while a run has a part in them.
//!
//! A tile comes from the manifest's settings unless a `.stale` file lies beside it. Overwriting marks
//! the old tiles before it changes the manifest, so a run that is cut short at any moment neither
//! loses a tile nor lets an old one pass for new.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::locks::{Lock, Locks};
use super::manifest::{Found, Manifest, places};
use super::pattern::Pattern;
use super::rivals::{Rival, rivals};
use crate::files::disk::{self, Case};
use crate::files::draft::{can_write_beside, directory_of, with_suffix, write_then};
use crate::messages::shown;

const OVERWRITE: &str = "pass --overwrite to replace the tiles, or write them elsewhere";
const WAIT: &str = "wait until it ends, or write them elsewhere";

/// What to do about tiles that exist.
#[derive(Clone, Copy, PartialEq)]
pub enum Existing {
    Keep,
    Overwrite,
}

pub struct World {
    pub pattern: Pattern,
    pub locks: Locks,
    tiles: [usize; 2],
    case: Case,
}

/// What a run must do before the tiles are its own.
struct Claim {
    rivals: Vec<Rival>,
    /// If the manifest is to be written, the old tiles that need a mark first.
    unmarked: Option<Vec<PathBuf>>,
}

pub fn is_stale(tile: &Path) -> bool {
    with_suffix(tile, ".stale").exists()
}

pub fn mark_fresh(tile: &Path) -> Result<()> {
    let mark = with_suffix(tile, ".stale");
    disk::remove(&mark).with_context(|| format!("cannot remove {}", shown(&mark)))
}

fn mark_stale(tile: &Path) -> Result<()> {
    let mark = with_suffix(tile, ".stale");
    fs::write(&mark, "").with_context(|| format!("cannot write {}", shown(&mark)))
}

impl World {
    /// Makes `manifest` that of the tiles, and keeps other settings out until this is dropped.
    pub fn join(
        pattern: &Pattern,
        tiles: [usize; 2],
        manifest: &Manifest,
        existing: Existing,
    ) -> Result<World> {
        let (mut world, gates) = World::at_gates(pattern, tiles)?;
        let Claim { rivals, unmarked } = world.claim(&gates, manifest, existing)?;
        world.displace(&rivals)?;
        if let Some(unmarked) = unmarked {
            unmarked.iter().try_for_each(|tile| mark_stale(tile))?;
            let write = |file: &mut BufWriter<&File>| Ok(writeln!(file, "{:#}", manifest.contents)?);
            write_then(&pattern.manifest(), &world.locks.prefix, write, || drop(gates))?;
        }
        Ok(world)
    }

    /// Fails where `join` would, and changes nothing.
    pub fn check(
        pattern: &Pattern,
        tiles: [usize; 2],
        manifest: &Manifest,
        existing: Existing,
    ) -> Result<()> {
        let (mut world, gates) = World::at_gates(pattern, tiles)?;
        world.claim(&gates, manifest, existing).map(drop)
    }

    /// The gates must be dropped before the world, which takes its own again to leave.
    fn at_gates(pattern: &Pattern, tiles: [usize; 2]) -> Result<(World, [Lock; 2])> {
        let (common_gate, case) = Locks::common_gate(&pattern.manifest())?;
        let world =
            World { locks: Locks::new(&pattern.manifest(), case), pattern: pattern.clone(), tiles, case };
        let gates = [world.locks.gate()?, common_gate];
        Ok((world, gates))
    }

    fn claim(&mut self, gates: &[Lock; 2], manifest: &Manifest, existing: Existing) -> Result<Claim> {
        let (others_are_live, path) = (self.locks.join(&gates[0])?, self.pattern.manifest());
        let (reason, old_tiles) = match manifest.compare(&path, self.case)? {
            Found::Equal => return Ok(Claim { rivals: self.rivals(existing)?, unmarked: None }),
            Found::Moved => {
                let unmarked = can_write_beside(&path, &self.locks.prefix).then(Vec::new);
                return Ok(Claim { rivals: self.rivals(existing)?, unmarked });
            }
            Found::Missing => (None, None),
            Found::Other { reason, tiles } => (Some(reason), tiles),
        };
        if others_are_live {
            let reason = reason.unwrap_or_else(|| format!("{} is gone", shown(&path)));
            bail!("another run is writing these tiles now, and {reason}; {WAIT}");
        }
        let rivals = self.rivals(existing)?;
        // Old tiles outside the new layout are marked too, since no run will replace them.
        let old = old_tiles.and_then(|(text, count)| Some((self.pattern.sibling(&text, self.case)?, count)));
        let old = old.iter().flat_map(|(pattern, count)| places(*count).map(|place| pattern.tile(place)));
        // Even one that is cut short, which might pass for whole at a smaller size.
        let unmarked: Vec<PathBuf> =
            self.paths().chain(old).filter(|tile| tile.is_file() && !is_stale(tile)).collect();
        let unknown = unmarked
            .first()
            .map(|tile| format!("{} exists, and no manifest says what it comes from", shown(tile)));
        if let Some(reason) = reason.or(unknown).filter(|_| existing == Existing::Keep) {
            bail!("{reason}; {OVERWRITE}");
        }
        Ok(Claim { rivals, unmarked: Some(unmarked) })
    }

    /// The other patterns that name some of these tiles. It fails if there are any, unless those are to be overwritten.
    fn rivals(&self, existing: Existing) -> Result<Vec<Rival>> {
        let rivals = rivals(&self.pattern, self.tiles, self.case);
        for Rival { manifest, shared } in &rivals {
            let reason = format!(
                "{} is also a tile of another pattern, whose manifest is {}",
                shown(&self.pattern.tile(shared[0])),
                shown(manifest)
            );
            if Locks::new(manifest, self.case).is_in_use()? {
                bail!("another run is writing these tiles now: {reason}; {WAIT}");
            }
            ensure!(existing == Existing::Overwrite, "{reason}; {OVERWRITE}");
        }
        Ok(rivals)
    }

    /// Sets their manifests aside, since they would vouch for tiles that are no longer their own.
    fn displace(&self, rivals: &[Rival]) -> Result<()> {
        for Rival { manifest, shared } in rivals {
            let tiles = shared.iter().map(|&place| self.pattern.tile(place));
            tiles.filter(|tile| tile.is_file()).try_for_each(|tile| mark_stale(&tile))?;
            disk::patiently(|| fs::rename(manifest, with_suffix(manifest, ".stale")))
                .with_context(|| format!("cannot rename {}", shown(manifest)))?;
        }
        Ok(())
    }

    fn paths(&self) -> impl Iterator<Item = PathBuf> {
        places(self.tiles).map(|place| self.pattern.tile(place))
    }

    /// Removes what killed runs have left.
    fn sweep(&self) {
        let files: HashSet<PathBuf> = self.paths().chain([self.pattern.manifest()]).collect();
        let directories: HashSet<&Path> = files.iter().filter_map(|file| file.parent()).collect();
        for directory in directories {
            for entry in fs::read_dir(directory_of(&directory.join("_"))).into_iter().flatten().flatten() {
                let name = entry.file_name().to_string_lossy().into_owned();
                let original =
                    first_release_draft(&name).map(|of| directory.join(of)).filter(|of| files.contains(of));
                if self.locks.is_litter(&name)
                    || original.is_some_and(|original| is_start_of(&entry.path(), &original))
                {
                    let _ = fs::remove_file(entry.path());
                }
            }
        }
    }
}

impl Drop for World {
    fn drop(&mut self) {
        if let Ok(gate) = self.locks.gate()
            && self.locks.leave(&gate)
        {
            self.sweep();
        }
    }
}

/// The first release wrote a file as `.NAME.` and six random letters or digits. This gives that `NAME`.
fn first_release_draft(name: &str) -> Option<&str> {
    let (of, tail) = name.strip_prefix('.')?.rsplit_once('.')?;
    (tail.len() == 6 && tail.bytes().all(|byte| byte.is_ascii_alphanumeric())).then_some(of)
}

/// Someone's own file could have such a name, so one goes only if it holds nothing of its own.
fn is_start_of(part: &Path, whole: &Path) -> bool {
    part.is_file()
        && fs::read(part).is_ok_and(|part| fs::read(whole).is_ok_and(|whole| whole.starts_with(&part)))
}
