//! A layer that is sampled only at whole multiples of a cell.

use std::array::from_fn;
use std::sync::Arc;

use super::coarse::lattice::{Coarse, LatticeRequest, LatticeWork};
#[cfg(feature = "shader")]
use super::coarse::recorded::Blend;
use super::inner::InnerProgram;
use super::resampling::bounds::{overshot, steepest};
use super::resampling::curve::TapWeights;
use super::resampling::tile::Tile;
use crate::basics::local::{Local, with_local};
use crate::basics::settings::Filter;
use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, InnerLattice, Site};
use crate::describe::noise::{Noise, Step};
use crate::describe::per_axis::PerAxis;
use crate::error::{Error, require};
use crate::graph::ids::ValueId;
use crate::graph::source::{Effort, EngineSource, RangeQuery, SourceCall, Visited};
use crate::kernels::dispatch::Proof;
use crate::kernels::operators::known::{Range, Wanted};
#[cfg(feature = "shader")]
use crate::{graph::source::RecordedCall, kernels::recorder::recording::SlopedValue};

thread_local! {
    static WORK: Local<Box<LatticeWork>> = Local::default();
}

/// # Interpolation
impl Noise {
    /// Samples the noise only at whole multiples of `cell`, where it keeps its own bits, and interpolates between them.
    /// 0 leaves an axis alone. The filter is `Linear`, as block games have it, or `Cubic`.
    ///
    /// It is for grids that are finer than the cells. A lone point samples the noise at every corner of its cell.
    ///
    /// ```
    /// use lanenoise::{Filter, Noise};
    ///
    /// let density = Noise::perlin(1).frequency(0.02).fbm(6);
    /// let coarse = density.clone().interpolate([4.0, 8.0, 4.0], Filter::Linear);
    /// assert_eq!(coarse.build()?.at([4.0, -16.0, 12.0]), density.build()?.at([4.0, -16.0, 12.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn interpolate(self, cell: impl PerAxis<f64>, filter: Filter) -> Noise {
        let cells = cell.spread(0.0).map(|cell| cell + 0.0);
        let is_valid = cells.iter().all(|cell| *cell == 0.0 || (1e-15..=1e15).contains(cell));
        let check = require(is_valid, "the cell", cells, "0, or from 1e-15 to 1e15").and(require(
            matches!(filter, Filter::Linear | Filter::Cubic),
            "the filter",
            format_args!("{filter}"),
            "linear or cubic",
        ));
        self.then(check, Step::Extension(Arc::new(Interpolation { cells, filter }), Vec::new()))
    }
}

/// The step, in a description.
#[derive(Debug, PartialEq)]
pub struct Interpolation {
    pub cells: [f64; 4],
    pub filter: Filter,
}

impl Extension for Interpolation {
    fn call(&self) -> MethodCall {
        MethodCall::per_axis("interpolate", self.cells)
    }

    /// The input counts an eighth as often as a sample has taps along x, y and z.
    fn cost(&self, input: u64) -> u64 {
        let axes = self.cells[..3].iter().filter(|&&cell| cell != 0.0).count();
        input.saturating_mul((self.filter.taps() as u64).pow(axes as u32).div_ceil(8)).saturating_add(1)
    }

    fn frequencies(&self, of_input: [f32; 4]) -> [f32; 4] {
        from_fn(|axis| if self.cells[axis] != 0.0 { (1.0 / self.cells[axis]) as f32 } else { of_input[axis] })
    }

    #[cfg(feature = "rivers")]
    fn only_resamples(&self) -> bool {
        true
    }

    #[cfg(feature = "shader")]
    fn can_be_recorded(&self) -> bool {
        true
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, _: &[ValueId]) -> Result<ValueId, Error> {
        let (dimensions, filter) = (site.dimensions(), self.filter);
        let cells = from_fn(|axis| if axis < dimensions { self.cells[axis] } else { 0.0 });
        for axis in (0..4).filter(|&axis| cells[axis] != 0.0) {
            site.check_tile(
                axis,
                cells[axis],
                "a whole number for `interpolate`; change its cell or the tile's size",
            )?;
        }
        let (coarse, cost) =
            Coarse::of_parts(site, InnerLattice { dimensions, cells, taps: filter.taps(), finest: None })?;
        let source = Interpolated { coarse, filter, cost: self.cost(cost as u64) as usize };
        site.add_source(Arc::new(source), from_fn(|axis| f64::from(axis < dimensions)))
    }
}

/// The step, in a graph.
#[derive(Debug, PartialEq)]
struct Interpolated {
    coarse: Coarse,
    filter: Filter,
    cost: usize,
}

impl Interpolated {
    /// False if the tile is too large.
    fn fill_tile(&self, fill: &mut SourceCall, tile: Tile, work: &mut LatticeWork) -> bool {
        let (Coarse { cells, inner: InnerProgram { reads, .. }, .. }, slopes) =
            (&self.coarse, fill.out.count - 1);
        // Along an axis that is left alone, the layer's own slopes are interpolated.
        let has_own_slope = |axis: usize| reads[axis] && cells[axis] == 0.0;
        let wanted = if (0..slopes).any(has_own_slope) { Wanted::Slopes } else { Wanted::Values };
        let request =
            LatticeRequest { kernel: fill.kernel, scales: fill.scales, wanted, needs_neighbours: slopes > 0 };
        if !self.coarse.sample(request, &tile, work) {
            return false;
        }
        let (curves, SourceCall { kernel, scales, strides, out, .. }) =
            ([TapWeights::of(self.filter); 4], fill);
        work.load(0, 0);
        work.resampler.resample(*kernel, curves, 1.0, tile.rows(out.slices[0], *strides));
        for axis in (0..slopes).filter(|&axis| !has_own_slope(axis)) {
            let (mut rows, mut curves) = (tile.rows(out.slices[1 + axis], *strides), curves);
            curves[axis] = curves[axis].derivative();
            match reads[axis] {
                true => work.resampler.resample(*kernel, curves, (scales[axis] / cells[axis]) as f32, rows),
                false => rows.each_row(tile.size, |_, row| row.fill(0.0)),
            }
        }
        for axis in (0..slopes).filter(|&axis| has_own_slope(axis)) {
            work.load(0, 1 + axis);
            work.resampler.resample(
                *kernel,
                curves,
                scales[axis] as f32,
                tile.rows(out.slices[1 + axis], *strides),
            );
        }
        true
    }

    /// How many axes are interpolated.
    fn axes(&self) -> usize {
        self.coarse.cells.iter().filter(|&&cell| cell != 0.0).count()
    }

    /// That of the results, where the layer's samples have this range.
    fn overshot(&self, taps: Range) -> Range {
        overshot(self.filter, taps, &[taps.width(); 4][..self.axes()])
    }

    /// A bound on the slope along an axis, from the layer's own range and steepness. The layer may jump.
    fn steepness_from(&self, axis: usize, range: Range, own: f64) -> f64 {
        let is_open = range.magnitude() == f64::from(f32::MAX) || range.magnitude().is_infinite();
        match self.coarse.cells[axis] {
            _ if !self.coarse.inner.reads[axis] => 0.0,
            0.0 => own * steepest(self.filter, self.axes() + 1),
            _ if is_open => f64::INFINITY,
            cell => (range.width() + range.magnitude() * 1e-6) / cell * steepest(self.filter, self.axes()),
        }
    }
}

impl EngineSource for Interpolated {
    fn fingerprint(&self) -> u64 {
        self.coarse.fingerprint()
    }

    fn reads(&self, axis: usize) -> bool {
        self.coarse.inner.reads[axis]
    }

    fn effort(&self) -> Effort {
        Effort::Layer(self.cost)
    }

    fn fill(&self, mut fill: SourceCall) {
        with_local(&WORK, |work| {
            Tile::all_of(fill.positions).in_parts(&mut |tile| self.fill_tile(&mut fill, tile, work))
        });
    }

    #[cfg(feature = "shader")]
    fn record<'a>(
        &self,
        RecordedCall { lanes, scaled, scales, slopes }: RecordedCall<'a>,
    ) -> Vec<SlopedValue<'a>> {
        let (Coarse { cells, inner: InnerProgram { reads, .. }, .. }, curve) =
            (&self.coarse, TapWeights::of(self.filter));
        let (value, sloping) =
            (Blend { output: 0, plane: 0, curves: [curve; 4] }, (0..slopes).filter(|&axis| reads[axis]));
        let slope = |axis: usize| match cells[axis] {
            0.0 => Blend { plane: 1 + axis, ..value },
            _ => {
                Blend { curves: from_fn(|own| if own == axis { curve.derivative() } else { curve }), ..value }
            }
        };
        let blends: Vec<Blend> = [value].into_iter().chain(sloping.clone().map(slope)).collect();
        let blended = self.coarse.record(lanes, &scaled, &blends);
        let mut result = SlopedValue::flat(blended[0]);
        for (axis, &slope) in sloping.zip(&blended[1..]) {
            result.slopes[axis] =
                slope * (scales[axis] / if cells[axis] == 0.0 { 1.0 } else { cells[axis] }) as f32;
        }
        vec![result]
    }

    fn bounds(&self) -> Range {
        self.overshot(self.coarse.inner.bounds())
    }

    fn range(&self, query: RangeQuery) -> Range {
        let spans = from_fn(|axis| self.coarse.taps_span(axis, query.spans[axis]));
        self.overshot(self.coarse.inner.range(RangeQuery { spans, ..query }))
    }

    fn steepness(&self, axis: usize) -> f64 {
        let extent = self.coarse.inner.everywhere();
        self.steepness_from(axis, extent.range, extent.steepness[axis])
    }

    fn steepness_within(&self, range: Range) -> f64 {
        let own = |axis: usize| {
            let is_own = self.coarse.inner.reads[axis] && self.coarse.cells[axis] == 0.0;
            if is_own { self.coarse.inner.outline().steepness } else { 0.0 }
        };
        (0..4).map(|axis| self.steepness_from(axis, range, own(axis))).fold(0.0, f64::max)
    }

    fn has_plateaus(&self) -> bool {
        self.coarse.inner.outline().has_plateaus
    }

    fn most_dimensions(&self) -> Option<(&'static str, usize)> {
        self.coarse.inner.program.most_dimensions
    }

    fn safe_distance(&self) -> f64 {
        self.coarse.safe_distance()
    }

    fn overflows(&self, kernel: Proof, position: [f64; 4], visited: &mut Visited) -> bool {
        self.coarse.overflows(kernel, position, visited)
    }
}
