//! Rivers run downhill to the sea, and their water stays within its banks.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use lanenoise::{Field, Grid, Noise, RiverLine, Rivers};

use crate::support::{Random, bits, fill};

const SIZE: f64 = 24.0;
const DEPTH: f32 = 20.0;

/// Rough, smooth, ridged and nearly flat. Each has a sea.
fn maps() -> [Noise; 4] {
    let perlin = |seed: u64, wavelength: f32| Noise::perlin(seed).frequency(1.0 / wavelength);
    [
        perlin(7, 2000.0).fbm(9) * 300.0 + 70.0,
        Noise::smooth(5).frequency(1.0 / 4000.0).fbm(2) * 300.0 + 80.0,
        perlin(2, 1200.0).ridged(7).gain(0.45) * 200.0 + perlin(9, 3000.0) * 300.0 + 20.0,
        perlin(4, 2500.0).fbm(7).gain(0.45) * 70.0 + 10.0,
    ]
}

fn lands() -> [Noise; 4] {
    maps().map(|map| map.rivers(Rivers::new(SIZE, DEPTH.into())))
}

fn lines(land: &Field, half: f64) -> Vec<RiverLine> {
    land.river_lines([-half; 2], [half; 2]).unwrap()
}

fn place(point: &[f64; 3]) -> [f64; 2] {
    [point[0], point[1]]
}

/// For each pixel, the level to which water must rise there to run off the map or into the sea.
fn priority_flood(heights: &[f32], side: usize) -> Vec<f32> {
    let key = |level: f32| Reverse((f64::from(level) * 1e6) as i64);
    let is_outlet = |pixel: usize| {
        heights[pixel] < -0.3 * DEPTH || [pixel % side, pixel / side].iter().any(|&x| x == 0 || x == side - 1)
    };
    let mut levels: Vec<f32> =
        (0..heights.len()).map(|pixel| if is_outlet(pixel) { heights[pixel] } else { f32::NAN }).collect();
    let mut edge: BinaryHeap<_> = (0..heights.len())
        .filter(|&pixel| is_outlet(pixel))
        .map(|pixel| (key(levels[pixel]), pixel))
        .collect();
    while let Some((_, pixel)) = edge.pop() {
        for step in [1, side - 1, side, side + 1] {
            for other in [pixel + step, pixel.wrapping_sub(step)] {
                if levels.get(other).is_some_and(|level| level.is_nan()) {
                    levels[other] = heights[other].max(levels[pixel]);
                    edge.push((key(levels[other]), other));
                }
            }
        }
    }
    levels
}

#[test]
fn no_channel_is_dry_or_dammed() {
    const SIDE: usize = 1400;
    for land in lands() {
        let (grid, field) = (Grid::new([SIDE; 2]).start([-700; 2]), land.clone().build().unwrap());
        let (heights, water) = (fill(&field, &grid), fill(&land.water().build().unwrap(), &grid));
        let (spills, mut checked) = (priority_flood(&heights, SIDE), 0);
        for line in lines(&field, 690.0) {
            // A narrower stream falls between the pixels.
            for (point, _) in line.points.iter().zip(&line.widths).filter(|it| *it.1 > 2.5) {
                let pixel = (point[1].round() + 700.0) as usize * SIDE + (point[0].round() + 700.0) as usize;
                assert!(water[pixel] > heights[pixel], "dry at {point:?}");
                assert!(
                    spills[pixel] <= water[pixel] + 0.002 * DEPTH,
                    "dammed to {} at {point:?}",
                    spills[pixel]
                );
                checked += 1;
            }
        }
        assert!(checked > 300, "only {checked} places");
    }
}

#[test]
fn the_water_falls_along_each_river() {
    for land in lands() {
        let ([ground, water], mut rises, mut count) =
            ([land.clone(), land.water()].map(|it| it.build().unwrap()), Vec::new(), 0);
        for line in lines(&ground, 2500.0) {
            assert!(line.points.is_sorted_by(|above, below| above[2] >= below[2]), "{line:?}");
            let mut lowest = f32::MAX;
            for at in line.points.iter().map(place) {
                assert!(water.at(at) > ground.at(at), "dry at {at:?}");
                rises.extend((water.at(at) > lowest + 0.01 * DEPTH).then(|| water.at(at) - lowest));
                (lowest, count) = (lowest.min(water.at(at)), count + 1);
            }
        }
        // Where two streams touch, each lifts or lowers the other a little.
        assert!(
            rises.len() * 1000 < count && rises.iter().all(|&rise| rise < 0.1 * DEPTH),
            "{rises:?} of {count}"
        );
    }
}

#[test]
fn most_of_the_rivers_length_reaches_the_sea() {
    for land in lands() {
        let lines = lines(&land.build().unwrap(), 7000.0);
        let key = |point: &[f64; 3]| place(point).map(f64::to_bits);
        let passing: HashMap<_, _> = lines
            .iter()
            .flat_map(|line| line.points[..line.points.len() - 1].iter().map(move |point| (key(point), line)))
            .collect();
        let (mut all, mut to_the_sea) = (0.0, 0.0);
        for line in lines.iter().filter(|line| place(&line.points[0]).iter().all(|x| x.abs() < 3000.0)) {
            let way =
                std::iter::successors(Some(line), |line| passing.get(&key(line.points.last()?)).copied());
            let end = way.take(1000).last().unwrap().points.last().unwrap();
            let length: f64 = line
                .points
                .windows(2)
                .map(|ends| (ends[0][0] - ends[1][0]).hypot(ends[0][1] - ends[1][1]))
                .sum();
            // One that leaves the box may end anywhere.
            if place(end).iter().all(|x| x.abs() < 7000.0) {
                (all, to_the_sea) = (all + length, to_the_sea + if end[2] == 0.0 { length } else { 0.0 });
            }
        }
        assert!(all > 1e4 && to_the_sea > 0.85 * all, "{to_the_sea} of {all}");
    }
}

#[test]
fn water_has_no_wall_and_lakes_are_level() {
    let mut lakes = HashSet::new();
    for land in lands() {
        let [ground, water, bank] =
            [land.clone(), land.clone().water(), land.bank()].map(|it| it.build().unwrap());
        let (grid, depth) =
            (Grid::new([500, 500]).start([-250; 2]).step(9.0), |at| water.at(at) - ground.at(at));
        let [heights, levels, banks] = [&ground, &water, &bank].map(|field| fill(field, &grid));
        for pixel in (0..500 * 500).filter(|pixel| pixel % 500 < 499) {
            let is_wet = [pixel, pixel + 1].map(|pixel| levels[pixel] > heights[pixel]);
            if is_wet[0] != is_wet[1] && pixel % 3 == 0 {
                let y = (pixel / 500) as f64 * 9.0 - 2250.0;
                let mut ends = [pixel, pixel + 1].map(|pixel| (pixel % 500) as f64 * 9.0 - 2250.0);
                for _ in 0..14 {
                    let middle = (ends[0] + ends[1]) / 2.0;
                    ends[usize::from((depth([middle, y]) > 0.0) != is_wet[0])] = middle;
                }
                assert!(ends.iter().all(|&x| depth([x, y]).abs() < 0.002 * DEPTH), "a wall at {ends:?}, {y}");
            }
            // Away from the rivers, all water stands in lakes, each of which has one level.
            if is_wet == [true; 2] && banks[pixel].min(banks[pixel + 1]) > 3.0 {
                assert!(
                    levels[pixel] == levels[pixel + 1]
                        || depth([(pixel % 500) as f64 * 9.0 - 2245.5, (pixel / 500) as f64 * 9.0 - 2250.0])
                            < 0.0
                );
                lakes.insert(levels[pixel].to_bits());
            }
        }
    }
    assert!((3..200).contains(&lakes.len()), "{} levels", lakes.len());
}

#[test]
fn the_current_and_the_flow_follow_the_lines() {
    let [land, ..] = lands();
    let [bank, flow, x, y] = [Noise::bank, Noise::flow, Noise::current_x, Noise::current_y]
        .map(|of| of(land.clone()).build().unwrap());
    let (mut count, mut astray) = (0, 0);
    for line in lines(&bank, 1500.0).iter().filter(|line| !line.is_in_lake) {
        for (ends, width) in line.points.windows(2).zip(&line.widths) {
            let (at, way) = (place(&ends[0]), [0, 1].map(|axis| ends[1][axis] - ends[0][axis]));
            assert!(
                f64::from(bank.at(at)) < -0.499 * width
                    && f64::from(flow.at(at)) > (0.99 * width / 16.0).min(0.99),
                "{at:?}"
            );
            let along = (f64::from(x.at(at)) * way[0] + f64::from(y.at(at)) * way[1]) / way[0].hypot(way[1]);
            (count, astray) = (count + 1, astray + usize::from(along < 0.7));
        }
    }
    assert!(count > 3000 && astray * 10 < count, "{astray} of {count}");
}

#[test]
fn boxes_that_abut_give_the_segments_of_their_union() {
    let [land, ..] = lands();
    let field = land.rotate(30.0).frequency([1.0, -2.0]).shift([500.0, 0.0]).build().unwrap();
    let ends_at_the_cut = |lines: &[RiverLine], end: fn(&[[f64; 3]]) -> Option<&[f64; 3]>| -> HashSet<_> {
        lines
            .iter()
            .filter_map(|line| end(&line.points))
            .filter(|point| point[0] == 77.0)
            .map(|point| point.map(f64::to_bits))
            .collect()
    };
    let [left, right, whole] = [(-900.0, 77.0), (77.0, 900.0), (-900.0, 900.0)]
        .map(|(from, to)| field.river_lines([from, -2000.0], [to, 2000.0]).unwrap());
    assert!(ends_at_the_cut(&left, <[_]>::last) == ends_at_the_cut(&right, <[_]>::first));
    assert!(ends_at_the_cut(&right, <[_]>::last) == ends_at_the_cut(&left, <[_]>::first));
    let segments = |lines: &[RiverLine]| lines.iter().map(|line| line.points.len() - 1).sum::<usize>();
    let cuts = ends_at_the_cut(&left, <[_]>::last).len() + ends_at_the_cut(&left, <[_]>::first).len();
    assert_eq!(segments(&left) + segments(&right), segments(&whole) + cuts);
    assert!(cuts > 3, "{cuts}");
    assert!(
        whole
            .iter()
            .flat_map(|line| &line.points)
            .all(|point| f64::from(field.at(place(point))) < point[2] + 2.0)
    );
}

#[test]
fn rivers_stay_in_place_at_each_level_of_detail() {
    let ([land, ..], grid) = (lands(), Grid::new([200, 200]).step(3.0));
    let [near, far] = [land.clone(), land.finest(150.0)];
    let of = |noise: Noise| fill(&noise.build().unwrap(), &grid);
    let banks = of(near.clone().bank());
    assert!(bits(&banks) == bits(&of(far.clone().bank())));
    let ([near, far], is_river) = ([near, far].map(of), |pixel: usize| banks[pixel] < 0.0);
    assert!(
        (0..banks.len())
            .filter(|&pixel| is_river(pixel) && near[pixel] > 5.0 && near[pixel] == far[pixel])
            .count()
            > 500
    );
    assert!(near != far);
}

#[test]
fn gradients_bounds_and_ranges_hold() {
    let random = &mut Random::new(1);
    for land in lands() {
        let all = [|it| it, Noise::water, Noise::bank, Noise::flow, Noise::current_x]
            .map(|of: fn(Noise) -> Noise| of(land.clone()));
        for (noise, scale) in all.into_iter().zip([1.0, 1.0, 1.0, 0.05, 0.05]) {
            let ([field, slope], mut creases) =
                ([noise.clone(), noise.slope()].map(|it| it.build().unwrap()), 0);
            let (bounds, steepest) = (field.bounds(2).unwrap(), slope.bounds(2).unwrap().1);
            for _ in 0..400 {
                let [x, y] = [0; 2].map(|_| random.between(-700.0, 700.0));
                let (value, [dx, dy]) = field.at_with_gradient([x, y]);
                let (low, high) = field.range([x - 1.0, y - 1.0], [x + 1.0, y + 1.0]).unwrap();
                assert!(
                    bounds.0 <= low
                        && low <= value
                        && value <= high
                        && high <= bounds.1
                        && dx.hypot(dy) <= steepest
                );
                let change = (field.at([x + 0.03, y - 0.02]) - field.at([x - 0.03, y + 0.02])) / 2.0;
                creases += usize::from((change - (0.03 * dx - 0.02 * dy)).abs() > 0.001 * scale);
            }
            assert!(creases < 12, "{creases} gradients are off in {field:?}");
        }
    }
}

#[test]
fn mistakes_are_named() {
    let (map, rivers) = (|| Noise::perlin(1), Rivers::new(0.1, 0.1));
    for (noise, words) in [
        (map().rivers(Rivers::new(0.0, 1.0)), "size"),
        (map().rivers(Rivers::new(1.0, f64::NAN)), "depth"),
        (map().rivers(rivers.sea(f64::NEG_INFINITY)), "sea"),
        (map().rivers(rivers.width(1.0)), "width"),
        (map().rivers(rivers.reach(1e3)), "reach"),
        (map().rivers(rivers).tile(8.0), "no rivers"),
        (map().rivers(rivers).gullies(1.0, 0.1, 2).rivers(rivers), "no rivers yet"),
        ((map().rivers(rivers) * 2.0).water(), "changes their heights"),
        (map().rivers(rivers).gullies(1.0, 0.1, 2).flow(), "changes their heights"),
    ] {
        let message = noise.build().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert!(map().rivers(rivers).build().unwrap().try_at([0.0; 3]).unwrap_err().to_string().contains("axes"));
    for (noise, to, words) in [
        (map(), 1.0, "one map of rivers"),
        (map().rivers(rivers).warp(map(), 1.0), 1.0, "warps"),
        (map().rivers(rivers), 1e4, "in parts"),
        (map().rivers(rivers), f64::NAN, "finite"),
    ] {
        let message = noise.build().unwrap().river_lines([0.0; 2], [to; 2]).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
