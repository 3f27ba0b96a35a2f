//! Meshes, rays and the ground. Long lists come as words of raw bytes, and an answer gives the addresses of its own.

use std::array::from_fn;

use bytemuck::pod_collect_to_vec;
use lanenoise::{Chunk, Field, Fields, Grid, Mesh, Normals, Ray, Surface};

use crate::words::{Result, Words, malformed};

/// The lists whose addresses the last answer gave.
#[derive(Default)]
pub struct Geometry {
    mesh: Mesh,
    numbers: Vec<f64>,
}

/// Its size, start, origin and step, an axis at a time.
fn grid<const D: usize>(request: &mut Words) -> Result<Grid<D>> {
    let mut axes = [(0, 0, 0.0, 0.0); D];
    for axis in &mut axes {
        *axis = (request.number()?, request.number()?, request.number()?, request.number()?);
    }
    let grid = Grid::new(axes.map(|axis| axis.0)).start(axes.map(|axis| axis.1));
    Ok(grid.origin(axes.map(|axis| axis.2)).step(axes.map(|axis| axis.3)))
}

/// Its grid, its level, those around it with x fastest, and where its normals come from.
fn chunk<const D: usize>(request: &mut Words) -> Result<Chunk<D>> {
    let (grid, level, around) = (grid(request)?, request.number()?, request.list(Words::number)?);
    let normals = if request.text()? == "gradient" { Normals::Gradient } else { Normals::Samples };
    let place = |way: [i32; D]| way.iter().rfold(0, |place, side| 3 * place + (side + 1) as usize);
    Ok(Chunk::new(grid).normals(normals).level(level, |way| around.get(place(way)).copied().unwrap_or(level)))
}

impl Geometry {
    pub fn answer(
        &mut self,
        request: &mut Words,
        slots: &[Option<Fields>],
        say: &mut dyn FnMut(&str),
    ) -> Result<()> {
        let field = |request: &mut Words| -> Result<Field> {
            Ok(slots
                .get(request.number::<usize>()?)
                .and_then(Option::as_ref)
                .ok_or_else(malformed)?
                .only()?)
        };
        match request.text()? {
            "chunk" => chunk::<3>(request)?.mesh(request.list(field)?, &mut self.mesh)?,
            "samples" => {
                chunk::<3>(request)?.mesh_samples(&pod_collect_to_vec(request.bytes()?), &mut self.mesh)?
            }
            "tile" => {
                let (tile, fields) = (chunk(request)?, request.list(field)?);
                request
                    .list(Words::number)?
                    .into_iter()
                    .fold(tile, Chunk::max_error)
                    .mesh(fields, &mut self.mesh)?
            }
            task => {
                self.numbers = numbers(task, &field(request)?, request)?;
                say(&self.numbers.as_ptr().expose_provenance().to_string());
                return Ok(());
            }
        }
        let Mesh { corner, positions, normals, triangles, .. } = &self.mesh;
        let addresses = [
            positions.as_ptr().expose_provenance(),
            normals.as_ptr().expose_provenance(),
            triangles.as_ptr().expose_provenance(),
        ];
        [positions.len(), triangles.len()]
            .iter()
            .chain(&addresses)
            .for_each(|number| say(&number.to_string()));
        corner.iter().for_each(|number| say(&number.to_string()));
        Ok(())
    }
}

/// Seven for each hit, which are its distance, position and normal, or one for each column. What is not found is NaN.
fn numbers(task: &str, field: &Field, request: &mut Words) -> Result<Vec<f64>> {
    let heights = match task {
        "rays" => {
            let surface = if request.text()? == "heights" { Surface::Heights } else { Surface::Density };
            let ray = |[x, y, z, dx, dy, dz, length, step]: [f64; 8]| Ray {
                start: [x, y, z],
                direction: [dx, dy, dz],
                length,
                step,
            };
            let rays: Vec<Ray> = pod_collect_to_vec(request.bytes()?).into_iter().map(ray).collect();
            let mut hits = vec![None; rays.len()];
            field.cast_rays(surface, &rays, &mut hits)?;
            let flat = |hit: lanenoise::Hit| {
                from_fn(|place| match place {
                    0 => hit.distance,
                    1..4 => hit.position[place - 1],
                    _ => hit.normal[place - 4].into(),
                })
            };
            return Ok(hits.into_iter().flat_map(|hit| hit.map_or([f64::NAN; 7], flat)).collect());
        }
        "ground" => {
            let column = [request.number()?, request.number()?];
            vec![field.ground(column, request.number()?, request.number()?, request.number()?)?]
        }
        _ => {
            let grid = grid::<3>(request)?;
            let mut heights = vec![None; grid.size()[0].saturating_mul(grid.size()[2])];
            field.fill_ground(&grid, &mut heights).map(|()| heights)?
        }
    };
    Ok(heights.into_iter().map(|height| height.unwrap_or(f64::NAN)).collect())
}
