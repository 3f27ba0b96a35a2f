//! The tables in `docs/recipes.md`.

use lanenoise::vocabulary::{HANDED_OVER, Key, Kind, Methods, OTHER_KEYS, Word, spelt_as, words};

pub fn tables() -> [(&'static str, String); 10] {
    [
        ("sources", keys(&[Key::Source, Key::Operands])),
        ("generators", choices("`noise`", &[Key::Generator])),
        ("settings of generators", keys(&[Key::GeneratorSetting])),
        ("settings of images", keys(&[Key::ImageSetting])),
        ("settings of files", handed_over(Key::ImageSetting)),
        ("your own code", handed_over(Key::Source)),
        ("functions", functions()),
        ("steps", keys(&[Key::Step, Key::ListedStep])),
        ("settings of fractals", keys(&[Key::FractalSetting])),
        ("fractals", choices("`fractal`", &[Key::Fractal])),
    ]
}

fn table(headings: &[&str], rows: impl Iterator<Item = String>) -> String {
    let rows: String = rows.map(|row| format!("| {row} |\n")).collect();
    format!("| {} |\n|{}\n{rows}", headings.join(" | "), "---|".repeat(headings.len()))
}

fn keys(kinds: &[Key]) -> String {
    let others = OTHER_KEYS.iter().filter(|key| kinds.contains(&key.among));
    let others: Vec<_> = others.map(|key| (key.name, key.example, key.summary.to_string())).collect();
    let is_listed = |word: &&Word| word.key.is_some_and(|key| kinds.contains(&key));
    let mut rows: Vec<_> =
        words().filter(is_listed).map(|word| (word.name, word.example, word.documentation())).collect();
    // Among the steps, `octaves` stands where the fractals do.
    let before = words().take_while(|word| word.key != Some(Key::Fractal)).filter(is_listed).count();
    let place = if kinds.contains(&Key::Step) { before } else { 0 };
    rows.splice(place..place, others);
    key_table(rows.into_iter())
}

fn key_table(rows: impl Iterator<Item = (&'static str, &'static str, String)>) -> String {
    let rows = rows.map(|(name, example, text)| format!("`{name}` | `{example}` | {text}"));
    table(&["key", "example", "meaning"], rows)
}

fn choices(heading: &str, kind: &[Key]) -> String {
    let chosen = spelt_as(kind);
    table(
        &[heading, "gives"],
        chosen.map(|word| format!("`\"{}\"` | {}", word.hyphenated(), word.documentation())),
    )
}

fn functions() -> String {
    let row = |word: &Word| {
        let mut operands: Vec<&str> = word.parameters.iter().map(|parameter| parameter.name).collect();
        operands.insert(word.input_at, "value");
        let has_more =
            word.chains() || word.parameters.iter().any(|parameter| parameter.kind == Kind::MoreOperands);
        let more = if has_more { ", ..." } else { "" };
        let calls = word.called.iter().map(|name| format!("`{name}({}{more})`", operands.join(", ")));
        // The four signs of arithmetic need no row.
        let sign = word.sign.filter(|_| word.methods == Methods::All);
        let spellings: Vec<String> =
            calls.chain(sign.map(|sign| format!("`{}`", operands.join(&format!(" {sign} "))))).collect();
        (!spellings.is_empty()).then(|| format!("{} | {}", spellings.join(", "), word.documentation()))
    };
    table(&["function", "gives"], words().filter_map(row))
}

fn handed_over(among: Key) -> String {
    let keys = HANDED_OVER.iter().filter(|key| key.among == among);
    key_table(keys.map(|key| (key.name, key.example, key.summary.into())))
}
