//! Paths, stamps and blurs: named ones, random ones, and the library's description of each.

use lanenoise::Noise;
use scalar_reference::Generator;
use scalar_reference::latest::{Combine, Heights, Noise as Spec, Paths, Places, Scattering, Stamp, Stamps};

use super::Random;
use super::catalogue::scaled;

pub fn translate(spec: &Spec, noise: &mut dyn FnMut(&Spec) -> Noise) -> Noise {
    match spec {
        Spec::Path(it) => Noise::path(paths(it, noise)),
        Spec::Along(it) => Noise::path(paths(it, noise)).along(),
        Spec::Stamps(it) => Noise::stamps(stamps(it, noise)),
        Spec::Blur(map, distance) => noise(map).blur(*distance),
        other => panic!("{other:?} is not placed"),
    }
}

fn paths(spec: &Paths, noise: &mut dyn FnMut(&Spec) -> Noise) -> lanenoise::Paths {
    let mut paths = spec.lines.iter().fold(lanenoise::Paths::new(spec.reach), |paths, line| paths.line(line));
    for rings in &spec.outlines {
        paths = rings[1..].iter().fold(paths.outline(&rings[0]), |paths, hole| paths.hole(hole));
    }
    if let Some(Heights { layer, smoothing, grade }) = &spec.heights {
        paths = grade
            .iter()
            .fold(paths.heights(noise(layer)).smoothing(*smoothing), |paths, &grade| paths.grade(grade));
    }
    if spec.is_smooth { paths.smooth() } else { paths }
}

fn stamps(spec: &Stamps, noise: &mut dyn FnMut(&Spec) -> Noise) -> lanenoise::Stamps {
    let stamps = lanenoise::Stamps::new(noise(&spec.shape), spec.radius).combine(super::same(spec.combine));
    let stamps = if spec.is_proportional { stamps.proportional() } else { stamps };
    let row = |it: &Stamp, dimensions: usize| [&it.at[..dimensions], &[it.size, it.turn, it.factor]].concat();
    match &spec.places {
        Places::Listed(all) => stamps.at(all.iter().map(|it| row(it, 2))),
        Places::ListedIn3d(all) => stamps.at_3d(all.iter().map(|it| row(it, 3))),
        Places::Scattered(Scattering { spacing, seed, density, sizes, turns }) => stamps
            .scattered(*spacing, *seed)
            .density(noise(density))
            .sizes(sizes[0], sizes[1])
            .turns(turns[0], turns[1]),
    }
}

/// Each reaches the golden positions.
pub fn compositions(seed: u64) -> Vec<(String, Spec)> {
    let hills = || scaled(&Spec::Generator(Generator::Perlin(seed)), 0.05);
    let lines = vec![
        vec![[-150.0, 250.0, 12.0], [-20.0, 90.0, 30.0], [3.0, -2.0, 18.0], [40.0, 9.0, -4.0]],
        vec![[-30.0, -20.0, 7.0], [25.0, 30.0, 9.0]],
        vec![[999_999_990.0, -987_654_330.0, 1.0], [1_000_000_030.0, -987_654_300.0, 5.0]],
    ];
    let road = Paths { lines, outlines: Vec::new(), reach: 20.0, is_smooth: false, heights: None };
    let square =
        |half: f64| vec![[-half, -half, 1.0], [half, -half, 2.0], [half, half, 3.0], [-half, half, 8.0]];
    let moat = Paths { lines: Vec::new(), outlines: vec![vec![square(270.0), square(1.0)]], ..road.clone() };
    let curve = Paths { is_smooth: true, ..road.clone() };
    let graded = Paths {
        heights: Some(Heights { layer: hills(), smoothing: 16.0, grade: Some(0.01) }),
        ..curve.clone()
    };

    let stamp = |at, size, turn, factor| Stamp { at, size, turn, factor };
    let list = |z: f64| {
        vec![
            stamp([4.0, -3.0, z], 1.0, 0.0, 1.0),
            stamp([-2.0, 1.0, -z], 0.5, 40.0, -2.0),
            stamp([-130.0, 250.0, z], 1.5, 90.0, 3.0),
            stamp([1e9, -987_654_320.0, 25.0 * z], 1.0, 200.0, 1.0),
        ]
    };
    let listed = Stamps {
        shape: hills(),
        radius: 12.0,
        places: Places::Listed(list(0.0)),
        combine: Combine::Add,
        is_proportional: false,
    };
    let density = Spec::Add(Box::new(hills()), Box::new(Spec::Constant(0.7)));
    let scattering = Scattering { spacing: 9.0, seed: 5, density, sizes: [0.5, 1.5], turns: [0.0, 360.0] };
    let scattered = Spec::Stamps(Box::new(Stamps {
        places: Places::Scattered(scattering),
        is_proportional: true,
        ..listed.clone()
    }));
    let tiled = |spec| Spec::Tile(Box::new(spec), [40.0, 60.0, 0.0, 0.0]);
    let all = [
        ("path", Spec::Path(Box::new(road.clone()))),
        ("path-smooth", Spec::Path(Box::new(curve))),
        ("path-closed", Spec::Path(Box::new(moat.clone()))),
        ("along", Spec::Along(Box::new(road))),
        ("along-closed", Spec::Along(Box::new(moat))),
        ("along-graded", Spec::Along(Box::new(graded))),
        ("stamps", Spec::Stamps(Box::new(listed.clone()))),
        ("stamps-min", Spec::Stamps(Box::new(Stamps { combine: Combine::Min, ..listed.clone() }))),
        (
            "stamps-3d",
            Spec::Stamps(Box::new(Stamps {
                places: Places::ListedIn3d(list(2.0)),
                combine: Combine::Max,
                ..listed
            })),
        ),
        ("stamps-scattered", scattered.clone()),
        ("stamps-tiled", tiled(Spec::Reseed(Box::new(scattered), 3))),
        ("blur", Spec::Blur(Box::new(hills()), 7.0)),
        ("blur-tiled", tiled(Spec::Blur(Box::new(hills()), 7.0))),
    ];
    all.map(|(name, spec)| (name.to_string(), spec)).into()
}

/// Some points that wander about a centre, within about `width` of it. Some come twice, and some lie on whole numbers.
pub fn wander(random: &mut Random, centre: [f64; 2], width: f64, count: usize) -> Vec<[f64; 3]> {
    let (mut points, stride) = (Vec::<[f64; 3]>::new(), width * random.pick(&[0.05, 0.3, 1.0]));
    let mut at = centre.map(|x| x + random.between(-width, width) / 2.0);
    while points.len() < count {
        if random.below(12) > 0 {
            at = at.map(|x| x + random.between(-stride, stride));
        }
        let [x, y] = if random.below(3) == 0 { at.map(f64::round) } else { at };
        points.push([x, y, random.between(-20.0, 50.0)]);
    }
    points
}

pub fn random_paths(random: &mut Random, centre: [f64; 2], width: f64) -> Paths {
    let list = |random: &mut Random, least: usize| {
        let count = least + random.below(7);
        wander(random, centre, width, count)
    };
    let lines = (0..random.below(4)).map(|_| list(random, 1)).collect();
    let outlines = (0..random.pick(&[0, 0, 1, 3]))
        .map(|_| (0..random.pick(&[1, 1, 2])).map(|_| list(random, 3)).collect())
        .collect();
    Paths {
        lines,
        outlines,
        reach: width * random.pick(&[0.001, 0.05, 0.2, 0.2, 30.0]),
        is_smooth: random.below(3) == 0,
        heights: None,
    }
}

pub fn random_stamps(random: &mut Random, centre: [f64; 2], width: f64, shape: Spec) -> Stamps {
    let radius = width * random.pick(&[0.02, 0.1, 0.6]);
    let list = |random: &mut Random, depth: f64| {
        let stamp = |random: &mut Random| Stamp {
            at: [
                centre[0] + random.between(-width, width),
                centre[1] + random.between(-width, width).round(),
                random.between(-depth, depth) + 0.0,
            ],
            size: random.pick(&[1.0, 1.0, 0.3, 2.5]),
            turn: random.pick(&[0.0, 0.0, 90.0, 33.0, -1000.0]),
            factor: random.pick(&[1.0, 1.0, -0.5, 0.0, 1e15]),
        };
        (0..random.pick(&[0, 1, 9, 300])).map(|_| stamp(random)).collect()
    };
    let places = match random.below(3) {
        0 => Places::Listed(list(random, 0.0)),
        1 => Places::ListedIn3d(list(random, radius)),
        _ => Places::Scattered(Scattering {
            spacing: radius * random.pick(&[0.7, 2.0, 5.0]),
            seed: random.word(),
            density: random.pick(&[Spec::Constant(1.0), scaled(&Spec::Generator(Generator::Value(3)), 0.04)]),
            sizes: random.pick(&[[1.0, 1.0], [0.3, 1.2]]),
            turns: random.pick(&[[0.0, 360.0], [0.0, 0.0]]),
        }),
    };
    let combine = random.pick(&[Combine::Add, Combine::Add, Combine::Min, Combine::Max]);
    Stamps { shape, radius, places, combine, is_proportional: random.below(3) == 0 }
}
