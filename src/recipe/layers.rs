//! A recipe's layers, each read after those that it uses.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::arguments::{Files, Others};
use super::entry::{Entry, Read, Table, fold};
use super::formula::{self, Fault, Named, Names, ParsedNoise};
use super::parameters::{self, Parameters, Setting};
use super::read;
use super::spelling::{odd_character, odd_number, shown, suggest};
use super::value::Value;
use crate::describe::noise::{Definition, Noise};
use crate::error::Error;

#[derive(Clone)]
pub struct NamedLayer {
    /// In lower case.
    pub name: String,
    pub noise: Noise,
    /// The layers that it names, which all come before it.
    pub uses: Vec<usize>,
    /// The keys that lead to it, as they were written.
    path: Vec<String>,
    at: Option<usize>,
    pub data: Value,
    parameters: Arc<Parameters>,
}

impl NamedLayer {
    pub fn entry(&self) -> Entry<'_> {
        Entry {
            path: self.path.iter().map(String::as_str).collect(),
            at: self.at,
            value: &self.data,
            numbers: &*self.parameters,
        }
    }

    pub fn table(&self) -> Read<Table<'_>> {
        self.entry().table()
    }
}

#[derive(Clone, Default)]
pub struct Layers {
    pub all: Vec<NamedLayer>,
    places: HashMap<String, usize>,
}

impl Layers {
    /// A layer that names one not yet read is put aside until that is, so a long chain of layers
    /// takes no more of the thread's stack than a short one.
    pub fn read(table: &Table, parameters: &Arc<Parameters>, files: &mut dyn Files) -> Read<Layers> {
        if let Some((_, entry)) = table.entries.iter().find(|(name, _)| parameters.get(name).is_some()) {
            return Err(entry.mistake("a parameter has this name too; rename one of them"));
        }
        let entries: HashMap<&str, &Entry> =
            table.entries.iter().map(|(name, entry)| (&name[..], entry)).collect();
        let mut layers = Layers::default();
        // The layers that are put aside, outermost first, and the others that each still waits for.
        let (mut open, mut waits) =
            (Vec::new(), vec![table.entries.iter().rev().map(|entry| &entry.0[..]).collect::<Vec<_>>()]);
        while let Some(wait) = waits.last_mut() {
            let Some(name) = wait.pop().or_else(|| waits.pop().and(open.pop())) else { break };
            if layers.places.contains_key(name) {
                continue;
            }
            open.push(name);
            let entry = entries[name];
            let mut reading = LayerReader {
                entries: &entries,
                layers: &layers,
                open: &open,
                parameters,
                files,
                uses: Vec::new(),
                unread: Vec::new(),
            };
            let noise = read::layer(entry, &mut reading);
            let LayerReader { uses, mut unread, .. } = reading;
            if unread.is_empty() {
                let path = entry.path.iter().map(|key| key.to_string()).collect();
                layers.places.insert(name.into(), layers.all.len());
                layers.all.push(NamedLayer {
                    name: name.into(),
                    noise: noise?,
                    uses,
                    path,
                    at: entry.at,
                    data: entry.value.clone(),
                    parameters: parameters.clone(),
                });
                open.pop();
            } else {
                unread.reverse();
                waits.push(unread);
            }
        }
        Ok(layers)
    }

    pub fn find(&self, name: &str) -> Result<usize, String> {
        let name = fold(name);
        self.places
            .get(&name)
            .copied()
            .ok_or_else(|| no_such_layer(&name, self.places.keys().map(String::as_str)))
    }

    /// Layer `top` and all that it uses, the innermost first.
    pub fn within(&self, top: usize) -> impl Iterator<Item = &NamedLayer> {
        let mut used = vec![false; top + 1];
        used[top] = true;
        for index in (0..=top).rev() {
            if used[index] {
                self.all[index].uses.iter().for_each(|&other| used[other] = true);
            }
        }
        self.all.iter().zip(used).filter_map(|(layer, used)| used.then_some(layer))
    }

    /// The layers that are part of a description, the innermost first.
    pub fn used_by(&self, noise: &Noise) -> Vec<&NamedLayer> {
        let mut parts = HashSet::new();
        noise.visit(|part| parts.insert(part.address()));
        self.all.iter().filter(|layer| parts.contains(&layer.noise.address())).collect()
    }

    /// The layer that each part of a description was written in.
    pub fn owners(&self) -> HashMap<*const Definition, usize> {
        let mut owners = HashMap::new();
        for (place, layer) in self.all.iter().enumerate() {
            layer.noise.visit(|part| {
                let is_new = !owners.contains_key(&part.address());
                owners.entry(part.address()).or_insert(place);
                is_new
            });
        }
        owners
    }

    /// The layers that no other uses.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        let used: HashSet<usize> = self.all.iter().flat_map(|layer| layer.uses.iter().copied()).collect();
        (0..self.all.len()).filter(move |place| !used.contains(place))
    }
}

fn no_such_layer<'n>(name: &str, names: impl Iterator<Item = &'n str>) -> String {
    let cure = odd_character(name).unwrap_or_else(|| suggest(name, &names.collect::<Vec<_>>()));
    format!("there is no layer \"{}\"; {cure}", shown(name))
}

/// One attempt at the last of the `open` layers.
struct LayerReader<'r, 'a> {
    entries: &'r HashMap<&'a str, &'a Entry<'a>>,
    layers: &'r Layers,
    open: &'r [&'a str],
    parameters: &'r Parameters,
    files: &'r mut dyn Files,
    uses: Vec<usize>,
    /// If there are any, the attempt's result means nothing.
    unread: Vec<&'a str>,
}

impl LayerReader<'_, '_> {
    /// The layer or the parameter of this name, which `entry` uses, if there is one.
    fn find(&mut self, name: &str, entry: &Entry) -> Option<Read<Noise>> {
        match self.parameters.get(name) {
            Some(Setting::Number(number)) => {
                let noise = Noise::constant(number.real() as f32);
                return Some(entry.checked(noise));
            }
            Some(Setting::Noise(noise)) => return Some(Ok(noise.clone())),
            None => {}
        }
        let (&name, _) = self.entries.get_key_value(name)?;
        if let Some(&place) = self.layers.places.get(name) {
            self.uses.push(place);
            return Some(Ok(self.layers.all[place].noise.clone()));
        }
        if let Some(start) = self.open.iter().position(|&open| open == name) {
            let cycle: Vec<String> =
                self.open[start..].iter().chain([&name]).map(|name| shown(name)).collect();
            return Some(Err(
                entry.mistake(format!("the layers refer to each other in a cycle: {}", cycle.join(" -> ")))
            ));
        }
        if self.open.len() > Noise::MAX_DEPTH as usize {
            return Some(Err(entry.mistake(Error::TooDeep)));
        }
        self.unread.push(name);
        Some(Ok(Noise::constant(0.0)))
    }

    fn names(&self) -> Vec<&str> {
        self.entries.keys().copied().chain(self.parameters.all()).collect()
    }

    /// What a `with` gives to a part's parameters.
    // Inlined, its locals would take up stack at every level of parts.
    #[inline(never)]
    fn settings(&mut self, with: &Entry) -> Read<Vec<(String, Setting)>> {
        with.table()?.entries.into_iter().map(|(name, value)| Ok((name, self.setting(&value)?))).collect()
    }

    /// What a part's parameter is set to. It is a number wherever it can be.
    fn setting(&mut self, entry: &Entry) -> Read<Setting> {
        let number = match (parameters::number(entry), entry.value) {
            (_, Value::Text(text)) if self.entries.contains_key(&fold(text)[..]) => None,
            (Err(_), Value::Text(text)) if parameters::is_a_files_name(text) => {
                return Err(entry.mistake(parameters::NO_FILES));
            }
            (Err(_), Value::Text(text)) => formula::read_number(text, self.parameters).ok(),
            (number, _) => Some(number?),
        };
        number.map_or_else(|| self.operand(entry).map(Setting::Noise), |number| Ok(Setting::Number(number)))
    }

    fn parse(&mut self, text: &str, entry: &Entry) -> Result<Noise, Fault> {
        formula::read(text, &mut InFormula { reading: self, entry })
    }
}

impl Others for LayerReader<'_, '_> {
    fn layer(&mut self, entry: &Entry) -> Read<Noise> {
        let name = entry.name()?;
        self.find(&name, entry)
            .unwrap_or_else(|| Err(entry.mistake(no_such_layer(&name, self.names().into_iter()))))
    }

    fn operand(&mut self, entry: &Entry) -> Read<Noise> {
        let Value::Text(text) = entry.value else { return entry.single().map(Noise::constant) };
        if let Some(layer) = self.find(&fold(text), entry) {
            return layer;
        }
        if let Ok(number) = entry.single() {
            return Ok(Noise::constant(number));
        }
        // What fails is taken for a formula only if it has a sign that no name or number would.
        let is_formula = text.contains(['(', '*', '+', '<', '>'])
            || text.contains(" - ")
            || text.contains(" % ")
            || text.contains('/') && text.contains(char::is_alphabetic);
        match self.parse(text, entry) {
            Ok(noise) => Ok(noise),
            Err(Fault::OfLayer(mistake)) => Err(mistake),
            Err(Fault::Own(message)) if is_formula => {
                Err(entry.mistake(format!("in {}, {message}", entry.value)))
            }
            Err(_) if odd_number(text).is_some() => entry.single().map(Noise::constant),
            Err(_) => self.layer(entry),
        }
    }

    fn part(&mut self, entry: &Entry, with: Option<&Entry>) -> Read<Noise> {
        let given = with.map(|with| self.settings(with)).transpose()?.unwrap_or_default();
        // An attempt that waits for other layers would read the part in vain.
        if self.unread.is_empty() { self.files.output(entry, with, &given) } else { Ok(Noise::constant(0.0)) }
    }

    fn files(&mut self) -> &mut dyn Files {
        self.files
    }

    fn formula(&mut self, entry: &Entry) -> Read<Noise> {
        match entry.value {
            Value::Text(text) => self.parse(text, entry).map_err(|fault| match fault {
                Fault::Own(message) => entry.mistake(message),
                Fault::OfLayer(mistake) => mistake,
            }),
            Value::Integer(_) | Value::Float(_) => {
                self.parse(&entry.value.to_string(), entry).or_else(|_| entry.expected("a finite number"))
            }
            _ => entry.expected("a formula in quotes"),
        }
    }
}

/// The layers, as the formula at `entry` sees them.
struct InFormula<'f, 'r, 'a> {
    reading: &'f mut LayerReader<'r, 'a>,
    entry: &'f Entry<'f>,
}

impl Names for InFormula<'_, '_, '_> {
    fn find(&mut self, name: &str) -> Option<Read<ParsedNoise>> {
        let is_literal = matches!(self.reading.parameters.get(name), Some(Setting::Number(_)));
        Some(self.reading.find(name, self.entry)?.map(|noise| ParsedNoise::new(noise, is_literal)))
    }

    fn all(&self) -> Vec<&str> {
        self.reading.names()
    }
}
