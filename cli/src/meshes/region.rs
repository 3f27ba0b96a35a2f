//! A box that is to become a mesh, and its chunks.

use std::array::from_fn;
use std::sync::mpsc::sync_channel;

use anyhow::{Result, ensure};
use lanenoise::{Chunk, Field, Fields, Grid, Mesh, Normals};

#[derive(Clone, Copy)]
pub enum Shape {
    Heights {
        max_error: Option<f32>,
    },
    /// The surface ends at the box's sides.
    Open,
    /// All is air outside the box, so walls close what is solid.
    Closed,
}

/// Its axes are the mesh's. Heights have one cell along y.
pub struct Region {
    pub field: Field,
    pub colours: Option<Fields>,
    pub shape: Shape,
    pub normals: Normals,
    pub start: [i64; 3],
    pub cells: [usize; 3],
    pub step: f64,
}

/// One chunk's mesh.
pub struct Piece {
    /// Its first cell, counted from the region's.
    pub offset: [i64; 3],
    pub cells: [usize; 3],
    pub mesh: Mesh,
    /// Red, green and blue at each vertex, from 0 to 1.
    pub colours: Option<[Vec<f32>; 3]>,
}

impl Region {
    pub fn corner(&self) -> [f64; 3] {
        self.start.map(|start| start as f64 * self.step + 0.0)
    }

    /// The cells of a whole chunk along each axis.
    fn side(&self) -> usize {
        if matches!(self.shape, Shape::Heights { .. }) { 256 } else { 62 }
    }

    /// A wall on a lower side lies in the cells before the box.
    fn margin(&self) -> usize {
        usize::from(matches!(self.shape, Shape::Closed))
    }

    fn counts(&self) -> [u64; 3] {
        self.cells.map(|cells| (cells + self.margin()).div_ceil(self.side()) as u64)
    }

    pub fn chunks(&self) -> u64 {
        self.counts().iter().product()
    }

    /// From the shortest to the longest. The chunks go along the first fastest, so that as few as can be wait for a neighbour.
    pub fn axes(&self) -> [usize; 3] {
        let mut axes = [1, 0, 2];
        axes.sort_by_key(|&axis| self.cells[axis]);
        axes
    }

    /// Hands over each chunk in order. A thread is at most two chunks ahead.
    pub fn for_each(&self, threads: usize, mut take: impl FnMut(Piece) -> Result<()>) -> Result<()> {
        let threads = self.chunks().min(threads as u64);
        std::thread::scope(|scope| {
            let start = |first: u64| {
                let (sender, receiver) = sync_channel(1);
                let mut numbers = (first..self.chunks()).step_by(threads as usize);
                let work = move || numbers.try_for_each(|number| sender.send(self.piece(number)).ok());
                std::thread::Builder::new().spawn_scoped(scope, work).map(|_| receiver)
            };
            let receivers = (0..threads).map(start).collect::<Result<Vec<_>, _>>()?;
            (0..self.chunks())
                .zip(receivers.iter().cycle())
                .try_for_each(|(_, receiver)| take(receiver.recv()??))
        })
    }

    fn piece(&self, mut number: u64) -> Result<Piece> {
        let (mut offset, mut cells) = ([0; 3], [0; 3]);
        for axis in self.axes() {
            let first = (number % self.counts()[axis]) as usize * self.side();
            number /= self.counts()[axis];
            offset[axis] = first as i64 - self.margin() as i64;
            cells[axis] = self.side().min(self.cells[axis] + self.margin() - first);
        }
        let mut mesh = Mesh::default();
        let start: [i64; 3] = from_fn(|axis| self.start[axis] + offset[axis]);
        let volume = Chunk::new(Grid::new(cells).start(start).step(self.step)).normals(self.normals);
        match self.shape {
            Shape::Heights { max_error } => {
                let grid = Grid::new([cells[0], cells[2]]).start([start[0], start[2]]).step(self.step);
                let tile =
                    max_error.into_iter().fold(Chunk::new(grid).normals(self.normals), Chunk::max_error);
                tile.mesh(&self.field, &mut mesh)?
            }
            Shape::Open => volume.mesh(&self.field, &mut mesh)?,
            Shape::Closed => volume.mesh_samples(&self.walled(&volume.sample_grid()?)?, &mut mesh)?,
        }
        let colours = self.colours.as_ref().map(|colours| {
            let mut channels = [(); 3].map(|()| vec![0.0; mesh.positions.len()]);
            colours.fill_vertices(&mesh, &mut channels.each_mut().map(Vec::as_mut_slice)).map(|()| channels)
        });
        Ok(Piece { offset, cells, colours: colours.transpose()?, mesh })
    }

    /// A grid's values, with the thinnest of air outside the box. That puts each wall right on the box's outermost samples.
    fn walled(&self, grid: &Grid<3>) -> Result<Vec<f32>> {
        let (mut values, [width, height, _]) = (self.field.grid_values(grid)?, grid.size());
        let is_inside = |axis: usize, index: usize| {
            (0..self.cells[axis] as i64).contains(&(grid.get_start()[axis] + index as i64 - self.start[axis]))
        };
        for (row, values) in values.chunks_mut(width).enumerate() {
            let is_row_inside = is_inside(1, row % height) && is_inside(2, row / height);
            for (_, value) in
                values.iter_mut().enumerate().filter(|&(x, _)| !(is_row_inside && is_inside(0, x)))
            {
                *value = f32::MIN;
            }
        }
        Ok(values)
    }

    /// Fails if the box is too large for any file, or too far out.
    pub fn check(&self) -> Result<()> {
        let cells = self.cells.iter().map(|&cells| cells as f64).product::<f64>();
        let longest = self.cells.into_iter().max().unwrap_or(0);
        ensure!(
            cells < 1e13 && longest < 1 << 24,
            "the box is too large for one mesh, which may have 2^24 samples along an axis and 10^13 in all"
        );
        ensure!(
            self.start.iter().all(|start| start.unsigned_abs() < 1 << 62)
                && (self.step.abs() * longest as f64) < 1e30
                && self.corner().iter().all(|corner| corner.abs() < 1e38),
            "the positions overflow; use a smaller --step or --start"
        );
        Ok(())
    }
}
