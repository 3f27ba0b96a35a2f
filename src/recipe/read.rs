//! From a recipe's data to a description.

use std::collections::HashMap;

use super::entry::{Entry, Read, Table, fold, suggest};
use super::value::Value;
use super::{STEPS, VERSION};
use crate::{Noise, Permutation};

/// A layer starts from exactly one of these.
const SOURCES: [&str; 10] =
    ["noise", "from", "constant", "coordinate", "add", "subtract", "multiply", "min", "max", "blend"];

/// Keys that belong to another, without which they would mean nothing.
const SETTINGS: [(&str, &str); 10] = [
    ("seed", "noise"),
    ("table", "noise"),
    ("gradients", "noise"),
    ("feature", "noise"),
    ("distance", "noise"),
    ("jitter", "noise"),
    ("fractal", "octaves"),
    ("lacunarity", "octaves"),
    ("gain", "octaves"),
    ("damping", "octaves"),
];

pub fn recipe(value: &Value) -> Read<Noise> {
    let top = Entry::root(value).table()?;
    // First, because a newer version may have keys that this one does not know.
    if let Some(version) =
        top.get("version").filter(|version| version.whole().is_ok_and(|n: u64| n > VERSION))
    {
        return Err(version.mistake(format!(
            "this recipe has format {}, but this lanenoise reads up to {VERSION}; update it",
            version.value
        )));
    }
    let top = top.only(&["version", "output", "layers"])?;
    let version = top
        .get("version")
        .ok_or_else(|| top.whole.mistake(format!("a recipe must start with `version = {VERSION}`")))?;
    if version.whole::<u64>()? == 0 {
        return version.expected("1");
    }
    let layers = top.need("layers")?.table()?;
    let entries = layers.entries.iter().map(|(name, entry)| (&name[..], entry)).collect();
    let mut reader = Reader { entries, done: HashMap::new(), order: Vec::new(), open: Vec::new() };
    for (name, entry) in &layers.entries {
        drop(reader.layer(name, entry)?);
    }
    let (noise, output) = match (top.get("output"), &layers.entries[..]) {
        (Some(output), _) => (reader.layer(&output.name()?, output)?, output),
        (None, [(name, only)]) => (reader.layer(name, only)?, only),
        (None, _) => {
            return Err(layers.whole.mistake(
                "unless there is exactly one layer, `output = \"name\"` must come before the layers",
            ));
        }
    };
    let Err(error) = noise.build() else { return Ok(noise) };
    // Blame the innermost layer that fails alone in the same way, as far as is quick to find out.
    let culprit =
        reader.order.iter().take(100).find(|name| reader.done[*name].build().err().as_ref() == Some(&error));
    Err(culprit.map_or(output, |name| reader.entries[name]).mistake(error))
}

struct Reader<'r, 'a> {
    entries: HashMap<&'r str, &'r Entry<'a>>,
    /// Each layer is read once, however often it is used.
    done: HashMap<&'r str, Noise>,
    order: Vec<&'r str>,
    /// The layers that are being read, outermost first.
    open: Vec<&'r str>,
}

/// Fails at `entry` if the step that it asked for was a mistake.
fn checked(noise: Noise, entry: &Entry) -> Read<Noise> {
    noise.error().map(|error| entry.mistake(error)).map_or(Ok(noise), Err)
}

/// Applies the table's entry for `key`, if it has one.
fn with(
    noise: Noise,
    table: &Table,
    key: &str,
    step: impl FnOnce(Noise, &Entry) -> Read<Noise>,
) -> Read<Noise> {
    let Some(entry) = table.get(key) else { return Ok(noise) };
    checked(step(noise, entry)?, entry)
}

impl Reader<'_, '_> {
    /// The layer of this name, which `user` refers to.
    fn layer(&mut self, name: &str, user: &Entry) -> Read<Noise> {
        let Some((&name, &entry)) = self.entries.get_key_value(name) else {
            let mut names: Vec<&str> = self.entries.keys().copied().collect();
            names.sort_unstable();
            return Err(user.mistake(format!("there is no layer {name:?}; {}", suggest(name, &names))));
        };
        if let Some(noise) = self.done.get(name) {
            return Ok(noise.clone());
        }
        if let Some(start) = self.open.iter().position(|&open| open == name) {
            let cycle = [&self.open[start..], &[name]].concat().join(" -> ");
            return Err(
                user.mistake(format!("the layers refer to each other in a cycle: {}", cycle.escape_debug()))
            );
        }
        if self.open.len() > Noise::MAX_DEPTH as usize {
            return Err(user.mistake(crate::Error::TooDeep));
        }
        let keys: Vec<&str> =
            SOURCES.into_iter().chain(SETTINGS.map(|setting| setting.0)).chain(STEPS).collect();
        let table = entry.table()?.only(&keys)?;
        self.open.push(name);
        let mut noise = self.source(&table)?;
        for key in STEPS {
            noise = with(noise, &table, key, |noise, entry| self.step(noise, key, entry, &table))?;
        }
        self.open.pop();
        self.done.insert(name, noise.clone());
        self.order.push(name);
        Ok(noise)
    }

    /// A layer's name, or a number.
    fn operand(&mut self, entry: &Entry) -> Read<Noise> {
        match entry.value {
            Value::Text(name) if self.entries.contains_key(&fold(name)[..]) || entry.number().is_err() => {
                self.layer(&fold(name), entry)
            }
            _ => entry.single().map(Noise::constant),
        }
    }

    fn source(&mut self, table: &Table) -> Read<Noise> {
        for (setting, owner) in SETTINGS {
            if let Some(entry) = table.get(setting).filter(|_| table.get(owner).is_none()) {
                return Err(entry.mistake(format!("this needs `{owner}` in the same layer")));
            }
        }
        let mut sources = SOURCES.into_iter().filter_map(|key| Some((key, table.get(key)?)));
        let (key, entry) = sources
            .next()
            .ok_or_else(|| table.whole.mistake(format!("a layer needs one of {}", SOURCES.join(", "))))?;
        if let Some((_, second)) = sources.next() {
            return Err(second
                .mistake(format!("a layer has one source, and this one has `{key}` too; make two layers")));
        }
        let combine: fn(Noise, Noise) -> Noise = match key {
            "noise" => return generator(table, entry),
            "from" => return self.layer(&entry.name()?, entry),
            "constant" => return checked(Noise::constant(entry.single()?), entry),
            "coordinate" => {
                return entry.choice(&[("x", 0), ("y", 1), ("z", 2), ("w", 3)]).map(Noise::coordinate);
            }
            "blend" => {
                let parts = entry
                    .list(3..=3, "three layers or numbers: from, to and by", |part| self.operand(part))?;
                return checked(parts[0].clone().blend(parts[1].clone(), parts[2].clone()), entry);
            }
            "add" => |a, b| a + b,
            "subtract" => |a, b| a - b,
            "multiply" => |a, b| a * b,
            "min" => |a, b| a.min(b),
            _ => |a, b| a.max(b),
        };
        let parts = entry
            .list(2..=usize::MAX, "a list of two or more layers or numbers", |part| self.operand(part))?;
        checked(parts[1..].iter().cloned().fold(parts[0].clone(), combine), entry)
    }

    fn step(&mut self, noise: Noise, key: &str, entry: &Entry, table: &Table) -> Read<Noise> {
        if key == "warp" {
            let warp = entry.table()?.only(&["by", "strength"])?;
            return Ok(noise.warp(self.operand(warp.need("by")?)?, warp.need("strength")?.single()?));
        }
        plain_step(noise, key, entry, table)
    }
}

/// The steps that use no other layer. They are apart so that reading nested layers takes little stack.
#[inline(never)]
fn plain_step(noise: Noise, key: &str, entry: &Entry, table: &Table) -> Read<Noise> {
    Ok(match key {
        "period" => noise.period(entry.per_axis(0, Entry::whole::<u32>)?),
        "frequency" => noise.frequency(entry.per_axis(1.0, Entry::single)?),
        "octaves" => fractal(noise, table, entry)?,
        "shift" => noise.shift(entry.per_axis(0.0, Entry::number)?),
        "tile" => noise.tile(entry.per_axis(0.0, Entry::number)?),
        "reseed" => noise.reseed(entry.whole()?),
        "abs" => match entry.value {
            Value::Bool(true) => noise.abs(),
            Value::Bool(false) => noise,
            _ => return entry.expected("true or false"),
        },
        "remap" => {
            let remap = entry.table()?.only(&["from", "to"])?;
            noise.remap(remap.need("from")?.pair()?, remap.need("to")?.pair()?)
        }
        "curve" => {
            noise.curve(entry.list(0..=usize::MAX, "a list of [input, output] points", Entry::pair)?)
        }
        "terrace" => {
            let terrace = entry.table()?.only(&["height", "ramp"])?;
            noise.terrace(terrace.need("height")?.single()?, terrace.need("ramp")?.single()?)
        }
        "amplitude" => noise * entry.single()?,
        "offset" => noise + entry.single()?,
        _ => entry.pair().map(|[low, high]| noise.clamp(low, high))?,
    })
}

#[inline(never)]
fn generator(table: &Table, entry: &Entry) -> Read<Noise> {
    let classic = |seed| Noise::classic(Permutation::from_seed(seed));
    type Seeded = fn(u64) -> Noise;
    let kinds: [(_, Seeded); 5] = [
        ("perlin", Noise::perlin),
        ("classic", classic),
        ("simplex", Noise::simplex),
        ("value", Noise::value),
        ("cellular", Noise::cellular),
    ];
    let seeded = entry.choice(&kinds)?;
    let noise = match table.get("table") {
        None => seeded(table.need("seed")?.whole()?),
        Some(own) if entry.name()? != "classic" || table.get("seed").is_some() => {
            return Err(own.mistake("a table applies only to classic noise, in place of a seed"));
        }
        Some(own @ Entry { value: Value::Text(_), .. }) => {
            Noise::classic(own.choice(&[("original", Permutation::ORIGINAL)])?)
        }
        Some(own) => {
            let values = own.list(256..=256, "\"original\", or a list of 256 numbers", Entry::whole::<u8>)?;
            Noise::classic(
                Permutation::new(std::array::from_fn(|i| values[i])).map_err(|error| own.mistake(error))?,
            )
        }
    };
    let noise = with(noise, table, "gradients", |noise, entry| Ok(noise.gradients(entry.parsed()?)))?;
    let noise = with(noise, table, "feature", |noise, entry| Ok(noise.feature(entry.parsed()?)))?;
    let noise = with(noise, table, "distance", |noise, entry| Ok(noise.distance(entry.parsed()?)))?;
    with(noise, table, "jitter", |noise, entry| Ok(noise.jitter(entry.single()?)))
}

fn fractal(noise: Noise, table: &Table, octaves: &Entry) -> Read<Noise> {
    type Sum = fn(Noise, u32) -> Noise;
    let shapes: [(_, Sum); 4] = [
        ("fbm", Noise::fbm),
        ("ridged", Noise::ridged),
        ("billow", Noise::billow),
        ("eroded", Noise::eroded),
    ];
    let sum = table.get("fractal").map_or(Ok(shapes[0].1), |shape| shape.choice(&shapes))?;
    let noise = checked(sum(noise, octaves.whole()?), octaves)?;
    let noise = with(noise, table, "lacunarity", |noise, entry| Ok(noise.lacunarity(entry.single()?)))?;
    let noise = with(noise, table, "gain", |noise, entry| Ok(noise.gain(entry.single()?)))?;
    // `damping` would otherwise reach through this fractal to an eroded one in another layer.
    let eroded = table.get("fractal").is_some_and(|shape| shape.name().is_ok_and(|name| name == "eroded"));
    with(noise, table, "damping", |noise, entry| match eroded {
        true => Ok(noise.damping(entry.single()?)),
        false => Err(entry.mistake("this needs `fractal = \"eroded\"` in the same layer")),
    })
}
