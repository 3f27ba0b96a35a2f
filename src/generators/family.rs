//! The generators by kind, each as a type that picks the code for a [`Source`] of its kind.

use super::job::Job;
use super::source::Source;

pub trait Family {
    /// The source must be of this kind.
    fn run<J: Job>(source: &Source, job: J) -> J::Output;
}

/// Each is in a module of its own, so that its code is in a codegen unit of its own.
macro_rules! families {
    ($($name:ident: |$job:ident, $source:pat_param| $run:expr;)*) => {$(
        pub mod $name {
            use super::{Family, Job, Source};
            use crate::generators::$name;

            pub struct Kind;

            impl Family for Kind {
                #[inline(always)]
                #[allow(irrefutable_let_patterns)]
                fn run<J: Job>(source: &Source, $job: J) -> J::Output {
                    let $source = source else { unreachable!("a source comes with its own kind's code") };
                    $run
                }
            }
        }
    )*};
}

families! {
    perlin: |job, _| job.run_separable(perlin::Perlin);
    classic: |job, Source::Classic(table)| job.run_separable(classic::Classic(table));
    simplex: |job, _| job.run(simplex::point::Simplex);
    smooth: |job, _| job.run(smooth::point::Smooth);
    value: |job, _| job.run_separable(value::Value);
    white: |job, _| job.run(white::White);
    cellular: |job, Source::Cellular(settings)| cellular::specialised::run(*settings, job);
}
