//! Whole numbers of 64 bits, from two words, and the rounding of a word to a float.

use super::recording::Value;

pub const SIGN: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub struct Long<'a> {
    pub high: Value<'a>,
    pub low: Value<'a>,
}

/// The upper of two words, once both have moved up by fewer than 32 bits. No shift may be by 32, so one is made in two steps.
pub fn funnel<'a>(upper: Value<'a>, lower: Value<'a>, by: Value<'a>) -> Value<'a> {
    upper << by | lower >> 1 >> (by ^ 31)
}

/// The float nearest to `mantissa × 2^(exponent - 158)`, and the even one of two. The mantissa's top bit is set, and its last
/// bit is set if any later one would be. The exponent is signed. A subnormal result is 0.
pub fn rounded_to_float<'a>(sign: Value<'a>, mantissa: Value<'a>, exponent: Value<'a>) -> Value<'a> {
    let (kept, below) = (mantissa >> 8, exponent - 1);
    let up = (mantissa & 0xFF) + (kept & 1) + 0x7F;
    let magnitude = ((below.at_most(254) << 23) + kept + (up >> 8)).at_most(f32::INFINITY.to_bits());
    (sign | below.below(SIGN).choose(magnitude, 0)).cast()
}

impl<'a> Long<'a> {
    pub fn choose(test: Value<'a>, yes: Self, no: Self) -> Self {
        Long { high: test.choose(yes.high, no.high), low: test.choose(yes.low, no.low) }
    }

    pub fn plus(self, other: Self) -> Self {
        let low = self.low + other.low;
        Long { high: self.high + other.high + low.below(self.low).counted(), low }
    }

    pub fn minus(self, other: Self) -> Self {
        Long { high: self.high - other.high - self.low.below(other.low).counted(), low: self.low - other.low }
    }

    pub fn negated_if(self, test: Value<'a>) -> Self {
        let zero = test.lanes.constant(0);
        Long::choose(test, Long { high: zero, low: zero }.minus(self), self)
    }

    pub fn below(self, other: Self) -> Value<'a> {
        self.high.below(other.high) | self.high.equals(other.high) & self.low.below(other.low)
    }

    pub fn is_zero(self) -> Value<'a> {
        (self.high | self.low).equals(0)
    }

    /// By 1 to 31 bits.
    pub fn shifted_up(self, by: u32) -> Self {
        Long { high: self.high << by | self.low >> (32 - by), low: self.low << by }
    }

    /// By any number of bits. The last bit is then set if any that fell off was.
    pub fn shifted_down(self, by: Value<'a>) -> Self {
        let by = by.at_most(63);
        let (is_short, bits) = (by.below(32), by & 31);
        let [high, low, lost] = [
            is_short.choose(self.high, 0),
            is_short.choose(self.low, self.high),
            is_short.choose(0, self.low),
        ];
        let fallen = |word: Value<'a>| word << 1 << (bits ^ 31);
        Long { high: high >> bits, low: low >> bits | fallen(high) | (lost | fallen(low)).at_most(1) }
    }

    /// Moved up until its top bit is set, unless it is 0; and by how many bits that was.
    pub fn normalised(self) -> (Self, Value<'a>) {
        let is_short = self.high.equals(0);
        let [high, low] = [is_short.choose(self.low, self.high), is_short.choose(0, self.low)];
        let bits = high.leading_zeros();
        (Long { high: funnel(high, low, bits), low: low << bits }, bits + is_short.choose(32, 0))
    }

    /// Its high word, with the last bit set if the low word is not 0.
    pub fn shortened(self) -> Value<'a> {
        self.high | self.low.at_most(1)
    }
}
