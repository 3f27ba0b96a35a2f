//! Makes descriptions from the steps that JavaScript recorded.

use lanenoise::vocabulary::{Argument, find};
use lanenoise::{Noise, Permutation, Recipe};

use crate::words::{Result, Words, malformed};

/// The recipe that was read last, since its layers are often asked for one after another.
#[derive(Default)]
pub struct Recipes(Option<(Vec<u8>, Recipe)>);

impl Recipes {
    pub fn read(&mut self, bytes: &[u8]) -> Result<&Recipe> {
        let last = match self.0.take() {
            Some(last) if last.0 == bytes => last,
            _ => (bytes.into(), unbundle(&mut Words(bytes))?),
        };
        Ok(&self.0.insert(last).1)
    }
}

/// As `src/bundle.ts` spells it: the text, the parts and the parameters.
fn unbundle(words: &mut Words) -> Result<Recipe> {
    let (text, parts) = (words.bytes()?, words.list(|words| Ok((words.text()?, words.bytes()?)))?);
    let open = |name: &str| match parts.iter().find(|part| part.0 == name) {
        Some(part) => Ok(part.1.into()),
        None => Err(std::io::Error::other("it is not among the option `parts`")),
    };
    let parameters = words.list(|words| Ok((words.text()?, words.text()?)))?;
    Ok(Recipe::read_with_parts(text, open)?.with_parameters(parameters)?)
}

/// Reads a list of steps, each as its name, its operands and its settings; then the list of those that are wanted.
pub fn noises(words: &mut Words, recipes: &mut Recipes) -> Result<Vec<Noise>> {
    let mut made = Vec::new();
    for _ in 0..words.number::<u32>()? {
        let (name, operands) = (words.text()?, among(&made, words)?);
        made.push(match name {
            "layer" => recipes.read(words.bytes()?)?.layer(words.text()?)?,
            _ => call(name, &mut operands.into_iter(), words)?,
        });
    }
    among(&made, words)
}

fn among(made: &[Noise], words: &mut Words) -> Result<Vec<Noise>> {
    words.list(|words| made.get(words.number::<u32>()? as usize).cloned().ok_or_else(malformed))
}

/// The operands are the word's input, if it has one, and then the noises of its arguments.
fn call(name: &str, operands: &mut impl Iterator<Item = Noise>, words: &mut Words) -> Result<Noise> {
    let word = find(name).ok_or_else(malformed)?;
    let input = word.has_input().then(|| operands.next()).flatten();
    let arguments = word.parameters.iter().map(|_| argument(operands, words)).collect::<Result<_>>()?;
    Ok(word.call(input, arguments)?)
}

/// As `src/kinds.ts` spells it.
fn argument(operands: &mut impl Iterator<Item = Noise>, words: &mut Words) -> Result<Argument> {
    let table = |table| Argument::Table(Box::new(table));
    Ok(match words.text()? {
        "whole" => Argument::Whole(words.number()?),
        "number" => Argument::Number(words.number()?),
        "numbers" => Argument::Numbers(words.list(Words::number)?),
        "name" => Argument::Name(words.text()?.into()),
        "original" => table(Permutation::ORIGINAL),
        "table" => table(Permutation::new(words.bytes()?.try_into().map_err(|_| malformed())?)?),
        "noise" => Argument::Noise(operands.next().ok_or_else(malformed)?),
        "noises" => Argument::Noises(words.list(|_| operands.next().ok_or_else(malformed))?),
        "rows" => Argument::Rows(
            words.list(|words| Ok((words.list(Words::number)?, operands.next().ok_or_else(malformed)?)))?,
        ),
        _ => return Err(malformed()),
    })
}
