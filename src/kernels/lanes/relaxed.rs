//! WebAssembly's relaxed SIMD, where its multiply-add is fused.
//!
//! An engine may round that instruction once or twice, but must do the same throughout a run. So one
//! probe settles it. The other relaxed instructions here get only operands on which all engines agree.

use std::arch::wasm32::{f32x4_extract_lane, f32x4_neg, f32x4_splat, u32x4_all_true, u32x4_eq, v128};
use std::hint::black_box;
use std::sync::LazyLock;

use bytemuck::cast;
use pulp::core_arch::wasm::RelaxedSimd;

use super::inline::inlined;
use super::simd128::{Simd128, SimdLevel};

const SIMD: RelaxedSimd = RelaxedSimd::new_unchecked();

/// Proves that the engine fuses.
#[derive(Clone, Copy, Debug)]
pub struct Relaxed(());

impl Relaxed {
    #[inline]
    pub fn try_new() -> Option<Simd128<Relaxed>> {
        static FUSES: LazyLock<bool> = LazyLock::new(fuses);
        FUSES.then_some(Simd128(Relaxed(())))
    }

    #[inline(always)]
    pub fn mul_add_one(self, a: f32, b: f32, c: f32) -> f32 {
        f32x4_extract_lane::<0>(Relaxed::mul_add(f32x4_splat(a), f32x4_splat(b), f32x4_splat(c)))
    }
}

impl SimdLevel for Relaxed {
    const FUSES: bool = true;

    inlined! {
        fn mul_add(a: v128, b: v128, c: v128) -> v128 { SIMD.f32x4_relaxed_madd(a, b, c) }
        fn neg_mul_add(a: v128, b: v128, c: v128) -> v128 { SIMD.f32x4_relaxed_nmadd(a, b, c) }
        fn swizzle(table: v128, index: v128) -> v128 { SIMD.i8x16_relaxed_swizzle(table, index) }
        fn select(mask: v128, yes: v128, no: v128) -> v128 { SIMD.i32x4_relaxed_laneselect(yes, no, mask) }
    }
}

/// The lanes try a product that must not be rounded, a false tie among normal numbers and among
/// subnormal ones, and a product beyond `f32`. They come from memory, so that no compiler can fold them.
fn fuses() -> bool {
    let [a, b, c, sum] = black_box([
        [0x3F80_0001u32, 0x3F80_0001, 0x1A00_0001, 0x7F00_0000],
        [0x3F7F_FFFE, 0x337F_FFFE, 0x19FF_FFFE, 0x4000_0000],
        [0xBF80_0000, 0x3F80_0001, 0x0040_0001, 0xFF00_0000],
        [0xA880_0000, 0x3F80_0001, 0x0040_0001, 0x7F00_0000],
    ])
    .map(cast::<_, v128>);
    [Relaxed::mul_add(a, b, c), Relaxed::neg_mul_add(black_box(f32x4_neg(a)), b, c)]
        .into_iter()
        .all(|result| u32x4_all_true(u32x4_eq(result, sum)))
}
