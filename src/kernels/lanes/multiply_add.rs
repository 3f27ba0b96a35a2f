//! Fused multiply-adds from `f64` arithmetic, for CPUs without the instruction. The platform's own
//! `fmaf` is never called, because some round twice.
//!
//! The product of two `f32` is exact in `f64`. Rounding the sum to `f64` and again to `f32` is wrong
//! only if the first rounding lands on a tie of the second. A normal result shows that in the sum's
//! low 29 bits, and a subnormal one is always suspect. Both are rare, and take the slow way: the sum
//! is rounded to odd, which keeps what a second rounding needs to know.

use bytemuck::cast;
use wide::{f32x8, f64x8, u32x8, u64x8};

/// The low word of an `f64` that lies midway between two normal `f32`, shifted up by 3.
pub const TIE: u32 = 1 << 31;
pub const SUBNORMAL: f32 = 2.0 * f32::MIN_POSITIVE;

/// `a × b + c`, rounded once.
#[inline(never)]
pub fn one(a: f32, b: f32, c: f32) -> f32 {
    let (product, addend) = (f64::from(a) * f64::from(b), f64::from(c));
    let sum = product + addend;
    if (sum.to_bits() as u32) << 3 == TIE || (sum as f32).abs() < SUBNORMAL && sum != 0.0 {
        return sum_to_odd(f64x8::splat(product), f64x8::splat(addend)).to_array()[0] as f32;
    }
    sum as f32
}

/// `start` plus each product in turn, rounded once for each.
///
/// Inlining this would double the time that the library takes to compile. A grid's three steps
/// share one call instead.
#[inline(never)]
pub fn add_products<const N: usize>(start: f32x8, products: &[[f32x8; 2]; N]) -> f32x8 {
    let mut result = start;
    for &[a, b] in products {
        let addend = widen(result);
        let sum = widen(a) * widen(b) + addend;
        result = narrow(sum);
        let low = u32x8::from_array(sum.to_array().map(|lane| lane.to_bits() as u32));
        let tie: f32x8 = cast((low << 3u32).simd_eq(u32x8::splat(TIE)));
        if (tie | result.abs().simd_lt(f32x8::splat(SUBNORMAL))).any() {
            result = narrow(sum_to_odd(widen(a) * widen(b), addend));
        }
    }
    result
}

// `wide` has no conversions between widths. The compiler turns these into vector ones.
#[inline(always)]
pub fn widen(values: f32x8) -> f64x8 {
    f64x8::from_array(values.to_array().map(f64::from))
}

#[inline(always)]
pub fn narrow(values: f64x8) -> f32x8 {
    f32x8::from_array(values.to_array().map(|lane| lane as f32))
}

/// The sum, rounded to the neighbour with an odd last bit if it is inexact.
#[inline(never)]
pub fn sum_to_odd(a: f64x8, b: f64x8) -> f64x8 {
    let sum = a + b;
    let b_part = sum - a;
    let error = (a - (sum - b_part)) + (b - b_part);
    // False for the NaN that an infinite sum leaves here.
    let inexact: u64x8 = cast::<_, u64x8>(f64x8::splat(0.0).simd_lt(error.abs())) >> 63;
    let overshot = (cast::<_, u64x8>(error ^ sum) >> 63) & inexact;
    cast((cast::<_, u64x8>(sum) - overshot) | inexact)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use rand_xoshiro::SplitMix64;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};
    use scalar_reference::MultiplyAdd;

    use super::*;

    /// The CPU's own instruction, if it has one.
    fn hardware([a, b, c]: [f32; 3]) -> Option<f32> {
        #[cfg(target_arch = "x86_64")]
        return pulp::x86::V3::try_new().map(|cpu| {
            cast::<_, [f32; 4]>(cpu.fma._mm_fmadd_ps(cast([a; 4]), cast([b; 4]), cast([c; 4])))[0]
        });
        #[cfg(not(target_arch = "x86_64"))]
        #[allow(clippy::disallowed_methods)]
        crate::kernels::lanes::vector::TARGET_FUSES.then(|| a.mul_add(b, c))
    }

    fn hard_cases() -> Vec<[f32; 3]> {
        let edges =
            [0.0, 1e-45, 3e-45, 1e-40, f32::MIN_POSITIVE, 0.5, 1.0, 1.5, f32::MAX, f32::INFINITY, f32::NAN];
        let edges: Vec<f32> = edges.into_iter().flat_map(|x| [x, -x, x.next_down()]).collect();
        let n = edges.len();
        let mut cases: Vec<_> =
            (0..n * n * n).map(|i| [i % n, i / n % n, i / n / n].map(|i| edges[i])).collect();
        let mut random = SplitMix64::seed_from_u64(1);
        for _ in 0..20_000 {
            let [a, b, c] = [(); 3].map(|()| f32::from_bits(random.next_u32()));
            cases.extend([[a, b, c], [a, b, -(a * b)], [a, b, -(a * b).next_up()]]);
            // A product on half of the addend's last place makes a tie, and one just off it a false
            // tie: among normals, among subnormals, at the border between them, and at overflow.
            let [nudge, sign, last] =
                [random.next_u32() % 8, random.next_u32() << 31, random.next_u32() >> 9];
            let ties = [
                [0x3F80_0000, 0x3380_0000, 0x3F80_0000 | last],
                [0x1A00_0000, 0x1A00_0000, last >> (last % 23)],
                [0x1A00_0000, 0x1A00_0000, 0x007F_FFFE + last % 4],
                [0x3F80_0000, 0x7300_0000, 0x7F7F_FFFF - last % 2],
            ];
            cases.extend(ties.map(|[a, b, c]| [a + nudge, (b - 2 * nudge) | sign, c].map(f32::from_bits)));
        }
        cases
    }

    #[test]
    fn every_software_multiply_add_has_the_hardwares_bits() {
        if hardware([0.0; 3]).is_none() {
            let note = "\nthis CPU has no multiply-add, so the library's is held to the reference's alone\n";
            std::io::stderr().write_all(note.as_bytes()).unwrap();
        }
        let mut rounded_twice = 0;
        for case @ [a, b, c] in hard_cases() {
            let want = hardware(case).unwrap_or(a.fma(b, c));
            let vector = add_products(f32x8::splat(c), &[[a, b].map(f32x8::splat)]).to_array()[0];
            let same = |got: f32| got.to_bits() == want.to_bits() || got.is_nan() && want.is_nan();
            let got = [one(a, b, c), vector, a.fma(b, c)];
            assert!(got.into_iter().all(same), "{case:?} gives {got:?}, not {want:?}");
            rounded_twice += usize::from(!same((f64::from(a) * f64::from(b) + f64::from(c)) as f32));
        }
        assert!(rounded_twice > 10_000, "only {rounded_twice} cases are hard");
    }
}
