//! The generators by kind, each as a type that picks the code for a [`AnyGenerator`] of its kind.

use super::any::AnyGenerator;
use super::job::Job;

pub trait Family {
    /// The generator must be of this kind.
    fn run<J: Job>(generator: &AnyGenerator, job: J) -> J::Output;
}

/// Each is in a module of its own, so that its code is in a codegen unit of its own.
macro_rules! families {
    ($($name:ident: |$job:ident, $generator:pat_param| $run:expr;)*) => {$(
        pub mod $name {
            use super::{Family, Job, AnyGenerator};
            use crate::kernels::generators::$name;

            pub struct OfKind;

            impl Family for OfKind {
                #[inline(always)]
                #[allow(irrefutable_let_patterns)]
                fn run<J: Job>(generator: &AnyGenerator, $job: J) -> J::Output {
                    let $generator = generator else { unreachable!("a generator comes with its own kind's code") };
                    $run
                }
            }
        }
    )*};
}

families! {
    perlin: |job, _| job.run_separable(perlin::Perlin);
    classic: |job, AnyGenerator::Classic(table)| job.run_separable(classic::Classic(table));
    simplex: |job, _| job.run(simplex::point::Simplex);
    smooth: |job, _| job.run(smooth::point::Smooth);
    value: |job, _| job.run_separable(value::Value);
    white: |job, _| job.run(white::White);
    cellular: |job, AnyGenerator::Cellular(settings)| cellular::specialised::run(*settings, job);
}
