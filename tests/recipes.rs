//! Recipes come back whole, and their mistakes are placed and named.

#![cfg(feature = "serde")]

mod support;

use lanenoise::{Error, Noise, Permutation, Recipe};
use support::catalogue::{self, compositions, generators};
use support::{Random, language, noise};

const HILLS: &str = "# Höhen\nversion = 1\n\n[layers.hills]\nnoise = \"perlin\"\nseed = 7\nfrequency = \"1/256\"\noctaves = 6\ngain = 2\n";

#[test]
fn every_description_comes_back_from_toml_json_and_a_binary_format() {
    let mut random = Random::new(1);
    let named = [generators(u64::MAX), compositions(1 << 63), language::all(5)]
        .concat()
        .into_iter()
        .map(|(_, spec)| spec);
    let shared = Noise::perlin(1).frequency(7.038531e-26).shift([0.1 + 0.2, -0.0]);
    let deepest = (1..Noise::MAX_DEPTH).fold(Noise::perlin(1), |noise, _| noise.abs());
    let all =
        named.chain((0..800).map(|round| catalogue::random(&mut random, round % 5))).map(|spec| noise(&spec));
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
fn limits_count_a_shared_layer_once() {
    let layers: String =
        (1..=80).map(|n| format!("l{n} = {{ max = [\"l{0}\", \"l{0}\"] }}\n", n - 1)).collect();
    let text =
        format!("version = 1\noutput = \"l80\"\n[layers]\nl0 = {{ noise = \"perlin\", seed = 3 }}\n{layers}");
    let read = Noise::from_recipe(&text).unwrap();
    let made = (0..80).fold(Noise::perlin(3), |noise, _| noise.clone().max(noise));
    let (grid, plain) = (lanenoise::Grid::new([40, 9]).step(0.3), Noise::perlin(3).build().unwrap());
    for noise in [read, made] {
        let (field, written) = (noise.build().unwrap(), noise.to_recipe().unwrap());
        assert_eq!(support::fill(&field, &grid), support::fill(&plain, &grid));
        assert_eq!(field.at_with_gradient([0.3, 0.1]), plain.at_with_gradient([0.3, 0.1]));
        assert_eq!(field.bounds(2), plain.bounds(2));
        assert!(written.len() < 2 * text.len() && Noise::from_recipe(&written).unwrap() == noise);
    }
}

#[test]
fn a_recipe_that_is_too_large_is_refused_at_once() {
    let chain = |layer: fn(usize) -> String, len: usize| {
        let layers: String = (0..len).map(|n| format!("l{n} = {{ {} }}\n", layer(n + 1))).collect();
        format!("version = 1\noutput = \"l0\"\n[layers]\n{layers}l{len} = {{ constant = 1 }}")
    };
    let fractals = chain(|next| format!("from = \"l{next}\", shift = 0.5, octaves = 30"), 10);
    assert!(mistake(&fractals).1.contains("for each sample"));
    assert!(mistake(&chain(|next| format!("from = \"l{next}\""), 5000)).1.contains("deep"));
    assert!(mistake(&" ".repeat(Noise::MAX_RECIPE_BYTES + 1)).1.contains("4 MiB"));
    for nest in
        ["version = ".to_string() + &"[".repeat(100_000), "{\"version\": ".to_string() + &"[".repeat(100_000)]
    {
        assert!(mistake(&nest).1.contains("recurs"), "{}", mistake(&nest).1);
    }
}

#[test]
fn a_mistake_gets_its_line_its_name_and_its_cure() {
    for (new, words) in [
        ("gain = −0.5", "typographic dash, not a minus sign; write a plain hyphen"),
        ("gain = \"–0.5\"", "typographic dash"),
        ("warp = { by = \"−0.5\", strength = 1 }", "typographic dash"),
        ("gain = .5", "missing a digit before the point; write 0.5"),
        ("clamp = [-.5, 1]", "write -0.5"),
        ("gain = 5.", "missing a digit after the point; write 5.0"),
        ("gain = 1 000", "between its thousands; write 1000"),
        ("gain = \"1 000\"", "write 1000"),
        ("gain = 1'000.5", "write 1000.5"),
        ("gain = 1\u{202F}000", "no-break space"),
        ("gain = 1.000.000", "more than one point"),
        ("gain = 0.5f", "the suffix `f`; write just 0.5"),
        ("gain = 2.0_f32", "write just 2.0"),
        ("shift = 30 px", "the suffix `px`"),
        ("gain = 50%", "write \"50/100\""),
        ("gain = 007", "leading zero; write 7"),
        ("gain = - 2", "write -2"),
        ("gain = 2 * 3", "is arithmetic"),
        ("gain = 1.0 / 256.0", "needs quotes, as in \"1.0 / 256.0\""),
        ("gain = ½", "with a slash"),
        ("gain = ２", "full-width character; write `2`"),
        ("clamp = [0,05, 1]", "decimal point"),
        ("warp = { by = 1, strength = 0,5 }", "decimal point"),
        ("// note", "a comment starts with #"),
        ("gain = 2 // isn't it", "a comment starts with #"),
        ("/* note */", "a comment starts with #"),
        ("-- note", "a comment starts with #"),
        ("; note", "start a comment with #"),
        ("gain = 2;", "semicolon"),
        ("gain = 2,", "a comma does not work here"),
        ("gain\u{200B} = 2", "zero-width character (U+200B); delete it"),
        ("fractal = \"fbm\u{200B}\"", "zero-width"),
        ("gain = \u{1B}[31m2", "control character (U+001B)"),
        ("[layers.my hills]", "needs quotes, as in \"my hills\""),
        ("[layers.höhe]", "needs quotes, as in \"höhe\""),
        ("[layers.other", "never closed"),
        ("```", "Markdown code fence"),
        ("> gain = 2", "delete the `>`"),
        ("Here is your recipe", "`=` is missing after `Here`"),
        ("gain: 2", "not a colon"),
        ("gain =", "a value is missing"),
        ("gain = None", "leave its key out"),
        ("abs = True", "in lower case"),
        ("fractal = ridged", "needs quotes, as in \"ridged\""),
        ("fractal = `ridged`", "backticks"),
        ("fractal = \"ridged", "closing quote"),
        ("clamp = (0, 1)", "square ones"),
        ("clamp = {0, 1}", "square brackets"),
        ("clamp = 0, 1", "square brackets"),
        ("clamp = [0 1]", "put a comma"),
        ("curve = [[0, 1] [1, 2]]", "a comma is missing"),
        ("clamp = [0, 1\nabs = true", "never closed"),
        ("seed = 8", "appears twice"),
    ] {
        let (line, message) = mistake(&HILLS.replace("gain = 2", new));
        assert!(line == Some(9) && message.contains(words), "{new}: line {line:?}: {message}");
        assert!(!message.contains(char::is_control), "{message:?}");
    }
    let json = "{\n\"version\": 1,\n\"layers\": {\"a\": {\"constant\": 1}}\n}";
    for (old, new, line, words) in [
        ("1,", "1, // the format", 2, "JSON has no comments"),
        ("{\n", "/* a world */\n{\n", 1, "JSON has no comments"),
        ("{\n", "```json\n{\n", 1, "Markdown code fence"),
        ("1}}", "1}},", 3, "no comma after the last item"),
        ("1,", "1", 2, "a comma is missing"),
        ("\"version\"", "version", 2, "keys need quotes"),
        ("\"version\"", "'version'", 2, "single quotes"),
        ("1}}", ".5}}", 3, "write 0.5"),
        ("\n}", "", 1, "never closed"),
    ] {
        let (got, message) = mistake(&json.replacen(old, new, 1));
        assert!(got == Some(line) && message.contains(words), "{new}: line {got:?}: {message}");
    }
    let error = Noise::from_recipe(b"version = 1\n[layers.a]\nnoise = \x93perlin\x94").unwrap_err();
    assert!(error.to_string().starts_with("line 3: curly quotes"), "{error}");
    let (line, message) = mistake(&format!("version = 1\n[layers.a]\nadd = [{}]", ["1"; 201].join(", ")));
    assert!(line == Some(3) && message.contains("201 operands") && message.contains("split"), "{message}");
}

#[test]
fn damaged_text_never_panics_and_is_shown_escaped() {
    damage(include_str!("golden/format-1.toml"));
}

#[test]
fn damaged_images_gullies_and_colours_never_panic() {
    damage("version = 1\nlayers.a.formula = 'x'\n[colours.weights]\na = '#0a0b0c'\n");
    damage(
        r##"version = 1
output = "land"
[layers]
rows = { image = [[0, 1.5], [2, 3]], span = [90, 90], filter = "linear", outside = -1 }
coded = { image = { size = [2, 1], samples = "AAAAAAAAgD8=" }, outside = "repeat" }
cut = { formula = "rows + coded", gullies = { size = 30, depth = "coded", octaves = 3 } }
land = { formula = "crests(cut)", interpolate = { cell = [4, 8], filter = "cubic" } }
[colours]
by = "cut"
ramp = [[0, "#012"], [0, "#a0b1c2"], [1.5, "#fff"]]
"##,
    );
}

/// Reads many damaged copies of a recipe, as TOML and as JSON.
fn damage(whole: &str) {
    let mut random = Random::new(2);
    let json = serde_json::to_string_pretty(&Noise::from_recipe(whole).unwrap()).unwrap();
    let pieces: Vec<char> = "[]{}=:,.\"'\\#/ \n-0é−\u{1B}\u{9B}\u{202E}".chars().collect();
    for round in 0..3000 {
        let mut text: Vec<char> = if round % 2 == 0 { whole } else { &json }.chars().collect();
        for _ in 0..1 + random.below(3) {
            let at = random.below(text.len());
            text.splice(at..at + random.below(2), (0..random.below(3)).map(|_| random.pick(&pieces)));
        }
        let text: String = text.into_iter().collect();
        let said = Recipe::read(&text)
            .map_or_else(|error| error.to_string(), |recipe| recipe.warnings(recipe.output(), 4).concat());
        assert!(!said.contains(|c: char| c.is_control() || c == '\u{202E}'), "{said:?} for {text}");
    }
}

#[test]
fn what_is_valid_but_doubtful_gets_a_warning() {
    let warnings = |layer: &str, dimensions| {
        let text = format!("version = 1\noutput = \"b\"\n[layers.a]\nconstant = 1\n[layers.b]\n{layer}");
        Recipe::read(text).unwrap().warnings("b", dimensions).concat()
    };
    assert!(
        warnings("multiply = [\"a\", 0,5]", 2).starts_with("line 6: `0,5` is read as two numbers; write 0.5")
    );
    assert!(warnings("from = \"a\"\nshift = [1,5, 2,5]", 4).contains("write 1.5"));
    assert!(
        warnings("from = \"a\"\nfrequency = [0.01]", 2)
            .contains("line 7: layers.b.frequency: the list has no entry for y")
    );
    assert!(warnings("from = \"a\"\nfrequency = [0.01, 0.02]", 3).contains("no entry for z"));
    for meant in
        ["blend = [0,1,\"a\"]", "from = \"a\"\nfrequency = [0.01, 2]\nclamp = [0,5]\ncurve = [[0,0], [1,1]]"]
    {
        assert_eq!(warnings(meant, 2), "");
    }
}

#[test]
fn the_readmes_line_gives_its_value() -> Result<(), Error> {
    let (readme, recipe) = (include_str!("../README.md"), include_str!("../recipes/islands.toml"));
    let value = Noise::from_recipe(recipe)?.build()?.at([100.0, 200.0]);
    assert!(readme.contains(&format!("**{value}**")), "it is {value}");
    Ok(())
}

#[test]
fn a_layers_inputs_are_those_that_it_names_once_each() -> Result<(), Error> {
    let text = "version = 1\noutput = 'c'\n[layers]\na = { formula = 'x' }\nb = { from = 'a' }\nc = { formula = 'b * b' }";
    let recipe = Recipe::read(text)?;
    assert_eq!(
        [recipe.inputs("a")?, recipe.inputs("B")?, recipe.inputs("c")?],
        [vec![], vec!["a"], vec!["b"]]
    );
    assert!(recipe.inputs("d").is_err());
    Ok(())
}

#[test]
fn what_was_written_is_read_at_any_length() {
    let table =
        |seed| Permutation::new(*Permutation::from_seed(seed).table().first_chunk().unwrap()).unwrap();
    let sum = |layers: Vec<Noise>| layers.into_iter().reduce(|a, b| a + b).unwrap();
    let many = |make: &dyn Fn(u64) -> Permutation| {
        sum((0..34).map(|row| sum((0..100).map(|n| Noise::classic(make(100 * row + n))).collect())).collect())
    };
    let (listed, seeded) = (many(&table), many(&Permutation::from_seed));
    for text in [listed.to_recipe().unwrap(), serde_json::to_string_pretty(&listed).unwrap()] {
        assert!(text.len() > Noise::MAX_RECIPE_BYTES && Noise::from_recipe(text).unwrap() == seeded);
    }
    let short = seeded.to_recipe().unwrap();
    assert!(short.len() < 500_000 && Noise::from_recipe(short).unwrap() == listed);
}

#[test]
fn a_null_is_a_mistake_only_within_the_recipe() {
    let manifest = |seed: &str| {
        let recipe =
            format!(r#"{{"version": 1, "layers": {{"a": {{"noise": "perlin",\n"seed": {seed}}}}}}}"#);
        format!(r#"{{"tiles": [1, 1], "range": null, "recipe": {}}}"#, recipe.replace("\\n", "\n"))
    };
    assert_eq!(Noise::from_recipe(manifest("1")), Ok(Noise::perlin(1)));
    let (line, message) = mistake(&manifest("null"));
    assert!(line == Some(2) && message.contains("seed: a setting cannot be empty"), "{message}");
}

#[test]
fn a_count_that_is_out_of_range_is_told_the_range_that_works() {
    for count in ["-1", "0", "65", "2.5", "99999999999"] {
        let message = mistake(&HILLS.replace("octaves = 6", &format!("octaves = {count}"))).1;
        assert!(message.contains("from 1 to 64"), "{message}");
    }
}

/// Files that the parsers would follow far down, in every way that they can nest.
#[test]
fn the_deepest_files_are_read_on_a_small_stack() {
    let read = || {
        for depth in [5, 9, 10, 11, 70, 120] {
            let key = vec!["a"; depth].join(".");
            for text in [
                format!("a = {}{}", "[".repeat(depth), "]".repeat(depth)),
                format!("[{key}]\n{key} = {}1{}", format!("{{ {key} = ").repeat(depth), "}".repeat(depth)),
                format!("{}1{}", "{\"a\": ".repeat(depth), "}".repeat(depth)),
            ] {
                assert!(Recipe::read(text).is_err());
            }
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(read).unwrap().join().unwrap();
}
