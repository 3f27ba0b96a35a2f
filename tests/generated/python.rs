//! The methods of Python's `Noise`, as `ruff format` leaves them.

use lanenoise::vocabulary::{Kind, Methods, Parameter, Word, words};

use crate::wrapped;

/// Of a line, as `pyproject.toml` has it.
const WIDTH: usize = 110;

pub fn methods() -> String {
    let all: String = words().filter(|word| word.methods == Methods::All).map(method).collect();
    all + "\n"
}

fn method(word: &Word) -> String {
    let (decorator, receiver, input) = if word.has_input() {
        ("", Some("self".into()), "self")
    } else {
        ("    @staticmethod\n", None, "None")
    };
    let mut parameters: Vec<String> =
        receiver.into_iter().chain(word.parameters.iter().map(parameter)).collect();
    if let Some(first) = word.parameters.iter().position(|parameter| parameter.is_option) {
        parameters.insert(first + usize::from(word.has_input()), "*".into());
    }
    let names = word.parameters.iter().map(|parameter| parameter.name.into());
    let arguments: Vec<String> =
        [format!("\"{}\"", word.name), input.into()].into_iter().chain(names).collect();
    let documentation = match &wrapped(&word.documentation().replace('`', "``"), 96)[..] {
        [line] => line.clone(),
        lines => lines.iter().map(|line| format!("{line}\n        ")).collect(),
    };
    let head = fitted(&format!("def {}(", word.name), &parameters, ") -> Noise:", 4);
    let mut body = format!("        return Noise(call({}))", arguments.join(", "));
    if body.len() > WIDTH {
        body = format!("        return Noise(\n{}\n        )", fitted("call(", &arguments, ")", 12));
    }
    format!("\n{decorator}{head}\n        \"\"\"{documentation}\"\"\"\n{body}\n")
}

/// Some items in brackets: on one line if they fit, and else one to a line.
fn fitted(start: &str, items: &[String], end: &str, indent: usize) -> String {
    let margin = " ".repeat(indent);
    let line = format!("{margin}{start}{}{end}", items.join(", "));
    let lines: String = items.iter().map(|item| format!("{margin}    {item},\n")).collect();
    if line.len() <= WIDTH { line } else { format!("{margin}{start}\n{lines}{margin}{end}") }
}

fn parameter(&Parameter { name, kind, is_option, .. }: &Parameter) -> String {
    let annotation = match kind {
        Kind::MoreOperands => return format!("*{name}: Noise | float"),
        Kind::Seed | Kind::Octaves => "int",
        Kind::Table => "Table",
        Kind::Number(_) | Kind::Wide(_) => "float",
        Kind::Choice(_) => "str",
        Kind::Image => "ArrayLike",
        Kind::Outside => "str | float",
        Kind::Interpolation => r#"str = "linear""#,
        Kind::GullyOctaves => return format!("{name}: int = {}", Kind::GULLY_OCTAVES),
        Kind::Axis => "Axis",
        Kind::Axes => "Iterable[int | str]",
        Kind::Direction => "Direction | None = None",
        Kind::Frequencies | Kind::Distances(_) => "float | Sequence[float]",
        Kind::Periods => "int | Sequence[int]",
        Kind::Flag => return format!("{name}: bool = False"),
        Kind::Interval => "float | Sequence[float]",
        Kind::Lines => "Lines",
        Kind::Stamps => "Iterable[Sequence[float]] | NDArray[Any]",
        Kind::Pair => "Sequence[float]",
        Kind::Points => "Iterable[Sequence[float]] | NDArray[Any]",
        Kind::Operand | Kind::Gain => "Noise | float",
        Kind::Amplitudes => "Iterable[float]",
        Kind::Width => "float = 0",
        Kind::Knots | Kind::Places => "Rows",
        Kind::Operands | Kind::Maps => "Iterable[Noise | float]",
        Kind::Displacement => "Noise | Iterable[Noise | float]",
    };
    format!("{name}: {annotation}{}", if is_option { " | None = None" } else { "" })
}
