//! A named description for each function, each way to move the position, and each further generator and fractal.

use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Distance, Feature, Fractal, Function, Generator, Gradients, table_from_seed};

use super::Random;
use super::catalogue::{self, FBM, scaled};

pub const FUNCTIONS: [(Function, usize); 28] = {
    use Function::*;
    [
        (Divide, 2),
        (Sqrt, 1),
        (Pow, 2),
        (Floor, 1),
        (Fract, 1),
        (Sin, 1),
        (Cos, 1),
        (Step, 2),
        (Length, 2),
        (Length, 3),
        (Length, 4),
        (SmoothMin, 3),
        (SmoothMax, 3),
        (Smoothstep, 3),
        (Lerp, 3),
        (If, 3),
        (LessThan, 2),
        (AtMost, 2),
        (GreaterThan, 2),
        (AtLeast, 2),
        (Sign, 1),
        (Mod, 2),
        (Exp, 1),
        (Log, 1),
        (Ceil, 1),
        (Round, 1),
        (Tan, 1),
        (Atan2, 2),
    ]
};

pub fn generators(seed: u64) -> Vec<(String, Spec)> {
    let cellular = |feature, jitter| Generator::Cellular(seed, feature, Distance::Euclidean, jitter);
    let mut all = vec![
        ("smooth".to_string(), Generator::Smooth(seed)),
        ("white".into(), Generator::White(seed)),
        ("cellular-edge".into(), cellular(Feature::Edge, 1.0)),
        ("cellular-edge-even".into(), cellular(Feature::Edge, 0.0)),
    ];
    for (name, generator) in [
        ("perlin", Generator::Perlin(seed)),
        ("value", Generator::Value(seed)),
        ("classic", Generator::Classic(table_from_seed(seed), Gradients::Unit)),
        ("cellular", cellular(Feature::Nearest, 1.0)),
    ] {
        all.push((format!("{name}-staggered"), Generator::Staggered(Box::new(generator))));
    }
    all.push(("simplex-tilted".into(), Generator::Tilted(Box::new(Generator::Simplex(seed)))));
    all.into_iter().map(|(name, generator)| (name, Spec::Generator(generator))).collect()
}

pub fn compositions(seed: u64) -> Vec<(String, Spec)> {
    let of = |generator: Generator, frequency| Box::new(scaled(&Spec::Generator(generator), frequency));
    let (a, b, c) = (
        || of(Generator::Perlin(seed), 0.05),
        || of(Generator::Simplex(seed), 0.031),
        || of(Generator::Value(seed), 0.125),
    );
    let stretched = |generator| {
        Box::new(Spec::Frequency(Box::new(Spec::Generator(generator)), [0.037, 0.0625, -0.11, 0.3]))
    };
    let cells = || Generator::Cellular(seed, Feature::Nearest, Distance::Euclidean, 1.0);
    let tilted =
        || stretched(Generator::Tilted(Box::new(Generator::Staggered(Box::new(Generator::Perlin(seed))))));
    let times = |spec, by| Spec::Multiply(spec, Box::new(Spec::Constant(by)));
    let plus = |spec, by| Spec::Add(spec, Box::new(Spec::Constant(by)));
    let fbm = |spec, fold| Box::new(Spec::Fractal(spec, Fractal { fold, ..FBM }));
    let eroded = |spec| Spec::Fractal(spec, Fractal { damping: Some(0.7), ..FBM });
    let (x, y, apply) = (Spec::Coordinate(0), Spec::Coordinate(1), Spec::Apply);
    let all = [
        ("divide", apply(Function::Divide, vec![*a(), plus(b(), 1.5)])),
        ("divide-by", apply(Function::Divide, vec![*a(), Spec::Constant(-3.0)])),
        ("sqrt", apply(Function::Sqrt, vec![plus(a(), 0.5)])),
        ("pow", apply(Function::Pow, vec![plus(a(), 1.1), times(b(), 3.0)])),
        ("pow-2", apply(Function::Pow, vec![*a(), Spec::Constant(2.0)])),
        ("pow-3", apply(Function::Pow, vec![*a(), Spec::Constant(3.0)])),
        ("floor", apply(Function::Floor, vec![times(a(), 3.0)])),
        ("fract", apply(Function::Fract, vec![times(a(), 3.0)])),
        ("sin", apply(Function::Sin, vec![scaled(&x, 0.1)])),
        ("cos", apply(Function::Cos, vec![times(a(), 9.0)])),
        ("step", apply(Function::Step, vec![*a(), *b()])),
        ("length-2", apply(Function::Length, vec![*a(), *b()])),
        ("length-3", apply(Function::Length, vec![*a(), *b(), scaled(&y, 0.01)])),
        ("length-4", apply(Function::Length, vec![*a(), *b(), *c(), Spec::Constant(0.5)])),
        ("smooth-min", apply(Function::SmoothMin, vec![*a(), *b(), Spec::Constant(0.4)])),
        ("smooth-max", apply(Function::SmoothMax, vec![*a(), *b(), plus(c(), 0.5)])),
        ("axes-xz", Spec::Axes(fbm(b(), 0), vec![0, 2])),
        ("axes-zwx", Spec::Frequency(Box::new(Spec::Axes(a(), vec![2, 3, 0])), [0.5, 2.0, 1.5, -1.0])),
        ("axes-y", Spec::Axes(c(), vec![1])),
        ("rotate", Spec::Rotate(fbm(stretched(Generator::Perlin(seed)), 0), [0.0, 0.0, 1.0], 30.0)),
        ("rotate-quarter", Spec::Rotate(b(), [0.0, 0.0, 1.0], -270.0)),
        ("rotate-about", scaled(&Spec::Rotate(a(), [1.0, -2.0, 0.5], 140.0), 1.5)),
        ("position-1", Spec::Position(a(), vec![times(b(), 40.0)])),
        ("position-3", Spec::Position(b(), vec![y.clone(), times(a(), 30.0), x.clone()])),
        ("warp-axes", Spec::WarpAxes(a(), vec![*b(), Spec::Constant(0.0), *c()], 9.0)),
        ("cellular-lookup", Spec::Lookup(stretched(cells()), a())),
        (
            "cellular-lookup-staggered",
            Spec::Lookup(of(Generator::Staggered(Box::new(cells())), 0.025), Box::new(x)),
        ),
        (
            "smooth-period",
            *fbm(Box::new(Spec::Period(stretched(Generator::Smooth(seed)), [3, 2, 300, 1])), 0),
        ),
        ("smooth-eroded", eroded(stretched(Generator::Smooth(seed)))),
        ("tilted-ridged", *fbm(tilted(), -1)),
        ("tilted-eroded", eroded(tilted())),
        ("ping-pong", *fbm(a(), 2)),
        ("weighting", Spec::Weighted(a(), FBM, 0.8, None)),
        (
            "gain-ridged",
            Spec::Weighted(a(), Fractal { fold: -1, ..FBM }, 0.0, Some(Box::new(plus(b(), 0.5)))),
        ),
        ("finest", Spec::Finest(fbm(a(), 0), 7.0)),
        ("finest-ridged", Spec::Finest(fbm(b(), -1), 11.0)),
        ("finest-eroded", Spec::Finest(Box::new(eroded(a())), 7.0)),
        ("finest-cellular", Spec::Finest(fbm(of(cells(), 0.05), 0), 7.0)),
        ("finest-ping-pong", Spec::Finest(fbm(a(), 2), 7.0)),
        (
            "finest-rotated",
            Spec::Finest(Box::new(scaled(&Spec::Rotate(fbm(tilted(), 1), [0.0, 1.0, 1.0], 50.0), 0.5)), 4.0),
        ),
    ];
    all.map(|(name, spec)| (name.to_string(), spec)).into()
}

/// The generators at cells of 8 units, and the compositions.
pub fn all(seed: u64) -> Vec<(String, Spec)> {
    generators(seed)
        .into_iter()
        .map(|(name, spec)| (name, scaled(&spec, 0.125)))
        .chain(compositions(seed))
        .chain(super::terrain::compositions(seed))
        .chain(super::maps::compositions())
        .collect()
}

/// Any generator, perhaps staggered or tilted.
pub fn generator(random: &mut Random, seed: u64) -> Spec {
    let choices = if random.below(2) == 0 { generators(seed) } else { catalogue::kinds(seed) };
    let Spec::Generator(mut generator) = random.pick(&choices).1 else { unreachable!() };
    if random.below(4) == 0 && !matches!(generator, Generator::Tilted(_)) {
        generator = Generator::Staggered(Box::new(generator));
    }
    Spec::Generator(if random.below(6) == 0 { Generator::Tilted(Box::new(generator)) } else { generator })
}

/// One of these steps on `a`, with any other operands from `part`.
pub fn step(random: &mut Random, a: Box<Spec>, part: &mut dyn FnMut(&mut Random) -> Spec) -> Spec {
    let mut some = |random: &mut Random, count: usize| (0..count).map(|_| part(random)).collect::<Vec<_>>();
    let count = 1 + random.below(4);
    match random.below(30) {
        21..=25 => super::terrain::step(random, a, part),
        0..=7 | 26.. => {
            let (function, count) = random.pick(&FUNCTIONS);
            let mut operands = some(random, count - 1);
            if count > 1 && random.below(3) == 0 {
                operands[count - 2] = Spec::Constant(random.pick(&[2.0, 3.0, -1.0, 0.5, 0.25, 0.0]));
            }
            operands.insert(random.below(count), *a);
            Spec::Apply(function, operands)
        }
        8 | 9 => {
            let mut left = vec![0, 1, 2, 3];
            Spec::Axes(
                a,
                (0..count).map(|_| left.remove(random.pick(&[0, 1, 1, 2, 3]) % left.len())).collect(),
            )
        }
        10 | 11 => {
            let axis =
                random.pick(&[[0.0, 0.0, 1.0], [0.0, 0.0, 1.0], [-1.0, 0.0, 0.0], [1e300, 2e300, -1e299]]);
            Spec::Rotate(a, axis, random.pick(&[30.0, -100.5, 90.0, 180.0, 0.0, 1e19]))
        }
        12 => Spec::Position(a, some(random, count)),
        13 => Spec::WarpAxes(a, some(random, count), random.pick(&[20.0, -0.5, 0.0])),
        14 => {
            let distance = random.pick(&[Distance::Euclidean, Distance::Manhattan, Distance::Chebyshev]);
            let cells =
                Generator::Cellular(random.word(), Feature::Nearest, distance, random.pick(&[1.0, 1.0, 0.0]));
            let cells = Box::new(Spec::Generator(
                random.pick(&[cells.clone(), Generator::Staggered(Box::new(cells))]),
            ));
            Spec::Lookup(
                Box::new(Spec::Frequency(cells, [(); 4].map(|()| random.pick(&[0.03, 0.03, -0.5, 0.0])))),
                a,
            )
        }
        15 | 16 => {
            let fractal =
                Fractal { octaves: 1 + random.below(3) as u32, fold: random.pick(&[0, -1, 2]), ..FBM };
            let gain = (random.below(2) == 0).then(|| Box::new(some(random, 1).remove(0)));
            Spec::Weighted(a, fractal, random.pick(&[0.0, 0.6, 1.0]), gain)
        }
        17 => Spec::KeepDetail(a),
        _ => Spec::Finest(a, random.pick(&[0.0, 0.7, 3.0, 6.0, 20.0, 70.0, 400.0])),
    }
}
