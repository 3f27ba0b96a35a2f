//! `lanenoise render`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Args;
use clap::builder::ArgPredicate;

use crate::arguments::options::Options;
use crate::arguments::parse::{self, Axes};
use crate::files::draft::{hidden_prefix, write_whole};
use crate::files::formats::Format;
use crate::messages::{shown, warn};
use crate::pictures::stream::{progress, stream};
use crate::store::sidecar::Sidecar;

#[derive(Args)]
pub struct Render {
    /// Samples along each axis: two for an image, or a slice such as 512x1x512; one to four for .npy and .r16. With --sphere the default is 2048x1024
    #[arg(long, value_name = "WxH", default_value = "1024x1024", default_value_if("sphere", ArgPredicate::IsPresent, "2048x1024"), value_parser = parse::size)]
    size: Axes<usize>,
    #[command(flatten)]
    options: Options,
}

impl Render {
    pub fn run(&self) -> Result<String> {
        let (start, threads, format) =
            (Instant::now(), self.options.threads()?, Format::of(&self.options.output)?);
        format.check(&self.size)?;
        let paths = self.options.files()?;
        let pictures = self.options.pictures(paths.len(), &self.size, &self.size, format)?;
        let picture = &pictures[0];
        let sidecar = |path: &PathBuf| Sidecar::beside(path, picture.sides(), picture.pixels.sample);
        if self.options.sidecar {
            let flat = picture.sides().iter().product::<usize>() == picture.samples();
            ensure!(flat && self.size.len() > 1, "--sidecar needs a size of two axes, such as 1009x505");
            paths.iter().try_for_each(|path| sidecar(path).check())?;
        } else if format == Format::Raw {
            paths.iter().any(|path| sidecar(path).warn_if_outdated());
        }
        let sidecars =
            paths.iter().filter(|_| self.options.sidecar).filter_map(|path| sidecar(path).path_if_needed());
        self.options.source.check_outputs(paths.iter().cloned().chain(sidecars))?;
        if let (Format::Raw, &[side]) = (format, &self.size[..]) {
            warn(&format!(
                "--size {side} is one line of samples; write {side}x{side} for a square heightmap"
            ));
        }

        let axes = self.size.len();
        let tallies =
            stream(&pictures, [threads; 2], &progress(picture.samples() as u64), |number, pixels| {
                let path = &paths[number];
                write_whole(path, &hidden_prefix(path), |file| {
                    format.write(&pictures[number], axes, pixels, file)
                })
            })?;
        for path in paths.iter().filter(|_| self.options.sidecar) {
            sidecar(path).write(&hidden_prefix(path))?;
        }
        let size: Vec<String> = self.size.iter().map(usize::to_string).collect();
        let written: String =
            paths.iter().map(|path| format!("wrote {} ({})\n", shown(path), size.join("x"))).collect();
        Ok(self.options.report(&pictures, &tallies, start.elapsed()) + &written)
    }
}
