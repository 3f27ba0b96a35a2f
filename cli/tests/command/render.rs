//! `render` writes the library's values. `python/tests/test_files.py` reads them with other readers.

use lanenoise::{Grid, Kernel};

use crate::{Place, fill, levels, terrain};

#[test]
fn every_format_holds_the_librarys_values() {
    let place = Place::new();
    let values = fill(&terrain(3), Grid::new([301, 257]).start([-100, -7]).step(0.5));
    for extension in ["png", "r16", "RAW", "exr", "tif", "npy"] {
        let report = place
            .run(&format!("render --seed 3 --size 301x257 --start -100,-7 --step 1/2 -o out/a.{extension}"));
        assert!(
            [&Kernel::available()[0].to_string(), "samples a second", "out/a."]
                .iter()
                .all(|part| report.contains(part)),
            "{report}"
        );
    }
    assert_eq!(place.levels("out/a.r16"), levels(&values, -1.0, 1.0));
    assert_eq!(place.read("out/a.RAW"), place.read("out/a.r16"));
    assert_eq!(place.npy("out/a.npy").1, values);

    let mut bytes = vec![0; 2 * values.len()];
    png::Decoder::new(std::io::Cursor::new(place.read("out/a.png")))
        .read_info()
        .unwrap()
        .next_frame(&mut bytes)
        .unwrap();
    assert_eq!(
        bytes.as_chunks().0.iter().map(|&bytes| u16::from_be_bytes(bytes)).collect::<Vec<_>>(),
        place.levels("out/a.r16")
    );
    let tiff = tiff::decoder::Decoder::new(std::io::Cursor::new(place.read("out/a.tif")))
        .unwrap()
        .read_image()
        .unwrap();
    assert!(matches!(tiff, tiff::decoder::DecodingResult::F32(got) if got == values));
    let exr = exr::prelude::read_first_flat_layer_from_file(place.path("out/a.exr")).unwrap();
    assert_eq!(exr.layer_data.channel_data.list[0].sample_data.values_as_f32().collect::<Vec<_>>(), values);
}

#[test]
fn arrays_have_one_to_four_axes_and_slices_more_than_they_show() {
    let (place, field) = (Place::new(), terrain(0));
    for (flags, shape, values) in [
        ("--size 2500000", "(2500000,)", fill(&field, Grid::new([2_500_000]))),
        ("--size 64x32x16", "(16, 32, 64,)", fill(&field, Grid::new([64, 32, 16]))),
        ("--size 5x4x3x2", "(2, 3, 4, 5,)", fill(&field, Grid::new([5, 4, 3, 2]))),
        ("--size 9x8 --start 0,0,-5", "(8, 9,)", fill(&field, Grid::new([9, 8, 1]).start([0, 0, -5]))),
    ] {
        place.run(&format!("render {flags} -o a.npy"));
        let (header, got) = place.npy("a.npy");
        assert!(header.contains(shape) && got == values, "{flags}: {header}");
    }
}

#[test]
fn threads_change_nothing_and_flipping_turns_the_rows_over() {
    let place = Place::new();
    let values = levels(&fill(&terrain(0), Grid::new([700, 611, 2])), -1.0, 1.0);
    let flipped: Vec<u16> =
        values.chunks(700 * 611).flat_map(|slice| slice.rchunks(700).flatten()).copied().collect();
    for threads in [1, 2, 7] {
        place.run(&format!("render --size 700x611x2 --threads {threads} -o a.r16"));
        place.run(&format!("render --size 700x611x2 --threads {threads} --flip-y -o b.r16"));
        assert!(place.levels("a.r16") == values && place.levels("b.r16") == flipped, "{threads} threads");
    }
}

#[test]
fn a_range_spans_the_levels_and_clipping_is_counted() {
    let (place, values) = (Place::new(), fill(&terrain(0), Grid::new([400, 400])));
    let report = place.run("render --size 400x400 --range -0.125,0.25 -o a.r16");
    let clipped = values.iter().filter(|value| !(-0.125..=0.25).contains(*value)).count();
    assert!(clipped > 0 && report.contains(&format!(" {clipped} samples clipped")), "{report}");
    assert_eq!(place.levels("a.r16"), levels(&values, -0.125, 0.25));
}

#[test]
fn normals_lean_away_from_the_rising_ground() {
    let place = Place::new();
    let ramp = "version = 1\noutput = \"r\"\n[layers]\nx = { coordinate = \"x\" }\ny = { coordinate = \"y\" }\nr = { add = [\"x\", \"y\"] }";
    std::fs::write(place.path("ramp.toml"), ramp).unwrap();
    // The ground rises rightwards and down the image, so it faces left and up.
    for (flags, [x, y]) in [
        ("", [-2.0, 2.0]),
        ("--green down", [-2.0, -2.0]),
        ("--flip-y", [-2.0, -2.0]),
        ("--step -1", [2.0, -2.0]),
    ] {
        place.run(&format!(
            "render --recipe ramp.toml --size 3x2 --map normal --height-scale 2 {flags} -o n.npy"
        ));
        assert_eq!(place.npy("n.npy").1, [x / 3.0, y / 3.0, 1.0 / 3.0f32].repeat(6), "{flags}");
    }
}

#[test]
fn a_seamless_image_wraps() {
    let place = Place::new();
    for (name, start) in [("a", "0,0"), ("b", "256,-512")] {
        place.run(&format!("render --size 256x128 --step 2 --noise simplex --frequency 1/128 --seamless --start {start} -o {name}.r16"));
    }
    assert_eq!(place.read("a.r16"), place.read("b.r16"));
}

#[test]
fn an_image_can_be_an_upright_slice() {
    let place = Place::new();
    for (size, grid) in [("12x1x7", [12, 1, 7]), ("1x12x7", [1, 12, 7]), ("12x7x1", [12, 7, 1])] {
        place.run(&format!("render --size {size} -o a.exr"));
        let exr = exr::prelude::read_first_flat_layer_from_file(place.path("a.exr")).unwrap().layer_data;
        assert_eq!((exr.size.0, exr.size.1), (12, 7));
        assert!(exr.channel_data.list[0].sample_data.values_as_f32().eq(fill(&terrain(0), Grid::new(grid))));
    }
}

#[test]
fn a_sidecar_gives_the_size_and_replaces_only_a_sidecar() {
    let place = Place::new();
    place.run("render --size 9x9 --sidecar -o a.r16");
    place.warns("render --size 9x5 -o a.r16", "a.json gives Unreal another size");
    place.run("render --size 9x5 --sidecar -o a.r16");
    place.run("tiles --tiles 2x1 --size 9x5 --sidecar -o h_x{x}_y{y}.r16");
    for name in ["a.json", "h_x1_y0.json"] {
        let sidecar: serde_json::Value = serde_json::from_slice(&place.read(name)).unwrap();
        assert_eq!(["width", "height", "bpp"].map(|key| sidecar[key].as_u64()), [9, 5, 16].map(Some));
    }
    std::fs::write(place.path("b0_0.json"), r#"{"version": 1, "layers": {"a": {"constant": 1}}}"#).unwrap();
    let before = place.contents("");
    place.fails("render --size 9x5 --sidecar -o b0_0.r16", "not a heightmap's sidecar");
    place.fails(
        "tiles --tiles 2x2 --size 9x5 --sidecar --overwrite -o b{x}_{y}.r16",
        "not a heightmap's sidecar",
    );
    place.fails("render --size 9x5 --sidecar -o c.png", "only to .r16");
    assert!(place.contents("") == before);
}

#[test]
fn any_layer_can_be_sampled_rendered_and_tiled() {
    let recipe = lanenoise::Recipe::read(include_str!("../../../recipes/islands.toml")).unwrap();
    let (place, land) = (Place::new(), recipe.layer("land").unwrap().build().unwrap());
    let (source, expected) = ("--recipe islands --layer land", fill(&land, Grid::new([9, 5])));
    assert_eq!(place.run(&format!("sample {source} 8,4")).trim().parse(), Ok(expected[44]));
    place.run(&format!("render {source} --size 9x5 -o a.npy"));
    place.run(&format!("tiles {source} --tiles 1x1 --size 9x5 -o t{{x}}_{{y}}.npy"));
    assert_eq!([place.npy("a.npy").1, place.npy("t0_0.npy").1], [expected.clone(), expected]);
    place.fails("sample --recipe islands --layer lnad 1", "`land`");
    place.fails("sample --layer land 1", "--recipe");
}
