//! What the machine itself allows: a plain fill, and bare multiply-adds.

use std::hint::black_box;

use pulp::Simd;

use super::cases::{Runner, Work};

/// `fill`, or `fma+KERNEL`: three multiply-adds for each sample and octave, in registers.
pub fn runner(work: Work, name: &str) -> Option<Runner> {
    let count = 3 * work.samples() * work.octaves as usize;
    match name {
        "fill" => Some(Box::new(|out| out.fill(black_box(0.5)))),
        #[cfg(target_arch = "x86_64")]
        "fma+avx512" => pulp::x86::V4::try_new().map(|simd| multiply_adds(simd, count)),
        #[cfg(target_arch = "x86_64")]
        "fma+avx2" => pulp::x86::V3::try_new().map(|simd| multiply_adds(simd, count)),
        #[cfg(target_arch = "aarch64")]
        "fma+neon" => pulp::aarch64::Neon::try_new().map(|simd| multiply_adds(simd, count)),
        _ => None,
    }
}

fn multiply_adds<S: Simd>(simd: S, count: usize) -> Runner {
    // Enough independent chains to hide the latency on every pipe.
    const CHAINS: usize = 12;
    Box::new(move |_| {
        simd.vectorize(
            #[inline(always)]
            || {
                let (half, mut sums) = black_box((simd.splat_f32s(0.5), [simd.splat_f32s(1.0); CHAINS]));
                for _ in 0..count / (CHAINS * size_of::<S::f32s>() / 4) {
                    for sum in &mut sums {
                        *sum = simd.mul_add_f32s(*sum, half, half);
                    }
                }
                black_box(sums);
            },
        )
    })
}
