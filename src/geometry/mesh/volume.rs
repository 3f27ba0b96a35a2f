//! Meshes a chunk of a density, by the method of surface nets: a vertex in each cell that the surface passes through, and a quad
//! across each edge that it crosses.

use std::ops::Range;

use super::buffers::{Mesh, Normals};
use super::edges::{Block, Crossings, others};
use super::place::{LevelFields, Place, samples_between};
use super::seam::Seam;
use super::vertices::Cells;
use crate::basics::local::{Local, room, with_local};
use crate::geometry::normal;
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lanes::prelude::*;
use crate::sample::sampler::check_length;
use crate::{Error, Field, Grid};

/// A thread keeps its work space for chunks of up to 64³.
const MOST_KEPT: usize = 67 * 67 * 67;

#[derive(Default)]
struct Work {
    crossings: Crossings,
    seam: Seam,
    /// Each cell's vertex. Those of cells without one are stale.
    vertices: Vec<u32>,
}

thread_local! {
    static WORK: Local<(Vec<f32>, Box<Work>)> = Local::default();
}

/// Lends room for a block's samples, and the rest of the work space.
fn with_work<R>(block: &Block, mut work: impl FnMut(&mut Vec<f32>, &mut Work) -> R) -> R {
    match block.samples() {
        ..=MOST_KEPT => with_local(&WORK, |(samples, kept)| work(samples, kept)),
        _ => work(&mut Vec::new(), &mut Box::default()),
    }
}

fn block(place: &Place<3>) -> Block {
    Block::new(place.grid.size(), place.levels)
}

pub fn sample_grid(place: &Place<3>) -> Grid<3> {
    samples_between(&place.grid, [-1; 3], block(place).size.map(|side| side as i64 - 2))
}

pub fn of_fields(
    place: &Place<3>,
    fields: LevelFields,
    normals: Normals,
    mesh: &mut Mesh,
) -> Result<(), Error> {
    let block = block(place);
    let kernel = Proof::of(fields.own.kernel()).unwrap_or_else(Proof::best);
    let own_vertices = with_work(&block, |samples, work| {
        let samples = room(samples, block.samples());
        fields.own.fill_grid(&sample_grid(place), samples)?;
        if block.levels.has_coarser() {
            work.seam.fill(fields.coarser, place, &block, samples)?;
        }
        work.mesh(kernel, place, samples, mesh);
        Ok::<_, Error>(work.crossings.cells.len())
    })?;
    if normals == Normals::Gradient {
        use_gradients(fields.own, place, 0..own_vertices, mesh)?;
        use_gradients(fields.coarser, place, own_vertices..mesh.positions.len(), mesh)?;
    }
    scale(place, mesh);
    Ok(())
}

pub fn of_samples(place: &Place<3>, samples: &[f32], mesh: &mut Mesh) -> Result<(), Error> {
    let block = block(place);
    if block.levels.has_coarser() {
        return Err(Error::misplaced(
            "a coarser neighbour",
            "a chunk that is meshed from a field, such as one of `Noise::custom`",
        ));
    }
    check_length("samples", samples.len(), block.samples())?;
    with_work(&block, |_, work| work.mesh(Proof::best(), place, samples, mesh));
    scale(place, mesh);
    Ok(())
}

impl Work {
    /// The positions are left in cells, where they are exact.
    fn mesh(&mut self, kernel: Proof, place: &Place<3>, samples: &[f32], mesh: &mut Mesh) {
        let (block, step) = (&block(place), place.grid.get_step());
        mesh.start_volume(place.position([0.0; 3]));
        let Work { crossings, seam, vertices } = self;
        on_vectors!(kernel.with_vectors(), lanes => {
            let crossings = &mut *crossings;
            vectorized!(lanes, crossings.find(lanes, block, samples))
        });

        let shortest = step.iter().fold(f64::INFINITY, |shortest, step| step.abs().min(shortest));
        let stretch = step.map(|step| (shortest / step) as f32);
        let vertices = room(vertices, block.samples());
        (0..).zip(&crossings.cells).for_each(|(vertex, &cell)| vertices[cell as usize] = vertex);
        let own = Cells { samples, size: block.size, first: [-1.0; 3], width: 1.0, stretch };
        add_vertices(kernel, &own, &crossings.cells, mesh);

        let has_seam = !crossings.coarse_cells.is_empty();
        if has_seam {
            seam.gather(block, &crossings.coarse_cells, mesh.positions.len() as u32, vertices);
            let first = seam.first.map(|first| first as f32);
            let coarse = Cells { samples: &seam.samples, size: seam.size, first, width: 2.0, stretch };
            add_vertices(kernel, &coarse, &seam.cells, mesh);
        }
        for (axis, edges) in crossings.edges.iter().enumerate() {
            let strides = others(axis).map(|other| block.strides()[other]);
            add_quads(Quads { samples, vertices, strides, is_mirrored: place.is_mirrored() }, edges, mesh);
        }
        if has_seam {
            mesh.drop_collapsed();
        }
    }
}

fn add_vertices(kernel: Proof, cells: &Cells, list: &[u32], mesh: &mut Mesh) {
    on_vectors!(kernel.with_vectors(), lanes => vectorized!(lanes, cells.add_vertices(lanes, list, mesh)));
}

/// What the quads across one axis need.
struct Quads<'a> {
    samples: &'a [f32],
    vertices: &'a [u32],
    /// Those of the other two axes.
    strides: [usize; 2],
    is_mirrored: bool,
}

/// Each quad is cut along its shorter diagonal.
fn add_quads(
    Quads { samples, vertices, strides: [u, v], is_mirrored }: Quads,
    edges: &[u32],
    mesh: &mut Mesh,
) {
    let positions = &mesh.positions[..];
    let distance = |from: u32, to: u32| {
        let (from, to) = (positions[from as usize], positions[to as usize]);
        let [x, y, z] = [0, 1, 2].map(|axis| to[axis] - from[axis]);
        x * x + y * y + z * z
    };
    mesh.triangles.extend(edges.iter().flat_map(|&edge| {
        let edge = edge as usize;
        // Neither choice can be predicted, so neither is a branch.
        let faces_up = (samples[edge] > 0.0) != is_mirrored;
        let first = std::hint::select_unpredictable(faces_up, u, v);
        let [a, b, c, d] = [0, first, u + v, u + v - first].map(|back| vertices[edge - back]);
        let is_first_shorter = distance(a, c) <= distance(b, d);
        let [a, b, c, d] = [[a, b], [b, c], [c, d], [d, a]]
            .map(|[own, next]| std::hint::select_unpredictable(is_first_shorter, own, next));
        [[a, b, c], [a, c, d]]
    }));
}

/// For vertices whose positions are still in cells.
fn use_gradients(
    field: &Field,
    place: &Place<3>,
    vertices: Range<usize>,
    mesh: &mut Mesh,
) -> Result<(), Error> {
    let positions: Vec<[f64; 3]> =
        mesh.positions[vertices.clone()].iter().map(|cells| place.position(cells.map(f64::from))).collect();
    let (mut values, mut gradients) = (vec![0.0; positions.len()], vec![[0.0; 3]; positions.len()]);
    field.fill_at_with_gradient::<f64, 3>(&positions, &mut values, &mut gradients)?;
    for (normal, gradient) in mesh.normals[vertices].iter_mut().zip(gradients) {
        *normal = normal::of_density(gradient).unwrap_or(*normal);
    }
    Ok(())
}

/// From cells to the units of positions.
fn scale(place: &Place<3>, mesh: &mut Mesh) {
    let step = place.grid.get_step().map(|step| step as f32);
    for position in &mut mesh.positions {
        *position = [0, 1, 2].map(|axis| position[axis] * step[axis]);
    }
}
