//! `f64` arithmetic from words. It rounds as IEEE 754 does, but it has no subnormals, infinities or NaNs: a result that is too
//! small is 0, and one that is too large is some huge number. No shader is written for a field whose positions could overflow.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Sub};

use super::long::{Long, SIGN, rounded_to_float};
use super::recording::{Constants, Recorder, Value};

/// The bits of a limb of a product. Four products of two limbs add up within a word.
const LIMB: u32 = 14;

#[derive(Clone, Copy)]
pub struct Wide<'a> {
    pub bits: Long<'a>,
    known: Known,
}

/// What is known before the shader runs.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    Nothing,
    /// It has no more digits than an `f32`.
    Short,
    /// Its bits, if it is 1 or -0, which change nothing in a product and in a sum.
    Neutral(u64),
}

impl<'a> Wide<'a> {
    pub fn of_bits(high: Value<'a>, low: Value<'a>) -> Self {
        Wide { bits: Long { high, low }, known: Known::Nothing }
    }

    #[inline(never)]
    pub fn constant(lanes: Recorder<'a>, value: f64) -> Self {
        let bits = if value.is_subnormal() { 0.0 * value } else { value }.to_bits();
        let known = match bits {
            _ if [1f64.to_bits(), (-0f64).to_bits()].contains(&bits) => Known::Neutral(bits),
            _ if bits.trailing_zeros() >= 29 => Known::Short,
            _ => Known::Nothing,
        };
        Wide { known, ..Wide::of_bits(lanes.constant((bits >> 32) as u32), lanes.constant(bits as u32)) }
    }

    pub fn of_float(value: Value<'a>) -> Self {
        let wide = Wide::call("widen", &[value.cast()], &|bits| {
            let (sign, magnitude) = (bits[0] & SIGN, bits[0] & !SIGN);
            let is_zero = magnitude.below(1 << 23);
            let high = sign | is_zero.choose(0, (magnitude >> 3) + ((1023 - 127) << 20));
            Wide::of_bits(high, is_zero.choose(0, magnitude << 29))
        });
        Wide { known: Known::Short, ..wide }
    }

    /// From a signed word.
    pub fn of_whole(whole: Value<'a>) -> Self {
        Wide::call("widen_whole", &[whole], &|whole| {
            let (lanes, sign) = (whole[0].lanes, whole[0] & SIGN);
            let magnitude = sign.equals(0).choose(whole[0], lanes.constant(0) - whole[0]);
            let zeros = magnitude.leading_zeros();
            let mantissa = magnitude << zeros;
            let high = sign | (((lanes.constant(1023 + 30) - zeros) << 20) + (mantissa >> 11));
            Wide::of_bits(magnitude.equals(0).choose(0, high), mantissa << 21)
        })
    }

    pub fn to_float(self) -> Value<'a> {
        self.bits.high.lanes.call("narrow", Constants::Own, &self.words(), &mut |words| {
            let own = Wide::of_bits(words[0], words[1]);
            vec![rounded_to_float(
                own.sign(),
                own.mantissa().shifted_up(11).shortened(),
                own.exponent() - (1023 - 127),
            )]
        })[0]
    }

    pub fn words(self) -> [Value<'a>; 2] {
        [self.bits.high, self.bits.low]
    }

    pub fn sign(self) -> Value<'a> {
        self.bits.high & SIGN
    }

    /// With its bias of 1023. It is 0 only for a zero.
    pub fn exponent(self) -> Value<'a> {
        self.bits.high >> 20 & 0x7FF
    }

    /// Its 53 digits.
    pub fn mantissa(self) -> Long<'a> {
        Long { high: self.bits.high & 0xF_FFFF | self.exponent().at_most(1) << 20, low: self.bits.low }
    }

    pub fn choose(test: Value<'a>, yes: Self, no: Self) -> Self {
        Wide { bits: Long::choose(test, yes.bits, no.bits), known: Known::Nothing }
    }

    pub fn below(self, other: Self) -> Value<'a> {
        (self - other).bits.high.above(SIGN)
    }

    /// Whether its magnitude is below 2 to this power.
    pub fn is_within(self, power: u32) -> Value<'a> {
        self.exponent().below(1023 + power)
    }

    /// For a number that is not negative, digit by digit.
    pub fn root(self) -> Self {
        Wide::call("wide_root", &self.words(), &|words| {
            let (lanes, own) = (words[0].lanes, Wide::of_bits(words[0], words[1]));
            let (exponent, mantissa, zero) = (own.exponent(), own.mantissa(), lanes.constant(0));
            let digits =
                Long::choose((exponent & 1).equals(0), mantissa.shifted_up(11), mantissa.shifted_up(10));
            let variables = [[digits.high, digits.low], [zero; 2], [zero; 2]]
                .map(|words| words.map(|it| lanes.variable(it)));
            let read = || variables.map(|[high, low]| Long { high: high.get(), low: low.get() });
            let with = |long: Long<'a>, by: u32, last: Value<'a>| {
                let Long { high, low } = long.shifted_up(by);
                Long { high, low: low | last }
            };
            lanes.times(54, |_| {
                let [digits, root, rest] = read();
                let (rest, trial) = (with(rest, 2, digits.high >> 30), with(root, 2, lanes.constant(1)));
                let fits = !rest.below(trial);
                let next = [
                    digits.shifted_up(2),
                    with(root, 1, fits.counted()),
                    Long::choose(fits, rest.minus(trial), rest),
                ];
                for ([high, low], next) in variables.into_iter().zip(next) {
                    high.set(next.high);
                    low.set(next.low);
                }
            });
            let [_, root, rest] = read();
            let root = with(root, 10, (rest.high | rest.low).at_most(1));
            Wide::rounded(own.sign(), root, (exponent + 1023) >> 1, exponent.equals(0))
        })
    }

    fn call(name: &str, arguments: &[Value<'a>], body: &dyn Fn(&[Value<'a>]) -> Self) -> Self {
        let words =
            arguments[0].lanes.call(name, Constants::Own, arguments, &mut |own| body(own).words().into());
        Wide::of_bits(words[0], words[1])
    }

    fn of_two(self, name: &str, other: Self, body: &dyn Fn(Self, Self) -> Self) -> Self {
        Wide::call(name, [self.words(), other.words()].as_flattened(), &|words| {
            body(Wide::of_bits(words[0], words[1]), Wide::of_bits(words[2], words[3]))
        })
    }

    /// The mantissa's top bit is set, and its last bit is set if any later one would be. The exponent is signed.
    fn rounded(
        sign: Value<'a>,
        Long { high, low }: Long<'a>,
        exponent: Value<'a>,
        is_zero: Value<'a>,
    ) -> Self {
        let (below, kept) = (exponent - 1, low >> 11 | high << 21);
        let up = ((low & 0x7FF) + (kept & 1) + 0x3FF) >> 11;
        let (low, is_zero) = (kept + up, is_zero | !below.below(SIGN));
        let high = (below.at_most(0x7FD) << 20) + (high >> 11) + low.below(up).counted();
        Wide::of_bits(sign | is_zero.choose(0, high), is_zero.choose(0, low))
    }

    fn sum(a: Self, b: Self) -> Self {
        let magnitude = |own: Self| Long { high: own.bits.high & !SIGN, low: own.bits.low };
        let is_second = magnitude(a).below(magnitude(b));
        let (large, small) = (Wide::choose(is_second, b, a), Wide::choose(is_second, a, b));
        // That leaves one bit above for a carry, and ten below for the rounding.
        let [first, second] = [large, small].map(|own| own.mantissa().shifted_up(10));
        let second = second.shifted_down(large.exponent() - small.exponent());
        let sum = Long::choose(a.sign().equals(b.sign()), first.plus(second), first.minus(second));
        let ((mantissa, zeros), is_zero) = (sum.normalised(), sum.is_zero());
        let sign = is_zero.choose(a.sign() & b.sign(), large.sign());
        Wide::rounded(sign, mantissa, large.exponent() + 1 - zeros, is_zero)
    }

    /// The limbs of `b` before this one are 0.
    fn product(a: Self, b: Self, first_limb: usize) -> Self {
        const MASK: u32 = (1 << LIMB) - 1;
        let limbs = |Long { high, low }: Long<'a>| {
            [low & MASK, low >> LIMB & MASK, (low >> 28 | high << 4) & MASK, high >> 10]
        };
        let (of_a, of_b, zero) = (limbs(a.mantissa()), limbs(b.mantissa()), a.bits.high.lanes.constant(0));
        let mut columns = [zero; 7];
        for (i, j) in (0..4).flat_map(|i| (first_limb..4).map(move |j| (i, j))) {
            columns[i + j] = columns[i + j] + of_a[i] * of_b[j];
        }
        for i in 0..6 {
            (columns[i], columns[i + 1]) = (columns[i] & MASK, columns[i + 1] + (columns[i] >> LIMB));
        }
        let [lost @ .., third, fourth, fifth, top] = columns;
        let lost = (lost[0] | lost[1] | lost[2]).at_most(1);
        let all = Long { high: top << 10 | fifth >> 4, low: fifth << 28 | fourth << LIMB | third | lost };
        let mantissa = Long::choose(all.high.below(SIGN), all.shifted_up(1), all);
        let exponent = a.exponent() + b.exponent() + (all.high >> 31) - 1023;
        Wide::rounded(a.sign() ^ b.sign(), mantissa, exponent, all.high.equals(0))
    }
}

impl Add for Wide<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match Known::Neutral((-0f64).to_bits()) {
            nothing if self.known == nothing => other,
            nothing if other.known == nothing => self,
            _ => self.of_two("wide_add", other, &Wide::sum),
        }
    }
}

impl Sub for Wide<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Wide::of_bits(other.bits.high ^ SIGN, other.bits.low)
    }
}

impl Mul for Wide<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let one = Known::Neutral(1f64.to_bits());
        let [a, b] =
            if self.known == one || other.known == Known::Nothing { [other, self] } else { [self, other] };
        match b.known {
            known if known == one => a,
            Known::Nothing => a.of_two("wide_multiply", b, &|a, b| Wide::product(a, b, 0)),
            _ => a.of_two("wide_scale", b, &|a, b| Wide::product(a, b, 2)),
        }
    }
}

macro_rules! on_bits {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Wide<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Wide::of_bits(self.bits.high.$method(other.bits.high), self.bits.low.$method(other.bits.low))
            }
        }
    )*};
}
on_bits!(BitAnd bitand, BitOr bitor, BitXor bitxor);
