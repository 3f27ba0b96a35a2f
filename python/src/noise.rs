//! The native half of `lanenoise.Noise`. That is a subclass, with a method for each word of the vocabulary.

use lanenoise::apart::{Leaving, collected, put_together, take_apart};
use lanenoise::{Image, Noise};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::convert::{Any, failure, invalid};

/// The most characters of steps that `repr` shows. `to_recipe` has them all.
const MAX_REPR: usize = 400;

#[pyclass(module = "lanenoise._native", frozen, eq, subclass)]
#[derive(PartialEq)]
pub struct Description(pub Noise);

#[pymethods]
impl Description {
    #[new]
    fn new(made: PyRef<Description>) -> Description {
        Description(made.0.clone())
    }

    /// A TOML recipe that gives the same bits.
    fn to_recipe(&self) -> PyResult<String> {
        self.0.to_recipe().map_err(invalid)
    }

    /// Equal descriptions differ at most in the signs of their zeros.
    fn __hash__(&self) -> u64 {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        BuildHasherDefault::<DefaultHasher>::new().hash_one(format!("{:?}", self.0).replace('-', ""))
    }

    fn __repr__(&self) -> String {
        let steps = format!("{:?}", self.0);
        match steps.char_indices().nth(MAX_REPR) {
            Some((end, _)) => format!("<Noise {}…>", &steps[..end]),
            None => format!("<Noise {steps}>"),
        }
    }

    fn __reduce__<'py>(own: PyRef<'py, Self>) -> PyResult<Any<'py>> {
        let (py, noise) = (own.py(), own.0.clone());
        let (recipes, images) = apart(py, vec![own])?;
        match images.is_empty() {
            true => {
                (py.import("lanenoise._native")?.getattr("unpickle")?, (noise.to_recipe().map_err(invalid)?,))
                    .into_bound_py_any(py)
            }
            false => (py.import("lanenoise._images")?.getattr("unpickle_noise")?, (recipes, images))
                .into_bound_py_any(py),
        }
    }
}

/// An image as pickles hold it: its size, x first, and its floats with the low byte first.
type Stored<'py> = (Vec<usize>, Bound<'py, PyBytes>);

/// A recipe for each description, and the images that they share.
#[pyfunction]
pub fn apart<'py>(
    py: Python<'py>,
    noises: Vec<PyRef<Description>>,
) -> PyResult<(Vec<String>, Vec<Stored<'py>>)> {
    let noises: Vec<Noise> = noises.iter().map(|noise| noise.0.clone()).collect();
    let (recipes, images) = take_apart(&noises, Leaving::All).map_err(invalid)?;
    let stored = |image: &Image| {
        let (size, samples) = image.contents().map_err(invalid)?;
        let bytes = PyBytes::new_with(py, 4 * samples.len(), |bytes| {
            bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(&*samples)
                .for_each(|(to, sample)| *to = sample.to_le_bytes());
            Ok(())
        });
        Ok((size, bytes?))
    };
    Ok((recipes, images.iter().map(stored).collect::<PyResult<_>>()?))
}

/// The reverse of `apart`.
#[pyfunction]
pub fn together(recipes: Vec<String>, images: Vec<Stored>) -> PyResult<Vec<Description>> {
    let image = |(size, bytes): &Stored| {
        Image::new(size, collected(bytes.as_bytes().as_chunks().0.iter().copied().map(f32::from_le_bytes))?)
    };
    let images: Vec<Image> = images.iter().map(image).collect::<Result<_, _>>().map_err(failure)?;
    recipes
        .iter()
        .map(|recipe| put_together(recipe.as_bytes(), &images).map(Description).map_err(invalid))
        .collect()
}
