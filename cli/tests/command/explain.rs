//! `lanenoise explain`.

use crate::Place;

#[test]
fn it_gives_each_layer_a_path_and_a_share_of_the_time() {
    let report = Place::new().run("explain --recipe islands --size 257x257 --kernel portable");
    let line = |name: &str| {
        report.lines().find(|line| line.split_whitespace().nth(2) == Some(name)).unwrap_or_default()
    };
    assert!(report.starts_with("257 x 257 samples take "), "{report}");
    assert!(report.contains("\nthe plan: a block at a time, with only the layers that show"), "{report}");
    // On such a target `portable` is the AVX2 code, which has one more path.
    let is_avx2 = cfg!(all(target_feature = "avx2", target_feature = "fma"));
    let path = if is_avx2 { "warped grid" } else { "points" };
    let how = format!("7 octaves of simplex, 3 steps; {path}; shared by 2 layers");
    assert!(line("land").ends_with(&how), "{report}");
    assert!(line("drift").ends_with("6 octaves of perlin; swept grid"), "{report}");
    let shares = report.lines().filter_map(|line| line.trim_start().split_once('%')?.0.parse::<f64>().ok());
    assert!((shares.sum::<f64>() - 100.0).abs() < 0.5, "{report}");
    assert!(report.contains("\nswept grid: ") && report.contains("\nwarped grid: ") == is_avx2, "{report}");
}

#[test]
fn it_says_what_is_hoisted_and_what_is_skipped() {
    let report = Place::new().run("explain --recipe caves --size 32x32x32 --start 0,900,0");
    assert!(report.contains("computed only along y"), "{report}");
    assert!(
        report.lines().any(|line| line.starts_with("not computed here") && line.contains("hills")),
        "{report}"
    );
    assert!(Place::new().run("explain --size 64x64 --gradient").contains("(the flags)"));
}

#[test]
fn it_refuses_what_it_cannot_explain() {
    Place::new().fails("explain --kernel scalar", "no plan to explain");
    Place::new().fails("explain --size 9000x9000", "the --size of one chunk");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let place = Place::new();
    std::fs::write(
        place.path("r.toml"),
        "version = 1\n[layers]\n\"a\\u001bb\" = { noise = 'value', seed = 1, frequency = 0.1 }",
    )
    .unwrap();
    let output = place.command("explain --recipe r.toml --size 9x9").output().unwrap();
    assert!(![output.stdout, output.stderr].concat().contains(&0x1b));
}
