//! The golden vectors: values, gradients and bounds that no release may change.

use std::fmt::Write;

use lanenoise::{Field, Grid};
use scalar_reference::Sample;
use scalar_reference::latest::Noise as Spec;

use crate::support::catalogue::{compositions, generators};
use crate::support::{fields, language, maps, noise, terrain};
use crate::with_dimensions;

/// One file of vectors.
struct Golden {
    file: &'static str,
    /// The file in `tests/support` that names its descriptions.
    names: &'static str,
    specs: Vec<(String, Spec)>,
}

fn goldens() -> Vec<Golden> {
    vec![
        Golden {
            file: "vectors.txt",
            names: "catalogue.rs",
            specs: [generators(1337), compositions(1 << 63 | 42)].concat(),
        },
        Golden {
            file: "language.txt",
            names: "language.rs",
            specs: [language::generators(1337), language::compositions(1 << 63 | 42)].concat(),
        },
        Golden { file: "terrain.txt", names: "terrain.rs", specs: terrain::compositions(1 << 63 | 42) },
        Golden { file: "maps.txt", names: "maps.rs", specs: maps::compositions() },
        #[cfg(all(feature = "path", feature = "stamps", feature = "blur"))]
        Golden {
            file: "placed.txt",
            names: "placed.rs",
            specs: crate::support::placed::compositions(1 << 63 | 42),
        },
        #[cfg(feature = "rivers")]
        Golden { file: "rivers.txt", names: "rivers.rs", specs: crate::support::rivers::compositions() },
    ]
}

impl Golden {
    fn path(&self) -> String {
        format!("{}/tests/golden/{}", env!("CARGO_MANIFEST_DIR"), self.file)
    }
}

const POSITIONS: [[f64; 4]; 5] = [
    [0.0, 0.0, 0.0, 0.0],
    [0.3, -1.7, 2.25, 0.9],
    [-137.5, 256.5, -3.5, 1.5],
    [1_000_000_000.37, -987_654_321.01, 55.5, -1e6],
    [1.7e12, 0.125, -4.4e17, 3.3],
];

/// The file's text, from the bounds of `field(spec)` and the samples of `sample`.
fn vectors(
    golden: &Golden,
    field: impl Fn(&Spec) -> Field,
    sample: impl Fn(&Spec, &Field, &[f64]) -> Sample,
) -> String {
    let mut text = format!(
        "# name | bounds DIMENSIONS | low high\n# name | position | value and gradient\n\
         # Results are the bits of f32 values. The names are those of tests/support/{}.\n",
        golden.names
    );
    for (name, spec) in &golden.specs {
        let field = field(spec);
        for (dimensions, (low, high)) in (1..=4).map_while(|d| Some((d, field.bounds(d).ok()?))) {
            writeln!(text, "{name} | bounds {dimensions} | {:08x} {:08x}", low.to_bits(), high.to_bits())
                .unwrap();
            for position in POSITIONS.iter().map(|position| &position[..dimensions]) {
                let Sample { value, slope } = sample(spec, &field, position);
                let at: Vec<_> = position.iter().map(|x| format!("{x:?}")).collect();
                let bits: Vec<_> = [value]
                    .iter()
                    .chain(&slope[..dimensions])
                    .map(|x| format!("{:08x}", x.to_bits()))
                    .collect();
                writeln!(text, "{name} | {} | {}", at.join(" "), bits.join(" ")).unwrap();
            }
        }
    }
    text
}

fn assert_golden(golden: &Golden, text: &str, what: &str) {
    let golden = std::fs::read_to_string(golden.path()).unwrap();
    for (got, want) in text.lines().zip(golden.lines()) {
        assert_eq!(got, want, "{what} differs from the golden vectors");
    }
    assert_eq!(text.lines().count(), golden.lines().count(), "the file is stale; see docs/development.md");
}

#[test]
fn the_reference_gives_the_golden_vectors() {
    for golden in goldens() {
        let text = vectors(
            &golden,
            |spec| noise(spec).build().unwrap(),
            |spec, _, position| scalar_reference::latest::sample(spec, position),
        );
        if std::env::var_os("LANENOISE_WRITE_GOLDEN").is_some() {
            std::fs::write(golden.path(), &text).unwrap();
        }
        assert_golden(&golden, &text, "the reference");
    }
}

/// `at` is scalar code on every kernel, so only the fills show that its vectors are right.
#[derive(Clone, Copy, Debug)]
enum Way {
    At,
    Points,
    Grid,
}

fn sample<const D: usize>(field: &Field, position: [f64; D], way: Way) -> Sample {
    let (mut value, mut beside, mut slopes) = ([0.0], [0.0], [[0.0]; D]);
    let planes = slopes.each_mut().map(|slope| &mut slope[..]);
    let (points, grid) = (position.each_ref().map(std::slice::from_ref), Grid::new([1; D]).origin(position));
    match way {
        Way::At => {
            let (with_gradient, gradient) = field.at_with_gradient(position);
            (value, beside, slopes) = ([field.at(position)], [with_gradient], gradient.map(|slope| [slope]));
        }
        Way::Points => {
            field.fill_points(points, &mut value).unwrap();
            field.fill_points_with_gradient(points, &mut beside, planes).unwrap();
        }
        Way::Grid => {
            field.fill_grid(&grid, &mut value).unwrap();
            field.fill_grid_with_gradient(&grid, &mut beside, planes).unwrap();
        }
    }
    assert_eq!(value[0].to_bits(), beside[0].to_bits(), "{field:?} at {position:?}, by {way:?}");
    Sample { value: value[0], slope: std::array::from_fn(|axis| slopes[axis % D][0]) }
}

#[test]
fn every_kernel_gives_the_golden_vectors() {
    for (index, kernel) in crate::support::kernels().into_iter().enumerate() {
        for (golden, way) in
            goldens().iter().flat_map(|golden| [Way::At, Way::Points, Way::Grid].map(|way| (golden, way)))
        {
            let sample = |_: &Spec, field: &Field, position: &[f64]| with_dimensions!(position.len(), D => sample::<D>(field, position.try_into().unwrap(), way));
            let text = vectors(golden, |spec| fields(&noise(spec)).swap_remove(index), sample);
            assert_golden(golden, &text, &format!("the {kernel} kernel, by {way:?},"));
        }
    }
}
