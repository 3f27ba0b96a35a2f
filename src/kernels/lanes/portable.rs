//! Eight lanes on `wide`, which uses whatever SIMD the build's target has: SSE2, some other, or none.

use bytemuck::cast;
use wide::{f32x8, f64x8, i32x8, u8x16, u32x8};

use super::byte_table::{ByteTable, TopBytes};
use super::inline::{Apart, each, inlined, operators};
use super::multiply_add;
use super::vector::{Double, Float, Lanes, Mask, TARGET_FUSES, Unsigned};

#[derive(Clone, Copy, Debug)]
pub struct Portable;

#[derive(Clone, Copy)]
pub struct M(f32x8);

/// Whether `wide` has a byte shuffle. Without one, tables are read lane by lane.
const SHUFFLES: bool = cfg!(all(
    target_endian = "little",
    any(target_feature = "ssse3", all(target_arch = "aarch64", target_feature = "neon"))
));

/// Whether helpers are called, and not inlined. That is for x86, where few CPUs need this kernel. It costs them a
/// quarter of their speed, and shortens everyone's build.
const LEAN: bool = cfg!(all(target_arch = "x86_64", not(target_feature = "fma")));

impl Lanes for Portable {
    const N: usize = 8;
    const STRIP: usize = 1;
    const TUNED: bool = false;
    type Slim = Self;
    type F = f32x8;
    type U = u32x8;
    type D = f64x8;
    type M = M;
    type Floats = [f32; 8];
    type Doubles = [f64; 8];

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work.run_apart()
    }

    #[inline]
    fn helper<R>(self, work: impl FnOnce() -> R) -> R {
        if const { LEAN } { work.run_apart() } else { work() }
    }

    inlined! {
        fn slim(self) -> Self { self }
        fn splat(self, value: f32) -> f32x8 { f32x8::splat(value) }
        fn word(self, value: u32) -> u32x8 { u32x8::splat(value) }
        fn double(self, value: f64) -> f64x8 { f64x8::splat(value) }
        fn load(self, from: &[f32; 8]) -> f32x8 { cast(*from) }
        fn load_doubles(self, from: &[f64; 8]) -> f64x8 { cast(*from) }
        fn permute(self, table: &[f32; 8], index: u32x8) -> f32x8 { permute(table, index) }
        fn shuffle(self, table: &TopBytes, index: u32x8) -> f32x8 { cast(look_up(&table.bytes, index >> 24) << 24) }
        fn look_up(self, table: &ByteTable, [a, b, c, d]: [u32x8; 4]) -> [u32x8; 4] {
            if !SHUFFLES {
                return each!(i in 4 => look_up(&table.plain, [a, b, c, d][i]));
            }
            let found = look_up(&table.plain, (a & 255) | (b & 255) << 8 | (c & 255) << 16 | d << 24);
            [found, found >> 8, found >> 16, found >> 24]
        }
    }
}

#[inline(never)]
fn permute(table: &[f32; 8], index: u32x8) -> f32x8 {
    f32x8::from_array(*table).shuffle(index & 7)
}

/// Looks up every byte of each lane if there is a shuffle, and else only the low byte.
#[inline(never)]
fn look_up<const LEN: usize>(table: &[u8; LEN], index: u32x8) -> u32x8 {
    if !SHUFFLES {
        return u32x8::from_array(index.to_array().map(|index| table[index as usize % LEN].into()));
    }
    cast(cast::<_, [u8x16; 2]>(index).map(|index| {
        let rows = table.as_chunks::<16>().0.iter().zip((0..=255).step_by(16));
        rows.fold(u8x16::splat(0), |found, (row, first)| {
            found | u8x16::from_array(*row).shuffle_zeroing(index - u8x16::splat(first))
        })
    }))
}

impl Float<Portable> for f32x8 {
    inlined! {
        fn mul_add(self, a: Self, b: Self) -> Self { if TARGET_FUSES { f32x8::mul_add(self, a, b) } else { multiply_add::add_products(b, &[[self, a]]) } }
        fn add_products(self, products: [[Self; 2]; 3]) -> Self {
            if TARGET_FUSES { products.iter().fold(self, |sum, &[a, b]| a.mul_add(b, sum)) } else { multiply_add::add_products(self, &products) }
        }
        fn neg_mul_add(self, a: Self, b: Self) -> Self { Float::mul_add(self ^ f32x8::splat(-0.0), a, b) }
        fn mul_sub(self, a: Self, b: Self) -> Self { Float::mul_add(self, a, b ^ f32x8::splat(-0.0)) }
        fn min(self, other: Self) -> Self { Float::lt(self, other).select(self, other) }
        fn max(self, other: Self) -> Self { Float::lt(other, self).select(self, other) }
        fn abs(self) -> Self { f32x8::abs(self) }
        fn sqrt(self) -> Self { f32x8::sqrt(self) }
        fn lt(self, other: Self) -> M { M(self.simd_lt(other)) }
        fn eq(self, other: Self) -> M { M(self.simd_eq(other)) }
        fn bits(self) -> u32x8 { cast(self) }
        fn widen(self) -> f64x8 { multiply_add::widen(self) }
        fn store(self) -> [f32; 8] { cast(self) }
    }
}

impl Unsigned<Portable> for u32x8 {
    inlined! {
        fn shl(self, bits: u32) -> Self { self << bits }
        fn shr(self, bits: u32) -> Self { self >> bits }
        fn min(self, other: Self) -> Self { u32x8::min(self, other) }
        fn eq(self, other: Self) -> M { M(cast(self.simd_eq(other))) }
        fn pick(self, n: u8) -> Self { (self >> 16) * u32x8::splat(u32::from(n) << 8) }
        fn after(self, before: Self) -> Self {
            let ([a, b, c, d, e, f, g, _], [.., last]) = (self.to_array(), before.to_array());
            u32x8::from_array([last, a, b, c, d, e, f, g])
        }
        fn as_float(self) -> f32x8 { cast(self) }
        fn signed_to_float(self) -> f32x8 { f32x8::from_i32x8(cast::<_, i32x8>(self)) }
    }
}

impl Double<Portable> for f64x8 {
    inlined! {
        fn min(self, other: Self) -> Self { self.fast_min(other) }
        fn max(self, other: Self) -> Self { self.fast_max(other) }
        fn sqrt(self) -> Self { f64x8::sqrt(self) }
        fn narrow(self) -> f32x8 { multiply_add::narrow(self) }
        fn low(self) -> u32x8 { u32x8::from_array(self.to_array().map(|lane| lane.to_bits() as u32)) }
        fn high(self) -> u32x8 { u32x8::from_array(self.to_array().map(|lane| (lane.to_bits() >> 32) as u32)) }
        fn keep(self, mask: M) -> Self { self & cast::<_, f64x8>(cast::<_, [u32; 8]>(mask.0).map(|lane| [lane; 2])) }
        fn store(self) -> [f64; 8] { cast(self) }
    }
}

operators! { M, |a, b|
    BitAnd bitand => M(a.0 & b.0);
    BitOr bitor => M(a.0 | b.0);
}

impl std::ops::Not for M {
    type Output = M;
    inlined! {
        fn not(self) -> M { M(!self.0) }
    }
}

impl Mask<Portable> for M {
    inlined! {
        fn select(self, yes: f32x8, no: f32x8) -> f32x8 { self.0.select(yes, no) }
        fn to_bits(self) -> u32 { self.0.to_bitmask() }
    }
}
