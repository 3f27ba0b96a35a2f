//! Simplifies a tile of a height map by Garland and Heckbert's greedy insertion. It starts with two triangles, and adds the sample
//! that is farthest from the mesh until none is too far.

use std::collections::BinaryHeap;

use super::triangulation::{Point, Triangulation, area};

/// The samples of a tile.
pub struct Tile<'a> {
    /// One less than the samples along each axis.
    pub cells: Point,
    pub heights: &'a [f32],
    /// Those on the border become vertices exactly where this is set.
    pub kept: &'a [bool],
}

/// The sample that a triangle needs most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    urgency: Urgency,
    sample: u32,
    triangle: u32,
    /// It is out of date once the triangle has changed.
    round: u32,
}

/// The last is the most urgent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    /// The bits of its distance from the mesh, and a hash. Breaking ties in the samples' order would sweep the tile row by row.
    Error(u32, u32),
    /// A kept sample of the border. Those at multiples of greater powers of two come first, which halves the triangles.
    Border(u32),
}

impl Tile<'_> {
    pub fn simplified(&self, max_error: f32) -> Triangulation {
        let (mut mesh, mut queue) = (Triangulation::new(self.cells), BinaryHeap::new());
        // When each triangle was last searched. A round is one insertion.
        let mut rounds = Vec::new();
        loop {
            let round = mesh.points.len() as u32;
            rounds.resize(mesh.triangles(), 0);
            while let Some(triangle) = mesh.changed.pop() {
                if std::mem::replace(&mut rounds[triangle], round) != round
                    && let Some((urgency, sample)) =
                        self.most_urgent(mesh.triangle(triangle), max_error.into())
                {
                    queue.push(Candidate { urgency, sample, triangle: triangle as u32, round });
                }
            }
            let is_current = |found: &Candidate| rounds[found.triangle as usize] == found.round;
            let Some(Candidate { sample, triangle, .. }) =
                std::iter::from_fn(|| queue.pop()).find(is_current)
            else {
                return mesh;
            };
            let (sample, row) = (i64::from(sample), self.cells[0] + 1);
            mesh.insert([sample % row, sample / row], triangle as usize);
        }
    }

    pub fn index(&self, [x, y]: Point) -> usize {
        (y * (self.cells[0] + 1) + x) as usize
    }

    fn most_urgent(&self, corners: [Point; 3], max_error: f64) -> Option<(Urgency, u32)> {
        let [a, b, c] = corners;
        let (whole, heights) =
            (area(a, b, c) as f64, corners.map(|corner| f64::from(self.heights[self.index(corner)])));
        let mut best = None;
        for y in a[1].min(b[1]).min(c[1])..=a[1].max(b[1]).max(c[1]) {
            // Each corner's weight is `at_zero + x * gain`, and the row is inside where none is negative.
            let weights =
                [[b, c], [c, a], [a, b]].map(|[from, to]| (area(from, to, [0, y]), from[1] - to[1]));
            let (first, last) =
                weights.iter().fold((0, self.cells[0]), |(first, last), &(at_zero, gain)| match gain {
                    1.. => (first.max(-at_zero.div_euclid(gain)), last),
                    0 => (first, last),
                    _ => (first, last.min(at_zero.div_euclid(-gain))),
                });
            for x in first..=last {
                let sample = self.index([x, y]);
                let urgency = if x == 0 || y == 0 || x == self.cells[0] || y == self.cells[1] {
                    let along = if y == 0 || y == self.cells[1] { x } else { y };
                    (self.kept[sample] && !corners.contains(&[x, y]))
                        .then(|| Urgency::Border(along.trailing_zeros()))
                } else {
                    let [p, q, r] = [0, 1, 2].map(|i| (weights[i].0 + x * weights[i].1) as f64 * heights[i]);
                    // Times the area, so that it is exactly 0 at a corner.
                    let error = (p + q + r - whole * f64::from(self.heights[sample])).abs();
                    (error > whole * max_error).then(|| {
                        Urgency::Error(
                            ((error / whole) as f32).to_bits(),
                            (sample as u32).wrapping_mul(0x9E37_79B9),
                        )
                    })
                };
                best = best.max(urgency.map(|urgency| (urgency, sample as u32)));
            }
        }
        best
    }
}
