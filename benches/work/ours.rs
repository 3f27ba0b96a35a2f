//! Our side of each race, checked against the reference.

use std::hint::black_box;

use lanenoise::{Coordinate, Field, Grid, Kernel, Noise, Permutation};
use scalar_reference::latest::Noise as Spec;
use scalar_reference::{self as reference, Generator};

use super::cases::{Kind, Runner, SEED, START, Shape, WARP, Work, aligned};

/// The same field, described to the library and to the reference.
fn describe(work: Work, options: &[&str]) -> (Noise, Spec) {
    let seed = u64::from(SEED);
    let part = |kind, octaves| {
        let (noise, spec) = describe(Work { kind, octaves, ..work }, options);
        (noise, Box::new(spec))
    };
    let (noise, generator) = match work.kind {
        Kind::Warped => {
            let (a, b) = (part(Kind::Perlin, work.octaves), part(Kind::Perlin, 4));
            return (a.0.warp(b.0, WARP), Spec::Warp(a.1, b.1, WARP));
        }
        Kind::Composed => {
            let [a, b, c] = [Kind::Perlin, Kind::Simplex, Kind::Value].map(|kind| part(kind, work.octaves));
            return (a.0 + b.0 * c.0, Spec::Add(a.1, Box::new(Spec::Multiply(b.1, c.1))));
        }
        Kind::Perlin if options.contains(&"classic") => (
            Noise::classic(Permutation::from_seed(seed)),
            Generator::Classic(reference::table_from_seed(seed), reference::Gradients::Unit),
        ),
        Kind::Perlin => (Noise::perlin(seed), Generator::Perlin(seed)),
        Kind::Simplex => (Noise::simplex(seed), Generator::Simplex(seed)),
        Kind::Value => (Noise::value(seed), Generator::Value(seed)),
        Kind::Cellular => (
            Noise::cellular(seed),
            Generator::Cellular(seed, reference::Feature::Nearest, reference::Distance::Euclidean, 1.0),
        ),
    };
    let period = if options.contains(&"period") { 100 } else { 0 };
    let spec = Spec::Frequency(
        Box::new(Spec::Period(Box::new(Spec::Generator(generator)), [period; 4])),
        [work.frequency; 4],
    );
    let fractal =
        reference::Fractal { octaves: work.octaves, lacunarity: 2.0, gain: 0.5, fold: 0, damping: None };
    (noise.period(period).frequency(work.frequency).fbm(work.octaves), Spec::Fractal(Box::new(spec), fractal))
}

pub fn runner(work: Work, contender: &str, out: &mut [f32]) -> Option<Runner> {
    let options: Vec<&str> = contender.split('+').collect();
    let kernel: Kernel = options[0].parse().ok()?;
    if options.contains(&"parts") {
        let parts = [Kind::Perlin, Kind::Simplex, Kind::Value]
            .map(|kind| runner(Work { kind, ..work }, options[0], out));
        let mut parts: Vec<Runner> = parts.into_iter().collect::<Option<_>>()?;
        return Some(Box::new(move |out| parts.iter_mut().for_each(|part| part(out))));
    }
    let (noise, spec) = describe(work, &options);
    let field = noise.build().unwrap().with_kernel(kernel).ok()?;
    let mut runner = if work.dimensions() == 2 {
        sampler::<2>(work, field, &options)
    } else {
        sampler::<3>(work, field, &options)
    };
    runner(out);
    for index in (0..out.len()).step_by((out.len() / 50) | 1) {
        let want =
            reference::latest::sample(&spec, &work.position(index).map(f64::from)[..work.dimensions()]).value;
        assert_eq!(out[index].to_bits(), want.to_bits(), "{contender} is wrong on {work}, at sample {index}");
    }
    Some(runner)
}

fn sampler<const D: usize>(work: Work, field: Field, options: &[&str]) -> Runner {
    let gradient = options.contains(&"gradient");
    let mut slopes: [Vec<f32>; D] = std::array::from_fn(|_| Vec::new());
    match work.shape {
        Shape::Grid(size) => {
            let grid =
                Grid::<D>::new(std::array::from_fn(|i| size[i])).start(std::array::from_fn(|i| START[i]));
            Box::new(move |out| match gradient {
                false => field.fill_grid(&grid, out).unwrap(),
                true => field
                    .fill_grid_with_gradient(
                        &grid,
                        out,
                        slopes.each_mut().map(|s| aligned(s, work.samples())),
                    )
                    .unwrap(),
            })
        }
        Shape::Points(_) if options.contains(&"f64") => points::<f64, D>(work, field, gradient, slopes),
        Shape::Points(_) | Shape::Million => points::<f32, D>(work, field, gradient, slopes),
        Shape::Singles(_) if options.contains(&"classic") => {
            let (f, seed, period) = black_box((f64::from(work.frequency), u64::from(SEED), 0));
            work.one_by_one(move |[x, y, z]| match D {
                2 => lanenoise::perlin2(f64::from(x) * f, f64::from(y) * f, seed, period),
                _ => lanenoise::perlin3(f64::from(x) * f, f64::from(y) * f, f64::from(z) * f, seed, period),
            })
        }
        // A call of this wrapper would pass its array through memory, and stall on it. A user's loop has no wrapper.
        Shape::Singles(_) => work.one_by_one(
            #[inline(always)]
            move |p| field.at::<D>(std::array::from_fn(|i| p[i].into())),
        ),
    }
}

fn points<T: Coordinate + From<f32> + 'static, const D: usize>(
    work: Work,
    field: Field,
    gradient: bool,
    mut slopes: [Vec<f32>; D],
) -> Runner {
    let lists = work.lists::<T>();
    Box::new(move |out| {
        let lists: [&[T]; D] = std::array::from_fn(|i| &lists[i][..]);
        match gradient {
            false => field.fill_points(lists, out).unwrap(),
            true => field
                .fill_points_with_gradient(lists, out, slopes.each_mut().map(|s| aligned(s, work.samples())))
                .unwrap(),
        }
    })
}
