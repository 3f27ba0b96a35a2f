//! Descriptions to test: a named one of each kind, and random ones.

use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Distance, Feature, Fractal, Generator, Gradients, table_from_seed};

use super::{Random, language};

pub const FBM: Fractal = Fractal { octaves: 3, lacunarity: 2.0, gain: 0.5, fold: 0, damping: None };

/// Every generator with every setting.
pub fn generators(seed: u64) -> Vec<(String, Spec)> {
    let mut all = vec![
        ("perlin".to_string(), Generator::Perlin(seed)),
        ("simplex".into(), Generator::Simplex(seed)),
        ("value".into(), Generator::Value(seed)),
    ];
    for gradients in [Gradients::Unit, Gradients::Compass, Gradients::Diagonal, Gradients::Mod12] {
        all.push((format!("classic-{gradients:?}"), Generator::Classic(table_from_seed(seed), gradients)));
    }
    for distance in [Distance::Euclidean, Distance::Squared, Distance::Manhattan, Distance::Chebyshev] {
        for feature in [Feature::Nearest, Feature::Second, Feature::Difference, Feature::Value] {
            all.push((
                format!("cellular-{feature:?}-{distance:?}"),
                Generator::Cellular(seed, feature, distance, 1.0),
            ));
        }
    }
    // With no jitter, whole-number positions are full of ties.
    all.push(("cellular-even".into(), Generator::Cellular(seed, Feature::Value, Distance::Euclidean, 0.0)));
    all.push(("cellular-half".into(), Generator::Cellular(seed, Feature::Second, Distance::Chebyshev, 0.5)));
    all.into_iter().map(|(name, generator)| (name.to_lowercase(), Spec::Generator(generator))).collect()
}

/// One generator of each kind.
pub fn kinds(seed: u64) -> Vec<(String, Spec)> {
    let names = ["perlin", "simplex", "value", "classic-unit", "cellular-nearest-euclidean"];
    generators(seed).into_iter().filter(|(name, _)| names.contains(&&name[..])).collect()
}

pub fn scaled(spec: &Spec, frequency: f32) -> Spec {
    Spec::Frequency(Box::new(spec.clone()), [frequency; 4])
}

/// Every fractal and period over each kind of generator, and every other step.
pub fn compositions(seed: u64) -> Vec<(String, Spec)> {
    let mut all = Vec::new();
    for (name, spec) in kinds(seed) {
        let base = || Box::new(Spec::Frequency(Box::new(spec.clone()), [0.037, 0.0625, -0.11, 0.3]));
        let mut add = |kind: &str, spec| all.push((format!("{name}-{kind}"), spec));
        add("fbm", Spec::Fractal(base(), Fractal { lacunarity: 2.17, gain: 0.45, ..FBM }));
        add("ridged", Spec::Fractal(base(), Fractal { fold: -1, ..FBM }));
        add("billow", Spec::Fractal(base(), Fractal { fold: 1, ..FBM }));
        add("period", Spec::Fractal(Box::new(Spec::Period(base(), [3, 2, 300, 1])), FBM));
        add("reseeded", Spec::Reseed(base(), u64::MAX));
        if ["perlin", "simplex", "value"].contains(&&name[..]) {
            add("eroded", Spec::Fractal(base(), Fractal { damping: Some(0.7), ..FBM }));
        }
    }
    let [a, b, c] =
        [(Generator::Perlin(seed), 0.05), (Generator::Simplex(seed), 0.031), (Generator::Value(seed), 0.125)]
            .map(|(generator, frequency)| {
                move || Box::new(scaled(&Spec::Generator(generator.clone()), frequency))
            });
    let warped = || Box::new(Spec::Warp(a(), b(), 9.0));
    let steps = [
        ("add", Spec::Add(a(), b())),
        ("subtract", Spec::Subtract(Box::new(Spec::Constant(0.25)), b())),
        ("multiply", Spec::Multiply(a(), c())),
        ("min", Spec::Min(a(), b())),
        ("max", Spec::Max(a(), Box::new(Spec::Constant(0.0)))),
        ("blend", Spec::Blend(a(), b(), c())),
        ("abs", Spec::Abs(a())),
        ("clamp", Spec::Clamp(a(), -0.2, 0.3)),
        ("remap", Spec::Remap(a(), [-1.0, 1.0], [100.0, -7.0])),
        ("curve", Spec::Curve(a(), vec![[-0.6, -1.0], [-0.1, 0.0], [0.2, 0.1], [0.3, 0.8], [0.5, 0.4]])),
        ("terrace", Spec::Terrace(a(), 0.15, 0.4)),
        ("shift", scaled(&Spec::Shift(a(), [0.3, -1e9, 7.0, 0.5]), 1.5)),
        ("coordinate", Spec::Subtract(a(), Box::new(scaled(&Spec::Coordinate(1), 0.01)))),
        ("tile", Spec::Tile(Box::new(Spec::Add(a(), c())), [40.0, 80.0, 0.0, 0.0])),
        ("warp", *warped()),
        ("warp-nested", scaled(&Spec::Warp(warped(), warped(), -4.0), 0.7)),
        ("ridged-warp", Spec::Fractal(warped(), Fractal { fold: -1, ..FBM })),
        ("fbm-nested", Spec::Fractal(Box::new(Spec::Fractal(a(), Fractal { fold: 1, ..FBM })), FBM)),
    ];
    all.extend(steps.map(|(name, spec)| (name.to_string(), spec)));
    all
}

/// A random description. `build` may refuse it, for a period that cannot be kept.
pub fn random(random: &mut Random, depth: u32) -> Spec {
    let number = |random: &mut Random| {
        let any = random.between(-2.0, 2.0) as f32;
        random.pick(&[any, any, any, any, any, 0.0, -0.0, 1.0, -1e-41, 3e38])
    };
    if depth == 0 {
        let seed = random.word();
        let generator = if random.below(4) == 0 {
            random.pick(&generators(seed)).1
        } else {
            language::generator(random, seed)
        };
        return match random.below(10) {
            0 => Spec::Constant(number(random)),
            1 => Spec::Coordinate(random.below(4)),
            _ => Spec::Frequency(
                Box::new(generator),
                [(); 4].map(|()| random.pick(&[0.01, 0.037, 0.125, -0.2, 1.0, 3.3, 0.0])),
            ),
        };
    }
    let part = |random: &mut Random| {
        let depth = random.below(depth as usize) as u32;
        Box::new(self::random(random, depth))
    };
    let a = Box::new(self::random(random, depth - 1));
    match random.below(33) {
        21.. => language::step(random, a, &mut |random| *part(random)),
        0..=3 => {
            let (octaves, fold) = (1 + random.below(3) as u32, random.pick(&[0, 0, -1, 1]));
            let damping = (depth == 1 && random.below(3) == 0).then(|| number(random).abs());
            Spec::Fractal(
                a,
                Fractal {
                    octaves,
                    lacunarity: random.pick(&[2.0, 3.0, 1.93, 0.5]),
                    gain: random.pick(&[0.5, 0.0, 1.7]),
                    fold,
                    damping,
                },
            )
        }
        4 | 5 => Spec::Period(a, [(); 4].map(|()| random.pick(&[0, 1, 2, 2, 5, 64, 300, 5_000_000]))),
        6 => Spec::Frequency(a, [(); 4].map(|()| number(random))),
        7 => Spec::Reseed(a, random.word()),
        8 => Spec::Shift(a, [(); 4].map(|()| random.pick(&[0.0, 0.3, -1e9, 1e300]))),
        9 | 10 => Spec::Warp(a, part(random), number(random) * random.pick(&[1.0, 0.5])),
        11 => Spec::Add(a, part(random)),
        12 => Spec::Subtract(a, part(random)),
        13 => Spec::Multiply(a, part(random)),
        14 => Spec::Min(a, part(random)),
        15 => Spec::Max(a, part(random)),
        16 => Spec::Blend(a, part(random), part(random)),
        17 => {
            random.pick(&[Spec::Abs(a.clone()), Spec::Clamp(a.clone(), -0.0, 0.0), Spec::Clamp(a, -0.3, 0.5)])
        }
        18 => Spec::Remap(a, [number(random), 0.7], [number(random), number(random)]),
        19 => Spec::Curve(a, [-0.7, -0.2, 0.0, 0.4].map(|x| [x, number(random).min(1e30)]).to_vec()),
        _ => Spec::Terrace(a, random.pick(&[0.1, 0.25, 1e-30]), random.pick(&[0.0, 0.3, 1.0])),
    }
}
