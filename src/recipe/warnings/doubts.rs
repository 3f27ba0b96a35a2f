//! The doubts that show in a recipe's text and keys.

use super::warning::{Warning, WarningKind};
use crate::describe::noise::Definition;
use crate::error::AXES;
use crate::recipe::entry::{Mistake, fold};
use crate::recipe::layers::NamedLayer;
use crate::recipe::spelling::shown;
use crate::recipe::tokens::{TokenKind, joins_digits, tokens};
use crate::recipe::value::Value;
use crate::steps::image::source::ImageSource;

/// Lists in which `0,5` is two numbers, but looks like one.
pub fn decimal_commas(text: &str) -> Vec<Warning> {
    let tokens = tokens(text);
    let (mut key, mut commas, mut found) = (String::new(), Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Mark('=' | ':') if at > 0 => {
                key = fold(
                    tokens[at - 1].text.trim_matches(['"', '\'']).rsplit('.').next().unwrap_or_default(),
                );
            }
            TokenKind::Mark('[') => commas.clear(),
            TokenKind::Mark(',') => commas.push(at),
            TokenKind::Mark(']') => {
                // Someone who puts a space after other commas, and not after this one, means something by it.
                let spaces = commas.iter().any(|&comma| tokens[comma + 1].spaced);
                let doubtful = |&comma: &usize| {
                    joins_digits(&tokens, comma)
                        && match &key[..] {
                            "table" => false,
                            "add" | "subtract" | "multiply" | "min" | "max" => true,
                            "frequency" => spaces || tokens[comma - 1].text == "0" && commas.len() == 1,
                            _ => spaces,
                        }
                };
                if let Some(comma) = commas.iter().copied().find(doubtful) {
                    let [whole, part] = [comma - 1, comma + 1].map(|at| shown(tokens[at].text));
                    let message = format!(
                        "`{whole},{part}` is read as two numbers; write {whole}.{part} for one, or put a space after the comma"
                    );
                    found.push(Warning {
                        kind: WarningKind::DecimalComma,
                        line: tokens[comma].line,
                        layer: None,
                        message,
                    });
                }
                commas.clear();
            }
            _ => {}
        }
    }
    found
}

/// A list of frequencies that leaves out an axis, which then keeps a frequency of 1.
pub fn missing_frequency(layer: &NamedLayer, dimensions: usize) -> Option<Mistake> {
    let entry = layer.table().ok()?.get("frequency")?.clone();
    let Value::List(list) = entry.value else { return None };
    let axis = AXES[..dimensions.min(4)].get(list.len())?;
    Some(entry.mistake(format!(
        "the list has no entry for {axis}, which keeps a frequency of 1; add one, or give all axes one number without brackets"
    )))
}

/// A file with a hard edge, which is stretched with a filter that nobody chose.
pub fn overshoot(layer: &NamedLayer) -> Option<Mistake> {
    let table = layer.table().ok().filter(|table| table.get("filter").is_none())?;
    let entry = table.get("image").filter(|_| table.get("span").or(table.get("frequency")).is_some())?;
    let mut noise = &layer.noise;
    while let Definition::Step(input, _) = &*noise.node {
        noise = input;
    }
    let Definition::Extension(source) = &*noise.node else { return None };
    let ImageSource { pixels, .. } = source.downcast()?;
    // In a tiny image, any neighbours differ by much of the range.
    let is_hard =
        pixels.samples.len() >= 256 && pixels.steps.iter().any(|&step| step > 0.75 * pixels.range.width());
    (is_hard && pixels.origin.is_some()).then(|| {
        entry.mistake(
            "the image has hard edges, beside which the default filter leaves a moat and a rim of up to 15% of their height; write `filter = \"smooth\"`, or `filter = \"cubic\"` to keep them",
        )
    })
}
