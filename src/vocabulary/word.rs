//! One entry of the table.

use super::arguments::{Argument, Arguments};
use super::parameter::{Kind, Parameter};
use crate::describe::noise::Noise;
use crate::error::Error;

/// A source, a step or a function, and each of the ways to spell it.
#[derive(Clone, Copy)]
pub struct Word {
    /// That of its method in Rust and Python. JavaScript has it in camel case, and the command with hyphens.
    pub name: &'static str,
    summary: &'static str,
    /// After the input, which a source lacks.
    pub parameters: &'static [Parameter],
    pub key: Option<Key>,
    /// A value for that key, in TOML. It may use a layer `hills`.
    pub example: &'static str,
    /// What stands between its input and its operand in a formula.
    pub sign: Option<&'static str>,
    /// The names by which a formula calls it. The first is the one that is written.
    pub called: &'static [&'static str],
    /// Its input's place among the operands of such a call.
    pub input_at: usize,
    /// Whether the command has a flag for it.
    pub is_flag: bool,
    pub methods: Methods,
    make: Make,
}

#[derive(Clone, Copy)]
enum Make {
    Source(fn(&mut Arguments) -> Noise),
    Step(fn(Noise, &mut Arguments) -> Noise),
}

/// Wraps the function that makes a word's noise, as in `behind!("gullies", |noise, given| ...)`. If that Cargo feature is
/// off, the function is not compiled, and the word stays in the table so that an error can name the feature.
macro_rules! behind {
    ($feature:literal, |$($argument:ident),+| $body:expr) => {
        |$($argument),+| {
            #[cfg(generator = $feature)]
            let noise = $body;
            #[cfg(not(generator = $feature))]
            let noise = {
                let _ = ($($argument,)+);
                $crate::describe::noise::Noise::invalid($crate::error::Error::Feature { feature: $feature })
            };
            noise
        }
    };
}
pub(super) use behind;

/// How a recipe's layer spells a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    /// As the value of `noise`, with its argument under `seed`.
    Generator,
    /// As a key beside `noise`.
    GeneratorSetting,
    /// As a key that a layer starts from.
    Source,
    /// Likewise, with a list of its input and its operands. One of two operands takes any number, from the left.
    Operands,
    /// As a key whose value is `true` for no argument, the argument itself for one, and a table for more.
    /// Steps apply in the order of the table.
    Step,
    /// As a step whose value is a list of its arguments.
    ListedStep,
    /// As the value of `fractal`, with its argument under `octaves`. That is one of the steps.
    Fractal,
    /// As a key beside `octaves`.
    FractalSetting,
    /// As a key beside `image`.
    ImageSetting,
    /// As a key beside `use`.
    PartSetting,
}

/// Which languages have a method of a word's name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Methods {
    All,
    /// Rust and Python have a sign for it.
    JavaScript,
    /// It is a recipe's shorthand.
    None,
}

impl Word {
    const fn new(
        name: &'static str,
        summary: &'static str,
        parameters: &'static [Parameter],
        make: Make,
    ) -> Word {
        Word {
            name,
            // Nothing shows it in a browser, where it would only add to the download.
            summary: if cfg!(all(target_family = "wasm", target_os = "unknown")) { "" } else { summary },
            parameters,
            key: None,
            example: "",
            sign: None,
            called: &[],
            input_at: 0,
            is_flag: false,
            methods: Methods::All,
            make,
        }
    }

    pub(super) const fn source(
        name: &'static str,
        summary: &'static str,
        parameters: &'static [Parameter],
        make: fn(&mut Arguments) -> Noise,
    ) -> Word {
        Word::new(name, summary, parameters, Make::Source(make))
    }

    pub(super) const fn step(
        name: &'static str,
        summary: &'static str,
        parameters: &'static [Parameter],
        make: fn(Noise, &mut Arguments) -> Noise,
    ) -> Word {
        Word::new(name, summary, parameters, Make::Step(make))
    }

    pub(super) const fn key(self, key: Key, example: &'static str) -> Word {
        Word { key: Some(key), example, ..self }
    }

    pub(super) const fn sign(self, sign: &'static str) -> Word {
        Word { sign: Some(sign), ..self }
    }

    pub(super) const fn called(self, called: &'static [&'static str]) -> Word {
        Word { called, ..self }
    }

    pub(super) const fn input_at(self, input_at: usize) -> Word {
        Word { input_at, ..self }
    }

    pub(super) const fn flag(self) -> Word {
        Word { is_flag: true, ..self }
    }

    pub(super) const fn methods(self, methods: Methods) -> Word {
        Word { methods, ..self }
    }

    /// A few sentences on one line, with names in backticks: what it does, and the limits on its arguments.
    pub fn documentation(&self) -> String {
        let limits = self.parameters.iter().filter_map(|parameter| {
            let subject =
                if self.parameters.len() == 1 { "It".into() } else { format!("`{}`", parameter.name) };
            Some(format!(" {subject} takes {}.", parameter.kind.in_words()?))
        });
        [self.summary.trim().into()].into_iter().chain(limits).collect()
    }

    pub fn has_input(&self) -> bool {
        matches!(self.make, Make::Step(_))
    }

    /// Its name as the value of `noise` or `fractal`, or as a flag.
    pub fn hyphenated(&self) -> String {
        self.name.replace('_', "-")
    }

    /// Whether a formula or a list may give it any number of operands, which are combined from the left.
    pub fn chains(&self) -> bool {
        self.key == Some(Key::Operands) && self.parameters.len() == 1
    }

    /// Does what its method does. As there, a mistake in a setting is kept for `build` to report.
    ///
    /// # Errors
    /// A name that is none of a parameter's choices.
    ///
    /// # Panics
    /// Unless there is an input just where it takes one, and each argument is of its parameter's kind.
    pub fn call(&self, input: Option<Noise>, arguments: Vec<Argument>) -> Result<Noise, Error> {
        let given = self.parameters.iter().zip(&arguments);
        for (parameter, argument) in given.flat_map(|(of, all)| all.entries().iter().map(move |it| (of, it)))
        {
            if let (names, Argument::Name(name)) = (parameter.kind.names(), argument)
                && !names.iter().any(|known| known.eq_ignore_ascii_case(name.trim()))
            {
                let setting = if self.parameters.len() == 1 { self.name } else { parameter.key };
                let number = if parameter.kind == Kind::Outside { ", or a number" } else { "" };
                return Err(Error::setting(setting, name, format!("one of {}{number}", names.join(", "))));
            }
        }
        let arguments = &mut Arguments(arguments.into_iter());
        let noise = match (self.make, input) {
            (Make::Source(make), None) => make(arguments),
            (Make::Step(make), Some(input)) => make(input, arguments),
            (Make::Source(_), Some(_)) | (Make::Step(_), None) => panic!("only a step has an input"),
        };
        assert!(
            arguments.peek().is_none() || noise.error().is_some(),
            "{} has been given too many arguments",
            self.name
        );
        Ok(noise)
    }
}

impl std::fmt::Debug for Word {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.name)
    }
}
