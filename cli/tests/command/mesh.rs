//! `lanenoise mesh`. Khronos's validator reads its files in `web/test/build/`.

use std::collections::HashMap;

use serde_json::Value;

use crate::Place;

/// What a file holds, with its vertices in the world's coordinates.
#[derive(Default)]
struct Model {
    positions: Vec<[f64; 3]>,
    normals: Vec<[f32; 3]>,
    colours: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
}

impl Model {
    fn of_obj(text: &[u8]) -> Model {
        let mut model = Model::default();
        for (kind, rest) in str::from_utf8(text).unwrap().lines().map(|line| line.split_once(' ').unwrap()) {
            let numbers: Vec<f64> =
                rest.split(' ').map(|word| word.split('/').next().unwrap().parse().unwrap()).collect();
            let triples = numbers.as_chunks::<3>().0;
            match kind {
                "v" => (model.positions.push(triples[0]), model.colours.extend(triples.get(1))).0,
                "vn" => model.normals.push(triples[0].map(|x| x as f32)),
                _ => model.triangles.push(triples[0].map(|number| number as u32 - 1)),
            }
        }
        model
    }

    fn of_glb(bytes: &[u8]) -> Model {
        let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap());
        assert_eq!((&bytes[..4], word(8) as usize), (&b"glTF"[..], bytes.len()));
        let json: Value = serde_json::from_slice(&bytes[20..][..word(12) as usize]).unwrap();
        let (mut model, first) = (Model::default(), 28 + word(12) as usize);
        let Some(views) = json["bufferViews"].as_array() else { return model };
        let [length, stride] =
            ["byteLength", "byteStride"].map(|key| views[0][key].as_u64().unwrap() as usize);
        for at in (first..first + length).step_by(stride) {
            let float = |place: usize| f32::from_bits(word(at + 4 * place));
            let corner = |axis: usize| json["nodes"][0]["translation"][axis].as_f64().unwrap();
            model.positions.push([0, 1, 2].map(|axis| corner(axis) + f64::from(float(axis))));
            model.normals.push([3, 4, 5].map(float));
            model.colours.extend(
                (stride > 24)
                    .then(|| [24, 26, 28].map(|offset| f64::from(word(at + offset) as u16) / 65535.0)),
            );
        }
        model.triangles.extend(
            (first + length..bytes.len()).step_by(12).map(|at| [0, 4, 8].map(|offset| word(at + offset))),
        );
        model
    }

    /// By the vertices' numbers, so that only a welded mesh has none.
    fn open_edges(&self) -> Vec<[[f64; 3]; 2]> {
        let mut balance = HashMap::new();
        for [from, to] in self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            *balance.entry([from.min(to), from.max(to)]).or_insert(0) += if from < to { 1 } else { -1 };
        }
        let open = balance.into_iter().filter(|&(_, count)| count != 0);
        open.map(|(edge, _)| edge.map(|vertex| self.positions[vertex as usize])).collect()
    }

    /// It is negative if the triangles face inwards.
    fn volume(&self) -> f64 {
        let part = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|vertex| self.positions[vertex as usize]);
            (0..3)
                .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
                .sum::<f64>()
                / 6.0
        };
        self.triangles.iter().map(part).sum()
    }
}

impl Place {
    fn model(&self, arguments: &str, name: &str) -> Model {
        self.run(&format!("mesh {arguments} -o {name}"));
        if name.ends_with("obj") { Model::of_obj(&self.read(name)) } else { Model::of_glb(&self.read(name)) }
    }
}

#[test]
fn a_ball_over_many_chunks_is_one_closed_mesh_in_both_formats() {
    let place = Place::new();
    std::fs::write(place.path("ball.toml"), "version = 1\nlayers.it.formula = '20 - length(x, y, z)'")
        .unwrap();
    for flags in ["--step 0.3", "--step -0.3 --normals gradient"] {
        let arguments = format!("--recipe ball.toml --size 140x150x145 --start -70,-72,-71 {flags}");
        let [glb, obj] = ["ball.glb", "ball.obj"].map(|name| place.model(&arguments, name));
        assert!(
            glb.open_edges().is_empty() && (glb.volume() / 33_510.3 - 1.0).abs() < 1e-3,
            "{flags}: {}",
            glb.volume()
        );
        assert!(
            glb.positions == obj.positions && glb.triangles == obj.triangles && glb.normals == obj.normals
        );
        let is_outward = |(at, normal): (&[f64; 3], &[f32; 3])| {
            (0..3).all(|i| (at[i] / 20.0 - f64::from(normal[i])).abs() < 0.01)
        };
        assert!(glb.positions.iter().zip(&glb.normals).all(is_outward));
        place.run(&format!("mesh {arguments} --threads 5 --kernel portable -o again.glb"));
        assert!(place.read("again.glb") == place.read("ball.glb"));
    }
}

#[test]
fn caves_are_open_only_at_the_boxs_sides_unless_they_are_closed() {
    let (place, arguments) = (Place::new(), "--recipe caves --size 70x128x66 --start 10,0,-20");
    let is_at_a_side = |&[x, y, z]: &[f64; 3]| x <= 10.0 || x >= 79.0 || y <= 0.0 || z <= -20.0 || z >= 45.0;
    let open = place.model(arguments, "open.glb").open_edges();
    assert!(!open.is_empty() && open.iter().flatten().all(is_at_a_side));
    let closed = place.model(&format!("{arguments} --closed"), "closed.glb");
    assert!(
        closed.open_edges().is_empty() && (0.3..0.6).contains(&(closed.volume() / (70.0 * 128.0 * 66.0)))
    );
}

#[test]
fn heights_are_those_of_a_render_with_the_recipes_colours() {
    let (place, arguments) = (Place::new(), "--recipe alps --size 300x259 --start 40,-7 --step 2");
    place.run(&format!("render {arguments} -o heights.npy"));
    place.run(&format!("render {arguments} --map colour -o colours.png"));
    let ((_, heights), (_, colours)) = (place.npy("heights.npy"), place.png("colours.png"));
    let [glb, obj] =
        ["alps.glb", "alps.obj"].map(|name| place.model(&format!("{arguments} --height-scale 64"), name));
    assert_eq!((glb.positions.len(), glb.triangles.len()), (300 * 259, 2 * 299 * 258));
    for (vertex, &[x, y, z]) in glb.positions.iter().enumerate() {
        let sample = ((z / 2.0 + 7.0) * 300.0 + x / 2.0 - 40.0) as usize;
        assert_eq!(y, f64::from(heights[sample] * 64.0));
        for channel in 0..3 {
            let level = f64::from(colours[3 * sample + channel]) / 255.0;
            assert!((obj.colours[vertex][channel] - level).abs() < 0.005, "at {x}, {z}");
            assert!((glb.colours[vertex][channel] - level.powf(2.2)).abs() < 0.02, "at {x}, {z}");
        }
    }
    let simple = place.model(&format!("{arguments} --max-error 1"), "simple.glb");
    let is_on_rim = |&[x, _, z]: &[f64; 3]| [80.0, 678.0].contains(&x) || [-14.0, 502.0].contains(&z);
    assert!(
        simple.triangles.len() < glb.triangles.len() / 4
            && simple.open_edges().iter().flatten().all(is_on_rim)
    );
}

#[test]
fn mistakes_are_named_and_write_nothing() {
    let place = Place::new();
    for (arguments, words) in [
        ("-o a.stl", "end it in .glb or .obj"),
        ("-o a.gltf", "binary form"),
        ("--size 64 -o a.glb", "two axes for a height map"),
        ("--size 64x1 -o a.glb", "at least two samples"),
        ("--size 9x9x9 --max-error 1 -o a.glb", "only to a height map"),
        ("--closed -o a.glb", "only to a density"),
        ("--max-error -1 -o a.glb", "0 or more"),
        ("--step 0 -o a.glb", "--step is 0"),
        ("--step 1e300 -o a.glb", "overflow"),
        ("--start 9223372036854775807,0 -o a.glb", "overflow"),
        ("--start 1,2,3 -o a.glb", "no slice"),
        ("--size 20000x20000 -o a.glb", "at most 4 GiB"),
        ("--size 999999x999999x999999 -o a.obj", "too large"),
        ("--threads 0 -o a.obj", "--threads is 0"),
    ] {
        place.fails(&format!("mesh {arguments}"), words);
    }
    assert_eq!(place.files("."), [""; 0]);
    std::fs::write(place.path("recipe.obj"), "version = 1\nlayers.it.formula = 'x'").unwrap();
    place.fails("mesh --recipe recipe.obj -o recipe.obj", "would destroy");
    place.warns("mesh --recipe recipe.obj -o tall.glb", "--height-scale 1");
    place.warns("mesh --recipe caves --size 8x8x8 --start 0,500,0 -o sky.glb", "all air");
    assert!(Model::of_glb(&place.read("sky.glb")).triangles.is_empty());
}
