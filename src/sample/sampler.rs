//! What [`Field`](crate::Field) and [`Fields`](crate::Fields) share: a program, its kernel, and the
//! checks on a call.

use std::sync::Arc;

use super::grid::Grid;
use crate::compiler::lower::Labels;
use crate::compiler::program::Program;
use crate::compiler::ranges;
use crate::describe::noise::Noise;
use crate::engine::call::{Call, Outputs};
use crate::engine::grid_axis::GridAxis;
use crate::engine::single;
use crate::engine::watcher::Watcher;
use crate::error::{AXES, Error};
use crate::graph::source::{Asker, RangeQuery};
use crate::kernels::dispatch::{Kernel, Proof};
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::{Range, Wanted};
use crate::kernels::planes::Sloped;
use crate::kernels::span::Span;

/// The types that a list of coordinates can have: `f32` and `f64`.
pub trait Coordinate: Copy + Send + Sync + sealed::Float {}

impl Coordinate for f32 {}
impl Coordinate for f64 {}

mod sealed {
    use crate::kernels::lattice::coordinates::Coordinates;

    pub trait Float: bytemuck::Pod {
        fn listed(values: &[Self]) -> Coordinates<'_>;
    }

    impl Float for f32 {
        fn listed(values: &[f32]) -> Coordinates<'_> {
            Coordinates::Single(values)
        }
    }

    impl Float for f64 {
        fn listed(values: &[f64]) -> Coordinates<'_> {
            Coordinates::Double(values)
        }
    }
}

/// Fills checked outputs, on one thread or on several.
pub type FillGrid<O> = fn(&Call, &[GridAxis; 4], &mut O);
pub type FillPoints<O> = fn(&Call, &[Coordinates], &mut O);

#[derive(Clone)]
pub struct Sampler {
    pub program: Arc<Program>,
    pub kernel: Proof,
    pub watcher: Option<Arc<dyn Watcher>>,
}

impl Sampler {
    pub fn new(noises: &[Noise]) -> Result<Sampler, Error> {
        Ok(Sampler {
            program: Arc::new(Program::new(noises, Labels::default())?),
            kernel: Proof::best(),
            watcher: None,
        })
    }

    pub fn with_kernel(self, kernel: Kernel) -> Result<Sampler, Error> {
        Ok(Sampler { kernel: Proof::of(kernel).ok_or(Error::KernelUnavailable(kernel))?, ..self })
    }

    #[inline]
    fn call(&self, dimensions: usize, wanted: Wanted) -> Result<Call<'_>, Error> {
        self.program.check(dimensions).map(|()| self.unchecked_call(dimensions, wanted))
    }

    #[inline]
    pub fn unchecked_call(&self, dimensions: usize, wanted: Wanted) -> Call<'_> {
        Call {
            program: &self.program,
            kernel: self.kernel,
            dimensions,
            wanted,
            watcher: self.watcher.as_deref(),
        }
    }

    pub fn bounds(&self, dimensions: usize) -> Result<&[Range], Error> {
        self.program.check(dimensions).map(|()| ranges::bounds(&self.program, dimensions))
    }

    pub fn range(&self, from: &[f64], to: &[f64], take: &mut dyn FnMut(usize, Range)) -> Result<(), Error> {
        let dimensions = from.len();
        self.program.check(dimensions)?;
        if let Some(corner) = [from, to].into_iter().find(|corner| corner.iter().any(|x| x.is_nan())) {
            return Err(Error::setting("a corner of the box", corner, "numbers, which may be infinite"));
        }
        let [from, to] = [from, to].map(single::padded);
        let spans = std::array::from_fn(|axis| Span::between(from[axis], to[axis]));
        ranges::in_box(
            &self.program,
            dimensions,
            RangeQuery { kernel: self.kernel, spans, asker: Asker::Caller },
            take,
        );
        Ok(())
    }

    /// That of a program with one output. The coordinates come one by one, so that they stay in registers.
    #[inline(never)]
    pub fn value(&self, dimensions: usize, x: f64, y: f64, z: f64, w: f64) -> f32 {
        self.only(dimensions, Wanted::Values, [x, y, z, w], |sloped| sloped.value)
    }

    /// The same with its slopes.
    #[inline(never)]
    pub fn sloped(&self, dimensions: usize, x: f64, y: f64, z: f64, w: f64) -> Sloped {
        self.only(dimensions, Wanted::Slopes, [x, y, z, w], single::tidied)
    }

    #[inline(always)]
    fn only<R>(
        &self,
        dimensions: usize,
        wanted: Wanted,
        position: [f64; 4],
        pick: impl Fn(&Sloped) -> R,
    ) -> R {
        match self.program.exists_in(dimensions) {
            true => single::only(&self.unchecked_call(dimensions, wanted), position, pick),
            false => pick(&Sloped::NAN),
        }
    }

    /// Why the value at a position is NaN.
    #[cold]
    pub fn cause_of_nan(&self, position: &[f64]) -> Error {
        let expected = "finite, also when the frequencies have multiplied it";
        self.program
            .check(position.len())
            .err()
            .unwrap_or_else(|| Error::setting("the position", position, expected))
    }

    /// Every output is NaN if the program does not exist in that many dimensions.
    pub fn sample(&self, position: &[f64], wanted: Wanted, take: &mut dyn FnMut(usize, Sloped)) {
        match self.call(position.len(), wanted) {
            Ok(call) => single::sample(&call, single::padded(position), take),
            Err(_) => (0..self.program.outputs).for_each(|output| take(output, Sloped::NAN)),
        }
    }

    pub fn points<T: Coordinate, const D: usize, O: Outputs>(
        &self,
        points: [&[T]; D],
        out: &mut O,
        fill: FillPoints<O>,
    ) -> Result<(), Error> {
        const { assert!(D >= 1 && D <= 4, "a point has one to four coordinates") };
        let call = self.checked(D, points[0].len(), out)?;
        for (axis, coordinates) in points.iter().enumerate() {
            check_length(AXES[axis], coordinates.len(), points[0].len())?;
        }
        fill(&call, &points.map(T::listed), out);
        Ok(())
    }

    #[inline]
    pub fn grid<const D: usize, O: Outputs>(
        &self,
        grid: &Grid<D>,
        out: &mut O,
        fill: FillGrid<O>,
    ) -> Result<(), Error> {
        let samples = grid.samples()?;
        let call = self.checked(D, samples, out)?;
        if samples > 0 {
            fill(&call, &grid.four_axes(), out);
        }
        Ok(())
    }

    /// A call for which each output has so many samples.
    #[inline(always)]
    pub fn checked(
        &self,
        dimensions: usize,
        samples: usize,
        out: &mut impl Outputs,
    ) -> Result<Call<'_>, Error> {
        // A call that came back through memory would stall the loads that read it.
        self.wanted_in(dimensions, samples, out).map(|wanted| self.unchecked_call(dimensions, wanted))
    }

    #[inline]
    fn wanted_in(&self, dimensions: usize, samples: usize, out: &mut impl Outputs) -> Result<Wanted, Error> {
        const NAMES: [&str; 5] = ["output", "x gradient", "y gradient", "z gradient", "w gradient"];
        self.program.check(dimensions)?;
        let mut wanted = Wanted::Values;
        for output in 0..self.program.outputs {
            let mut planes = out.planes(output);
            wanted = if planes.has_slopes() { Wanted::Slopes } else { Wanted::Values };
            planes
                .all()
                .iter()
                .zip(NAMES)
                .try_for_each(|(slice, name)| check_length(name, slice.len(), samples))?;
        }
        Ok(wanted)
    }
}

pub fn fill_grid<O: Outputs>(call: &Call, axes: &[GridAxis; 4], out: &mut O) {
    crate::engine::grid::fill(call, axes, out);
}

pub fn fill_points<O: Outputs>(call: &Call, points: &[Coordinates], out: &mut O) {
    crate::engine::ordering::fill(call, points, out);
}

#[inline]
pub fn check_length(slice: &'static str, got: usize, expected: usize) -> Result<(), Error> {
    if got == expected { Ok(()) } else { Err(Error::Length { slice, got, expected }) }
}
