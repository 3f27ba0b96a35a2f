//! Several kinds of scattered points, and points that wrap.

use std::fmt::Write;

use lanenoise::{Fields, Noise, Scattered};

use crate::support::kernels;

/// In a fixed order.
fn rows(found: &Scattered) -> Vec<(usize, u64, [f64; 2])> {
    sorted(
        (0..found.id.len()).map(|i| (found.kind[i].into(), found.id[i], [found.x[i], found.y[i]])).collect(),
    )
}

fn sorted(mut rows: Vec<(usize, u64, [f64; 2])>) -> Vec<(usize, u64, [f64; 2])> {
    rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
    rows
}

fn densities() -> [Noise; 3] {
    [0, 1, 2].map(|seed| Noise::perlin(seed).frequency(0.05) + 0.5)
}

#[test]
fn kinds_of_points_are_the_references() {
    let alone = densities().map(|density| density.build().unwrap());
    // The first is cut into pieces, and in the second a fine kind wins over a coarse one.
    for (from, size, spacings, tile) in [
        ([-100.0, -70.5], [330.0, 130.0], &[6.0, 5.0, 2.0][..], None),
        ([1e12, 3.0], [40.0, 30.0], &[1.5, 7.0], None),
        ([-50.0, -9.0], [120.0, 70.0], &[6.0, 6.0, 3.0], Some([50.0, 31.5])),
        ([-20.0, 0.0], [70.0, 20.0], &[2.0], Some([4.0, 0.0])),
    ] {
        let to = [from[0] + size[0], from[1] + size[1]];
        let sides = tile.unwrap_or_default().map(|side: f64| Some(side).filter(|&side| side != 0.0));
        let expected =
            scalar_reference::scatter_kinds([from, to], spacings, 9, sides, &|kind, at| alone[kind].at(at));
        let expected =
            sorted(expected.into_iter().map(|(kind, point)| (kind, point.id, point.position)).collect());
        assert!(expected.len() > 50);
        for kernel in kernels() {
            let fields = Fields::new(densities()).unwrap().with_kernel(kernel).unwrap();
            assert!(
                rows(&fields.scatter_kinds(from, to, spacings, 9, tile).unwrap()) == expected,
                "{kernel} from {from:?}"
            );
        }
    }
}

#[test]
fn every_kernel_gives_the_golden_kinds_of_points() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/golden/kinds.txt");
    for kernel in kernels() {
        let fields = Fields::new([0.5, 0.75].map(Noise::constant)).unwrap().with_kernel(kernel).unwrap();
        let mut text = "# The points of a box 20 wide, with the seed 1337, spacings of 6 and 3, and densities of 0.5 and 0.75.\n# corner | tile | kind id x y\n".to_string();
        for (from, tile) in [([-10.0, -10.0], 0.0), ([1e12, -5e12], 15.0)] {
            let found = fields
                .scatter_kinds(from, from.map(|x| x + 20.0), &[6.0, 3.0], 1337, Some([tile; 2]))
                .unwrap();
            for (kind, id, [x, y]) in rows(&found) {
                writeln!(text, "{:?} {:?} | {tile} | {kind} {id} {x:?} {y:?}", from[0], from[1]).unwrap();
            }
        }
        if std::env::var_os("LANENOISE_WRITE_GOLDEN").is_some() {
            std::fs::write(path, &text).unwrap();
        }
        assert_eq!(text, std::fs::read_to_string(path).unwrap());
    }
}
