//! A blur in a description, and as a source.

use std::array::from_fn;
use std::sync::Arc;

use super::means::{FARTHEST, Means, MeansWork, REACH, SAMPLES};
use crate::basics::local::{Local, with_local};
use crate::basics::settings::Filter;
use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, InnerLattice, Site};
use crate::describe::noise::{Noise, Step};
use crate::error::{Error, require};
use crate::graph::ids::ValueId;
use crate::graph::source::{Effort, EngineSource, RangeQuery, SourceCall, Visited};
use crate::kernels::dispatch::Proof;
use crate::kernels::operators::known::{Range, Wanted};
use crate::kernels::span::Span;
use crate::steps::coarse::knot::Knot;
use crate::steps::coarse::lattice::{Coarse, LatticeRequest, LatticeWork, Listing};
use crate::steps::resampling::curve::TapWeights;
use crate::steps::resampling::tile::Tile;
use crate::steps::squares::Owner;

/// A cell's side, as a share of the distance.
const CELL: f64 = 0.397;
/// In cells, from a position to the farthest sample that counts for it, with one to spare.
const MARGIN: f64 = (REACH + 3) as f64;

thread_local! {
    static WORK: Local<Box<(LatticeWork, MeansWork)>> = Local::default();
}

/// # Blur
///
/// This needs the Cargo feature `blur`.
impl Noise {
    /// The mean of a map over about this distance, which is from 1e-15 to 1e15. The weights are a round bell whose standard
    /// deviation is about half the distance, and the result has a smooth slope. A wider blur is no slower.
    ///
    /// In a 3D field, follow this with [`axes`](Noise::axes).
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let land = Noise::perlin(1).frequency(0.01).fbm(6) * 80.0;
    /// let hollows = (land.clone().blur(30.0) - land).smoothstep(0.0, 4.0).build()?;
    /// assert_eq!(hollows.bounds(2)?, (0.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn blur(self, distance: f64) -> Noise {
        let check = require((1e-15..=1e15).contains(&distance), "the blur", distance, "from 1e-15 to 1e15");
        self.then(check, Step::Extension(Arc::new(Blur { distance }), Vec::new()))
    }
}

/// The step, in a description.
#[derive(Debug, PartialEq)]
pub struct Blur {
    pub distance: f64,
}

impl Extension for Blur {
    fn call(&self) -> MethodCall {
        MethodCall::new("blur", [self.distance])
    }

    fn cost(&self, input: u64) -> u64 {
        input.saturating_add(2)
    }

    fn frequencies(&self, _: [f32; 4]) -> [f32; 4] {
        from_fn(|axis| if axis < 2 { (1.0 / self.distance) as f32 } else { 0.0 })
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, _: &[ValueId]) -> Result<ValueId, Error> {
        let (cell, mut cells, mut periods) = (CELL * self.distance, [0.0; 4], [None; 2]);
        for axis in 0..2 {
            cells[axis] = cell;
            if let Some(length) = site.tile(axis) {
                require(length >= self.distance / 2.0, "the tile", length, "at least half the blur")?;
                let count = (length / cell).round().min(FARTHEST);
                (cells[axis], periods[axis]) = (length / count, Some(count as i64));
            }
        }
        // The compiler limits the work of steps within steps. A lattice this fine has as many samples.
        let samples = InnerLattice {
            dimensions: 2,
            cells: cells.map(|it| it / (SAMPLES as f64).sqrt()),
            taps: 40,
            finest: None,
        };
        let (map, cost) = Coarse::of_parts(site, samples)?;
        let means = Means { map: Coarse { cells, taps: 4, ..map }, periods, owner: Owner::new() };
        site.add_source(Arc::new(Blurred { means, cost: cost + 2 }), [1.0, 1.0, 0.0, 0.0])
    }
}

/// The step, in a graph.
#[derive(Debug, PartialEq)]
struct Blurred {
    means: Means,
    cost: usize,
}

impl Blurred {
    /// False if the tile is too large.
    fn fill_tile(
        &self,
        fill: &mut SourceCall,
        tile: Tile,
        (lattice, work): &mut (LatticeWork, MeansWork),
    ) -> bool {
        let (map, SourceCall { kernel, scales, strides, out, .. }) = (&self.means.map, fill);
        let request =
            LatticeRequest { kernel: *kernel, scales, wanted: Wanted::Values, needs_neighbours: true };
        let Some(listing) = map.list(request, &tile, lattice) else { return false };
        let (lists, means) = lattice.listed();
        self.means.fill(*kernel, listing, lists, means, work);
        lattice.load(0, 0);
        for (plane, floats) in out.all().iter_mut().enumerate() {
            let (mut rows, mut curves) = (tile.rows(floats, *strides), [TapWeights::of(Filter::Smooth); 4]);
            match plane.checked_sub(1) {
                None => lattice.resampler.resample(*kernel, curves, 1.0, rows),
                Some(axis) if map.inner.reads[axis] => {
                    curves[axis] = curves[axis].derivative();
                    lattice.resampler.resample(
                        *kernel,
                        curves,
                        (scales[axis] / map.cells[axis]) as f32,
                        rows,
                    );
                }
                Some(_) => rows.each_row(tile.size, |_, row| row.fill(0.0)),
            }
        }
        true
    }

    /// A bound on the slope along an axis, where the map has this range. A step from its least to its greatest value would
    /// come to 3/8 of that in a cell.
    fn steepness_from(&self, axis: usize, range: Range) -> f64 {
        match range.magnitude() {
            _ if !self.reads(axis) => 0.0,
            magnitude if magnitude >= f64::from(f32::MAX) => f64::INFINITY,
            magnitude => (0.375 * range.width() + 1e-6 * magnitude) / self.means.map.cells[axis],
        }
    }
}

impl EngineSource for Blurred {
    fn fingerprint(&self) -> u64 {
        self.means.map.fingerprint()
    }

    fn reads(&self, axis: usize) -> bool {
        self.means.map.inner.reads[axis]
    }

    fn effort(&self) -> Effort {
        Effort::Layer(self.cost)
    }

    fn fill(&self, mut fill: SourceCall) {
        with_local(&WORK, |work| {
            Tile::all_of(fill.positions).in_parts(&mut |tile| self.fill_tile(&mut fill, tile, work))
        });
    }

    fn bounds(&self) -> Range {
        self.means.map.inner.bounds()
    }

    fn range(&self, query: RangeQuery) -> Range {
        let Means { map, periods, .. } = &self.means;
        if *periods != [None; 2] {
            return self.bounds();
        }
        let spans = from_fn(|axis| {
            let (Span { low, high }, cell) = (query.spans[axis], map.cells[axis]);
            Span {
                low: low.min(FARTHEST * cell) - MARGIN * cell,
                high: high.max(-FARTHEST * cell) + MARGIN * cell,
            }
        });
        map.inner.range(RangeQuery { spans, ..query })
    }

    fn steepness(&self, axis: usize) -> f64 {
        self.steepness_from(axis, self.bounds())
    }

    fn steepness_within(&self, range: Range) -> f64 {
        self.steepness_from(0, range).max(self.steepness_from(1, range))
    }

    fn has_plateaus(&self) -> bool {
        self.means.map.inner.outline().has_plateaus
    }

    fn most_dimensions(&self) -> Option<(&'static str, usize)> {
        Some(("blurs", 2))
    }

    fn safe_distance(&self) -> f64 {
        let Means { map, periods, .. } = &self.means;
        let beyond = |axis: usize| (MARGIN + periods[axis].unwrap_or(0) as f64) * map.cells[axis];
        map.safe_distance() - beyond(0).max(beyond(1))
    }

    /// A sample that overflows is NaN, and so is each mean that it counts for.
    fn overflows(&self, kernel: Proof, position: [f64; 4], _: &mut Visited) -> bool {
        let taps: [[f64; 4]; 2] = from_fn(|axis| {
            let cell = self.means.map.cells[axis];
            from_fn(|slot| Knot::new(position[axis], cell, 1.0 / cell).tap(slot, cell))
        });
        let mut means = [0.0; 16];
        with_local(&WORK, |work| {
            self.means.fill(kernel, Listing::Grid, [&taps[0], &taps[1]], &mut means, &mut work.1)
        });
        means.iter().any(|mean| mean.is_nan())
    }
}
