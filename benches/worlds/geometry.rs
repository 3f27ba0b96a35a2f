//! Meshes, rays and the ground.

use std::hint::black_box;

use fast_surface_nets::ndshape::ConstShape3u32;
use fast_surface_nets::{SurfaceNetsBuffer, surface_nets};
use lanenoise::{Chunk, Field, Grid, Mesh, Normals, Ray, Surface};

use crate::common::{ALPS, CONTINENTS, OVERWORLD, REALM, fill_all, places, read};
use crate::turns::compare;

const CAVES: &str = include_str!("../../recipes/caves.toml");
const RAYS: usize = 256;

pub fn run() {
    for (name, recipe) in [("caves", CAVES), ("overworld", OVERWORLD)] {
        let field = read(recipe).build().unwrap();
        beside_the_peer(name, &field);
        beside_the_fill(name, &field);
    }
    tiles();
    for (name, recipe, surface) in [
        ("alps", ALPS, Surface::Heights),
        ("continents", CONTINENTS, Surface::Heights),
        ("realm", REALM, Surface::Density),
    ] {
        let field = read(recipe).build().unwrap();
        rays(&format!("on {name}, from one eye"), &field, surface, 1);
        rays(&format!("on {name}, each from its own place"), &field, surface, RAYS);
    }
    ground();
}

/// Columns of chunks, from under the ground to the sky.
fn grids() -> Vec<Grid<3>> {
    places(8).flat_map(|[x, z]| (-2..6).map(move |y| Grid::new([32; 3]).start([x, 32 * y, z]))).collect()
}

/// Only chunks with a surface count, since we pass over the others far sooner than the peer does.
fn beside_the_peer(name: &str, field: &Field) {
    let (mut mesh, mut theirs) = (Mesh::default(), SurfaceNetsBuffer::default());
    let mut chunks: Vec<(Chunk<3>, Vec<f32>)> = Vec::new();
    for chunk in grids().into_iter().map(Chunk::new) {
        let samples = field.grid_values(&chunk.sample_grid().unwrap()).unwrap();
        chunk.mesh_samples(&samples, &mut mesh).unwrap();
        chunks.extend((!mesh.triangles.is_empty()).then_some((chunk, samples)));
    }
    // It takes what is below 0 for solid.
    let negated: Vec<Vec<f32>> =
        chunks.iter().map(|(_, samples)| samples.iter().map(|x| -x).collect()).collect();
    let mut peer = |samples: &Vec<f32>| {
        surface_nets(samples, &ConstShape3u32::<34, 34, 34> {}, [0; 3], [33; 3], black_box(&mut theirs));
        theirs.indices.len() / 3
    };
    let mut ours = |(chunk, samples): &(Chunk<3>, Vec<f32>)| {
        chunk.mesh_samples(samples, black_box(&mut mesh)).unwrap();
        mesh.triangles.len()
    };
    let [own, others]: [usize; 2] = [chunks.iter().map(&mut ours).sum(), negated.iter().map(&mut peer).sum()];
    assert!(own.abs_diff(others) < own / 20, "we make {own} triangles, and the peer {others}");
    compare(
        [
            &format!("meshing the samples of a 32³ chunk of {name}, {} triangles", own / chunks.len()),
            "fast-surface-nets",
        ],
        chunks.len(),
        [&mut || chunks.iter().for_each(|chunk| _ = ours(chunk)), &mut || {
            negated.iter().for_each(|samples| _ = peer(samples))
        }],
    );
}

fn beside_the_fill(name: &str, field: &Field) {
    let (plain, mut mesh, mut out) = (grids(), Mesh::default(), vec![0.0; 34 * 34 * 34]);
    let chunks: Vec<Chunk<3>> = plain.iter().map(|&grid| Chunk::new(grid)).collect();
    let padded: Vec<Grid<3>> = chunks.iter().map(|chunk| chunk.sample_grid().unwrap()).collect();
    let mut row = |work: &str, varied: fn(Chunk<3>) -> Chunk<3>, beside: &str, grids: &[Grid<3>]| {
        compare(
            [&format!("filling and meshing 32³ chunks of {name}{work}"), beside],
            chunks.len(),
            [
                &mut || {
                    chunks.iter().for_each(|&chunk| varied(chunk).mesh(field, black_box(&mut mesh)).unwrap())
                },
                &mut || fill_all(field, grids, &mut out),
            ],
        );
    };
    row("", |chunk| chunk, "filling their 34³ samples", &padded);
    row("", |chunk| chunk, "filling 32³", &plain);
    row(", with analytic normals", |chunk| chunk.normals(Normals::Gradient), "filling 34³", &padded);
    row(
        ", with a coarser level on two sides",
        |chunk| chunk.level(0, |[x, _, z]| u32::from(x > 0 || z < 0)),
        "filling 34³",
        &padded,
    );
}

fn tiles() {
    let (field, mut mesh, mut out) = (read(ALPS).build().unwrap(), Mesh::default(), vec![0.0; 257 * 257]);
    let [tiles, maps] =
        [256, 257].map(|side| places(8).map(|corner| Grid::new([side; 2]).start(corner)).collect::<Vec<_>>());
    // A value of 1 is 100 steps tall.
    for (work, max_error) in [("whole", None), ("within half a step", Some(0.005))] {
        let chunk = |&grid| max_error.into_iter().fold(Chunk::new(grid), Chunk::max_error);
        compare(
            [&format!("filling and meshing a 256² tile of alps, {work}"), "filling it"],
            tiles.len(),
            [
                &mut || {
                    tiles.iter().map(chunk).for_each(|tile| tile.mesh(&field, black_box(&mut mesh)).unwrap())
                },
                &mut || fill_all(&field, &maps, &mut out),
            ],
        );
    }
}

/// They start 40 above the ground at so many places, and look around and down.
fn rays(name: &str, field: &Field, surface: Surface, eyes: usize) {
    let eye = |[x, z]: [f64; 2]| match surface {
        Surface::Heights => [x, f64::from(field.at([x, z])) + 40.0, z],
        _ => [x, field.ground([x, z], -64.0, 320.0, 1.0).unwrap().unwrap() + 40.0, z],
    };
    let eyes: Vec<[f64; 3]> = places(eyes as i64).map(|place| eye(place.map(|x| x as f64))).collect();
    let rays: Vec<Ray> = (0..RAYS)
        .map(|number| {
            let (around, down) = ((number % 16) as f64 * 0.39, 0.1 + (number / 16) as f64 * 0.05);
            let direction = [around.cos() * down.cos(), -down.sin(), around.sin() * down.cos()];
            Ray { start: eyes[number % eyes.len()], direction, length: 1000.0, step: 1.0 }
        })
        .collect();
    let mut hits = vec![None; RAYS];
    field.cast_rays(surface, &rays, &mut hits).unwrap();
    let [xs, ys, zs]: [Vec<f64>; 3] = std::array::from_fn(|axis| {
        let samples = rays.iter().zip(&hits).flat_map(|(ray, hit)| {
            let last = hit.map_or(ray.length, |hit| hit.distance).ceil() as u32;
            (0..=last).map(move |sample| ray.start[axis] + ray.direction[axis] * f64::from(sample))
        });
        samples.collect()
    });
    let mut out = vec![0.0; xs.len()];
    compare(
        [&format!("{RAYS} rays {name}"), &format!("their {} samples up to the hit, as one list", xs.len())],
        1,
        [&mut || field.cast_rays(surface, &rays, black_box(&mut hits)).unwrap(), &mut || match surface {
            Surface::Heights => field.fill_points([&xs[..], &zs], black_box(&mut out)).unwrap(),
            _ => field.fill_points([&xs[..], &ys, &zs], black_box(&mut out)).unwrap(),
        }],
    );
}

fn ground() {
    let field = read(REALM).build().unwrap();
    let columns = places(12).map(|[x, z]| Grid::new([16, 384, 16]).start([x, -64, z])).collect();
    for (shape, chunks) in [("column of 16 × 384 × 16", columns), ("chunk of 32³", grids())] {
        let [width, _, depth] = chunks[0].size();
        let (mut heights, mut out) = (vec![None; width * depth], vec![0.0; chunks[0].samples().unwrap()]);
        compare(
            [&format!("the ground of a {shape} of realm"), "filling it"],
            chunks.len(),
            [
                &mut || {
                    chunks.iter().for_each(|chunk| field.fill_ground(chunk, black_box(&mut heights)).unwrap())
                },
                &mut || fill_all(&field, &chunks, &mut out),
            ],
        );
    }
}
