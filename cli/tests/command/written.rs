//! Whatever a release wrote is read. `written/` has a folder for each, with the commands that filled it.

use std::path::Path;

use crate::Place;

/// A copy of a release's folder, and its commands.
fn copy_of(release: &str) -> (Place, String) {
    let (place, folder) = (Place::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/written"));
    place.copy_from(&folder.join(release), "");
    let commands = String::from_utf8(place.read("commands.txt")).unwrap();
    (place, commands)
}

#[test]
fn manifests_with_images_weights_and_colours_are_recipes_and_resume() {
    let (place, commands) = copy_of("third");
    let written = place.contents("");
    assert_eq!(commands.lines().count(), 6);
    for command in commands.lines() {
        for line in place.run(command).lines() {
            let manifest = line.strip_prefix("wrote 0 tiles and kept 1; the manifest is ").unwrap();
            assert!(
                place.run(&format!("sample --recipe {manifest} 3,4")).trim().parse::<f32>().unwrap() > 0.0
            );
        }
        assert!(place.run(&format!("{command} --overwrite")).contains("wrote 1"));
    }
    assert!(place.contents("") == written);
}

#[test]
fn manifests_with_roads_stamps_rivers_and_a_georeference_resume() {
    let (place, commands) = copy_of("fourth");
    let written = place.contents("");
    assert_eq!(commands.lines().count(), 3);
    for command in commands.lines() {
        let report = place.run(command);
        let manifest = report.trim().strip_prefix("wrote 0 tiles and kept 1; the manifest is ").unwrap();
        assert!(place.run(&format!("sample --recipe {manifest} 3,4")).trim().parse::<f32>().unwrap() > 0.0);
        assert!(place.run(&format!("{command} --overwrite")).contains("wrote 1"));
    }
    assert!(place.contents("") == written);
}

#[test]
fn every_manifest_of_every_release_is_a_recipe_and_resumes() {
    for release in ["first", "second"] {
        let (place, commands) = copy_of(release);
        let written = place.contents("");
        assert!(commands.lines().count() > 10);
        for command in commands.lines() {
            let report = place.run(command);
            assert!(report.contains("wrote 0 tiles and kept 1"), "{release}: {command}: {report}");
            let manifest = report.trim().rsplit(' ').next().unwrap();
            let flags = match command.contains("classic") {
                true => "--noise classic --frequency 1 --octaves 2 --period 2,1",
                false => "",
            };
            assert_eq!(
                place.run(&format!("sample --recipe {manifest} 0.3,0.4")),
                place.run(&format!("sample --seed 7 {flags} 0.3,0.4")),
                "{release}: {manifest}"
            );
            assert!(place.run(&format!("{command} --overwrite")).contains("wrote 1"));
        }
        assert!(place.contents("") == written, "{release}: {:?}", place.files(""));
    }
}

/// That release misread these images, and its caves lost their rock at a distance.
#[test]
fn a_world_that_rests_on_a_fault_is_finished_as_it_was_begun() {
    let (place, commands) = copy_of("third-misread");
    let written = place.contents("");
    let lost: Vec<String> = place.files("").into_iter().filter(|name| name.ends_with("_1_0.npy")).collect();
    assert_eq!(lost.len(), 7);
    for tile in &lost {
        let (manifest, first) = (tile.replace("1_0.npy", "X_Y.npy.json"), tile.replace("1_0", "0_0"));
        let grid = if tile.starts_with("caves") { "--step 16 --start 0,-3,0" } else { "--step 5" };
        place.says(&format!("render --recipe {manifest} --size 6x6 {grid} -o again.npy"));
        assert!(place.read("again.npy") == place.read(&first), "{manifest}");
        [tile, "again.npy"].iter().for_each(|name| std::fs::remove_file(place.path(name)).unwrap());
    }
    commands.lines().for_each(|command| _ = place.says(command));
    assert!(place.contents("") == written);

    // A world that is begun again has the true pixels.
    commands.lines().for_each(|command| _ = place.says(&format!("{command} --overwrite")));
    let is_kept = |tile: &str| written.contains(&(tile.into(), place.read(tile)));
    for tile in &lost {
        assert!(!is_kept(tile) || !is_kept(&tile.replace("1_0", "0_0")), "{tile}");
    }
}

/// Earlier releases wrote the 256 numbers of each classic layer, each on a line of its own.
#[test]
fn a_manifest_may_be_longer_than_a_recipe() {
    let place = Place::new();
    let table: Vec<u8> = (0..=255).collect();
    let layers = (0..1300)
        .map(|n| format!("l{n} = {{ noise = 'classic', table = {table:?}, frequency = '1/{}' }}\n", n + 9));
    let names = |count: usize, name: &dyn Fn(usize) -> String| {
        format!("{:?}", (0..count).map(name).collect::<Vec<_>>())
    };
    let sums = (0..13)
        .map(|row| format!("s{row} = {{ add = {} }}\n", names(100, &|n| format!("l{}", 100 * row + n))));
    let (layers, all) = (layers.chain(sums).collect::<String>(), names(13, &|row| format!("s{row}")));
    std::fs::write(
        place.path("a.toml"),
        format!("version = 1\noutput = 'all'\n[layers]\n{layers}all = {{ add = {all} }}"),
    )
    .unwrap();
    place.run("tiles --recipe a.toml --tiles 1x1 --size 2x2 -o {x}_{y}.npy");
    assert!(place.read("X_Y.npy.json").len() > lanenoise::Noise::MAX_RECIPE_BYTES);
    assert_eq!(place.run("sample --recipe X_Y.npy.json 3,4"), place.run("sample --recipe a.toml 3,4"));
}
