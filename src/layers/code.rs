//! All the machine code of one kind of generator, behind a table of pointers.
//!
//! Only a generator's constructor names its table. So the linker leaves out of a program the generators
//! that it never makes, and all that sums, schedules and skips layers is compiled once for all of them.
//! A generator whose Cargo feature is off has no table, and so none of its generic code is compiled.

use super::block_jobs::{AtPoints, OnGrid, OnWarpedGrid, SumAtPoints, Sweeping, WithSlopes};
use super::cells::PointCode;
use super::position_jobs::{Derivatives, Derived, Plain, Values};
use crate::generators::family::{self, Family};
use crate::generators::generator::Octave;
use crate::generators::job::On;
use crate::generators::source::Source;
use crate::generators::warped::TooFar;
use crate::kernel::{Proof, on_one_lane, on_vectors};

/// Each does the work that it is given, for a source of the table's kind.
#[derive(Debug)]
pub struct Code {
    pub at_points: fn(Proof, &Source, AtPoints),
    pub sum_at_points: fn(Proof, &Source, SumAtPoints) -> bool,
    pub on_grid: fn(Proof, &Source, OnGrid),
    pub sweep: fn(Proof, &Source, Sweeping),
    pub on_warped_grid: fn(Proof, &Source, OnWarpedGrid) -> Result<(), TooFar>,
    pub values: fn(Proof, &Source, &Values) -> f32,
    pub derivatives: fn(Proof, &Source, &Derivatives, &mut Derived),
    /// The coordinates come one by one, so that they stay in registers.
    pub plain_2d: fn(Proof, &Source, &[Octave], f64, f64) -> f32,
    pub plain_3d: fn(Proof, &Source, &[Octave], f64, f64, f64) -> f32,
    /// For cellular noise, the code that finds a cell's point for a look-up.
    pub nearest_points: Option<&'static PointCode>,
}

#[cfg(generator = "perlin")]
pub static PERLIN: Code = Code::of::<family::perlin::Kind>();
#[cfg(generator = "classic")]
pub static CLASSIC: Code = Code::of::<family::classic::Kind>();
#[cfg(generator = "simplex")]
pub static SIMPLEX: Code = Code::of::<family::simplex::Kind>();
#[cfg(generator = "smooth")]
pub static SMOOTH: Code = Code::of::<family::smooth::Kind>();
#[cfg(generator = "value")]
pub static VALUE: Code = Code::of::<family::value::Kind>();
#[cfg(generator = "white")]
pub static WHITE: Code = Code::of::<family::white::Kind>();
#[cfg(generator = "cellular")]
pub static CELLULAR: Code =
    Code { nearest_points: Some(&super::cells::NEAREST_POINTS), ..Code::of::<family::cellular::Kind>() };

impl Code {
    const fn of<F: Family>() -> Code {
        Code {
            nearest_points: None,
            at_points: F::at_points,
            sum_at_points: F::sum_at_points,
            on_grid: F::on_grid,
            sweep: F::sweep,
            on_warped_grid: F::on_warped_grid,
            values: F::values,
            derivatives: F::derivatives,
            plain_2d: F::plain_2d,
            plain_3d: F::plain_3d,
        }
    }
}

/// The functions in a table. Each picks the kernel's lanes, and hands its work to the generator.
trait Entries: Family {
    fn at_points(kernel: Proof, source: &Source, work: AtPoints) {
        match work.out.has_slopes() {
            true => on_vectors!(kernel, lanes => Self::run(source, On(lanes, WithSlopes::<_, true>(work)))),
            false => on_vectors!(kernel, lanes => Self::run(source, On(lanes, WithSlopes::<_, false>(work)))),
        }
    }

    fn sum_at_points(kernel: Proof, source: &Source, work: SumAtPoints) -> bool {
        on_vectors!(kernel, lanes => Self::run(source, On(lanes, work)))
    }

    fn on_grid(kernel: Proof, source: &Source, work: OnGrid) {
        match work.out.has_slopes() {
            true => on_vectors!(kernel, lanes => Self::run(source, On(lanes, WithSlopes::<_, true>(work)))),
            false => on_vectors!(kernel, lanes => Self::run(source, On(lanes, WithSlopes::<_, false>(work)))),
        }
    }

    fn sweep(kernel: Proof, source: &Source, work: Sweeping) {
        on_vectors!(kernel, lanes => Self::run(source, On(lanes, work)))
    }

    fn on_warped_grid(kernel: Proof, source: &Source, work: OnWarpedGrid) -> Result<(), TooFar> {
        on_vectors!(kernel, lanes => Self::run(source, On(lanes, work)))
    }

    fn values(kernel: Proof, source: &Source, work: &Values) -> f32 {
        on_one_lane!(kernel, lane => Self::run(source, On(lane, work)))
    }

    fn derivatives(kernel: Proof, source: &Source, work: &Derivatives, out: &mut Derived) {
        on_one_lane!(kernel, lane => Self::run(source, On(lane, (work, out))))
    }

    fn plain_2d(kernel: Proof, source: &Source, octaves: &[Octave], x: f64, y: f64) -> f32 {
        on_one_lane!(kernel, lane => Self::run(source, On(lane, Plain { octaves, position: [x, y] })))
    }

    fn plain_3d(kernel: Proof, source: &Source, octaves: &[Octave], x: f64, y: f64, z: f64) -> f32 {
        on_one_lane!(kernel, lane => Self::run(source, On(lane, Plain { octaves, position: [x, y, z] })))
    }
}

impl<F: Family> Entries for F {}
