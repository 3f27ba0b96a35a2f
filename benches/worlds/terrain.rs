//! Images, gullies, interpolation and scattering.

use std::hint::black_box;
use std::time::Instant;

use fast_poisson::Poisson2D;
use lanenoise::{Fields, Filter, Grid, Image, Noise, Outside, Recipe};

use crate::common::{ALPS, REALM, fill_all, maps, places, read};
use crate::turns::compare;

const MAP: usize = 257 * 257;

fn pair<const D: usize>(names: [&str; 2], noises: [Noise; 2], grids: &[Grid<D>]) {
    let [mut first, mut second] = noises.map(|noise| {
        let (field, mut out) = (noise.build().unwrap(), vec![0.0; grids[0].samples().unwrap()]);
        move || fill_all(&field, grids, &mut out)
    });
    compare(names, grids.len(), [&mut first, &mut second]);
}

fn images() {
    let mut pixels = vec![0.0; 512 * 512];
    fill_all(&Noise::white(1).build().unwrap(), &[Grid::new([512, 512])], &mut pixels);
    let image =
        Noise::image(Image::new([512, 512], pixels).unwrap()).span(8.0 * 511.0).outside(Outside::Repeat);
    let octaves = Noise::perlin(1).frequency(1.0 / 2048.0).fbm(12);
    pair(["a cubic image, stretched 8 times, a map", "12 Perlin octaves"], [image.clone(), octaves], &maps());
    let warped = image.clone().warp(Noise::perlin(1).frequency(1.0 / 256.0), 30.0);
    pair(["the same under a warp", "without"], [warped, image], &maps());
}

fn gullies() {
    let land = (Noise::perlin(1).frequency(0.001).fbm(3) * 500.0).gullies(300.0, 50.0, 5);
    let mountains = read(include_str!("../../recipes/mountains.toml"));
    pair(["5 octaves of gullies on 3 of Perlin, a map", "mountains"], [land.clone(), mountains], &maps());

    let (field, maps, [mut a, mut b, mut c, mut d]) =
        (land.build().unwrap(), maps(), [(); 4].map(|()| vec![0.0; MAP]));
    let mut sloped = || {
        maps.iter()
            .for_each(|map| field.fill_grid_with_gradient(map, black_box(&mut a), [&mut b, &mut c]).unwrap())
    };
    compare(
        ["the same with gradients", "without"],
        maps.len(),
        [&mut sloped, &mut || fill_all(&field, &maps, &mut d)],
    );
}

fn interpolation() {
    let columns: Vec<_> = places(12).map(|[x, z]| Grid::new([16, 384, 16]).start([x, -64, z])).collect();
    let coarse = read(REALM).interpolate([4.0, 8.0, 4.0], Filter::Linear);
    pair(
        ["realm with `interpolate = [4, 8, 4]`, a column", "without"],
        [coarse.clone(), read(REALM)],
        &columns,
    );

    let (field, step, [mut a, mut b]) = (coarse.build().unwrap(), 11.0, [(); 2].map(|()| vec![0.0; 4096]));
    let lists =
        [1, 16, 256].map(|stride| Vec::from_iter((0..4096).map(|i| f64::from(i / stride % 16) * step)));
    compare(
        ["the same on 16³ samples that are 11 apart", "those as points"],
        1,
        [&mut || fill_all(&field, &[Grid::new([16; 3]).step(step)], &mut a), &mut || {
            field.fill_points(lists.each_ref().map(Vec::as_slice), black_box(&mut b)).unwrap()
        }],
    );
}

fn layers() {
    let (recipe, maps) = (Recipe::read(ALPS).unwrap(), maps());
    let noises = ["meadow", "forest", "rock", "snow", "water"].map(|name| recipe.layer(name).unwrap());
    let [mut all, mut costliest] = [&noises[..], &noises[..1]].map(|noises| {
        let (fields, mut planes, maps) =
            (Fields::new(noises.to_vec()).unwrap(), vec![0.0; noises.len() * MAP], &maps);
        move || {
            maps.iter()
                .for_each(|map| fields.fill_grid(map, &mut Vec::from_iter(planes.chunks_mut(MAP))).unwrap())
        }
    });
    compare(
        ["the five weights of alps, a map", "the costliest alone"],
        maps.len(),
        [&mut all, &mut costliest],
    );
}

/// Each side's square holds about a million points. The peer takes so long that they have only one turn each.
fn scattering() {
    let field = Noise::constant(1.0).build().unwrap();
    let milliseconds = |scatter: &dyn Fn() -> usize| {
        let (start, count) = (Instant::now(), scatter());
        start.elapsed().as_secs_f64() * 1e3 * 1e6 / count as f64
    };
    let ours = milliseconds(&|| field.scatter([0.0; 2], [1323.0; 2], 1.0, 1).unwrap().id.len());
    let theirs =
        milliseconds(&|| Poisson2D::new().with_dimensions([1270.0; 2], 1.0).with_seed(1).generate().len());
    println!(
        "| scattering a million points | {ours:.0} ms | fast_poisson | {theirs:.0} ms | {:.4} |",
        ours / theirs
    );
}

pub fn run() {
    images();
    gullies();
    interpolation();
    layers();
    scattering();
}
