//! What rivers cost, beside `alps`.

use lanenoise::{Fields, Grid, Noise, Rivers};

use crate::common::{ALPS, fill_all, read};
use crate::turns::compare;

const SAMPLES: usize = 257 * 257;

/// Two thirds of it are land.
fn land(size: f64) -> Noise {
    (Noise::perlin(7).frequency((1.0 / (100.0 * size)) as f32).fbm(9) * 300.0 + 30.0)
        .rivers(Rivers::new(size, 20.0))
}

/// The maps of a square, row by row.
fn square(side: i64, corner: [i64; 2]) -> Vec<Grid<2>> {
    (0..side * side)
        .map(|map| {
            Grid::new([257, 257]).start([corner[0] + 256 * (map % side), corner[1] + 256 * (map / side)])
        })
        .collect()
}

pub fn run() {
    let (alps, near) = (read(ALPS).build().unwrap(), square(8, [0, 0]));
    let [mut values, mut dx, mut dy, mut theirs] = [(); 4].map(|()| vec![0.0; SAMPLES]);
    let mut beside_alps = |name: &str, maps: usize, work: &mut dyn FnMut()| {
        let mut of_alps =
            || near.iter().cycle().take(maps).for_each(|map| fill_all(&alps, &[*map], &mut theirs));
        compare([name, "alps"], maps, [work, &mut of_alps]);
    };
    // Each call gets a place that no cache knows.
    let mut places = (1i64..).map(|place| [place * 70_001, place * -50_003]);

    for size in [24.0, 8.0] {
        let field = land(size).build().unwrap();
        beside_alps(&format!("maps with rivers of size {size}, 32 × 32 in a new place"), 1024, &mut || {
            fill_all(&field, &square(32, places.next().unwrap()), &mut values);
        });
    }
    let field = land(24.0).build().unwrap();
    beside_alps("of size 24, 8 × 8 in a new place", 64, &mut || {
        fill_all(&field, &square(8, places.next().unwrap()), &mut values)
    });
    beside_alps("the same maps again", 64, &mut || fill_all(&field, &near, &mut values));
    beside_alps("those with gradients", 64, &mut || {
        near.iter()
            .for_each(|map| field.fill_grid_with_gradient(map, &mut values, [&mut dx, &mut dy]).unwrap());
    });
    let all = Fields::new([land(24.0), land(24.0).water(), land(24.0).flow()]).unwrap();
    beside_alps("those with the water and the flow", 64, &mut || {
        near.iter().for_each(|map| all.fill_grid(map, &mut [&mut values, &mut dx, &mut dy]).unwrap());
    });
    beside_alps("one map in a new place", 8, &mut || {
        places.by_ref().take(8).for_each(|place| fill_all(&field, &square(1, place), &mut values));
    });
}
