//! The vector operations that every algorithm is written over, and one file per instruction set.
//!
//! Every operation gives the same bits in every implementation, within the limits that its
//! documentation states. All code that handles vectors must be `#[inline(always)]`, closures too,
//! up to a call of `Lanes::run`: anything else is compiled without the instruction set.
//!
//! The macros here leave that out when optimisation is off. Nothing would then shrink the inlined
//! code, which takes gigabytes to compile and makes huge stack frames.

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(avx512)]
pub mod avx512;
pub mod byte_table;
pub mod inline;
#[cfg(not(portable_is_avx2))]
#[cfg_attr(all(target_arch = "wasm32", target_feature = "simd128"), allow(dead_code))]
mod multiply_add;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
pub mod neon;
#[cfg(not(any(all(target_arch = "wasm32", target_feature = "simd128"), portable_is_avx2)))]
pub mod portable;
pub mod prelude;
#[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
pub mod relaxed;
pub mod scalar;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[cfg_attr(lanenoise_no_portable, allow(dead_code))]
pub mod simd128;
pub mod slices;
pub mod transpose;
pub mod vector;

/// The vectors of the `portable` kernel.
#[cfg(not(any(all(target_arch = "wasm32", target_feature = "simd128"), portable_is_avx2)))]
pub const PORTABLE: portable::Portable = portable::Portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[cfg(not(lanenoise_no_portable))]
pub const PORTABLE: simd128::Simd128<simd128::Standard> = simd128::Simd128(simd128::Standard);
