//! What roads, stamps and blurs add to a world.

use std::time::Instant;

use lanenoise::{Grid, Noise, Paths, Stamps};

use crate::common::{fill_all, maps, read};
use crate::turns::compare;

/// From 0 to 1, by SplitMix64.
fn random(state: &mut u64) -> f64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*state ^ *state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    ((mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB) >> 11) as f64 / (1u64 << 53) as f64
}

/// So many places in each of so many squares of 8 km. The first square is the same however many there are.
fn spread(each: usize, squares: usize) -> Vec<[f64; 2]> {
    let state = &mut 1;
    let corner = |place: usize| [place / each % 10, place / each / 10].map(|square| square as f64 * 8000.0);
    (0..each * squares).map(|place| corner(place).map(|x| x + 8000.0 * random(state))).collect()
}

fn bowl() -> Noise {
    Noise::length([0, 1].map(Noise::coordinate)).curve([[0.0, -0.05], [26.0, 0.02], [40.0, 0.0]])
}

fn craters(squares: usize) -> Noise {
    let state = &mut 2;
    let rows =
        spread(1000, squares).into_iter().map(|[x, y]| [x, y, 0.5 + random(state), 360.0 * random(state)]);
    Noise::stamps(Stamps::new(bowl(), 40.0).at(rows))
}

/// In each square, 100 roads of 100 segments that are 20 long, and that turn by up to 17° at each point.
fn roads(squares: usize) -> Vec<Vec<[f64; 3]>> {
    let state = &mut 3;
    let road = |[mut x, mut y]: [f64; 2]| {
        let mut heading = 7.0 * random(state);
        let point = |_| {
            heading += 0.6 * (random(state) - 0.5);
            (x, y) = (x + 20.0 * heading.cos(), y + 20.0 * heading.sin());
            [x, y, 0.01 * random(state)]
        };
        (0..=100).map(point).collect()
    };
    spread(100, squares).into_iter().map(road).collect()
}

fn paths(roads: &[Vec<[f64; 3]>], reach: f64) -> Paths {
    roads.iter().fold(Paths::new(reach), Paths::line)
}

fn with_road(land: &Noise, paths: Paths) -> Noise {
    let road = Noise::path(paths);
    road.clone().along().blend(land, road.smoothstep(6.0, 20.0))
}

fn maps_about(centres: impl Iterator<Item = [f64; 2]>) -> Vec<Grid<2>> {
    centres.map(|centre| Grid::new([257, 257]).start(centre.map(|x| x as i64 - 128))).collect()
}

fn row(names: [&str; 2], noises: [&Noise; 2], maps: &[Grid<2>]) {
    let [mut first, mut second] = noises.map(|noise| {
        let (field, mut out) = (noise.build().unwrap(), vec![0.0; 257 * 257]);
        move || fill_all(&field, maps, &mut out)
    });
    compare(names, maps.len(), [&mut first, &mut second]);
}

/// The targets for the ratios are 1.5 with craters, 2 with a road or a blur, 1.05 where nothing reaches, and 1.2 for 100 times
/// as many. The maps lie far apart, so none gains from what a blur or scattered stamps have kept of another.
pub fn run() {
    let (islands, few_roads) = (read(lanenoise::built_in("islands").unwrap()), roads(1));
    let within = maps_about(spread(1024, 1).into_iter().skip(1000));
    let crossed = maps_about(few_roads.iter().take(24).map(|road| [road[50][0] + 30.0, road[50][1] - 20.0]));
    let beyond = maps_about(spread(24, 1).into_iter().map(|[x, y]| [x, y - 12_000.0]));
    let cratered = [1, 100].map(|squares| &islands + craters(squares));
    let with_roads = [&few_roads, &roads(100)].map(|roads| with_road(&islands, paths(roads, 60.0)));

    for (name, [few, many], maps) in [
        ("1,000 craters over 8 km", &cratered, &within),
        ("10,000 road segments with a reach of 60, on maps that a road crosses", &with_roads, &crossed),
    ] {
        row([&format!("islands with {name}"), "islands"], [few, &islands], maps);
        row(["with 100 times as many, spread as thinly", "the row above"], [many, few], maps);
        row(["with the fewer, on maps that none reaches", "islands"], [few, &islands], &beyond);
        row(["with 100 times as many, likewise", "the row above"], [many, few], &beyond);
    }
    let graded = with_road(&islands, paths(&few_roads, 60.0).smooth().heights(&islands).grade(1e-4));
    row(
        ["islands with those roads as curves, graded over the land", "islands"],
        [&graded, &islands],
        &crossed,
    );
    let scattered = &islands + Noise::stamps(Stamps::new(bowl(), 40.0).scattered(80.0, 1).sizes(0.3, 1.0));
    row(["islands with craters scattered 80 apart", "islands"], [&scattered, &islands], &maps());
    let mountain = Noise::perlin(1).frequency(1.0 / 130.0).ridged(6)
        * Noise::length([0, 1].map(Noise::coordinate)).smoothstep(260.0, 0.0);
    let peaks =
        &islands + Noise::stamps(Stamps::new(mountain, 260.0).at(spread(1024, 1).into_iter().skip(1000)));
    row(["islands with a stamp of six octaves over each whole map", "islands"], [&peaks, &islands], &within);
    for distance in [4.0, 16.0, 30.0, 1000.0] {
        // A thread keeps 1,024 squares, which for a wide blur would hold all the maps.
        let far_apart: Vec<_> = (0..2000.min(24 * (1 + distance as i64 / 12)))
            .map(|i| Grid::new([257, 257]).start([i * 7001, i * 15_013]))
            .collect();
        row(
            [&format!("islands blurred by {distance}"), "islands"],
            [&islands.clone().blur(distance), &islands],
            &far_apart,
        );
    }
    building(&islands);
}

/// From the list to the first map.
fn building(land: &Noise) {
    let time = |make: &dyn Fn() -> Noise| {
        let start = Instant::now();
        fill_all(&make().build().unwrap(), &[Grid::new([257, 257])], &mut vec![0.0; 257 * 257]);
        start.elapsed().as_secs_f64() * 1e3
    };
    let lists = [roads(100), roads(10)];
    let works: [(&str, &dyn Fn(usize) -> Noise); 3] = [
        ("stamps", &|list| craters([1000, 100][list])),
        ("road segments", &|list| with_road(land, paths(&lists[list], 60.0))),
        ("graded road segments", &|list| {
            with_road(land, paths(&lists[list], 60.0).heights(land).grade(1e-4))
        }),
    ];
    for (name, make) in works {
        let [many, few] = [0, 1].map(|list| time(&|| make(list)));
        println!(
            "| building a million {name}, with a first map | {many:.0} ms | 100,000 | {few:.0} ms | {:.2} |",
            many / few
        );
    }
}
