//! The methods of JavaScript's `Noise`, as Prettier leaves them.

use lanenoise::vocabulary::{Kind, Methods, Parameter, Word, words};

use crate::wrapped;

pub fn methods() -> String {
    let all: String = words().filter(|word| word.methods != Methods::None).map(method).collect();
    all + "\n"
}

fn camel_case(name: &str) -> String {
    let capitalised = |part: &str| part[..1].to_uppercase() + &part[1..];
    name.split('_')
        .enumerate()
        .map(|(place, part)| if place == 0 { part.into() } else { capitalised(part) })
        .collect()
}

fn method(word: &Word) -> String {
    let (keyword, input) = if word.has_input() { ("", "this") } else { ("static ", "null") };
    let text = words().fold(word.documentation(), |text, other| {
        text.replace(&format!("`{}`", other.name), &format!("`{}`", camel_case(other.name)))
    });
    let comment = match &wrapped(&text, 100)[..] {
        [line] => format!("/** {line} */"),
        lines => {
            format!("/**\n{}   */", lines.iter().map(|line| format!("   * {line}\n")).collect::<String>())
        }
    };
    let (mut parameters, arguments): (Vec<String>, Vec<String>) =
        word.parameters.iter().map(|own| parameter(word, own)).unzip();
    let (name, mut checks) = (camel_case(word.name), String::new());
    let parameters = match word.parameters.iter().position(|parameter| parameter.is_option) {
        None => parameters.join(", "),
        Some(first) => {
            let keys: Vec<String> =
                word.parameters[first..].iter().map(|it| format!("\"{}\"", it.key)).collect();
            checks = format!("    check.options(options, [{}]);\n", keys.join(", "));
            if checks.len() > 111 {
                checks =
                    format!("    check.options(options, [\n      {},\n    ]);\n", keys.join(",\n      "));
            }
            let options: String =
                parameters.drain(first..).map(|option| format!("      {option};\n")).collect();
            format!("\n    {},\n    options: {{\n{options}    }} = {{}},\n  ", parameters.join(",\n    "))
        }
    };
    let arguments = [vec![format!("\"{}\"", word.name), input.into()], arguments].concat();
    let mut body = format!("    return make({});", arguments.join(", "));
    if body.len() > 110 {
        body = format!("    return make(\n      {},\n    );", arguments.join(",\n      "));
    }
    format!("\n  {comment}\n  {keyword}{name}({parameters}): Noise {{\n{checks}{body}\n  }}\n")
}

/// Its declaration, and the call that checks it.
fn parameter(word: &Word, &Parameter { name, key, kind, is_option }: &Parameter) -> (String, String) {
    let choices =
        if let Kind::Choice(names) = kind { format!("\"{}\"", names.join("\" | \"")) } else { String::new() };
    let gully_octaves = format!("number = {}", Kind::GULLY_OCTAVES);
    let (annotation, check) = match kind {
        Kind::Seed => ("Seed", "kind.seed"),
        Kind::Table => (r#"Seed | "original" | ArrayLike<number>"#, "kind.table"),
        Kind::Octaves => ("number", "kind.octaves"),
        Kind::Number(_) | Kind::Wide(_) => ("number", "kind.number"),
        Kind::Choice(_) => (&choices[..], "kind.choice"),
        Kind::Image => ("Image", "kind.image"),
        Kind::Outside => (r#""clamp" | "repeat" | number"#, "kind.outside"),
        Kind::Interpolation => (r#""linear" | "cubic" = "linear""#, "kind.choice"),
        Kind::GullyOctaves => (&gully_octaves[..], "kind.whole"),
        Kind::Axis => ("Axis", "kind.axis"),
        Kind::Axes => ("string | readonly Axis[]", "kind.axes"),
        Kind::Direction => (r#""x" | "y" | "z" | ArrayLike<number> = "z""#, "kind.direction"),
        Kind::Frequencies | Kind::Distances(_) => ("PerAxis", "kind.perAxis"),
        Kind::Periods => ("PerAxis", "kind.periods"),
        Kind::Flag => ("boolean", "kind.flag"),
        Kind::Interval => ("number | ArrayLike<number>", "kind.interval"),
        Kind::Lines => ("Lines", "kind.nested"),
        Kind::Stamps => ("readonly ArrayLike<number>[]", "kind.nested"),
        Kind::Pair => ("ArrayLike<number>", "kind.pair"),
        Kind::Points => ("readonly ArrayLike<number>[]", "kind.points"),
        Kind::Operand => ("Operand", "operand"),
        Kind::Amplitudes => ("ArrayLike<number>", "kind.list"),
        Kind::Width => ("number = 0", "kind.number"),
        Kind::Knots => ("readonly Knot[]", "knots"),
        Kind::Places => ("readonly ArrayLike<Operand>[]", "places"),
        Kind::Operands | Kind::Maps => ("readonly Operand[]", "operands"),
        Kind::MoreOperands => ("Operand[]", "operands"),
        Kind::Displacement => ("Noise | readonly Operand[]", "displacement"),
        Kind::Gain => ("Operand", "numberOrNoise"),
    };
    if is_option {
        return (format!("{key}?: {annotation}"), format!("kind.option(options.{key}, \"{key}\", {check})"));
    }
    let spread = if kind == Kind::MoreOperands { "..." } else { "" };
    // JavaScript has no arguments by name, so an error goes by the name that a recipe has.
    let label = if name == "name" { word.name } else { key };
    (format!("{spread}{key}: {annotation}"), format!("{check}({key}, \"{label}\")"))
}
