//! The work that is timed.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Perlin,
    Simplex,
    Value,
    Cellular,
    /// Perlin fBm, warped by four octaves of the same along each axis.
    Warped,
    /// Perlin fBm, plus simplex fBm times value fBm.
    Composed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A depth of 1 means 2D.
    Grid([usize; 3]),
    /// Scattered points, in so many dimensions.
    Points(usize),
    /// A million of them in 2D, which do not fit the second-level cache.
    Million,
    /// The same points as `Points`, one call each.
    Singles(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Work {
    pub kind: Kind,
    pub shape: Shape,
    pub frequency: f32,
    pub octaves: u32,
}

/// Where grids start: away from the origin, and on no cell's border.
pub const START: [i64; 3] = [10_007, -5_003, 2_003];
pub const POINTS: usize = 16_384;
pub const SEED: u32 = 1337;
pub const WARP: f32 = 40.0;

/// Does the work once, into a buffer that it did not allocate.
pub type Runner = Box<dyn FnMut(&mut [f32])>;

impl Work {
    pub const fn grid(kind: Kind, size: [usize; 3], frequency: f32, octaves: u32) -> Work {
        Work { kind, shape: Shape::Grid(size), frequency, octaves }
    }

    pub const fn points(kind: Kind, dimensions: usize, octaves: u32) -> Work {
        Work { kind, shape: Shape::Points(dimensions), frequency: 0.037, octaves }
    }

    pub fn dimensions(&self) -> usize {
        match self.shape {
            Shape::Grid([.., depth]) => 2 + usize::from(depth > 1),
            Shape::Points(dimensions) | Shape::Singles(dimensions) => dimensions,
            Shape::Million => 2,
        }
    }

    pub fn samples(&self) -> usize {
        match self.shape {
            Shape::Grid(size) => size.iter().product(),
            Shape::Million => 1_000_000,
            _ => POINTS,
        }
    }

    /// The position of one sample.
    pub fn position(&self, index: usize) -> [f32; 3] {
        if let Shape::Grid([width, height, _]) = self.shape {
            let steps = [index % width, index / width % height, index / width / height];
            return [0, 1, 2].map(|axis| (START[axis] + steps[axis] as i64) as f32);
        }
        [0x9E37_79B1u32, 0x85EB_CA77, 0xC2B2_AE3D].map(|multiplier| {
            let k = (index as u32 + 1).wrapping_mul(multiplier);
            (k ^ k >> 15).wrapping_mul(0x2C1B_3C6D) as i32 as f32 / 2e6
        })
    }

    pub fn lists<T: From<f32>>(&self) -> [Vec<T>; 3] {
        [0, 1, 2].map(|axis| (0..self.samples()).map(|index| self.position(index)[axis].into()).collect())
    }

    /// A runner that calls `sample` for each position, in plain loops that the compiler may vectorise.
    pub fn one_by_one(&self, sample: impl Fn([f32; 3]) -> f32 + 'static) -> Runner {
        let Shape::Grid([width, height, _]) = self.shape else {
            let [xs, ys, zs] = self.lists::<f32>();
            return Box::new(move |out| {
                for (((to, &x), &y), &z) in out.iter_mut().zip(&xs).zip(&ys).zip(&zs) {
                    *to = sample([x, y, z]);
                }
            });
        };
        Box::new(move |out| {
            for (row, out) in out.chunks_mut(width).enumerate() {
                let (y, z) =
                    ((START[1] + (row % height) as i64) as f32, (START[2] + (row / height) as i64) as f32);
                for (x, to) in (START[0] as i32..).zip(out) {
                    *to = sample([x as f32, y, z]);
                }
            }
        })
    }
}

impl std::fmt::Display for Work {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.kind != Kind::Perlin {
            write!(f, "{} ", format!("{:?}", self.kind).to_lowercase())?;
        }
        let cell = 1.0 / self.frequency;
        let frequency =
            if (cell as u32).is_power_of_two() { format!("1/{cell}") } else { self.frequency.to_string() };
        match self.shape {
            Shape::Grid([x, y, 1]) if x == y => write!(f, "{x}², f {frequency}"),
            Shape::Grid([x, y, z]) if x == y && y == z => write!(f, "{x}³, f {frequency}"),
            Shape::Grid([x, y, z]) => write!(f, "{x}×{y}×{z}, f {frequency}"),
            Shape::Points(dimensions) => write!(f, "{dimensions}D points"),
            Shape::Million => write!(f, "a million 2D points"),
            Shape::Singles(dimensions) => write!(f, "{dimensions}D single samples"),
        }?;
        write!(f, ", {} oct", self.octaves)
    }
}

/// `len` floats that start on a cache line, which is every contender's best case.
pub fn aligned(buffer: &mut Vec<f32>, len: usize) -> &mut [f32] {
    buffer.resize(buffer.len().max(len + 16), 0.0);
    let skip = buffer.as_ptr().align_offset(64);
    &mut buffer[skip..skip + len]
}

/// The Perlin grids: eleven shapes that cover the range, then what engines ask for.
pub const GRIDS: [Work; 16] = {
    const fn grid(size: [usize; 3], frequency: f32, octaves: u32) -> Work {
        Work::grid(Kind::Perlin, size, frequency, octaves)
    }
    [
        grid([64, 64, 1], 1.0 / 32.0, 1),
        grid([64, 64, 1], 1.0 / 4.0, 1),
        grid([64, 64, 1], 1.0 / 128.0, 5),
        grid([256, 256, 1], 1.0 / 256.0, 6),
        grid([1024, 1024, 1], 1.0 / 128.0, 3),
        grid([1024, 1024, 1], 1.0 / 512.0, 8),
        grid([4096, 4096, 1], 1.0 / 512.0, 8),
        grid([32, 32, 32], 1.0 / 32.0, 1),
        grid([32, 32, 32], 1.0 / 4.0, 1),
        grid([32, 32, 32], 1.0 / 64.0, 4),
        grid([128, 128, 128], 1.0 / 128.0, 3),
        grid([16, 16, 1], 0.01, 4),
        grid([513, 513, 1], 0.01, 6),
        grid([1009, 1009, 1], 0.037, 4),
        grid([33, 33, 33], 0.037, 3),
        grid([16, 384, 16], 0.01, 4),
    ]
};
