//! Computes the pictures of one pass on several threads, and hands each file its bytes in order.
//!
//! The threads take pieces in turn and each may be only one piece ahead, so memory does not grow
//! with the picture.

use std::io::{self, BufRead, Read};
use std::sync::OnceLock;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};

use super::picture::{Picture, Samples};
use super::pixels::Levels;

/// Floats in the pieces of all threads together, and in one piece at most.
const FLOATS: usize = 8 << 20;
const PIECE: usize = 1 << 20;

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub samples: u64,
    pub levels: Levels,
    /// The time spent in the library, summed over the threads.
    pub filling: Duration,
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        self.samples += other.samples;
        self.levels = self.levels + other.levels;
        self.filling += other.filling;
    }
}

impl Tally {
    pub fn speed(&self, picture: &Picture, elapsed: Duration) -> String {
        let rate = |time: Duration| match self.samples as f64 / time.as_secs_f64().max(1e-9) {
            rate @ 1e7.. => format!("{:.0} million", rate / 1e6),
            rate @ 1e6.. => format!("{:.1} million", rate / 1e6),
            rate @ 1e4.. => format!("{:.0} thousand", rate / 1e3),
            rate => format!("{:.0}", rate.ceil()),
        };
        let (kernel, alone, in_all) = (picture.fields.kernel(), rate(self.filling), rate(elapsed));
        format!("kernel {kernel}: {alone} samples a second on each thread, {in_all} with writing\n")
    }
}

/// Drawn on standard error, and only if that is a terminal.
pub fn progress(samples: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(samples).with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}

type Piece = Result<(Vec<u8>, Tally), lanenoise::Error>;

/// One picture's bytes.
#[derive(Default)]
pub struct Stream<'a> {
    /// From each thread, its pieces; and to it, their buffers for reuse.
    threads: Vec<(Receiver<Piece>, Sender<Vec<u8>>)>,
    turn: usize,
    bytes: Vec<u8>,
    read: usize,
    tally: Tally,
    /// Only one of a pass's streams moves it.
    progress: Option<&'a ProgressBar>,
}

/// Runs `write` for each picture's number, side by side, while `threads` threads compute, out of `all_threads` that
/// share the memory. It gives a tally for each.
pub fn stream(
    pictures: &[Picture],
    [threads, all_threads]: [usize; 2],
    progress: &ProgressBar,
    write: impl Fn(usize, &mut Stream) -> Result<()> + Sync,
) -> Result<Vec<Tally>> {
    let Picture { fields, colours, water, pixels, size, .. } = &pictures[0];
    let each = if pixels.map.has_slopes() { 3 } else { 1 };
    let floats =
        each * fields.noises().len() + if colours.is_some() { 3 } else { 0 } + usize::from(water.is_some());
    let most =
        ((FLOATS / all_threads).min(PIECE) / floats).min((pictures[0].samples() / threads).max(1 << 16));
    // From far away, each sample of rivers takes milliseconds. The progress bar should show at once, and still move.
    progress.tick();
    let most = if fields.is_slow_to_start() { most.min(size[0].saturating_mul(32).max(4096)) } else { most };

    // Once one file fails, the others end early. Only the first failure names the cause.
    let failure = OnceLock::new();
    let drain = |number: usize, mut stream: Stream| {
        let _ = write(number, &mut stream).map_err(|error| failure.set(error));
        stream.tally
    };
    let tallies = std::thread::scope(|scope| -> Result<Vec<Tally>> {
        let mut streams: Vec<Stream> = pictures.iter().map(|_| Stream::default()).collect();
        streams[0].progress = Some(progress);
        for thread in 0..threads {
            let connect = |stream: &mut Stream| {
                let ((done, pieces), (returns, buffers)) = (sync_channel(1), channel());
                stream.threads.push((pieces, returns));
                (done, buffers)
            };
            let (files, pieces) = (streams.iter_mut().map(connect).collect(), pictures[0].pieces(most));
            let pieces = pieces.skip(thread).step_by(threads);
            let looks_ahead = threads > 1 && fields.is_slow_to_start();
            let pieces = pieces.inspect(move |piece| {
                if looks_ahead {
                    piece.look_ahead(thread, threads)
                }
            });
            std::thread::Builder::new().spawn_scoped(scope, move || compute(pieces, pictures, files))?;
        }
        let (first, drain) = (streams.remove(0), &drain);
        let others = (1..).zip(streams).map(|(number, stream)| {
            std::thread::Builder::new().spawn_scoped(scope, move || drain(number, stream))
        });
        let others = others.collect::<Result<Vec<_>, _>>()?;
        let others = others.into_iter().map(|other| other.join().ok().context("a thread failed"));
        [Ok(drain(0, first))].into_iter().chain(others).collect()
    });
    failure.into_inner().map_or(tallies, Err)
}

/// Sends some pieces to each picture's file, until one of those hangs up.
fn compute(
    pieces: impl Iterator<Item = Picture>,
    pictures: &[Picture],
    files: Vec<(SyncSender<Piece>, Receiver<Vec<u8>>)>,
) {
    let (mut samples, mut start) = (Samples::default(), Instant::now());
    for piece in pieces {
        let (filled, filling) = (piece.fill(&mut samples), start.elapsed());
        piece.combine(&mut samples);
        for (picture, (done, buffers)) in pictures.iter().zip(&files) {
            let result = filled.clone().map(|()| {
                let mut bytes = buffers.try_recv().unwrap_or_default();
                let levels = piece.encode(&picture.pixels, &samples, &mut bytes);
                (bytes, Tally { samples: piece.samples() as u64, levels, filling })
            });
            if done.send(result).is_err() {
                return;
            }
        }
        start = Instant::now();
    }
}

impl BufRead for Stream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let (pieces, returns) = &self.threads[self.turn];
        if self.read == self.bytes.len()
            && let Ok(piece) = pieces.recv()
        {
            let (bytes, tally) = piece.map_err(io::Error::other)?;
            // This fails only once the thread has no more pieces to make.
            let _ = returns.send(std::mem::replace(&mut self.bytes, bytes));
            (self.read, self.turn) = (0, (self.turn + 1) % self.threads.len());
            self.tally += tally;
            self.progress.inspect(|progress| progress.inc(tally.samples));
        }
        Ok(&self.bytes[self.read..])
    }

    fn consume(&mut self, amount: usize) {
        self.read += amount;
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(to).inspect(|&amount| self.consume(amount))
    }
}
