//! `tiles` cuts one world into files, in any number of runs.

use lanenoise::{Grid, Noise};

use crate::{Place, fill, levels, terrain};

const WORLD: &str = "tiles --tiles 3x2 --size 33x17 --start -40,5 -o world/h_x{x}_y{y}.r16";

/// Checks each tile against the one grid that they are all cut from, borders included.
fn assert_world(place: &Place, seed: u64, flipped: bool) {
    let whole = levels(&fill(&terrain(seed), Grid::new([97, 33]).start([-40, 5])), -1.0, 1.0);
    let rows: Vec<&[u16]> = if flipped { whole.rchunks(97).collect() } else { whole.chunks(97).collect() };
    for (x, y) in (0..6).map(|n| (n % 3, n / 3)) {
        let expected: Vec<u16> =
            rows[16 * y..][..17].iter().flat_map(|row| &row[32 * x..][..33]).copied().collect();
        assert_eq!(place.levels(&format!("world/h_x{x}_y{y}.r16")), expected, "tile {x},{y}");
    }
}

#[test]
fn neighbours_share_their_borders() {
    for (flag, flipped) in [("", false), ("--flip-y", true)] {
        let place = Place::new();
        place.run(&format!("{WORLD} {flag}"));
        assert_world(&place, 0, flipped);
    }
}

#[test]
fn the_manifest_records_the_recipe_the_range_and_the_layout() {
    let place = Place::new();
    place.run(&format!("{WORLD} --seed 18446744073709551615"));
    let manifest: serde_json::Value = serde_json::from_slice(&place.read("world/h_xX_yY.r16.json")).unwrap();
    assert_eq!(&Noise::from_recipe(manifest["recipe"].to_string()).unwrap(), terrain(u64::MAX).noise());
    assert_eq!(
        ["range", "tiles", "size", "start"].map(|key| manifest[key].to_string()),
        ["[-1.0,1.0]", "[3,2]", "[33,17]", "[-40,5]"]
    );
}

#[test]
fn rectangles_add_up_and_a_rerun_does_only_what_is_missing() {
    let place = Place::new();
    assert!(place.run(&format!("{WORLD} --only 1-2,1")).contains("wrote 2 tiles and kept 0"));
    assert!(
        place.run(&format!("{WORLD} --kernel portable --threads 3")).contains("wrote 4 tiles and kept 2")
    );
    assert!(place.run(WORLD).contains("wrote 0 tiles and kept 6"));
    assert_world(&place, 0, false);
}

#[test]
fn tiles_from_other_settings_are_never_mixed_in() {
    let place = Place::new();
    place.run(WORLD);
    place.fails(&format!("{WORLD} --seed 1"), "`recipe` differs; pass --overwrite");
    place.fails(&format!("{WORLD} --range 0,1"), "`range` differs");
    assert_world(&place, 0, false);
    // An overwrite that stops early leaves the old tiles, and the next run knows them for old.
    place.run(&format!("{WORLD} --seed 1 --overwrite --only 0,0"));
    assert!(place.run(&format!("{WORLD} --seed 1")).contains("wrote 5 tiles and kept 1"));
    assert_world(&place, 1, false);
    assert_eq!(place.files("world").len(), 7);
    std::fs::remove_file(place.path("world/h_xX_yY.r16.json")).unwrap();
    place.fails(WORLD, "no manifest");
}

#[test]
fn a_seamless_world_meets_itself() {
    let place = Place::new();
    place.run("tiles --tiles 2x1 --size 129x257 --seamless -o {x}/{y}.r16");
    let (west, east) = (place.levels("0/0.r16"), place.levels("1/0.r16"));
    assert!(west.chunks(129).zip(east.chunks(129)).all(|(west, east)| west[0] == east[128]));
    assert_eq!(west[..129], west[256 * 129..]);
}
