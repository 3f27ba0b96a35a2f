//! `lanenoise tiles`.

use std::ops::RangeInclusive;
use std::sync::Mutex;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::formats::{Format, write_whole};
use crate::manifest::{Manifest, Tile};
use crate::options::{Options, shown};
use crate::parse;
use crate::picture::Picture;
use crate::stream::{Tally, progress, stream};

/// The most tiles in a world. Each run looks for every one of them.
pub const MAX_TILES: usize = 1 << 20;

#[derive(Args)]
#[command(mut_arg("output", |output| output.value_name("PATTERN").help("Each tile's file, with {x} and {y} for its numbers. The extension picks the format")))]
pub struct Tiles {
    /// Tiles along x and y
    #[arg(long, value_name = "NxM", value_parser = parse::flat_size)]
    tiles: [usize; 2],
    /// Samples in each tile, with the row and column that it shares with its neighbours
    #[arg(long, value_name = "WxH", default_value = "1025x1025", value_parser = parse::flat_size)]
    size: [usize; 2],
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
        let world = self.world(format)?;
        let [columns, rows] = self.only.clone().unwrap_or(self.tiles.map(|tiles| 0..=tiles - 1));
        let [last_x, last_y] = self.tiles.map(|tiles| tiles - 1);
        ensure!(
            *columns.end() <= last_x && *rows.end() <= last_y,
            "--only reaches past the last tile, which is {last_x},{last_y}"
        );

        let manifest = Manifest::new(&self.options.output, &world, self.tiles, self.size)?;
        manifest.claim(self.overwrite)?;
        let chosen =
            rows.flat_map(|y| columns.clone().map(move |x| [x, y])).map(|place| manifest.tile(place));
        let (missing, kept): (Vec<Tile>, Vec<Tile>) =
            chosen.partition(|tile| self.overwrite || !tile.is_done());
        let tally = self.render(&world, format, &missing, threads)?;
        let report = if missing.is_empty() { String::new() } else { tally.report(&world, start.elapsed()) };
        Ok(format!(
            "{report}wrote {} tiles and kept {}; the manifest is {}\n",
            missing.len(),
            kept.len(),
            shown(&manifest.path)
        ))
    }

    /// All the tiles as one picture.
    fn world(&self, format: Format) -> Result<Picture> {
        format.check(&self.size)?;
        ensure!(
            self.size.iter().all(|&size| size > 1),
            "a tile needs at least 2x2 samples, because neighbours share a border"
        );
        ensure!(
            self.tiles[0].saturating_mul(self.tiles[1]) <= MAX_TILES,
            "a world may have at most {MAX_TILES} tiles"
        );
        let wrap = [0, 1].map(|axis| self.tiles[axis].saturating_mul(self.size[axis] - 1));
        self.options.picture(&wrap.map(|wrap| wrap.saturating_add(1)), &wrap, format)
    }

    /// Writes several tiles at once where it can, because each file's encoder has only one thread.
    fn render(&self, world: &Picture, format: Format, tiles: &[Tile], threads: usize) -> Result<Tally> {
        let ([width, height], writers) = (self.size, threads.min(tiles.len()));
        let progress = progress((tiles.len() * width * height) as u64);
        let queue = Mutex::new(tiles.iter());
        let write = |tile: &Tile| -> Result<Tally> {
            let picture = world.part(
                [tile.place[0] * (width - 1), tile.place[1] * (height - 1), 0, 0],
                [width, height, 1, 1],
            );
            let tally = write_whole(&tile.path, |file| {
                stream(&picture, [threads / writers, threads], &progress, |pixels| {
                    format.write(&picture, 2, pixels, file)
                })
            })?;
            tile.mark_done().map(|()| tally)
        };
        let work = || {
            let mut total = Tally::default();
            while let Some(tile) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                // After a failure the other writers stop as soon as their tiles are whole.
                total +=
                    write(tile).inspect_err(|_| drop(queue.lock().map(|mut queue| *queue = [].iter())))?;
            }
            Ok(total)
        };
        std::thread::scope(|scope| {
            let writers = (0..writers).map(|_| std::thread::Builder::new().spawn_scoped(scope, work));
            let mut total = Tally::default();
            for writer in writers.collect::<Result<Vec<_>, _>>()? {
                let tally: Result<Tally> = writer.join().ok().context("a thread failed")?;
                total += tally?;
            }
            Ok(total)
        })
    }
}
