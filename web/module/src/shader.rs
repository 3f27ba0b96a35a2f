//! Noises as a shader's source.

use lanenoise::Shader;

use crate::describe::{Recipes, noises};
use crate::words::{Result, Words};

/// As `src/shader.ts` spells it.
pub fn source(words: &mut Words, recipes: &mut Recipes) -> Result<String> {
    let shader = Shader::new(words.text()?.parse()?).precision(words.text()?.parse()?);
    let mut shader = shader.dimensions(words.number()?).name(words.text()?).self_test(words.number()?);
    for recipe in words.list(Words::bytes)? {
        shader = shader.names_from(recipes.read(recipe)?);
    }
    let (layers, noises) = (words.list(Words::text)?, noises(words, recipes)?);
    Ok(match (&layers[..], &noises[..]) {
        ([], [noise]) => shader.write(noise),
        _ => shader.write_layers(layers.into_iter().zip(noises)),
    }?)
}
