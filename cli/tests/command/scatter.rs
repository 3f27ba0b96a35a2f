//! `lanenoise scatter`.

use lanenoise::{Fields, Recipe};

use crate::Place;

const FOREST: &str = r#"version = 1
output = "height"
[layers]
height = { noise = "perlin", seed = 1, frequency = 0.01 }
density = { formula = "0.5 + height" }
"=1+1" = { constant = 2 }
'a"b' = { constant = 3 }
"#;

fn forest() -> Place {
    let place = Place::new();
    std::fs::write(place.path("forest.toml"), FOREST).unwrap();
    place
}

fn lines(place: &Place, flags: &str) -> Vec<String> {
    place.run(&format!("scatter --recipe forest.toml --layer density --spacing 6 {flags} -o trees.csv"));
    String::from_utf8(place.read("trees.csv")).unwrap().lines().map(String::from).collect()
}

#[test]
fn both_formats_hold_the_librarys_points() {
    let (place, recipe) = (forest(), Recipe::read(FOREST).unwrap());
    let fields = Fields::new(["density", "height"].map(|name| recipe.layer(name).unwrap())).unwrap();
    let found = fields.scatter([-100.0, 40.0], [1900.0, 640.0], 6.0, 9).unwrap();
    let flags = "--size 1000x300 --start -50,20 --step 2 --with height --scatter-seed 9";
    let rows = (0..found.id.len()).map(|i| (found.x[i], found.y[i], found.id[i], found.values[1][i]));

    let text = rows.clone().map(|(x, y, id, height)| format!("{x},{y},{id},{height}"));
    assert!(lines(&place, flags).into_iter().eq(["x,y,id,height".into()].into_iter().chain(text)));

    place.run(&format!("scatter --recipe forest.toml --layer density --spacing 6 {flags} -o trees.npy"));
    let records = rows.flat_map(|(x, y, id, height)| {
        [&x.to_le_bytes()[..], &y.to_le_bytes(), &id.to_le_bytes(), &height.to_le_bytes()].concat()
    });
    let header = place.npy("trees.npy").0;
    assert!(place.read("trees.npy").ends_with(&records.collect::<Vec<_>>()));
    assert!(header.contains("('height', '<f4')") && header.contains(&format!("{},)", found.id.len())));
}

#[test]
fn neighbouring_boxes_make_up_their_union() {
    let place = forest();
    let rows = |flags: &str| lines(&place, &format!("--step 0.7 {flags}")).split_off(1);
    let mut whole = rows("--size 600x300 --start 999999999700,0");
    let mut halves =
        [rows("--size 300x300 --start 999999999700,0"), rows("--size 300x300 --start 1000000000000,0")]
            .concat();
    whole.sort();
    halves.sort();
    assert!(whole.len() > 300 && whole == halves);
}

#[test]
fn a_layers_name_stays_text_in_a_spreadsheet() {
    assert_eq!(lines(&forest(), "--size 9x9 --with =1+1,a\"b")[0], r#"x,y,id,"'=1+1","a""b""#);
}

#[test]
fn mistakes_are_named_and_write_nothing() {
    let place = forest();
    for (flags, words) in [
        ("--spacing 0 -o a.csv", "above 0"),
        ("--spacing -2 -o a.csv", "above 0"),
        ("--spacing 6 -o a.png", ".csv or .npy"),
        ("--spacing 6 --with hieght -o a.csv", "did you mean `height`"),
        ("--spacing 6 --with height,height -o a.csv", "two columns"),
        ("--spacing 6 --start 0,0,5 -o a.csv", "on a map"),
        ("--spacing 1e-6 -o a.csv", "no disk holds"),
    ] {
        place.fails(&format!("scatter --recipe forest.toml {flags}"), words);
    }
    assert_eq!(place.files(""), ["forest.toml"]);
}

#[test]
fn several_kinds_are_named_in_one_list() {
    let (place, recipe) = (forest(), Recipe::read(FOREST).unwrap());
    let fields = Fields::new(["density", "=1+1", "height"].map(|name| recipe.layer(name).unwrap())).unwrap();
    let found = fields.scatter_kinds([0.0; 2], [200.0, 100.0], &[9.0, 3.0], 0, None).unwrap();
    let command = "scatter --recipe forest.toml --size 200x100 --layers density,=1+1";
    place.run(&format!("{command} --spacing 9,3 --with height -o wood.csv"));
    let text = String::from_utf8(place.read("wood.csv")).unwrap();
    let row = |i: usize| {
        let kind = ["density", "\"'=1+1\""][usize::from(found.kind[i])];
        format!("{},{},{},{kind},{}", found.x[i], found.y[i], found.id[i], found.values[2][i])
    };
    assert!(found.kind.contains(&0) && found.kind.contains(&1));
    assert!(text.lines().eq(["x,y,id,kind,height".into()].into_iter().chain((0..found.id.len()).map(row))));

    place.fails(&format!("{command} --spacing 9,3,3 -o wood.csv"), "one for each, or one for all");
    place.fails(&format!("{command},density --spacing 9 -o wood.csv"), "`density` twice");
    place.fails("scatter --size 9x9 --spacing 0,5 -o wood.csv", "0.5");
    assert_eq!(place.read("wood.csv"), text.as_bytes());
}

#[test]
fn seamless_points_come_again_in_the_next_box() {
    let place = forest();
    let rows = |start: &str| {
        let rows = lines(&place, &format!("--seamless --size 200x100 --start {start}")).split_off(1);
        let mut ids: Vec<String> = rows.iter().map(|row| row.rsplit(',').next().unwrap().into()).collect();
        ids.sort();
        ids
    };
    assert!(rows("0,0").len() > 50);
    assert_eq!(rows("0,0"), rows("-200,130"));
}
