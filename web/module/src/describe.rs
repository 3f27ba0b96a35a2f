//! Makes descriptions from the steps that JavaScript recorded.

use lanenoise::vocabulary::{Argument, find};
use lanenoise::{Image, Noise, Permutation, Recipe, RecipeFile};

use crate::words::{Result, Words, malformed};

/// The recipe that was read last, since its layers are often asked for one after another.
#[derive(Default)]
pub struct Recipes(Option<(Vec<u8>, Recipe)>);

impl Recipes {
    pub fn read(&mut self, bytes: &[u8]) -> Result<&Recipe> {
        let last = match self.0.take() {
            // No bytes stand for the same again.
            Some(last) if last.0 == bytes || bytes.is_empty() => last,
            _ => (bytes.into(), unbundle(&mut Words(bytes))?),
        };
        Ok(&self.0.insert(last).1)
    }
}

/// As `src/bundle.ts` spells it: the text, the files and the parameters.
fn unbundle(words: &mut Words) -> Result<Recipe> {
    let file = |words: &mut Words| match words.text()? {
        "bytes" => Ok(RecipeFile::Bytes(words.bytes()?.into())),
        _ => image(words).map(RecipeFile::Image),
    };
    let (text, files) = (words.bytes()?, words.list(|words| Ok((words.text()?, file(words)?)))?);
    let open = |name: &str| match files.iter().find(|file| file.0 == name) {
        Some(file) => Ok(file.1.clone()),
        None => Err(std::io::Error::other("it is not among the option `files`")),
    };
    let parameters = words.list(|words| Ok((words.text()?, words.text()?)))?;
    Ok(Recipe::read_with_files(text, open)?.with_parameters(parameters)?)
}

/// As `src/image.ts` spells it.
fn image(words: &mut Words) -> Result<Image> {
    let (depth, size, channels, channel) =
        (words.text()?, words.list(Words::number)?, words.number()?, words.text()?);
    let bytes = words.bytes()?;
    let image = match depth {
        "u8" => Image::with_channels(size, channels, bytes),
        "u16" => Image::with_channels(
            size,
            channels,
            Vec::from_iter(bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes)),
        ),
        _ => Image::with_channels(
            size,
            channels,
            Vec::from_iter(bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes)),
        ),
    }?;
    Ok(if channel.is_empty() { image } else { image.channel(channel.parse()?) })
}

/// Reads a list of steps, each as its name, its operands and its settings; then the list of those that are wanted.
pub fn noises(words: &mut Words, recipes: &mut Recipes) -> Result<Vec<Noise>> {
    let mut made = Vec::new();
    for _ in 0..words.number::<u32>()? {
        let (name, operands) = (words.text()?, among(&made, words)?);
        made.push(match name {
            "layer" => recipes.read(words.bytes()?)?.layer(words.text()?)?,
            "water cover" => {
                recipes.read(words.bytes()?)?.layer(words.text()?)?.water_cover().ok_or_else(malformed)?
            }
            "colour" => {
                let colours = recipes.read(words.bytes()?)?.colours().ok_or_else(malformed)?;
                colours.get(words.number::<usize>()?).cloned().ok_or_else(malformed)?
            }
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
        "flag" => Argument::Flag(words.number()?),
        "absent" => Argument::Absent,
        "name" => Argument::Name(words.text()?.into()),
        "list" => Argument::List(words.list(|words| argument(operands, words))?),
        "original" => table(Permutation::ORIGINAL),
        "table" => table(Permutation::new(words.bytes()?.try_into().map_err(|_| malformed())?)?),
        "image" => Argument::Image(image(words)?),
        "noise" => Argument::Noise(operands.next().ok_or_else(malformed)?),
        "noises" => Argument::Noises(words.list(|_| operands.next().ok_or_else(malformed))?),
        "rows" => Argument::Rows(
            words.list(|words| Ok((words.list(Words::number)?, operands.next().ok_or_else(malformed)?)))?,
        ),
        _ => return Err(malformed()),
    })
}
