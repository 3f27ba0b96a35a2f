//! Runs a plan over a block of samples at a time.
//!
//! Each node of the plan fills whole planes of a block, one for the value and one for each slope,
//! so the cost of walking the plan is shared by thousands of samples.

mod erosion;
pub mod grid;
mod layer;
mod memory;
mod moves;
mod operate;
pub mod points;
pub mod single;

pub use memory::Outputs;
use memory::{Needs, Planes};

use crate::generators::Source;
use crate::generators::region::Region;
use crate::generators::separable::Band;
use crate::lanes::prelude::*;
use crate::lanes::vectors_mut;
use crate::lattice::far::Faults;
use crate::lattice::locate::Coordinates;
use crate::plan::operator::Operator;
use crate::plan::{Displacement, Layer, Plan, compile};
use crate::{Error, Noise};

/// The one NaN that a field returns.
pub const NAN: f32 = f32::from_bits(0x7FC0_0000);

/// A plan, and what is worth knowing about it before each call.
pub struct Program {
    pub plan: Plan,
    /// The part that does not exist in 4D, if there is one.
    only_3d: Option<&'static str>,
    /// Whether some generator sees, and so checks, every coordinate.
    has_layer: bool,
    /// For values alone, and with slopes.
    needs: [Needs; 2],
}

impl Program {
    pub fn new(noise: &Noise) -> Result<Program, Error> {
        let plan = compile(noise)?;
        let only_3d = plan.find_layer(&|layer: &Layer| match layer.source {
            Source::Classic(_) => Some("classic noise"),
            Source::Simplex if layer.octaves[0].axes.iter().any(|axis| axis.period != 0) => {
                Some("simplex noise with a period")
            }
            _ => None,
        });
        let (has_layer, needs) =
            (plan.find_layer(&|_| Some(())).is_some(), [false, true].map(|slopes| Needs::of(&plan, slopes)));
        Ok(Program { plan, only_3d, has_layer, needs })
    }

    #[inline]
    pub fn check(&self, dimensions: usize) -> Result<(), Error> {
        let (noise, most) = self.only_3d.map_or(("noise", 4), |noise| (noise, 3));
        if (1..=most).contains(&dimensions) {
            Ok(())
        } else {
            Err(Error::Dimensions { noise, got: dimensions, most })
        }
    }
}

/// The positions of a block's samples.
#[derive(Clone, Copy)]
enum Domain<'a> {
    Grid(&'a Region<'a>),
    /// At most `CHUNK` of them.
    Points(&'a [Coordinates<'a>; 4]),
}

struct Engine<'a, L> {
    lanes: L,
    /// 2 to 4.
    dimensions: usize,
    faults: Faults<'a>,
    /// For the generators' own use.
    work: &'a mut [f32],
    bands: &'a mut Vec<[Band; 2]>,
}

impl<L: Lanes> Engine<'_, L> {
    /// Fills `out`, and marks the samples that are to be NaN.
    fn block(&mut self, program: &Program, domain: &Domain, out: &mut Planes, spare: &mut [f32]) {
        self.faults.clear();
        for axis in (0..self.dimensions).filter(|_| !program.has_layer) {
            self.coordinate(domain, axis, 1.0, out, spare);
        }
        self.evaluate(&program.plan, domain, out, spare);
        for slope in out.slopes() {
            tidy_slopes(self.lanes, slope);
        }
    }

    fn evaluate(&mut self, plan: &Plan, domain: &Domain, out: &mut Planes, spare: &mut [f32]) {
        match plan {
            Plan::Layer(layer) => self.layer(layer, domain, out, spare),
            Plan::Coordinate { axis, scale } if *axis < self.dimensions => {
                self.coordinate(domain, *axis, *scale, out, spare)
            }
            Plan::Coordinate { .. } => out.level(0.0),
            Plan::Constant(value) => out.level(*value),
            Plan::Move { scale, by: Displacement::Shift(offset), inner } => {
                self.shift(inner, [scale, offset], domain, out, spare)
            }
            Plan::Move { scale, by: Displacement::Warp(pushes, strength), inner } => {
                self.warp(inner, (scale, pushes, *strength), domain, out, spare);
            }
            Plan::Apply(operator, inputs) => self.apply(operator, inputs, domain, out, spare),
        }
    }

    fn apply(
        &mut self,
        operator: &Operator,
        inputs: &[Plan],
        domain: &Domain,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        self.evaluate(&inputs[0], domain, out, spare);
        if operator.is_binary() {
            let (mut other, spare) = out.another(spare);
            for input in &inputs[1..] {
                self.evaluate(input, domain, &mut other, spare);
                operate::operate(self.lanes, operator, out, &[&other]);
            }
        } else if let [_, second, third] = inputs {
            let (mut other, spare) = out.another(spare);
            self.evaluate(second, domain, &mut other, spare);
            let (mut by, spare) = out.another(spare);
            self.evaluate(third, domain, &mut by, spare);
            operate::operate(self.lanes, operator, out, &[&other, &by]);
        } else {
            operate::operate(self.lanes, operator, out, &[]);
        }
    }
}

/// Gives every zero one sign and every NaN one pattern, in which CPUs would otherwise differ.
fn tidy_slopes<L: Lanes>(lanes: L, slopes: &mut [f32]) {
    vectorized!(lanes, {
        for to in vectors_mut::<L>(slopes) {
            let slope = lanes.load(to);
            *to = slope.eq(slope).select(slope + lanes.splat(0.0), lanes.splat(NAN)).store();
        }
    })
}
