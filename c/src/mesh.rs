//! Meshes of chunks, in buffers that the library keeps from one chunk to the next.

use std::ffi::c_int;

use lanenoise::Normals;

use crate::arrays::{Array, grid_at};
use crate::field::Field;
use crate::outputs::Given;
use crate::status::{Failure, Result, guarded};

/// Normals from the differences between the samples around each vertex. They cost next to nothing.
pub const LANENOISE_NORMALS_FROM_SAMPLES: c_int = 0;
/// Normals from the field's analytic gradient at each vertex.
pub const LANENOISE_NORMALS_FROM_GRADIENT: c_int = 1;

/// A box of a world that is to become a mesh. Members that are 0 or NULL have their defaults, except for the first two.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Chunk {
    /// 3 for a density, which is solid above 0. 2 for a height map, whose x, y and value become the mesh's x, z and y.
    pub dimensions: usize,
    /// The cells along each axis, from 1 to 1024. The next chunk starts where this one ends.
    pub size: *const usize,
    /// This and the next two are as for lanenoise_fill_grid.
    pub start: *const i64,
    /// All chunks and levels must share it.
    pub origin: *const f64,
    /// Each level's is twice that of the level before.
    pub step: *const f64,
    /// The levels of what touches the chunk at its faces, edges and corners: 3 x 3 x 3 of them, or 3 x 3 for a height map, with x
    /// running fastest. The middle one is ignored. NULL means that all are the chunk's own. Chunks that touch must be at most
    /// one level apart, and a chunk with a coarser neighbour must have an even start and size.
    pub neighbours: *const u32,
    /// For a height map: how far the mesh may be from a sample's height. NULL keeps every sample.
    pub max_error: *const f32,
    /// Its level of detail, where 0 is the finest.
    pub level: u32,
    /// LANENOISE_NORMALS_FROM_SAMPLES or LANENOISE_NORMALS_FROM_GRADIENT.
    pub normals: c_int,
}

/// Indexed triangles with y up. The lists may be read until the mesh is written again or freed. Give each thread its own.
#[repr(C)]
pub struct Mesh {
    /// Where the chunk's first sample lies in the world. For a height map, its y is 0.
    pub corner: [f64; 3],
    /// How many vertices there are.
    pub vertex_count: usize,
    /// How many triangles there are.
    pub triangle_count: usize,
    /// Three floats for each vertex: its offset from the corner.
    pub positions: *const f32,
    /// Three for each vertex. They point into the air, and have a length of 1.
    pub normals: *const f32,
    /// Three vertices for each triangle, counter-clockwise as seen from the air when the axes are right-handed.
    pub triangles: *const u32,
}

/// The caller sees only its start.
#[repr(C)]
struct OwnedMesh {
    shown: Mesh,
    mesh: lanenoise::Mesh,
}

fn shown(mesh: &lanenoise::Mesh) -> Mesh {
    Mesh {
        corner: mesh.corner,
        vertex_count: mesh.positions.len(),
        triangle_count: mesh.triangles.len(),
        positions: mesh.positions.as_ptr().cast(),
        normals: mesh.normals.as_ptr().cast(),
        triangles: mesh.triangles.as_ptr().cast(),
    }
}

impl Chunk {
    /// # Safety
    /// The pointer must follow the header's rules.
    unsafe fn at(chunk: *const Chunk) -> Result<Chunk> {
        // SAFETY: the caller vouches for it.
        let chunk = unsafe { Array::new(chunk, 1, "chunk")?.read()[0] };
        match (chunk.dimensions, chunk.max_error.is_null()) {
            (2, _) | (3, true) => Ok(chunk),
            (3, false) => Err(Failure::argument(format_args!(
                "max_error applies only to a height map, of 2 dimensions"
            ))),
            (other, _) => {
                Err(Failure::argument(format_args!("a chunk's dimensions is {other}, but it must be 2 or 3")))
            }
        }
    }

    /// # Safety
    /// Its pointers must follow the header's rules.
    unsafe fn described<const D: usize>(&self) -> Result<lanenoise::Chunk<D>> {
        let normals = match self.normals {
            LANENOISE_NORMALS_FROM_SAMPLES => Normals::Samples,
            LANENOISE_NORMALS_FROM_GRADIENT => Normals::Gradient,
            other => {
                return Err(Failure::argument(format_args!("normals is {other}, but it must be 0 or 1")));
            }
        };
        let count = if self.neighbours.is_null() { 0 } else { 3usize.pow(D as u32) };
        // SAFETY: the caller vouches for them.
        let (grid, levels) = unsafe {
            (
                grid_at(self.size, self.start, self.origin, self.step)?,
                Array::new(self.neighbours, count, "neighbours")?.read(),
            )
        };
        let place = |way: [i32; D]| way.iter().rfold(0, |place, side| 3 * place + (side + 1) as usize);
        let neighbour = |way| levels.get(place(way)).copied().unwrap_or(self.level);
        Ok(lanenoise::Chunk::new(grid).normals(normals).level(self.level, neighbour))
    }
}

/// Lets `write` replace a mesh.
///
/// # Safety
/// The pointer must be null, or a mesh that nothing else is using.
unsafe fn rewrite(mesh: *mut Mesh, write: impl FnOnce(&mut lanenoise::Mesh) -> Result<()>) -> Result<()> {
    /// The lists may have moved, even if a source has failed meanwhile.
    struct Showing<'a>(&'a mut OwnedMesh);

    impl Drop for Showing<'_> {
        fn drop(&mut self) {
            self.0.shown = shown(&self.0.mesh);
        }
    }

    Array::new(mesh, 1, "mesh")?;
    // SAFETY: it is not null, so it is the start of what `lanenoise_mesh_new` boxed.
    write(&mut Showing(unsafe { &mut *mesh.cast::<OwnedMesh>() }).0.mesh)
}

/// Makes an empty mesh. Use it for chunk after chunk, since it keeps its memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_mesh_new(out: *mut *mut Mesh) -> c_int {
    guarded(|| {
        Array::new(out, 1, "out")?;
        let mesh = lanenoise::Mesh::default();
        // SAFETY: it is not null, and the header's rules ask for it to be writable.
        unsafe {
            out.write_unaligned(Box::into_raw(Box::new(OwnedMesh { shown: shown(&mesh), mesh })).cast())
        };
        Ok(())
    })
}

/// Replaces a mesh by that of a chunk. It meets its neighbours' meshes exactly.
///
/// There is one field, which serves every level, or else `count` of them: one for each level from 0 up. Each has one output.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_mesh_chunk(
    fields: *const *const Field,
    count: usize,
    chunk: *const Chunk,
    mesh: *mut Mesh,
) -> c_int {
    // SAFETY: the header's rules cover every pointer.
    guarded(|| unsafe {
        let (chunk, fields) = (Chunk::at(chunk)?, Array::new(fields, count, "fields")?.read());
        let fields = fields
            .iter()
            .map(|&field| Field::at(field)?.only("a mesh").cloned())
            .collect::<Result<Vec<_>>>()?;
        if chunk.dimensions == 3 {
            let volume = chunk.described::<3>()?;
            return rewrite(mesh, |mesh| Ok(volume.mesh(fields, mesh)?));
        }
        let max_error =
            Array::new(chunk.max_error, usize::from(!chunk.max_error.is_null()), "max_error")?.read();
        let tile = max_error.iter().copied().fold(chunk.described::<2>()?, lanenoise::Chunk::max_error);
        rewrite(mesh, |mesh| Ok(tile.mesh(fields, mesh)?))
    })
}

/// As lanenoise_mesh_chunk, from your own samples of a density, such as a field's after a player has dug in it.
///
/// They are a grid that starts one sample before the chunk and has two more than its size, along each axis. No neighbour may be
/// coarser, and the normals come from the samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_mesh_samples(
    samples: *const f32,
    length: usize,
    chunk: *const Chunk,
    mesh: *mut Mesh,
) -> c_int {
    // SAFETY: the header's rules cover every pointer.
    guarded(|| unsafe {
        let (chunk, samples) = (Chunk::at(chunk)?, Array::new(samples, length, "samples")?.read());
        if chunk.dimensions != 3 {
            return Err(Failure::argument(format_args!(
                "only a density's samples can be meshed, in 3 dimensions"
            )));
        }
        let volume = chunk.described::<3>()?;
        rewrite(mesh, |mesh| Ok(volume.mesh_samples(&samples, mesh)?))
    })
}

/// Writes the value at each of a mesh's vertices, such as a material's weight, so `length` is its `vertex_count`. For the mesh of a
/// height map, the field is sampled as a map too, at each vertex's x and z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_fill_vertices(
    field: *const Field,
    mesh: *const Mesh,
    out: *mut f32,
    length: usize,
) -> c_int {
    // SAFETY: the header's rules cover every pointer, and `checked` refuses an output that overlaps the positions.
    guarded(|| unsafe {
        Array::new(mesh, 1, "mesh")?;
        let (field, mesh) = (Field::at(field)?, &(*mesh.cast::<OwnedMesh>()).mesh);
        let positions = Array::new(mesh.positions.as_ptr(), mesh.positions.len(), "the mesh")?;
        Given { out, length, gradient: None }
            .checked::<_, 3>(field, mesh.positions.len(), &[positions])?
            .vertices(mesh)
    })
}

/// Frees a mesh. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanenoise_mesh_free(mesh: *mut Mesh) {
    if !mesh.is_null() {
        // SAFETY: it is the start of what `lanenoise_mesh_new` boxed, and the caller gives it up.
        drop(unsafe { Box::from_raw(mesh.cast::<OwnedMesh>()) });
    }
}
