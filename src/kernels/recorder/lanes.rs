//! The vector traits, for a recorder.

use super::code::{Care, Op, Type};
use super::locate::fixed;
use super::recording::{Recorder, Value};
use super::tables;
use super::wide::Wide;
use crate::kernels::lanes::byte_table::{ByteTable, TopBytes};
use crate::kernels::lanes::inline::Apart;
use crate::kernels::lanes::vector::{Double, Float, Lanes, Mask, Unsigned};

/// Lane code keeps vectors in slices of floats. A recorded value is kept there as a NaN, with its id in the bits below these.
const STORED: u32 = 0x7FE0_0000;

/// Marks the rounds of a loop as they are taken.
struct Marked<'a, I>(Recorder<'a>, I);

impl<I: Iterator> Iterator for Marked<'_, I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.1.next().filter(|_| !self.0.is_full()).inspect(|_| _ = self.0.push(Op::Round, Type::None, &[]))
    }
}

impl<I> Drop for Marked<'_, I> {
    fn drop(&mut self) {
        self.0.push(Op::RoundsEnd, Type::None, &[]);
    }
}

impl<'a> Lanes for Recorder<'a> {
    const N: usize = 1;
    const STRIP: usize = 1;
    const TUNED: bool = false;
    const RECORDS: bool = true;
    type Slim = Self;
    type F = Value<'a>;
    type U = Value<'a>;
    type D = Wide<'a>;
    type M = Value<'a>;
    type Floats = [f32; 1];
    type Doubles = [f64; 1];

    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work.run_apart()
    }

    fn helper<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    fn slim(self) -> Self {
        self
    }

    #[inline(never)]
    fn splat(self, value: f32) -> Value<'a> {
        match value.to_bits() {
            bits if bits & STORED == STORED => Value { lanes: self, id: bits & !STORED, kind: Type::Float },
            _ => self.constant(value),
        }
    }

    fn word(self, value: u32) -> Value<'a> {
        self.constant(value)
    }

    fn double(self, value: f64) -> Wide<'a> {
        Wide::constant(self, value)
    }

    fn load(self, from: &[f32; 1]) -> Value<'a> {
        self.splat(from[0])
    }

    fn load_doubles(self, from: &[f64; 1]) -> Wide<'a> {
        self.double(from[0])
    }

    fn permute(self, table: &[f32; 8], index: Value<'a>) -> Value<'a> {
        tables::few_floats(table, index & 7)
    }

    fn shuffle(self, table: &TopBytes, index: Value<'a>) -> Value<'a> {
        tables::few_floats(&table.floats, index >> 24)
    }

    fn look_up(self, table: &ByteTable, indices: [Value<'a>; 4]) -> [Value<'a>; 4] {
        indices.map(|index| tables::byte(table.values(), index))
    }

    fn looped<I: Iterator>(self, items: I) -> impl Iterator<Item = I::Item> {
        self.push(Op::Rounds(None), Type::None, &[]);
        Marked(self, items)
    }

    fn repeated(self, most: u32) -> impl Iterator {
        self.push(Op::Rounds(Some(most)), Type::None, &[]);
        Marked(self, 0..2)
    }

    fn goes_on(self, mask: Value<'a>) -> bool {
        self.break_unless(mask);
        true
    }

    fn rough_split(self, x: Value<'a>, factor: f64) -> Option<(Value<'a>, Value<'a>)> {
        self.is_fast().then(|| fixed(Wide::of_float(x) * self.double(factor)).split(0))
    }

    fn rough_power(self, base: Value<'a>, power: Value<'a>) -> Option<Value<'a>> {
        (self.care() == Care::Plain).then(|| base.binary(Op::Power, Type::Float, power).at_most(f32::MAX))
    }
}

impl<'a> Float<Recorder<'a>> for Value<'a> {
    #[inline(never)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        self.lanes.push(Op::MultiplyAdd, Type::Float, &[self, a, b])
    }

    fn neg_mul_add(self, a: Self, b: Self) -> Self {
        self.unary(Op::Negate, Type::Float).mul_add(a, b)
    }

    fn mul_sub(self, a: Self, b: Self) -> Self {
        self.mul_add(a, b.unary(Op::Negate, Type::Float))
    }

    fn min(self, other: Self) -> Self {
        self.at_most(other)
    }

    fn max(self, other: Self) -> Self {
        self.at_least(other)
    }

    fn abs(self) -> Self {
        self.unary(Op::Abs, Type::Float)
    }

    fn sqrt(self) -> Self {
        self.unary(Op::Sqrt, Type::Float)
    }

    fn lt(self, other: Self) -> Self {
        self.below(other)
    }

    fn eq(self, other: Self) -> Self {
        if self.id == other.id { !self.is_nan() } else { self.equals(other) }
    }

    fn bits(self) -> Self {
        self.cast()
    }

    fn widen(self) -> Wide<'a> {
        Wide::of_float(self)
    }

    fn store(self) -> [f32; 1] {
        [f32::from_bits(STORED | self.id)]
    }
}

impl<'a> Unsigned<Recorder<'a>> for Value<'a> {
    fn shl(self, bits: u32) -> Self {
        self << bits
    }

    fn shr(self, bits: u32) -> Self {
        self >> bits
    }

    fn min(self, other: Self) -> Self {
        self.at_most(other)
    }

    fn eq(self, other: Self) -> Self {
        self.equals(other)
    }

    fn pick(self, n: u8) -> Self {
        (self >> 16) * (u32::from(n) << 8)
    }

    fn after(self, before: Self) -> Self {
        before
    }

    fn as_float(self) -> Self {
        self.cast()
    }

    fn signed_to_float(self) -> Self {
        self.unary(Op::ToFloat, Type::Float)
    }
}

impl<'a> Double<Recorder<'a>> for Wide<'a> {
    fn min(self, other: Self) -> Self {
        Wide::choose(self.below(other), self, other)
    }

    fn max(self, other: Self) -> Self {
        Wide::choose(other.below(self), self, other)
    }

    fn sqrt(self) -> Self {
        self.root()
    }

    fn narrow(self) -> Value<'a> {
        self.to_float()
    }

    fn low(self) -> Value<'a> {
        self.bits.low
    }

    fn high(self) -> Value<'a> {
        self.bits.high
    }

    fn keep(self, mask: Value<'a>) -> Self {
        Wide::choose(mask, self, mask.lanes.double(0.0))
    }

    fn store(self) -> [f64; 1] {
        unreachable!("code for one sample keeps no list of coordinates")
    }
}

impl<'a> Mask<Recorder<'a>> for Value<'a> {
    fn select(self, yes: Self, no: Self) -> Self {
        self.choose(yes, no)
    }

    fn select_word(self, yes: Self, no: Self) -> Self {
        self.choose(yes, no)
    }

    fn to_bits(self) -> u32 {
        self.any().into()
    }

    /// It stands for a vector in which some lanes are set and some are not, so no work is skipped. A loop that waits for the
    /// answer to change ends once the recording is full.
    fn any(self) -> bool {
        !self.lanes.is_full()
    }

    fn all(self) -> bool {
        self.lanes.is_full()
    }
}
