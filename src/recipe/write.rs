//! From a description to a recipe's data.

use std::collections::HashMap;
use std::sync::Arc;

use super::format::{ON_A_MAP, VERSION, key_of, keys, layer_name};
use super::value::Value;
use super::{images, reading};
use crate::describe::noise::{Definition, Noise};
use crate::error::{AXES, Error};
use crate::kernels::lattice::permutation::Permutation;
use crate::steps::custom::step::Custom;
use crate::steps::image::pixels::Pixels;
use crate::steps::image::reading::Reading;
use crate::vocabulary::spelling::{Spelt, spell};
use crate::vocabulary::{Argument, Key, Kind, Word};

const UNNAMED: &str = "a recipe cannot hold your own code, from `custom`, `from_fn` or `map`; it can only name a source, as in `custom = \"craters\"`, which you then hand over to `Recipe::read_with_files`";

type Entries = Vec<(&'static str, Value)>;

/// The images that are taken out of a recipe.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaving {
    /// Every one.
    All,
    /// Those that a recipe has named.
    Files,
}

/// Where a recipe's images go.
pub enum Images<'a> {
    Within,
    /// These go to the list, unless they are in it, and the recipe has their hashes.
    Apart(Leaving, &'a mut Vec<Arc<Pixels>>),
}

pub fn recipe(noise: &Noise, images: Images) -> Result<Value, Error> {
    if let Some(error) = noise.error() {
        return Err(error.clone());
    }
    let mut writer = Writer {
        images,
        uses: HashMap::new(),
        names: HashMap::new(),
        layers: Vec::new(),
        unwritten: Vec::new(),
    };
    writer.count_uses(noise)?;
    // A layer that names one not yet written is put aside until that is.
    let mut waiting = vec![noise.clone()];
    while let Some(next) = waiting.last() {
        if writer.names.contains_key(&next.address()) {
            waiting.pop();
            continue;
        }
        let (address, layer) = (next.address(), Value::table(writer.layer(next)));
        if writer.unwritten.is_empty() {
            let name = layer_name(writer.layers.len() + 1);
            writer.layers.push((name.clone(), layer));
            writer.names.insert(address, name);
        }
        waiting.extend(writer.unwritten.drain(..).rev());
    }
    let output = writer.name(noise);
    Ok(Value::table(vec![
        ("version", whole(VERSION)),
        ("output", output),
        ("layers", Value::table(writer.layers)),
    ]))
}

struct Writer<'a> {
    images: Images<'a>,
    uses: HashMap<*const Definition, usize>,
    names: HashMap<*const Definition, String>,
    layers: Vec<(String, Value)>,
    /// The layers whose names were asked for too early.
    unwritten: Vec<Noise>,
}

impl Writer<'_> {
    /// Fails if a part cannot be written.
    fn count_uses(&mut self, noise: &Noise) -> Result<(), Error> {
        let mut is_writable = true;
        noise.visit(|part| {
            is_writable &= Custom::of(part).is_none_or(|custom| custom.name.is_some());
            let uses = self.uses.entry(part.address()).or_default();
            *uses += 1;
            *uses == 1
        });
        if is_writable { Ok(()) } else { Err(Error::Recipe { line: None, message: UNNAMED.into() }) }
    }

    fn name(&mut self, noise: &Noise) -> Value {
        let name = self.names.get(&noise.address()).map(Value::text);
        name.unwrap_or_else(|| {
            self.unwritten.push(noise.clone());
            Value::text("")
        })
    }

    fn operands<'a>(&mut self, parts: impl IntoIterator<Item = &'a Noise>) -> Value {
        Value::List(parts.into_iter().map(|part| self.operand(part)).collect())
    }

    fn operand(&mut self, part: &Noise) -> Value {
        if let Definition::Constant(value) = *part.node { Value::single(value) } else { self.name(part) }
    }

    /// This recurses at most once for each of a layer's steps.
    fn layer(&mut self, noise: &Noise) -> Entries {
        if let Some(Custom { name: Some(name), .. }) = Custom::of(noise) {
            return vec![("custom", Value::text(name))];
        }
        let calls = spell(&noise.node);
        let (word, Some(input)) = (calls[0].0, noise.parts().next()) else { return self.entries(&calls) };
        match word.key {
            None => vec![("formula", Value::text(self.formula(word, noise)))],
            Some(Key::Source) => self.entries(&calls),
            Some(Key::Operands) => vec![(word.name, self.operands(noise.parts()))],
            Some(_) => {
                // The step joins its input's layer if nothing else uses that, and the format's order allows.
                let joins = !ON_A_MAP.contains(&word.name)
                    && self.uses[&input.address()] == 1
                    && (Custom::of(input).is_some() || rank(spell(&input.node)[0].0) < rank(word));
                let start = if joins { self.layer(input) } else { vec![("from", self.name(input))] };
                [start, self.entries(&calls)].concat()
            }
        }
    }

    fn formula(&mut self, word: &Word, noise: &Noise) -> String {
        let sign = word.sign;
        let mut operands = Vec::new();
        for (place, part) in noise.parts().enumerate() {
            let operand = match *part.node {
                // A quotient of two numbers would be read as one number.
                Definition::Constant(value) if place > 0 || sign.is_none() => Value::single(value),
                _ => self.name(part),
            };
            operands.push(if let Value::Text(text) = operand { text } else { operand.to_string() });
        }
        match sign {
            Some(sign) => operands.join(&format!(" {sign} ")),
            None => format!("{}({})", word.called[0], operands.join(", ")),
        }
    }

    fn entries(&mut self, calls: &[Spelt]) -> Entries {
        let mut entries = Vec::new();
        for (word, arguments) in calls {
            if let ([Argument::Image(image)], Images::Apart(leaving, all)) =
                (&arguments[..], &mut self.images)
                && let Ok(pixels) = image.pixels()
                && (*leaving == Leaving::All || pixels.origin.is_some())
            {
                entries.extend(named(pixels, all));
                continue;
            }
            let mut values: Entries = word
                .parameters
                .iter()
                .zip(arguments)
                .filter(|(_, argument)| **argument != Argument::Absent)
                .map(|(of, argument)| (of.key, self.value(of.kind, argument)))
                .collect();
            match (word.key, &arguments[..]) {
                (Some(Key::Generator), [pattern]) => {
                    let key = if let Argument::Table(_) = pattern { "table" } else { "seed" };
                    entries.extend([("noise", Value::text(word.hyphenated())), (key, values.remove(0).1)]);
                }
                (Some(Key::Fractal), _) => {
                    entries.extend([values.remove(0), ("fractal", Value::text(word.hyphenated()))])
                }
                (Some(Key::ListedStep), _) => {
                    entries.push((word.name, list(values.into_iter().map(|value| value.1))))
                }
                (_, []) => entries.push((word.name, Value::Bool(true))),
                (_, [_]) => entries.push((word.name, values.remove(0).1)),
                (_, [..]) => entries.push((word.name, Value::table(values))),
            }
        }
        entries
    }

    fn value(&mut self, kind: Kind, argument: &Argument) -> Value {
        let number = |number: f64| match kind {
            Kind::Axis | Kind::Axes => Value::text(AXES[number as usize]),
            Kind::Periods => whole(number as u32),
            Kind::Wide(_)
            | Kind::Distances(_)
            | Kind::Direction
            | Kind::Interval
            | Kind::Lines
            | Kind::Stamps => Value::double(number),
            _ => Value::single(number as f32),
        };
        let numbers = |numbers: &[f64]| list(numbers.iter().copied().map(number));
        match (argument, kind) {
            (Argument::Whole(count), _) => whole(*count),
            (Argument::Number(one), _) => number(*one),
            (Argument::Numbers(_), Kind::Frequencies) => {
                per_axis(argument.per_axis(1.0).map(number), number(1.0))
            }
            (Argument::Numbers(_), Kind::Distances(_) | Kind::Periods) => {
                per_axis(argument.per_axis(0.0).map(number), number(0.0))
            }
            (Argument::Numbers(all), Kind::Points) => list(all.chunks(2).map(numbers)),
            (Argument::Numbers(all), _) => numbers(all),
            (Argument::Name(name), _) => Value::text(name),
            (Argument::Flag(is_set), _) => Value::Bool(*is_set),
            (Argument::Absent, _) => unreachable!("an absent option is left out"),
            (Argument::Table(table), _) if **table == Permutation::ORIGINAL => Value::text("original"),
            (Argument::Table(table), _) => list(table.values().map(whole)),
            (Argument::Image(image), _) => {
                image.pixels().map_or(Value::Null, |pixels| images::encode(&pixels))
            }
            (Argument::Noise(noise), _) => self.name(noise),
            (Argument::Noises(noises), _) => self.operands(noises),
            (Argument::List(entries), _) => list(entries.iter().map(|entry| self.value(kind, entry))),
            (Argument::Rows(rows), _) => list(rows.iter().map(|(numbers, operand)| {
                let mut row: Vec<Value> = numbers.iter().copied().map(number).collect();
                row.insert(if kind == Kind::Knots { 1 } else { row.len() }, self.operand(operand));
                Value::List(row)
            })),
        }
    }
}

/// The keys that stand for an image, which joins the list.
fn named(pixels: Arc<Pixels>, all: &mut Vec<Arc<Pixels>>) -> Entries {
    let (name, reading) = pixels.origin.clone().unwrap_or(("unnamed".into(), Reading::default()));
    let mut entries = vec![("image", Value::text(name)), ("hash", Value::text(images::hash(&pixels)))];
    entries.extend(reading::written(&reading));
    if !all.contains(&pixels) {
        all.push(pixels);
    }
    entries
}

/// A step's place in a layer. Sources have none, which comes first.
fn rank(word: &Word) -> Option<usize> {
    keys().steps.iter().position(|step| step.0 == key_of(word))
}

fn list(items: impl IntoIterator<Item = Value>) -> Value {
    Value::List(items.into_iter().collect())
}

fn whole(number: impl Into<i128>) -> Value {
    Value::Integer(number.into())
}

fn per_axis(values: [Value; 4], missing: Value) -> Value {
    if values.iter().all(|value| *value == values[0]) {
        return values[0].clone();
    }
    let len = values.iter().rposition(|value| *value != missing).map_or(1, |last| last + 1);
    Value::List(values[..len].to_vec())
}
