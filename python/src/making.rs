//! The ways to make a description.

use std::io;

use lanenoise::apart::collected;
use lanenoise::vocabulary::find;
use lanenoise::{Noise, Recipe, RecipeFile};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::arguments::{argument, operand};
use crate::convert::{Any, failure, invalid};
use crate::images::image;
use crate::noise::Description;

/// Does what the word of this name does. A source has no input.
#[pyfunction]
#[pyo3(signature = (name, input, *given))]
pub fn call(name: &str, input: Option<&Any>, given: &Bound<PyTuple>) -> PyResult<Description> {
    let word =
        find(name).filter(|word| word.has_input() == input.is_some() && word.parameters.len() == given.len());
    let word = word.ok_or_else(|| invalid("lanenoise's Python does not match its native module"))?;
    let input = input.map(operand).transpose()?;
    let arguments = word.parameters.iter().zip(given).map(|(parameter, value)| argument(parameter, &value));
    word.call(input, arguments.collect::<PyResult<_>>()?).map(Description).map_err(invalid)
}

/// `open` gives a file's bytes or an array, or why it has neither.
pub fn recipe_with_files(recipe: Vec<u8>, open: &Any) -> PyResult<Recipe> {
    let mut raised = None;
    let recipe = Recipe::read_with_files(recipe, |name| {
        let answer = open.call1((name,)).and_then(|answer| match answer.extract::<String>() {
            Ok(cause) => Ok(Err(io::Error::other(cause))),
            Err(_) => match answer.cast::<PyBytes>() {
                Ok(bytes) => {
                    Ok(Ok(RecipeFile::Bytes(collected(bytes.as_bytes().iter().copied()).map_err(failure)?)))
                }
                Err(_) => image(&answer).map(|image| Ok(image.into())),
            },
        });
        answer.unwrap_or_else(|error| {
            raised = Some(error);
            Err(io::ErrorKind::Other.into())
        })
    });
    raised.map_or(Ok(()), Err)?;
    recipe.map_err(invalid)
}

/// A recipe's output or one of its layers, and the warnings about that.
#[pyfunction]
pub fn read_recipe(
    recipe: Vec<u8>,
    layer: Option<&str>,
    parameters: Vec<(String, String)>,
    open: &Any,
) -> PyResult<(Description, Vec<String>)> {
    let recipe = recipe_with_files(recipe, open)?.with_parameters(parameters).map_err(invalid)?;
    let name = layer.unwrap_or(recipe.output());
    Ok((Description(recipe.layer(name).map_err(invalid)?), recipe.warnings(name, 2)))
}

/// Stored pickles name this function.
#[pyfunction]
pub fn unpickle<'py>(py: Python<'py>, recipe: &str) -> PyResult<Any<'py>> {
    let description = Description(Noise::restore(recipe).map_err(invalid)?);
    py.import("lanenoise")?.getattr("Noise")?.call1((description,))
}
