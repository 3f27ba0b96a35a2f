//! What keeps lane code inlined into the function that has its instruction set.

/// Implements operators for a vector type, each as one expression of its two operands.
macro_rules! operators {
    (<const R> $type:ty, |$a:ident, $b:ident| $($trait:ident $method:ident => $body:expr;)*) => {$(
        impl<const R: usize> std::ops::$trait for $type {
            operators!(@ $method, $a, $b, $body);
        }
    )*};
    (@ $method:ident, $a:ident, $b:ident, $body:expr) => {
        type Output = Self;
        #[cfg_attr(not(unoptimised), inline(always))]
        fn $method(self, $b: Self) -> Self {
            let $a = self;
            $body
        }
    };
    ($type:ty, |$a:ident, $b:ident| $($trait:ident $method:ident => $body:expr;)*) => {$(
        impl std::ops::$trait for $type {
            operators!(@ $method, $a, $b, $body);
        }
    )*};
}

/// Marks every method in it `#[inline(always)]`, which keeps an instruction set's file short.
macro_rules! inlined {
    ($($method:item)*) => {$(#[cfg_attr(not(unoptimised), inline(always))] $method)*};
}

pub(super) use {inlined, operators};

/// `work`, in a stack frame that is aligned for vectors of type `V`.
///
/// LLVM aligns a frame only for its variables, not for the registers that it spills. Those would
/// then straddle cache lines, or pages, by the luck of where the thread's stack begins.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn on_aligned_stack<V, R>(work: impl FnOnce() -> R) -> impl FnOnce() -> R {
    #[inline(always)]
    move || {
        std::hint::black_box(&mut std::mem::MaybeUninit::<V>::uninit());
        work()
    }
}

/// `work`, in a closure too large for `pulp` to take apart into integers. Vectors and pointers then
/// stay what they are, for the compiler to see through once it has inlined the call.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[inline(always)]
pub fn padded<R>(work: impl FnOnce() -> R) -> impl FnOnce() -> R {
    let padding = std::mem::MaybeUninit::<[usize; 9]>::uninit();
    #[inline(always)]
    move || {
        let _captured = &padding;
        work()
    }
}

/// Runs a closure in a function of its own.
///
/// Rust compiles a method in the codegen unit of its type's module, which for a closure is where that is written.
/// A plain function would gather all the code that runs through it in one unit, and so on one core.
pub trait Apart<R>: FnOnce() -> R + Sized {
    #[inline(never)]
    fn run_apart(self) -> R {
        self()
    }
}

impl<R, F: FnOnce() -> R> Apart<R> for F {}

/// As `std::array::from_fn`, for 1 to 5 values, and always written out at compile time.
///
/// A loop with a large body may stay a loop, and `from_fn` and `map` may stay calls, which would
/// lose the instruction set.
#[cfg_attr(not(unoptimised), inline(always))]
pub fn unrolled<T: Copy, const N: usize>(mut value: impl FnMut(usize) -> T) -> [T; N] {
    const { assert!(N >= 1 && N <= 5) };
    let first = value(0);
    let five = [
        first,
        if const { N > 1 } { value(1) } else { first },
        if const { N > 2 } { value(2) } else { first },
        if const { N > 3 } { value(3) } else { first },
        if const { N > 4 } { value(4) } else { first },
    ];
    match five.first_chunk() {
        Some(values) => *values,
        None => unreachable!(),
    }
}

/// The first `$n` values of an expression of `$i`, with the closure inlined. A literal count makes
/// a plain array, which compiles faster than [`unrolled`].
macro_rules! each {
    ($i:ident in 2 => $value:expr) => { each!($i in [0, 1] => $value) };
    ($i:ident in 3 => $value:expr) => { each!($i in [0, 1, 2] => $value) };
    ($i:ident in 4 => $value:expr) => { each!($i in [0, 1, 2, 3] => $value) };
    ($i:ident in 5 => $value:expr) => { each!($i in [0, 1, 2, 3, 4] => $value) };
    ($i:ident in [$($index:literal),*] => $value:expr) => {{
        #[allow(unused_mut)]
        let mut value = ::std::convert::identity(
            #[cfg_attr(not(unoptimised), inline(always))]
            |$i: usize| $value,
        );
        [$(value($index)),*]
    }};
    ($i:ident in $n:expr => $value:expr) => {
        $crate::kernels::lanes::inline::unrolled::<_, { $n }>(
            #[cfg_attr(not(unoptimised), inline(always))]
            |$i: usize| $value,
        )
    };
}
pub(crate) use each;

/// `$lanes.run(|| $body)`, with the closure inlined as it must be.
macro_rules! vectorized {
    ($lanes:expr, $body:expr) => {
        $lanes.run(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use vectorized;

/// `$lanes.helper(|| $body)`, for the body of a function of a few dozen operations that is used many times.
///
/// Before it is simplified, each operation is some twenty instructions. Forcing all those into every
/// caller, and simplifying them there, would take most of the time that the library takes to compile.
/// It captures by reference: a mix of small values and pointers would be copied as integers, and stay in memory.
macro_rules! helper {
    ($lanes:expr, $body:expr) => {
        $lanes.helper(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use helper;
