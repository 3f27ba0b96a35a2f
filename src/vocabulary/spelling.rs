//! From a description's node back to the words that make it.

use super::arguments::Argument::{self, Name, Noises, Number, Numbers, Whole};
use super::parameter::{Kind, Parameter};
use super::table::find;
use super::word::Word;
use crate::basics::settings::{Filter, Outside};
use crate::describe::extension::Extension;
use crate::describe::function::{Function, SettingsLayout};
use crate::describe::generator_settings::{Placement, SeededGenerator};
use crate::describe::nearest::{self, PointTable};
use crate::describe::noise::{Definition, Fractal, Noise, Shape, Slope, Step};
use crate::steps::altitude::Altitude;
use crate::steps::image::handle::Image;
use crate::steps::image::source::ImageSource;

/// A word and its arguments.
pub type Spelt = (&'static Word, Vec<Argument>);

fn call<const N: usize>(name: &str, arguments: [Argument; N]) -> Spelt {
    (find(name).expect("a description is made of words"), arguments.into())
}

fn single(number: f32) -> Argument {
    Number(number.into())
}

/// The word that makes a node, and then those that change its settings. The node's input is left out.
///
/// A function's arguments are only its settings. Its operands are the node's parts, in the order of a formula.
/// A function that is spelt as a source has them all as arguments.
pub fn spell(node: &Definition) -> Vec<Spelt> {
    match node {
        Definition::Invalid(_) => unreachable!("nothing is built on an invalid noise"),
        Definition::Generator(source, placement, _) => generator(source, *placement),
        Definition::Constant(value) => vec![call("constant", [single(*value)])],
        Definition::Coordinate(axis) => vec![call("coordinate", [Number(*axis as f64)])],
        Definition::Extension(source) => extension(&**source, &[]),
        Definition::Step(first, Step::Apply(function, others)) => vec![match function.layout {
            SettingsLayout::Parameters => settings_of(function),
            SettingsLayout::Knots => spline(&function.settings, first, others),
            SettingsLayout::Points => {
                nearest(PointTable(&function.settings), &[std::slice::from_ref(first), others].concat())
            }
        }],
        Definition::Step(first, Step::Extension(step, others)) => {
            extension(&**step, &[std::slice::from_ref(first), others].concat())
        }
        Definition::Step(_, step) => steps(step),
    }
}

/// A user's own source has no word, and must not come here.
fn extension(extension: &dyn Extension, parts: &[Noise]) -> Vec<Spelt> {
    if let Some(&Altitude { radius }) = extension.downcast() {
        return vec![call("altitude", [Number(radius)])];
    }
    if let Some(ImageSource { pixels, span, filter, outside }) = extension.downcast() {
        return vec![
            call("image", [Argument::Image(Image::of_pixels(pixels))]),
            call("span", [Numbers(span.into())]),
            call("filter", [Name(filter.to_string())]),
            call("outside", [sides(*outside)]),
        ];
    }
    #[cfg(generator = "gullies")]
    if let Some(&crate::steps::gullies::step::Gullies { size, octaves, gives_crests }) = extension.downcast()
    {
        let gullies =
            call("gullies", [Number(size), Argument::Noise(parts[1].clone()), Whole(octaves.into())]);
        return [gullies].into_iter().chain(gives_crests.then(|| call("crests", []))).collect();
    }
    #[cfg(generator = "interpolate")]
    if let Some(&crate::steps::interpolate::Interpolation { cells, filter }) = extension.downcast() {
        return vec![match filter {
            Filter::Linear => call("interpolate", [Numbers(cells.into())]),
            _ => call("interpolate", [Numbers(cells.into()), Name(filter.to_string())]),
        }];
    }
    #[cfg(feature = "blur")]
    if let Some(&crate::steps::blur::step::Blur { distance }) = extension.downcast() {
        return vec![call("blur", [Number(distance)])];
    }
    #[cfg(feature = "path")]
    if let Some(step @ crate::steps::paths::step::PathStep { gives_heights, .. }) = extension.downcast() {
        let path = call("path", super::paths::arguments(step, parts));
        return [path].into_iter().chain(gives_heights.then(|| call("along", []))).collect();
    }
    #[cfg(feature = "rivers")]
    if let Some(crate::steps::rivers::step::RiverStep { rivers, quantity }) = extension.downcast() {
        let chosen = quantity.method().map(|method| call(method, []));
        return [call("rivers", super::rivers::arguments(rivers))].into_iter().chain(chosen).collect();
    }
    #[cfg(feature = "stamps")]
    if let Some(step) = extension.downcast() {
        return vec![call("stamps", super::stamps::arguments(step, parts))];
    }
    unreachable!("{extension:?} of {} parts has no word", parts.len())
}

fn sides(outside: [Outside; 3]) -> Argument {
    let side = |side| match side {
        Outside::Clamp => Name("clamp".into()),
        Outside::Repeat => Name("repeat".into()),
        Outside::Value(value) => single(value),
    };
    if outside == [outside[0]; 3] { side(outside[0]) } else { Argument::List(outside.map(side).into()) }
}

fn wide(numbers: &[f32]) -> Vec<f64> {
    numbers.iter().copied().map(f64::from).collect()
}

fn spline(knots: &[f32], by: &Noise, values: &[Noise]) -> Spelt {
    let rows = knots.chunks(2).map(wide).zip(values.iter().cloned());
    call("spline", [Argument::Noise(by.clone()), Argument::Rows(rows.collect())])
}

fn nearest(settings: PointTable, operands: &[Noise]) -> Spelt {
    let (maps, kinds) = operands.split_at(settings.maps());
    let row = |point: nearest::Point| {
        let operand =
            point.kind.checked_sub(1).map_or(Noise::constant(point.number), |kind| kinds[kind].clone());
        (wide(point.place), operand)
    };
    call(
        "nearest",
        [Noises(maps.into()), Argument::Rows(settings.points().map(row).collect()), single(settings.blend())],
    )
}

fn generator(generator: &SeededGenerator, Placement { is_staggered, is_tilted }: Placement) -> Vec<Spelt> {
    let mut calls = match *generator {
        SeededGenerator::Perlin(seed) => vec![call("perlin", [Whole(seed)])],
        SeededGenerator::Simplex(seed) => vec![call("simplex", [Whole(seed)])],
        SeededGenerator::Smooth(seed) => vec![call("smooth", [Whole(seed)])],
        SeededGenerator::White(seed) => vec![call("white", [Whole(seed)])],
        SeededGenerator::Value(seed) => vec![call("value", [Whole(seed)])],
        SeededGenerator::Cellular { seed, feature, distance, jitter } => vec![
            call("cellular", [Whole(seed)]),
            call("feature", [Name(feature.to_string())]),
            call("distance", [Name(distance.to_string())]),
            call("jitter", [single(jitter)]),
        ],
        SeededGenerator::Classic(ref table, gradients) => vec![
            call("classic", [table.seed().map_or_else(|| Argument::Table(table.clone()), Whole)]),
            call("gradients", [Name(gradients.to_string())]),
        ],
    };
    calls.extend(is_staggered.then(|| call("stagger", [])));
    calls.extend(is_tilted.then(|| call("tilt", [])));
    calls
}

fn steps(step: &Step) -> Vec<Spelt> {
    let noise = |noise: &Noise| Argument::Noise(noise.clone());
    vec![match step {
        Step::Fractal(settings) => return fractal(settings),
        Step::Apply(function, _) => settings_of(function),
        Step::Period(cells) => call("period", [Numbers(cells.map(f64::from).into())]),
        Step::Frequency(frequency) => call("frequency", [Numbers(frequency.map(f64::from).into())]),
        Step::Lookup(layer) => call("lookup", [noise(layer)]),
        Step::Rotate { axis: [0.0, 0.0, 1.0], degrees } => call("rotate", [Number(*degrees)]),
        Step::Rotate { axis, degrees } => call("rotate", [Number(*degrees), Numbers(axis.into())]),
        Step::Warp { by, strength } => call("warp", [noise(by), single(*strength)]),
        Step::WarpAxes { by, strength } => call("warp", [Noises(by.clone()), single(*strength)]),
        Step::Shift(offset) => call("shift", [Numbers(offset.into())]),
        Step::Position(coordinates) => call("position", [Noises(coordinates.clone())]),
        Step::Axes(axes) => call("axes", [Numbers(axes.iter().map(|&axis| axis as f64).collect())]),
        Step::Tile(size) => call("tile", [Numbers(size.into())]),
        Step::Reseed(seed) => call("reseed", [Whole(*seed)]),
        Step::Finest(wavelength) => call("finest", [Number(*wavelength)]),
        Step::Slope(Slope::Along(axis)) => call(["dx", "dy", "dz"][*axis], []),
        Step::Slope(Slope::Steepest) => call("slope", []),
        Step::Extension(..) => unreachable!("it may need its input, so `spell` has taken it"),
        Step::KeepDetail => call("keep_detail", []),
    }]
}

fn fractal(
    &Fractal { shape, octaves, lacunarity, gain, ref gain_from, weighting, ref amplitudes }: &Fractal,
) -> Vec<Spelt> {
    let damping = if let Shape::Eroded { damping, .. } = shape { Some(damping) } else { None };
    let mut calls = vec![
        call(shape.name(), [Whole(octaves.into())]),
        call("lacunarity", [single(lacunarity)]),
        call("gain", [gain_from.clone().map_or(single(gain), Argument::Noise)]),
    ];
    calls.extend(amplitudes.as_ref().map(|all| call("amplitudes", [Numbers(wide(all))])));
    calls.extend((weighting != 0.0).then(|| call("weighting", [single(weighting)])));
    calls.extend(damping.map(|damping| call("damping", [single(damping)])));
    calls
}

/// Shares a function's numbers out among its parameters.
fn settings_of(function: &Function) -> Spelt {
    let ((word, _), mut numbers) =
        (call(function.name, []), function.settings.iter().copied().map(f64::from));
    let argument = |parameter: &Parameter| match parameter.kind {
        Kind::Number(_) => numbers.next().map(Number),
        Kind::Pair => Some(Numbers(numbers.by_ref().take(2).collect())),
        Kind::Points => Some(Numbers(numbers.by_ref().collect())),
        _ => None,
    };
    (word, word.parameters.iter().filter_map(argument).collect())
}
