//! The distance to some paths, or their height, as a source.

use std::fmt;
use std::sync::Arc;

use super::chains::chains;
use super::layout::Layout;
use super::measuring::{Measuring, STEEPEST};
use super::nearby::{Measure, Nearby};
use super::network::Network;
use super::profile::Survey;
use super::shortlist::Shortlist;
use super::sides;
use crate::basics::cached::Cached;
use crate::basics::local::{Local, with_local};
use crate::error::Error;
use crate::graph::source::{Effort, EngineSource, RangeQuery, SourceCall};
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::operators::known::{Gate, Range};
use crate::steps::inner::InnerProgram;
use crate::steps::placed::area::Area;
use crate::steps::placed::patches::{Patch, Patches};
use crate::steps::placed::{LARGEST, fingerprint};

thread_local! {
    static WORK: Local<Box<Work>> = Local::default();
}

#[derive(Default)]
struct Work {
    patches: Patches,
    /// For the patch in hand and each that it is a part of, by their depths. There is none until the index has been asked.
    levels: Vec<(bool, Nearby)>,
    found: Nearby,
    shortlist: Shortlist,
}

/// A layout, and what follows from it alone. Every field that is built from one description shares this.
pub struct Drawn {
    pub layout: Layout,
    pub fingerprint: u64,
    network: Cached<Result<Arc<Network>, Error>>,
    survey: Cached<Result<Arc<Survey>, Error>>,
}

impl Drawn {
    pub fn new(layout: Layout) -> Drawn {
        let points = layout
            .lists()
            .flat_map(|(list, _)| list.as_flattened().iter().copied().chain([list.len() as f64]));
        let fingerprint = fingerprint(&mut points.chain([layout.reach]));
        Drawn { layout, fingerprint, network: Cached::new(), survey: Cached::new() }
    }

    fn network(&self) -> Result<Arc<Network>, Error> {
        let reach = (self.layout.reach / self.layout.unit()) as f32;
        self.network.get_or_init(|| Ok(Arc::new(Network::new(&chains(&self.layout)?, reach)))).clone()
    }

    fn survey(&self, smoothing: f64) -> Result<Arc<Survey>, Error> {
        let survey = || Survey::new(chains(&self.layout)?, &*self.network()?, smoothing / self.layout.unit());
        self.survey.get_or_init(|| survey().map(Arc::new)).clone()
    }
}

impl PartialEq for Drawn {
    fn eq(&self, other: &Drawn) -> bool {
        std::ptr::eq(self, other) || self.fingerprint == other.fingerprint && self.layout == other.layout
    }
}

impl fmt::Debug for Drawn {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let points: usize = self.layout.lists().map(|(list, _)| list.len()).sum();
        write!(f, "{points} points, reach {:?}, {:016x}", self.layout.reach, self.fingerprint)
    }
}

pub struct PathSource {
    drawn: Arc<Drawn>,
    measure: Measure,
    /// With the listed heights.
    listed: Arc<Network>,
    ground: Option<Ground>,
}

/// The layer that paths follow.
struct Ground {
    layer: InnerProgram,
    survey: Arc<Survey>,
    /// With heights from the layer. A description is compiled several times, so it waits for the first sample.
    network: Cached<Network>,
}

impl PathSource {
    /// In octaves.
    pub fn cost(measure: Measure) -> usize {
        if measure == Measure::Height { 8 } else { 2 }
    }

    #[inline(never)]
    pub fn new(
        drawn: &Arc<Drawn>,
        measure: Measure,
        ground: Option<InnerProgram>,
    ) -> Result<Arc<PathSource>, Error> {
        let ground = match ground.zip(drawn.layout.following) {
            Some((layer, following)) => {
                Some(Ground { layer, survey: drawn.survey(following.smoothing)?, network: Cached::new() })
            }
            None => None,
        };
        Ok(Arc::new(PathSource { drawn: drawn.clone(), measure, listed: drawn.network()?, ground }))
    }

    fn network(&self, kernel: Proof) -> &Network {
        let Some(ground) = &self.ground else { return &self.listed };
        ground.network.get_or_init(|| self.following(ground, &self.sampled(ground, kernel)))
    }

    /// The layer at each station.
    #[inline(never)]
    fn sampled(&self, ground: &Ground, kernel: Proof) -> Vec<f32> {
        let unit = self.drawn.layout.unit();
        let (xs, ys): (Vec<f64>, Vec<f64>) =
            ground.survey.places().map(|[x, y, _]| (x * unit, y * unit)).unzip();
        let mut values = vec![0.0; xs.len()];
        ground.layer.fill_at(kernel, [&xs, &ys], &mut values);
        values
    }

    #[inline(never)]
    fn following(&self, ground: &Ground, values: &[f32]) -> Network {
        let (layout, level) =
            (&self.drawn.layout, |&value: &f32| if value.is_nan() { 0.0 } else { height(value).into() });
        let grade = layout.following.and_then(|following| following.grade).map(|grade| grade * layout.unit());
        Network::new(&ground.survey.follow(values.iter().map(level).collect(), grade), self.listed.reach)
    }

    #[inline(never)]
    fn fill_with(
        &self,
        network: &Network,
        call: &mut SourceCall,
        Work { patches, levels, found, shortlist }: &mut Work,
    ) {
        let (measure, unit) = (self.measure, self.drawn.layout.unit());
        let times = if measure == Measure::Distance { self.drawn.layout.reach as f32 } else { 1.0 };
        patches.begin(call, 2, 1.0 / unit);
        while let Some((patch @ Patch { depth, size, .. }, area)) = patches.take() {
            if !patch.is_shown(call) {
                patch.level(Gate::FILLER, &mut call.out, &call.strides);
                continue;
            }
            levels.resize_with(levels.len().max(depth + 1), Default::default);
            let (outer, [(is_known, nearby), ..]) = levels.split_at_mut(depth) else {
                unreachable!("it has just been made")
            };
            let outer = match outer.last() {
                Some((true, outer)) => Some(outer),
                _ => found.find(network, measure, &area).then_some(&*found),
            };
            *is_known = outer.map(|outer| nearby.narrow(outer, network, measure, &area)).is_some();
            if let Some(level) = nearby.level(network, measure).filter(|_| *is_known) {
                patch.level(level * times, &mut call.out, &call.strides);
            } else if !*is_known || size[0].max(size[1]) > MAX_LANES {
                patches.split(patch);
            } else {
                shortlist.list_groups(network, measure, nearby, &area);
                on_vectors!(call.kernel, lanes => shortlist.list_pieces(lanes, network, nearby, patches, &patch));
                let work = Measuring { network, shortlist, patches, patch, unit };
                on_vectors!(call.kernel, lanes => match (measure, call.out.has_slopes()) {
                    (Measure::Distance, false) => work.distances::<_, 0>(lanes, call),
                    (Measure::Distance, true) => work.distances::<_, 2>(lanes, call),
                    (Measure::Height, false) => work.heights::<_, 0>(lanes, call),
                    (Measure::Height, true) => work.heights::<_, 2>(lanes, call),
                });
            }
        }
    }
}

fn height(value: f32) -> f32 {
    value.clamp(-LARGEST as f32, LARGEST as f32)
}

impl PartialEq for PathSource {
    fn eq(&self, other: &PathSource) -> bool {
        let [own, others] = [self, other].map(|source| source.ground.as_ref().map(|ground| &ground.layer));
        self.measure == other.measure && own == others && self.drawn == other.drawn
    }
}

impl fmt::Debug for PathSource {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?} of {:?}", self.measure, self.drawn)
    }
}

impl EngineSource for PathSource {
    fn fingerprint(&self) -> u64 {
        self.drawn.fingerprint ^ self.ground.as_ref().map_or(0, |ground| ground.layer.fingerprint)
    }

    fn reads(&self, axis: usize) -> bool {
        axis < 2
    }

    fn effort(&self) -> Effort {
        Effort::Layer(PathSource::cost(self.measure))
    }

    fn fill(&self, mut call: SourceCall) {
        let (network, planes) = (self.network(call.kernel), call.out.count);
        call.out.all().iter_mut().skip(3).for_each(|along_z_or_w| along_z_or_w.fill(0.0));
        call.out.count = planes.min(3);
        with_local(&WORK, |work| self.fill_with(network, &mut call, work));
    }

    fn bounds(&self) -> Range {
        let Layout { reach, ref outlines, .. } = self.drawn.layout;
        let heights = match &self.ground {
            _ if self.measure == Measure::Distance => {
                [if outlines.is_empty() { 0.0 } else { -reach as f32 }, reach as f32]
            }
            Some(ground) => ground.layer.bounds().ends().map(height),
            None if self.listed.pieces.is_empty() => [0.0; 2],
            None => self.listed.heights.ends(),
        };
        Range::hull([0.0].into_iter().chain(heights))
    }

    /// A distance changes no faster than the position does, so it is within a box's radius of that at its centre.
    fn range(&self, RangeQuery { spans, .. }: RangeQuery) -> Range {
        let (network, unit) = (&*self.listed, self.drawn.layout.unit());
        let area = Area::at([spans[0].low / unit, spans[1].low / unit])
            .joined(&Area::at([spans[0].high / unit, spans[1].high / unit]));
        if spans[..2].iter().any(|span| span.magnitude() / unit > 1e30) {
            return self.bounds();
        }
        let (centre, radius) = (area.centre(), network.padded(network.padded(area.radius())));
        let limit = network.padded(self.measure.reach(network) + radius) + radius * 1e-3 + 1e-3;
        let (mut distance, mut is_within) = (network.nearest(centre, None, limit), false);
        network.outlines_at(&Area::around(centre, 0.0), &mut |group| {
            if sides::is_inside(network, group, centre) {
                (distance, is_within) = (distance.min(-network.nearest(centre, Some(group), limit)), true);
            }
            true
        });
        let Range { low, high } = self.bounds();
        match self.measure {
            Measure::Height if distance == limit && !is_within => Range::point(0.0),
            Measure::Height => self.bounds(),
            Measure::Distance => {
                let error = radius + 1e-4 * distance.abs();
                Range::hull(
                    [distance - error, distance + error].map(|end| ((end * unit) as f32).clamp(low, high)),
                )
            }
        }
    }

    fn steepness(&self, axis: usize) -> f64 {
        match self.measure {
            _ if axis >= 2 => 0.0,
            Measure::Distance => 1.0,
            Measure::Height => f64::from(STEEPEST) * self.bounds().width() / self.drawn.layout.unit(),
        }
    }

    fn spares_hidden_samples(&self) -> bool {
        true
    }

    fn has_plateaus(&self) -> bool {
        true
    }
}
