//! `lanenoise mesh`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};
use lanenoise::Normals;

use crate::arguments::noise::{NoiseArguments, Sampling};
use crate::arguments::options::{HEIGHT_SCALE, threads, warn_if_only_x_moves};
use crate::arguments::parse::{self, Axes};
use crate::files::draft::{directory_of, hidden_prefix, write_whole};
use crate::meshes::format::MeshFormat;
use crate::meshes::region::{Region, Shape};
use crate::meshes::weld::{Totals, Welder};
use crate::messages::{shown, warn};
use crate::pictures::levels::warn_if_taller_than_wide;
use crate::pictures::stream::progress;

#[derive(Clone, Copy, ValueEnum)]
enum NormalsFrom {
    /// The differences between neighbouring samples
    Samples,
    /// The field's analytic gradient, which takes longer
    Gradient,
}

#[derive(Args)]
pub struct Mesh {
    /// The file: .glb or .obj
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Samples along each axis: three for a density that is solid above 0, with y up; two for a height map
    #[arg(long, value_name = "WxH[xD]", default_value = "257x257", value_parser = parse::size)]
    size: Axes<usize>,
    /// The first sample's index along each axis
    #[arg(long, value_name = "X,Y[,Z]", default_value = "0", value_parser = parse::wholes::<i64>)]
    start: Axes<i64>,
    /// The distance between samples
    #[arg(long, value_name = "S", default_value = "1", value_parser = parse::number)]
    step: f64,
    /// For a height map: how many units tall a value of 1 is [default: 100]
    #[arg(long, value_name = "H", value_parser = parse::number)]
    height_scale: Option<f64>,
    /// For a height map: simplifies the mesh, but keeps it within so many units of every sample's height
    #[arg(long, value_name = "E", value_parser = parse::number)]
    max_error: Option<f64>,
    /// For a density: closes the solid with walls at the box's sides
    #[arg(long, conflicts_with = "normals")]
    closed: bool,
    /// Where the normals come from
    #[arg(long, default_value = "samples", ignore_case = true)]
    normals: NormalsFrom,
    /// How many threads compute [default: one for each core]
    #[arg(long, value_name = "N", value_parser = parse::whole::<usize>)]
    threads: Option<usize>,
    #[command(flatten)]
    source: NoiseArguments,
}

impl Mesh {
    pub fn run(&self) -> Result<String> {
        let (path, format, threads) = (&self.output, MeshFormat::of(&self.output)?, threads(self.threads)?);
        let region = self.region()?;
        region.check()?;
        if let Shape::Heights { max_error: None } = region.shape {
            let [width, _, depth] = region.cells.map(|cells| cells as u64);
            format.check((width + 1) * (depth + 1), 2 * width * depth, region.colours.is_some())?;
        }
        self.source.check_outputs([path.clone()])?;

        let progress = progress(region.chunks());
        let totals = write_whole(path, &hidden_prefix(path), |file| {
            let mut welder = Welder::new(&region, format.writer(file, region.corner(), directory_of(path))?);
            region.for_each(threads, |piece| welder.add(piece).inspect(|()| progress.inc(1)))?;
            welder.finish()
        })?;
        progress.finish_and_clear();
        self.warn_of(&region, totals);
        Ok(format!("wrote {} ({} vertices, {} triangles)\n", shown(path), totals.vertices, totals.triangles))
    }

    fn shape(&self) -> Result<Shape> {
        match self.size[..] {
            [width, depth] => {
                ensure!(
                    width > 1 && depth > 1,
                    "a height map's mesh needs at least two samples along each axis"
                );
                ensure!(!self.closed, "--closed applies only to a density, with a size such as 128x128x128");
                ensure!(self.max_error.is_none_or(|error| error >= 0.0), "--max-error must be 0 or more");
                Ok(Shape::Heights { max_error: self.max_error.map(|error| error as f32) })
            }
            [_, _, _] => {
                ensure!(
                    self.height_scale.is_none() && self.max_error.is_none(),
                    "--height-scale and --max-error apply only to a height map, with a size such as 257x257"
                );
                Ok(if self.closed { Shape::Closed } else { Shape::Open })
            }
            _ => bail!(
                "--size needs two axes for a height map, as in 257x257, or three for a density, as in 128x128x128"
            ),
        }
    }

    fn region(&self) -> Result<Region> {
        let (shape, dimensions) = (self.shape()?, self.size.len());
        ensure!(
            self.step.abs() >= 1e-30,
            "--step is 0, or so near it that every sample would be in one place"
        );
        ensure!(
            self.start.len() <= dimensions,
            "--start has more axes than --size, but a mesh takes no slice"
        );
        warn_if_only_x_moves(&self.start, dimensions);
        let height_scale = self.height_scale.unwrap_or(HEIGHT_SCALE) as f32;
        ensure!(height_scale.is_finite(), "--height-scale is beyond the range of f32");

        let sampling = Sampling::on_grid(&self.size, dimensions, self.step);
        let (layers, colours) = self.source.layers_and_colours(&[], sampling)?;
        let (noise, [x, y, z, _]) = (layers.noises()[0].clone(), self.start.padded(0));
        let (noise, start, cells) = match shape {
            Shape::Heights { .. } => {
                (noise * height_scale, [x, 0, y], [self.size[0] - 1, 1, self.size[1] - 1])
            }
            _ => (noise, [x, y, z], [self.size[0], self.size[1], self.size[2]]),
        };
        layers.bounds(dimensions)?;
        Ok(Region {
            field: noise.build()?.with_kernel(layers.kernel())?,
            colours: colours
                .map(|colours| self.source.build(colours))
                .transpose()
                .context("cannot build the recipe's colours")?,
            shape,
            normals: match self.normals {
                NormalsFrom::Samples => Normals::Samples,
                NormalsFrom::Gradient => Normals::Gradient,
            },
            start,
            cells,
            step: self.step,
        })
    }

    fn warn_of(&self, region: &Region, Totals { triangles, heights: [low, high], .. }: Totals) {
        if triangles == 0 {
            let all = if region.field.at(region.corner()) > 0.0 { "solid" } else { "air" };
            warn(&format!(
                "the box is all {all}, so the mesh is empty; move it with --start, or give a height map a size of two axes"
            ));
        } else if matches!(region.shape, Shape::Heights { .. }) && self.height_scale.is_none() {
            let wide = self.size[0].max(self.size[1]) as f64 * self.step.abs();
            warn_if_taller_than_wide((f64::from(high) - f64::from(low)) / HEIGHT_SCALE, HEIGHT_SCALE, wide);
        }
    }
}
