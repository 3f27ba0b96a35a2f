//! What is raced against what, and each race's target.

use lanenoise::Kernel;

use crate::work::Kind::*;
use crate::work::{GRIDS, Kind, Shape, Work};

pub const HEADLINE: &str = "Perlin grids";

/// Work that only the benchmarks of the Python and npm packages ask a worker for.
pub const FOR_PACKAGES: [Work; 3] = {
    let grid = Work::grid(Perlin, [1024, 1024, 1], 1.0 / 256.0, 6);
    [grid, Work { shape: Shape::Million, ..grid }, Work { shape: Shape::Grid([512, 512, 1]), ..grid }]
};

pub struct Table {
    pub title: &'static str,
    pub goal: &'static str,
    /// The least ratio that meets the target in a single row.
    pub least: f64,
    pub works: Vec<Work>,
    pub pairs: Vec<Pair>,
}

/// The `target-cpu` of a build, where "" is none, and a contender in it.
pub type Side = (&'static str, String);

pub struct Pair {
    pub names: [String; 2],
    pub sides: [Side; 2],
}

/// One of our kernels, and the `target-cpu` that its rivals are built for.
type Class = (Kernel, &'static str);

/// The best kernel against `native` builds, and if that is another, AVX2 against builds for any CPU that has it.
fn classes() -> Vec<Class> {
    let kernels = Kernel::available();
    let avx2 = kernels[1..].contains(&Kernel::Avx2).then_some((Kernel::Avx2, "x86-64-v3"));
    [(kernels[0], "native")].into_iter().chain(avx2).collect()
}

/// For each class: our build with no flags, with `options`, beside `other`. That is a peer, a limit
/// or our own kernel, built for the class's CPU; or else the same build with those options instead.
fn pairs(classes: &[Class], options: &str, other: &str) -> Vec<Pair> {
    let pair = |&(kernel, cpu): &Class| {
        let (name, side) = match other {
            "" | "+parts" => (format!("{kernel}{other}"), ("", format!("{kernel}{other}"))),
            "flagged" => (format!("{kernel}, {cpu}"), (cpu, kernel.to_string())),
            "fma" => ("limit".into(), (cpu, format!("fma+{kernel}"))),
            "fill" => (other.into(), (cpu, other.into())),
            _ => (format!("{other}, {cpu}"), (cpu, other.into())),
        };
        Pair {
            names: [format!("{kernel}{options}"), name],
            sides: [("", format!("{kernel}{options}")), side],
        }
    };
    let mut pairs: Vec<Pair> = classes.iter().map(pair).collect();
    pairs.dedup_by(|a, b| a.names == b.names);
    pairs
}

/// Both sides from the build with no flags.
fn unflagged(ours: String, name: &str, peer: &str) -> Vec<Pair> {
    vec![Pair { names: [name.into(), peer.into()], sides: [("", ours), ("", peer.into())] }]
}

pub fn all() -> Vec<Table> {
    let classes = &classes();
    let table = |title, goal, least, works: &[Work], pairs| Table {
        title,
        goal,
        least,
        works: works.to_vec(),
        pairs,
    };
    let quick = || pairs(classes, "", "quick-noise");
    let best = classes[0].0;
    let of =
        |kind: Kind, rows: &[usize]| rows.iter().map(|&row| Work { kind, ..GRIDS[row] }).collect::<Vec<_>>();
    let points = [(2, 1), (2, 4), (3, 1), (3, 4)]
        .map(|(dimensions, octaves)| Work::points(Perlin, dimensions, octaves));
    let singles = [2, 3].map(|dimensions| Work { shape: Shape::Singles(dimensions), ..points[0] });
    let some = of(Perlin, &[0, 3, 4, 9, 11, 13, 15]);
    let mixed = [&of(Perlin, &[3, 9, 11])[..], &[points[0], points[2]]].concat();
    let others: Vec<Work> = [Simplex, Value, Cellular]
        .iter()
        .flat_map(|&kind| [2, 3].map(|d| Work::points(kind, d, 1)))
        .collect();
    let flat = |kind| {
        [Work::grid(kind, [64, 64, 1], 1.0 / 16.0, 1), Work::grid(kind, [1024, 1024, 1], 1.0 / 128.0, 3)]
    };
    let deep = |kind| [Work::grid(kind, [32; 3], 1.0 / 16.0, 1), Work::grid(kind, [128; 3], 1.0 / 128.0, 3)];
    let sloped = |d: usize, grid: fn(Kind) -> [Work; 2]| {
        let kinds = [Perlin, Simplex, Value, Cellular];
        [
            kinds.map(|kind| Work::points(kind, d, 1)),
            kinds.map(|kind| grid(kind)[0]),
            kinds.map(|kind| grid(kind)[1]),
        ]
        .concat()
    };
    let growth = [(324, 1), (1024, 1), (3238, 1), (324, 6), (1024, 6), (3238, 6)]
        .map(|(side, octaves)| Work::grid(Perlin, [side, side, 1], 0.005, octaves));
    let peers =
        ["fastnoise-lite", "noise-functions", "noise"].iter().flat_map(|peer| pairs(&classes[..1], "", peer));
    vec![
        table(HEADLINE, "Target: 1.8 as a geometric mean, and no case under 1.", 1.0, &GRIDS, quick()),
        table("Perlin points", "Target: 1.15.", 1.15, &points, quick()),
        table(
            "The other peers",
            "No target.",
            1.0,
            &[GRIDS[3], GRIDS[9], points[0], points[2]],
            peers.collect(),
        ),
        table(
            "The multiply-add limit",
            "Target: 0.6, at three per sample and octave.",
            0.6,
            &[GRIDS[3]],
            pairs(classes, "", "fma"),
        ),
        table(
            "Growth, beside a plain fill",
            "Target: at ten times the size, a rate within 1.3 times, or the fill's.",
            0.0,
            &growth,
            pairs(classes, "", "fill"),
        ),
        table(
            "An output that does not start on a cache line",
            "No target.",
            0.0,
            &of(Perlin, &[3, 4, 9, 10]),
            pairs(classes, "+unaligned", ""),
        ),
        table("Points as f64", "Target: 0.7.", 0.7, &points, pairs(classes, "+f64", "")),
        table("Classic grids", "Target: 0.8.", 0.8, &some, pairs(classes, "+classic", "")),
        table("Classic points", "Target: 10.", 10.0, &points, pairs(classes, "+classic", "noise")),
        table("With a period", "Target: 0.8.", 0.8, &mixed, pairs(classes, "+period", "")),
        table(
            "Single samples",
            "Target: 1.5, with no target flags.",
            1.5,
            &singles,
            unflagged(best.to_string(), "`at`", "fastnoise-lite"),
        ),
        table(
            "The plain functions",
            "Target: 2, with no target flags.",
            2.0,
            &singles,
            unflagged(format!("{best}+classic"), "`perlin2`, `perlin3`", "noise"),
        ),
        table(
            "The portable kernel",
            "Target: 3, with no target flags.",
            3.0,
            &of(Perlin, &[0, 3, 9, 13]),
            unflagged("portable".into(), "portable", "fastnoise-lite"),
        ),
        table("With and without target flags", "Target: 0.95.", 0.95, &mixed, pairs(classes, "", "flagged")),
        table("Simplex, value and cellular points", "Target: 1.1.", 1.1, &others, quick()),
        table(
            "Value grids",
            "Target: 1.5 as a geometric mean, and no case under 1.",
            1.0,
            &of(Value, &[0, 1, 3, 4, 7, 9, 10, 11, 13, 14, 15]),
            quick(),
        ),
        table("Simplex grids", "Target: 2.", 2.0, &[flat(Simplex), deep(Simplex)].concat(), quick()),
        table(
            "Simplex grids beside simdnoise",
            "No target.",
            1.0,
            &[flat(Simplex)[1], deep(Simplex)[0]],
            pairs(&classes[..usize::from(cfg!(target_arch = "x86_64"))], "", "simdnoise"),
        ),
        table("Cellular 2D grids", "Target: 1.3.", 1.3, &flat(Cellular), quick()),
        table("Cellular 3D grids", "Target: 3.", 3.0, &deep(Cellular), quick()),
        table(
            "A warped terrain",
            "Target: 1.2.",
            1.2,
            &[Work::grid(Warped, [1024, 1024, 1], 1.0 / 256.0, 6)],
            quick(),
        ),
        table(
            "Gradients in 2D",
            "Target: 0.4, which is 2.5 times the time, where the output fits in the cache.",
            0.4,
            &sloped(2, flat),
            pairs(classes, "+gradient", ""),
        ),
        table(
            "Gradients in 3D",
            "Target: 0.286, which is 3.5 times the time, where the output fits in the cache.",
            0.286,
            &sloped(3, deep),
            pairs(classes, "+gradient", ""),
        ),
        table(
            "A composed field",
            "Target: 0.87, which is 15% over the summed times of its generators.",
            0.87,
            &[of(Composed, &[3, 4, 9]), vec![Work::points(Composed, 2, 4)]].concat(),
            pairs(classes, "", "+parts"),
        ),
    ]
}
