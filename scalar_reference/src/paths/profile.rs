//! Heights for paths that follow a layer.
//!
//! The paths become a graph. Its nodes are *stations* along each chain, and chains share one where they meet. The layer is
//! sampled at the stations, smoothed over the graph, and then held to the grade.

use super::lines::{Chain, Point, arcs, between, distance};
use crate::compose::evaluate;
use crate::description::Heights;
use crate::scope::Scope;

/// With stations an eighth of the smoothing apart, so many spread a height as a bell whose deviation is half of it.
const ROUNDS: usize = 32;

/// A chain's number, and a distance along it.
type Mark = (usize, f64);

pub fn follow(chains: &[Chain], heights: &Heights, unit: f64, scope: Scope) -> Vec<Chain> {
    let spacing = heights.smoothing / unit / 8.0;
    let (gap, arcs) = (spacing / 2.0, chains.iter().map(|chain| arcs(&chain.points)).collect::<Vec<_>>());
    let mut ties = junctions(chains, &arcs, gap);

    // The ends and the junctions have stations, with others evenly between them. Those closer than the gap are tied.
    let mut stations: Vec<Mark> = Vec::new();
    for chain in 0..chains.len() {
        let own = ties.iter().flatten().filter(|mark| mark.0 == chain).map(|mark| mark.1);
        let marks = in_order(own.chain([0.0, arcs[chain][arcs[chain].len() - 1]]));
        stations.push((chain, 0.0));
        for pair in marks.windows(2) {
            let (length, count) = (pair[1] - pair[0], ((pair[1] - pair[0]) / spacing).ceil());
            stations.extend((1..count as u64).map(|k| (chain, pair[0] + length * (k as f64 / count))));
            stations.push((chain, pair[1]));
            if length < gap {
                ties.push([(chain, pair[0]), (chain, pair[1])]);
            }
        }
    }
    // The first of some tied stations stands for them all.
    let mut node: Vec<usize> = (0..stations.len()).collect();
    for tie in ties {
        let [a, b] = tie.map(|mark| node[stations.iter().position(|&it| it == mark).unwrap()]);
        node.iter_mut().filter(|it| **it == a.max(b)).for_each(|it| *it = a.min(b));
    }
    let edges: Vec<(usize, usize, f64)> = (1..stations.len())
        .filter(|&i| stations[i - 1].0 == stations[i].0 && node[i - 1] != node[i])
        .map(|i| (node[i - 1], node[i], stations[i].1 - stations[i - 1].1))
        .collect();

    // The layer keeps all its detail, so that a road is the same at each level of detail.
    let within = Scope { finest: 0.0, ..scope.moved() };
    let ground = |&(chain, arc): &Mark| {
        let [x, y, _] = interpolated(&arcs[chain], &chains[chain].points, arc);
        let sample = evaluate(&heights.layer, &[x * unit, y * unit], within);
        sample.map_or(0.0, |sample| f64::from(sample.value.clamp(-1e15, 1e15)))
    };
    let mut levels = smoothed(stations.iter().map(ground).collect(), &edges);
    if let Some(grade) = heights.grade {
        levels = graded(&levels, &edges, grade * unit);
    }

    let with_heights = |(number, chain): (usize, &Chain)| {
        let own = || (0..stations.len()).filter(|&i| stations[i].0 == number);
        let places: Vec<f64> = own().map(|i| stations[i].1).collect();
        let heights: Vec<Point> = own().map(|i| [0.0, 0.0, levels[node[i]]]).collect();
        let point = |arc: f64| {
            let [x, y, _] = interpolated(&arcs[number], &chain.points, arc);
            [x, y, interpolated(&places, &heights, arc)[2]]
        };
        let mut points: Vec<Point> =
            in_order(places.iter().chain(&arcs[number]).copied()).into_iter().map(point).collect();
        points.resize(points.len().max(2), points[0]);
        Chain { points, ..*chain }
    };
    chains.iter().enumerate().map(with_heights).collect()
}

/// The pairs of places that have one height: a ring's ends, crossings, and where a line ends within the gap of a chain.
fn junctions(chains: &[Chain], arcs: &[Vec<f64>], gap: f64) -> Vec<[Mark; 2]> {
    let pieces = |chain: usize| (1..arcs[chain].len()).map(move |end| (chain, end));
    let ends = |(chain, end): (usize, usize)| [chains[chain].points[end - 1], chains[chain].points[end]];
    let mark = |(chain, end): (usize, usize), share: f64| {
        (chain, arcs[chain][end - 1] + (arcs[chain][end] - arcs[chain][end - 1]) * share)
    };
    let mut ties = Vec::new();
    for first in (0..chains.len()).flat_map(pieces) {
        for second in (0..chains.len()).flat_map(pieces).filter(|&it| it > (first.0, first.1 + 1)) {
            ties.extend(crossing(ends(first), ends(second)).map(|[t, u]| [mark(first, t), mark(second, u)]));
        }
    }
    for (number, Chain { points, outline }) in chains.iter().enumerate() {
        let [start, end] = [0, points.len() - 1].map(|i| (points[i], (number, arcs[number][i])));
        if outline.is_some() {
            ties.push([start.1, end.1]);
            continue;
        }
        for ((point, own), other) in
            [start, end].into_iter().flat_map(|end| (0..chains.len()).map(move |other| (end, other)))
        {
            let (mut least, mut nearest) = (gap, None);
            for piece in pieces(other) {
                let [a, b] = ends(piece);
                let along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
                let share =
                    if along > 0.0 { (along / (distance(a, b) * distance(a, b))).min(1.0) } else { 0.0 };
                let is_the_end_itself = other == number && (mark(piece, share).1 - own.1).abs() < 4.0 * gap;
                if distance(point, between(a, b, share)) < least && !is_the_end_itself {
                    (least, nearest) = (distance(point, between(a, b, share)), Some(mark(piece, share)));
                }
            }
            ties.extend(nearest.map(|nearest| [own, nearest]));
        }
    }
    ties
}

/// The shares of the way along two pieces at which they cross. Pieces that are all but parallel do not.
fn crossing([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<[f64; 2]> {
    let cross = |[p, q]: [Point; 2], [r, s]: [Point; 2]| {
        (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0])
    };
    let boxes_meet = (0..2).all(|i| a[i].min(b[i]) <= c[i].max(d[i]) && c[i].min(d[i]) <= a[i].max(b[i]));
    let area = cross([a, b], [c, d]);
    let shares = [cross([a, c], [c, d]) / area, cross([a, c], [a, b]) / area];
    let is_steep = area.abs() > 1e-9 * distance(a, b) * distance(c, d);
    (boxes_meet && is_steep && shares.iter().all(|share| (0.0..=1.0).contains(share))).then_some(shares)
}

/// Each round takes a node halfway to its neighbours' mean, in which a nearer one counts for more. That leaves an even
/// slope as it is. A dead end stays on the ground.
fn smoothed(mut levels: Vec<f64>, edges: &[(usize, usize, f64)]) -> Vec<f64> {
    for _ in 0..ROUNDS {
        let mut sums = vec![(0.0, 0.0, 0); levels.len()];
        for &(a, b, length) in edges {
            for (own, other) in [(a, b), (b, a)] {
                let (pull, weights, count) = sums[own];
                sums[own] = (
                    pull + (levels[other] - levels[own]) * (1.0 / length),
                    weights + 1.0 / length,
                    count + 1,
                );
            }
        }
        for (level, (pull, weights, count)) in levels.iter_mut().zip(sums) {
            if count > 1 {
                *level += pull * (0.5 / weights);
            }
        }
    }
    levels
}

/// The mean of the highest road that only cuts and the lowest that only fills, which both keep to the grade. That is then
/// held to what the grade allows from the dead ends, so that those stay on the ground if they can.
fn graded(levels: &[f64], edges: &[(usize, usize, f64)], grade: f64) -> Vec<f64> {
    // The highest levels that keep to the grade, and lie above none of the given ones.
    let cut = |mut levels: Vec<f64>| loop {
        let before = levels.clone();
        for &(a, b, length) in edges {
            levels[a] = levels[a].min(levels[b] + grade * length);
            levels[b] = levels[b].min(levels[a] + grade * length);
        }
        if levels == before {
            return levels;
        }
    };
    // Those and the lowest likewise, where only some nodes are given.
    let limits = |levels: &[f64], is_given: &dyn Fn(usize) -> bool| -> Vec<(f64, f64)> {
        let given = |sign: f64| {
            (0..levels.len()).map(|i| if is_given(i) { sign * levels[i] } else { f64::MAX }).collect()
        };
        cut(given(1.0))
            .into_iter()
            .zip(cut(given(-1.0)))
            .map(|(highest, negated)| (highest, -negated))
            .collect()
    };
    let means =
        |limits: Vec<(f64, f64)>| limits.into_iter().map(|(a, b)| (a + b) * 0.5).collect::<Vec<f64>>();
    let is_dead_end = |node: usize| edges.iter().filter(|edge| edge.0 == node || edge.1 == node).count() == 1;
    let from_the_ends = limits(&means(limits(levels, &is_dead_end)), &is_dead_end);
    let free = means(limits(levels, &|_| true));
    free.into_iter()
        .zip(from_the_ends)
        .map(|(level, (highest, lowest))| level.min(highest).max(lowest))
        .collect()
}

fn in_order(numbers: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut numbers: Vec<f64> = numbers.collect();
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    numbers
}

/// The point at a place, between those at some places in rising order.
fn interpolated(places: &[f64], points: &[Point], place: f64) -> Point {
    let i = places.iter().rposition(|&it| it <= place).unwrap();
    match places.get(i + 1) {
        Some(next) => between(points[i], points[i + 1], (place - places[i]) / (next - places[i])),
        None => points[i],
    }
}
