//! One search of a table of points.

use std::sync::Arc;

use super::table::{PointSet, squared_at_least};
use super::tiles::{self, SearchTile, Tiles};
use crate::basics::limits::MAX_MAPS;
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::known::Range;
use crate::kernels::operators::operator::Identity;
use crate::kernels::operators::rule::{Outline, clamp, saturate};
use crate::kernels::operators::wide::{RowLayout, WideRule};
use crate::kernels::planes::{Planes, View};
#[cfg(feature = "shader")]
use crate::kernels::recorder::recording::{Recorder, SlopedValue};

/// The most steps of Newton's method towards the reach. It takes about five, and more only among thousands of points.
const MOST_STEPS: u32 = 16;

/// What a search gives. Its operands are the maps, and for the last two also the reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finds {
    /// The nearest point's label. Of equally near points, the first counts.
    Label,
    Reach,
    /// The sum of the points' weights.
    Weight,
    /// The mean of the labels, by their points' weights. It means nothing where there is no weight.
    Mean,
}

pub struct Search {
    pub table: Arc<PointSet>,
    pub finds: Finds,
    /// That of the blend. It is above 0 unless a label is wanted.
    pub width: f32,
}

type Vectors<L, const T: usize> = [<L as Lanes>::F; T];

/// What the points within a reach add up to.
struct Sums<L: Lanes, const T: usize> {
    pulls: Vectors<L, T>,
    weights: Vectors<L, T>,
}

/// One tile's part of a search. It has `T` vectors.
struct Searching<'a, L: Lanes, const T: usize> {
    lanes: L,
    search: &'a Search,
    tile: &'a SearchTile<'a, L, T>,
}

impl<L: Lanes, const T: usize> Searching<'_, L, T> {
    #[inline(always)]
    fn squared_distances(&self, point: u32) -> Vectors<L, T> {
        let (lanes, lists) = (self.lanes, self.search.table.lists());
        let mut sums = [lanes.splat(0.0); T];
        for (map, values) in self.tile.values.iter().enumerate() {
            let own = lanes.splat(lists.get(map, point as usize));
            sums = each!(k in T => (values[k] - own).mul_add(values[k] - own, sums[k]));
        }
        sums
    }

    /// A point's distances, and its pulls.
    #[inline(always)]
    fn pulls(&self, point: u32, reach: &Vectors<L, T>) -> [Vectors<L, T>; 2] {
        let (lanes, squared) = (self.lanes, self.squared_distances(point));
        let (distances, per_width) =
            (each!(k in T => squared[k].sqrt()), lanes.splat(1.0 / self.search.width));
        let limits = [lanes.splat(0.0), lanes.splat(1.0)];
        [distances, each!(k in T => clamp::<L>((reach[k] - distances[k]) * per_width, limits))]
    }

    /// The least squared distance, and the label of the first point that has it.
    #[inline(always)]
    fn nearest(&self) -> [Vectors<L, T>; 2] {
        let (mut least, mut labels) = ([self.lanes.splat(f32::MAX); T], [self.lanes.splat(0.0); T]);
        for &point in self.lanes.looped(self.tile.points.iter()) {
            let (squared, label) = (self.squared_distances(point), self.search.table.labels[point as usize]);
            labels = each!(k in T => squared[k].lt(least[k]).select(self.lanes.splat(label), labels[k]));
            least = each!(k in T => squared[k].if_less(least[k]));
        }
        [least, labels]
    }

    #[inline(always)]
    fn sums(&self, reach: &Vectors<L, T>) -> Sums<L, T> {
        let mut sums =
            Sums::<L, T> { pulls: [self.lanes.splat(0.0); T], weights: [self.lanes.splat(0.0); T] };
        for &point in self.lanes.looped(self.tile.points.iter()) {
            let [_, pulls] = self.pulls(point, reach);
            sums.pulls = each!(k in T => sums.pulls[k] + pulls[k]);
            sums.weights = each!(k in T => pulls[k].mul_add(pulls[k], sums.weights[k]));
        }
        sums
    }

    /// The root of the weights' sum is nearly a straight line, and Newton's method comes down it from above.
    #[inline(always)]
    fn reach(&self) -> Vectors<L, T> {
        let (lanes, width, [squared, _]) = (self.lanes, self.lanes.splat(self.search.width), self.nearest());
        // The nearest point always has some weight.
        let least = each!(k in T => (squared[k].sqrt().bits() + lanes.word(1)).as_float());
        let mut reach = each!(k in T => (squared[k].sqrt() + width).max(least[k]));
        for _ in lanes.repeated(MOST_STEPS) {
            let (Sums { pulls, weights }, mut has_moved) = (self.sums(&reach), width.lt(lanes.splat(0.0)));
            for k in 0..T {
                let next =
                    ((weights[k] - weights[k].sqrt()) / pulls[k]).neg_mul_add(width, reach[k]).max(least[k]);
                let moves = lanes.splat(1.0).lt(weights[k]) & next.lt(reach[k]);
                (reach[k], has_moved) = (moves.select(next, reach[k]), has_moved | moves);
            }
            if !lanes.goes_on(has_moved) {
                break;
            }
        }
        reach
    }

    /// It is kept between the labels that have a weight, so that one alone gives its very bits.
    #[inline(always)]
    fn mean(&self, reach: &Vectors<L, T>, weights: &Vectors<L, T>) -> Vectors<L, T> {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0.0));
        let (mut sums, mut limits) = ([zero; T], [[lanes.splat(f32::MAX), lanes.splat(f32::MIN)]; T]);
        for &point in self.lanes.looped(self.tile.points.iter()) {
            let ([_, pulls], label) =
                (self.pulls(point, reach), lanes.splat(self.search.table.labels[point as usize]));
            for k in 0..T {
                let ([low, high], counts) = (limits[k], zero.lt(pulls[k]));
                sums[k] = (pulls[k] * pulls[k]).mul_add(label, sums[k]);
                limits[k] =
                    [counts.select(label.if_less(low), low), counts.select(label.if_greater(high), high)];
            }
        }
        each!(k in T => zero.lt(weights[k]).select(clamp::<L>(sums[k] / weights[k], limits[k]) + zero, zero))
    }

    /// Sums a factor of each point: its pull, times its label's excess over a mean if there is one. Returns that, and
    /// for each map the same sum weighted by how fast the point's distance grows with that map.
    #[inline(always)]
    fn rates(
        &self,
        reach: &Vectors<L, T>,
        mean: Option<&Vectors<L, T>>,
    ) -> (Vectors<L, T>, [Vectors<L, T>; MAX_MAPS]) {
        let (lanes, zero, table) = (self.lanes, self.lanes.splat(0.0), &self.search.table);
        let (mut total, mut rates) = ([zero; T], [[zero; T]; MAX_MAPS]);
        for &point in self.lanes.looped(self.tile.points.iter()) {
            let ([distances, pulls], label) =
                (self.pulls(point, reach), lanes.splat(table.labels[point as usize]));
            let factors = match mean {
                Some(mean) => each!(k in T => pulls[k] * saturate(lanes, label - mean[k])),
                None => pulls,
            };
            let per_distance =
                each!(k in T => distances[k].eq(zero).select(zero, lanes.splat(1.0) / distances[k]));
            total = each!(k in T => total[k] + factors[k]);
            for (map, (rates, values)) in rates.iter_mut().zip(self.tile.values).enumerate() {
                let own = lanes.splat(table.lists().get(map, point as usize));
                *rates = each!(k in T => factors[k].mul_add((values[k] - own) * per_distance[k], rates[k]));
            }
        }
        (total, rates)
    }

    #[inline(always)]
    fn load(&self, plane: &[f32]) -> Vectors<L, T> {
        each!(k in T => load_from(self.lanes, &plane[self.tile.vectors[k] * L::N..]))
    }

    #[inline(always)]
    fn store(&self, plane: &mut [f32], vectors: Vectors<L, T>) {
        each!(k in T => store_to::<L>(&mut plane[self.tile.vectors[k] * L::N..], vectors[k]));
    }

    #[inline(always)]
    fn fill(&self, operands: &[View], out: &mut Planes) {
        let (lanes, finds, len, (maps, given)) =
            (self.lanes, self.search.finds, out.len(), operands.split_at(self.search.table.maps));
        let reach = match (finds, given) {
            (Finds::Label, _) => return self.store(out.slices[0], self.nearest()[1]),
            (_, [reach]) => self.load(reach.values),
            _ => self.reach(),
        };
        let weights = if finds == Finds::Reach { reach } else { self.sums(&reach).weights };
        let values = if finds == Finds::Mean { self.mean(&reach, &weights) } else { weights };
        self.store(out.slices[0], values);
        if !out.has_slopes() {
            return;
        }
        let (total, rates) = self.rates(&reach, (finds == Finds::Mean).then_some(&values));
        let (zero, twice_per_width) = (lanes.splat(0.0), lanes.splat(2.0 / self.search.width));
        for (axis, out) in out.slopes().iter_mut().enumerate() {
            let mut receding = [zero; T];
            for (rates, map) in rates.iter().zip(maps) {
                let slopes = self.load(map.plane(1 + axis, len));
                receding = each!(k in T => rates[k].mul_add(slopes[k], receding[k]));
            }
            let slopes = match given {
                [reach] => {
                    let reaching = self.load(reach.plane(1 + axis, len));
                    each!(k in T => {
                        let slope = total[k].mul_sub(reaching[k], receding[k]) * twice_per_width;
                        zero.lt(weights[k]).select(if finds == Finds::Mean { slope / weights[k] } else { slope }, zero)
                    })
                }
                _ => each!(k in T => receding[k] / total[k]),
            };
            self.store(out, slopes);
        }
    }
}

impl WideRule for Search {
    fn identity(&self) -> Identity {
        let Search { table, finds, width } = self;
        let numbers = table.lists().floats.iter().chain(&table.labels).chain([width]);
        Identity::of::<Search>(
            numbers.map(|x| x.to_bits()).chain([table.maps as u32, *finds as u32]).collect(),
        )
    }

    fn is_stepped(&self) -> bool {
        self.finds == Finds::Label
    }

    fn cost(&self) -> usize {
        1 + self.table.labels.len() / 16
    }

    fn work(&self) -> usize {
        tiles::work(&self.table)
    }

    fn fill(&self, kernel: Proof, operands: &[View], rows: RowLayout, work: &mut [f32], out: &mut Planes) {
        let tiles = Tiles { table: &self.table, operands, slack: self.width, len: out.len(), rows };
        on_vectors!(kernel, lanes => {
            let lanes = lanes.slim();
            vectorized!(lanes, tiles.visit(lanes, work, #[inline(always)] |tile| Searching { lanes, search: self, tile }.fill(operands, out)))
        });
    }

    #[cfg(feature = "shader")]
    fn record<'a>(
        &self,
        lanes: Recorder<'a>,
        operands: &[SlopedValue<'a>],
        slopes: usize,
    ) -> SlopedValue<'a> {
        let stored = |operand: &SlopedValue| operand.listed(4).into_iter().flat_map(Float::store).collect();
        let planes: Vec<Vec<f32>> = operands.iter().map(stored).collect();
        let views: Vec<View> = planes.iter().map(|planes| View::strided(planes, 1)).collect();
        let values: Vec<_> =
            operands[..self.table.maps].iter().map(|map| [tiles::limited(lanes, map.value)]).collect();
        let points: Vec<u32> = (0..self.table.labels.len() as u32).collect();
        let (tile, mut out) = (&SearchTile { vectors: [0], values: &values, points: &points }, [0.0; 5]);
        Searching { lanes, search: self, tile }
            .fill(&views, &mut Planes::strided(&mut out, 1 + slopes, 1, 1));
        SlopedValue::from_list(&out.map(|stored| lanes.load(&[stored])))
    }

    fn bounds(&self) -> Range {
        match self.finds {
            Finds::Label | Finds::Mean => Range::hull(self.table.labels.iter().copied()),
            Finds::Reach => Range { low: 0.0, high: f32::MAX },
            Finds::Weight => Range { low: 0.0, high: self.table.labels.len() as f32 },
        }
    }

    fn range(&self, operands: &[Range]) -> Range {
        let reach = operands.get(self.table.maps).map_or_else(
            || {
                self.table.distances(operands).fold(f32::MAX, |least, it| it.high.min(least)).sqrt()
                    + self.width
            },
            |reach| reach.high,
        );
        let near = self.table.distances(operands).zip(&self.table.labels);
        let mut labels =
            near.filter(|(squared, _)| squared.low < squared_at_least(reach)).map(|it| *it.1).peekable();
        match (self.finds, labels.peek()) {
            (Finds::Reach, _) => Range { low: 0.0, high: reach.next_up() },
            (Finds::Weight, None) => Range::point(0.0),
            (Finds::Weight, Some(_)) | (Finds::Label | Finds::Mean, None) => self.bounds(),
            (Finds::Label | Finds::Mean, Some(_)) => Range::hull(labels),
        }
    }

    /// No point's distance grows faster than twice the maps together, with room for rounding.
    fn steepness(&self, operands: &[Outline]) -> f64 {
        let moving = 2.0 * operands.iter().map(|operand| operand.steepness).sum::<f64>();
        let pulling = moving * self.table.labels.len() as f64 * (2.0 / f64::from(self.width)).max(1.0);
        match self.finds {
            Finds::Label | Finds::Reach => moving * self.table.labels.len() as f64,
            Finds::Weight => pulling,
            Finds::Mean => pulling * self.bounds().magnitude().max(1.0) * super::share::STEEPEST,
        }
    }

    fn may_vanish(&self) -> bool {
        self.finds == Finds::Weight
    }
}

impl std::fmt::Debug for Search {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{:?} of {} points", self.finds, self.table.labels.len())
    }
}
