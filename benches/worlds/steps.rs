//! What single steps and generators cost, each beside the nearest thing to it.

use std::hint::black_box;

use fastnoise_lite::{FastNoiseLite, NoiseType};
use lanenoise::{Feature, Field, Grid, Noise};

use crate::common::{CONTINENTS, read};
use crate::turns::compare;

const POINTS: usize = 4096;
const FREQUENCY: f32 = 1.0 / 64.0;

#[derive(Clone, Copy)]
enum Shape {
    Map,
    Cube,
    Points(usize),
}

/// Scattered over a thousand units.
fn points() -> [Vec<f32>; 3] {
    [0.618_034, 0.414_213_6, 0.732_050_8]
        .map(|stride| (0..POINTS).map(|i| (i as f64 * stride).fract() as f32 * 1000.0).collect())
}

impl Shape {
    fn name(self) -> String {
        match self {
            Shape::Map => "256²".into(),
            Shape::Cube => "32³".into(),
            Shape::Points(dimensions) => format!("{POINTS} points in {dimensions}D"),
        }
    }

    fn filler(self, field: Field) -> impl FnMut() {
        let (mut out, [xs, ys, zs]) = (vec![0.0; 256 * 256], points());
        move || {
            let out = black_box(&mut out[..]);
            match self {
                Shape::Map => field.fill_grid(&Grid::new([256; 2]).start([300, -700]), out),
                Shape::Cube => {
                    field.fill_grid(&Grid::new([32; 3]).start([300, -700, 90]), &mut out[..32 * 32 * 32])
                }
                Shape::Points(2) => field.fill_points([&xs[..], &ys[..]], &mut out[..POINTS]),
                Shape::Points(_) => field.fill_points([&xs[..], &ys[..], &zs[..]], &mut out[..POINTS]),
            }
            .unwrap()
        }
    }
}

fn pair(names: [&str; 2], noises: [Noise; 2], shapes: &[Shape]) {
    for shape in shapes {
        let [mut first, mut second] = noises.each_ref().map(|noise| shape.filler(noise.build().unwrap()));
        compare([&format!("{}, {}", names[0], shape.name()), names[1]], 1, [&mut first, &mut second]);
    }
}

fn smooth() {
    let (mut peer, [xs, ys, zs], mut out) = (FastNoiseLite::with_seed(1), points(), vec![0.0; POINTS]);
    peer.set_noise_type(Some(NoiseType::OpenSimplex2S));
    peer.set_frequency(Some(FREQUENCY));
    for dimensions in [2, 3] {
        let shape = Shape::Points(dimensions);
        let mut theirs = || match dimensions {
            2 => black_box(&mut out)
                .iter_mut()
                .enumerate()
                .for_each(|(i, to)| *to = peer.get_noise_2d(xs[i], ys[i])),
            _ => black_box(&mut out)
                .iter_mut()
                .enumerate()
                .for_each(|(i, to)| *to = peer.get_noise_3d(xs[i], ys[i], zs[i])),
        };
        let mut ours = shape.filler(Noise::smooth(1).frequency(FREQUENCY).build().unwrap());
        compare(
            [&format!("`smooth`, {}", shape.name()), "fastnoise-lite's OpenSimplex2S"],
            1,
            [&mut ours, &mut theirs],
        );
    }
}

pub fn run() {
    const ALL: [Shape; 4] = [Shape::Map, Shape::Cube, Shape::Points(2), Shape::Points(3)];
    let (cells, hills) =
        (Noise::cellular(1).frequency(2.0 * FREQUENCY), Noise::perlin(1).frequency(FREQUENCY).fbm(4));
    smooth();
    pair(
        ["`smooth`", "`simplex`"],
        [Noise::smooth, Noise::simplex].map(|kind| kind(1).frequency(FREQUENCY)),
        &ALL[..2],
    );
    pair(["cellular `edge`", "`nearest`"], [cells.clone().feature(Feature::Edge), cells], &ALL);
    pair(["4 Perlin octaves with `stagger`", "without"], [hills.clone().stagger(), hills.clone()], &ALL);
    pair(["with `tilt`", "without"], [hills.clone().tilt(), hills.clone()], &[Shape::Cube, Shape::Points(3)]);
    pair(["with `rotate`", "without"], [hills.clone().rotate(30.0), hills.clone()], &[Shape::Map]);
    pair(["with `weighting`", "without"], [hills.clone().weighting(0.5), hills], &[Shape::Map]);
    let [x, y] = [0, 1].map(|axis| Noise::coordinate(axis) * 0.01);
    let operand = x + y.clone() + 9.0;
    for (name, noise) in [
        ("`exp`", operand.clone().exp()),
        ("`log`", operand.clone().log()),
        ("`atan2`", operand.clone().atan2(y)),
    ] {
        pair([name, "`sin`"], [noise, operand.clone().sin()], &[Shape::Map]);
    }
    let world = read(CONTINENTS);
    pair(["continents with `finest(32)`", "without"], [world.clone().finest(32.0), world], &[Shape::Map]);
    let recipe = |layers: &str| {
        let sources = "a = { noise = 'perlin', seed = 1, frequency = 0.01 }\nb = { noise = 'value', seed = 1, frequency = 0.02 }";
        read(&format!("version = 1\noutput = 'out'\n[layers]\n{sources}\n{layers}"))
    };
    let layers = "c.multiply = ['a', 'b']\nd = { from = 'b', abs = true, amplitude = 0.3 }\ne.subtract = ['c', 'd']\nout.max = ['e', 'a']";
    pair(
        ["a formula", "its layers written out"],
        [recipe("out.formula = 'max(a * b - abs(b) * 0.3, a)'"), recipe(layers)],
        &[Shape::Map],
    );
}
