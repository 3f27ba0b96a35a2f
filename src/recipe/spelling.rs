//! What is wrong with one word or number, as people paste them from code, chats and word processors.

pub const COMMA: &str =
    "a comma in a number is ambiguous; write a decimal point, as in 0.5, and no thousands separators";

pub const EMPTY: &str = "a setting cannot be empty; leave its key out";

/// Users' text, cut short and safe to show on a terminal.
pub fn shown(text: &str) -> String {
    let escaped = |c: char| if "\"'\\".contains(c) { c.to_string() } else { c.escape_debug().to_string() };
    text.chars().take(60).map(escaped).collect()
}

/// The first character that looks like another, or like nothing at all.
pub fn odd_character(text: &str) -> Option<String> {
    text.chars().find_map(|c| {
        let code = format!("U+{:04X}", u32::from(c));
        Some(match c {
            '“' | '”' | '‘' | '’' | '„' | '‚' | '«' | '»' | '″' | '′' | '´' => {
                "curly quotes do not work here; write straight ones, as in \"perlin\"".into()
            }
            '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{FE63}' | '\u{FF0D}' => {
                format!("`{c}` ({code}) is a typographic dash, not a minus sign; write a plain hyphen, as in -0.5")
            }
            '\u{A0}' | '\u{202F}' => format!("there is a no-break space ({code}); write a plain one, or none within a number"),
            '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}' => {
                format!("there is an invisible, zero-width character ({code}); delete it, or type the line again")
            }
            '\u{FF01}'..='\u{FF5E}' => {
                format!("`{c}` ({code}) is a full-width character; write `{}`", char::from((u32::from(c) - 0xFEE0) as u8))
            }
            '÷' | '⁄' | '∕' | '¼'..='¾' | '⅐'..='⅞' => {
                format!("`{c}` does not work in a number; write a fraction with a slash and in quotes, as in \"1/256\"")
            }
            '…' => "`…` stands for something that was left out; write it in full".into(),
            ' ' | '\t' | '\n' => return None,
            _ if c.is_control() => format!("there is a control character ({code}); delete it"),
            _ if c.is_whitespace() => format!("there is an unusual space ({code}); write a plain one, or none within a number"),
            _ => return None,
        })
    })
}

/// What is wrong with text that is meant as a number, if that can be told.
pub fn odd_number(text: &str) -> Option<String> {
    let (text, quoted) = (text.trim(), shown(text.trim()));
    let unsigned = text.trim_start_matches(['-', '+']).trim_start();
    let sign = if text.starts_with('-') { "-" } else { "" };
    if !unsigned.trim_start_matches(['.', '(']).starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let is_number = |text: &str| text.trim().parse::<f64>().is_ok();
    let digits: String = unsigned.chars().filter(|c| !" '_".contains(*c)).collect();
    let groups = || unsigned.split([' ', '\'', '_']);
    // The longest start that is a number; what follows is a suffix.
    let end = (1..=unsigned.len().min(60)).rev().find(|&end| unsigned.get(..end).is_some_and(is_number));
    let (number, suffix) = unsigned.split_at(end.unwrap_or(0));
    let (number, suffix) = (format!("{sign}{number}"), suffix.trim());
    Some(match () {
        () if text.contains(',') => COMMA.into(),
        () if text.split_once('/').is_some_and(|(above, below)| is_number(above) && is_number(below)) => {
            format!("a fraction needs quotes, as in \"{quoted}\"")
        }
        () if text.starts_with('(') => {
            "round brackets do not work here; a list has square ones, as in [0, 1]".into()
        }
        () if is_number(&digits)
            && groups().count() > 1
            && groups()
                .skip(1)
                .all(|group| group.split('.').next().is_some_and(|whole| whole.len() == 3)) =>
        {
            format!(
                "`{quoted}` has a space or a separator between its thousands; write {sign}{}",
                shown(&digits)
            )
        }
        () if unsigned.contains(' ') && unsigned.split_whitespace().all(is_number) => {
            format!(
                "`{quoted}` has a space between digits; take it out, or put a comma between the numbers of a list"
            )
        }
        () if suffix.starts_with('.') => {
            format!(
                "`{quoted}` has more than one point; write no thousands separators, and a range as in [0, 1]"
            )
        }
        () if suffix == "%" => format!("`{quoted}` has a percent sign as a suffix; write \"{number}/100\""),
        () if suffix.contains(['+', '-', '*', '/', '^', '×', '<']) => {
            format!("`{quoted}` is arithmetic; write its result, or one fraction such as \"1/256\"")
        }
        () if !suffix.is_empty() => {
            format!("`{quoted}` has the suffix `{}`; write just {number}", shown(suffix))
        }
        () if unsigned.starts_with('.') => {
            format!("`{quoted}` is missing a digit before the point; write {sign}0{unsigned}")
        }
        () if unsigned
            .split_once('.')
            .is_some_and(|(_, rest)| !rest.starts_with(|c: char| c.is_ascii_digit())) =>
        {
            format!("`{quoted}` is missing a digit after the point; write {}", number.replace('.', ".0"))
        }
        () if unsigned.starts_with('0') && unsigned[1..].starts_with(|c: char| c.is_ascii_digit()) => {
            format!("`{quoted}` has a leading zero; write {}", number.parse::<f64>().ok()?)
        }
        () if number != text => format!("`{quoted}` has a stray sign or space; write {number}"),
        () => return None,
    })
}

/// Of the choices in a message. It is enough for all of a layer's keys.
const MOST_LISTED: usize = 80;

/// What other libraries and tools call some keys, and those keys.
const SYNONYMS: [(&[&str], &[&str]); 21] = [
    (&["translate", "translation", "move", "origin", "pan"], &["shift"]),
    (&["scale", "zoom"], &["frequency", "amplitude"]),
    (&["freq", "wavelength"], &["frequency"]),
    (&["persistence", "roughness"], &["gain"]),
    (&["detail", "octave_count"], &["octaves"]),
    (&["amp", "height", "strength", "weight"], &["amplitude"]),
    (&["bias"], &["offset"]),
    (&["rotation", "angle"], &["rotate"]),
    (&["distortion", "domain_warp", "turbulence", "displace"], &["warp"]),
    (&["type", "noise_type", "generator", "kind"], &["noise"]),
    (&["file", "texture", "heightmap", "dem"], &["image"]),
    (&["expr", "expression"], &["formula"]),
    (&["input", "source"], &["from"]),
    (&["wrap", "repeat", "seamless"], &["tile", "outside"]),
    (&["lod"], &["finest"]),
    (&["erosion", "erode"], &["gullies"]),
    (&["road", "line", "polyline", "polygon", "outline"], &["path"]),
    (&["stamp", "instances", "splat", "decal"], &["stamps"]),
    (&["smoothing", "soften", "gaussian"], &["blur"]),
    (&["slope", "max_grade", "max_slope"], &["grade"]),
    (&["endian", "endianness", "order"], &["byte_order"]),
];

/// Names those of the `keys` for which this is another word, if there are any.
pub fn synonym(name: &str, keys: &[&str]) -> Option<String> {
    let (_, meant) =
        SYNONYMS.iter().find(|(others, meant)| others.contains(&name) && keys.contains(&meant[0]))?;
    Some(format!("did you mean `{}`?", meant.join("` or `")))
}

/// Names the likely meanings of a misspelt name, or else the choices, nearest first.
pub fn suggest(name: &str, choices: &[&str]) -> String {
    let short = |text: &str| text.chars().take(40).collect::<String>();
    let mut ranked: Vec<(usize, &str)> =
        choices.iter().map(|&choice| (strsim::osa_distance(&short(name), &short(choice)), choice)).collect();
    ranked.sort_unstable();
    let quoted = |&(_, choice): &(usize, &str)| format!("`{}`", shown(choice));
    match ranked.first() {
        // Two typing mistakes in a name of three letters make another name.
        Some(&(least, _)) if least <= if name.chars().count() > 3 { 2 } else { 1 } => {
            let nearest = ranked.iter().take(3).filter(|choice| choice.0 == least);
            format!("did you mean {}?", nearest.map(quoted).collect::<Vec<_>>().join(" or "))
        }
        _ => {
            let listed: Vec<String> = ranked.iter().take(MOST_LISTED).map(quoted).collect();
            let more = if ranked.len() > MOST_LISTED {
                format!(", and {} more", ranked.len() - MOST_LISTED)
            } else {
                String::new()
            };
            format!("expected one of {}{more}", listed.join(", "))
        }
    }
}
