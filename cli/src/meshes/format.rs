//! The formats of meshes.

use std::io::{Seek, Write};
use std::path::Path;

use anyhow::{Result, bail};

use super::glb::{self, Glb};
use super::obj::Obj;
use super::vertex::MeshWriter;
use crate::messages::shown;

#[derive(Clone, Copy)]
pub enum MeshFormat {
    Glb,
    Obj,
}

impl MeshFormat {
    pub fn of(path: &Path) -> Result<MeshFormat> {
        match &path.extension().unwrap_or_default().to_string_lossy().to_lowercase()[..] {
            "glb" => Ok(MeshFormat::Glb),
            "obj" => Ok(MeshFormat::Obj),
            "gltf" => bail!("glTF is written in its binary form; end {} in .glb", shown(path)),
            _ => bail!("cannot tell the format of {}; end it in .glb or .obj", shown(path)),
        }
    }

    /// Fails if no file of this format holds so many.
    pub fn check(self, vertices: u64, triangles: u64, has_colours: bool) -> Result<()> {
        match self {
            MeshFormat::Glb => glb::check(vertices, triangles, has_colours),
            MeshFormat::Obj => Ok(()),
        }
    }

    /// `corner` is the box's place in the world. A format may keep a scratch file in `folder`.
    pub fn writer<'a>(
        self,
        file: &'a mut (impl Write + Seek),
        corner: [f64; 3],
        folder: &Path,
    ) -> Result<Box<dyn MeshWriter + 'a>> {
        Ok(match self {
            MeshFormat::Glb => Box::new(Glb::new(file, corner, folder)?),
            MeshFormat::Obj => Box::new(Obj { file, corner }),
        })
    }
}
