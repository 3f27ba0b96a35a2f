//! One lane, in plain Rust.

use std::num::Wrapping;

use super::byte_table::{ByteTable, TopBytes};
use super::inline::{Apart, each, inlined, operators};
use super::vector::{Double, Float, Lanes, Mask, TARGET_FUSES, Unsigned};

/// The ways to run one lane, which differ only in where the multiply-add comes from.
pub trait OneLane: Copy {
    /// Whether [`enter`](OneLane::enter) makes `f32::mul_add` an instruction, and not a call.
    const FUSES: bool;
    /// The vectors that work may use once it has entered.
    type Vectors: Lanes;

    fn vectors(self) -> Self::Vectors;
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;
    /// As [`Lanes::helper`].
    fn assist<R>(self, work: impl FnOnce() -> R) -> R;
}

/// With the instructions of the build's target.
#[derive(Clone, Copy, Debug)]
pub struct Scalar;

impl OneLane for Scalar {
    const FUSES: bool = TARGET_FUSES;
    type Vectors = Scalar;

    #[inline(always)]
    fn vectors(self) -> Scalar {
        self
    }

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work.run_apart()
    }

    #[inline]
    fn assist<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// With the multiply-add of an x86 CPU that was found to have one.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug)]
pub struct Fused(pub pulp::x86::V3);

#[cfg(target_arch = "x86_64")]
impl OneLane for Fused {
    // Without optimisation nothing is inlined into the function that has the instruction set.
    const FUSES: bool = TARGET_FUSES || !cfg!(unoptimised);
    type Vectors = pulp::x86::V3;

    #[inline(always)]
    fn vectors(self) -> Self::Vectors {
        self.0
    }

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }

    #[inline(always)]
    fn assist<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.helper(work)
    }
}

#[derive(Clone, Copy)]
pub struct D(f64);

type U = Wrapping<u32>;

impl<S: OneLane> Lanes for S {
    const N: usize = 1;
    const STRIP: usize = 1;
    const TUNED: bool = false;
    type Slim = Self;
    type F = f32;
    type U = U;
    type D = D;
    type M = bool;
    type Floats = [f32; 1];
    type Doubles = [f64; 1];

    inlined! {
        fn run<R>(self, work: impl FnOnce() -> R) -> R { self.enter(work) }
        fn helper<R>(self, work: impl FnOnce() -> R) -> R { self.assist(work) }
        fn slim(self) -> Self { self }
        fn splat(self, value: f32) -> f32 { value }
        fn word(self, value: u32) -> U { Wrapping(value) }
        fn double(self, value: f64) -> D { D(value) }
        fn load(self, from: &[f32; 1]) -> f32 { from[0] }
        fn load_doubles(self, from: &[f64; 1]) -> D { D(from[0]) }
        fn permute(self, table: &[f32; 8], index: U) -> f32 { table[index.0 as usize % 8] }
        fn shuffle(self, table: &TopBytes, index: U) -> f32 {
            table.floats[(index.0 >> 24) as usize % 16]
        }
        fn look_up(self, table: &ByteTable, indices: [U; 4]) -> [U; 4] {
            each!(i in 4 => Wrapping(table.plain[indices[i].0 as usize % 256].into()))
        }
    }
}

#[cfg(not(any(all(target_arch = "wasm32", target_feature = "relaxed-simd"), portable_is_avx2)))]
use super::multiply_add::one as called_mul_add;

#[cfg(portable_is_avx2)]
fn called_mul_add(_: f32, _: f32, _: f32) -> f32 {
    unreachable!("on this target every lane has the instruction")
}

/// A run-time test here saves a second copy of all the code for one lane.
#[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
#[inline(never)]
fn called_mul_add(a: f32, b: f32, c: f32) -> f32 {
    super::relaxed::Relaxed::try_new()
        .map_or_else(|| super::multiply_add::one(a, b, c), |lanes| lanes.0.mul_add_one(a, b, c))
}

impl<S: OneLane> Float<S> for f32 {
    inlined! {
        #[allow(clippy::disallowed_methods)]
        fn mul_add(self, a: f32, b: f32) -> f32 { if S::FUSES { f32::mul_add(self, a, b) } else { called_mul_add(self, a, b) } }
        fn neg_mul_add(self, a: f32, b: f32) -> f32 { Float::<S>::mul_add(-self, a, b) }
        fn mul_sub(self, a: f32, b: f32) -> f32 { Float::<S>::mul_add(self, a, -b) }
        fn min(self, other: f32) -> f32 { if self < other { self } else { other } }
        fn max(self, other: f32) -> f32 { if self > other { self } else { other } }
        fn if_less(self, other: f32) -> f32 { Float::<S>::min(self, other) }
        fn if_greater(self, other: f32) -> f32 { Float::<S>::max(self, other) }
        fn abs(self) -> f32 { f32::abs(self) }
        fn sqrt(self) -> f32 { f32::sqrt(self) }
        fn lt(self, other: f32) -> bool { self < other }
        fn eq(self, other: f32) -> bool { self == other }
        fn bits(self) -> U { Wrapping(self.to_bits()) }
        fn widen(self) -> D { D(self.into()) }
        fn store(self) -> [f32; 1] { [self] }
    }
}

impl<S: OneLane> Unsigned<S> for U {
    inlined! {
        fn shl(self, bits: u32) -> U { Wrapping(self.0 << bits) }
        fn shr(self, bits: u32) -> U { Wrapping(self.0 >> bits) }
        fn min(self, other: U) -> U { Ord::min(self, other) }
        fn eq(self, other: U) -> bool { self == other }
        fn pick(self, n: u8) -> U { Wrapping((self.0 >> 16) * (u32::from(n) << 8)) }
        fn after(self, before: U) -> U { before }
        fn as_float(self) -> f32 { f32::from_bits(self.0) }
        fn signed_to_float(self) -> f32 { self.0 as i32 as f32 }
    }
}

operators! { D, |a, b|
    Add add => D(a.0 + b.0);
    Sub sub => D(a.0 - b.0);
    Mul mul => D(a.0 * b.0);
    BitAnd bitand => D(f64::from_bits(a.0.to_bits() & b.0.to_bits()));
    BitOr bitor => D(f64::from_bits(a.0.to_bits() | b.0.to_bits()));
    BitXor bitxor => D(f64::from_bits(a.0.to_bits() ^ b.0.to_bits()));
}

impl<S: OneLane> Double<S> for D {
    inlined! {
        fn min(self, other: D) -> D { if self.0 < other.0 { self } else { other } }
        fn max(self, other: D) -> D { if self.0 > other.0 { self } else { other } }
        fn sqrt(self) -> D { D(self.0.sqrt()) }
        fn narrow(self) -> f32 { self.0 as f32 }
        fn low(self) -> U { Wrapping(self.0.to_bits() as u32) }
        fn high(self) -> U { Wrapping((self.0.to_bits() >> 32) as u32) }
        fn keep(self, mask: bool) -> D { if mask { self } else { D(0.0) } }
        fn store(self) -> [f64; 1] { [self.0] }
    }
}

impl<S: OneLane> Mask<S> for bool {
    inlined! {
        // Which way a lane goes is as good as random, so a branch would be mispredicted.
        // Floats are picked from memory, because x86 has no conditional move for them.
        fn select(self, yes: f32, no: f32) -> f32 { [no, yes][usize::from(self)] }
        fn select_word(self, yes: U, no: U) -> U { std::hint::select_unpredictable(self, yes, no) }
        fn to_bits(self) -> u32 { self.into() }
    }
}
