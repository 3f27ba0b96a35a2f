//! Writes the cases that `.ci/shaders` runs on devices. Each is a JSON file with a source in each language, which defines
//! `probe(a: vec4<u32>, b: vec4<u32>, which: u32, zero: u32) -> u32`; rows of 12 words for its arguments; and its answers.

use lanenoise::Language::{self, Glsl, Hlsl, Wgsl};
use lanenoise::{Noise, Precision, Recipe, Shader};
use serde_json::{Value, json};

use crate::cases::{self, Case, positions};
use crate::support::Random;
use crate::wgsl::Program;

const AXES: [&str; 4] = ["x", "y", "z", "w"];

/// A larger shader takes a software device too long to compile. The interpreter runs those.
const MOST_OPERATIONS: usize = 20_000;

fn pick<T>(language: Language, wgsl: T, glsl: T, hlsl: T) -> T {
    match language {
        Wgsl => wgsl,
        Glsl => glsl,
        _ => hlsl,
    }
}

/// After the statements, it gives the result of this number. Each is a word.
fn probe(language: Language, statements: &str, results: &[String]) -> String {
    let head = pick(
        language,
        "fn probe(a: vec4<u32>, b: vec4<u32>, which: u32, zero: u32) -> u32",
        "uint probe(uvec4 a, uvec4 b, uint which, uint zero)",
        "uint probe(uint4 a, uint4 b, uint which, uint zero)",
    );
    let returns: String = results
        .iter()
        .enumerate()
        .map(|(n, result)| format!("if (which == {n}u) {{ return {result}; }}\n"))
        .collect();
    format!("\n{head} {{\n{statements}\n{returns}return 0u;\n}}\n")
}

fn bits(language: Language, float: &str) -> String {
    format!("{}({float})", pick(language, "bitcast<u32>", "floatBitsToUint", "asuint"))
}

/// The wholes are in `a` and the parts in `b`.
fn arguments(language: Language, n: usize) -> String {
    let own = AXES[..n].concat();
    match (language, n) {
        (Wgsl, 1) => "bitcast<i32>(a.x), bitcast<f32>(b.x), zero".into(),
        (Wgsl, _) => format!("bitcast<vec{n}<i32>>(a.{own}), bitcast<vec{n}<f32>>(b.{own}), zero"),
        (Glsl, _) => format!("ivec4(a).{own}, uintBitsToFloat(b.{own}), zero"),
        _ => format!("asint(a.{own}), asfloat(b.{own}), zero"),
    }
}

/// It gives the value and the gradient. If users' functions do that, it then gives the value again, from the function for that alone.
fn probe_of(case: &Case, language: Language, wgsl: &str) -> String {
    let n = case.dimensions;
    let (statements, floats): (_, Vec<String>) = if case.is_wide {
        let words: Vec<String> =
            (0..2 * n).map(|word| format!("{}.{}", ["a", "b"][word / 4], AXES[word % 4])).collect();
        let (call, kind) = (case.functions(&Program::read(wgsl))[1], format!("field_of_floatx{}", 1 + n));
        let statement =
            format!("{} found = {call}({});", pick(language, "let", &kind, &kind), words.join(", "));
        (format!("field_zero = zero;\n{statement}"), (0..=n).map(|place| format!("found.r{place}")).collect())
    } else {
        let (at, kind) = (arguments(language, n), pick(language, "let", "field_sample", "field_sample"));
        let slopes = AXES[..n]
            .iter()
            .map(|axis| if n == 1 { "found.gradient".into() } else { format!("found.gradient.{axis}") });
        let floats = ["found.value".into()].into_iter().chain(slopes).chain([format!("field({at})")]);
        (format!("{kind} found = field_with_gradient({at});"), floats.collect())
    };
    probe(language, &statements, &floats.iter().map(|float| bits(language, float)).collect::<Vec<_>>())
}

fn file(name: &str, source: &dyn Fn(Language) -> String, rows: Vec<([u32; 8], usize, u32)>) -> Value {
    let inputs: Vec<u32> =
        rows.iter().flat_map(|&(words, which, _)| words.into_iter().chain([which as u32, 0, 0, 0])).collect();
    let answers: Vec<u32> = rows.iter().map(|row| row.2).collect();
    json!({ "name": name, "wgsl": source(Wgsl), "glsl": source(Glsl), "hlsl": source(Hlsl), "inputs": inputs, "answers": answers })
}

/// There is none if its gradient has more than so many operations.
fn of_case(case: &Case, precision: Precision, most: usize) -> Option<Value> {
    let (wgsl, mut rows) = (case.source(Wgsl, precision)?, Vec::new());
    let program = Program::read(&wgsl);
    if program.size(case.functions(&program)[1]) > most {
        return None;
    }
    for sample in case.exact_samples(&wgsl) {
        let mut words = [0; 8];
        for (place, &word) in sample.position.iter().enumerate() {
            words[if case.is_wide { place } else { place / case.dimensions * 4 + place % case.dimensions }] =
                word;
        }
        let answers = sample.answers.iter().chain((!case.is_wide).then_some(&sample.answers[0]));
        rows.extend(answers.enumerate().map(|(which, &answer)| (words, which, answer)));
    }
    let source = |language| case.source(language, precision).unwrap() + &probe_of(case, language, &wgsl);
    (!rows.is_empty())
        .then(|| file(&format!("{precision}: {} in {}D", case.name, case.dimensions), &source, rows))
}

/// Each index must pass.
fn of_self_test(case: &Case, precision: Precision, function: &str) -> Value {
    let source = |language| {
        let shader = Shader::new(language).precision(precision).dimensions(case.dimensions).self_test(true);
        let passes = format!(
            "{}({function}(a.x, zero) && field_self_test_count == 64u)",
            pick(language, "u32", "uint", "uint")
        );
        shader.write(&case.noise).unwrap() + &probe(language, "", &[passes])
    };
    file(
        &format!("{precision}: {function} of {}", case.name),
        &source,
        (0..64).map(|index| ([index; 8], 0, 1)).collect(),
    )
}

/// Two sources in one shader, one of which has layers with awkward names.
fn of_two_sources() -> Value {
    let recipe = Recipe::read(crate::interface::AWKWARD).unwrap();
    let (names, other) = (["loop", "hills"], Noise::value(2).frequency(0.3));
    let source = |language| {
        let layers = names.map(|name| (name, recipe.layer(name).unwrap()));
        let sources = Shader::new(language).names_from(&recipe).write_layers(layers).unwrap()
            + &Shader::new(language).name("field_hills").write(&other).unwrap();
        let (at, member) = (arguments(language, 2), pick(language, "layer_0_loop", "loop", "loop"));
        let floats = [
            format!("field({at}).{member}"),
            format!("field_with_gradient({at}).hills.gradient.y"),
            format!("field_hills({at})"),
        ];
        sources + &probe(language, "", &floats.map(|float| bits(language, &float)))
    };
    let [first, hills] = names.map(|name| recipe.layer(name).unwrap().build().unwrap());
    let at = [7.25, -2.5];
    let answers = [first.at(at), hills.at_with_gradient(at).1[1], other.build().unwrap().at(at)];
    let words = [7, -3i32 as u32, 0, 0, 0.25f32.to_bits(), 0.5f32.to_bits(), 0, 0];
    file(
        "exact: two sources",
        &source,
        answers.iter().enumerate().map(|(which, answer)| (words, which, answer.to_bits())).collect(),
    )
}

#[test]
#[ignore = "it writes to LANENOISE_SHADER_CASES, for .ci/shaders"]
fn write_the_cases_for_devices() {
    let folder = std::env::var("LANENOISE_SHADER_CASES").unwrap();
    let built_in = cases::built_in(|dimensions| positions(&mut Random::new(5), dimensions, 24));
    let random = cases::random(250, 16);
    // Each device runs all of these, and a share of the others.
    let mut files = vec![of_two_sources()];
    files.extend(built_in.iter().filter_map(|case| of_case(case, Precision::Exact, usize::MAX)));
    files.extend(built_in.iter().map(|case| of_self_test(case, Precision::Fast, "field_self_test")));
    for precision in [Precision::Exact, Precision::Fused] {
        files.extend(
            ["field_self_test", "field_self_test_with_gradient"]
                .map(|it| of_self_test(&built_in[0], precision, it)),
        );
    }
    files.iter_mut().for_each(|file| file["is_for_all"] = true.into());
    files.extend(
        cases::golden()
            .iter()
            .chain(&random[..200])
            .filter_map(|case| of_case(case, Precision::Exact, MOST_OPERATIONS)),
    );
    files.extend(random[200..].iter().filter_map(|case| of_case(case, Precision::Fused, MOST_OPERATIONS)));
    assert!(files.len() > 700, "only {} cases", files.len());
    for (number, file) in files.iter().enumerate() {
        std::fs::write(format!("{folder}/{number:04}.json"), file.to_string()).unwrap();
    }
}
