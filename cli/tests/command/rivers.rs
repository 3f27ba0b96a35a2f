//! `lanenoise rivers`, and the water in reliefs.

use std::fs::write;

use lanenoise::Recipe;
use serde_json::{Value, json};

use crate::Place;

const WORLD: &str = "version = 1\noutput = 'height'\n[layers]\nheight.formula = 'land / 100'\n\
    land = { noise = 'perlin', seed = 7, frequency = '1/700', octaves = 4, amplitude = 90, offset = 200, rivers = { size = 16, depth = 9, reach = 300 } }";

fn world() -> Place {
    let place = Place::new();
    write(place.path("world.toml"), WORLD).unwrap();
    place
}

#[test]
fn the_file_has_the_librarys_lines_and_a_path_reads_it() {
    let (place, field) = (world(), Recipe::read(WORLD).unwrap().layer("land").unwrap().build().unwrap());
    let lines = field.river_lines([-100.0, 40.0], [300.0, 440.0]).unwrap();
    let printed =
        place.run("rivers --recipe world.toml --size 200x200 --start -50,20 --step 2 -o rivers.geojson");
    assert!(lines.len() > 5 && printed.contains(&format!("wrote {} lines", lines.len())));
    let file: Value = serde_json::from_slice(&place.read("rivers.geojson")).unwrap();
    for (feature, line) in file["features"].as_array().unwrap().iter().zip(&lines) {
        assert_eq!(feature["geometry"]["coordinates"], json!(line.points));
        assert_eq!(
            [&feature["properties"]["widths"], &feature["properties"]["lake"]],
            [&json!(line.widths), &json!(line.is_in_lake)]
        );
    }

    write(place.path("path.toml"), "version = 1\nlayers.it.path = { file = 'rivers.geojson', reach = 9 }")
        .unwrap();
    let [x, y, _] = lines[0].points[1];
    assert!(place.run(&format!("sample --recipe path.toml {x},{y}")).trim().parse::<f32>().unwrap() < 1e-3);
}

#[test]
fn mistakes_are_named_and_write_nothing() {
    let place = world();
    place.fails("rivers --recipe islands -o rivers.geojson", "one map of rivers");
    place.fails("rivers --recipe world.toml -o rivers.csv", ".geojson");
    place.fails("rivers --recipe world.toml --step 1e9 -o rivers.geojson", "smaller --size or --step");
    place.fails("render --recipe world.toml --size 700x700 --seamless -o map.npy", "no rivers");
    assert_eq!(place.files(""), ["world.toml"]);
}

#[test]
fn a_relief_is_blue_where_the_water_is() {
    let (place, land) = (world(), Recipe::read(WORLD).unwrap().layer("land").unwrap());
    place.run("render --recipe world.toml --size 300x300 --map relief --range 0,20 -o relief.png");
    let depths =
        crate::fill(&(land.clone().water() - land).build().unwrap(), lanenoise::Grid::new([300, 300]));
    let pixels = place.png("relief.png").1;
    let is_blue = pixels.chunks(3).map(|pixel| pixel[2] > pixel[1]);
    assert!(depths.iter().filter(|&&depth| depth > 0.0).count() > 500);
    assert!(
        depths
            .iter()
            .zip(is_blue)
            .all(|(&depth, is_blue)| is_blue == (depth > 0.0) || (-0.05..=0.0).contains(&depth))
    );
}
