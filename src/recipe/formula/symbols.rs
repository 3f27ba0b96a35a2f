//! Cuts a formula into numbers, names and signs.

use crate::recipe::spelling::{odd_character, shown};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SymbolKind {
    Number(f64),
    Name,
    /// The symbol's text says which.
    Sign,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Symbol<'a> {
    pub kind: SymbolKind,
    pub text: &'a str,
    /// In bytes.
    pub start: usize,
}

/// What is wrong, and at which byte.
pub struct Flaw {
    pub at: usize,
    pub message: String,
}

pub fn is_in_name(c: char) -> bool {
    (c.is_alphanumeric() || c == '_')
        && !"²³".contains(c)
        && odd_character(c.encode_utf8(&mut [0; 4])).is_none()
}

/// The symbol that starts at byte `from`, or after the spaces there.
pub fn next(formula: &str, from: usize) -> Result<Symbol<'_>, Flaw> {
    let rest = formula[from..].trim_start_matches([' ', '\t', '\n', '\r']);
    let start = formula.len() - rest.len();
    let symbol = |kind, len: usize| Ok(Symbol { kind, text: &rest[..len], start });
    let flaw = |message: String| Err(Flaw { at: start, message });
    match rest.chars().next() {
        None => symbol(SymbolKind::End, 0),
        Some('0'..='9' | '.') => match number(rest) {
            Ok((value, len)) => symbol(SymbolKind::Number(value), len),
            Err(message) => flaw(message),
        },
        Some('^' | '*' | '²' | '³') if !rest.starts_with('*') || rest.starts_with("**") => {
            flaw("there is no sign for a power; write pow(a, b)".into())
        }
        Some('<' | '>') if rest[1..].starts_with('=') => symbol(SymbolKind::Sign, 2),
        Some('=' | '!') if rest[1..].starts_with('=') => flaw(format!(
            "`{}` does not work in a formula; values are seldom exactly equal, so compare as in abs(a - b) < 0.001",
            &rest[..2]
        )),
        Some('+' | '-' | '*' | '/' | '%' | '<' | '>' | '(' | ')' | ',') => symbol(SymbolKind::Sign, 1),
        Some(c) if is_in_name(c) => {
            symbol(SymbolKind::Name, rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()))
        }
        Some(c) => flaw(stray(c)),
    }
}

/// The names in a formula, in lower case, as far as it can be read.
pub fn names_in(formula: &str) -> Vec<String> {
    let after = |symbol: &Symbol| next(formula, symbol.start + symbol.text.len()).ok();
    let symbols = std::iter::successors(next(formula, 0).ok(), after)
        .take_while(|symbol| symbol.kind != SymbolKind::End);
    symbols
        .filter(|symbol| symbol.kind == SymbolKind::Name)
        .map(|symbol| symbol.text.to_lowercase())
        .collect()
}

/// The number at the start of `text`, and its length.
fn number(text: &str) -> Result<(f64, usize), String> {
    let mut before = ' ';
    let ends = |c: char| {
        let is_exponents_sign = matches!((std::mem::replace(&mut before, c), c), ('e' | 'E', '+' | '-'));
        !(is_in_name(c) || c == '.' || is_exponents_sign)
    };
    let word = &text[..text.find(ends).unwrap_or(text.len())];
    // Through `f64`, as every number in a recipe is read.
    match word.parse::<f64>() {
        Ok(number) if (number as f32).is_finite() => Ok((number, word.len())),
        Ok(_) => Err(format!("`{}` is too large; the largest number is 3.4e38", shown(word))),
        Err(_) if word.starts_with('.') && !word[1..].starts_with(|c: char| c.is_ascii_digit()) => {
            Err("a point belongs in a number; write a function as in sin(x), with nothing before it".into())
        }
        Err(_) => Err(format!(
            "`{}` is not a number; write one as in 0.5 or 1e-3, with no suffix, and a product as in 2 * x",
            shown(word)
        )),
    }
}

fn stray(c: char) -> String {
    let cure = match c {
        '×' | '·' | '⋅' | '∗' => "write a product as a * b",
        '÷' | '⁄' | '∕' => "write a quotient as a / b",
        '≤' => "write <=",
        '≥' => "write >=",
        '?' | ':' => "choose with if(test, a, b)",
        '&' => "write min(a, b) where both tests must hold",
        '!' => "write 1 - (test) where a test must fail",
        '=' => "write only what follows it",
        '[' | ']' | '{' | '}' => "write round brackets",
        '|' => "write a magnitude as abs(a), and max(a, b) where either test must hold",
        '√' => "write a root as sqrt(a)",
        '\'' | '"' | '`' => "write a layer's name without quotes",
        '#' => "put a comment after the closing quote",
        ';' => "put commas between operands, and nothing at the end",
        _ => match odd_character(&c.to_string()) {
            Some(hint) => return hint,
            None => "it has numbers, names, functions, round brackets and + - * / % < <= > >=",
        },
    };
    format!("`{}` does not work in a formula; {cure}", shown(&c.to_string()))
}
