//! Meshes a tile of a height map.
//!
//! A vertex that touches a coarser tile takes its height and its normal from the coarser level, so both tiles have the same one.

use super::border;
use super::buffers::{Mesh, Normals};
use super::place::{LevelFields, Place, samples_between};
use super::simplify::Tile;
use super::triangulation::Point;
use crate::geometry::normal;
use crate::{Error, Field, Grid};

/// One level's heights over the tile, with one more sample on every side for the normals.
struct Level<'a> {
    field: &'a Field,
    grid: Grid<2>,
    heights: Vec<f32>,
}

impl<'a> Level<'a> {
    fn new(field: &'a Field, tile: &Grid<2>) -> Result<Level<'a>, Error> {
        let grid = samples_between(tile, [-1; 2], tile.size().map(|side| side as i64 + 1));
        let (heights, [row, _]) = (field.grid_values(&grid)?, grid.size());
        if let Some(sample) = heights.iter().position(|height| height.is_nan()) {
            field.try_at(grid.position([sample % row, sample / row]))?;
        }
        Ok(Level { field, grid, heights })
    }

    fn height(&self, [x, y]: Point) -> f32 {
        self.heights[(y + 1) as usize * self.grid.size()[0] + (x + 1) as usize]
    }

    /// From central differences.
    fn normal(&self, [x, y]: Point) -> [f32; 3] {
        let [across, down] = self.grid.get_step();
        let slope =
            |from, to, step: f64| (f64::from(self.height(to)) - f64::from(self.height(from))) / (2.0 * step);
        let slopes = [slope([x - 1, y], [x + 1, y], across), slope([x, y - 1], [x, y + 1], down)];
        normal::of_heights(slopes).unwrap_or([0.0, 1.0, 0.0])
    }
}

struct Heights<'a> {
    place: &'a Place<2>,
    cells: Point,
    own: Level<'a>,
    coarser: Option<Level<'a>>,
}

impl Heights<'_> {
    /// The level that a sample is taken from, and its index there.
    fn source(&self, point: Point) -> (&Level<'_>, Point) {
        let side = |axis: usize| i32::from(point[axis] == self.cells[axis]) - i32::from(point[axis] == 0);
        let touches = |way| self.place.levels.compared(way).is_gt();
        match &self.coarser {
            Some(coarser)
                if [[side(0), 0, 0], [0, side(1), 0], [side(0), side(1), 0]].into_iter().any(touches) =>
            {
                (coarser, point.map(|index| index / 2))
            }
            _ => (&self.own, point),
        }
    }

    fn height(&self, point: Point) -> f32 {
        let (level, point) = self.source(point);
        level.height(point)
    }

    /// All the tile's samples, x fastest.
    fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let [width, height] = self.cells;
        (0..=height).flat_map(move |y| (0..=width).map(move |x| [x, y]))
    }

    fn index(&self, [x, y]: Point) -> usize {
        (y * (self.cells[0] + 1) + x) as usize
    }

    /// Whether each sample may become a vertex. Only some on the border may not.
    fn kept(&self, max_error: Option<f32>) -> Vec<bool> {
        let mut kept = vec![true; self.index(self.cells) + 1];
        for (axis, side) in [(0, -1), (0, 1), (1, -1), (1, 1)] {
            let (mut way, mut point) = ([0; 3], [0; 2]);
            (way[axis], point[axis]) = (side, if side > 0 { self.cells[axis] } else { 0 });
            let points = (0..=self.cells[1 - axis]).map(move |along| {
                point[1 - axis] = along;
                point
            });
            let heights: Vec<f32> = points.clone().map(|point| self.height(point)).collect();
            for (point, is_kept) in
                points.zip(border::kept(&heights, self.place.levels.compared(way), max_error))
            {
                kept[self.index(point)] = is_kept;
            }
        }
        kept
    }

    /// Two triangles for each cell. Returns the vertices.
    fn whole(&self, triangles: &mut Vec<[u32; 3]>) -> Vec<Point> {
        let (kept, [width, height]) = (self.kept(None), self.cells);
        let (mut points, mut vertices) = (Vec::with_capacity(kept.len()), Vec::with_capacity(kept.len()));
        for ([x, y], is_kept) in self.points().zip(kept) {
            // The vertex before it along the border stands for a sample that is left out.
            let before = if y == 0 || y == height { [x - 1, y] } else { [x, y - 1] };
            vertices.push(if is_kept { points.len() as u32 } else { vertices[self.index(before)] });
            points.extend(is_kept.then_some([x, y]));
        }
        for [x, y] in self.points().filter(|&[x, y]| x < width && y < height) {
            let [a, b, c, d] =
                [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]].map(|point| vertices[self.index(point)]);
            triangles.extend([[a, b, c], [a, c, d]]);
        }
        points
    }

    /// As `whole`, with fewer of both.
    fn simplified(&self, max_error: f32, triangles: &mut Vec<[u32; 3]>) -> Vec<Point> {
        let heights: Vec<f32> = self.points().map(|point| self.height(point)).collect();
        let found = Tile { cells: self.cells, heights: &heights, kept: &self.kept(Some(max_error)) }
            .simplified(max_error);
        triangles.extend(found.corners.as_chunks().0);
        found.points
    }

    fn use_gradients(&self, points: &[Point], normals: &mut [[f32; 3]]) -> Result<(), Error> {
        for level in [&self.own].into_iter().chain(&self.coarser) {
            let vertices =
                (0..points.len()).filter(|&vertex| std::ptr::eq(self.source(points[vertex]).0, level));
            let position = |vertex: usize| self.place.position(points[vertex].map(|index| index as f64));
            let positions: Vec<[f64; 2]> = vertices.clone().map(position).collect();
            let (mut values, mut gradients) = (vec![0.0; positions.len()], vec![[0.0; 2]; positions.len()]);
            level.field.fill_at_with_gradient::<f64, 2>(&positions, &mut values, &mut gradients)?;
            for (vertex, gradient) in vertices.zip(gradients) {
                normals[vertex] = normal::of_heights(gradient.map(f64::from)).unwrap_or(normals[vertex]);
            }
        }
        Ok(())
    }
}

pub fn of_fields(
    place: &Place<2>,
    fields: LevelFields,
    normals: Normals,
    max_error: Option<f32>,
    mesh: &mut Mesh,
) -> Result<(), Error> {
    let heights = Heights {
        place,
        cells: place.grid.size().map(|side| side as i64),
        own: Level::new(fields.own, &place.grid)?,
        coarser: place
            .levels
            .has_coarser()
            .then(|| Level::new(fields.coarser, &place.coarser_grid()))
            .transpose()?,
    };
    mesh.start_heights(place.position([0.0; 2]));
    let points = match max_error {
        Some(max_error) => heights.simplified(max_error, &mut mesh.triangles),
        None => heights.whole(&mut mesh.triangles),
    };
    mesh.drop_collapsed();
    // What is counter-clockwise in the map's x and y is clockwise from above, once y has become z.
    if !place.is_mirrored() {
        mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }

    let [across, down] = place.grid.get_step().map(|step| step as f32);
    for &point in &points {
        let (level, index) = heights.source(point);
        mesh.positions.push([point[0] as f32 * across, level.height(index), point[1] as f32 * down]);
        mesh.normals.push(level.normal(index));
    }
    if normals == Normals::Gradient { heights.use_gradients(&points, &mut mesh.normals) } else { Ok(()) }
}
