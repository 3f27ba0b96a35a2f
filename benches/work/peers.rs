//! Each peer's fastest public path.

use noise::{MultiFractal, NoiseFn};
use noise_functions::Noise as _;
use quick_noise::simd::SimdSliceIterExt;
use quick_noise::{BatchGenerator, BatchNoise, Cellular, Fbm, Grid, GridGenerator, Perlin, Simplex, Value};

use super::cases::{Kind, Runner, SEED, START, Shape, WARP, Work};

/// A runner from one closure for 2D and one for 3D.
macro_rules! one_by_one {
    ($work:expr, $flat:expr, $deep:expr) => {
        Some(if $work.dimensions() == 2 { $work.one_by_one($flat) } else { $work.one_by_one($deep) })
    };
}

pub fn runner(work: Work, name: &str) -> Option<Runner> {
    let Work { frequency, octaves, .. } = work;
    match (name, work.kind) {
        ("quick-noise", _) => quick_noise(work),
        ("fastnoise-lite", Kind::Perlin) => {
            let mut peer = fastnoise_lite::FastNoiseLite::with_seed(SEED as i32);
            peer.set_noise_type(Some(fastnoise_lite::NoiseType::Perlin));
            peer.set_frequency(Some(frequency));
            peer.set_fractal_type((octaves > 1).then_some(fastnoise_lite::FractalType::FBm));
            peer.set_fractal_octaves(Some(octaves as i32));
            one_by_one!(work, move |[x, y, _]| peer.get_noise_2d(x, y), move |[x, y, z]| peer
                .get_noise_3d(x, y, z))
        }
        ("noise-functions", Kind::Perlin) if octaves == 1 => {
            let peer = noise_functions::Perlin.seed(SEED as i32).frequency(frequency);
            one_by_one!(work, move |[x, y, _]| peer.sample2([x, y]), move |p| peer.sample3(p))
        }
        ("noise-functions", Kind::Perlin) => {
            let peer = noise_functions::Perlin.fbm(octaves, 0.5, 2.0).seed(SEED as i32).frequency(frequency);
            one_by_one!(work, move |[x, y, _]| peer.sample2([x, y]), move |p| peer.sample3(p))
        }
        ("noise", Kind::Perlin) if octaves == 1 => noise(work, noise::Perlin::new(SEED)),
        ("noise", Kind::Perlin) => noise(
            work,
            noise::Fbm::<noise::Perlin>::new(SEED).set_octaves(octaves as usize).set_lacunarity(2.0),
        ),
        #[cfg(target_arch = "x86_64")]
        ("simdnoise", Kind::Simplex) => simdnoise(work),
        _ => None,
    }
}

fn noise(work: Work, peer: impl NoiseFn<f64, 2> + NoiseFn<f64, 3> + 'static) -> Option<Runner> {
    let scale = move |x: f32| f64::from(x) * f64::from(work.frequency);
    one_by_one!(work, move |[x, y, _]| peer.get([scale(x), scale(y)]) as f32, move |p| peer.get(p.map(scale))
        as f32)
}

/// It has simplex noise but no Perlin noise, and its safe interface returns a new `Vec`. Only the
/// first call copies that out, to be checked.
#[cfg(target_arch = "x86_64")]
fn simdnoise(work: Work) -> Option<Runner> {
    use simdnoise::NoiseBuilder;
    let Shape::Grid([width, height, depth]) = work.shape else { return None };
    let ([x, y, z], mut first) = (START.map(|start| start as f32), true);
    Some(Box::new(move |out| {
        let mut settings = match depth {
            1 => NoiseBuilder::fbm_2d_offset(x, width, y, height),
            _ => NoiseBuilder::fbm_3d_offset(x, width, y, height, z, depth),
        };
        settings
            .with_freq(work.frequency)
            .with_octaves(work.octaves as u8)
            .with_lacunarity(2.0)
            .with_gain(0.5);
        let values = std::hint::black_box(settings.generate().0);
        if std::mem::take(&mut first) {
            out.copy_from_slice(&values);
        }
    }))
}

macro_rules! configured {
    ($builder:expr, $work:expr) => {
        $builder.seed(SEED.into()).frequency($work.frequency).octaves($work.octaves as usize)
    };
}

fn quick_noise(work: Work) -> Option<Runner> {
    let [x, y, z] = START.map(|start| start as f64);
    let flat = |[width, height, _]: [usize; 3]| Grid::<2>::new(width, height).sample_position(x, y);
    let deep =
        |[width, height, depth]: [usize; 3]| Grid::<3>::new(width, height, depth).sample_position(x, y, z);
    Some(match (work.shape, work.kind) {
        (Shape::Points(_), Kind::Perlin) => batch::<Perlin>(work),
        (Shape::Points(_), Kind::Simplex) => batch::<Simplex>(work),
        (Shape::Points(_), Kind::Value) => batch::<Value>(work),
        (Shape::Points(_), Kind::Cellular) => batch::<Cellular>(work),
        (Shape::Grid(size @ [.., 1]), Kind::Perlin) => shared::<2, Perlin>(work, flat(size)),
        (Shape::Grid(size @ [.., 1]), Kind::Value) => shared::<2, Value>(work, flat(size)),
        (Shape::Grid(size @ [.., 1]), Kind::Cellular) => shared::<2, Cellular>(work, flat(size)),
        (Shape::Grid(size @ [.., 1]), Kind::Simplex) => {
            let grid = flat(size);
            Box::new(move |out| {
                configured!(BatchNoise::<2, Fbm, Simplex>::builder(grid.x_iter(), grid.y_iter()), work)
                    .fill(out)
            })
        }
        (Shape::Grid(size @ [.., 1]), Kind::Warped) => {
            let grid = flat(size);
            Box::new(move |out| {
                let push = |seed| {
                    grid.builder::<Fbm, Perlin>().seed(seed).frequency(work.frequency).octaves(4).into_iter()
                };
                configured!(grid.warp_builder::<Fbm, Perlin>(WARP, push(1), push(2)), work).fill(out);
            })
        }
        (Shape::Grid(size), Kind::Perlin) => shared::<3, Perlin>(work, deep(size)),
        (Shape::Grid(size), Kind::Value) => shared::<3, Value>(work, deep(size)),
        (Shape::Grid(size), Kind::Simplex) => batch_over::<Simplex>(work, deep(size)),
        (Shape::Grid(size), Kind::Cellular) => batch_over::<Cellular>(work, deep(size)),
        _ => return None,
    })
}

fn shared<const D: usize, G: GridGenerator<D> + 'static>(work: Work, grid: Grid<D>) -> Runner {
    Box::new(move |out| configured!(grid.builder::<Fbm, G>(), work).fill(out))
}

fn batch_over<G: BatchGenerator<3> + 'static>(work: Work, grid: Grid<3>) -> Runner {
    Box::new(move |out| {
        configured!(BatchNoise::<3, Fbm, G>::builder(grid.x_iter(), grid.y_iter(), grid.z_iter()), work)
            .fill(out)
    })
}

fn batch<G: BatchGenerator<2> + BatchGenerator<3> + 'static>(work: Work) -> Runner {
    let lists = work.lists::<f32>();
    Box::new(move |out| {
        let [xs, ys, zs] = lists.each_ref().map(|list| list.as_slice().simd_iter_static());
        match work.dimensions() {
            2 => configured!(BatchNoise::<2, Fbm, G>::builder(xs, ys), work).fill(out),
            _ => configured!(BatchNoise::<3, Fbm, G>::builder(xs, ys, zs), work).fill(out),
        }
    })
}
