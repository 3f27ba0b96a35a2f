//! `lanenoise schema`: a JSON Schema of recipes, from the vocabulary.
//!
//! It is of draft 7, which editors of TOML and of JSON all read. Such a schema cannot ignore letter case as the
//! reader does, so it has the lower case that the docs use.

use lanenoise::Noise;
use lanenoise::vocabulary::{
    ByteOrder, Key, Kind, Limits, MAX_CURVE_POINTS, MAX_GULLY_OCTAVES, MAX_MAPS, MAX_NEAREST_POINTS, Number,
    OtherKey, Parameter, Word, other_keys, spelt_as, words,
};
use serde_json::{Map, Value, json};

/// A letter, as a formula of parameters has.
const NAME: &str = r"[A-Za-z_]|[^\x00-\x7F]";

pub fn schema() -> Value {
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A lanenoise recipe",
        "type": "object",
        "required": ["version", "layers"],
        "additionalProperties": false,
        "properties": {
            "version": { "description": "The format's version.", "const": 1 },
            "output": {
                "description": "The layer that is the result. A recipe with one layer can leave it out.",
                "type": "string"
            },
            "parameters": {
                "description": "Numbers by name, which can be set from outside. Wherever a number stands, a formula of these may.",
                "type": "object",
                "additionalProperties": either(number(Limits::Any), json!({
                    "type": "object",
                    "additionalProperties": false,
                    "required": ["value"],
                    "properties": { "value": number(Limits::Any), "range": value(Kind::Pair) }
                }))
            },
            "colours": colours(),
            "layers": {
                "description": "The layers by name. They may refer to each other in any order, but not in a cycle.",
                "type": "object",
                "minProperties": 1,
                "additionalProperties": layer()
            }
        }
    })
}

fn colours() -> Value {
    let colour = json!({ "type": "string", "pattern": "^#([0-9A-Fa-f]{3}){1,2}$" });
    let stop = list(json!([number(Limits::Any), colour]), 2, 2);
    json!({
        "description": "The colours of reliefs and of `--map colour`: a ramp over a layer, or a colour for each weight.",
        "type": "object",
        "additionalProperties": false,
        "oneOf": [{ "required": ["ramp"] }, { "required": ["weights"] }],
        "dependencies": { "by": ["ramp"] },
        "properties": {
            "by": { "description": "The layer that the ramp is over. It is the output unless given.", "type": "string" },
            "ramp": described(list(stop, 2, MAX_CURVE_POINTS), "Values and their colours, in rising order.".into()),
            "weights": {
                "description": "Layers and their colours, which are mixed by the layers' shares.",
                "type": "object",
                "minProperties": 1,
                "additionalProperties": colour
            }
        }
    })
}

fn layer() -> Value {
    let others = other_keys().map(|key| (key.name, key.among, described(other_key(key), key.summary.into())));
    let own =
        words().filter_map(|word| Some((word.name, word.key?, described(key(word)?, word.documentation()))));
    let keys: Vec<(&str, Key, Value)> = others.chain(own).collect();
    let names = |kind: Key| keys.iter().filter(move |key| key.1 == kind).map(|key| key.0);
    let one_of = |names: &mut dyn Iterator<Item = &str>| {
        json!(names.map(|name| json!({ "required": [name] })).collect::<Vec<_>>())
    };
    let mut dependencies: Map<_, _> =
        names(Key::GeneratorSetting).map(|name| (name.to_string(), json!(["noise"]))).collect();
    // `amplitudes` tells the number of octaves too.
    for name in names(Key::FractalSetting) {
        dependencies
            .insert(name.into(), json!({ "anyOf": one_of(&mut ["octaves", "amplitudes"].into_iter()) }));
    }
    dependencies.extend(names(Key::ImageSetting).map(|name| (name.to_string(), json!(["image"]))));
    dependencies.insert("with".into(), json!(["use"]));
    dependencies.insert("noise".into(), json!({ "oneOf": one_of(&mut ["seed", "table"].into_iter()) }));
    json!({
        "type": "object",
        "additionalProperties": false,
        "oneOf": one_of(&mut names(Key::Source).chain(names(Key::Operands))),
        "dependencies": dependencies,
        "properties": keys.iter().map(|(name, _, schema)| (name.to_string(), schema.clone())).collect::<Map<_, _>>()
    })
}

fn described(mut schema: Value, description: String) -> Value {
    schema["description"] = description.into();
    schema
}

fn other_key(key: &OtherKey) -> Value {
    let choice = |kind: &[Key]| {
        let named = spelt_as(kind);
        json!({ "anyOf": named.map(|word| described(json!({ "const": word.hyphenated() }), word.documentation())).collect::<Vec<_>>() })
    };
    match key.name {
        "noise" => choice(&[Key::Generator]),
        "fractal" => choice(&[Key::Fractal]),
        "formula" => value(Kind::Operand),
        "with" => json!({ "type": "object", "additionalProperties": value(Kind::Operand) }),
        "channel" => {
            json!({ "type": ["string", "integer"], "minimum": 1, "examples": ["red", "green", "blue", "alpha"] })
        }
        "unscaled" | "metres" => json!({ "type": "boolean" }),
        "nodata" => number(Limits::Any),
        "voids" => either(json!({ "const": "fill" }), number(Limits::Any)),
        "raw" => json!({
            "type": "object",
            "additionalProperties": false,
            "properties": {
                "type": { "enum": Number::NAMED.map(|named| named.0) },
                "byte_order": { "enum": ByteOrder::NAMED.map(|named| named.0) },
                "size": list(whole(1, 1 << 24), 1, 3)
            }
        }),
        "from" | "use" | "hash" | "custom" => json!({ "type": "string" }),
        "seed" => value(Kind::Seed),
        "table" => value(Kind::Table),
        "octaves" => value(Kind::Octaves),
        name => unimplemented!("the key `{name}` has no schema"),
    }
}

/// That of the value of a word's own key, if it has one.
fn key(word: &Word) -> Option<Value> {
    let count = word.parameters.len();
    Some(match (word.key?, word.parameters) {
        (Key::Generator | Key::Fractal, _) => return None,
        (Key::Operands, _) if word.chains() => {
            json!({ "type": "array", "items": value(Kind::Operand), "minItems": 2 })
        }
        (Key::Operands, _) => list(value(Kind::Operand), 1 + count, 1 + count),
        (Key::ListedStep, all) => {
            list(all.iter().map(|parameter| value(parameter.kind)).collect(), count, count)
        }
        (_, []) => json!({ "type": "boolean" }),
        (_, [only]) => value(only.kind),
        (_, all @ [first, others @ ..]) if others.iter().all(Parameter::is_optional) => {
            either(value(first.kind), table(all))
        }
        (_, all) => table(all),
    })
}

fn table(parameters: &[Parameter]) -> Value {
    let required =
        parameters.iter().filter(|parameter| !parameter.is_optional() && parameter.kind != Kind::Lines);
    let mut table = json!({
        "type": "object",
        "additionalProperties": false,
        "required": required.map(|parameter| parameter.key).collect::<Vec<_>>(),
        "properties": parameters.iter().map(|parameter| (parameter.key.into(), value(parameter.kind))).collect::<Map<_, _>>()
    });
    if let Some(listed) = parameters.iter().find(|parameter| parameter.kind.may_be_a_file()) {
        table["properties"]["file"] = described(
            json!({ "type": "string" }),
            format!("A file that takes the place of `{}`.", listed.key),
        );
        let placings =
            [listed.key, "file", "spacing"].into_iter().filter(|key| table["properties"].get(key).is_some());
        table["oneOf"] = placings.map(|key| json!({ "required": [key] })).collect();
    }
    table
}

fn value(kind: Kind) -> Value {
    let per_axis = |item: Value| either(item.clone(), list(item, 1, 4));
    match kind {
        Kind::Seed => whole(0, u64::MAX),
        Kind::Table => either(json!({ "const": "original" }), list(whole(0, 255), 256, 256)),
        Kind::Octaves => whole(1, Noise::MAX_OCTAVES.into()),
        Kind::Number(limits) | Kind::Wide(limits) => number(limits),
        Kind::GullyOctaves => whole(1, MAX_GULLY_OCTAVES.into()),
        Kind::Choice(_) | Kind::Interpolation => json!({ "enum": kind.names() }),
        Kind::Outside => {
            let side = either(json!({ "enum": kind.names() }), number(Limits::Any));
            either(side.clone(), list(side, 1, 3))
        }
        Kind::Image => json!({ "type": ["string", "array", "object"], "required": ["size", "samples"] }),
        Kind::Axis => json!({ "enum": ["x", "y", "z", "w"] }),
        Kind::Axes => {
            json!({ "type": "array", "items": value(Kind::Axis), "minItems": 1, "uniqueItems": true })
        }
        Kind::Direction => either(json!({ "enum": ["x", "y", "z"] }), list(number(Limits::Any), 3, 3)),
        Kind::Frequencies => per_axis(number(Limits::Any)),
        Kind::Distances(limits) => per_axis(number(limits)),
        Kind::Periods => per_axis(whole(0, u32::MAX.into())),
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Interval => either(number(Limits::Any), value(Kind::Pair)),
        Kind::Lines => json!({ "type": ["string", "array"], "items": { "type": "array" } }),
        Kind::Stamps => json!({ "type": ["string", "array"], "items": list(number(Limits::Any), 2, 6) }),
        Kind::Pair => list(number(Limits::Any), 2, 2),
        Kind::Points => list(value(Kind::Pair), 2, MAX_CURVE_POINTS),
        Kind::Amplitudes => list(number(Limits::NotNegative), 1, Noise::MAX_OCTAVES as usize),
        Kind::Width => number(Limits::NotNegative),
        Kind::Knots => {
            let knot = json!([number(Limits::Any), value(Kind::Operand), number(Limits::Any)]);
            list(json!({ "type": "array", "items": knot, "minItems": 2, "maxItems": 3 }), 2, MAX_CURVE_POINTS)
        }
        Kind::Places => list(list(value(Kind::Operand), 2, MAX_MAPS + 1), 1, MAX_NEAREST_POINTS),
        Kind::Maps => either(json!({ "type": "string" }), list(value(Kind::Operand), 1, MAX_MAPS)),
        Kind::Operand => json!({ "type": ["string", "number"] }),
        Kind::Operands | Kind::MoreOperands => list(value(Kind::Operand), 1, 4),
        Kind::Displacement => per_axis(value(Kind::Operand)),
        Kind::Gain => json!({ "type": ["string", "number"], "minimum": 0 }),
    }
}

fn either(first: Value, second: Value) -> Value {
    json!({ "anyOf": [first, second] })
}

/// `items` is the schema of every item, or a list with that of each.
fn list(items: Value, least: usize, most: usize) -> Value {
    json!({ "type": "array", "items": items, "minItems": least, "maxItems": most })
}

/// It may be in quotes, as one that is too large for TOML must be.
fn whole(least: u64, most: u64) -> Value {
    json!({ "type": ["integer", "string"], "minimum": least, "maximum": most, "pattern": format!(r"^\s*\+?[0-9]+\s*$|{NAME}") })
}

/// It may be in quotes, alone or over another.
fn number(limits: Limits) -> Value {
    let decimal = r"\s*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*";
    let mut schema =
        json!({ "type": ["number", "string"], "pattern": format!("^{decimal}(/{decimal})?$|{NAME}") });
    match limits {
        Limits::Any => {}
        Limits::NotNegative => schema["minimum"] = 0.into(),
        Limits::Positive => schema["exclusiveMinimum"] = 0.into(),
        Limits::ZeroToOne => (schema["minimum"], schema["maximum"]) = (0.into(), 1.into()),
    }
    schema
}
