//! A coordinate's cell and offset, for each of a layer's octaves.
//!
//! A CPU finds them by adding a large `f64` and taking it away again. Here each such step would take about 80 operations, but
//! the digits of the scaled coordinate are at hand. Moving them up by its exponent leaves the cell above the point, and the
//! offset below it. An octave whose frequency is twice the last one's has the same digits, so one product serves both.

use super::linear::{Coordinate, Fixed};
use super::long::{Long, SIGN, funnel, rounded_to_float};
use super::recording::{Constants, Value};
use super::wide::Wide;
use crate::kernels::lattice::spot::Axis;

/// A fast offset has 32 bits, less one for each doubling.
const MOST_FAST_DOUBLINGS: u32 = 16;

/// A coordinate, ready to be located on the lattices of some octaves.
pub struct Locator<'a> {
    x: Coordinate<'a>,
    /// Scaled by a frequency of which each octave's is a doubling, if there is one.
    shared: Option<(Scaled<'a>, f64)>,
}

#[derive(Clone, Copy)]
enum Scaled<'a> {
    Exact(Wide<'a>),
    Fast(Fixed<'a>),
}

/// How often a frequency must be doubled to give another.
fn doublings(from: f64, to: f64) -> Option<u32> {
    let [from, to] = [from, to].map(f64::to_bits);
    (from << 1 != 0 && to >= from && (from ^ to) & !(0x7FF << 52) == 0).then(|| ((to - from) >> 52) as u32)
}

impl<'a> Scaled<'a> {
    fn new(Coordinate { exact, linear }: Coordinate<'a>, frequency: f64, has_period: bool) -> Self {
        let lanes = exact.bits.high.lanes;
        let scaled = || exact * Wide::constant(lanes, frequency);
        match linear {
            _ if has_period || !lanes.is_fast() => Scaled::Exact(scaled()),
            Some(linear) => Scaled::Fast(Fixed::of(linear.times(frequency))),
            None => Scaled::Fast(fixed(scaled())),
        }
    }
}

impl<'a> Locator<'a> {
    pub fn new(x: Coordinate<'a>, axes: &[Axis]) -> Self {
        let frequencies = || axes.iter().map(|axis| f64::from(axis.frequency));
        let most = if x.exact.bits.high.lanes.is_fast() { MOST_FAST_DOUBLINGS } else { u32::MAX };
        let serves_all =
            |&least: &f64| frequencies().all(|own| doublings(least, own).is_some_and(|count| count <= most));
        let least = frequencies().min_by(|a, b| a.abs().total_cmp(&b.abs())).filter(serves_all);
        Locator { x, shared: least.map(|least| (Scaled::new(x, least, axes[0].period != 0), least)) }
    }

    /// The nearest cell on one of those axes, and the offset from it.
    pub fn locate(&self, axis: &Axis) -> (Value<'a>, Value<'a>) {
        let frequency = axis.frequency.into();
        let shared = self.shared.and_then(|(scaled, least)| Some((scaled, doublings(least, frequency)?)));
        let (scaled, doublings) =
            shared.unwrap_or_else(|| (Scaled::new(self.x, frequency, axis.period != 0), 0));
        match scaled {
            Scaled::Fast(fixed) => fixed.split(doublings),
            Scaled::Exact(scaled) => {
                let (lanes, [high, low]) = (scaled.bits.high.lanes, scaled.words());
                let arguments = [high, low, lanes.constant(doublings), lanes.constant(axis.period)];
                let found = lanes.call("locate", Constants::Own, &arguments, &mut |own| {
                    split(Wide::of_bits(own[0], own[1]), own[2], (axis.period != 0).then_some(own[3])).into()
                });
                (found[0], found[1])
            }
        }
    }
}

/// 64 digits that lie just below the point, moved up by a signed number of bits. It gives the word above the point, and the
/// first `N - 1` below it.
fn moved_up<'a, const N: usize>(digits: Long<'a>, by: Value<'a>) -> [Value<'a>; N] {
    // In whole words, the digits are numbers 1 and 2.
    let is_at = |word: usize, own: u32| (by & !31).equals(own.wrapping_sub(word as u32) << 5);
    let word = |word: usize| is_at(word, 1).choose(digits.high, is_at(word, 2).choose(digits.low, 0));
    std::array::from_fn(|place| funnel(word(place), word(place + 1), by & 31))
}

/// The exact cell and offset of a scaled coordinate, once that has been doubled so often.
fn split<'a>(scaled: Wide<'a>, doublings: Value<'a>, period: Option<Value<'a>>) -> [Value<'a>; 2] {
    let (lanes, digits, exponent) =
        (doublings.lanes, scaled.mantissa().shifted_up(11), scaled.exponent() + doublings);
    // A magnitude below a half is its own offset. Its digits stay where they are, so that none is lost.
    let (is_small, whole_digits) = (exponent.below(1022), exponent.at_least(1022) - 1022);
    let [whole, high, low] = moved_up(digits, whole_digits);
    let rounds_up = !is_small & (high | (low | whole & 1).at_most(1)).above(SIGN);
    let rest = Long { high, low }.negated_if(rounds_up);
    let (mantissa, zeros) = rest.normalised();
    let exponent = rest.is_zero().choose(0, exponent.at_most(1022) - (1023 - 127) - zeros);
    let offset = rounded_to_float(scaled.sign() ^ rounds_up.choose(SIGN, 0), mantissa.shortened(), exponent);

    let (modulus, magnitude) = match period {
        None => (lanes.constant(0), whole + rounds_up.counted()),
        Some(period) => {
            let next = remainder(digits, whole_digits, whole, period) + rounds_up.counted();
            (period, next.equals(period).choose(0, next))
        }
    };
    let is_negative =
        !scaled.sign().equals(0) & if period.is_some() { magnitude.above(0) } else { lanes.constant(true) };
    [is_negative.choose(modulus - magnitude, magnitude), offset]
}

/// That of the number which so many of the digits make. `last` has its last 32 bits.
fn remainder<'a>(digits: Long<'a>, count: Value<'a>, last: Value<'a>, period: Value<'a>) -> Value<'a> {
    let (lanes, is_long) = (count.lanes, count.above(32));
    let [rest, high, low] =
        [is_long.choose(0, last % period), digits.high, digits.low].map(|it| lanes.variable(it));
    lanes.times(is_long.choose(count, 0), |_| {
        let (so_far, digits) = (rest.get(), Long { high: high.get(), low: low.get() });
        // Twice the rest and one more digit, with no sum that overflows.
        let more = so_far + (digits.high >> 31);
        rest.set(so_far + more - so_far.below(period - more).choose(0, period));
        high.set(digits.shifted_up(1).high);
        low.set(digits.shifted_up(1).low);
    });
    rest.get()
}

/// A scaled coordinate's digits around its point.
pub fn fixed(scaled: Wide) -> Fixed {
    let words = scaled.bits.high.lanes.call("fix_point", Constants::Own, &scaled.words(), &mut |words| {
        let scaled = Wide::of_bits(words[0], words[1]);
        let [high, low] = moved_up(scaled.mantissa(), scaled.exponent() - (1022 - 11));
        let Long { high, low } = Long { high, low }.negated_if(!scaled.bits.high.below(SIGN));
        vec![high, low]
    });
    Fixed(Long { high: words[0], low: words[1] })
}
