//! Writes `docs/gallery.md` with its pictures, and its twin for the rustdoc: `cargo run --release -p lanenoise-cli --example gallery`.

use std::fmt::Write;
use std::path::Path;

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use lanenoise::{
    Combine, Distance, Feature, Field, Fields, Filter, Grid, Image, Noise, Outside, Paths, Permutation,
    Rivers, Stamps,
};

const SIDE: usize = 160;
/// Rustdoc can show only pictures that its pages hold, so every user downloads those, and they are smaller.
const THUMBNAIL: usize = 96;

/// Each entry's name, dimensions, noise and source text.
macro_rules! entries {
    ($($name:literal $dimensions:literal: $noise:expr;)*) => {
        [$(($name, $dimensions, $noise, stringify!($noise))),*]
    };
}

fn main() -> Result<()> {
    let hills = || Noise::perlin(1).frequency(0.5).fbm(4);
    let (x, y) = (|| Noise::coordinate(0), || Noise::coordinate(1));
    let image = Image::new([4, 4], [1u8, 5, 2, 9, 8, 0, 6, 3, 4, 9, 1, 7, 6, 2, 8, 0])?;
    let picture = || Noise::image(image.clone());
    let route = [[-3.0, -3.0, 1.0], [2.0, -2.0, 2.0], [-2.0, 1.0, 3.0], [3.0, 3.0, 4.0]];
    let land = || (Noise::perlin(2).frequency(0.06).fbm(6) + 0.3).rivers(Rivers::new(0.25, 0.15).width(0.25));
    let entries = entries! {
        "perlin" 4: Noise::perlin(1);
        "classic" 3: Noise::classic(Permutation::ORIGINAL);
        "simplex" 4: Noise::simplex(1);
        "smooth" 4: Noise::smooth(1);
        "white" 2: Noise::white(1).frequency(2.0);
        "value" 4: Noise::value(1);
        "cellular" 4: Noise::cellular(1);
        "second" 2: Noise::cellular(1).feature(Feature::Second);
        "difference" 2: Noise::cellular(1).feature(Feature::Difference);
        "edge" 3: Noise::cellular(1).feature(Feature::Edge);
        "lookup" 2: Noise::cellular(1).frequency(2.0).lookup(hills());
        "cells" 3: Noise::cellular(1).feature(Feature::Value);
        "squared" 2: Noise::cellular(1).distance(Distance::Squared);
        "manhattan" 2: Noise::cellular(1).distance(Distance::Manhattan);
        "chebyshev" 2: Noise::cellular(1).distance(Distance::Chebyshev);
        "jitter" 2: Noise::cellular(1).jitter(0.3);
        "stagger" 2: Noise::perlin(1).stagger();
        "tilt" 4: Noise::value(1).tilt();
        "fbm" 2: Noise::perlin(1).frequency(0.5).fbm(6);
        "ridged" 2: Noise::simplex(1).frequency(0.3).ridged(5);
        "billow" 2: Noise::perlin(1).frequency(0.4).billow(5);
        "eroded" 2: Noise::perlin(1).frequency(0.5).eroded(6).gain(0.6).damping(0.3);
        "ping-pong" 2: Noise::smooth(1).frequency(0.4).ping_pong(3);
        "weighting" 2: Noise::perlin(1).frequency(0.5).fbm(6).gain(0.8).weighting(0.8);
        "gain" 2: Noise::perlin(1).frequency(0.5).fbm(6).gain_from(x() / 8.0 + 0.5);
        "finest" 2: Noise::simplex(1).frequency(0.3).ridged(5).finest(0.6);
        "keep-detail" 2: (hills() + Noise::white(1).frequency(8.0).keep_detail() * 0.2).finest(0.6);
        "period" 2: Noise::simplex(1).period(2).fbm(3);
        "warp" 2: hills().warp(hills(), 2.5);
        "warp-axes" 2: Noise::value(1).warp_axes([hills()], 2.5);
        "rotate" 2: Noise::perlin(1).frequency([0.3, 2.0]).rotate(30.0);
        "axes" 2: hills().axes([0]);
        "position" 2: hills().position([x().abs(), y().abs()]);
        "abs" 2: hills().abs();
        "min" 2: hills().min(Noise::cellular(2) - 0.5);
        "clamp" 2: hills().clamp(-0.1, 0.1);
        "curve" 2: hills().curve([[-0.5, 0.0], [0.0, 1.0], [0.1, 0.2], [0.5, 0.6]]);
        "terrace" 2: hills().terrace(0.2, 0.3);
        "blend" 2: hills().blend(Noise::cellular(2).frequency(3.0) - 0.5, Noise::coordinate(0) + 0.5);
        "sin" 2: (Noise::length([x(), y()]) * 6.0 + hills() * 4.0).sin();
        "pow" 2: (hills() + 1.0).pow(6.0);
        "sqrt" 2: hills().sqrt();
        "floor" 2: (hills() * 5.0).floor();
        "fract" 2: (hills() * 3.0).fract();
        "step" 2: hills().step(0.0);
        "lerp" 2: hills().lerp(x().sin(), y() * 0.5);
        "if" 2: x().less_than(hills() * 4.0).choose(hills(), 0.6);
        "at-least" 2: hills().at_least(y() * 0.1);
        "sign" 2: hills().sign();
        "mod" 2: (x() + hills() * 2.0).modulo(1.5);
        "exp" 2: (hills() * 5.0).exp();
        "log" 2: (hills().abs() + 0.01).log();
        "ceil" 2: (hills() * 3.0).ceil();
        "round" 2: (hills() * 3.0).round();
        "tan" 2: (x() + hills()).tan().clamp(-3.0, 3.0);
        "atan2" 2: y().atan2(x());
        "altitude" 3: (Noise::altitude(3.0) + hills()).abs();
        "amplitudes" 2: hills().amplitudes([1.0, 0.0, 0.0, 4.0]);
        "spline" 2: Noise::spline(x(), [(-2.0, hills(), 0.0), (2.0, Noise::cellular(2), 0.0)]);
        "nearest" 2: Noise::nearest([x(), y()], [([2.0, 0.0], hills()), ([-1.0, 2.0], 0.5.into()), ([-1.0, -2.0], Noise::cellular(2))], 0.8);
        "dx" 2: hills().dx();
        "dy" 2: hills().dy();
        "dz" 3: hills().dz();
        "slope" 2: hills().slope();
        "image" 2: picture().outside(0.0).shift(2.0);
        "image-linear" 2: picture().filter(Filter::Linear).outside(Outside::Repeat);
        "image-nearest" 2: picture().filter(Filter::Nearest).rotate(30.0);
        "image-smooth" 2: picture().filter(Filter::Smooth).outside(0.0).shift(2.0);
        "image-sides" 2: picture().outside_axes([Outside::Repeat, Outside::Clamp]).shift(2.0);
        "interpolate" 3: hills().interpolate(0.5, Filter::Linear);
        "interpolate-cubic" 2: hills().interpolate(0.5, Filter::Cubic);
        "gullies" 2: (-Noise::length([x(), y()])).gullies(1.5, 0.5, 4).dx();
        "crests" 2: (-Noise::length([x(), y()])).gullies(1.5, 0.5, 4).crests();
        "path" 2: Noise::path(Paths::new(1.5).line(route));
        "path-closed" 2: Noise::path(Paths::new(1.0).outline(route).smooth());
        "along" 2: Noise::path(Paths::new(2.0).line(route).smooth()).along();
        "stamps" 2: Noise::stamps(Stamps::new(x() + 2.0, 1.0).at([[-1.5, -1.0, 2.0, 0.0], [1.0, 1.0, 1.5, 90.0]]));
        "stamps-scattered" 2: Noise::stamps(Stamps::new(1.0 - Noise::length([x(), y()]), 1.0).scattered(0.8, 1).sizes(0.4, 1.0).combine(Combine::Max));
        "rivers" 2: land();
        "water" 2: land().water().greater_than(land());
        "flow" 2: land().flow();
        "bank" 2: land().bank();
        "current" 2: land().current_x();
        "blur" 2: hills().step(0.0).blur(0.4);
        "smoothstep" 2: hills().smoothstep(-0.1, 0.2);
        "from-fn" 2: Noise::from_fn(0.0, 7.0, |at| ((at[0] as i32 ^ at[1] as i32) & 7) as f32).warp(hills(), 1.0);
        "map" 2: hills().map(0.0, 1.0, |value| (value * 2.0).rem_euclid(1.0));
        "smooth-min" 2: x().abs().smooth_min(y().abs(), 2.0).min(0.6);
    };
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let mut page = String::from(
        "# Gallery\n\nEach picture is 8 units wide, centred on the origin, and stretched from its own darkest value to its\n\
         brightest. A second and a third picture are slices of 3D and 4D. `hills()` is\n\
         `Noise::perlin(1).frequency(0.5).fbm(4)`, `x()` and `y()` are coordinates, `picture()` is a 4 by 4 `Noise::image`,\n\
         `route` is four points whose heights rise, and `land()` is\n\
         `(Noise::perlin(2).frequency(0.06).fbm(6) + 0.3).rivers(Rivers::new(0.25, 0.15).width(0.25))`.\n\
         `cli/examples/gallery.rs` writes this page.\n\n\
         | picture | noise |\n|---|---|\n",
    );
    let mut rustdoc = page
        .replace("# Gallery", "Each kind of noise, beside the line that makes it.")
        .replace(" A second and a third picture are slices of 3D and 4D.", "");
    let mut add = |name: &str, text: &str, slices: &[Vec<f32>], thumbnail: Vec<f32>| -> Result<()> {
        let (text, thumbnail) = (
            text.replace('\n', " ").replace('|', "\\|"),
            BASE64_STANDARD.encode(png(THUMBNAIL, &[thumbnail])?),
        );
        std::fs::write(docs.join(format!("images/{name}.png")), png(SIDE, slices)?)?;
        writeln!(page, "| ![{name}](images/{name}.png) | `{text}` |")?;
        Ok(writeln!(rustdoc, "| ![{name}](data:image/png;base64,{thumbnail}) | `{text}` |")?)
    };
    for (name, dimensions, noise, text) in entries {
        let field = noise.build()?;
        let slices = (2..=dimensions)
            .map(|dimensions| slice(&field, dimensions, SIDE))
            .collect::<Result<Vec<_>, _>>()?;
        add(name, text, &slices, slice(&field, 2, THUMBNAIL)?)?;
    }

    let points = (hills() * 3.0 + 0.7).build()?.scatter([-4.0; 2], [4.0; 2], 0.2, 0)?;
    let kinds = Fields::new([hills() * 3.0, 1.0.into()])?.scatter_kinds(
        [-4.0; 2],
        [4.0; 2],
        &[0.6, 0.15],
        0,
        None,
    )?;
    for (name, text, points, radii) in [
        ("scatter", "(hills() * 3.0 + 0.7).build()?.scatter([-4.0; 2], [4.0; 2], 0.2, 0)", points, [0, 0]),
        (
            "scatter-kinds",
            "Fields::new([hills() * 3.0, 1.0.into()])?.scatter_kinds([-4.0; 2], [4.0; 2], &[0.6, 0.15], 0, None)",
            kinds,
            [2, 0],
        ),
    ] {
        add(name, text, &[dots(&points, radii, SIDE)], dots(&points, radii, THUMBNAIL))?;
    }
    std::fs::write(docs.join("images/rustdoc.md"), rustdoc)?;
    Ok(std::fs::write(docs.join("gallery.md"), page)?)
}

/// A black square for each point, whose radius in pixels goes by its kind.
fn dots(points: &lanenoise::Scattered, radii: [usize; 2], side: usize) -> Vec<f32> {
    let mut dots = vec![1.0; side * side];
    for ((x, y), &kind) in points.x.iter().zip(&points.y).zip(&points.kind) {
        let [columns, rows] = [x, y].map(|x| {
            let (pixel, radius) = (((x + 4.0) * (side / 8) as f64) as usize, radii[usize::from(kind)]);
            pixel.saturating_sub(radius)..side.min(pixel + radius + 1)
        });
        rows.for_each(|row| dots[row * side..][columns.clone()].fill(0.0));
    }
    dots
}

fn slice(field: &Field, dimensions: usize, side: usize) -> Result<Vec<f32>, lanenoise::Error> {
    let (first, step) = (-(side as i64) / 2, 8.0 / side as f64);
    match dimensions {
        2 => field.grid_values(&Grid::new([side, side]).start([first, first]).step(step)),
        3 => field.grid_values(&Grid::new([side, side, 1]).start([first, first, 7]).step(step)),
        _ => field.grid_values(&Grid::new([side, side, 1, 1]).start([first, first, 7, 3]).step(step)),
    }
}

/// The slices one under another, with a white line between them.
fn png(side: usize, slices: &[Vec<f32>]) -> Result<Vec<u8>> {
    let grey = |values: &Vec<f32>| {
        let (low, high) =
            values.iter().fold((f32::MAX, f32::MIN), |(low, high), &x| (x.min(low), x.max(high)));
        values.iter().map(|x| ((x - low) / (high - low) * 255.0).round() as u8).collect::<Vec<u8>>()
    };
    let (pixels, mut file) =
        (slices.iter().map(grey).collect::<Vec<_>>().join(&vec![255; 4 * side][..]), Vec::new());
    let mut encoder = png::Encoder::new(&mut file, side as u32, (pixels.len() / side) as u32);
    encoder.set_compression(png::Compression::High);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(file)
}
