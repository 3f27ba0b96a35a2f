//! A built field, filling flat arrays.

use std::array::from_fn;

use lanenoise::{Coordinate, Error, Field, Grid};
use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::prelude::*;

use crate::convert::{Any, get, invalid};
use crate::noise::Noise;

/// The values, then one slope for each axis if the gradient is wanted.
type Outputs<'py> = Vec<Bound<'py, PyArray1<f32>>>;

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
pub struct Engine(Field);

#[pymethods]
impl Engine {
    #[new]
    fn new(noise: &Noise, kernel: Option<&str>) -> PyResult<Engine> {
        let field = noise.0.build();
        kernel
            .into_iter()
            .fold(field, |field, name| field?.with_kernel(name.parse()?))
            .map(Engine)
            .map_err(invalid)
    }

    fn kernel(&self) -> String {
        self.0.kernel().to_string()
    }

    fn bounds(&self, dimensions: &Any) -> PyResult<(f32, f32)> {
        self.0.bounds(get(dimensions, "dimensions")?).map_err(invalid)
    }

    /// `axes` holds the size, start, origin and step of each axis, x first.
    fn fill_grid(&self, axes: &Any, outputs: Outputs) -> PyResult<()> {
        fn fill<const D: usize>(
            field: &Field,
            axes: &[(usize, i64, f64, f64)],
            values: &mut [f32],
            slopes: &mut [&mut [f32]],
        ) -> Result<(), Error> {
            let grid = Grid::<D>::new(from_fn(|i| axes[i].0)).start(from_fn(|i| axes[i].1));
            let grid = grid.origin(from_fn(|i| axes[i].2)).step(from_fn::<_, D, _>(|i| axes[i].3));
            match gradient(slopes) {
                Some(slopes) => field.fill_grid_with_gradient(&grid, values, slopes),
                None => field.fill_grid(&grid, values),
            }
        }
        let (py, axes): (_, Vec<_>) = (axes.py(), get(axes, "the grid's shape, start, origin or step")?);
        self.fill(py, axes.len(), &outputs, |values, slopes| {
            with_dimensions!(axes.len(), fill, (&self.0, &axes, values, slopes))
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

fn gradient<'a, const D: usize>(slopes: &'a mut [&mut [f32]]) -> Option<[&'a mut [f32]; D]> {
    <&mut [_; D]>::try_from(slopes).ok().map(|slopes| slopes.each_mut().map(|slope| &mut **slope))
}

impl Engine {
    fn points<T: Coordinate + Element + 'static>(&self, points: &Any, outputs: &Outputs) -> PyResult<()> {
        fn fill<T: Coordinate, const D: usize>(
            field: &Field,
            lists: &[&[T]],
            values: &mut [f32],
            slopes: &mut [&mut [f32]],
        ) -> Result<(), Error> {
            match gradient(slopes) {
                Some(slopes) => {
                    field.fill_points_with_gradient::<T, D>(from_fn(|i| lists[i]), values, slopes)
                }
                None => field.fill_points::<T, D>(from_fn(|i| lists[i]), values),
            }
        }
        let arrays: Vec<Bound<PyArray1<T>>> = get(points, "coordinates")?;
        let borrows =
            arrays.iter().map(|array| array.try_readonly().map_err(invalid)).collect::<PyResult<Vec<_>>>()?;
        let lists =
            borrows.iter().map(|list| list.as_slice().map_err(invalid)).collect::<PyResult<Vec<_>>>()?;
        self.fill(points.py(), lists.len(), outputs, |values, slopes| {
            with_dimensions!(lists.len(), fill<T>, (&self.0, &lists, values, slopes))
        })
    }

    /// Borrows the outputs, and runs `fill` on them without the GIL.
    fn fill(
        &self,
        py: Python,
        dimensions: usize,
        outputs: &Outputs,
        fill: impl FnOnce(&mut [f32], &mut [&mut [f32]]) -> Result<(), Error> + Send,
    ) -> PyResult<()> {
        self.0.bounds(dimensions).map_err(invalid)?;
        let mut borrows = outputs
            .iter()
            .map(|array| array.try_readwrite().map_err(invalid))
            .collect::<PyResult<Vec<_>>>()?;
        let mut slices = borrows
            .iter_mut()
            .map(|array| array.as_slice_mut().map_err(invalid))
            .collect::<PyResult<Vec<_>>>()?;
        let (values, slopes) = slices.split_first_mut().ok_or_else(|| invalid("there is no output"))?;
        py.detach(|| fill(values, slopes)).map_err(invalid)
    }
}
