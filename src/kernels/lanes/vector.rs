//! The traits that each instruction set implements.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Not, Sub};

use bytemuck::Pod;

use super::byte_table::{ByteTable, TopBytes};

/// The most lanes that any kernel has. Buffers are padded to a multiple of it.
pub const MAX_LANES: usize = 16;

/// Whether the code is downloaded each time that it is used, so that rare cases are not worth copies of their own.
pub const COMPACT: bool = cfg!(target_family = "wasm");

/// Whether the build's target has a fused multiply-add, so that `mul_add` is never software.
pub const TARGET_FUSES: bool =
    cfg!(any(target_feature = "fma", all(target_arch = "aarch64", target_feature = "neon")));

/// An instruction set. A value of the type proves that this CPU has it.
pub trait Lanes: Copy {
    /// Samples per vector.
    const N: usize;
    /// How many vectors of a grid's row fit in registers, at four registers each.
    const STRIP: usize;
    /// Whether it is fast enough to be worth compiling special cases for.
    const TUNED: bool = true;
    /// Whether it writes its operations down for a shader. It then cannot tell what a lane holds.
    const RECORDS: bool = false;
    /// The same instruction set with one register to a vector, for work that needs all that there are.
    type Slim: Lanes;
    /// `N` lanes of `f32`.
    type F: Float<Self>;
    /// `N` lanes of `u32`.
    type U: Unsigned<Self>;
    /// `N` lanes of `f64`.
    type D: Double<Self>;
    /// `N` lanes of `bool`.
    type M: Mask<Self>;
    /// `[f32; N]`: a vector in memory.
    type Floats: Pod + AsRef<[f32]>;
    /// `[f64; N]`.
    type Doubles: Pod;

    /// Runs `work` in a function of its own that is compiled for this instruction set.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    /// As `run`, in a function that the compiler simplifies once, and then inlines if it is small.
    fn helper<R>(self, work: impl FnOnce() -> R) -> R;

    fn slim(self) -> Self::Slim;
    fn splat(self, value: f32) -> Self::F;
    fn word(self, value: u32) -> Self::U;
    fn double(self, value: f64) -> Self::D;
    fn load(self, from: &Self::Floats) -> Self::F;
    fn load_doubles(self, from: &Self::Doubles) -> Self::D;

    /// `table[index % 8]`.
    fn permute(self, table: &[f32; 8], index: Self::U) -> Self::F;

    /// Lane `index` of a table whose lanes repeat after four. The index must be below 4.
    #[inline(always)]
    fn pick(self, table: Self::F, index: Self::U) -> Self::F {
        let table = table.store();
        self.permute(&std::array::from_fn(|lane| table.as_ref()[lane % Self::N]), index)
    }

    /// Entry `index >> 24` of the table, which must be below 16.
    fn shuffle(self, table: &TopBytes, index: Self::U) -> Self::F;

    /// Looks up the low byte of each index. Only the low byte of each result is meaningful.
    fn look_up(self, table: &ByteTable, indices: [Self::U; 4]) -> [Self::U; 4];

    /// Hints that the cache line of `value` will soon be written.
    #[inline(always)]
    fn prefetch(self, _value: &f32) {}

    /// The items of a loop that is to be a loop in a shader too. The rounds may differ only in their constants.
    #[inline(always)]
    fn looped<I: Iterator>(self, items: I) -> impl Iterator<Item = I::Item> {
        items
    }

    /// The same for up to so many rounds that are all alike.
    #[inline(always)]
    fn repeated(self, most: u32) -> impl Iterator {
        0..most
    }

    /// Whether any lane needs such a loop to go on. For a lane that does not, the whole round must change nothing that counts.
    #[inline(always)]
    fn goes_on(self, mask: Self::M) -> bool {
        mask.any()
    }

    /// In a shader that need not be exact: about the whole number that is nearest to `x × factor`, and what is left.
    #[inline(always)]
    fn rough_split(self, _x: Self::F, _factor: f64) -> Option<(Self::U, Self::F)> {
        None
    }

    /// Likewise a power of a positive number.
    #[inline(always)]
    fn rough_power(self, _base: Self::F, _power: Self::F) -> Option<Self::F> {
        None
    }
}

pub trait Float<L: Lanes>:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// `self × a + b`, rounded once.
    fn mul_add(self, a: Self, b: Self) -> Self;
    /// Adds three products to `self` in order, rounding once for each.
    #[inline(always)]
    fn add_products(self, [a, b, c]: [[Self; 2]; 3]) -> Self {
        c[0].mul_add(c[1], b[0].mul_add(b[1], a[0].mul_add(a[1], self)))
    }
    /// `b - self × a`, rounded once.
    fn neg_mul_add(self, a: Self, b: Self) -> Self;
    /// `self × a - b`, rounded once.
    fn mul_sub(self, a: Self, b: Self) -> Self;
    /// CPUs differ where an operand is NaN, or where `self` is +0 and `other` is -0 or the reverse.
    fn min(self, other: Self) -> Self;
    /// CPUs differ where an operand is NaN, or where `self` is +0 and `other` is -0.
    fn max(self, other: Self) -> Self;
    /// `self` if it is less than `other`, and otherwise `other`, on every CPU.
    #[inline(always)]
    fn if_less(self, other: Self) -> Self
    where
        L: Lanes<F = Self>,
    {
        self.lt(other).select(self, other)
    }
    /// `self` if it is greater than `other`, and otherwise `other`, on every CPU.
    #[inline(always)]
    fn if_greater(self, other: Self) -> Self
    where
        L: Lanes<F = Self>,
    {
        other.lt(self).select(self, other)
    }
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn lt(self, other: Self) -> L::M;
    fn eq(self, other: Self) -> L::M;
    fn bits(self) -> L::U;
    fn widen(self) -> L::D;
    fn store(self) -> L::Floats;
}

/// Arithmetic wraps.
pub trait Unsigned<L: Lanes>:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
    fn shl(self, bits: u32) -> Self;
    fn shr(self, bits: u32) -> Self;
    fn min(self, other: Self) -> Self;
    fn eq(self, other: Self) -> L::M;
    /// A word whose top byte is `((self >> 16) × n) >> 16`: an even pick from `0..n`.
    fn pick(self, n: u8) -> Self;
    /// The last lane of `before`, then all but the last of `self`.
    fn after(self, before: Self) -> Self;
    /// The float with these bits.
    fn as_float(self) -> L::F;
    /// The float nearest to this `i32`.
    fn signed_to_float(self) -> L::F;
}

pub trait Double<L: Lanes>:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
    /// `self × a + b`, where the product is exact, so that it does not matter whether a CPU fuses them.
    #[inline(always)]
    fn exact_mul_add(self, a: Self, b: Self) -> Self {
        self * a + b
    }
    /// `self × a - b`, likewise.
    #[inline(always)]
    fn exact_mul_sub(self, a: Self, b: Self) -> Self {
        self * a - b
    }
    /// CPUs differ where an operand is NaN, or where both are zeros.
    fn min(self, other: Self) -> Self;
    /// Likewise.
    fn max(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
    fn narrow(self) -> L::F;
    /// The low 32 bits of each lane.
    fn low(self) -> L::U;
    /// The high 32 bits of each lane.
    fn high(self) -> L::U;
    /// `self` where `mask` is set, and +0 elsewhere.
    fn keep(self, mask: L::M) -> Self;
    fn store(self) -> L::Doubles;
}

pub trait Mask<L: Lanes>: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    fn select(self, yes: L::F, no: L::F) -> L::F;
    /// Bit `i` is lane `i`.
    fn to_bits(self) -> u32;

    #[inline(always)]
    fn select_word(self, yes: L::U, no: L::U) -> L::U {
        self.select(yes.as_float(), no.as_float()).bits()
    }

    /// All ones where it is set, which is -1, and zeros elsewhere.
    #[inline(always)]
    fn to_word(self, lanes: L) -> L::U {
        self.select_word(lanes.word(!0), lanes.word(0))
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.to_bits() != 0
    }

    #[inline(always)]
    fn all(self) -> bool {
        self.to_bits() == (1 << L::N) - 1
    }
}
