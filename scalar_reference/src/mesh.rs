//! The mesh of a density, by the method of surface nets. It knows no chunks: the world is a set of cubes of any levels.
//!
//! All places are counted in the cells of level 0, and a cell of level `n` is `2^n` of those wide.

/// A corner of a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    /// In the cells of level 0.
    pub position: [f64; 3],
    /// From the samples, for a grid that has one positive step along all axes.
    pub normal: [f32; 3],
}

type Place = [i64; 3];

struct World<'a> {
    level: &'a dyn Fn(Place) -> u32,
    density: &'a dyn Fn(u32, Place) -> f32,
}

fn moved(mut place: Place, axis: usize, by: i64) -> Place {
    place[axis] += by;
    place
}

/// One of a cube's corners. Bit 0 of its number is its side along x, bit 1 along y and bit 2 along z.
fn corner(lowest: Place, number: usize, width: i64) -> Place {
    [0, 1, 2].map(|axis| lowest[axis] + width * (number >> axis & 1) as i64)
}

impl World<'_> {
    /// A place belongs to the coarsest level that touches it. Between that level's samples it is their mean.
    fn sample(&self, place: Place) -> f32 {
        let level = (0..8).map(|number| (self.level)(corner(place, number, -1))).max().unwrap();
        let width = 1 << level;
        let around: [f64; 8] = std::array::from_fn(|number| {
            let rounded = corner(place, number, width - 1).map(|x| x.div_euclid(width) * width);
            (self.density)(level, rounded).into()
        });
        let [a, b, c, d, e, f, g, h] = around;
        ((((a + b) + (c + d)) + ((e + f) + (g + h))) / 8.0) as f32
    }

    /// That of the cell, of whatever level, which holds a cell of level 0.
    fn vertex(&self, cell: Place) -> Vertex {
        let width = 1 << (self.level)(cell);
        let lowest = cell.map(|x| x.div_euclid(width) * width);
        let limit = (1u128 << 100) as f32;
        let values: [f32; 8] =
            std::array::from_fn(|number| match self.sample(corner(lowest, number, width)) {
                value if value.is_nan() => -limit,
                value => value.clamp(-limit, limit),
            });
        // The numbers of the lower corners of the four edges along an axis.
        let edges = |axis: usize| {
            [0, 1, 2, 3].map(|edge| (edge & 1) << ((axis + 1) % 3) | (edge >> 1) << ((axis + 2) % 3))
        };

        // It lies at the mean of the places where edges cross 0, rounded to a multiple of 2^-12.
        let (mut shares, mut wholes, mut count) = ([0.0f32; 3], [0.0f32; 3], 0.0f32);
        for axis in 0..3 {
            for lower in edges(axis) {
                let (near, far) = (values[lower], values[lower | 1 << axis]);
                if (near > 0.0) != (far > 0.0) {
                    shares[axis] += near / (near - far);
                    (0..3).for_each(|other| wholes[other] += (lower >> other & 1) as f32);
                    count += 1.0;
                }
            }
        }
        let within =
            [0, 1, 2].map(|axis| ((shares[axis] + wholes[axis]) / count * 4096.0).round_ties_even() / 4096.0);

        // Its normal points against the gradient of the corners' trilinear blend there.
        let outwards = [0, 1, 2].map(|axis| {
            let [a, b, c, d] = edges(axis).map(|lower| values[lower] - values[lower | 1 << axis]);
            let (u, v) = (within[(axis + 1) % 3], within[(axis + 2) % 3]);
            let (low, high) = (a + (b - a) * u, c + (d - c) * u);
            low + (high - low) * v
        });
        let largest = outwards.iter().fold(0.0, |largest, part| part.abs().max(largest));
        let [x, y, z] = if largest == 0.0 { [0.0, 1.0, 0.0] } else { outwards.map(|part| part / largest) };
        let scale = 1.0 / (x * x + y * y + z * z).sqrt();
        Vertex {
            position: [0, 1, 2].map(|axis| lowest[axis] as f64 + f64::from(within[axis]) * width as f64),
            normal: [x * scale, y * scale, z * scale],
        }
    }

    /// The triangles across the edge that runs along an axis from a place, if there is such an edge and the surface crosses it.
    fn triangles(&self, from: Place, axis: usize) -> Vec<[Vertex; 3]> {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        let mut cells = [from, moved(from, u, -1), moved(moved(from, u, -1), v, -1), moved(from, v, -1)];
        // An edge is as long as the finest cell around it is wide.
        let length = 1 << cells.iter().map(|&cell| (self.level)(cell)).min().unwrap();
        if from.iter().any(|x| x % length != 0) {
            return Vec::new();
        }
        match (self.sample(from) > 0.0, self.sample(moved(from, axis, length)) > 0.0) {
            (true, false) => {}
            (false, true) => cells.swap(1, 3),
            _ => return Vec::new(),
        }

        let whole = |cell: Place| cell.map(|x| x >> (self.level)(cell) << (self.level)(cell));
        let vertices = cells.map(|cell| self.vertex(cell));
        let diagonal = |from: usize| {
            let [x, y, z] =
                [0, 1, 2].map(|i| (vertices[from + 2].position[i] - vertices[from].position[i]) as f32);
            x * x + y * y + z * z
        };
        let halves = if diagonal(0) <= diagonal(1) { [[0, 1, 2], [0, 2, 3]] } else { [[1, 2, 3], [1, 3, 0]] };
        // Beside a coarser level, two of the four may be one cell.
        let is_proper =
            |half: &[usize; 3]| (0..3).all(|i| whole(cells[half[i]]) != whole(cells[half[(i + 1) % 3]]));
        halves.into_iter().filter(is_proper).map(|half| half.map(|i| vertices[i])).collect()
    }
}

/// The triangles across all the edges that start from `from` up to just before `to`, counter-clockwise as seen from the air.
///
/// `level` gives that of each cell of level 0, and `density` a level's value at one of its own samples.
pub fn surface_nets(
    from: Place,
    to: Place,
    level: &dyn Fn(Place) -> u32,
    density: &dyn Fn(u32, Place) -> f32,
) -> Vec<[Vertex; 3]> {
    let (world, mut triangles) = (World { level, density }, Vec::new());
    for z in from[2]..to[2] {
        for y in from[1]..to[1] {
            for x in from[0]..to[0] {
                (0..3).for_each(|axis| triangles.extend(world.triangles([x, y, z], axis)));
            }
        }
    }
    triangles
}
