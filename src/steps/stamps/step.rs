//! Stamps in a description, and how they join a graph.

use std::array::from_fn;
use std::sync::Arc;

use super::listed::Listed;
use super::scattered::{Scattered, Scattering};
use super::source::{Places, StampSource};
use super::stamp::Cutter;
use crate::basics::settings::Combine;
use crate::compiler::scope::Scope;
use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, InnerPoints, Site};
use crate::error::Error;
use crate::graph::ids::ValueId;
use crate::steps::inner::InnerProgram;
use crate::steps::scatter::cells::Cells;
use crate::steps::squares::Owner;

/// Keeps their seeds apart from those of the generators and of gullies.
const SEED_KIND: u64 = 8;
/// About how many samples of the density a lone sample takes.
const DENSITY_SAMPLES: f64 = 64.0;

#[derive(Debug, PartialEq)]
pub enum Placing {
    Listed(Arc<Listed>),
    Scattered(Scattering),
}

/// Its parts are the shape and any density.
#[derive(Debug, PartialEq)]
pub struct StampStep {
    pub placing: Placing,
    pub radius: f64,
    pub is_proportional: bool,
    pub combine: Combine,
}

impl StampStep {
    fn cutter(&self) -> Cutter {
        Cutter { radius: self.radius, is_proportional: self.is_proportional }
    }

    fn dimensions(&self) -> usize {
        if let Placing::Listed(listed) = &self.placing { listed.dimensions } else { 2 }
    }

    fn places(&self, site: &mut dyn Site) -> Result<Places, Error> {
        let settings = match &self.placing {
            Placing::Scattered(settings) => *settings,
            Placing::Listed(listed) => {
                let refusal =
                    Error::misplaced("tile", "stamps that have a `spacing`, since listed ones do not repeat");
                (0..listed.dimensions).try_for_each(|axis| site.forbid_tile(axis)).map_err(|_| refusal)?;
                return Ok(Places::Listed(listed.clone()));
            }
        };
        // The seed stays as it is until there is a reseeding, so that `scatter` can list the stamps' places.
        let seed = settings.seed ^ site.seed(0, SEED_KIND) ^ Scope::ROOT.seed(0, SEED_KIND);
        let cells = Cells::new(settings.spacing, seed, [site.tile(0), site.tile(1)])?;
        let (graph, _) = site
            .graph_of_part(1, InnerPoints { dimensions: 2, count: DENSITY_SAMPLES, decides_places: true })?;
        Ok(Places::Scattered(Box::new(Scattered {
            settings,
            cells,
            density: InnerProgram::new(graph, 2),
            owner: Owner::new(),
        })))
    }
}

impl Extension for StampStep {
    fn call(&self) -> MethodCall {
        MethodCall::new("stamps", [self.radius])
    }

    fn other_settings(&self) -> Vec<f64> {
        match &self.placing {
            Placing::Listed(listed) => vec![listed.fingerprint as f64],
            Placing::Scattered(it) => vec![it.spacing, it.seed as f64],
        }
    }

    fn cost(&self, parts: u64) -> u64 {
        parts.saturating_add(2)
    }

    fn frequencies(&self, of_shape: [f32; 4]) -> [f32; 4] {
        let smallest = match &self.placing {
            Placing::Listed(listed) => listed.rows.iter().fold(1.0, |least, row| row[3].min(least)),
            Placing::Scattered(it) => it.sizes[0].min(1.0),
        };
        let highest = of_shape[..self.dimensions()].iter().copied().fold(0.0, f32::max);
        from_fn(|axis| if axis < self.dimensions() { (highest / smallest as f32).min(f32::MAX) } else { 0.0 })
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, _: &[ValueId]) -> Result<ValueId, Error> {
        let (places, dimensions, cutter) = (self.places(site)?, self.dimensions(), self.cutter());
        let overlap = match &self.placing {
            Placing::Listed(listed) => listed.extremes.overlap,
            Placing::Scattered(it) => it.extremes(cutter).overlap,
        };
        let (graph, cost) =
            site.graph_of_part(0, InnerPoints { dimensions, count: overlap as f64, decides_places: false })?;
        let shape = InnerProgram::new(graph, dimensions);
        if let Some((noise, most)) = shape.program.most_dimensions.filter(|limit| limit.1 < dimensions) {
            return Err(Error::Dimensions { noise, got: dimensions, most });
        }
        let source = StampSource { shape, places, cutter, combine: self.combine, cost: cost + 2 };
        site.add_source(Arc::new(source), from_fn(|axis| f64::from(axis < dimensions)))
    }
}
