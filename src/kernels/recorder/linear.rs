//! Coordinates in a shader that need not be exact.
//!
//! Shifts, warps, rotations and frequencies are all linear. So a coordinate is a sum of the caller's wholes, each times a factor that
//! is known beforehand, and of a float for all that is small. The floats can be plain. Only the wholes need more digits, and
//! only once for each layer, since a lattice asks for no more than 32 bits on either side of the point.

use super::code::{Op, Type};
use super::long::{Long, SIGN, funnel};
use super::recording::{Constants, Recorder, Value};
use super::wide::Wide;

const WORD: f64 = (1u64 << 32) as f64;

/// Each whole times its factor, plus the offset and the part.
#[derive(Clone, Copy)]
pub struct Linear<'a> {
    /// Signed words, with their factors.
    wholes: [Option<(Value<'a>, f64)>; 4],
    offset: f64,
    part: Value<'a>,
}

/// Both forms of a coordinate. What the shader does not read is left out of it later.
#[derive(Clone, Copy)]
pub struct Coordinate<'a> {
    pub exact: Wide<'a>,
    /// It has none in an exact shader, nor where it comes from a look-up or a coarse lattice.
    pub linear: Option<Linear<'a>>,
}

impl<'a> From<Wide<'a>> for Coordinate<'a> {
    fn from(exact: Wide<'a>) -> Self {
        Coordinate { exact, linear: None }
    }
}

impl<'a> Linear<'a> {
    /// One of the caller's coordinates.
    pub fn of_axis(axis: usize, whole: Value<'a>, part: Value<'a>) -> Self {
        Linear { wholes: std::array::from_fn(|own| (own == axis).then_some((whole, 1.0))), offset: 0.0, part }
    }

    pub fn constant(lanes: Recorder<'a>, offset: f64) -> Self {
        Linear { wholes: [None; 4], offset, part: lanes.constant(0.0) }
    }

    pub fn of_float(part: Value<'a>) -> Self {
        Linear { wholes: [None; 4], offset: 0.0, part }
    }

    pub fn times(self, factor: f64) -> Self {
        let wholes = self.wholes.map(|own| own.map(|(whole, so_far)| (whole, so_far * factor)));
        Linear { wholes, offset: self.offset * factor, part: self.part * factor as f32 }
    }

    pub fn plus(self, other: Self) -> Self {
        let wholes = std::array::from_fn(|axis| match (self.wholes[axis], other.wholes[axis]) {
            (Some((whole, a)), Some((_, b))) => Some((whole, a + b)),
            (a, b) => a.or(b),
        });
        Linear { wholes, offset: self.offset + other.offset, part: self.part + other.part }
    }
}

/// A scaled coordinate with one word above its point and one below.
#[derive(Clone, Copy)]
pub struct Fixed<'a>(pub Long<'a>);

/// A number with 64 bits below its point, and at least the 32 above it.
fn digits(number: f64) -> i128 {
    (number % WORD * WORD * WORD) as i128
}

/// Their word above the point, and the two below it.
fn words(lanes: Recorder, digits: i128) -> [Value; 3] {
    [64, 32, 0].map(|below| lanes.constant((digits >> below) as u32))
}

/// The high word of a product. Shaders give only the low one.
fn high_word<'a>(a: Value<'a>, b: Value<'a>) -> Value<'a> {
    let [[a_high, a_low], [b_high, b_low]] = [a, b].map(|word| [word >> 16, word & 0xFFFF]);
    let middle = a_high * b_low + ((a_low * b_low) >> 16);
    a_high * b_high + (middle >> 16) + ((a_low * b_high + (middle & 0xFFFF)) >> 16)
}

impl<'a> Fixed<'a> {
    pub fn of(Linear { wholes, offset, part }: Linear<'a>) -> Self {
        let (lanes, terms) = (part.lanes, || wholes.into_iter().flatten().filter(|term| term.1 != 0.0));
        // Each whole has 2^31 added, so that it has no sign. The start makes up for that.
        let [high, low, _] =
            words(lanes, terms().fold(digits(offset), |sum, term| sum.wrapping_sub(digits(term.1) << 31)));
        let mut sum = Long { high, low };
        for (whole, factor) in terms() {
            let [above, first, second] = words(lanes, digits(factor));
            let product = lanes.call(
                "scale_whole",
                Constants::Own,
                &[whole ^ SIGN, above, first, second],
                &mut |own| {
                    let [whole, above, first, second] = [own[0], own[1], own[2], own[3]];
                    let most = Long { high: whole * above + high_word(whole, first), low: whole * first };
                    let Long { high, low } =
                        most.plus(Long { high: lanes.constant(0), low: high_word(whole, second) });
                    vec![high, low]
                },
            );
            sum = sum.plus(Long { high: product[0], low: product[1] });
        }
        // A float beyond a word's range has no digits left that a lattice could use.
        let part = part.at_least(-2e9).at_most(2e9);
        let above = part.unary(Op::ToWord, Type::Word);
        let below = ((part - above.small_to_float()) * (WORD / 2.0) as f32).unary(Op::ToWord, Type::Word);
        Fixed(sum.plus(Long { high: above - (below >> 31), low: below << 1 }))
    }

    /// The nearest cell and the offset from it, once it has been doubled so often.
    pub fn split(self, doublings: u32) -> (Value<'a>, Value<'a>) {
        let (Long { high, low }, by) = (self.0, self.0.high.lanes.constant(doublings));
        let rest = low << by;
        (funnel(high, low, by) + (rest >> 31), rest.small_to_float() * (1.0 / WORD) as f32)
    }
}
