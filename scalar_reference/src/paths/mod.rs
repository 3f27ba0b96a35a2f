//! The distance to lines and outlines, and the heights along them.
//!
//! `lines` turns the listed points into short straight pieces, and `profile` can give those their heights from a layer.
//! This file then looks at every piece for each sample. All three work in *units* of the greatest power of two within the
//! reach, so the reach is from 1 to 2, and no square overflows.

mod lines;
mod profile;

use crate::Sample;
use crate::coarse::scaled;
use crate::description::Paths;
use crate::scope::Scope;
use crate::shaping::flat;
use lines::Chain;

/// Positions stop here, far beyond any piece.
const FARTHEST: f64 = 1e30;
/// A shorter piece weighs as if it were this long, so that a lone point has a weight.
const SHORTEST: f32 = 1.0 / 1_048_576.0;

struct Piece {
    ends: [[f64; 2]; 2],
    direction: [f32; 2],
    length: f32,
    heights: [f32; 2],
    outline: Option<usize>,
}

/// The place on some pieces that is nearest to a position.
#[derive(Clone, Copy)]
struct Nearest {
    squared: f32,
    /// From that place to the position.
    away: [f32; 2],
    height: f32,
}

impl Piece {
    fn all_of(chains: &[Chain]) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for chain in chains {
            for pair in chain.points.windows(2) {
                let (a, b, length) = (pair[0], pair[1], lines::distance(pair[0], pair[1]));
                let direction = [0, 1].map(|i| ((b[i] - a[i]) / length) as f32);
                pieces.push(Piece {
                    ends: [[a[0], a[1]], [b[0], b[1]]],
                    direction: if length > 1e-120 { direction } else { [1.0, 0.0] },
                    length: length as f32,
                    heights: [a[2] as f32 + 0.0, b[2] as f32 + 0.0],
                    outline: chain.outline,
                });
            }
        }
        pieces
    }

    /// How far a position lies along it from its start, and how far to its left.
    fn frame(&self, at: [f64; 2]) -> [f32; 2] {
        let ([x, y], [cos, sin]) = ([0, 1].map(|i| (at[i] - self.ends[0][i]) as f32), self.direction);
        [x * cos + y * sin, y * cos - x * sin]
    }

    /// The reverse, for a vector.
    fn unframe(&self, along: f32, left: f32) -> [f32; 2] {
        let [cos, sin] = self.direction;
        [along * cos - left * sin, along * sin + left * cos]
    }

    fn grade(&self) -> f32 {
        (self.heights[1] - self.heights[0]) / self.length.max(SHORTEST)
    }

    /// Whether it crosses the ray from a position towards greater x.
    fn crosses(&self, at: [f64; 2]) -> bool {
        let [a, b] = self.ends.map(|end| [0, 1].map(|i| (end[i] - at[i]) as f32));
        let [low, high] = if a[1] > 0.0 { [b, a] } else { [a, b] };
        let is_right = a[0] > 0.0 && b[0] > 0.0 || high[0] * low[1] < low[0] * high[1];
        (a[1] > 0.0) != (b[1] > 0.0) && is_right
    }
}

/// Of equally near pieces the first counts.
fn nearest<'a>(pieces: impl Iterator<Item = &'a Piece>, at: [f64; 2]) -> Nearest {
    let mut best = Nearest { squared: f32::INFINITY, away: [0.0; 2], height: 0.0 };
    for piece in pieces {
        let [along, left] = piece.frame(at);
        let foot = within(along, 0.0, piece.length);
        let beyond = along - foot;
        let squared = beyond * beyond + left * left;
        if squared < best.squared {
            let height = piece.heights[0] + piece.grade() * foot;
            best = Nearest { squared, away: piece.unframe(beyond, left), height };
        }
    }
    best
}

fn within(value: f32, low: f32, high: f32) -> f32 {
    let value = if value > low { value } else { low };
    if value < high { value } else { high }
}

/// The pieces of one outline with its holes, or those of all the open lines.
fn of(pieces: &[Piece], outline: Option<usize>) -> impl Iterator<Item = &Piece> {
    pieces.iter().filter(move |piece| piece.outline == outline)
}

fn is_inside(pieces: &[Piece], outline: usize, at: [f64; 2]) -> bool {
    of(pieces, Some(outline)).filter(|piece| piece.crosses(at)).count() % 2 == 1
}

fn in_units(paths: &Paths, position: &[f64], scope: Scope) -> Option<[f64; 2]> {
    let at = scaled(&position[..2], scope)?;
    Some([0, 1].map(|i| (at[i] / lines::unit(paths)).clamp(-FARTHEST, FARTHEST)))
}

/// The least of the distance to the open lines and each outline's signed distance.
pub fn distance(paths: &Paths, position: &[f64], scope: Scope) -> Option<Sample> {
    let (at, pieces) = (in_units(paths, position, scope)?, Piece::all_of(&lines::chains(paths)));
    let (reach, mut least) = (paths.reach as f32, flat(paths.reach as f32));
    for outline in [None].into_iter().chain((0..paths.outlines.len()).map(Some)) {
        let Nearest { squared, away, .. } = nearest(of(&pieces, outline), at);
        let mut own = flat(squared.sqrt() * lines::unit(paths) as f32);
        if own.value >= reach {
            own = flat(reach);
        } else if squared > 0.0 {
            (0..2).for_each(|i| own.slope[i] = away[i] / squared.sqrt() * scope.scale[i] as f32);
        }
        if outline.is_some_and(|outline| is_inside(&pieces, outline, at)) {
            own = Sample { value: 0.0 - own.value, slope: own.slope.map(|slope| -slope) };
        }
        if own.value < least.value {
            least = own;
        }
    }
    Some(least)
}

/// The paths' height near a position.
pub fn along(paths: &Paths, position: &[f64], scope: Scope) -> Option<Sample> {
    let (at, unit, mut chains) =
        (in_units(paths, position, scope)?, lines::unit(paths), lines::chains(paths));
    if let Some(heights) = &paths.heights {
        chains = profile::follow(&chains, heights, unit, scope);
    }
    let (pieces, reach) = (Piece::all_of(&chains), (paths.reach / unit) as f32);
    let level = (0..paths.outlines.len()).find(|&it| is_inside(&pieces, it, at)).map(|it| level(&pieces, it));
    let near = nearest(pieces.iter(), at);
    let distance = near.squared.sqrt();
    // It goes a little beyond the reach, so that it is there wherever the distance is less than that.
    let farthest = reach * (65.0 / 64.0);
    if near.squared >= farthest * farthest {
        return Some(flat(level.unwrap_or(0.0)));
    }
    let (mut value, mut slope) = mean_height(&pieces, at, near, reach / 32.0);

    // Within an outline it eases to that outline's level, from half the reach on.
    let t = within(distance * (2.0 / reach) - 1.0, 0.0, 1.0);
    if let Some(level) = level.filter(|_| t > 0.0) {
        let (ease, rate) = (t * t * (3.0 - (t + t)), t * (1.0 - t) * (12.0 / reach) / distance);
        slope = [0, 1].map(|i| slope[i] * (1.0 - ease) + (level - value) * rate * near.away[i]);
        value += (level - value) * ease;
    }

    let heights = || pieces.iter().flat_map(|piece| piece.heights);
    let (low, high) = (heights().fold(f32::MAX, f32::min), heights().fold(f32::MIN, f32::max));
    let (steepest, mut sample) = (256.0 * (high - low), flat(within(value, low, high)));
    (0..2).for_each(|i| {
        sample.slope[i] = within(slope[i], -steepest, steepest) * (scope.scale[i] / unit) as f32
    });
    Some(sample)
}

/// The mean height of all that lies in a disc around a position, and its slopes.
///
/// The disc's radius R is twice the distance to the nearest place, or `least` on a path. A place at a distance r has the
/// weight R² - r². That is a polynomial along a piece, so its integrals have a closed form. Beside a straight line with an
/// even grade, the mean is the height of the nearest place. Between two stretches, both count in the middle third.
fn mean_height(pieces: &[Piece], at: [f64; 2], near: Nearest, least: f32) -> (f32, [f32; 2]) {
    let squared_radius = 4.0 * near.squared + least * least;
    // Heights are summed from the nearest place's, so that a level path gives its own bits. The slopes are halved.
    let (mut weights, mut sum, mut weights_slope, mut sum_slope) = (0.0, 0.0, [0.0; 2], [0.0; 2]);
    for piece in pieces {
        let [along, left] = piece.frame(at);
        let squared_chord = squared_radius - left * left;
        let half_chord = if squared_chord > 0.0 { squared_chord.sqrt() } else { 0.0 };
        let [from, to] =
            [along - half_chord, along + half_chord].map(|t| within(t, 0.0, piece.length.max(SHORTEST)));
        let (length, middle) = (to - from, (from + to) * 0.5);
        if length > 0.0 {
            let (ahead, variance) = (middle - along, length * length * (1.0 / 12.0));
            let weight = length * within(squared_chord - ahead * ahead - variance, 0.0, f32::MAX);
            let (rise, tilt) =
                (piece.heights[0] - near.height + piece.grade() * middle, piece.grade() * variance * length);
            weights += weight;
            sum += rise * weight - tilt * (ahead + ahead);
            let to_middle = piece.unframe(ahead, 0.0 - left);
            for i in 0..2 {
                let pull = (4.0 * near.away[i] + to_middle[i]) * length;
                weights_slope[i] += pull;
                sum_slope[i] += rise * pull + tilt * piece.direction[i];
            }
        }
    }
    let mean = sum / weights;
    (near.height + mean, [0, 1].map(|i| (sum_slope[i] - mean * weights_slope[i]) * (2.0 / weights)))
}

/// An outline's mean height along its length.
fn level(pieces: &[Piece], outline: usize) -> f32 {
    let (mut sum, mut total) = (0.0, 0.0);
    for piece in of(pieces, Some(outline)) {
        let length = f64::from(piece.length.max(SHORTEST));
        sum += length * (f64::from(piece.heights[0]) + f64::from(piece.heights[1]));
        total += length;
    }
    (sum / (2.0 * total)) as f32
}
