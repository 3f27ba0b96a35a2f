//! The worlds, and the places at which they are sampled.

use std::hint::black_box;

use lanenoise::{Field, Grid, Noise};

pub const CONTINENTS: &str = include_str!("continents.toml");
pub const ALPS: &str = include_str!("../../recipes/alps.toml");
pub const OVERWORLD: &str = include_str!("overworld.toml");
pub const ATLAS: &str = include_str!("atlas.toml");
pub const REALM: &str = include_str!("realm.toml");
pub const HIGHLANDS: &str = include_str!("highlands.toml");

pub fn read(recipe: &str) -> Noise {
    Noise::from_recipe(recipe).unwrap()
}

/// Places that lie far apart, so that they take in all of a world's kinds of land.
pub fn places(count: i64) -> impl Iterator<Item = [i64; 2]> + Clone {
    (0..count).map(|index| [7001, 15_013].map(|stride| index * stride % 2400 * 16 - 19_200))
}

pub fn maps() -> Vec<Grid<2>> {
    places(24).map(|corner| Grid::new([257, 257]).start(corner)).collect()
}

pub fn fill_all<const D: usize>(field: &Field, grids: &[Grid<D>], out: &mut [f32]) {
    for grid in grids {
        field.fill_grid(grid, black_box(&mut out[..grid.samples().unwrap()])).unwrap();
    }
}
