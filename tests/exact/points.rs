//! Single samples and lists of points.

use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Fractal, Generator, Gradients, table_from_seed};

use crate::compare;
use crate::support::catalogue::{self, FBM, compositions, generators, kinds, scaled};
use crate::support::{Random, noise, rounds};

/// Random coordinates that `f32` holds, so that both types of list are compared.
fn singles(random: &mut Random, dimensions: usize, len: usize, reach: f64) -> Vec<Vec<f64>> {
    let lists = random.lists(dimensions, len, reach);
    lists.into_iter().map(|list| list.into_iter().map(|x| f64::from(x as f32)).collect()).collect()
}

/// Lists in which each special value comes up on each axis, beside ordinary ones and other specials.
fn mixed(random: &mut Random, dimensions: usize, specials: &[f64]) -> Vec<Vec<f64>> {
    let mut lists = singles(random, dimensions, specials.len() * (dimensions + 1), 9.0);
    for (axis, list) in lists.iter_mut().enumerate() {
        list[axis * specials.len()..][..specials.len()].copy_from_slice(specials);
        list[dimensions * specials.len()..].fill_with(|| random.pick(specials));
    }
    lists
}

/// Each kind of generator: plain, and with small, odd and huge periods.
fn periodic_kinds() -> Vec<Spec> {
    let periods = [[0; 4], [3, 2, 1, 257], [u32::MAX, 1 << 22, (1 << 22) + 1, 7]];
    kinds(5)
        .into_iter()
        .flat_map(|(_, spec)| periods.map(|period| Spec::Period(Box::new(spec.clone()), period)))
        .collect()
}

#[test]
fn every_generator_and_step_matches_the_reference() {
    let mut random = Random::new(1);
    for (_, spec) in generators(1337).into_iter().chain(compositions(1337)) {
        for dimensions in 1..=4 {
            compare::points(&spec, &singles(&mut random, dimensions, 37, 300.0), &[37]);
        }
    }
}

/// 70 is past four vectors of the widest kernel; the others lie around the 512 points of a chunk.
#[test]
fn every_length_matches_the_reference() {
    let lengths: Vec<usize> = (0..=70).chain([511, 512, 513, 529]).collect();
    let mut random = Random::new(2);
    for (_, spec) in kinds(2) {
        for dimensions in 1..=4 {
            compare::points(&spec, &singles(&mut random, dimensions, 529, 50.0), &lengths);
        }
    }
}

#[test]
fn cell_borders_and_their_neighbouring_floats_match_the_reference() {
    // 2^22 is where the f32 pass gives way, 2^31 where cells wrap, and 2^51 where the f64 pass does.
    let borders = [0.0, 0.5, 1.0, 1.5, 2.5, 255.5, 256.0, 4_194_303.5, 4_194_304.0];
    let wide = [0.5, 1.0, 2_147_483_647.5, 4_294_967_295.5, 2f64.powi(50), 2f64.powi(51), 2f64.powi(52)];
    let near = borders.map(|x: f32| [x.next_down(), x, x.next_up()].map(f64::from));
    let far = wide.map(|x| [x.next_down(), x, x.next_up()]);
    let mut random = Random::new(3);
    // The first seven alone stay on the f32 pass; one large coordinate sends a whole list past it.
    for specials in
        [near[..7].as_flattened(), near[7..].as_flattened(), far[..4].as_flattened(), far[4..].as_flattened()]
    {
        let specials: Vec<f64> = specials.iter().flat_map(|&x| [x, -x]).collect();
        for spec in periodic_kinds() {
            let dimensions = 1 + random.below(4);
            for dimensions in [2, dimensions] {
                let lists = mixed(&mut random, dimensions, &specials);
                compare::points(&spec, &lists, &[lists[0].len()]);
            }
        }
    }
}

#[test]
fn zeros_subnormals_huge_values_and_nans_match_the_reference() {
    let tiny = [0.0, 1e-45, f32::MIN_POSITIVE].map(f64::from);
    let single = [1e9, 1e20, f32::MAX, f32::INFINITY, f32::NAN, f32::from_bits(0x7F80_0001)].map(f64::from);
    let double = [5e-324, 1.7e12, 1.234e100, 1e308, f64::MAX];
    let mut random = Random::new(4);
    let mut specs = periodic_kinds();
    specs.extend([
        Spec::Constant(1.0),
        Spec::Coordinate(0),
        Spec::Fractal(Box::new(scaled(&specs[0], 0.7)), FBM),
    ]);
    specs.extend(compositions(4).into_iter().rev().take(18).map(|(_, spec)| spec));
    for specials in [&tiny[..], &single, &double] {
        let specials: Vec<f64> = specials.iter().flat_map(|&x| [x, -x]).collect();
        for spec in &specs {
            for dimensions in 1..=4 {
                let lists = mixed(&mut random, dimensions, &specials);
                compare::points(spec, &lists, &[lists[0].len()]);
            }
        }
    }
}

/// The quick way to find a cell ends at 2^22 cells in `f32`, and at 2^51 in `f64`.
#[test]
fn points_that_only_some_octaves_find_far_match_the_reference() {
    let mut random = Random::new(7);
    for (_, spec) in kinds(7) {
        for lacunarity in [2.0, 0.5] {
            let frequency = if lacunarity > 1.0 { 1.0 } else { 8.0 };
            let fractal = Fractal { octaves: 4, lacunarity, ..FBM };
            let spec = Spec::Fractal(Box::new(scaled(&spec, frequency)), fractal);
            for dimensions in [2, 3] {
                compare::points(&spec, &singles(&mut random, dimensions, 32, 1e6), &[32]);
                compare::points(&spec, &random.lists(dimensions, 32, 5e14), &[32]);
            }
        }
    }
}

#[test]
fn random_fields_match_the_reference() {
    let mut random = Random::new(5);
    let mut compared = 0;
    for round in 0..rounds(800) as u32 {
        let spec = catalogue::random(&mut random, round % 4);
        let (dimensions, reach) = (1 + random.below(4), random.pick(&[2.0, 1e3, 1e7, 1e19]));
        let lists = if round % 3 == 0 {
            random.lists(dimensions, 19, reach)
        } else {
            singles(&mut random, dimensions, 19, reach)
        };
        if noise(&spec).build().is_ok() {
            compare::points(&spec, &lists, &[19]);
            compared += 1;
        }
    }
    assert!(compared > rounds(600), "only {compared} random fields could be built");
}

/// The exact result is just off a tie between two subnormals, where some `fmaf` round twice.
#[test]
fn no_multiply_add_comes_from_the_platform() {
    let (x, to) = (-4.136_913e-25, [9.183_83e-41, 1.693_652_4e-21]);
    let remapped = |input| Spec::Remap(Box::new(input), [0.0, 1.0], to);
    let spec = remapped(Spec::Coordinate(0));
    assert_eq!(scalar_reference::latest::sample(&spec, &[f64::from(x)]).value.to_bits(), 0x0001_0001);
    compare::points(&spec, &[vec![f64::from(x)]], &[1]);
    let (low, high) = noise(&remapped(Spec::Constant(x))).build().unwrap().bounds(2).unwrap();
    assert_eq!([low, high].map(f32::to_bits), [0x0001_0001; 2]);
}

#[test]
fn the_plain_functions_match_the_reference() {
    let mut random = Random::new(6);
    for _ in 0..1500 {
        // More seeds than a thread keeps tables for, and a few that keep coming back.
        let (any, period) = (random.word(), random.pick(&[0, 1, 5, 64, 300, u32::MAX]));
        let seed = random.pick(&[any, any, 0, 1337, u64::MAX]);
        let reach = random.pick(&[3.0, 1e4, 1e18, 1e300, f64::INFINITY]);
        let [x, y, z] = [(); 3].map(|()| (random.between(-reach, reach) * 8.0).round() / 8.0);
        let classic = Spec::Generator(Generator::Classic(table_from_seed(seed), Gradients::Unit));
        let spec = Spec::Period(Box::new(classic), [period; 4]);
        let got = [
            lanenoise::perlin1(x, seed, period),
            lanenoise::perlin2(x, y, seed, period),
            lanenoise::perlin3(x, y, z, seed, period),
        ];
        let want = [1, 2, 3]
            .map(|dimensions| scalar_reference::latest::sample(&spec, &[x, y, z][..dimensions]).value);
        assert_eq!(
            got.map(f32::to_bits),
            want.map(f32::to_bits),
            "at {:?}, seed {seed}, period {period}",
            [x, y, z]
        );
    }
}
