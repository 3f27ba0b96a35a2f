//! Binary glTF 2.0, with one mesh.
//!
//! The file is a header, the JSON, all the vertices and then all the triangles. The JSON has counts that are known only at the end, so
//! it gets a fixed room, and the triangles wait in a scratch file.

use std::array::from_fn;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::vertex::{MeshWriter, Vertex};

/// The bytes before the first vertex: the file's header, the JSON with its header, and that of the binary data.
const START: usize = 2048;
const TRIANGLE_BYTES: u64 = 12;

// The specification's numbers.
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

fn vertex_bytes(has_colours: bool) -> u64 {
    if has_colours { 32 } else { 24 }
}

pub fn check(vertices: u64, triangles: u64, has_colours: bool) -> Result<()> {
    ensure!(
        START as u64 + vertices * vertex_bytes(has_colours) + triangles * TRIANGLE_BYTES <= u32::MAX.into(),
        "a .glb file holds at most 4 GiB; use a smaller --size, or --max-error for heights, or write .obj"
    );
    Ok(())
}

pub struct Glb<'a, W> {
    file: &'a mut W,
    scratch: BufWriter<File>,
    corner: [f64; 3],
    vertices: u64,
    triangles: u64,
    has_colours: bool,
    least: [f32; 3],
    most: [f32; 3],
    /// glTF's colours are linear. This has the level for each one of sRGB.
    linear: [u16; 256],
}

impl<'a, W: Write + Seek> Glb<'a, W> {
    pub fn new(file: &'a mut W, corner: [f64; 3], folder: &Path) -> Result<Self> {
        file.write_all(&[0; START])?;
        let linear =
            |level: f64| if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) };
        Ok(Glb {
            file,
            scratch: BufWriter::new(tempfile::tempfile_in(folder)?),
            corner,
            vertices: 0,
            triangles: 0,
            has_colours: false,
            least: [f32::MAX; 3],
            most: [f32::MIN; 3],
            linear: from_fn(|level| (linear(level as f64 / 255.0) * 65535.0).round() as u16),
        })
    }

    /// Those of all the vertices, and of all the triangles.
    fn bytes(&self) -> [u64; 2] {
        [self.vertices * vertex_bytes(self.has_colours), self.triangles * TRIANGLE_BYTES]
    }

    fn json(&self) -> Value {
        let asset =
            json!({ "version": "2.0", "generator": concat!("lanenoise ", env!("CARGO_PKG_VERSION")) });
        // A mesh may not be empty.
        if self.triangles == 0 {
            return json!({ "asset": asset, "scene": 0, "scenes": [{}] });
        }
        let ([vertex_bytes, triangle_bytes], count) = (self.bytes(), self.vertices);
        let mut attributes = json!({ "POSITION": 1, "NORMAL": 2 });
        let mut accessors = vec![
            json!({ "bufferView": 1, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": 3 * self.triangles }),
            json!({ "bufferView": 0, "componentType": FLOAT, "type": "VEC3", "count": count, "min": self.least, "max": self.most }),
            json!({ "bufferView": 0, "byteOffset": 12, "componentType": FLOAT, "type": "VEC3", "count": count }),
        ];
        // The default material is a metal, which looks black without surroundings.
        let mut material = json!({ "metallicFactor": 0 });
        if self.has_colours {
            attributes["COLOR_0"] = json!(accessors.len());
            accessors.push(json!({
                "bufferView": 0, "byteOffset": 24, "componentType": UNSIGNED_SHORT, "normalized": true, "type": "VEC3", "count": count
            }));
        } else {
            material["baseColorFactor"] = json!([0.4, 0.4, 0.4, 1]);
        }
        json!({
            "asset": asset,
            "scene": 0,
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "name": "terrain", "mesh": 0, "translation": self.corner }],
            "meshes": [{ "name": "terrain", "primitives": [{ "attributes": attributes, "indices": 0, "material": 0 }] }],
            "materials": [{ "name": "terrain", "pbrMetallicRoughness": material }],
            "accessors": accessors,
            "bufferViews": [
                { "buffer": 0, "byteLength": vertex_bytes, "byteStride": vertex_bytes / count, "target": ARRAY_BUFFER },
                { "buffer": 0, "byteOffset": vertex_bytes, "byteLength": triangle_bytes, "target": ELEMENT_ARRAY_BUFFER },
            ],
            "buffers": [{ "byteLength": vertex_bytes + triangle_bytes }],
        })
    }
}

impl<W: Write + Seek> MeshWriter for Glb<'_, W> {
    fn add(&mut self, vertices: &[Vertex], triangles: &[[u32; 3]]) -> Result<()> {
        self.vertices += vertices.len() as u64;
        self.triangles += triangles.len() as u64;
        self.has_colours |= vertices.iter().any(|vertex| vertex.colour.is_some());
        check(self.vertices, self.triangles, self.has_colours)?;
        for &Vertex { position, normal, colour } in vertices {
            self.least = from_fn(|axis| self.least[axis].min(position[axis]));
            self.most = from_fn(|axis| self.most[axis].max(position[axis]));
            self.file.write_all(
                [position, normal].map(|part| part.map(f32::to_le_bytes)).as_flattened().as_flattened(),
            )?;
            if let Some([red, green, blue]) =
                colour.map(|colour| colour.map(|level| self.linear[usize::from(level)]))
            {
                // Each vertex must start at a multiple of four bytes.
                self.file.write_all([red, green, blue, 0].map(u16::to_le_bytes).as_flattened())?;
            }
        }
        for triangle in triangles {
            self.scratch.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> Result<()> {
        self.scratch.rewind()?;
        io::copy(self.scratch.get_mut(), self.file)?;

        let binary = self.bytes().iter().sum::<u64>() as u32;
        let binary_header = if binary > 0 { [binary.to_le_bytes(), *b"BIN\0"].concat() } else { Vec::new() };
        let room = START - 20 - binary_header.len();
        let header = [
            *b"glTF",
            2u32.to_le_bytes(),
            (START as u32 + binary).to_le_bytes(),
            (room as u32).to_le_bytes(),
            *b"JSON",
        ];
        let json = format!("{:room$}", self.json().to_string());
        ensure!(json.len() == room, "the mesh's description is too long");
        self.file.rewind()?;
        Ok(self.file.write_all(&[header.as_flattened(), json.as_bytes(), &binary_header].concat())?)
    }
}
