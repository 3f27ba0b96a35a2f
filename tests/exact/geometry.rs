//! Every kernel gives the reference's meshes and hits, and the golden ones.

use std::fmt::Write;

use lanenoise::{Chunk, Field, Grid, Hit, Mesh, Noise, Normals, Ray, Surface};
use scalar_reference::Sample;

use crate::support::meshes::{Corner, Layout, key, triangles};
use crate::support::{Random, fields, kernels, rounds};

/// In a fixed order, and each from its least corner.
fn sorted(triangles: impl IntoIterator<Item = [Corner; 3]>) -> Vec<[([u64; 3], [u32; 3]); 3]> {
    let turned = |[a, b, c]: [_; 3]| [[a, b, c], [b, c, a], [c, a, b]].into_iter().min().unwrap();
    let mut all: Vec<_> = triangles.into_iter().map(|triangle| turned(triangle.map(key))).collect();
    all.sort();
    all
}

fn random_density(random: &mut Random) -> Noise {
    let (seed, frequency) = (random.word(), random.between(0.05, 0.3) as f32);
    let smooth = Noise::perlin(seed).frequency(frequency).fbm(3);
    match random.below(5) {
        0 => Noise::white(seed),
        // Many samples are exactly 0.
        1 => (smooth * 4.0).floor(),
        2 => smooth * 1e30 * 1e30,
        3 => smooth * 1e-30 * 1e-13,
        _ => smooth,
    }
}

#[test]
fn every_kernel_gives_the_references_mesh_in_any_layout() {
    let mut random = Random::new(1);
    for round in 0..rounds(20) {
        let (side, top) = random.pick(&[(2, 2), (4, 1), (6, 1)]);
        let (layout, density) =
            (Layout::<3>::random(&mut random, side, top, round), random_density(&mut random));
        // Levels that have nothing in common, within walls of air.
        let levels: Vec<Vec<Field>> = (0..=top)
            .map(|level| {
                let (own, corner, width) =
                    (density.clone().reseed(level.into()), layout.corner, layout.width());
                let is_inside = Noise::from_fn(0.0, 1.0, move |at| {
                    f32::from(
                        (0..3).all(|axis| (1.0..width as f64).contains(&(at[axis] - corner[axis] as f64))),
                    )
                });
                fields(&is_inside.choose(own, -1.0))
            })
            .collect();
        let expected = scalar_reference::surface_nets(
            layout.corner,
            layout.corner.map(|x| x + layout.width()),
            &|cell| layout.level(cell),
            &|level, place| levels[level as usize][0].at(place.map(|x| x as f64)),
        );
        let expected = sorted(expected.iter().map(|triangle| triangle.map(|it| (it.position, it.normal))));
        for (number, kernel) in kernels().into_iter().enumerate() {
            let levels: Vec<Field> = levels.iter().map(|level| level[number].clone()).collect();
            let (mut mesh, mut found) = (Mesh::default(), Vec::new());
            for chunk in layout.chunks([1.0; 3]) {
                chunk.mesh(&levels, &mut mesh).unwrap();
                found.extend(triangles(&mesh));
            }
            assert!(sorted(found) == expected, "{kernel} in round {round}, for {density:?}");
        }
    }
}

fn reference_hit(
    field: &Field,
    surface: Surface,
    Ray { start, direction, length, step }: Ray,
) -> Option<String> {
    let sample = |position: &[f64]| {
        crate::with_dimensions!(position.len(), D => {
            let (value, slopes) = field.at_with_gradient::<D>(position.try_into().unwrap());
            Sample { value, slope: std::array::from_fn(|axis| slopes.get(axis).copied().unwrap_or(0.0)) }
        })
    };
    let ray =
        scalar_reference::Ray { start, direction, length, step, is_on_heights: surface == Surface::Heights };
    scalar_reference::cast_ray(&sample, ray)
        .map(|hit| format!("{:?} {:?} {:?}", hit.distance, hit.position, hit.normal))
}

/// Equal only for equal bits.
fn shown(hit: Option<Hit>) -> Option<String> {
    hit.map(|hit| format!("{:?} {:?} {:?}", hit.distance, hit.position, hit.normal))
}

#[test]
fn every_kernel_gives_the_references_hits_alone_and_in_lists() {
    let mut random = Random::new(2);
    let hills = Noise::perlin(1).frequency(0.02).fbm(3) * 30.0;
    let worlds = [
        (Surface::Heights, hills.clone()),
        (Surface::Heights, (&hills / 8.0).floor() * 8.0),
        (Surface::Density, (&hills - Noise::coordinate(1)).clamp(-1.0, 1.0)),
        (Surface::Density, (&hills - Noise::coordinate(1)).sign()),
    ];
    for (surface, noise) in worlds {
        // More than go in one group. Some are long enough to look ahead.
        let rays: Vec<Ray> = (0..rounds(300))
            .map(|_| {
                let (far, scale) = (random.pick(&[0.0, 1e9]), random.pick(&[1.0, 1e-200, 1e200]));
                let step = random.pick(&[0.05, 0.7, 1.0, 6.0]);
                Ray {
                    start: [
                        far + random.between(-99.0, 99.0),
                        random.between(-10.0, 40.0),
                        random.between(-99.0, 99.0),
                    ],
                    direction: [
                        random.between(-1.0, 1.0),
                        random.between(-1.0, 0.4),
                        random.pick(&[0.0, 0.3]),
                    ]
                    .map(|x| x * scale),
                    length: step * random.pick(&[0.0, 0.5, 16.0, 40.3, 40.3, 700.0]),
                    step,
                }
            })
            .collect();
        let fields = fields(&noise);
        let expected: Vec<_> = rays.iter().map(|&ray| reference_hit(&fields[0], surface, ray)).collect();
        assert!((rays.len() / 4..rays.len() * 3 / 4).contains(&expected.iter().flatten().count()));
        for field in &fields {
            let mut hits = vec![None; rays.len()];
            field.cast_rays(surface, &rays, &mut hits).unwrap();
            for (number, (&ray, expected)) in rays.iter().zip(&expected).enumerate() {
                assert_eq!(&shown(hits[number]), expected, "{ray:?} on {field:?}");
                assert!(
                    number > 20 || field.cast_ray(surface, ray).unwrap() == hits[number],
                    "{ray:?} on {field:?}"
                );
            }
        }
    }
}

#[test]
fn the_ground_is_the_highest_solid_sample_of_a_fill() {
    let mut random = Random::new(3);
    let land = Noise::perlin(1).frequency(0.06).fbm(2) - Noise::coordinate(1) * 0.01;
    for field in fields(&land.min(Noise::perlin(2).frequency([0.2, 0.002, 0.2]) + 0.2)) {
        for round in 0..rounds(10) {
            let size @ [width, height, depth] =
                [[1, 900, 1], [35, 150, 9], [3, 70, 34], [9, 1, 8], [4, 0, 2]][round % 5];
            let step = random.pick(&[1.0, 0.3, -2.0]);
            let grid = Grid::new(size).start([random.below(999) as i64, -(height as i64) / 2, 7]).step(step);
            let (values, mut found) = (field.grid_values(&grid).unwrap(), vec![Some(1.5); width * depth]);
            field.fill_ground(&grid, &mut found).unwrap();
            for (column, &found) in found.iter().enumerate() {
                let (x, z) = (column % width, column / width);
                let solid = (0..height).filter(|y| values[(z * height + y) * width + x] > 0.0);
                assert_eq!(
                    found,
                    solid.map(|y| grid.position([x, y, z])[1]).reduce(f64::max),
                    "{grid:?} at {x}, {z}"
                );
                if column % 40 == 0 && height > 0 {
                    let [[x, a, z], [_, b, _]] = [0, height - 1].map(|y| grid.position([x, y, z]));
                    assert_eq!(
                        field.ground([x, z], a.min(b), a.max(b), step.abs()).unwrap(),
                        found,
                        "{grid:?}"
                    );
                }
            }
        }
    }
}

/// For each corner of each triangle, it adds the six words of the position and the normal, times 1 to 6. So no order matters.
/// The other languages' tests work it out too.
fn checksum(mesh: &Mesh) -> String {
    let corner = |&vertex: &u32| {
        (1u32..).zip([mesh.positions[vertex as usize], mesh.normals[vertex as usize]].concat())
    };
    let terms = mesh.triangles.iter().flatten().flat_map(corner);
    let sum = terms.fold(0u32, |sum, (weight, x)| sum.wrapping_add(weight.wrapping_mul(x.to_bits())));
    format!("{} {} {sum}", mesh.positions.len(), mesh.triangles.len())
}

#[test]
fn every_kernel_gives_the_golden_geometry() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/golden/geometry.txt");
    let noise = Noise::perlin(1).frequency(0.11).fbm(3) * 9.0;
    for levels in fields(&noise).into_iter().zip(fields(&noise.clone().finest(4.0))).map(<[Field; 2]>::from) {
        let mut text = "# Of perlin(1).frequency(0.11).fbm(3) * 9, with finest(4) at level 1. A chunk has 12 cells a side, starts at -6 and has a step of 0.5.\n\
            # A seam has level 1 towards +x. A mesh's line has its vertices, its triangles and a checksum.\n"
            .to_string();
        let mut mesh = Mesh::default();
        for (name, normals, has_seam) in [
            ("plain", Normals::Samples, false),
            ("gradient", Normals::Gradient, false),
            ("seam", Normals::Samples, true),
        ] {
            let chunk = Chunk::new(Grid::new([12; 3]).start([-6; 3]).step(0.5)).normals(normals);
            chunk.level(0, |[x, ..]| u32::from(has_seam && x > 0)).mesh(&levels, &mut mesh).unwrap();
            writeln!(text, "{name} chunk | {}", checksum(&mesh)).unwrap();
            let tile = Chunk::new(Grid::new([12; 2]).start([-6; 2]).step(0.5)).normals(normals);
            let tile = tile.level(0, |[x, _]| u32::from(has_seam && x > 0));
            tile.mesh(&levels, &mut mesh).unwrap();
            writeln!(text, "{name} tile | {}", checksum(&mesh)).unwrap();
            tile.max_error(0.25).mesh(&levels, &mut mesh).unwrap();
            writeln!(text, "{name} tile within 0.25 | {}", checksum(&mesh)).unwrap();
        }
        text += "# A ray from (1, 8, 3) along (2, -1, 0.5), with a step of 0.75: its distance, position and normal.\n";
        for (name, surface) in [("density", Surface::Density), ("heights", Surface::Heights)] {
            let ray = Ray { start: [1.0, 8.0, 3.0], direction: [2.0, -1.0, 0.5], length: 99.0, step: 0.75 };
            writeln!(
                text,
                "ray on {name} | {}",
                shown(levels[0].cast_ray(surface, ray).unwrap()).unwrap().replace(['[', ']', ','], "")
            )
            .unwrap();
        }
        if std::env::var_os("LANENOISE_WRITE_GOLDEN").is_some() {
            std::fs::write(path, &text).unwrap();
        }
        assert_eq!(text, std::fs::read_to_string(path).unwrap(), "on {}", levels[0].kernel());
    }
}
