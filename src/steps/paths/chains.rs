//! From the listed points to chains of short straight pieces.

use std::array::from_fn;

use super::layout::{Layout, Point};
use crate::error::{Error, require};

/// A longer piece is cut up, since distances from a piece are `f32`.
const LONGEST: f64 = 256.0;
/// They take about 2 GB, with their index and their chains.
const MOST_PIECES: f64 = 16e6;

/// It has at least two points. A ring ends with its first.
pub struct Chain {
    pub points: Vec<Point>,
    /// The outline that it is a ring of.
    pub outline: Option<u32>,
}

#[inline]
pub fn distance(a: Point, b: Point) -> f64 {
    ((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1])).sqrt()
}

#[inline]
pub fn between(a: Point, b: Point, share: f64) -> Point {
    from_fn(|axis| a[axis] + (b[axis] - a[axis]) * share)
}

/// How far along a chain each of its points lies.
pub fn arcs(points: &[Point]) -> Vec<f64> {
    let mut arc = 0.0;
    let further = |pair: &[Point]| {
        arc += distance(pair[0], pair[1]);
        arc
    };
    [0.0].into_iter().chain(points.windows(2).map(further)).collect()
}

/// Counts pieces before they are made.
#[derive(Default)]
pub struct Tally(f64);

impl Tally {
    pub fn add(&mut self, pieces: f64) -> Result<(), Error> {
        self.0 += pieces;
        let expected = "at most 16,000,000; make the paths shorter, or their reach and smoothing greater";
        require(
            self.0 <= MOST_PIECES,
            "the number of straight pieces that the paths need",
            self.0 as u64,
            expected,
        )
    }
}

pub fn chains(layout: &Layout) -> Result<Vec<Chain>, Error> {
    let (unit, mut tally) = (layout.unit(), Tally::default());
    let chain = |(listed, outline): (&[Point], Option<u32>)| {
        let corners = corners(listed, unit, outline.is_some());
        let (mut points, mut span) = (vec![corners[0]], Vec::new());
        for start in 0..corners.len() - 1 {
            span.clear();
            if layout.is_smooth && corners.len() > 2 {
                curve(controls(&corners, start, outline.is_some()), layout.reach / unit, &mut span);
            } else {
                span.extend(&corners[start..start + 2]);
            }
            for pair in span.windows(2) {
                let count = (distance(pair[0], pair[1]) / LONGEST).ceil();
                tally.add(count)?;
                points.extend((1..count as u64).map(|k| between(pair[0], pair[1], k as f64 / count)));
                points.push(pair[1]);
            }
        }
        Ok(Chain { points, outline })
    };
    layout.lists().map(chain).collect()
}

/// The listed points in units, with none twice in a row. There are at least two.
fn corners(listed: &[Point], unit: f64, is_ring: bool) -> Vec<Point> {
    let is_repeat = |a: Point, b: Point| distance(a, b) < 1e-100;
    let mut points: Vec<Point> = listed.iter().map(|&[x, y, height]| [x / unit, y / unit, height]).collect();
    points.dedup_by(|point, last| is_repeat(*last, *point));
    while is_ring && points.len() > 1 && is_repeat(points[points.len() - 1], points[0]) {
        points.pop();
    }
    if is_ring || points.len() == 1 {
        points.push(points[0]);
    }
    points
}

/// Those of the cubic Bézier curve from one corner to the next.
fn controls(corners: &[Point], start: usize, is_ring: bool) -> [Point; 4] {
    let last = corners.len() - 1;
    let chord = |i: usize| -> [f64; 2] {
        from_fn(|axis| (corners[i + 1][axis] - corners[i][axis]) / distance(corners[i], corners[i + 1]))
    };
    let (a, d) = (corners[start], corners[start + 1]);
    // It is halfway between the two chords at a corner. Where a line turns straight back there is none.
    let arm = |corner: usize| {
        let (before, after) = (chord((corner + last - 1) % last), chord(corner % last));
        let sum = [before[0] + after[0], before[1] + after[1], 0.0];
        sum.map(|part| part / distance([0.0; 3], sum).max(1e-6) * (distance(a, d) / 3.0))
    };
    let [leaving, arriving] = [start, start + 1].map(arm);
    let (b, c) = (from_fn(|axis| a[axis] + leaving[axis]), from_fn(|axis| d[axis] - arriving[axis]));
    // At its ends an open line has no bend.
    match start {
        _ if is_ring => [a, b, c, d],
        0 => [a, between(a, c, 0.5), c, d],
        _ if start == last - 1 => [a, b, between(d, b, 0.5), d],
        _ => [a, b, c, d],
    }
}

/// Lists points on a curve, from its start to its end, with heights that change evenly along it.
fn curve([a, b, c, d]: [Point; 4], reach: f64, span: &mut Vec<Point>) {
    // So many pieces stay within 1/512 of the reach, by Wang's formula, and turn by about 5° or less.
    let bend = distance(b, between(a, c, 0.5)).max(distance(c, between(b, d, 0.5)));
    let count = (768.0 * bend / reach).sqrt().max(128.0 * bend / distance(a, d)).ceil().clamp(1.0, 256.0);
    let point = |k: u64| {
        let t = k as f64 / count;
        let [ab, bc, cd] = [between(a, b, t), between(b, c, t), between(c, d, t)];
        between(between(ab, bc, t), between(bc, cd, t), t)
    };
    span.extend([a].into_iter().chain((1..count as u64).map(point)).chain([d]));
    let (arcs, last) = (arcs(span), span.len() - 1);
    (1..last).for_each(|k| span[k][2] = between(a, d, arcs[k] / arcs[last])[2]);
}
