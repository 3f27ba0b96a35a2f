//! Which kernels exist on this CPU, and the dispatch to one of them.

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use pulp::aarch64::Neon;
#[cfg(target_arch = "x86_64")]
use pulp::x86::V3;
#[cfg(avx512)]
use pulp::x86::V4;

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::lanes::neon::Registers;
#[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
use super::lanes::relaxed::Relaxed;
#[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
use super::lanes::simd128::Simd128;
use super::lanes::vector::Lanes;

/// An instruction set that a [`Field`](crate::Field) can run on. All give the same bits.
///
/// ```
/// use lanenoise::Kernel;
///
/// assert_eq!(Kernel::available().last(), Some(&Kernel::Scalar));
/// assert_eq!("avx2".parse(), Ok(Kernel::Avx2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kernel {
    /// 16 samples at once, on x86-64 with AVX-512, unless the build has `--cfg lanenoise_no_avx512`.
    Avx512,
    /// 8 samples at once, on x86-64 with AVX2 and FMA.
    Avx2,
    /// 8 samples at once, on 64-bit ARM.
    Neon,
    /// 8 samples at once, on whatever SIMD the build's target has, such as SSE2 or WebAssembly's. If the target
    /// has AVX2 and FMA, this runs the code of `Avx2`.
    Portable,
    /// One sample at a time.
    Scalar,
    /// 4 samples at once, on WebAssembly that was built with `-C target-feature=+relaxed-simd`, in an
    /// engine whose multiply-add is fused.
    RelaxedSimd,
}

impl Kernel {
    const TUNED: [Kernel; 4] = [Kernel::Avx512, Kernel::Avx2, Kernel::Neon, Kernel::RelaxedSimd];

    /// The kernels that this CPU can run, the fastest first.
    ///
    /// ```
    /// use lanenoise::{Kernel, Noise};
    ///
    /// assert_eq!(Noise::perlin(1).build()?.kernel(), Kernel::available()[0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn available() -> Vec<Kernel> {
        let all = Kernel::TUNED.into_iter().chain([Kernel::Portable, Kernel::Scalar]);
        all.filter(|&kernel| Proof::of(kernel).is_some()).collect()
    }
}

/// The npm package has `portable` in a module of its own, and builds its other one without.
const HAS_PORTABLE: bool = cfg!(not(lanenoise_no_portable));

/// A kernel that this CPU is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Proof {
    #[cfg(avx512)]
    Avx512(V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(V3),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(Registers<2, 8>),
    #[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
    RelaxedSimd(Simd128<Relaxed>),
    Portable,
    Scalar,
}

/// The vectors that put one sample's octaves side by side, and the lanes that then add them in order. A target has one
/// kind at most. Few layers have more than eight octaves, so AVX-512 uses AVX2's.
#[derive(Clone, Copy)]
pub struct OctaveLanes<L = octave_lanes::Vectors, S = octave_lanes::Serial> {
    pub vectors: L,
    pub serial: S,
}

mod octave_lanes {
    use crate::kernels::lanes::*;

    #[cfg(target_arch = "x86_64")]
    pub use {pulp::x86::V3 as Vectors, scalar::Fused as Serial};
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    pub type Vectors = neon::Registers<1, 4>;
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    pub type Serial = scalar::Scalar;
    // Only its vectors have a multiply-add.
    #[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
    pub type Vectors = simd128::Simd128<relaxed::Relaxed>;
    #[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
    pub type Serial = Vectors;
    #[cfg(not(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "relaxed-simd")
    )))]
    pub use scalar::{Scalar as Serial, Scalar as Vectors};
}

/// Evaluates `$body` with `$lanes` as a kernel's vectors, and so compiles it once for each kernel.
/// The scalar kernel samples one position at a time, and never comes here.
macro_rules! on_vectors {
    ($proof:expr, $lanes:ident => $body:expr) => {{
        use $crate::kernels::dispatch::Proof;
        match $proof {
            #[cfg(avx512)]
            Proof::Avx512($lanes) => $body,
            // One arm serves all three, so that the body is compiled once.
            #[cfg(portable_is_avx2)]
            Proof::Avx2(_) | Proof::Portable | Proof::Scalar => {
                let $lanes = $crate::kernels::dispatch::targets_own();
                $body
            }
            #[cfg(all(target_arch = "x86_64", not(portable_is_avx2)))]
            Proof::Avx2($lanes) => $body,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Proof::Neon($lanes) => $body,
            #[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
            Proof::RelaxedSimd($lanes) => $body,
            #[cfg(all(lanenoise_no_portable, not(portable_is_avx2)))]
            Proof::Portable | Proof::Scalar => unreachable!("this build has no portable kernel"),
            #[cfg(not(any(lanenoise_no_portable, portable_is_avx2)))]
            Proof::Portable | Proof::Scalar => {
                let $lanes = $crate::kernels::lanes::PORTABLE;
                $body
            }
        }
    }};
}

/// Evaluates `$body` with `$lane` as one lane, which has the CPU's multiply-add if the kernel does.
#[cfg(not(portable_is_avx2))]
macro_rules! on_one_lane {
    ($proof:expr, $lane:ident => $body:expr) => {
        match $proof.fused() {
            Some($lane) => $body,
            None => {
                let $lane = $crate::kernels::lanes::scalar::Scalar;
                $body
            }
        }
    };
}

#[cfg(portable_is_avx2)]
macro_rules! on_one_lane {
    ($proof:expr, $lane:ident => $body:expr) => {{
        let (_, $lane) =
            ($proof, $crate::kernels::lanes::scalar::Fused($crate::kernels::dispatch::targets_own()));
        $body
    }};
}

/// The vectors of a target that has AVX2 and FMA. For `x86-64-v3` and above, this is decided at compile time.
#[cfg(portable_is_avx2)]
#[inline(always)]
pub fn targets_own() -> V3 {
    V3::try_new().expect("a CPU with AVX2 and FMA has the rest of x86-64-v3")
}

/// Evaluates `$body` with `$d` as the constant number of dimensions, which must be from `$least` to `$most`.
/// It is compiled for no other.
macro_rules! in_dimensions {
    ($dimensions:expr, [$least:expr, $most:expr], $d:ident => $body:expr) => {
        in_dimensions!(@ $dimensions, $least, $most, $d, $body, 2 3 4)
    };
    (@ $dimensions:expr, $least:expr, $most:expr, $d:ident, $body:expr, $($n:literal)*) => {
        match $dimensions {
            $($n if const { ($least as usize).saturating_sub($n) + ($n as usize).saturating_sub($most) == 0 } => {
                const $d: usize = $n;
                $body
            })*
            _ => unreachable!("there is no code for so many dimensions"),
        }
    };
}

pub(crate) use {in_dimensions, on_one_lane, on_vectors};

impl OctaveLanes {
    /// The octaves in one vector.
    pub const COUNT: usize = octave_lanes::Vectors::N;
}

impl Proof {
    pub fn of(kernel: Kernel) -> Option<Proof> {
        match kernel {
            #[cfg(avx512)]
            Kernel::Avx512 => V4::try_new().map(Proof::Avx512),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2 => V3::try_new().map(Proof::Avx2),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Kernel::Neon => Neon::try_new().map(Registers).map(Proof::Neon),
            #[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
            Kernel::RelaxedSimd => Relaxed::try_new().map(Proof::RelaxedSimd),
            Kernel::Portable if HAS_PORTABLE => Some(Proof::Portable),
            Kernel::Scalar => Some(Proof::Scalar),
            _ => None,
        }
    }

    pub fn best() -> Proof {
        Kernel::TUNED.into_iter().find_map(Proof::of).unwrap_or(if HAS_PORTABLE {
            Proof::Portable
        } else {
            Proof::Scalar
        })
    }

    /// One that `on_vectors!` takes. `scalar` borrows the portable kernel's vectors, or the best where there are none.
    pub fn with_vectors(self) -> Proof {
        if HAS_PORTABLE { self } else { Proof::best() }
    }

    /// The samples in one of its vectors.
    #[inline]
    pub fn lanes(self) -> usize {
        fn of<L: Lanes>(_: L) -> usize {
            L::N
        }
        on_vectors!(self, lanes => of(lanes))
    }

    /// See [`Lanes::TUNED`].
    #[inline]
    pub fn is_tuned(self) -> bool {
        fn of<L: Lanes>(_: L) -> bool {
            L::TUNED
        }
        on_vectors!(self, lanes => of(lanes))
    }

    /// There are none without a fused multiply-add, and `scalar` has no vectors.
    #[inline(always)]
    pub fn octave_lanes(self) -> Option<OctaveLanes> {
        #[cfg(target_arch = "x86_64")]
        let of = |vectors: V3| Some(OctaveLanes { vectors, serial: super::lanes::scalar::Fused(vectors) });
        match self {
            #[cfg(avx512)]
            Proof::Avx512(lanes) => of(*lanes),
            #[cfg(target_arch = "x86_64")]
            Proof::Avx2(lanes) => of(lanes),
            #[cfg(portable_is_avx2)]
            Proof::Portable => of(targets_own()),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Proof::Neon(lanes) => {
                Some(OctaveLanes { vectors: lanes.slim(), serial: super::lanes::scalar::Scalar })
            }
            #[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
            Proof::RelaxedSimd(lanes) => Some(OctaveLanes { vectors: lanes, serial: lanes }),
            _ => None,
        }
    }

    pub fn kernel(self) -> Kernel {
        match self {
            #[cfg(avx512)]
            Proof::Avx512(_) => Kernel::Avx512,
            #[cfg(target_arch = "x86_64")]
            Proof::Avx2(_) => Kernel::Avx2,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Proof::Neon(_) => Kernel::Neon,
            #[cfg(all(target_arch = "wasm32", target_feature = "relaxed-simd"))]
            Proof::RelaxedSimd(_) => Kernel::RelaxedSimd,
            Proof::Portable => Kernel::Portable,
            Proof::Scalar => Kernel::Scalar,
        }
    }

    #[cfg(all(target_arch = "x86_64", not(portable_is_avx2)))]
    #[inline(always)]
    pub fn fused(self) -> Option<crate::kernels::lanes::scalar::Fused> {
        use crate::kernels::lanes::scalar::Fused;
        match self {
            #[cfg(avx512)]
            Proof::Avx512(lanes) => Some(Fused(*lanes)),
            Proof::Avx2(lanes) => Some(Fused(lanes)),
            _ => None,
        }
    }

    /// Elsewhere the build's target has the instruction, or no CPU of its kind does.
    #[cfg(not(target_arch = "x86_64"))]
    #[inline(always)]
    pub fn fused(self) -> Option<crate::kernels::lanes::scalar::Scalar> {
        None
    }
}
