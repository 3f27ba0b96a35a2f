//! `lanenoise rivers`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use lanenoise::RiverLine;
use serde_json::json;

use crate::arguments::area::Area;
use crate::arguments::noise::{NoiseArguments, Sampling};
use crate::files::draft::{hidden_prefix, write_whole};
use crate::messages::shown;
use crate::pictures::stream::progress;

/// In sizes of the rivers. A larger box is listed in squares this wide, so that memory does not grow with it.
const SQUARE: f64 = 1024.0;

#[derive(Args)]
#[command(mut_arg("layer", |layer| layer.help("The layer that has the rivers [default: the recipe's output]")))]
pub struct Rivers {
    /// The file: .geojson
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    area: Area,
    #[command(flatten)]
    source: NoiseArguments,
}

impl Rivers {
    pub fn run(&self) -> Result<String> {
        let path = &self.output;
        let is_json =
            |it: &std::ffi::OsStr| it.eq_ignore_ascii_case("geojson") || it.eq_ignore_ascii_case("json");
        ensure!(
            path.extension().is_some_and(is_json),
            "cannot write rivers to {}; end its name with .geojson",
            shown(path)
        );
        let [from, to] = self.area.corners()?;
        let field = self.source.field(Sampling::at_positions(2))?;
        self.source.check_outputs([path.clone()])?;

        let side = SQUARE * field.river_size()?;
        let [columns, rows] = [0, 1].map(|axis| ((to[axis] - from[axis]) / side).ceil().max(1.0));
        ensure!(
            columns * rows <= 1e6,
            "the box has more rivers than a disk holds; use a smaller --size or --step"
        );
        let edge = |axis: usize, count: u64| (from[axis] + count as f64 * side).min(to[axis]);
        let squares = (0..rows as u64).flat_map(|row| (0..columns as u64).map(move |column| [column, row]));

        let (progress, mut count) = (progress((columns * rows) as u64), 0);
        write_whole(path, &hidden_prefix(path), |file| {
            write!(file, r#"{{"type":"FeatureCollection","features":["#)?;
            for square in squares {
                let [low, high] = [0, 1].map(|end| [0, 1].map(|axis| edge(axis, square[axis] + end)));
                for line in field.river_lines(low, high)? {
                    write!(file, "{}\n{}", if count > 0 { "," } else { "" }, feature(&line))?;
                    count += 1;
                }
                progress.inc(1);
            }
            Ok(writeln!(file, "\n]}}")?)
        })?;
        Ok(format!("wrote {count} lines to {}\n", shown(path)))
    }
}

fn feature(line: &RiverLine) -> serde_json::Value {
    let widest = line.widths.iter().copied().fold(0.0, f64::max);
    json!({
        "type": "Feature",
        "properties": { "width": widest, "widths": line.widths, "lake": line.is_in_lake },
        "geometry": { "type": "LineString", "coordinates": line.points },
    })
}
