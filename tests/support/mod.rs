//! What the test suites share.

#![allow(dead_code)]

pub mod catalogue;
pub mod graphs;
pub mod language;
pub mod maps;
#[cfg(feature = "mesh")]
pub mod meshes;
#[cfg(all(feature = "path", feature = "stamps", feature = "blur"))]
pub mod placed;
#[cfg(feature = "rivers")]
pub mod rivers;
pub mod terrain;

use std::collections::HashMap;
use std::io::Write;
use std::sync::LazyLock;

use lanenoise::{Field, Grid, Image, Kernel, Noise, Outside, Permutation};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Fractal, Function, Generator};

/// Evaluates `$body` with `$d` as the constant `$dimensions`.
#[macro_export]
macro_rules! with_dimensions {
    ($dimensions:expr, $d:ident => $body:expr) => {
        $crate::with_dimensions!(@ $dimensions, $d, $body, 1 2 3 4)
    };
    (@ $dimensions:expr, $d:ident, $body:expr, $($n:literal)*) => {
        match $dimensions {
            $($n => {
                const $d: usize = $n;
                $body
            })*
            other => panic!("{other} dimensions"),
        }
    };
}

/// The kernels to test: all that this CPU has, or those in `LANENOISE_ONLY_KERNELS`. It names those that
/// it skips, and fails if one of them is listed there or in `LANENOISE_EXPECT_KERNELS`.
pub fn kernels() -> Vec<Kernel> {
    static TESTED: LazyLock<Vec<Kernel>> = LazyLock::new(|| {
        let listed = |variable: &str| -> Vec<Kernel> {
            let names = std::env::var(variable).unwrap_or_default();
            names.split_terminator(',').map(|name| name.parse().unwrap()).collect()
        };
        let (only, mut tested) = (listed("LANENOISE_ONLY_KERNELS"), Kernel::available());
        tested.retain(|kernel| only.is_empty() || only.contains(kernel));
        let all = [Kernel::Avx512, Kernel::Avx2, Kernel::Neon, Kernel::Portable, Kernel::Scalar];
        let skipped: Vec<_> = all.into_iter().filter(|kernel| !tested.contains(kernel)).collect();
        // Written directly, because the test harness hides `eprintln!`.
        let report = format!("\nkernels tested: {tested:?}; skipped: {skipped:?}\n");
        std::io::stderr().write_all(report.as_bytes()).unwrap();
        for kernel in [only, listed("LANENOISE_EXPECT_KERNELS")].concat() {
            assert!(tested.contains(&kernel), "the {kernel} kernel was expected, but cannot run");
        }
        tested
    });
    TESTED.clone()
}

/// How many rounds a random test takes. An emulated CPU is so slow that it gets a fifth of them.
pub fn rounds(natively: usize) -> usize {
    if std::env::var_os("LANENOISE_EMULATED").is_some() { natively / 5 } else { natively }
}

/// The field on each kernel.
pub fn fields(noise: &Noise) -> Vec<Field> {
    let field = noise.build().unwrap_or_else(|error| panic!("{noise:?}: {error}"));
    kernels().into_iter().map(|kernel| field.clone().with_kernel(kernel).unwrap()).collect()
}

pub fn fill<const D: usize>(field: &Field, grid: &Grid<D>) -> Vec<f32> {
    let mut values = vec![0.0; grid.samples().unwrap()];
    field.fill_grid(grid, &mut values).unwrap();
    values
}

/// The values at the points, from one list of coordinates per axis.
pub fn fill_points(field: &Field, lists: &[Vec<f64>]) -> Vec<f32> {
    let mut values = vec![0.0; lists[0].len()];
    with_dimensions!(lists.len(), D => field.fill_points::<f64, D>(std::array::from_fn(|i| &lists[i][..]), &mut values).unwrap());
    values
}

pub fn bits(values: &[f32]) -> Vec<u32> {
    values.iter().map(|value| value.to_bits()).collect()
}

pub struct Random(SplitMix64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(SplitMix64::seed_from_u64(seed))
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    pub fn below(&mut self, n: usize) -> usize {
        (self.word() % n as u64) as usize
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn pick<T: Clone>(&mut self, from: &[T]) -> T {
        from[self.below(from.len())].clone()
    }

    /// One list of coordinates within `±reach` per axis.
    pub fn lists(&mut self, dimensions: usize, len: usize, reach: f64) -> Vec<Vec<f64>> {
        (0..dimensions).map(|_| (0..len).map(|_| self.between(-reach, reach)).collect()).collect()
    }
}

/// The library's description of what the reference's describes.
pub fn noise(spec: &Spec) -> Noise {
    translate(spec, &mut noise)
}

/// The same, with equal parts cloned where [`noise`] writes them again.
pub fn cloned(spec: &Spec) -> Noise {
    fn find(spec: &Spec, made: &mut HashMap<String, Noise>) -> Noise {
        let fresh = translate(spec, &mut |part| find(part, made));
        made.entry(format!("{spec:?}")).or_insert(fresh).clone()
    }
    find(spec, &mut HashMap::new())
}

/// The two crates' enums have the same names.
fn same<T: std::str::FromStr<Err = lanenoise::Error>>(name: impl std::fmt::Debug) -> T {
    format!("{name:?}").parse().unwrap()
}

fn generator(spec: &Generator) -> Noise {
    match spec {
        Generator::Perlin(seed) => Noise::perlin(*seed),
        Generator::Simplex(seed) => Noise::simplex(*seed),
        Generator::Smooth(seed) => Noise::smooth(*seed),
        Generator::Value(seed) => Noise::value(*seed),
        Generator::White(seed) => Noise::white(*seed),
        Generator::Classic(table, gradients) => {
            Noise::classic(Permutation::new(table[..].try_into().unwrap()).unwrap())
                .gradients(same(gradients))
        }
        Generator::Cellular(seed, feature, distance, jitter) => {
            Noise::cellular(*seed).feature(same(feature)).distance(same(distance)).jitter(*jitter)
        }
        Generator::Staggered(inner) => generator(inner).stagger(),
        Generator::Tilted(inner) => generator(inner).tilt(),
    }
}

fn fractal(input: Noise, &Fractal { octaves, lacunarity, gain, fold, damping }: &Fractal) -> Noise {
    match (damping, fold) {
        (Some(damping), _) => input.eroded(octaves).damping(damping),
        (_, -1) => input.ridged(octaves),
        (_, 1) => input.billow(octaves),
        (_, 2) => input.ping_pong(octaves),
        _ => input.fbm(octaves),
    }
    .lacunarity(lacunarity)
    .gain(gain)
}

fn function(function: Function, operands: Vec<Noise>) -> Noise {
    let [a, b, c] = std::array::from_fn(|i| operands[i % operands.len()].clone());
    match function {
        Function::Divide => a / b,
        Function::Sqrt => a.sqrt(),
        Function::Pow => a.pow(b),
        Function::Floor => a.floor(),
        Function::Fract => a.fract(),
        Function::Sin => a.sin(),
        Function::Cos => a.cos(),
        Function::Step => b.step(a),
        Function::Length => Noise::length(operands),
        Function::SmoothMin => a.smooth_min(b, c),
        Function::SmoothMax => a.smooth_max(b, c),
        Function::Smoothstep => c.smoothstep(a, b),
        Function::Lerp => a.lerp(b, c),
        Function::If => a.choose(b, c),
        Function::LessThan => a.less_than(b),
        Function::AtMost => a.at_most(b),
        Function::GreaterThan => a.greater_than(b),
        Function::AtLeast => a.at_least(b),
        Function::Sign => a.sign(),
        Function::Mod => a.modulo(b),
        Function::Exp => a.exp(),
        Function::Log => a.log(),
        Function::Ceil => a.ceil(),
        Function::Round => a.round(),
        Function::Tan => a.tan(),
        Function::Atan2 => a.atan2(b),
    }
}

fn translate(spec: &Spec, noise: &mut dyn FnMut(&Spec) -> Noise) -> Noise {
    match spec {
        Spec::Generator(spec) => generator(spec),
        Spec::Constant(value) => Noise::constant(*value),
        Spec::Coordinate(axis) => Noise::coordinate(*axis),
        Spec::Frequency(a, frequency) => noise(a).frequency(*frequency),
        Spec::Period(a, cells) => noise(a).period(*cells),
        Spec::Tile(a, size) => noise(a).tile(*size),
        Spec::Reseed(a, seed) => noise(a).reseed(*seed),
        Spec::Fractal(a, settings) => fractal(noise(a), settings),
        Spec::Weighted(a, settings, weighting, None) => fractal(noise(a), settings).weighting(*weighting),
        Spec::Weighted(a, settings, weighting, Some(gain)) => {
            fractal(noise(a), settings).weighting(*weighting).gain_from(noise(gain))
        }
        Spec::Finest(a, wavelength) => noise(a).finest(*wavelength),
        Spec::KeepDetail(a) => noise(a).keep_detail(),
        Spec::Amplitudes(a, amplitudes) => noise(a).amplitudes(amplitudes.iter().copied()),
        Spec::Derivative(a, axis) => [Noise::dx, Noise::dy, Noise::dz][*axis](noise(a)),
        Spec::Slope(a) => noise(a).slope(),
        Spec::Altitude(radius) => Noise::altitude(*radius),
        Spec::Image(spec) => {
            let image = Image::new(&spec.size, spec.samples.clone()).unwrap();
            Noise::image(image).span(spec.span).filter(same(spec.filter)).outside(side(spec.outside))
        }
        Spec::OutsideAxes(spec, sides) => noise(&Spec::Image(spec.clone())).outside_axes(sides.map(side)),
        Spec::Interpolate(a, cells, filter) => noise(a).interpolate(*cells, same(filter)),
        Spec::Gullies(it) => noise(&it.map).gullies(it.size, noise(&it.depth), it.octaves),
        Spec::Crests(it) => noise(&it.map).gullies(it.size, noise(&it.depth), it.octaves).crests(),
        Spec::Spline(by, points) => {
            Noise::spline(noise(by), points.iter().map(|(x, value, slope)| (*x, noise(value), *slope)))
        }
        Spec::Nearest(maps, points, blend) => {
            let maps: Vec<Noise> = maps.iter().map(&mut *noise).collect();
            Noise::nearest(maps, points.iter().map(|(place, operand)| (place, noise(operand))), *blend)
        }
        Spec::Lookup(a, layer) => noise(a).lookup(noise(layer)),
        Spec::Axes(a, axes) => noise(a).axes(axes.iter().copied()),
        Spec::Rotate(a, axis, degrees) => noise(a).rotate_about(*axis, *degrees),
        Spec::Position(a, coordinates) => noise(a).position(coordinates.iter().map(noise)),
        Spec::WarpAxes(a, by, strength) => noise(a).warp_axes(by.iter().map(noise), *strength),
        Spec::Apply(which, operands) => function(*which, operands.iter().map(noise).collect()),
        Spec::Shift(a, offset) => noise(a).shift(*offset),
        Spec::Warp(a, by, strength) => noise(a).warp(noise(by), *strength),
        Spec::Add(a, b) => noise(a) + noise(b),
        Spec::Subtract(a, b) => noise(a) - noise(b),
        Spec::Multiply(a, b) => noise(a) * noise(b),
        Spec::Min(a, b) => noise(a).min(noise(b)),
        Spec::Max(a, b) => noise(a).max(noise(b)),
        Spec::Blend(a, b, by) => noise(a).blend(noise(b), noise(by)),
        Spec::Abs(a) => noise(a).abs(),
        Spec::Clamp(a, low, high) => noise(a).clamp(*low, *high),
        Spec::Remap(a, from, to) => noise(a).remap(*from, *to),
        Spec::Curve(a, points) => noise(a).curve(points.iter().copied()),
        Spec::Terrace(a, height, ramp) => noise(a).terrace(*height, *ramp),
        #[cfg(all(feature = "path", feature = "stamps", feature = "blur"))]
        Spec::Path(_) | Spec::Along(_) | Spec::Stamps(_) | Spec::Blur(..) => placed::translate(spec, noise),
        #[cfg(feature = "rivers")]
        Spec::Rivers(settings, which) => rivers::translate(settings, *which, noise(&settings.map)),
        other => panic!("{other:?} has no translation"),
    }
}

fn side(spec: scalar_reference::Outside) -> Outside {
    match spec {
        scalar_reference::Outside::Clamp => Outside::Clamp,
        scalar_reference::Outside::Repeat => Outside::Repeat,
        scalar_reference::Outside::Value(value) => Outside::Value(value),
    }
}
