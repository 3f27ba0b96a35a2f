//! From the listed points to chains of short straight pieces.

use crate::description::Paths;

/// x and y in units, and a height.
pub type Point = [f64; 3];

/// A longer piece is cut up, since distances from a piece are `f32`.
const LONGEST: f64 = 256.0;

/// It has at least two points. A ring ends with its first.
#[derive(Clone)]
pub struct Chain {
    pub points: Vec<Point>,
    /// The outline that it is a ring of.
    pub outline: Option<usize>,
}

/// The greatest power of two within the reach.
pub fn unit(paths: &Paths) -> f64 {
    f64::from_bits(paths.reach.to_bits() >> 52 << 52)
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1])).sqrt()
}

pub fn between(a: Point, b: Point, share: f64) -> Point {
    [0, 1, 2].map(|i| a[i] + (b[i] - a[i]) * share)
}

/// How far along a chain each of its points lies.
pub fn arcs(points: &[Point]) -> Vec<f64> {
    let mut arcs = vec![0.0];
    for i in 1..points.len() {
        arcs.push(arcs[i - 1] + distance(points[i - 1], points[i]));
    }
    arcs
}

/// The open lines, and then each outline's rings.
pub fn chains(paths: &Paths) -> Vec<Chain> {
    let rings = paths
        .outlines
        .iter()
        .enumerate()
        .flat_map(|(i, rings)| rings.iter().map(move |ring| (ring, Some(i))));
    let all = paths.lines.iter().map(|line| (line, None)).chain(rings);
    all.map(|(listed, outline)| Chain { points: chain(paths, listed, outline.is_some()), outline }).collect()
}

fn chain(paths: &Paths, listed: &[[f64; 3]], is_ring: bool) -> Vec<Point> {
    let (unit, is_repeat) = (unit(paths), |a, b| distance(a, b) < 1e-100);
    let mut points: Vec<Point> = Vec::new();
    for point in listed.iter().map(|&[x, y, height]| [x / unit, y / unit, height]) {
        if points.last().is_none_or(|&last| !is_repeat(last, point)) {
            points.push(point);
        }
    }
    while is_ring && points.len() > 1 && is_repeat(points[points.len() - 1], points[0]) {
        points.pop();
    }
    if is_ring || points.len() == 1 {
        points.push(points[0]);
    }
    if paths.is_smooth && points.len() > 2 {
        points = curved(&points, is_ring, paths.reach / unit);
    }
    let mut short = vec![points[0]];
    for pair in points.windows(2) {
        let count = (distance(pair[0], pair[1]) / LONGEST).ceil();
        short.extend((1..count as u64).map(|k| between(pair[0], pair[1], k as f64 / count)));
        short.push(pair[1]);
    }
    short
}

/// A cubic Bézier curve joins each two points. At a point its direction is halfway between those of the two chords there,
/// and its control points lie a third of its chord away. So it makes no loops, however unevenly the points are spaced.
fn curved(points: &[Point], is_ring: bool, reach: f64) -> Vec<Point> {
    let last = points.len() - 1;
    let chord = |i: usize| {
        [0, 1].map(|axis| (points[i + 1][axis] - points[i][axis]) / distance(points[i], points[i + 1]))
    };
    let tangent = |i: usize| {
        let (before, after) = (chord((i + last - 1) % last), chord(i % last));
        let sum = [before[0] + after[0], before[1] + after[1], 0.0];
        // Where a line turns straight back, it has none.
        sum.map(|part| part / distance([0.0; 3], sum).max(1e-6))
    };
    let mut curve = vec![points[0]];
    for i in 0..last {
        let (a, d, length) = (points[i], points[i + 1], distance(points[i], points[i + 1]));
        let mut b = [0, 1, 2].map(|axis| a[axis] + tangent(i)[axis] * (length / 3.0));
        let mut c = [0, 1, 2].map(|axis| d[axis] - tangent(i + 1)[axis] * (length / 3.0));
        // At its ends an open line has no bend.
        if !is_ring && i == 0 {
            b = between(a, c, 0.5);
        } else if !is_ring && i == last - 1 {
            c = between(d, b, 0.5);
        }
        // So many pieces stay within 1/512 of the reach, by Wang's formula, and turn by about 5° or less.
        let bend = distance(b, between(a, c, 0.5)).max(distance(c, between(b, d, 0.5)));
        let count = (768.0 * bend / reach).sqrt().max(128.0 * bend / length).ceil().clamp(1.0, 256.0);
        let mut span = vec![a];
        for t in (1..count as u64).map(|k| k as f64 / count) {
            let [ab, bc, cd] = [between(a, b, t), between(b, c, t), between(c, d, t)];
            span.push(between(between(ab, bc, t), between(bc, cd, t), t));
        }
        span.push(d);
        // The height changes evenly along it.
        let arcs = arcs(&span);
        for k in 1..span.len() - 1 {
            span[k][2] = between(a, d, arcs[k] / arcs[span.len() - 1])[2];
        }
        curve.extend(&span[1..]);
    }
    curve
}
