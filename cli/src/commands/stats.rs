//! `lanenoise stats`.

use std::array::from_fn;
use std::fmt::Write;

use anyhow::{Result, ensure};
use clap::Args;
use lanenoise::Grid;

use crate::arguments::noise::{NoiseArguments, Sampling};
use crate::arguments::parse::{self, Axes};
use crate::pictures::globe::{Angle, Globe};
use crate::pictures::stream::progress;

/// They are all held in memory, to be sorted.
const MAX_SAMPLES: usize = 1 << 26;
const SIDE: usize = 1024;
/// The step of the default region. It is 100 over the golden ratio, so no lattice keeps time with it.
const WIDE_STEP: f64 = 61.803;
/// That step for a map with rivers, whose time grows with the area.
const NARROW_STEP: f64 = 6.1803;
/// Rows that are filled between two moves of the progress bar.
const ROWS: usize = 32;
const PERCENTS: [f64; 15] = [0., 1., 5., 10., 20., 30., 40., 50., 60., 70., 80., 90., 95., 99., 100.];
const BINS: usize = 20;
const LONGEST_BAR: usize = 50;

#[derive(Args)]
#[command(
    after_help = "With none of --size, --start and --step, it samples a square about 63,000 units wide around the origin, or 6,300 with rivers.\n\
    With any of them, it takes the samples that `render` would."
)]
pub struct Stats {
    /// Samples along one to four axes [default: 1024x1024]
    #[arg(long, value_name = "WxH", value_parser = parse::size)]
    size: Option<Axes<usize>>,
    /// The first sample's index along each axis. More axes than the size has give a slice
    #[arg(long, value_name = "X,Y[,Z[,W]]", value_parser = parse::wholes::<i64>)]
    start: Option<Axes<i64>>,
    /// The distance between samples
    #[arg(long, value_name = "S", value_parser = parse::number)]
    step: Option<f64>,
    /// Samples a globe of this radius, evenly by area
    #[arg(long, value_name = "R", value_parser = parse::number, conflicts_with_all = ["start", "step"])]
    sphere: Option<f64>,
    /// The quantiles to print, in percent [default: 0, 1, 5, each tenth, 95, 99 and 100]
    #[arg(long, value_name = "P[,P...]", value_delimiter = ',', value_parser = parse::percent)]
    quantiles: Vec<f64>,
    #[command(flatten)]
    source: NoiseArguments,
}

/// Some values, and where they come from in words.
struct Samples {
    values: Vec<f32>,
    region: String,
}

impl Stats {
    pub fn run(&self) -> Result<String> {
        let size = self.size.as_deref().unwrap_or(&[SIDE; 2]);
        let count = size.iter().fold(1usize, |count, &side| count.saturating_mul(side));
        ensure!(
            count <= MAX_SAMPLES,
            "stats takes at most {MAX_SAMPLES} samples; use a smaller --size, with a larger --step"
        );
        let Samples { mut values, region } = match self.sphere {
            Some(radius) => self.on_globe(Globe::new(radius, size)?, size)?,
            None => self.on_grid(size)?,
        };
        ensure!(
            !values.iter().any(|value| value.is_nan()),
            "the positions overflow; use a smaller --step, --start or --sphere"
        );
        values.sort_unstable_by(f32::total_cmp);
        let percents = if self.quantiles.is_empty() { &PERCENTS[..] } else { &self.quantiles };
        Ok(format!(
            "{count} samples: {region}\n{}\n{}\n{}",
            moments(&values),
            quantiles(&values, percents)?,
            histogram(&values)?
        ))
    }

    fn on_grid(&self, size: &[usize]) -> Result<Samples> {
        let is_default = self.size.is_none() && self.start.is_none() && self.step.is_none();
        let (start, mut step) = match is_default {
            true => ([-(SIDE as i64) / 2; 4], WIDE_STEP),
            false => (self.start.as_ref().map_or([0; 4], |start| start.padded(0)), self.step.unwrap_or(1.0)),
        };
        ensure!(step != 0.0, "--step is 0, which would put every sample in one place");
        let dimensions = size.len().max(self.start.as_ref().map_or(0, |start| start.len()));
        let (field, _) = self.source.layers_and_colours(&[], Sampling::on_grid(size, dimensions, step))?;
        if is_default && field.is_slow_to_start() {
            step = NARROW_STEP;
        }
        let (last, mut values) = (size.len() - 1, vec![0.0; size.iter().product()]);
        let (in_a_row, progress) = (values.len() / size[last], progress(size[last] as u64));
        let rows = if field.is_slow_to_start() { ROWS } else { size[last] };
        with_dimensions!(dimensions, D => {
            let mut sides = from_fn(|axis| size.get(axis).copied().unwrap_or(1));
            let mut corner = from_fn(|axis| start[axis]);
            Grid::<D>::new(sides).start(corner).samples()?;
            for values in values.chunks_mut(rows * in_a_row) {
                sides[last] = values.len() / in_a_row;
                field.fill_grid(&Grid::<D>::new(sides).start(corner).step(step), &mut [values])?;
                corner[last] = corner[last].wrapping_add(sides[last] as i64);
                progress.inc(sides[last] as u64);
            }
        });
        let size: Vec<String> = size.iter().map(usize::to_string).collect();
        let start: Vec<String> = start[..dimensions].iter().map(i64::to_string).collect();
        Ok(Samples {
            values,
            region: format!("--size {} --start {} --step {step}", size.join("x"), start.join(",")),
        })
    }

    /// Rows at even steps of z have equal areas between them.
    fn on_globe(&self, globe: Globe, size: &[usize]) -> Result<Samples> {
        let (field, longitudes) = (self.source.field(Sampling::GLOBE)?, globe.longitudes(0, size[0]));
        let mut values = vec![0.0; size[0] * size[1]];
        for (row, values) in values.chunks_mut(size[0]).enumerate() {
            let sine = 1.0 - (2 * row + 1) as f64 / size[1] as f64;
            let points = globe.points(Angle { sine, cosine: (1.0 - sine * sine).sqrt() }, &longitudes);
            field.fill_points(points.each_ref().map(Vec::as_slice), values)?;
        }
        Ok(Samples { values, region: format!("a globe of radius {}, evenly by area", globe.radius) })
    }
}

/// With four or five digits that matter, in a span of this size.
fn rounded(value: f64, span: f64) -> String {
    match span.log10().floor() {
        order if (-6.0..9.0).contains(&order) => format!("{:.*}", (3.0 - order).max(0.0) as usize, value),
        _ => format!("{value:.4e}"),
    }
}

/// These take sorted values.
fn moments(values: &[f32]) -> String {
    let average = |of: &dyn Fn(f64) -> f64| {
        values.iter().map(|&value| of(value.into())).sum::<f64>() / values.len() as f64
    };
    let mean = average(&|value| value);
    let deviation = average(&|value| (value - mean) * (value - mean)).sqrt();
    let below = 100.0 * average(&|value| f64::from(value < 0.0));
    format!(
        "mean {}, standard deviation {}, below 0: {below:.1}%\n",
        rounded(mean, deviation),
        rounded(deviation, deviation)
    )
}

fn quantiles(values: &[f32], percents: &[f64]) -> Result<String> {
    let mut text = String::from("quantiles: so much lies below each value\n");
    for percent in percents {
        writeln!(
            text,
            "{percent:>6}%  {}",
            values[(percent / 100.0 * (values.len() - 1) as f64).round() as usize]
        )?;
    }
    Ok(text)
}

fn histogram(values: &[f32]) -> Result<String> {
    let (low, high) = (f64::from(values[0]), f64::from(values[values.len() - 1]));
    let bins = if low == high { 1 } else { BINS };
    let edge = |bin: usize| low + (high - low) * bin as f64 / bins as f64;
    let before = |bin: usize| {
        if bin == bins { values.len() } else { values.partition_point(|&value| f64::from(value) < edge(bin)) }
    };
    let counts: Vec<usize> = (0..bins).map(|bin| before(bin + 1) - before(bin)).collect();
    let (mut text, most) = (String::from("histogram\n"), counts.iter().copied().max().unwrap_or(1));
    for (bin, &count) in counts.iter().enumerate() {
        let [from, to] = [bin, bin + 1].map(|bin| rounded(edge(bin), high - low));
        let (share, bar) =
            (100.0 * count as f64 / values.len() as f64, "#".repeat((count * LONGEST_BAR + most / 2) / most));
        writeln!(text, "{}", format!("{from:>9} to {to:>9} {share:>6.2}% {bar}").trim_end())?;
    }
    Ok(text)
}
