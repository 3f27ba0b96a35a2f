//! Picks the copy of the search that suits some settings.

use super::edge::Edge;
use super::kinds::{AnyMetric, AnyValue, AnyValueIn4D, Boxy, Everything, First, Owner, Second, Squares, Way};
use super::nearest::Cellular;
use super::settings::Settings;
use crate::basics::settings::{Distance, Feature};
use crate::kernels::generators::job::Job;
use crate::kernels::generators::paths::{Offer, Paths};
use crate::kernels::lanes::vector::COMPACT;

#[inline(always)]
pub fn run<J: Job>(settings: Settings, job: J) -> J::Output {
    let by_squares = matches!(settings.distance, Distance::Euclidean | Distance::Squared);
    if settings.feature == Feature::Edge {
        job.run(Edge(settings))
    } else if const { J::SPECIALISE && !J::SLOPES } {
        match (settings.feature, by_squares) {
            _ if job.is_4d() => job.run(Cellular::<AnyMetric, AnyValueIn4D>::new(settings)),
            (Feature::Nearest, true) => job.run(Cellular::<Squares, First>::new(settings)),
            (Feature::Value, true) => job.run(Cellular::<Squares, Owner>::new(settings)),
            (_, true) => job.run(Cellular::<Squares, Second>::new(settings)),
            (Feature::Nearest, false) if const { !COMPACT } => {
                job.run(Cellular::<Boxy, First>::new(settings))
            }
            (_, false) => job.run(Cellular::<Boxy, AnyValue>::new(settings)),
        }
    } else if const { J::SPECIALISE && !COMPACT } && settings.feature == Feature::Nearest && by_squares {
        job.run(Cellular::<Squares, Way>::new(settings))
    } else {
        job.run(Cellular::<AnyMetric, Everything>::new(settings))
    }
}

#[inline(always)]
pub fn offer(settings: Settings) -> Offer {
    if settings.feature == Feature::Edge { Edge::OFFER } else { Cellular::<AnyMetric, Everything>::OFFER }
}
