//! Gullies in a description, and how they join a graph.

use std::array::from_fn;
use std::sync::Arc;

use super::source::{Cuts, Pattern};
use crate::basics::limits::MAX_GULLY_OCTAVES;
use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, InnerLattice, Site};
use crate::describe::noise::{Amendment, Definition, Noise, Step};
use crate::error::{Error, require};
use crate::graph::ids::ValueId;
use crate::kernels::operators::arithmetic::{Add, Multiply};
use crate::steps::coarse::lattice::Coarse;

/// Keeps the seeds of gullies apart from those of the generators, whose kinds are 0 to 6.
const SEED_KIND: u64 = 7;

/// # Gullies
impl Noise {
    /// Cuts branching gullies down the slopes of a map. `size` is the spacing of the largest, and `depth` about their
    /// depth from crest to floor. Each of the 1 to 16 octaves has half the spacing and depth of the last, and 5 suit most maps.
    /// No height moves by more than `depth`.
    ///
    /// They fade where the map falls by less than about `depth` over `size`. In a 3D field, follow this with
    /// [`axes`](Noise::axes).
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let base = Noise::perlin(1).frequency(1.0 / 1000.0).fbm(3) * 500.0;
    /// let land = base.gullies(300.0, 50.0, 5);
    /// let streams = land.clone().crests().smoothstep(-0.6, -0.8);
    /// assert_eq!(land.build()?.bounds(2)?, (-550.0, 550.0));
    /// assert_eq!(streams.build()?.bounds(2)?, (0.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn gullies(self, size: f64, depth: impl Into<Noise>, octaves: u32) -> Noise {
        let check = require((1e-15..=1e15).contains(&size), "the gullies' size", size, "from 1e-15 to 1e15")
            .and(require(
                (1..=MAX_GULLY_OCTAVES).contains(&octaves),
                "the gullies' octaves",
                octaves,
                "from 1 to 16",
            ));
        self.then(
            check,
            Step::Extension(Arc::new(Gullies { size, octaves, gives_crests: false }), vec![depth.into()]),
        )
    }

    /// In place of the heights of [`gullies`](Noise::gullies), their pattern: from -1 in creases to 1 on crests. It is
    /// strongest along the largest, and 0 on a plain. Sampled together with those heights, it shares their work.
    ///
    /// Only steps that change the position or the settings may come between the two.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let land = (Noise::perlin(1).frequency(0.01) * 40.0).gullies(30.0, 5.0, 4);
    /// assert_eq!(land.crests().build()?.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn crests(self) -> Noise {
        let needs = "gullies, with no step after them that changes their heights";
        let is_passed = |step: &Step| {
            !matches!(step, Step::Apply(..) | Step::Fractal(_) | Step::Slope(_) | Step::Lookup(_))
        };
        self.amend_through(is_passed, Amendment { method: "crests", needs, check: Ok(()) }, |node| {
            let Definition::Step(_, Step::Extension(step, _)) = node else { return false };
            let Some(gullies) = step.downcast::<Gullies>() else { return false };
            *step = Arc::new(Gullies { gives_crests: true, ..*gullies });
            true
        })
    }
}

/// Its parts are the map and the depth.
#[derive(Clone, Debug, PartialEq)]
pub struct Gullies {
    pub size: f64,
    pub octaves: u32,
    /// In place of the heights.
    pub gives_crests: bool,
}

impl Gullies {
    /// Without that of the map and the depth.
    fn own_cost(&self) -> u64 {
        4 + 4 * u64::from(self.octaves)
    }

    fn pattern(&self, site: &mut dyn Site) -> Result<Pattern, Error> {
        let Gullies { size, octaves, .. } = *self;
        let pattern = Pattern {
            size,
            presences: (0..octaves).map(|octave| site.presence(f64::from(1 << octave) / size, 2)).collect(),
            seeds: (0..Pattern::lattices(octaves as usize))
                .map(|it| site.seed(it as u64, SEED_KIND))
                .collect(),
            repeats: [0, 1].map(|axis| site.repeat(axis, size)),
        };
        for axis in 0..2 {
            let cells = pattern.period(axis) * f64::from(1 << (pattern.seeds.len() - 1));
            if cells > u32::MAX.into() {
                return Err(Error::period(axis, cells, "below 2^32; use fewer octaves"));
            }
            if let Some(length) = pattern.repeats[axis].filter(|&length| length < size / 4.0) {
                return Err(Error::setting("the tile", length, "at least a quarter of the gullies' size"));
            }
        }
        Ok(pattern)
    }
}

impl Extension for Gullies {
    fn call(&self) -> MethodCall {
        MethodCall::new(
            if self.gives_crests { "crests" } else { "gullies" },
            [self.size, self.octaves.into()],
        )
    }

    /// The parts are computed once in place, and count twice more for the coarse lattice.
    fn cost(&self, parts: u64) -> u64 {
        parts.saturating_mul(3).saturating_add(self.own_cost() + 2)
    }

    fn frequencies(&self, of_input: [f32; 4]) -> [f32; 4] {
        let finest = (f64::from(1 << self.octaves) / self.size) as f32;
        from_fn(|axis| if axis < 2 { of_input[axis].max(finest) } else { of_input[axis] })
    }

    fn reads_its_parts(&self) -> bool {
        !self.gives_crests
    }

    #[cfg(feature = "shader")]
    fn can_be_recorded(&self) -> bool {
        true
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, parts: &[ValueId]) -> Result<ValueId, Error> {
        let pattern = self.pattern(site)?;
        let cells = [pattern.ground_cell(0), pattern.ground_cell(1), 0.0, 0.0];
        let (ground, cost) = Coarse::of_parts(
            site,
            InnerLattice { dimensions: 2, cells, taps: 4, finest: Some(self.size / 2.0) },
        )?;
        let cuts = Cuts::new(ground, pattern, 2 * cost + self.own_cost() as usize);
        let (cut, graph) = (site.add_source(cuts, [1.0, 1.0, 0.0, 0.0])?, site.graph());
        let &[map, depth] = parts else { return Ok(graph.result(cut, 1)) };
        let change = graph.simplified(Multiply, &[depth, cut]);
        Ok(graph.simplified(Add, &[map, change]))
    }
}
