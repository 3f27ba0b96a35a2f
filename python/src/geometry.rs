//! Meshes, rays and the ground, as flat arrays.

use std::array::from_fn;

use lanenoise::{Chunk, Error, Field, Mesh, Normals, Ray, Surface};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::convert::{Any, get, invalid};
use crate::engine::{Axis, Engine, grid};

/// So many rays are cast between two looks for Ctrl-C.
const RAYS: usize = 256;

/// A chunk's axes with x first, its level, and the levels around it with x fastest.
type Place = (Vec<Axis>, u32, Vec<u32>);

fn place(place: &Any) -> PyResult<Place> {
    get(place, "the chunk's size, start, origin, step or levels")
}

fn chunk<const D: usize>((axes, level, around): &Place) -> Chunk<D> {
    let place = |way: [i32; D]| way.iter().rfold(0, |place, side| 3 * place + (side + 1) as usize);
    Chunk::new(grid(axes)).level(*level, |way| around.get(place(way)).copied().unwrap_or(*level))
}

/// The corner, the positions, the normals and the triangles.
fn meshed<'py>(
    py: Python<'py>,
    make: impl Send + FnOnce(&mut Mesh) -> Result<(), Error>,
) -> PyResult<Any<'py>> {
    let mut mesh = Mesh::default();
    py.detach(|| make(&mut mesh)).map_err(invalid)?;
    let [positions, normals] =
        [mesh.positions, mesh.normals].map(|list| PyArray1::from_vec(py, list.into_flattened()));
    (mesh.corner, positions, normals, PyArray1::from_vec(py, mesh.triangles.into_flattened()))
        .into_bound_py_any(py)
}

#[pyfunction]
pub fn mesh<'py>(
    engines: Vec<PyRef<Engine>>,
    at: &Any<'py>,
    normals: &str,
    max_error: &Any,
) -> PyResult<Any<'py>> {
    let fields = engines.iter().map(|engine| engine.field()).collect::<PyResult<Vec<Field>>>()?;
    let normals = match normals {
        "samples" => Normals::Samples,
        "gradient" => Normals::Gradient,
        _ => {
            return Err(invalid(format!(
                "normals is {normals:?}, but it must be \"samples\" or \"gradient\""
            )));
        }
    };
    let (place, max_error): (_, Option<f32>) = (place(at)?, get(max_error, "max_error")?);
    match (place.0.len(), max_error) {
        (2, _) => {
            let tile = max_error.into_iter().fold(chunk(&place).normals(normals), Chunk::max_error);
            meshed(at.py(), |mesh| tile.mesh(fields, mesh))
        }
        (3, None) => meshed(at.py(), |mesh| chunk::<3>(&place).normals(normals).mesh(fields, mesh)),
        (3, Some(_)) => Err(invalid("max_error applies only to a height map, whose size has two axes")),
        (axes, _) => Err(invalid(format!(
            "size has {axes} axes, but it must have 2 for a height map or 3 for a density"
        ))),
    }
}

/// The place has three axes.
#[pyfunction]
pub fn mesh_samples<'py>(samples: PyReadonlyArray1<f32>, at: &Any<'py>) -> PyResult<Any<'py>> {
    let (samples, place) = (samples.as_slice().map_err(invalid)?, place(at)?);
    meshed(at.py(), |mesh| chunk::<3>(&place).mesh_samples(samples, mesh))
}

/// Each ray is eight numbers: its start, direction, length and step. Each hit is seven: its distance, position and normal.
#[pyfunction]
pub fn cast_rays<'py>(
    engine: &Engine,
    surface: &str,
    rays: PyReadonlyArray1<'py, f64>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let surface = match surface {
        "density" => Surface::Density,
        "heights" => Surface::Heights,
        _ => {
            return Err(invalid(format!(
                "surface is {surface:?}, but it must be \"density\" or \"heights\""
            )));
        }
    };
    let (py, field, mut numbers) = (rays.py(), engine.field()?, Vec::new());
    let ray = |&[x, y, z, dx, dy, dz, length, step]: &[f64; 8]| Ray {
        start: [x, y, z],
        direction: [dx, dy, dz],
        length,
        step,
    };
    let rays: Vec<Ray> = rays.as_slice().map_err(invalid)?.as_chunks().0.iter().map(ray).collect();
    field.check_rays(surface, &rays).map_err(invalid)?;
    for rays in rays.chunks(RAYS) {
        let mut hits = vec![None; rays.len()];
        py.detach(|| field.cast_rays(surface, rays, &mut hits)).map_err(invalid)?;
        py.check_signals()?;
        numbers.extend(hits.iter().flat_map(|hit| -> [f64; 7] {
            from_fn(|place| match (hit, place) {
                (None, 0) => f64::INFINITY,
                (None, _) => f64::NAN,
                (Some(hit), 0) => hit.distance,
                (Some(hit), 1..4) => hit.position[place - 1],
                (Some(hit), _) => hit.normal[place - 4].into(),
            })
        }));
    }
    Ok(PyArray1::from_vec(py, numbers))
}

/// `column` is x, z, the two heights and the step.
#[pyfunction]
pub fn ground(engine: &Engine, column: &Any) -> PyResult<Option<f64>> {
    let (field, [x, z, low, high, step]) =
        (engine.field()?, get(column, "the column's position, heights or step")?);
    column.py().detach(|| field.ground([x, z], low, high, step)).map_err(invalid)
}

/// `axes` has three entries, with x first.
#[pyfunction]
pub fn fill_ground<'py>(engine: &Engine, axes: &Any<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let (field, axes_of): (_, [Axis; 3]) =
        (engine.field()?, get(axes, "the grid's shape, start, origin or step")?);
    let mut heights = vec![None; axes_of[0].0 * axes_of[2].0];
    axes.py().detach(|| field.fill_ground(&grid(&axes_of), &mut heights)).map_err(invalid)?;
    Ok(PyArray1::from_iter(axes.py(), heights.into_iter().map(|height| height.unwrap_or(f64::NAN))))
}
