//! The methods of Python's `Noise`, as `ruff format` leaves them.

use lanenoise::vocabulary::{Kind, Methods, Parameter, Word, words};

use crate::wrapped;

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
    let parameters: Vec<String> = receiver.into_iter().chain(word.parameters.iter().map(parameter)).collect();
    let arguments: String = word.parameters.iter().map(|parameter| format!(", {}", parameter.name)).collect();
    let documentation = match &wrapped(&word.documentation().replace('`', "``"), 96)[..] {
        [line] => line.clone(),
        lines => lines.iter().map(|line| format!("{line}\n        ")).collect(),
    };
    let (name, parameters) = (word.name, parameters.join(", "));
    format!(
        "\n{decorator}    def {name}({parameters}) -> Noise:\n        \"\"\"{documentation}\"\"\"\n        return Noise(call(\"{name}\", {input}{arguments}))\n"
    )
}

fn parameter(&Parameter { name, kind, .. }: &Parameter) -> String {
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
        Kind::Pair => "Sequence[float]",
        Kind::Points => "Iterable[Sequence[float]] | NDArray[Any]",
        Kind::Operand | Kind::Gain => "Noise | float",
        Kind::Amplitudes => "Iterable[float]",
        Kind::Width => "float = 0",
        Kind::Knots | Kind::Places => "Rows",
        Kind::Operands | Kind::Maps => "Iterable[Noise | float]",
        Kind::Displacement => "Noise | Iterable[Noise | float]",
    };
    format!("{name}: {annotation}")
}
