//! The flags that describe one fractal, in place of a recipe. They follow from the vocabulary.

use anyhow::{Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, ValueParser};
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches};
use lanenoise::vocabulary::{Argument, Key, Kind, Word, spelt_as, words};
use lanenoise::{Noise, Permutation};

use super::parse::{self, Axes};

/// The name by which other arguments refer to all of these.
pub const GROUP: &str = "Flags";

#[derive(Clone)]
pub struct Flags {
    generator: &'static Word,
    has_original_table: bool,
    /// In the order in which they apply.
    steps: Vec<(&'static Word, Vec<Argument>)>,
}

impl Flags {
    pub fn noise(&self, seed: u64) -> Result<Noise> {
        ensure!(
            !self.has_original_table || self.generator.parameters[0].kind == Kind::Table,
            "--table applies only to --noise classic"
        );
        let pattern = if self.has_original_table {
            Argument::Table(Box::new(Permutation::ORIGINAL))
        } else {
            Argument::Whole(seed)
        };
        let mut noise = self.generator.call(None, vec![pattern])?;
        for (word, arguments) in &self.steps {
            noise = word.call(Some(noise), arguments.clone())?;
        }
        Ok(noise)
    }

    /// The value of the flag of this name.
    pub fn get(&self, name: &str) -> Option<&Argument> {
        self.steps.iter().find(|step| step.0.name == name)?.1.first()
    }

    /// The nearest flags that repeat after `tile`, if they do.
    pub fn that_wrap(&self, seed: u64, tile: [f64; 4]) -> Option<String> {
        // These need an even number of cells along y, and x gets the same to stay round.
        let unit = if ["simplex", "smooth"].contains(&self.generator.name) { 2.0 } else { 1.0 };
        let tiled =
            tile.into_iter().zip(self.get("frequency")?.per_axis(1.0)).filter(|(size, _)| *size != 0.0);
        let mut fitted: Vec<String> = tiled
            .map(|(size, frequency)| {
                format!("{}/{size}", (size * frequency.abs() / unit).round().max(1.0) * unit)
            })
            .collect();
        if fitted.iter().all(|frequency| *frequency == fitted[0]) {
            fitted.truncate(1);
        }
        let mut changes = vec![("frequency", fitted.join(","))];
        if let Some(&Argument::Number(lacunarity)) = self.get("lacunarity")
            && lacunarity != lacunarity.round().max(1.0)
        {
            changes.push(("lacunarity", lacunarity.round().max(1.0).to_string()));
        }
        let mut flags = self.clone();
        for (name, text) in &changes {
            let (word, arguments) = flags.steps.iter_mut().find(|step| step.0.name == *name)?;
            *arguments = vec![argument(word.parameters[0].kind, text).ok()?];
        }
        flags.noise(seed).ok()?.tile(tile).build().ok()?;
        Some(changes.iter().map(|(name, text)| format!(" --{name} {text}")).collect())
    }
}

fn help(word: &Word) -> String {
    word.documentation().replace('`', "").trim_end_matches('.').into()
}

/// The flag that picks one of the words of a kind.
fn choice(name: &'static str, key: Key, default: &'static str) -> Arg {
    let named = |word: &Word| PossibleValue::new(word.hyphenated()).help(help(word));
    Arg::new(name)
        .long(name)
        .value_name(name.to_uppercase())
        .value_parser(PossibleValuesParser::new(spelt_as(&[key]).map(named)))
        .ignore_case(true)
        .default_value(default)
}

/// The flag of a word, which gives its first argument.
fn flag(word: &'static Word) -> Arg {
    let flag = Arg::new(word.name).long(word.hyphenated()).help(help(word));
    let Some(&parameter) = word.parameters.first() else { return flag.action(ArgAction::SetTrue) };
    let value_name = match parameter.kind {
        Kind::Frequencies | Kind::Periods => "X[,Y...]".into(),
        Kind::Axes => "A[,A...]".into(),
        _ => parameter.name.to_uppercase(),
    };
    flag.value_name(value_name)
        .value_parser(ValueParser::new(move |text: &str| argument(parameter.kind, text)))
}

fn argument(kind: Kind, text: &str) -> Result<Argument, String> {
    fn per_axis<T: Copy + Into<f64>>(given: Axes<T>) -> Argument {
        match given[..] {
            [all] => Argument::Number(all.into()),
            _ => Argument::Numbers(given.iter().map(|&number| number.into()).collect()),
        }
    }
    match kind {
        Kind::Choice(names) if names.iter().any(|name| name.eq_ignore_ascii_case(text.trim())) => {
            Ok(Argument::Name(text.into()))
        }
        Kind::Choice(names) => Err(format!("it must be one of {}", names.join(", "))),
        Kind::Number(_) | Kind::Wide(_) | Kind::Gain => parse::number(text).map(Argument::Number),
        Kind::Octaves => parse::octaves(text).map(|count| Argument::Whole(count.into())),
        Kind::Frequencies => parse::frequencies(text).map(per_axis),
        Kind::Periods => parse::wholes::<u32>(text).map(per_axis),
        Kind::Axes => parse::axis_names(text)
            .map(|axes| Argument::Numbers(axes.iter().map(|&axis| axis as f64).collect())),
        other => unimplemented!("no flag takes {other:?}"),
    }
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        let table = Arg::new("table")
            .long("table")
            .value_name("TABLE")
            .help("For classic noise: Ken Perlin's own table, in place of a seed")
            .value_parser(["original"])
            .ignore_case(true)
            .conflicts_with("seed");
        let octaves = Arg::new("octaves")
            .long("octaves")
            .value_name("N")
            .help("How many octaves there are")
            .value_parser(ValueParser::new(|text: &str| argument(Kind::Octaves, text)))
            .default_value("6");
        let own = [
            choice("noise", Key::Generator, "perlin").help("The generator"),
            table,
            choice("fractal", Key::Fractal, "fbm").help("How the octaves are summed"),
            octaves,
        ];
        let all: Vec<Arg> = own.into_iter().chain(words().filter(|word| word.is_flag).map(flag)).collect();
        let group = ArgGroup::new(GROUP).multiple(true).args(all.iter().map(|flag| flag.get_id().clone()));
        command.args(all).group(group).mut_arg("frequency", |frequency| frequency.default_value("1/256"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Flags, clap::Error> {
        let is_chosen = |flag: &str, word: &Word| {
            matches.get_one::<String>(flag).is_some_and(|name| name.eq_ignore_ascii_case(&word.hyphenated()))
        };
        let given = |flag: &str| matches.get_one::<Argument>(flag).map(|argument| vec![argument.clone()]);
        let arguments = |word: &Word| match (word.key, word.parameters) {
            (Some(Key::Fractal), _) => given("octaves").filter(|_| is_chosen("fractal", word)),
            _ if !word.is_flag => None,
            (_, []) => matches.get_flag(word.name).then(Vec::new),
            _ => given(word.name),
        };
        Ok(Flags {
            generator: spelt_as(&[Key::Generator])
                .find(|word| is_chosen("noise", word))
                .expect("the parser has checked it"),
            has_original_table: matches.contains_id("table"),
            steps: words().filter_map(|word| Some((word, arguments(word)?))).collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Flags::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
