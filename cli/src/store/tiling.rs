//! The making of a run's tiles, which it shares with any other runs.

use std::collections::VecDeque;
use std::sync::Mutex;

use anyhow::{Context, Result};
use indicatif::ProgressBar;

use super::manifest::Layout;
use super::whole::Wholeness;
use super::world::{Existing, World, is_stale, mark_fresh};
use crate::files::draft::write_whole;
use crate::files::formats::Format;
use crate::pictures::picture::Picture;
use crate::pictures::stream::{Tally, progress, stream};

pub fn cut(
    whole: &Picture,
    Layout { size: [width, height], overlap, .. }: Layout,
    [x, y]: [usize; 2],
) -> Picture {
    whole.part([x * (width - overlap), y * (height - overlap), 0, 0], [width, height, 1, 1])
}

pub struct Run<'a> {
    /// One of each for every pattern.
    pub worlds: &'a [World],
    pub pictures: &'a [Picture],
    pub layout: Layout,
    pub format: Format,
    pub existing: Existing,
    pub wholeness: Wholeness,
}

/// A tile that is still to be looked at.
struct Turn {
    place: [usize; 2],
    /// Whether another run was making it once. No run waits for another, which may have been stopped.
    deferred: bool,
}

impl Run<'_> {
    /// The numbers of the worlds that need this tile.
    fn lacking(&self, place: [usize; 2]) -> Vec<usize> {
        let is_kept = |number: usize| {
            let tile = self.worlds[number].pattern.tile(place);
            // In this order, because another run replaces the tile before it removes the mark.
            self.existing == Existing::Keep && !is_stale(&tile) && self.wholeness.holds_for(&tile)
        };
        (0..self.worlds.len()).filter(|&number| !is_kept(number)).collect()
    }

    /// Writes several tiles at once where it can, because each file's encoder has only one thread. It gives a tally
    /// for each world.
    pub fn render(&self, chosen: &[[usize; 2]], threads: usize) -> Result<Vec<Tally>> {
        let missing = chosen.iter().filter(|&&place| !self.lacking(place).is_empty());
        let queue: VecDeque<Turn> = missing.map(|&place| Turn { place, deferred: false }).collect();
        let writers = threads.div_ceil(self.worlds.len()).min(queue.len());
        let samples = self.layout.size.iter().product::<usize>() as u64;
        let progress = progress(samples.saturating_mul(queue.len() as u64));
        let (queue, totals) = (Mutex::new(queue), Mutex::new(vec![Tally::default(); self.worlds.len()]));

        let take = |Turn { place, deferred }| -> Result<()> {
            let (lock, lacking) = (self.worlds[0].locks.tile(place)?, self.lacking(place));
            if lock.is_none() && !deferred {
                drop(queue.lock().map(|mut queue| queue.push_back(Turn { place, deferred: true })));
            } else if lacking.is_empty() {
                progress.inc(samples);
            } else {
                let tallies = self.write(place, &lacking, [threads / writers, threads], &progress)?;
                for (number, tally) in lacking.into_iter().zip(tallies) {
                    drop(totals.lock().map(|mut totals| totals[number] += tally));
                }
            }
            Ok(())
        };
        let work = || -> Result<()> {
            while let Some(turn) = queue.lock().ok().and_then(|mut queue| queue.pop_front()) {
                // After a failure the other writers stop as soon as their tiles are whole.
                take(turn).inspect_err(|_| drop(queue.lock().map(|mut queue| queue.clear())))?;
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let writers = (0..writers).map(|_| std::thread::Builder::new().spawn_scoped(scope, work));
            let writers = writers.collect::<Result<Vec<_>, _>>()?;
            writers.into_iter().try_for_each(|writer| writer.join().ok().context("a thread failed")?)
        })?;
        totals.into_inner().ok().context("a thread failed")
    }

    /// One tile of some of the worlds.
    fn write(
        &self,
        place: [usize; 2],
        worlds: &[usize],
        threads: [usize; 2],
        progress: &ProgressBar,
    ) -> Result<Vec<Tally>> {
        let pictures: Vec<Picture> =
            worlds.iter().map(|&world| cut(&self.pictures[world], self.layout, place)).collect();
        stream(&pictures, threads, progress, |number, pixels| {
            let World { pattern, locks, .. } = &self.worlds[worlds[number]];
            let path = pattern.tile(place);
            write_whole(&path, &locks.prefix, |file| self.format.write(&pictures[number], 2, pixels, file))?;
            mark_fresh(&path)
        })
    }
}
