//! Explains why a text is not TOML or JSON, in words that name the mistake and its cure.
//!
//! The real parsers alone decide what is valid. Once one has refused, each token up to the line that it refused is shown
//! to a table of hints. A hint looks only at the token, its neighbours and the bracket around it.

use super::spelling::{COMMA, EMPTY, odd_character, odd_number, shown};
use super::tokens::{Token, TokenKind, joins_digits, tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Toml,
    Json,
}

impl Syntax {
    /// What the text is read as.
    pub fn of(text: &str) -> Syntax {
        if text.trim_start().starts_with('{') { Syntax::Json } else { Syntax::Toml }
    }
}

/// Words that show what else a text is, by how they start.
const FOREIGN: &[(&[&str], &str)] = &[
    (
        &["```", "~~~"],
        "this is a Markdown code fence; delete this line, the closing one, and any text outside them",
    ),
    (&["<<<<<<<"], "this marks a merge conflict; keep one side, and delete the marks"),
    (&["---"], "this line is YAML or Markdown; delete it, and write TOML or JSON"),
    (
        &["\\rtf", "PK\u{3}\u{4}", "%PDF", "<!DOCTYPE", "<html", "<?xml"],
        "this is a formatted document; save the recipe as plain text",
    ),
    (&["&quot;", "&nbsp;"], "this is an HTML escape; write the character itself"),
];

/// A test and its message. In each table, the first that applies is given.
type Hint = (fn(&TokenContext) -> bool, &'static str);

/// For a token that is wrong wherever it stands.
#[rustfmt::skip]
const MISSPELT: &[Hint] = &[
    (|it| it.is_json && (it.is_foreign_comment() || it.this.kind == TokenKind::Comment), "JSON has no comments; delete this one, or write the recipe in TOML"),
    (|it| it.is_foreign_comment() && it.this.text != ";", "a comment starts with # in TOML; put one at the start of each of its lines"),
    (|it| it.is_word() && it.this.text.contains(';'), "a semicolon does not work here; delete it, start a comment with #, and put commas in a list"),
    (|it| it.is_word() && it.this.text.contains('`'), "backticks do not work here; write straight quotes, as in \"perlin\""),
    (|it| it.this.kind == TokenKind::Unclosed, "a closing quote is missing; add it"),
    (|it| it.is_json && it.this.text.starts_with('\''), "JSON has no single quotes; write double ones"),
];

/// For a token that cannot stand where it does. `THIS` stands for the token, and `LAST` for the one before it.
#[rustfmt::skip]
const MISPLACED: &[Hint] = &[
    (|it| it.is("]}") && it.bracket.is_none(), "this `THIS` closes nothing; delete it"),
    (|it| it.is("]") && !it.is_in_list() || it.is("}") && it.is_in_list(), "another bracket is still open at this `THIS`; close it first"),
    (|it| it.is_json && it.is("]}") && it.last.text == ",", "JSON has no comma after the last item; delete it"),
    (|it| it.place == Expected::Key && it.is_word() && it.is_json, "JSON's keys need quotes, as in \"THIS\""),
    (|it| it.place == Expected::Key && [">", "+", "*", "•", "$"].contains(&it.this.text), "delete the `THIS` at the start of each line"),
    (|it| it.place == Expected::Key && it.is_word() && !is_bare(it.this.text), NEEDS_QUOTES),
    (|it| it.place == Expected::Key && it.is("[{=:,"), "a key is missing before `THIS`; add one, or delete the mark"),
    (|it| it.place == Expected::AfterKey && it.is_json && !it.is(":"), "JSON has a colon after each key, as in `\"seed\": 1`"),
    (|it| it.place == Expected::AfterKey && !it.is_json && it.is(":"), "TOML has `=` after a key, not a colon, as in `seed = 1`"),
    (|it| it.place == Expected::AfterKey && it.is(",") && it.bracket.is_some(), "a list has square brackets, as in [0, 1]"),
    (|it| it.place == Expected::AfterKey && !it.is("=:") && !it.goes_on_with_key(), "`=` is missing after `LAST`: a setting is one name, `=` and a value, as in `seed = 1`; quote a name that has a space, and start a comment with #"),
    (|it| it.place == Expected::Value && it.is("\n#"), "a value is missing; write it after the `=`, on the same line"),
    (|it| it.place == Expected::Value && it.is("=:,}"), "a value is missing before this `THIS`; add one, or delete the mark"),
    (|it| it.place == Expected::AfterValue && !it.is_in_list() && joins_digits(it.tokens, it.at) && !it.is_before_key(), COMMA),
    (|it| it.place == Expected::AfterValue && it.is(",") && it.bracket.is_none(), "a comma does not work here; give each setting a line, and a list square brackets, as in [0, 1]"),
    (|it| it.place == Expected::AfterValue && !it.is(",]}") && it.bracket.is_some(), "a comma is missing after `LAST`; add one"),
    (|it| it.place == Expected::AfterValue && !it.is(",]}\n#"), "`THIS` is left over; delete it, give each setting a line, or start a comment with #"),
    // What is left for the very token that the parser refused.
    (|it| it.is_refused && it.this.kind == TokenKind::Quoted && it.this.text.contains('\\'), "a backslash in quotes starts an escape; write two, or none"),
    (|it| it.is_refused && it.place == Expected::Value && it.is_word() && !it.this.text.contains('-') && it.run_of(|token| !matches!(token.kind, TokenKind::Mark(_) | TokenKind::LineEnd | TokenKind::Comment)).len() == 1, "this number is too large"),
    (|it| it.is_refused && it.place == Expected::Key && !it.is("}\n#") && !it.this.text.split('.').any(str::is_empty), TWICE),
];

const NEEDS_QUOTES: &str =
    "a name with a space, or with anything but a to z, digits, _ and -, needs quotes, as in \"THIS\"";
const TWICE: &str = "this name appears twice; delete or rename one";

/// What should stand where a token does.
#[derive(Clone, Copy, PartialEq)]
enum Expected {
    Key,
    AfterKey,
    Value,
    AfterValue,
}

/// A token and its surroundings.
#[derive(Clone, Copy)]
struct TokenContext<'t> {
    tokens: &'t [Token<'t>],
    at: usize,
    this: Token<'t>,
    last: Token<'t>,
    /// The innermost that is open.
    bracket: Option<Token<'t>>,
    place: Expected,
    is_json: bool,
    is_refused: bool,
}

/// A line and a message for the first mistake that a hint knows, in a text that a parser has refused at this byte.
pub fn explain(text: &str, refused: usize) -> Option<(usize, String)> {
    let tokens = &tokens(text);
    // Something may have been put before the JSON.
    let start = tokens.iter().find(|token| token.text == "{" || token.text.eq_ignore_ascii_case("version"));
    let is_json = start.is_some_and(|token| token.text == "{");
    let last_line = tokens.iter().rfind(|token| token.start <= refused)?.line;
    let (mut place, mut open, mut last) =
        (if is_json { Expected::Value } else { Expected::Key }, Vec::new(), tokens[0]);
    let (mut at, mut found) = (0, None);
    while let Some(&this) = tokens.get(at).filter(|token| token.line <= last_line && found.is_none()) {
        let is_refused = (this.start..this.start + this.text.len()).contains(&refused);
        let context = TokenContext {
            tokens,
            at,
            this,
            last,
            bracket: open.last().copied(),
            place,
            is_json,
            is_refused,
        };
        at += 1;
        if context.is("\n") && (is_json || !open.is_empty())
            || context.is("#") && !is_json && !open.is_empty()
        {
            continue;
        }
        if context.is("[") && place == Expected::Key && open.is_empty() {
            let header =
                context.run_of(|token| !matches!(token.kind, TokenKind::LineEnd | TokenKind::Comment));
            found = header_hint(context, header, refused).map(|message| (this.line, message));
            (at, place) =
                (at + header.iter().rposition(|token| token.text == "]").unwrap_or(0), Expected::AfterValue);
            continue;
        }
        found = context.hint();
        match this.text {
            _ if found.is_some() => at -= 1,
            "[" | "{" => open.push(this),
            "]" | "}" => _ = open.pop(),
            _ => {}
        }
        (place, last) = (context.next_place(), this);
    }
    // A bracket that is never closed shows only on a later line.
    let depth = |depth: usize, token: &Token| match token.text {
        "[" | "{" => Some(depth + 1),
        "]" | "}" => Some(depth - 1).filter(|&depth| depth > 0),
        _ => Some(depth),
    };
    let unclosed = open.last().filter(|bracket| {
        tokens.get(at).is_none_or(|stop| stop.line > bracket.line)
            && tokens[at..].iter().try_fold(1, depth).is_some()
    });
    unclosed.map(|bracket| (bracket.line, never_closed(bracket))).or(found)
}

impl<'t> TokenContext<'t> {
    /// Whether the token is one of these marks. `#` stands for a comment.
    fn is(&self, marks: &str) -> bool {
        !matches!(self.this.kind, TokenKind::Word | TokenKind::Quoted | TokenKind::Unclosed)
            && marks.contains(self.this.text.chars().next().unwrap_or('\n'))
    }

    fn is_word(&self) -> bool {
        self.this.kind == TokenKind::Word
    }

    fn is_in_list(&self) -> bool {
        self.bracket.is_some_and(|bracket| bracket.text == "[")
    }

    fn is_before_key(&self) -> bool {
        self.tokens.get(self.at + 2).is_some_and(|next| next.text == "=")
    }

    /// As in `layers."my hills".seed`.
    fn goes_on_with_key(&self) -> bool {
        !self.is("\n#") && (self.last.text.ends_with('.') || self.this.text.starts_with('.'))
    }

    fn is_foreign_comment(&self) -> bool {
        let text = self.this.text;
        self.is_word()
            && (text.contains("//")
                || text.contains("/*")
                || ["<!--", "--", ";", "%"].iter().any(|it| text.starts_with(it)))
    }

    /// The tokens from this one on that pass a test.
    fn run_of(&self, passes: fn(&Token) -> bool) -> &'t [Token<'t>] {
        self.tokens[self.at..].split(|token| !passes(token)).next().unwrap_or_default()
    }

    fn next_place(&self) -> Expected {
        match (self.this.text, self.place) {
            ("[" | "=" | ":", _) => Expected::Value,
            (",", _) if self.is_in_list() => Expected::Value,
            _ if self.is("{,\n#") => Expected::Key,
            (_, Expected::Key | Expected::AfterKey) if !self.is("}") => Expected::AfterKey,
            _ => Expected::AfterValue,
        }
    }

    fn hint(self) -> Option<(usize, String)> {
        if let Some(message) = self.spelling().or_else(|| self.bare_value()) {
            return Some((self.this.line, message));
        }
        let &(_, hint) = MISPLACED.iter().find(|hint| hint.0(&self))?;
        // A mark that is missing or left over is at the end of the token before.
        let is_about_last = hint.contains("LAST") || self.is("]}") && self.last.text == ",";
        Some((if is_about_last { self.last.line } else { self.this.line }, self.worded(hint)))
    }

    fn worded(&self, hint: &str) -> String {
        if hint.contains("LAST") {
            hint.replace("LAST", &shown(self.last.text))
        } else {
            hint.replace("THIS", &shown(self.this.text))
        }
    }

    /// What is wrong with the token itself, wherever it stands.
    fn spelling(&self) -> Option<String> {
        let text = self.this.text;
        let foreign =
            FOREIGN.iter().find(|(starts, _)| self.is_word() && starts.iter().any(|it| text.starts_with(it)));
        foreign
            .map(|it| it.1.into())
            .or_else(|| match self.this.kind {
                TokenKind::Word | TokenKind::Unclosed => odd_character(text),
                _ => text.matches(|c: char| c.is_ascii_control()).find_map(odd_character),
            })
            .or_else(|| MISSPELT.iter().find(|hint| hint.0(self)).map(|hint| hint.1.into()))
    }

    /// The first such mistake in some tokens.
    fn spelling_of(&self, tokens: &[Token<'t>]) -> Option<String> {
        tokens.iter().find_map(|&this| TokenContext { this, ..*self }.spelling())
    }

    /// What is wrong with a value that has no quotes.
    fn bare_value(&self) -> Option<String> {
        let words = Some(self.run_of(|token| token.kind == TokenKind::Word))
            .filter(|_| self.is_word() && self.place == Expected::Value)?;
        let text = phrase(words);
        let is_valid = match self.is_json {
            true => serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok(),
            false => toml::de::ValueDeserializer::parse(&text).is_ok(),
        };
        self.spelling_of(words).or_else(|| {
            Some(match &text.to_lowercase()[..] {
                _ if is_valid => return None,
                "null" | "none" | "nil" => EMPTY.into(),
                _ if joins_digits(self.tokens, self.at.wrapping_sub(1)) => COMMA.into(),
                "true" | "false" | "yes" | "no" | "on" | "off" => "write true or false, in lower case".into(),
                _ if text.starts_with('(') => {
                    "round brackets do not work here; a list has square ones, as in [0, 1]".into()
                }
                _ => odd_number(&text)
                    .unwrap_or_else(|| format!("a name needs quotes, as in \"{}\"", shown(&text))),
            })
        })
    }
}

/// What is wrong with a line such as `[layers.hills]`.
fn header_hint<'t>(context: TokenContext<'t>, line: &[Token<'t>], refused: usize) -> Option<String> {
    context.spelling_of(line).or_else(|| {
        let Some(end) = line.iter().rposition(|token| token.text == "]") else {
            return Some(never_closed(&line[0]));
        };
        let name = &line[1..end];
        let are_apart = |pair: &[Token]| !pair[0].text.ends_with('.') && !pair[1].text.starts_with('.');
        if name.windows(2).any(are_apart)
            || name.iter().any(|it| it.kind != TokenKind::Quoted && !is_bare(it.text))
        {
            let name = phrase(name);
            return Some(
                NEEDS_QUOTES
                    .replace("THIS", &shown(name.split_once('.').map_or(&name[..], |(_, layer)| layer))),
            );
        }
        let is_whole = !name.is_empty() && !phrase(name).split('.').any(str::is_empty);
        (is_whole && (line[0].start..line[end].start).contains(&refused)).then(|| TWICE.into())
    })
}

fn never_closed(bracket: &Token) -> String {
    format!(
        "this `{}` is never closed; add its `{}`",
        bracket.text,
        if bracket.text == "[" { ']' } else { '}' }
    )
}

/// Whether TOML takes it as a key without quotes.
fn is_bare(key: &str) -> bool {
    key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
}

fn phrase(tokens: &[Token]) -> String {
    let text: String =
        tokens.iter().flat_map(|token| [if token.spaced { " " } else { "" }, token.text]).collect();
    text.trim().into()
}
