//! Streams a world of caves around a moving point, at four levels of detail, with no cracks between them.
//!
//! `cargo run --release --example streaming --features mesh,serde`

use std::collections::HashMap;

use lanenoise::{Chunk, Error, Field, Grid, Mesh, Noise};

/// The cells along a chunk's side. Its 32 samples a row fill whole vectors.
const SIDE: i64 = 30;
const LEVELS: u32 = 4;

/// A level, and a place that is counted in that level's chunks.
type Key = (u32, [i64; 3]);

/// Whether a chunk is near enough to the eye to be cut into eight finer ones. It then touches only chunks that exist at its own
/// level, so neighbours are never two levels apart.
fn is_cut((level, place): Key, eye: [i64; 3]) -> bool {
    level > 0 && (0..3).all(|axis| (place[axis] - eye[axis].div_euclid(SIDE << level)).abs() <= 1)
}

/// The level of what touches a chunk at the place beside it.
fn level_at((level, place): Key, eye: [i64; 3]) -> u32 {
    match level + 1 == LEVELS || is_cut((level + 1, place.map(|x| x >> 1)), eye) {
        true => level - u32::from(is_cut((level, place), eye)),
        false => level + 1,
    }
}

fn chunk(key @ (level, place): Key, eye: [i64; 3]) -> Chunk<3> {
    let grid = Grid::new([SIDE as usize; 3]).start(place.map(|x| x * SIDE)).step(f64::from(1 << level));
    Chunk::new(grid)
        .level(key.0, |way| level_at((level, [0, 1, 2].map(|i| place[i] + i64::from(way[i]))), eye))
}

/// The chunks of an octree around the eye.
fn in_sight(eye: [i64; 3]) -> Vec<Key> {
    let middle = eye.map(|x| x.div_euclid(SIDE << (LEVELS - 1)));
    let around = |i: i64| [middle[0] + i % 5 - 2, middle[1] + i / 5 % 5 - 2, middle[2] + i / 25 - 2];
    let (mut open, mut found): (Vec<Key>, _) =
        ((0..125).map(|i| (LEVELS - 1, around(i))).collect(), Vec::new());
    while let Some(key @ (level, place)) = open.pop() {
        match is_cut(key, eye) {
            true => open
                .extend((0..8).map(|i| (level - 1, [0, 1, 2].map(|axis| 2 * place[axis] + (i >> axis & 1))))),
            false => found.push(key),
        }
    }
    found
}

/// Meshes the chunks that are new, or whose neighbours have changed their levels, and returns how many that was.
fn update(
    loaded: &mut HashMap<Key, (Chunk<3>, Mesh)>,
    levels: &[Field],
    eye: [i64; 3],
) -> Result<usize, Error> {
    let (mut before, mut meshed) = (std::mem::take(loaded), 0);
    for key in in_sight(eye) {
        let (wanted, (had, mut mesh)) =
            (chunk(key, eye), before.remove(&key).map_or_else(Default::default, |it| (Some(it.0), it.1)));
        if had != Some(wanted) {
            wanted.mesh(levels, &mut mesh)?;
            meshed += 1;
            // A game would now upload `mesh.positions`, `normals` and `triangles`, to be drawn at `mesh.corner`.
        }
        loaded.insert(key, (wanted, mesh));
    }
    Ok(meshed)
}

fn levels() -> Result<Vec<Field>, Error> {
    let caves = Noise::from_recipe(include_str!("../recipes/caves.toml"))?;
    (0..LEVELS).map(|level| caves.clone().finest(f64::from(2 << level)).build()).collect()
}

fn main() -> Result<(), Error> {
    let (levels, mut loaded) = (levels()?, HashMap::new());
    for x in (0..600).step_by(60) {
        let (start, meshed) = (std::time::Instant::now(), update(&mut loaded, &levels, [x, 70, 0])?);
        let triangles: usize = loaded.values().map(|(_, mesh)| mesh.triangles.len()).sum();
        println!(
            "x = {x}: meshed {meshed} of {} chunks in {:.0?}; {triangles} triangles",
            loaded.len(),
            start.elapsed()
        );
    }
    Ok(())
}

#[test]
fn a_step_meshes_only_some_chunks_again() {
    let (levels, mut loaded) = (levels().unwrap(), HashMap::new());
    let [all, none, some] = [0, 1, 60].map(|x| update(&mut loaded, &levels, [x, 70, 0]).unwrap());
    assert!(none == 0 && some > 0 && some < all / 2);
}
