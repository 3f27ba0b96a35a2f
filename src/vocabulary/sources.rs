//! The table's first part: what a description starts from, and the generators' settings.

use super::parameter::Kind::{
    Axis, Choice, Distances, Flag, Image, Interval, Knots, Lines, Maps, Number, Operand, Outside, Places,
    Seed, Stamps, Table, Wide, Width,
};
use super::parameter::{Limits, Parameter};
use super::word::Key::{Generator, GeneratorSetting, ImageSetting, Source};
use super::word::{Word, behind};
use crate::basics::settings::{Combine, Distance, Feature, Filter, Gradients};
use crate::describe::noise::Noise;

const SEED: &[Parameter] = &[Parameter::new("seed", Seed)];

pub const WORDS: &[Word] = &[
    Word::source("perlin", "Gradient noise in [-1, 1], with one cell to the unit.", SEED, behind!("perlin", |given| Noise::perlin(given.whole())))
        .key(Generator, ""),
    Word::source(
        "classic",
        "Ken Perlin's table noise, in 1 to 3 dimensions. It is zero at whole numbers. Its table is made from a seed, or is `\"original\"` or a permutation of 0 to 255.",
        &[Parameter::new("table", Table)],
        behind!("classic", |given| Noise::classic(given.table())),
    )
    .key(Generator, ""),
    Word::source("simplex", "Simplex noise in [-1, 1].", SEED, behind!("simplex", |given| Noise::simplex(given.whole()))).key(Generator, ""),
    Word::source("smooth", "A rounder simplex noise with wider bumps, in [-1, 1].", SEED, behind!("smooth", |given| Noise::smooth(given.whole())))
        .key(Generator, ""),
    Word::source("value", "A random level at each corner, blended smoothly, in [-1, 1].", SEED, behind!("value", |given| Noise::value(given.whole())))
        .key(Generator, ""),
    Word::source("white", "An independent value in [-1, 1] for each cell.", SEED, behind!("white", |given| Noise::white(given.whole())))
        .key(Generator, ""),
    Word::source(
        "cellular",
        "Worley noise: the distance to the nearest of some random points, one in each cell.",
        SEED,
        behind!("cellular", |given| Noise::cellular(given.whole())),
    )
    .key(Generator, ""),
    Word::source("constant", "The same value everywhere.", &[Parameter::new("value", Number(Limits::Any))], |given| {
        Noise::constant(given.number())
    })
    .key(Source, "0.5"),
    Word::source(
        "coordinate",
        "One coordinate of the position: x, y, z or w. An axis that the position lacks reads 0.",
        &[Parameter::new("axis", Axis)],
        |given| Noise::coordinate(given.wide() as usize),
    )
    .key(Source, r#""y""#),
    Word::source(
        "altitude",
        "The height above a sphere of this radius: the distance from the origin in x, y and z, less that. It is worked out in 64 bits, so a planet's ground is smooth.",
        &[Parameter::new("radius", Wide(Limits::NotNegative))],
        |given| Noise::altitude(given.wide()),
    )
    .key(Source, "6371000"),
    Word::source(
        "image",
        "A picture or an array of 1 to 3 axes, with pixel (i, j) at position (i, j). Unsigned whole numbers of up to 16 bits become 0 to 1, and all other numbers stay.",
        &[Parameter::new("image", Image)],
        |given| Noise::image(given.image()),
    )
    .key(Source, r#""sketch.png""#),
    Word::source(
        "spline",
        "A smooth curve over `by` whose values are operands. Each of its 2 to 256 points is an input, a value and perhaps a slope, in rising order of input. A slope that is left out is 0. It is level beyond its ends.",
        &[Parameter::new("by", Operand), Parameter::new("points", Knots)],
        |given| Noise::spline(given.noise(), given.rows().into_iter().map(|(knot, value)| (knot[0], value, knot[1]))),
    )
    .key(Source, r#"{ by = "hills", points = [[-0.2, -40], [0.1, "hills", 0.5]] }"#),
    Word::source(
        "nearest",
        "The operand of the point that is nearest to the values of 1 to 8 maps. Each of up to 10,000 points is a coordinate for each map, and then an operand. With `blend`, borders fade over that width.",
        &[Parameter::new("by", Maps), Parameter::new("points", Places), Parameter::new("blend", Width)],
        |given| Noise::nearest(given.noises(), given.rows(), given.width()),
    )
    .key(Source, r#"{ by = ["hills", "y / 900"], points = [[0.6, -0.4, 1], [-0.5, 0.1, "hills"]], blend = 0.1 }"#),
    Word::source(
        "path",
        "The distance to a line through `points`, up to `reach`. Each point is an x, a y and perhaps a height for `along`. A list of lines makes a network. `smooth` joins the points by curves. `closed` makes each line an outline, which is negative inside. `heights` takes the heights from a layer: averaged along the path over `smoothing`, which is the reach unless given, and rising by at most `grade` for each unit.",
        &[
            Parameter::new("points", Lines),
            Parameter::new("reach", Wide(Limits::Positive)),
            Parameter::option("smooth", Flag),
            Parameter::option("closed", Flag),
            Parameter::option("heights", Operand),
            Parameter::option("smoothing", Wide(Limits::Positive)),
            Parameter::option("grade", Wide(Limits::NotNegative)),
        ],
        behind!("path", |given| super::paths::make(given)),
    )
    .key(Source, "{ points = [[0, 0, 12], [400, 90, 30]], reach = 60 }"),
    Word::source(
        "stamps",
        "Copies of `shape`, which is drawn about the origin and counts within `radius`. It is 0 where none reaches. `at` lists each one's x and y, and perhaps its size, turn in degrees and factor; with `dimensions` of 3 a z follows the y. Or `spacing` scatters them without end, by `seed` and `density`, with a random `size` and `turn` between two numbers. `proportional` multiplies each one's value by its size.",
        &[
            Parameter::new("shape", Operand),
            Parameter::new("radius", Wide(Limits::Positive)),
            Parameter::option("at", Stamps),
            Parameter::option("dimensions", Wide(Limits::Any)),
            Parameter::option("spacing", Wide(Limits::Positive)),
            Parameter::option("seed", Seed),
            Parameter::option("density", Operand),
            Parameter::option("size", Interval),
            Parameter::option("turn", Interval),
            Parameter::option("combine", Choice(Combine::NAMES)),
            Parameter::option("proportional", Flag),
        ],
        behind!("stamps", |given| super::stamps::make(given)),
    )
    .key(Source, r#"{ shape = "hills", radius = 40, at = [[90, 40], [150, 230, 1.5]] }"#),
    Word::step(
        "gradients",
        "For classic noise: the gradients at its corners.",
        &[Parameter::new("name", Choice(Gradients::NAMES))],
        |noise, given| noise.gradients(given.choice()),
    )
    .key(GeneratorSetting, r#""compass""#)
    .flag(),
    Word::step(
        "feature",
        "For cellular noise: what it measures. `edge` is the distance to the nearest border, and needs a euclidean or squared `distance`.",
        &[Parameter::new("name", Choice(Feature::NAMES))],
        |noise, given| noise.feature(given.choice()),
    )
    .key(GeneratorSetting, r#""edge""#)
    .flag(),
    Word::step(
        "distance",
        "For cellular noise: how it measures.",
        &[Parameter::new("name", Choice(Distance::NAMES))],
        |noise, given| noise.distance(given.choice()),
    )
    .key(GeneratorSetting, r#""manhattan""#)
    .flag(),
    Word::step(
        "jitter",
        "For cellular noise: how far points stray from their cells' centres. The default is 1, anywhere in the cell.",
        &[Parameter::new("jitter", Number(Limits::ZeroToOne))],
        |noise, given| noise.jitter(given.number()),
    )
    .key(GeneratorSetting, "0.8")
    .flag(),
    Word::step(
        "stagger",
        "Gives each seed and octave its own offset within a cell, so that no position is zero in every world.",
        &[],
        |noise, _| noise.stagger(),
    )
    .key(GeneratorSetting, "true")
    .flag(),
    Word::step(
        "tilt",
        "In 3D and 4D, turns the lattice so that slices across z or w show no weave. For slices across y, also set `axes` to x, z, y.",
        &[],
        |noise, _| noise.tilt(),
    )
    .key(GeneratorSetting, "true")
    .flag(),
    Word::step(
        "span",
        "For an image: stretches it, so that its last pixel lies this far from its first. 0 leaves an axis alone.",
        &[Parameter::new("distance", Distances(Limits::NotNegative))],
        |noise, given| noise.span(given.per_axis(0.0)),
    )
    .key(ImageSetting, "[4032, 4032]"),
    Word::step(
        "filter",
        "For an image: how it is read between its pixels. A cubic has a smooth slope, but overshoots a sharp edge by 7% and a corner by 15%. `smooth` has a smooth slope too, never overshoots, and blurs a little.",
        &[Parameter::new("name", Choice(Filter::NAMES))],
        |noise, given| noise.filter(given.choice()),
    )
    .key(ImageSetting, r#""linear""#),
    Word::step(
        "outside",
        "For an image: what lies beyond it. It takes `clamp` (the default) for the nearest edge, `repeat`, or a number; or a list of those with one for each axis, x first.",
        &[Parameter::new("outside", Outside)],
        |noise, given| noise.outside_axes(given.outside()),
    )
    .key(ImageSetting, "0"),
];
