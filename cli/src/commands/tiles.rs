//! `lanenoise tiles`.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Args;
use lanenoise::Edition;

use crate::arguments::options::Options;
use crate::arguments::parse;
use crate::files::disk::Case;
use crate::files::formats::Format;
use crate::messages::shown;
use crate::pictures::picture::Picture;
use crate::store::manifest::{self, Found, Layout, MAX_TILES, Manifest, places};
use crate::store::pattern::Pattern;
use crate::store::sidecar::Sidecar;
use crate::store::tiling::{Run, cut};
use crate::store::whole::Wholeness;
use crate::store::world::{Existing, World};

/// In a larger world, a run of a few tiles checks only their own names.
const MOST_CHECKED: usize = 1 << 16;

#[derive(Args)]
#[command(mut_arg("output", |output| output.value_name("PATTERN").help("Each tile's file, with {x} and {y} for its numbers; {x:03} pads to three digits. The extension picks the format")))]
pub struct Tiles {
    /// Tiles along x and y
    #[arg(long, value_name = "NxM", value_parser = parse::flat_size)]
    tiles: [usize; 2],
    /// Samples in each tile, with those that it shares with its neighbours
    #[arg(long, value_name = "WxH", default_value = "1025x1025", value_parser = parse::flat_size)]
    size: [usize; 2],
    /// The rows and columns that neighbours share; with 0 the tiles abut
    #[arg(long, value_name = "N", default_value = "1", value_parser = parse::whole::<usize>)]
    overlap: usize,
    /// Renders only this rectangle of tiles, ends included
    #[arg(long, value_name = "X0-X1,Y0-Y1", value_parser = parse::rectangle)]
    only: Option<[RangeInclusive<usize>; 2]>,
    /// Renders tiles again, even if they exist or come from other settings
    #[arg(long)]
    overwrite: bool,
    #[command(flatten)]
    options: Options,
}

impl Tiles {
    pub fn run(&self) -> Result<String> {
        let (start, threads, format) =
            (Instant::now(), self.options.threads()?, Format::of(&self.options.output)?);
        let names = self.options.files()?;
        let mut pictures = self.whole_pictures(names.len(), format)?;
        let [columns, rows] = self.only.clone().unwrap_or(self.tiles.map(|tiles| 0..=tiles - 1));
        let [last_x, last_y] = self.tiles.map(|tiles| tiles - 1);
        ensure!(
            *columns.end() <= last_x && *rows.end() <= last_y,
            "--only reaches past the last tile, which is {last_x},{last_y}"
        );
        let chosen: Vec<[usize; 2]> = rows.flat_map(|y| columns.clone().map(move |x| [x, y])).collect();
        let patterns = names.iter().map(|pattern| Pattern::new(pattern, self.tiles));
        let patterns = patterns.collect::<Result<Vec<_>>>()?;
        let layout = Layout { tiles: self.tiles, size: self.size, overlap: self.overlap };
        let mut report = String::new();
        if let Some(earlier) = self.begun_by_0_1_1(&patterns, &pictures, layout, format) {
            report += "lanenoise 0.1.1 began these tiles, so the recipe is read as it was then; --overwrite starts afresh\n";
            pictures = earlier;
        }
        let sidecar = |pattern: &Pattern, place| {
            Sidecar::beside(&pattern.tile(place), self.size, pictures[0].pixels.sample)
        };
        let mut sidecars =
            patterns.iter().flat_map(|pattern| chosen.iter().map(|&place| sidecar(pattern, place)));
        if self.options.sidecar {
            sidecars.try_for_each(|sidecar| sidecar.check())?;
        } else if format == Format::Raw {
            sidecars.any(|sidecar| sidecar.warn_if_outdated());
        }
        self.check_outputs(&patterns, &chosen, &sidecar)?;

        let existing = if self.overwrite { Existing::Overwrite } else { Existing::Keep };
        let worlds = self.join(&patterns, &pictures, layout, existing)?;
        let wholeness = Wholeness::new(format, cut(&pictures[0], layout, [0, 0]));
        let run = Run { worlds: &worlds, pictures: &pictures, layout, format, existing, wholeness };
        let tallies = run.render(&chosen, threads)?;

        report += &self.options.report(&pictures, &tallies, start.elapsed());
        for (world, tally) in worlds.iter().zip(tallies) {
            for &place in chosen.iter().filter(|_| self.options.sidecar) {
                sidecar(&world.pattern, place).write(&world.locks.prefix)?;
            }
            let written = tally.samples / (self.size[0] * self.size[1]) as u64;
            let (kept, manifest) = (chosen.len() as u64 - written, shown(&world.pattern.manifest()));
            report += &format!("wrote {written} tiles and kept {kept}; the manifest is {manifest}\n");
        }
        Ok(report)
    }

    /// The pictures as that version made them, if they are the ones that the manifests record and today's are not.
    fn begun_by_0_1_1(
        &self,
        patterns: &[Pattern],
        pictures: &[Picture],
        layout: Layout,
        format: Format,
    ) -> Option<Vec<Picture>> {
        let source = &self.options.source;
        let any_differs = |pictures: &[Picture]| {
            patterns.iter().zip(pictures).any(|(pattern, picture)| {
                let manifest = Manifest::new(pattern, picture, layout, source.folder());
                let found =
                    manifest.and_then(|manifest| manifest.compare(&pattern.manifest(), Case::Ignored));
                matches!(found, Ok(Found::Other { .. }))
            })
        };
        if self.overwrite
            || !patterns.iter().any(|pattern| pattern.manifest().is_file())
            || !any_differs(pictures)
        {
            return None;
        }
        source.edition.set(Edition::V0_1_1);
        self.whole_pictures(patterns.len(), format).ok().filter(|earlier| !any_differs(earlier))
    }

    /// Fails if a file of these worlds is one that the noise comes from, or has two uses.
    fn check_outputs(
        &self,
        patterns: &[Pattern],
        chosen: &[[usize; 2]],
        sidecar: &dyn Fn(&Pattern, [usize; 2]) -> Sidecar,
    ) -> Result<()> {
        let is_small = patterns.len() * self.tiles[0] * self.tiles[1] <= MOST_CHECKED;
        let checked: Vec<[usize; 2]> = if is_small { places(self.tiles).collect() } else { chosen.into() };
        let files = patterns.iter().flat_map(|pattern| {
            let sidecars = chosen
                .iter()
                .filter(|_| self.options.sidecar)
                .filter_map(|&place| sidecar(pattern, place).path_if_needed());
            checked.iter().map(|&place| pattern.tile(place)).chain(sidecars)
        });
        self.options.source.check_outputs(files)?;
        // A manifest may be its own world's recipe, since what replaces it holds that recipe too.
        let is_manifest = |path: &PathBuf| {
            path.is_file() && manifest::read(path).is_ok_and(|old| manifest::tiles_of(&old).is_some())
        };
        self.options
            .source
            .check_outputs(patterns.iter().map(Pattern::manifest).filter(|path| !is_manifest(path)))
    }

    /// Each layer's tiles are a world of their own.
    fn join(
        &self,
        patterns: &[Pattern],
        pictures: &[Picture],
        layout: Layout,
        existing: Existing,
    ) -> Result<Vec<World>> {
        let manifest = |(pattern, picture)| {
            Ok((pattern, Manifest::new(pattern, picture, layout, self.options.source.folder())?))
        };
        let all = patterns.iter().zip(pictures).map(manifest).collect::<Result<Vec<_>>>()?;
        // A refusal of a later one must find the earlier ones untouched.
        for (pattern, manifest) in &all[1..] {
            World::check(pattern, self.tiles, manifest, existing)?;
        }
        all.iter().map(|(pattern, manifest)| World::join(pattern, self.tiles, manifest, existing)).collect()
    }

    /// All the tiles of each of so many patterns as one picture.
    fn whole_pictures(&self, patterns: usize, format: Format) -> Result<Vec<Picture>> {
        format.check(&self.size)?;
        ensure!(
            self.size.iter().all(|&size| size > self.overlap),
            "a tile needs at least {0}x{0} samples, because neighbours share {1}; see --overlap",
            self.overlap.saturating_add(1),
            self.overlap
        );
        ensure!(
            self.tiles[0].saturating_mul(self.tiles[1]) <= MAX_TILES,
            "a world may have at most {MAX_TILES} tiles"
        );
        let wrap = [0, 1].map(|axis| self.tiles[axis].saturating_mul(self.size[axis] - self.overlap));
        self.options.pictures(patterns, &wrap.map(|wrap| wrap.saturating_add(self.overlap)), &wrap, format)
    }
}
