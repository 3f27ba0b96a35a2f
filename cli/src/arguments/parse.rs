//! Numbers and lists as people type them.

use std::ffi::OsString;
use std::ops::{Deref, RangeInclusive};

/// One to four values, x first.
#[derive(Clone, Debug)]
pub struct Axes<T>(Vec<T>);

impl<T> Deref for Axes<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Copy> Axes<T> {
    pub fn padded(&self, missing: T) -> [T; 4] {
        std::array::from_fn(|axis| self.get(axis).copied().unwrap_or(missing))
    }
}

type Parsed<T> = Result<T, String>;

/// Puts a space before each negative number or list, so that it is not taken for a flag. The
/// parsers here trim it off again.
pub fn shield_negatives(arguments: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut is_path = false;
    arguments.map(move |argument| {
        let text = argument.to_str().unwrap_or_default();
        let negative = text.strip_prefix('-').is_some_and(|rest| {
            rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') || rest.starts_with("inf")
        });
        let shield =
            !std::mem::replace(&mut is_path, ["-o", "--output", "--recipe"].contains(&text)) && negative;
        if shield { format!(" {text}").into() } else { argument }
    })
}

fn list<T>(text: &str, separators: &[char], item: impl Fn(&str) -> Parsed<T>) -> Parsed<Axes<T>> {
    let items = text.split(separators).map(item).collect::<Parsed<Vec<T>>>().map_err(|error| {
        // Perhaps it is a list with another mark between its numbers.
        let parts: Vec<&str> =
            text.split([',', ';', 'x', 'X', '×', '*', ' ']).filter(|part| !part.is_empty()).collect();
        match parts.len() > 1
            && !text.contains(separators)
            && parts.iter().all(|part| any_number(part).is_ok())
        {
            true => format!(
                "put `{}` between the axes, as in {}, and nothing between a number's thousands",
                separators[0],
                parts.join(&separators[0].to_string())
            ),
            false => error,
        }
    })?;
    if items.len() > 4 {
        Err(format!("there are at most four axes, not {}", items.len()))
    } else {
        Ok(Axes(items))
    }
}

/// With a hyphen for a typographic minus sign.
fn plain(text: &str) -> String {
    text.trim().replace(['−', '–'], "-")
}

fn any_number(text: &str) -> Parsed<f64> {
    let text = &plain(text);
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    match (above.trim().parse::<f64>(), below.trim().parse::<f64>()) {
        (Ok(above), Ok(below)) => Ok(above / below),
        _ => Err(format!("expected a number such as 0.01 or 1/256, but found {:?}", text.trim())),
    }
}

pub fn number(text: &str) -> Parsed<f64> {
    any_number(text).and_then(|number| {
        if number.is_finite() { Ok(number) } else { Err(format!("{} is not finite", text.trim())) }
    })
}

/// One or more, with commas between them.
#[derive(Clone, Debug)]
pub struct Numbers(pub Vec<f64>);

pub fn numbers(text: &str) -> Parsed<Numbers> {
    text.split(',').map(number).collect::<Parsed<_>>().map(Numbers)
}

pub fn percent(text: &str) -> Parsed<f64> {
    let percent = number(text.trim().trim_end_matches('%'))?;
    if (0.0..=100.0).contains(&percent) {
        Ok(percent)
    } else {
        Err(format!("expected a percentage from 0 to 100, but found {percent}"))
    }
}

/// The numbers of axes, from their names.
pub fn axis_names(text: &str) -> Parsed<Axes<usize>> {
    let axes = list(text, &[','], |name| {
        let axis = ["x", "y", "z", "w"].iter().position(|axis| name.trim().eq_ignore_ascii_case(axis));
        axis.ok_or_else(|| format!("expected axes such as x,z, but found {:?}", name.trim()))
    })?;
    match (1..axes.len()).any(|i| axes[..i].contains(&axes[i])) {
        true => Err("an axis is listed twice".into()),
        false => Ok(axes),
    }
}

pub fn position(text: &str) -> Parsed<Axes<f64>> {
    list(text, &[','], any_number)
}

pub fn frequencies(text: &str) -> Parsed<Axes<f32>> {
    if text
        .trim()
        .trim_start_matches('-')
        .strip_prefix("0,")
        .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
    {
        return Err(
            "this may be a decimal comma; write a point, as in 0.01, or start a list of axes with 0.0".into(),
        );
    }
    list(text, &[','], |text| number(text).map(|number| number as f32))
}

pub fn whole<T: std::str::FromStr<Err = std::num::ParseIntError>>(text: &str) -> Parsed<T> {
    let signed = "-1".parse::<T>().is_ok();
    plain(text).parse().map_err(|error| {
        format!(
            "expected a whole number{}, but found {:?}: {error}",
            if signed { "" } else { " from 0 up" },
            text.trim()
        )
    })
}

/// The library refuses any other count that is out of range.
pub fn octaves(text: &str) -> Parsed<u32> {
    let most = lanenoise::Noise::MAX_OCTAVES;
    whole(text).map_err(|_| format!("expected a whole number from 1 to {most}, but found {:?}", text.trim()))
}

pub fn wholes<T: std::str::FromStr<Err = std::num::ParseIntError>>(text: &str) -> Parsed<Axes<T>> {
    list(text, &[','], whole)
}

pub fn size(text: &str) -> Parsed<Axes<usize>> {
    list(text, &['x', 'X', '×'], |text| {
        whole(text)
            .and_then(|size| if size == 0 { Err("a size must be at least 1".into()) } else { Ok(size) })
    })
}

pub fn flat_size(text: &str) -> Parsed<[usize; 2]> {
    let size = size(text)?;
    size[..].try_into().map_err(|_| format!("expected two sizes, such as {0}x{0}", size[0]))
}

pub fn range(text: &str) -> Parsed<(f32, f32)> {
    match list(text, &[','], |text| number(text).map(|number| number as f32))?[..] {
        [low, high] if low < high && (high - low).is_finite() => Ok((low, high)),
        _ => Err("expected LO,HI with LO below HI, such as -0.5,1".into()),
    }
}

/// `X0-X1,Y0-Y1`, ends included; a single number stands for itself.
pub fn rectangle(text: &str) -> Parsed<[RangeInclusive<usize>; 2]> {
    let span = |text: &str| {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        Ok(whole(first)?..=whole(last)?)
    };
    match list(text, &[','], span).as_deref() {
        Ok([x, y]) if !x.is_empty() && !y.is_empty() => Ok([x.clone(), y.clone()]),
        _ => Err("expected the first and last tile along x and y, such as 0-3,4-7".into()),
    }
}

/// A parameter's name, and the text of its value.
pub fn setting(text: &str) -> Parsed<(String, String)> {
    let (name, value) = text.split_once('=').ok_or("it must be a name, = and a number, as in sea=12")?;
    Ok((name.into(), value.into()))
}
