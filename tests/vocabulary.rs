//! Every word does the same however it is spelt, and keeps the limits that the table gives it.

#![cfg(all(feature = "serde", feature = "path", feature = "stamps", feature = "blur", feature = "rivers"))]

use lanenoise::vocabulary::{Argument, Key, Kind, Limits, Word, find, other_keys, words};
use lanenoise::{Image, Noise, Recipe};

const HILLS: &str = "hills = { noise = 'perlin', seed = 1, frequency = 0.1 }";

const OF_RIVERS: [&str; 5] = ["water", "flow", "bank", "current_x", "current_y"];

fn hills() -> Noise {
    Noise::perlin(1).frequency(0.1)
}

fn layer(keys: &str) -> Noise {
    let recipe = format!("version = 1\noutput = 'out'\n[layers]\n{HILLS}\nout = {{ {keys} }}");
    let sketch =
        Image::with_channels([2, 2], 4, [0u8, 0, 0, 1, 9, 9, 9, 1, 50, 50, 50, 7, 9, 9, 9, 1]).unwrap();
    let recipe = Recipe::read_with_files(recipe, |_: &str| Ok(sketch.clone()));
    recipe.and_then(|recipe| recipe.layer("out")).unwrap_or_else(|error| panic!("{keys}: {error}"))
}

/// A layer's keys that a word applies to.
fn base(name: &str) -> &'static str {
    match name {
        "gradients" => "noise = 'classic', seed = 1",
        "feature" | "distance" | "jitter" | "lookup" => "noise = 'cellular', seed = 1",
        "damping" => "noise = 'perlin', seed = 1, octaves = 2, fractal = 'eroded'",
        "lacunarity" | "gain" | "amplitudes" | "weighting" | "fractal" => {
            "noise = 'perlin', seed = 1, octaves = 2"
        }
        "seed" | "table" => "noise = 'classic'",
        "span" | "filter" | "outside" | "channel" | "hash" | "unscaled" => "image = 'sketch.png'",
        "voids" | "nodata" => "image = 'sketch.png'",
        "along" => "path = { points = [[0, 0, 1], [9, 9, 2]], reach = 5 }",
        "crests" => "noise = 'perlin', seed = 1, gullies = { size = 1, depth = 0.1 }",
        _ if OF_RIVERS.contains(&name) => {
            "noise = 'perlin', seed = 1, rivers = { size = 0.05, depth = 0.1, reach = 0.5 }"
        }
        _ => "noise = 'perlin', seed = 1",
    }
}

#[test]
fn no_two_words_or_keys_have_one_name() {
    let mut names: Vec<&str> =
        words().map(|word| word.name).chain(other_keys().map(|key| key.name)).collect();
    names.sort_unstable();
    assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
}

#[test]
fn every_keys_example_has_an_effect_and_is_written_back() {
    let own = words().filter_map(|word| Some((word.name, word.key?, word.example)));
    let mut tried = 0;
    for (name, key, example) in own.chain(other_keys().map(|key| (key.name, key.among, key.example))) {
        let keys = match key {
            // These need files or code, which the command's tests and `custom.rs` have.
            _ if ["metres", "raw", "custom"].contains(&name) => continue,
            Key::Generator => format!("noise = '{name}', seed = 2"),
            Key::Fractal => format!("{}, octaves = 2, fractal = '{}'", base(name), name.replace('_', "-")),
            Key::Source if name == "noise" => format!("noise = {example}, seed = 2"),
            Key::PartSetting => format!("use = 'islands', {name} = {example}"),
            Key::Source | Key::Operands => format!("{name} = {example}"),
            _ => format!("{}, {name} = {example}", base(name)),
        };
        let noise = layer(&keys);
        assert!(
            ["seed", "table", "channel", "hash", "voids", "nodata"].contains(&name)
                || noise != layer(base(name)),
            "{keys} does nothing"
        );
        assert_eq!(Noise::from_recipe(noise.to_recipe().unwrap()).unwrap(), noise, "{keys}");
        tried += 1;
    }
    assert!(tried > 50);
}

#[test]
fn every_function_takes_its_operands_in_the_order_of_its_method() {
    let is_function = |word: &&Word| word.parameters.iter().all(|parameter| parameter.kind == Kind::Operand);
    // These apply only to gullies, to paths and to rivers.
    let is_function = |word: &&Word| is_function(word) && !OF_RIVERS.contains(&word.name);
    for word in words().filter(is_function).filter(|word| !["crests", "along"].contains(&word.name)) {
        let others = ["x", "y", "z"];
        let mut operands = others[..word.parameters.len()].to_vec();
        operands.insert(word.input_at, "hills");
        let calls = word.called.iter().map(|name| format!("{name}({})", operands.join(", ")));
        let arguments = (0..word.parameters.len()).map(|axis| Argument::Noise(Noise::coordinate(axis)));
        for text in calls.chain(word.sign.map(|sign| format!("hills {sign} x"))) {
            let noise = word.call(Some(hills()), arguments.clone().collect()).unwrap();
            assert_eq!(layer(&format!("formula = '{text}'")), noise, "{text}");
            assert_eq!(Noise::from_recipe(noise.to_recipe().unwrap()).unwrap(), noise, "{text}");
        }
    }
    let step = find("step").unwrap().call(Some(hills()), vec![Argument::Noise(0.5.into())]);
    assert_eq!(step.unwrap(), hills().step(0.5));
}

/// Whether the word's method takes `number` for one parameter, with a half for each of the others.
fn takes(word: &Word, place: usize, number: f64) -> bool {
    let argument = |index: usize| Argument::Number(if index == place { number } else { 0.5 });
    let count = word.parameters.iter().filter(|parameter| !parameter.is_optional()).count();
    let noise =
        word.call(word.has_input().then(|| layer(base(word.name))), (0..count).map(argument).collect());
    noise.unwrap().to_recipe().is_ok()
}

#[test]
fn every_method_keeps_the_limits_of_its_parameters() {
    // The numbers of these limit each other, or stand beside a noise.
    for word in
        words().filter(|word| !["clamp", "warp", "gullies", "path", "stamps", "rivers"].contains(&word.name))
    {
        for (place, parameter) in word.parameters.iter().enumerate() {
            let limits = match parameter.kind {
                Kind::Number(limits) | Kind::Wide(limits) | Kind::Distances(limits) => limits,
                Kind::Gain => Limits::NotNegative,
                Kind::Frequencies => Limits::Any,
                _ => continue,
            };
            let expected = match limits {
                Limits::Any => [true, true, true, true, false],
                Limits::NotNegative => [false, true, true, true, false],
                Limits::Positive => [false, false, true, true, false],
                Limits::ZeroToOne => [false, true, true, false, false],
            };
            let taken = [-0.001, 0.0, 1.0, 1.001, f64::INFINITY].map(|number| takes(word, place, number));
            assert_eq!(taken, expected, "{} of {word:?}", parameter.name);
        }
    }
}

#[test]
fn the_librarys_manual_lists_every_method() {
    let manual = include_str!("../docs/library.md");
    for word in words().filter(|word| word.methods == lanenoise::vocabulary::Methods::All) {
        let is_listed = [format!("`{}`", word.name), format!("`Noise::{}`", word.name)]
            .iter()
            .any(|name| manual.contains(name));
        assert!(is_listed || word.called.contains(&word.name), "{word:?}");
    }
}
