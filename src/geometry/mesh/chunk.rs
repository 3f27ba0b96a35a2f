//! The public calls that mesh a chunk.

use super::buffers::{Mesh, Normals};
use super::levels::Levels;
use super::place::Place;
use super::{heights, volume};
use crate::error::require;
use crate::{Error, Field, Grid};

/// A box of a world that is to become a [`Mesh`]. It needs the Cargo feature `mesh`.
///
/// - With three axes it is a chunk of a density, which is solid above 0.
/// - With two it is a tile of a height map. The map's x and y become the mesh's x and z, and its value becomes y.
///
/// The grid's size counts *cells*, so the next chunk starts where this one ends: after a chunk of 32 that starts at 0 comes one that
/// starts at 32. Chunks that share their grid's origin and step meet exactly.
///
/// ```
/// use lanenoise::{Chunk, Grid, Mesh, Noise};
///
/// let caves = (Noise::perlin(1).frequency(0.03).fbm(3) - Noise::coordinate(1) * 0.01).build()?;
/// let mut mesh = Mesh::default();
/// for x in 0..4 {
///     Chunk::new(Grid::new([32; 3]).start([32 * x, -16, 0])).mesh(&caves, &mut mesh)?;
///     println!("{} triangles at {:?}", mesh.triangles.len(), mesh.corner);
/// }
/// # Ok::<(), lanenoise::Error>(())
/// ```
///
/// # Errors
/// Meshing fails, and leaves the mesh as it was, with:
///
/// - [`Error::Setting`] for a side of 0 or of more than 1024 cells, for more than 256³ cells, for a step of 0, and for
///   [levels](Chunk::level) that cannot meet;
/// - [`Error::Dimensions`] if the field does not exist in that many.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Chunk<const D: usize> {
    grid: Grid<D>,
    levels: Levels,
    normals: Normals,
    max_error: Option<f32>,
}

impl<const D: usize> Chunk<D> {
    /// The chunk whose cells start at a grid's samples. It and its neighbours are at level 0.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid};
    ///
    /// let column = Chunk::new(Grid::new([16, 384, 16]).start([160, -64, 0]));
    /// let tile = Chunk::new(Grid::new([256, 256]).step(2.0));
    /// ```
    pub fn new(grid: Grid<D>) -> Self {
        const { assert!(D == 2 || D == 3, "a chunk has two or three axes") };
        Chunk { grid, levels: Levels::default(), normals: Normals::default(), max_error: None }
    }

    /// Sets its level of detail, and those of its neighbours, so that it meets them without a crack.
    ///
    /// Level 0 is the finest. Give each level's grids twice the step of the level before, and give all of them one origin.
    /// `neighbour` is called with each direction to a face, an edge or a corner of the chunk, such as `[1, 0, -1]`. It returns the level
    /// of what touches the chunk there. Where nothing does, return the level that a chunk there would have.
    ///
    /// Chunks that touch, if only at a corner, must be at most one level apart. A chunk with a coarser neighbour must have an even
    /// start and size.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid, Mesh, Noise};
    ///
    /// let world = Noise::perlin(1).frequency(0.02).fbm(5) - Noise::coordinate(1) * 0.02;
    /// let fields = [world.clone().build()?, world.finest(4.0).build()?];
    /// let [mut near, mut far] = [Mesh::default(), Mesh::default()];
    /// // The world is coarser from x = 32 on.
    /// Chunk::new(Grid::new([32; 3]).start([0, -16, 0]))
    ///     .level(0, |[x, _, _]| if x > 0 { 1 } else { 0 })
    ///     .mesh(&fields, &mut near)?;
    /// Chunk::new(Grid::new([32; 3]).start([16, -16, 0]).step(2.0))
    ///     .level(1, |[x, _, _]| if x < 0 { 0 } else { 1 })
    ///     .mesh(&fields, &mut far)?;
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn level(self, level: u32, neighbour: impl FnMut([i32; D]) -> u32) -> Self {
        Chunk { levels: Levels::new(level, neighbour), ..self }
    }

    /// Sets where the normals come from.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid, Mesh, Noise, Normals};
    ///
    /// let (ramp, mut mesh) = ((Noise::coordinate(0) * 0.75).build()?, Mesh::default());
    /// Chunk::new(Grid::new([4, 4])).normals(Normals::Gradient).mesh(&ramp, &mut mesh)?;
    /// assert_eq!(mesh.normals[0], [-0.6, 0.8, 0.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn normals(self, normals: Normals) -> Self {
        Chunk { normals, ..self }
    }
}

impl Chunk<3> {
    /// Replaces the mesh by the surface of a density within this chunk.
    ///
    /// `fields` is one [`Field`], which serves every level, or a list with one for each level from 0 up. The mesh reaches up to one cell
    /// beyond the chunk, or two beside a coarser neighbour, where it shares its vertices with the neighbours' meshes.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid, Mesh, Noise};
    ///
    /// let (ball, mut mesh) = ((0.0 - Noise::altitude(5.0)).build()?, Mesh::default());
    /// Chunk::new(Grid::new([16; 3]).start([-8; 3])).mesh(&ball, &mut mesh)?;
    /// assert_eq!(mesh.triangles.len(), 2 * mesh.positions.len() - 4, "as for any closed surface without holes");
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn mesh(&self, fields: impl AsRef<[Field]>, mesh: &mut Mesh) -> Result<(), Error> {
        let place = Place::new(self.grid, self.levels)?;
        volume::of_fields(&place, place.fields(fields.as_ref())?, self.normals, mesh)
    }

    /// The samples that [`mesh_samples`](Chunk::mesh_samples) needs: the corners of the chunk's cells, and one more before those along each axis.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid};
    ///
    /// assert_eq!(Chunk::new(Grid::new([32; 3])).sample_grid()?, Grid::new([34; 3]).start([-1; 3]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn sample_grid(&self) -> Result<Grid<3>, Error> {
        Place::new(self.grid, self.levels).map(|place| volume::sample_grid(&place))
    }

    /// As `mesh`, from your own values on the [`sample_grid`](Chunk::sample_grid), such as a field's after a player has dug in it.
    /// The normals come from the samples, and NaN counts as air.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid, Mesh, Noise};
    ///
    /// let (chunk, mut mesh) = (Chunk::new(Grid::new([32; 3])), Mesh::default());
    /// let mut samples = Noise::constant(1.0).build()?.grid_values(&chunk.sample_grid()?)?;
    /// samples[(10 * 34 + 10) * 34 + 10] = -1.0;
    /// chunk.mesh_samples(&samples, &mut mesh)?;
    /// assert_eq!(mesh.triangles.len(), 12);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also [`Error::Length`], and [`Error::Misplaced`] if a neighbour is coarser, since the seam needs that level's samples too.
    pub fn mesh_samples(&self, samples: &[f32], mesh: &mut Mesh) -> Result<(), Error> {
        volume::of_samples(&Place::new(self.grid, self.levels)?, samples, mesh)
    }
}

impl Chunk<2> {
    /// Leaves out the vertices that are not needed to keep the mesh within this height of every sample.
    ///
    /// Tiles of one level meet if they have the same error, and share the whole of a side.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid, Mesh, Noise};
    ///
    /// let (valley, mut mesh) = (Noise::coordinate(0).abs().build()?, Mesh::default());
    /// Chunk::new(Grid::new([64, 64]).start([-32, 0])).max_error(0.01).mesh(&valley, &mut mesh)?;
    /// assert_eq!(mesh.positions.len(), 6);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn max_error(self, max_error: f32) -> Self {
        Chunk { max_error: Some(max_error), ..self }
    }

    /// Replaces the mesh by this tile of a height map.
    ///
    /// `fields` is one [`Field`], which serves every level, or a list with one for each level from 0 up. Unless the tile is simplified or has
    /// a coarser neighbour, it has a vertex at each corner of a cell, with x running fastest.
    ///
    /// ```
    /// use lanenoise::{Chunk, Grid, Mesh, Noise};
    ///
    /// let (hills, mut mesh) = ((Noise::perlin(1).frequency(0.01).fbm(5) * 40.0).build()?, Mesh::default());
    /// Chunk::new(Grid::new([64, 64])).mesh(&hills, &mut mesh)?;
    /// assert_eq!(mesh.positions[2 * 65 + 7], [7.0, hills.at([7.0, 2.0]), 2.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn mesh(&self, fields: impl AsRef<[Field]>, mesh: &mut Mesh) -> Result<(), Error> {
        let place = Place::new(self.grid, self.levels)?;
        self.max_error
            .iter()
            .try_for_each(|error| require(*error >= 0.0, "max_error", error, "0 or more"))?;
        heights::of_fields(&place, place.fields(fields.as_ref())?, self.normals, self.max_error, mesh)
    }
}

/// Lets one field stand for a list of levels.
impl AsRef<[Field]> for Field {
    fn as_ref(&self) -> &[Field] {
        std::slice::from_ref(self)
    }
}
