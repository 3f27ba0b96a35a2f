//! Warped and rotated grids, whose tiles lie in one cell, in a few or in many.

use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Distance, Feature, Fractal, Generator, Gradients, table_from_seed};

use crate::compare::{self, Axis};
use crate::support::catalogue::{FBM, scaled};
use crate::support::{Random, rounds};

/// One for each way to find a cell, and each generator that has tables.
fn lattices() -> Vec<Spec> {
    let classic = Generator::Classic(table_from_seed(4), Gradients::Unit);
    let cellular = Generator::Cellular(5, Feature::Nearest, Distance::Euclidean, 1.0);
    let staggered =
        [Generator::Perlin(6), classic.clone()].map(|plain| Generator::Staggered(Box::new(plain)));
    let plain = [
        Generator::Perlin(1),
        Generator::Simplex(2),
        Generator::Smooth(3),
        Generator::Value(7),
        classic,
        cellular,
    ];
    plain.into_iter().chain(staggered).map(Spec::Generator).collect()
}

/// Cells from 64 samples wide down to 4.
fn octaves(spec: Spec, lacunarity: f32) -> Spec {
    Spec::Fractal(Box::new(scaled(&spec, 1.0 / 64.0)), Fractal { octaves: 5, lacunarity, ..FBM })
}

/// Moves each sample by `nudge` times a whole number from -1 to 1 along every axis, which takes it off the grid's paths.
fn nudged(spec: Spec, nudge: f32) -> Spec {
    let noise = Spec::Multiply(
        Box::new(scaled(&Spec::Generator(Generator::White(8)), 1.0)),
        Box::new(Spec::Constant(1.4)),
    );
    let whole = Spec::Apply(scalar_reference::Function::Round, vec![noise]);
    Spec::Warp(Box::new(spec), Box::new(whole), nudge)
}

#[test]
fn tiles_on_and_beside_cell_borders_match_the_reference() {
    // With such frequencies every second row or column of the finest octave is a border or a centre. So the samples
    // lie on ties, and a last bit to either side of them. Around the origin they are also zeros and subnormals.
    for spec in lattices() {
        for (start, nudge) in [(-21, 1e-44), (-21, 2f32.powi(-47)), (1003, 2f32.powi(-42)), (-40, 0.5)] {
            let spec = nudged(octaves(spec.clone(), 2.0), nudge);
            compare::grid(&spec, &[Axis::new(43, start), Axis::new(19, start + 12)], false);
        }
    }
}

#[test]
fn tiles_in_three_dimensions_straddle_any_of_their_axes() {
    for spec in lattices() {
        for (axis, degrees) in [([1.0, 2.0, 0.5], 40.0), ([1.0, 1.0, 1.0], 120.0)] {
            let spec = Spec::Rotate(Box::new(octaves(spec.clone(), 2.0)), axis, degrees);
            compare::grid(&spec, &[Axis::new(19, 22), Axis::new(11, -37), Axis::new(3, 30)], false);
        }
    }
}

#[test]
fn a_tile_that_spans_a_whole_period_is_not_taken_for_one_cell() {
    for spec in lattices() {
        // Simplex noise needs an even period along y.
        for period in [[1, 2, 1, 0], [2, 4, 3, 0], [3, 0, 2, 0]] {
            for frequency in [0.07, 0.14, 0.27] {
                let spec = scaled(&Spec::Period(Box::new(spec.clone()), period), frequency);
                compare::grid(&nudged(spec, 0.25), &[Axis::new(33, -16), Axis::new(25, -9)], false);
            }
        }
    }
}

#[test]
fn far_tiles_match_the_reference() {
    // Cells' numbers wrap at 2^32, and the quick way to find them ends at 2^51.
    for spec in &lattices()[..2] {
        let spec = nudged(octaves(spec.clone(), 2.0), 0.25);
        for start in [(1 << 33) - 20, (1 << 37) - 20, -(1 << 53), 1 << 57] {
            compare::grid(&spec, &[Axis::new(40, start), Axis::new(17, -start)], false);
        }
        // Neighbours are 2^32 cells apart, so their cells' numbers are equal.
        let apart = Axis { step: 2f64.powi(38), ..Axis::new(17, 3) };
        compare::grid(&spec, &[apart, apart], false);
        // Some rows overflow, and the others must not notice.
        let turned = Spec::Rotate(Box::new(spec), [0.0, 0.0, 1.0], 30.0);
        compare::grid(&turned, &[Axis::new(17, 0), Axis { step: 1e308, ..Axis::new(9, -4) }], false);
    }
}

#[test]
fn warped_grids_of_any_size_and_lacunarity_match_the_reference() {
    let (mut random, lattices) = (Random::new(30), lattices());
    for _ in 0..rounds(80) {
        let frequencies = [(); 4].map(|()| random.pick(&[0.003, 0.01, 0.01, -0.04, 0.11, 0.0]));
        let fractal = Fractal {
            octaves: 1 + random.below(6) as u32,
            lacunarity: random.pick(&[2.0, 2.0, 4.0, 0.5, 2.01]),
            fold: random.pick(&[0, 0, -1, 1]),
            ..FBM
        };
        let layer = Box::new(Spec::Fractal(
            Box::new(Spec::Frequency(Box::new(random.pick(&lattices)), frequencies)),
            fractal,
        ));
        let spec = match random.below(2) {
            0 => Spec::Rotate(layer, [0.0, 0.0, 1.0], random.between(-180.0, 180.0)),
            _ => Spec::Warp(layer, Box::new(scaled(&lattices[0], 0.02)), random.pick(&[3.0, 40.0, 900.0])),
        };
        let sizes = [
            random.pick(&[8, 9, 16, 17, 31, 70, 300]),
            random.pick(&[1, 1, 2, 3, 4, 7, 8, 9, 33, 65, 131]),
            2,
        ];
        let axes = sizes.map(|size| Axis::new(size, random.below(600) as i64 - 300));
        compare::grid(&spec, &axes[..2 + random.below(4) / 3], false);
    }
}
