//! Wavefront's OBJ, with each vertex's colour after its position, as Blender and MeshLab read it.

use std::io::Write;

use anyhow::Result;

use super::vertex::{MeshWriter, Vertex};

pub struct Obj<'a, W> {
    pub file: &'a mut W,
    /// The format has no place for an object's own position, so this is added to every vertex.
    pub corner: [f64; 3],
}

impl<W: Write> MeshWriter for Obj<'_, W> {
    fn add(&mut self, vertices: &[Vertex], triangles: &[[u32; 3]]) -> Result<()> {
        for Vertex { position, normal: [x, y, z], colour } in vertices {
            self.file.write_all(b"v")?;
            for (corner, offset) in self.corner.into_iter().zip(position) {
                // An `f32` takes half as many digits.
                match corner {
                    0.0 => write!(self.file, " {offset}"),
                    _ => write!(self.file, " {}", corner + f64::from(*offset)),
                }?;
            }
            colour
                .iter()
                .flatten()
                .try_for_each(|&level| write!(self.file, " {:.4}", f32::from(level) / 255.0))?;
            writeln!(self.file, "\nvn {x} {y} {z}")?;
        }
        for [a, b, c] in triangles.iter().map(|triangle| triangle.map(|vertex| vertex + 1)) {
            writeln!(self.file, "f {a}//{a} {b}//{b} {c}//{c}")?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<()> {
        Ok(())
    }
}
