//! The table's last part: the steps, in the order in which a recipe's layer applies them.

use super::arguments::Argument;
use super::parameter::Kind::{
    Amplitudes, Axes, Direction, Displacement, Distances, Frequencies, Gain, GullyOctaves, Interpolation,
    Number, Octaves, Operand, Operands, Pair, Periods, Points, Seed, Wide,
};
use super::parameter::Limits::{Any, NotNegative, Positive, ZeroToOne};
use super::parameter::Parameter;
use super::word::Key::{Fractal, FractalSetting, ListedStep, Step};
use super::word::{Methods, Word, behind};

const OCTAVES: &[Parameter] = &[Parameter::new("octaves", Octaves)];

pub const WORDS: &[Word] = &[
    Word::step(
        "along",
        "In place of the distance to a `path`, its height at the nearest place, with no jump at a bend or a junction. It is 0 beyond the reach.",
        &[],
        behind!("path", |noise, _given| noise.along()),
    )
    .key(Step, "true")
    .called(&["along"]),
    Word::step(
        "period",
        "Makes each generator repeat after so many of its own cells. 0 leaves an axis alone.",
        &[Parameter::new("cells", Periods)],
        |noise, given| noise.period(given.per_axis(0.0).map(|cells| cells as u32)),
    )
    .key(Step, "[8, 4]")
    .flag(),
    Word::step(
        "frequency",
        "Multiplies the position, so that a cell is `1 / frequency` units wide.",
        &[Parameter::new("frequency", Frequencies)],
        |noise, given| noise.frequency(given.per_axis(1.0).map(|frequency| frequency as f32)),
    )
    .key(Step, r#""1/256""#)
    .flag(),
    Word::step(
        "lookup",
        "For cellular noise: another layer's value at the nearest point, all over that point's cell. An earlier `frequency` does not scale that layer.",
        &[Parameter::new("layer", Operand)],
        |noise, given| noise.lookup(given.noise()),
    )
    .key(Step, r#""hills""#),
    Word::step("fbm", "The plain sum of 1 to 64 octaves, with amplitudes that sum to 1.", OCTAVES, |noise, given| noise.fbm(given.count()))
        .key(Fractal, ""),
    Word::step("ridged", "A sum of octaves with sharp crests.", OCTAVES, |noise, given| noise.ridged(given.count())).key(Fractal, ""),
    Word::step("billow", "A sum of octaves with round tops and sharp valleys.", OCTAVES, |noise, given| noise.billow(given.count()))
        .key(Fractal, ""),
    Word::step("ping_pong", "A sum of octaves that are each folded back and forth, into bands.", OCTAVES, |noise, given| {
        noise.ping_pong(given.count())
    })
    .key(Fractal, ""),
    Word::step(
        "eroded",
        "A sum in which slope damps the finer octaves. It applies directly to perlin, simplex, smooth or value noise.",
        OCTAVES,
        |noise, given| noise.eroded(given.count()),
    )
    .key(Fractal, ""),
    Word::step(
        "lacunarity",
        "Each octave's frequency over the last one's. The default is 2.",
        &[Parameter::new("lacunarity", Number(Positive))],
        |noise, given| noise.lacunarity(given.number()),
    )
    .key(FractalSetting, "3")
    .flag(),
    Word::step(
        "gain",
        "Each octave's amplitude over the last one's. The default is 0.5. In recipes and methods a noise may stand for the number, unless the fractal is eroded.",
        &[Parameter::new("gain", Gain)],
        |noise, given| match given.peek() {
            Some(Argument::Noise(_)) => noise.gain_from(given.noise()),
            _ => noise.gain(given.number()),
        },
    )
    .key(FractalSetting, "0.45")
    .flag(),
    Word::step(
        "amplitudes",
        "Multiplies each octave by its entry, the coarsest first, on top of the gain. An octave whose entry is 0 is left out. A recipe that has this needs no `octaves`.",
        &[Parameter::new("amplitudes", Amplitudes)],
        |noise, given| noise.amplitudes(given.numbers().into_iter().map(|amplitude| amplitude as f32)),
    )
    .key(FractalSetting, "[1, 3]"),
    Word::step(
        "weighting",
        "Makes a fractal smoother where it is low. The default is 0, not at all. It is not for an eroded one.",
        &[Parameter::new("weighting", Number(ZeroToOne))],
        |noise, given| noise.weighting(given.number()),
    )
    .key(FractalSetting, "0.8")
    .flag(),
    Word::step(
        "damping",
        "For an eroded fractal: how strongly slope damps the finer octaves. The default is 1.",
        &[Parameter::new("damping", Number(NotNegative))],
        |noise, given| noise.damping(given.number()),
    )
    .key(FractalSetting, "0.3")
    .flag(),
    Word::step(
        "rotate",
        "Turns the pattern from x towards y, or about an axis: x, y, z or three numbers. Quarter turns are exact.",
        &[Parameter::new("degrees", Wide(Any)), Parameter::new("about", Direction)],
        |noise, given| {
            let degrees = given.wide();
            noise.rotate_about(given.direction(), degrees)
        },
    )
    .key(Step, "{ degrees = 30, about = [1, 0, 0] }")
    .flag(),
    Word::step(
        "warp",
        "Moves each coordinate by `strength` times its own reseeded copy of `by`. If that is a list, x first, each axis has its own entry, none is reseeded, and an axis without one stays put.",
        &[Parameter::new("by", Displacement), Parameter::new("strength", Number(Any))],
        |noise, given| match given.peek() {
            Some(Argument::Noises(_)) => noise.warp_axes(given.noises(), given.number()),
            _ => noise.warp(given.noise(), given.number()),
        },
    )
    .key(Step, r#"{ by = "hills", strength = 30 }"#),
    Word::step("shift", "Adds an offset to the position.", &[Parameter::new("offset", Distances(Any))], |noise, given| {
        noise.shift(given.per_axis(0.0))
    })
    .key(Step, "[100, -40]"),
    Word::step(
        "position",
        "Samples the noise at the position that 1 to 4 operands give, x first, in as many dimensions.",
        &[Parameter::new("coordinates", Operands)],
        |noise, given| noise.position(given.noises()),
    )
    .key(Step, r#"["abs(x)", "y"]"#),
    Word::step("axes", "Shows the noise only these axes, in this order.", &[Parameter::new("axes", Axes)], |noise, given| {
        noise.axes(given.numbers().into_iter().map(|axis| axis as usize))
    })
    .key(Step, r#"["x", "z"]"#)
    .flag(),
    Word::step(
        "tile",
        "Makes the noise repeat after so many units. 0 leaves an axis alone.",
        &[Parameter::new("size", Distances(NotNegative))],
        |noise, given| noise.tile(given.per_axis(0.0)),
    )
    .key(Step, "[512, 512]"),
    Word::step(
        "reseed",
        "Another world from the same description: every generator within gets another seed, and they stay independent.",
        &[Parameter::new("seed", Seed)],
        |noise, given| noise.reseed(given.whole()),
    )
    .key(Step, "7"),
    Word::step(
        "finest",
        "A level of detail: each octave fades to its mean as its wavelength falls from twice this to this.",
        &[Parameter::new("wavelength", Wide(NotNegative))],
        |noise, given| noise.finest(given.wide()),
    )
    .key(Step, "8"),
    Word::step(
        "keep_detail",
        "Shields the noise from every later `finest`, so that it is the same at each level of detail.",
        &[],
        |noise, _| noise.keep_detail(),
    )
    .key(Step, "true"),
    Word::step("abs", "The magnitude.", &[], |noise, _| noise.abs()).key(Step, "true").called(&["abs"]),
    Word::step(
        "remap",
        "Maps one range linearly onto another, without clamping.",
        &[Parameter::new("source", Pair).keyed("from"), Parameter::new("target", Pair).keyed("to")],
        |noise, given| noise.remap(given.pair(), given.pair()),
    )
    .key(Step, "{ from = [-1, 1], to = [0, 500] }"),
    Word::step(
        "curve",
        "Maps the value through a smooth curve that never overshoots. Each of its 2 to 256 points is an input and an output, in rising order of input.",
        &[Parameter::new("points", Points)],
        |noise, given| noise.curve(given.pairs()),
    )
    .key(Step, "[[-1, -0.6], [0, 0], [1, 0.9]]"),
    Word::step(
        "terrace",
        "Flattens the value at multiples of `height`. `ramp` is the share of each step that slopes.",
        &[Parameter::new("height", Number(Positive)), Parameter::new("ramp", Number(ZeroToOne))],
        |noise, given| noise.terrace(given.number(), given.number()),
    )
    .key(Step, "{ height = 0.1, ramp = 0.3 }"),
    Word::step("amplitude", "Multiplies the value.", &[Parameter::new("amplitude", Number(Any))], |noise, given| {
        noise * given.number()
    })
    .key(Step, "200")
    .methods(Methods::None),
    Word::step("offset", "Adds to the value.", &[Parameter::new("offset", Number(Any))], |noise, given| noise + given.number())
        .key(Step, "-0.1")
        .methods(Methods::None),
    Word::step(
        "clamp",
        "Limits the value to the range from `low` to `high`.",
        &[Parameter::new("low", Number(Any)), Parameter::new("high", Number(Any))],
        |noise, given| noise.clamp(given.number(), given.number()),
    )
    .key(ListedStep, "[0, 1]")
    .called(&["clamp"]),
    Word::step(
        "blur",
        "The mean of a map over about this distance, with a smooth slope. In a 3D field it needs `axes`.",
        &[Parameter::new("distance", Wide(Positive))],
        behind!("blur", |noise, given| noise.blur(given.wide())),
    )
    .key(Step, "30"),
    Word::step(
        "gullies",
        "Cuts branching gullies down the slopes of a map. `size` is the spacing of the largest and `depth` their depth, which may vary. There are 1 to 16 `octaves` of them, and 5 unless given. In a 3D field they need `axes`.",
        &[Parameter::new("size", Wide(Positive)), Parameter::new("depth", Operand), Parameter::new("octaves", GullyOctaves)],
        behind!("gullies", |noise, given| noise.gullies(given.wide(), given.noise(), given.gully_octaves())),
    )
    .key(Step, "{ size = 300, depth = 30 }"),
    Word::step(
        "crests",
        "In place of the heights of `gullies`, their pattern: from -1 in creases to 1 on crests. The two share their work.",
        &[],
        behind!("gullies", |noise, _given| noise.crests()),
    )
    .key(Step, "true")
    .called(&["crests"]),
    Word::step(
        "rivers",
        "Carves rivers, their valleys and lakes into a map. `size` is the scale of the smallest streams, and `depth` about how far a river may cut. They run to the `sea`, which lies at 0 unless given. `width` is that of the widest, and 2/3 of the size unless given. `reach` is how far water looks for a way out of a basin, and 96 sizes unless given. In a 3D field they need `axes`.",
        &[
            Parameter::new("size", Wide(Positive)),
            Parameter::new("depth", Wide(Positive)),
            Parameter::option("sea", Wide(Any)),
            Parameter::option("width", Wide(Positive)),
            Parameter::option("reach", Wide(Positive)),
        ],
        behind!("rivers", |noise, given| super::rivers::make(noise, given)),
    )
    .key(Step, "{ size = 24, depth = 20 }"),
    Word::step(
        "water",
        "In place of the heights of `rivers`, the level of their water, of their lakes and of the sea. Where the ground is dry, it is below the ground.",
        &[],
        behind!("rivers", |noise, _given| noise.water()),
    )
    .key(Step, "true")
    .called(&["water"]),
    Word::step(
        "flow",
        "In place of the heights of `rivers`, the size of the river nearby, from 0 to 1. It fades to 0 at `size` from the bank.",
        &[],
        behind!("rivers", |noise, _given| noise.flow()),
    )
    .key(Step, "true")
    .called(&["flow"]),
    Word::step(
        "bank",
        "In place of the heights of `rivers`, the distance to the nearest river's bank, up to `size`. It is negative in the river.",
        &[],
        behind!("rivers", |noise, _given| noise.bank()),
    )
    .key(Step, "true")
    .called(&["bank"]),
    Word::step(
        "current_x",
        "In place of the heights of `rivers`, the x of the direction in which the water runs, from -1 to 1. It is 0 in lakes and away from rivers.",
        &[],
        behind!("rivers", |noise, _given| noise.current_x()),
    )
    .key(Step, "true")
    .called(&["current_x"]),
    Word::step(
        "current_y",
        "The y of that direction, as `current_x` is its x.",
        &[],
        behind!("rivers", |noise, _given| noise.current_y()),
    )
    .key(Step, "true")
    .called(&["current_y"]),
    Word::step(
        "interpolate",
        "Samples the noise only at whole multiples of `cell`, and interpolates between them. 0 leaves an axis alone. `filter` is `linear` (the default) or `cubic`.",
        &[Parameter::new("cell", Distances(NotNegative)), Parameter::new("filter", Interpolation)],
        behind!("interpolate", |noise, given| noise.interpolate(given.per_axis(0.0), given.interpolation())),
    )
    .key(Step, "[4, 8, 4]"),
];
