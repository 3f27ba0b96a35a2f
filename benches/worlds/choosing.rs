//! What splines and tables of points cost.

use std::collections::HashMap;

use lanenoise::{Field, Noise};

use crate::common::{ATLAS, fill_all, maps, read};
use crate::turns::compare;

pub fn run() {
    on_maps(["atlas with `spline`, a map", "with blends"], [read(&with_splines(ATLAS)), read(ATLAS)]);
    for (count, blend) in [(2, 0.0), (6, 0.0), (6, 0.05)] {
        let name = format!("`nearest` of 5000 points by {count} maps with a blend of {blend}, a map");
        on_maps([&name, "50 points"], [5000, 50].map(|points| biomes(count, points, blend)));
    }
}

fn on_maps(names: [&str; 2], noises: [Noise; 2]) {
    let (maps, [first, second]): (_, [Field; 2]) = (maps(), noises.map(|noise| noise.build().unwrap()));
    let [mut a, mut b] = [(); 2].map(|()| vec![0.0; 257 * 257]);
    compare(
        names,
        maps.len(),
        [&mut || fill_all(&first, &maps, &mut a), &mut || fill_all(&second, &maps, &mut b)],
    );
}

/// The ids of points that are spread evenly over the values of some climate maps.
fn biomes(maps: usize, points: usize, blend: f32) -> Noise {
    let climate = |seed: usize| Noise::perlin(seed as u64).frequency(1.0 / 1000.0).fbm(4);
    let strides = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0].map(f64::sqrt);
    let point = |number: usize| {
        let place = strides[..maps].iter().map(|stride| (number as f64 * stride).fract() as f32 * 2.0 - 1.0);
        (place.collect::<Vec<_>>(), number as f32)
    };
    Noise::nearest((0..maps).map(climate), (0..points).map(point), blend)
}

/// The recipe with each chain of blends over neighbouring ramps as one spline.
fn with_splines(recipe: &str) -> String {
    fn words(line: &str) -> Vec<&str> {
        line.split(|c: char| " ={}[](),\"".contains(c)).filter(|word| !word.is_empty()).collect()
    }
    let mut ramps = HashMap::new();
    let line = |line: &'_ str| match &words(line)[..] {
        [name, "from", by, "curve", from, "0", to, "1"] => {
            ramps.insert(name.to_string(), [by, from, to].map(|word| word.to_string()));
            String::new()
        }
        [name, "formula", "blend", "blend", "blend", "blend", first, later @ ..] => {
            let [by, from, _] = &ramps[later[1]];
            let points: String =
                later.chunks(2).map(|pair| format!(", [{}, '{}']", ramps[pair[1]][2], pair[0])).collect();
            format!("{name} = {{ spline = {{ by = '{by}', points = [[{from}, '{first}']{points}] }} }}\n")
        }
        _ => format!("{line}\n"),
    };
    recipe.lines().map(line).collect()
}
