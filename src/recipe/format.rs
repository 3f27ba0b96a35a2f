//! The format's version, and its keys as the vocabulary gives them.

use crate::basics::cached::Cached;
use crate::vocabulary::{Key, Word, other_keys, spelt_as};

/// The format that is written, and the newest that is read.
pub const VERSION: u64 = 1;

/// What the writer calls a layer. They are counted from 1.
pub fn layer_name(number: usize) -> String {
    format!("layer{number}")
}

/// The keys of a layer.
pub struct Keys {
    /// A layer starts from exactly one of these.
    pub sources: Vec<&'static str>,
    /// Keys that belong to another, without which they would mean nothing.
    pub settings: [(&'static str, Vec<&'static str>); 4],
    /// A layer's steps in order, each under its key. The first fractal stands for all of them, under `octaves`.
    pub steps: Vec<(&'static str, &'static Word)>,
    pub all: Vec<&'static str>,
}

pub fn keys() -> &'static Keys {
    static KEYS: Cached<Keys> = Cached::new();
    KEYS.get_or_init(|| {
        let sources = keys_of(&[Key::Source, Key::Operands]);
        let settings = [
            ("noise", keys_of(&[Key::GeneratorSetting])),
            ("octaves", keys_of(&[Key::FractalSetting])),
            ("image", keys_of(&[Key::ImageSetting])),
            ("use", keys_of(&[Key::PartSetting])),
        ];
        let mut steps: Vec<_> =
            spelt_as(&[Key::Step, Key::ListedStep, Key::Fractal]).map(|word| (key_of(word), word)).collect();
        steps.dedup_by_key(|step| step.0);
        let all = sources.iter().chain(settings.iter().flat_map(|(_, keys)| keys)).copied();
        let all = all.chain(keys_of(&[Key::Step, Key::ListedStep])).collect();
        Keys { sources, settings, steps, all }
    })
}

/// The names of the keys of these kinds.
pub fn keys_of(kinds: &'static [Key]) -> Vec<&'static str> {
    let others = other_keys().filter(|key| kinds.contains(&key.among)).map(|key| key.name);
    others.chain(spelt_as(kinds).map(|word| word.name)).collect()
}

/// The steps that work on a flat map.
pub const ON_A_MAP: [&str; 3] = ["blur", "gullies", "rivers"];
/// The steps that wait for those, so that they apply to those too.
pub const AFTER_A_MAP: [&str; 5] = ["axes", "tile", "reseed", "finest", "keep_detail"];

pub fn key_of(word: &Word) -> &'static str {
    if word.key == Some(Key::Fractal) { "octaves" } else { word.name }
}
