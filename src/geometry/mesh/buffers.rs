//! The lists that a chunk's mesh is written to.

use crate::{Error, Field, Fields};

/// Indexed triangles with y up, which [`Chunk::mesh`](crate::Chunk) writes.
///
/// Use one `Mesh` for chunk after chunk. Its lists keep their memory.
///
/// ```
/// use lanenoise::{Chunk, Grid, Mesh, Noise};
///
/// let floor = (2.5 - Noise::coordinate(1)).build()?;
/// let mut mesh = Mesh::default();
/// Chunk::new(Grid::new([8; 3]).start([800, 0, 0])).mesh(&floor, &mut mesh)?;
/// assert_eq!((mesh.corner, mesh.triangles.len()), ([800.0, 0.0, 0.0], 128));
/// assert_eq!((mesh.positions[0][1], mesh.normals[0]), (2.5, [0.0, 1.0, 0.0]));
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// Where the chunk's first sample lies in the world. For a height map, its y is 0.
    pub corner: [f64; 3],
    /// Each vertex's offset from the corner.
    pub positions: Vec<[f32; 3]>,
    /// Each vertex's normal. It points into the air, and has a length of 1.
    pub normals: Vec<[f32; 3]>,
    /// Each triangle's vertices, counter-clockwise as seen from the air.
    pub triangles: Vec<[u32; 3]>,
    is_of_heights: bool,
}

/// Where a mesh's normals come from.
///
/// ```
/// use lanenoise::{Chunk, Grid, Normals};
///
/// let smoothest = Chunk::new(Grid::new([32; 3])).normals(Normals::Gradient);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Normals {
    /// The differences between the samples around each vertex. They cost next to nothing.
    #[default]
    Samples,
    /// The field's analytic gradient at each vertex. Where that gives no direction, the samples do.
    Gradient,
}

impl Mesh {
    /// Empties it for a chunk of a density.
    pub(super) fn start_volume(&mut self, corner: [f64; 3]) {
        self.positions.clear();
        self.normals.clear();
        self.triangles.clear();
        (self.corner, self.is_of_heights) = (corner, false);
    }

    /// Empties it for a chunk of a height map.
    pub(super) fn start_heights(&mut self, [x, z]: [f64; 2]) {
        self.start_volume([x, 0.0, z]);
        self.is_of_heights = true;
    }

    /// Drops the triangles that name one vertex twice.
    pub(super) fn drop_collapsed(&mut self) {
        self.triangles.retain(|&[a, b, c]| a != b && b != c && c != a);
    }

    /// The vertices' places in the world, along some of the axes.
    fn places<const D: usize>(&self, axes: [usize; D]) -> Vec<[f64; D]> {
        let place = |offset: &[f32; 3]| axes.map(|axis| self.corner[axis] + f64::from(offset[axis]));
        self.positions.iter().map(place).collect()
    }
}

impl Field {
    /// Writes the value at each of a mesh's vertices, such as a material's weight. For the mesh of a height map,
    /// this field is sampled as a map too, at each vertex's x and z.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid, Mesh, Noise};
    ///
    /// let mut mesh = Mesh::default();
    /// Chunk::new(Grid::new([4, 4]).start([40, 0])).mesh(Noise::perlin(1).build()?, &mut mesh)?;
    /// let mut eastings = vec![0.0; mesh.positions.len()];
    /// Noise::coordinate(0).build()?.fill_vertices(&mesh, &mut eastings)?;
    /// assert_eq!(eastings[..3], [40.0, 41.0, 42.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Length`] unless `out` has one entry for each vertex, and [`Error::Dimensions`].
    pub fn fill_vertices(&self, mesh: &Mesh, out: &mut [f32]) -> Result<(), Error> {
        match mesh.is_of_heights {
            true => self.fill_at::<f64, 2>(&mesh.places([0, 2]), out),
            false => self.fill_at::<f64, 3>(&mesh.places([0, 1, 2]), out),
        }
    }
}

impl Fields {
    /// Writes each output's value at [each of a mesh's vertices](Field::fill_vertices).
    ///
    /// ```
    /// use lanenoise::{Chunk, Fields, Grid, Mesh, Noise};
    ///
    /// let mut mesh = Mesh::default();
    /// Chunk::new(Grid::new([1, 1])).mesh(Noise::perlin(1).build()?, &mut mesh)?;
    /// let [mut xs, mut zs] = [[0.0; 4]; 2];
    /// Fields::new([0, 1].map(Noise::coordinate))?.fill_vertices(&mesh, &mut [&mut xs, &mut zs])?;
    /// assert_eq!([xs, zs], [[0.0, 1.0, 0.0, 1.0], [0.0, 0.0, 1.0, 1.0]]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fill_vertices(&self, mesh: &Mesh, out: &mut [&mut [f32]]) -> Result<(), Error> {
        match mesh.is_of_heights {
            true => self.fill_at::<f64, 2>(&mesh.places([0, 2]), out),
            false => self.fill_at::<f64, 3>(&mesh.places([0, 1, 2]), out),
        }
    }
}
