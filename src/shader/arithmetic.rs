//! A multiply-add, a division and a square root that round as the CPU's do. A device promises that only of its additions and
//! multiplications, so these use nothing else but whole numbers.

use super::settings::Precision;
use crate::kernels::recorder::code::{Care, Op, Type};
use crate::kernels::recorder::long::{SIGN, rounded_to_float};
use crate::kernels::recorder::recording::{Recorder, Value};

const INFINITY: u32 = f32::INFINITY.to_bits();
const NAN: u32 = 0x7FC0_0000;

/// Their numbers in the module.
#[derive(Clone, Copy)]
pub struct Routines {
    /// For modest care and for full care, unless the device's own is trusted.
    pub multiply_add: Option<[u32; 2]>,
    pub divide: u32,
    pub root: u32,
}

impl Routines {
    pub fn record(lanes: Recorder, precision: Precision) -> Routines {
        // Each guard that they need is written out.
        lanes.with_care(Care::Plain, || {
            let floats = [Type::Float; 3];
            let modest = lanes
                .function("multiply_add", &floats, &mut |own| vec![multiply_add(own[0], own[1], own[2])]);
            let full = lanes.function("multiply_add_any", &floats, &mut |own| {
                vec![at_any_size(own[0], own[1], own[2], &|operands| lanes.call_again(&modest, &operands)[0])]
            });
            Routines {
                multiply_add: (precision != Precision::Fused).then_some([modest.number, full.number]),
                divide: lanes
                    .function("quotient", &floats[..2], &mut |own| vec![divide(own[0].cast(), own[1].cast())])
                    .number,
                root: lanes.function("root", &floats[..1], &mut |own| vec![root(own[0].cast())]).number,
            }
        })
    }
}

/// Boldo and Melquiond's. Dekker's product and Knuth's sum each give a rounded result and its exact error. The two errors are
/// added and rounded to odd, which keeps all that the last rounding needs to know.
///
/// Each error here is the result less the true value. One of 0 is then +0, and taking that away changes no zero's sign.
fn multiply_add<'a>(a: Value<'a>, b: Value<'a>, c: Value<'a>) -> Value<'a> {
    let (plus, minus) =
        (|x: Value<'a>, y: Value<'a>| (x + y).guarded(), |x: Value<'a>, y: Value<'a>| (x - y).guarded());
    let halves = |x: Value<'a>| {
        let high = (x.cast() & 0xFFFF_F000).cast();
        [high, minus(x, high)]
    };
    let sum_and_error = |x: Value<'a>, y: Value<'a>| {
        let sum = plus(x, y);
        let of_y = minus(sum, x);
        (sum, plus(minus(minus(sum, of_y), x), minus(of_y, y)))
    };
    let (of_a, of_b, product) = (halves(a), halves(b), (a * b).guarded());
    // The halves have 12 digits, so their products are exact, whether the device fuses them or not.
    let of_product = (0..4).fold(product, |rest, term| minus(rest, of_a[term / 2] * of_b[term % 2]));
    let (sum, of_sum) = sum_and_error(c, product);
    let (error, excess) = sum_and_error(of_sum, of_product);
    let towards_zero = error.cast() + ((error.cast() ^ excess.cast()) >> 31) - 1;
    minus(sum, excess.equals(0.0).choose(error, (towards_zero | 1).cast()))
}

/// The same where a step of it could overflow. Huge operands are quartered first. If it still gives a NaN, the result is not
/// finite, and two roundings find it as well as one.
fn at_any_size<'a>(
    a: Value<'a>,
    b: Value<'a>,
    c: Value<'a>,
    modest: &dyn Fn([Value<'a>; 3]) -> Value<'a>,
) -> Value<'a> {
    let [of_product, of_addend] = [(a * b).guarded(), c].map(|it| it.cast() & !SIGN);
    let is_usual = of_product.at_least(of_addend).below((f32::MAX / 4.0).to_bits());
    let [a, c] = [a, c].map(|it| (it * is_usual.choose(1.0, 0.25)).guarded());
    let result = modest([a, b, c]);
    (result.is_nan().choose(((a * b).guarded() + c).guarded(), result) * is_usual.choose(1.0, 4.0)).guarded()
}

/// A float's biased exponent, and its 24 digits.
fn unpacked(bits: Value) -> (Value, Value) {
    (bits >> 23 & 0xFF, bits & 0x7F_FFFF | 0x80_0000)
}

/// The signed word that is about the nearest to a float from -256 on.
fn nearest(value: Value) -> Value {
    (value + 256.5).unary(Op::ToWord, Type::Word) - 256
}

/// Floats give a guess at 26 digits of the quotient, to within 32. What that leaves of the dividend is exact in a word, and
/// corrects the guess. Subnormals count as 0.
fn divide<'a>(a: Value<'a>, b: Value<'a>) -> Value<'a> {
    let (lanes, (a_exponent, dividend), (b_exponent, divisor)) = (a.lanes, unpacked(a), unpacked(b));
    let is_less = dividend.below(divisor).counted();
    let (dividend, of_divisor) = (dividend << is_less, divisor.small_to_float());
    // Negating a float's bits about those of 1 gives its reciprocal to within an eighth. Each of Newton's steps squares the error.
    let first = (lanes.constant(0x7EF3_11C7) - of_divisor.cast()).cast();
    let reciprocal = (0..3).fold(first, |so_far, _| so_far * (lanes.constant(2.0) - of_divisor * so_far));
    let guess = (dividend.small_to_float() * reciprocal * (1 << 25) as f32).unary(Op::ToWord, Type::Word);
    let rest = |quotient: Value<'a>| (dividend << 25) - quotient * divisor;
    let nearest = guess + nearest(rest(guess).small_to_float() * reciprocal);
    let digits = (nearest - (rest(nearest) >> 31)) << 6 | rest(nearest).at_most(1);
    let quotient =
        rounded_to_float(lanes.constant(0), digits, a_exponent - b_exponent + 127 - is_less).cast();

    let (is_zero, is_infinite) =
        (a_exponent.equals(0) | b_exponent.equals(255), b_exponent.equals(0) | a_exponent.equals(255));
    let is_nan = is_zero & is_infinite | (a & !SIGN).at_least(b & !SIGN).above(INFINITY);
    is_nan.choose(NAN, (a ^ b) & SIGN | is_zero.choose(0, is_infinite.choose(INFINITY, quotient))).cast()
}

/// Likewise, for the root of the digits moved up by 23 or 24 bits.
fn root<'a>(bits: Value<'a>) -> Value<'a> {
    let (lanes, (exponent, digits)) = (bits.lanes, unpacked(bits));
    let is_even = exponent & 1 ^ 1;
    let square = (bits & 0x7F_FFFF | (is_even + (127 + 46)) << 23).cast();
    // Halving the bits as well gives the reciprocal of the root, to within a 29th.
    let first = (lanes.constant(0x5F37_59DF) - (square.cast() >> 1)).cast();
    let reciprocal =
        (0..3).fold(first, |so_far, _| so_far * (lanes.constant(1.5) - square * so_far * so_far * 0.5));
    let guess = (square * reciprocal).unary(Op::ToWord, Type::Word);
    let rest = |root: Value<'a>| (digits << (is_even + 23)) - root * root;
    let near = guess + nearest(rest(guess).small_to_float() * reciprocal * 0.5);
    // The root is nearest to this one if what that leaves is above `-near` and at most `near`.
    let nearest = near + ((near - rest(near)) >> 31) - ((rest(near) + near - 1) >> 31);
    let root = (((exponent + 125) >> 1) << 23) + nearest;
    let unusual = bits.equals(INFINITY).choose(INFINITY, NAN);
    exponent.equals(0).choose(bits & SIGN, bits.below(INFINITY).choose(root, unusual)).cast()
}
