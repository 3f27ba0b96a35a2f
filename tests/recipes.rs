//! Recipes come back whole, and their mistakes are placed and named.

#![cfg(feature = "serde")]

mod support;

use lanenoise::{Error, Noise};
use support::catalogue::{self, compositions, generators};
use support::{Random, noise};

const HILLS: &str = "# Höhen\nversion = 1\n\n[layers.hills]\nnoise = \"perlin\"\nseed = 7\nfrequency = \"1/256\"\noctaves = 6\ngain = 2\n";

#[test]
fn every_description_comes_back_from_toml_json_and_a_binary_format() {
    let mut random = Random::new(1);
    let named = generators(u64::MAX).into_iter().chain(compositions(1 << 63)).map(|(_, spec)| spec);
    let shared = Noise::perlin(1).frequency(7.038531e-26).shift([0.1 + 0.2, -0.0]);
    let deepest = (1..Noise::MAX_DEPTH).fold(Noise::perlin(1), |noise, _| noise.abs());
    let all =
        named.chain((0..400).map(|round| catalogue::random(&mut random, round % 5))).map(|spec| noise(&spec));
    for noise in all.chain([shared.clone() * shared.abs(), deepest]).filter(|noise| noise.build().is_ok()) {
        let (toml, json) = (noise.to_recipe().unwrap(), serde_json::to_string(&noise).unwrap());
        let binary = postcard::from_bytes(&postcard::to_allocvec(&noise).unwrap()).unwrap();
        for back in [
            Noise::from_recipe(&toml).unwrap(),
            Noise::from_recipe(&json).unwrap(),
            serde_json::from_str(&json).unwrap(),
            binary,
        ] {
            // As text, which tells the zeros apart.
            assert_eq!(format!("{back:?}"), format!("{noise:?}"), "{toml}");
        }
    }
}

/// Recipes in format 1 must keep their meaning, so this pins every key and the order of the steps.
#[test]
fn format_1_keeps_its_meaning() {
    let a = Noise::cellular(u64::MAX)
        .feature(lanenoise::Feature::Second)
        .distance(lanenoise::Distance::Manhattan)
        .jitter(0.5);
    let b = Noise::classic(lanenoise::Permutation::ORIGINAL).gradients(lanenoise::Gradients::Mod12);
    let c = Noise::value(3).period([4, 2]).frequency(0.25).eroded(2).lacunarity(3.0).gain(0.4).damping(2.0);
    let c =
        c.warp(a.clone(), 2.0).shift([1.0, 2.0]).tile([16.0]).reseed(5).abs().remap([0.0, 1.0], [-1.0, 1.0]);
    let c = (c.curve([[-1.0, 0.0], [1.0, 2.0]]).terrace(0.5, 0.25) * 3.0 + 4.0).clamp(4.0, 9.0);
    let d = ((a + b.clone() + 0.5 - Noise::coordinate(2)) * 2.0).min(c.clone()).max(0.0).blend(b, c);
    assert_eq!(Noise::from_recipe(include_str!("golden/format-1.toml")), Ok(d));
}

#[test]
fn files_as_people_save_them_give_the_same_noise() {
    let wide = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{HILLS}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let json = r#"{"Version": 1.0, "layers": {"a": {"noise": "perlin", "seed": "7", "frequency": 0.00390625, "octaves": 6, "gain": 2}}}"#;
    for bytes in [
        format!("\u{FEFF}{HILLS}").into_bytes(),
        HILLS.replace('\n', "\r\n").into_bytes(),
        HILLS.replace('\n', "\r").into_bytes(),
        HILLS.to_uppercase().into_bytes(),
        HILLS.replace("= 6", "= 6.0").replace("1/256", " 1 / 256 ").into_bytes(),
        HILLS.chars().map(|c| c as u8).collect(),
        wide(u16::to_le_bytes, "\u{FEFF}"),
        wide(u16::to_be_bytes, "\u{FEFF}"),
        wide(u16::to_le_bytes, ""),
        json.into(),
    ] {
        assert_eq!(
            Noise::from_recipe(&bytes),
            Ok(Noise::perlin(7).frequency(1.0 / 256.0).fbm(6).gain(2.0)),
            "{bytes:?}"
        );
    }
}

fn mistake(recipe: &str) -> (Option<usize>, String) {
    let Err(Error::Recipe { line, message, .. }) = Noise::from_recipe(recipe) else {
        panic!("no mistake in {recipe}")
    };
    (line, message)
}

#[test]
fn a_mistake_gets_its_line_and_what_was_expected() {
    for (old, new, line, words) in [
        ("octaves = 6", "octavs = 6", 8, "did you mean `octaves`?"),
        ("version = 1", "version = 2\nfuture = 1", 2, "format 2"),
        ("version = 1", "version = 1\noutput = \"hils\"", 3, "did you mean `hills`?"),
        ("gain = 2", "gain = 0,5", 9, "decimal point"),
        ("gain = 2", "gain = \"0,5\"", 9, "decimal point"),
        ("\"1/256\"", "1/256", 7, "needs quotes"),
        ("\"1/256\"", "\"1/0\"", 7, "a finite number"),
        ("\"perlin\"", "“perlin”", 5, "curly quotes"),
        ("\"perlin\"", "\"worley\"", 5, "one of perlin, classic"),
        ("seed = 7", "", 4, "`seed` is missing"),
        ("seed = 7", "seed = -7", 6, "a whole number from 0"),
        ("octaves = 6", "octaves = 99", 8, "from 1 to 64"),
        ("octaves = 6", "", 9, "needs `octaves`"),
        ("gain = 2", "jitter = 1", 9, "only to cellular"),
        ("gain = 2", "SEED = 8", 9, "appears twice"),
        ("gain = 2", "constant = 1", 9, "one source"),
        ("gain = 2", "warp = { by = \"hills\", strength = 1 }", 9, "hills -> hills"),
        ("gain = 2", "[layers.hills.warp]\nby = 1\nstrenght = 1", 11, "did you mean `strength`?"),
        ("gain = 2", "period = 3\nlacunarity = 1.5", 4, "a whole number"),
        ("gain = 2", "[layers.unused]\nfrom = \"nothing\"", 10, "no layer \"nothing\""),
    ] {
        let (got, message) = mistake(&HILLS.replace(old, new));
        assert!(got == Some(line) && message.contains(words), "{new}: line {got:?}: {message}");
    }
    let (line, message) = mistake("{\n\"version\": 1,\n\"layers\": {\"a\": {\n\"constnat\": 1}}}");
    assert!(line == Some(4) && message.contains("`constant`"), "line {line:?}: {message}");
    assert!(mistake("").1.contains("version = 1"));
}

#[test]
fn a_recipe_that_is_too_large_is_refused_at_once() {
    let chain = |layer: fn(usize) -> String, len: usize| {
        let layers: String = (0..len).map(|n| format!("l{n} = {{ {} }}\n", layer(n + 1))).collect();
        format!("version = 1\noutput = \"l0\"\n[layers]\n{layers}l{len} = {{ constant = 1 }}")
    };
    assert!(
        mistake(&chain(|next| format!("add = [\"l{next}\", \"l{next}\"]"), 100))
            .1
            .contains("for each sample")
    );
    assert!(mistake(&chain(|next| format!("from = \"l{next}\""), 5000)).1.contains("deep"));
    assert!(mistake(&" ".repeat(Noise::MAX_RECIPE_BYTES + 1)).1.contains("4 MiB"));
    for nest in
        ["version = ".to_string() + &"[".repeat(100_000), "{\"version\": ".to_string() + &"[".repeat(100_000)]
    {
        assert!(mistake(&nest).1.contains("recurs"), "{}", mistake(&nest).1);
    }
}
