//! Shaders give the CPU's bits, or come as close as they promise.

use lanenoise::{Language, Noise, Precision};
use scalar_reference::latest::Noise as Spec;

use crate::cases::{self, Case, positions};
use crate::support::language::FUNCTIONS;
use crate::support::{Random, noise};
use crate::wgsl::Program;

/// Tiny numbers may excuse at most this share of the samples.
fn assert_exact(cases: &[Case], precision: Precision, most_excused: f64) {
    let (mut exact, mut all) = (0, 0);
    for case in cases {
        let Some(source) = case.source(Language::Wgsl, precision) else { continue };
        (exact, all) = (exact + case.exact_samples(&source).len(), all + case.samples.len());
    }
    assert!(
        all > 0 && (all - exact) as f64 <= most_excused * all as f64,
        "only {exact} of {all} samples are exact"
    );
}

#[test]
fn shaders_give_the_golden_vectors() {
    assert_exact(&cases::golden(), Precision::Exact, 0.0);
}

#[test]
fn random_shaders_give_the_cpus_bits() {
    let cases = cases::random(300, 6);
    assert_exact(&cases[..200], Precision::Exact, 0.05);
    assert_exact(&cases[200..], Precision::Fused, 0.05);
}

#[test]
fn built_in_recipes_give_the_cpus_bits() {
    let cases = cases::built_in(|dimensions| positions(&mut Random::new(1), dimensions, 12));
    assert_exact(&cases, Precision::Exact, 0.0);
}

/// Any float from 10^-9 up, which is often on a tie or at an end of the range.
fn operand(random: &mut Random) -> (i32, f32) {
    let any = f32::from_bits((random.word() as u32 >> 9) | (97 + random.below(158) as u32) << 23);
    let near = f32::from_bits(
        random.word() as u32 >> 9 << random.below(23) & 0x7F_FFFF | (115 + random.below(24) as u32) << 23,
    );
    let special = random.pick(&[0.0, 1.0, 2.0, 0.5, 3.0, f32::MAX, 1f32.next_up(), 1f32.next_down()]);
    (0, random.pick(&[any, near, near, near, special]) * random.pick(&[1.0, -1.0]))
}

#[test]
fn each_function_is_exact_for_hard_operands() {
    let random = &mut Random::new(2);
    let case = |&(function, count): &(_, usize)| {
        let spec = Spec::Apply(function, (0..count).map(Spec::Coordinate).collect());
        let operands: Vec<Vec<_>> = (0..300).map(|_| (0..3).map(|_| operand(random)).collect()).collect();
        Case::new(&format!("{function:?}"), noise(&spec), &operands)
    };
    assert_exact(&FUNCTIONS.iter().filter_map(case).collect::<Vec<_>>(), Precision::Exact, 0.1);
}

#[test]
fn cells_are_exact_at_ties_and_far_out() {
    let random = &mut Random::new(3);
    let mut cases = Vec::new();
    for (frequency, period) in [1.0, -0.5, 0.013, 7.3e5, 3e15, 1e-12]
        .into_iter()
        .flat_map(|it| [0, 1, 7, 256, u32::MAX].map(|own| (it, own)))
    {
        let mut all = positions(random, 2, 60);
        all.extend(
            [
                [(i32::MIN, 0.0), (i32::MAX, 0.5)],
                [(0, 3e38), (5, -1e19)],
                [(1, f32::NAN), (0, 0.0)],
                [(0, 0.0), (0, f32::INFINITY)],
            ]
            .map(Vec::from),
        );
        let base = if period == 0 { Noise::perlin(1) } else { Noise::perlin(1).period(period) };
        cases.extend(Case::new(&format!("{frequency} in {period}"), base.frequency(frequency), &all));
    }
    assert_eq!(cases.len(), 30);
    assert_exact(&cases, Precision::Exact, 0.0);
}

/// The greatest error of a fast shader's values around this whole, as a share of their range.
fn fast_error(case: &Case) -> f32 {
    let source = case.source(Language::Wgsl, Precision::Fast).unwrap();
    let (program, answers) =
        (Program::read(&source), case.samples.iter().map(|sample| f32::from_bits(sample.answers[0])));
    let range = answers.clone().fold(f32::MIN, f32::max) - answers.clone().fold(f32::MAX, f32::min);
    let errors = case
        .samples
        .iter()
        .zip(answers)
        .map(|(sample, answer)| (f32::from_bits(case.run(&program, sample)[0]) - answer).abs());
    errors.fold(0.0, |most, error| if error <= most { most } else { error }) / range
}

#[test]
fn the_error_of_a_fast_shader_does_not_grow_with_the_distance() {
    let formulas = "version = 1\noutput = 'all'\n[layers]\nhills = { noise = 'value', seed = 1, frequency = 0.01, octaves = 20, rotate = 30 }\n\
        all.formula = 'sin(0.3 * x + 0.7 * y) + mod(x, 7) / 7 + pow(abs(hills), 1.5) + exp(hills) + cos(9 * hills)'";
    for whole in [0, 1_000_000_000] {
        let around = |dimensions: usize| {
            let random = &mut Random::new(4);
            let mut coordinate = |axis: usize| {
                (if axis == 1 && dimensions == 3 { 0 } else { whole }, random.between(-2000.0, 2000.0) as f32)
            };
            (0..40).map(|_| (0..dimensions).map(&mut coordinate).collect()).collect::<Vec<_>>()
        };
        let own = Case::new("formulas", Noise::from_recipe(formulas).unwrap(), &around(2));
        for case in cases::built_in(around).iter().chain(&own) {
            assert!(fast_error(case) < 1e-4, "{} at {whole}: {:e}", case.name, fast_error(case));
        }
    }
}
