//! What is known of a value over some samples, and what that can spare.

/// From the least value to the greatest. It says nothing of a zero's sign.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range {
    pub low: f32,
    pub high: f32,
}

impl Range {
    /// Arithmetic stops at `±f32::MAX`, so those stand for no bound.
    pub const ALL: Range = Range { low: f32::MIN, high: f32::MAX };

    pub fn point(value: f32) -> Range {
        Range { low: value, high: value }
    }

    pub fn hull(values: impl IntoIterator<Item = f32>) -> Range {
        let widen = |Range { low, high }, x: f32| Range {
            low: if x < low { x } else { low },
            high: if x > high { x } else { high },
        };
        values.into_iter().fold(Range { low: f32::INFINITY, high: f32::NEG_INFINITY }, widen)
    }

    pub fn ends(self) -> [f32; 2] {
        [self.low, self.high]
    }

    /// The part of it that lies in `other`, which it must meet.
    pub fn within(self, other: Range) -> Range {
        Range { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn holds_zero(self) -> bool {
        self.low <= 0.0 && 0.0 <= self.high
    }

    pub fn width(self) -> f64 {
        f64::from(self.high) - f64::from(self.low)
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs()).into()
    }

    /// The range of its values' magnitudes.
    pub fn abs(self) -> Range {
        Range { low: 0f32.max(self.low).max(-self.high), high: self.magnitude() as f32 }
    }

    pub fn negated(self) -> Range {
        Range { low: -self.high, high: -self.low }
    }

    /// With one more `f32` at either end.
    pub fn widened(self) -> Range {
        Range { low: self.low.next_down(), high: self.high.next_up() }.within(Range::ALL)
    }
}

/// What is asked of a program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    Values,
    Slopes,
}

/// Whether the samples are all alike. If slopes are wanted, level samples have none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Varied,
    /// They all have the bits of the range's low end.
    Flat,
    /// They are zeros, of either sign.
    SomeZero,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Known {
    pub range: Range,
    pub level: Level,
}

impl Known {
    pub const SOME_ZERO: Known = Known { range: Range { low: 0.0, high: 0.0 }, level: Level::SomeZero };

    pub fn flat(value: f32) -> Known {
        Known { range: Range::point(value), level: Level::Flat }
    }

    pub fn varied(range: Range) -> Known {
        Known { range, level: Level::Varied }
    }

    pub fn is_level(self) -> bool {
        self.level != Level::Varied
    }

    pub fn is_zero(self) -> bool {
        self.is_level() && self.range.low == 0.0
    }
}

/// A way to an operator's result that needs one of its operands, or none.
///
/// Some get the sign of a zero wrong. No operator tells the zeros apart except by giving a zero
/// itself, so such an error lasts only while the value is zero. A reader may therefore take these
/// shortcuts, if it does the work again without them when a doubtful zero reaches an output.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shortcut {
    /// This value, with no slope.
    Flat(f32),
    /// Zeros whose signs are unknown, with no slope.
    SomeZero,
    /// This operand.
    Take(usize),
    /// This operand, except that where it is -0 the result may be +0.
    TakeButForZeros(usize),
}

impl Shortcut {
    /// The place of the operand that it reads, if it reads one.
    #[inline]
    pub fn operand(self) -> Option<usize> {
        match self {
            Shortcut::Flat(_) | Shortcut::SomeZero => None,
            Shortcut::Take(place) | Shortcut::TakeButForZeros(place) => Some(place),
        }
    }
}

/// The samples at which an operator has no need of one operand, as its leading operand tells.
#[derive(Clone, Copy, Debug)]
pub struct Gate {
    /// The leading operand's values there. At the ends of this range, it must have no slope.
    pub closed: Range,
    /// What the result is there, when [`Gate::FILLER`] with no slope is given for the operand.
    pub outcome: Shortcut,
}

impl Gate {
    /// It is negative, so that its product with 0 is -0, and adding that changes no zero's sign.
    pub const FILLER: f32 = -1.0;
}

/// Which shortcuts a reader takes, from the most to the fewest.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Caution {
    Bold,
    /// Not `SomeZero`.
    Wary,
    /// Only those that are right in every bit.
    Exact,
    /// None. They assume that values and slopes are finite, since infinity times zero is not zero.
    Thorough,
}

impl Caution {
    pub fn allows(self, shortcut: Shortcut) -> bool {
        self <= match shortcut {
            Shortcut::SomeZero => Caution::Bold,
            Shortcut::TakeButForZeros(_) => Caution::Wary,
            Shortcut::Flat(_) | Shortcut::Take(_) => Caution::Exact,
        }
    }

    /// What to try once a doubtful zero has reached an output.
    pub fn next(self) -> Caution {
        if self == Caution::Bold { Caution::Wary } else { Caution::Exact }
    }
}
