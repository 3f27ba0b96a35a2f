//! Splits TOML or JSON into tokens, and never fails. It serves only to explain mistakes.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind {
    /// In straight quotes.
    Quoted,
    /// The same, but never closed.
    Unclosed,
    Comment,
    /// One of `MARKS`.
    Mark(char),
    LineEnd,
    /// Anything else, up to the next space or token.
    Word,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: TokenKind,
    pub text: &'t str,
    /// The place of its first byte.
    pub start: usize,
    pub line: usize,
    /// Whether a space or a line's end comes before it.
    pub spaced: bool,
}

impl Token<'_> {
    /// Whether it could be the digits on one side of a decimal comma.
    pub fn is_whole_number(&self) -> bool {
        let digits = self.text.strip_prefix('-').unwrap_or(self.text);
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    }
}

const MARKS: &str = "[]{}=:,";

/// The last is always a line's end, which is empty if the text has none there.
pub fn tokens(whole: &str) -> Vec<Token<'_>> {
    let (mut all, mut text, mut line) = (Vec::<Token>::new(), whole, 1);
    loop {
        let rest = text.trim_start_matches([' ', '\t']);
        let spaced =
            rest.len() < text.len() || all.last().is_some_and(|last| last.kind == TokenKind::LineEnd);
        let (kind, len) = match rest.chars().next() {
            None => (TokenKind::LineEnd, 0),
            Some('\n') => (TokenKind::LineEnd, 1),
            Some('#') => (TokenKind::Comment, rest.find('\n').unwrap_or(rest.len())),
            Some('"' | '\'') => quoted(rest),
            Some(mark) if MARKS.contains(mark) => (TokenKind::Mark(mark), 1),
            Some(_) => (
                TokenKind::Word,
                rest.find(|c| MARKS.contains(c) || " \t\n#\"".contains(c)).unwrap_or(rest.len()),
            ),
        };
        all.push(Token { kind, text: &rest[..len], start: whole.len() - rest.len(), line, spaced });
        if len == 0 {
            return all;
        }
        line += rest[..len].matches('\n').count();
        text = &rest[len..];
    }
}

/// The kind and length of the string at the start of `text`.
fn quoted(text: &str) -> (TokenKind, usize) {
    let bytes = text.as_bytes();
    let quote = &bytes[..if bytes.starts_with(&[bytes[0]; 3]) { 3 } else { 1 }];
    let mut at = quote.len();
    while at < bytes.len() && (quote.len() == 3 || bytes[at] != b'\n') {
        if bytes[at..].starts_with(quote) {
            return (TokenKind::Quoted, at + quote.len());
        }
        at += if bytes[at] == b'\\' && quote[0] == b'"' { 2 } else { 1 };
    }
    (TokenKind::Unclosed, at.min(bytes.len()))
}

/// Whether the digits at `comma` read as one number with a comma in it, such as `0,5`.
pub fn joins_digits(tokens: &[Token], comma: usize) -> bool {
    matches!(
        tokens.get(comma.wrapping_sub(1)..).and_then(<[_]>::first_chunk),
        Some([before, mark, after]) if mark.kind == TokenKind::Mark(',') && before.is_whole_number()
            && !mark.spaced && !after.spaced && after.is_whole_number() && !after.text.starts_with('-')
    )
}
