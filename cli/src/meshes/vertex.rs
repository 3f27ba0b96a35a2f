//! What the writers of meshes are given.

use anyhow::Result;

#[derive(Clone, Copy)]
pub struct Vertex {
    /// From the box's corner.
    pub position: [f32; 3],
    pub normal: [f32; 3],
    /// In sRGB. A mesh has one for every vertex, or for none.
    pub colour: Option<[u8; 3]>,
}

pub trait MeshWriter {
    /// The triangles count the vertices from the first that was ever added.
    fn add(&mut self, vertices: &[Vertex], triangles: &[[u32; 3]]) -> Result<()>;

    fn finish(self: Box<Self>) -> Result<()>;
}
