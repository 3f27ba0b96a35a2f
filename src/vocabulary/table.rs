//! The whole table, from its three parts.

use super::word::{Key, Word};
use super::{functions, sources, steps};

/// In the order in which a layer's keys apply.
pub fn words() -> impl Iterator<Item = &'static Word> + Clone {
    sources::WORDS.iter().chain(functions::OTHERS).chain(functions::WORDS).chain(steps::WORDS)
}

pub fn find(name: &str) -> Option<&'static Word> {
    words().find(|word| word.name == name)
}

/// The words that a layer spells in one of these ways, in order.
pub fn spelt_as(keys: &[Key]) -> impl Iterator<Item = &'static Word> {
    words().filter(|word| word.key.is_some_and(|key| keys.contains(&key)))
}

/// A key of a layer that is not itself a word: it picks one, holds its argument, or names other layers.
pub struct OtherKey {
    pub name: &'static str,
    /// The kind of key that it stands among.
    pub among: Key,
    /// A value in TOML, which may use a layer `hills`.
    pub example: &'static str,
    pub summary: &'static str,
}

pub fn other_keys() -> impl Iterator<Item = &'static OtherKey> {
    OTHER_KEYS.iter().chain(HANDED_OVER)
}

/// Those that work with any image, or with nothing but the recipe.
pub const OTHER_KEYS: &[OtherKey] = &[
    OtherKey { name: "noise", among: Key::Source, example: r#""perlin""#, summary: "One of the generators." },
    OtherKey {
        name: "formula",
        among: Key::Source,
        example: r#""1 - abs(hills)""#,
        summary: "Layers and coordinates in arithmetic.",
    },
    OtherKey {
        name: "from",
        among: Key::Source,
        example: r#""hills""#,
        summary: "Another layer, by its name.",
    },
    OtherKey {
        name: "use",
        among: Key::Source,
        example: r#""canyons""#,
        summary: "The output of another recipe: a file beside this one, or a built-in one by its name.",
    },
    OtherKey {
        name: "with",
        among: Key::PartSetting,
        example: "{}",
        summary: "Sets parameters of the recipe in `use`, to numbers, or to layers where it has them as operands.",
    },
    OtherKey {
        name: "channel",
        among: Key::ImageSetting,
        example: r#""red""#,
        summary: "`red`, `green`, `blue` or `alpha`; the name of an EXR file's channel; or the number of a TIFF file's band, from 1. An image needs one unless its colours are all grey. In an array, the last axis then holds the channels.",
    },
    OtherKey {
        name: "hash",
        among: Key::ImageSetting,
        example: r#""451cedac2bf69182""#,
        summary: "Refuses an image whose pixels have any other hash. A manifest has this, and the refusal gives the image's own.",
    },
    OtherKey {
        name: "seed",
        among: Key::GeneratorSetting,
        example: "1",
        summary: "Picks the generator's pattern, and is required. It is from 0 to 2^64 - 1, and needs quotes above 2^63 - 1.",
    },
    OtherKey {
        name: "table",
        among: Key::GeneratorSetting,
        example: r#""original""#,
        summary: "For classic noise, in place of `seed`: Ken Perlin's own table, or a list with each of 0 to 255 once.",
    },
    OtherKey {
        name: "octaves",
        among: Key::Step,
        example: "6",
        summary: "Sums 1 to 64 octaves, as `fractal` says.",
    },
    OtherKey {
        name: "fractal",
        among: Key::FractalSetting,
        example: r#""ridged""#,
        summary: "How the octaves are summed. The default is `fbm`.",
    },
];

/// The keys whose meaning rests on what the caller hands over with the recipe.
pub const HANDED_OVER: &[OtherKey] = &[
    OtherKey {
        name: "custom",
        among: Key::Source,
        example: r#""craters""#,
        summary: "A source of your own code, by the name under which a program in Rust, C or C++ hands it over.",
    },
    OtherKey {
        name: "unscaled",
        among: Key::ImageSetting,
        example: "true",
        summary: "Keeps unsigned whole numbers as they are, such as heights in metres. Otherwise those of up to 16 bits become 0 to 1.",
    },
    OtherKey {
        name: "voids",
        among: Key::ImageSetting,
        example: r#""fill""#,
        summary: "What becomes of pixels that have no data: `fill` spans each void smoothly from its rim, and a number is a height for them all.",
    },
    OtherKey {
        name: "nodata",
        among: Key::ImageSetting,
        example: "-9999",
        summary: "The stored number that marks a void, in place of any that the file names.",
    },
    OtherKey {
        name: "metres",
        among: Key::ImageSetting,
        example: "true",
        summary: "Stretches a GeoTIFF or a `.hgt` file to its size on the ground, so that positions are in metres. It takes the place of `span`.",
    },
    OtherKey {
        name: "raw",
        among: Key::ImageSetting,
        example: r#"{ type = "float32", byte_order = "big", size = [64, 32] }"#,
        summary: "Describes a file that has no header. Each of the three may be left out. `type` is one of NumPy's, from `uint8` and `int16` to `float64`, and `byte_order` is `little` (the default) or `big`.",
    },
];
