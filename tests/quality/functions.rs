//! The functions of formulas are accurate, and defined everywhere.

use lanenoise::Noise;

use crate::support::{Random, fill_points};

fn values(function: impl Fn(Noise, Noise) -> Noise, operands: &[[f32; 2]]) -> Vec<f32> {
    let lists = [0, 1].map(|side| operands.iter().map(|pair| f64::from(pair[side])).collect());
    fill_points(&function(Noise::coordinate(0), Noise::coordinate(1)).build().unwrap(), &lists)
}

/// The platform's `f64` functions are far closer than this needs.
fn assert_within(
    most_ulps: f64,
    function: fn(Noise, Noise) -> Noise,
    exact: fn(f64, f64) -> f64,
    operands: &[[f32; 2]],
) {
    for (got, &[a, b]) in values(function, operands).into_iter().zip(operands) {
        let want = exact(a.into(), b.into()).clamp(f32::MIN.into(), f32::MAX.into());
        let size = (want.abs() as f32).max(f32::MIN_POSITIVE);
        let ulps =
            (f64::from(got) - want).abs() / f64::from(size.next_up().min(f32::MAX) - size.next_down()) * 2.0;
        assert!(ulps <= most_ulps, "{got:e} for {a:e} and {b:e} is {ulps} units from {want:e}");
    }
}

fn any(random: &mut Random) -> f32 {
    f32::from_bits(random.word() as u32 % 0x7F80_0000) * random.pick(&[1.0, -1.0])
}

#[test]
fn sine_and_cosine_are_close_at_any_size_and_next_to_their_zeros() {
    let mut random = Random::new(1);
    let mut angles: Vec<f32> =
        (0..100_000).flat_map(|_| [any(&mut random), random.between(-50.0, 50.0) as f32]).collect();
    angles.extend((1..50_000).map(|turns| (f64::from(turns) * std::f64::consts::FRAC_PI_2) as f32));
    // These two are within 5e-9 of a quarter turn.
    angles.extend([252.898_21, 7.729_179e28, f32::MAX, 16_777_215.0, 16_777_216.0]);
    let operands: Vec<[f32; 2]> = angles.into_iter().map(|angle| [angle, 0.0]).collect();
    assert_within(2.0, |a, _| a.sin(), |a, _| a.sin(), &operands);
    assert_within(2.0, |a, _| a.cos(), |a, _| a.cos(), &operands);
}

#[test]
fn powers_and_lengths_are_close_at_any_size() {
    let mut random = Random::new(2);
    let mut operands = Vec::new();
    for _ in 0..50_000 {
        let (near_one, modest) = (1.0 + random.between(-1e-5, 1e-5) as f32, random.between(-3.0, 3.0) as f32);
        operands.extend([
            [any(&mut random).abs(), modest],
            [any(&mut random).abs(), any(&mut random)],
            [near_one, modest * 3e6],
            [modest, random.below(60) as f32 - 30.0],
        ]);
    }
    assert_within(0.7, |a, b| a.pow(b), f64::powf, &operands);
    assert_within(2.0, |a, b| Noise::length([a, b]), f64::hypot, &operands);
}

#[test]
fn exponentials_logarithms_tangents_and_angles_are_close_at_any_size() {
    let mut random = Random::new(3);
    let mut operands = Vec::new();
    for _ in 0..100_000 {
        let [wide, near, modest] = [104.0, 1e-3, 3.0].map(|reach| random.between(-reach, reach) as f32);
        let huge = any(&mut random);
        operands.extend([
            [huge, any(&mut random)],
            [huge, huge * near * 1e3],
            [wide, modest],
            [1.0 + near, modest],
            [modest, 1.0],
        ]);
    }
    operands.retain(|pair| pair[1].is_finite() && pair[0] != 0.0);
    assert_within(1.5, |a, _| a.exp(), |a, _| a.exp(), &operands);
    assert_within(1.5, |a, _| a.abs().log(), |a, _| a.abs().ln(), &operands);
    assert_within(4.0, |a, _| a.tan(), |a, _| a.tan(), &operands);
    assert_within(3.0, |a, b| a.atan2(b), f64::atan2, &operands);
}

#[test]
fn a_remainder_has_the_divisors_sign_and_is_exact_for_whole_numbers() {
    let mut random = Random::new(4);
    let mut whole = |bits: u32| (random.word() as i32 >> (32 - bits)) as f32;
    let mut operands: Vec<[f32; 2]> =
        (0..50_000).map(|i| [whole(25) * 2f32.powi(i % 100), whole(2 + i as u32 % 22)]).collect();
    operands.retain(|pair| pair[1] != 0.0);
    for (got, [a, b]) in values(|a, b| a.modulo(b), &operands).into_iter().zip(operands) {
        let want = ((a as i128 % b as i128) + b as i128) % b as i128;
        assert_eq!(got, want as f32, "{a} mod {b}");
    }
    let edges = [[5.5, 2.0], [-0.5, 2.0], [0.5, -2.0], [-1e-20, 1.0], [3.0, 0.0], [f32::MAX, 1e-45]];
    assert_eq!(values(|a, b| a.modulo(b), &edges), [1.5, 1.5, -1.5, 1f32.next_down(), 0.0, 0.0]);
}

#[test]
fn tests_roundings_and_mixes_have_their_documented_edges() {
    use std::f32::consts::{FRAC_PI_2, PI};
    let at = |function: fn(Noise) -> Noise, all: &[f32]| {
        values(|a, _| function(a), &all.iter().map(|&a| [a, 0.0]).collect::<Vec<_>>())
    };
    assert_eq!(
        at(Noise::round, &[0.5, -0.5, 2.5, 0.5f32.next_down(), 8_388_609.0]),
        [1.0, -1.0, 3.0, 0.0, 8_388_609.0]
    );
    assert_eq!(at(Noise::ceil, &[0.1, -0.9, 2.0]), [1.0, 0.0, 2.0]);
    assert_eq!(at(Noise::sign, &[-1e-45, -0.0, 7.0]), [-1.0, 0.0, 1.0]);
    assert_eq!(at(Noise::exp, &[0.0, f32::MIN, 89.0]), [1.0, 0.0, f32::MAX]);
    assert_eq!(at(Noise::log, &[1.0, 0.0, -3.0]), [0.0, f32::MIN, f32::MIN]);
    assert_eq!(at(|a| a.choose(1.0, 2.0), &[-3.0, -0.0, 1e-45]), [1.0, 2.0, 1.0]);
    assert_eq!(
        at(|t| Noise::constant(10.0).lerp(20.0, t), &[-1.0, 0.0, 0.5, 1.0, 3.0]),
        [0.0, 10.0, 15.0, 20.0, 40.0]
    );
    let pairs = [[-1.0, 0.0], [-0.0, 0.0], [1.0, 0.0]];
    assert_eq!(values(|a, b| a.less_than(b), &pairs), [1.0, 0.0, 0.0]);
    assert_eq!(values(|a, b| a.at_most(b), &pairs), [1.0, 1.0, 0.0]);
    assert_eq!(values(|a, b| a.greater_than(b), &pairs), [0.0, 0.0, 1.0]);
    assert_eq!(values(|a, b| a.at_least(b), &pairs), [0.0, 1.0, 1.0]);
    assert_eq!(
        values(|y, x| y.atan2(x), &[[0.0, 0.0], [0.0, -1.0], [-0.0, -1.0], [-2.0, 0.0]]),
        [0.0, PI, PI, -FRAC_PI_2]
    );
}

#[test]
fn what_has_no_value_in_mathematics_has_the_documented_one() {
    const MAX: f32 = f32::MAX;
    assert_eq!(
        values(|a, b| a / b, &[[0.0, 0.0], [1.0, 0.0], [1.0, -0.0], [-1.0, 0.0], [MAX, 0.5]]),
        [0.0, MAX, MAX, -MAX, MAX]
    );
    assert_eq!(values(|a, _| a.sqrt(), &[[-4.0, 0.0], [9.0, 0.0]]), [0.0, 3.0]);
    let powers = [
        [0.0, 0.0],
        [0.0, 2.5],
        [0.0, -1.0],
        [-8.0, 0.5],
        [-2.0, 3.0],
        [-2.0, -2.0],
        [10.0, 3.0],
        [-9.0, 99.0],
    ];
    assert_eq!(values(|a, b| a.pow(b), &powers), [1.0, 0.0, MAX, 0.0, -8.0, 0.25, 1000.0, -MAX]);
    assert_eq!(
        values(|a, _| a.fract(), &[[-1e-20, 0.0], [-0.25, 0.0], [MAX, 0.0]]),
        [1f32.next_down(), 0.75, 0.0]
    );
    assert_eq!(values(|a, b| b.step(a), &[[1.0, 1.0], [1.0, 0.9], [0.0, -0.0]]), [1.0, 0.0, 1.0]);
    assert_eq!(
        values(|a, width| a.smooth_min(1.0, width), &[[1.0, 2.0], [1.0, 0.0], [1.0, -1.0], [3.0, 2.0]]),
        [0.5, 1.0, 1.0, 1.0]
    );
    let x = || Noise::coordinate(0);
    for singular in [x().sqrt(), 1.0 / x(), x().pow(0.5), Noise::length([x(), x()])] {
        assert_eq!(singular.build().unwrap().at_with_gradient([0.0]).1, [0.0], "{singular:?}");
    }
}

#[test]
fn smoothstep_rises_falls_or_jumps_as_its_edges_say() {
    let between = |low: f32, high: f32, at: &[f32]| {
        values(|a, _| a.smoothstep(low, high), &at.iter().map(|&at| [at, 0.0]).collect::<Vec<_>>())
    };
    let at = [f32::MIN, 2.0, 3.0, 4.0, 6.0, f32::MAX];
    assert_eq!(between(2.0, 6.0, &at), [0.0, 0.0, 0.15625, 0.5, 1.0, 1.0]);
    assert_eq!(between(6.0, 2.0, &at), [1.0, 1.0, 0.84375, 0.5, 0.0, 0.0]);
    assert_eq!(between(3.0, 3.0, &at), [0.0, 0.0, 1.0, 1.0, 1.0, 1.0]);
    assert_eq!(between(f32::MIN, f32::MAX, &[f32::MIN, f32::MAX]), [0.0, 1.0]);

    let just_below_one: Vec<f32> = (1..100_000).map(|ulps| f32::from_bits(1f32.to_bits() - ulps)).collect();
    assert!(between(0.0, 1.0, &just_below_one).iter().all(|&value| value <= 1.0));

    let field = Noise::coordinate(0).smoothstep(2.0, 6.0).build().unwrap();
    assert_eq!([2.0, 4.0, 6.0].map(|x| field.at_with_gradient([x]).1), [[0.0], [0.375], [0.0]]);
    assert_eq!(field.range([7.0], [9.0]).unwrap(), (1.0, 1.0));
}
