//! Sixteen lanes on AVX-512 (F, BW, DQ and VL).

use std::arch::x86_64::{__m512, __m512d, __m512i, _CMP_EQ_OQ, _CMP_LT_OQ, _MM_HINT_T1};

// Unlike `cast`, this leaves no checks in the loops of a debug build.
use bytemuck::must_cast as cast;
use pulp::x86::V4;

use super::byte_table::{ByteTable, TopBytes};
use super::inline::{inlined, on_aligned_stack, operators, padded};
use super::vector::{Double, Float, Lanes, Mask, Unsigned};

#[derive(Clone, Copy)]
pub struct F(__m512, V4);
#[derive(Clone, Copy)]
pub struct U(__m512i, V4);
#[derive(Clone, Copy)]
pub struct D(__m512d, __m512d, V4);

impl Lanes for V4 {
    const N: usize = 16;
    const STRIP: usize = 4;
    type Slim = Self;
    type F = F;
    type U = U;
    type D = D;
    type M = u16;
    type Floats = [f32; 16];
    type Doubles = [f64; 16];

    inlined! {
        fn run<R>(self, work: impl FnOnce() -> R) -> R { self.vectorize(on_aligned_stack::<F, R>(work)) }
        fn helper<R>(self, work: impl FnOnce() -> R) -> R { self.vectorize(padded(work)) }
        fn slim(self) -> Self { self }
        fn splat(self, value: f32) -> F { F(self.avx512f._mm512_set1_ps(value), self) }
        fn word(self, value: u32) -> U { U(self.avx512f._mm512_set1_epi32(value as i32), self) }
        fn double(self, value: f64) -> D {
            let half = self.avx512f._mm512_set1_pd(value);
            D(half, half, self)
        }
        fn load(self, from: &[f32; 16]) -> F { F(cast(*from), self) }
        fn load_doubles(self, from: &[f64; 16]) -> D {
            let [low, high] = cast(*from);
            D(low, high, self)
        }
        fn permute(self, table: &[f32; 8], index: U) -> F {
            F(self.avx512f._mm512_permutexvar_ps(index.0, cast([*table; 2])), self)
        }
        fn pick(self, table: F, index: U) -> F { F(self.avx512f._mm512_permutexvar_ps(index.0, table.0), self) }
        fn shuffle(self, table: &TopBytes, index: U) -> F {
            let top_bytes = 0x8888_8888_8888_8888;
            F(cast(self.avx512bw._mm512_maskz_shuffle_epi8(top_bytes, cast([table.bytes; 4]), index.0)), self)
        }
        fn look_up(self, table: &ByteTable, [a, b, c, d]: [U; 4]) -> [U; 4] {
            let ([a, b], [c, d]) = (look_up_two(table, a, b), look_up_two(table, c, d));
            [a, b, c, d]
        }
        fn prefetch(self, value: &f32) { self.sse._mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(value).cast()) }
    }
}

/// Byte permutes need VBMI, which not every AVX-512 CPU has, so this permutes 16-bit words.
#[inline(always)]
fn look_up_two(table: &ByteTable, a: U, b: U) -> [U; 2] {
    let (lanes, bw) = (a.1, a.1.avx512bw);
    let [t0, t1, t2, t3] = cast(table.paired);
    let index = bw._mm512_mask_blend_epi16(0xAAAA_AAAA, a.0, b.shl(16).0);
    let pair = bw._mm512_mask_blend_epi16(
        bw._mm512_test_epi16_mask(index, lanes.word(0x0040_0040).0),
        bw._mm512_permutex2var_epi16(t0, index, t1),
        bw._mm512_permutex2var_epi16(t2, index, t3),
    );
    let upper = bw._mm512_test_epi16_mask(index, lanes.word(0x0080_0080).0);
    let found = U(bw._mm512_mask_srli_epi16::<8>(pair, upper, pair), lanes);
    [found, found.shr(16)]
}

operators! { F, |a, b|
    Add add => F(a.1.avx512f._mm512_add_ps(a.0, b.0), a.1);
    Sub sub => F(a.1.avx512f._mm512_sub_ps(a.0, b.0), a.1);
    Mul mul => F(a.1.avx512f._mm512_mul_ps(a.0, b.0), a.1);
    Div div => F(a.1.avx512f._mm512_div_ps(a.0, b.0), a.1);
}

impl Float<V4> for F {
    inlined! {
        fn mul_add(self, a: F, b: F) -> F { F(self.1.avx512f._mm512_fmadd_ps(self.0, a.0, b.0), self.1) }
        fn neg_mul_add(self, a: F, b: F) -> F { F(self.1.avx512f._mm512_fnmadd_ps(self.0, a.0, b.0), self.1) }
        fn mul_sub(self, a: F, b: F) -> F { F(self.1.avx512f._mm512_fmsub_ps(self.0, a.0, b.0), self.1) }
        fn min(self, other: F) -> F { F(self.1.avx512f._mm512_min_ps(self.0, other.0), self.1) }
        fn max(self, other: F) -> F { F(self.1.avx512f._mm512_max_ps(self.0, other.0), self.1) }
        fn if_less(self, other: F) -> F { self.min(other) }
        fn if_greater(self, other: F) -> F { self.max(other) }
        fn abs(self) -> F { (self.bits() & self.1.word(0x7FFF_FFFF)).as_float() }
        fn sqrt(self) -> F { F(self.1.avx512f._mm512_sqrt_ps(self.0), self.1) }
        fn lt(self, other: F) -> u16 { self.1.avx512f._mm512_cmp_ps_mask::<_CMP_LT_OQ>(self.0, other.0) }
        fn eq(self, other: F) -> u16 { self.1.avx512f._mm512_cmp_ps_mask::<_CMP_EQ_OQ>(self.0, other.0) }
        fn bits(self) -> U { U(cast(self.0), self.1) }
        fn widen(self) -> D {
            let ([low, high], f) = (cast(self.0), self.1.avx512f);
            D(f._mm512_cvtps_pd(low), f._mm512_cvtps_pd(high), self.1)
        }
        fn store(self) -> [f32; 16] { cast(self.0) }
    }
}

operators! { U, |a, b|
    Add add => U(a.1.avx512f._mm512_add_epi32(a.0, b.0), a.1);
    Sub sub => U(a.1.avx512f._mm512_sub_epi32(a.0, b.0), a.1);
    Mul mul => U(a.1.avx512f._mm512_mullo_epi32(a.0, b.0), a.1);
    BitAnd bitand => U(a.1.avx512f._mm512_and_epi32(a.0, b.0), a.1);
    BitOr bitor => U(a.1.avx512f._mm512_or_epi32(a.0, b.0), a.1);
    BitXor bitxor => U(a.1.avx512f._mm512_xor_epi32(a.0, b.0), a.1);
}

impl Unsigned<V4> for U {
    inlined! {
        fn shl(self, bits: u32) -> U { U(self.1.avx512f._mm512_sllv_epi32(self.0, self.1.word(bits).0), self.1) }
        fn shr(self, bits: u32) -> U { U(self.1.avx512f._mm512_srlv_epi32(self.0, self.1.word(bits).0), self.1) }
        fn min(self, other: U) -> U { U(self.1.avx512f._mm512_min_epu32(self.0, other.0), self.1) }
        fn eq(self, other: U) -> u16 { self.1.avx512f._mm512_cmpeq_epi32_mask(self.0, other.0) }
        fn pick(self, n: u8) -> U {
            U(self.1.avx512bw._mm512_mulhi_epu16(self.0, self.1.word(u32::from(n) << 24).0), self.1)
        }
        fn after(self, before: U) -> U { U(self.1.avx512f._mm512_alignr_epi32::<15>(self.0, before.0), self.1) }
        fn as_float(self) -> F { F(cast(self.0), self.1) }
        fn signed_to_float(self) -> F { F(self.1.avx512f._mm512_cvtepi32_ps(self.0), self.1) }
    }
}

operators! { D, |a, b|
    Add add => D(a.2.avx512f._mm512_add_pd(a.0, b.0), a.2.avx512f._mm512_add_pd(a.1, b.1), a.2);
    Sub sub => D(a.2.avx512f._mm512_sub_pd(a.0, b.0), a.2.avx512f._mm512_sub_pd(a.1, b.1), a.2);
    Mul mul => D(a.2.avx512f._mm512_mul_pd(a.0, b.0), a.2.avx512f._mm512_mul_pd(a.1, b.1), a.2);
    BitAnd bitand => D(a.2.avx512dq._mm512_and_pd(a.0, b.0), a.2.avx512dq._mm512_and_pd(a.1, b.1), a.2);
    BitOr bitor => D(a.2.avx512dq._mm512_or_pd(a.0, b.0), a.2.avx512dq._mm512_or_pd(a.1, b.1), a.2);
    BitXor bitxor => D(a.2.avx512dq._mm512_xor_pd(a.0, b.0), a.2.avx512dq._mm512_xor_pd(a.1, b.1), a.2);
}

impl D {
    /// Word `which` of each lane.
    #[inline(always)]
    fn words(self, which: u32) -> U {
        let index = U(cast([0u32, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30]), self.2)
            + self.2.word(which);
        U(self.2.avx512f._mm512_permutex2var_epi32(cast(self.0), index.0, cast(self.1)), self.2)
    }
}

impl Double<V4> for D {
    inlined! {
        fn exact_mul_add(self, a: D, b: D) -> D {
            D(self.2.avx512f._mm512_fmadd_pd(self.0, a.0, b.0), self.2.avx512f._mm512_fmadd_pd(self.1, a.1, b.1), self.2)
        }
        fn exact_mul_sub(self, a: D, b: D) -> D {
            D(self.2.avx512f._mm512_fmsub_pd(self.0, a.0, b.0), self.2.avx512f._mm512_fmsub_pd(self.1, a.1, b.1), self.2)
        }
        fn min(self, other: D) -> D {
            D(self.2.avx512f._mm512_min_pd(self.0, other.0), self.2.avx512f._mm512_min_pd(self.1, other.1), self.2)
        }
        fn max(self, other: D) -> D {
            D(self.2.avx512f._mm512_max_pd(self.0, other.0), self.2.avx512f._mm512_max_pd(self.1, other.1), self.2)
        }
        fn sqrt(self) -> D { D(self.2.avx512f._mm512_sqrt_pd(self.0), self.2.avx512f._mm512_sqrt_pd(self.1), self.2) }
        fn narrow(self) -> F {
            let f = self.2.avx512f;
            let low = f._mm512_castps256_ps512(f._mm512_cvtpd_ps(self.0));
            F(self.2.avx512dq._mm512_insertf32x8::<1>(low, f._mm512_cvtpd_ps(self.1)), self.2)
        }
        fn low(self) -> U { self.words(0) }
        fn high(self) -> U { self.words(1) }
        fn keep(self, mask: u16) -> D {
            let ([low, high], f) = (mask.to_le_bytes(), self.2.avx512f);
            D(f._mm512_maskz_mov_pd(low, self.0), f._mm512_maskz_mov_pd(high, self.1), self.2)
        }
        fn store(self) -> [f64; 16] { cast([self.0, self.1]) }
    }
}

impl Mask<V4> for u16 {
    inlined! {
        fn select(self, yes: F, no: F) -> F { F(yes.1.avx512f._mm512_mask_blend_ps(self, no.0, yes.0), yes.1) }
        fn select_word(self, yes: U, no: U) -> U { U(yes.1.avx512f._mm512_mask_blend_epi32(self, no.0, yes.0), yes.1) }
        fn to_bits(self) -> u32 { self.into() }
    }
}
