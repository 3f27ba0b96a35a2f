//! The work that is timed, and each contender's best way of doing it.

mod cases;
mod limits;
mod ours;
mod peers;

use std::hint::black_box;

pub use cases::*;

impl Work {
    /// The contender's runner, once its answers have been checked; `None` if it cannot do the work.
    ///
    /// A contender is a peer's name, a limit, or one of our kernels with options, as in `avx2+f64`.
    pub fn runner(&self, contender: &str, out: &mut [f32]) -> Option<Runner> {
        let work = black_box(*self);
        if contender == "fill" || contender.starts_with("fma") {
            return limits::runner(work, contender);
        }
        let Some(mut runner) = peers::runner(work, contender) else {
            return ours::runner(work, contender, out);
        };
        out.fill(f32::NAN);
        runner(out);
        assert!(
            out.iter().all(|x| x.is_finite()) && out.iter().any(|&x| x != out[0]),
            "{contender} is wrong on {self}"
        );
        Some(runner)
    }
}
