//! Classic noise is Ken Perlin's.

use approx::assert_abs_diff_eq;
use lanenoise::{Gradients, Grid, Noise, Permutation, perlin1, perlin2, perlin3};

use crate::mean;
use crate::support::{Random, fill};

/// The textbook formula in `f64`, with a doubled table and floors.
fn textbook(table: &[u8; 512], gradients: Gradients, position: &[f64], period: i64) -> f64 {
    const COMPASS: [[f64; 2]; 8] =
        [[1., 1.], [-1., 1.], [1., -1.], [-1., -1.], [1., 0.], [-1., 0.], [0., 1.], [0., -1.]];
    let mut sum = 0.0;
    for corner in 0..1 << position.len() {
        let (mut hash, mut weight, mut d) = (0, 1.0, [0.0; 3]);
        for (axis, &x) in position.iter().enumerate() {
            let (step, t) = (corner >> axis & 1, x - x.floor());
            let fade = t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
            hash = usize::from(table[hash + ((x.floor() as i64 + step).rem_euclid(period) & 255) as usize]);
            weight *= if step == 1 { fade } else { 1.0 - fade };
            d[axis] = t - step as f64;
        }
        let [gx, gy] = COMPASS[hash & if gradients == Gradients::Diagonal { 3 } else { 7 }];
        let h = if gradients == Gradients::Mod12 { hash % 12 } else { hash & 15 };
        let (u, v) = (
            d[usize::from(h >= 8)],
            if h < 4 {
                d[1]
            } else if h == 12 || h == 14 {
                d[0]
            } else {
                d[2]
            },
        );
        sum += weight
            * match (position.len(), gradients) {
                (3, _) => (if h & 1 == 0 { u } else { -u }) + (if h & 2 == 0 { v } else { -v }),
                (_, Gradients::Compass | Gradients::Diagonal) => gx * d[0] + gy * d[1],
                _ => (gx * d[0] + gy * d[1]) / gx.hypot(gy) * 2f64.sqrt(),
            };
    }
    sum
}

#[test]
#[allow(clippy::approx_constant, reason = "3.14 is the published position")]
fn the_original_table_gives_the_published_values() {
    let field = Noise::classic(Permutation::ORIGINAL).build().unwrap();
    assert_abs_diff_eq!(f64::from(field.at([3.14, 42.0, 7.0])), 0.13691995878400012, epsilon = 2e-7);
    assert_abs_diff_eq!(f64::from(field.at([1.25, -3.75, 0.37])), -0.13539417524098152, epsilon = 2e-7);
}

#[test]
fn values_match_the_textbook_formula() {
    let mut random = Random::new(1);
    for gradients in [Gradients::Unit, Gradients::Compass, Gradients::Diagonal, Gradients::Mod12] {
        for (table, period) in
            [(Permutation::ORIGINAL, 0), (Permutation::from_seed(9), 7), (Permutation::from_seed(0), 300)]
        {
            let field = Noise::classic(table.clone()).gradients(gradients).period(period).build().unwrap();
            let expected = |position: &[f64]| {
                textbook(table.table(), gradients, position, if period == 0 { 256 } else { period.into() })
            };
            for _ in 0..2000 {
                let [x, y, z] = [(); 3].map(|()| random.between(-700.0, 700.0));
                assert_abs_diff_eq!(f64::from(field.at([x])), expected(&[x, 0.0]), epsilon = 2e-6);
                assert_abs_diff_eq!(f64::from(field.at([x, y])), expected(&[x, y]), epsilon = 2e-6);
                assert_abs_diff_eq!(f64::from(field.at([x, y, z])), expected(&[x, y, z]), epsilon = 2e-6);
            }
        }
    }
}

#[test]
fn it_is_zero_at_whole_numbers() {
    let field = Noise::classic(Permutation::from_seed(3)).fbm(3).build().unwrap();
    assert!(fill(&field, &Grid::new([20, 20]).start([-10, -10])).iter().all(|&value| value == 0.0));
    assert!(fill(&field, &Grid::new([9, 9, 9]).start([-4, -4, -4])).iter().all(|&value| value == 0.0));
}

#[test]
fn the_plain_functions_tile_and_stay_centred() {
    for (x, y, z) in [(0.0, 0.0, 0.0), (0.375, 0.8125, 0.25), (-3.5, 17.125, -0.75)] {
        assert_eq!(perlin1(x, 1337, 64).to_bits(), perlin2(x, 0.0, 1337, 64).to_bits());
        for (dx, dy) in [(64.0, 0.0), (0.0, 64.0), (64.0, 64.0), (-64.0, -128.0)] {
            assert_eq!(perlin2(x, y, 1337, 64).to_bits(), perlin2(x + dx, y + dy, 1337, 64).to_bits());
            assert_eq!(
                perlin3(x, y, z, 1337, 64).to_bits(),
                perlin3(x + dx, y + dy, z + 64.0, 1337, 64).to_bits()
            );
        }
    }
    let values: Vec<f32> = (0..256 * 256)
        .map(|i| perlin2(f64::from(i % 256) / 4.0, f64::from(i / 256) / 4.0, 1337, 64))
        .collect();
    assert!(mean(&values).abs() < 0.05 && values.iter().all(|value| value.abs() <= 1.2));
}

#[test]
fn every_seed_gives_a_shuffled_permutation() {
    let tables = [0, 1, 2, 1 << 32, u64::MAX].map(Permutation::from_seed);
    for (index, table) in tables.iter().map(Permutation::table).enumerate() {
        assert_eq!(Permutation::new(table[256..].try_into().unwrap()).as_ref(), Ok(&tables[index]));
        assert!((0..256).filter(|&i| usize::from(table[i]) == i).count() < 8);
        assert!(!tables[..index].contains(&tables[index]));
    }
}
