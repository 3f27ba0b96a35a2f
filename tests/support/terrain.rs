//! A named description for each of the steps that whole worlds need.

use scalar_reference::latest::{Filter, Gullies, Image, Noise as Spec};
use scalar_reference::{Fractal, Function, Generator, Outside};

use super::Random;
use super::catalogue::{FBM, scaled};

pub fn compositions(seed: u64) -> Vec<(String, Spec)> {
    let of = |generator: Generator, frequency| Box::new(scaled(&Spec::Generator(generator), frequency));
    let (a, b) = (|| of(Generator::Perlin(seed), 0.05), || of(Generator::Simplex(seed), 0.031));
    let fbm = |spec, fold| Box::new(Spec::Fractal(spec, Fractal { fold, ..FBM }));
    let kept = |spec| Box::new(Spec::KeepDetail(spec));
    let smoothstep = |low, high| Spec::Apply(Function::Smoothstep, vec![low, high, *a()]);
    let (apply, number) = (Spec::Apply, Spec::Constant);
    let times = |spec, by| Spec::Multiply(spec, Box::new(number(by)));
    let biomes = |operands: [Spec; 4], blend| {
        let places = [[0.5, -0.25], [-0.375, 0.125], [0.0, 0.5], [0.125, -0.125]].map(Vec::from);
        Spec::Nearest(vec![*a(), *b()], places.into_iter().zip(operands).collect(), blend)
    };
    let (numbers, mixed) = ([3.0, -1.0, 0.5, 7.0].map(number), || [*b(), number(2.0), *fbm(a(), 0), *b()]);
    let picture = |size: &[usize], filter, outside| {
        Spec::Image(Image { span: [9.0, 0.0, 3.5, 0.0], ..image(size, filter, outside) })
    };
    let gullies = |depth| Box::new(Gullies { map: times(fbm(a(), 0), 9.0), size: 8.0, depth, octaves: 3 });
    let map = |spec| Spec::Axes(Box::new(spec), vec![0, 1]);
    let all = [
        ("keep-detail", Spec::Finest(Box::new(Spec::Add(kept(fbm(a(), 0)), fbm(b(), 0))), 11.0)),
        ("keep-detail-ridged", Spec::Finest(fbm(kept(a()), -1), 11.0)),
        ("keep-detail-own", Spec::Finest(kept(Box::new(Spec::Finest(fbm(a(), 0), 7.0))), 30.0)),
        ("smoothstep", smoothstep(Spec::Constant(-0.4), Spec::Constant(0.5))),
        (
            "smoothstep-falling",
            smoothstep(Spec::Add(b(), Box::new(Spec::Constant(1.25))), Spec::Constant(-0.3)),
        ),
        ("lerp", apply(Function::Lerp, vec![*a(), number(2.0), times(b(), 3.0)])),
        ("if", apply(Function::If, vec![apply(Function::LessThan, vec![*a(), *b()]), *a(), times(b(), 3.0)])),
        ("at-most", apply(Function::AtMost, vec![*a(), *b()])),
        ("greater-than", apply(Function::GreaterThan, vec![*a(), number(0.1)])),
        ("at-least", apply(Function::AtLeast, vec![*a(), *b()])),
        ("sign", apply(Function::Sign, vec![*a()])),
        ("mod", apply(Function::Mod, vec![times(a(), 9.0), Spec::Add(b(), Box::new(number(-2.0)))])),
        ("exp", apply(Function::Exp, vec![times(a(), 3.0)])),
        ("log", apply(Function::Log, vec![Spec::Add(a(), Box::new(number(1.5)))])),
        ("ceil", apply(Function::Ceil, vec![times(a(), 3.0)])),
        ("round", apply(Function::Round, vec![times(a(), 3.0)])),
        ("tan", apply(Function::Tan, vec![*a()])),
        ("atan2", apply(Function::Atan2, vec![*a(), Spec::Add(b(), Box::new(number(1.25)))])),
        ("altitude", scaled(&Spec::Altitude(20.0), 0.5)),
        ("amplitudes", Spec::Amplitudes(fbm(a(), 0), vec![1.0, 0.0, 3.0])),
        (
            "amplitudes-weighted",
            Spec::Amplitudes(Box::new(Spec::Weighted(a(), FBM, 0.5, None)), vec![2.0, 0.0, 3.0]),
        ),
        ("spline", Spec::Spline(a(), vec![(-0.5, *b(), 0.0), (0.0, number(1.0), 0.0), (0.25, *a(), 0.0)])),
        (
            "spline-slopes",
            Spec::Spline(a(), vec![(-1.0, *b(), 2.0), (0.0, number(1.0), -0.5), (1.0, *a(), 0.0)]),
        ),
        ("nearest-numbers", biomes(numbers.clone(), 0.0)),
        ("nearest-numbers-blended", biomes(numbers, 0.5)),
        ("nearest", biomes(mixed(), 0.0)),
        ("nearest-blended", biomes(mixed(), 0.5)),
        ("dx", Spec::Derivative(fbm(a(), 0), 0)),
        ("dz-scaled", scaled(&Spec::Derivative(Box::new(Spec::Warp(a(), b(), 5.0)), 2), 0.5)),
        ("dx-dy", Spec::Derivative(Box::new(Spec::Derivative(b(), 0)), 1)),
        ("slope", Spec::Add(a(), Box::new(Spec::Slope(a())))),
        ("image", picture(&[5, 3], Filter::Cubic, Outside::Clamp)),
        ("image-repeat", picture(&[5, 3], Filter::Cubic, Outside::Repeat)),
        ("image-linear", picture(&[4, 3, 2], Filter::Linear, Outside::Value(-2.0))),
        ("image-nearest", picture(&[7], Filter::Nearest, Outside::Repeat)),
        ("interpolate", Spec::Interpolate(fbm(a(), 0), [4.0, 8.0, 4.0, 0.0], Filter::Linear)),
        ("interpolate-cubic", Spec::Interpolate(b(), [3.0, 0.0, 0.7, 0.0], Filter::Cubic)),
        ("gullies", Spec::Gullies(gullies(number(0.5)))),
        ("gullies-varied", map(Spec::Finest(Box::new(Spec::Gullies(gullies(Spec::Abs(b())))), 2.5))),
        ("gullies-tiled", Spec::Tile(Box::new(Spec::Gullies(gullies(number(0.5)))), [40.0, 60.0, 0.0, 0.0])),
        ("crests", map(Spec::Crests(gullies(number(0.5))))),
    ];
    all.map(|(name, spec)| (name.to_string(), spec)).into()
}

/// Its pixels are eighths from -½ to ¾.
pub fn image(size: &[usize], filter: Filter, outside: Outside) -> Image {
    let samples =
        (0..size.iter().product()).map(|place: usize| (place * place % 11) as f32 / 8.0 - 0.5).collect();
    Image { size: size.into(), samples, span: [0.0; 4], filter, outside }
}

/// One of these steps on `a`, with any other operands from `part`.
pub fn step(random: &mut Random, a: Box<Spec>, part: &mut dyn FnMut(&mut Random) -> Spec) -> Spec {
    let kinds = [*a.clone(), part(random), Spec::Constant(-0.0), Spec::Constant(1.5), Spec::Constant(-3e38)];
    let is_plain =
        !["Derivative", "Slope", "Interpolate", "Gullies"].iter().any(|name| format!("{a:?}").contains(name));
    match random.below(11) {
        8 => {
            let (filter, outside) = (
                random.pick(&[Filter::Cubic, Filter::Linear, Filter::Nearest, Filter::Smooth]),
                random.pick(&[Outside::Clamp, Outside::Repeat, Outside::Value(0.0)]),
            );
            let span = random.pick(&[[0.0; 4], [40.0, 25.0, 0.3, 0.0]]);
            let size: &[usize] = random.pick(&[&[3][..], &[4, 2], &[1, 5], &[2, 2, 2]]);
            Spec::Multiply(a, Box::new(Spec::Image(Image { span, ..image(size, filter, outside) })))
        }
        9 if is_plain => match random.below(3) {
            0 => Spec::Interpolate(a, [2.5, 0.0, 0.0, 0.0], Filter::Cubic),
            _ => Spec::Interpolate(
                a,
                random.pick(&[[4.0, 8.0, 4.0, 0.0], [0.0, 0.3, 0.0, 2.0]]),
                Filter::Linear,
            ),
        },
        10 if is_plain => {
            let gullies = Box::new(Gullies {
                map: *a,
                size: random.pick(&[0.7, 9.0]),
                depth: random.pick(&kinds[2..]),
                octaves: 2,
            });
            Spec::Axes(
                Box::new(random.pick(&[Spec::Gullies, Spec::Gullies, Spec::Crests])(gullies)),
                vec![0, 1 + random.below(2)],
            )
        }
        // The reference samples the input up to 36 times for each, so they do not nest here.
        6 | 7 if is_plain => match random.below(4) {
            3 => Spec::Slope(a),
            axis => Spec::Derivative(a, axis),
        },
        0 => Spec::Add(a, Box::new(scaled(&Spec::Altitude(random.pick(&[0.0, 0.4, 1e9])), 0.01))),
        1 => {
            let fractal = Fractal { fold: random.pick(&[0, 0, -1, 2]), ..FBM };
            let factors =
                random.pick(&[[1.0, 0.0, 2.0], [0.0, 0.5, 0.0], [0.0, 1.0, 1.0], [3.0, 1.0, 1e-30]]);
            Spec::Amplitudes(Box::new(Spec::Fractal(a, fractal)), factors.into())
        }
        2 | 3 => {
            let (count, slopes) = (2 + random.below(5), random.pick(&[[0.0; 3], [0.0, 2.0, -0.5]]));
            let point = |place: usize| (place as f32 * 0.25 - 0.5, random.pick(&kinds), random.pick(&slopes));
            Spec::Spline(a, (0..count).map(point).collect())
        }
        _ => {
            let maps = [*a, part(random)][..1 + random.below(2)].to_vec();
            let point = |random: &mut Random| {
                ((0..maps.len()).map(|_| random.below(9) as f32 * 0.125 - 0.5).collect(), random.pick(&kinds))
            };
            let points = (0..1 + random.below(6)).map(|_| point(random)).collect();
            Spec::Nearest(maps, points, random.pick(&[0.0, 0.0, 0.2, 5.0, 1e-15]))
        }
    }
}
