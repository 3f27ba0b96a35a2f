//! Noises as a shader's source.

use lanenoise::Shader;
use pyo3::prelude::*;

use crate::convert::{Any, get, invalid};
use crate::making::recipe_with_files;
use crate::noise::Description;

/// `layers` has a name for each noise, unless there is just one. `named` is a recipe's bytes, and what opens its files.
#[pyfunction]
pub fn shader(
    noises: Vec<PyRef<Description>>,
    layers: Option<Vec<String>>,
    settings: (String, String, Any, String, bool),
    named: Option<(Vec<u8>, Any)>,
) -> PyResult<String> {
    let (language, precision, dimensions, name, self_test) = settings;
    let mut shader =
        Shader::new(language.parse().map_err(invalid)?).precision(precision.parse().map_err(invalid)?);
    if let Some((recipe, open)) = named {
        shader = shader.names_from(&recipe_with_files(recipe, &open)?);
    }
    let shader = shader.dimensions(get(&dimensions, "dimensions")?).name(name).self_test(self_test);
    let noises: Vec<_> = noises.iter().map(|noise| noise.0.clone()).collect();
    let source = dimensions.py().detach(|| match (&layers, &noises[..]) {
        (None, [noise]) => shader.write(noise),
        _ => shader.write_layers(layers.iter().flatten().map(String::as_str).zip(noises.iter().cloned())),
    });
    source.map_err(invalid)
}
