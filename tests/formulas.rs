//! Formulas, and the keys of a recipe that take them.

#![cfg(feature = "serde")]

mod support;

use lanenoise::{Error, Feature, Noise};
use support::Random;

const LAYERS: &str = "version = 1\noutput = \"out\"\n[layers]\nhills = { noise = \"perlin\", seed = 1 }\n\
    \"Höhe_2\" = { noise = \"value\", seed = 2 }\nw = { constant = 7 }\nsea-bed = { constant = -1 }\n";

/// The recipe whose output, on line 8, has these keys.
fn layer(keys: &str) -> Result<Noise, Error> {
    Noise::from_recipe(format!("{LAYERS}out = {{ {keys} }}"))
}

fn formula(text: &str) -> Result<Noise, Error> {
    layer(&format!("formula = {}", serde_json::to_string(text).unwrap().replace('\u{7F}', "")))
}

#[track_caller]
fn assert_mistake(result: Result<Noise, Error>, words: &str) {
    let message = result.map_or_else(|error| error.to_string(), |noise| format!("no mistake in {noise:?}"));
    assert!(
        message.starts_with("line 8: ") && message.contains(words),
        "expected {words:?}, but got {message}"
    );
}

#[test]
fn a_formula_is_the_description_that_rust_would_write() {
    let (a, b) = (|| Noise::perlin(1), || Noise::value(2));
    let (x, y, z) = (|| Noise::coordinate(0), || Noise::coordinate(1), || Noise::coordinate(2));
    for (text, noise) in [
        (
            "1 - length(x - 400, y - 300) / 500 + 0.3 * hills",
            1.0 - Noise::length([x() - 400.0, y() - 300.0]) / 500.0 + 0.3 * a(),
        ),
        ("x - y - z", (x() - y()) - z()),
        ("x / y * z", (x() / y()) * z()),
        ("-x * y - -z", -x() * y() - -z()),
        ("+x*-(y+.5e1)", x() * -(y() + 5.0)),
        (" HILLS\n\t+ höhe_2 ", a() + b()),
        ("w + x", Noise::constant(7.0) + x()),
        ("x * (1 / 3) + 2 * pi", x() * (1.0 / 3.0) + std::f32::consts::TAU),
        ("1 / 0", Noise::constant(1.0) / 0.0),
        ("max(hills, x, 2) + min(1, y)", a().max(x()).max(2.0) + Noise::constant(1.0).min(y())),
        ("clamp(hills, -1, 1/2) + clamp(x, y, 3)", a().clamp(-1.0, 0.5) + x().max(y()).min(3.0)),
        ("blend(abs(x), sqrt(y), pow(z, 3))", x().abs().blend(y().sqrt(), z().pow(3.0))),
        ("floor(fract(Sin(cos (x))))", x().cos().sin().fract().floor()),
        ("step(0.5, hills)", a().step(0.5)),
        ("length(x, y, z, 1)", Noise::length([x(), y(), z(), 1.0.into()])),
        ("x + 1 < y * 2", (x() + 1.0).less_than(y() * 2.0)),
        ("if(x>=-y, x % 3 * z, z<=1)", x().at_least(-y()).choose(x().modulo(3.0) * z(), z().at_most(1.0))),
        ("(0 < x) * (x > y)", Noise::constant(0.0).less_than(x()) * x().greater_than(y())),
        ("-x % 3 + mod(y, z)", (-x()).modulo(3.0) + y().modulo(z())),
        ("mix(x, y, lerp(0, 1, z))", x().lerp(y(), Noise::constant(0.0).lerp(1.0, z()))),
        ("atan2(exp(y), log(tan(x)))", y().exp().atan2(x().tan().log())),
        ("sign(round(ceil(x)))", x().ceil().round().sign()),
        ("smoothstep(1, y, x)", x().smoothstep(1.0, y())),
        ("smooth_min(x, smooth_max(y, z, 1), 2)", x().smooth_min(y().smooth_max(z(), 1.0), 2.0)),
    ] {
        assert_eq!(formula(text), Ok(noise), "{text}");
    }
    assert_eq!(formula("max(hills, Höhe_2)"), layer("max = [\"hills\", \"höhe_2\"]"));
    assert_eq!(layer("add = [\"x / 2\", \"sea-bed\", \"1/4\"]"), Ok(x() / 2.0 + -1.0 + 0.25));
}

/// This pins their meaning and their order.
#[test]
fn the_keys_that_move_the_position_apply_in_the_documented_order() {
    let (a, b) = (Noise::smooth(1).stagger().tilt(), Noise::white(2).rotate_about([1.0, 0.0, 0.0], 10.0));
    let edges =
        Noise::cellular(3).feature(Feature::Edge).warp_axes([a.clone(), 0.0.into(), b.clone() * 2.0], 3.0);
    let all = Noise::cellular(4)
        .frequency(0.25)
        .lookup(a.clone())
        .ping_pong(2)
        .gain_from(b)
        .weighting(0.5)
        .rotate(30.0);
    let all = all
        .warp(a, 2.0)
        .shift(1.0)
        .position([Noise::coordinate(1), edges])
        .axes([2, 0])
        .reseed(5)
        .finest(0.125)
        .abs();
    assert_eq!(Noise::from_recipe(include_str!("golden/language.toml")), Ok(all));
}

#[test]
fn a_mistake_in_a_formula_gets_its_column_and_its_cure() {
    for (text, words) in [
        ("1 + hils", "column 5: there is no layer \"hils\"; did you mean `hills`?"),
        ("Höhe_2 + sqr(x)", "column 10: there is no function `sqr`; did you mean `sqrt`?"),
        ("ln(x)", "did you mean `log`?"),
        ("mix(x, y)", "`mix` takes 3 operands"),
        ("0 < x + 1 < 2", "column 11: comparisons do not chain"),
        ("x == 2", "column 3: `==` does not work"),
        ("x < 0 ? 1 : 2", "if(test, a, b)"),
        ("x < 0 && y < 0", "min(a, b)"),
        ("x ≤ 2", "write <="),
        ("2 * sin", "column 5: `sin` is a function"),
        ("hills(x, y)", "that is a layer"),
        ("sea-bed * 2", "`sea-bed` cannot be named in a formula"),
        ("", "column 1: the formula ends"),
        ("x +", "column 4: the formula ends"),
        ("x * * y", "column 5: expected a number"),
        ("2 x", "column 3: expected a sign"),
        ("2x", "column 1: `2x` is not a number"),
        ("x * 0.5f", "column 5: `0.5f` is not a number"),
        ("x * 0,5", "column 6: a comma belongs"),
        ("1e39", "too large"),
        ("(x + (y)", "column 1: this bracket is never closed"),
        ("x)", "column 2: this bracket closes nothing"),
        ("1 + pow(x)", "column 5: `pow` takes 2 operands, but here it has 1"),
        ("length(1, 2, 3, 4, 5)", "takes 2 to 4 operands"),
        ("sin()", "column 5: expected a number"),
        ("clamp(x, 1, 0)", "the lower first"),
        ("x^2", "column 2: there is no sign for a power; write pow(a, b)"),
        ("x ** 2", "write pow(a, b)"),
        ("x²", "write pow(a, b)"),
        ("x − 1", "column 3: `−` (U+2212) is a typographic dash"),
        ("x × 2", "write a product as a * b"),
        ("x +\n  y + q", "in the formula's line 2, at column 7"),
        ("x \u{1B}[2J", "control character"),
        ("out + 1", "out -> out"),
    ] {
        assert_mistake(formula(text), words);
    }
}

#[test]
fn a_layer_may_have_the_name_of_a_function_that_came_later() {
    let text = "version = 1\noutput = \"out\"\n[layers]\nsmoothstep = { formula = \"x\" }\n\
                out = { formula = \"smoothstep + smoothstep(0, 8, smoothstep)\" }";
    assert_eq!(Noise::from_recipe(text).unwrap().build().unwrap().at([4.0]), 4.5);
}

#[test]
fn the_advice_for_a_missing_function_is_true() {
    type Exact = fn(f64) -> f64;
    let cases: [(&str, Exact); 7] = [
        ("log2(x)", f64::log2),
        ("log10(x)", f64::log10),
        ("exp2(x)", f64::exp2),
        ("atan(x)", f64::atan),
        ("asin(x)", f64::asin),
        ("acos(x)", f64::acos),
        ("trunc(x)", f64::trunc),
    ];
    for (text, exact) in cases {
        let message = formula(text).unwrap_err().to_string();
        let advice = message.rsplit_once("write ").unwrap().1.rsplit(" as ").next().unwrap();
        let words = advice.split_inclusive(|c: char| !c.is_alphabetic());
        let filled = |word: &str| match word.trim_end_matches(|c: char| !c.is_alphabetic()) {
            "a" => word.replace('a', "x"),
            _ => word.into(),
        };
        let field = formula(&words.map(filled).collect::<String>()).unwrap().build().unwrap();
        for a in (-80..80).map(|n| f64::from(n) / 8.0).filter(|&a| exact(a).is_finite()) {
            let (got, want) = (f64::from(field.at([a])), exact(a));
            assert!((got - want).abs() <= 1e-5 * want.abs(), "{advice} at {a} is {got}");
        }
    }
    for text in ["tanh(x)", "sinh(x)", "dot(x, y)"] {
        assert!(!formula(text).unwrap_err().to_string().contains("did you mean"), "{text}");
    }
}

#[test]
fn a_mistake_in_one_of_the_keys_is_named() {
    for (keys, words) in [
        ("position = [\"x + hils\"]", "column 5: there is no layer \"hils\""),
        ("position = []", "a list of one to four"),
        ("axes = \"xz\"", "such as [\"x\", \"z\"]"),
        ("axes = [\"x\", \"x\"]", "x is listed twice"),
        ("rotate = [0, 0, 30]", "{ degrees = 30"),
        ("rotate = \"30°\"", "suffix"),
        ("rotate = { degrees = 1, about = [0, 0, 0] }", "not all zeros"),
        ("rotate = 30, tile = 64", "quarter turns"),
        ("lookup = \"w\"", "only to cellular"),
        ("stagger = true", "needs `noise`"),
        ("octaves = 2, weighting = 2", "from 0 to 1"),
        ("octaves = 2, gain = \"hils\"", "did you mean `hills`?"),
        ("octaves = 2, fractal = \"eroded\", gain = \"w\"", "not eroded"),
        ("finest = -1", "not negative"),
    ] {
        assert_mistake(layer(&format!("from = \"hills\", {keys}")), words);
    }
    assert_mistake(
        layer("noise = \"cellular\", seed = 1, feature = \"edge\", distance = \"manhattan\""),
        "euclidean",
    );
    for (keys, words) in [
        ("from = 'hills', octaves = 3, amplitudes = [1, 2]", "a list of 3, with one for each octave"),
        ("from = 'hills', amplitudes = [0, 0]", "all but one may be 0"),
        ("from = 'hills', amplitudes = [0, 1], gain = 0", "leave an octave some amplitude"),
        ("altitude = -1", "from 0 to 1e30"),
        ("spline = { by = 'hills', points = [[1, 0], [0, 'x']] }", "rising order"),
        ("spline = { by = 'hills', points = [[0, 'hils'], [1, 0]] }", "did you mean `hills`?"),
        ("spline = { by = 'hills', points = [0, 1] }", "an input, a value and perhaps a slope"),
        ("spline = { by = 'hills', points = [[0, 1]] }", "from 2 to 256"),
        ("nearest = { by = ['x', 'y'], points = [[0, 'hills']] }", "for each map"),
        ("nearest = { by = ['x'], points = [] }", "from 1 to 10000"),
        ("nearest = { by = ['x'], points = [[0, 1]], blend = -1 }", "blend"),
        ("nearest = { by = ['x'], points = [['hills', 0]] }", "expected a finite number"),
    ] {
        assert_mistake(layer(keys), words);
    }
    assert_eq!(
        layer("from = 'hills', amplitudes = [1, 0, 2]"),
        Ok(Noise::perlin(1).fbm(3).amplitudes([1.0, 0.0, 2.0]))
    );
    assert_mistake(layer("noise = \"classic\", seed = 1, position = [1, 2, 3, 4]"), "1 to 3 dimensions");
}

#[test]
fn length_and_nesting_have_limits_that_a_small_stack_can_reach() {
    let nested = |depth: usize| formula(&format!("{}x{}", "sin(".repeat(depth), ")".repeat(depth)));
    let work = move || {
        assert!(nested(64).is_ok() && formula(&format!("x{}", " ".repeat(9999))).is_ok());
        assert_mistake(nested(65), "column 257: brackets may nest at most 64 deep");
        assert_mistake(formula(&"(".repeat(1_000_000)), "at most 10000 characters");
        assert_mistake(formula(&format!("{}x", "-".repeat(9000))), "200 steps");
        assert_mistake(formula(&["x"; 300].join("+")), "column 400: the noise nests more than 200 steps");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn any_text_gives_a_mistake_or_a_field_that_comes_back() {
    let pieces = [
        "x", "hills", "Höhe_2", "1", "0", ".5", "3e38", "1e-", "pi", "+", "-", "*", "/", "(", ")", ",", " ",
        "\n", "é", "İ", "\u{200B}", "^", "<", "=", "%",
    ];
    let calls = [
        "sin(@)",
        "sqrt(@)",
        "pow(@,@)",
        "(@/@)",
        "@-@",
        "-@",
        "@*@",
        "length(@,@,@)",
        "clamp(@,@,@)",
        "smooth_min(@,@,@)",
        "step(@,@)",
        "smoothstep(@,@,@)",
        "if(@<=@,@,@)",
        "(@>@)",
        "@%@",
        "mix(@,@,@)",
        "log(exp(@))",
        "atan2(tan(@),@)",
    ];
    let (mut random, mut read) = (Random::new(1), 0);
    for _ in 0..6000 {
        let mut text = String::from("@");
        for _ in 0..random.below(6) {
            text = text.replacen('@', random.pick(&calls), 1 + random.below(2));
        }
        let mut characters: Vec<String> = text
            .chars()
            .map(|c| if c == '@' { random.pick(&pieces[..7]).into() } else { c.into() })
            .collect();
        for _ in 0..random.pick(&[0, 1, 1, 5]) {
            let at = random.below(characters.len());
            characters[at] = [random.pick(&["", &characters[at]]), random.pick(&pieces)].concat();
        }
        let text = characters.concat();
        match formula(&text) {
            Ok(noise) => {
                let back = Noise::from_recipe(noise.to_recipe().unwrap()).unwrap();
                assert_eq!(format!("{back:?}"), format!("{noise:?}"), "{text}");
                assert!(noise.build().unwrap().at([0.3, -2.0]).is_finite(), "{text}");
                read += 1;
            }
            mistake => assert_mistake(mistake, "column"),
        }
    }
    assert!((1500..4500).contains(&read), "{read} formulas were read");
}
