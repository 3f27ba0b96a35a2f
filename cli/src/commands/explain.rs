//! `lanenoise explain`.

use std::array::from_fn;
use std::fmt::Write;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Args;
use lanenoise::explanation::{Explanation, Report, Tally, explain};
use lanenoise::{Grid, Kernel};

use crate::arguments::noise::{NoiseArguments, Sampling};
use crate::arguments::parse::{self, Axes};
use crate::messages::escaped;

/// They are all held in memory.
const MAX_SAMPLES: usize = 1 << 24;

/// Each path's name, and what it means.
const PATHS: [(&str, &str); 4] = [
    ("swept grid", "neighbours share nearly all their work. This is the fastest."),
    ("grid by cells", "the rows that lie in one cell share its random numbers."),
    ("warped grid", "moved samples that lie in one cell share its random numbers."),
    (
        "points",
        "each sample on its own, which is the slowest. It is for thin grids, cells of only a few samples, \
         and what has no other path.",
    ),
];

#[derive(Args)]
pub struct Explain {
    /// Samples along one to four axes. Give the size of the chunks that you fill
    #[arg(long, value_name = "WxH", default_value = "257x257", value_parser = parse::size)]
    size: Axes<usize>,
    /// The first sample's index along each axis. More axes than the size has give a slice
    #[arg(long, value_name = "X,Y[,Z[,W]]", default_value = "0", value_parser = parse::wholes::<i64>)]
    start: Axes<i64>,
    /// The distance between samples
    #[arg(long, value_name = "S", default_value = "1", value_parser = parse::number)]
    step: f64,
    /// Computes the gradient too, as normal maps and reliefs do
    #[arg(long)]
    gradient: bool,
    #[command(flatten)]
    source: NoiseArguments,
}

impl Explain {
    pub fn run(&self) -> Result<String> {
        let samples = self.size.iter().fold(1usize, |count, &side| count.saturating_mul(side));
        ensure!(
            samples <= MAX_SAMPLES,
            "explain takes at most {MAX_SAMPLES} samples; use the --size of one chunk"
        );
        let (dimensions, start) = (self.size.len().max(self.start.len()), self.start.padded(0));
        let (field, recipe) =
            self.source.field_and_recipe(Sampling::on_grid(&self.size, dimensions, self.step))?;
        ensure!(
            field.kernel() != Kernel::Scalar,
            "the scalar kernel takes one sample at a time, and so has no plan to explain; leave --kernel out"
        );
        let began = Instant::now();
        let Explanation { seconds, plan, mut reports } = with_dimensions!(dimensions, D => {
            let grid = Grid::<D>::new(from_fn(|axis| self.size.get(axis).copied().unwrap_or(1)));
            let grid = grid.start(from_fn(|axis| start[axis])).step(self.step);
            explain(&field, recipe.as_ref(), &grid, self.gradient, &|| began.elapsed().as_secs_f64())?
        });
        reports.sort_by(|a, b| b.time.total_cmp(&a.time));

        let size: Vec<String> = self.size.iter().map(ToString::to_string).collect();
        let (size, kernel, rate) = (size.join(" x "), field.kernel(), samples as f64 / seconds / 1e6);
        let mut text = format!(
            "{size} samples take {:.3} ms on one thread of {kernel}: {rate:.1} million a second\nthe plan: {plan}\n",
            seconds * 1e3
        );
        let (hidden, shown): (Vec<_>, Vec<_>) =
            reports.iter().partition(|it| it.computed == 0.0 && it.twins.is_empty());
        table(&mut text, &shown)?;
        if !hidden.is_empty() {
            let names: Vec<String> = hidden.into_iter().map(name).collect();
            writeln!(
                text,
                "\nnot computed here, being level, hidden or equal to an operand: {}",
                names.join(", ")
            )?;
        }
        let all = shown.iter().fold(Tally::default(), |all, report| all + report.paths);
        for (turn, (path, _)) in taken(all).into_iter().enumerate() {
            writeln!(text, "{}{}: {}", if turn == 0 { "\n" } else { "" }, path.0, path.1)?;
        }
        Ok(text)
    }
}

fn table(text: &mut String, reports: &[&Report]) -> Result<()> {
    let width =
        reports.iter().map(|report| name(report).chars().count()).fold("layer".len(), usize::max).min(40);
    if !reports.is_empty() {
        writeln!(text, "\n  time  computed  {:width$}  how", "layer")?;
    }
    for report in reports {
        let [time, computed] = [report.time, report.computed].map(|share| 100.0 * share);
        writeln!(text, "{time:5.1}%  {computed:7.0}%  {:width$}  {}", name(report), how(report).join("; "))?;
    }
    Ok(())
}

fn name(report: &Report) -> String {
    report.name.as_deref().map_or("(the flags)".into(), escaped)
}

fn how(report: &Report) -> Vec<String> {
    let counted = |count: usize, thing: &str| format!("{count} {thing}{}", if count == 1 { "" } else { "s" });
    let octaves =
        report.generators.iter().map(|&(name, count)| format!("{} of {name}", counted(count, "octave")));
    let work: Vec<String> =
        octaves.chain((report.steps > 0).then(|| counted(report.steps, "step"))).collect();
    let paths: Vec<String> = match &taken(report.paths)[..] {
        [(path, _)] => vec![path.0.into()],
        several => several.iter().map(|(path, share)| format!("{:.0}% {}", 100.0 * share, path.0)).collect(),
    };
    let hoisted = report.hoisted_to.as_ref().map(|axes| match &axes[..] {
        [] => "computed once, since it is the same everywhere".into(),
        axes => format!("computed only along {}", axes.join(" and ")),
    });
    let shared = (report.readers > 1).then(|| format!("shared by {} layers", report.readers));
    let twins = report.twins.iter().map(|twin| format!("has the noise of {}, for free", escaped(twin)));
    [work.join(", "), paths.join(", ")]
        .into_iter()
        .filter(|part| !part.is_empty())
        .chain(hoisted)
        .chain(shared)
        .chain(twins)
        .collect()
}

/// The paths that were taken, each with its share of the octaves.
fn taken(Tally { sweep, sheets, kept_cells, points }: Tally) -> Vec<((&'static str, &'static str), f64)> {
    let counts = [sweep, sheets, kept_cells, points];
    let shares = counts.map(|count| count as f64 / counts.iter().sum::<usize>().max(1) as f64);
    PATHS.into_iter().zip(shares).filter(|&(_, share)| share > 0.0).collect()
}
