//! Paths and stamps in recipes, and in CSV and GeoJSON files.

use std::fs::write;

use lanenoise::{Combine, Grid, Noise, Paths, Stamps};

use crate::{Place, fill};

const ROADS: &str = "version = 1\noutput = 'sum'\n[layers]\nsum.formula = 'road + along(road)'\n\
                     road.path = { file = 'NAME', reach = 30 }";
const PEAKS: &str =
    "version = 1\nlayers.it.stamps = { file = 'NAME', shape = 'x + 9', radius = 8, combine = 'max' }";

fn with(recipe: &str, name: &str, contents: impl AsRef<[u8]>) -> Place {
    let place = Place::new();
    write(place.path("world.toml"), recipe.replace("NAME", name)).unwrap();
    write(place.path(name), contents).unwrap();
    place
}

fn assert_gives(place: &Place, noise: &Noise) {
    place.run("render --recipe world.toml --size 64x64 -o out.npy");
    assert!(place.npy("out.npy").1 == fill(&noise.build().unwrap(), Grid::new([64, 64])));
}

fn sum_of(paths: Paths) -> Noise {
    let road = Noise::path(paths);
    &road + road.clone().along()
}

fn two_roads() -> Noise {
    sum_of(
        Paths::new(30.0)
            .line([[0.0, 0.0, 12.5], [40.5, 9.0, 30.0]])
            .line([[7.0, 60.0, 1.0], [50.0, 50.0, 2.0]]),
    )
}

const TWO_ROADS: &str = "line,x,y,z\nhigh,0,0,12.5\nhigh,40.5,9,30\nlow,7,60,1\nlow,50,50,2\n";

#[test]
fn roads_are_read_as_people_save_them() {
    let utf16: Vec<u8> = format!("\u{feff}{TWO_ROADS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for contents in [
        TWO_ROADS.as_bytes(),
        TWO_ROADS.replace(',', ";").replace('.', ",").replace('\n', "\r\n").as_bytes(),
        &utf16,
        b"My roads\n\nX (m)\tY (m)\tElevation\tRoad\tNote\n0\t0\t12.5\ta\t\n40.5\t9\t30\t\tcaf\xe9\n\n7\t60\t1\tb\n50\t50\t2\n",
        b"fid,x,y,z\n1,0,0,12.5\n1,40.5,9,30\n2,7,60,1\n2,50,50,2",
    ] {
        assert_gives(&with(ROADS, "roads.csv", contents), &two_roads());
    }
    let lines = r#"{ "type": "MultiLineString", "coordinates": [[[0, 0, 12.5], [40.5, 9, 30]], [[7, 60, 1], [50, 50, 2]]] }"#;
    let features = format!(
        r#"{{ "type": "FeatureCollection", "features": [{{ "type": "Feature", "properties": null, "geometry": null }},
              {{ "type": "Feature", "properties": {{ "name": "A1" }}, "geometry": {lines} }}] }}"#
    );
    for contents in [lines, &features] {
        assert_gives(&with(ROADS, "roads.GeoJSON", contents), &two_roads());
    }
}

#[test]
fn a_polygon_is_an_outline_with_holes() {
    let [outer, inner] =
        [[[5.0, 5.0], [60.0, 5.0], [30.0, 60.0]], [[25.0, 15.0], [35.0, 15.0], [30.0, 30.0]]];
    let ring = |points: [[f64; 2]; 3]| [points[0], points[1], points[2], points[0]];
    let polygon = format!(r#"{{ "type": "Polygon", "coordinates": {:?} }}"#, [outer, inner].map(ring));
    let place = with(&ROADS.replace(" + along(road)", ""), "lake.geojson", polygon);
    assert_gives(&place, &Noise::path(Paths::new(30.0).outline(outer).hole(inner)));
}

fn peaks(rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Noise {
    Noise::stamps(Stamps::new(Noise::coordinate(0) + 9.0, 8.0).at(rows).combine(Combine::Max))
}

#[test]
fn stamps_are_read_by_name_or_in_order() {
    let expected = peaks([[9.0, 20.0, 1.0, 0.0, 1.0], [30.0, 40.0, 1.5, 40.0, -2.0]]);
    for contents in ["9,20\n30,40,1.5,40,-2", "Angle,name,Y,X,height,scale\n,a,20,9,,\n40,b,40,30,-2,1.5"] {
        assert_gives(&with(PEAKS, "peaks.csv", contents), &expected);
    }
}

#[test]
fn a_scattered_list_gives_a_stamp_at_each_point() {
    let place = with(PEAKS, "peaks.csv", "");
    write(
        place.path("wood.toml"),
        "version = 1\noutput = 'oak'\nlayers = { oak.constant = 1, height.constant = 7 }",
    )
    .unwrap();
    place.run("scatter --recipe wood.toml --size 64x64 --layers oak --spacing 9 --with height -o peaks.csv");
    let points = Noise::constant(1.0).build().unwrap().scatter([0.0; 2], [64.0; 2], 9.0, 0).unwrap();
    assert_gives(&place, &peaks(points.x.iter().zip(&points.y).map(|(&x, &y)| [x, y])));
}

#[test]
fn a_bad_row_is_refused_with_its_file_and_line() {
    let feature = |geometry: &str| format!("{{ \"features\": [\n\n{{ \"geometry\": {geometry} }}] }}");
    for (recipe, name, contents, words) in [
        (ROADS, "a.csv", "x,y\n1,2\n\n3,north\n", "a.csv:4: y is \"north\""),
        (ROADS, "a.csv", "x,y\r1,2\r3,\r", "a.csv:3: this row has no y"),
        (ROADS, "a.csv", "x,y,z\n1,2,3\n3,4,\n", "a.csv:3: this row has no z"),
        (ROADS, "a.csv", "x,y\n1,2\n3,5,4,5\n", "a.csv:3: this row has 4 cells"),
        (ROADS, "a.csv", "x;y\n1,234;2\n", "a.csv:2: x is \"1,234\""),
        (ROADS, "a.csv", "x,y\n1,inf\n", "a.csv:2: y is \"inf\": it must be finite"),
        (ROADS, "a.csv", "east,north\n1,2\n", "a.csv:1: expected a header with the columns x and y"),
        (ROADS, "a.csv", "", "the file is empty"),
        (
            ROADS,
            "a.csv",
            "x,y,way\n1,2,a\n3,4,a\n5,6,b\n7,8,b",
            "a.csv:1: the column `way` may tell lines apart",
        ),
        (
            ROADS,
            "a.csv",
            "line,x,y\nA1,1,2\nA1,3,4\nTotal,4,6",
            "a.csv:4: the line `Total` has only this one point",
        ),
        (PEAKS, "a.csv", "x,y\n# hills, in rows\n#REF!,2", "a.csv:3: x is \"#REF!\""),
        (ROADS, "a.shp", "", "cannot tell the format of a.shp"),
        (ROADS, "a.geojson", "{\n\"type\": ", "a.geojson:2: this is not valid GeoJSON"),
        (ROADS, "a.geojson", &feature(r#"{ "type": "Curve" }"#), "a.geojson:3: this is not valid GeoJSON"),
        (ROADS, "a.geojson", &feature(r#"{ "type": "Point", "coordinates": [1, 1e99] }"#), "a.geojson:3: "),
        (PEAKS, "a.csv", "x,y,size\n1,2,1\n1,2,0", "a.csv:3: size is 0"),
        (PEAKS, "a.csv", "x,y,z\n1,2,1", "a.csv:1: there is a column z; set `dimensions`"),
    ] {
        let place = with(recipe, name, contents);
        place.fails("render --recipe world.toml --size 8x8 -o out.npy", words);
        assert_eq!(place.files("").len(), 2);
    }
}

#[test]
fn likely_misreadings_get_a_warning() {
    let degrees = r#"{ "type": "LineString", "coordinates": [[7.61, 46.02, 9], [7.68, 46.05, 9]] }"#;
    with(ROADS, "a.geojson", degrees).warns("sample --recipe world.toml 1,2", "longitudes and latitudes");
    let ore = "version = 1\nlayers.it.stamps = { shape = 1, radius = 4, at = [[1, 2, 3]] }";
    with(ore, "unused", "").warns("sample --recipe world.toml 1,2,3", "`dimensions = 3`");
    with(&ore.replace(" }", ", dimensions = 3 }"), "unused", "").run("sample --recipe world.toml 1,2,3");
}

#[test]
fn a_manifest_holds_its_lists() {
    let place = with(ROADS, "roads.csv", TWO_ROADS);
    let tiles = "tiles --recipe world.toml --tiles 1x1 --size 8x8 -o world/{x}_{y}.npy";
    place.run(tiles);
    write(place.path("roads.csv"), TWO_ROADS.replace("60", "61")).unwrap();
    place.fails(tiles, "--overwrite");
    let manifest = place.files("world").into_iter().find(|name| name.ends_with(".json")).unwrap();
    std::fs::rename(place.path("world").join(manifest), place.path("world.toml")).unwrap();
    assert_gives(&place, &two_roads());
}

#[test]
fn no_output_replaces_a_list() {
    let place = with(ROADS, "roads.csv", TWO_ROADS);
    place.fails("scatter --recipe world.toml --size 9x9 --spacing 2 -o roads.csv", "would destroy");
    assert_eq!(place.read("roads.csv"), TWO_ROADS.as_bytes());
}

#[test]
fn layers_and_parameters_may_have_the_names_of_these_words() {
    let recipe = "version = 1\noutput = 'stamps'\nparameters = { blur = 3, reach = 1 }\n[layers]\npath.coordinate = 'x'\n\
                  along = { from = 'path', amplitude = 'blur' }\nstamps.formula = 'along * (path + blur) + reach'";
    assert_eq!(with(recipe, "unused", "").run("sample --recipe world.toml 2,0").trim(), "31");
}
