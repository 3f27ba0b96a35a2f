//! Layouts of chunks at several levels, and what is measured of their meshes.

use std::array::from_fn;
use std::collections::HashMap;

use lanenoise::{Chunk, Grid, Mesh};

use super::Random;

/// A cube that is cut into chunks as an octree is, or a square as a quadtree is. All is counted in the cells of level 0.
pub struct Layout<const D: usize> {
    /// The cells along a chunk's side.
    pub side: i64,
    /// Each chunk's level, by its corner.
    pub chunks: HashMap<[i64; D], u32>,
    pub corner: [i64; D],
    /// That of the whole, and of all that lies outside it.
    pub top: u32,
}

impl<const D: usize> Layout<D> {
    /// A random one of `2^D` chunks of level `top`, with some of them cut up. Only chunks in its middle reach level 0.
    pub fn random(random: &mut Random, side: i64, top: u32, cuts: usize) -> Self {
        let width = side << top;
        let corner = from_fn(|_| random.pick(&[-1, 0, 5, -1_000_000_000]) * width);
        let chunks = (0..1 << D).map(|number| (Self::child(corner, number, width), top)).collect();
        let mut layout = Layout { side, chunks, corner, top };
        for _ in 0..cuts {
            let reach = width >> random.below(top as usize);
            let cell = from_fn(|axis| corner[axis] + width - reach + random.below(2 * reach as usize) as i64);
            while layout.cut(cell) {}
        }
        layout
    }

    fn child(corner: [i64; D], number: usize, width: i64) -> [i64; D] {
        from_fn(|axis| corner[axis] + width * (number >> axis & 1) as i64)
    }

    pub fn width(&self) -> i64 {
        2 * (self.side << self.top)
    }

    fn corner_at(&self, cell: [i64; D], level: u32) -> [i64; D] {
        cell.map(|x| x - x.rem_euclid(self.side << level))
    }

    pub fn level(&self, cell: [i64; D]) -> u32 {
        let holds = |&level: &u32| self.chunks.get(&self.corner_at(cell, level)) == Some(&level);
        (0..self.top).find(holds).unwrap_or(self.top)
    }

    /// A cell that touches a chunk from a direction.
    fn beside(&self, corner: [i64; D], level: u32, direction: [i32; D]) -> [i64; D] {
        from_fn(|axis| corner[axis] + [-1, 0, self.side << level][(direction[axis] + 1) as usize])
    }

    /// Cuts up the chunk that holds a cell, after any coarser neighbours. False if that would reach outside the layout.
    fn cut(&mut self, cell: [i64; D]) -> bool {
        let level = self.level(cell);
        let corner = self.corner_at(cell, level);
        if level == 0 || !self.chunks.contains_key(&corner) {
            return false;
        }
        for direction in
            (0..3i32.pow(D as u32)).map(|number| from_fn(|axis| number / 3i32.pow(axis as u32) % 3 - 1))
        {
            let beside = self.beside(corner, level, direction);
            if self.level(beside) > level && !self.cut(beside) {
                return false;
            }
        }
        self.chunks.extend(
            (0..1 << D).map(|number| (Self::child(corner, number, self.side << (level - 1)), level - 1)),
        );
        true
    }

    /// In a fixed order.
    pub fn chunks(&self, step: [f64; D]) -> Vec<Chunk<D>> {
        let mut all: Vec<_> = self.chunks.iter().collect();
        all.sort();
        let chunk = |(&corner, &level): (&[i64; D], &u32)| {
            let grid = Grid::new([self.side as usize; D]).start(corner.map(|x| x >> level));
            Chunk::new(grid.step(step.map(|step| step * f64::from(1 << level))))
                .level(level, |direction| self.level(self.beside(corner, level, direction)))
        };
        all.into_iter().map(chunk).collect()
    }
}

/// A vertex's place in the world, and its normal.
pub type Corner = ([f64; 3], [f32; 3]);

pub fn triangles(mesh: &Mesh) -> impl Iterator<Item = [Corner; 3]> {
    let corner = |vertex: u32| {
        let position = mesh.positions[vertex as usize];
        (from_fn(|axis| mesh.corner[axis] + f64::from(position[axis])), mesh.normals[vertex as usize])
    };
    mesh.triangles.iter().map(move |triangle| triangle.map(corner))
}

/// Equal only for equal bits.
pub fn key((position, normal): Corner) -> ([u64; 3], [u32; 3]) {
    (position.map(|x| (x + 0.0).to_bits()), normal.map(f32::to_bits))
}

/// The edges that no other triangle has the other way round, with the same normals.
pub fn open_edges(triangles: &[[Corner; 3]]) -> Vec<[[f64; 3]; 2]> {
    let mut balance = HashMap::new();
    for [from, to] in triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
        *balance.entry([key(from), key(to)]).or_insert(0) += 1;
        *balance.entry([key(to), key(from)]).or_insert(0) -= 1;
    }
    let open = balance.into_iter().filter(|&(_, count)| count > 0);
    open.map(|(edge, _)| edge.map(|(position, _)| position.map(f64::from_bits))).collect()
}

/// It points the way from which the triangle runs counter-clockwise, and is twice as long as that is large.
pub fn facing([(a, _), (b, _), (c, _)]: [Corner; 3]) -> [f64; 3] {
    from_fn(|axis| {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u])
    })
}
