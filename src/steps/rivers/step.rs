//! Rivers in a description, and how they join a graph.

use std::array::from_fn;
use std::sync::Arc;

use super::builder::Rivers;
use super::lattice::Basis;
use super::network::Network;
use super::source::{COST, Quantity, RiverSource};
use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, InnerPoints, Site};
use crate::describe::noise::{Amendment, Definition, Noise, Step};
use crate::error::Error;
use crate::graph::ids::ValueId;
use crate::steps::inner::InnerProgram;

/// Keeps the seeds of rivers apart from those of the generators and the other steps.
const SEED_KIND: u64 = 9;

/// # Rivers
///
/// These need the Cargo feature `rivers`. The methods after `rivers` each give something else about the same rivers, and share
/// their work. Only steps that change the position or the settings may come between the two.
impl Noise {
    /// Carves rivers, their valleys and lakes into a map. Every river runs downhill to the sea, or to a closed lake if no way out
    /// lies within [reach](Rivers::reach). They stay in place under [`finest`](Noise::finest).
    ///
    /// In a 3D field, follow this with [`axes`](Noise::axes). Rivers cannot be tiled.
    ///
    /// ```
    /// use lanenoise::{Fields, Grid, Noise, Rivers};
    ///
    /// let base = Noise::perlin(7).frequency(1.0 / 2000.0).fbm(9) * 300.0 + 70.0;
    /// let land = base.rivers(Rivers::new(24.0, 20.0));
    /// let [mut ground, mut water] = [(); 2].map(|()| vec![0.0; 512 * 512]);
    /// Fields::new([land.clone(), land.water()])?.fill_grid(&Grid::new([512, 512]), &mut [&mut ground, &mut water])?;
    /// assert!(ground.iter().zip(&water).any(|(ground, water)| water > ground && *ground > 0.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn rivers(self, rivers: Rivers) -> Noise {
        self.then(
            rivers.check(),
            Step::Extension(Arc::new(RiverStep { rivers, quantity: Quantity::Land }), Vec::new()),
        )
    }

    /// In place of the heights of [`rivers`](Noise::rivers), the level of their water, of their lakes and of the sea. Where the
    /// ground is dry, it is below the ground.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// let land = Noise::perlin(1).frequency(0.001).rivers(Rivers::new(10.0, 0.1));
    /// let is_wet = land.clone().water().greater_than(land);
    /// assert_eq!(is_wet.build()?.bounds(2)?, (0.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn water(self) -> Noise {
        self.of_rivers(Quantity::Water)
    }

    /// In place of the heights of [`rivers`](Noise::rivers), the size of the river nearby, from 0 to 1. It fades to 0 at the
    /// rivers' size from the bank.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// let land = Noise::perlin(1).frequency(0.001).rivers(Rivers::new(10.0, 0.1));
    /// assert_eq!(land.flow().build()?.bounds(2)?, (0.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn flow(self) -> Noise {
        self.of_rivers(Quantity::Flow)
    }

    /// In place of the heights of [`rivers`](Noise::rivers), the distance to the nearest river's bank, up to the rivers' size. It is
    /// negative in the river. A river keeps its banks through a lake, and the lake's own shore does not count.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// let open_sea = Noise::constant(-9.0).rivers(Rivers::new(24.0, 20.0));
    /// assert_eq!(open_sea.bank().build()?.at([0.0, 0.0]), 24.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn bank(self) -> Noise {
        self.of_rivers(Quantity::Bank)
    }

    /// In place of the heights of [`rivers`](Noise::rivers), the x of the direction in which the water runs. With
    /// [`current_y`](Noise::current_y) it has a length of about 1 in a river, and of 0 in a lake and away from rivers.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// let land = Noise::perlin(1).frequency(0.001).rivers(Rivers::new(10.0, 0.1));
    /// assert_eq!(land.current_x().build()?.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn current_x(self) -> Noise {
        self.of_rivers(Quantity::CurrentX)
    }

    /// The y of the direction whose x is [`current_x`](Noise::current_x).
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// let land = Noise::perlin(1).frequency(0.001).rivers(Rivers::new(10.0, 0.1));
    /// let heading = land.clone().current_y().atan2(land.current_x());
    /// assert!(heading.build().is_ok());
    /// ```
    pub fn current_y(self) -> Noise {
        self.of_rivers(Quantity::CurrentY)
    }

    fn of_rivers(self, quantity: Quantity) -> Noise {
        let needs = "rivers, with no step after them that changes their heights";
        let is_passed = |step: &Step| match step {
            Step::Extension(step, _) => step.only_resamples(),
            _ => !matches!(step, Step::Apply(..) | Step::Fractal(_) | Step::Slope(_) | Step::Lookup(_)),
        };
        let amendment = Amendment { method: quantity.method().unwrap_or("rivers"), needs, check: Ok(()) };
        self.amend_through(is_passed, amendment, |node| {
            let Definition::Step(_, Step::Extension(step, _)) = node else { return false };
            let Some(&RiverStep { rivers, .. }) = step.downcast() else { return false };
            *step = Arc::new(RiverStep { rivers, quantity });
            true
        })
    }
}

impl Quantity {
    /// The one that asks for it, after `rivers`.
    pub fn method(self) -> Option<&'static str> {
        match self {
            Quantity::Land => None,
            Quantity::Water => Some("water"),
            Quantity::Bank => Some("bank"),
            Quantity::Flow => Some("flow"),
            Quantity::CurrentX => Some("current_x"),
            Quantity::CurrentY => Some("current_y"),
        }
    }
}

/// Its part is the map.
#[derive(Debug, PartialEq)]
pub struct RiverStep {
    pub rivers: Rivers,
    pub quantity: Quantity,
}

impl Extension for RiverStep {
    fn call(&self) -> MethodCall {
        MethodCall::new(self.quantity.method().unwrap_or("rivers"), [self.rivers.size, self.rivers.depth])
    }

    /// The map is computed in place, and again at the nodes.
    fn cost(&self, map: u64) -> u64 {
        map.saturating_mul(2).saturating_add(COST as u64 + 1)
    }

    /// A stream is about a sixteenth of the size wide.
    fn frequencies(&self, of_map: [f32; 4]) -> [f32; 4] {
        from_fn(
            |axis| if axis < 2 { of_map[axis].max((16.0 / self.rivers.size) as f32) } else { of_map[axis] },
        )
    }

    fn reads_its_parts(&self) -> bool {
        true
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, parts: &[ValueId]) -> Result<ValueId, Error> {
        for axis in 0..2 {
            site.forbid_tile(axis).map_err(|_| {
                Error::misplaced("tile", "noise that has no rivers, since those do not repeat")
            })?;
        }
        let (graph, _) =
            site.graph_of_part(0, InnerPoints { dimensions: 2, count: 1.0, decides_places: true })?;
        if graph.is_slow_to_start {
            return Err(Error::misplaced("rivers", "a map that has no rivers yet"));
        }
        site.graph().graph.is_slow_to_start = true;
        let rivers = &self.rivers;
        let network = Network::shared(Basis {
            size: rivers.size,
            depth: rivers.depth,
            sea: rivers.sea as f32,
            half_width: rivers.half_width(),
            reach: rivers.whole_reach() as i64,
            seed: site.seed(0, SEED_KIND),
            map: InnerProgram::new(graph, 2),
        });
        let land =
            site.add_source_of(Some(parts[0]), Arc::new(RiverSource { network }), [1.0, 1.0, 0.0, 0.0])?;
        Ok(site.graph().result(land, self.quantity as usize))
    }
}
