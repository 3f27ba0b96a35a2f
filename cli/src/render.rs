//! `lanenoise render`.

use std::time::Instant;

use anyhow::Result;
use clap::Args;

use crate::formats::{Format, write_whole};
use crate::options::{Options, shown};
use crate::parse::{self, Axes};
use crate::stream::{progress, stream};

#[derive(Args)]
pub struct Render {
    /// Samples along each axis: two for an image, one to four for .npy and .r16
    #[arg(long, value_name = "WxH", default_value = "1024x1024", value_parser = parse::size)]
    size: Axes<usize>,
    #[command(flatten)]
    options: Options,
}

impl Render {
    pub fn run(&self) -> Result<String> {
        let (start, path, threads) = (Instant::now(), &self.options.output, self.options.threads()?);
        let format = Format::of(path)?;
        format.check(&self.size)?;
        let picture = self.options.picture(&self.size, &self.size, format)?;
        let progress = progress(picture.samples() as u64);
        let tally = write_whole(path, |file| {
            stream(&picture, [threads; 2], &progress, |pixels| {
                format.write(&picture, self.size.len(), pixels, file)
            })
        })?;
        let size: Vec<String> = self.size.iter().map(usize::to_string).collect();
        Ok(format!("{}wrote {} ({})\n", tally.report(&picture, start.elapsed()), shown(path), size.join("x")))
    }
}
