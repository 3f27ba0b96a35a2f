//! The words that the playground completes and explains, and the limits of the numbers that it drags.

use lanenoise::Noise;
use lanenoise::vocabulary::{Key, Kind, Limits, MAX_GULLY_OCTAVES, OTHER_KEYS, Word, spelt_as, words};
use serde_json::{Value, json};

/// The keys outside the layers, after the table that they stand in.
const OUTER: [[&str; 4]; 10] = [
    ["", "version", "1", "The format's version."],
    ["", "output", "\"height\"", "The layer that is the result."],
    ["", "layers", "", "The layers by name. They may refer to each other in any order."],
    [
        "",
        "parameters",
        "",
        "Numbers by name, each with a slider. Wherever a number stands, a quoted formula of these may.",
    ],
    ["", "colours", "", "The colours of reliefs: a ramp over a layer, or a colour for each weight."],
    ["parameters", "value", "700", "The parameter's number."],
    ["parameters", "range", "[100, 3000]", "The least and the greatest value that it takes."],
    [
        "colours",
        "ramp",
        "[[0, \"#224488\"], [100, \"#ffffff\"]]",
        "Values and their colours, in rising order.",
    ],
    ["colours", "by", "\"height\"", "The layer that the ramp is over. It is the output unless given."],
    [
        "colours",
        "weights",
        "{ rock = \"#8d857c\" }",
        "Layers and their colours, which are mixed by the layers' shares.",
    ],
];

pub fn vocabulary() -> String {
    let mut all = json!({ "outer": {}, "keys": {}, "choices": {}, "limits": {} });
    let mut add = |kind: &str, place: &str, word: Value| match &mut all[kind][place] {
        Value::Array(list) => list.push(word),
        none => *none = json!([word]),
    };
    OUTER.iter().for_each(|[table, name, example, text]| add("outer", table, key(name, example, text)));
    OTHER_KEYS.iter().for_each(|other| add("keys", "", key(other.name, other.example, other.summary)));
    for (name, kind) in [("noise", Key::Generator), ("fractal", Key::Fractal)] {
        spelt_as(&[kind])
            .for_each(|word| add("choices", name, key(&word.hyphenated(), "", &word.documentation())));
    }
    for (name, text) in lanenoise::BUILT_IN {
        add("choices", "use", key(name, "", text.lines().next().unwrap().trim_start_matches("# ")));
    }
    for name in ["red", "green", "blue", "alpha"] {
        add("choices", "channel", key(name, "", "The channel that is read."));
    }

    let mut limits = json!({ "seed": limits_of(Kind::Seed), "octaves": limits_of(Kind::Octaves) });
    for word in
        words().filter(|word| word.key.is_some_and(|key| ![Key::Generator, Key::Fractal].contains(&key)))
    {
        let text = word.documentation();
        add("keys", "", key(word.name, word.example, &text));
        let is_table =
            word.parameters.len() > 1 && ![Some(Key::Operands), Some(Key::ListedStep)].contains(&word.key);
        for (place, parameter) in word.parameters.iter().enumerate() {
            let within = is_table.then(|| format!("{}.{}", word.name, parameter.key));
            within.iter().for_each(|_| add("keys", word.name, key(parameter.key, "", &text)));
            if parameter.kind.may_be_a_file() {
                add(
                    "keys",
                    word.name,
                    key("file", "", &format!("A file that takes the place of {}.", parameter.key)),
                );
            }
            for path in within.into_iter().chain((place == 0).then(|| word.name.into())) {
                parameter.kind.names().iter().for_each(|name| add("choices", &path, key(name, "", &text)));
                limits_of(parameter.kind).into_iter().for_each(|own| limits[&path] = own);
            }
        }
    }
    (all["limits"], all["functions"]) = (limits, words().flat_map(functions).collect());
    format!("{all:#}\n")
}

fn key(name: &str, example: &str, text: &str) -> Value {
    let detail = if example.is_empty() { String::new() } else { format!("= {example}") };
    json!({ "label": name, "detail": detail, "info": text.replace('`', "") })
}

fn functions(word: &'static Word) -> impl Iterator<Item = Value> {
    word.called.iter().map(|name| {
        let mut operands: Vec<&str> = word.parameters.iter().map(|parameter| parameter.name).collect();
        operands.insert(word.input_at, "value");
        json!({ "label": name, "detail": format!("({})", operands.join(", ")), "info": word.documentation().replace('`', "") })
    })
}

fn limits_of(kind: Kind) -> Option<Value> {
    Some(match kind {
        Kind::Seed | Kind::Periods => json!({ "isWhole": true, "least": 0 }),
        Kind::Octaves => json!({ "isWhole": true, "least": 1, "most": Noise::MAX_OCTAVES }),
        Kind::GullyOctaves => json!({ "isWhole": true, "least": 1, "most": MAX_GULLY_OCTAVES }),
        Kind::Frequencies => json!({ "isScale": true }),
        Kind::Gain | Kind::Width | Kind::Amplitudes => json!({ "least": 0 }),
        Kind::Number(limits) | Kind::Wide(limits) | Kind::Distances(limits) => match limits {
            Limits::Any => return None,
            Limits::NotNegative => json!({ "least": 0 }),
            Limits::Positive => json!({ "isScale": true }),
            Limits::ZeroToOne => json!({ "least": 0, "most": 1 }),
        },
        _ => return None,
    })
}
