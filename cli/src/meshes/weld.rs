//! Joins chunks' meshes into one, in which a vertex on the border between chunks appears once.

use std::array::from_fn;
use std::collections::HashMap;

use anyhow::{Context, Result};

use super::region::{Piece, Region, Shape};
use super::vertex::{MeshWriter, Vertex};

/// The library places vertices at multiples of this part of a cell.
const PARTS: i64 = 4096;

pub struct Welder<'a> {
    region: &'a Region,
    writer: Box<dyn MeshWriter + 'a>,
    /// The vertices that a later chunk may have too, by their places in parts of a cell.
    shared: HashMap<[i64; 3], u32>,
    /// Where the last chunk started along the slowest axis.
    layer: i64,
    totals: Totals,
}

#[derive(Clone, Copy)]
pub struct Totals {
    pub vertices: u32,
    pub triangles: u64,
    /// The least and the greatest y.
    pub heights: [f32; 2],
}

impl<'a> Welder<'a> {
    pub fn new(region: &'a Region, writer: Box<dyn MeshWriter + 'a>) -> Self {
        let totals = Totals { vertices: 0, triangles: 0, heights: [f32::MAX, f32::MIN] };
        Welder { region, writer, shared: HashMap::new(), layer: 0, totals }
    }

    pub fn add(&mut self, Piece { offset, cells, mesh, colours }: Piece) -> Result<()> {
        let [.., slowest] = self.region.axes();
        if std::mem::replace(&mut self.layer, offset[slowest]) != offset[slowest] {
            self.shared.retain(|place, _| place[slowest] >= (offset[slowest] - 1) * PARTS);
        }
        let step = self.region.step;
        // A height is no part of a vertex's place.
        let is_placed = |axis: usize| axis != 1 || !matches!(self.region.shape, Shape::Heights { .. });
        let (mut vertices, mut numbers) = (Vec::new(), Vec::new());
        for (own, (&position, &normal)) in mesh.positions.iter().zip(&mesh.normals).enumerate() {
            let within = position.map(|part| (f64::from(part) / step * PARTS as f64).round() as i64);
            let place = from_fn(|axis| if is_placed(axis) { offset[axis] * PARTS + within[axis] } else { 0 });
            let is_outer =
                |axis: usize| within[axis] <= 0 || within[axis] >= (cells[axis] as i64 - 1) * PARTS;
            let next = self.totals.vertices;
            let number = match (0..3).any(|axis| is_placed(axis) && is_outer(axis)) {
                true => *self.shared.entry(place).or_insert(next),
                false => next,
            };
            numbers.push(number);
            if number == next {
                let along = |axis: usize| (place[axis] as f64 / PARTS as f64 * step) as f32;
                let level = |channel: &Vec<f32>| (255.0 * channel[own] + 0.5) as u8;
                vertices.push(Vertex {
                    position: from_fn(|axis| if is_placed(axis) { along(axis) } else { position[axis] }),
                    normal,
                    colour: colours.as_ref().map(|channels| channels.each_ref().map(level)),
                });
                self.totals.vertices =
                    next.checked_add(1).context("the mesh has over 2^32 vertices; use a smaller --size")?;
            }
        }
        // Two cells' vertices can lie in one place, where a sample is exactly 0.
        let joined = mesh.triangles.iter().map(|triangle| triangle.map(|vertex| numbers[vertex as usize]));
        let triangles: Vec<[u32; 3]> = joined.filter(|[a, b, c]| a != b && b != c && c != a).collect();
        self.totals.triangles += triangles.len() as u64;
        let widened =
            |[low, high]: [f32; 2], it: &Vertex| [low.min(it.position[1]), high.max(it.position[1])];
        self.totals.heights = vertices.iter().fold(self.totals.heights, widened);
        self.writer.add(&vertices, &triangles)
    }

    pub fn finish(self) -> Result<Totals> {
        self.writer.finish().map(|()| self.totals)
    }
}
