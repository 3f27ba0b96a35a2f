//! All the machine code of one kind of generator, behind a table of pointers.
//!
//! Only a generator's constructor names its table. So the linker leaves out of a program the generators
//! that it never makes, and all that sums, schedules and skips layers is compiled once for all of them.
//! A generator whose Cargo feature is off has no table, and so none of its generic code is compiled. The tables are
//! constants, since a static would be compiled even into the unit tests that do not use it.

use super::block_jobs::{AtPoints, OnGrid, OnWarpedGrid, SumAtPoints, Sweeping, WithSlopes};
use super::cells::PointCode;
use super::in_lanes::LaneCode;
use super::position_jobs::{Derivatives, Derived, Plain, Values};
use crate::kernels::dispatch::{OctaveLanes, Proof, on_one_lane, on_vectors};
use crate::kernels::generators::any::AnyGenerator;
use crate::kernels::generators::family::{self, Family};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::in_lanes::InLanes;
use crate::kernels::generators::job::On;
use crate::kernels::generators::warped::sum::TooFar;

/// Each does the work that it is given, for a generator of the table's kind.
#[derive(Debug)]
pub struct Code {
    pub at_points: fn(Proof, &AnyGenerator, AtPoints),
    pub sum_at_points: fn(Proof, &AnyGenerator, SumAtPoints) -> bool,
    pub on_grid: fn(Proof, &AnyGenerator, OnGrid),
    pub sweep: fn(Proof, &AnyGenerator, Sweeping),
    pub on_warped_grid: fn(Proof, &AnyGenerator, OnWarpedGrid) -> Result<(), TooFar>,
    pub values: fn(Proof, &AnyGenerator, &Values) -> f32,
    pub derivatives: fn(Proof, &AnyGenerator, &Derivatives, &mut Derived),
    /// The coordinates come one by one, so that they stay in registers.
    pub plain_2d: fn(Proof, &AnyGenerator, &[Octave], f64, f64) -> f32,
    pub plain_3d: fn(Proof, &AnyGenerator, &[Octave], f64, f64, f64) -> f32,
    /// For the generators whose octaves can run side by side.
    pub in_lanes: Option<LaneCode>,
    /// For cellular noise, the code that finds a cell's point for a look-up.
    pub nearest_points: Option<&'static PointCode>,
}

#[cfg(generator = "perlin")]
pub const PERLIN: Code =
    Code::in_lanes::<family::perlin::OfKind, crate::kernels::generators::perlin::Perlin>();
#[cfg(generator = "classic")]
pub const CLASSIC: Code = Code::of::<family::classic::OfKind>();
#[cfg(generator = "simplex")]
pub const SIMPLEX: Code =
    Code::in_lanes::<family::simplex::OfKind, crate::kernels::generators::simplex::point::Simplex>();
#[cfg(generator = "smooth")]
pub const SMOOTH: Code =
    Code::in_lanes::<family::smooth::OfKind, crate::kernels::generators::smooth::point::Smooth>();
#[cfg(generator = "value")]
pub const VALUE: Code = Code::in_lanes::<family::value::OfKind, crate::kernels::generators::value::Value>();
#[cfg(generator = "white")]
pub const WHITE: Code = Code::of::<family::white::OfKind>();
#[cfg(generator = "cellular")]
pub const CELLULAR: Code =
    Code { nearest_points: Some(&super::cells::NEAREST_POINTS), ..Code::of::<family::cellular::OfKind>() };

impl Code {
    const fn in_lanes<F: Family, G: InLanes + Default>() -> Code {
        Code {
            in_lanes: if const { OctaveLanes::COUNT > 1 } { Some(LaneCode::of::<G>()) } else { None },
            ..Code::of::<F>()
        }
    }

    const fn of<F: Family>() -> Code {
        Code {
            in_lanes: None,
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
trait EntryPoints: Family {
    fn at_points(kernel: Proof, generator: &AnyGenerator, work: AtPoints) {
        match work.out.has_slopes() {
            true => {
                on_vectors!(kernel, lanes => Self::run(generator, On(lanes, WithSlopes::<_, true>(work))))
            }
            false => {
                on_vectors!(kernel, lanes => Self::run(generator, On(lanes, WithSlopes::<_, false>(work))))
            }
        }
    }

    fn sum_at_points(kernel: Proof, generator: &AnyGenerator, work: SumAtPoints) -> bool {
        on_vectors!(kernel, lanes => Self::run(generator, On(lanes, work)))
    }

    fn on_grid(kernel: Proof, generator: &AnyGenerator, work: OnGrid) {
        match work.out.has_slopes() {
            true => {
                on_vectors!(kernel, lanes => Self::run(generator, On(lanes, WithSlopes::<_, true>(work))))
            }
            false => {
                on_vectors!(kernel, lanes => Self::run(generator, On(lanes, WithSlopes::<_, false>(work))))
            }
        }
    }

    fn sweep(kernel: Proof, generator: &AnyGenerator, work: Sweeping) {
        on_vectors!(kernel, lanes => Self::run(generator, On(lanes, work)))
    }

    fn on_warped_grid(kernel: Proof, generator: &AnyGenerator, work: OnWarpedGrid) -> Result<(), TooFar> {
        on_vectors!(kernel, lanes => Self::run(generator, On(lanes, work)))
    }

    fn values(kernel: Proof, generator: &AnyGenerator, work: &Values) -> f32 {
        on_one_lane!(kernel, lane => Self::run(generator, On(lane, work)))
    }

    fn derivatives(kernel: Proof, generator: &AnyGenerator, work: &Derivatives, out: &mut Derived) {
        on_one_lane!(kernel, lane => Self::run(generator, On(lane, (work, out))))
    }

    fn plain_2d(kernel: Proof, generator: &AnyGenerator, octaves: &[Octave], x: f64, y: f64) -> f32 {
        on_one_lane!(kernel, lane => Self::run(generator, On(lane, Plain { octaves, position: [x, y] })))
    }

    fn plain_3d(kernel: Proof, generator: &AnyGenerator, octaves: &[Octave], x: f64, y: f64, z: f64) -> f32 {
        on_one_lane!(kernel, lane => Self::run(generator, On(lane, Plain { octaves, position: [x, y, z] })))
    }
}

impl<F: Family> EntryPoints for F {}
