//! Eight lanes on NEON, as two registers; or four, as one, for work that would run out of them.

use std::arch::aarch64::{float32x4_t, float64x2_t, uint8x16_t, uint8x16x2_t, uint8x16x4_t, uint32x4_t};

use bytemuck::cast;
use pulp::aarch64::Neon;

use super::byte_table::{ByteTable, TopBytes};
use super::inline::{each, inlined, operators, padded};
use super::vector::{Double, Float, Lanes, Mask, Unsigned};

/// Vectors of `R` registers, which hold `N` lanes.
#[derive(Clone, Copy, Debug)]
pub struct Registers<const R: usize, const N: usize>(pub Neon);

#[derive(Clone, Copy)]
pub struct F<const R: usize>([float32x4_t; R], Neon);
#[derive(Clone, Copy)]
pub struct U<const R: usize>([uint32x4_t; R], Neon);
#[derive(Clone, Copy)]
pub struct D<const R: usize>([[float64x2_t; 2]; R], Neon);
#[derive(Clone, Copy)]
pub struct M<const R: usize>([uint32x4_t; R], Neon);

/// Applies an intrinsic to each of the registers of its operands.
///
/// This has no closure and, unless `as bits` asks for them, no casts: every call in it is inlined
/// many thousand times, and they would multiply the time to compile.
macro_rules! apply {
    (D, $intrinsic:ident, $a:ident, $b:ident) => {{
        let (neon, a, b) = ($a.1.neon, $a.0, $b.0);
        let mut all = [[neon.$intrinsic(a[0][0], b[0][0]), neon.$intrinsic(a[0][1], b[0][1])]; R];
        if const { R > 1 } {
            all[R - 1] = [neon.$intrinsic(a[R - 1][0], b[R - 1][0]), neon.$intrinsic(a[R - 1][1], b[R - 1][1])];
        }
        D(all, $a.1)
    }};
    (D as bits, $intrinsic:ident, $a:ident, $b:ident) => {
        D(each!(i in R => each!(j in 2 => cast($a.1.neon.$intrinsic(cast($a.0[i][j]), cast($b.0[i][j]))))), $a.1)
    };
    (U as bits, $intrinsic:ident, $a:ident, $b:ident) => {
        U::<R>(each!(i in R => cast($a.1.neon.$intrinsic(cast($a.0[i]), cast($b.0[i])))), $a.1)
    };
    ($type:ident, $intrinsic:ident, $first:ident $(, $rest:ident)*) => {{
        let mut all = [$first.1.neon.$intrinsic($first.0[0] $(, $rest.0[0])*); R];
        if const { R > 1 } {
            all[R - 1] = $first.1.neon.$intrinsic($first.0[R - 1] $(, $rest.0[R - 1])*);
        }
        $type(all, $first.1)
    }};
}

impl<const R: usize, const N: usize> Lanes for Registers<R, N> {
    const N: usize = N;
    const STRIP: usize = 3;
    type Slim = Registers<1, 4>;
    type F = F<R>;
    type U = U<R>;
    type D = D<R>;
    type M = M<R>;
    type Floats = [f32; N];
    type Doubles = [f64; N];

    #[inline(never)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.vectorize(work)
    }

    inlined! {
        fn helper<T>(self, work: impl FnOnce() -> T) -> T { self.0.vectorize(padded(work)) }
        fn slim(self) -> Self::Slim { Registers(self.0) }
        fn splat(self, value: f32) -> F<R> { F([self.0.neon.vdupq_n_f32(value); R], self.0) }
        fn word(self, value: u32) -> U<R> { U([self.0.neon.vdupq_n_u32(value); R], self.0) }
        fn double(self, value: f64) -> D<R> { D([[self.0.neon.vdupq_n_f64(value); 2]; R], self.0) }
        fn load(self, from: &[f32; N]) -> F<R> { F(cast(*from), self.0) }
        fn load_doubles(self, from: &[f64; N]) -> D<R> { D(cast(*from), self.0) }
        fn permute(self, table: &[f32; 8], index: U<R>) -> F<R> {
            let [low, high] = cast(*table);
            let bytes = (index & self.word(7)) * self.word(0x0404_0404) + self.word(0x0302_0100);
            F(each!(i in R => cast(self.0.neon.vqtbl2q_u8(uint8x16x2_t(low, high), cast(bytes.0[i])))), self.0)
        }
        fn pick(self, table: F<R>, index: U<R>) -> F<R> {
            let bytes = index * self.word(0x0404_0404) + self.word(0x0302_0100);
            F(each!(i in R => cast(self.0.neon.vqtbl1q_u8(cast(table.0[0]), cast(bytes.0[i])))), self.0)
        }
        fn shuffle(self, table: &TopBytes, index: U<R>) -> F<R> {
            // An index out of range makes a byte zero.
            let index = index | self.word(0x0080_8080);
            F(each!(i in R => cast(self.0.neon.vqtbl1q_u8(cast(table.bytes), cast(index.0[i])))), self.0)
        }
        fn look_up(self, table: &ByteTable, [a, b, c, d]: [U<R>; 4]) -> [U<R>; 4] {
            let (low, high) = (apply!(U as bits, vtrn1q_u8, a, b), apply!(U as bits, vtrn1q_u8, c, d));
            let mut index = apply!(U as bits, vtrn1q_u16, low, high);
            let (mut found, step) = (self.word(0), self.word(0x4040_4040));
            // Each quarter of the table fills the bytes whose index is in its range.
            for &[t0, t1, t2, t3] in &cast::<_, [[uint8x16_t; 4]; 4]>(table.plain) {
                let quarter = uint8x16x4_t(t0, t1, t2, t3);
                found.0 = each!(i in R => cast(self.0.neon.vqtbx4q_u8(cast(found.0[i]), quarter, cast(index.0[i]))));
                index = apply!(U as bits, vsubq_u8, index, step);
            }
            [found, found.shifted(-8), found.shifted(-16), found.shifted(-24)]
        }
    }
}

operators! { <const R> F<R>, |a, b|
    Add add => apply!(F, vaddq_f32, a, b);
    Sub sub => apply!(F, vsubq_f32, a, b);
    Mul mul => apply!(F, vmulq_f32, a, b);
    Div div => apply!(F, vdivq_f32, a, b);
}

impl<const R: usize, const N: usize> Float<Registers<R, N>> for F<R> {
    inlined! {
        fn mul_add(self, a: Self, b: Self) -> Self { apply!(F, vfmaq_f32, b, self, a) }
        fn neg_mul_add(self, a: Self, b: Self) -> Self { apply!(F, vfmsq_f32, b, self, a) }
        fn mul_sub(self, a: Self, b: Self) -> Self {
            let b = apply!(F, vnegq_f32, b);
            apply!(F, vfmaq_f32, b, self, a)
        }
        fn min(self, other: Self) -> Self { apply!(F, vminq_f32, self, other) }
        fn max(self, other: Self) -> Self { apply!(F, vmaxq_f32, self, other) }
        fn abs(self) -> Self { apply!(F, vabsq_f32, self) }
        fn sqrt(self) -> Self { apply!(F, vsqrtq_f32, self) }
        fn lt(self, other: Self) -> M<R> { apply!(M, vcltq_f32, self, other) }
        fn eq(self, other: Self) -> M<R> { apply!(M, vceqq_f32, self, other) }
        fn bits(self) -> U<R> { U(cast(self.0), self.1) }
        fn widen(self) -> D<R> {
            let neon = self.1.neon;
            D(each!(i in R => [neon.vcvt_f64_f32(neon.vget_low_f32(self.0[i])), neon.vcvt_high_f64_f32(self.0[i])]), self.1)
        }
        fn store(self) -> [f32; N] { cast(self.0) }
    }
}

operators! { <const R> U<R>, |a, b|
    Add add => apply!(U, vaddq_u32, a, b);
    Sub sub => apply!(U, vsubq_u32, a, b);
    Mul mul => apply!(U, vmulq_u32, a, b);
    BitAnd bitand => apply!(U, vandq_u32, a, b);
    BitOr bitor => apply!(U, vorrq_u32, a, b);
    BitXor bitxor => apply!(U, veorq_u32, a, b);
}

impl<const R: usize> U<R> {
    inlined! {
        /// To the left, or to the right if `bits` is negative.
        fn shifted(self, bits: i32) -> Self {
            let (neon, bits) = (self.1.neon, self.1.neon.vdupq_n_s32(bits));
            let mut all = [neon.vshlq_u32(self.0[0], bits); R];
            if const { R > 1 } {
                all[R - 1] = neon.vshlq_u32(self.0[R - 1], bits);
            }
            U(all, self.1)
        }
    }
}

impl<const R: usize, const N: usize> Unsigned<Registers<R, N>> for U<R> {
    inlined! {
        fn shl(self, bits: u32) -> Self { self.shifted(bits as i32) }
        fn shr(self, bits: u32) -> Self { self.shifted(-(bits as i32)) }
        fn min(self, other: Self) -> Self { apply!(U, vminq_u32, self, other) }
        fn eq(self, other: Self) -> M<R> { apply!(M, vceqq_u32, self, other) }
        fn pick(self, n: u8) -> Self { self.shifted(-16) * Registers::<R, N>(self.1).word(u32::from(n) << 8) }
        fn after(self, before: Self) -> Self {
            U(each!(i in R => self.1.neon.vextq_u32::<3>([before.0[R - 1], self.0[0]][i], self.0[i])), self.1)
        }
        fn as_float(self) -> F<R> { F(cast(self.0), self.1) }
        fn signed_to_float(self) -> F<R> { F(each!(i in R => self.1.neon.vcvtq_f32_s32(cast(self.0[i]))), self.1) }
    }
}

operators! { <const R> D<R>, |a, b|
    Add add => apply!(D, vaddq_f64, a, b);
    Sub sub => apply!(D, vsubq_f64, a, b);
    Mul mul => apply!(D, vmulq_f64, a, b);
    BitAnd bitand => apply!(D as bits, vandq_u64, a, b);
    BitOr bitor => apply!(D as bits, vorrq_u64, a, b);
    BitXor bitxor => apply!(D as bits, veorq_u64, a, b);
}

impl<const R: usize, const N: usize> Double<Registers<R, N>> for D<R> {
    inlined! {
        fn min(self, other: Self) -> Self { apply!(D, vminq_f64, self, other) }
        fn max(self, other: Self) -> Self { apply!(D, vmaxq_f64, self, other) }
        fn sqrt(self) -> Self { D(each!(i in R => each!(half in 2 => self.1.neon.vsqrtq_f64(self.0[i][half]))), self.1) }
        fn narrow(self) -> F<R> {
            let neon = self.1.neon;
            F(each!(i in R => neon.vcvt_high_f32_f64(neon.vcvt_f32_f64(self.0[i][0]), self.0[i][1])), self.1)
        }
        fn low(self) -> U<R> { U(each!(i in R => self.1.neon.vuzp1q_u32(cast(self.0[i][0]), cast(self.0[i][1]))), self.1) }
        fn high(self) -> U<R> { U(each!(i in R => self.1.neon.vuzp2q_u32(cast(self.0[i][0]), cast(self.0[i][1]))), self.1) }
        fn keep(self, mask: M<R>) -> Self {
            let (low, high) = (apply!(U, vzip1q_u32, mask, mask), apply!(U, vzip2q_u32, mask, mask));
            self & D(each!(i in R => cast([low.0[i], high.0[i]])), self.1)
        }
        fn store(self) -> [f64; N] { cast(self.0) }
    }
}

operators! { <const R> M<R>, |a, b|
    BitAnd bitand => apply!(M, vandq_u32, a, b);
    BitOr bitor => apply!(M, vorrq_u32, a, b);
}

impl<const R: usize> std::ops::Not for M<R> {
    type Output = Self;
    inlined! {
        fn not(self) -> Self { apply!(M, vmvnq_u32, self) }
    }
}

impl<const R: usize, const N: usize> Mask<Registers<R, N>> for M<R> {
    inlined! {
        fn select(self, yes: F<R>, no: F<R>) -> F<R> { apply!(F, vbslq_f32, self, yes, no) }
        fn to_bits(self) -> u32 {
            let (neon, bits) = (self.1.neon, [[1u32, 2, 4, 8], [16, 32, 64, 128]]);
            let set = each!(i in R => neon.vandq_u32(self.0[i], cast(bits[i])));
            neon.vaddvq_u32(neon.vorrq_u32(set[0], set[R - 1]))
        }
    }
}
