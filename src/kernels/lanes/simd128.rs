//! Four lanes on WebAssembly's SIMD. With the standard instructions alone, this is the `portable` kernel there.

use std::arch::wasm32::*;

use bytemuck::cast;

use super::byte_table::{ByteTable, TopBytes};
use super::inline::{each, inlined, operators};
use super::multiply_add::{SUBNORMAL, TIE, sum_to_odd};
use super::vector::{Double, Float, Lanes, Mask, Unsigned};

#[derive(Clone, Copy, Debug)]
pub struct Simd128<V>(pub V);

/// The operations that relaxed SIMD does faster.
pub trait SimdLevel: Copy {
    const FUSES: bool;

    /// `a × b + c`, rounded once.
    fn mul_add(a: v128, b: v128, c: v128) -> v128;

    inlined! {
        fn neg_mul_add(a: v128, b: v128, c: v128) -> v128 { Self::mul_add(f32x4_neg(a), b, c) }
        fn add_products(sum: v128, a: [v128; 3], b: [v128; 3]) -> v128 {
            Self::mul_add(a[2], b[2], Self::mul_add(a[1], b[1], Self::mul_add(a[0], b[0], sum)))
        }
        /// Each index must be below 16, or else have its top bit set, which gives a zero.
        fn swizzle(table: v128, index: v128) -> v128 { u8x16_swizzle(table, index) }
        fn select(mask: v128, yes: v128, no: v128) -> v128 { v128_bitselect(yes, no, mask) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Standard;

impl SimdLevel for Standard {
    const FUSES: bool = false;

    #[inline(never)]
    fn mul_add(a: v128, b: v128, c: v128) -> v128 {
        mul_add(a, b, c)
    }

    #[inline(always)]
    fn add_products(sum: v128, [a0, a1, a2]: [v128; 3], [b0, b1, b2]: [v128; 3]) -> v128 {
        // Arrays would be passed in memory.
        #[inline(never)]
        fn all(sum: v128, a0: v128, b0: v128, a1: v128, b1: v128, a2: v128, b2: v128) -> v128 {
            mul_add(a2, b2, mul_add(a1, b1, mul_add(a0, b0, sum)))
        }
        all(sum, a0, b0, a1, b1, a2, b2)
    }
}

/// The quick way of `multiply_add.rs`, for four lanes.
#[inline(always)]
fn mul_add(a: v128, b: v128, c: v128) -> v128 {
    let sum = widen(a) * widen(b) + widen(c);
    let (result, low) = (narrow(sum), u32x4_shuffle::<0, 2, 4, 6>(sum.0, sum.1));
    let tie = u32x4_eq(u32x4_shl(low, 3), u32x4_splat(TIE));
    if v128_any_true(v128_or(tie, f32x4_lt(f32x4_abs(result), f32x4_splat(SUBNORMAL)))) {
        return carefully(a, b, c);
    }
    result
}

#[cold]
#[inline(never)]
fn carefully(a: v128, b: v128, c: v128) -> v128 {
    let [product, addend] = [widen(a) * widen(b), widen(c)].map(|D(low, high)| cast([low, high, low, high]));
    let [low, high, ..]: [v128; 4] = cast(sum_to_odd(product, addend));
    narrow(D(low, high))
}

#[inline(always)]
fn widen(floats: v128) -> D {
    D(f64x2_promote_low_f32x4(floats), f64x2_promote_low_f32x4(u64x2_shuffle::<1, 1>(floats, floats)))
}

#[inline(always)]
fn narrow(doubles: D) -> v128 {
    u64x2_shuffle::<0, 2>(f32x4_demote_f64x2_zero(doubles.0), f32x4_demote_f64x2_zero(doubles.1))
}

#[derive(Clone, Copy)]
pub struct F(v128);
#[derive(Clone, Copy)]
pub struct U(v128);
#[derive(Clone, Copy)]
pub struct D(v128, v128);
#[derive(Clone, Copy)]
pub struct M(v128);

impl<V: SimdLevel> Lanes for Simd128<V> {
    const N: usize = 4;
    const STRIP: usize = if V::FUSES { 3 } else { 1 };
    const TUNED: bool = V::FUSES;
    type Slim = Self;
    type F = F;
    type U = U;
    type D = D;
    type M = M;
    type Floats = [f32; 4];
    type Doubles = [f64; 4];

    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn helper<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    inlined! {
        fn slim(self) -> Self { self }
        fn splat(self, value: f32) -> F { F(f32x4_splat(value)) }
        fn word(self, value: u32) -> U { U(u32x4_splat(value)) }
        fn double(self, value: f64) -> D { D(f64x2_splat(value), f64x2_splat(value)) }
        fn load(self, from: &[f32; 4]) -> F { F(cast(*from)) }
        fn load_doubles(self, from: &[f64; 4]) -> D {
            let [low, high] = cast(*from);
            D(low, high)
        }
        fn permute(self, table: &[f32; 8], index: U) -> F {
            let [low, high] = cast(*table);
            // An index into the other half of the table gets its top bit set.
            let first = ((U(u32x4_shl(index.0, 2)) & self.word(12)) | (U(u32x4_shl(index.0, 5)) & self.word(0x80))).0;
            let bytes = U(u8x16_shuffle::<0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12>(first, first));
            F(v128_or(V::swizzle(low, (bytes ^ self.word(0x0302_0100)).0), V::swizzle(high, (bytes ^ self.word(0x8382_8180)).0)))
        }
        fn pick(self, table: F, index: U) -> F {
            F(V::swizzle(table.0, (index * self.word(0x0404_0404) + self.word(0x0302_0100)).0))
        }
        fn shuffle(self, table: &TopBytes, index: U) -> F { F(V::swizzle(cast(table.bytes), (index | self.word(0x0080_8080)).0)) }
        fn look_up(self, table: &ByteTable, [a, b, c, d]: [U; 4]) -> [U; 4] {
            let pairs = [[a.0, b.0], [c.0, d.0]].map(|[a, b]| u8x16_shuffle::<0, 16, 0, 0, 4, 20, 0, 0, 8, 24, 0, 0, 12, 28, 0, 0>(a, b));
            let found = look_up(table, u16x8_shuffle::<0, 8, 2, 10, 4, 12, 6, 14>(pairs[0], pairs[1]));
            each!(i in 4 => U(u32x4_shr(found, 8 * i as u32)))
        }
    }
}

/// Each row fills the bytes whose index is in its range.
#[inline(never)]
fn look_up(table: &ByteTable, mut index: v128) -> v128 {
    let mut found = u32x4_splat(0);
    for &row in table.plain.as_chunks::<16>().0 {
        found = v128_or(found, u8x16_swizzle(cast(row), index));
        index = u8x16_sub(index, u8x16_splat(16));
    }
    found
}

operators! { F, |a, b|
    Add add => F(f32x4_add(a.0, b.0));
    Sub sub => F(f32x4_sub(a.0, b.0));
    Mul mul => F(f32x4_mul(a.0, b.0));
    Div div => F(f32x4_div(a.0, b.0));
}

impl<V: SimdLevel> Float<Simd128<V>> for F {
    inlined! {
        fn mul_add(self, a: F, b: F) -> F { F(V::mul_add(self.0, a.0, b.0)) }
        fn add_products(self, [a, b, c]: [[F; 2]; 3]) -> F { F(V::add_products(self.0, [a[0].0, b[0].0, c[0].0], [a[1].0, b[1].0, c[1].0])) }
        fn neg_mul_add(self, a: F, b: F) -> F { F(V::neg_mul_add(self.0, a.0, b.0)) }
        fn mul_sub(self, a: F, b: F) -> F { F(V::mul_add(self.0, a.0, f32x4_neg(b.0))) }
        fn min(self, other: F) -> F { F(f32x4_pmin(other.0, self.0)) }
        fn max(self, other: F) -> F { F(f32x4_pmax(other.0, self.0)) }
        fn abs(self) -> F { F(f32x4_abs(self.0)) }
        fn sqrt(self) -> F { F(f32x4_sqrt(self.0)) }
        fn lt(self, other: F) -> M { M(f32x4_lt(self.0, other.0)) }
        fn eq(self, other: F) -> M { M(f32x4_eq(self.0, other.0)) }
        fn bits(self) -> U { U(self.0) }
        fn widen(self) -> D { widen(self.0) }
        fn store(self) -> [f32; 4] { cast(self.0) }
    }
}

operators! { U, |a, b|
    Add add => U(u32x4_add(a.0, b.0));
    Sub sub => U(u32x4_sub(a.0, b.0));
    Mul mul => U(u32x4_mul(a.0, b.0));
    BitAnd bitand => U(v128_and(a.0, b.0));
    BitOr bitor => U(v128_or(a.0, b.0));
    BitXor bitxor => U(v128_xor(a.0, b.0));
}

impl<V: SimdLevel> Unsigned<Simd128<V>> for U {
    inlined! {
        fn shl(self, bits: u32) -> U { U(u32x4_shl(self.0, bits)) }
        fn shr(self, bits: u32) -> U { U(u32x4_shr(self.0, bits)) }
        fn min(self, other: U) -> U { U(u32x4_min(self.0, other.0)) }
        fn eq(self, other: U) -> M { M(u32x4_eq(self.0, other.0)) }
        fn pick(self, n: u8) -> U { U(u32x4_shr(self.0, 16)) * U(u32x4_splat(u32::from(n) << 8)) }
        fn after(self, before: U) -> U { U(u32x4_shuffle::<3, 4, 5, 6>(before.0, self.0)) }
        fn as_float(self) -> F { F(self.0) }
        fn signed_to_float(self) -> F { F(f32x4_convert_i32x4(self.0)) }
    }
}

operators! { D, |a, b|
    Add add => D(f64x2_add(a.0, b.0), f64x2_add(a.1, b.1));
    Sub sub => D(f64x2_sub(a.0, b.0), f64x2_sub(a.1, b.1));
    Mul mul => D(f64x2_mul(a.0, b.0), f64x2_mul(a.1, b.1));
    BitAnd bitand => D(v128_and(a.0, b.0), v128_and(a.1, b.1));
    BitOr bitor => D(v128_or(a.0, b.0), v128_or(a.1, b.1));
    BitXor bitxor => D(v128_xor(a.0, b.0), v128_xor(a.1, b.1));
}

impl<V: SimdLevel> Double<Simd128<V>> for D {
    inlined! {
        fn min(self, other: D) -> D { D(f64x2_pmin(self.0, other.0), f64x2_pmin(self.1, other.1)) }
        fn max(self, other: D) -> D { D(f64x2_pmax(self.0, other.0), f64x2_pmax(self.1, other.1)) }
        fn sqrt(self) -> D { D(f64x2_sqrt(self.0), f64x2_sqrt(self.1)) }
        fn narrow(self) -> F { F(narrow(self)) }
        fn low(self) -> U { U(u32x4_shuffle::<0, 2, 4, 6>(self.0, self.1)) }
        fn high(self) -> U { U(u32x4_shuffle::<1, 3, 5, 7>(self.0, self.1)) }
        fn keep(self, mask: M) -> D {
            self & D(u32x4_shuffle::<0, 0, 1, 1>(mask.0, mask.0), u32x4_shuffle::<2, 2, 3, 3>(mask.0, mask.0))
        }
        fn store(self) -> [f64; 4] { cast([self.0, self.1]) }
    }
}

operators! { M, |a, b|
    BitAnd bitand => M(v128_and(a.0, b.0));
    BitOr bitor => M(v128_or(a.0, b.0));
}

impl std::ops::Not for M {
    type Output = M;
    inlined! {
        fn not(self) -> M { M(v128_not(self.0)) }
    }
}

impl<V: SimdLevel> Mask<Simd128<V>> for M {
    inlined! {
        fn select(self, yes: F, no: F) -> F { F(V::select(self.0, yes.0, no.0)) }
        fn to_bits(self) -> u32 { u32x4_bitmask(self.0).into() }
    }
}
