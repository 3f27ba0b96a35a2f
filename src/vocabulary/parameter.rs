//! What a word takes.

use std::fmt;

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// As a method has it. Python's callers may pass it by this name, so it can never change.
    pub name: &'static str,
    /// As a recipe's table has it.
    pub key: &'static str,
    pub kind: Kind,
    /// An *option* is given by its name, in any order, or else is `Absent`. Options come last.
    pub is_option: bool,
}

/// Each says which [`Argument`](super::Argument) it is given as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// `Whole`.
    Seed,
    /// Classic noise's: `Whole` for a seed, or `Table`.
    Table,
    /// `Whole`, of 32 bits.
    Octaves,
    /// `Number`, which is rounded to `f32`.
    Number(Limits),
    /// `Number`, which keeps its precision.
    Wide(Limits),
    /// `Name`, which is one of these. The first is what a noise has until it is given another.
    Choice(&'static [&'static str]),
    /// `Number`, from 0 for x.
    Axis,
    /// `Numbers`, each an axis.
    Axes,
    /// `Numbers`: x, y and z. It comes last, and may be left out for the z axis.
    Direction,
    /// `Number` for all axes, or `Numbers` for the first few. The others keep 1. They are rounded to `f32`.
    Frequencies,
    /// Likewise, but the others keep 0, and all keep their precision.
    Distances(Limits),
    /// Likewise, and they are whole numbers of 32 bits.
    Periods,
    /// `Numbers`: two, which are rounded to `f32`.
    Pair,
    /// `Numbers`: pairs, one after another.
    Points,
    /// `Numbers`: one for each octave, which are rounded to `f32`.
    Amplitudes,
    /// `Number` that is not negative, and is rounded to `f32`. It comes last, and may be left out for 0.
    Width,
    /// `Rows`: each has an input and a slope, and a value. It is written with the value between those, and the
    /// slope may be left out for 0.
    Knots,
    /// `Rows`: each has a coordinate for each map, and an operand.
    Places,
    /// `Noises`: 1 to 8.
    Maps,
    /// `Noise`, which may have been written as a number.
    Operand,
    /// `Noises`: one for each of 1 to 4 axes.
    Operands,
    /// `Noises`: 1 to 3, which are written one by one at the end of a call.
    MoreOperands,
    /// A warp's: `Noise` for all axes, or `Noises` for each.
    Displacement,
    /// `Number` that is not negative, or `Noise`.
    Gain,
    /// `Image`.
    Image,
    /// `Name`, which is `clamp` or `repeat`, or `Number`; or a `List` of those.
    Outside,
    /// `Name`, which is `linear` or `cubic`. It comes last, and may be left out for the first.
    Interpolation,
    /// `Whole`, of 32 bits. It comes last, and may be left out for [`Kind::GULLY_OCTAVES`].
    GullyOctaves,
    /// `Flag`.
    Flag,
    /// `Number` for both ends, or `Numbers` with two. They keep their precision.
    Interval,
    /// A `List` of points, each of which is `Numbers`. Or a `List` of such lines, among which a `List` of lines is an outline
    /// and its holes. A recipe may name a file instead.
    Lines,
    /// A `List` of stamps, each of which is `Numbers`. A recipe may name a file instead.
    Stamps,
}

impl Kind {
    pub const GULLY_OCTAVES: u32 = 5;

    /// Whether a recipe's key `file` may stand for it.
    pub fn may_be_a_file(self) -> bool {
        matches!(self, Kind::Lines | Kind::Stamps)
    }

    /// The names that it takes, if it takes any.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Kind::Choice(names) => names,
            Kind::Outside => &["clamp", "repeat"],
            Kind::Interpolation => &["linear", "cubic"],
            _ => &[],
        }
    }

    /// What it takes, where the parameter's name or type would not say.
    pub(super) fn in_words(self) -> Option<String> {
        const PER_AXIS: &str = "for all axes, or one for each, x first";
        match self {
            Kind::Number(Limits::Any) | Kind::Wide(Limits::Any) => None,
            Kind::Number(limits) | Kind::Wide(limits) => Some(format!("a number{limits}")),
            Kind::Gain | Kind::Width => Some("a number from 0 up".into()),
            Kind::Frequencies => Some(format!("a number {PER_AXIS}")),
            Kind::Distances(limits) => Some(format!("a number{limits} {PER_AXIS}")),
            Kind::Periods => Some(format!("a whole number {PER_AXIS}")),
            Kind::Choice([default, others @ .., last]) => {
                let others: String = others.iter().map(|name| format!(", `{name}`")).collect();
                Some(format!("`{default}` (the default){others} or `{last}`"))
            }
            Kind::Choice(_)
            | Kind::Seed
            | Kind::Table
            | Kind::Octaves
            | Kind::Axis
            | Kind::Axes
            | Kind::Direction
            | Kind::Pair
            | Kind::Points
            | Kind::Amplitudes
            | Kind::Knots
            | Kind::Places
            | Kind::Maps
            | Kind::Operand
            | Kind::Operands
            | Kind::MoreOperands
            | Kind::Image
            | Kind::Outside
            | Kind::Interpolation
            | Kind::GullyOctaves
            | Kind::Flag
            | Kind::Interval
            | Kind::Lines
            | Kind::Stamps
            | Kind::Displacement => None,
        }
    }
}

impl Parameter {
    pub(super) const fn new(name: &'static str, kind: Kind) -> Parameter {
        Parameter { name, key: name, kind, is_option: false }
    }

    pub(super) const fn option(name: &'static str, kind: Kind) -> Parameter {
        Parameter { name, key: name, kind, is_option: true }
    }

    pub(super) const fn keyed(self, key: &'static str) -> Parameter {
        Parameter { key, ..self }
    }

    pub fn is_optional(&self) -> bool {
        self.is_option
            || matches!(self.kind, Kind::Direction | Kind::Width | Kind::Interpolation | Kind::GullyOctaves)
    }
}

/// Which finite numbers work. The step's own method enforces that, and a test holds it to these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limits {
    Any,
    NotNegative,
    Positive,
    ZeroToOne,
}

/// In words that can follow "a number".
impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Limits::Any => "",
            Limits::NotNegative => " from 0 up",
            Limits::Positive => " above 0",
            Limits::ZeroToOne => " from 0 to 1",
        })
    }
}
