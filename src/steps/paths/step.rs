//! Paths in a description, and how they join a graph.

use std::array::from_fn;
use std::fmt;
use std::sync::Arc;

use super::builder::Paths;
use super::nearby::Measure;
use super::source::{Drawn, PathSource};
use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, InnerPoints, Site};
use crate::describe::noise::{Amendment, Definition, Noise, Step};
use crate::error::Error;
use crate::graph::ids::ValueId;
use crate::steps::inner::InnerProgram;

/// # Paths
///
/// These need the Cargo feature `path`.
impl Noise {
    /// The distance to the nearest of some [`Paths`], up to their reach. It is negative within an outline, and the same all
    /// along z and w. A sample costs time only for the paths near it.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let road = Noise::path(Paths::new(60.0).line([[0.0, 0.0], [400.0, 0.0]])).build()?;
    /// assert_eq!([0.0, -25.0, 5000.0].map(|y| road.at([100.0, y])), [0.0, 25.0, 60.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn path(paths: Paths) -> Noise {
        let (layout, heights) = match paths.finished() {
            Ok(parts) => parts,
            Err(error) => return Noise::invalid(error.in_step(|| "path()".into())),
        };
        let step = Arc::new(PathStep { drawn: Arc::new(Drawn::new(layout)), gives_heights: false });
        match heights {
            Some(heights) => heights.then(Ok(()), Step::Extension(step, Vec::new())),
            None => Noise::new(Definition::Extension(step)),
        }
    }

    /// In place of the distance to a [`path`](Noise::path), its height at the nearest place. Where two stretches are about as
    /// near, their heights are blended, so there is no jump at a bend or a junction. Beyond the reach it is 0, and deep within an
    /// outline it is that outline's mean height.
    ///
    /// Only steps that change the position or the settings may come between the two.
    ///
    /// ```
    /// use lanenoise::{Noise, Paths};
    ///
    /// let ramp = Noise::path(Paths::new(60.0).line([[0.0, 0.0, 10.0], [400.0, 0.0, 50.0]]));
    /// assert!((ramp.along().build()?.at([100.0, 25.0]) - 20.0).abs() < 0.001);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn along(self) -> Noise {
        let needs = "a path, with no step after it that changes its distances";
        let is_passed = |step: &Step| {
            !matches!(step, Step::Apply(..) | Step::Fractal(_) | Step::Slope(_) | Step::Lookup(_))
        };
        self.amend_through(is_passed, Amendment { method: "along", needs, check: Ok(()) }, |node| {
            let (Definition::Extension(step) | Definition::Step(_, Step::Extension(step, _))) = node else {
                return false;
            };
            let Some(PathStep { drawn, .. }) = step.downcast() else { return false };
            *step = Arc::new(PathStep { drawn: drawn.clone(), gives_heights: true });
            true
        })
    }
}

/// It is a source, unless it follows a layer. Then that is its input.
#[derive(PartialEq)]
pub struct PathStep {
    pub drawn: Arc<Drawn>,
    /// In place of the distance.
    pub gives_heights: bool,
}

impl Extension for PathStep {
    fn call(&self) -> MethodCall {
        MethodCall::new(if self.gives_heights { "along" } else { "path" }, [self.drawn.layout.reach])
    }

    fn other_settings(&self) -> Vec<f64> {
        vec![self.drawn.fingerprint as f64]
    }

    fn cost(&self, heights: u64) -> u64 {
        heights.saturating_add(PathSource::cost(Measure::Height) as u64)
    }

    fn frequencies(&self, _: [f32; 4]) -> [f32; 4] {
        from_fn(|axis| if axis < 2 { (1.0 / self.drawn.layout.reach) as f32 } else { 0.0 })
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, _: &[ValueId]) -> Result<ValueId, Error> {
        let layout = &self.drawn.layout;
        for axis in 0..2 {
            site.forbid_tile(axis).map_err(|_| {
                Error::misplaced("tile", "noise that has no paths, since those do not repeat")
            })?;
        }
        let ground = match layout.following {
            _ if !self.gives_heights => None,
            Some(_) => {
                let (graph, _) =
                    site.graph_of_part(0, InnerPoints { dimensions: 2, count: 0.0, decides_places: true })?;
                Some(InnerProgram::new(graph, 2))
            }
            None if layout.lacks_heights => {
                let needs = "a path that has heights: a third number in each of its points, or `heights` from a layer";
                return Err(Error::misplaced("along", needs));
            }
            None => None,
        };
        let measure = if self.gives_heights { Measure::Height } else { Measure::Distance };
        site.add_source(PathSource::new(&self.drawn, measure, ground)?, [1.0, 1.0, 0.0, 0.0])
    }
}

impl fmt::Debug for PathStep {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}({:?})", if self.gives_heights { "Along" } else { "Path" }, self.drawn)
    }
}
