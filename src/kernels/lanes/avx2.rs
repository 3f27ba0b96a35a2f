//! Eight lanes on AVX2 with FMA.

use std::arch::x86_64::{__m256, __m256d, __m256i, _CMP_EQ_OQ, _CMP_LT_OQ, _MM_HINT_T1};

// Unlike `cast`, this leaves no checks in the loops of a debug build.
use bytemuck::must_cast as cast;
use pulp::x86::V3;

use super::byte_table::{ByteTable, TopBytes};
use super::inline::{inlined, on_aligned_stack, operators, padded};
use super::vector::{Double, Float, Lanes, Mask, Unsigned};

#[derive(Clone, Copy)]
pub struct F(__m256, V3);
#[derive(Clone, Copy)]
pub struct U(__m256i, V3);
#[derive(Clone, Copy)]
pub struct D(__m256d, __m256d, V3);
#[derive(Clone, Copy)]
pub struct M(__m256, V3);

impl Lanes for V3 {
    const N: usize = 8;
    const STRIP: usize = 3;
    type Slim = Self;
    type F = F;
    type U = U;
    type D = D;
    type M = M;
    type Floats = [f32; 8];
    type Doubles = [f64; 8];

    inlined! {
        fn run<R>(self, work: impl FnOnce() -> R) -> R { self.vectorize(on_aligned_stack::<F, R>(work)) }
        fn helper<R>(self, work: impl FnOnce() -> R) -> R { self.vectorize(padded(work)) }
        fn slim(self) -> Self { self }
        fn splat(self, value: f32) -> F { F(self.avx._mm256_set1_ps(value), self) }
        fn word(self, value: u32) -> U { U(self.avx._mm256_set1_epi32(value as i32), self) }
        fn double(self, value: f64) -> D {
            let half = self.avx._mm256_set1_pd(value);
            D(half, half, self)
        }
        fn load(self, from: &[f32; 8]) -> F { F(cast(*from), self) }
        fn load_doubles(self, from: &[f64; 8]) -> D {
            let [low, high] = cast(*from);
            D(low, high, self)
        }
        fn permute(self, table: &[f32; 8], index: U) -> F {
            F(self.avx2._mm256_permutevar8x32_ps(cast(*table), index.0), self)
        }
        fn pick(self, table: F, index: U) -> F { F(self.avx._mm256_permutevar_ps(table.0, index.0), self) }
        fn shuffle(self, table: &TopBytes, index: U) -> F {
            // A set top bit makes a byte zero.
            let index = index | self.word(0x0080_8080);
            F(cast(self.avx2._mm256_shuffle_epi8(cast([table.bytes; 2]), index.0)), self)
        }
        fn look_up(self, table: &ByteTable, [a, b, c, d]: [U; 4]) -> [U; 4] {
            // Four indices to a lane make 32 look-ups per shuffle.
            let byte = self.word(0xFF);
            let (low, high) = ((a & byte) | b.shl(8), (c & byte) | d.shl(8));
            let packed = self.avx2._mm256_blend_epi16::<0xAA>(low.0, high.shl(16).0);
            // An index meets each row up to its own and then turns negative, which gives zeros.
            // The rows that it meets xor to its entry, so the chain needs no compares or blends.
            let rows: &[[u8; 16]; 16] = bytemuck::cast_ref(&table.chained);
            let mut index = (U(packed, self) & self.word(0x7F7F_7F7F)).0;
            let mut halves = [self.word(0); 2];
            for row in 0..8 {
                for (half, first) in halves.iter_mut().zip([0, 8]) {
                    *half = *half ^ U(self.avx2._mm256_shuffle_epi8(cast([rows[first + row]; 2]), index), self);
                }
                index = self.avx2._mm256_sub_epi8(index, self.word(0x1010_1010).0);
            }
            let found = U(self.avx2._mm256_blendv_epi8(halves[0].0, halves[1].0, packed), self);
            [found, found.shr(8), found.shr(16), found.shr(24)]
        }
        fn prefetch(self, value: &f32) { self.sse._mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(value).cast()) }
    }
}

operators! { F, |a, b|
    Add add => F(a.1.avx._mm256_add_ps(a.0, b.0), a.1);
    Sub sub => F(a.1.avx._mm256_sub_ps(a.0, b.0), a.1);
    Mul mul => F(a.1.avx._mm256_mul_ps(a.0, b.0), a.1);
    Div div => F(a.1.avx._mm256_div_ps(a.0, b.0), a.1);
}

impl Float<V3> for F {
    inlined! {
        fn mul_add(self, a: F, b: F) -> F { F(self.1.fma._mm256_fmadd_ps(self.0, a.0, b.0), self.1) }
        fn neg_mul_add(self, a: F, b: F) -> F { F(self.1.fma._mm256_fnmadd_ps(self.0, a.0, b.0), self.1) }
        fn mul_sub(self, a: F, b: F) -> F { F(self.1.fma._mm256_fmsub_ps(self.0, a.0, b.0), self.1) }
        fn min(self, other: F) -> F { F(self.1.avx._mm256_min_ps(self.0, other.0), self.1) }
        fn max(self, other: F) -> F { F(self.1.avx._mm256_max_ps(self.0, other.0), self.1) }
        fn if_less(self, other: F) -> F { self.min(other) }
        fn if_greater(self, other: F) -> F { self.max(other) }
        fn abs(self) -> F { (self.bits() & self.1.word(0x7FFF_FFFF)).as_float() }
        fn sqrt(self) -> F { F(self.1.avx._mm256_sqrt_ps(self.0), self.1) }
        fn lt(self, other: F) -> M { M(self.1.avx._mm256_cmp_ps::<_CMP_LT_OQ>(self.0, other.0), self.1) }
        fn eq(self, other: F) -> M { M(self.1.avx._mm256_cmp_ps::<_CMP_EQ_OQ>(self.0, other.0), self.1) }
        fn bits(self) -> U { U(cast(self.0), self.1) }
        fn widen(self) -> D {
            let ([low, high], avx) = (cast(self.0), self.1.avx);
            D(avx._mm256_cvtps_pd(low), avx._mm256_cvtps_pd(high), self.1)
        }
        fn store(self) -> [f32; 8] { cast(self.0) }
    }
}

operators! { U, |a, b|
    Add add => U(a.1.avx2._mm256_add_epi32(a.0, b.0), a.1);
    Sub sub => U(a.1.avx2._mm256_sub_epi32(a.0, b.0), a.1);
    Mul mul => U(a.1.avx2._mm256_mullo_epi32(a.0, b.0), a.1);
    BitAnd bitand => U(a.1.avx2._mm256_and_si256(a.0, b.0), a.1);
    BitOr bitor => U(a.1.avx2._mm256_or_si256(a.0, b.0), a.1);
    BitXor bitxor => U(a.1.avx2._mm256_xor_si256(a.0, b.0), a.1);
}

impl Unsigned<V3> for U {
    inlined! {
        fn shl(self, bits: u32) -> U { U(self.1.avx2._mm256_sllv_epi32(self.0, self.1.word(bits).0), self.1) }
        fn shr(self, bits: u32) -> U { U(self.1.avx2._mm256_srlv_epi32(self.0, self.1.word(bits).0), self.1) }
        fn min(self, other: U) -> U { U(self.1.avx2._mm256_min_epu32(self.0, other.0), self.1) }
        fn eq(self, other: U) -> M { M(cast(self.1.avx2._mm256_cmpeq_epi32(self.0, other.0)), self.1) }
        fn pick(self, n: u8) -> U {
            U(self.1.avx2._mm256_mulhi_epu16(self.0, self.1.word(u32::from(n) << 24).0), self.1)
        }
        fn after(self, before: U) -> U {
            let halves = self.1.avx2._mm256_permute2x128_si256::<0x21>(before.0, self.0);
            U(self.1.avx2._mm256_alignr_epi8::<12>(self.0, halves), self.1)
        }
        fn as_float(self) -> F { F(cast(self.0), self.1) }
        fn signed_to_float(self) -> F { F(self.1.avx._mm256_cvtepi32_ps(self.0), self.1) }
    }
}

operators! { D, |a, b|
    Add add => D(a.2.avx._mm256_add_pd(a.0, b.0), a.2.avx._mm256_add_pd(a.1, b.1), a.2);
    Sub sub => D(a.2.avx._mm256_sub_pd(a.0, b.0), a.2.avx._mm256_sub_pd(a.1, b.1), a.2);
    Mul mul => D(a.2.avx._mm256_mul_pd(a.0, b.0), a.2.avx._mm256_mul_pd(a.1, b.1), a.2);
    BitAnd bitand => D(a.2.avx._mm256_and_pd(a.0, b.0), a.2.avx._mm256_and_pd(a.1, b.1), a.2);
    BitOr bitor => D(a.2.avx._mm256_or_pd(a.0, b.0), a.2.avx._mm256_or_pd(a.1, b.1), a.2);
    BitXor bitxor => D(a.2.avx._mm256_xor_pd(a.0, b.0), a.2.avx._mm256_xor_pd(a.1, b.1), a.2);
}

impl D {
    /// One word of each lane. The shuffle works within halves, so a permute restores the order.
    #[inline(always)]
    fn words<const WHICH: i32>(self) -> U {
        let mixed = self.2.avx._mm256_shuffle_ps::<WHICH>(cast(self.0), cast(self.1));
        U(self.2.avx2._mm256_permute4x64_epi64::<0b11_01_10_00>(cast(mixed)), self.2)
    }
}

impl Double<V3> for D {
    inlined! {
        fn exact_mul_add(self, a: D, b: D) -> D {
            D(self.2.fma._mm256_fmadd_pd(self.0, a.0, b.0), self.2.fma._mm256_fmadd_pd(self.1, a.1, b.1), self.2)
        }
        fn exact_mul_sub(self, a: D, b: D) -> D {
            D(self.2.fma._mm256_fmsub_pd(self.0, a.0, b.0), self.2.fma._mm256_fmsub_pd(self.1, a.1, b.1), self.2)
        }
        fn min(self, other: D) -> D {
            D(self.2.avx._mm256_min_pd(self.0, other.0), self.2.avx._mm256_min_pd(self.1, other.1), self.2)
        }
        fn max(self, other: D) -> D {
            D(self.2.avx._mm256_max_pd(self.0, other.0), self.2.avx._mm256_max_pd(self.1, other.1), self.2)
        }
        fn sqrt(self) -> D { D(self.2.avx._mm256_sqrt_pd(self.0), self.2.avx._mm256_sqrt_pd(self.1), self.2) }
        fn narrow(self) -> F {
            let avx = self.2.avx;
            F(avx._mm256_set_m128(avx._mm256_cvtpd_ps(self.1), avx._mm256_cvtpd_ps(self.0)), self.2)
        }
        fn low(self) -> U { self.words::<0b10_00_10_00>() }
        fn high(self) -> U { self.words::<0b11_01_11_01>() }
        fn keep(self, mask: M) -> D {
            let ([low, high], avx2) = (cast(mask.0), self.2.avx2);
            self & D(cast(avx2._mm256_cvtepi32_epi64(low)), cast(avx2._mm256_cvtepi32_epi64(high)), self.2)
        }
        fn store(self) -> [f64; 8] { cast([self.0, self.1]) }
    }
}

operators! { M, |a, b|
    BitAnd bitand => M(a.1.avx._mm256_and_ps(a.0, b.0), a.1);
    BitOr bitor => M(a.1.avx._mm256_or_ps(a.0, b.0), a.1);
}

impl std::ops::Not for M {
    type Output = M;
    inlined! {
        fn not(self) -> M { M(self.1.avx._mm256_xor_ps(self.0, cast(self.1.word(!0).0)), self.1) }
    }
}

impl Mask<V3> for M {
    inlined! {
        fn select(self, yes: F, no: F) -> F { F(self.1.avx._mm256_blendv_ps(no.0, yes.0, self.0), self.1) }
        fn to_bits(self) -> u32 { self.1.avx._mm256_movemask_ps(self.0) as u32 }
        fn to_word(self, _: V3) -> U { U(cast(self.0), self.1) }
    }
}
