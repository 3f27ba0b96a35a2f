//! Built fields, filling flat arrays.

use std::array::from_fn;
use std::ops::Range;
use std::time::Instant;

use lanenoise::{Coordinate, Error, Field, Fields, Grid, Scattered};
use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::convert::{Any, get, invalid};
use crate::noise::Description;
use crate::pieces::{PATIENCE, Pace, leading_box};

/// Each output's values. If gradients are wanted, each output's slopes follow, one for each axis.
type Outputs<'py> = Vec<Bound<'py, PyArray1<f32>>>;

/// A size, a start, an origin and a step.
pub type Axis = (usize, i64, f64, f64);
/// For each number of dimensions, without the gradient and with it.
type Paces = [[Pace; 2]; 4];

/// Calls `$function` with its last generic argument set to the number of dimensions.
macro_rules! with_dimensions {
    ($dimensions:expr, $function:ident $(<$type:ty>)?, $arguments:tt) => {
        match $dimensions {
            1 => $function::<$($type,)? 1> $arguments,
            2 => $function::<$($type,)? 2> $arguments,
            3 => $function::<$($type,)? 3> $arguments,
            _ => $function::<$($type,)? 4> $arguments,
        }
    };
}

#[pyclass(module = "lanenoise._native", frozen)]
pub struct Engine {
    fields: Fields,
    grids: Paces,
    points: Paces,
}

#[pymethods]
impl Engine {
    #[new]
    fn new(noises: Vec<PyRef<Description>>, kernel: Option<&str>) -> PyResult<Engine> {
        let fields = Fields::new(noises.iter().map(|noise| noise.0.clone()));
        kernel
            .into_iter()
            .fold(fields, |fields, name| fields?.with_kernel(name.parse()?))
            .map(|fields| Engine { fields, grids: Paces::default(), points: Paces::default() })
            .map_err(invalid)
    }

    #[getter]
    fn outputs(&self) -> usize {
        self.fields.noises().len()
    }

    fn kernel(&self) -> String {
        self.fields.kernel().to_string()
    }

    fn bounds(&self, dimensions: &Any) -> PyResult<Vec<(f32, f32)>> {
        self.fields.bounds(get(dimensions, "dimensions")?).map_err(invalid)
    }

    /// `ends` holds the box's two ends along each axis, x first.
    fn range(&self, ends: Vec<[f64; 2]>) -> PyResult<Vec<(f32, f32)>> {
        fn range<const D: usize>(
            fields: &Fields,
            ends: &[[f64; 2]],
            out: &mut [(f32, f32)],
        ) -> Result<(), Error> {
            fields.range::<D>(from_fn(|i| ends[i][0]), from_fn(|i| ends[i][1]), out)
        }
        let mut ranges = self.fields.bounds(ends.len()).map_err(invalid)?;
        with_dimensions!(ends.len(), range, (&self.fields, &ends, &mut ranges)).map_err(invalid)?;
        Ok(ranges)
    }

    /// The points' x, y, ids and kinds, and each output's values. `ends` is as for `range`, and each kind has a spacing.
    fn scatter<'py>(
        &self,
        ends: [[f64; 2]; 2],
        spacings: Vec<Any>,
        seed: &Any<'py>,
        tile: &Any,
    ) -> PyResult<Any<'py>> {
        let spacings: Vec<f64> =
            spacings.iter().map(|spacing| get(spacing, "spacing")).collect::<PyResult<_>>()?;
        let (py, seed, tile) = (seed.py(), get(seed, "seed")?, get(tile, "tile")?);
        let corners = from_fn(|end| ends.map(|ends| ends[end]));
        let Scattered { x, y, id, kind, values, .. } =
            until_a_signal(py, |goes_on| match (&spacings[..], tile) {
                (&[spacing], None) => self.fields.scatter_while(corners, spacing, seed, goes_on),
                _ => self.fields.scatter_kinds_while(corners, &spacings, seed, tile, goes_on),
            })?;
        let values: Outputs = values.into_iter().map(|values| PyArray1::from_vec(py, values)).collect();
        let [x, y] = [x, y].map(|list| PyArray1::from_vec(py, list));
        (x, y, PyArray1::from_vec(py, id), PyArray1::from_vec(py, kind), values).into_bound_py_any(py)
    }

    /// Each line's points as one list, its widths, and whether it is in a lake. `ends` is as for `range`.
    fn river_lines<'py>(&self, py: Python<'py>, ends: [[f64; 2]; 2]) -> PyResult<Any<'py>> {
        let (field, corners) = (self.field()?, from_fn(|end| ends.map(|ends| ends[end])));
        let lines = until_a_signal(py, |goes_on| field.river_lines_while(corners, goes_on))?.into_iter();
        let list = |numbers: Vec<f64>| PyArray1::from_vec(py, numbers);
        let lines =
            lines.map(|line| (list(line.points.into_flattened()), list(line.widths), line.is_in_lake));
        lines.collect::<Vec<_>>().into_bound_py_any(py)
    }

    /// Whether a sample in a new place takes long, as with rivers.
    #[getter]
    fn is_slow_to_start(&self) -> bool {
        self.fields.is_slow_to_start()
    }

    /// `axes` holds the size, start, origin and step of each axis, x first.
    fn fill_grid(&self, axes: &Any, outputs: Outputs) -> PyResult<()> {
        fn fill<const D: usize>(
            fields: &Fields,
            axes: &[Axis],
            range: Range<usize>,
            out: &mut [&mut [f32]],
        ) -> Result<usize, Error> {
            let [corner, size] = leading_box::<D>(from_fn(|i| axes[i].0), range.clone());
            let part = |i: usize| (size[i], axes[i].1.wrapping_add(corner[i] as i64), axes[i].2, axes[i].3);
            let grid = grid::<D>(&from_fn::<_, D, _>(part));
            let count = grid.samples()?;
            match parts(fields, out, range.start..range.start + count) {
                (mut values, slopes) if slopes.is_empty() => fields.fill_grid(&grid, &mut values),
                (mut values, mut slopes) => fields.fill_grid_with_gradient(&grid, &mut values, &mut slopes),
            }
            .map(|()| count)
        }
        let (py, axes): (_, Vec<Axis>) = (axes.py(), get(axes, "the grid's shape, start, origin or step")?);
        self.fill(py, axes.len(), &self.grids, &outputs, |range, out| {
            with_dimensions!(axes.len(), fill, (&self.fields, &axes, range, out))
        })
    }

    /// The coordinates are all `float32` or all `float64`.
    fn fill_points(&self, points: &Any, outputs: Outputs) -> PyResult<()> {
        match points.get_item(0)?.is_instance_of::<PyArray1<f32>>() {
            true => self.points::<f32>(points, &outputs),
            false => self.points::<f64>(points, &outputs),
        }
    }
}

/// Runs `work` without the GIL. It should go on only while the function that it is given says so, which Ctrl-C ends.
fn until_a_signal<T: Send>(
    py: Python,
    work: impl FnOnce(&mut dyn FnMut() -> bool) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (mut raised, mut last) = (Ok(()), Instant::now());
    let found = py.detach(|| {
        work(&mut || {
            if last.elapsed() > PATIENCE {
                (raised, last) = (Python::attach(|py| py.check_signals()), Instant::now());
            }
            raised.is_ok()
        })
    });
    raised.and(found.map_err(invalid))
}

/// There must be an entry for each of its axes.
pub fn grid<const D: usize>(axes: &[Axis]) -> Grid<D> {
    let grid = Grid::new(from_fn(|i| axes[i].0)).start(from_fn(|i| axes[i].1));
    grid.origin(from_fn(|i| axes[i].2)).step(from_fn::<_, D, _>(|i| axes[i].3))
}

/// One range of each output's values, and of its slopes if there are any.
fn parts<'a, const D: usize>(
    fields: &Fields,
    out: &'a mut [&mut [f32]],
    range: Range<usize>,
) -> (Vec<&'a mut [f32]>, Vec<[&'a mut [f32]; D]>) {
    let mut parts = out.iter_mut().map(|plane| plane.get_mut(range.clone()).unwrap_or_default());
    let values = parts.by_ref().take(fields.noises().len()).collect();
    (values, (0..parts.len() / D).map(|_| from_fn(|_| parts.next().unwrap_or_default())).collect())
}

impl Engine {
    /// Its one output.
    pub fn field(&self) -> PyResult<Field> {
        self.fields.only().map_err(invalid)
    }

    fn points<T: Coordinate + Element + 'static>(&self, points: &Any, outputs: &Outputs) -> PyResult<()> {
        fn fill<T: Coordinate, const D: usize>(
            fields: &Fields,
            lists: &[&[T]],
            range: Range<usize>,
            out: &mut [&mut [f32]],
        ) -> Result<usize, Error> {
            let lists = from_fn(|i| lists[i].get(range.clone()).unwrap_or_default());
            match parts(fields, out, range.clone()) {
                (mut values, slopes) if slopes.is_empty() => fields.fill_points::<T, D>(lists, &mut values),
                (mut values, mut slopes) => fields.fill_points_with_gradient(lists, &mut values, &mut slopes),
            }
            .map(|()| range.len())
        }
        let arrays: Vec<Bound<PyArray1<T>>> = get(points, "coordinates")?;
        let borrows =
            arrays.iter().map(|array| array.try_readonly().map_err(invalid)).collect::<PyResult<Vec<_>>>()?;
        let lists =
            borrows.iter().map(|list| list.as_slice().map_err(invalid)).collect::<PyResult<Vec<_>>>()?;
        self.fill(points.py(), lists.len(), &self.points, outputs, |range, out| {
            with_dimensions!(lists.len(), fill<T>, (&self.fields, &lists, range, out))
        })
    }

    /// Borrows the outputs, and runs `fill` on them piece by piece.
    fn fill(
        &self,
        py: Python,
        dimensions: usize,
        paces: &Paces,
        outputs: &Outputs,
        fill: impl Fn(Range<usize>, &mut [&mut [f32]]) -> Result<usize, Error> + Sync,
    ) -> PyResult<()> {
        self.fields.bounds(dimensions).map_err(invalid)?;
        let mut borrows = outputs
            .iter()
            .map(|array| array.try_readwrite().map_err(invalid))
            .collect::<PyResult<Vec<_>>>()?;
        let mut slices = borrows
            .iter_mut()
            .map(|array| array.as_slice_mut().map_err(invalid))
            .collect::<PyResult<Vec<_>>>()?;
        let len = slices.first().map_or(0, |values| values.len());
        paces[dimensions - 1][usize::from(slices.len() > self.outputs())]
            .run(py, len, |range| fill(range, &mut slices).map_err(invalid))
    }
}
