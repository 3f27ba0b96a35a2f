//! Single samples: octaves side by side in a vector, and the jumps of a tape.

use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Fractal, Generator};

use crate::compare;
use crate::support::Random;
use crate::support::catalogue::{FBM, scaled};
use crate::support::graphs::mask;

fn layer(seed: u64) -> Spec {
    Spec::Fractal(Box::new(scaled(&Spec::Generator(Generator::Perlin(seed)), 0.07)), FBM)
}

#[test]
fn octaves_in_lanes_match_the_reference_at_borders_and_far_out() {
    let staggered = Generator::Staggered(Box::new(Generator::Perlin(5)));
    let generators =
        [Generator::Perlin(1), Generator::Value(2), Generator::Simplex(3), Generator::Smooth(4), staggered];
    // Borders and centres of one octave or another, the origin, the wrap of cells' numbers, and the end of the quick way.
    let places = [
        0.0,
        5e-324,
        0.25,
        0.5,
        8.0,
        24.0,
        2f64.powi(35),
        2f64.powi(47),
        2f64.powi(53),
        2f64.powi(55),
        1e308,
    ];
    let places: Vec<f64> = places.iter().flat_map(|&x: &f64| [x.next_down(), x, x.next_up(), -x]).collect();
    let mut random = Random::new(31);
    for generator in generators {
        // A vector has four or eight of them.
        for octaves in [1, 2, 3, 4, 5, 8, 9, 17] {
            for (fold, damping) in [(0, None), (-1, None), (1, None), (0, Some(0.7))] {
                let fractal = Fractal { octaves, fold, damping, ..FBM };
                let spec =
                    Spec::Fractal(Box::new(scaled(&Spec::Generator(generator.clone()), 1.0 / 16.0)), fractal);
                // The other half of the samples are anywhere nearby.
                let coordinate = |random: &mut Random, sample| {
                    if sample % 2 == 0 { random.pick(&places) } else { random.between(-99.0, 99.0) }
                };
                let lists: Vec<Vec<f64>> = (0..2 + random.below(2))
                    .map(|_| (0..20).map(|i| coordinate(&mut random, i)).collect())
                    .collect();
                compare::points(&spec, &lists, &[]);
            }
        }
    }
}

#[test]
fn functions_of_a_lone_layer_keep_its_nan() {
    let curved = Spec::Curve(Box::new(scaled(&layer(1), 1e30)), vec![[-0.5, -0.0], [0.0, 0.1], [0.5, 1.0]]);
    let spec = Spec::Clamp(Box::new(Spec::Multiply(Box::new(curved.clone()), Box::new(curved))), 0.0, 0.5);
    let xs = vec![1e-30, -3e-30, 7.0, 1e290, f64::INFINITY, f64::NAN];
    compare::points(&spec, &[xs, vec![2e-30; 6]], &[6]);
}

#[test]
fn a_part_that_several_branches_share_is_there_for_each() {
    let blend = |a: &Spec, b: &Spec, by: &Spec| {
        Spec::Blend(Box::new(a.clone()), Box::new(b.clone()), Box::new(by.clone()))
    };
    let add = |a: &Spec, b: &Spec| Spec::Add(Box::new(a.clone()), Box::new(b.clone()));
    let [first, second, third] = [1, 2, 3].map(|seed| mask(&layer(seed), -0.05, 0.05));
    // Whichever branch comes to it first may have computed its input for itself already.
    let (input, other) = (layer(4), layer(5));
    let shared = blend(&input, &other, &third);
    let early = blend(&add(&input, &shared), &other, &first);
    let late = blend(&layer(6), &add(&shared, &third), &second);
    let specs = [
        add(&early, &late),
        blend(&early, &late, &third),
        // The map, the mask and the operands are one another.
        blend(&layer(1), &first, &first),
        blend(&shared, &shared, &second),
        Spec::Max(Box::new(first.clone()), Box::new(Spec::Multiply(Box::new(late), Box::new(first)))),
    ];
    for spec in specs {
        compare::points(&spec, &Random::new(32).lists(2, 300, 500.0), &[]);
    }
}
