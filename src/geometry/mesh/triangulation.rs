//! A Delaunay triangulation of a rectangle, to which points with whole coordinates are added one by one. All its tests are exact.
//!
//! Triangle `t` has the half-edges `3t` to `3t + 2`. They run counter-clockwise, each from its own corner to the next.

pub type Point = [i64; 2];

/// The twin of a half-edge on the rectangle's border.
const NONE: usize = usize::MAX;

pub struct Triangulation {
    pub points: Vec<Point>,
    /// The point at which each half-edge starts.
    pub corners: Vec<u32>,
    /// The half-edge that runs the other way, in the triangle beyond.
    twins: Vec<usize>,
    /// The triangles that have been made or changed since this was emptied. One may be listed twice.
    pub changed: Vec<usize>,
    /// Half-edges opposite the newest point, which may have to be flipped.
    doubtful: Vec<usize>,
}

/// Twice the triangle's area, which is negative if it runs clockwise.
pub fn area(a: Point, b: Point, c: Point) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Whether a point is inside the circle through a counter-clockwise triangle.
fn is_in_circle([a, b, c]: [Point; 3], point: Point) -> bool {
    let squared = |corner: Point| (corner[0] - point[0]).pow(2) + (corner[1] - point[1]).pow(2);
    squared(a) * area(point, b, c) + squared(b) * area(point, c, a) + squared(c) * area(point, a, b) > 0
}

fn next(edge: usize) -> usize {
    edge - edge % 3 + (edge + 1) % 3
}

impl Triangulation {
    pub fn new([width, height]: Point) -> Triangulation {
        Triangulation {
            points: vec![[0, 0], [width, 0], [width, height], [0, height]],
            corners: vec![0, 1, 2, 0, 2, 3],
            twins: vec![NONE, NONE, 3, 2, NONE, NONE],
            changed: vec![0, 1],
            doubtful: Vec::new(),
        }
    }

    pub fn triangles(&self) -> usize {
        self.corners.len() / 3
    }

    pub fn triangle(&self, triangle: usize) -> [Point; 3] {
        [0, 1, 2].map(|corner| self.start(3 * triangle + corner))
    }

    fn start(&self, edge: usize) -> Point {
        self.points[self.corners[edge] as usize]
    }

    /// The point must lie in the triangle or on one of its edges.
    pub fn insert(&mut self, point: Point, triangle: usize) {
        self.points.push(point);
        let own = [0, 1, 2].map(|corner| 3 * triangle + corner);
        match own.into_iter().find(|&edge| area(self.start(edge), self.start(next(edge)), point) == 0) {
            None => self.fan(&own, &[triangle]),
            Some(edge) => {
                let [near, far] = [edge, self.twins[edge]];
                match far {
                    NONE => self.fan(&[next(near), next(next(near))], &[triangle]),
                    _ => self.fan(
                        &[next(near), next(next(near)), next(far), next(next(far))],
                        &[triangle, far / 3],
                    ),
                }
            }
        }
        while let Some(edge) = self.doubtful.pop() {
            let far = self.twins[edge];
            if far != NONE && is_in_circle(self.triangle(edge / 3), self.start(next(next(far)))) {
                self.flip(edge, far);
            }
        }
    }

    /// Replaces some triangles by those that join the newest point to a chain of up to four of their half-edges.
    fn fan(&mut self, rim: &[usize], replaced: &[usize]) {
        let (count, known) = (rim.len(), self.triangles());
        let slot =
            |place: usize| replaced.get(place).copied().unwrap_or_else(|| known + place - replaced.len());
        let mut edges = [([0; 2], NONE); 4];
        for (copy, &edge) in edges.iter_mut().zip(rim) {
            *copy = ([self.corners[edge], self.corners[next(edge)]], self.twins[edge]);
        }
        self.corners.resize(3 * (known + count - replaced.len()), 0);
        self.twins.resize(self.corners.len(), NONE);
        (0..count).for_each(|place| self.make(slot(place), edges[place].0, edges[place].1));
        // A chain of two has open ends, on the border.
        for place in 0..if count == 2 { 1 } else { count } {
            self.join(3 * slot(place) + 1, 3 * slot((place + 1) % count) + 2);
        }
    }

    /// Turns the edge between two triangles, of which the first has the newest point opposite it.
    fn flip(&mut self, near: usize, far: usize) {
        let [from, to, beyond] = [near, far, next(next(far))].map(|edge| self.corners[edge]);
        let [outwards, inwards, before, after] =
            [next(next(near)), next(near), next(far), next(next(far))].map(|edge| self.twins[edge]);
        let [first, second] = [near / 3, far / 3];
        self.make(first, [from, beyond], before);
        self.make(second, [beyond, to], after);
        self.join(3 * first + 1, 3 * second + 2);
        self.join(3 * first + 2, outwards);
        self.join(3 * second + 1, inwards);
    }

    /// Writes the triangle between an edge and the newest point. That edge is its first.
    fn make(&mut self, triangle: usize, [from, to]: [u32; 2], twin: usize) {
        self.corners[3 * triangle..][..3].copy_from_slice(&[from, to, self.points.len() as u32 - 1]);
        self.twins[3 * triangle..][..3].fill(NONE);
        self.join(3 * triangle, twin);
        self.changed.push(triangle);
        self.doubtful.push(3 * triangle);
    }

    fn join(&mut self, edge: usize, twin: usize) {
        self.twins[edge] = twin;
        if twin != NONE {
            self.twins[twin] = edge;
        }
    }
}
