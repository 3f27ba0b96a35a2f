//! The tutorial's commands, run small.

use std::path::Path;

use crate::Place;

#[test]
fn the_tutorial_gives_all_its_files() {
    let (place, root) = (Place::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    for name in ["island.toml", "sketch.png"] {
        std::fs::copy(root.join("examples/island").join(name), place.path(name)).unwrap();
    }
    assert!(String::from_utf8(place.read("island.toml")).unwrap().lines().count() < 60);
    let page = std::fs::read_to_string(root.join("docs/tutorial.md")).unwrap();
    let commands = page.lines().filter_map(|line| line.strip_prefix("lanenoise "));
    let small = |line: &str| {
        line.replace("4033x4033", "127x127 --step 32").replace("6,5,3", "36,30,18").replace('"', "")
    };
    let printed: String = commands.map(|line| place.run(&small(line))).collect();

    assert!(printed.contains(": 0 samples clipped"), "{printed}");
    assert_eq!(
        place.files(""),
        ["height.png", "island.toml", "preview.png", "sketch.png", "trees.csv", "weights"]
    );
    let weights = ["grass", "rock", "snow", "sand"].map(|name| place.png(&format!("weights/{name}.png")).1);
    assert!(weights.iter().all(|weights| weights.contains(&255) && weights.contains(&0)));
    assert!((0..127 * 127).all(|pixel| weights.iter().map(|it| u32::from(it[pixel])).sum::<u32>() == 255));
    let trees = String::from_utf8(place.read("trees.csv")).unwrap();
    let heights: Vec<f32> =
        trees.lines().skip(1).map(|row| row.rsplit(',').next().unwrap().parse().unwrap()).collect();
    assert!(heights.len() > 300 && heights.iter().all(|height| (0.0..400.0).contains(height)));
    assert!([",oak,", ",fir,", ",shrub,"].iter().all(|kind| trees.contains(kind)));
}
