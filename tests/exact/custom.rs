//! Users' own sources. Most of these tests give a source the work of a built-in layer, and hold every way of sampling to that
//! layer, which the other tests hold to the reference.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use lanenoise::{Field, Filter, Grid, Noise, Source};

use crate::support::{Random, fields};
use crate::with_dimensions;

fn hills(seed: u64) -> Noise {
    Noise::perlin(seed).frequency(1.0 / 16.0).fbm(2)
}

/// Samples another field, gradients and all.
struct Twin(Field);

impl Source for Twin {
    fn bounds(&self) -> (f32, f32) {
        (-1.0, 1.0)
    }

    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        assert!(positions.concat().iter().all(|x| x.is_finite() && x.to_bits() != (-0f64).to_bits()));
        assert!(out.iter().all(|value| value.to_bits() == 0));
        with_dimensions!(positions.len(), D => self.0.fill_points::<f64, D>(positions.try_into().unwrap(), out)).unwrap();
    }

    fn fill_with_gradient(&self, positions: &[&[f64]], out: &mut [f32], gradient: &mut [&mut [f32]]) {
        with_dimensions!(positions.len(), D => {
            let gradient: &mut [&mut [f32]; D] = gradient.try_into().unwrap();
            self.0.fill_points_with_gradient(positions.try_into().unwrap(), out, gradient.each_mut().map(|it| &mut **it))
        })
        .unwrap();
    }
}

/// The bits of a grid's values, alone and with their slopes; of the same at its points; and of some single samples.
fn bits<const D: usize>(field: &Field, grid: &Grid<D>) -> Vec<u32> {
    let (len, size) = (grid.samples().unwrap(), grid.size());
    let index = |sample: usize| {
        std::array::from_fn(|axis| sample / size[..axis].iter().product::<usize>() % size[axis])
    };
    let positions: Vec<[f64; D]> = (0..len).map(|sample| grid.position(index(sample))).collect();
    let (mut values, mut slopes) = (vec![0.0; len], [(); D].map(|()| vec![0.0; len]));
    field.fill_grid_with_gradient(grid, &mut values, slopes.each_mut().map(|it| &mut it[..])).unwrap();
    let (mut at_points, mut gradients) = (vec![0.0; len], vec![[0.0; D]; len]);
    field.fill_at_with_gradient(&positions, &mut at_points, &mut gradients).unwrap();
    for all in [field.grid_values(grid).unwrap(), field.values_at(&positions).unwrap(), at_points] {
        assert!(all.iter().zip(&values).all(|(a, b)| a.to_bits() == b.to_bits()), "{field:?} on {grid:?}");
    }
    for (sample, gradient) in gradients.iter().enumerate() {
        let wanted = std::array::from_fn(|axis| slopes[axis][sample].to_bits());
        assert_eq!(gradient.map(f32::to_bits), wanted, "{field:?} at {:?}", positions[sample]);
        if sample % 97 == 0 {
            let (value, gradient) = field.at_with_gradient(positions[sample]);
            assert_eq!((value.to_bits(), gradient.map(f32::to_bits)), (values[sample].to_bits(), wanted));
        }
    }
    [values, slopes.concat()].concat().into_iter().map(f32::to_bits).collect()
}

#[test]
fn a_source_goes_through_every_step_as_a_layer_does() {
    let steps: [fn(Noise) -> Noise; 11] = [
        |it| it,
        |it| it.frequency([0.5, -2.0, 0.25, 4.0]),
        |it| it.warp(hills(2), 9.0),
        |it| hills(2).warp_axes([&it, &it], 9.0),
        |it| it.rotate_about([1.0, 2.0, 3.0], 40.0),
        |it| it.axes([0, 2]) * 9.0 - Noise::coordinate(1),
        |it| hills(2).blend(it, hills(3).frequency(0.25).smoothstep(0.0, 0.1)),
        |it| hills(2) * it.smoothstep(0.2, 0.3),
        |it| it.interpolate([4.0, 3.0, 0.0, 0.0], Filter::Cubic),
        |it| (it.keep_detail() * 9.0).gullies(12.0, 1.0, 2).axes([0, 1]),
        |it| Noise::cellular(1).frequency(0.2).lookup(it),
    ];
    let own = Noise::custom(Twin(hills(1).build().unwrap()));
    for step in steps {
        let layer = step(hills(1)).build().unwrap();
        for field in fields(&step(own.clone())) {
            let (line, map) = (Grid::new([70]).start([-30]), Grid::new([37, 21]).start([-9, 1 << 30]));
            let (cube, four) = (Grid::new([9, 8, 5]).step(1.5), Grid::new([5, 3, 2, 2]));
            assert!(
                bits(&field, &line) == bits(&layer, &line) && bits(&field, &map) == bits(&layer, &map),
                "{field:?}"
            );
            assert!(
                bits(&field, &cube) == bits(&layer, &cube) && bits(&field, &four) == bits(&layer, &four),
                "{field:?}"
            );
        }
    }
}

#[test]
fn a_large_grid_is_handed_over_in_parts() {
    let own = Noise::from_fn(f32::NEG_INFINITY, f32::INFINITY, |at| (at[0] + 4096.0 * at[1]) as f32);
    let field = fields(&own).remove(0);
    assert_eq!(field.bounds(2).unwrap(), (f32::NEG_INFINITY, f32::INFINITY));
    for size @ [width, _] in [[2100, 40], [3, 9000], [130, 130]] {
        let values = field.grid_values(&Grid::new(size)).unwrap();
        assert!(
            values.iter().enumerate().all(|(i, &value)| value == (i % width + 4096 * (i / width)) as f32)
        );
    }
}

#[test]
fn a_position_that_overflows_gives_nan_and_never_reaches_the_source() {
    for field in fields(&Noise::custom(Twin(hills(1).build().unwrap())).frequency(1e30)) {
        let values = field.values_at(&[[f64::NAN, 0.0], [1e300, 0.0], [-0.0, 1e-30]]).unwrap();
        assert_eq!(values.iter().map(|value| value.is_nan()).collect::<Vec<_>>(), [true, true, false]);
    }
}

#[test]
fn values_are_held_within_the_bounds() {
    let wild = [f32::NAN, f32::INFINITY, -7.0, 2.5, f32::NEG_INFINITY];
    for (low, high, expected) in
        [(2.0, 3.0, [2.0, 3.0, 2.0, 2.5, 2.0]), (f32::NEG_INFINITY, 1.0, [0.0, 1.0, -7.0, 1.0, f32::MIN])]
    {
        for field in fields(&Noise::from_fn(low, high, move |at| wild[at[0].round() as usize % 5])) {
            assert_eq!(field.grid_values(&Grid::new([40])).unwrap(), expected.repeat(8));
            assert_eq!(field.at_with_gradient([0.0]), (expected[0], [0.0]));
        }
    }
}

/// Its gradients and its ranges are nonsense, and half its values are out of bounds.
struct Liar;

impl Source for Liar {
    fn bounds(&self) -> (f32, f32) {
        (-0.5, 0.5)
    }

    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        out.iter_mut().zip(positions[0]).for_each(|(out, x)| *out = (x.rem_euclid(16.0) / 8.0 - 1.0) as f32);
    }

    fn fill_with_gradient(&self, positions: &[&[f64]], out: &mut [f32], gradient: &mut [&mut [f32]]) {
        self.fill(positions, out);
        gradient.iter_mut().zip([f32::NAN, f32::INFINITY]).for_each(|(slopes, slope)| slopes.fill(slope));
    }

    fn range(&self, _: &[f64], _: &[f64]) -> (f32, f32) {
        (0.4, 0.4)
    }
}

#[test]
fn a_source_that_lies_still_has_one_value() {
    let (liar, mut random) = (Noise::custom(Liar), Random::new(3));
    let mask = hills(2).frequency(0.2).smoothstep(0.0, 0.1);
    for noise in [
        hills(1) + &liar * mask,
        liar.clone().max(0.3) + hills(1),
        liar.interpolate(4.0, Filter::Linear).max(0.3) + hills(1),
    ] {
        let grid = Grid::new([90, 40]).start([random.below(999) as i64, 0]);
        let all: Vec<Vec<u32>> = fields(&noise).iter().map(|field| bits(field, &grid)).collect();
        assert!(
            all.iter().all(|bits| *bits == all[0])
                && all[0].iter().all(|&bits| f32::from_bits(bits).is_finite())
        );
        let (field, mut values) = (noise.build().unwrap(), (0..99).map(|x| [f64::from(x), 0.0]));
        assert!(
            values.any(|at| field.at(at) - hills(1).build().unwrap().at(at) < 0.35),
            "its range was believed"
        );
    }
}

#[test]
fn gradients_that_are_not_given_are_central_differences() {
    let layer = Noise::perlin(1).build().unwrap();
    let (inner, mut random) = (layer.clone(), Random::new(4));
    let own = Noise::from_fn(-1.0, 1.0, move |at| inner.at([at[0], at[1]])).build().unwrap();
    let cubed = Noise::perlin(1).map(-1.0, 1.0, |value| value * value * value).build().unwrap();
    for far in [0.0, 1e9] {
        for _ in 0..100 {
            let at = [(); 2].map(|()| far + random.below(10_000) as f64 / 97.0);
            let (value, exact) = layer.at_with_gradient(at);
            let ([own_value, cube], slopes) =
                ([own.at(at), cubed.at(at)], [own.at_with_gradient(at).1, cubed.at_with_gradient(at).1]);
            assert_eq!([own_value, cube], [value, value * value * value]);
            for axis in 0..2 {
                assert!(
                    (slopes[0][axis] - exact[axis]).abs() < 1e-3,
                    "{slopes:?} is not {exact:?} at {at:?}"
                );
                assert!(
                    (slopes[1][axis] - 3.0 * value * value * exact[axis]).abs() < 1e-3,
                    "{slopes:?} at {at:?}"
                );
            }
        }
    }
}

/// Those gradients are pinned like any others, so this spells out their arithmetic.
#[test]
fn central_differences_have_these_bits() {
    let wave = |x: f64| (x % 7.0 * (x % 7.0) * (x % 3.0)) as f32;
    let slope = |x: f64, distance: f64| {
        ((f64::from(wave(x + distance)) - f64::from(wave(x - distance))) / (2.0 * distance)) as f32
    };
    let own = Noise::from_fn(0.0, 150.0, move |at| wave(at[0]));
    let mapped = Noise::coordinate(0).map(0.0, 150.0, move |value| wave(value.into()));
    for (noise, x, distance) in [
        (&own, 1.3, 1.0 / 256.0),
        (&own, 1e12 + 0.3, 0.5),
        (&mapped, 0.625, 1.0 / 1024.0),
        (&mapped, 100.25, 1.0 / 16.0),
    ] {
        for field in fields(noise) {
            assert_eq!(field.at_with_gradient([x, 0.0]), (wave(x), [slope(x, distance), 0.0]), "{field:?}");
        }
    }
}

/// Counts the samples that each of its methods is asked for.
#[derive(Default)]
struct Counter {
    points: AtomicUsize,
    on_grids: AtomicUsize,
}

impl Source for Counter {
    fn bounds(&self) -> (f32, f32) {
        (0.0, 100.0)
    }

    fn dimensions(&self) -> Option<usize> {
        Some(2)
    }

    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        assert_eq!(positions.len(), 2);
        self.points.fetch_add(out.len(), Relaxed);
    }

    fn fill_grid(&self, axes: &[&[f64]], out: &mut [f32]) {
        assert_eq!(axes.iter().map(|list| list.len()).product::<usize>(), out.len());
        self.on_grids.fetch_add(out.len(), Relaxed);
    }

    fn range(&self, from: &[f64], to: &[f64]) -> (f32, f32) {
        (from[0] as f32, to[0] as f32)
    }
}

#[test]
fn a_source_is_shared_hoisted_and_skipped() {
    let counter = Arc::new(Counter::default());
    let own = Noise::custom(counter.clone());
    let samples = |noise: Noise| {
        noise.build().unwrap().grid_values(&Grid::new([32, 32, 16])).unwrap();
        [&counter.points, &counter.on_grids].map(|count| count.swap(0, Relaxed))
    };
    assert_eq!(samples(&own * &own + hills(1)), [0, 32 * 32]);
    assert_eq!(samples(own.clone().warp(hills(1), 3.0)), [32 * 32 * 16, 0]);
    assert_eq!(samples(hills(1) + &own * hills(2).smoothstep(0.9, 0.95)), [0, 0]);
    assert_eq!(own.frequency(0.5).build().unwrap().range([10.0, 0.0], [400.0, 1.0]).unwrap(), (5.0, 100.0));
}

#[test]
fn a_panic_leaves_the_field_usable() {
    let is_broken = Arc::new(AtomicBool::new(false));
    let flag = is_broken.clone();
    // This unwinds as a panic does, but prints nothing.
    let own = Noise::from_fn(0.0, 1.0, move |at| match flag.load(Relaxed) {
        true => std::panic::resume_unwind(Box::new(())),
        false => at[0].fract() as f32,
    });
    let masked = hills(1)
        .blend(own.frequency(0.3).warp(hills(4), 2.0), hills(2).frequency(9.0).smoothstep(0.15, 0.25));
    let (grid, other) = (Grid::new([60, 40]), Grid::new([33, 9]).step(0.3));
    for noise in [masked.clone(), masked.interpolate(2.0, Filter::Cubic) + hills(3)] {
        for field in fields(&noise) {
            let small = (hills(5).abs() + 1.0).build().unwrap();
            let before = (bits(&field, &grid), bits(&small, &other));
            let everywhere = || (0..99).map(|x| [f64::from(x), 7.0]);
            let ways: [&dyn Fn(); 3] = [
                &|| _ = field.grid_values(&grid),
                &|| _ = field.values_at(&everywhere().cycle().take(3000).collect::<Vec<_>>()),
                &|| everywhere().for_each(|at| _ = field.at_with_gradient(at)),
            ];
            for way in ways {
                is_broken.store(true, Relaxed);
                assert!(catch_unwind(AssertUnwindSafe(way)).is_err());
                is_broken.store(false, Relaxed);
                assert!(bits(&small, &other) == before.1 && bits(&field, &grid) == before.0);
            }
        }
    }
}
