//! The flags that `render` and `tiles` share, and the pictures that they describe.

use std::convert::Infallible;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lanenoise::Fields;
use lanenoise::placement::{Georeference, placement};

use super::layers;
use super::noise::{NoiseArguments, Sampling};
use super::parse::{self, Axes};
use crate::files::formats::Format;
use crate::messages::{escaped, warn};
use crate::pictures::globe::Globe;
use crate::pictures::levels;
use crate::pictures::picture::Picture;
use crate::pictures::pixels::{Green, Map, Pixels, Sample};
use crate::pictures::stream::Tally;

const MAX_THREADS: usize = 256;
/// How many units tall a value of 1 is, unless a flag says.
pub const HEIGHT_SCALE: f64 = 100.0;

/// Those that the flag asks for, or else one for each core.
pub fn threads(flag: Option<usize>) -> Result<usize> {
    let threads =
        flag.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS));
    ensure!(
        (1..=MAX_THREADS).contains(&threads),
        "--threads is {threads}, but it must be from 1 to {MAX_THREADS}"
    );
    Ok(threads)
}

pub fn warn_if_only_x_moves(start: &[i64], axes: usize) {
    if let [x] = *start
        && x != 0
        && axes > 1
    {
        warn(&format!("--start {x} moves x alone; write {x},{x} to move y too, or {x},0 to be plain"));
    }
}

#[derive(Args)]
pub struct Options {
    /// The file. Its extension picks the format: .png, .r16, .r8, .r32, .raw, .exr, .tif or .npy
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The first sample's index along each axis. More axes than the size has give a slice
    #[arg(long, value_name = "X,Y[,Z[,W]]", default_value = "0", value_parser = parse::wholes::<i64>)]
    start: Axes<i64>,
    /// The distance between samples
    #[arg(long, value_name = "S", default_value = "1", value_parser = parse::number)]
    step: f64,
    /// Makes an equirectangular map of a globe of this radius, with its poles on the z axis
    #[arg(long, value_name = "R", value_parser = parse::number, conflicts_with_all = ["start", "step", "seamless"])]
    pub sphere: Option<f64>,
    /// Several of the recipe's layers in one pass, each to the file that has its name for {layer}
    #[arg(long, value_name = "NAME[,NAME...]", value_delimiter = ',', requires = "recipe", conflicts_with = "layer", value_parser = |name: &str| Ok::<_, Infallible>(name.trim().to_string()))]
    layers: Vec<String>,

    /// What each pixel holds
    #[arg(long, default_value = "height", ignore_case = true)]
    map: Map,
    /// The depth of a PNG or a raw file [default: 16 for heights and normals]
    #[arg(long, value_parser = PossibleValuesParser::new(["8", "16"]).try_map(|bits| bits.parse::<usize>()))]
    bits: Option<usize>,

    /// The heights that span an integer format or a relief's colours [default: the field's bounds]
    #[arg(long, value_name = "LO,HI", value_parser = parse::range)]
    range: Option<(f32, f32)>,
    /// For normals and reliefs: how many units tall a value of 1 is [default: 100]
    #[arg(long, value_name = "H", value_parser = parse::number)]
    height_scale: Option<f64>,
    /// For normals: which way the green channel points [default: up]
    #[arg(long, ignore_case = true)]
    green: Option<Green>,
    /// Puts the last row first
    #[arg(long)]
    flip_y: bool,
    /// Makes the image, or the whole world of tiles, wrap around
    #[arg(long)]
    seamless: bool,
    /// Also writes NAME.json, from which Unreal learns the size of NAME.r16 or NAME.raw
    #[arg(long)]
    pub sidecar: bool,
    /// Places a .tif on the Earth, as the GeoTIFF or .hgt file that the recipe reads is placed
    #[arg(long, requires = "recipe", conflicts_with = "sphere")]
    georeference: bool,
    /// How many threads compute [default: one for each core]
    #[arg(long, value_name = "N", value_parser = parse::whole::<usize>)]
    threads: Option<usize>,
    #[command(flatten)]
    pub source: NoiseArguments,
}

impl Options {
    pub fn threads(&self) -> Result<usize> {
        threads(self.threads)
    }

    /// The files, or the patterns of tiles.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        layers::files(&self.output, &self.layers, self.map)
    }

    /// What to print once some of each picture may have been written, after any warning about them.
    pub fn report(&self, pictures: &[Picture], tallies: &[Tally], elapsed: Duration) -> String {
        let most = tallies.iter().max_by_key(|tally| tally.samples).filter(|tally| tally.samples > 0);
        let mut report = most.map(|tally| tally.speed(&pictures[0], elapsed)).unwrap_or_default();
        for (picture, tally) in pictures.iter().zip(tallies).filter(|(_, tally)| tally.samples > 0) {
            if self.range.is_none() {
                levels::warn_if_few(picture, tally.levels);
            }
            if self.height_scale.is_none() {
                levels::warn_if_towering(picture, tally.levels);
            }
            if let Some((low, high)) = picture.pixels.range {
                let (layer, clipped) = (self.label(picture.pixels.outputs.start), tally.levels.clipped);
                report += &format!("{layer}range {low} to {high}: {clipped} samples clipped\n");
            }
        }
        report
    }

    /// What starts a message about one of several layers.
    fn label(&self, output: usize) -> String {
        self.layers.get(output).map(|name| format!("{}: ", escaped(name))).unwrap_or_default()
    }

    /// For each of so many files, its picture of `size` samples. That wraps after `wrap` samples if it is seamless or a globe.
    pub fn pictures(
        &self,
        files: usize,
        size: &[usize],
        wrap: &[usize],
        format: Format,
    ) -> Result<Vec<Picture>> {
        ensure!(self.step != 0.0, "--step is 0, which would put every sample in one place");
        // The column that tiles share at the right edge is the first one again.
        let globe =
            self.sphere.map(|radius| Globe::new(radius, &[&wrap[..1], &size[1..]].concat())).transpose()?;
        let dimensions = if globe.is_some() { 3 } else { size.len().max(self.start.len()) };
        let tile =
            std::array::from_fn(|axis| wrap.get(axis).map_or(0.0, |&size| size as f64 * self.step.abs()));
        let (fields, colours) = self.fields(match globe {
            Some(_) => Sampling::GLOBE,
            None => Sampling {
                tile: self.seamless.then_some(tile),
                ..Sampling::on_grid(size, dimensions, self.step)
            },
        })?;
        let (bounds, each) = (fields.bounds(dimensions)?, fields.noises().len() / files);
        let pixels = |file: usize| {
            self.pixels(file * each..(file + 1) * each, colours.is_none().then_some(bounds[file]), format)
        };
        let pixels = (0..files).map(pixels).collect::<Result<Vec<_>>>()?;
        self.check_flags(size, format)?;

        let size = std::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1));
        let (start, step, flip) = (self.start.padded(0), self.step, self.flip_y);
        let water = (self.map == Map::Relief).then(|| fields.noises()[0].water_cover()).flatten();
        let picture = Picture {
            georeference: self.georeference.then(|| georeference(&fields, size, format)).transpose()?,
            fields,
            colours,
            water: water.map(|water| self.source.build([water])).transpose()?,
            dimensions,
            size,
            start,
            step,
            globe,
            flip,
            pixels: pixels[0].clone(),
        };
        picture.check()?;
        ensure!(
            !self.flip_y || matches!(format, Format::Raw | Format::Npy) || picture.image_axes()[1] == 1,
            "y does not run down this slice; leave --flip-y out"
        );
        Ok(pixels.into_iter().map(|pixels| Picture { pixels, ..picture.clone() }).collect())
    }

    /// Those that the files show, and the colours of a relief.
    fn fields(&self, sampling: Sampling) -> Result<(Fields, Option<Fields>)> {
        let (layers, colours) = self.source.layers_and_colours(&self.layers, sampling)?;
        let build = |colours| self.source.build(colours).context("cannot build the recipe's colours");
        Ok(match (self.map, colours) {
            (Map::Colour, Some(colours)) => (build(colours)?, None),
            (Map::Colour, None) => bail!(
                "--map colour needs a recipe with a [colours] table; --map relief has colours of its own"
            ),
            (Map::Relief, Some(colours)) => (layers, Some(build(colours)?)),
            _ => (layers, None),
        })
    }

    fn check_flags(&self, size: &[usize], format: Format) -> Result<()> {
        ensure!(
            !self.map.has_slopes() || size.len() > 1 && size[2..].iter().all(|&side| side == 1),
            "normals and reliefs need a size of two axes, such as 1024x1024; --map height takes any slice"
        );
        ensure!(self.map == Map::Normal || self.green.is_none(), "--green applies only to --map normal");
        ensure!(
            self.map.has_slopes() || self.height_scale.is_none(),
            "--height-scale applies only to --map normal and --map relief"
        );
        ensure!(
            !self.sidecar || format == Format::Raw,
            "--sidecar applies only to .r16, .r8, .r32 and .raw; other formats hold their own size"
        );
        warn_if_only_x_moves(&self.start, size.len());
        Ok(())
    }

    /// Those that the flag or the extension asks for.
    fn bits(&self) -> Result<Option<usize>> {
        let own = match &self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase()[..] {
            "r8" => 8,
            "r16" => 16,
            "r32" => 32,
            _ => return Ok(self.bits),
        };
        if let Some(bits) = self.bits.filter(|&bits| bits != own) {
            bail!("a .r{own} file has {own} bits; end it in .r{bits} or .raw");
        }
        Ok(Some(own))
    }

    /// There are no `bounds` for a relief in the recipe's colours, which needs no range.
    fn pixels(&self, outputs: Range<usize>, bounds: Option<(f32, f32)>, format: Format) -> Result<Pixels> {
        let sample = format.sample(self.map, self.bits()?)?;
        ensure!(
            format != Format::Raw || outputs.len() == 1,
            "a raw file holds one channel; put {{layer}} in its name, or pack the weights in a .png"
        );
        let ranged = self.map == Map::Relief || self.map == Map::Height && sample != Sample::Float;
        let range = match (self.range, bounds) {
            (Some(_), _) if !ranged => bail!(
                "--range applies only to reliefs and to heights in PNG and raw files; floats are written as they are"
            ),
            _ if !ranged => None,
            (range, None) => {
                range.inspect(|_| warn("--range has no effect, since the recipe gives the colours"));
                None
            }
            (Some(range), _) => Some(range),
            (None, Some((low, high))) if low < high && (high - low).is_finite() => bounds,
            (None, Some((low, high))) => bail!(
                "{}the field's bounds are {low} to {high}, which cannot span the format; give --range LO,HI",
                self.label(outputs.start)
            ),
        };
        let height_scale = self.height_scale.unwrap_or(HEIGHT_SCALE) as f32;
        ensure!(height_scale.is_finite(), "--height-scale is beyond the range of f32");
        Ok(Pixels {
            map: self.map,
            outputs,
            sample,
            range,
            height_scale,
            green: self.green.unwrap_or(Green::Up),
        })
    }
}

/// That of the first of the fields that has one.
fn georeference(fields: &Fields, size: [usize; 4], format: Format) -> Result<Arc<Georeference>> {
    ensure!(format == Format::Tiff, "--georeference applies only to .tif");
    ensure!(size[2..] == [1, 1], "--georeference needs a map, with a size such as 1024x1024");
    let found = fields.noises().iter().find_map(placement).context(
        "--georeference needs a layer that reads a GeoTIFF, or a .hgt file with a name like N46E007.hgt, and is not under `position` or turned out of the plane",
    )?;
    Ok(Arc::new(found))
}
