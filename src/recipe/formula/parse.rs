//! From a formula's symbols to what it stands for.
//!
//! What waits for an operand is kept on a stack of its own, so that deep brackets need no more of the thread's.

use std::ops::RangeInclusive;

use super::symbols::{self, Flaw, Symbol, SymbolKind, is_in_name};
use crate::recipe::entry::{Mistake, fold};
use crate::recipe::spelling::{shown, suggest};
use crate::vocabulary::{self, Word, words};

const MAX_CHARACTERS: usize = 10_000;
/// Of brackets and calls.
const MAX_NESTING: usize = 64;

/// The precedence of `<` and its kin, which bind least.
const COMPARISON: u8 = 1;

/// What a formula is made into.
pub trait Builder {
    /// A result so far.
    type Term;
    /// What its names stand for.
    const NAMED: &'static str;

    /// A number, with the text that it was read from.
    fn number(&mut self, text: &str, value: f64) -> Self::Term;
    /// What a name in lower case stands for, if anything.
    fn name(&mut self, name: &str) -> Option<Result<Self::Term, Fault>>;
    fn names(&self) -> Vec<&str>;
    /// It is given as many terms as the word takes, in the order of the formula.
    fn call(&mut self, word: &Word, terms: Vec<Self::Term>) -> Result<Self::Term, String>;
}

pub enum Fault {
    /// In the formula, with its column.
    Own(String),
    /// In using a layer that it names.
    OfLayer(Mistake),
}

pub fn read<B: Builder>(formula: &str, builder: &mut B) -> Result<B::Term, Fault> {
    if formula.chars().nth(MAX_CHARACTERS).is_some() {
        return Err(Fault::Own(format!(
            "a formula may have at most {MAX_CHARACTERS} characters; split it among several layers"
        )));
    }
    Parser { formula, builder, at: 0, terms: Vec::new(), waiting: Vec::new(), nesting: 0 }.run()
}

#[derive(Clone, Copy)]
enum Pending {
    Negation,
    /// A word's sign.
    Between(&'static Word),
    Bracket,
    /// Its operands are the terms from this one on.
    Call(&'static Word, usize),
}

struct Parser<'a, B: Builder> {
    formula: &'a str,
    builder: &'a mut B,
    at: usize,
    terms: Vec<B::Term>,
    waiting: Vec<(Pending, Symbol<'a>)>,
    nesting: usize,
}

fn callee_names() -> Vec<&'static str> {
    words().flat_map(|word| word.called).copied().collect()
}

fn of_sign(sign: &str) -> Option<&'static Word> {
    words().find(|word| word.sign == Some(sign))
}

/// How many operands a call may have, with the word's input.
fn operand_counts(word: &Word) -> RangeInclusive<usize> {
    match word.parameters {
        _ if word.chains() => 2..=usize::MAX,
        [only] if only.kind == vocabulary::Kind::MoreOperands => 2..=4,
        all => 1 + all.len()..=1 + all.len(),
    }
}

/// How tightly it binds. Brackets give way to nothing.
fn precedence(pending: Pending) -> u8 {
    match pending {
        Pending::Bracket | Pending::Call(..) => 0,
        Pending::Between(Word { sign: Some("*" | "/" | "%"), .. }) => 3,
        Pending::Between(Word { sign: Some("+" | "-"), .. }) => 2,
        Pending::Between(_) => COMPARISON,
        Pending::Negation => 4,
    }
}

impl<'a, B: Builder> Parser<'a, B> {
    fn run(mut self) -> Result<B::Term, Fault> {
        loop {
            self.operand()?;
            loop {
                let symbol = self.take()?;
                if let Some(word) = of_sign(symbol.text) {
                    self.between(word, symbol)?;
                    break;
                }
                self.reduce(COMPARISON)?;
                match (symbol.text, self.waiting.last().copied()) {
                    ("", None) => return Ok(self.terms.swap_remove(0)),
                    ("", Some((_, open))) => {
                        return Err(self.fault(open.start, "this bracket is never closed"));
                    }
                    (")", None) => {
                        return Err(self.fault(symbol.start, "this bracket closes nothing"));
                    }
                    (")", Some((pending, open))) => self.close(pending, open)?,
                    (",", Some((Pending::Call(..), _))) => break,
                    (",", _) => {
                        return Err(self.fault(
                            symbol.start,
                            "a comma belongs between a function's operands; write a decimal point, as in 0.5",
                        ));
                    }
                    _ => {
                        return Err(self.fault(
                            symbol.start,
                            format!("expected a sign such as + or * before `{}`", shown(symbol.text)),
                        ));
                    }
                }
            }
        }
    }

    fn between(&mut self, word: &'static Word, symbol: Symbol<'a>) -> Result<(), Fault> {
        let own = precedence(Pending::Between(word));
        self.reduce(own.max(COMPARISON + 1))?;
        if own == COMPARISON
            && self.waiting.last().is_some_and(|&(pending, _)| precedence(pending) == COMPARISON)
        {
            return Err(self.fault(
                symbol.start,
                "comparisons do not chain; write min(a < b, b < c) where both must hold",
            ));
        }
        self.waiting.push((Pending::Between(word), symbol));
        Ok(())
    }

    /// Reads up to the next number or name, and that.
    fn operand(&mut self) -> Result<(), Fault> {
        loop {
            let symbol = self.take()?;
            match symbol.kind {
                SymbolKind::Sign if symbol.text == "+" => {}
                SymbolKind::Sign if symbol.text == "-" => self.waiting.push((Pending::Negation, symbol)),
                SymbolKind::Sign if symbol.text == "(" => self.open(Pending::Bracket, symbol)?,
                SymbolKind::Number(value) => {
                    self.terms.push(self.builder.number(symbol.text, value));
                    return Ok(());
                }
                SymbolKind::Name
                    if symbols::next(self.formula, self.at).is_ok_and(|next| next.text == "(") =>
                {
                    self.take()?;
                    self.open(Pending::Call(self.callee(symbol)?, self.terms.len()), symbol)?;
                }
                SymbolKind::Name => return self.name(symbol),
                SymbolKind::End => {
                    return Err(self.fault(
                        symbol.start,
                        "the formula ends where a number, a name or a bracket should follow",
                    ));
                }
                SymbolKind::Sign => {
                    return Err(self.fault(
                        symbol.start,
                        format!("expected a number, a name or a bracket before `{}`", symbol.text),
                    ));
                }
            }
        }
    }

    fn take(&mut self) -> Result<Symbol<'a>, Fault> {
        let symbol =
            symbols::next(self.formula, self.at).map_err(|Flaw { at, message }| self.fault(at, message))?;
        self.at = symbol.start + symbol.text.len();
        Ok(symbol)
    }

    fn name(&mut self, symbol: Symbol) -> Result<(), Fault> {
        let name = fold(symbol.text);
        let term = match self.builder.name(&name) {
            Some(Err(Fault::Own(message))) => Err(self.fault(symbol.start, message)),
            Some(term) => term,
            None if name == "pi" => Ok(self.builder.number(&name, std::f64::consts::PI)),
            None => Err(self.fault(symbol.start, self.no_such_name(&name))),
        };
        self.terms.push(term?);
        Ok(())
    }

    fn no_such_name(&self, name: &str) -> String {
        let (layers, formula) = (self.builder.names(), fold(self.formula));
        let is_broken_up = |layer: &&&str| {
            !layer.chars().all(is_in_name) && layer.contains(name) && formula.contains(**layer)
        };
        if let Some(layer) = layers.iter().filter(is_broken_up).min() {
            return format!(
                "the layer `{}` cannot be named in a formula; give it a name of letters, digits and _",
                shown(layer)
            );
        }
        if callee_names().contains(&name) {
            return format!("`{name}` is a function; put its operands after it in brackets");
        }
        format!(
            "there is no {} \"{}\"; {}",
            B::NAMED,
            shown(name),
            suggest(name, &[&layers[..], &["pi"]].concat())
        )
    }

    fn callee(&self, symbol: Symbol) -> Result<&'static Word, Fault> {
        let name = fold(symbol.text);
        words().find(|word| word.called.contains(&&name[..])).ok_or_else(|| {
            let cure = match &name[..] {
                "hypot" => "did you mean `length`?".into(),
                "distance" => "did you mean `length`, as in length(x - 400, y - 300)?".into(),
                "fmod" | "modulo" | "rem" => "did you mean `mod`? It has the divisor's sign".into(),
                "select" | "where" | "choose" => "did you mean `if`, as in if(x < 0, a, b)?".into(),
                "ln" => "did you mean `log`?".into(),
                "log2" | "log10" => format!("write log(a) / log({})", &name[3..]),
                "exp2" => "write pow(2, a)".into(),
                "atan" => "write atan2(a, 1)".into(),
                "asin" => "write atan2(a, sqrt(1 - a * a))".into(),
                "acos" => "write atan2(sqrt(1 - a * a), a)".into(),
                "trunc" => "write sign(a) * floor(abs(a))".into(),
                // These are no typing mistakes, however like another name they look.
                "sinh" | "cosh" | "tanh" | "dot" | "cot" | "cbrt" | "rsqrt" => {
                    format!("there are {}", callee_names().join(", "))
                }
                "smin" | "smax" => format!("did you mean `smooth_{}`?", &name[1..]),
                _ if B::NAMED == "layer" && self.builder.names().contains(&&name[..]) => {
                    "that is a layer, which `position` samples elsewhere; write a product with *".into()
                }
                _ => suggest(&name, &callee_names()),
            };
            self.fault(symbol.start, format!("there is no function `{}`; {cure}", shown(&name)))
        })
    }

    fn open(&mut self, pending: Pending, symbol: Symbol<'a>) -> Result<(), Fault> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(self.fault(
                symbol.start,
                format!(
                    "brackets may nest at most {MAX_NESTING} deep; split the formula among several layers"
                ),
            ));
        }
        self.waiting.push((pending, symbol));
        Ok(())
    }

    /// Carries out what is waiting and binds at least so tightly.
    fn reduce(&mut self, least: u8) -> Result<(), Fault> {
        while let Some((pending, symbol)) = self.waiting.pop_if(|(pending, _)| precedence(*pending) >= least)
        {
            // A negation is a product with -1.
            let word = if let Pending::Between(word) = pending {
                word
            } else {
                self.terms.push(self.builder.number("-1", -1.0));
                of_sign("*").expect("there is a product")
            };
            let terms = self.terms.split_off(self.terms.len() - 2);
            self.call(word, terms, symbol)?;
        }
        Ok(())
    }

    fn close(&mut self, pending: Pending, open: Symbol) -> Result<(), Fault> {
        self.waiting.pop();
        self.nesting -= 1;
        let Pending::Call(word, first) = pending else { return Ok(()) };
        let (terms, takes) = (self.terms.split_off(first), operand_counts(word));
        if !takes.contains(&terms.len()) {
            let count = match takes.into_inner() {
                (1, 1) => "1 operand".into(),
                (least, usize::MAX) => format!("{least} or more operands"),
                (least, most) if least == most => format!("{least} operands"),
                (least, most) => format!("{least} to {most} operands"),
            };
            let message = format!("`{}` takes {count}, but here it has {}", fold(open.text), terms.len());
            return Err(self.fault(open.start, message));
        }
        self.call(word, terms, open)
    }

    fn call(&mut self, word: &Word, terms: Vec<B::Term>, symbol: Symbol) -> Result<(), Fault> {
        let term = self.builder.call(word, terms).map_err(|message| self.fault(symbol.start, message))?;
        self.terms.push(term);
        Ok(())
    }

    fn fault(&self, at: usize, message: impl std::fmt::Display) -> Fault {
        let before = &self.formula[..at];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Fault::Own(match self.formula.trim_end().contains('\n') {
            true => format!(
                "in the formula's line {}, at column {column}: {message}",
                before.matches('\n').count() + 1
            ),
            false => format!("at column {column}: {message}"),
        })
    }
}
