//! The native half of the Python package. NumPy's habits are in the Python half.

mod arguments;
mod convert;
mod engine;
mod geometry;
mod images;
mod making;
mod noise;
mod pieces;
mod shader;

use pyo3::prelude::*;

use convert::{Any, get};

/// The kernels that this CPU can run, the fastest first.
#[pyfunction]
fn kernels() -> Vec<String> {
    lanenoise::Kernel::available().iter().map(ToString::to_string).collect()
}

/// Classic noise at one position of one to three coordinates.
#[pyfunction]
fn classic(position: Vec<f64>, seed: &Any, period: &Any) -> PyResult<f32> {
    let (seed, period) = (get(seed, "seed")?, get(period, "period")?);
    match position[..] {
        [x] => Ok(lanenoise::perlin1(x, seed, period)),
        [x, y] => Ok(lanenoise::perlin2(x, y, seed, period)),
        [x, y, z] => Ok(lanenoise::perlin3(x, y, z, seed, period)),
        _ => Err(convert::invalid("classic noise has 1 to 3 dimensions")),
    }
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<noise::Description>()?;
    module.add_class::<engine::Engine>()?;
    module.add_function(wrap_pyfunction!(kernels, module)?)?;
    module.add_function(wrap_pyfunction!(classic, module)?)?;
    module.add_function(wrap_pyfunction!(geometry::mesh, module)?)?;
    module.add_function(wrap_pyfunction!(geometry::mesh_samples, module)?)?;
    module.add_function(wrap_pyfunction!(geometry::cast_rays, module)?)?;
    module.add_function(wrap_pyfunction!(geometry::ground, module)?)?;
    module.add_function(wrap_pyfunction!(geometry::fill_ground, module)?)?;
    module.add_function(wrap_pyfunction!(noise::apart, module)?)?;
    module.add_function(wrap_pyfunction!(images::read_image, module)?)?;
    module.add_function(wrap_pyfunction!(noise::together, module)?)?;
    module.add_function(wrap_pyfunction!(shader::shader, module)?)?;
    module.add_function(wrap_pyfunction!(making::call, module)?)?;
    module.add_function(wrap_pyfunction!(making::read_recipe, module)?)?;
    module.add_function(wrap_pyfunction!(making::unpickle, module)?)
}
