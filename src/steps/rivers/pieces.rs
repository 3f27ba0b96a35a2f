//! The curves of the streams around one tile. Each node of a stream has a *piece*, from the middle of its own link to the
//! middle of the next.

use super::courses::Courses;
use super::lattice::{rounded, to_unit};
use super::meanders::{Swirl, swirled, swirls};
use super::valleys::Valleys;

/// That of the nodes whose pieces can reach a cell of the tile.
pub const MARGIN: i64 = 7;

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    /// From the tile's corner.
    pub place: [f64; 2],
    pub level: f32,
    pub half_width: f64,
}

pub struct Piece {
    /// Of its node.
    pub spot: usize,
    vertices: [Vertex; 7],
    count: usize,
    /// The levels at its first node and its last, between which all its own lie.
    pub levels: [f32; 2],
    /// Whether it starts under a lake or the sea, and stays there.
    pub is_still: bool,
}

impl Piece {
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices[..self.count]
    }
}

/// In the order of their nodes.
pub fn pieces(courses: &Courses, valleys: &Valleys) -> Vec<Piece> {
    let (levels, swirls, mut near) = (valleys.levels(courses), swirls(courses), Vec::new());
    let piece = |spot: usize| {
        // No vertex is farther than this from the middle node.
        near.clear();
        near.extend(swirls.iter().filter(|swirl| swirl.is_near(courses.places[courses.next(spot)], 4.3)));
        Piece::new(courses, &levels, &near, spot)
    };
    courses.streams(MARGIN).map(piece).collect()
}

impl Piece {
    fn new(courses: &Courses, levels: &[f32], swirls: &[&Swirl], spot: usize) -> Piece {
        let (middle, is_head) = (courses.next(spot), courses.previous(spot).is_none());
        let (last, start) = (courses.next(middle), if is_head { 0.0 } else { 0.5 });
        let [a, b, c] = [spot, middle, last].map(|spot| courses.places[spot]);

        let half_width =
            |spot: usize| courses.basis.half_width * (0.03 + 0.97 * f64::from(courses[spot].size));
        let first_width = half_width(spot) * if is_head { 0.2 } else { 1.0 };
        let last_width = match courses.previous(middle) {
            _ if courses[middle].is_sea => half_width(spot) * 1.8,
            Some(main) if main == spot => half_width(middle),
            _ => half_width(spot),
        };

        let steps = if swirls.iter().any(|swirl| swirl.is_near(b, 0.0)) { 6 } else { 4 };
        let mut vertices = [Vertex::default(); 7];
        for (step, vertex) in vertices[..=steps].iter_mut().enumerate() {
            let t = step as f64 / steps as f64;
            let bend = |axis: usize| {
                (a[axis] - b[axis]) * (1.0 - start) * ((1.0 - t) * (1.0 - t))
                    + (c[axis] - b[axis]) * 0.5 * (t * t)
            };
            let (link, share) =
                if t < 0.5 { (spot, start + (1.0 - start) * 2.0 * t) } else { (middle, t - 0.5) };
            *vertex = Vertex {
                place: swirled(swirls, [0, 1].map(|axis| b[axis] + rounded(bend(axis)))),
                level: level_along(courses, levels, link, share),
                half_width: first_width * (1.0 - t) + last_width * t,
            };
        }
        let is_still = courses[spot].is_still() && courses[middle].is_still();
        Piece { spot, vertices, count: steps + 1, levels: [levels[spot], levels[last]], is_still }
    }
}

/// On the link that leaves a node. Where that runs into a lake or the sea, it has fallen to their level at the shore.
fn level_along(courses: &Courses, levels: &[f32], spot: usize, share: f64) -> f32 {
    let next = courses.next(spot);
    let ([from, to], height) =
        ([spot, next].map(|spot| f64::from(levels[spot])), |spot: usize| f64::from(courses[spot].height));
    let shore = match courses[next].is_still() && !courses[spot].is_still() && height(next) < height(spot) {
        true => ((height(spot) - to) / (height(spot) - height(next))).clamp(0.25, 1.0),
        false => 1.0,
    };
    (to + (from - to) * (1.0 - to_unit(share / shore))) as f32
}
